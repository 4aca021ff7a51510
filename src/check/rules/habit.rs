//! Judging a value by its column's habit rather than by the standard, and the note on the header.

use crate::check::column::{self, Habit, Style, Styles};
use crate::check::engine::{CellContext, Plan, RowIndexes, Value};
use crate::check::finding::{Finding, Fix, Place};
use crate::profile::Severity;
use crate::profile::rule::Kind;

/// Runs `standard`, and withdraws or softens its findings as far as the column's habit says.
pub fn check(cell: &mut CellContext, value: Value, standard: fn(&mut CellContext, Value)) {
    let (row, step) = (cell.row, cell.step);
    let (habit, start) = (row.indexes.habits.of(step), cell.finding_count());
    match step.rule.kind {
        Kind::Required { .. } => {
            let is_excused = row.plan.title_excuses.cover(|column| row.text(column));
            if !is_excused && !habit.conventions.has(Style::Untitled) {
                standard(cell, value);
            }
        }
        Kind::Unique {} | Kind::YearAsDate {} if habit.is_exempt => {}
        Kind::EmptyValue {} if habit.conventions.has(Style::FinalSeparator) => {
            // A doubled separator is a slip even here.
            let mark = cell.separator().unwrap_or("").trim();
            let items = value.text.strip_suffix(mark).unwrap_or(value.text);
            if items.split(mark).any(|item| item.trim().is_empty()) {
                standard(cell, value);
            }
        }
        Kind::Date(_) | Kind::Term(_) if habit.is_settled => {
            standard(cell, value);
            if cell.finding_count() > start || habit.outnumbered != Styles::NONE {
                soften(cell, value, &habit, start);
            }
        }
        _ => standard(cell, value),
    }
}

/// The value's findings are those from `start` on.
fn soften(cell: &mut CellContext, value: Value, habit: &Habit, start: usize) {
    let Some(field) = cell.field() else { return };
    let styles = column::styles_of(value.text, &cell.step.rule, field);
    // All that is ever reported of a keyword is that it misspells a heading.
    if styles.has(Style::Keyword) {
        return;
    }
    // A two-digit year is better explained by the rule itself.
    let usual = habit
        .instead_of(styles)
        .filter(|_| !styles.has(Style::ShortYear));
    if habit.accepts(styles) {
        cell.withdraw_findings(start);
    } else if let Some(usual) = usual {
        let new = match cell.step.rule.kind {
            Kind::Date(_) => column::in_style(value.text, usual, habit),
            _ => column::term_in_style(value.text, usual, field),
        };
        let advice = match &new {
            Some(new) => format!("Write this one as {new}."),
            None => "Write this one the same way.".to_owned(),
        };
        let message = format!(
            "The rest of this column has {}. {advice}",
            usual.description()
        );
        let fix = new.map(|new| Fix {
            value: cell.replacing(value, &new),
            safe: false,
        });
        cell.withdraw_findings(start);
        cell.report_as(Severity::Warning, Some(value.span()), message.into(), fix);
    } else if !styles.has(Style::Impossible) {
        cell.cap_findings(start, Severity::Warning);
    }
}

/// One note for each column and rule with a convention.
pub fn header_notes(plan: &Plan, indexes: &RowIndexes) -> Vec<Finding> {
    let notes = plan.tallied().filter_map(|(column, step)| {
        let noted = indexes.habits.of(step).noted;
        let mut descriptions: Vec<&str> = noted.iter().map(Style::description).collect();
        descriptions.dedup();
        let (last, others) = descriptions.split_last()?;
        let list = match others {
            [] => (*last).to_owned(),
            _ => format!("{} and {last}", others.join(", ")),
        };
        let advice = if noted.has(Style::Untitled) {
            "Give each record a title, unless it is part of another."
        } else if noted.has(Style::Keyword) {
            "They can stay, or the reconcile command can match them to headings."
        } else {
            "That is not the standard, but it can stay."
        };
        Some(Finding {
            rule: step.rule.clone(),
            severity: Severity::Note,
            message: format!("This column has {list}. {advice}").into(),
            place: Place::Header {
                column: column.index as u32,
                is_convertible: noted.iter().any(Style::is_convertible),
            },
            fixes: None,
        })
    });
    notes.collect()
}
