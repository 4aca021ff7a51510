//! Running steps against a snapshot.

use std::path::PathBuf;

use foldhash::HashSet;

use super::condition::matching_rows;
use super::{Progress, Step, columns};
use crate::check::{Checker, Report};
use crate::file::Source;
use crate::profile::{Mapping, Setup, advice};
use crate::sheet::{Address, Edit, RowId, Sheet, Transaction};
use crate::value::list;

/// For list operations on a column that the profile does not know to repeat.
const USUAL_SEPARATOR: &str = "; ";

/// What steps need beside the sheet.
#[derive(Clone)]
pub struct Context {
    pub setup: Setup,
    /// Says which cells are formulas, which steps leave alone.
    pub source: Option<Source>,
    /// Where a look-up's file name starts from.
    pub folder: PathBuf,
    /// The findings of the sheet as given, when the caller has them.
    pub report: Option<Report>,
    pub progress: Progress,
}

pub struct Outcome {
    pub transaction: Transaction,
    pub sheet: Sheet,
    /// What was passed over, a sentence each.
    pub remarks: Vec<String>,
}

/// A step that cannot be carried out on this sheet.
#[derive(Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Misfit {
    pub step: usize,
    pub reason: String,
}

/// `rows` are the records to change, in the order that numbers them; `None` is all of them.
pub fn run(
    context: &Context,
    sheet: &Sheet,
    steps: &[Step],
    rows: Option<&[usize]>,
) -> Result<Outcome, Misfit> {
    let chosen: Option<Vec<RowId>> = rows.map(|rows| {
        rows.iter()
            .filter_map(|&row| Some(sheet.rows().get(row)?.id))
            .collect()
    });
    let mut run = Run {
        context: context.clone(),
        edit: Edit::new(sheet),
        mapping: context.setup.mapping(sheet),
        rows: Vec::new(),
        remarks: Vec::new(),
        protected: HashSet::default(),
    };
    for (n, step) in steps.iter().enumerate() {
        run.step(step, chosen.as_deref())
            .map_err(|reason| Misfit { step: n, reason })?;
    }
    run.remark(
        "Formulas and read-only cells left as they are",
        run.protected.len(),
    );
    let label = match steps {
        [step] => format!("step {step}"),
        _ => format!("{} steps", steps.len()),
    };
    let sheet = run.edit.sheet().clone();
    let transaction = run.edit.finish(label).map_err(|full| Misfit {
        step: steps.len() - 1,
        reason: full.to_string(),
    })?;
    Ok(Outcome {
        transaction,
        sheet,
        remarks: run.remarks,
    })
}

impl Context {
    pub(super) fn findings(&self, sheet: &Sheet) -> Report {
        self.report
            .clone()
            .unwrap_or_else(|| Checker::new(self.setup.clone()).check(sheet))
    }

    pub(super) fn require_rule(&self, id: &str) -> Result<(), String> {
        let profile = self.setup.profile();
        let ids = || profile.rules.iter().map(|rule| rule.id.as_str());
        if ids().any(|known| known == id) {
            return Ok(());
        }
        Err(format!(
            "The {} profile has no rule \"{id}\".{}",
            profile.name,
            advice(id, ids())
        ))
    }

    fn is_formula(&self, sheet: &Sheet, row: usize, column: usize) -> bool {
        let source = self.source.as_ref();
        source.is_some_and(|source| source.is_formula(sheet, Address::new(row, column)))
    }
}

/// What a verb works with.
pub struct Run {
    pub(super) context: Context,
    pub(super) edit: Edit,
    pub(super) mapping: Mapping,
    /// The records that the current step applies to.
    pub(super) rows: Vec<usize>,
    pub(super) remarks: Vec<String>,
    protected: HashSet<(usize, usize)>,
}

impl Run {
    fn step(&mut self, step: &Step, chosen: Option<&[RowId]>) -> Result<(), String> {
        let sheet = self.sheet();
        let rows = match chosen {
            Some(ids) => sheet.positions_of(ids),
            None => sheet.records().collect(),
        };
        self.rows = matching_rows(&self.context, &sheet, &step.conditions, rows)?;
        (step.verb.run)(self, &step.arguments)?;
        // They were the findings of the sheet before this step.
        self.context.report = None;
        let header = sheet.header_row().unwrap_or(0);
        if self.edit.sheet().row(header).ne(sheet.row(header)) {
            self.map_again();
        }
        Ok(())
    }

