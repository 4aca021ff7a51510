//! Which column of a sheet holds which field.

use std::sync::Arc;

use super::header::Header;
use super::project::Assignments;
use super::{Field, Profile, separator};
use crate::sheet::Sheet;
use crate::value::date;

#[derive(Debug)]
pub struct Mapping {
    profile: Arc<Profile>,
    columns: Vec<Column>,
}

#[derive(Debug, PartialEq)]
struct Column {
    field: Option<usize>,
    separator: Option<String>,
    has_typed_years: bool,
}

impl Mapping {
    /// A change this many rows below the header, or more, leaves the mapping as it is.
    pub const SAMPLE: usize = separator::SAMPLE;

    pub(super) fn new(profile: Arc<Profile>, sheet: &Sheet, assignments: &Assignments) -> Self {
        let names = Names::new(&profile);
        let column = |column: usize| {
            let header = sheet.header(column);
            let assigned = assignments.get(header.trim()).cloned().unwrap_or_default();
            let field = match &assigned.field {
                Some(name) => profile.field_index(name),
                None => names.find(&Header::new(header)),
            };
            let usual = || {
                let declared = profile.fields[field?].separator.clone()?;
                let detected = profile
                    .detect_separators
                    .then(|| separator::detect(sheet, column));
                Some(detected.flatten().unwrap_or(declared))
            };
            let separator = assigned
                .separator
                .or_else(usual)
                .filter(|separator| !separator.is_empty());
            let sample = sheet
                .body()
                .take(Self::SAMPLE)
                .map(|row| sheet.cell(row, column));
            Column {
                field,
                separator,
                has_typed_years: date::are_typed_years(sample),
            }
        };
        Self {
            columns: (0..sheet.column_count()).map(column).collect(),
            profile,
        }
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    pub fn field(&self, column: usize) -> Option<&Field> {
        Some(&self.profile.fields[self.columns.get(column)?.field?])
    }

    /// As written between values; `None` if the column does not repeat.
    pub fn separator(&self, column: usize) -> Option<&str> {
        self.columns.get(column)?.separator.as_deref()
    }

    /// Whether the column looks as if a spreadsheet has turned its years into dates.
    pub fn has_typed_years(&self, column: usize) -> bool {
        self.columns
            .get(column)
            .is_some_and(|column| column.has_typed_years)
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
        (0..self.columns.len())
            .filter(move |&n| wanted.is_some() && self.columns[n].field == wanted)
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
