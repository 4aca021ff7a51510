//! A regular expression that is compiled when it is first used.

use std::sync::{Arc, OnceLock};

use regex::Regex;
use serde::Deserialize;

/// Most sheets have few of a profile's fields, so most patterns are never needed.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "String")]
pub struct Pattern {
    source: String,
    compiled: Arc<OnceLock<Result<Compiled, regex::Error>>>,
}

#[derive(Debug)]
struct Compiled {
    regex: Regex,
    /// One for each thread of the pool, since threads that share a pattern contend for its scratch space.
    copies: Box<[OnceLock<Regex>]>,
}

/// Threads beyond these share the original.
const COPIES: usize = 8;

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

    /// Only the loader needs the error: it refuses a profile that has an invalid pattern.
    pub fn regex(&self) -> Result<&Regex, &regex::Error> {
        let compile = || {
            Ok(Compiled {
                regex: Regex::new(&self.source)?,
                copies: vec![OnceLock::new(); COPIES].into(),
            })
        };
        let Compiled { regex, copies } = self.compiled.get_or_init(compile).as_ref()?;
        let copy = rayon::current_thread_index().and_then(|thread| copies.get(thread));
        Ok(copy.map_or(regex, |copy| copy.get_or_init(|| regex.clone())))
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.regex().is_ok_and(|regex| regex.is_match(text))
    }
}
