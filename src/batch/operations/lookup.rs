//! Taking values from another sheet, by a key that both have.

use foldhash::HashMap;

use super::working_sheet::WorkingSheet;
use crate::batch::columns;
use crate::file::{self, ReadOptions};
use crate::value::list;

pub fn lookup(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let [field, name, key, take, key_there] = args else {
        return Ok(());
    };
    let (sheet, column, key_column) = (work.sheet(), work.column(field)?, work.column(key)?);
    let beside = work.context.folder.join(name);
    let path = if beside.exists() { beside } else { name.into() };
    let (_, other) =
        file::open(&path, &ReadOptions::default()).map_err(|error| error.to_string())?;
    let mapping = work.context.setup.mapping(&other);
    let there = |given: &str, or: &str| {
        let found = columns::find(&other, &mapping, if given.is_empty() { or } else { given });
        found
            .map(|columns| columns[0])
            .map_err(|reason| format!("{name}: {reason}"))
    };
    let (from, by) = (there(take, field)?, there(key_there, key)?);

    // `None` marks a key that has different values in the other sheet.
    let mut table: HashMap<&str, Option<&str>> = HashMap::default();
    for row in other.records() {
        let value = Some(other.cell(row, from));
        let known = table.entry(other.cell(row, by).trim()).or_insert(value);
        if *known != value {
            *known = None;
        }
    }
    let key_separator = work.mapping.separator(key_column).unwrap_or("").to_owned();
    let separator = work.separator(column);
    let (mut unmatched, mut ambiguous) = (0, 0);
    work.fill(column, |row| {
        let whole = sheet.cell(row, key_column).trim();
        let is_one_key = table.contains_key(whole);
        let keys = list::items(whole, if is_one_key { "" } else { &key_separator });
        let found: Option<Vec<Option<&str>>> =
            keys.map(|(_, key)| table.get(key).copied()).collect();
        let found = found.filter(|found| !found.is_empty());
        unmatched += usize::from(found.is_none());
        let values: Option<Vec<&str>> = found?.into_iter().collect();
        ambiguous += usize::from(values.is_none());
        // An empty cell in the other sheet must not erase a value in this one.
        let values: Vec<&str> = values?
            .into_iter()
            .filter(|value| !value.trim().is_empty())
            .collect();
        (!values.is_empty()).then(|| values.join(&separator))
    });
    work.note_count(
        &format!("Records left alone, with no match in {name}"),
        unmatched,
    );
    work.note_count(
        &format!("Records left alone, with several different matches in {name}"),
        ambiguous,
    );
    Ok(())
}
