//! Every change to a sheet is one invertible transaction.

use serde::{Deserialize, Serialize};

use super::{Address, ColumnId, Row, Sheet};

/// One step. Each holds what it overwrites, so that it can be undone and, in a journal, checked
/// against the sheet before it is replayed. Stored journals depend on these names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Change {
    Cell {
        row: usize,
        column: usize,
        old: Box<str>,
        new: Box<str>,
    },
    /// In ascending order of the positions that the rows have once inserted.
    InsertRows(Vec<(usize, Row)>),
    RemoveRows(Vec<(usize, Row)>),
    /// The row at `start + from[n]` moves to `start + n`.
    ReorderRows {
        start: usize,
        from: Vec<usize>,
    },
    /// A removed column's text stays in its slot, out of sight, for the undo.
    InsertColumn {
        at: usize,
        id: ColumnId,
    },
    RemoveColumn {
        at: usize,
        id: ColumnId,
    },
    MoveColumn {
        from: usize,
        to: usize,
    },
    HeaderRow {
        old: Option<usize>,
        new: Option<usize>,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Transaction {
    /// What the user did, in words that can follow "Undid": `paste`, `edit of B7`.
    pub label: String,
    pub changes: Vec<Change>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the {0} was made for other contents than the sheet now has")]
pub struct Mismatch(String);

impl Transaction {
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    pub fn inverted(&self) -> Self {
        Self {
            label: self.label.clone(),
            changes: self.changes.iter().rev().map(Change::inverted).collect(),
        }
    }

    /// Applies all of it or, where it does not fit the sheet, none.
    pub fn apply(&self, sheet: &mut Sheet) -> Result<(), Mismatch> {
        let mut changed = sheet.clone();
        for change in &self.changes {
            if !change.fits(&changed) {
                return Err(Mismatch(self.label.clone()));
            }
            change.apply(&mut changed);
        }
        *sheet = changed;
        Ok(())
    }

    /// The first row of its first insertion or removal of rows.
    pub fn first_row(&self) -> Option<usize> {
        self.changes.iter().find_map(|change| match change {
            Change::InsertRows(rows) | Change::RemoveRows(rows) => Some(rows.first()?.0),
            _ => None,
        })
    }

    /// Each changed cell with its text before and after.
    pub fn cells(&self) -> impl Iterator<Item = (Address, &str, &str)> {
        self.changes.iter().filter_map(|change| match change {
            Change::Cell {
                row,
                column,
                old,
                new,
            } => Some((Address::new(*row, *column), &**old, &**new)),
            _ => None,
        })
    }
}

impl Change {
    fn inverted(&self) -> Self {
        match self.clone() {
            Self::Cell {
                row,
                column,
                old,
                new,
            } => Self::Cell {
                row,
                column,
                old: new,
                new: old,
            },
            Self::InsertRows(rows) => Self::RemoveRows(rows),
            Self::RemoveRows(rows) => Self::InsertRows(rows),
            Self::ReorderRows { start, from } => {
                let mut back = vec![0; from.len()];
                from.iter()
                    .enumerate()
                    .for_each(|(to, &from)| back[from] = to);
                Self::ReorderRows { start, from: back }
            }
            Self::InsertColumn { at, id } => Self::RemoveColumn { at, id },
            Self::RemoveColumn { at, id } => Self::InsertColumn { at, id },
            Self::MoveColumn { from, to } => Self::MoveColumn { from: to, to: from },
            Self::HeaderRow { old, new } => Self::HeaderRow { old: new, new: old },
        }
    }

    pub(super) fn fits(&self, sheet: &Sheet) -> bool {
        let (height, width) = (sheet.row_count(), sheet.column_count());
        let ascending = |rows: &[(usize, Row)]| rows.is_sorted_by(|a, b| a.0 < b.0);
        match self {
            Self::Cell {
                row, column, old, ..
            } => *row < height && *column < width && sheet.cell(*row, *column) == &**old,
            Self::InsertRows(rows) => {
                ascending(rows) && rows.last().is_none_or(|(at, _)| *at < height + rows.len())
            }
            Self::RemoveRows(rows) => {
                ascending(rows)
                    && rows
                        .iter()
                        .all(|(at, row)| sheet.rows.get(*at) == Some(row))
            }
            Self::ReorderRows { start, from } => {
                let mut sorted = from.clone();
                sorted.sort_unstable();
                start.saturating_add(from.len()) <= height && sorted.into_iter().eq(0..from.len())
            }
            Self::InsertColumn { at, id } => *at <= width && !sheet.columns.contains(id),
            Self::RemoveColumn { at, id } => sheet.columns.get(*at) == Some(id),
            Self::MoveColumn { from, to } => *from < width && *to < width,
            Self::HeaderRow { new, .. } => new.is_none_or(|row| row < height),
        }
    }

    /// The caller must have checked [`fits`](Self::fits).
    pub(super) fn apply(&self, sheet: &mut Sheet) {
        match self {
            Self::Cell {
                row, column, new, ..
            } => {
                let slot = sheet.columns[*column].0 as usize;
                if let Some(row) = sheet.rows.get_mut(*row) {
                    row.cells = row.cells.with(slot, new);
                }
            }
            Self::InsertRows(rows) => {
                let Some((first, _)) = rows.first() else {
                    return;
                };
                let mut tail = sheet.rows.split_off(*first).into_iter();
                for (at, row) in rows {
                    let gap = at - sheet.rows.len();
                    sheet.rows.extend(tail.by_ref().take(gap));
                    sheet.rows.push(row.clone());
                    sheet.next_row_id = sheet.next_row_id.max(row.id.0.saturating_add(1));
                }
                sheet.rows.extend(tail);
            }
            Self::RemoveRows(rows) => {
                let Some((first, _)) = rows.first() else {
                    return;
                };
                let mut removed = rows.iter().map(|(at, _)| *at).peekable();
                for (at, row) in (*first..).zip(sheet.rows.split_off(*first)) {
                    if removed.next_if_eq(&at).is_none() {
                        sheet.rows.push(row);
                    }
                }
            }
            Self::ReorderRows { start, from } => {
                let tail = sheet.rows.split_off(*start);
                sheet.rows.extend(from.iter().map(|&n| tail[n].clone()));
                sheet.rows.extend(tail.into_iter().skip(from.len()));
            }
            Self::InsertColumn { at, id } => {
                sheet.columns.insert(*at, *id);
                sheet.next_column_id = sheet.next_column_id.max(id.0.saturating_add(1));
            }
            Self::RemoveColumn { at, .. } => {
                sheet.columns.remove(*at);
            }
            Self::MoveColumn { from, to } => {
                let id = sheet.columns.remove(*from);
                sheet.columns.insert(*to, id);
            }
            Self::HeaderRow { new, .. } => sheet.header_row = *new,
        }
    }
}
