//! A header, normalized for matching against field names.

use crate::value::fold::{fold, fold_words};

/// What repositories put before an element's name, longest first.
const PREFIXES: [&str; 7] = [
    "dublin core ",
    "dc terms ",
    "oai dc ",
    "dcterms ",
    "dct ",
    "dc ",
    "field ",
];

/// Equal for `Date (EDTF)` and `date_edtf`, and for `Subject 2` and `dc.subject`.
#[derive(Debug)]
pub struct Header {
    /// Letters and digits only.
    pub whole: String,
    /// The same without a Dublin Core prefix or a trailing number.
    pub stem: String,
    pub has_prefix: bool,
}

impl Header {
    pub fn new(text: &str) -> Self {
        let text = fold(text).replace("(s)", "");
        let words = fold_words(without_language(text.trim()));
        let unprefixed = PREFIXES
            .iter()
            .find_map(|prefix| words.strip_prefix(prefix));
        let stem = unprefixed
            .unwrap_or(&words)
            .trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
        Self {
            whole: words.replace(' ', ""),
            stem: stem.replace(' ', ""),
            has_prefix: unprefixed.is_some(),
        }
    }

    /// Whether the two differ at most by a plural s.
    pub fn resembles(&self, other: &Self) -> bool {
        !self.stem.is_empty() && self.stem.trim_end_matches('s') == other.stem.trim_end_matches('s')
    }
}

impl PartialEq for Header {
    fn eq(&self, other: &Self) -> bool {
        self.whole == other.whole
    }
}

/// DSpace writes `dc.title[en_US]`.
fn without_language(text: &str) -> &str {
    match text.rsplit_once('[') {
        Some((name, tag)) if name.starts_with("dc") && tag.ends_with(']') => name,
        _ => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prefixes_numbers_and_plurals_are_ignored() {
        let subject = Header::new("Subject");
        for text in [
            "dc.subject[en_US]",
            "dcterms:subject",
            " Dublin Core:Subject",
            "subject2",
            "Subject #3",
            "SUBJECTS",
            "Subject(s)",
        ] {
            assert!(Header::new(text).resembles(&subject), "{text}");
        }
        for text in ["Subject authority", "", "2", "dc"] {
            assert!(!Header::new(text).resembles(&subject), "{text}");
        }
    }
}
