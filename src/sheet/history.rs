//! Unlimited undo and redo, and whether the sheet differs from its file.

use super::{Sheet, Transaction, transaction::Mismatch};

#[derive(Debug)]
pub struct History {
    done: Vec<Transaction>,
    undone: Vec<Transaction>,
    /// How many transactions were done when the file was written; `None` once no amount of undo
    /// or redo leads back there.
    saved_at: Option<usize>,
}

impl Default for History {
    fn default() -> Self {
        Self {
            done: Vec::new(),
            undone: Vec::new(),
            saved_at: Some(0),
        }
    }
}

impl History {
    pub fn commit(
        &mut self,
        sheet: &mut Sheet,
        transaction: Transaction,
    ) -> Result<&Transaction, Mismatch> {
        transaction.apply(sheet)?;
        self.saved_at = self.saved_at.filter(|&depth| depth <= self.done.len());
        self.undone.clear();
        self.done.push(transaction);
        Ok(&self.done[self.done.len() - 1])
    }

    /// Returns the inverse that it applied.
    pub fn undo(&mut self, sheet: &mut Sheet) -> Option<Transaction> {
        let inverse = self.done.last()?.inverted();
        inverse.apply(sheet).ok()?;
        self.undone.extend(self.done.pop());
        Some(inverse)
    }

    pub fn redo(&mut self, sheet: &mut Sheet) -> Option<&Transaction> {
        self.undone.last()?.apply(sheet).ok()?;
        self.done.extend(self.undone.pop());
        self.done.last()
    }

    /// How many transactions can be undone.
    pub fn depth(&self) -> usize {
        self.done.len()
    }

    pub fn mark_saved(&mut self) {
        self.saved_at = Some(self.done.len());
    }

    pub fn is_modified(&self) -> bool {
        self.saved_at != Some(self.done.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheet::Edit;

    fn retitle(history: &mut History, sheet: &mut Sheet, title: &str) {
        let mut edit = Edit::new(sheet);
        edit.set(1, 0, title);
        history.commit(sheet, edit.finish("edit").unwrap()).unwrap();
    }

    #[test]
    fn undo_and_redo_find_the_saved_state_until_it_is_branched_off() {
        let (mut history, mut sheet) = (History::default(), Sheet::from_rows([["Title"], ["a"]]));
        retitle(&mut history, &mut sheet, "b");
        history.mark_saved();
        history.undo(&mut sheet);
        assert_eq!((sheet.cell(1, 0), history.is_modified()), ("a", true));
        history.redo(&mut sheet);
        assert_eq!((sheet.cell(1, 0), history.is_modified()), ("b", false));
        history.undo(&mut sheet);
        retitle(&mut history, &mut sheet, "c");
        assert!(history.is_modified());
        assert!(history.redo(&mut sheet).is_none());
    }
}
