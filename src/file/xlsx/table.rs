//! Keeping an Excel table's definition in step with its cells.

use foldhash::HashSet;

use super::dom::Element;
use super::formula::Relocator;
use super::layout::{FORMULAS, area_of, carry_filter, recount};
use super::strings::escape;

/// Returns the column names that the table no longer has.
pub fn carry(table: &mut Element, relocator: &Relocator) -> Vec<String> {
    let moves = relocator.moves;
    let name = table.get("displayName").unwrap_or_default().into_owned();
    let Some(old) = area_of(table) else {
        return Vec::new();
    };
    let has_header = !table.is("headerRowCount", "0");
    let keeps_header = |top| !has_header || moves.rows.new_of(old.row_span().0) == Some(top);
    let Some(mut new) = relocator
        .hull(old)
        .filter(|new| keeps_header(new.row_span().0))
    else {
        relocator.lose(format!(
            "the table {name}, whose header is gone or has moved; Excel will offer to repair it"
        ));
        return Vec::new();
    };
    // A table has a row below its header, and takes in the records that are added right after it.
    let (top, mut bottom) = new.row_span();
    if old.row_span().1 + 1 == moves.old.row_count()
        && table.number("totalsRowCount").unwrap_or(0) == 0
    {
        bottom = bottom.max(moves.new.row_count().saturating_sub(1));
    }
    new = new.with_spans(
        (top, bottom.max(top + usize::from(has_header))),
        new.column_span(),
    );
    table.set("ref", new);
    let totals = table.number("totalsRowCount").unwrap_or(0);
    table.retain_deep(&mut |element| match element.name() {
        "autoFilter" => {
            carry_filter(element, relocator);
            element.set(
                "ref",
                new.with_spans(
                    (top, new.row_span().1.saturating_sub(totals).max(top)),
                    new.column_span(),
                ),
            );
            true
        }
        "sortState" => moves.is_still(),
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
    for at in new.column_span().0..=new.column_span().1 {
        let kept = moves
            .columns
            .old_of(at)
            .and_then(|at| old_columns.get(at.checked_sub(old.column_span().0)?));
        let mut column = kept.cloned().unwrap_or_else(|| {
            next_id += 1;
            let mut column = list.kin("tableColumn");
            column.set("id", next_id);
            column
        });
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
                relocator.lose(format!(
                    "the table {name} unless each of its columns has a header of its own"
                ));
            }
        }
        names.insert(label.to_lowercase());
        column.set("name", label);
        list.push(column);
    }
    recount(list);
    let old_names = old_columns.iter().filter_map(|column| column.get("name"));
    old_names
        .filter(|name| !names.contains(&name.to_lowercase()))
        .map(String::from)
        .collect()
}
