//! The open sheet, with its file, its history, its findings and the user's place in it.

mod journaling;
mod to_do;
pub mod watch;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::checking::BackgroundCheck;
use super::facets::Facets;
use super::viewport::Viewport;
use crate::batch::{self, Condition, Context, Progress};
use crate::check::Finding;
use crate::entry::Autofill;
use crate::file::{Holder, Journal, JournalName, Location, ReadOptions, Replacement, Source};
use crate::profile::{Field, GuidedForm, Setup};
use crate::sheet::{Address, Edit, History, RowId, Sheet, Transaction};
use crate::value::fold::fold_words;
use journaling::Journaling;
use watch::FileWatch;

/// Completion offers at most this many fields, because naming one scans every column.
const MAX_FIELD_NAMES: usize = 200;

/// The file to open, with the read options and the profile that the user chose.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub path: PathBuf,
    pub options: ReadOptions,
    pub profile: Option<String>,
    /// The folder of the items' files, if `--files` named one.
    pub files: Option<PathBuf>,
}

pub struct Document {
    pub path: PathBuf,
    /// Kept so that reloading the file uses the same options.
    pub request: Request,
    /// Absent until the whole file has been read.
    pub source: Option<Source>,
    location: Option<Location>,
    pub watch: FileWatch,
    /// Blocks commits: a finished save marks every edit as saved, so none may slip in.
    is_saving: bool,
    sheet: Sheet,
    /// Whoever else has the file open, which makes it read-only here.
    pub holder: Option<Holder>,
    history: History,
    /// The recipe lines of each transaction in the history. Undone ones are at the end.
    recipe: Vec<Vec<String>>,
    journaling: Journaling,
    pub checking: BackgroundCheck,
    pub viewport: Viewport,
    pub facets: Facets,
    pub autofill: Autofill,
    /// The records that were begun since the sheet was opened.
    begun: foldhash::HashSet<RowId>,
}

impl Document {
    pub fn new(request: Request, sheet: Sheet, setup: Setup) -> Self {
        let mut viewport = Viewport::default();
        viewport.refresh(&sheet);
        let checking = BackgroundCheck::new(setup, &sheet);
        Self {
            path: request.path.clone(),
            request,
            source: None,
            location: None,
            watch: FileWatch::default(),
            is_saving: false,
            sheet,
            holder: None,
            history: History::default(),
            recipe: Vec::new(),
            journaling: Journaling::default(),
            checking,
            viewport,
            facets: Facets::default(),
            autofill: Autofill::default(),
            begun: Default::default(),
        }
    }

    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    /// Starts an edit of the sheet. Nothing changes until it is committed.
    pub fn edit(&self) -> Edit {
        Edit::new(&self.sheet)
    }

    pub fn file_name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    /// Replaces the sheet with a longer part of the file while it loads.
    pub fn extend(&mut self, sheet: Sheet) {
        self.sheet = sheet;
        self.changed();
    }

    pub fn use_setup(&mut self, setup: Setup) {
        self.checking = BackgroundCheck::new(setup, &self.sheet);
    }

    pub fn commit(&mut self, transaction: Transaction, recipe: Vec<String>) -> anyhow::Result<()> {
        anyhow::ensure!(self.holder.is_none(), "the sheet is read-only");
        anyhow::ensure!(!self.is_saving, "the sheet is being saved, so try again");
        let committed = self.history.commit(&mut self.sheet, transaction)?;
        self.journaling
            .record(self.source.as_ref().zip(self.location.as_ref()), committed);
        self.recipe.truncate(self.history.depth() - 1);
        self.recipe.push(recipe);
        self.changed();
        Ok(())
    }

    /// Returns the inverse transaction that was applied.
    pub fn undo(&mut self) -> Option<Transaction> {
        let inverse = self.history.undo(&mut self.sheet)?;
        self.journaling
            .record(self.source.as_ref().zip(self.location.as_ref()), &inverse);
        self.changed();
        Some(inverse)
    }

