//! Finding a profile's text: in a file, among the user's own, or inside the binary.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::ProfileError;
use super::error::{advice, explain};
use super::format::FORMAT;
use super::header::Header;
use crate::sheet::Sheet;
use crate::xdg;

const BUNDLED: &[(&str, &str)] = include!("../../assets/profiles/index.rs");

/// The profile for a sheet that no other clearly fits.
const GENERAL: &str = "dc";

/// One telltale header may be chance.
const SIGNATURE_MATCHES: usize = 2;

#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    /// `None` for a bundled profile.
    pub path: Option<PathBuf>,
    pub text: Cow<'static, str>,
}

/// The keys above a file's first table, which are read without parsing the rest.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Preamble {
    pub format: u32,
    title: Option<String>,
    signature: Vec<String>,
}

impl Source {
    /// `wanted` is a name, or a path, which is relative to the profile that asks for it.
    pub fn find(wanted: &str, asker: Option<&Source>) -> Result<Self, ProfileError> {
        let asker_path = asker.and_then(|asker| asker.path.as_deref());
        if wanted.ends_with(".toml") || wanted.contains(std::path::is_separator) {
            let folder = asker_path.and_then(Path::parent).unwrap_or(Path::new(""));
            return Self::read(folder.join(wanted));
        }
        // A user's file stands in for the bundled profile of its name, and may extend it.
        let asker_is_bundled = asker.is_some() && asker_path.is_none();
        let own = own_folder()
            .map(|folder| folder.join(format!("{wanted}.toml")))
            .filter(|path| !asker_is_bundled && asker_path != Some(path) && path.is_file());
        if let Some(path) = own {
            return Self::read(path);
        }
        let bundled = Self::bundled().find(|source| source.name.eq_ignore_ascii_case(wanted));
        bundled.ok_or_else(|| ProfileError::Unknown {
            name: wanted.to_owned(),
            advice: advice(wanted, titles().iter().map(|(name, _)| name.as_str())),
        })
    }

    pub fn bundled() -> impl Iterator<Item = Self> {
        BUNDLED.iter().map(|&(name, text)| Self {
            name: name.into(),
            path: None,
            text: text.into(),
        })
    }

    /// The profile with most of its telltale headers in the sheet. The user's own wins a tie.
    pub fn detect(sheet: &Sheet) -> Result<Self, ProfileError> {
        let headers: Vec<Header> = (0..sheet.column_count())
            .map(|column| Header::new(sheet.header(column)))
            .collect();
        let scored = Self::bundled().chain(Self::own()).map(|source| {
            let signature = source.preamble().signature;
            let present = signature
                .iter()
                .map(|name| Header::new(name))
                .filter(|name| headers.contains(name));
            (present.count(), source)
        });
        let best = scored
            .filter(|(score, _)| *score >= SIGNATURE_MATCHES)
            .max_by_key(|(score, _)| *score);
        Self::find(
            best.as_ref().map_or(GENERAL, |(_, source)| &source.name),
            None,
        )
    }

    pub fn preamble(&self) -> Preamble {
        let end = self.text.find("\n[").unwrap_or(self.text.len());
        toml::from_str(self.text[..end].trim_end()).unwrap_or_default()
    }

    /// A mistake at byte `at`, or at the next place from there where `word` stands.
    pub fn mistake(&self, at: usize, word: Option<&str>, message: String) -> ProfileError {
        let rest = self.text.get(at..).unwrap_or("");
        let found = word.and_then(|word| {
            let forms = [
                format!("\n{word} "),
                format!("\n{word}="),
                format!("\"{word}\""),
                format!("'{word}'"),
            ];
            let on_this_line = rest.starts_with(word) || rest.starts_with(&forms[2]);
            forms
                .iter()
                .filter_map(|form| rest.find(form))
                .min()
                .filter(|_| !on_this_line)
        });
        let end = at + found.map_or(0, |offset| offset + 1);
        let line = self
            .text
            .bytes()
            .take(end)
            .filter(|&byte| byte == b'\n')
            .count()
            + 1;
        let file = self
            .path
            .as_ref()
            .map_or(self.name.clone(), |path| path.display().to_string());
        ProfileError::Mistake {
            file,
            line,
            message,
        }
    }

    /// Reads one of our TOML files, saying on which line any mistake is and what was likely meant.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, ProfileError> {
        let format = self.preamble().format;
        if format > FORMAT {
            let message = format!(
                "this file is in format {format}, and this recto reads format {FORMAT}. Install a newer recto."
            );
            return Err(self.mistake(self.text.find("format").unwrap_or(0), None, message));
        }
        toml::from_str(&self.text).map_err(|error| {
            let at = error.span().map_or(0, |span| span.start);
            let line = self.text.get(at..).and_then(|rest| rest.lines().next());
            let (message, word) = explain(&error, line.is_some_and(|line| line.contains("rule]]")));
            self.mistake(at, word, message)
        })
    }

    pub fn read(path: PathBuf) -> Result<Self, ProfileError> {
        match fs::read_to_string(&path) {
            Ok(text) => Ok(Self {
                name: path
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned(),
                text: text.trim_start_matches('\u{feff}').to_owned().into(),
                path: Some(path),
            }),
            Err(cause) => Err(ProfileError::Unreadable { path, cause }),
        }
    }

    fn own() -> Vec<Self> {
        let entries = own_folder().and_then(|folder| fs::read_dir(folder).ok());
        let mut paths: Vec<PathBuf> = entries
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        paths.retain(|path| {
            path.extension()
                .is_some_and(|extension| extension == "toml")
        });
        paths.sort();
        paths
            .into_iter()
            .filter_map(|path| Self::read(path).ok())
            .collect()
    }
}

fn own_folder() -> Option<PathBuf> {
    Some(xdg::config_dir()?.join("profiles"))
}

/// The name and title of each bundled profile, and of the user's own.
pub fn titles() -> Vec<(String, String)> {
    let bundled =
        Source::bundled().filter_map(|source| Some((source.preamble().title?, source.name)));
    let own = Source::own().into_iter().map(|source| {
        (
            source
                .preamble()
                .title
                .unwrap_or_else(|| source.name.clone()),
            source.name,
        )
    });
    let by_name: BTreeMap<String, String> = bundled
        .chain(own)
        .map(|(title, name)| (name, title))
        .collect();
    by_name.into_iter().collect()
}
