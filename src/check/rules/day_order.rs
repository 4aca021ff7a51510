//! A date such as `3/4/1910`, in a column whose other dates show whether the day or month is first.

use crate::check::column::{self, Style};
use crate::check::engine::{CellContext, Value};
use crate::check::finding::Fix;
use crate::profile::Severity;
use crate::profile::rule::Date as DateRule;
use crate::value::date::{self, Verdict, validate};

/// Returns whether the value is such a date, and has been reported.
pub fn check(cell: &mut CellContext, value: Value, rule: &DateRule) -> bool {
    let Some(order) = cell.row.indexes.habits.of(cell.step).order else {
        return false;
    };
    let Some(spelled) = column::with_month_names(value.text, order) else {
        return false;
    };
    let (new, keeps_meaning) = match validate(&spelled, rule.form) {
        Verdict::OtherForm {
            rewritten: Some(new),
            keeps_meaning,
            ..
        } => (new, keeps_meaning),
        Verdict::Right(_) => (spelled, true),
        _ => return false,
    };
    let first = if order == Style::DayFirst {
        "day"
    } else {
        "month"
    };
    let message =
        format!("Write this date as {new}. The column's other dates put the {first} first.");
    // A spreadsheet may have made it out of a year.
    let is_suspect = [value.text, &new]
        .into_iter()
        .any(|text| date::typed_year(text).is_some());
    let fix = Fix {
        value: cell.replacing(value, &new),
        safe: keeps_meaning && !is_suspect,
    };
    cell.report_as(
        Severity::Error,
        Some(value.span()),
        message.into(),
        Some(fix),
    );
    true
}
