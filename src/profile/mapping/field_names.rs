//! Telling which field a header names.

use super::header::Header;
use crate::profile::schema::Profile;

/// Every header that means a field, with the field's position.
pub struct FieldNames {
    /// All the names before any alias, so that a name wins.
    given: Vec<(Header, usize)>,
    dublin_core: Vec<(Header, usize)>,
    /// The fields that belong to a group.
    grouped: Vec<usize>,
}

impl FieldNames {
    pub fn new(profile: &Profile) -> Self {
        let fields = || profile.fields.iter().enumerate();
        let names = fields().map(|(index, field)| (Header::new(&field.name), index));
        let aliases = fields().flat_map(|(index, field)| {
            field
                .former_names
                .iter()
                .chain(&field.aliases)
                .map(move |alias| (Header::new(alias), index))
        });
        let qualified = fields().flat_map(|(index, field)| {
            let header = move |spelling| Header::new(&format!("{} {spelling}", field.parent));
            field
                .spellings()
                .into_iter()
                .map(move |spelling| (header(spelling), index))
        });
        Self {
            given: names.chain(aliases).chain(qualified).collect(),
            grouped: fields()
                .filter(|(_, field)| !field.group.is_empty())
                .map(|(index, _)| index)
                .collect(),
            dublin_core: fields()
                .map(|(index, field)| (Header::new(&field.dc), index))
                .collect(),
        }
    }

    /// Also finds `Creator 2 Role`, whose number is not at its end.
    pub fn find(&self, text: &str) -> Option<usize> {
        self.find_normalized(&Header::new(text)).or_else(|| {
            let without = text.replace(|c: char| c.is_ascii_digit(), "");
            let found = self.find_normalized(&Header::new(&without));
            found.filter(|field| self.grouped.contains(field))
        })
    }

    fn find_normalized(&self, header: &Header) -> Option<usize> {
        let exact = self.given.iter().find(|(name, _)| name == header);
        let dublin_core = self.dublin_core.iter().filter(|_| header.has_prefix);
        let alike = || {
            self.given
                .iter()
                .chain(dublin_core)
                .find(|(name, _)| name.resembles(header))
        };
        exact.or_else(alike).map(|(_, field)| *field)
    }
}
