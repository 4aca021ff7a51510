//! References to cells, such as `B7`, `$A$2:$C$9`, `A:C` and `2:9`.

use std::fmt;

use crate::file::formats::common::Span;
use crate::file::formats::xml::Element;
use crate::sheet::{Address, MAX_COLUMNS, MAX_ROWS, column_letters};

/// A reference's rows, or its columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub span: Span,
    /// Whether each end has a `$`.
    pub is_fixed: (bool, bool),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    /// `None` for whole columns.
    pub rows: Option<Extent>,
    /// `None` for whole rows.
    pub columns: Option<Extent>,
    pub is_range: bool,
}

/// An index, and whether it has a `$`.
type End = Option<(usize, bool)>;

impl Area {
    pub fn parse(text: &str) -> Option<Self> {
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        let (first, last) = (corner(first)?, corner(last)?);
        let extent = |first: End, last: End| match (first, last) {
            (Some(a), Some(b)) => {
                let (a, b) = if a.0 <= b.0 { (a, b) } else { (b, a) };
                Some(Some(Extent {
                    span: (a.0, b.0),
                    is_fixed: (a.1, b.1),
                }))
            }
            (None, None) => Some(None),
            _ => None,
        };
        let area = Self {
            columns: extent(first.0, last.0)?,
            rows: extent(first.1, last.1)?,
            is_range: text.contains(':'),
        };
        match (area.rows, area.columns) {
            (Some(_), Some(_)) => Some(area),
            (None, None) => None,
            _ => area.is_range.then_some(area),
        }
    }

    pub fn row_span(&self) -> Span {
        self.rows.map_or((0, MAX_ROWS - 1), |rows| rows.span)
    }

    pub fn column_span(&self) -> Span {
        self.columns
            .map_or((0, MAX_COLUMNS - 1), |columns| columns.span)
    }

    pub fn top_left(&self) -> Address {
        Address::new(self.row_span().0, self.column_span().0)
    }

    pub fn is_one_cell(&self) -> bool {
        let (rows, columns) = (self.row_span(), self.column_span());
        rows.0 == rows.1 && columns.0 == columns.1
    }

    pub fn has_relative_row(&self) -> bool {
        self.rows.is_some_and(|rows| rows.is_fixed != (true, true))
    }

    pub fn contains(&self, cell: Address) -> bool {
        let (rows, columns) = (self.row_span(), self.column_span());
        (rows.0..=rows.1).contains(&cell.row) && (columns.0..=columns.1).contains(&cell.column)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let meet = |a: Span, b: Span| a.0 <= b.1 && b.0 <= a.1;
        meet(self.row_span(), other.row_span()) && meet(self.column_span(), other.column_span())
    }

    pub fn whole_columns(self) -> Self {
        Self {
            rows: None,
            is_range: true,
            ..self
        }
    }

    pub fn with_spans(self, rows: Span, columns: Span) -> Self {
        Self {
            rows: self.rows.map(|extent| Extent {
                span: rows,
                ..extent
            }),
            columns: self.columns.map(|extent| Extent {
                span: columns,
                ..extent
            }),
            ..self
        }
    }
}

impl From<Address> for Area {
    fn from(cell: Address) -> Self {
        let extent = |index| Extent {
            span: (index, index),
            is_fixed: (false, false),
        };
        Self {
            rows: Some(extent(cell.row)),
            columns: Some(extent(cell.column)),
            is_range: false,
        }
    }
}

/// The area in an element's `ref` attribute.
pub fn area_of(element: &Element) -> Option<Area> {
    Area::parse(&element.get("ref")?)
}

/// From the letters at the start of a cell's name.
pub fn column_index(name: &[u8]) -> Option<usize> {
    let letters = name.iter().take_while(|byte| byte.is_ascii_alphabetic());
    letters
        .take(4)
        .fold(0, |sum, letter| {
            sum * 26 + usize::from(letter.to_ascii_uppercase() - b'A') + 1
        })
        .checked_sub(1)
}

/// The column and the row of `$B7`, `B` or `7`.
fn corner(text: &str) -> Option<(End, End)> {
    let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit());
    let before = &text[..text.len() - digits.len()];
    let (letters, is_row_fixed) = match before.strip_suffix('$') {
        Some(letters) if !digits.is_empty() => (letters, true),
        _ => (before, false),
    };
    let column = match letters.strip_prefix('$').unwrap_or(letters) {
        "" if letters.is_empty() => None,
        name if name.bytes().all(|byte| byte.is_ascii_alphabetic()) => Some((
            column_index(name.as_bytes()).filter(|&index| index < MAX_COLUMNS)?,
            letters.starts_with('$'),
        )),
        _ => return None,
    };
    let row = match digits {
        "" => None,
        _ => Some((
            digits
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&index| index < MAX_ROWS)?,
            is_row_fixed,
        )),
    };
    Some((column, row))
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let corner = |end: fn(Extent) -> (usize, bool)| {
            let sign = |is_fixed| if is_fixed { "$" } else { "" };
            let column = self
                .columns
                .map(end)
                .map(|(index, is_fixed)| format!("{}{}", sign(is_fixed), column_letters(index)));
            let row = self
                .rows
                .map(end)
                .map(|(index, is_fixed)| format!("{}{}", sign(is_fixed), index + 1));
            column.unwrap_or_default() + &row.unwrap_or_default()
        };
        f.write_str(&corner(|extent| (extent.span.0, extent.is_fixed.0)))?;
        if self.is_range || !self.is_one_cell() {
            write!(
                f,
                ":{}",
                corner(|extent| (extent.span.1, extent.is_fixed.1))
            )?;
        }
        Ok(())
    }
}
