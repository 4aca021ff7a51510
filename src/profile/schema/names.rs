//! The fields that hold people and organizations, and the names that a project has listed for them.

use std::sync::Arc;

use super::rule::{Change, Kind};
use super::{Field, Profile};
use crate::value::ascii::to_ascii;
use crate::vocab::{NameAuthority, NameList, Vocabulary};

const AGENT_ELEMENTS: [&str; 4] = ["creator", "contributor", "publisher", "rightsHolder"];
/// A longer list is an authority file, which is searched in place.
const MAX_LISTED: usize = 50_000;

impl Field {
    /// Whether it takes any person or organization, rather than one from a closed list.
    pub fn holds_names(&self) -> bool {
        let element = self.dc.strip_prefix("dcterms:").unwrap_or_default();
        let is_agent =
            AGENT_ELEMENTS.contains(&element) && matches!(&*self.part, "" | "name" | "value");
        let is_inverted = || {
            self.rules
                .iter()
                .any(|rule| matches!(rule.kind, Kind::InvertedName {}))
        };
        (is_agent || self.is_in("names") || is_inverted()) && !self.is_closed()
    }

    /// Whether only the terms of its lists are allowed.
    pub fn is_closed(&self) -> bool {
        let mut rules = self
            .rules
            .iter()
            .filter(|rule| rule.when.is_empty() && rule.only.is_none());
        rules.any(|rule| matches!(&rule.kind, Kind::Term(term) if term.closed))
    }

    /// The name as the field spells it: without its accents, if the guidelines ban them.
    pub fn spelling_of(&self, name: &str) -> String {
        let bans_accents = self.rules.iter().any(|rule| {
            matches!(&rule.kind, Kind::Forbid(forbid) if matches!(forbid.change, Some(Change::Ascii)))
        });
        to_ascii(name)
            .filter(|_| bans_accents)
            .unwrap_or_else(|| name.to_owned())
    }
}

impl Profile {
    /// The lists that can vouch for a value of the field: its own, and for a name, those of names.
    pub fn authorities(&self, field: &Field) -> Vec<Arc<Vocabulary>> {
        let mut lists = field.vocabularies();
        if field.holds_names() {
            let listed = self.listed_names().index();
            lists.extend((listed.len() > 0).then(|| listed.clone()));
            lists.extend(NameAuthority::installed().map(NameAuthority::into_list));
        }
        lists
    }

    /// The local lists of all the name fields: one record's creator is another's contributor.
    pub fn listed_names(&self) -> &Arc<NameList> {
        self.listed_names.get_or_init(|| {
            let fields = self.fields.iter().filter(|field| field.holds_names());
            let lists: Vec<_> = fields.flat_map(Field::vocabularies).collect();
            let short = lists.iter().filter(|list| list.len() <= MAX_LISTED);
            Arc::new(NameList::new(
                "local list",
                short.flat_map(|list| list.terms()),
            ))
        })
    }
}
