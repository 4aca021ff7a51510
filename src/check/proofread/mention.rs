//! The dates that a text mentions, wherever they stand in it.

use std::ops::Range;

use crate::value::date::month_number;

/// The last year of a range that is still open.
const OPEN_END: u16 = 2200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// Of the first year's four digits.
    pub span: Range<usize>,
    pub first: u16,
    pub last: u16,
    pub month: Option<u8>,
    pub day: Option<u8>,
}

/// All that one cell says of dates.
#[derive(Clone, Copy)]
pub struct Dated {
    /// The first year that it mentions, which need not be the earliest.
    pub opening: u16,
    pub first: u16,
    pub last: u16,
    /// Only if the cell has one date.
    pub month: Option<u8>,
    pub day: Option<u8>,
    /// The year has two digits, and is taken for one of the 1900s.
    lacks_century: bool,
}

impl Dated {
    /// Also reads `5/3/41`.
    pub fn of_any(text: &str) -> Option<Self> {
        match with_century(text, 1900) {
            Some(whole) => Some(Self {
                lacks_century: true,
                ..Self::of(&whole)?
            }),
            None => Self::of(text),
        }
    }

    /// In the century nearest to the other date, if it has none of its own.
    pub fn near(self, other: Self) -> Self {
        if !self.lacks_century {
            return self;
        }
        let year = (other.first + 50 - self.first % 100) / 100 * 100 + self.first % 100;
        Self {
            opening: year,
            first: year,
            last: year,
            ..self
        }
    }

    pub fn of(text: &str) -> Option<Self> {
        let one = |it: Mention| Self {
            opening: it.first,
            first: it.first,
            last: it.last,
            month: it.month,
            day: it.day,
            lacks_century: false,
        };
        mentions(text).map(one).reduce(|all, next| Self {
            first: all.first.min(next.first),
            last: all.last.max(next.last),
            month: None,
            day: None,
            ..all
        })
    }
}

/// `5/3/1941` for `5/3/41`, in the century of `year`. `None` for any other kind of text.
pub fn with_century(text: &str, year: u16) -> Option<String> {
    let (start, short) = Some(text).filter(|it| it.len() <= 8)?.rsplit_once('/')?;
    let (month, day) = start.split_once('/')?;
    let is_number = |part: &str| (1..=2).contains(&part.len()) && digits(part) == part;
    (short.len() == 2 && [month, day, short].into_iter().all(is_number))
        .then(|| format!("{start}/{}{short}", year / 100))
}

/// Each year, decade or range of years. A number that is part of a code or a measure is none.
pub fn mentions(text: &str) -> impl Iterator<Item = Mention> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let start = at + bytes[at..].iter().position(u8::is_ascii_digit)?;
            at = start + digits(&text[start..]).len();
            if at - start == 4
                && let Some((mention, end)) = read(text, start)
            {
                at = end;
                return Some(mention);
            }
        }
    })
}

fn digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

fn year(digits: &str) -> Option<u16> {
    let year = digits.parse().ok()?;
    (digits.len() == 4 && (1000..OPEN_END).contains(&year)).then_some(year)
}

/// The mention whose four digits start here, and where it ends.
fn read(text: &str, start: usize) -> Option<(Mention, usize)> {
    let (span, before, after) = (start..start + 4, &text[..start], &text[start + 4..]);
    let first = year(&text[span.clone()])?;
    if let Some((month, day)) = joined(after, '-').filter(|_| text.len() == 10) {
        let found = Mention {
            span,
            first,
            last: first,
            month: Some(month),
            day: Some(day),
        };
        return Some((found, text.len()));
    }
    let is_decade = first % 10 == 0 && (after.starts_with('s') || after.starts_with("'s"));
    let in_file_name = joined(after, '_');
    if !is_decade && in_file_name.is_none() && is_no_year(before, after) {
        return None;
    }
    let mut found = Mention {
        span,
        first,
        last: first,
        month: None,
        day: None,
    };
    if let Some((month, day)) = in_file_name {
        (found.month, found.day) = (Some(month), Some(day));
        return Some((found, start + 10));
    }
    if is_decade {
        found.last += if first % 100 == 0 { 99 } else { 9 };
    }
    let rest = after.trim_start_matches(['s', '~', '?', ' ']);
    let next = ["-", "–", "/", "..", "to ", "and "]
        .iter()
        .find_map(|mark| rest.strip_prefix(mark));
    let next = next.unwrap_or("").trim_start();
    let (number, mut end) = (digits(next), start + 4);
    let short = number.parse::<u16>().ok().filter(|_| number.len() == 2);
    let after_number = &next[number.len()..];
    if let Some(last) = year(number).filter(|&last| last >= first) {
        found.last = last + if after_number.starts_with('s') { 9 } else { 0 };
        end = text.len() - after_number.len();
    } else if let Some(short) = short {
        let day = after_number.strip_prefix('-').map(digits);
        found.day = day
            .and_then(|day| day.parse().ok())
            .filter(|day| (1..=31).contains(day));
        // `1908-09` may be a month or two years.
        if (1..=12).contains(&short) && (day.is_some() || short != first % 100 + 1) {
            found.month = Some(short as u8);
        } else if day.is_none() && short > first % 100 {
            found.last = first - first % 100 + short;
        } else if day.is_none() && first % 100 >= 90 && short == 0 {
            found.last = first - first % 100 + 100;
        }
    } else if !is_decade {
        (found.month, found.day) = month_and_day(before);
        if found.month.is_none() {
            (found.month, found.day) = month_and_day_after(after).unwrap_or_default();
        }
    }
    let is_open =
        text.trim_end().ends_with(['-', '/']) || text.ends_with("..") || text.ends_with("present");
    if is_open && text.len() - start <= 14 {
        found.last = OPEN_END;
    }
    Some((found, end))
}

