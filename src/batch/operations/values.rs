//! Operations on the repeated values within a cell.

use foldhash::HashSet;

use super::working_sheet::WorkingSheet;
use crate::value::list;

pub fn dedupe(values: &mut Vec<String>) {
    let mut seen = HashSet::default();
    values.retain(|value| seen.insert(value.to_lowercase()));
}

/// If the field has several columns, the value goes in the first empty one, or else in the last.
pub fn add(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (sheet, columns, value) = (work.sheet(), work.columns(&args[0])?, args[1].trim());
    let last = columns[columns.len() - 1];
    if let Some(field) = work
        .mapping
        .field(last)
        .filter(|_| work.mapping.separator(last).is_none())
    {
        return Err(format!(
            "{} takes one value, so use set or fill-blanks.",
            field.name
        ));
    }
    let separator = work.separator(last);
    for row in work.rows.clone() {
        let mut present = columns
            .iter()
            .flat_map(|&column| list::items(sheet.cell(row, column), &separator));
        if !present.any(|(_, item)| item == value) {
            let column = columns
                .iter()
                .copied()
                .find(|&column| sheet.cell(row, column).trim().is_empty())
                .unwrap_or(last);
            work.set(
                row,
                column,
                &list::appended(sheet.cell(row, column), &separator, value),
            );
        }
    }
    Ok(())
}

pub fn rename(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (old, new) = (args[1].as_str(), args[2].as_str());
    work.change_cells(&args[0], |cell, separator| {
        let Some(separator) = separator.filter(|_| cell != old && cell.contains(old)) else {
            return (cell == old).then(|| new.to_owned());
        };
        let values: Vec<&str> = list::items(cell, separator)
            .map(|(_, value)| value)
            .collect();
        // The new value may be there already, and is then not repeated.
        let mut is_placed = new.is_empty();
        let renamed = values
            .iter()
            .filter_map(|&value| match value == old || value == new {
                true => (!std::mem::replace(&mut is_placed, true)).then_some(new),
                false => Some(value),
            });
        values
            .contains(&old)
            .then(|| renamed.collect::<Vec<_>>().join(separator))
    })
}
