//! Parsing the Extended Date/Time Format: the 2019 standard, levels 0 to 2, and its 2012 draft.

use crate::value::date::model::{Date, Digits, End, Point, Qualifier, Shape, Span};
use crate::value::date::{DateError, Dialect};

/// Far beyond the age of the universe, and small enough for arithmetic.
const LARGEST_YEAR: u64 = 10u64.pow(18);

pub fn parse(text: &str, dialect: Dialect) -> Result<Date, DateError> {
    let shape = if let Some(day) = plain_day(text) {
        Shape::Plain(Span::Point(day))
    } else if let Some(rest) = text.strip_prefix('[') {
        Shape::OneOf(set(rest, ']', dialect)?)
    } else if let Some(rest) = text.strip_prefix('{') {
        Shape::AllOf(set(rest, '}', dialect)?)
    } else {
        Shape::Plain(point_or_interval(text, dialect)?)
    };
    Ok(Date(shape))
}

/// A shortcut for `1919-06-29`, which most dates are.
fn plain_day(text: &str) -> Option<Point> {
    let [year @ .., b'-', m1, m2, b'-', d1, d2] = <[u8; 10]>::try_from(text.as_bytes()).ok()?
    else {
        return None;
    };
    let number = |digits: &[u8]| {
        let add = |number, &digit| Some(number * 10 + char::from(digit).to_digit(10)?);
        digits.iter().try_fold(0, add)
    };
    Point::of_day(number(&year)?, number(&[m1, m2])?, number(&[d1, d2])?)
}

fn point_or_interval(text: &str, dialect: Dialect) -> Result<Span, DateError> {
    let draft = dialect == Dialect::Draft2012;
    let end = |text: &str| match text {
        "" => Ok(End::Unknown),
        ".." if !draft => Ok(End::Open),
        "unknown" if draft => Ok(End::Unknown),
        "open" if draft => Ok(End::Open),
        _ => point(text, dialect).map(End::Known),
    };
    match text.split_once('/') {
        Some(("", "")) => Err(DateError::Unreadable),
        Some((first, last)) => Span::range(end(first)?, end(last)?),
        None => point(text, dialect).map(Span::Point),
    }
}

fn set(text: &str, closer: char, dialect: Dialect) -> Result<Vec<Span>, DateError> {
    let Some(inside) = text.strip_suffix(closer) else {
        let is_closed = text.contains(closer);
        return Err(if is_closed {
            DateError::Unreadable
        } else {
            DateError::UnclosedSet
        });
    };
    let draft = dialect == Dialect::Draft2012;
    let last = inside.matches(',').count();
    let member = |(index, text): (usize, &str)| {
        let text = if draft { text.trim_matches(' ') } else { text };
        let end = |text: &str, may_be_open: bool| match text {
            "" if may_be_open => Ok(End::Open),
            _ => point(text, dialect).map(End::Known),
        };
        let range = text
            .split_once("..")
            .or_else(|| text.split_once('/').filter(|_| draft));
        match range {
            Some(("", "")) => Err(DateError::Unreadable),
            Some((from, to)) => Span::range(end(from, index == 0)?, end(to, index == last)?),
            None => point(text, dialect).map(Span::Point),
        }
    };
    inside.split(',').enumerate().map(member).collect()
}

fn point(text: &str, dialect: Dialect) -> Result<Point, DateError> {
    let draft = dialect == Dialect::Draft2012;
    if let Some(year) = text.strip_prefix(if draft { 'y' } else { 'Y' }) {
        return long_year(year, dialect);
    }
    let mut cursor = Cursor {
        rest: text,
        dialect,
    };
    let mut point = Point::default();
    for part in 0..3 {
        if part > 0 && !cursor.eat("-") {
            break;
        }
        // A mark before a part is for that part; one after it is for all the parts so far.
        point.qualifiers[part] = cursor.qualifier();
        match part {
            0 => (point.negative, point.year) = (cursor.eat("-"), cursor.digits(4)?),
            1 => point.month = Some(cursor.digits(2)?),
            _ => point.day = Some(cursor.digits(2)?),
        }
        let after = cursor.qualifier();
        for qualifier in &mut point.qualifiers[..=part] {
            *qualifier = qualifier.with(after);
        }
    }
    if point.negative && point.year == Digits::exact(0) {
        return Err(DateError::Unreadable);
    }
    let is_plain = !point.has_unspecified() && point.qualifier() == Qualifier::NONE;
    if cursor.eat("T") {
        if !is_plain || point.day.is_none() {
            return Err(DateError::BadTime);
        }
        check_time(cursor.rest)?;
        point.time = Some(cursor.rest.into());
    } else if is_plain && point.month.is_none() && cursor.eat("S") {
        positive_number(cursor.rest).ok_or(DateError::Unreadable)?;
        point.notation = Some(text.into());
    } else if !cursor.rest.is_empty() {
        return Err(DateError::Unreadable);
    }
    point.checked()
}

