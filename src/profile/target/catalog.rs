//! Finding a target: in a file, among the user's own, inside the binary, or by a sheet's headers.

use std::fs;
use std::path::PathBuf;

use serde::Deserialize;

use super::{Layout, Target, base_name};
use crate::profile::error::{ProfileError, advice};
use crate::profile::load::catalog::is_path;
use crate::profile::toml_file::TomlFile;
use crate::sheet::Sheet;
use crate::xdg;

const BUNDLED: &[(&str, &str)] = include!("../../../assets/targets/index.rs");
/// A longer chain of `columns_from` is taken for a circle.
const MAX_DEPTH: usize = 8;

/// What is needed of a target to list it or to recognize it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Listed {
    #[serde(skip)]
    pub name: String,
    pub title: String,
    pub about: String,
    numbered: bool,
    /// Sets of headers, any one of which marks a sheet as the target's. `*` may end a header.
    signature: Vec<Vec<String>>,
}

pub fn bundled_names() -> impl Iterator<Item = &'static str> {
    BUNDLED.iter().map(|(name, _)| *name)
}

/// The user's own come first, and stand in for the bundled ones of their names.
pub fn list() -> Vec<Listed> {
    let entries = user_folder().and_then(|folder| fs::read_dir(folder).ok());
    let paths = entries.into_iter().flatten().flatten().map(|it| it.path());
    let mut paths: Vec<PathBuf> = paths
        .filter(|path| path.extension() == Some("toml".as_ref()))
        .collect();
    paths.sort();
    let own = paths.into_iter().filter_map(|it| TomlFile::read(it).ok());
    let mut listed: Vec<Listed> = Vec::new();
    for file in own.chain(bundled_names().filter_map(bundled)) {
        if listed.iter().all(|known| known.name != file.name) {
            let mut entry: Listed = file.preamble();
            if entry.title.is_empty() {
                entry.title.clone_from(&file.name);
            }
            entry.name = file.name;
            listed.push(entry);
        }
    }
    listed
}

/// A bundled target's file as it ships, or else one of the user's.
pub fn text_of(name: &str) -> Result<String, ProfileError> {
    let file = bundled(name).map_or_else(|| find(name, None), Ok)?;
    Ok(file.text.into_owned())
}

impl Target {
    /// `wanted` is a name or a path.
    pub fn load(wanted: &str) -> Result<Self, ProfileError> {
        parse(&find(wanted, None)?, 0)
    }

    /// The target whose form the sheet is in.
    pub fn of_sheet(sheet: &Sheet) -> Result<Option<Self>, ProfileError> {
        let found =
            (list().into_iter()).find(|it| has_signature(sheet, &it.signature, it.numbered));
        found.map(|it| Self::load(&it.name)).transpose()
    }

    pub fn is_form_of(&self, sheet: &Sheet) -> bool {
        has_signature(sheet, &self.signature, self.numbered)
    }
}

fn has_signature(sheet: &Sheet, signature: &[Vec<String>], is_numbered: bool) -> bool {
    let has = |wanted: &String| {
        let mut headers = (0..sheet.column_count()).map(|column| sheet.header(column).trim());
        headers.any(|header| match wanted.strip_suffix('*') {
            Some(start) => header.starts_with(start),
            None => base_name(header, is_numbered) == wanted,
        })
    };
    (signature.iter()).any(|headers| !headers.is_empty() && headers.iter().all(has))
}

fn find(wanted: &str, referrer: Option<&TomlFile>) -> Result<TomlFile, ProfileError> {
    let referrer_path = referrer.and_then(|referrer| referrer.path.as_ref());
    if is_path(wanted) {
        let folder = referrer_path.map(|path| path.with_file_name(""));
        return TomlFile::read(folder.unwrap_or_default().join(wanted));
    }
    let own = user_folder().map(|folder| folder.join(format!("{wanted}.toml")));
    if let Some(path) = own.filter(|path| referrer_path != Some(path) && path.is_file()) {
        return TomlFile::read(path);
    }
    bundled(wanted).ok_or_else(|| ProfileError::UnknownTarget {
        name: wanted.to_owned(),
        advice: advice(wanted, list().iter().map(|it| it.name.as_str())),
    })
}

