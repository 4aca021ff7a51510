//! Checks a block of rows at a time, remembering the cells that it has seen.

use foldhash::HashMap;

use super::block::Block;
use super::cell::{Cell, Record, Value};
use super::duplicates::Duplicates;
use super::links::Links;
use super::memo::Memo;
use super::plan::{Column, Plan, Step};
use super::screen::Screen;
use super::{Finding, kinds};
use crate::profile::Pattern;
use crate::profile::rule::Kind;
use crate::sheet::Cells;

/// Going down a column keeps its rules in the processor's cache, and this many cells fit there too.
const BLOCK: usize = 2400;

/// How many distinct texts of a column are remembered.
const REMEMBERED: usize = 2048;

/// A fresh copy of a screen is slow over its first rows.
const COPY_SCREENS_FROM: usize = 200;

pub struct Worker<'a> {
    plan: &'a Plan,
    duplicates: &'a Duplicates,
    links: &'a Links,
    columns: Vec<ColumnMemo>,
    memo: Memo,
}

struct ColumnMemo {
    /// By the hash of the text.
    seen: HashMap<u64, Outcome>,
    last_clean: Option<u64>,
    screen: Option<Screen>,
}

struct Outcome {
    findings: Box<[Finding]>,
    /// Whether a rule that reports alone has fired.
    is_final: bool,
}

impl<'a> Worker<'a> {
    pub fn new(plan: &'a Plan, duplicates: &'a Duplicates, links: &'a Links, rows: usize) -> Self {
        let memory = |column: &Column| ColumnMemo {
            seen: HashMap::default(),
            last_clean: None,
            screen: column
                .screen
                .get()
                .filter(|_| rows >= COPY_SCREENS_FROM)
                .cloned()
                .flatten(),
        };
        Self {
            plan,
            duplicates,
            links,
            columns: plan.columns.iter().map(memory).collect(),
            memo: Memo::for_rows(rows),
        }
    }

    pub fn check_row(&mut self, cells: &Cells) -> Vec<Finding> {
        let mut all = Vec::new();
        self.check(&[cells], |_, findings| all = findings);
        all
    }

    /// Gives `take` each row in turn, with its findings by column and then in the order of the rules.
    pub fn check(&mut self, rows: &[&Cells], mut take: impl FnMut(&Record, Vec<Finding>)) {
        for block in rows.chunks(BLOCK.div_ceil(self.plan.width.max(1))) {
            self.check_block(block, &mut take);
        }
    }

    fn check_block(&mut self, rows: &[&Cells], take: &mut dyn FnMut(&Record, Vec<Finding>)) {
        let plan = self.plan;
        let block = Block::new(plan, rows);
        let record = |(row, &cells)| Record {
            plan,
            cells,
            block: &block,
            row: block.row(row),
            duplicates: self.duplicates,
            links: self.links,
        };
        let records: Vec<Record> = rows.iter().enumerate().map(record).collect();
        let mut findings = vec![Vec::new(); rows.len()];
        let mut is_final = vec![false; rows.len()];
        let mut run = Run {
            memo: &mut self.memo,
            sifted: Vec::new(),
            found: Vec::new(),
        };
        for index in 0..plan.width {
            let in_force = |record: &Record| &plan.columns[record.row[index].position];
            for (row, record) in records.iter().enumerate() {
                let column = in_force(record);
                is_final[row] = run.own(record, column, &mut self.columns[column.position]);
                run.hand_over(&mut findings[row]);
            }
            for (row, record) in records
                .iter()
                .enumerate()
                .filter(|&(row, _)| !is_final[row])
            {
                run.comparing(record, in_force(record));
                run.hand_over(&mut findings[row]);
            }
        }
        for (record, mut findings) in records.iter().zip(findings) {
            for column in plan.wanted.iter().map(|&position| &plan.columns[position]) {
                if record.row[column.index].position != column.position {
                    run.wanted(record, column);
                    run.hand_over(&mut findings);
                }
            }
            take(record, findings);
        }
    }
}

struct Run<'a> {
    memo: &'a mut Memo,
    sifted: Vec<usize>,
    /// In the cell in hand.
    found: Vec<Finding>,
}