/// What follows the `Y` of `Y170000002`, `Y-17E7` or `Y3388E2S3`.
fn long_year(text: &str, dialect: Dialect) -> Result<Point, DateError> {
    let text = match dialect {
        Dialect::Edtf2019 => text.to_owned(),
        Dialect::Draft2012 => text.replace('e', "E").replace('p', "S"),
    };
    let unsigned = text.strip_prefix('-').unwrap_or(&text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(DateError::Unreadable);
    }
    let (number, significant) = unsigned.split_once('S').unwrap_or((unsigned, "1"));
    let value = match number.split_once('E') {
        Some((base, exponent)) => positive_number(exponent)
            .and_then(|exponent| 10u64.checked_pow(exponent.try_into().ok()?))
            .and_then(|scale| scale.checked_mul(positive_number(base)?)),
        None => positive_number(number).filter(|&year| year > 9999),
    };
    let value = value
        .filter(|&year| year <= LARGEST_YEAR && positive_number(significant).is_some())
        .ok_or(DateError::BadLongYear)?;
    Ok(Point {
        negative: text.starts_with('-'),
        year: Digits::exact(value),
        notation: Some(format!("Y{text}").into()),
        ..Point::default()
    })
}

fn positive_number(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| !text.starts_with(['0', '+']))
}

/// Checks `hh:mm:ss`, and the zone that may follow.
pub fn check_time(text: &str) -> Result<(), DateError> {
    let two_digits = |text: &str| match text.as_bytes() {
        [tens @ b'0'..=b'9', units @ b'0'..=b'9'] => {
            Some(u32::from((tens - b'0') * 10 + (units - b'0')))
        }
        _ => None,
    };
    let (clock, zone) = text.split_at_checked(8).ok_or(DateError::BadTime)?;
    let mut numbers = clock.split(':').map(two_digits);
    match [(); 3].map(|()| numbers.next().flatten()) {
        [Some(0..24), Some(0..60), Some(0..60)] | [Some(24), Some(0), Some(0)] => {}
        _ => return Err(DateError::BadTime),
    }
    let (offset, allowed) = match zone.split_at_checked(1) {
        _ if matches!(zone, "" | "Z") => return Ok(()),
        Some(("+", offset)) => (offset, 0..=14 * 60),
        Some(("-", offset)) => (offset, 1..=12 * 60),
        _ => return Err(DateError::BadZone),
    };
    let (hours, minutes) = offset.split_once(':').unwrap_or((offset, "00"));
    match (two_digits(hours), two_digits(minutes)) {
        (Some(hours), Some(minutes @ 0..60)) if allowed.contains(&(hours * 60 + minutes)) => Ok(()),
        _ => Err(DateError::BadZone),
    }
}

struct Cursor<'a> {
    rest: &'a str,
    dialect: Dialect,
}

impl Cursor<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest
            .strip_prefix(prefix)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn qualifier(&mut self) -> Qualifier {
        let both = match self.dialect {
            Dialect::Edtf2019 => "%",
            Dialect::Draft2012 => "?~",
        };
        if self.eat(both) {
            Qualifier::APPROXIMATE.with(Qualifier::UNCERTAIN)
        } else if self.eat("~") {
            Qualifier::APPROXIMATE
        } else if self.eat("?") {
            Qualifier::UNCERTAIN
        } else {
            Qualifier::NONE
        }
    }

    fn digits(&mut self, width: usize) -> Result<Digits, DateError> {
        let (text, rest) = self
            .rest
            .split_at_checked(width)
            .ok_or(DateError::Unreadable)?;
        let mut digits = Digits::default();
        for byte in text.bytes() {
            digits.value *= 10;
            digits.unspecified <<= 1;
            match (byte, self.dialect) {
                (b'0'..=b'9', _) => digits.value += u64::from(byte - b'0'),
                (b'X', Dialect::Edtf2019) | (b'x' | b'u', Dialect::Draft2012) => {
                    digits.unspecified |= 1
                }
                _ => return Err(DateError::Unreadable),
            }
        }
        self.rest = rest;
        Ok(digits)
    }
}
