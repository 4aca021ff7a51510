//! Which column of a sheet holds which field.

mod field_names;
mod group;
pub mod header;
mod lexicon;
mod matching;
mod recognize;
mod separator;
#[cfg(test)]
mod tests;
mod values;
mod words;

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;
use header::Header;
use lexicon::Certainty;
pub(super) use matching::FirstValues;
use serde::Deserialize;

use super::schema::rule::Kind;
use super::schema::{Field, Profile, qualifier};
use crate::file::untl::{FILE_HEADER, ParsedHeader};
use crate::sheet::Sheet;
use crate::value::date;
use crate::value::fold::fold_words;

/// Headers of a column of file names, likeliest first, without spaces or punctuation.
const FILE_HEADERS: [&str; 8] = [
    "uploadfilename",
    "objectfilename",
    "filename",
    "filenames",
    "digitalfilename",
    "contentdmfilename",
    "file",
    "files",
];

/// A project's choices for one column. `None` means detect it, and empty text means it has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table such as { field = \"Title\" }, under a heading such as [columns.dc]"
)]
pub struct Assignment {
    pub field: Option<String>,
    pub separator: Option<String>,
}

/// By trimmed header.
pub type Assignments = BTreeMap<String, Assignment>;

/// The field that an unmatched column may hold. It has no effect until the user accepts it.
#[derive(Clone, Copy)]
pub struct Suggestion<'a> {
    pub field: &'a Field,
    /// Whether the header does not bear it out.
    pub is_guess: bool,
}

#[derive(Debug)]
pub struct Mapping {
    profile: Arc<Profile>,
    columns: Vec<Column>,
    file_header_column: Option<usize>,
    /// For each field that is qualified row by row, its forms by each spelling of their qualifiers.
    forms: HashMap<usize, HashMap<String, usize>>,
}

#[derive(Debug, PartialEq)]
struct Column {
    header: String,
    field: Option<usize>,
    suggestion: Option<(usize, Certainty)>,
    separator: Option<String>,
    has_typed_years: bool,
    /// The number of its group.
    group: Option<usize>,
    /// The column that gives its qualifier row by row.
    qualifier: Option<usize>,
}

impl Mapping {
    /// How many rows below the header the mapping depends on. Edits further down cannot change it.
    pub const SAMPLE: usize = separator::SAMPLE;

    pub(super) fn new(
        profile: Arc<Profile>,
        sheet: &Sheet,
        assignments: &Assignments,
        first_values: &FirstValues,
    ) -> Self {
        let assigned = |column: usize| assignments.get(sheet.header(column).trim());
        let matches = matching::matches(&profile, sheet, assignments, first_values);
        let mut fields: Vec<Option<usize>> = matches.iter().map(|found| found.field).collect();
        let mut groups = group_numbers(&profile, sheet, &fields);
        let qualifiers = qualifier_columns(&profile, &fields, &groups);
        for column in 0..fields.len() {
            let Some(field) = fields[column] else {
                let is_free = assigned(column).is_none_or(|given| given.field.is_none());
                fields[column] = parent_in(&profile, sheet.header(column)).filter(|_| is_free);
                continue;
            };
            let usual_form = profile.field_index(&profile.fields[field].unqualified);
            if qualifiers[column].is_none() && usual_form.is_some() && !fields.contains(&usual_form)
            {
                (fields[column], groups[column]) = (usual_form, None);
            }
        }
        let column = |column: usize| {
            let (assigned, field) = (
                assigned(column).cloned().unwrap_or_default(),
                fields[column],
            );
            let usual = || {
                let declared = profile.fields[field?].separator.clone()?;
                let detected = profile
                    .detect_separators
                    .then(|| separator::detect(sheet, column));
                Some(detected.flatten().unwrap_or(declared))
            };
            let separator = assigned.separator.or_else(usual).filter(|separator| {
                !separator.is_empty() && !ParsedHeader::parse(sheet.header(column)).is_verbatim
            });
            let sample = sheet
                .body()
                .take(Self::SAMPLE)
                .map(|row| sheet.cell(row, column));
            Column {
                header: sheet.header(column).trim().to_owned(),
                field,
                suggestion: matches[column].suggestion.filter(|_| field.is_none()),
                separator,
                has_typed_years: (field.is_some() || !sheet.header(column).is_empty())
                    && date::are_typed_years(sample),
                group: groups[column],
                qualifier: qualifiers[column],
            }
        };
        let qualified = fields
            .iter()
            .zip(&qualifiers)
            .filter_map(|(field, by)| by.and(*field));
        Self {
            forms: qualified
                .map(|field| (field, spellings(&profile, field)))
                .collect(),
            columns: (0..sheet.column_count()).map(column).collect(),
            file_header_column: file_header_column(sheet),
            profile,
        }
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    pub fn field(&self, column: usize) -> Option<&Field> {
        Some(&self.profile.fields[self.columns.get(column)?.field?])
    }

    pub fn suggestion(&self, column: usize) -> Option<Suggestion<'_>> {
        let (field, certainty) = self.columns.get(column)?.suggestion?;
        Some(Suggestion {
            field: &self.profile.fields[field],
            is_guess: certainty == Certainty::Guess,
        })
    }

