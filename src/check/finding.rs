//! One thing wrong with one cell, and the ways to fix it.

use std::cmp::Reverse;
use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use crate::profile::{Rule, Setup, Severity};
use crate::sheet::{Address, Sheet};

const NEARLY_CERTAIN: u8 = 90;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Fix {
    /// The whole new cell.
    pub value: String,
    /// Whether the change cannot alter meaning.
    pub safe: bool,
}

/// Cheap to clone: equal cells share their text.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) rule: Arc<Rule>,
    pub(super) severity: Severity,
    pub(super) message: Arc<str>,
    pub(super) place: Place,
    pub(super) fixes: Option<Arc<[Fix]>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Place {
    Cell {
        column: u32,
        span: Option<Range<u32>>,
    },
    /// A note about the whole column, on its header.
    Header {
        column: u32,
        is_convertible: bool,
    },
    /// A thin pointer, which keeps every finding small.
    MissingColumn(Arc<String>),
    Suspect(Arc<Suspicion>),
}

/// What only the proofreader's findings have.
#[derive(Debug, PartialEq)]
pub(super) struct Suspicion {
    pub column: usize,
    pub span: Option<Range<usize>>,
    pub confidence: u8,
    pub evidence: Option<Evidence>,
    pub word: Option<String>,
    pub other_cells: Vec<(usize, String)>,
}

/// A cell that bears a finding out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evidence {
    /// `None` when the cell is in the same sheet.
    pub path: Option<Arc<Path>>,
    pub cell: Address,
}

/// `B7`, or `B7 of box2.csv`.
impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.as_deref().and_then(Path::file_name) {
            Some(name) => write!(f, "{} of {}", self.cell, name.display()),
            None => self.cell.fmt(f),
        }
    }
}

impl Finding {
    /// `None` for a missing column, which is reported on the header row.
    pub fn column(&self) -> Option<usize> {
        match &self.place {
            Place::Cell { column, .. } | Place::Header { column, .. } => Some(*column as usize),
            Place::Suspect(suspicion) => Some(suspicion.column),
            Place::MissingColumn(_) => None,
        }
    }

    pub fn missing_field(&self) -> Option<&str> {
        match &self.place {
            Place::Cell { .. } | Place::Header { .. } | Place::Suspect(_) => None,
            Place::MissingColumn(field) => Some(field),
        }
    }

    /// Whether it is about a convention that `fix_to_standard` can convert.
    pub fn converts_column(&self) -> bool {
        matches!(
            self.place,
            Place::Header {
                is_convertible: true,
                ..
            }
        )
    }

    /// The bytes of the cell that are at fault, when it is not the whole cell.
    pub fn span(&self) -> Option<Range<usize>> {
        match &self.place {
            Place::Cell {
                span: Some(span), ..
            } => Some(span.start as usize..span.end as usize),
            Place::Suspect(suspicion) => suspicion.span.clone(),
            _ => None,
        }
    }

    pub fn rule(&self) -> &str {
        &self.rule.id
    }

    /// Whether a program may have spoiled the cell.
    pub fn is_damage(&self) -> bool {
        self.rule.finds_damage()
    }

    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// May quote the cell, control characters and all.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub fn why(&self) -> &str {
        &self.rule.why
    }

    pub(super) fn is_dismissed(&self, setup: &Setup, sheet: &Sheet, row: usize) -> bool {
        let (exceptions, rule) = (setup.exceptions(), self.rule());
        match (self.column(), self.missing_field()) {
            (Some(column), _) => exceptions.cover_cell(rule, sheet, Address::new(row, column)),
            (None, field) => field.is_some_and(|it| exceptions.cover_missing_column(rule, it)),
        }
    }

    /// Within a row: by column, then damage first, then worst first.
    pub(super) fn order(&self) -> impl Ord + use<> {
        (self.column(), !self.is_damage(), Reverse(self.severity))
    }

    fn suspicion(&self) -> Option<&Suspicion> {
        match &self.place {
            Place::Suspect(suspicion) => Some(suspicion),
            _ => None,
        }
    }

    /// Out of 100, how likely a finding of the proofreader's is to be a true fault.
    pub fn confidence(&self) -> Option<u8> {
        Some(self.suspicion()?.confidence)
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        self.suspicion()?.evidence.as_ref()
    }

    /// The word or phrase that the proofreader doubts, which a project can accept.
    pub fn word(&self) -> Option<&str> {
        self.suspicion()?.word.as_deref()
    }

    /// New texts for other columns of the record. They belong to the first fix.
    pub fn other_cells(&self) -> &[(usize, String)] {
        self.suspicion().map_or(&[], |it| &it.other_cells)
    }

    /// Every column that one of the fixes changes, with its new text.
    pub fn changes(&self, fix: usize) -> impl Iterator<Item = (usize, &str)> {
        let own = self
            .column()
            .zip(self.fixes().get(fix).map(|fix| &*fix.value));
        let others = self.other_cells().iter().filter(move |_| fix == 0);
        own.into_iter()
            .chain(others.map(|(column, text)| (*column, &**text)))
    }

    /// Whether `fix --unsafe` takes its fix. Notes are only advice, and most of the proofreader's
    /// guesses need a person to tell which cell is wrong.
    pub fn is_for_unsafe_fixing(&self) -> bool {
        self.severity > Severity::Note && self.confidence().is_none_or(|it| it >= NEARLY_CERTAIN)
    }

    /// Best first.
    pub fn fixes(&self) -> &[Fix] {
        self.fixes.as_deref().unwrap_or(&[])
    }
}

impl PartialEq for Finding {
    fn eq(&self, other: &Self) -> bool {
        (
            self.rule(),
            self.severity,
            &self.message,
            &self.place,
            &self.fixes,
        ) == (
            other.rule(),
            other.severity,
            &other.message,
            &other.place,
            &other.fixes,
        )
    }
}
