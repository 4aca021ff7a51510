//! `spaces`, `mojibake`, `html-entity` and `year-as-date`: what typing and programs do to text.

use std::ops::Range;

use crate::check::engine::{CellContext, Value};
use crate::check::finding::Fix;
use crate::profile::{Pattern, Severity};
use crate::value::text::trimmed;
use crate::value::{date, entity, mojibake};

/// Spaces inside a match of `keep` are left as they are.
pub fn spaces(cell: &mut CellContext, keep: Option<&Pattern>) {
    let text = cell.raw;
    // A fold has no early exit, so the compiler can vectorize it.
    let pairs = text
        .as_bytes()
        .iter()
        .zip(text.as_bytes().get(1..).unwrap_or_default());
    let has_double = pairs.fold(false, |found, (&one, &next)| {
        found | ((one == b' ') & (next == b' '))
    });
    if !has_double && text.is_ascii() && trimmed(text).1.len() == text.len() {
        return;
    }
    let keep = keep.and_then(|pattern| pattern.matching(text));
    let kept: Vec<Range<usize>> = keep
        .iter()
        .flat_map(|regex| regex.find_iter(text))
        .map(|found| found.range())
        .collect();
    let (mut first, mut fixed, mut copied) = (None, String::new(), 0);
    for run in blank_runs(text) {
        let blank = &text[run.clone()];
        let (new, message) = if run.start == 0 || run.end == text.len() {
            ("", "Remove the blank space at the start or end.")
        } else if blank == " "
            || blank.contains(['\n', '\r', '\t', '\u{3000}'])
            || kept
                .iter()
                .any(|kept| kept.start <= run.start && run.end <= kept.end)
        {
            continue;
        } else if blank.is_ascii() {
            (" ", "Use one space here, not several.")
        } else {
            (
                " ",
                "This is a non-breaking or special space. Use an ordinary one.",
            )
        };
        fixed.extend([&text[copied..run.start], new]);
        copied = run.end;
        first.get_or_insert((run, message));
    }
    if let Some((span, message)) = first {
        cell.report(
            Some(span),
            message,
            Some(Fix {
                value: fixed + &text[copied..],
                safe: true,
            }),
        );
    }
}

fn blank_runs(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + text[from..].find(char::is_whitespace)?;
        from = text[start..]
            .find(|c: char| !c.is_whitespace())
            .map_or(text.len(), |length| start + length);
        Some(start..from)
    })
}

pub fn mojibake(cell: &mut CellContext) {
    if let Some(repaired) = mojibake::repair(cell.raw) {
        let fix = cell.fix(repaired);
        cell.report(
            None,
            "Some characters were garbled by a wrong encoding. Restore them.",
            fix,
        );
    }
}

pub fn html_entity(cell: &mut CellContext) {
    if let Some((span, _)) = entity::find_all(cell.raw).next() {
        let code = &cell.raw[span.clone()];
        let message = format!("{code} is a web page's code for a character. Use the character.");
        let fix = cell.fix(entity::decode(cell.raw));
        cell.report(Some(span), &message, fix);
    }
}

/// One such date may be real, so it is only a note unless the column shows the same damage.
pub fn year_as_date(cell: &mut CellContext, value: Value) {
    if let Some(year) = date::typed_year(value.text) {
        let message = format!(
            "This may be the year {year}, which a spreadsheet turned into a date. Check it against the item."
        );
        let is_likely = cell.row.plan.mapping.has_typed_years(cell.column.index);
        let severity = if is_likely {
            cell.step.rule.severity
        } else {
            Severity::Note
        };
        let fix = cell.fix(cell.replacing(value, &year.to_string()));
        cell.report_as(severity, Some(value.span()), message.into(), fix);
    }
}
