//! How well a text would fit a column, judged by what the column's other records hold.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::mention::mentions;
use super::role::{Role, extension};

use super::table::{Column, Value};
use crate::value::date::month_number;
use crate::value::text::{is_url, trimmed};

/// What a cell looks like at a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Link,
    File,
    Date,
    Number,
    Code,
    Words,
    Prose,
}

const LOOKS: usize = 7;
/// The chance that a new value of the right look is this very one. It only has to be small, and
/// the same for every column.
const NEW_VALUE: f32 = 0.01;

fn look(text: &str, mentions_date: impl FnOnce() -> bool) -> Look {
    let (_, text) = trimmed(text);
    let has_digit = || text.bytes().any(|byte| byte.is_ascii_digit());
    if is_url(text) {
        Look::Link
    } else if text.len() > 60 {
        Look::Prose
    } else if text.len() <= 20 && has_digit() && has_date_words(text) && mentions_date() {
        Look::Date
    } else if memchr::memchr(b' ', text.as_bytes()).is_some() {
        Look::Words
    } else if extension(text).is_some() {
        Look::File
    } else if text.parse::<f64>().is_ok() {
        Look::Number
    } else if has_digit() {
        Look::Code
    } else {
        Look::Words
    }
}

/// Whether its words, if it has any, could all be part of a date.
fn has_date_words(text: &str) -> bool {
    let mut rest = text;
    while let Some(start) = rest.find(char::is_alphabetic) {
        let after = rest[start..].trim_start_matches(char::is_alphabetic);
        let word = &rest[start..rest.len() - after.len()];
        if !matches!(word, "s" | "c" | "ca" | "circa") && month_number(word).is_none() {
            return false;
        }
        rest = after;
    }
    true
}

pub struct Fit<'t> {
    pub column: &'t Column<'t>,
    /// Of each of the column's values.
    pub looks: Vec<Look>,
    records_by_look: [usize; LOOKS],
    /// The share of the filled cells whose value is in no other record.
    novelty: f32,
    repeated: OnceCell<HashMap<&'t str, &'t Value<'t>>>,
}

impl<'t> Fit<'t> {
    pub fn new(column: &'t Column<'t>) -> Self {
        let look = |(id, value): (usize, &Value)| {
            look(value.text, || match column.role {
                Role::Date => column.dates()[id].is_some(),
                _ => mentions(value.text.trim()).next().is_some(),
            })
        };
        let looks: Vec<Look> = column.values.iter().enumerate().map(look).collect();
        let mut records_by_look = [0; LOOKS];
        for (value, look) in column.values.iter().zip(&looks) {
            records_by_look[*look as usize] += value.count as usize;
        }
        let lone = column
            .values
            .iter()
            .filter(|value| value.count == 1)
            .count();
        Self {
            column,
            looks,
            records_by_look,
            novelty: (lone as f32 + 0.5) / (column.filled as f32 + 1.0),
            repeated: OnceCell::new(),
        }
    }

    /// The column's value with this text, if several records have it.
    pub fn repeated(&self, text: &str) -> Option<&'t Value<'t>> {
        let values = self.column.values.iter().filter(|value| value.count > 1);
        let repeated = self
            .repeated
            .get_or_init(|| values.map(|it| (it.text, it)).collect());
        repeated.get(text).copied()
    }

    /// The look of the record's cell. That of a blank one means nothing.
    pub fn look_of(&self, record: usize) -> Look {
        let look = self.looks.get(self.column.ids[record] as usize);
        look.copied().unwrap_or(Look::Words)
    }

    /// How many records have a value of this look.
    pub fn records_like(&self, look: Look) -> usize {
        self.records_by_look[look as usize]
    }

    /// Whether the column has few values like the one with this id.
    pub fn is_unusual(&self, id: u32) -> bool {
        let records = self.column.ids.len();
        let is_few = |count: usize| count <= 1 || count * 5 <= records;
        // Among hundreds of values, a rare one is nothing unusual.
        let is_repetitive = self.novelty < 0.35 && self.looks.len() <= 200;
        match self.column.values.get(id as usize) {
            None => is_few(records - self.column.filled),
            Some(value) => {
                is_few(self.records_like(self.looks[id as usize]))
                    || (is_repetitive
                        && value.count <= 3 + records as u32 / 200
                        && is_few(value.count as usize))
            }
        }
    }

    /// The logarithm of the chance that the record would have this text here, going by the others.
    pub fn score(&self, text: &str, look: Look, record: usize) -> f32 {
        let (column, own) = (self.column, self.column.text(record));
        let others = (column.ids.len() - 1) as f32;
        let filled = (column.filled - usize::from(!own.is_empty())) as f32;
        if text.is_empty() {
            return ((others - filled + 0.1) / (others + 0.2)).ln();
        }
        let copies = self
            .repeated(text)
            .map_or(0, |it| it.count - u32::from(own == text));
        let is_own_look = self.looks.get(column.ids[record] as usize) == Some(&look);
        let alike = (self.records_like(look) - usize::from(is_own_look)) as f32;
        ((copies as f32 + (alike + 0.05) * self.novelty * NEW_VALUE) / (others + 0.2)).ln()
    }
}
