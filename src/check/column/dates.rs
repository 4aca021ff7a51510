//! The styles of a date.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::habit::Habit;
use super::style::{Style, Styles};
use crate::profile::rule::Date as DateRule;
use crate::value::date::{self, Date, DateError, Dialect, Form, MONTHS, Verdict, validate};

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

static NUMERIC: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"(?:^|[^0-9/.-])([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})(?:$|[^0-9/])")
});
static FULL_NUMERIC: LazyLock<Regex> =
    LazyLock::new(|| regex(r"\b([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})\b"));
static YEAR_RANGE: LazyLock<Regex> =
    LazyLock::new(|| regex(r"^[0-9]{4}\?? ?[-–—]+ ?(?:[0-9]{4}|[0-9]{2})\??$"));
static ISO_DAY: LazyLock<Regex> = LazyLock::new(|| regex(r"^[0-9]{4}-[0-9]{2}(?:$|-[0-9]{2})"));
/// `6-Jun-19`, as a spreadsheet shows a date.
static SHORT_YEAR: LazyLock<Regex> = LazyLock::new(|| regex(r"^[0-9]{1,2}-[A-Za-z]{3}-[0-9]{2}$"));
static YEAR: LazyLock<Regex> = LazyLock::new(|| {
    regex(
        r"(?:^|[^0-9])(?:[0-9]{4}(?:$|[^0-9])|[0-9]{2,3}[-?_uxX]+(?:$|[\]?]))|(?i:century|\bB\.?C|\bA\.?D\b|\bCE\b)",
    )
});

pub fn styles(text: &str, rule: &DateRule) -> Styles {
    if text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Style::Standard.into();
    }
    let verdict = validate(text, rule.form);
    let passes = |form: &Form| matches!(validate(text, *form), Verdict::Right(_));
    let is_edtf = || Date::parse_edtf(text, Dialect::Edtf2019).is_ok();
    let is_standard = match verdict {
        Verdict::Right(_) => true,
        Verdict::Discouraged { .. } if !text.starts_with('[') && is_edtf() => true,
        _ => rule.also.iter().any(passes),
    };
    if is_standard {
        // 1910-11 may be meant as two years, so it is no evidence of how months are written.
        return Styles::from(Style::Standard)
            .and_if(text.len() > 7 && ISO_DAY.is_match(text), Style::IsoDay)
            .and_if(text.contains('/'), Style::SlashRange)
            .and_if(text.contains('~'), Style::Tilde);
    }
    let error = match verdict {
        Verdict::Undated => return Style::Placeholder.into(),
        Verdict::Invalid(error) => Some(error),
        _ => None,
    };
    if let Some((first, second, year)) = numeric_parts(text) {
        let is_impossible = first.min(second) > 12 || first.max(second) > 31;
        return match year.len() {
            _ if is_impossible || is_impossible_date(&error) => Style::Impossible.into(),
            2 => order_styles(text) | Style::ShortYear.into(),
            _ => order_styles(text) | Style::NumericDay.into(),
        };
    }
    let lower = text.to_lowercase();
    let words = || {
        lower
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
    };
    let style = match error {
        // Some systems fill in an unknown month or day with zeros.
        Some(_) if text.ends_with("-00") => Style::OtherDigits,
        _ if is_impossible_date(&error) => Style::Impossible,
        Some(_) if words().any(is_misspelled_month) => Style::Impossible,
        Some(_) if SHORT_YEAR.is_match(text) => Style::ShortYear,
        Some(_) if !text.contains(|c: char| c.is_ascii_digit()) => Style::NotADate,
        _ if YEAR_RANGE.is_match(text) => Style::HyphenRange,
        _ if text
            .chars()
            .all(|c| c.is_ascii_digit() || "-/.".contains(c))
            && !text.ends_with('-') =>
        {
            Style::OtherDigits
        }
        Some(_) if YEAR.is_match(text) => Style::Phrase,
        Some(_) => Style::NotADate,
        None if words()
            .any(|word| matches!(word, "c" | "ca" | "circa" | "approximately" | "about")) =>
        {
            Style::Circa
        }
        None if words().any(is_month) => Style::MonthName,
        None => Style::Phrase,
    };
    style.into()
}