    /// The unmatched column that most likely holds this field, with its header.
    pub fn likely_column(&self, field: &str) -> Option<(usize, &str)> {
        let wanted = self.profile.field_index(field)?;
        let candidates = self.columns.iter().enumerate().filter_map(|(at, column)| {
            let (field, certainty) = column.suggestion?;
            (field == wanted).then_some((certainty, at))
        });
        let (_, column) = candidates.min()?;
        Some((column, &self.columns[column].header))
    }

    /// The columns that have a header but no field.
    pub fn unmatched(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len())
            .filter(|&at| self.columns[at].field.is_none() && !self.columns[at].header.is_empty())
    }

    /// The field of this one cell: a `Title` beside a `Title Qualifier` that says Main Title is
    /// the field `Title: Main Title`.
    pub fn field_at(&self, sheet: &Sheet, row: usize, column: usize) -> Option<&Field> {
        let qualifier = self
            .qualifier_column(column)
            .map_or("", |by| sheet.cell(row, by));
        self.profile.fields.get(self.qualified(column, qualifier)?)
    }

    /// The group that the column belongs to, as its name and number.
    pub fn group(&self, column: usize) -> Option<(&str, usize)> {
        Some((&self.field(column)?.group, self.columns[column].group?))
    }

    /// The column that gives this one's qualifier row by row.
    pub fn qualifier_column(&self, column: usize) -> Option<usize> {
        self.columns.get(column)?.qualifier
    }

    /// The position of the field that the column holds beside this qualifier.
    pub fn qualified(&self, column: usize, qualifier: &str) -> Option<usize> {
        let field = self.columns.get(column)?.field?;
        let forms = self.forms.get(&field).filter(|_| !qualifier.is_empty());
        let form = forms.and_then(|forms| {
            forms
                .get(qualifier)
                .or_else(|| forms.get(&Header::new(qualifier).whole))
        });
        Some(form.copied().unwrap_or(field))
    }

    /// The positions of the qualified forms of the column's field.
    pub fn forms(&self, column: usize) -> impl Iterator<Item = usize> {
        let parent = self.field(column);
        let fields = self.profile.fields.iter().enumerate();
        fields
            .filter(move |(_, form)| parent.is_some_and(|parent| parent.is_named(&form.parent)))
            .map(|(position, _)| position)
    }

    /// The column's separator while it holds the field at this position.
    pub fn separator_as(&self, column: usize, field: Option<usize>) -> Option<&str> {
        if self.columns.get(column)?.field == field {
            return self.separator(column);
        }
        let declared = self.profile.fields.get(field?)?.separator.as_deref()?;
        self.separator(column).or(Some(declared))
    }

    /// As written between values; `None` if the column does not repeat.
    pub fn separator(&self, column: usize) -> Option<&str> {
        self.columns.get(column)?.separator.as_deref()
    }

    /// The column that names each record's file: the profile's, or else one whose header says so.
    pub fn file_name_column(&self) -> Option<usize> {
        let is_marked = |&column: &usize| {
            self.field(column)
                .is_some_and(|field| field.sets.iter().any(|set| set == "file-name"))
        };
        (0..self.columns.len())
            .find(is_marked)
            .or(self.file_header_column)
    }

    /// The column of the required, unique identifier. Guidelines that have one make it the file's
    /// name without its extension.
    pub fn stem_column(&self) -> Option<usize> {
        let is_item_id = |field: &Field| {
            let mut kinds = field.rules.iter().map(|rule| &rule.kind);
            field.dc == "dcterms:identifier"
                && field.is_required()
                && kinds.any(|kind| matches!(kind, Kind::Unique { .. }))
        };
        (0..self.columns.len())
            .filter(|&column| self.field(column).is_some_and(is_item_id))
            .find(|&column| Some(column) != self.file_name_column())
    }

    /// The columns that might tell records apart, likeliest first.
    pub fn identifier_columns(&self, sheet: &Sheet) -> Vec<usize> {
        let columns = || 0..sheet.column_count();
        let by_field = columns().filter(|&column| {
            let field = self.field(column);
            field.is_some_and(|field| field.dc == "dcterms:identifier")
        });
        let by_header = columns().filter(|&column| {
            let header = fold_words(sheet.header(column));
            let last = header.rsplit(' ').next().unwrap_or_default();
            ["id", "identifier", "objectid", "pid", "ark"].contains(&last)
                || sheet.header(column) == FILE_HEADER
        });
        let named = by_field.chain(by_header);
        named.chain(self.file_name_column()).collect()
    }

    /// Whether the column looks as if a spreadsheet has turned its years into dates.
    pub fn has_typed_years(&self, column: usize) -> bool {
        self.columns
            .get(column)
            .is_some_and(|column| column.has_typed_years)
    }

    /// The first column of a field that is a Dublin Core title, preferring a required one.
    pub fn title_column(&self) -> Option<usize> {
        let fields = self.profile.fields.iter();
        let titles = fields.filter(|field| field.dc == "dcterms:title");
        let columns =
            titles.filter_map(|field| Some((field, self.columns_of(&field.name).next()?)));
        columns
            .min_by_key(|(field, _)| !field.is_required())
            .map(|(_, column)| column)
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

fn file_header_column(sheet: &Sheet) -> Option<usize> {
    let ranked = (0..sheet.column_count()).filter_map(|column| {
        let header = Header::new(sheet.header(column));
        let rank = FILE_HEADERS.iter().position(|name| header.whole == *name)?;
        Some((rank, column))
    });
    ranked.min().map(|(_, column)| column)
}

fn group_numbers(profile: &Profile, sheet: &Sheet, fields: &[Option<usize>]) -> Vec<Option<usize>> {
    let column = |(column, field): (usize, &Option<usize>)| {
        (
            field.map(|field| &profile.fields[field]),
            sheet.header(column),
        )
    };
    group::numbers(&fields.iter().enumerate().map(column).collect::<Vec<_>>())
}

/// For each column whose field has qualified forms, the qualifier column of its group.
fn qualifier_columns(
    profile: &Profile,
    fields: &[Option<usize>],
    groups: &[Option<usize>],
) -> Vec<Option<usize>> {
    let field = |column: usize| Some(&profile.fields[fields[column]?]);
    let mut by_group = HashMap::default();
    for (column, number) in groups.iter().enumerate() {
        if let Some(by) = field(column).filter(|by| by.part == qualifier::PART) {
            by_group.entry((&by.group, *number)).or_insert(column);
        }
    }
    let qualifier_of = |column: usize| {
        let own = field(column).filter(|own| !own.group.is_empty() && has_forms(profile, own))?;
        by_group.get(&(&own.group, groups[column])).copied()
    };
    (0..fields.len()).map(qualifier_of).collect()
}

fn has_forms(profile: &Profile, field: &Field) -> bool {
    profile
        .fields
        .iter()
        .any(|form| field.is_named(&form.parent))
}

/// `Subject: MeSH` is still a subject, though the profile has no such form.
fn parent_in(profile: &Profile, header: &str) -> Option<usize> {
    let element = Header::new(header.split_once(':')?.0);
    let is_parent =
        |field: &Field| Header::new(&field.name) == element && has_forms(profile, field);
    profile.fields.iter().position(is_parent)
}

/// Maps each spelling of a qualifier to its form. Each is stored both normalized and as written,
/// so that most lookups need no normalizing.
fn spellings(profile: &Profile, parent: usize) -> HashMap<String, usize> {
    let fields = profile.fields.iter().enumerate();
    let forms = fields.filter(|(_, form)| profile.fields[parent].is_named(&form.parent));
    let written = forms.flat_map(|(position, form)| {
        form.spellings()
            .into_iter()
            .map(move |text| (text, position))
    });
    written
        .flat_map(|(text, position)| [(Header::new(&text).whole, position), (text, position)])
        .collect()
}
