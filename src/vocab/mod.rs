//! Controlled vocabularies: looking a term up, searching for one, and installing whole lists.

mod bundled;
mod catalog;
mod import;
mod index;
mod install;
mod lookup;
mod names;
pub mod online;
pub mod places;
mod search;
mod spelling;
mod store;
mod term;
#[cfg(test)]
mod tests;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use index::Index;

pub use catalog::{available, names};
pub use import::read_terms;
pub use install::{Installer, import, install, installer_for, installers};
pub use lookup::Lookup;
pub use names::{NameAuthority, NameList, search_names};
pub use search::{Hit, InUse, Match, SearchOptions, Suggestion, closest, highlights, search_all};
pub use spelling::subdivisions::subdivision_fixes;
pub use spelling::{dictionary, slip};
pub use store::{InstallScope, damaged_index_warnings, get};
pub use term::{About, Kind, Term};

pub struct Vocabulary {
    name: String,
    index: Arc<Index>,
    path: Option<PathBuf>,
    /// Set in a list of places, which are written as the profile wants them.
    place_label: Option<places::PlaceLabel>,
}

impl Vocabulary {
    /// A complete list in the given order. Its name is also its title.
    pub fn from_terms(name: &str, terms: Vec<Term>) -> Self {
        let about = About {
            title: name.into(),
            complete: true,
            ..About::default()
        };
        Self::described(name, &about, &terms)
    }

    /// A list in the given order, with its own title and extent.
    pub fn described(name: &str, about: &About, terms: &[Term]) -> Self {
        Self::new(name, Index::in_memory(about, terms), None)
    }

    fn new(name: &str, index: Index, path: Option<PathBuf>) -> Self {
        Self {
            name: name.into(),
            index: Arc::new(index),
            path,
            place_label: None,
        }
    }

    /// The index file, if the list was installed or imported.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn title(&self) -> &str {
        &self.about().title
    }

    pub fn about(&self) -> &About {
        &self.index.about
    }

    /// The number of terms, not counting variants and replaced headings.
    #[cfg_attr(feature = "internals", expect(clippy::len_without_is_empty))]
    pub fn len(&self) -> usize {
        self.index.terms
    }

    pub fn is_complete(&self) -> bool {
        self.about().complete
    }

    /// Every term, in the list's own order.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let headings = self.index.forms().filter(|form| form.is_heading());
        headings.map(|form| self.index.term(form))
    }
}

impl fmt::Debug for Vocabulary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Vocabulary({})", self.name)
    }
}

impl Term {
    /// A term that is only a label.
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            ..Self::default()
        }
    }
}

impl Kind {
    /// Whether a term of this kind may go where `wanted` is called for.
    pub fn serves_as(self, wanted: Kind) -> bool {
        match wanted {
            Kind::Name => self == wanted,
            _ => self as u8 & wanted as u8 != 0,
        }
    }
}
