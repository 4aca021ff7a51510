//! Recognizes a mistyped heading, and nothing else: a false alarm costs more than a miss.

use super::slips::each_slip;
use super::{Lookup, Term, Vocabulary};
use crate::value::fold::fold_words;

const SHORTEST_WORD: usize = 6;

impl Vocabulary {
    /// The one heading of which `text` is plainly a misspelling.
    pub fn misspelling_of(&self, text: &str) -> Option<Term> {
        let key = fold_words(text);
        // LCSH stands in for a dictionary, since a short list lacks most real words.
        let lcsh = super::get("lcsh")?;
        let (own, dictionary) = (self.index.words(), lcsh.index.words());
        let is_known = |word: &str| own.frequency(word) > 0 || dictionary.frequency(word) > 0;
        let words: Vec<&str> = key.split(' ').collect();
        let mut unknown = (0..words.len()).filter(|&position| !is_known(words[position]));
        let (Some(position), None) = (unknown.next(), unknown.next()) else {
            return None;
        };
        let typed = words[position];
        if !(SHORTEST_WORD..40).contains(&typed.len())
            || !typed.bytes().all(|b| b.is_ascii_lowercase())
        {
            return None;
        }
        let mut found: Vec<Term> = Vec::new();
        each_slip(typed, |meant| {
            if own.frequency(meant) > 0 && meant[..1] == typed[..1] {
                let mut words = words.clone();
                words[position] = meant;
                if let Lookup::Exact(term) | Lookup::Respelled(term) = self.lookup(&words.join(" "))
                    && !found.contains(&term)
                {
                    found.push(term);
                }
            }
        });
        found.pop().filter(|_| found.is_empty())
    }
}
