//! Finding a profile's text: in a file, among the user's own, or inside the binary.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::ProfileError;
use super::error::advice;
use super::header::Header;
use super::toml_file::TomlFile;
use crate::sheet::Sheet;
use crate::xdg;

const BUNDLED: &[(&str, &str)] = include!("../../assets/profiles/index.rs");

/// The profile for a sheet that no other clearly fits.
const GENERAL: &str = "dc";

/// One telltale header may be chance.
const SIGNATURE_MATCHES: usize = 2;

/// What is needed of a profile to list it or to detect it.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Preamble {
    title: Option<String>,
    signature: Vec<String>,
}

/// Whether a profile is asked for by its path, rather than by its name.
pub fn is_path(wanted: &str) -> bool {
    wanted.ends_with(".toml") || wanted.contains(std::path::is_separator)
}

/// `wanted` is a name, or a path, which is relative to the file that asks for it.
pub fn find(wanted: &str, asker: Option<&TomlFile>) -> Result<TomlFile, ProfileError> {
    let asker_path = asker.and_then(|asker| asker.path.as_deref());
    if is_path(wanted) {
        let folder = asker_path.and_then(Path::parent).unwrap_or(Path::new(""));
        return TomlFile::read(folder.join(wanted));
    }
    // A user's file stands in for the bundled profile of its name, and may extend it.
    let asker_is_bundled = asker.is_some() && asker_path.is_none();
    let own = own_folder()
        .map(|folder| folder.join(format!("{wanted}.toml")))
        .filter(|path| !asker_is_bundled && asker_path != Some(path) && path.is_file());
    if let Some(path) = own {
        return TomlFile::read(path);
    }
    let found = bundled().find(|source| source.name.eq_ignore_ascii_case(wanted));
    found.ok_or_else(|| ProfileError::Unknown {
        name: wanted.to_owned(),
        advice: advice(wanted, titles().iter().map(|(name, _)| name.as_str())),
    })
}

/// The profile with most of its telltale headers in the sheet. The user's own wins a tie.
pub fn detect(sheet: &Sheet) -> Result<TomlFile, ProfileError> {
    let headers: Vec<Header> = (0..sheet.column_count())
        .map(|column| Header::new(sheet.header(column)))
        .collect();
    let scored = bundled().chain(own()).map(|source| {
        let signature = source.preamble::<Preamble>().signature;
        let present = signature
            .iter()
            .filter(|name| headers.contains(&Header::new(name)));
        (present.count(), source.name)
    });
    let best = scored
        .filter(|(score, _)| *score >= SIGNATURE_MATCHES)
        .max_by_key(|(score, _)| *score);
    find(best.as_ref().map_or(GENERAL, |(_, name)| name), None)
}

/// The name and title of each of the user's own profiles, and of each bundled one that has a title.
pub fn titles() -> Vec<(String, String)> {
    let title = |source: &TomlFile| source.preamble::<Preamble>().title;
    let mut by_name = BTreeMap::new();
    for source in bundled() {
        by_name.extend(title(&source).map(|title| (source.name, title)));
    }
    for source in own() {
        by_name.insert(source.name.clone(), title(&source).unwrap_or(source.name));
    }
    by_name.into_iter().collect()
}

pub fn bundled() -> impl Iterator<Item = TomlFile> {
    BUNDLED.iter().map(|&(name, text)| TomlFile {
        name: name.into(),
        path: None,
        text: text.into(),
    })
}

fn own() -> impl Iterator<Item = TomlFile> {
    let entries = own_folder().and_then(|folder| fs::read_dir(folder).ok());
    let mut paths: Vec<PathBuf> = entries
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension() == Some("toml".as_ref()))
        .collect();
    paths.sort();
    paths
        .into_iter()
        .filter_map(|path| TomlFile::read(path).ok())
}

fn own_folder() -> Option<PathBuf> {
    Some(xdg::config_dir()?.join("profiles"))
}