impl Run<'_> {
    fn hand_over(&mut self, findings: &mut Vec<Finding>) {
        if !self.found.is_empty() {
            findings.append(&mut self.found);
        }
    }

    /// Runs the rules that read the cell alone, and says whether one silences the rest.
    fn own(&mut self, record: &Record, column: &Column, memory: &mut ColumnMemo) -> bool {
        let split = &record.row[column.index];
        if memory.last_clean == Some(split.hash) {
            return false;
        }
        if let Some(outcome) = memory.seen.get(&split.hash) {
            memory.last_clean = outcome.findings.is_empty().then_some(split.hash);
            self.found.extend_from_slice(&outcome.findings);
            return outcome.is_final;
        }
        let (whole, values) = (Value::whole(split.text), record.block.values(split));
        let mut sifted = std::mem::take(&mut self.sifted);
        sifted.clear();
        match &memory.screen {
            Some(screen) if !values.is_empty() && whole.text.len() == split.text.len() => {
                screen.sift(whole.text, values, &mut sifted)
            }
            _ => sifted.extend(0..column.own.len()),
        }
        let mut steps = sifted.iter().map(|&step| &column.own[step]);
        let is_final =
            steps.any(|step| self.step(record, column, step, whole, values) && step.rule.alone);
        self.sifted = sifted;
        memory.last_clean = self.found.is_empty().then_some(split.hash);
        if memory.seen.len() < REMEMBERED {
            let findings = self.found[..].into();
            memory
                .seen
                .insert(split.hash, Outcome { findings, is_final });
        }
        is_final
    }

    fn comparing(&mut self, record: &Record, column: &Column) {
        for step in &column.comparing {
            let inputs = step.inputs.as_ref();
            let key = inputs.map(|inputs| record.key(step.id, inputs));
            if key.is_some_and(|key| self.memo.is_quiet(key)) {
                continue;
            }
            let split = &record.row[column.index];
            let (whole, values) = (Value::whole(split.text), record.block.values(split));
            match (self.step(record, column, step, whole, values), key) {
                (true, _) if step.rule.alone => break,
                (false, Some(key)) if self.found.is_empty() => self.memo.note_quiet(key),
                _ => {}
            }
        }
    }

    /// A required form that is not in force. Its cell holds another field's value, which a fix
    /// would overwrite.
    fn wanted(&mut self, record: &Record, column: &Column) {
        for step in column.own.iter().chain(&column.comparing) {
            if matches!(step.rule.kind, Kind::Required { .. }) {
                self.step(record, column, step, Value::whole(""), &[]);
            }
        }
        self.found
            .iter_mut()
            .for_each(|finding| finding.fixes = None);
    }

    /// Whether the step found anything.
    #[inline(always)]
    fn step(
        &mut self,
        record: &Record,
        column: &Column,
        step: &Step,
        whole: Value,
        values: &[Value],
    ) -> bool {
        let rule = &*step.rule;
        if whole.text.is_empty() && !kinds::covers_empty(&rule.kind) {
            return false;
        }
        let before = self.found.len();
        let mut cell = Cell {
            record,
            column,
            step,
            raw: record.text(column.position),
            values,
            findings: &mut self.found,
            memo: self.memo,
        };
        if !rule.when.is_empty() && !cell.meets_conditions() {
            return false;
        }
        let whole = [whole];
        for &value in if step.is_per_value { values } else { &whole } {
            if rule
                .only
                .as_ref()
                .is_some_and(|only| !only.is_match(value.text))
            {
                continue;
            }
            let earlier = cell.findings.len();
            kinds::check(&mut cell, value);
            // Asked last, since most values have no fault to excuse.
            let is_excused = |unless: &Pattern| unless.is_match(value.text);
            if cell.findings.len() > earlier && rule.unless.as_ref().is_some_and(is_excused) {
                cell.findings.truncate(earlier);
            }
        }
        self.found.len() > before
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::profile::{SAMPLES, Setup};
    use crate::sheet::Sheet;

    #[test]
    fn screens_and_memos_change_no_finding() {
        for setup in Setup::bundled() {
            let name = &setup.profile().name;
            let Some((_, sample)) = SAMPLES.iter().find(|(sample, _)| sample == name) else {
                continue;
            };
            let mut reader = csv::ReaderBuilder::new()
                .has_headers(false)
                .from_reader(sample.as_bytes());
            let sample: Vec<_> = reader.records().map(Result::unwrap).collect();
            let sheet = Sheet::from_rows(&sample);
            // Each column steps through the sample at its own pace, so cells meet in new company.
            let mixed = |row: usize| -> Cells {
                let from = |column: usize| 1 + row / (1 + column % 5) % (sample.len() - 1);
                (0..sample[0].len())
                    .map(|column| &sample[from(column)][column])
                    .collect()
            };
            let damaged = |row: usize| {
                let (cells, column) = (mixed(row), row % sample[0].len());
                let damage = ["a  b", " a", ";", "CafÃ©", "a\u{a0}b"][row % 5];
                cells.with(column, damage)
            };
            let rows: Vec<Cells> = (0..100).map(mixed).chain((0..100).map(damaged)).collect();

            let plan = Plan::new(Arc::new(setup.mapping(&sheet)), &sheet);
            plan.prepare(usize::MAX);
            let (duplicates, links) = (Duplicates::default(), Links::default());
            let worker = |rows| Worker::new(&plan, &duplicates, &links, rows);
            let mut together = Vec::new();
            worker(COPY_SCREENS_FROM)
                .check(&Vec::from_iter(&rows), |_, found| together.push(found));
            let alone: Vec<_> = rows.iter().map(|row| worker(1).check_row(row)).collect();
            assert!(alone.iter().any(|found| !found.is_empty()));
            assert_eq!(together, alone, "{name}");
        }
    }
}
