//! Runs one check on a sheet written out in a test.

use super::Check;
use super::suspect::{Suspect, Target};
use super::table::Table;
use crate::profile::Setup;
use crate::sheet::{Address, Sheet};

/// Each suspect under the `dc` profile, with the name of its first cell. The first row is the header.
pub fn suspects<R: AsRef<[S]>, S: AsRef<str>>(check: Check, rows: &[R]) -> Vec<(String, Suspect)> {
    let sheet = Sheet::from_rows(rows.iter().map(|row| row.as_ref().iter()));
    let mapping = Setup::for_excerpt("dc").unwrap().mapping(&sheet);
    let table = Table::new(&sheet, &mapping);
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
