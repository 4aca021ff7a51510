//! Gathering records as rows, though their columns are known only after the last one.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::file::formats::common::{
    MAX_BYTES, ReadErrorKind, TOO_MANY_COLUMNS, TOO_MANY_ROWS, TOO_MUCH_TEXT,
};
use crate::sheet::{Cells, CellsBuilder, MAX_COLUMNS, MAX_ROWS, Sheet};
use crate::value::list;

pub const SEPARATOR: &str = "; ";

/// Ends the header of a column whose cells are single values, whatever semicolons they hold.
/// It is all punctuation, so the header still matches its field.
pub const VERBATIM: &str = " (=)";

/// The derived order is the order of the sheet's columns.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column {
    pub element: usize,
    /// Which agent or publisher, and which of its parts.
    pub group: (usize, usize),
    /// When the label was first seen.
    pub seen: usize,
    pub label: String,
    pub is_verbatim: bool,
    pub number: usize,
    /// What it says of the values in the column before it, such as `URI`.
    pub detail: &'static str,
}

pub type RecordCells = BTreeMap<Column, String>;

#[derive(Default)]
pub struct Table {
    seen: HashMap<String, usize>,
    /// Where each column's text is in `rows`.
    slots: BTreeMap<Column, usize>,
    rows: Vec<Cells>,
    builder: CellsBuilder,
    bytes: u64,
}

impl Table {
    /// `element` orders the columns, and those with the same one follow in the order of first use.
    pub fn column(&mut self, element: usize, label: String) -> Column {
        let count = self.seen.len();
        let seen = match self.seen.get(&label) {
            Some(&seen) => seen,
            None => *self.seen.entry(label.clone()).or_insert(count),
        };
        Column {
            element,
            group: (usize::MAX, 0),
            seen,
            label,
            number: 1,
            ..Column::default()
        }
    }

    pub fn push(&mut self, cells: RecordCells) -> Result<(), ReadErrorKind> {
        let mut texts = vec![String::new(); self.slots.len()];
        for (column, text) in cells {
            self.bytes += text.len() as u64;
            let next = self.slots.len();
            match *self.slots.entry(column).or_insert(next) {
                slot if slot == next => texts.push(text),
                slot => texts[slot] = text,
            }
        }
        self.bytes += 4 * texts.len() as u64;
        match () {
            () if self.slots.len() >= MAX_COLUMNS => return Err(TOO_MANY_COLUMNS),
            () if self.rows.len() + 1 >= MAX_ROWS => return Err(TOO_MANY_ROWS),
            () if self.bytes > MAX_BYTES => return Err(TOO_MUCH_TEXT),
            () => texts.iter().for_each(|text| self.builder.push(text)),
        }
        self.rows.push(self.builder.finish());
        Ok(())
    }

    pub fn record_count(&self) -> usize {
        self.rows.len()
    }

    /// Frees each row as it is put in order, so the text is never held twice.
    pub fn into_sheet(self, name: &str) -> Sheet {
        let (mut sheet, mut builder) = (Sheet::new(name), CellsBuilder::default());
        sheet.push_row(self.slots.keys().map(Column::header).collect());
        let slots: Vec<usize> = self.slots.into_values().collect();
        for cells in self.rows {
            slots.iter().for_each(|&slot| builder.push(cells.get(slot)));
            sheet.push_row(builder.finish());
        }
        sheet.set_header_row(Some(0));
        sheet
    }
}

impl Column {
    fn header(&self) -> String {
        let mut header = self.label.clone();
        // A qualifier that ends in a number must not lose it.
        if self.number > 1 || without_number(&header) != header {
            header = format!("{header} {}", self.number);
        }
        header += if self.is_verbatim { VERBATIM } else { "" };
        match self.detail {
            "" => header,
            detail => format!("{header} {detail}"),
        }
    }
}

pub fn without_number(header: &str) -> &str {
    match header.rsplit_once(' ') {
        Some((rest, last)) if last.parse::<usize>().is_ok() => rest,
        _ => header,
    }
}

/// Puts the text in the first of the column's numbered repeats that is free, and returns that.
pub fn add_in_own_column(cells: &mut RecordCells, mut column: Column, text: &str) -> Column {
    let last = Column {
        number: usize::MAX,
        ..column.clone()
    };
    if let Some((taken, _)) = cells.range(&column..&last).next_back() {
        column.number = taken.number + 1;
    }
    cells.insert(column.clone(), text.to_owned());
    column
}

/// Adds the text to a cell's values, unless it would not come apart again: brackets left open in
/// one value could swallow the next.
pub fn join(cell: &mut String, text: &str) -> bool {
    let joined = [cell, SEPARATOR, text].concat();
    let comes_apart = items(&joined).eq(items(cell).chain(items(text)));
    if comes_apart {
        *cell = joined;
    }
    comes_apart
}

pub fn items(text: &str) -> impl Iterator<Item = &str> {
    list::items(text, SEPARATOR).map(|(_, item)| item)
}
