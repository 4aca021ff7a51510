//! Validating a date against the form that a guideline asks for.

use std::mem::discriminant;

use super::model::{Date, End, Point, Shape, Span};
use super::parse;
use super::print;
use super::print::written::Repeats;
use super::{DateError, Dialect, Form, Reading, read, typed_year};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right(Date),
    /// Any way of saying that there is no date.
    Undated,
    /// Valid but discouraged, or wrong only in a detail of spelling.
    Discouraged {
        why: String,
        better: Option<String>,
    },
    OtherForm {
        /// `None` when the form cannot express this date.
        rewritten: Option<String>,
        /// False when the rewriting guesses, or drops or adds something such as circa.
        keeps_meaning: bool,
        could_swap: bool,
    },
    Invalid(DateError),
}

pub fn validate(text: &str, form: Form) -> Verdict {
    let fast_path = match form {
        Form::Edtf => validate_edtf(text),
        Form::EdtfDraft => validate_edtf_draft(text),
        Form::Written => parse::written::plain_day(text).map(Verdict::Right),
        _ => None,
    };
    if let Some(verdict) = fast_path {
        return verdict;
    }
    let reading = match read_for(text, form) {
        Ok(reading) => reading,
        Err(error) => return Verdict::Invalid(error),
    };
    let Some(date) = reading.date else {
        return Verdict::Undated;
    };
    let mut rewritten = date.write(form);
    if rewritten.as_deref() == Some(text) || is_accepted_variant(text, &date, form) {
        return Verdict::Right(date);
    }
    if form == Form::Written && without_labels(text) != text {
        // Labels belong in this form, and rewriting would lose them.
        rewritten = None;
    }
    let is_guess = reading.inexact
        || reading.could_swap
        || is_suspect(text, &date)
        || (form == Form::Edtf && could_be_one_of(&date));
    let keeps_meaning = !is_guess
        && rewritten
            .as_deref()
            .is_some_and(|new| has_same_meaning(&date, new, form));
    Verdict::OtherForm {
        rewritten,
        keeps_meaning,
        could_swap: reading.could_swap,
    }
}

/// Whether the text says just one thing, so that another field can safely restate it.
pub fn has_one_reading(text: &str) -> bool {
    read_for(text, Form::Written).is_ok_and(|reading| {
        let is_plain = !reading.inexact && !reading.could_swap;
        is_plain && reading.date.is_none_or(|date| !is_suspect(text, &date))
    })
}

/// Whether a spreadsheet may have made the date out of a year, or out of a zero.
fn is_suspect(text: &str, date: &Date) -> bool {
    let is_day_zero = |point: &Point| {
        point.day.is_some() && matches!(point.earliest(), (1899, 12, 30 | 31) | (1900, 1, 1))
    };
    typed_year(text).is_some() || (text.contains('/') && date.points().any(is_day_zero))
}

/// A few days or months may be the whole time that something took, or only bound one date.
fn could_be_one_of(date: &Date) -> bool {
    matches!(&date.0, Shape::Plain(Span::Range(..))) && date.points().any(|p| p.month.is_some())
}

/// Reads the text, knowing that outside EDTF `1920-21` is two years and not a spring, and that
/// `1998-03` may be two years too.
fn read_for(text: &str, form: Form) -> Result<Reading, DateError> {
    let mut reading = read(text)?;
    if !matches!(form, Form::Edtf | Form::EdtfDraft)
        && text.len() == "1920-21".len()
        && let Some(Date(Shape::Plain(Span::Point(point)))) = &reading.date
        && let Some(range) = parse::short_range::expanded(text)
    {
        // In this century, 2004-23 is likelier the fall than twenty years.
        let (year, code) = (point.year.value, point.month.map_or(0, |code| code.value));
        if point.is_division() && (year < 2000 || code <= year % 100 + 10) {
            reading = read(&range)?;
        }
        reading.inexact = true;
    }
    Ok(reading)
}

fn discouraged(why: &str, date: &Date, form: Form) -> Verdict {
    Verdict::Discouraged {
        why: why.into(),
        better: date.write(form),
    }
}

fn is_set_of_one(date: &Date) -> bool {
    !matches!(date.0, Shape::Plain(_)) && matches!(date.spans(), [Span::Point(_)])
}

const SET_OF_ONE: &str = "Brackets make a list of dates. Write a single date without them.";

