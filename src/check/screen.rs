//! All of a column's forbidden patterns at once, so that one pass tells which of them to run.

use regex::{RegexSet, SetMatches};

use super::cell::Value;
use super::plan::Step;
use crate::profile::rule::Kind;

/// Each worker has a copy, since threads that share a pattern contend for its scratch space.
#[derive(Clone)]
pub struct Screen {
    cell: Patterns,
    each: Patterns,
    /// The steps that no pattern stands for.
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
        let source = |step: usize| match &steps[step].rule.kind {
            Kind::Forbid(forbid) => Some(forbid.pattern.source()),
            _ => None,
        };
        let (forbidding, others): (Vec<usize>, _) =
            (0..steps.len()).partition(|&step| source(step).is_some());
        let (each, cell) = forbidding
            .into_iter()
            .partition(|&step| repeats && steps[step].rule.each);
        let patterns = |steps: Vec<usize>| {
            let set = RegexSet::new(steps.iter().filter_map(|&step| source(step))).ok()?;
            Some(Patterns { set, steps })
        };
        Some(Self {
            cell: patterns(cell)?,
            each: patterns(each)?,
            others,
        })
    }

    /// Fills `steps`, in order, with those that may find something in the cell.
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
