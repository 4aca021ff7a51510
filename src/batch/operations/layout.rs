//! Operations on the columns themselves, and on the order of the records.

use super::draft::Draft;
use crate::batch::sort::{SortKey, sorted};

/// More parts than this means that the wrong separator was given.
const MAX_PARTS: usize = 100;

fn set_header(draft: &mut Draft, column: usize, name: &str) {
    if let Some(row) = draft.edit.sheet().header_row() {
        draft.edit.set(row, column, name);
    }
}

pub fn add_column(draft: &mut Draft, args: &[String]) -> Result<(), String> {
    let sheet = draft.sheet();
    // So that a recipe can make sure of a column that some sheets already have.
    if (0..sheet.column_count()).any(|column| sheet.header(column).trim() == args[0]) {
        draft
            .remarks
            .push(format!("The sheet already has a column named {}.", args[0]));
        return Ok(());
    }
    let at = if args[1].is_empty() {
        sheet.column_count()
    } else {
        draft.column(&args[1])? + 1
    };
    draft.edit.insert_column(at);
    set_header(draft, at, &args[0]);
    Ok(())
}

pub fn rename_column(draft: &mut Draft, args: &[String]) -> Result<(), String> {
    if draft.edit.sheet().header_row().is_none() {
        return Err("The sheet has no header row.".into());
    }
    let column = draft.column(&args[0])?;
    set_header(draft, column, &args[1]);
    Ok(())
}

pub fn delete_column(draft: &mut Draft, args: &[String]) -> Result<(), String> {
    let column = draft.column(&args[0])?;
    draft.edit.remove_column(column);
    Ok(())
}

pub fn move_column(draft: &mut Draft, args: &[String]) -> Result<(), String> {
    let from = draft.column(&args[0])?;
    let after = if args[1].is_empty() {
        None
    } else {
        Some(draft.column(&args[1])?)
    };
    draft.edit.move_column(
        from,
        after.map_or(0, |after| after + usize::from(after < from)),
    );
    Ok(())
}

pub fn reorder(draft: &mut Draft, args: &[String]) -> Result<(), String> {
    let key = SortKey {
        column: draft.column(&args[0])?,
        descending: args[1] == "descending",
    };
    let sheet = draft.edit.sheet();
    let order = sorted(sheet, &draft.mapping, &[key], sheet.sortable().collect());
    draft.edit.reorder_body(&order);
    Ok(())
}

pub fn split(draft: &mut Draft, args: &[String]) -> Result<(), String> {
    let (sheet, column) = (draft.sheet(), draft.column(&args[0])?);
    let parts = |row: usize| sheet.cell(row, column).split(&args[1]).map(str::trim);
    let most = draft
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
        draft.edit.insert_column(column + part);
        set_header(
            draft,
            column + part,
            &format!("{} {}", sheet.header(column).trim(), part + 1),
        );
    }
    draft.remap_columns();
    for row in draft
        .rows
        .clone()
        .into_iter()
        .filter(|&row| parts(row).count() > 1)
    {
        (column..)
            .zip(parts(row))
            .for_each(|(column, part)| draft.set(row, column, part));
    }
    Ok(())
}

pub fn join(draft: &mut Draft, args: &[String]) -> Result<(), String> {
    let (sheet, column, other) = (
        draft.sheet(),
        draft.column(&args[0])?,
        draft.column(&args[1])?,
    );
    let between = match args[2].as_str() {
        "" => draft.separator(column),
        given => given.to_owned(),
    };
    draft.fill(column, |row| {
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
