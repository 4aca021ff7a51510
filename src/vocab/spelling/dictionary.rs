//! The bundled dictionary: English words, names, and the usual words of some other languages.
//!
//! It is searched where it lies in the binary, so nothing is loaded at start-up. Its words are
//! folded. vocab/README.md says where they come from.

use std::cmp::Reverse;
use std::sync::LazyLock;

use fst::raw::Node;

use super::hunspell;
use super::slip::{Slip, far_neighbours, neighbours};
use crate::vocab::{bundled, store};

static BUNDLED: LazyLock<fst::Map<&[u8]>> =
    LazyLock::new(|| fst::Map::new(bundled::DICTIONARY).expect("the build script wrote it"));

static MISSPELLINGS: LazyLock<fst::Set<&[u8]>> =
    LazyLock::new(|| fst::Set::new(bundled::MISSPELLINGS).expect("the build script wrote it"));

/// How often a word is met with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    #[default]
    Absent,
    Rare,
    Usual,
    Common,
}

/// What the dictionary says of a word. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub english: Rank,
    /// As part of the name of a person, a place or anything else.
    pub name: Rank,
    /// It belongs to another language or to a science, and is not common in English.
    pub is_foreign: bool,
}

impl Entry {
    /// vocab/dictionary.py writes the same layout.
    fn from_bits(bits: u64) -> Self {
        const RANKS: [Rank; 4] = [Rank::Absent, Rank::Rare, Rank::Usual, Rank::Common];
        Self {
            english: RANKS[bits as usize & 3],
            name: RANKS[bits as usize >> 2 & 3],
            is_foreign: bits & 16 != 0,
        }
    }

    pub fn is_listed(self) -> bool {
        self != Self::default()
    }

    /// Whether it is right without a capital, in some language.
    pub fn is_word(self) -> bool {
        self.english > Rank::Absent || self.is_foreign
    }

    pub fn rank(self) -> Rank {
        self.english.max(self.name)
    }
}

pub fn entry(word: &str) -> Entry {
    BUNDLED.get(word).map(Entry::from_bits).unwrap_or_default()
}

pub fn is_listed(word: &str) -> bool {
    BUNDLED.contains_key(word)
}

/// The word that this is a well-known misspelling of.
pub fn misspelling(word: &str) -> Option<String> {
    let set = MISSPELLINGS.as_fst();
    let follow =
        |node: Node<'static>, byte| Some(set.node(node.transition_addr(node.find_input(byte)?)));
    let mut node = word.bytes().chain([b'\t']).try_fold(set.root(), follow)?;
    // Each misspelling has one correction, so there is one way on.
    let mut meant = String::new();
    while let Some(step) = node.transitions().next() {
        meant.push(char::from(step.inp));
        node = set.node(step.addr);
    }
    Some(meant)
}

/// How many of LCSH's headings have the word.
pub fn uses_in_headings(word: &str) -> usize {
    // The bundled copy, because an installed one may be an excerpt.
    store::bundled("lcsh").map_or(0, |lcsh| lcsh.index.words().frequency(word))
}

/// Whether LCSH or the system's dictionary has the word. Ask last: the latter takes time to load.
pub fn is_known_elsewhere(word: &str) -> bool {
    uses_in_headings(word) > 0 || uses_in_headings(&format!("{word}s")) > 0 || hunspell::knows(word)
}

/// The listed words that start with the same letter and are two slips away.
pub fn far(word: &str) -> impl Iterator<Item = (String, Entry)> + use<> {
    let found = far_neighbours(BUNDLED.as_fst(), word).into_iter();
    found.map(|(meant, bits)| (meant, Entry::from_bits(bits)))
}

/// The listed words that are one slip away, likeliest first.
pub fn near(word: &str) -> Vec<(String, Entry)> {
    let found = neighbours(BUNDLED.as_fst(), word).into_iter();
    let mut found: Vec<_> = found
        .map(|(meant, bits)| (meant, Entry::from_bits(bits)))
        .collect();
    found.sort_by_cached_key(|(meant, entry)| {
        let slip = Slip::between(word, meant);
        (
            slip.is_at_start,
            slip.kind,
            Reverse((entry.english, entry.name)),
        )
    });
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_names_and_other_languages_are_told_apart() {
        assert_eq!(entry("wagon").english, Rank::Common);
        assert_eq!(entry("behaviour").english, Rank::Common);
        assert!(entry("flyer").is_word() && entry("ventana").is_foreign);
        assert!(entry("nanaimo").is_listed() && !entry("nanaimo").is_word());
        assert!(!is_listed("wagnos"));
    }

    #[test]
    fn the_likeliest_correction_is_first() {
        assert_eq!(near("recieve")[0].0, "receive");
        assert_eq!(near("catcus")[0].0, "cactus");
    }
}
