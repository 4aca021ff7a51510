//! The distinct values of every column, found in one pass that all the checks share.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::mention::Dated;
use super::role::{self, Role};
use crate::check::finding::Evidence;
use crate::profile::{Field, Mapping};
use crate::sheet::{Address, Cells, Row, Sheet, column_letters, preloaded};
use crate::value::list;
use crate::value::text::trimmed;

/// Rows are read a block at a time, so that they are still in the processor's cache for the next column.
const BLOCK_ROWS: usize = 256;
/// Columns beyond these are not proofread, which bounds the checks that compare columns.
const MAX_COLUMNS: usize = 512;

/// A *record* is an index into `rows`, which leaves out the header and blank rows.
pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub mapping: &'a Mapping,
    /// `None` for the sheet that is being proofread.
    pub path: Option<Arc<Path>>,
    /// The sheet's row for each record.
    pub rows: Vec<usize>,
    /// False for one part of a large sheet.
    pub is_whole: bool,
    /// In the sheet's order, empty ones included.
    pub columns: Vec<Column<'a>>,
    /// The project's other sheets, as a reference.
    pub others: Vec<Table<'a>>,
}

pub struct Column<'a> {
    pub index: usize,
    pub header: &'a str,
    pub field: Option<&'a Field>,
    pub role: Role,
    /// Between the values of one cell; guessed for a column that has no field.
    pub separator: Option<&'a str>,
    /// The distinct cells that are not blank, in order of first appearance.
    pub values: Vec<Value<'a>>,
    /// How many records are not blank here.
    pub filled: usize,
    /// For each record, its index in `values`, or [`Column::BLANK`].
    pub ids: Vec<u32>,
    dates: OnceLock<Vec<Option<Dated>>>,
}

#[derive(Clone, Copy)]
pub struct Value<'a> {
    /// The whole cell, untrimmed.
    pub text: &'a str,
    /// How many records have it.
    pub count: u32,
    /// The first record that has it.
    pub first: u32,
}

impl<'a> Table<'a> {
    pub fn new(sheet: &'a Sheet, mapping: &'a Mapping) -> Self {
        Self::of_rows(sheet, mapping, sheet.sortable())
    }

    pub fn of_rows(sheet: &'a Sheet, mapping: &'a Mapping, rows: Range<usize>) -> Self {
        let is_whole = rows == sheet.sortable();
        let all: Vec<&Row> = rows.clone().map(|row| &sheet.rows()[row]).collect();
        let records = rows.zip(preloaded(&all));
        let records = records.filter(|&(row, _)| !sheet.is_blank(row));
        let mut widest = 0;
        let (rows, cells): (Vec<usize>, Vec<&Cells>) = records
            .inspect(|(_, it)| widest = widest.max(it.cells.width()))
            .map(|(row, it)| (row, &it.cells))
            .unzip();
        let width = sheet.ends_by_width().get(widest).copied();
        let width = width.unwrap_or(sheet.column_count()).min(MAX_COLUMNS);
        let threads = match is_whole {
            true => rayon::current_num_threads().min(1 + rows.len() / (8 * BLOCK_ROWS)),
            false => 1,
        };
        // Each thread takes every nth column, which spreads the costly ones.
        let read = |thread: usize| {
            let own = (thread..width).step_by(threads);
            let mut readers: Vec<Reader> = own
                .map(|at| Reader::new(sheet, mapping, at, rows.len()))
                .collect();
            for block in cells.chunks(BLOCK_ROWS) {
                block.iter().for_each(|cells| cells.preload());
                readers.iter_mut().for_each(|reader| reader.read(block));
            }
            readers.into_iter().map(Reader::finish)
        };
        let mut columns: Vec<Column> = (0..threads).into_par_iter().flat_map_iter(read).collect();
        columns.sort_unstable_by_key(|column| column.index);
        Self {
            sheet,
            mapping,
            path: None,
            rows,
            is_whole,
            columns,
            others: Vec::new(),
        }
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// At most `limit` records, spread over the sheet.
    pub fn sample(&self, limit: usize) -> impl Iterator<Item = usize> + use<> {
        let (records, step) = (self.len(), self.len().div_ceil(limit).max(1));
        // An even step could fall in with a pattern of the rows, such as front and back.
        let starts = (0..records).step_by(step).enumerate();
        starts.map(move |(n, start)| (start + n * 7919 % 10_007 % step).min(records - 1))
    }

    /// What a message calls another sheet.
    pub fn name(&self) -> String {
        let name = self.path.as_deref().and_then(Path::file_name);
        name.unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The column with the same header or field in each of the other sheets.
    pub fn counterparts<'t>(
        &'t self,
        own: &'t Column,
    ) -> impl Iterator<Item = (&'t Table<'a>, &'t Column<'a>)> {
        self.others.iter().filter_map(move |other| {
            let name = |column: &Column| column.field.map(|field| field.name.clone());
            let columns = || other.columns.iter().filter(|it| it.filled > 0);
            let by_header = columns().find(|it| !it.header.is_empty() && it.header == own.header);
            let by_field = || columns().find(|it| it.field.is_some() && name(it) == name(own));
            Some((other, by_header.or_else(by_field)?))
        })
    }

    /// A cell to point the user to.
    pub fn evidence(&self, column: usize, record: usize) -> Evidence {
        Evidence {
            path: self.path.clone(),
            cell: Address::new(self.rows[record], column),
        }
    }

    /// The columns that hold anything and have one of these roles.
    pub fn with_role<'t>(&'t self, roles: &'t [Role]) -> impl Iterator<Item = &'t Column<'a>> {
        let columns = self.columns.iter();
        columns.filter(move |column| column.filled > 0 && roles.contains(&column.role))
    }
}

