//! Runs one check on a sheet written out in a test.

use super::Check;
use super::suspect::{Suspect, Target};
use super::table::Table;
use super::transposed::Transposed;
use crate::profile::Setup;
use crate::sheet::{Address, Sheet};

/// Each suspect under the `dc` profile, with the name of its first cell. The first row is the header.
pub fn suspects<R: AsRef<[S]>, S: AsRef<str>>(check: Check, rows: &[R]) -> Vec<(String, Suspect)> {
    let sheet = Sheet::from_rows(rows.iter().map(|row| row.as_ref().iter()));
    let mapping = Setup::for_excerpt("dc").unwrap().mapping(&sheet);
    let records = Transposed::whole(&sheet);
    let table = Table::new(&sheet, &mapping, &records);
    let named = |suspect: Suspect| {
        let row = match suspect.target {
            Target::Record(record) => table.rows[record],
            Target::Value(id) => {
                table.rows[table.columns[suspect.column].values[id].first as usize]
            }
            Target::Header => 0,
        };
        (Address::new(row, suspect.column).to_string(), suspect)
    };
    check(&table).into_iter().map(named).collect()
}

/// Each suspect's cell and first fix, in alphabetical order.
pub fn fixes(check: Check, rows: &[Vec<String>]) -> Vec<String> {
    let found = suspects(check, rows).into_iter();
    let mut fixes = Vec::from_iter(found.map(|(cell, it)| match it.fixes.first() {
        Some(fix) => format!("{cell} {fix}"),
        None => cell,
    }));
    fixes.sort();
    fixes.dedup();
    fixes
}

/// A header and the records from 1 to `count`, each written with `|` between its cells.
pub fn numbered(header: &str, count: usize, record: impl Fn(usize) -> String) -> Vec<Vec<String>> {
    let lines = [header.to_owned()]
        .into_iter()
        .chain((1..=count).map(record));
    lines
        .map(|line| line.split('|').map(String::from).collect())
        .collect()
}