fn validate_edtf(text: &str) -> Option<Verdict> {
    let parse = |text: &str| Date::parse_edtf(text, Dialect::Edtf2019).ok();
    let Some(date) = parse(text) else {
        let (why, corrected) = if text.starts_with(['[', '{']) {
            let members: Vec<_> = text.split(',').map(str::trim).collect();
            ("A list of dates has no spaces in it.", members.join(","))
        } else if text.starts_with('-') {
            (
                "A year of more than four digits starts with Y.",
                format!("Y{text}"),
            )
        } else {
            return None;
        };
        return Some(discouraged(why, &parse(&corrected)?, Form::Edtf));
    };
    let ends_unspecified = |point: &Point| point.has_unspecified() && point.trimmed() != *point;
    let is_doubly_vague = |point: &Point| point.has_unspecified() && point.qualifier().approximate;
    let why = if is_set_of_one(&date) {
        SET_OF_ONE
    } else if date.points().any(ends_unspecified) {
        "Leave off a month or a day that is not known."
    } else if date.points().any(is_doubly_vague) {
        let why = "A date with X for a digit is not also marked approximate.";
        // Only a whole decade or century can be written another way and stay approximate.
        let can_rewrite = date.points().all(|p| !is_doubly_vague(p) || p.is_period());
        return Some(Verdict::Discouraged {
            why: why.into(),
            better: date.write(Form::Edtf).filter(|_| can_rewrite),
        });
    } else if matches!(
        date.spans(),
        [Span::Range(End::Unknown, _) | Span::Range(_, End::Unknown)]
    ) {
        "Mark the open end of a range with two periods, so that the slash does not look like a typo."
    } else {
        return Some(Verdict::Right(date));
    };
    Some(discouraged(why, &date, Form::Edtf))
}

fn validate_edtf_draft(text: &str) -> Option<Verdict> {
    match Date::parse_edtf(text, Dialect::Draft2012) {
        Ok(date) if is_set_of_one(&date) => Some(discouraged(SET_OF_ONE, &date, Form::EdtfDraft)),
        Ok(date) if has_mark_before_year(text) => {
            let why = "Put the ~ or ? after the date.";
            Some(discouraged(why, &date, Form::EdtfDraft))
        }
        Ok(date) => Some(Verdict::Right(date)),
        Err(_) => {
            let date = Date::parse_edtf(text, Dialect::Edtf2019).ok()?;
            let why = "This field uses the 2012 draft of EDTF, which spells this date another way.";
            Some(discouraged(why, &date, Form::EdtfDraft))
        }
    }
}

fn has_mark_before_year(text: &str) -> bool {
    let mut dates = text.split(['/', ',', '.', ' ', '[', '{']);
    text.contains(['~', '?']) && dates.any(|date| date.starts_with(['~', '?']))
}

/// Spellings that a form allows beside the one that it prints.
fn is_accepted_variant(text: &str, date: &Date, form: Form) -> bool {
    match form {
        Form::Edtf | Form::EdtfDraft => false,
        Form::Written => {
            let plain = without_labels(text)
                .replace(", and ", ", ")
                .replace(" and ", ", ")
                .replace("; ", ", ")
                .replace("Autumn", "Fall");
            [Repeats::LeftOut, Repeats::Kept]
                .into_iter()
                .any(|repeats| print::written::print(date, repeats).as_ref() == Some(&plain))
        }
        // A W3C time may leave out its seconds, or give fractions of one.
        Form::W3cSlash | Form::W3cHyphen | Form::W3cQuestion => {
            let day = text.split_once('T').map(|(day, _)| day);
            let is_full_date =
                |day: &str| day.len() == 10 && Date::parse_edtf(day, Dialect::Edtf2019).is_ok();
            day.is_some_and(is_full_date)
                && text.bytes().all(|byte| b"0123456789-:.+TZ".contains(&byte))
        }
    }
}

/// `1936 (artwork)` without its label.
fn without_labels(text: &str) -> String {
    let mut parts = text.split(" (");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once(')') {
            Some((label, rest)) if label.starts_with(char::is_alphabetic) => plain += rest,
            _ => plain.extend([" (", part]),
        }
    }
    plain
}

fn has_same_meaning(date: &Date, rewritten: &str, form: Form) -> bool {
    let Ok(Reading {
        date: Some(new), ..
    }) = read(rewritten)
    else {
        return false;
    };
    let same_qualifier = match form {
        // Here the question mark is the way to say circa.
        Form::W3cQuestion => date.is_approximate() == new.is_approximate(),
        _ => date.qualifier() == new.qualifier(),
    };
    let time = |date: &Date| date.points().find_map(|point| point.time.clone());
    same_qualifier
        && date.agrees_with(&new)
        && discriminant(&date.0) == discriminant(&new.0)
        && time(date) == time(&new)
}
