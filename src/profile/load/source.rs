//! Reading the files of one profile, and remembering where each definition was written.

use std::rc::Rc;

use rayon::prelude::*;
use toml::Spanned;

use super::catalog;
use super::format::{FORMAT, ProfileFile};
use crate::profile::error::{ProfileError, advice};
use crate::profile::schema::from_file;
use crate::profile::toml_file::TomlFile;

/// A place in a profile's files.
#[derive(Clone)]
pub struct Origin {
    pub file: Rc<TomlFile>,
    /// A byte offset in the file.
    at: usize,
    /// 0 in the profile that was asked for, 1 in the one that it extends, and so on.
    pub depth: usize,
    /// False in format 1, where a pattern is used exactly as written.
    pub allows_references: bool,
}

impl Origin {
    /// The place of a value in the same file.
    pub fn of<T>(&self, value: &Spanned<T>) -> Self {
        self.moved_to(value.span().start)
    }

    fn moved_to(&self, at: usize) -> Self {
        Self { at, ..self.clone() }
    }

    /// Tests cover the bundled files, so loading skips the slow checks on them.
    pub fn is_bundled(&self) -> bool {
        self.file.path.is_none()
    }

    pub fn mistake(&self, message: impl Into<String>) -> ProfileError {
        self.file.mistake(self.at, None, message.into())
    }

    /// An error on the first line from here that has `word` as a key or a value.
    pub fn mistake_at(&self, word: &str, message: impl Into<String>) -> ProfileError {
        self.file.mistake(self.at, Some(word), message.into())
    }

    /// An error on the first line from here that has `text` anywhere.
    pub fn mistake_in(&self, text: &str, message: impl Into<String>) -> ProfileError {
        let offset = self.file.text[self.at..].find(text).unwrap_or(0);
        self.moved_to(self.at + offset).mistake(message)
    }

    pub fn unknown<'a>(
        &self,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> ProfileError {
        let message = format!("there is no {what} named `{name}`.{}", advice(name, known));
        self.mistake_at(name, message)
    }
}

/// A parsed file, and its start.
pub struct Source {
    pub origin: Origin,
    pub content: ProfileFile,
}

impl Source {
    pub fn parse(file: TomlFile, depth: usize) -> Result<Self, ProfileError> {
        let content = file.parse_up_to(FORMAT)?;
        Self::new(file, content, depth)
    }

    fn new(file: TomlFile, content: ProfileFile, depth: usize) -> Result<Self, ProfileError> {
        let origin = Origin {
            file: Rc::new(file),
            at: 0,
            depth,
            allows_references: content.format >= 2,
        };
        for field in &content.field {
            let mut wordings = field.get_ref().from_file.iter().flatten();
            if let Some(name) = wordings.find_map(|wording| wording.unknown_placeholder()) {
                let known = from_file::placeholders();
                return Err(origin.of(field).unknown(
                    "placeholder",
                    name,
                    known.iter().map(String::as_str),
                ));
            }
        }
        Ok(Self { origin, content })
    }

    /// Never inherited, so that a profile is not mistaken for the one that it extends.
    pub fn label(&self) -> String {
        let label = self.content.label.as_ref();
        label.unwrap_or(&self.origin.file.name).clone()
    }

    /// The files that this main file includes, in order, and then itself.
    pub fn with_included(self) -> Result<Vec<Self>, ProfileError> {
        if !self.origin.allows_references
            && let Some((at, feature)) = self.content.format_2_feature()
        {
            let message = format!("{feature} needs `format = 2` at the top of this file.");
            return Err(self.origin.moved_to(at).mistake(message));
        }
        let mut sources = Vec::new();
        let read = |path: &Spanned<String>| {
            catalog::included(path.get_ref(), &self.origin.file)
                .map_err(|error| self.origin.of(path).mistake(error.to_string()))
        };
        let files = self.content.include.iter().map(read);
        let files: Vec<TomlFile> = files.collect::<Result<_, _>>()?;
        let contents: Vec<_> = files
            .par_iter()
            .map(|file| file.parse_up_to(FORMAT))
            .collect();
        for (file, content) in files.into_iter().zip(contents) {
            let mut source = Self::new(file, content?, self.origin.depth)?;
            source.origin.allows_references = true;
            if let Some(key) = source.content.main_file_key() {
                let message = format!("`{key}` belongs in the profile's main file. Move it there.");
                return Err(source.origin.mistake_at(key, message));
            }
            sources.push(source);
        }
        sources.push(self);
        Ok(sources)
    }
}
