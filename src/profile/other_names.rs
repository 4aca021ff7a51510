//! The people and organizations that a project's other sheets name.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::setup::Setup;
use crate::value::list;
use crate::vocab::{NameList, Term};

/// Of the distinct names, how many of the most used are kept.
const MAX_NAMES: usize = 30_000;
/// Longer text is a note in the wrong column.
const MAX_NAME_BYTES: usize = 200;

impl Setup {
    /// Most used first. This reads the sheets, so keep it off the input thread.
    pub fn names_in_other_sheets(&self) -> NameList {
        // Each name's count, and the first sheet that has it.
        let mut uses: HashMap<String, (usize, String)> = HashMap::new();
        for other in self.other_sheets() {
            let (sheet, mapping) = (&other.sheet, &other.mapping);
            let file = other.path.file_name().unwrap_or_default().to_string_lossy();
            for column in 0..sheet.column_count() {
                if !mapping
                    .field(column)
                    .is_some_and(|field| field.holds_names())
                {
                    continue;
                }
                let separator = mapping.separator(column).unwrap_or_default();
                let names = sheet
                    .records()
                    .flat_map(|row| list::items(sheet.cell(row, column), separator));
                for (_, name) in
                    names.filter(|(_, name)| (1..=MAX_NAME_BYTES).contains(&name.len()))
                {
                    uses.entry(name.into())
                        .or_insert_with(|| (0, file.to_string()))
                        .0 += 1;
                }
            }
        }
        let mut uses = Vec::from_iter(uses);
        uses.sort_unstable_by(|(a, (m, _)), (b, (n, _))| (Reverse(m), a).cmp(&(Reverse(n), b)));
        let terms = uses
            .into_iter()
            .take(MAX_NAMES)
            .map(|(name, (_, file))| Term {
                note: format!("Used in {file}."),
                ..Term::new(name)
            });
        NameList::new("other sheets", terms)
    }
}
