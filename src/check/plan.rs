//! The rules that apply to each column of one sheet, worked out once.
//!
//! A sheet column whose qualifier is given row by row has a [`Column`] here for each field that it
//! may hold. In any row one of them is in force, and the others read as empty.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::codes::Codes;
use super::kinds::term::Verdicts;
use super::memo;
use super::screen::Screen;
use crate::profile::rule::Kind;
use crate::profile::{Field, Mapping, Rule};
use crate::sheet::{Cells, Sheet};

/// From this many rows on, a screen saves more time than it takes to build.
const SCREENS_FROM: usize = 4000;

pub struct Plan {
    pub mapping: Arc<Mapping>,
    /// The sheet's columns in their order, and then their qualified forms.
    pub columns: Vec<Column>,
    /// The number of columns in the sheet.
    pub width: usize,
    /// The qualified forms that are required, and so are checked even when not in force.
    pub wanted: Vec<usize>,
    linking: Vec<usize>,
}

#[derive(Default)]
pub struct Column {
    /// Its place in the plan, by which other columns refer to it.
    pub position: usize,
    /// Its place in the sheet.
    pub index: usize,
    /// Where a row's cells keep this column.
    pub slot: usize,
    /// Its place among the profile's fields.
    pub field: Option<usize>,
    pub separator: Option<String>,
    /// The slot of the column's qualifier, and the forms among which it chooses.
    forms: Option<(usize, Range<usize>)>,
    /// The field's other columns, if the sheet repeats its header.
    pub siblings: Vec<usize>,
    pub is_unique: bool,
    /// The rules whose findings depend on the cell's text alone.
    pub own: Vec<Step>,
    /// The rules that also read other cells.
    pub comparing: Vec<Step>,
    pub screen: OnceLock<Option<Screen>>,
    /// `None` unless the field is coded.
    pub codes: Option<Codes>,
}

/// One rule on one column.
pub struct Step {
    /// Tells its memos from those of every other step.
    pub id: u64,
    /// The columns that decide what it finds, or `None` when other rows do too.
    pub inputs: Option<Vec<usize>>,
    pub rule: Arc<Rule>,
    /// Whether it looks at each of the cell's values rather than at the whole.
    pub is_per_value: bool,
    pub message: Option<Arc<str>>,
    /// The columns of each field that the rule reads.
    pub fields: Vec<(String, Vec<usize>)>,
    /// The columns of each part of the group that the rule reads.
    pub parts: Vec<(String, Vec<usize>)>,
    pub verdicts: Verdicts,
}

impl Plan {
    pub fn new(mapping: Arc<Mapping>, sheet: &Sheet) -> Self {
        let mut plan = Self {
            columns: lay_out(&mapping, sheet),
            mapping,
            width: sheet.columns().len(),
            wanted: Vec::new(),
            linking: Vec::new(),
        };
        for position in 0..plan.columns.len() {
            plan.columns[position].siblings = plan.siblings(&plan.columns[position]);
            let (comparing, own) = plan.steps(&plan.columns[position]);
            let has = |wanted: fn(&Kind) -> bool| {
                comparing
                    .iter()
                    .chain(&own)
                    .any(|step| wanted(&step.rule.kind))
            };
            if position >= plan.width && has(|kind| matches!(kind, Kind::Required { .. })) {
                plan.wanted.push(position);
            }
            if has(|kind| matches!(kind, Kind::Reciprocal(_))) {
                plan.linking.push(position);
            }
            let column = &mut plan.columns[position];
            column.is_unique = has(|kind| matches!(kind, Kind::Unique {}));
            (column.comparing, column.own) = (comparing, own);
        }
        // A field that is exempt from the rule may still be another's way back.
        plan.linking.extend(plan.ways_back());
        plan
    }

    /// Readies the patterns for checking this many rows.
    pub fn prepare(&self, rows: usize) {
        if rows >= SCREENS_FROM {
            self.columns[..self.width].par_iter().for_each(|column| {
                column
                    .screen
                    .get_or_init(|| Screen::new(&column.own, column.separator.is_some()));
            });
        }
    }

    pub fn field(&self, column: &Column) -> Option<&Field> {
        self.mapping.profile().fields.get(column.field?)
    }

    /// The position of the column that is in force for this cell of the sheet.
    #[inline]
    pub fn in_force(&self, index: usize, cells: &Cells) -> usize {
        let Some((slot, forms)) = &self.columns[index].forms else {
            return index;
        };
        let field = self.mapping.qualified(index, cells.get(*slot));
        let mut forms = forms.clone();
        forms
            .find(|&form| self.columns[form].field == field)
            .unwrap_or(index)
    }