    /// For when the columns have changed.
    pub(super) fn map_again(&mut self) {
        self.mapping = self.context.setup.mapping(self.edit.sheet());
    }

    /// A snapshot of the sheet with the changes so far.
    pub(super) fn sheet(&self) -> Sheet {
        self.edit.sheet().clone()
    }

    pub(super) fn columns(&self, name: &str) -> Result<Vec<usize>, String> {
        columns::find(self.edit.sheet(), &self.mapping, name)
    }

    /// For an operation that makes sense on only one column.
    pub(super) fn column(&self, name: &str) -> Result<usize, String> {
        match self.columns(name)?[..] {
            [column] => Ok(column),
            _ => Err(format!(
                "\"{name}\" is several columns; name one, such as \"{name}#1\"."
            )),
        }
    }

    /// What goes between the values that a step adds to the column.
    pub(super) fn separator(&self, column: usize) -> String {
        self.mapping
            .separator(column)
            .unwrap_or(USUAL_SEPARATOR)
            .to_owned()
    }

    /// Tells how many cases there were, if any.
    pub(super) fn remark(&mut self, what: &str, count: usize) {
        if count > 0 {
            self.remarks.push(format!("{what}: {count}."));
        }
    }

    /// Leaves a formula or a read-only cell as it is.
    pub(super) fn set(&mut self, row: usize, column: usize, text: &str) {
        let sheet = self.edit.sheet();
        let is_read_only = || {
            self.mapping
                .field(column)
                .is_some_and(|field| field.read_only)
        };
        if sheet.cell(row, column) != text
            && (self.context.is_formula(sheet, row, column) || is_read_only())
        {
            self.protected.insert((row, column));
        } else {
            self.edit.set(row, column, text);
        }
    }

    /// Gives each record's cell the text that `value` makes from its row, if any.
    pub(super) fn fill(&mut self, column: usize, mut value: impl FnMut(usize) -> Option<String>) {
        let progress = self.context.progress.clone();
        for row in progress.over(self.rows.clone().into_iter()) {
            if let Some(text) = value(row) {
                self.set(row, column, &text);
            }
        }
    }

    /// `change` gets each cell of the field, and the separator if it repeats.
    pub(super) fn change_cells(
        &mut self,
        field: &str,
        mut change: impl FnMut(&str, Option<&str>) -> Option<String>,
    ) -> Result<(), String> {
        let sheet = self.sheet();
        for column in self.columns(field)? {
            let separator = self.mapping.separator(column).map(str::to_owned);
            self.fill(column, |row| {
                change(sheet.cell(row, column), separator.as_deref())
            });
        }
        Ok(())
    }

    /// Changes each value of a cell by itself, leaving what stands between them.
    pub(super) fn change_values(
        &mut self,
        field: &str,
        mut change: impl FnMut(&str) -> Option<String>,
    ) -> Result<(), String> {
        self.change_cells(field, |cell, separator| {
            let (mut changed, mut end) = (String::new(), 0);
            for (span, value) in list::items(cell, separator.unwrap_or("")) {
                changed.extend([
                    &cell[end..span.start],
                    change(value).as_deref().unwrap_or(value),
                ]);
                end = span.end;
            }
            Some(changed + &cell[end..])
        })
    }

    /// Changes a cell's list of values. A cell whose list stays the same is not rewritten.
    pub(super) fn change_lists(
        &mut self,
        field: &str,
        change: impl Fn(&mut Vec<String>),
    ) -> Result<(), String> {
        self.change_cells(field, |cell, separator| {
            let separator = separator.unwrap_or(USUAL_SEPARATOR);
            let before = || list::items(cell, separator).map(|(_, value)| value);
            let mut values: Vec<String> = before().map(str::to_owned).collect();
            change(&mut values);
            (!before().eq(&values)).then(|| values.join(separator))
        })
    }
}
