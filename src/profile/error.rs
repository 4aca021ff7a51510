//! What is wrong with a profile: where, and what was probably meant.

use std::io;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum ProfileError {
    #[error("there is no profile named {name:?}.{advice}")]
    Unknown { name: String, advice: String },
    #[error("there is no target named {name:?}.{advice}")]
    UnknownTarget { name: String, advice: String },
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}", path.display())]
    Unwritable { path: PathBuf, cause: io::Error },
    #[error("{0}. It decides what may be changed, so ask its owner to make it readable")]
    Incomplete(String),
    #[error("{file}, line {line}: {message}")]
    Mistake {
        file: String,
        line: usize,
        message: String,
    },
}

/// The files of a project that could not be read, such as another user's private one. A sheet opens
/// without them.
#[derive(Debug, Default)]
pub(super) struct Skipped(pub Vec<String>);

impl Skipped {
    /// `None` if the file was unreadable. A mistake in a file that could be read is still an error.
    pub fn if_unreadable<T>(
        &mut self,
        result: Result<T, ProfileError>,
    ) -> Result<Option<T>, ProfileError> {
        match result {
            Err(error @ ProfileError::Unreadable { .. }) => {
                self.0.push(error.to_string());
                Ok(None)
            }
            other => other.map(Some),
        }
    }
}

/// " Did you mean …?" when one of `known` is close to `word`; otherwise the choices, if few.
pub fn advice<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |other: &str| strsim::jaro_winkler(&word.to_lowercase(), &other.to_lowercase());
    let nearest = known
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match nearest {
        Some(nearest) if likeness(nearest) > 0.8 => format!(" Did you mean `{nearest}`?"),
        Some(_) if known.len() <= 30 => format!(" The choices are {}.", known.join(", ")),
        _ => String::new(),
    }
}

/// The keys of every rule, which serde leaves out when it lists those of one kind.
pub(super) const RULE_KEYS: [&str; 21] = [
    "id",
    "kind",
    "severity",
    "message",
    "why",
    "wrong",
    "right",
    "fixed",
    "with",
    "on",
    "except",
    "any_column",
    "each",
    "only",
    "unless",
    "when",
    "safe",
    "damage",
    "alone",
    "habit",
    "from_list",
];

/// Rewords a TOML error, and gives the word that it is about, if any.
pub fn explain(error: &toml::de::Error, in_rule: bool) -> (String, Option<&str>) {
    let message = error.message();
    let mut quoted = message.split('`').skip(1).step_by(2);
    match (message.split(" `").next(), quoted.next()) {
        (Some("unknown field"), Some(key)) => {
            let known = quoted.chain(RULE_KEYS.into_iter().filter(|_| in_rule));
            (
                format!("`{key}` is not a key here.{}", advice(key, known)),
                Some(key),
            )
        }
        (Some("unknown variant"), Some(value)) => (
            format!("`{value}` is not allowed here.{}", advice(value, quoted)),
            Some(value),
        ),
        (Some("missing field"), Some(key)) => (format!("the key `{key}` is missing."), None),
        _ if message.contains("escape") => (
            format!("{message}. Put a pattern in single quotes, which keep its backslashes."),
            None,
        ),
        _ => (message.to_owned(), None),
    }
}
