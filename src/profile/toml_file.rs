//! Reading and changing the TOML files that people also edit by hand.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use toml_edit::{DocumentMut, Item, Table, Value};

use super::error::{ProfileError, explain};
use crate::file::{FolderLock, create_folder, write_atomically};

/// The newest `format` that this program reads, unless a kind of file states its own.
const FORMAT: u32 = 1;

/// A file's text, which is kept so that a mistake found later can be given its line.
#[derive(Clone, Debug)]
pub struct TomlFile {
    pub name: String,
    /// `None` for a bundled profile.
    pub path: Option<PathBuf>,
    pub text: Cow<'static, str>,
}

#[derive(Default, Deserialize)]
struct Version {
    format: u32,
}

impl TomlFile {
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

    /// The keys above the first table, which are read without parsing the rest.
    pub fn preamble<T: DeserializeOwned + Default>(&self) -> T {
        toml::from_str(preamble(&self.text)).unwrap_or_default()
    }

    /// Refuses a newer format, and says on which line any mistake is and what was likely meant.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, ProfileError> {
        self.parse_up_to(FORMAT)
    }

    /// As [`parse`](Self::parse), for a kind of file whose newest format is `newest`.
    pub fn parse_up_to<T: DeserializeOwned>(&self, newest: u32) -> Result<T, ProfileError> {
        let format = self.preamble::<Version>().format;
        if format > newest {
            let message = format!(
                "this file is in format {format}, and this recto reads format {newest}. Install a newer recto."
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

    /// An error on the line of byte `at`, or of the first `word` after it.
    pub fn mistake(&self, at: usize, word: Option<&str>, message: String) -> ProfileError {
        let rest = self.text.get(at..).unwrap_or("");
        let found = word.and_then(|word| {
            let forms = [
                format!("\n{word} "),
                format!("\n{word}="),
                format!("\"{word}\""),
                format!("'{word}'"),
            ];
            let on_this_line =
                (!word.is_empty() && rest.starts_with(word)) || rest.starts_with(&forms[2]);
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
}

/// A value that may be written either way. Unlike an untagged enum, it keeps the error that names
/// a misspelled key in the table.
pub enum TextOrTable<T> {
    Text(String),
    Table(T),
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for TextOrTable<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Either<T> {
            type Value = TextOrTable<T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("text in quotes, or a table in braces")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
                Ok(TextOrTable::Text(text.to_owned()))
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map)).map(TextOrTable::Table)
            }
        }
        deserializer.deserialize_any(Either(PhantomData))
    }
}

/// The text above a file's first table.
pub fn preamble(text: &str) -> &str {
    text[..text.find("\n[").unwrap_or(text.len())].trim_end()
}

/// A mistake is reported with its line and the likely intent, and a newer format is refused.
pub fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, ProfileError> {
    TomlFile::read(path.to_owned())?.parse()
}

/// Edits the file under a lock, creating it if need be, and keeps its comments and layout. `edit`
/// returns `None` if the file does not have the structure that it expects.
pub fn change_toml(
    path: &Path,
    edit: impl FnOnce(&mut DocumentMut) -> Option<()>,
) -> Result<(), ProfileError> {
    let unwritable = |cause| ProfileError::Unwritable {
        path: path.to_owned(),
        cause,
    };
    create_folder(&path.with_file_name("")).map_err(unwritable)?;
    let _lock = FolderLock::wait(path);
    let text = if path.exists() {
        TomlFile::read(path.to_owned())?.text
    } else {
        "format = 1\n".into()
    };
    let edited = text
        .parse::<DocumentMut>()
        .ok()
        .and_then(|mut document| edit(&mut document).map(|()| document));
    let document = edited.ok_or_else(|| {
        unwritable(io::Error::other(
            "it is laid out in a way that only you can change",
        ))
    })?;
    write_atomically(path, |out| write!(out, "{document}")).map_err(unwritable)
}

/// Sets a key, keeping the comments above it and after its value.
pub fn set_toml_value(table: &mut Table, key: &str, value: impl Into<Value>) {
    let mut value = value.into();
    if let Some(old) = table.get(key).and_then(Item::as_value) {
        *value.decor_mut() = old.decor().clone();
    }
    table[key] = Item::Value(value);
}
