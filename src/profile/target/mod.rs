//! Targets: what a repository's importer takes, as data. docs/targets.md describes the file format.

mod catalog;
mod column;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use serde::Deserialize;

use super::schema::{Pattern, Severity};
pub use catalog::{bundled_names, list, text_of};
pub use column::{Column, Fault, Holds, Record, Values};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Target {
    #[serde(skip)]
    pub name: String,
    #[serde(rename = "format")]
    _format: u32,
    pub title: String,
    #[serde(default, rename = "about")]
    _about: String,
    #[serde(default)]
    signature: Vec<Vec<String>>,
    #[serde(default)]
    pub layout: Layout,
    /// As written between values. Its spaces are optional to the importer.
    #[serde(default)]
    pub separator: String,
    /// Other marks at which the importer cuts a value.
    #[serde(default)]
    reserved: Vec<String>,
    /// Whether repeated values get columns of their own: `creator_1`, `creator_2`.
    #[serde(default)]
    pub numbered: bool,
    /// Markup that means nothing to any other target.
    pub strip: Option<Pattern>,
    #[serde(default)]
    pub children: Children,
    #[serde(default)]
    other_columns: OtherColumns,
    pub max_records: Option<usize>,
    #[serde(default)]
    pub notes: Vec<String>,
    #[serde(default)]
    pub headers: Headers,
    #[serde(default)]
    pub update: Update,
    columns_from: Option<String>,
    #[serde(default)]
    without: Vec<String>,
    #[serde(default, rename = "column")]
    pub columns: Vec<Column>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    #[default]
    Csv,
    ItemFolders,
}

/// What becomes of the children of a compound object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Children {
    #[default]
    Linked,
    /// Each stands alone, so it is given the values that it inherits.
    Copied,
    /// Their files become the parent's.
    Merged,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum OtherColumns {
    #[default]
    LeaveOut,
    Keep,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Headers {
    /// Those that the importer takes besides the target's columns.
    pub own: Option<Pattern>,
    verbatim: Option<bool>,
    pub unique: bool,
    /// Which headers must match `pattern`; all of them when not given.
    only: Option<Pattern>,
    pattern: Option<Pattern>,
    message: Option<String>,
    pub severity: Option<Severity>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Update {
    /// The column by which the importer finds a published record.
    pub key: Option<String>,
    pub blank_erases: bool,
    pub note: Option<String>,
}

impl Headers {
    /// Whether a sheet with the target's signature can be trusted to use its separator.
    pub fn are_verbatim(&self) -> bool {
        self.verbatim.unwrap_or(true)
    }

    /// What is wrong with a header, if anything.
    pub fn fault(&self, header: &str) -> Option<&str> {
        let applies = self.only.as_ref().is_none_or(|only| only.is_match(header));
        let default = "The importer does not take this header. Rename or delete the column.";
        (applies && !self.pattern.as_ref()?.is_match(header))
            .then(|| self.message.as_deref().unwrap_or(default))
    }
}

impl Target {
    /// The position of the column that a header names, whatever its number or language.
    pub fn position(&self, header: &str) -> Option<usize> {
        let find = |name: &str| self.columns.iter().position(|column| column.name == name);
        find(header).or_else(|| find(base_name(header, self.numbered)))
    }

    pub fn keeps_any_column(&self) -> bool {
        self.other_columns == OtherColumns::Keep
    }

    /// The mark in a value at which the importer would cut it.
    pub fn cutting_mark(&self, value: &str) -> Option<&str> {
        let separator = self.separator.trim();
        let mut marks = self.reserved.iter().map(String::as_str).chain([separator]);
        // Looking for one byte is much quicker, and nearly always fails.
        let may_have = |first: &u8| memchr::memchr(*first, value.as_bytes()).is_some();
        marks.find(|mark| mark.as_bytes().first().is_some_and(may_have) && value.contains(mark))
    }

    /// A cell's values as the importer reads them.
    pub fn split<'a>(&'a self, text: &'a str, values: Values) -> impl Iterator<Item = &'a str> {
        let (limit, mark) = match self.separator.trim() {
            mark if mark.is_empty() || values == Values::Text => (1, "\n"),
            mark => (usize::MAX, mark),
        };
        let pieces = text.splitn(limit, mark).map(str::trim);
        pieces.filter(|piece| !piece.is_empty())
    }

    pub fn without_markup<'a>(&self, value: &'a str) -> Cow<'a, str> {
        match self.strip.as_ref().and_then(|strip| strip.regex().ok()) {
            Some(strip) => strip.replace_all(value, ""),
            None => value.into(),
        }
    }
}

/// `dc.title` for `dc.title[en]`, and `creator` for `creator_2`.
fn base_name(header: &str, is_numbered: bool) -> &str {
    let header = header.split_once('[').map_or(header, |(name, _)| name);
    match header.rsplit_once('_') {
        Some((name, number)) if is_numbered && number.parse::<u32>().is_ok() => name,
        _ => header,
    }
}
