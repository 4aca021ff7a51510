//! The symptoms of all a column's rules in one pattern, so that one pass tells which rules to run.

use regex::{RegexSet, SetMatches};

use super::cell::Value;
use super::plan::Step;
use crate::profile::rule::{RunsOn, Trigger};

/// Each worker has a copy, since threads that share a pattern contend for its scratch space.
#[derive(Clone)]
pub struct Screen {
    cell: Patterns,
    each: Patterns,
    /// The steps that have no symptom.
    others: Vec<usize>,
}

#[derive(Clone)]
struct Patterns {
    set: RegexSet,
    /// The step of each pattern.
    steps: Vec<usize>,
}

impl Screen {
    pub fn new(steps: &[Step], repeats: bool) -> Option<Self> {
        let (mut cell, mut each, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for (number, step) in steps.iter().enumerate() {
            match step.rule.kind.traits().trigger {
                Trigger::InValue(pattern) if repeats && step.is_per_value => {
                    each.push((pattern, number))
                }
                Trigger::InValue(pattern) | Trigger::InCell(pattern) => {
                    cell.push((pattern, number))
                }
                // Only a cell that holds a value is sifted.
                Trigger::None if step.runs_on == RunsOn::NoValue => {}
                Trigger::None => others.push(number),
            }
        }
        let patterns = |symptoms: Vec<(&str, usize)>| {
            let (symptoms, steps): (Vec<_>, _) = symptoms.into_iter().unzip();
            let set = RegexSet::new(symptoms).ok()?;
            Some(Patterns { set, steps })
        };
        Some(Self {
            cell: patterns(cell)?,
            each: patterns(each)?,
            others,
        })
    }

    /// Fills `steps`, in order, with those that may find something in the cell, which must hold a
    /// value and have no blank space around it.
    pub fn sift(&self, cell: &str, values: &[Value], steps: &mut Vec<usize>) {
        steps.extend_from_slice(&self.others);
        self.cell.sift(cell, steps);
        values
            .iter()
            .for_each(|value| self.each.sift(value.text, steps));
        if steps.len() > self.others.len() {
            steps.sort_unstable();
            steps.dedup();
        }
    }
}

impl Patterns {
    fn sift(&self, text: &str, steps: &mut Vec<usize>) {
        if !self.steps.is_empty() && self.set.is_match(text) {
            let matches: SetMatches = self.set.matches(text);
            steps.extend(matches.iter().map(|pattern| self.steps[pattern]));
        }
    }
}
