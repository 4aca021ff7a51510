//! What a file's name says of it: which item it belongs to, and as which version, side or page.

use std::path::{Component, Path};
use std::sync::LazyLock;

use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use crate::media::Format;

const SEPARATORS: [char; 4] = ['_', '-', '.', ' '];
const THUMBNAIL_WORDS: [&str; 5] = ["th", "thumb", "thumbs", "thumbnail", "thumbnails"];
/// Words that end the name of one version of a file. `sm` is a service master, or a small copy.
const VERSION_WORDS: [&str; 6] = [
    "opt",
    "sm",
    "master",
    "access",
    "preservation",
    "derivative",
];
const VERSION_FOLDERS: [&str; 6] = ["archival", "original", "service", "upload", "web", "small"];

/// The versions of an item, the one that best stands for it first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Recording,
    MasterRecording,
    Document,
    Picture,
    Jpeg2000,
    MasterPicture,
    Raw,
    Thumbnail,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Front,
    /// Both sides in one picture.
    Composite,
    /// A numbered or lettered page, which may also be an item of its own.
    Page,
    Back,
}

impl Role {
    pub fn of(path: &str) -> Self {
        let stem = without_extension(path).to_lowercase();
        let mut words = stem.split('/').chain(stem.rsplit(['_', '-']).next());
        match Format::of_file_name(path) {
            None => Self::Other,
            _ if words.any(|word| THUMBNAIL_WORDS.contains(&word)) => Self::Thumbnail,
            Some(Format::Pdf) => Self::Document,
            Some(Format::Jpeg2000) => Self::Jpeg2000,
            Some(Format::Tiff) => Self::MasterPicture,
            Some(Format::CanonRaw) => Self::Raw,
            Some(Format::Jpeg | Format::Png) => Self::Picture,
            Some(
                Format::Wav
                | Format::Aiff
                | Format::Flac
                | Format::QuickTime
                | Format::Avi
                | Format::Matroska,
            ) => Self::MasterRecording,
            Some(format) if format.is_recording() => Self::Recording,
            Some(_) => Self::Thumbnail,
        }
    }

    pub fn is_master(self) -> bool {
        matches!(
            self,
            Self::MasterRecording | Self::MasterPicture | Self::Raw
        )
    }
}

pub fn has_extension(name: &str) -> bool {
    Format::of_file_name(name).is_some()
}

/// Whether the path stays inside the folder that it starts from.
pub fn is_relative(name: &str) -> bool {
    let mut steps = Path::new(name).components();
    steps.all(|step| matches!(step, Component::Normal(_) | Component::CurDir))
}

/// Whether the folder is named for a version of the files, as `masters` and `jpg` are.
pub fn is_version_folder(folder: &Path) -> bool {
    let name = folder
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let singular = name.strip_suffix('s').unwrap_or(&name);
    let mut known = VERSION_WORDS
        .iter()
        .chain(&VERSION_FOLDERS)
        .chain(&THUMBNAIL_WORDS);
    known.any(|word| *word == name || *word == singular) || Format::of_extension(singular).is_some()
}

/// In lower case, with accents composed and Windows' backslashes turned.
pub fn normalized(path: &str) -> String {
    let path: String = path.to_lowercase().replace('\\', "/").nfc().collect();
    path.trim_start_matches("./")
        .trim_start_matches('/')
        .to_owned()
}

pub fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// What all versions of a file share: `box1/masters/A_01_sm.tif` gives `box1/a_01`.
pub fn key(path: &str) -> String {
    let path = normalized(path);
    let (folders, name) = path.rsplit_once('/').unwrap_or(("", &path));
    let mut stem = without_extension(name);
    while let Some((rest, word)) = stem.rsplit_once(['_', '-'])
        && !rest.is_empty()
        && (VERSION_WORDS.contains(&word) || THUMBNAIL_WORDS.contains(&word) || is_resolution(word))
    {
        stem = rest;
    }
    let folders = folders
        .split('/')
        .filter(|folder| !is_version_folder(Path::new(folder)));
    let steps: Vec<&str> = folders
        .chain([stem])
        .filter(|step| !step.is_empty())
        .collect();
    steps.join("/")
}

/// For the key of a side or a page, the key of the whole item.
pub fn whole_and_part(key: &str) -> Option<(&str, Part)> {
    static ENDING: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = "(?:[0-9_. -](?<side>front|recto|back|verso|[rvabc])|(?<page>(?:page|pg|p)[_. -]?[0-9]+)|[_. -](?<number>[0-9]+))$";
        Regex::new(pattern).expect("the pattern is valid")
    });
    let ending = ENDING.captures(key)?.iter().skip(1).flatten().next()?;
    let part = match ending.as_str() {
        "front" | "recto" | "r" => Part::Front,
        "back" | "verso" | "v" => Part::Back,
        "c" => Part::Composite,
        _ => Part::Page,
    };
    Some((key[..ending.start()].trim_end_matches(SEPARATORS), part))
}

/// An identifier such as `Ag2017.0042` has no extension.
fn without_extension(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, _)) if has_extension(name) => stem,
        _ => name,
    }
}

fn is_resolution(word: &str) -> bool {
    let number = word.strip_suffix("ppi").or(word.strip_suffix("dpi"));
    number.is_some_and(|number| number.parse::<u32>().is_ok())
}
