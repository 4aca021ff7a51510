//! Which column of a sheet holds which field.

use std::sync::Arc;

use super::header::Header;
use super::{Field, Profile, separator};
use crate::sheet::Sheet;

#[derive(Debug)]
pub struct Mapping {
    profile: Arc<Profile>,
    columns: Vec<Option<Column>>,
}

#[derive(Debug, PartialEq)]
struct Column {
    field: usize,
    separator: Option<String>,
}

impl Mapping {
    /// A change this many rows below the header, or more, leaves the mapping as it is.
    pub const SAMPLE: usize = separator::SAMPLE;

    pub(super) fn new(profile: Arc<Profile>, sheet: &Sheet) -> Self {
        let names = Names::new(&profile);
        let columns = (0..sheet.column_count()).map(|column| {
            let field = names.find(&Header::new(sheet.header(column)))?;
            let separator = profile.fields[field].separator.clone().map(|declared| {
                let detected = profile
                    .detect_separators
                    .then(|| separator::detect(sheet, column));
                detected.flatten().unwrap_or(declared)
            });
            Some(Column { field, separator })
        });
        Self {
            columns: columns.collect(),
            profile,
        }
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    pub fn field(&self, column: usize) -> Option<&Field> {
        Some(&self.profile.fields[self.column(column)?.field])
    }

    /// As written between values; `None` if the column does not repeat.
    pub fn separator(&self, column: usize) -> Option<&str> {
        self.column(column)?.separator.as_deref()
    }

    /// The first column of the first field that is a Dublin Core title.
    pub fn title_column(&self) -> Option<usize> {
        let mut titles = self
            .profile
            .fields
            .iter()
            .filter(|field| field.dc == "dcterms:title");
        titles.find_map(|field| self.columns_of(&field.name).next())
    }

    /// Several when the sheet repeats or numbers the field's header.
    pub fn columns_of(&self, field: &str) -> impl Iterator<Item = usize> {
        let wanted = self.profile.field_index(field);
        (0..self.columns.len()).filter(move |&n| {
            self.column(n)
                .is_some_and(|column| Some(column.field) == wanted)
        })
    }

    fn column(&self, column: usize) -> Option<&Column> {
        self.columns.get(column)?.as_ref()
    }
}

impl PartialEq for Mapping {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.profile, &other.profile) && self.columns == other.columns
    }
}

/// Every header that means a field, with the field's position.
struct Names {
    /// All the names before any alias, so that a name wins.
    given: Vec<(Header, usize)>,
    dublin_core: Vec<(Header, usize)>,
}

impl Names {
    fn new(profile: &Profile) -> Self {
        let fields = || profile.fields.iter().enumerate();
        let names = fields().map(|(index, field)| (Header::new(&field.name), index));
        let aliases = fields().flat_map(|(index, field)| {
            field
                .former_names
                .iter()
                .chain(&field.aliases)
                .map(move |alias| (Header::new(alias), index))
        });
        Self {
            given: names.chain(aliases).collect(),
            dublin_core: fields()
                .map(|(index, field)| (Header::new(&field.dc), index))
                .collect(),
        }
    }

    fn find(&self, header: &Header) -> Option<usize> {
        let exact = self.given.iter().find(|(name, _)| name == header);
        let dublin_core = self.dublin_core.iter().filter(|_| header.is_dressed);
        let alike = || {
            self.given
                .iter()
                .chain(dublin_core)
                .find(|(name, _)| name.resembles(header))
        };
        exact.or_else(alike).map(|(_, field)| *field)
    }
}
