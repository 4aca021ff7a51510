//! How a profile words the facts of a record's files, and the rules that compare the two.

use serde::Deserialize;

use super::pattern::Pattern;
use super::template;
use crate::media::Format;
use crate::media::wording::{FACTS, Wording};

/// One way to write a field. It applies if the file says all that it needs.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FileWording {
    /// Media types, or their first halves; any file when empty.
    #[serde(default)]
    types: Vec<String>,
    /// As in a guided form, with placeholders such as `{file.width}`.
    text: String,
}

/// Which of a record's files is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    File,
    Master,
    Front,
    Back,
}

const SOURCES: [(&str, Source); 4] = [
    ("file", Source::File),
    ("master", Source::Master),
    ("front", Source::Front),
    ("back", Source::Back),
];

/// A fault of the file itself, or of the match between files and records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FileFault {
    Missing,
    WithoutRecord,
    Empty,
    CutShort,
    Damaged,
    Misnamed,
    Identical,
}

/// What a cell says of a file must be true of it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FileFacts {
    pub facts: Vec<Fact>,
    /// A statement passes if it is true of any of these. The fix comes from the first that is there.
    pub of: Vec<Version>,
    /// The part of the cell that speaks of that file; all of it when not given.
    pub within: Option<Pattern>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fact {
    Format,
    Pixels,
    Resolution,
    Depth,
    Pages,
    Size,
    Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Version {
    File,
    Master,
}

/// What the files that a field names may be like.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FileLimit {
    /// The files that it applies to, as in [`FileWording`].
    #[serde(default)]
    pub types: Vec<String>,
    /// The media type that they must have.
    pub must_be: Option<String>,
    /// The lengths in pixels that pass.
    #[serde(default)]
    pub long_edge: Vec<u32>,
    pub max_megabytes: Option<u64>,
}

impl FileWording {
    pub fn is_for(&self, format: Format) -> bool {
        is_among(format, &self.types)
    }

    pub fn fill(&self, value: &impl Fn(&str) -> Option<String>) -> Option<String> {
        let (text, is_whole) = template::fill(&mut self.text.chars(), value);
        is_whole.then_some(text)
    }

    pub(in crate::profile) fn unknown_placeholder(&self) -> Option<&str> {
        template::labels(&self.text).find(|name| placeholder(name).is_none())
    }
}

impl FileLimit {
    pub fn is_for(&self, format: Format) -> bool {
        is_among(format, &self.types)
    }
}

fn is_among(format: Format, types: &[String]) -> bool {
    types.is_empty() || types.iter().any(|wanted| format.is_of_type(wanted))
}

/// The file and the fact that a name such as `master.ppi` stands for.
pub fn placeholder(name: &str) -> Option<(Source, Wording)> {
    let (source, fact) = name.split_once('.')?;
    let (_, source) = SOURCES.iter().find(|(known, _)| *known == source)?;
    let (_, wording) = FACTS.iter().find(|(known, _)| *known == fact)?;
    Some((*source, *wording))
}

pub fn placeholders() -> Vec<String> {
    let of = |source: &'static str| {
        FACTS
            .iter()
            .map(move |(fact, _)| format!("{source}.{fact}"))
    };
    SOURCES.iter().flat_map(|(source, _)| of(source)).collect()
}