impl<'a> Column<'a> {
    pub const BLANK: u32 = u32::MAX;

    pub fn value(&self, record: usize) -> Option<&Value<'a>> {
        self.values.get(self.ids[record] as usize)
    }

    /// Empty for a blank cell.
    pub fn text(&self, record: usize) -> &'a str {
        self.value(record).map_or("", |value| value.text)
    }

    /// The trimmed values of one cell, with their byte ranges.
    pub fn items(&self, text: &'a str) -> impl Iterator<Item = (Range<usize>, &'a str)> {
        list::items(text, self.separator.unwrap_or(""))
    }

    /// The values, for a pass that reads each one's text. The texts lie a row apart in memory, and
    /// touching a batch first lets the processor fetch them side by side instead of one by one.
    pub fn scan(&self) -> impl Iterator<Item = &Value<'a>> {
        self.values.chunks(32).flat_map(|batch| {
            let texts = batch.iter().map(|value| value.text.as_bytes());
            let ends = texts.filter_map(|text| Some(text.first()? ^ text.last()?));
            std::hint::black_box(ends.fold(0, |all, byte| all ^ byte));
            batch
        })
    }

    /// What each value says of dates. Worked out on first use.
    pub fn dates(&self) -> &[Option<Dated>] {
        let read = || self.scan().map(|value| Dated::of(value.text)).collect();
        self.dates.get_or_init(read)
    }

    /// At most `limit` of the distinct values, evenly spread.
    pub fn sample(&self, limit: usize) -> impl Iterator<Item = &Value<'a>> + Clone {
        let step = self.values.len().div_ceil(limit).max(1);
        self.values.iter().step_by(step)
    }

    /// What a message calls the column.
    pub fn name(&self) -> String {
        match self.header {
            "" => format!("column {}", column_letters(self.index)),
            header => header.to_owned(),
        }
    }
}

struct Reader<'a> {
    column: Column<'a>,
    slot: usize,
    /// By the text's hash, since comparing texts would fetch them from all over the sheet.
    ids: HashMap<u64, u32>,
}

impl<'a> Reader<'a> {
    fn new(sheet: &'a Sheet, mapping: &'a Mapping, index: usize, records: usize) -> Self {
        Self {
            column: Column {
                index,
                header: sheet.header(index).trim(),
                field: mapping.field(index),
                role: Role::Other,
                separator: mapping.separator(index),
                values: Vec::new(),
                filled: 0,
                ids: Vec::with_capacity(records),
                dates: OnceLock::new(),
            },
            slot: sheet.columns()[index].0 as usize,
            ids: HashMap::default(),
        }
    }

    fn read(&mut self, block: &[&'a Cells]) {
        let Column { values, ids, .. } = &mut self.column;
        // Most cells are the very text of the one above, which spares hashing them.
        let mut above = ("", None);
        let hash = |cells: &&'a Cells| {
            let text = cells.get(self.slot);
            if !std::ptr::eq(text, above.0) {
                let is_filled = !trimmed(text).1.is_empty();
                above = (text, is_filled.then(|| xxh3_64(text.as_bytes())));
            }
            above
        };
        let hashed: Vec<(&str, Option<u64>)> = block.iter().map(hash).collect();
        let mut last = (None, Column::BLANK);
        for (text, hash) in hashed {
            if hash != last.0 {
                let add = || {
                    let (count, first) = (0, ids.len() as u32);
                    values.push(Value { text, count, first });
                    values.len() as u32 - 1
                };
                let id = hash.map(|hash| *self.ids.entry(hash).or_insert_with(add));
                last = (hash, id.unwrap_or(Column::BLANK));
            }
            if let Some(value) = values.get_mut(last.1 as usize) {
                value.count += 1;
            }
            ids.push(last.1);
        }
        // A column that starts with nearly no repeats goes on so, and would outgrow table after table.
        if ids.len() == BLOCK_ROWS && values.len() * 10 > BLOCK_ROWS * 9 {
            values.reserve(ids.capacity() - ids.len());
            self.ids.reserve(ids.capacity() - ids.len());
        }
    }

    fn finish(self) -> Column<'a> {
        let mut column = self.column;
        column.values.shrink_to_fit();
        column.filled = column.values.iter().map(|it| it.count as usize).sum();
        let sample: Vec<&str> = column.sample(200).map(|it| it.text.trim()).collect();
        column.role = role::of(column.header, column.field, &sample);
        if column.field.is_none() {
            column.separator = role::separator(column.role, &sample);
        }
        column
    }
}
