//! Choosing each column's field: as the project assigns it, by its name, or by recognizing it.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::Assignments;
use super::field_names::FieldNames;
use super::lexicon::{Certainty, LEXICON};
use super::recognize::{self, Evidence, Meaning};
use super::values::ValueKinds;
use super::words::Words;
use crate::profile::schema::Profile;
use crate::sheet::{ColumnId, Sheet};

/// How many rows are weighed. A file that is still loading has these already.
const SAMPLE: usize = 150;

/// What each column held when it was first seen under its header. Keeping that means that typing
/// in a column never changes its field.
#[derive(Debug, Default)]
pub struct FirstValues(Mutex<HashMap<(ColumnId, String), ValueKinds>>);

impl FirstValues {
    fn of(&self, sheet: &Sheet, column: usize) -> ValueKinds {
        let key = (sheet.columns()[column], sheet.header(column).to_owned());
        let cells = sheet.body().take(SAMPLE).map(|row| sheet.cell(row, column));
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kinds = known.entry(key).or_insert_with(|| ValueKinds::new(cells));
        kinds.clone()
    }
}

/// Fields are given by their position in the profile.
#[derive(Clone, Copy, Default)]
pub struct Match {
    pub field: Option<usize>,
    pub suggestion: Option<(usize, Certainty)>,
}

pub fn matches(
    profile: &Profile,
    sheet: &Sheet,
    assignments: &Assignments,
    first_values: &FirstValues,
) -> Vec<Match> {
    let columns = 0..sheet.column_count();
    let assigned = |column: usize| assignments.get(sheet.header(column).trim())?.field.as_ref();
    let names = FieldNames::new(profile);
    let named = |column: usize| match assigned(column) {
        Some(name) => profile.field_index(name),
        None => sheet.headers(column).find_map(|header| names.find(header)),
    };
    let mut found: Vec<Match> = columns
        .clone()
        .map(|column| Match {
            field: named(column),
            suggestion: None,
        })
        .collect();
    if !profile.detect_columns && found.iter().all(|column| column.field.is_some()) {
        return found;
    }

    let evidence = |column: usize| Evidence {
        headers: sheet.headers(column).map(Words::new).collect(),
        values: first_values.of(sheet, column),
    };
    let evidence: Vec<Evidence> = columns.clone().map(evidence).collect();
    let mut open = vec![None; found.len()];
    for column in columns.filter(|&column| assigned(column).is_none()) {
        if recognize::is_system_date(&evidence, column) {
            found[column].field = found[column].field.filter(|_| !profile.detect_columns);
        } else if found[column].field.is_none() && !sheet.header(column).trim().is_empty() {
            open[column] = Some(&evidence[column]);
        }
    }
    let mut fields = found.iter().filter_map(|column| column.field);
    let has_title = fields.any(|field| profile.fields[field].dc == "dcterms:title");
    for (column, meaning) in recognize::meanings(&open, has_title)
        .into_iter()
        .enumerate()
    {
        let Some(mut meaning) = meaning else {
            continue;
        };
        if let Some(further) = &LEXICON.fields[meaning.field].further {
            let wanted = profile.field_index(meaning.field);
            if wanted.is_some() && found.iter().any(|other| other.field == wanted) {
                meaning.field = further;
            }
        }
        match field_for(profile, meaning) {
            Some((field, Certainty::Sure)) if profile.detect_columns => {
                found[column].field = Some(field)
            }
            suggestion => found[column].suggestion = suggestion,
        }
    }
    found
}

/// The profile's field of that name. Failing that, a sure meaning suggests the only field with its
/// Dublin Core term.
fn field_for(profile: &Profile, meaning: Meaning) -> Option<(usize, Certainty)> {
    if let Some(field) = profile.field_index(meaning.field) {
        return Some((field, meaning.certainty));
    }
    let term = &LEXICON.fields[meaning.field].term;
    let mut alike = (0..profile.fields.len())
        .filter(|&field| profile.fields[field].dc.strip_prefix("dcterms:") == Some(term));
    let field = alike.next()?;
    let is_plain = meaning.certainty == Certainty::Sure && alike.next().is_none();
    is_plain.then_some((field, Certainty::Likely))
}
