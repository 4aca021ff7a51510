//! Saving a workbook by changing only the parts that an edit reaches.

mod row_writer;

mod related;

mod query_table;

mod tables;

mod layout;

mod totals;

mod rich_text;

mod worksheet;

use super::formula::Relocator;
use super::package::{Changes, relationships_part, resolve};
use super::styles::TextStyles;
use super::table::Table;
use super::workbook::Workbook;
use crate::file::formats::common::{Moves, ReadErrorKind, SharedFile};
use crate::file::formats::xml::{Element, Node};
use crate::file::safety::SaveError;
use rich_text::RichText;
use row_writer::write_rows;
use worksheet::Worksheet;

const CONTENT_TYPES: &str = "[Content_Types].xml";
const PLAIN_WORKBOOK: &str =
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml";

/// Returns the new file, and what saving it would lose. `as_xlsx` turns a template or a workbook
/// with macros into a plain workbook.
pub fn patch(
    file: &SharedFile,
    name: &str,
    moves: &Moves,
    as_xlsx: bool,
) -> Result<(Vec<u8>, Vec<String>), SaveError> {
    let workbook = Workbook::open(file)?;
    let package = &workbook.package;
    let part = workbook.worksheet_part(name)?;
    let tables = Table::all_on(package, part)?;
    let mut moves = moves.clone();
    let losses = totals::keep_last(&tables, &mut moves);
    let relocator = Relocator::new(&moves, name, &tables);
    losses
        .into_iter()
        .for_each(|loss| relocator.record_loss(loss));
    let mut changes = Changes::new();

    let styles_part = workbook.related_part("styles");
    let mut styles = TextStyles::new(
        styles_part
            .map(|part| package.xml(part))
            .transpose()?
            .unwrap_or_default(),
    );
    let xml = package.text(part)?;
    let worksheet = Worksheet::split(&xml)?;
    let rows = write_rows(
        &worksheet,
        &relocator,
        &mut styles,
        RichText::new(&workbook),
    )?;
    let Worksheet {
        mut frame,
        has_formulas,
        ..
    } = worksheet;
    drop(xml);
    layout::relocate(&mut frame, &relocator);
    if let Some(data) = frame.find_mut("sheetData") {
        data.children = vec![Node::Raw(rows)];
    }
    changes.insert(part.to_owned(), Some(frame.to_string()));
    drop(frame);
    if let Some((part, styles)) = styles_part.zip(styles.finish()) {
        changes.insert(part.to_owned(), Some(styles));
    }

    related::relocate(&workbook, part, &relocator, &mut changes)?;
    // The chain lists the formula cells. Excel rebuilds a missing one, but rejects a wrong one.
    let chain = workbook.related_part("calcChain");
    if let Some(chain) = chain {
        remove_part(&workbook, chain, &mut changes)?;
    }
    if has_formulas || chain.is_some() || workbook.has_formulas_beside(part) {
        related::edit(package, &workbook.part, &mut changes, ask_to_recalculate)?;
    }
    if as_xlsx {
        make_plain(&workbook, &relocator, &mut changes)?;
    }
    Ok((package.with_changes(&changes)?, relocator.into_losses()))
}

/// recto computes nothing, so the stored results may now be stale.
fn ask_to_recalculate(document: &mut Element) {
    let Some(book) = document.find_mut("workbook") else {
        return;
    };
    if book.find("calcPr").is_none() {
        const BEFORE: [&str; 4] = [
            "sheets",
            "functionGroups",
            "externalReferences",
            "definedNames",
        ];
        let is_before = |node: &Node| matches!(node, Node::Element(element) if BEFORE.contains(&element.name()));
        let at = book
            .children
            .iter()
            .rposition(is_before)
            .map_or(0, |last| last + 1);
        book.children
            .insert(at, Node::Element(book.new_sibling("calcPr")));
    }
    if let Some(settings) = book.find_mut("calcPr") {
        settings.set("fullCalcOnLoad", 1);
    }
}

fn make_plain(
    workbook: &Workbook,
    relocator: &Relocator,
    changes: &mut Changes,
) -> Result<(), ReadErrorKind> {
    if let Some(macros) = workbook.related_part("vbaProject") {
        relocator.record_loss("the macros, which only an .xlsm can hold");
        remove_part(workbook, macros, changes)?;
    }
    related::edit(&workbook.package, CONTENT_TYPES, changes, |types| {
        types.retain_deep(&mut |entry| {
            if names_part(entry, &workbook.part) {
                entry.set("ContentType", PLAIN_WORKBOOK);
            }
            true
        });
    })
}

fn names_part(entry: &Element, part: &str) -> bool {
    entry
        .get("PartName")
        .is_some_and(|name| name.trim_start_matches('/').eq_ignore_ascii_case(part))
}

fn remove_part(
    workbook: &Workbook,
    part: &str,
    changes: &mut Changes,
) -> Result<(), ReadErrorKind> {
    changes.insert(part.to_owned(), None);
    related::edit(&workbook.package, CONTENT_TYPES, changes, |types| {
        types.retain_deep(&mut |entry| !names_part(entry, part));
    })?;
    related::edit(
        &workbook.package,
        &relationships_part(&workbook.part),
        changes,
        |list| {
            list.retain_deep(&mut |entry| {
                entry
                    .get("Target")
                    .is_none_or(|target| resolve(&workbook.part, &target) != part)
            });
        },
    )
}
