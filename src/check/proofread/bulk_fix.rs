//! Applies the proofreader's fixes to a whole sheet.

use std::ops::Range;

use super::proofreader::Proofreader;
use crate::check::finding::Finding;
use crate::profile::Setup;
use crate::sheet::{Address, Edit, Sheet, Transaction};

/// Applies the only fix of each finding that `accept` chooses. Where two touch the same text, the
/// likelier is taken.
pub fn fix_suspects(
    setup: &Setup,
    sheet: &Sheet,
    accept: impl Fn(Address, &Finding) -> bool,
) -> Transaction {
    let suspects = Proofreader::new(setup.clone()).read(sheet, &setup.mapping(sheet));
    let mut edit = Edit::new(sheet);
    for in_row in suspects.findings.chunk_by(|one, next| one.0 == next.0) {
        // The column, the bytes of its old text, and what replaces them.
        let mut changes: Vec<(usize, Range<usize>, &str)> = Vec::new();
        let row = in_row[0].0;
        for (_, finding) in in_row {
            let cells = Vec::from_iter(finding.changes(0));
            let is_accepted =
                |(column, _): &(usize, &str)| accept(Address::new(row, *column), finding);
            // Mending both sides of a disagreement would only exchange them.
            let evidence = finding
                .evidence()
                .filter(|it| it.path.is_none() && it.cell.row == row);
            let is_settled =
                evidence.is_some_and(|it| changes.iter().any(|change| change.0 == it.cell.column));
            if is_settled || finding.fixes().len() != 1 || !cells.iter().all(is_accepted) {
                continue;
            }
            let span = finding.span().filter(|_| cells.len() == 1);
            let new: Vec<_> = (cells.into_iter())
                .map(|(column, new)| {
                    let (span, new) = narrowed(sheet.cell(row, column), span.clone(), new);
                    (column, span, new)
                })
                .collect();
            let touches = |(column, span, _): &(usize, Range<usize>, &str)| {
                let mut taken = changes.iter().filter(|change| change.0 == *column);
                taken.any(|(_, taken, _)| taken.start <= span.end && span.start <= taken.end)
            };
            if !new.iter().any(touches) {
                changes.extend(new);
            }
        }
        changes.sort_by_key(|(_, span, _)| span.start);
        for (column, span, new) in changes.into_iter().rev() {
            let mut text = edit.sheet().cell(row, column).to_owned();
            text.replace_range(span, new);
            edit.set(row, column, &text);
        }
    }
    edit.finish("Apply fixes")
        .expect("only growing a sheet can overfill it")
}

/// The part of `old` that `new` changes, and the text that takes its place.
fn narrowed<'a>(old: &str, span: Option<Range<usize>>, new: &'a str) -> (Range<usize>, &'a str) {
    let inside = |span: Range<usize>| {
        let rest = new.strip_prefix(old.get(..span.start)?)?;
        Some((span.clone(), rest.strip_suffix(old.get(span.end..)?)?))
    };
    span.and_then(inside).unwrap_or((0..old.len(), new))
}
