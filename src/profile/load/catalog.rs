//! Finding a profile's text: in a file, among the user's own, or inside the binary.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::Deserialize;

use crate::profile::error::{ProfileError, advice};
use crate::profile::mapping::header::Header;
use crate::profile::toml_file::{TomlFile, preamble};
use crate::sheet::Sheet;
use crate::xdg;

/// Each file's path under assets/profiles, and its text.
const BUNDLED: &[(&str, &str)] = include!("../../../assets/profiles/index.rs");

/// The profile for a sheet that no other clearly fits.
const GENERAL: &str = "dc";

/// How many headers of a profile's signature a sheet must have. One may match by chance.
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
pub fn find(wanted: &str, referrer: Option<&TomlFile>) -> Result<TomlFile, ProfileError> {
    let referrer_path = referrer.and_then(|referrer| referrer.path.as_deref());
    if is_path(wanted) {
        let folder = referrer_path
            .and_then(Path::parent)
            .unwrap_or(Path::new(""));
        return TomlFile::read(folder.join(wanted));
    }
    // A user's file stands in for the bundled profile of its name, and may extend it.
    let referrer_is_bundled = referrer.is_some() && referrer_path.is_none();
    let own = user_folder()
        .map(|folder| folder.join(format!("{wanted}.toml")))
        .filter(|path| !referrer_is_bundled && referrer_path != Some(path) && path.is_file());
    if let Some(path) = own {
        return TomlFile::read(path);
    }
    let found = bundled().find(|source| source.name.eq_ignore_ascii_case(wanted));
    found.ok_or_else(|| ProfileError::Unknown {
        name: wanted.to_owned(),
        advice: advice(wanted, titles().iter().map(|(name, _)| name.as_str())),
    })
}

/// A file that `referrer` includes. The path is relative to `referrer`.
pub fn included(path: &str, referrer: &TomlFile) -> Result<TomlFile, ProfileError> {
    match &referrer.path {
        Some(main) => TomlFile::read(main.with_file_name("").join(path)),
        None => bundled_file(path),
    }
}

pub fn bundled_file(path: &str) -> Result<TomlFile, ProfileError> {
    let found = BUNDLED.iter().find(|(known, _)| *known == path);
    let (_, text) = found.ok_or_else(|| ProfileError::Unreadable {
        path: path.into(),
        cause: io::ErrorKind::NotFound.into(),
    })?;
    Ok(TomlFile {
        name: path.into(),
        path: None,
        text: (*text).into(),
    })
}

/// The profile with most of its signature headers in the sheet. The user's own wins a tie.
pub fn detect(sheet: &Sheet) -> Result<TomlFile, ProfileError> {
    let headers: Vec<Header> = (0..sheet.column_count())
        .map(|column| Header::new(sheet.header(column)))
        .collect();
    let scored = bundled().chain(user_profiles()).map(|source| {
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
    for source in user_profiles() {
        by_name.insert(source.name.clone(), title(&source).unwrap_or(source.name));
    }
    by_name.into_iter().collect()
}

/// The names of the bundled profiles that a user can pick. It parses nothing.
pub fn bundled_names() -> impl Iterator<Item = &'static str> {
    let has_title = |text: &str| preamble(text).contains("\ntitle =");
    bundled_profiles()
        .filter(move |(_, text)| has_title(text))
        .map(|(name, _)| name)
}

pub fn bundled() -> impl Iterator<Item = TomlFile> {
    bundled_profiles().map(|(name, text)| TomlFile {
        name: name.into(),
        path: None,
        text: text.into(),
    })
}

/// Names and texts. Files in subfolders are only for including.
fn bundled_profiles() -> impl Iterator<Item = (&'static str, &'static str)> {
    let main_files = BUNDLED.iter().filter(|(path, _)| !path.contains('/'));
    main_files.map(|&(path, text)| (path.trim_end_matches(".toml"), text))
}

fn user_profiles() -> impl Iterator<Item = TomlFile> {
    let entries = user_folder().and_then(|folder| fs::read_dir(folder).ok());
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

fn user_folder() -> Option<PathBuf> {
    Some(xdg::config_dir()?.join("profiles"))
}
