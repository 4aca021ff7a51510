//! Years that a spreadsheet took for a count of days: 1950 in a date cell shows as 1905-05-03.

use super::model::{Shape, Span};

/// The year that was typed, if `text` could have come about in that way.
pub fn typed_year(text: &str) -> Option<usize> {
    const MONTHS: [u64; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    // A spreadsheet joins the parts with marks. `May 22, 1905` was typed by a person.
    let has_year = text
        .as_bytes()
        .windows(4)
        .any(|four| matches!(four, b"1904" | b"1905"));
    if !has_year
        || !text.starts_with(|c: char| c.is_ascii_digit())
        || !text.contains(['-', '/', '.'])
    {
        return None;
    }
    let date = super::read(text).ok()?.date?;
    let Shape::Plain(Span::Point(point)) = &date.0 else {
        return None;
    };
    let before = match point.year.known()? {
        // Counting 1904's leap day, since only its last month is in range.
        1904 => 1462,
        1905 => 1827,
        _ => return None,
    };
    let (month, day) = (point.month?.known()?, point.day?.known()?);
    let number = before + MONTHS.get(..month as usize - 1)?.iter().sum::<u64>() + day;
    ((1800..=2050).contains(&number) && !date.is_approximate()).then_some(number as usize)
}

/// Whether a column has several such dates, and no other dates from around 1905.
pub fn are_typed_years<'a>(column: impl Iterator<Item = &'a str>) -> bool {
    let (mut suspects, mut elsewhere) = (0, 0);
    for text in column {
        let mut numbers = text.split(|c: char| !c.is_ascii_digit());
        let year = numbers.find(|digits| digits.len() == 4);
        match year.and_then(|year| year.parse::<u16>().ok()) {
            Some(_) if typed_year(text).is_some() => suspects += 1,
            Some(1900..=1910) => return false,
            Some(_) => elsewhere += 1,
            None => {}
        }
    }
    suspects >= 2 && elsewhere >= 2 && suspects * 10 >= elsewhere
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_dates_of_1905_are_given_the_benefit_of_the_doubt() {
        let detects = |column: &str| are_typed_years(column.split(' '));
        assert_eq!(typed_year("1905-05-03"), Some(1950));
        for text in [
            "5/22/1905",
            "22.5.1905",
            "22-May-1905",
            "1905-05-22 00:00:00",
        ] {
            assert_eq!(typed_year(text), Some(1969), "{text}");
        }
        assert_eq!(["May 22, 1905", "12/21/1905"].map(typed_year), [None; 2]);
        assert!(detects("5/3/1905 4/21/1905 1/1/1975 1958"));
        assert!(detects("1905-05-03 1905-04-21 1975-01-01 1958"));
        assert!(!detects("1905-05-03 1905-04-21 1905-03-09"));
        assert!(!detects("1905-05-03 1905-04-21 1906 1975 1958"));
    }
}
