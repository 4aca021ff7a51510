//! `title-case` and `all-capitals`.

use crate::check::engine::{CellContext, Value};
use crate::value::case;

pub fn title_case(cell: &mut CellContext, value: Value) {
    if !case::is_title_case(value.text) {
        report(
            cell,
            value,
            "Use title case: capitalize every word but the short joining ones.",
        );
    }
}

pub fn all_capitals(cell: &mut CellContext, value: Value) {
    if case::is_all_capitals(value.text) {
        report(
            cell,
            value,
            "Use title case, even where the item has all capitals.",
        );
    }
}

fn report(cell: &mut CellContext, value: Value, message: &str) {
    let fix = cell.fix(cell.replacing(value, &case::title_case(value.text)));
    cell.report(Some(value.span()), message, fix);
}
