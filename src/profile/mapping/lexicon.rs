//! The word lists and rules of `assets/headers.toml`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use foldhash::HashMap;
use serde::Deserialize;

pub static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
    let mut lexicon: Lexicon = toml::from_str(include_str!("../../../assets/headers.toml"))
        .expect("a test reads the bundled word lists");
    lexicon.classes = lexicon.entries().collect();
    lexicon
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lexicon {
    pub rules: Vec<HeaderRule>,
    pub fields: BTreeMap<String, DcField>,
    pub words: BTreeMap<String, String>,
    pub marc: BTreeMap<String, String>,
    pub values: BTreeMap<String, String>,
    /// The class of each word or phrase, which is written without its spaces.
    #[serde(skip)]
    classes: HashMap<String, String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DcField {
    pub term: String,
    pub further: Option<String>,
    refines: Option<String>,
}

impl DcField {
    pub fn element(&self) -> &str {
        self.refines.as_ref().unwrap_or(&self.term)
    }
}

/// The head of `assets/headers.toml` explains the keys.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct HeaderRule {
    pub has: String,
    pub last: String,
    pub not: String,
    pub only: bool,
    pub values: String,
    pub not_values: String,
    pub if_no_title: bool,
    pub always: bool,
    pub field: Option<String>,
    pub certainty: Certainty,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Certainty {
    #[default]
    Sure,
    Likely,
    Guess,
}

impl Lexicon {
    /// Each word or phrase without its spaces, and its class.
    pub fn entries(&self) -> impl Iterator<Item = (String, String)> {
        self.words.iter().flat_map(|(class, list)| {
            let phrases = list.split(',').chain([class.as_str()]);
            phrases
                .map(|phrase| phrase.split_whitespace().collect::<String>())
                .filter(|phrase| !phrase.is_empty())
                .map(|phrase| (phrase, class.clone()))
        })
    }

    /// The class of a word, or of its singular.
    pub fn class(&self, word: &str) -> Option<&str> {
        let singular = || match word.strip_suffix("ies") {
            Some(stem) => self.classes.get(&format!("{stem}y")),
            None => self.classes.get(word.strip_suffix('s')?),
        };
        self.classes.get(word).or_else(singular).map(String::as_str)
    }

    pub fn is_value(&self, kind: &str, text: &str) -> bool {
        let mut listed = self.values[kind].split_ascii_whitespace();
        listed.any(|value| value == text)
    }
}
