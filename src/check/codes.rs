//! The terms that a coded column's values stand for, whether written by code or by name.

use std::borrow::Cow;
use std::sync::{Arc, PoisonError, RwLock};

use foldhash::HashMap;

use super::cell::{Record, Value};
use crate::vocab::Term;

/// How many distinct values of a column are remembered.
const MEMO: usize = 1024;

#[derive(Default)]
pub struct Codes(RwLock<HashMap<Box<str>, Option<Arc<Term>>>>);

impl<'a> Record<'a> {
    /// `None` unless the column is coded and its lists have the value.
    pub fn term(&self, column: usize, value: Value) -> Option<Arc<Term>> {
        let column = &self.plan.columns[column];
        let Codes(memo) = column.codes.as_ref()?;
        let known = memo
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(value.text)
            .cloned();
        known.unwrap_or_else(|| {
            let term = self.plan.field(column)?.term(value.text).map(Arc::new);
            let mut memo = memo.write().unwrap_or_else(PoisonError::into_inner);
            if memo.len() < MEMO {
                memo.insert(value.text.into(), term.clone());
            }
            term
        })
    }

    /// The values, each as its code if the column is coded.
    pub fn codes(&'a self, column: usize) -> impl Iterator<Item = Cow<'a, str>> {
        let is_coded = self.plan.columns[column].codes.is_some();
        self.values(column).map(move |value| {
            match is_coded.then(|| self.term(column, value)).flatten() {
                Some(term) => term.label.clone().into(),
                None if is_coded => value.text.split(" - ").next().unwrap_or_default().into(),
                None => value.text.into(),
            }
        })
    }
}
