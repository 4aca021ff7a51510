//! One value of a cell, and where in the cell it is.

use std::iter;
use std::ops::Range;

use crate::value::text::trimmed;

/// A cell's text, or one of its repeated values, without the spaces around it.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub text: &'a str,
    /// Its byte offset in the cell.
    pub start: usize,
}

impl<'a> Value<'a> {
    #[inline]
    pub fn whole(cell: &'a str) -> Self {
        let (start, text) = trimmed(cell);
        Self { text, start }
    }

    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Converts a range of this value's text to a range of the cell.
    pub fn part(self, range: Range<usize>) -> Range<usize> {
        self.start + range.start..self.start + range.end
    }

    /// Whether it equals `term`, ignoring ASCII case and final periods.
    #[inline]
    pub fn is(self, term: &str) -> bool {
        let (text, term) = (self.text.as_bytes(), term.as_bytes());
        if text
            .first()
            .zip(term.first())
            .is_some_and(|(one, other)| one | 0x20 != other | 0x20)
        {
            return false;
        }
        let shared = text.len().min(term.len());
        let only_periods = |rest: &[u8]| rest.iter().all(|&byte| byte == b'.');
        iter::zip(text, term).all(|(one, other)| one.eq_ignore_ascii_case(other))
            && only_periods(&text[shared..])
            && only_periods(&term[shared..])
    }
}
