//! Checks a block of rows at a time, remembering the cells that it has seen.

use super::block::Block;
use super::cell::{Cell, Record, Value};
use super::duplicates::Duplicates;
use super::links::Links;
use super::memo::Memo;
use super::plan::{Column, Plan, Step};
use super::{Finding, kinds};
use crate::profile::Pattern;
use crate::profile::rule::RunsOn;
use crate::sheet::Cells;

/// Going down a column keeps its rules in the processor's cache, and this many cells fit there too.
const BLOCK: usize = 2400;

pub struct Worker<'a> {
    plan: &'a Plan,
    duplicates: &'a Duplicates,
    links: &'a Links,
    memo: &'a mut Memo,
}

impl<'a> Worker<'a> {
    pub fn new(
        plan: &'a Plan,
        duplicates: &'a Duplicates,
        links: &'a Links,
        memo: &'a mut Memo,
    ) -> Self {
        Self {
            plan,
            duplicates,
            links,
            memo,
        }
    }

    pub fn check_row(&mut self, cells: &Cells) -> Vec<Finding> {
        let mut all = Vec::new();
        self.check(&[cells], |_, findings| all = findings);
        all
    }

    /// Gives `take` each row in turn, with its findings by column and then in the order of the rules.
    pub fn check(&mut self, rows: &[&Cells], mut take: impl FnMut(&Record, Vec<Finding>)) {
        let (mut start, mut width) = (0, 0);
        for (row, cells) in rows.iter().enumerate() {
            let own = self.plan.width_of(cells);
            if (row - start) * width.max(own) >= BLOCK {
                self.check_block(&rows[start..row], width, &mut take);
                (start, width) = (row, 0);
            }
            width = width.max(own);
        }
        self.check_block(&rows[start..], width, &mut take);
    }

    fn check_block(
        &mut self,
        rows: &[&Cells],
        width: usize,
        take: &mut dyn FnMut(&Record, Vec<Finding>),
    ) {
        let plan = self.plan;
        let block = Block::new(plan, rows, width);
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
            memo: self.memo,
            sifted: Vec::new(),
            found: Vec::new(),
        };
        for index in 0..width {
            let in_force = |record: &Record| &plan.columns[record.row[index].position];
            for (row, record) in records.iter().enumerate() {
                is_final[row] = run.own(record, in_force(record));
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
    fn own(&mut self, record: &Record, column: &Column) -> bool {
        let split = &record.row[column.index];
        let memo = &mut self.memo.columns[column.position];
        if let Some(is_final) = memo.recall(split.hash, &mut self.found) {
            return is_final;
        }
        let (whole, values) = (Value::whole(split.text), record.block.values(split));
        let mut sifted = std::mem::take(&mut self.sifted);
        sifted.clear();
        match &memo.screen {
            Some(screen) if !values.is_empty() && whole.text.len() == split.text.len() => {
                screen.sift(whole.text, values, &mut sifted)
            }
            _ => sifted.extend(0..column.own.len()),
        }
        let mut steps = sifted.iter().map(|&step| &column.own[step]);
        let is_final =
            steps.any(|step| self.step(record, column, step, whole, values) && step.rule.alone);
        self.sifted = sifted;
        self.memo.columns[column.position].note(split.hash, &self.found, is_final);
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
            if step.runs_on == RunsOn::NoValue {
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
        if whole.text.is_empty() && step.runs_on == RunsOn::Text {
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
            if cell.is_full() {
                break;
            }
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
            let check = |rows: &[Cells], memo: &mut Memo| {
                let (mut worker, mut all) = (Worker::new(&plan, &duplicates, &links, memo), vec![]);
                worker.check(&Vec::from_iter(rows), |_, found| all.push(found));
                all
            };
            let together = check(&rows, &mut Memo::with_screens(&plan));
            let alone = rows
                .chunks(1)
                .flat_map(|row| check(row, &mut Memo::new(&plan)));
            let alone: Vec<_> = alone.collect();
            assert!(alone.iter().any(|found| !found.is_empty()));
            assert_eq!(together, alone, "{name}");
        }
    }
}
