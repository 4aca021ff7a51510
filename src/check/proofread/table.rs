//! The distinct values of every column, found once for all the checks.

use std::iter;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt};
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::mention::Dated;
use super::role::{self, Role};
use super::transposed::Transposed;
use crate::check::finding::Evidence;
use crate::profile::{Field, Mapping};
use crate::sheet::{Address, Sheet, column_letters};
use crate::value::list;
use crate::value::text::trimmed;

/// A *record* is an index into `rows`, which leaves out the header and blank rows.
pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub mapping: &'a Mapping,
    /// `None` for the sheet that is being proofread.
    pub path: Option<Arc<Path>>,
    /// The sheet's row for each record.
    pub rows: &'a [usize],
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
    /// The cells end to end. Each of the `values` is a slice of it.
    pub joined: &'a str,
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
    pub fn new(sheet: &'a Sheet, mapping: &'a Mapping, records: &'a Transposed) -> Self {
        let column = |index| Column::new(sheet, mapping, records, index);
        let columns = (0..records.width()).into_par_iter();
        Self {
            sheet,
            mapping,
            path: None,
            rows: &records.rows,
            is_whole: records.is_whole,
            columns: columns.map(column).collect(),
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

    fn new(sheet: &'a Sheet, mapping: &'a Mapping, records: &'a Transposed, index: usize) -> Self {
        let runs = records.runs(index);
        let (mut values, mut ids) = (Vec::new(), vec![Self::BLANK; records.rows.len()]);
        let mut by_hash = HashMap::with_capacity(runs.len());
        for (run, text) in runs.filter(|(_, text)| !trimmed(text).1.is_empty()) {
            let id = *by_hash.entry(xxh3_64(text.as_bytes())).or_insert_with(|| {
                let (count, first) = (0, run.start as u32);
                values.push(Value { text, count, first });
                values.len() as u32 - 1
            });
            values[id as usize].count += run.len() as u32;
            ids[run].fill(id);
        }
        let mut column = Self {
            index,
            header: sheet.header(index).trim(),
            field: mapping.field(index),
            role: Role::Other,
            separator: mapping.separator(index),
            filled: values.iter().map(|it| it.count as usize).sum(),
            values,
            ids,
            joined: records.text(index),
            dates: OnceLock::new(),
        };
        let sample: Vec<&str> = column.sample(200).map(|it| it.text.trim()).collect();
        column.role = role::of(column.header, column.field, &sample);
        if column.field.is_none() {
            column.separator = role::separator(column.role, &sample);
        }
        column
    }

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

    /// The values in which `find` finds a position. It searches many cells at once, which is far
    /// quicker than each in turn. What it finds may run on into the next cell.
    pub fn values_with(
        &self,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> impl Iterator<Item = &Value<'a>> {
        let start = |value: &Value| value.text.as_ptr().addr() - self.joined.as_ptr().addr();
        let mut rest = &self.values[..];
        iter::from_fn(move || {
            loop {
                let from = start(rest.first()?);
                let at = from + find(&self.joined.as_bytes()[from..])?;
                let ends_after = |value: &Value| start(value) + value.text.len() > at;
                rest = &rest[rest.iter().position(ends_after)?..];
                // Otherwise it is in a copy of an earlier value.
                if start(&rest[0]) <= at {
                    return rest.split_off_first();
                }
            }
        })
    }

    /// What each value says of dates. Worked out on first use.
    pub fn dates(&self) -> &[Option<Dated>] {
        let read = || {
            self.values
                .iter()
                .map(|value| Dated::of(value.text))
                .collect()
        };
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::Setup;

    #[test]
    fn a_search_gives_each_matching_value_once() {
        let cells = ["Title", "a?", "b", "a?", " ", "c", "?d?", "?d?", "b", "a?"];
        let sheet = Sheet::from_rows(cells.map(|cell| [cell]));
        let mapping = Setup::bundled().next().unwrap().mapping(&sheet);
        let records = Transposed::whole(&sheet);
        let table = Table::new(&sheet, &mapping, &records);
        let found = table.columns[0].values_with(|text| memchr::memchr(b'?', text));
        assert_eq!(Vec::from_iter(found.map(|it| it.text)), ["a?", "?d?"]);
    }
}
