//! Exporting to a repository as its target describes it.
//!
//! `plan` decides which of the sheet's columns feed which of the target's, and `record` fills them
//! for one row. Every record is built twice and none is kept: first to find what must be reported
//! or refused and which columns are in use, and then to be written.

mod agent;
mod folders;
mod ids;
mod plan;
mod record;

use std::io::{self, Write};
use std::ops::Range;

use super::changes::Changes;
use super::destination::{Delivered, Request};
use super::revision::Revision;
use super::{ExportError, Output, compound};
use crate::file;
use crate::profile::target::{Children, Holds, Layout, Target, Values};
use crate::profile::{Families, advice};
use plan::Plan;
use record::Builder;

pub fn write(
    request: &Request,
    target: &Target,
    revision: Option<&Revision>,
    output: Output,
) -> Result<Delivered, ExportError> {
    let &Request { sheet, mapping, .. } = request;
    let families = Families::find(sheet, mapping);
    // A mistake in another target is no reason to refuse this export.
    let origin = Target::of_sheet(sheet).ok().flatten();
    let (mut changes, mut refusals) = (Changes::new(sheet), Changes::new(sheet));
    let rows = choose_rows(request, target, &families, revision, &mut changes);
    compound::report_faults(&families, &rows, &mut changes, &mut refusals);
    let plan = Plan::new(
        request,
        target,
        origin.as_ref(),
        &families,
        &rows,
        &mut changes,
    );
    for (name, _) in request
        .values
        .iter()
        .filter(|(name, _)| target.position(name).is_none())
    {
        let advice = advice(name, target.columns.iter().map(|it| it.name.as_str()));
        refusals.lines.push(format!(
            "{} has no column {name:?} to set.{advice}",
            target.title
        ));
    }
    let is_record = |row: &usize| {
        target.children != Children::Merged || families.sources(*row).next().is_none()
    };
    let rows: Vec<usize> = rows.into_iter().filter(is_record).collect();

    let mut builder = Builder::new(&plan, request.values).reporting_to(changes, refusals);
    let mut widths = vec![0; plan.slots.len()];
    let key = target
        .update
        .key
        .as_deref()
        .and_then(|key| target.position(key));
    let mut keyless = 0;
    for &row in &rows {
        builder.build(row);
        builder.verify(row, &mut widths);
        let is_published = revision.is_some_and(|it| !it.is_new(row));
        keyless += usize::from(is_published && !key.is_some_and(|key| builder.is_from_sheet(key)));
    }
    let mut notes = builder.summarize();
    notes.extend(target.notes.iter().cloned());
    if let Some(max) = target.max_records.filter(|&max| rows.len() > max) {
        notes.push(format!(
            "{} takes {max} records at a time, unless the site allows more; load these {} in parts.",
            target.title,
            rows.len()
        ));
    }
    if let Some(revision) = revision {
        notes.splice(..0, update_notes(&plan, revision, keyless, &mut widths));
    }
    let (mut changes, mut refusals) = builder.take_reports();
    if widths.iter().all(|&width| width == 0) || plan.sources.is_empty() {
        refusals.lines.push(format!(
            "No column maps to {}; choose another profile, or map the columns to fields.",
            target.title
        ));
    }
    let files = match target.layout {
        Layout::Csv => {
            refusals.refuse()?;
            output.file(|out| Ok(write_csv(out, &plan, request.values, &rows, &widths)?))?
        }
        Layout::ItemFolders => folders::write(
            request,
            &mut builder,
            &rows,
            (&mut changes, refusals),
            output,
        )?,
    };
    Ok(Delivered {
        records: rows.len(),
        written: changes.written(files),
        notes,
    })
}

