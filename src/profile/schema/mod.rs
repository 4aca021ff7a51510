//! What a loaded profile is made of: fields, rules, lists, guided forms and stages.

mod field;
mod form;
pub mod from_file;
mod help;
mod kind;
mod kind_traits;
mod light_regex;
pub mod list;
mod names;
mod need;
mod new_record;
mod pattern;
mod place_form;
pub mod qualifier;
pub mod rule;
mod severity;
mod template;
mod workflow;

use std::sync::{Arc, OnceLock};

pub use field::Field;
pub use form::{GuidedForm, Part};
pub use help::Topic;
pub use light_regex::LightRegex;
use list::Lists;
pub use need::Need;
pub use new_record::{Carry, NameFrom, Starter};
pub use pattern::Pattern;
pub use place_form::PlaceForm;
pub use rule::{Rule, Severity};
pub use workflow::{Stage, Workflow};

use crate::vocab::{NameList, Vocabulary};

/// The list of words that pass the spelling check.
pub const WORD_LIST: &str = "words";

/// One institution's guidelines, with everything that they extend merged in.
#[derive(Debug)]
pub struct Profile {
    /// What `--profile` takes.
    pub name: String,
    pub title: String,
    /// Short, for the title bar.
    pub label: String,
    pub fields: Vec<Field>,
    /// Every rule that is not turned off, in the order in which their fixes apply.
    pub rules: Vec<Arc<Rule>>,
    pub forms: Vec<GuidedForm>,
    pub phrases: Vec<GuidedForm>,
    pub starters: Vec<Starter>,
    pub workflow: Workflow,
    /// Whether a column may use another separator than the one that its field declares.
    pub(super) detect_separators: bool,
    /// Whether a column may be matched by the words of its header and by its values.
    pub(super) detect_columns: bool,
    pub(super) lists: Arc<Lists>,
    pub(super) listed_names: OnceLock<Arc<NameList>>,
}

impl Profile {
    /// The position of a field, by its name or by one that it had before it was renamed.
    pub fn field_index(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.is_named(name))
    }

    /// The guideline and section that describe a field, such as `DC terms: title`. An inherited
    /// field cites the profile that it comes from.
    pub fn citation(&self, field: &Field) -> String {
        let label = field.inherited_from.as_ref().unwrap_or(&self.label);
        format!("{label} {}", field.section).trim().to_owned()
    }

    /// A list of the profile's own or a vocabulary; `None` when it is not installed.
    pub fn vocabulary(&self, name: &str) -> Option<Arc<Vocabulary>> {
        self.lists.get(name)
    }
}
