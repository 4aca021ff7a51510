//! Looking for text in a cell. Find and replace share this, so they agree on what matches.

use std::ops::Range;

use crate::value::fold::{fold, fold_char};

/// As the `replace` operation names them, in the order of [`MatchOptions::name`].
pub(super) const MATCH_NAMES: [&str; 4] =
    ["any-case", "exact", "whole-cell-any-case", "whole-cell"];

#[derive(Clone, Copy, Default)]
pub struct MatchOptions {
    /// Whether capitals and accents must be the same.
    pub match_case: bool,
    pub whole_cell: bool,
}

impl MatchOptions {
    pub fn name(self) -> &'static str {
        MATCH_NAMES[usize::from(self.match_case) + 2 * usize::from(self.whole_cell)]
    }

    pub(super) fn named(name: &str) -> Self {
        Self {
            match_case: !name.ends_with("any-case"),
            whole_cell: name.starts_with("whole-cell"),
        }
    }
}

pub struct TextSearch {
    wanted: String,
    options: MatchOptions,
}

impl TextSearch {
    pub fn new(text: &str, mut options: MatchOptions) -> Self {
        // An accent alone folds to nothing, which would match everywhere.
        options.match_case |= fold(text).is_empty();
        let wanted = match options.match_case {
            true => text.to_owned(),
            false => fold(text),
        };
        Self { wanted, options }
    }

    pub fn is_in(&self, cell: &str) -> bool {
        !self.matches(cell).is_empty()
    }

    /// `None` if nothing matches.
    pub fn replace(&self, cell: &str, with: &str) -> Option<String> {
        let matches = self.matches(cell);
        matches.first()?;
        let (mut replaced, mut end) = (String::new(), 0);
        for found in matches {
            replaced.extend([&cell[end..found.start], with]);
            end = found.end;
        }
        Some(replaced + &cell[end..])
    }

    fn matches(&self, cell: &str) -> Vec<Range<usize>> {
        let folded = (!self.options.match_case).then(|| fold(cell));
        let text = folded.as_deref().unwrap_or(cell);
        if !text.contains(&self.wanted) || (self.options.whole_cell && text != self.wanted) {
            return Vec::new();
        }
        let found = text.match_indices(&self.wanted);
        let found = found.map(|(start, found)| start..start + found.len());
        if folded.is_none() || cell.is_ascii() {
            return found.collect();
        }
        // A match that ends inside a character, such as half of æ, is left out.
        let boundaries = boundaries(cell);
        let unfold = |offset: usize| {
            let n = boundaries.binary_search_by_key(&offset, |&(folded, _)| folded);
            n.ok().map(|n| boundaries[n].1)
        };
        found
            .filter_map(|found| Some(unfold(found.start)?..unfold(found.end)?))
            .collect()
    }
}

/// Where each character starts and the text ends: in the folded text, and in the text itself. A
/// combining accent belongs to the letter before it.
fn boundaries(text: &str) -> Vec<(usize, usize)> {
    let (mut folded, mut boundaries) = (String::new(), Vec::new());
    for (offset, c) in text.char_indices() {
        let start = folded.len();
        fold_char(c, &mut folded);
        boundaries.extend((folded.len() > start).then_some((start, offset)));
    }
    boundaries.push((folded.len(), text.len()));
    boundaries
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_matched_text_is_replaced() {
        for (name, wanted, cell, expected) in [
            ("any-case", "cafe", "Æ CAFÉ, cafe\u{301}s", Some("Æ _, _s")),
            ("any-case", "a", "Cæsar", Some("Cæs_r")),
            ("any-case", "\u{301}", "e\u{301}e", Some("e_e")),
            ("exact", "Cafe", "cafe Café Cafe", Some("cafe Café _")),
            ("", "Cafe", "cafe", None),
            ("whole-cell", "Mill", "Mills", None),
            ("whole-cell-any-case", "mill", "MILL", Some("_")),
        ] {
            let options = MatchOptions::named(name);
            let replaced = TextSearch::new(wanted, options).replace(cell, "_");
            assert_eq!(replaced.as_deref(), expected, "{wanted} in {cell}");
            assert!(name.is_empty() || options.name() == name);
        }
    }
}
