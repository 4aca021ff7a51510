//! Checks one row after another, remembering the cells that it has seen.

use foldhash::HashMap;
use regex::RegexSet;

use super::cell::{Cell, Record, Value};
use super::duplicates::Duplicates;
use super::links::Links;
use super::plan::{Column, Plan, Step};
use super::{Finding, kinds};
use crate::profile::rule::Kind;
use crate::sheet::Cells;

/// The rows that one worker takes, which also bounds what it remembers.
pub const BATCH: usize = 8192;

/// How many distinct texts of a column are remembered.
const MEMO: usize = 1024;

pub struct Worker<'a> {
    plan: &'a Plan,
    duplicates: &'a Duplicates,
    links: &'a Links,
    columns: Vec<Memory>,
    in_force: Vec<usize>,
}

struct Memory {
    seen: HashMap<Box<str>, Outcome>,
    /// A copy of the plan's screen, since threads that share a pattern contend for its scratch space.
    screen: Option<(RegexSet, RegexSet)>,
}

#[derive(Default)]
struct Outcome {
    findings: Vec<Finding>,
    /// Whether a rule that reports alone has fired.
    is_final: bool,
}

impl<'a> Worker<'a> {
    pub fn new(plan: &'a Plan, duplicates: &'a Duplicates, links: &'a Links) -> Self {
        let memory = |column: &Column| Memory {
            seen: HashMap::default(),
            screen: column
                .screen
                .get()
                .and_then(Option::as_ref)
                .map(|screen| (screen.cell.clone(), screen.value.clone())),
        };
        Self {
            plan,
            duplicates,
            links,
            in_force: Vec::new(),
            columns: plan.columns.iter().map(memory).collect(),
        }
    }

    /// By column, and then in the order of the rules.
    pub fn check(&mut self, cells: &Cells) -> Vec<Finding> {
        let plan = self.plan;
        self.in_force.clear();
        self.in_force
            .extend((0..plan.width).map(|index| plan.in_force(index, cells)));
        let record = Record {
            plan: self.plan,
            cells,
            in_force: &self.in_force,
            duplicates: self.duplicates,
            links: self.links,
        };
        let mut findings = Vec::new();
        for &position in record.in_force {
            let (column, memory) = (&plan.columns[position], &mut self.columns[position]);
            let text = cells.get(column.slot);
            let mut take = |outcome: &Outcome| {
                findings.extend_from_slice(&outcome.findings);
                outcome.is_final
            };
            let is_final = match memory.seen.get(text) {
                Some(outcome) => take(outcome),
                None => {
                    let outcome = run(record, column, &column.own, memory.screen.as_ref());
                    let is_final = take(&outcome);
                    if memory.seen.len() < MEMO {
                        memory.seen.insert(text.into(), outcome);
                    }
                    is_final
                }
            };
            if !is_final && !column.comparing.is_empty() {
                take(&run(record, column, &column.comparing, None));
            }
        }
        for column in plan.wanted.iter().map(|&position| &plan.columns[position]) {
            if record.in_force[column.index] != column.position {
                let steps = column.own.iter().chain(&column.comparing);
                let required = steps.filter(|step| matches!(step.rule.kind, Kind::Required { .. }));
                // The cell holds another field's value, which a fix would overwrite.
                let found = run(record, column, required, None).findings.into_iter();
                findings.extend(found.map(|finding| Finding {
                    fixes: None,
                    ..finding
                }));
            }
        }
        findings
    }
}

fn run<'a>(
    record: Record,
    column: &Column,
    steps: impl IntoIterator<Item = &'a Step>,
    screen: Option<&(RegexSet, RegexSet)>,
) -> Outcome {
    let raw = record.text(column.position);
    let whole = [Value::whole(raw)];
    let values: Vec<Value> = record.values(column.position).collect();
    let cell_is_clear = screen.is_some_and(|(cell, _)| !cell.is_match(whole[0].text));
    let values_are_clear =
        screen.is_some_and(|(_, each)| !values.iter().any(|value| each.is_match(value.text)));

    let mut outcome = Outcome::default();
    for step in steps {
        let rule = &step.rule;
        let is_clear = if rule.each {
            values_are_clear
        } else {
            cell_is_clear
        };
        if (is_clear && matches!(rule.kind, Kind::Forbid(_)))
            || (whole[0].text.is_empty() && !kinds::covers_empty(&rule.kind))
        {
            continue;
        }
        let before = outcome.findings.len();
        let mut cell = Cell {
            record,
            column,
            step,
            raw,
            values: &values,
            findings: &mut outcome.findings,
        };
        if !cell.meets_conditions() {
            continue;
        }
        let per_value = rule.each || matches!(rule.kind, Kind::Term(_));
        for &value in if per_value { &values[..] } else { &whole } {
            if rule
                .only
                .as_ref()
                .is_none_or(|only| only.is_match(value.text))
                && !rule
                    .unless
                    .as_ref()
                    .is_some_and(|unless| unless.is_match(value.text))
            {
                kinds::check(&mut cell, value);
            }
        }
        if rule.alone && outcome.findings.len() > before {
            outcome.is_final = true;
            break;
        }
    }
    outcome
}
