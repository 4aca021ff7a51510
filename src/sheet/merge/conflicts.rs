//! The questions that a merge asks the user.

use foldhash::{HashMap, HashSet};

use super::additions;
use super::versions::{Side, Versions};
use crate::sheet::Address;
use crate::sheet::align::{Alignment, Confidence};

/// This many missing records, if they are most of the sheet, suggest a damaged or mistaken file.
const MANY: usize = 10;

/// A yes-or-no question. Yes keeps my text, treats two records or columns as one, or keeps the
/// records, depending on the subject.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub subject: Subject,
    /// The text of the cell, the record or the column's header on each side.
    pub mine: String,
    pub theirs: String,
    /// The likelier answer.
    pub default: bool,
    pub(super) target: Target,
}

/// Positions are those of my sheet, or of theirs for what I deleted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Both changed it.
    Cell { cell: Address, header: String },
    /// I edited it, and theirs may be another record.
    EditedRecord(usize),
    /// I deleted it, and theirs may be another record.
    DeletedRecord(usize),
    /// I added it, and they added one like it.
    AddedRecord(usize),
    /// I deleted it, and they deleted its duplicate, which differed only in number or identifier.
    LastDuplicate(usize),
    /// I edited it, and theirs may be another column.
    EditedColumn(usize),
    /// That many of my records are gone from the file.
    Missing(usize),
}

/// What an answer acts on, as indexes into `Origins::all`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Cell(usize, usize),
    Row(usize),
    Column(usize),
    Duplicate(usize),
    Missing,
}

/// Joins what both added, and lists the questions as if every doubtful pair were the same.
pub fn find(versions: &mut Versions, aligned: &Alignment) -> Vec<Conflict> {
    additions::join_columns(versions);
    let alike: HashMap<usize, bool> = additions::join_rows(versions).into_iter().collect();
    let (mut conflicts, mut edited_columns) = (Vec::new(), HashSet::default());
    for row in versions.rows.merged_order() {
        let mut changes: Vec<usize> = versions.changes(Side::Mine, row).collect();
        edited_columns.extend(changes.iter().copied());
        let origin = versions.rows.all[row];
        let Some(theirs) = origin.theirs else {
            continue;
        };
        changes.retain(|&column| {
            versions.text(Side::Mine, row, column) != versions.text(Side::Theirs, row, column)
        });
        changes.sort_unstable_by_key(|&column| versions.columns.all[column].mine);
        let confidence = (aligned.rows.old_of(theirs)).map(|old| aligned.rows.confidence(old));
        let is_likely = confidence == Some(Confidence::Likely);
        let question = match (origin.mine, alike.get(&row)) {
            (Some(mine), Some(&fits)) => Some((Subject::AddedRecord(mine), fits)),
            _ if confidence.is_none_or(|it| it == Confidence::Sure) => None,
            (Some(mine), _) => {
                (!changes.is_empty()).then_some((Subject::EditedRecord(mine), is_likely))
            }
            (None, _) => (!versions.is_edited(Side::Theirs, row))
                .then_some((Subject::DeletedRecord(theirs), is_likely)),
        };
        conflicts.extend(question.map(|(subject, default)| {
            let mine = match origin.mine {
                Some(_) => summary(versions.cells(Side::Mine, row)),
                None => summary(versions.base.row(row)),
            };
            Conflict {
                subject,
                mine,
                theirs: summary(versions.cells(Side::Theirs, row)),
                default,
                target: Target::Row(row),
            }
        }));
        conflicts.extend(changes.iter().filter_map(|&at| cell(versions, row, at)));
    }
    let columns = (versions.columns.theirs.iter())
        .filter_map(|&at| column(versions, aligned, at, edited_columns.contains(&at)));
    let duplicates = versions.duplicates(&aligned.labels.iter().copied().collect());
    conflicts.extend(
        duplicates
            .iter()
            .filter_map(|duplicates| last_duplicate(versions, duplicates)),
    );
    (missing(versions)
        .into_iter()
        .chain(columns)
        .chain(conflicts))
    .collect()
}

