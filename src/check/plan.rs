//! The rules that apply to each column of one sheet, worked out once.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use regex::RegexSet;

use super::finding::{Finding, Place};
use super::kinds::term::Verdicts;
use crate::profile::rule::Kind;
use crate::profile::{Field, Mapping, Rule};
use crate::sheet::Sheet;

/// From this many rows on, a screen saves more time than it takes to build.
const SCREEN_FROM: usize = 5000;

pub struct Plan {
    pub mapping: Arc<Mapping>,
    pub columns: Vec<Column>,
}

pub struct Column {
    pub index: usize,
    /// Where a row's cells keep this column.
    pub slot: usize,
    /// The field's other columns, if the sheet repeats its header.
    pub siblings: Vec<usize>,
    pub is_unique: bool,
    /// The rules whose findings depend on the cell's text alone.
    pub own: Vec<Step>,
    /// The rules that also read other cells.
    pub comparing: Vec<Step>,
    pub screen: OnceLock<Option<Screen>>,
}

/// One rule on one column.
pub struct Step {
    pub rule: Arc<Rule>,
    pub message: Option<Arc<str>>,
    /// The columns of each field that the rule reads.
    pub fields: Vec<(String, Vec<usize>)>,
    pub verdicts: Verdicts,
}

/// All of a column's forbidden patterns at once, so that one pass clears a clean cell.
pub struct Screen {
    pub cell: RegexSet,
    pub value: RegexSet,
}

impl Plan {
    pub fn new(mapping: Arc<Mapping>, sheet: &Sheet) -> Self {
        let ids = sheet.columns().iter().enumerate();
        let columns = ids
            .map(|(index, id)| Column::new(&mapping, index, id.0 as usize))
            .collect();
        Self { mapping, columns }
    }

    /// Readies the patterns for checking this many rows.
    pub fn prepare(&self, rows: usize) {
        if rows >= SCREEN_FROM {
            self.columns.par_iter().for_each(|column| {
                column.screen.get_or_init(|| Screen::new(&column.own));
            });
        }
    }

    pub fn missing_columns(&self) -> Vec<Finding> {
        let is_absent = |name: &str| self.mapping.columns_of(name).next().is_none();
        let missing = |field: &Field| {
            let wanting = field.rules.iter().filter(|rule| match &rule.kind {
                Kind::Required { or } => {
                    rule.when.is_empty() && or.iter().all(|other| is_absent(other))
                }
                kind => matches!(kind, Kind::Column {}),
            });
            let rule = wanting.max_by_key(|rule| rule.severity)?;
            Some(Finding {
                rule: rule.clone(),
                severity: rule.severity,
                message: format!(
                    "The sheet has no {} column. Add one, or rename the column that holds it.",
                    field.name
                )
                .into(),
                place: Place::MissingColumn(field.name.as_str().into()),
                fixes: None,
            })
        };
        let fields = self.mapping.profile().fields.iter();
        fields
            .filter(|field| is_absent(&field.name))
            .filter_map(missing)
            .collect()
    }
}

impl Column {
    fn new(mapping: &Mapping, index: usize, slot: usize) -> Self {
        let field = mapping.field(index);
        let rules: Vec<&Arc<Rule>> = match field {
            Some(field) => field.rules.iter().collect(),
            None => mapping
                .profile()
                .rules
                .iter()
                .filter(|rule| rule.any_column)
                .collect(),
        };
        let siblings: Vec<usize> = field
            .into_iter()
            .flat_map(|field| mapping.columns_of(&field.name))
            .filter(|&other| other != index)
            .collect();
        let is_first = siblings.iter().all(|&other| other > index);
        let applies = |rule: &&Arc<Rule>| {
            (is_first || !covers_whole_field(rule))
                && rule
                    .needs()
                    .all(|name| mapping.columns_of(name).next().is_some())
        };
        let steps = rules.into_iter().filter(applies).map(|rule| Step {
            rule: rule.clone(),
            message: rule.message.as_deref().map(Arc::from),
            fields: rule
                .reads()
                .map(|name| (name.to_owned(), mapping.columns_of(name).collect()))
                .collect(),
            verdicts: Verdicts::default(),
        });
        let is_unique = |step: &Step| matches!(step.rule.kind, Kind::Unique {});
        let (comparing, own): (Vec<Step>, Vec<Step>) = steps.partition(|step| {
            !step.fields.is_empty()
                || is_unique(step)
                || (covers_whole_field(&step.rule) && !siblings.is_empty())
        });
        Self {
            index,
            slot,
            siblings,
            is_unique: comparing.iter().any(is_unique),
            own,
            comparing,
            screen: OnceLock::new(),
        }
    }
}

/// Whether the rule reads all of a field's columns together, and reports on the first.
fn covers_whole_field(rule: &Rule) -> bool {
    matches!(
        rule.kind,
        Kind::Required { .. } | Kind::Count { .. } | Kind::Implies(_) | Kind::Derive(_)
    )
}

impl Screen {
    fn new(steps: &[Step]) -> Option<Self> {
        let set = |each: bool| {
            let sources = steps.iter().filter_map(|step| match &step.rule.kind {
                Kind::Forbid(forbid) if step.rule.each == each => Some(forbid.pattern.source()),
                _ => None,
            });
            RegexSet::new(sources).ok()
        };
        Some(Self {
            cell: set(false)?,
            value: set(true)?,
        })
    }
}