fn bundled(wanted: &str) -> Option<TomlFile> {
    let &(name, text) = BUNDLED.iter().find(|(name, _)| *name == wanted)?;
    Some(TomlFile {
        name: name.into(),
        path: None,
        text: text.into(),
    })
}

fn user_folder() -> Option<PathBuf> {
    Some(xdg::config_dir()?.join("targets"))
}

pub(super) fn parse(file: &TomlFile, depth: usize) -> Result<Target, ProfileError> {
    let mut target: Target = file.parse()?;
    target.name.clone_from(&file.name);
    let mistake = |word: &str, message: String| file.mistake(0, Some(word), message);
    if let Some(other) = &target.columns_from {
        if depth == MAX_DEPTH {
            let message = "these targets take their columns from one another in a circle.";
            return Err(mistake("columns_from", message.into()));
        }
        let other = find(other, Some(file)).map_err(|it| mistake(other, it.to_string()))?;
        let mut columns = parse(&other, depth + 1)?.columns;
        columns.retain(|it| !target.without.contains(&it.name));
        for own in std::mem::take(&mut target.columns) {
            match columns.iter_mut().find(|it| it.name == own.name) {
                Some(inherited) => *inherited = own,
                None => columns.push(own),
            }
        }
        target.columns = columns;
    }
    verify(&target, file.path.is_some()).map_err(|(word, message)| mistake(word, message))?;
    Ok(target)
}

/// The error has a word on the faulty line. Compiling every pattern is slow, so only the tests do
/// that for a bundled target.
pub(super) fn verify(target: &Target, with_patterns: bool) -> Result<(), (&str, String)> {
    let (columns, headers) = (&target.columns, &target.headers);
    let names = || columns.iter().map(|column| column.name.as_str());
    if columns.is_empty() {
        return Err(("title", "a target needs at least one [[column]].".into()));
    }
    if target.layout == Layout::Csv && target.separator.trim().is_empty() {
        return Err(("separator", "give a `separator`, such as \"|\".".into()));
    }
    for (position, column) in columns.iter().enumerate() {
        let (name, earlier) = (column.name.as_str(), &columns[..position]);
        if name.trim().is_empty() || earlier.iter().any(|it| it.name == name) {
            return Err((
                name,
                format!("give each column its own name, unlike `{name}`."),
            ));
        }
        if column.holds.is_some() && earlier.iter().any(|it| it.holds == column.holds) {
            let message = format!("`{name}` holds the same as an earlier column. Keep one.");
            return Err((name, message));
        }
        if target.layout == Layout::ItemFolders && name.contains(['/', '\\', '"', '<', '&']) {
            return Err((
                name,
                format!("`{name}` names a file, so it can have no slash or markup."),
            ));
        }
        if let Some(template) = &column.template
            && (!template.contains("{value}")
                || (template.contains("{agent}") && column.agents.is_none()))
        {
            let message = "a template needs {value}, and one with {agent} needs `agents`.";
            return Err((template, message.into()));
        }
    }
    let conditions = columns.iter().flat_map(|column| column.conditions());
    let mut named =
        (conditions.filter_map(|it| it.column.as_deref())).chain(target.update.key.as_deref());
    if let Some(name) = named.find(|name| names().all(|known| known != *name)) {
        let advice = advice(name, names());
        return Err((name, format!("there is no column `{name}`.{advice}")));
    }
    let patterns = [&target.strip, &headers.own, &headers.only, &headers.pattern];
    let patterns =
        (patterns.into_iter().flatten()).chain(columns.iter().flat_map(|it| it.patterns()));
    for pattern in patterns.filter(|_| with_patterns) {
        if let Err(error) = pattern.regex() {
            return Err((
                pattern.source(),
                format!("this pattern is not valid: {error}"),
            ));
        }
    }
    Ok(())
}
