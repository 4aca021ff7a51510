//! What the exports share in handling compound objects and their files.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::changes::Changes;
use crate::profile::Families;
use crate::profile::rule::CompoundFault;
use crate::value::text::file_stem;

/// Refuses links that lead nowhere, and reports what had to be assumed.
pub fn report_faults(
    families: &Families,
    rows: &[usize],
    changes: &mut Changes,
    refusals: &mut Changes,
) {
    let faults = families.faults();
    for &row in rows.iter().filter(|_| !faults.is_empty()) {
        let start = faults.partition_point(|fault| fault.cell.row < row);
        for fault in faults[start..].iter().take_while(|it| it.cell.row == row) {
            match fault.kind {
                CompoundFault::RepeatedPage => changes.cell(
                    fault.cell,
                    "repeats a page number, so the rows gave the order",
                ),
                _ if fault.is_certain => refusals.cell(fault.cell, &fault.message),
                _ => {}
            }
        }
    }
    if families.is_guess() {
        let what = "The compound objects were guessed from the order of the rows. Check them, or add a Parent column.";
        changes.lines.push(what.to_owned());
    }
}

/// The same rows, and then every page of theirs or of their objects that is not among them.
pub fn whole_objects(families: &Families, rows: &[usize]) -> Vec<usize> {
    let mut seen: foldhash::HashSet<usize> = rows.iter().copied().collect();
    let (mut all, mut next) = (rows.to_vec(), 0);
    while let Some(&row) = all.get(next) {
        let pages = families.children(row).iter().copied();
        let relatives = pages.filter(|&page| families.sources(page).next().is_some());
        let relatives = relatives.chain(families.sources(row).next());
        all.extend(relatives.filter(|&relative| seen.insert(relative)));
        next += 1;
    }
    all
}

/// A file's name without its folders.
pub fn base_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// The files that a name in a cell stands for. It may lack their extension.
pub fn named<'a>(found: &'a [PathBuf], name: &'a str) -> impl Iterator<Item = &'a PathBuf> {
    found.iter().filter(move |path| {
        let (own, wanted) = (
            path.file_name().unwrap_or_default().to_string_lossy(),
            base_name(name),
        );
        own.eq_ignore_ascii_case(wanted) || file_stem(&own).eq_ignore_ascii_case(wanted)
    })
}

/// Unlike `fs::copy`, it gives the copy the usual permissions, and an error names the file.
pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let mut original = File::open(from).map_err(|cause| {
        io::Error::other(format!("cannot read {}: {}", from.display(), cause.kind()))
    })?;
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    io::copy(&mut original, &mut File::create_new(to)?).map(drop)
}
