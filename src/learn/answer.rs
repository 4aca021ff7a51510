//! The expected answer for one cell of a lesson.

use std::collections::BTreeSet;

use regex::Regex;
use serde::Deserialize;

use crate::profile::Pattern;
use crate::value::list;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Answer {
    /// The header.
    pub column: String,
    /// Counted from 1.
    #[serde(default = "first")]
    pub record: usize,
    /// The model answer; empty for a cell that must be empty.
    pub right: String,
    #[serde(default)]
    pub also: Vec<String>,
    /// Any text that matches this pattern is accepted too.
    pattern: Option<Pattern>,
    /// Whether a repeating field may hold further values.
    #[serde(default)]
    more: bool,
}

fn first() -> usize {
    1
}

impl Answer {
    /// `separator` is that of a repeating field, whose values may come in any order.
    pub fn accepts(&self, text: &str, separator: Option<&str>) -> bool {
        let text = text.trim();
        let is_met_by_text = |answer: &String| match separator {
            Some(separator) => {
                let (wanted, found) = (values(answer, separator), values(text, separator));
                wanted == found || (self.more && !wanted.is_empty() && wanted.is_subset(&found))
            }
            None => answer == text,
        };
        is_met_by_text(&self.right)
            || self.also.iter().any(is_met_by_text)
            || matches!(self.regex(), Some(Ok(regex)) if !text.is_empty() && regex.is_match(text))
    }

    pub fn regex(&self) -> Option<Result<&Regex, &regex::Error>> {
        self.pattern.as_ref().map(Pattern::regex)
    }
}

fn values<'a>(text: &'a str, separator: &str) -> BTreeSet<&'a str> {
    list::items(text, separator)
        .map(|(_, value)| value.trim())
        .filter(|value| !value.is_empty())
        .collect()
}
