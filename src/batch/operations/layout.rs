//! Operations on the columns themselves, and on the order of the records.

use super::working_sheet::WorkingSheet;
use crate::batch::sort::{SortKey, sorted};

/// More parts than this means that the wrong separator was given.
const MAX_PARTS: usize = 100;

fn set_header(work: &mut WorkingSheet, column: usize, name: &str) {
    if let Some(row) = work.edit.sheet().header_row() {
        work.edit.set(row, column, name);
    }
}

pub fn add_column(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let sheet = work.sheet();
    // So that a recipe can make sure of a column that some sheets already have.
    if (0..sheet.column_count()).any(|column| sheet.header(column).trim() == args[0]) {
        work.remarks
            .push(format!("The sheet already has a column named {}.", args[0]));
        return Ok(());
    }
    let at = if args[1].is_empty() {
        sheet.column_count()
    } else {
        work.column(&args[1])? + 1
    };
    work.edit.insert_column(at);
    set_header(work, at, &args[0]);
    Ok(())
}

pub fn rename_column(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    if work.edit.sheet().header_row().is_none() {
        return Err("The sheet has no header row.".into());
    }
    let column = work.column(&args[0])?;
    set_header(work, column, &args[1]);
    Ok(())
}

pub fn delete_column(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let column = work.column(&args[0])?;
    work.edit.remove_column(column);
    Ok(())
}

pub fn move_column(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let from = work.column(&args[0])?;
    let after = if args[1].is_empty() {
        None
    } else {
        Some(work.column(&args[1])?)
    };
    work.edit.move_column(
        from,
        after.map_or(0, |after| after + usize::from(after < from)),
    );
    Ok(())
}

pub fn reorder(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let key = SortKey {
        column: work.column(&args[0])?,
        descending: args[1] == "descending",
    };
    let sheet = work.edit.sheet();
    let order = sorted(sheet, &work.mapping, &[key], sheet.sortable().collect());
    work.edit.reorder_body(&order);
    Ok(())
}

pub fn split(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (sheet, column) = (work.sheet(), work.column(&args[0])?);
    let parts = |row: usize| sheet.cell(row, column).split(&args[1]).map(str::trim);
    let most = work
        .rows
        .iter()
        .map(|&row| parts(row).count())
        .max()
        .unwrap_or(1);
    if most > MAX_PARTS {
        return Err(format!(
            "That would make {most} columns; the most is {MAX_PARTS}."
        ));
    }
    for part in 1..most {
        work.edit.insert_column(column + part);
        set_header(
            work,
            column + part,
            &format!("{} {}", sheet.header(column).trim(), part + 1),
        );
    }
    work.remap_columns();
    for row in work
        .rows
        .clone()
        .into_iter()
        .filter(|&row| parts(row).count() > 1)
    {
        (column..)
            .zip(parts(row))
            .for_each(|(column, part)| work.set(row, column, part));
    }
    Ok(())
}

pub fn join(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (sheet, column, other) = (work.sheet(), work.column(&args[0])?, work.column(&args[1])?);
    let between = match args[2].as_str() {
        "" => work.separator(column),
        given => given.to_owned(),
    };
    work.fill(column, |row| {
        match (
            sheet.cell(row, column).trim_end(),
            sheet.cell(row, other).trim(),
        ) {
            (_, "") => None,
            ("", added) => Some(added.to_owned()),
            (text, added) => Some(format!("{text}{between}{added}")),
        }
    });
    Ok(())
}
