//! Cell names as a spreadsheet program writes them: `B7`.

use std::fmt;
use std::str::FromStr;

use super::{MAX_COLUMNS, MAX_ROWS};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address {
    pub row: usize,
    pub column: usize,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a cell name; give the column's letters and the row's number, such as B7")]
pub struct BadAddress(String);

impl Address {
    pub fn new(row: usize, column: usize) -> Self {
        Self { row, column }
    }
}

/// `A` for column 0, `AA` for column 26.
pub fn column_letters(column: usize) -> String {
    let letter = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => letter.to_string(),
        rest => format!("{}{letter}", column_letters(rest - 1)),
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", column_letters(self.column), self.row + 1)
    }
}

impl FromStr for Address {
    type Err = BadAddress;

    fn from_str(text: &str) -> Result<Self, BadAddress> {
        parse(text.trim()).ok_or_else(|| BadAddress(text.to_owned()))
    }
}

fn parse(text: &str) -> Option<Address> {
    let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
    if !(1..=3).contains(&letters.len()) || !digits.bytes().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let column = letters.bytes().fold(0, |sum, b| {
        sum * 26 + usize::from(b.to_ascii_uppercase() - b'A') + 1
    });
    let row: usize = digits.parse().ok()?;
    ((1..=MAX_ROWS).contains(&row) && column <= MAX_COLUMNS)
        .then(|| Address::new(row - 1, column - 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_back() {
        for (name, row, column) in [
            ("A1", 0, 0),
            ("AA10", 9, 26),
            ("XFD1048576", 1_048_575, 16_383),
        ] {
            assert_eq!(name.parse(), Ok(Address::new(row, column)));
            assert_eq!(Address::new(row, column).to_string(), name);
        }
        assert_eq!("b7".parse(), Ok(Address::new(6, 1)));
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "B", "7", "B0", "B+7", "XFE1", "A1048577", "Title", "é1"] {
            assert!(text.parse::<Address>().is_err(), "{text}");
        }
    }
}
