//! Checking the start of a large sheet while the rest is still being read.

use std::path::Path;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

use crate::check::{Checker, Proofreader, Report};
use crate::cli::SheetArgs;
use crate::cli::setup::{setup_for, warn_of_skipped_files};
use crate::profile::Setup;
use crate::sheet::Sheet;

/// A smaller sheet loads too quickly for an early check to help.
const MIN_ROWS: f32 = 5000.0;
/// The proofreader needs the whole sheet. Short checks let it start soon after the sheet has loaded.
const ROWS_PER_CHECK: usize = 8192;

pub fn read_and_check(path: &Path, args: &SheetArgs) -> anyhow::Result<(Sheet, Report)> {
    let profile = args.profile.as_deref();
    let (sender, parts) = mpsc::channel();
    let (opened, early_check) = thread::scope(|scope| {
        let early_check =
            scope.spawn(|| check_parts(parts, |sheet| Setup::resolve(path, sheet, profile).ok()));
        let opened = args.read_with_progress(path, &mut move |part, fraction| {
            if part.row_count() as f32 / fraction >= MIN_ROWS {
                let _ = sender.send(part.clone());
            }
        });
        (opened, early_check.join().expect("checking does not panic"))
    });
    let sheet = opened?;
    // The headers choose the profile. They can change if the encoding was first guessed wrongly,
    // and then the early check is discarded.
    let (setup, checker) = match early_check {
        Some((first, setup, checker)) if headers(&first).eq(headers(&sheet)) => {
            warn_of_skipped_files(&setup);
            (setup, Some(checker))
        }
        _ => (setup_for(path, &sheet, profile)?, None),
    };
    let mut checker = checker.unwrap_or_else(|| Checker::new(setup.clone()));
    let proofread = || Proofreader::new(setup.clone()).read(&sheet, &setup.mapping(&sheet));
    let (report, suspects) = rayon::join(|| checker.check(&sheet), proofread);
    let report = suspects.added_to(&report, &sheet);
    Ok((sheet, report))
}

/// Checks the sheet's rows as they arrive, until it has loaded. Also returns the first part and the
/// setup, from which the checker was made.
fn check_parts(
    parts: Receiver<Sheet>,
    resolve: impl Fn(&Sheet) -> Option<Setup>,
) -> Option<(Sheet, Setup, Checker)> {
    let first = parts.recv().ok()?;
    let setup = resolve(&first)?;
    let mut checker = Checker::new(setup.clone());
    let (mut latest, mut checked) = (first.clone(), 0);
    loop {
        match parts.try_recv() {
            Ok(part) => latest = part,
            Err(TryRecvError::Empty) if checked < latest.row_count() => {
                checked = latest.row_count().min(checked + ROWS_PER_CHECK);
                checker.check(&latest.first_rows(checked));
            }
            Err(TryRecvError::Empty) => match parts.recv() {
                Ok(part) => latest = part,
                Err(_) => break,
            },
            Err(TryRecvError::Disconnected) => break,
        }
    }
    Some((first, setup, checker))
}

fn headers(sheet: &Sheet) -> impl Iterator<Item = &str> {
    (0..sheet.column_count()).map(|column| sheet.header(column))
}
