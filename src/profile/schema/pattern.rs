//! A regular expression that is compiled when it is first used.

use std::sync::{Arc, Mutex, OnceLock};

use regex::Regex;
use serde::Deserialize;

use super::light_regex::LightRegex;

/// Most sheets have few of a profile's fields, so most patterns are never needed.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "String")]
pub struct Pattern {
    written: String,
    /// Set by the loader if `written` has `{{name}}` references.
    expanded: OnceLock<String>,
    matchers: Arc<Matchers>,
}

#[derive(Debug, Default)]
struct Matchers {
    /// The matcher, and how often it has been used.
    light: Mutex<(Option<Box<LightRegex>>, u32)>,
    full: OnceLock<Result<Compiled, regex::Error>>,
}

#[derive(Debug)]
struct Compiled {
    regex: Regex,
    /// One for each thread of the pool, since threads that share a pattern contend for its scratch space.
    copies: Box<[OnceLock<Regex>]>,
}

/// Threads beyond these share the original.
const COPIES: usize = 8;
/// After this many texts, the full matcher repays the time that it takes to compile.
const MAX_LIGHT_USES: u32 = 500;

impl From<String> for Pattern {
    fn from(written: String) -> Self {
        Self {
            written,
            expanded: OnceLock::new(),
            matchers: Arc::default(),
        }
    }
}

impl Pattern {
    /// The regular expression, with its references replaced.
    pub fn source(&self) -> &str {
        self.expanded.get().unwrap_or(&self.written)
    }

    /// As the profile has it.
    pub(in crate::profile) fn written(&self) -> &str {
        &self.written
    }

    /// Must be called before the pattern is first used.
    pub(in crate::profile) fn set_expanded(&self, source: String) {
        self.expanded.get_or_init(|| source);
    }

    /// Only the loader needs the error: it refuses a profile that has an invalid pattern.
    pub fn regex(&self) -> Result<&Regex, &regex::Error> {
        let compile = || {
            Ok(Compiled {
                regex: Regex::new(self.source())?,
                copies: vec![OnceLock::new(); COPIES].into(),
            })
        };
        let Compiled { regex, copies } = self.matchers.full.get_or_init(compile).as_ref()?;
        let copy = rayon::current_thread_index().and_then(|thread| copies.get(thread));
        Ok(copy.map_or(regex, |copy| copy.get_or_init(|| regex.clone())))
    }

    pub fn is_match(&self, text: &str) -> bool {
        let answer = self.light_match(text);
        answer.unwrap_or_else(|| self.regex().is_ok_and(|regex| regex.is_match(text)))
    }

    /// `None` once the full matcher should take over, and then the light one is dropped.
    fn light_match(&self, text: &str) -> Option<bool> {
        if self.matchers.full.get().is_some() {
            return None;
        }
        let (light, uses) = &mut *self.matchers.light.lock().ok()?;
        if *uses == 0 {
            *light = LightRegex::new(&[self.source()]).map(Box::new);
        }
        *uses = uses.saturating_add(1);
        let usable = light.as_mut().filter(|_| *uses <= MAX_LIGHT_USES);
        let answer = usable.and_then(|light| light.is_match(text));
        light.take_if(|_| answer.is_none());
        answer
    }

    /// The compiled pattern, if it matches. Most never do, and so are not compiled in full.
    pub fn matching(&self, text: &str) -> Option<&Regex> {
        self.is_match(text).then(|| self.regex().ok())?
    }
}
