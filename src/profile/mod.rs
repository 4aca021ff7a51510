//! Guidelines as data: fields, hints and rules, and which column of a sheet holds which field.
//!
//! docs/profiles.md describes the file format.

mod authorities;
mod catalog;
mod error;
mod exceptions;
mod field;
mod form;
mod format;
mod group;
mod guide;
mod header;
mod kind;
mod kind_traits;
mod list;
mod load;
mod mapping;
mod names;
mod pattern;
mod project;
mod qualifier;
pub mod rule;
mod separator;
mod setup;
mod severity;
mod toml_file;

use std::sync::Arc;

pub use authorities::{AUTHORITY_SHEETS, Proposal};
pub use catalog::titles;
pub use error::{ProfileError, advice};
pub use exceptions::{Exception, Exceptions};
pub use field::Field;
pub use form::GuidedForm;
#[cfg(test)]
pub use form::Part;
pub use guide::Topic;
pub use mapping::Mapping;
pub use pattern::Pattern;
pub use project::{Assignment, Project};
pub use rule::{Rule, Severity};
pub use setup::Setup;
pub use toml_file::{change_toml, read_toml, set_toml_value};

/// The sample sheets inside the binary, by name. The first is the demo.
pub const SAMPLES: &[(&str, &str)] = include!("../../assets/samples/index.rs");

/// The list of words that pass the spelling check.
pub const WORD_LIST: &str = "words";

/// One institution's guidelines, with everything that they extend merged in.
#[derive(Debug)]
pub struct Profile {
    /// What `--profile` takes.
    pub name: String,
    pub title: String,
    /// Short, for the title bar and citations.
    pub label: String,
    pub fields: Vec<Field>,
    /// Every rule that is not turned off, in the order in which their fixes apply.
    pub rules: Vec<Arc<Rule>>,
    pub forms: Vec<GuidedForm>,
    /// Whether a column may part its values otherwise than its field says.
    detect_separators: bool,
    lists: Arc<list::Lists>,
}

impl Profile {
    /// The position of a field, by its name or by one that it had before it was renamed.
    pub fn field_index(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.is_named(name))
    }

    /// Whether a value that is not in this list of the profile's is surely wrong.
    pub fn is_complete(&self, list: &crate::vocab::Vocabulary) -> bool {
        self.lists.is_complete(list)
    }

    /// A list of the profile's own or a vocabulary; `None` when it is not installed.
    pub fn vocabulary(&self, name: &str) -> Option<Arc<crate::vocab::Vocabulary>> {
        self.lists.get(name)
    }
}
