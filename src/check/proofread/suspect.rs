//! What a check reports, before it is weighed against the rules' findings and the dismissals.

use std::ops::Range;

use super::table::{Column, Value};
use crate::check::finding::Evidence;
use crate::value::text::counted;

/// From this confidence on, a suspect is a warning. Below it, it is a note.
pub const LIKELY: u8 = 80;

pub struct Suspect {
    /// The id of a rule of the kind `proofread`.
    pub rule: &'static str,
    pub column: usize,
    pub target: Target,
    /// Roughly how many of a hundred like it are true faults.
    pub confidence: u8,
    pub message: String,
    pub span: Option<Range<usize>>,
    /// Whole new cells, best first.
    pub fixes: Vec<String>,
    /// New texts for other columns of the record, which belong to the first fix.
    pub other_cells: Vec<(usize, String)>,
    pub evidence: Option<Evidence>,
    /// What a dismissal accepts throughout the project. Without it, only the cell is accepted.
    pub word: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Target {
    Record(usize),
    /// Every record that has this one of the column's distinct values.
    Value(usize),
    /// Something true of the whole column.
    Header,
}

impl Suspect {
    pub fn in_record(
        rule: &'static str,
        column: &Column,
        record: usize,
        confidence: u8,
        message: String,
    ) -> Self {
        Self {
            rule,
            column: column.index,
            target: Target::Record(record),
            confidence,
            message,
            span: None,
            fixes: Vec::new(),
            other_cells: Vec::new(),
            evidence: None,
            word: None,
        }
    }

    /// In every cell of the column that holds this value.
    pub fn in_value(
        rule: &'static str,
        column: &Column,
        value: &Value,
        confidence: u8,
        message: String,
    ) -> Self {
        let first = value.first as usize;
        let mut suspect = Self::in_record(rule, column, first, confidence, message);
        if value.count > 1 {
            suspect.target = Target::Value(column.ids[first] as usize);
        }
        suspect
    }

    pub fn on_header(rule: &'static str, column: &Column, message: String) -> Self {
        Self {
            target: Target::Header,
            ..Self::in_record(rule, column, 0, LIKELY / 2, message)
        }
    }

    /// Marks the bytes of the cell that are at fault.
    pub fn at(mut self, span: Range<usize>) -> Self {
        self.span = Some(span);
        self
    }

    /// Offers a whole new cell.
    pub fn fix(mut self, cell: impl Into<String>) -> Self {
        self.fixes.push(cell.into());
        self
    }

    /// Marks part of the cell, and offers to replace it.
    pub fn replace(self, cell: &str, span: Range<usize>, new: &str) -> Self {
        let fixed = [&cell[..span.start], new, &cell[span.end..]].concat();
        self.at(span).fix(fixed)
    }

    pub fn see(mut self, evidence: Evidence) -> Self {
        self.evidence = Some(evidence);
        self
    }

    pub fn word(mut self, word: &str) -> Self {
        self.word = Some(word.to_owned());
        self
    }
}

/// `1 other record`, `20 other records`.
pub fn other_records(count: usize) -> String {
    counted(count, "other record")
}

/// The start of a text, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(50) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
