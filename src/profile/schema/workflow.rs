//! The stages that a sheet goes through, marked in parentheses at the end of its file name.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Deserialize;

/// The words of a mark that stand for someone's initials.
const ROLES: [&str; 2] = ["{cataloger}", "{proofreader}"];

/// One entry for each of `ROLES`.
type Initials = [Option<String>; 2];

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Workflow {
    /// The name of the stage of a file that has no mark.
    unmarked: String,
    /// Words that are never taken for initials.
    #[serde(default)]
    not_initials: Vec<String>,
    #[serde(rename = "stage")]
    stages: Vec<StageEntry>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct StageEntry {
    name: String,
    /// The words between the parentheses.
    mark: String,
    /// How the stage is displayed, if not by its name.
    shown: Option<String>,
}

/// The stage of one sheet.
#[derive(Debug)]
pub struct Stage {
    name: String,
    shown: String,
    initials: Initials,
}

/// A file stem that ends with a stage's mark.
pub struct MarkedStem<'a> {
    /// Everything before the opening parenthesis.
    before: &'a str,
    /// The position of the stage in the workflow.
    index: usize,
    initials: Initials,
    /// Whether the mark is one person's initials and nothing else, like `(mh)`. It could then
    /// also be a short word that is part of the sheet's name, like `(art)`.
    pub is_ambiguous: bool,
}

impl Workflow {
    pub fn stage_of(&self, path: &Path) -> Stage {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let Some(MarkedStem {
            index, initials, ..
        }) = self.parse(&stem)
        else {
            return Stage {
                name: self.unmarked.clone(),
                shown: self.unmarked.clone(),
                initials: Initials::default(),
            };
        };
        let stage = &self.stages[index];
        Stage {
            name: stage.name.clone(),
            shown: fill(stage.shown.as_ref().unwrap_or(&stage.name), &initials),
            initials,
        }
    }

    /// Whether the next stage's mark names someone new.
    pub fn needs_initials(&self, path: &Path) -> bool {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let (next, known) = self.after(self.parse(&stem).as_ref());
        next.is_some_and(|next| fill(&next.mark, &known).contains('{'))
    }

    /// `None` after the last stage, or if initials are needed and these are not two to four letters.
    pub fn next_name(&self, path: &Path, initials: &str) -> Option<PathBuf> {
        let stem = path.file_stem()?.to_str()?;
        let current = self.parse(stem);
        let (next, known) = self.after(current.as_ref());
        let given = initials.replace(['.', ' '], "").to_lowercase();
        let given = self.are_initials(&given).then_some(given);
        let mark = fill(&next?.mark, &known.map(|known| known.or(given.clone())));
        if mark.contains('{') {
            return None;
        }
        let mut name = match current {
            Some(current) => format!("{}({mark})", current.before),
            None => format!("{stem} ({mark})"),
        };
        if let Some(extension) = path.extension() {
            name = format!("{name}.{}", extension.to_str()?);
        }
        Some(path.with_file_name(name))
    }

    pub(in crate::profile) fn parse<'a>(&self, stem: &'a str) -> Option<MarkedStem<'a>> {
        let (before, mark) = stem.trim_end().strip_suffix(')')?.rsplit_once('(')?;
        let words: Vec<&str> = mark.split_whitespace().collect();
        self.stages.iter().enumerate().find_map(|(index, stage)| {
            let initials = self.match_mark(&stage.mark, &words)?;
            let is_ambiguous = ROLES.contains(&stage.mark.trim());
            // Capitals alone are more likely a state or an acronym.
            let is_acronym = is_ambiguous && mark != mark.to_lowercase();
            (!is_acronym).then_some(MarkedStem {
                before,
                index,
                initials,
                is_ambiguous,
            })
        })
    }

    /// The first mark that is unusable, and why.
    pub(in crate::profile) fn invalid_mark(&self) -> Option<(&str, &'static str)> {
        let is_valid = |word: &str| {
            ROLES.contains(&word)
                || word
                    .chars()
                    .all(|c| c.is_alphanumeric() || "-_".contains(c))
        };
        self.stages.iter().enumerate().find_map(|(index, stage)| {
            let is_same = |earlier: &StageEntry| earlier.mark.eq_ignore_ascii_case(&stage.mark);
            let reason = if stage.mark.trim().is_empty() || !stage.mark.split_whitespace().all(is_valid) {
                "a mark is made of plain words, {cataloger} and {proofreader}, with spaces between them."
            } else if self.stages[..index].iter().any(is_same) {
                "an earlier stage has the same mark. Give each its own."
            } else {
                return None;
            };
            Some((stage.mark.as_str(), reason))
        })
    }

    /// The initials among `words`, if the words fit the mark.
    fn match_mark(&self, mark: &str, words: &[&str]) -> Option<Initials> {
        if mark.split_whitespace().count() != words.len() {
            return None;
        }
        let mut initials = Initials::default();
        for (expected, &word) in mark.split_whitespace().zip(words) {
            match ROLES.iter().position(|role| *role == expected) {
                Some(role) if self.are_initials(word) => initials[role] = Some(word.to_owned()),
                None if word.eq_ignore_ascii_case(expected) => {}
                _ => return None,
            }
        }
        Some(initials)
    }

    /// The next stage, and the initials known so far.
    fn after(&self, current: Option<&MarkedStem>) -> (Option<&StageEntry>, Initials) {
        match current {
            Some(current) => (self.stages.get(current.index + 1), current.initials.clone()),
            None => (self.stages.first(), Initials::default()),
        }
    }

    fn are_initials(&self, word: &str) -> bool {
        let mut excluded = self.not_initials.iter();
        (2..=4).contains(&word.chars().count())
            && word.chars().all(char::is_alphabetic)
            && !excluded.any(|other| other.eq_ignore_ascii_case(word))
    }
}

impl MarkedStem<'_> {
    /// The stem without its mark.
    pub fn sheet_name(&self) -> &str {
        self.before.trim_end_matches([' ', '_'])
    }

    /// Those of the first person whom the mark names.
    pub fn first_initials(&self) -> Option<&str> {
        self.initials.iter().find_map(Option::as_deref)
    }
}

impl Stage {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cataloger's and the proofreader's.
    pub fn initials(&self) -> (Option<&str>, Option<&str>) {
        (self.initials[0].as_deref(), self.initials[1].as_deref())
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

/// A role whose initials are not known stays in braces.
fn fill(template: &str, initials: &Initials) -> String {
    let mut text = template.to_owned();
    for (role, initials) in ROLES.iter().zip(initials) {
        if let Some(initials) = initials {
            text = text.replace(role, initials);
        }
    }
    text
}