    /// Empty when the column is not in force.
    pub fn text<'a>(&self, position: usize, cells: &'a Cells) -> &'a str {
        let column = &self.columns[position];
        if self.in_force(column.index, cells) == position {
            cells.get(column.slot)
        } else {
            ""
        }
    }

    /// The columns that point to other records.
    pub fn linking(&self) -> impl Iterator<Item = &Column> {
        self.linking.iter().map(|&position| &self.columns[position])
    }

    /// The columns of a field and its qualified forms, or of a set of fields.
    pub fn columns_of(&self, name: &str) -> Vec<usize> {
        self.positions(|column| self.field(column).is_some_and(|field| field.is_in(name)))
    }

    /// The columns that hold one part of the group to which a column of the sheet belongs.
    pub fn part(&self, index: usize, part: &str) -> Vec<usize> {
        let group = self.mapping.group(index);
        self.positions(|other| {
            group.is_some()
                && self.mapping.group(other.index) == group
                && self
                    .mapping
                    .field(other.index)
                    .is_some_and(|field| field.part == part)
        })
    }

    fn positions(&self, wanted: impl Fn(&Column) -> bool) -> Vec<usize> {
        let columns = self.columns.iter().filter(|column| wanted(column));
        columns.map(|column| column.position).collect()
    }

    /// Whether the two are parts of groups of one name but different numbers.
    fn are_apart(&self, one: &Column, other: &Column) -> bool {
        let group = |column: &Column| {
            let group = self.mapping.group(column.index);
            group.filter(|_| column.position < self.width)
        };
        matches!((group(one), group(other)), (Some(one), Some(other)) if one.0 == other.0 && one.1 != other.1)
    }

    fn siblings(&self, column: &Column) -> Vec<usize> {
        if column.field.is_none() {
            return Vec::new();
        }
        self.positions(|other| {
            other.field == column.field
                && other.position != column.position
                && !self.are_apart(column, other)
        })
    }

    fn ways_back(&self) -> Vec<usize> {
        let rules = self.mapping.profile().rules.iter();
        let names: Vec<&str> = rules.flat_map(|rule| rule.paired()).collect();
        self.positions(|column| {
            !self.linking.contains(&column.position)
                && self
                    .field(column)
                    .is_some_and(|field| names.contains(&field.name.as_str()))
        })
    }

    /// The steps that read other cells, and those that do not.
    fn steps(&self, column: &Column) -> (Vec<Step>, Vec<Step>) {
        let rules: Vec<&Arc<Rule>> = match self.field(column) {
            Some(field) if field.read_only => Vec::new(),
            Some(field) => field.rules.iter().collect(),
            None => {
                let rules = self.mapping.profile().rules.iter();
                rules.filter(|rule| rule.any_column).collect()
            }
        };
        let steps = rules.into_iter().filter_map(|rule| self.step(column, rule));
        steps.partition(|step| {
            let kind = &step.rule.kind;
            !step.fields.is_empty()
                || !step.parts.is_empty()
                || reads_other_rows(kind)
                || (reads_siblings(kind) && !column.siblings.is_empty())
        })
    }

    fn step(&self, column: &Column, rule: &Arc<Rule>) -> Option<Step> {
        let read = |name: &str| {
            let mut columns = self.columns_of(name);
            columns.retain(|&other| !self.are_apart(column, &self.columns[other]));
            (name.to_owned(), columns)
        };
        let mut fields: Vec<(String, Vec<usize>)> = rule.reads().map(read).collect();
        let mut earlier = column
            .siblings
            .iter()
            .filter(|&&other| other < column.position);
        let reports_here = match &rule.kind {
            Kind::Total { .. } => {
                let family = self.field(column)?.family();
                let columns = self.columns_of(family);
                let first = self.columns[*columns.first()?].index;
                fields.push((family.to_owned(), columns));
                column.index == first
            }
            Kind::Required { .. } => earlier.next().is_none(),
            // An earlier qualified form cannot be relied on to be in force.
            kind if covers_whole_field(kind) => earlier.all(|&other| other >= self.width),
            _ => true,
        };
        let is_present = |name: &str| {
            let mut found = fields.iter();
            found.any(|(field, columns)| field == name && !columns.is_empty())
        };
        let parts = rule
            .when
            .iter()
            .filter_map(|condition| condition.part.as_ref());
        let parts: Vec<(String, Vec<usize>)> = parts
            .map(|part| (part.clone(), self.part(column.index, part)))
            .collect();
        let named = fields.iter().chain(&parts).flat_map(|(_, columns)| columns);
        let inputs = named
            .chain(&column.siblings)
            .chain([&column.position])
            .copied()
            .collect();
        (reports_here && rule.needs().all(is_present)).then(|| Step {
            id: memo::new_id(),
            inputs: (!reads_other_rows(&rule.kind)).then_some(inputs),
            rule: rule.clone(),
            is_per_value: rule.each || matches!(rule.kind, Kind::Term(_)),
            message: rule.message.as_deref().map(Arc::from),
            parts,
            fields,
            verdicts: Verdicts::default(),
        })
    }
}

/// The columns, as yet without their rules.
fn lay_out(mapping: &Mapping, sheet: &Sheet) -> Vec<Column> {
    let fields = &mapping.profile().fields;
    let slot = |index: usize| sheet.columns()[index].0 as usize;
    let new = |position: usize, index: usize, field: Option<usize>| Column {
        position,
        index,
        slot: slot(index),
        field,
        separator: mapping.separator_as(index, field).map(str::to_owned),
        codes: field
            .filter(|&field| fields[field].coded)
            .map(|_| Codes::default()),
        ..Column::default()
    };
    let width = sheet.columns().len();
    let plain = (0..width).map(|index| new(index, index, mapping.qualified(index, "")));
    let mut columns: Vec<Column> = plain.collect();
    for index in 0..width {
        if let Some(qualifier) = mapping.qualifier_column(index) {
            let start = columns.len();
            for form in mapping.forms(index) {
                columns.push(new(columns.len(), index, Some(form)));
            }
            columns[index].forms = Some((slot(qualifier), start..columns.len()));
        }
    }
    columns
}

/// Whether the rule reads all of a field's columns together, and reports on the first.
fn covers_whole_field(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Required { .. } | Kind::Count { .. } | Kind::Implies(_) | Kind::Derive(_)
    )
}

fn reads_siblings(kind: &Kind) -> bool {
    covers_whole_field(kind)
        || matches!(
            kind,
            Kind::Single {} | Kind::BroaderValue { levels: Some(_) }
        )
}

fn reads_other_rows(kind: &Kind) -> bool {
    matches!(kind, Kind::Unique {} | Kind::Reciprocal(_))
}
