//! Running steps against a snapshot.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::step::Step;
use crate::batch::condition::matching_rows;
use crate::batch::context::Context;
use crate::batch::operations::{Guess, WorkingSheet};
use crate::sheet::{Address, Edit, RowId, Sheet, Transaction};

pub struct Outcome {
    pub transaction: Transaction,
    pub sheet: Sheet,
    /// Sentences for the user, mostly about what the steps skipped.
    pub remarks: Vec<String>,
    /// By the cell's address in `sheet`.
    pub guesses: BTreeMap<Address, Guess>,
}

/// A step that cannot be carried out on this sheet.
#[derive(Debug, thiserror::Error)]
#[error("{reason}")]
pub struct StepError {
    pub step: usize,
    pub reason: String,
}

/// Runs steps for a preview. `rows` are the records to change, in the order that `number` and `{n}` count them. `None` means
/// all records.
pub fn run(
    context: &Context,
    sheet: &Sheet,
    steps: &[Step],
    rows: Option<&[usize]>,
) -> Result<Outcome, StepError> {
    run_steps(context, sheet, steps, rows, true)
}

/// Runs steps on all records with nobody to ask, and so leaves a doubtful name as it is.
pub fn replay(context: &Context, sheet: &Sheet, steps: &[Step]) -> Result<Outcome, StepError> {
    run_steps(context, sheet, steps, None, false)
}

fn run_steps(
    context: &Context,
    sheet: &Sheet,
    steps: &[Step],
    rows: Option<&[usize]>,
    is_previewed: bool,
) -> Result<Outcome, StepError> {
    let chosen: Option<Vec<RowId>> = rows.map(|rows| {
        rows.iter()
            .filter_map(|&row| Some(sheet.rows().get(row)?.id))
            .collect()
    });
    let mut work = WorkingSheet {
        context: context.clone(),
        edit: Edit::new(sheet),
        mapping: context.setup.mapping(sheet),
        rows: Vec::new(),
        remarks: Vec::new(),
        protected: HashSet::default(),
        is_previewed,
        guesses: HashMap::default(),
    };
    for (n, step) in steps.iter().enumerate() {
        run_step(&mut work, step, chosen.as_deref())
            .map_err(|reason| StepError { step: n, reason })?;
    }
    work.note_count(
        "Formulas and read-only cells left as they are",
        work.protected.len(),
    );
    let label = match steps {
        [step] => format!("step {step}"),
        _ => format!("{} steps", steps.len()),
    };
    let sheet = work.edit.sheet().clone();
    let transaction = work.edit.finish(label).map_err(|full| StepError {
        step: steps.len() - 1,
        reason: full.to_string(),
    })?;
    let mut guesses = BTreeMap::new();
    if !work.guesses.is_empty() {
        let rows: HashMap<RowId, usize> = sheet.rows().iter().map(|row| row.id).zip(0..).collect();
        guesses.extend(
            work.guesses
                .into_iter()
                .filter_map(|((row, column), guess)| {
                    let column = sheet.columns().iter().position(|&id| id == column)?;
                    Some((Address::new(*rows.get(&row)?, column), guess))
                }),
        );
    }
    Ok(Outcome {
        guesses,
        transaction,
        sheet,
        remarks: work.remarks,
    })
}

fn run_step(work: &mut WorkingSheet, step: &Step, chosen: Option<&[RowId]>) -> Result<(), String> {
    let sheet = work.sheet();
    let rows = match chosen {
        Some(ids) => sheet.positions_of(ids),
        None => sheet.records().collect(),
    };
    work.rows = matching_rows(&work.context, &sheet, &step.conditions, rows)?;
    (step.operation.run)(work, &step.arguments)?;
    // The step may have changed the sheet, so the cached findings are stale.
    work.context.report = None;
    let header = sheet.header_row().unwrap_or(0);
    if work.edit.sheet().row(header).ne(sheet.row(header)) {
        work.remap_columns();
    }
    Ok(())
}