    pub fn redo(&mut self) -> Option<Transaction> {
        let redone = self.history.redo(&mut self.sheet)?.clone();
        self.journaling
            .record(self.source.as_ref().zip(self.location.as_ref()), &redone);
        self.changed();
        Some(redone)
    }

    pub fn history_lines(&self) -> &[Vec<String>] {
        &self.recipe[..self.history.depth()]
    }

    /// Why the unsaved edits would not survive an interruption.
    pub fn journal_failure(&self) -> Option<&io::Error> {
        self.journaling.failure.as_ref()
    }

    /// Call this when the edits have been saved, merged into another document, or discarded.
    pub fn discard_journal(&mut self) {
        std::mem::take(&mut self.journaling).discard();
    }

    pub fn journals(&self) -> Vec<JournalName> {
        self.journaling.names()
    }

    /// Records that the next transaction contains these journals' edits, and so supersedes them.
    pub fn replace_journals(&mut self, journals: Vec<JournalName>) {
        self.journaling.replaces = journals;
    }

    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// Switches to the file's new path after a rename.
    pub fn follow(&mut self, to: &Path) {
        let (Some(source), Some(location)) = (&mut self.source, &mut self.location) else {
            return;
        };
        source.follow(location, to);
        *location = Location::of(source);
        self.journaling
            .note(|journal| journal.record_move(location));
        self.path = to.to_owned();
    }

    /// Blocks edits, and returns a callback that records the save in the journal. The save calls it
    /// just before its atomic rename.
    pub fn begin_save(&mut self) -> impl FnOnce(Replacement) + Send + use<> {
        self.is_saving = true;
        self.watch = FileWatch::default();
        self.location.iter_mut().for_each(Location::detach);
        let recorder = self.journaling.journal.as_ref().map(Journal::save_recorder);
        move |replacement| {
            if let Some(record) = recorder {
                record(replacement);
            }
        }
    }

    pub fn mark_save_failed(&mut self) {
        self.is_saving = false;
        self.location.iter_mut().for_each(Location::attach);
        self.journaling.note(Journal::record_failed_save);
    }

    pub fn is_modified(&self) -> bool {
        self.history.is_modified()
    }

    pub fn mark_saved(&mut self, source: Source) {
        self.path = source.path().to_owned();
        self.location = Some(Location::of(&source));
        self.watch = FileWatch::default();
        self.is_saving = false;
        self.source = Some(source);
        self.holder = None;
        self.history.mark_saved();
        self.discard_journal();
    }

    pub fn cursor(&self) -> Address {
        self.viewport.address()
    }

    pub fn current_text(&self) -> &str {
        self.sheet.cell(self.cursor().row, self.cursor().column)
    }

    pub fn current_field(&self) -> Option<&Field> {
        let Address { row, column } = self.cursor();
        self.checking.mapping().field_at(&self.sheet, row, column)
    }

    /// The separator between the current cell's values. A qualifier can decide whether the cell
    /// repeats.
    pub fn current_separator(&self) -> Option<&str> {
        let (mapping, column) = (self.checking.mapping(), self.viewport.cursor.column);
        match self
            .current_field()
            .filter(|_| mapping.qualifier_column(column).is_some())
        {
            Some(field) => field
                .separator
                .as_deref()
                .map(|own| mapping.separator(column).unwrap_or(own)),
            None => mapping.separator(column),
        }
    }

    /// The guided forms that can build a value for the current cell.
    pub fn current_forms(&self) -> Vec<&GuidedForm> {
        let field = self
            .current_field()
            .filter(|_| !self.viewport.is_on_header());
        let forms = self.checking.mapping().profile().forms.iter();
        forms
            .filter(|form| !form.parts.is_empty() && field.is_some_and(|field| form.serves(field)))
            .collect()
    }

