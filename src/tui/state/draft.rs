//! A cell while it is being typed in, and its completion from the rest of the column.

use super::document::Document;
use crate::sheet::Address;
use crate::tui::widgets::TextInput;
use crate::value::list;

/// How many rows each way a completion is looked for.
const SEARCH_ROWS: usize = 400;

pub struct Draft {
    pub cell: Address,
    pub input: TextInput,
    /// Whether editing began by typing over the cell. The arrows then leave the cell, as in Excel.
    pub is_overtyping: bool,
    /// A value of the column that starts with the text from this offset on.
    completion: Option<(usize, String)>,
}

impl Draft {
    pub fn new(cell: Address, text: &str, is_overtyping: bool) -> Self {
        Self {
            cell,
            input: TextInput::new(text),
            is_overtyping,
            completion: None,
        }
    }

    /// What accepting the completion would add.
    pub fn ghost(&self) -> &str {
        let offered = self.completion.as_ref().filter(|_| self.input.is_at_end());
        offered
            .and_then(|(start, value)| value.get(self.input.text().len() - start..))
            .unwrap_or("")
    }

    pub fn accept_completion(&mut self) {
        if let Some((start, value)) = self.completion.take() {
            self.input.replace(start..self.input.text().len(), &value);
        }
    }

    /// Offers the nearest value above or below that starts as the one being typed does.
    pub fn complete(&mut self, doc: &Document) {
        let (sheet, Address { row, column }) = (doc.sheet(), self.cell);
        let separator = doc.current_separator();
        let text = self.input.text();
        let start = match separator.and_then(|separator| text.rsplit_once(separator.trim())) {
            Some((_, last)) => text.len() - last.trim_start().len(),
            None => 0,
        };
        let typed = &text[start..];
        let extends = |value: &&str| {
            value.len() > typed.len()
                && value
                    .get(..typed.len())
                    .is_some_and(|head| head.eq_ignore_ascii_case(typed))
        };
        let nearby = (1..=SEARCH_ROWS)
            .flat_map(|away| [row.checked_sub(away), Some(row + away)])
            .flatten();
        let mut cells = nearby
            .filter(|row| sheet.body().contains(row))
            .map(|row| sheet.cell(row, column));
        let found = match separator {
            _ if typed.is_empty() || doc.viewport.is_on_header() => None,
            Some(separator) => cells.find_map(|cell| {
                list::items(cell, separator)
                    .map(|(_, item)| item)
                    .find(extends)
            }),
            None => cells.find(extends),
        };
        self.completion = found.map(|value| (start, value.to_owned()));
    }
}
