//! Checks one row after another, remembering the cells that it has seen.

use foldhash::HashMap;

use super::cell::{Cell, Record, Value};
use super::duplicates::Duplicates;
use super::links::Links;
use super::memo::{self, Parsed, Quiet};
use super::plan::{Column, Plan, Step};
use super::screen::Screen;
use super::{Finding, kinds};
use crate::profile::rule::Kind;
use crate::sheet::Cells;

/// How many distinct texts of a column are remembered.
const MEMO: usize = 2048;

/// A fresh copy of a screen is slow over its first rows.
const SCREEN_FROM: usize = 200;

/// Fewer rows than this are not worth a second thread.
const LEAST_SHARE: usize = 1000;

/// How many of the rows each worker takes.
pub fn share(rows: usize) -> usize {
    rows.div_ceil(rayon::current_num_threads()).max(LEAST_SHARE)
}

pub struct Worker<'a> {
    plan: &'a Plan,
    duplicates: &'a Duplicates,
    links: &'a Links,
    columns: Vec<Memory>,
    quiet: Quiet,
    in_force: Vec<usize>,
    parsed: Vec<Parsed>,
    sifted: Vec<usize>,
}

struct Memory {
    /// By the hash of the text.
    seen: HashMap<u64, Outcome>,
    screen: Option<Screen>,
}

struct Outcome {
    findings: Box<[Finding]>,
    /// Whether a rule that reports alone has fired.
    is_final: bool,
}

impl<'a> Worker<'a> {
    pub fn new(plan: &'a Plan, duplicates: &'a Duplicates, links: &'a Links, rows: usize) -> Self {
        let memory = |column: &Column| Memory {
            seen: HashMap::default(),
            screen: column
                .screen
                .get()
                .filter(|_| rows >= SCREEN_FROM)
                .cloned()
                .flatten(),
        };
        Self {
            plan,
            duplicates,
            links,
            columns: plan.columns.iter().map(memory).collect(),
            quiet: Quiet::for_rows(rows),
            in_force: vec![0; plan.width],
            parsed: (0..plan.width).map(|_| Parsed::default()).collect(),
            sifted: Vec::new(),
        }
    }

    /// By column, and then in the order of the rules.
    pub fn check(&mut self, cells: &Cells) -> Vec<Finding> {
        let plan = self.plan;
        for index in 0..plan.width {
            let column = &plan.columns[plan.in_force(index, cells)];
            self.in_force[index] = column.position;
            self.parsed[index].update(column, cells.get(column.slot));
        }
        let record = Record {
            plan,
            cells,
            in_force: &self.in_force,
            parsed: &self.parsed,
            duplicates: self.duplicates,
            links: self.links,
        };
        let mut run = Run {
            record,
            quiet: &mut self.quiet,
            values: Vec::new(),
            found: Vec::new(),
            findings: Vec::new(),
        };
        for &position in record.in_force {
            let (column, memory) = (&plan.columns[position], &mut self.columns[position]);
            if !run.own(column, memory, &mut self.sifted) {
                run.comparing(column);
            }
        }
        for column in plan.wanted.iter().map(|&position| &plan.columns[position]) {
            if record.in_force[column.index] != column.position {
                run.wanted(column);
            }
        }
        run.findings
    }

    /// How many values a column had in the row last checked.
    pub fn count(&self, column: usize) -> usize {
        let index = self.plan.columns[column].index;
        if self.in_force[index] == column {
            self.parsed[index].spans.len()
        } else {
            0
        }
    }
}

/// The checking of one row.
struct Run<'a> {
    record: Record<'a>,
    quiet: &'a mut Quiet,
    /// Those of the cell in hand.
    values: Vec<Value<'a>>,
    found: Vec<Finding>,
    findings: Vec<Finding>,
}

impl<'a> Run<'a> {
    /// Runs the rules that read the cell alone, and says whether one silences the rest.
    fn own(&mut self, column: &'a Column, memory: &mut Memory, sifted: &mut Vec<usize>) -> bool {
        let hash = self.record.hash(column.position);
        if let Some(outcome) = memory.seen.get(&hash) {
            self.findings.extend_from_slice(&outcome.findings);
            return outcome.is_final;
        }
        let whole = self.take_up(column);
        sifted.clear();
        match &memory.screen {
            Some(screen) => screen.sift(whole.text, &self.values, sifted),
            None => sifted.extend(0..column.own.len()),
        }
        let is_final = sifted.iter().any(|&step| {
            let step = &column.own[step];
            self.step(column, step, whole) && step.rule.alone
        });
        if memory.seen.len() < MEMO {
            let findings = self.found[..].into();
            memory.seen.insert(hash, Outcome { findings, is_final });
        }
        self.findings.append(&mut self.found);
        is_final
    }

    fn comparing(&mut self, column: &'a Column) {
        let mut whole = None;
        for step in &column.comparing {
            let key = step.inputs.as_ref().map(|inputs| {
                let hashes = inputs.iter().map(|&input| self.record.hash(input));
                hashes.fold(step.id, memo::combine)
            });
            if key.is_some_and(|key| self.quiet.has(key)) {
                continue;
            }
            let whole = *whole.get_or_insert_with(|| self.take_up(column));
            match (self.step(column, step, whole), key) {
                (true, _) if step.rule.alone => break,
                (false, Some(key)) => self.quiet.add(key),
                _ => {}
            }
        }
        self.findings.append(&mut self.found);
    }

    /// A required form that is not in force. Its cell holds another field's value, which a fix
    /// would overwrite.
    fn wanted(&mut self, column: &'a Column) {
        let whole = self.take_up(column);
        for step in column.own.iter().chain(&column.comparing) {
            if matches!(step.rule.kind, Kind::Required { .. }) {
                self.step(column, step, whole);
            }
        }
        let unfixed = |finding| Finding {
            fixes: None,
            ..finding
        };
        self.findings.extend(self.found.drain(..).map(unfixed));
    }

    fn take_up(&mut self, column: &Column) -> Value<'a> {
        self.values.clear();
        self.values.extend(self.record.values(column.position));
        Value::whole(self.record.text(column.position))
    }

    /// Whether the step found anything.
    fn step(&mut self, column: &Column, step: &Step, whole: Value) -> bool {
        let rule = &*step.rule;
        if whole.text.is_empty() && !kinds::covers_empty(&rule.kind) {
            return false;
        }
        let before = self.found.len();
        let mut cell = Cell {
            record: self.record,
            column,
            step,
            raw: self.record.text(column.position),
            values: &self.values,
            findings: &mut self.found,
        };
        if !cell.meets_conditions() {
            return false;
        }
        let is_term = matches!(rule.kind, Kind::Term(_));
        let whole = [whole];
        for &value in if rule.each || is_term {
            &self.values[..]
        } else {
            &whole
        } {
            let key = is_term.then(|| memo::hash(value.text, step.id));
            if key.is_some_and(|key| self.quiet.has(key)) || !rule.covers(value.text) {
                continue;
            }
            let count = cell.findings.len();
            kinds::check(&mut cell, value);
            if let Some(key) = key.filter(|_| cell.findings.len() == count && !cell.is_full()) {
                self.quiet.add(key);
            }
        }
        self.found.len() > before
    }
}
