//! Years that a spreadsheet took for a count of days: 1950 in a date cell shows as 1905-05-03.

/// The year that was typed, if `text` could have come about in that way.
pub fn typed_year(text: &str) -> Option<usize> {
    const MONTHS: [usize; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    // Counting 1904's leap day, since only its last month is in range.
    let in_1904 = text.strip_prefix("1904-").map(|rest| (1462, rest));
    let (before, rest) = in_1904.or_else(|| Some((1827, text.strip_prefix("1905-")?)))?;
    let (month, day) = rest.split_once('-')?;
    let (month, day) = (
        usize::from(month.parse::<u8>().ok()?),
        usize::from(day.parse::<u8>().ok()?),
    );
    let number = before + MONTHS.get(..month.checked_sub(1)?)?.iter().sum::<usize>() + day;
    (1800..=2100).contains(&number).then_some(number)
}

/// Whether a column has several such dates, and no other dates from around 1905.
pub fn are_typed_years<'a>(column: impl Iterator<Item = &'a str>) -> bool {
    let (mut suspects, mut elsewhere) = (0, 0);
    for text in column {
        match text.get(..4).and_then(|year| year.parse::<u16>().ok()) {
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
        assert!(detects("1905-05-03 1905-04-21 1975-01-01 1958"));
        assert!(!detects("1905-05-03 1905-04-21 1905-03-09"));
        assert!(!detects("1905-05-03 1905-04-21 1906 1975 1958"));
    }
}
