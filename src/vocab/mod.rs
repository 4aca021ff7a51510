//! Controlled vocabularies: looking a term up, and searching for one.

mod bundled;
mod index;
mod lookup;
mod misspelling;
mod offers;
mod query;
mod search;
mod slips;
mod term;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::{Arc, LazyLock};

use index::{Index, Writer};

pub use lookup::Lookup;
pub use offers::{InUse, Offer, search_all};
pub use query::highlights;
pub use search::{Hit, SearchOptions};
pub use term::{About, Kind, Term};

static ALL: LazyLock<Vec<Arc<Vocabulary>>> = LazyLock::new(|| {
    let open = |&(name, bytes): &(&str, &'static [u8])| {
        let index = Index::open(bytes).expect("the build script wrote this index");
        Arc::new(Vocabulary {
            name: name.into(),
            index,
        })
    };
    bundled::LISTS.iter().map(open).collect()
});

/// The list with this name. Nothing is loaded or built, so this is instant.
pub fn get(name: &str) -> Option<Arc<Vocabulary>> {
    ALL.iter().find(|list| list.name == name).cloned()
}

pub fn names() -> Vec<String> {
    ALL.iter().map(|list| list.name.clone()).collect()
}

pub struct Vocabulary {
    name: String,
    index: Index,
}

impl Vocabulary {
    /// A complete list in the given order, with its name for a title.
    pub fn from_terms(name: &str, terms: Vec<Term>) -> Self {
        let mut writer = Writer::default();
        terms.iter().for_each(|term| writer.add(term));
        let about = About {
            title: name.into(),
            complete: true,
            ..About::default()
        };
        let bytes = writer
            .finish(&about)
            .expect("a list in memory is far below the limits of an index");
        let index = Index::open(bytes).expect("the index was just written");
        Self {
            name: name.into(),
            index,
        }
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
        self as u8 & wanted as u8 != 0
    }
}