    pub fn current_phrases(&self) -> Vec<&GuidedForm> {
        let phrases = self.checking.mapping().profile().phrases.iter();
        let field = self.current_field();
        phrases
            .filter(|phrase| field.is_some_and(|field| phrase.serves(field)))
            .collect()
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

    /// The current column's header, and then its field's name if that differs, since the guidelines
    /// and the findings use that one.
    pub fn current_column_with_field(&self) -> String {
        let header = self.column_name(self.cursor().column);
        match self.current_field() {
            Some(field) if !fold_words(&header).contains(&fold_words(&field.name)) => {
                format!("{header} ({})", field.name)
            }
            _ => header,
        }
    }

    /// The name by which a batch step refers to the column.
    pub fn field_name(&self, column: usize) -> String {
        batch::name_for(&self.sheet, self.checking.mapping(), column)
    }

    /// The names to offer for a step's fields: the sheet's own headers, where each is enough.
    pub fn header_names(&self) -> Vec<String> {
        (0..self.sheet.column_count().min(MAX_FIELD_NAMES))
            .map(|column| batch::header_for(&self.sheet, self.checking.mapping(), column))
            .collect()
    }

    /// A field that a step or a condition names, as the sheet's header spells it.
    pub fn as_header(&self, name: &str) -> String {
        let (sheet, mapping) = (&self.sheet, self.checking.mapping());
        let column = batch::only_column(sheet, mapping, name);
        column.map_or(name.to_owned(), |column| {
            batch::header_for(sheet, mapping, column)
        })
    }

    /// The inverse of [`as_header`](Self::as_header): the name that also works on other sheets.
    pub fn as_field_name(&self, name: &str) -> String {
        let column = batch::only_column(&self.sheet, self.checking.mapping(), name);
        column.map_or(name.to_owned(), |column| self.field_name(column))
    }

    /// The filter's conditions as the user reads and types them.
    pub fn written_filter(&self) -> String {
        let mut conditions = self.viewport.conditions().to_vec();
        Condition::rename_fields(&mut conditions, &|name| self.as_header(name));
        Condition::write_all(&conditions)
    }

    pub fn rule_names(&self) -> Vec<String> {
        self.checking
            .setup()
            .profile()
            .rules
            .iter()
            .map(|rule| rule.id.clone())
            .collect()
    }

    /// The columns in the record pane's order: a group's columns follow its first one.
    pub fn field_order(&self) -> Vec<usize> {
        let (mapping, mut order) = (self.checking.mapping(), self.viewport.columns().to_vec());
        let mut firsts = HashMap::new();
        order.sort_by_cached_key(|&column| {
            mapping
                .group(column)
                .map_or(column, |group| *firsts.entry(group).or_insert(column))
        });
        order
    }

    /// The header of the cell's column, if its field is read-only.
    pub fn read_only_field(&self, cell: Address) -> Option<&str> {
        let field = self
            .checking
            .mapping()
            .field(cell.column)
            .filter(|field| field.read_only);
        field
            .filter(|_| cell.row >= self.sheet.body().start)
            .map(|_| self.sheet.header(cell.column).trim())
    }

    pub fn shown_records(&self) -> Vec<usize> {
        self.viewport
            .shown_rows()
            .filter(|&row| !self.sheet.is_blank(row))
            .collect()
    }

    pub fn context(&self, progress: Progress) -> Context {
        let report = self
            .checking
            .report()
            .filter(|_| self.checking.is_current())
            .cloned();
        Context {
            setup: self.checking.setup().clone(),
            source: self.source.clone(),
            folder: self.path.with_file_name(""),
            report,
            progress,
        }
    }

    pub fn is_formula(&self, cell: Address) -> bool {
        let source = self.source.as_ref();
        source.is_some_and(|source| source.is_formula(&self.sheet, cell))
    }

    fn changed(&mut self) {
        self.viewport.refresh(&self.sheet);
        self.facets.invalidate();
        self.checking.request(self.sheet.clone());
    }
}
