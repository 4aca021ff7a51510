//! A regular expression that is compiled when it is first used.

use std::sync::{Arc, OnceLock};

use regex::Regex;
use serde::Deserialize;

/// Most sheets have few of a profile's fields, so most patterns are never needed.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "String")]
pub struct Pattern {
    source: String,
    compiled: Arc<OnceLock<Result<Regex, regex::Error>>>,
}

impl From<String> for Pattern {
    fn from(source: String) -> Self {
        Self {
            source,
            compiled: Arc::default(),
        }
    }
}

impl Pattern {
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Loading refuses a profile with an invalid pattern, so the error is for the loader.
    pub fn regex(&self) -> Result<&Regex, &regex::Error> {
        self.compiled
            .get_or_init(|| Regex::new(&self.source))
            .as_ref()
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.regex().is_ok_and(|regex| regex.is_match(text))
    }
}
