//! The rules that apply to each column of one sheet, worked out once.
//!
//! A sheet column whose qualifier is given row by row has a [`Column`] here for each field that it
//! may hold. In any row one of them is in force, and the others read as empty.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::codes::Codes;
use super::column_sets::{ColumnSets, Positions, Query};
use super::kinds::term::Verdicts;
use super::memo;
use super::screen::Screen;
use crate::profile::rule::{Kind, RowIndex, RunsOn, Scope};
use crate::profile::{Field, Mapping, Rule};
use crate::sheet::{Cells, Sheet};

/// From this many rows on, a screen saves more time than it takes to build.
const SCREENS_FROM: usize = 4000;
/// Columns beyond these are seldom filled, and go without.
const MOST_SCREENS: usize = 128;
/// Past this many columns, a step's key would cost more than the step.
const MOST_INPUTS: usize = 128;

pub struct Plan {
    pub mapping: Arc<Mapping>,
    /// The sheet's columns in their order, and then their qualified forms.
    pub columns: Vec<Column>,
    /// The number of columns in the sheet.
    pub width: usize,
    /// The qualified forms that are required, and so are checked even when not in force.
    pub wanted: Vec<usize>,
    linking: Vec<usize>,
    /// The columns whose values no two records may share.
    pub unique: Vec<usize>,
    ends: Vec<usize>,
    /// The columns up to here are checked even when they are empty.
    least_width: usize,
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
    /// The field's columns, this one among them.
    same_field: Positions,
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
    /// The columns that decide what it finds, or `None` when other rows do too, or too many.
    pub inputs: Option<Vec<usize>>,
    pub rule: Arc<Rule>,
    /// Whether it looks at each of the cell's values rather than at the whole.
    pub is_per_value: bool,
    pub runs_on: RunsOn,
    reads_other_cells: bool,
    pub message: Option<Arc<str>>,
    /// The columns of each field that the rule reads.
    pub fields: Vec<(String, Positions)>,
    /// The columns of each part of the group that the rule reads.
    pub parts: Vec<(String, Positions)>,
    pub verdicts: Verdicts,
}

impl Plan {
    pub fn new(mapping: Arc<Mapping>, sheet: &Sheet) -> Self {
        let mut plan = Self {
            columns: lay_out(&mapping, sheet),
            mapping: mapping.clone(),
            width: sheet.columns().len(),
            wanted: Vec::new(),
            linking: Vec::new(),
            unique: Vec::new(),
            ends: sheet.ends_by_width(),
            least_width: 0,
        };
        let mut sets = ColumnSets::new(&mapping, &plan.columns);
        let rules = mapping.profile().rules.iter();
        let any_column: Vec<&Arc<Rule>> = rules.filter(|rule| rule.any_column).collect();
        let minds_empty = |rule: &&Arc<Rule>| {
            matches!(
                rule.kind.traits().runs_on,
                RunsOn::NoValue | RunsOn::Anything
            )
        };
        let checks_all = any_column.iter().any(minds_empty);
        let paired = mapping
            .profile()
            .rules
            .iter()
            .flat_map(|rule| rule.paired());
        let (paired, mut ways_back): (Vec<&str>, _) = (paired.collect(), Vec::new());
        for position in 0..plan.columns.len() {
            let column = &mut plan.columns[position];
            if let Some(field) = column.field {
                column.same_field = sets.seen_by(column, Query::Field(field));
            }
            if column.field.is_some() || checks_all {
                plan.least_width = plan.least_width.max(column.index + 1);
            }
            let field = column.field.map(|field| &mapping.profile().fields[field]);
            let rules = match field {
                Some(field) if field.read_only => Vec::new(),
                Some(field) => field.rules.iter().collect(),
                None => any_column.clone(),
            };
            let column = &plan.columns[position];
            let steps = rules
                .into_iter()
                .filter_map(|rule| plan.step(column, field, rule, &mut sets));
            let (comparing, own): (Vec<Step>, Vec<Step>) =
                steps.partition(|step| step.reads_other_cells);
            let has = |wanted: fn(&Kind) -> bool| {
                comparing
                    .iter()
                    .chain(&own)
                    .any(|step| wanted(&step.rule.kind))
            };
            if position >= plan.width && has(|kind| kind.traits().runs_on == RunsOn::NoValue) {
                plan.wanted.push(position);
            }
            if has(|kind| kind.traits().scope.links().is_some()) {
                plan.linking.push(position);
            } else if field.is_some_and(|field| paired.contains(&field.name.as_str())) {
                // A field that is exempt from the rule may still be another's way back.
                ways_back.push(position);
            }
            if has(|kind| matches!(kind.traits().scope, Scope::OtherRows(RowIndex::Duplicates))) {
                plan.unique.push(position);
            }
            let column = &mut plan.columns[position];
            (column.comparing, column.own) = (comparing, own);
        }
        plan.linking.extend(ways_back);
        plan
    }