/// Each meant to delete a duplicate, and together they would delete every copy.
fn last_duplicate(versions: &Versions, duplicates: &[usize]) -> Option<Conflict> {
    let survives = |&row: &usize| {
        versions.rows.all[row].is_shared()
            || versions.is_edited(Side::Mine, row)
            || versions.is_edited(Side::Theirs, row)
    };
    let kept_by = |side: Side| {
        duplicates
            .iter()
            .find(|&&row| side.of(versions.rows.all[row]).is_some())
    };
    let (&mine, &theirs) = (kept_by(Side::Mine)?, kept_by(Side::Theirs)?);
    let at = versions.rows.all[theirs].theirs?;
    (!duplicates.iter().any(survives)).then(|| Conflict {
        subject: Subject::LastDuplicate(at),
        mine: summary(versions.cells(Side::Mine, mine)),
        theirs: summary(versions.cells(Side::Theirs, theirs)),
        default: true,
        target: Target::Duplicate(theirs),
    })
}

/// For a cell that I changed, and that differs from theirs.
fn cell(versions: &Versions, row: usize, column: usize) -> Option<Conflict> {
    let origin = versions.columns.all[column];
    let theirs = versions.text(Side::Theirs, row, column);
    if !origin.is_shared() || theirs == versions.base_text(row, column) {
        return None;
    }
    let cell = Address::new(versions.rows.all[row].mine?, origin.mine?);
    let header = versions.mine.sheet.header(cell.column).to_owned();
    Some(Conflict {
        subject: Subject::Cell { cell, header },
        mine: versions.text(Side::Mine, row, column).into(),
        theirs: theirs.into(),
        default: true,
        target: Target::Cell(row, column),
    })
}

fn column(
    versions: &Versions,
    aligned: &Alignment,
    column: usize,
    is_edited: bool,
) -> Option<Conflict> {
    let origin = versions.columns.all[column];
    let (base, theirs) = (origin.base?, origin.theirs?);
    let confidence = aligned.columns.confidence(aligned.columns.old_of(theirs)?);
    let subject = match origin.mine {
        _ if confidence == Confidence::Sure => return None,
        Some(mine) if is_edited => Subject::EditedColumn(mine),
        // If I deleted it, their new header is an edit that keeps it.
        _ => return None,
    };
    Some(Conflict {
        subject,
        mine: versions.base.sheet.header(base).into(),
        theirs: versions.theirs.sheet.header(theirs).into(),
        default: confidence == Confidence::Likely,
        target: Target::Column(column),
    })
}

fn missing(versions: &Versions) -> Option<Conflict> {
    // An empty file is treated as an accident, not an edit, so there is nothing to ask.
    versions.theirs.rows().next()?;
    let start = versions.base.sheet.body().start;
    let (found, gone): (Vec<usize>, Vec<usize>) = (versions.base.rows())
        .filter(|&row| row >= start)
        .partition(|&row| versions.rows.all[row].theirs.is_some());
    let dropped: Vec<usize> = (gone.iter().copied())
        .filter(|&row| versions.rows.all[row].mine.is_some())
        .filter(|&row| !versions.is_edited(Side::Mine, row))
        .collect();
    let first = *dropped.first()?;
    (found.is_empty() || gone.len() >= MANY.max(found.len() + 1)).then(|| Conflict {
        subject: Subject::Missing(dropped.len()),
        mine: summary(versions.cells(Side::Mine, first)),
        theirs: String::new(),
        default: true,
        target: Target::Missing,
    })
}

/// A record on one line. Both sides list their columns in the same order, for comparing.
fn summary<'a>(cells: impl Iterator<Item = (usize, &'a str)>) -> String {
    let mut cells: Vec<_> = cells.collect();
    cells.sort_unstable();
    let texts: Vec<&str> = cells.into_iter().map(|(_, text)| text).collect();
    texts.join(" | ")
}
