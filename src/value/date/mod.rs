//! Dates: EDTF, dates in words, and turning one form into another.

mod day_count;
mod error;
mod extent;
mod meaning;
mod model;
mod parse;
mod print;
mod validate;

#[cfg(test)]
mod tests;

use serde::Deserialize;

pub use day_count::{are_typed_years, typed_year};
pub use error::DateError;
pub use model::{Date, MONTHS, month_number};
pub use validate::{Verdict, has_one_reading, validate};

use model::{Shape, Span};
use parse::{edtf, written};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Edtf2019,
    /// `192x`, `199u`, `1920/open`, `1984?~`, and sets with spaces and slashes.
    Draft2012,
}

/// A way of writing dates that a guideline asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// `1846~`, `[1900..1920]`, `2004-23`, `189X`
    Edtf,
    /// `186x/1885~`, `{1936, 195x~/198x~}`
    EdtfDraft,
    /// `June 29, 1919`, `ca. 1920s`, `ca. 1980-1985`
    Written,
    /// `1936/1939`, never approximate
    W3cSlash,
    /// `1860-1864`, never approximate
    W3cHyphen,
    /// `1916-1917`, and `1955?` when approximate
    W3cQuestion,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// `None` when the text says that there is no date.
    pub date: Option<Date>,
    /// Day and month may be the other way round, as in `3/4/1919`, which is read month first.
    pub could_swap: bool,
    /// The text said more than the date holds (`late 1960s`), or could be read another way.
    inexact: bool,
}

impl Date {
    pub fn parse_edtf(text: &str, dialect: Dialect) -> Result<Date, DateError> {
        edtf::parse(text, dialect)
    }

    /// The date in the form's preferred spelling, or `None` when the form cannot express it.
    pub fn write(&self, form: Form) -> Option<String> {
        match form {
            Form::Edtf => Some(print::edtf::standard(self)),
            Form::EdtfDraft => Some(print::edtf::draft(self)),
            Form::Written => print::written::print(self, print::written::Repeats::LeftOut),
            Form::W3cSlash | Form::W3cHyphen | Form::W3cQuestion => print::w3c::print(self, form),
        }
    }
}

/// Reads a date however it is written. It never guesses the century of a two-digit year.
pub fn read(text: &str) -> Result<Reading, DateError> {
    let (_, text) = super::text::trimmed(text);
    if let Some(day) = written::plain_day(text) {
        return Ok(from_edtf(day));
    }
    let as_edtf = edtf::parse(text, Dialect::Edtf2019)
        .or_else(|error| edtf::parse(text, Dialect::Draft2012).map_err(|_| error));
    match as_edtf {
        Ok(date) => Ok(from_edtf(date)),
        Err(DateError::Unreadable) => written::parse(text),
        Err(error) => written::parse(text).map_err(|_| error),
    }
}

fn from_edtf(date: Date) -> Reading {
    // Brackets round a lone date are a cataloger's mark for a supplied date, not a set.
    let (date, inexact) = match &date.0 {
        Shape::OneOf(spans) if matches!(spans[..], [Span::Point(_)]) => {
            (Date(Shape::Plain(spans[0].clone())), true)
        }
        _ => (date, false),
    };
    Reading {
        date: Some(date),
        could_swap: false,
        inexact,
    }
}

/// `2026-12-18`, in UTC.
pub fn today() -> String {
    let seconds = std::time::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_secs();
    let now = chrono::DateTime::from_timestamp(seconds as i64, 0).unwrap_or_default();
    now.date_naive().to_string()
}
