//! Combines the patterns of a column's rules, so that one pass over a text tells which rules to run.

use super::step::Step;
use crate::check::engine::bit_set::BitSet;
use crate::profile::LightRegex;
use crate::profile::rule::{RunsOn, Trigger};

/// Each worker has a copy, since the matcher changes as it is used.
#[derive(Clone)]
pub struct Prefilter {
    matcher: LightRegex,
    /// One for each of the matcher's patterns.
    effects: Vec<Effect>,
    /// The steps that need no pattern to match.
    unfiltered: BitSet,
    /// The steps that are chosen by each value. The others are chosen by the whole cell.
    pub per_value: BitSet,
    /// The steps that also read the blank space around a cell.
    pub untrimmed: BitSet,
    /// The steps that need several values.
    pub of_lists: BitSet,
}

/// The steps that a pattern's match calls for, and those that it rules out.
#[derive(Clone, Copy, Default)]
struct Effect {
    adds: BitSet,
    removes: BitSet,
}

impl Prefilter {
    /// `None` if the steps are too many, or their patterns too large to combine.
    pub fn new(steps: &[Step]) -> Option<Self> {
        if steps.len() > BitSet::CAPACITY {
            return None;
        }
        let (mut patterns, mut effects) = (Vec::<&str>::new(), Vec::<Effect>::new());
        let [mut unfiltered, mut per_value, mut untrimmed, mut of_lists] = [BitSet::default(); 4];
        // The prefilter is only used on cells that hold a value.
        let steps = steps.iter().enumerate();
        for (number, step) in steps.filter(|(_, step)| step.runs_on != RunsOn::NoValue) {
            let only = step.rule.only.as_ref().map(|only| only.source());
            let trigger = step.rule.kind.traits().trigger;
            let (needed, excluding) = match trigger {
                Trigger::InCell(pattern) => (Some(pattern), None),
                Trigger::InValue(pattern) => (Some(pattern.source()), None),
                Trigger::NotInValue(pattern) => (only, Some(pattern.source())),
                Trigger::Fixed(pattern) => (Some(pattern), None),
                Trigger::SeveralValues | Trigger::None => (only, None),
            };
            match trigger {
                Trigger::InCell(_) => untrimmed.insert(number),
                _ if step.is_per_value => per_value.insert(number),
                _ => {}
            }
            if matches!(trigger, Trigger::SeveralValues) {
                of_lists.insert(number);
            }
            let mut position = |pattern| {
                let known = patterns.iter().position(|&known| known == pattern);
                known.unwrap_or_else(|| {
                    patterns.push(pattern);
                    patterns.len() - 1
                })
            };
            let (needed, excluding) = (needed.map(&mut position), excluding.map(position));
            effects.resize(patterns.len(), Effect::default());
            match needed {
                Some(pattern) => effects[pattern].adds.insert(number),
                None => unfiltered.insert(number),
            }
            if let Some(pattern) = excluding {
                effects[pattern].removes.insert(number);
            }
        }
        Some(Self {
            matcher: LightRegex::new(&patterns)?,
            effects,
            unfiltered,
            per_value,
            untrimmed,
            of_lists,
        })
    }

    /// The steps that may find something in a text that has no blank space around it. `None` if
    /// the matcher cannot read it.
    pub fn candidates(&mut self, text: &str) -> Option<BitSet> {
        let (mut adds, mut removes) = (self.unfiltered, BitSet::default());
        self.matcher.for_each_match(text, |pattern| {
            adds |= self.effects[pattern].adds;
            removes |= self.effects[pattern].removes;
        })?;
        Some(adds & !removes)
    }
}
