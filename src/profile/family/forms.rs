//! The headers and words of `assets/families.toml`, which explains the keys.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::sheet::Sheet;

pub static FORMS: LazyLock<Forms> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/families.toml"))
        .expect("a test reads the bundled forms")
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Forms {
    pub order: Names,
    pub identifier: Names,
    pub model: Names,
    pub collections: Names,
    pub standalone: Names,
    pub parts: Names,
    pub own: Names,
    pub labels: Labels,
    pub linked: Vec<LinkedForm>,
    pub contentdm: Contentdm,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Labels {
    pub before: Vec<String>,
    pub numbered: Vec<String>,
    pub after: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LinkedForm {
    pub parent: Names,
    #[serde(default)]
    pub children: Names,
    pub id: Option<Names>,
    #[serde(default)]
    pub several: String,
    pub outside: Outside,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outside {
    Never,
    Often,
    Unknown,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contentdm {
    pub level: Names,
    pub level_name: Names,
    pub file: Names,
    pub object_ending: String,
    pub number: Names,
}

/// Headers or words, normalized.
#[derive(Default, Deserialize)]
#[serde(from = "Vec<String>")]
pub struct Names(Vec<String>);

impl From<Vec<String>> for Names {
    fn from(names: Vec<String>) -> Self {
        Self(names.iter().map(|name| normalized(name)).collect())
    }
}

impl Names {
    pub fn contains(&self, text: &str) -> bool {
        !text.is_empty() && self.0.contains(&normalized(text))
    }
}

/// A sheet's headers, normalized.
pub struct Headers(Vec<String>);

impl Headers {
    pub fn of(sheet: &Sheet) -> Self {
        let columns = 0..sheet.column_count();
        Self(columns.map(|at| normalized(sheet.header(at))).collect())
    }

    /// In the order of `names`.
    pub fn all<'a>(&'a self, names: &'a Names) -> impl Iterator<Item = usize> {
        let position = |name| self.0.iter().position(|header| header == name);
        names.0.iter().filter_map(position)
    }

    pub fn first(&self, names: &Names) -> Option<usize> {
        self.all(names).next()
    }

    /// Also finds `parents_2` for `parents`.
    pub fn numbered(&self, names: &Names) -> Vec<usize> {
        let stem = |at: usize| self.0[at].trim_end_matches(|c: char| c.is_ascii_digit());
        let is_named = |&at: &usize| names.0.iter().any(|name| name == stem(at));
        (0..self.0.len()).filter(is_named).collect()
    }
}

/// Letters and digits only, in lower case.
pub fn normalized(text: &str) -> String {
    let kept = text.chars().filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}
