//! Builds a plan from a sheet's mapping and the traits of each rule's kind.

use std::sync::Arc;

use super::Plan;
use super::column::Column;
use super::column_sets::{ColumnSets, Query};
use super::step::{Positions, Step};
use crate::check::column::{TitleExcuses, can_follow_habit};
use crate::check::engine::hash;
use crate::profile::rule::{Kind, RowIndex, RunsOn, Scope, Trigger};
use crate::profile::{Field, Mapping, Rule};
use crate::sheet::Sheet;

/// With more input columns than this, a cache key would cost more than running the step.
const MAX_INPUTS: usize = 128;

impl Plan {
    pub fn new(mapping: Arc<Mapping>, sheet: &Sheet) -> Self {
        let mut plan = Self {
            columns: columns_without_steps(&mapping, sheet),
            mapping: mapping.clone(),
            width: sheet.columns().len(),
            required_forms: Vec::new(),
            linking: Vec::new(),
            unique: Vec::new(),
            ends: sheet.ends_by_width(),
            min_width: 0,
            title_excuses: TitleExcuses::default(),
        };
        if mapping.profile().rules.iter().any(|rule| rule.habit) {
            plan.title_excuses = TitleExcuses::new(&mapping, sheet);
            plan.min_width = plan
                .title_excuses
                .columns()
                .max()
                .map_or(0, |last| last + 1);
        }
        let mut sets = ColumnSets::new(&mapping, &plan.columns);
        let rules = mapping.profile().rules.iter();
        let any_column: Vec<&Arc<Rule>> = rules.filter(|rule| rule.any_column).collect();
        let reports_empty_cells = |rule: &&Arc<Rule>| {
            matches!(
                rule.kind.traits().runs_on,
                RunsOn::NoValue | RunsOn::Anything
            )
        };
        let checks_every_column = any_column.iter().any(reports_empty_cells);
        let paired = mapping
            .profile()
            .rules
            .iter()
            .flat_map(|rule| rule.paired());
        let (paired, mut back_links): (Vec<&str>, _) = (paired.collect(), Vec::new());
        for position in 0..plan.columns.len() {
            let column = &mut plan.columns[position];
            if let Some(field) = column.field {
                column.field_columns = sets.visible_from(column, Query::Field(field));
            }
            if column.field.is_some() || checks_every_column {
                plan.min_width = plan.min_width.max(column.index + 1);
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
            let (row_steps, cell_steps) = steps.partition(|step| step.reads_other_cells);
            let column = &mut plan.columns[position];
            (column.row_steps, column.cell_steps) = (row_steps, cell_steps);

            let (mut is_required, mut is_unique, mut is_linking) = (false, false, false);
            for step in column.steps() {
                is_required |= step.runs_on == RunsOn::NoValue;
                if let Scope::OtherRows(index) = step.rule.kind.traits().scope {
                    match index {
                        RowIndex::Duplicates => is_unique = true,
                        RowIndex::Links(_) => is_linking = true,
                    }
                }
            }
            if is_required && position >= plan.width {
                plan.required_forms.push(position);
            }
            if is_unique {
                plan.unique.push(position);
            }
            if is_linking {
                plan.linking.push(position);
            } else if field.is_some_and(|field| paired.contains(&field.name.as_str())) {
                // A field that is exempt from the rule may still hold another field's back link.
                back_links.push(position);
            }
        }
        plan.linking.extend(back_links);
        let steps = plan
            .columns
            .iter_mut()
            .flat_map(|it| it.cell_steps.iter_mut().chain(&mut it.row_steps));
        let implying = steps.filter(|step| matches!(step.rule.kind, Kind::Implies(_)));
        (0..)
            .zip(implying)
            .for_each(|(number, step)| step.number = number);
        plan
    }

    /// `None` if the rule has nothing to check in this column.
    fn step<'a>(
        &self,
        column: &Column,
        field: Option<&'a Field>,
        rule: &'a Arc<Rule>,
        sets: &mut ColumnSets<'a>,
    ) -> Option<Step> {
        let read = |name: &'a str| {
            (
                name.to_owned(),
                sets.visible_from(column, Query::Named(name)),
            )
        };
        let mut fields: Vec<(String, Positions)> = rule.reads().map(read).collect();
        let first = *column.field_columns.first().unwrap_or(&column.position);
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
            // If the first column is a qualified form, it may not be active in every row.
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
        let follows_habit = rule.habit && field.is_some_and(|field| can_follow_habit(rule, field));
        if follows_habit && matches!(rule.kind, Kind::Required { .. }) {
            fields.push((String::new(), self.title_excuses.columns().collect()));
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
            || (reads_siblings && column.field_columns.len() > 1);
        let own = match reads_siblings && !column.field_columns.is_empty() {
            true => &column.field_columns[..],
            false => &[column.position],
        };
        let named = fields.iter().chain(&parts).map(|(_, columns)| &columns[..]);
        let inputs = named.chain([own]);
        let is_cached =
            !reads_other_rows && inputs.clone().map(<[usize]>::len).sum::<usize>() <= MAX_INPUTS;
        Some(Step {
            id: hash::unique_id(),
            number: 0,
            inputs: is_cached.then(|| inputs.flatten().copied().collect()),
            rule: rule.clone(),
            is_per_value: rule.each || traits.always_per_value,
            runs_on: traits.runs_on,
            reads_other_cells,
            follows_habit,
            message: rule.message.as_deref().map(Arc::from),
            trigger: match traits.trigger {
                Trigger::InValue(pattern) if reads_other_cells => Some(pattern.clone()),
                _ => None,
            },
            parts,
            fields,
        })
    }
}

fn columns_without_steps(mapping: &Mapping, sheet: &Sheet) -> Vec<Column> {
    let fields = &mapping.profile().fields;
    let slot = |index: usize| sheet.columns()[index].0 as usize;
    let new = |position: usize, index: usize, field: Option<usize>| Column {
        position,
        index,
        slot: slot(index),
        field,
        separator: mapping.separator_as(index, field).map(str::to_owned),
        is_coded: field.is_some_and(|field| fields[field].coded),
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
