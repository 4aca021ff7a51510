//! Keeping the journal of the edits since the last save.

use std::io;

use crate::file::{Journal, JournalName, Location, Source};
use crate::sheet::Transaction;

#[derive(Default)]
pub struct Journaling {
    pub journal: Option<Journal>,
    /// Once an edit is missing, later ones could not be replayed, so none is written until a save.
    pub failure: Option<io::Error>,
    /// Earlier journals whose edits a merge or a recovery has brought into this sheet.
    pub replaces: Vec<JournalName>,
}

impl Journaling {
    pub fn record(&mut self, file: Option<(&Source, &Location)>, transaction: &Transaction) {
        let (Some((source, location)), None) = (file, &self.failure) else {
            return;
        };
        let start = || Journal::start(source, location, &self.replaces);
        let journal = self.journal.take().map_or_else(start, Ok);
        self.failure = journal
            .and_then(|journal| self.journal.insert(journal).record(transaction))
            .err();
    }

    /// Writes something other than an edit, if there is a journal.
    pub fn note(&mut self, write: impl FnOnce(&mut Journal) -> io::Result<()>) {
        if let Some(Err(error)) = self.journal.as_mut().map(write) {
            self.failure.get_or_insert(error);
        }
    }

    /// Every journal that has these edits, oldest first.
    pub fn names(&self) -> Vec<JournalName> {
        let own = self.journal.as_ref().map(Journal::name);
        self.replaces.iter().cloned().chain(own).collect()
    }

    /// Deletes the oldest first: if recto is killed midway, no journal is left that lacks the
    /// record of the save.
    pub fn discard(self) {
        self.replaces.iter().for_each(JournalName::discard);
        if let Some(journal) = self.journal {
            journal.discard();
        }
    }
}
