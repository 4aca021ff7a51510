//! Columns and records that both people added.

use std::collections::VecDeque;

use foldhash::{HashMap, HashMapExt, HashSet};

use super::versions::{Side, Versions};
use crate::sheet::align::fingerprint;

/// Joins columns that both added under the same header. If the sheet already had that header, the
/// new columns are room for more values, so they stay apart if their values clash.
pub fn join_columns(versions: &mut Versions) {
    let name = |header: &str| header.trim().to_lowercase();
    let (base, used) = (versions.base.sheet, versions.base.used_columns());
    let existing: HashSet<String> = (0..used.len()).map(|at| name(base.header(at))).collect();
    let mut theirs: HashMap<String, VecDeque<usize>> = HashMap::new();
    for (at, &origin) in versions.columns.theirs.iter().enumerate() {
        if versions.columns.all[origin].base.is_none() {
            let header = name(versions.theirs.sheet.header(at));
            theirs.entry(header).or_default().push_back(at);
        }
    }
    theirs.remove("");
    let records: Vec<usize> = (versions.mine.rows())
        .map(|row| versions.rows.mine[row])
        .collect();
    for (at, mine) in versions.columns.mine.clone().into_iter().enumerate() {
        let (origin, header) = (versions.columns.all[mine], versions.mine.sheet.header(at));
        if origin.theirs.is_none()
            && origin.base.is_none_or(|at| !used[at])
            && let Some(other) = theirs.get_mut(&name(header)).and_then(VecDeque::pop_front)
        {
            let clashes = |&row: &usize| {
                let theirs = versions.text(Side::Theirs, row, versions.columns.theirs[other]);
                clash(versions.text(Side::Mine, row, mine), theirs)
            };
            if !existing.contains(&name(header)) || !records.iter().any(clashes) {
                versions.columns.join(mine, other);
            }
        }
    }
}

fn clash(mine: &str, theirs: &str) -> bool {
    !mine.is_empty() && !theirs.is_empty() && mine != theirs
}

/// Joins added records that are identical or similar. Returns the similar ones, each with whether
/// the two agree in every cell that both filled.
pub fn join_rows(versions: &mut Versions) -> Vec<(usize, bool)> {
    let added = |versions: &Versions, side: Side| -> Vec<usize> {
        let origins = match side {
            Side::Mine => &versions.rows.mine,
            Side::Theirs => &versions.rows.theirs,
        };
        (versions.version(side).rows().map(|row| origins[row]))
            .filter(|&row| versions.is_new(row))
            .filter(|&row| versions.cells(other(side), row).next().is_none())
            .collect()
    };
    let row_hash = |versions: &Versions, side, row| {
        let cells = versions.cells(side, row);
        fingerprint(cells.filter(|(column, _)| {
            versions.columns.all[*column].is_shared() && !versions.renumbered.contains(column)
        }))
    };
    let mut waiting: HashMap<u64, VecDeque<usize>> = HashMap::new();
    for row in added(versions, Side::Theirs) {
        let row_hash = row_hash(versions, Side::Theirs, row);
        waiting.entry(row_hash).or_default().push_back(row);
    }
    waiting.remove(&0);
    for mine in added(versions, Side::Mine) {
        let row_hash = row_hash(versions, Side::Mine, mine);
        if let Some(theirs) = waiting.get_mut(&row_hash).and_then(VecDeque::pop_front) {
            join(versions, mine, theirs);
        }
    }

    let (mine, theirs) = (added(versions, Side::Mine), added(versions, Side::Theirs));
    if mine.is_empty() || theirs.is_empty() {
        return Vec::new();
    }
    // Only a value that is new to the sheet suggests one record: all may share a publisher.
    let mut rows_by_value: HashMap<(usize, &str), [Vec<usize>; 2]> = HashMap::new();
    for (side, rows) in [(Side::Mine, &mine), (Side::Theirs, &theirs)] {
        for &row in rows {
            for cell in versions.cells(side, row) {
                rows_by_value.entry(cell).or_default()[side as usize].push(row);
            }
        }
    }
    for cell in versions.base.rows().flat_map(|row| versions.base.row(row)) {
        rows_by_value.remove(&cell);
    }
    let mut common: HashMap<(usize, usize), usize> = HashMap::new();
    for [mine, theirs] in rows_by_value.values() {
        if let ([mine], [theirs]) = (&mine[..], &theirs[..]) {
            *common.entry((*mine, *theirs)).or_default() += 1;
        }
    }
    let mut ranked: Vec<_> = common.into_iter().collect();
    ranked.sort_unstable_by_key(|&(pair, count)| (std::cmp::Reverse(count), pair));
    let (mut taken, mut alike) = (HashSet::default(), Vec::new());
    for ((mine, theirs), count) in ranked {
        if taken.contains(&mine) || taken.contains(&theirs) {
            continue;
        }
        let clashes = (versions.cells(Side::Mine, mine))
            .filter(|&(column, text)| clash(text, versions.text(Side::Theirs, theirs, column)))
            .count();
        if count > clashes {
            taken.extend([mine, theirs]);
            join(versions, mine, theirs);
            alike.push((mine, clashes == 0));
        }
    }
    alike
}

fn other(side: Side) -> Side {
    match side {
        Side::Mine => Side::Theirs,
        Side::Theirs => Side::Mine,
    }
}

fn join(versions: &mut Versions, mine: usize, theirs: usize) {
    if let Some(at) = versions.rows.all[theirs].theirs {
        // Mine may be typed in a row that they left blank.
        versions.rows.split(mine);
        versions.rows.join(mine, at);
    }
}