    /// Readies the patterns for checking this many rows.
    pub fn prepare(&self, rows: usize) {
        if rows >= SCREENS_FROM {
            let columns = &self.columns[..self.width.min(MOST_SCREENS)];
            columns.par_iter().for_each(|column| {
                column
                    .screen
                    .get_or_init(|| Screen::new(&column.own, column.separator.is_some()));
            });
        }
    }

    /// How many of the row's cells can have findings: those past it are empty and have no field.
    pub fn width_of(&self, cells: &Cells) -> usize {
        cells.end(&self.ends).max(self.least_width)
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
        let holds = |column: &&Column| self.field(column).is_some_and(|field| field.is_in(name));
        let columns = self.columns.iter().filter(holds);
        columns.map(|column| column.position).collect()
    }

    fn step<'a>(
        &self,
        column: &Column,
        field: Option<&'a Field>,
        rule: &'a Arc<Rule>,
        sets: &mut ColumnSets<'a>,
    ) -> Option<Step> {
        let read = |name: &'a str| (name.to_owned(), sets.seen_by(column, Query::Named(name)));
        let mut fields: Vec<(String, Positions)> = rule.reads().map(read).collect();
        let first = *column.same_field.first().unwrap_or(&column.position);
        let traits = rule.kind.traits();
        let reports_here = match traits.scope {
            Scope::Family => {
                let family = field?.family();
                let columns = sets.all(Query::Named(family));
                let first = self.columns[*columns.first()?].index;
                fields.push((family.to_owned(), columns));
                column.index == first
            }
            Scope::Field if traits.runs_on == RunsOn::NoValue => first == column.position,
            // An earlier qualified form cannot be relied on to be in force.
            Scope::Field => first == column.position || first >= self.width,
            Scope::Cell | Scope::CellAndSiblings | Scope::OtherRows(_) => true,
            Scope::Sheet => false,
        };
        let is_present = |name: &str| {
            let mut found = fields.iter();
            found.any(|(field, columns)| field == name && !columns.is_empty())
        };
        if !reports_here || !rule.needs().all(is_present) {
            return None;
        }
        let parts = rule
            .when
            .iter()
            .filter_map(|condition| condition.part.as_ref());
        let parts: Vec<(String, Positions)> = parts
            .map(|part| (part.clone(), sets.part(column.index, part).into()))
            .collect();
        let (reads_siblings, reads_other_rows) = match traits.scope {
            Scope::CellAndSiblings | Scope::Field => (true, false),
            Scope::OtherRows(_) => (false, true),
            Scope::Cell | Scope::Family | Scope::Sheet => (false, false),
        };
        let reads_other_cells = !fields.is_empty()
            || !parts.is_empty()
            || reads_other_rows
            || (reads_siblings && column.same_field.len() > 1);
        let own = match reads_siblings && !column.same_field.is_empty() {
            true => &column.same_field[..],
            false => &[column.position],
        };
        let named = fields.iter().chain(&parts).map(|(_, columns)| &columns[..]);
        let inputs = named.chain([own]);
        let is_remembered =
            !reads_other_rows && inputs.clone().map(<[usize]>::len).sum::<usize>() <= MOST_INPUTS;
        Some(Step {
            id: memo::new_id(),
            inputs: is_remembered.then(|| inputs.flatten().copied().collect()),
            rule: rule.clone(),
            is_per_value: rule.each || traits.always_per_value,
            runs_on: traits.runs_on,
            reads_other_cells,
            message: rule.message.as_deref().map(Arc::from),
            parts,
            fields,
            verdicts: Verdicts::default(),
        })
    }
}

impl Column {
    /// The field's other columns, if the sheet repeats its header.
    pub fn siblings(&self) -> impl Iterator<Item = &usize> + Clone {
        let all = self.same_field.iter();
        all.filter(|&&other| other != self.position)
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
