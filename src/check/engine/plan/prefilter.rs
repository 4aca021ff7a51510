//! Combines the trigger patterns of a column's rules, so that one pass over a cell tells which
//! rules to run.

use regex::{RegexSet, SetMatches};

use super::step::Step;
use crate::check::engine::value::Value;
use crate::profile::rule::{RunsOn, Trigger};

/// Each worker has a copy, since threads that share a pattern contend for its scratch space.
#[derive(Clone)]
pub struct Prefilter {
    cell: TriggerSet,
    per_value: TriggerSet,
    /// The steps that have no trigger pattern, and always run.
    unfiltered: Vec<usize>,
}

#[derive(Clone)]
struct TriggerSet {
    set: RegexSet,
    /// The step of each pattern.
    steps: Vec<usize>,
}

impl Prefilter {
    pub fn new(steps: &[Step], is_repeatable: bool) -> Option<Self> {
        let (mut cell, mut per_value, mut unfiltered) = (Vec::new(), Vec::new(), Vec::new());
        for (number, step) in steps.iter().enumerate() {
            match step.rule.kind.traits().trigger {
                Trigger::InValue(pattern) if is_repeatable && step.is_per_value => {
                    per_value.push((pattern, number))
                }
                Trigger::InValue(pattern) | Trigger::InCell(pattern) => {
                    cell.push((pattern, number))
                }
                // The prefilter is only used on cells that hold a value.
                Trigger::None if step.runs_on == RunsOn::NoValue => {}
                Trigger::None => unfiltered.push(number),
            }
        }
        let patterns = |triggers: Vec<(&str, usize)>| {
            let (triggers, steps): (Vec<_>, _) = triggers.into_iter().unzip();
            let set = RegexSet::new(triggers).ok()?;
            Some(TriggerSet { set, steps })
        };
        Some(Self {
            cell: patterns(cell)?,
            per_value: patterns(per_value)?,
            unfiltered,
        })
    }

    /// Fills `steps`, in order, with those that may find something in the cell, which must hold a
    /// value and have no blank space around it.
    pub fn candidates(&self, cell: &str, values: &[Value], steps: &mut Vec<usize>) {
        steps.extend_from_slice(&self.unfiltered);
        self.cell.candidates(cell, steps);
        values
            .iter()
            .for_each(|value| self.per_value.candidates(value.text, steps));
        if steps.len() > self.unfiltered.len() {
            steps.sort_unstable();
            steps.dedup();
        }
    }
}

impl TriggerSet {
    fn candidates(&self, text: &str, steps: &mut Vec<usize>) {
        if !self.steps.is_empty() && self.set.is_match(text) {
            let matches: SetMatches = self.set.matches(text);
            steps.extend(matches.iter().map(|pattern| self.steps[pattern]));
        }
    }
}
