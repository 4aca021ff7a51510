//! One entry of a file, before its links to other entries are followed.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::vocab::Kind;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct RawTerm {
    pub label: String,
    pub id: String,
    pub name: String,
    pub notes: Vec<String>,
    pub variants: Vec<String>,
    pub links: Vec<(Relation, Target)>,
    pub status: Status,
    pub is_subject: bool,
    pub is_genre: bool,
    pub is_name: bool,
    /// When it last changed, as YYYY-MM-DD.
    #[serde(skip)]
    pub date: String,
    #[serde(skip)]
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    #[default]
    Heading,
    /// A variant with an entry of its own, which says what to use.
    Reference,
    Cancelled,
    /// Not a term of this list. It only supplies the label for links to its id.
    Mentioned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Relation {
    Broader,
    Narrower,
    Related,
    Use,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Target {
    Label(String),
    Id(String),
}

/// The kind of file that a record came from, and any clue that the file gives to which list it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// An authority file or a thesaurus. Its ids identify the list.
    #[default]
    Authority,
    /// GeoNames' table of places.
    Gazetteer,
    /// Lines of text, or a sheet.
    LocalList,
    /// A JSON array of strings.
    Strings,
    /// One of several lists of codes in a file, under this name.
    Named(String),
    /// A list of codes with a title.
    Titled(String),
}

impl RawTerm {
    pub fn new(label: impl Into<String>, origin: Origin) -> Self {
        Self {
            label: label.into(),
            origin,
            ..Self::default()
        }
    }

    pub fn link(&mut self, relation: Relation, label: impl Into<String>) {
        self.links.push((relation, Target::Label(label.into())));
    }

    pub fn is_heading(&self) -> bool {
        self.status == Status::Heading
    }

    /// Whether the file defines it, rather than only mentioning it.
    pub fn is_entry(&self) -> bool {
        self.status != Status::Mentioned
    }

    pub(super) fn kind(&self) -> Option<Kind> {
        match (self.is_subject, self.is_genre) {
            _ if self.is_name => Some(Kind::Name),
            (true, true) => Some(Kind::Both),
            (true, false) => Some(Kind::Subject),
            (false, true) => Some(Kind::Genre),
            (false, false) => None,
        }
    }

    /// Normalizes each text to NFC, and collapses whitespace and control characters to single
    /// spaces.
    pub(super) fn tidy(&mut self) {
        let linked = self
            .links
            .iter_mut()
            .filter_map(|(_, target)| match target {
                Target::Label(label) => Some(label),
                Target::Id(_) => None,
            });
        let texts = [&mut self.label, &mut self.name, &mut self.id].into_iter();
        for text in texts
            .chain(&mut self.notes)
            .chain(&mut self.variants)
            .chain(linked)
        {
            let words = text.split(|c: char| c.is_whitespace() || c.is_control());
            let spaced = words
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join(" ");
            *text = if spaced.is_ascii() {
                spaced
            } else {
                spaced.nfc().collect()
            };
        }
    }
}

/// The part of an id that is the same however the id is written.
pub(super) fn short_id(id: &str) -> &str {
    let id = id.strip_suffix("#concept").unwrap_or(id);
    id.rsplit('/').next().unwrap_or(id)
}
