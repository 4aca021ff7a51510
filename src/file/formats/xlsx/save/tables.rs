//! Keeping an Excel table's definition in step with its cells.

use foldhash::HashSet;

use super::layout::{FORMULAS, recount, relocate_filter};
use crate::file::formats::xlsx::area::Area;
use crate::file::formats::xlsx::formula::{ColumnName, Relocator, relative};
use crate::file::formats::xlsx::strings::{escape, unescape};
use crate::file::formats::xlsx::table::Table;
use crate::file::formats::xml::Element;
use crate::sheet::Address;

/// Excel rejects a workbook whose tables share a cell.
pub fn check_overlaps(relocator: &Relocator) {
    for (at, (table, now)) in relocator.tables.iter().enumerate() {
        for (other, other_now) in &relocator.tables[..at] {
            if now.zip(*other_now).is_some_and(|(a, b)| a.overlaps(&b)) {
                relocator.record_loss(format!(
                    "the tables {} and {}, which would overlap; Excel will offer to repair them",
                    other.name, table.name
                ));
            }
        }
    }
}

/// Changes `table`, which defines `stored`. Returns what became of each of its columns.
pub fn relocate(
    table: &mut Element,
    stored: &Table,
    new: Option<Area>,
    relocator: &Relocator,
) -> Vec<ColumnName> {
    let moves = relocator.moves;
    let (name, old, has_header) = (&stored.name, stored.area, stored.has_header);
    let Some(new) = new else {
        relocator.record_loss(format!(
            "the table {name}, whose header is gone or has moved; Excel will offer to repair it"
        ));
        // Otherwise, whatever is in that row now would be read as totals.
        table.unset("totalsRowCount");
        return Vec::new();
    };
    let (top, records) = (new.row_span().0, stored.records_in(new));
    table.set("ref", new);
    table.retain_deep(&mut |element| match element.name() {
        "autoFilter" => {
            relocate_filter(element, relocator);
            element.set("ref", new.with_spans((top, records.1), new.column_span()));
            true
        }
        "sortState" => moves.is_unmoved(),
        "calculatedColumnFormula" => true,
        name if FORMULAS.contains(&name) => {
            element.set_text(&relocator.formula(&element.text(), true));
            true
        }
        _ => true,
    });

    let Some(list) = table.find_mut("tableColumns") else {
        return Vec::new();
    };
    let old_columns = list.take_elements();
    let mut next_id = old_columns
        .iter()
        .filter_map(|column| column.number("id"))
        .max()
        .unwrap_or(0);
    let mut names = HashSet::default();
    let mut outcomes: Vec<ColumnName> = (old_columns.iter())
        .map(|column| ColumnName {
            table: name.clone(),
            old: unescape(&column.get("name").unwrap_or_default()).into_owned(),
            new: None,
        })
        .collect();
    for at in new.column_span().0..=new.column_span().1 {
        let old_at = moves.columns.old_of(at);
        let offset = old_at.and_then(|at| at.checked_sub(old.column_span().0));
        let kept = offset.and_then(|offset| old_columns.get(offset));
        let mut column = kept.cloned().unwrap_or_else(|| {
            next_id += 1;
            let mut column = list.new_sibling("tableColumn");
            column.set("id", next_id);
            column
        });
        if let Some((formula, old_at)) = column.find_mut("calculatedColumnFormula").zip(old_at) {
            let first = Address::new(stored.records_in(old).0, old_at);
            let cells = new.with_spans(records, (at, at));
            formula.set_text(&relative::relocate(
                &formula.text(),
                first,
                cells,
                relocator,
            ));
        }
        // Excel wants each name to be its header cell's text, and all to differ.
        let mut label = match column.get("name") {
            Some(label) if !(has_header && moves.is_edited(top, at)) => label.into_owned(),
            _ if has_header => escape(moves.new.cell(top, at))
                .replace('\r', "_x000d_")
                .replace('\n', "_x000a_")
                .replace('\t', "_x0009_"),
            _ => String::new(),
        };
        if label.is_empty() || names.contains(&label.to_lowercase()) {
            label = format!("Column{}", at + 1);
            if has_header {
                relocator.record_loss(format!(
                    "the table {name} unless each of its columns has a header of its own"
                ));
            }
        }
        names.insert(label.to_lowercase());
        if let Some(outcome) = offset.and_then(|offset| outcomes.get_mut(offset)) {
            outcome.new = Some(unescape(&label).into_owned());
        }
        column.set("name", label);
        list.push(column);
    }
    recount(list);
    outcomes
}
