//! How far a sheet has come, as its file name tells: `items (mh DONE kh).xlsx`.

use std::fmt;
use std::path::{Path, PathBuf};

const DONE: &str = "DONE";

/// Each holds the initials of the cataloger, and then of the proofreader.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stage {
    NotStarted,
    Cataloging(String),
    Cataloged(String),
    Proofreading(String, String),
    Proofread(String, String),
}

impl Stage {
    pub fn of(path: &Path) -> Self {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        split_name(&stem).1
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::NotStarted => "not started",
            Self::Cataloging(_) => "cataloging",
            Self::Cataloged(_) => "cataloged",
            Self::Proofreading(..) => "proofreading",
            Self::Proofread(..) => "proofread",
        }
    }

    /// The cataloger's and the proofreader's.
    pub fn initials(&self) -> (Option<&str>, Option<&str>) {
        match self {
            Self::NotStarted => (None, None),
            Self::Cataloging(first) | Self::Cataloged(first) => (Some(first), None),
            Self::Proofreading(first, second) | Self::Proofread(first, second) => {
                (Some(first), Some(second))
            }
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name();
        match self.initials() {
            (Some(first), Some(second)) => write!(f, "{name} ({second}; cataloged by {first})"),
            (Some(first), None) => write!(f, "{name} ({first})"),
            _ => f.write_str(name),
        }
    }
}

/// A file's stem without its stage, and the stage.
pub fn split_name(stem: &str) -> (&str, Stage) {
    let Some((open, stage)) = split(stem) else {
        return (stem, Stage::NotStarted);
    };
    let name = open.rsplit_once('(').map_or(open, |(name, _)| name);
    (name.trim_end_matches([' ', '_']), stage)
}

/// Whether someone new takes the sheet at its next stage.
pub fn needs_initials(path: &Path) -> bool {
    matches!(Stage::of(path), Stage::NotStarted | Stage::Cataloged(_))
}

/// `None` after the last stage, or if initials are needed and these are not two to four letters.
pub fn next_name(path: &Path, initials: &str) -> Option<PathBuf> {
    let stem = path.file_stem()?.to_str()?;
    let initials = initials.replace(['.', ' '], "").to_lowercase();
    let initials = are_initials(&initials).then_some(initials);
    let mut name = match split(stem) {
        None => format!("{stem} ({})", initials?),
        Some((_, Stage::Proofread(..))) => return None,
        Some((open, Stage::Cataloged(_))) => format!("{open} {})", initials?),
        Some((open, _)) => format!("{open} {DONE})"),
    };
    if let Some(extension) = path.extension() {
        name = format!("{name}.{}", extension.to_str()?);
    }
    Some(path.with_file_name(name))
}

/// The stem up to its closing parenthesis, and the stage that it gives.
fn split(stem: &str) -> Option<(&str, Stage)> {
    let open = stem.trim_end().strip_suffix(')')?.trim_end();
    let words: Vec<&str> = open.rsplit_once('(')?.1.split_whitespace().collect();
    let mut endings = words.iter().skip(1).step_by(2);
    let mut people = words.iter().step_by(2);
    if !endings.all(|word| word.eq_ignore_ascii_case(DONE)) || !people.all(|w| are_initials(w)) {
        return None;
    }
    let stage = match words[..] {
        // Capitals alone are more likely a state or an acronym.
        [first] if first == first.to_lowercase() => Stage::Cataloging(first.into()),
        [first, _] => Stage::Cataloged(first.into()),
        [first, _, second] => Stage::Proofreading(first.into(), second.into()),
        [first, _, second, _] => Stage::Proofread(first.into(), second.into()),
        _ => return None,
    };
    Some((open, stage))
}

fn are_initials(word: &str) -> bool {
    const WORDS: [&str; 5] = ["copy", "done", "new", "old", "test"];
    (2..=4).contains(&word.chars().count())
        && word.chars().all(char::is_alphabetic)
        && !WORDS.contains(&word.to_lowercase().as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sheet_goes_through_every_stage() {
        let mut path = PathBuf::from("work/v1.2 (copy).xlsx");
        for (initials, ending, stage) in [
            ("M.H.", "(mh)", "cataloging (mh)"),
            ("", "(mh DONE)", "cataloged (mh)"),
            ("kh", "(mh DONE kh)", "proofreading (kh; cataloged by mh)"),
            ("", "(mh DONE kh DONE)", "proofread (kh; cataloged by mh)"),
        ] {
            assert_eq!(needs_initials(&path), !initials.is_empty());
            path = next_name(&path, initials).unwrap();
            assert_eq!(path, Path::new(&format!("work/v1.2 (copy) {ending}.xlsx")));
            assert_eq!(Stage::of(&path).to_string(), stage);
        }
        assert_eq!(next_name(&path, "ab"), None);
    }

    #[test]
    fn other_parentheses_are_no_stage() {
        for name in ["a (1).csv", "a (TX).csv", "a (two words).csv", "a ().csv"] {
            assert_eq!(Stage::of(Path::new(name)), Stage::NotStarted, "{name}");
        }
        assert_eq!(Stage::of(Path::new("a_(mh DONE).csv")).name(), "cataloged");
        assert_eq!(next_name(Path::new("a.csv"), "../x"), None);
    }
}
