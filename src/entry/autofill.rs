//! Filling in what follows from an edit of one record.

use std::collections::HashMap;

use super::{fields_of, file_names, implied};
use crate::profile::{Mapping, Setup};
use crate::sheet::{Address, ColumnId, Edit, RowId, Sheet};
use crate::value::list;

/// Remembers the values that recto put in each cell, since only those may be changed or taken back.
/// Whatever a file held when it was opened counts as typed.
#[derive(Default)]
pub struct Autofill {
    filled: HashMap<(RowId, ColumnId), Vec<String>>,
}

impl Autofill {
    /// Adds to `edit` what follows from its changes to the row, whose cells were `before`. Returns
    /// the columns that this changed.
    pub fn complete(
        &mut self,
        (setup, mapping): (&Setup, &Mapping),
        edit: &mut Edit,
        row: usize,
        before: &[String],
    ) -> Vec<usize> {
        let typed = edit.sheet().clone();
        let cell = |column| Address::new(row, column);
        let old = |column: usize| before.get(column).map_or("", String::as_str);
        let mut fields = fields_of(mapping, &typed, row);
        let is_free = |column: usize| old(column) == typed.cell(row, column);
        for &(column, _) in fields.iter().filter(|(column, _)| !is_free(*column)) {
            self.forget_retyped(mapping, &typed, cell(column), old(column));
        }
        // A field is filled in its first column, and not at all if the edit touched any of them.
        let all = fields.clone();
        fields.retain(|&(column, field)| {
            let mut same = all.iter().filter(|(_, other)| other.name == field.name);
            !field.read_only && same.all(|&(other, _)| other >= column && is_free(other))
        });

        if before.iter().all(|text| text.trim().is_empty()) && !typed.is_blank(row) {
            for &(column, field) in &fields {
                if let Some(default) = &field.default {
                    self.put(mapping, edit, cell(column), default);
                }
            }
        }
        // A filled cell may be another's source, so a second round follows a round that filled one.
        for _ in 0..2 {
            let start = edit.sheet().clone();
            for &(column, field) in &fields {
                let (sheet, at) = (edit.sheet(), cell(column));
                let own = self.values(sheet, at);
                let text = match &field.name_from {
                    Some(_) => file_names::name(self, mapping, sheet, at, before),
                    None => implied::text((setup, mapping), sheet, at, before, own),
                };
                if let Some(text) = text {
                    self.put(mapping, edit, at, &text);
                }
            }
            if start.row(row).eq(edit.sheet().row(row)) {
                break;
            }
        }
        // Deleting all that one typed must not leave a record of fixed values behind.
        let columns = 0..typed.column_count();
        let is_untyped = |column| self.may_replace(mapping, edit.sheet(), cell(column));
        if columns.clone().all(is_untyped) {
            for column in columns.clone() {
                if self.has_filled(edit.sheet(), cell(column)) {
                    edit.set(row, column, "");
                }
            }
        }
        let is_changed =
            |&column: &usize| typed.cell(row, column) != edit.sheet().cell(row, column);
        columns.filter(is_changed).collect()
    }

    /// Whether the cell holds a value that recto put there.
    pub fn has_filled(&self, sheet: &Sheet, cell: Address) -> bool {
        let text = sheet.cell(cell.row, cell.column);
        self.values(sheet, cell)
            .iter()
            .any(|own| text.contains(own))
    }

    /// Whether the cell holds nothing that a person typed.
    pub(super) fn may_replace(&self, mapping: &Mapping, sheet: &Sheet, cell: Address) -> bool {
        let own = self.values(sheet, cell);
        items(mapping, cell, sheet.cell(cell.row, cell.column))
            .all(|value| own.iter().any(|own| own == value))
    }

    /// Notes that the cell's values are recto's, apart from those of its `old` text. Earlier ones
    /// are kept, because an undo can bring them back.
    pub fn remember(&mut self, mapping: &Mapping, sheet: &Sheet, cell: Address, old: &str) {
        let new = items(mapping, cell, sheet.cell(cell.row, cell.column))
            .filter(|value| items(mapping, cell, old).all(|old| old != *value));
        if let Some(key) = key(sheet, cell) {
            let own = self.filled.entry(key).or_default();
            own.extend(new.map(str::to_owned));
        }
    }

    fn put(&mut self, mapping: &Mapping, edit: &mut Edit, cell: Address, text: &str) {
        let old = edit.sheet().cell(cell.row, cell.column).to_owned();
        edit.set(cell.row, cell.column, text);
        self.remember(mapping, edit.sheet(), cell, &old);
    }

    /// After a person's edit, only the values that it left alone are still recto's.
    fn forget_retyped(&mut self, mapping: &Mapping, sheet: &Sheet, cell: Address, old: &str) {
        let texts = [old, sheet.cell(cell.row, cell.column)];
        if let Some(own) = key(sheet, cell).and_then(|key| self.filled.get_mut(&key)) {
            own.retain(|own| {
                let has_it = |text: &&str| items(mapping, cell, text).any(|value| value == own);
                texts.iter().all(has_it)
            });
        }
    }

    fn values(&self, sheet: &Sheet, cell: Address) -> &[String] {
        let own = key(sheet, cell).and_then(|key| self.filled.get(&key));
        own.map_or(&[], Vec::as_slice)
    }
}

fn key(sheet: &Sheet, cell: Address) -> Option<(RowId, ColumnId)> {
    let row = sheet.rows().get(cell.row)?;
    Some((row.id, *sheet.columns().get(cell.column)?))
}

fn items<'a>(mapping: &Mapping, cell: Address, text: &'a str) -> impl Iterator<Item = &'a str> {
    list::items(text, mapping.separator(cell.column).unwrap_or("")).map(|(_, value)| value)
}