/// The month and day of `1950-05-04` or `1950_05_04`, from what follows the year.
fn joined(after: &str, mark: char) -> Option<(u8, u8)> {
    let (month, rest) = after.strip_prefix(mark)?.split_at_checked(2)?;
    let rest = rest.strip_prefix(mark)?;
    let part = |text: &str, last: u8| {
        text.parse()
            .ok()
            .filter(|it| text.len() == 2 && (1..=last).contains(it))
    };
    part(month, 12).zip(part(digits(rest), 31))
}

fn is_no_year(before: &str, after: &str) -> bool {
    let is_joined = |c: char| c.is_alphanumeric() || matches!(c, '_' | '#' | '$' | ':');
    let is_decimal = after
        .strip_prefix('.')
        .is_some_and(|rest| !digits(rest).is_empty());
    let label = last_word(before.trim_end(), b" [(");
    let unit = after.trim_start();
    let is_in_unit = |byte: &u8| !matches!(byte, b' ' | b'.' | b',' | b';');
    let unit = &unit[..unit.bytes().take_while(is_in_unit).count()];
    let is_any = |word: &str, list: &[&str]| list.iter().any(|it| it.eq_ignore_ascii_case(word));
    (before.ends_with(is_joined) && label != "c")
        || after.starts_with(is_joined) && !after.starts_with(':')
        || is_decimal
        || is_address(after)
        || is_any(label, &["no", "no.", "number", "box", "p.", "op."])
        || is_any(
            unit,
            &["x", "ppi", "dpi", "ft", "feet", "px", "pixels", "block"],
        )
}

/// What follows the last of the ASCII `marks`. Quicker than splitting, which decodes characters.
fn last_word<'a, const N: usize>(text: &'a str, marks: &[u8; N]) -> &'a str {
    let is_mark = |byte| marks.iter().fold(false, |any, &mark| any | (mark == byte));
    &text[text.bytes().rposition(is_mark).map_or(0, |at| at + 1)..]
}

/// Whether the text after a number is the rest of a street address.
fn is_address(after: &str) -> bool {
    const STREETS: [&str; 9] = [
        "Street",
        "St",
        "Avenue",
        "Ave",
        "Road",
        "Drive",
        "Boulevard",
        "Blvd",
        "Pike",
    ];
    let words = after
        .strip_prefix(' ')
        .into_iter()
        .flat_map(|rest| rest.split(' '))
        .take(4);
    let mut name = words.take_while(|word| word.starts_with(char::is_uppercase));
    name.any(|word| STREETS.contains(&word.trim_end_matches(|c: char| !c.is_alphabetic())))
}

/// From `, May 3` or ` May 3` just after a year, as archivists write it.
fn month_and_day_after(after: &str) -> Option<(Option<u8>, Option<u8>)> {
    let rest = after.strip_prefix(',').unwrap_or(after).strip_prefix(' ')?;
    let (month, rest) = rest.split_once(' ')?;
    let day = digits(rest)
        .parse()
        .ok()
        .filter(|day| (1..=31).contains(day))?;
    Some((Some(month_number(month.trim_end_matches('.'))?), Some(day)))
}

/// From `May `, `May 3, `, `3 May ` or `5/3/` just before a year.
fn month_and_day(before: &str) -> (Option<u8>, Option<u8>) {
    if let Some((month, day)) = before.strip_suffix('/').and_then(|it| it.split_once('/')) {
        // Where the day comes first, the columns will not usually agree, and so are not compared.
        let month = month.parse().ok().filter(|month| (1..=12).contains(month));
        return month.zip(day.parse().ok()).unzip();
    }
    let mut rest = before;
    let [last, second] = [(); 2].map(|()| {
        const MARKS: &[u8; 5] = b" ,.[(";
        rest = rest.trim_end_matches(MARKS.map(char::from));
        let word = last_word(rest, MARKS);
        rest = &rest[..rest.len() - word.len()];
        word
    });
    let day = |word: &str| {
        let number = word.trim_end_matches(['s', 't', 'n', 'd', 'r', 'h']);
        number.parse().ok().filter(|day| (1..=31).contains(day))
    };
    match (
        month_number(last),
        day(last).and_then(|_| month_number(second)),
    ) {
        (Some(month), _) => (Some(month), day(second)),
        (_, Some(month)) => (Some(month), day(last)),
        _ => (None, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_told_from_other_numbers() {
        let all =
            |text| Vec::from_iter(mentions(text).map(|it| (it.first, it.last, it.month, it.day)));
        assert_eq!(
            all("Fair, Oct. 3rd, 1941"),
            [(1941, 1941, Some(10), Some(3))]
        );
        assert_eq!(all("3 May 1941"), all("1941-05-03"));
        assert_eq!(all("Letter, 1941, May 03"), all("1941-05-03"));
        assert_eq!(all("5/3/1941"), all("1941-05-03"));
        assert_eq!(all("1920s"), all("1920 – 1929"));
        assert_eq!(all("1999/00"), [(1999, 2000, None, None)]);
        assert_eq!(all("2010-"), [(2010, OPEN_END, None, None)]);
        assert_eq!(all("Season of 1954-55"), [(1954, 1955, None, None)]);
        assert_eq!(
            all("No. 1941, ag1982_01, 1200 ppi, 1:1500, 19412, 1905 W. Elm St."),
            []
        );
    }
}