/// The rows asked for and the relatives that they cannot go without, in the order of the export.
fn choose_rows(
    request: &Request,
    target: &Target,
    families: &Families,
    revision: Option<&Revision>,
    changes: &mut Changes,
) -> Vec<usize> {
    let (sheet, asked) = (request.sheet, request.rows);
    if families.is_empty() {
        return asked.to_vec();
    }
    let rows = match (target.children, revision) {
        (Children::Linked, _) => families.with_ancestors(asked),
        (Children::Merged, _) => compound::whole_objects(families, asked),
        (Children::Copied, None) => asked.to_vec(),
        (Children::Copied, Some(revision)) => {
            let changed: foldhash::HashSet<usize> = asked.iter().copied().collect();
            let inherits_change = |&row: &usize| {
                let sources = || families.sources(row).filter(|it| changed.contains(it));
                let mut inherited = (0..sheet.column_count()).filter(|&it| {
                    families.is_inheritable(it) && sheet.cell(row, it).trim().is_empty()
                });
                !changed.contains(&row)
                    && inherited.any(|it| sources().any(|source| revision.has_changed(source, it)))
            };
            asked
                .iter()
                .copied()
                .chain(sheet.records().filter(inherits_change))
                .collect()
        }
    };
    if rows.len() > asked.len() {
        let added = rows.len() - asked.len();
        changes.lines.push(format!("{added} more of the sheet's rows went too, as they belong to the same compound objects."));
    }
    let is_earlier = |row: &usize| families.parent(*row).is_none_or(|parent| parent < *row);
    let needs_order = target.columns.iter().any(|column| column.earlier);
    if target.is_form_of(sheet)
        && (!needs_order || (rows.is_sorted() && rows.iter().all(is_earlier)))
    {
        return rows;
    }
    let ordered = families.parents_first(&rows);
    if ordered != rows {
        changes.lines.push("The rows were reordered, so that each parent is followed by its children in page order.".into());
    }
    ordered
}

/// A column that was blanked stays in the export, though it may have no value left.
fn update_notes(
    plan: &Plan,
    revision: &Revision,
    keyless: usize,
    widths: &mut [usize],
) -> Vec<String> {
    let (title, update) = (&plan.target.title, &plan.target.update);
    let mut notes = Vec::new();
    if let Some(key) = update.key.as_ref().filter(|_| keyless > 0) {
        notes.push(format!(
            "{title} finds a published record by its {key}, which {keyless} of these lack, so it would add them again. Give the sheet a column named {key}."
        ));
    }
    for source in &plan.sources {
        if revision
            .rows
            .iter()
            .any(|&row| revision.is_blanked(row, source.column))
        {
            let slot = source.routes[0];
            widths[slot] = widths[slot].max(1);
        }
    }
    let effect = match update.blank_erases {
        true => format!("which erases the value in {title}"),
        false => format!("which may erase the value in {title}, or leave it as it was"),
    };
    let is_exported = |column: usize| plan.sources.iter().any(|it| it.column == column);
    notes.extend(revision.blanks(is_exported, &effect));
    notes.extend(update.note.clone());
    notes
}

/// `widths` has the most values that each column holds in any record.
fn write_csv(
    out: &mut dyn Write,
    plan: &Plan,
    given: &[(String, String)],
    rows: &[usize],
    widths: &[usize],
) -> io::Result<()> {
    let in_use = |&slot: &usize| widths[slot] > 0 || plan.slots[slot].is_verbatim;
    let slots: Vec<usize> = plan.order.iter().copied().filter(in_use).collect();
    let is_spread = |slot: usize| plan.is_numbered(slot) && widths[slot] > 1;
    let headers = slots.iter().flat_map(|&slot| {
        let name = &plan.slots[slot].name;
        match is_spread(slot) {
            true => (1..=widths[slot])
                .map(|number| format!("{name}_{number}"))
                .collect(),
            false => vec![name.clone()],
        }
    });
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.write_record(headers)?;
    csv.flush()?;
    out.write_all(csv.get_ref())?;

    let new_worker = || {
        let (mut builder, mut joined, slots) = (Builder::new(plan, given), String::new(), &slots);
        move |block: Range<usize>| {
            let mut csv = csv::Writer::from_writer(Vec::new());
            for &row in &rows[block] {
                builder.build(row);
                for &slot in slots {
                    let mut texts = builder.values(slot).iter().map(|it| &*it.text);
                    if is_spread(slot) {
                        for _ in 0..widths[slot] {
                            csv.write_field(texts.next().unwrap_or(""))?;
                        }
                        continue;
                    }
                    joined.clear();
                    joined.extend(texts.next());
                    joined.extend(texts.flat_map(|text| [&plan.target.separator, text]));
                    csv.write_field(&joined)?;
                }
                csv.write_record(None::<&[u8]>)?;
            }
            csv.into_inner().map_err(|error| error.into_error())
        }
    };
    file::in_blocks(rows.len(), new_worker, |block| out.write_all(&block?))
}

impl Plan<'_> {
    /// Files and parents are always split by the importer, so they share a cell.
    fn is_numbered(&self, slot: usize) -> bool {
        let rules = self.slots[slot].rules;
        self.target.numbered
            && rules.values == Values::Many
            && !matches!(rules.holds, Some(Holds::File | Holds::Parent))
    }
}
