//! One exercise: its sheet, and how the student's work on it is marked.

use std::iter;

use serde::Deserialize;

use super::answer::Answer;
use crate::check::{Report, Severity};
use crate::sheet::Sheet;

/// In any of its texts, a command's name in braces stands for that command's key.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub id: String,
    pub title: String,
    pub task: String,
    /// Ordered from a small hint to nearly the answer.
    #[serde(default)]
    pub hints: Vec<String>,
    /// Shown once it is solved.
    #[serde(default)]
    pub takeaway: String,
    /// The names of commands that must have been run.
    #[serde(default)]
    pub uses: Vec<String>,
    /// Keys that solve it, starting on A2.
    #[serde(default)]
    #[cfg_attr(not(test), expect(dead_code, reason = "only the tests play them"))]
    pub keys: String,
    pub(super) columns: Vec<String>,
    pub(super) records: Vec<Vec<String>>,
    pub(super) answers: Vec<Answer>,
}

impl Lesson {
    /// The sheet that the student starts with.
    pub fn sheet(&self) -> Sheet {
        Sheet::from_rows(iter::once(&self.columns).chain(&self.records))
    }

    /// One sentence for each remaining fault, without revealing the answer. Empty when the lesson
    /// is solved.
    pub fn mark(&self, sheet: &Sheet, report: &Report) -> Vec<String> {
        let mut remarks = Vec::new();
        let unanswered = self
            .answers
            .iter()
            .filter_map(|answer| remark_on(answer, sheet, report));
        let faulty = sheet.records().flat_map(|row| {
            (0..sheet.column_count())
                .filter(move |&column| has_problem(report, row, column))
                .map(move |column| problem_at(sheet, row, column))
        });
        for remark in unanswered.chain(faulty) {
            if !remarks.contains(&remark) {
                remarks.push(remark);
            }
        }
        remarks
    }

    /// The sheet with every model answer in its place.
    pub(super) fn solution(&self) -> Sheet {
        let answered = self.answers.iter().map(|answer| answer.record);
        let count = answered.fold(self.records.len(), usize::max);
        let given = self.sheet();
        Sheet::from_rows((0..=count).map(|row| {
            let cell = |(column, header): (usize, &String)| {
                let is_here = |answer: &&Answer| answer.record == row && answer.column == *header;
                let answer = self.answers.iter().find(is_here);
                answer.map_or(given.cell(row, column), |answer| answer.right.as_str())
            };
            Vec::from_iter(self.columns.iter().enumerate().map(cell))
        }))
    }
}

/// The cell is found by its header and its record's number, so moved columns and blank rows do
/// not matter.
fn remark_on(answer: &Answer, sheet: &Sheet, report: &Report) -> Option<String> {
    let has_header = |&column: &usize| sheet.header(column).trim() == answer.column.trim();
    let Some(column) = (0..sheet.column_count()).find(has_header) else {
        let name = &answer.column;
        return Some(format!("The column {name} is gone. Undo brings it back."));
    };
    let Some(row) = sheet.records().nth(answer.record.saturating_sub(1)) else {
        return Some(format!("Record {} is missing or empty.", answer.record));
    };
    let (text, place) = (sheet.cell(row, column), place(sheet, row, column));
    if answer.accepts(text, report.mapping().separator(column)) {
        None
    } else if text.trim().is_empty() {
        Some(format!("{place} is still empty."))
    } else if has_problem(report, row, column) {
        Some(problem_at(sheet, row, column))
    } else {
        Some(format!("{place} is not yet what the task asks for."))
    }
}

/// An empty cell gets the same sentence as in `remark_on`, so that it is reported only once.
fn problem_at(sheet: &Sheet, row: usize, column: usize) -> String {
    let place = place(sheet, row, column);
    if sheet.cell(row, column).trim().is_empty() {
        format!("{place} is still empty.")
    } else {
        format!("{place} has a problem. Move to it to read why.")
    }
}

fn has_problem(report: &Report, row: usize, column: usize) -> bool {
    report
        .row(row)
        .iter()
        .any(|finding| finding.column() == Some(column) && finding.severity() != Severity::Note)
}

fn place(sheet: &Sheet, row: usize, column: usize) -> String {
    let name = match sheet.header(column).trim() {
        "" => "A column with no header",
        header => header,
    };
    match sheet.records().nth(1) {
        Some(_) => format!("{name} in row {}", row + 1),
        None => name.to_owned(),
    }
}
