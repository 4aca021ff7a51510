//! `wrong-column`: a value that is a stranger in its own column and at home in another.

use foldhash::HashMap;

use super::fit::{Fit, Look};
use super::role::{Role, are_kin};
use super::shifts;
use super::suspect::{Suspect, other_records};
use super::table::{Table, Value};
use crate::value::text::is_placeholder;

const MIN_RECORDS: usize = 4;
const MIN_COPIES: u32 = 5;

/// Also finds whole records that have slipped, since both go by how values fit columns.
pub fn check(table: &Table) -> Vec<Suspect> {
    if table.len() < MIN_RECORDS {
        return Vec::new();
    }
    let fits: Vec<Fit> = table.columns.iter().map(Fit::new).collect();
    let mut suspects = shifts::find(table, &fits);
    // The column that has each common value most often.
    let mut homes: HashMap<&str, (&Fit, &Value)> = HashMap::default();
    for fit in &fits {
        for value in fit.column.values.iter().filter(|it| it.count >= MIN_COPIES) {
            let home = homes.entry(value.text).or_insert((fit, value));
            if home.1.count < value.count {
                *home = (fit, value);
            }
        }
    }
    let mut lengths = vec![false; homes.keys().map(|text| text.len() + 1).max().unwrap_or(0)];
    homes
        .keys()
        .for_each(|text| lengths[text.len()] = text.len() > 2);
    for fit in &fits {
        suspects.extend(by_value(table, fit, &homes, &lengths));
        suspects.extend(by_look(table, fit, &fits));
    }
    suspects
}

fn by_value(
    table: &Table,
    fit: &Fit,
    homes: &HashMap<&str, (&Fit, &Value)>,
    lengths: &[bool],
) -> Vec<Suspect> {
    let column = fit.column;
    // Most values are ruled out by their length, which spares reading them.
    let is_rare = |value: &&Value| value.count == 1 && lengths.get(value.text.len()) == Some(&true);
    let strangers = column.values.iter().filter(is_rare).filter_map(|value| {
        let (home, usual) = homes.get(value.text)?;
        Some((value, *home, *usual))
    });
    let strangers: Vec<_> = strangers.take(50).collect();
    let suspect = |&(value, home, usual): &(&Value, &Fit, &Value)| {
        // Columns of the same kind, such as two of subjects, share their values by right.
        let shared = column
            .values
            .iter()
            .take(1000)
            .filter(|it| home.repeated(it.text).is_some());
        let is_alike = home.column.role == column.role
            || are_kin(home.column.header, column.header)
            || shared.count() > 2;
        let record = value.first as usize;
        if is_alike
            || is_placeholder(value.text)
            || home.column.text(record) == value.text
            || value.text.parse::<f64>().is_ok()
        {
            return None;
        }
        let is_swapped = fit.repeated(home.column.text(record)).is_some();
        let is_missed = (column.role.has_words() || fit.is_unusual(column.ids[record]))
            && home.column.value(record).is_none()
            && home.is_unusual(u32::MAX);
        let confidence = match is_swapped || is_missed {
            true => 86,
            false
                if fit.is_unusual(column.ids[record])
                    && usual.count as usize * 4 >= table.len() =>
            {
                60
            }
            false => return None,
        };
        let message = format!(
            "This may be in the wrong column: {} have it in {}.",
            other_records(usual.count as usize),
            home.column.name()
        );
        let suspect = Suspect::in_record("wrong-column", column, record, confidence, message)
            .see(table.evidence(home.column.index, usual.first as usize));
        Some(if is_swapped || is_missed {
            exchange(suspect, value, home)
        } else {
            suspect
        })
    };
    strangers.iter().filter_map(suspect).collect()
}

/// A date, link or file name among words, or words among those.
fn by_look(table: &Table, fit: &Fit, fits: &[Fit]) -> Vec<Suspect> {
    let column = fit.column;
    let words = fit.records_like(Look::Words) + fit.records_like(Look::Prose);
    let few = (column.filled / 100).clamp(1, 3);
    let is_stranger = |look: Look| match look {
        Look::Date | Look::Link | Look::File => {
            column.filled - words <= few
                && matches!(
                    column.role,
                    Role::Name | Role::Place | Role::Term | Role::Title
                )
        }
        Look::Words | Look::Prose => words <= few && !column.role.has_words(),
        Look::Number | Look::Code => false,
    };
    let strangers = column.values.iter().zip(&fit.looks);
    let strangers = strangers.filter(|(_, look)| column.filled >= 8 && is_stranger(**look));
    let suspect = |(value, &look): (&Value, &Look)| {
        let record = value.first as usize;
        let is_home = |other: &&Fit| {
            other.records_like(look) * 5 >= table.len() * 4
                && other.is_unusual(other.column.ids[record])
                && other.looks.get(other.column.ids[record] as usize) != Some(&look)
        };
        let homes = fits.iter().filter(is_home);
        let home = homes.min_by_key(|other| other.column.index.abs_diff(column.index));
        let new = |confidence, message| {
            Suspect::in_record("wrong-column", column, record, confidence, message)
        };
        let what = match look {
            Look::Date => "a date",
            Look::Link => "a link",
            Look::File => "a file name",
            _ => "text",
        };
        let has_digits = value.text.contains(|c: char| c.is_ascii_digit());
        match home {
            _ if is_placeholder(value.text) || (what == "text" && has_digits) => None,
            Some(home) => {
                let message = format!(
                    "This is {what}, unlike the rest of its column. It may belong in {}.",
                    home.column.name()
                );
                let example = home
                    .column
                    .values
                    .iter()
                    .find(|it| it.first != value.first)?;
                let suspect =
                    new(82, message).see(table.evidence(home.column.index, example.first as usize));
                Some(exchange(suspect, value, home))
            }
            None if what == "text" || column.role == Role::Title => None,
            None => {
                let message = format!(
                    "This is {what}, unlike the {} here. Check that it is in the right column.",
                    other_records(words)
                );
                let example = column.values.iter().find(|it| it.first != value.first)?;
                Some(new(60, message).see(table.evidence(column.index, example.first as usize)))
            }
        }
    };
    strangers.filter_map(suspect).collect()
}

/// Offers to exchange the value with what the record has in its home column.
fn exchange(mut suspect: Suspect, value: &Value, home: &Fit) -> Suspect {
    suspect.other_cells = vec![(home.column.index, value.text.to_owned())];
    suspect.fix(home.column.text(value.first as usize))
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn values_that_have_changed_places_are_exchanged() {
        let mut rows = numbered("Creator|Title|Date|Place", 20, |n| {
            format!("Roe, Jane|View {n}|19{}|Waco", 10 + n)
        });
        rows[3].swap(0, 3);
        assert_eq!(fixes(check, &rows), ["A4 Roe, Jane", "D4 Waco"]);
    }

    #[test]
    fn a_date_among_names_is_moved_to_its_empty_column() {
        let mut rows = numbered("Creator|Title|Date", 20, |n| {
            format!("Roe, Jane|View {n}|19{}", 10 + n)
        });
        rows[5] = vec!["1915".into(), "View 5".into(), String::new()];
        assert_eq!(fixes(check, &rows), ["A6 "]);
    }
}
