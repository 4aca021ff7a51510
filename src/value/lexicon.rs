//! How words and names are capitalized, and which words make up the names of people.
//!
//! The bundled entries are searched where they lie in the binary, so nothing is loaded at start-up.
//! vocab/README.md says where they come from.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::fold::fold;

/// An entry is a bit for each tag letter, and above those a bit for each capital in its spelling.
/// build.rs writes the same layout.
const TAG_BITS: u32 = 26;

static BUNDLED: LazyLock<fst::Map<&[u8]>> = LazyLock::new(|| {
    let bytes: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/lexicon.fst"));
    fst::Map::new(bytes).expect("the build script wrote it")
});

/// The values are the letters in vocab/lexicon.txt.zst.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Tag {
    /// An ordinary word that is an acronym too: AIDS.
    AlsoAcronym = b'a',
    English = b'c',
    /// Starts a double surname more often than it is a middle name: García.
    FirstSurname = b'd',
    Foreign = b'e',
    Forename = b'f',
    MostlyForename = b'g',
    /// Not rare as a forename, beside its use as a surname: Russell, but not Wells.
    UsualForename = b'h',
    /// An ordinary word that is also a usual name: Brown.
    UsualName = b'l',
    /// A phrase that has no surname to put first: Sitting Bull, Montgomery Ward.
    NoSurname = b'n',
    /// Frequent in the names of organizations, and rare in those of people.
    Corporate = b'o',
    /// A person whose name looks like something else: Walker Evans.
    Person = b'p',
    /// A state or a country.
    Region = b'r',
    Surname = b's',
    Town = b't',
    /// About as often a name as an ordinary word: Turkey.
    Ambiguous = b'u',
    /// A phrase that may be only ordinary words: Big Spring.
    Weak = b'w',
}

/// What is known of a word or a phrase. The default is nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Entry(u64);

impl Entry {
    pub fn spelled(text: &str) -> Self {
        let capitals = (TAG_BITS..u64::BITS).zip(text.chars());
        let capitals = capitals.filter(|(_, c)| c.is_uppercase());
        Self(capitals.map(|(bit, _)| 1 << bit).sum())
    }

    pub fn with(self, tag: Tag) -> Self {
        Self(self.0 | 1 << (tag as u8 - b'a'))
    }

    pub fn has(self, tag: Tag) -> bool {
        self.with(tag) == self
    }

    pub fn is_known(self) -> bool {
        self.0 != 0
    }

    /// Whether it is usually written with a capital.
    pub fn is_proper(self) -> bool {
        self.0 >> TAG_BITS != 0
    }

    pub fn has_capital_at(self, index: usize) -> bool {
        index < (u64::BITS - TAG_BITS) as usize && self.0 >> TAG_BITS >> index & 1 == 1
    }

    /// Gives `text` the entry's capitals.
    pub fn spell(self, text: &str) -> String {
        let mut spelled = String::with_capacity(text.len());
        for (index, c) in text.to_lowercase().chars().enumerate() {
            match self.has_capital_at(index) {
                true => spelled.extend(c.to_uppercase()),
                false => spelled.push(c),
            }
        }
        spelled
    }

    /// The same tags with the capitals of `text`.
    pub fn respelled(self, text: &str) -> Self {
        Self(self.0 & ((1 << TAG_BITS) - 1) | Self::spelled(text).0)
    }
}

/// The bundled entries, and any that were learned from a sheet.
#[derive(Default)]
pub struct Lexicon {
    learned: HashMap<String, Entry>,
}

impl Lexicon {
    /// `key` is folded, with one space between words and no periods.
    pub fn get(&self, key: &str) -> Entry {
        let bundled = || BUNDLED.get(key).map(Entry);
        let learned = self.learned.get(key).copied();
        learned.or_else(bundled).unwrap_or_default()
    }

    pub fn look_up(&self, text: &str) -> Entry {
        self.get(&key(text))
    }

    pub fn learn(&mut self, text: &str, change: impl FnOnce(Entry) -> Entry) {
        let key = key(text);
        let entry = change(self.get(&key));
        self.learned.insert(key, entry);
    }
}

fn key(text: &str) -> String {
    let mut key = fold(text).replace('-', " ");
    key.retain(|c| c != '.');
    key
}

/// Whether `word` is one of the space-separated words of `list`.
pub fn is_among(list: &str, word: &str) -> bool {
    list.as_bytes()
        .split(|&byte| byte == b' ')
        .any(|listed| listed.eq_ignore_ascii_case(word.as_bytes()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_have_their_capitals_and_tags() {
        let lexicon = Lexicon::default();
        assert_eq!(lexicon.look_up("MACARTHUR").spell("MACARTHUR"), "MacArthur");
        assert!(lexicon.look_up("García").has(Tag::FirstSurname));
        assert!(lexicon.look_up("St. Louis").is_proper());
        assert!(lexicon.get("barn").has(Tag::English) && !lexicon.get("barn").is_proper());
        assert!(!lexicon.get("qqq qqq").is_known());
    }
}
