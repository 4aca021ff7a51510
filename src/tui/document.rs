//! The open sheet, with its file, its history, its findings and the user's place in it.

use std::path::PathBuf;

use super::checking::Checking;
use super::loading::Request;
use super::view::View;
use crate::check::Finding;
use crate::file::Source;
use crate::profile::{Field, Setup};
use crate::sheet::{Address, History, Sheet, Transaction};

pub struct Document {
    pub path: PathBuf,
    /// What the user asked for, to ask again when the file is read anew.
    pub request: Request,
    /// Absent until the whole file has been read.
    pub source: Option<Source>,
    sheet: Sheet,
    history: History,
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
            history: History::default(),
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
        self.history.commit(&mut self.sheet, transaction)?;
        self.changed();
        Ok(())
    }

    /// Returns the transaction that took the last one back.
    pub fn undo(&mut self) -> Option<Transaction> {
        self.history
            .undo(&mut self.sheet)
            .inspect(|_| self.changed())
    }

    pub fn redo(&mut self) -> Option<Transaction> {
        self.history
            .redo(&mut self.sheet)
            .cloned()
            .inspect(|_| self.changed())
    }

    pub fn is_modified(&self) -> bool {
        self.history.is_modified()
    }

    pub fn mark_saved(&mut self, source: Source) {
        self.path = source.path().to_owned();
        self.source = Some(source);
        self.history.mark_saved();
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
