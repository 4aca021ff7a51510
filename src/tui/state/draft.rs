//! A cell while it is being typed in.

use super::completion;
use super::document::Document;
use crate::sheet::Address;
use crate::tui::widgets::TextInput;
use crate::vocab::NameList;

pub struct Draft {
    pub cell: Address,
    pub input: TextInput,
    /// Whether editing began by typing over the cell. The arrows then leave the cell, as in Excel.
    pub is_overtyping: bool,
    completion: Option<Completion>,
}

struct Completion {
    /// Where the typed value starts, which `value` would replace.
    start: usize,
    value: String,
    ghost: String,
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

    /// What is drawn after the text: the rest of the completion, or an arrow and all of it.
    pub fn ghost(&self) -> &str {
        let offered = self.completion.as_ref().filter(|_| self.input.is_at_end());
        offered.map_or("", |completion| &completion.ghost)
    }

    /// Returns whether there was one.
    pub fn accept_completion(&mut self) -> bool {
        let offered = self.completion.take().filter(|_| self.input.is_at_end());
        if let Some(Completion { start, value, .. }) = &offered {
            self.input.replace(*start..self.input.text().len(), value);
        }
        offered.is_some()
    }

    pub fn drop_completion(&mut self) {
        self.completion = None;
    }

    /// Looks for a completion of the last value in the text.
    pub fn complete(&mut self, doc: &Document, other_names: &NameList) {
        let text = self.input.text();
        let separator = doc
            .current_separator()
            .map(str::trim)
            .filter(|mark| !mark.is_empty());
        let start = match separator.and_then(|separator| text.rsplit_once(separator)) {
            Some((_, last)) => text.len() - last.trim_start().len(),
            None => 0,
        };
        let typed = &text[start..];
        self.completion = completion::complete(typed, doc, other_names).map(|value| {
            let rest = completion::rest(&value, typed).filter(|rest| !rest.is_empty());
            let ghost = rest.map_or_else(|| format!(" → {value}"), str::to_owned);
            Completion {
                start,
                value,
                ghost,
            }
        });
    }
}
