//! The habit of each column, under each rule that asks for one.

use foldhash::HashMap;

use super::duplicates::Duplicates;
use crate::check::column::{self, Habit, Style, Styles, Tally};
use crate::check::engine::plan::{Column, Plan, Step};
use crate::profile::rule::Kind;
use crate::sheet::{Cells, Row, RowId};
use crate::value::list;
use crate::value::text::trimmed;

#[derive(Default)]
pub struct Habits {
    /// By the id of the step.
    columns: HashMap<u64, ColumnHabit>,
    records: usize,
    /// Goes up whenever a habit changes, which makes cached findings stale.
    version: u64,
}

#[derive(Default)]
struct ColumnHabit {
    /// By row id.
    styles: Vec<Styles>,
    tally: Tally,
    habit: Habit,
}

impl Habits {
    pub fn of(&self, step: &Step) -> Habit {
        self.columns
            .get(&step.id)
            .map_or_else(Habit::default, |column| column.habit)
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    /// Forgets all but the order of day and month, so that every cell is judged by the standard.
    pub fn set_aside(&mut self) {
        for column in self.columns.values_mut() {
            let is_exempt = column.habit.is_exempt;
            column.habit = Habit {
                is_exempt,
                ..column.tally.order_only()
            };
        }
        self.version += 1;
    }

    /// Adds to `affected` the rows that have a value in a column whose habit has changed.
    pub(super) fn update(
        &mut self,
        plan: &Plan,
        duplicates: &Duplicates,
        removed: &[&Row],
        added: &[Sorted],
        affected: &mut Vec<RowId>,
    ) {
        let gone = removed.iter().filter(|row| is_record(&row.cells)).count();
        let new: usize = added.iter().map(|batch| batch.records).sum();
        self.records = (self.records + new).saturating_sub(gone);
        for (n, (column, step)) in plan.tallied().enumerate() {
            let state = self.columns.entry(step.id).or_default();
            removed
                .iter()
                .for_each(|row| state.set(row.id, Styles::NONE));
            for &(row, styles) in added.iter().flat_map(|batch| &batch.steps[n].styles) {
                state.set(row, styles);
            }

            let habit = match step.rule.kind {
                _ if !step.follows_habit => state.tally.order_only(),
                Kind::Unique {} => state
                    .tally
                    .habit_of_repeats(duplicates.repeats(column.position)),
                _ => state.tally.habit(self.records),
            };
            if habit != state.habit {
                state.habit = habit;
                self.version += 1;
                let rows = (0..).zip(&state.styles);
                affected.extend(
                    rows.filter(|(_, styles)| **styles != Styles::NONE)
                        .map(|(id, _)| RowId(id)),
                );
            }
        }
    }
}

impl ColumnHabit {
    fn set(&mut self, row: RowId, styles: Styles) {
        let id = row.0 as usize;
        if self.styles.len() <= id {
            self.styles.resize(id + 1, Styles::NONE);
        }
        self.tally
            .remove(std::mem::replace(&mut self.styles[id], styles));
        self.tally.add(styles);
    }
}

fn is_record(cells: &Cells) -> bool {
    cells.iter().any(|cell| !trimmed(cell).1.is_empty())
}

/// Some rows, sorted into styles under each step that is tallied.
pub struct Sorted<'a> {
    steps: Vec<SortedStep<'a>>,
    records: usize,
}

struct SortedStep<'a> {
    column: &'a Column,
    step: &'a Step,
    styles: Vec<(RowId, Styles)>,
    /// Spares reading an equal value again.
    known: HashMap<&'a str, Styles>,
}

impl<'a> Sorted<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let step = |(column, step)| SortedStep {
            column,
            step,
            styles: Vec::new(),
            known: HashMap::default(),
        };
        Self {
            steps: plan.tallied().map(step).collect(),
            records: 0,
        }
    }

    pub fn add(&mut self, plan: &Plan, row: &'a Row) {
        self.records += usize::from(is_record(&row.cells));
        for it in &mut self.steps {
            let styles = styles_of(plan, it.column, it.step, &row.cells, &mut it.known);
            it.styles.push((row.id, styles));
        }
    }
}

/// Every cell that the step could report on has some style, so that it is rechecked when the habit
/// changes.
fn styles_of<'a>(
    plan: &Plan,
    column: &Column,
    step: &Step,
    cells: &'a Cells,
    known: &mut HashMap<&'a str, Styles>,
) -> Styles {
    let (text, separator) = (
        plan.text(column.position, cells),
        column.separator.as_deref().unwrap_or(""),
    );
    let values = list::items(text, if step.is_per_value { separator } else { "" });
    let values = values.map(|(_, value)| value);
    let is_filled = !trimmed(text).1.is_empty();
    match (&step.rule.kind, plan.field(column)) {
        (Kind::Required { .. }, _) => {
            let text = |index: usize| cells.get(plan.columns[index].slot);
            let is_titled = plan.title_excuses.cover(text);
            Styles::NONE
                .and_if(is_titled, Style::Standard)
                .and_if(is_record(cells) && !is_titled, Style::Untitled)
        }
        (Kind::EmptyValue {}, _) => column::separator_styles(text, separator),
        (Kind::Unique {}, _) | (_, None) => Styles::NONE.and_if(is_filled, Style::Standard),
        _ if !step.follows_habit => {
            let standard = Styles::NONE.and_if(is_filled, Style::Standard);
            values.fold(standard, |all, value| all | column::order_styles(value))
        }
        (_, Some(field)) => values.fold(Styles::NONE, |styles, value| {
            styles
                | *known
                    .entry(value)
                    .or_insert_with(|| column::styles_of(value, &step.rule, field))
        }),
    }
}