fn is_impossible_date(error: &Option<DateError>) -> bool {
    matches!(
        error,
        Some(DateError::NoSuchMonth(_) | DateError::NoSuchDay { .. } | DateError::Backwards)
    )
}

fn is_month(word: &str) -> bool {
    date::month_number(word).is_some()
}

/// Only the long names, which keep their ending: other languages are often one letter away.
fn is_misspelled_month(word: &str) -> bool {
    let is_near = |month: &str| {
        word.ends_with(&month[month.len() - 2..])
            && strsim::osa_distance(word, &month.to_lowercase()) == 1
    };
    let is_german = matches!(word, "oktober" | "dezember");
    !is_german && !is_month(word) && MONTHS.iter().any(|month| month.len() > 6 && is_near(month))
}

/// The numbers of `6/29/1919` or `29.6.19`.
fn numeric_parts(text: &str) -> Option<(u8, u8, &str)> {
    // Most dates need no search.
    let starts_with_year = || text.as_bytes()[..4].iter().all(u8::is_ascii_digit);
    let marks = text.bytes().filter(|byte| b"-/.".contains(byte));
    if text.len() < 6 || starts_with_year() || marks.count() < 2 {
        return None;
    }
    let (_, [first, second, year]) = NUMERIC.captures(text)?.extract();
    Some((first.parse().ok()?, second.parse().ok()?, year))
}

/// What a date proves about the order of day and month.
pub fn order_styles(text: &str) -> Styles {
    match numeric_parts(text) {
        Some((1..=12, 13..=31, _)) => Style::MonthFirst.into(),
        Some((13..=31, 1..=12, _)) => Style::DayFirst.into(),
        _ => Styles::NONE,
    }
}

/// The text with the month of each numeric date in words, if day and month could be swapped.
pub fn with_month_names(text: &str, order: Style) -> Option<String> {
    numeric_parts(text)?;
    date::read(text).ok().filter(|reading| reading.could_swap)?;
    let spell = |found: &Captures| {
        let (whole, [first, second, year]) = found.extract();
        let (month, day) = if order == Style::DayFirst {
            (second, first)
        } else {
            (first, second)
        };
        let name = month
            .parse::<usize>()
            .ok()
            .and_then(|month| MONTHS.get(month.checked_sub(1)?));
        name.map_or(whole.to_owned(), |name| format!("{name} {day}, {year}"))
    };
    Some(FULL_NUMERIC.replace_all(text, spell).into_owned())
}

/// A spreadsheet turns years into dates from late 1904 to autumn 1905. Other dates from those years
/// show that a column's 1905 is real.
pub fn year_styles(text: &str) -> Styles {
    let year = match numeric_parts(text) {
        Some((.., year)) => Some(year),
        None => text.get(..4),
    };
    let is_near = year
        .and_then(|year| year.parse().ok())
        .is_some_and(|year: u16| (1900..=1910).contains(&year));
    let is_suspect =
        || date::typed_year(text).is_some() || (text.len() > 4 && year == Some("1905"));
    Styles::from(Style::Standard).and_if(is_near && !is_suspect(), Style::Near1905)
}

/// The date as a column that prefers `style` would write it.
pub fn in_style(text: &str, style: Style, habit: &Habit) -> Option<String> {
    let reading = date::read(text)
        .ok()
        .filter(|reading| !reading.could_swap)?;
    let date = reading.date?;
    match style {
        Style::HyphenRange => date.write(Form::W3cHyphen),
        Style::MonthName | Style::Circa => date.write(Form::Written),
        Style::NumericDay => {
            let iso = date.write(Form::Edtf).filter(|iso| iso.len() == 10)?;
            let mut parts = iso.split('-').map(|part| part.parse::<u16>().ok());
            let (year, month, day) = (parts.next()??, parts.next()??, parts.next()??);
            match habit.order? {
                Style::DayFirst => Some(format!("{day}/{month}/{year}")),
                _ => Some(format!("{month}/{day}/{year}")),
            }
        }
        _ => None,
    }
}
