//! Operations on the columns themselves, and on the order of the records.

use crate::batch::run::Run;
use crate::batch::sort::{SortKey, sorted};

/// More parts than this means that the wrong separator was given.
const MOST_PARTS: usize = 100;

fn set_header(run: &mut Run, column: usize, name: &str) {
    if let Some(row) = run.edit.sheet().header_row() {
        run.edit.set(row, column, name);
    }
}

pub fn add_column(run: &mut Run, args: &[String]) -> Result<(), String> {
    let sheet = run.sheet();
    // So that a recipe can make sure of a column that some sheets already have.
    if (0..sheet.column_count()).any(|column| sheet.header(column).trim() == args[0]) {
        run.remarks
            .push(format!("The sheet already has a column named {}.", args[0]));
        return Ok(());
    }
    let at = if args[1].is_empty() {
        sheet.column_count()
    } else {
        run.column(&args[1])? + 1
    };
    run.edit.insert_column(at);
    set_header(run, at, &args[0]);
    Ok(())
}

pub fn rename_column(run: &mut Run, args: &[String]) -> Result<(), String> {
    if run.edit.sheet().header_row().is_none() {
        return Err("The sheet has no header row.".into());
    }
    let column = run.column(&args[0])?;
    set_header(run, column, &args[1]);
    Ok(())
}

pub fn delete_column(run: &mut Run, args: &[String]) -> Result<(), String> {
    let column = run.column(&args[0])?;
    run.edit.remove_column(column);
    Ok(())
}

pub fn move_column(run: &mut Run, args: &[String]) -> Result<(), String> {
    let from = run.column(&args[0])?;
    let after = if args[1].is_empty() {
        None
    } else {
        Some(run.column(&args[1])?)
    };
    run.edit.move_column(
        from,
        after.map_or(0, |after| after + usize::from(after < from)),
    );
    Ok(())
}

pub fn reorder(run: &mut Run, args: &[String]) -> Result<(), String> {
    let key = SortKey {
        column: run.column(&args[0])?,
        descending: args[1] == "descending",
    };
    let sheet = run.edit.sheet();
    let order = sorted(sheet, &run.mapping, &[key], sheet.sortable().collect());
    run.edit.reorder_body(&order);
    Ok(())
}

pub fn split(run: &mut Run, args: &[String]) -> Result<(), String> {
    let (sheet, column) = (run.sheet(), run.column(&args[0])?);
    let parts = |row: usize| sheet.cell(row, column).split(&args[1]).map(str::trim);
    let most = run
        .rows
        .iter()
        .map(|&row| parts(row).count())
        .max()
        .unwrap_or(1);
    if most > MOST_PARTS {
        return Err(format!(
            "That would make {most} columns; the most is {MOST_PARTS}."
        ));
    }
    for part in 1..most {
        run.edit.insert_column(column + part);
        set_header(
            run,
            column + part,
            &format!("{} {}", sheet.header(column).trim(), part + 1),
        );
    }
    run.map_again();
    for row in run
        .rows
        .clone()
        .into_iter()
        .filter(|&row| parts(row).count() > 1)
    {
        (column..)
            .zip(parts(row))
            .for_each(|(column, part)| run.set(row, column, part));
    }
    Ok(())
}

pub fn join(run: &mut Run, args: &[String]) -> Result<(), String> {
    let (sheet, column, other) = (run.sheet(), run.column(&args[0])?, run.column(&args[1])?);
    let between = match args[2].as_str() {
        "" => run.separator(column),
        given => given.to_owned(),
    };
    run.fill(column, |row| {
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
