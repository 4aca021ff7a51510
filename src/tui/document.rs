//! The open sheet, with its file, its history, its findings and the user's place in it.

use std::io;
use std::path::PathBuf;

use super::checking::Checking;
use super::loading::Request;
use super::view::View;
use crate::check::Finding;
use crate::file::{Holder, Journal, Source};
use crate::profile::{Field, Setup};
use crate::sheet::{Address, History, Sheet, Transaction};

/// The journal of the edits since the last save.
#[derive(Default)]
struct Protection {
    journal: Option<Journal>,
    /// Once an edit is missing, later ones could not be replayed, so none is written until a save.
    failure: Option<io::Error>,
}

pub struct Document {
    pub path: PathBuf,
    /// What the user asked for, to ask again when the file is read anew.
    pub request: Request,
    /// Absent until the whole file has been read.
    pub source: Option<Source>,
    sheet: Sheet,
    /// Whoever else has the file open, which makes it read-only here.
    pub holder: Option<Holder>,
    history: History,
    protection: Protection,
    pub checking: Checking,
    pub view: View,
}

impl Document {
    pub fn new(request: Request, sheet: Sheet, setup: Setup) -> Self {
        let mut view = View::default();
        view.refresh(&sheet);
        let checking = Checking::new(setup, &sheet);
        Self {
            path: request.path.clone(),
            request,
            source: None,
            sheet,
            holder: None,
            history: History::default(),
            protection: Protection::default(),
            checking,
            view,
        }
    }

    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    pub fn file_name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    /// Takes in more of the file while it loads.
    pub fn extend(&mut self, sheet: Sheet) {
        self.sheet = sheet;
        self.changed();
    }

    pub fn use_setup(&mut self, setup: Setup) {
        self.checking = Checking::new(setup, &self.sheet);
    }

    pub fn commit(&mut self, transaction: Transaction) -> anyhow::Result<()> {
        let committed = self.history.commit(&mut self.sheet, transaction)?;
        self.protection.record(self.source.as_ref(), committed);
        self.changed();
        Ok(())
    }

    /// Returns the transaction that took the last one back.
    pub fn undo(&mut self) -> Option<Transaction> {
        let inverse = self.history.undo(&mut self.sheet)?;
        self.protection.record(self.source.as_ref(), &inverse);
        self.changed();
        Some(inverse)
    }

    pub fn redo(&mut self) -> Option<Transaction> {
        let redone = self.history.redo(&mut self.sheet)?.clone();
        self.protection.record(self.source.as_ref(), &redone);
        self.changed();
        Some(redone)
    }

    /// Why the unsaved edits would not survive an interruption.
    pub fn journal_failure(&self) -> Option<&io::Error> {
        self.protection.failure.as_ref()
    }

    /// For when the edits are saved, carried elsewhere, or given up.
    pub fn discard_journal(&mut self) {
        if let Some(journal) = std::mem::take(&mut self.protection).journal {
            journal.discard();
        }
    }

    pub fn is_modified(&self) -> bool {
        self.history.is_modified()
    }

    pub fn mark_saved(&mut self, source: Source) {
        self.path = source.path().to_owned();
        self.source = Some(source);
        self.holder = None;
        self.history.mark_saved();
        self.discard_journal();
    }

    pub fn cursor(&self) -> Address {
        self.view.address()
    }

    pub fn current_text(&self) -> &str {
        self.sheet.cell(self.cursor().row, self.cursor().column)
    }

    pub fn current_field(&self) -> Option<&Field> {
        self.checking.mapping().field(self.view.cursor.column)
    }

    pub fn current_findings(&self) -> Vec<&Finding> {
        self.findings(self.cursor())
    }

    pub fn findings(&self, cell: Address) -> Vec<&Finding> {
        self.checking.cell(&self.sheet, cell)
    }

    /// The header, or the column's letters where it has none.
    pub fn column_name(&self, column: usize) -> String {
        match self.sheet.header(column).trim() {
            "" => format!("Column {}", crate::sheet::column_letters(column)),
            header => header.to_owned(),
        }
    }

    pub fn is_formula(&self, cell: Address) -> bool {
        let place = self
            .sheet
            .rows()
            .get(cell.row)
            .zip(self.sheet.columns().get(cell.column));
        let (Some(source), Some((row, column))) = (&self.source, place) else {
            return false;
        };
        source.is_formula(row.id, *column)
    }

    fn changed(&mut self) {
        self.view.refresh(&self.sheet);
        self.checking.request(self.sheet.clone());
    }
}

impl Protection {
    fn record(&mut self, source: Option<&Source>, transaction: &Transaction) {
        let (Some(source), None) = (source, &self.failure) else {
            return;
        };
        let journal = self
            .journal
            .take()
            .map_or_else(|| Journal::start(source), Ok);
        self.failure = journal
            .and_then(|journal| self.journal.insert(journal).record(transaction))
            .err();
    }
}
