//! Installs a whole list from its publisher, or from files. The old list stays in use until the new
//! one has been fully read and validated.

mod collector;
mod destination;
mod download;
mod publisher;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::import::{ImportError, ImportProblem, Linker, is_gazetteer};
use super::{InstallScope, Vocabulary, places, store};
use collector::TermCollector;
use destination::Destination;
pub(super) use download::agent;
use download::{DownloadError, download};
use publisher::{PUBLISHERS, Publisher, publisher_names};

/// A list with fewer terms than this share of its known size is partial.
const COMPLETE_PERCENT: usize = 80;
/// A download with less than this share of the known size is rejected.
const MIN_PERCENT: usize = 50;
const RECORDS_PER_REPORT: usize = 512;

/// Something that [`install`] can fetch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Installer {
    pub name: String,
    pub title: String,
    /// Empty if the user's settings cannot be read; `install` then says why.
    pub addresses: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum InstallError {
    #[error(
        "there is nothing to install named {0:?}; choose from {choices}, or use \
         `recto vocab import NAME FILE` for a list of your own",
        choices = publisher_names()
    )]
    Unknown(String),
    #[error("{0:?} cannot name a list; use letters, digits and hyphens")]
    BadName(String),
    #[error("{}: {}", path.display(), cause.trim_end())]
    Settings { path: PathBuf, cause: String },
    #[error(
        "cannot write in {}: {cause}. Nothing was changed; use an account that may write there, \
         or set XDG_DATA_HOME (XDG_DATA_DIRS for --shared) to another folder",
        folder.display()
    )]
    Folder { folder: PathBuf, cause: io::Error },
    #[error(
        "cannot install {name}: {cause}.\nNothing was changed. To do it by hand, fetch\n  {}\n\
         and run: recto vocab import {name} FILE{}",
        addresses.join("\n  "),
        if addresses.len() > 1 { "..." } else { "" }
    )]
    Download {
        name: String,
        cause: String,
        addresses: Vec<String>,
    },
    #[error("cannot import {0}. Nothing was changed")]
    File(ImportError),
    #[error("cancelled; nothing was changed")]
    Cancelled,
}

pub fn installers() -> Vec<Installer> {
    PUBLISHERS.iter().map(installer).collect()
}

/// What [`install`] fetches to complete or provide this list.
pub fn installer_for(list: &str) -> Option<Installer> {
    Publisher::installing(list).map(installer)
}

fn installer(publisher: &Publisher) -> Installer {
    Installer {
        name: publisher.name.clone(),
        title: publisher.title.clone(),
        addresses: publisher
            .configured()
            .map(|own| own.addresses)
            .unwrap_or_default(),
    }
}

/// The names of all the lists that can be installed.
pub(super) fn list_names() -> impl Iterator<Item = String> {
    PUBLISHERS.iter().flat_map(|publisher| {
        let members = publisher.members.iter();
        let members =
            members.map(|member| format!("{}-{}", publisher.name, member.name.to_lowercase()));
        members.chain(publisher.members.is_empty().then(|| publisher.name.clone()))
    })
}

/// Downloads and indexes a publisher's lists. `progress` is told the bytes fetched and their total
/// as far as it is known; the two are equal while indexing. It returns false to cancel.
pub fn install(
    name: &str,
    place: InstallScope,
    progress: &mut dyn FnMut(u64, Option<u64>) -> bool,
) -> Result<Vec<Arc<Vocabulary>>, InstallError> {
    let publisher =
        Publisher::installing(name).ok_or_else(|| InstallError::Unknown(name.into()))?;
    let publisher = &publisher.configured()?;
    let mut causes = Vec::new();
    for addresses in [&publisher.addresses]
        .into_iter()
        .chain(&publisher.fallbacks)
    {
        match install_from(addresses, publisher, place, progress) {
            Err(InstallError::Download { cause, .. }) => causes.push(cause),
            result => return result,
        }
    }
    Err(InstallError::Download {
        name: publisher.name.clone(),
        cause: causes.join("; then "),
        addresses: publisher.addresses.clone(),
    })
}

fn install_from(
    addresses: &[String],
    publisher: &Publisher,
    place: InstallScope,
    progress: &mut dyn FnMut(u64, Option<u64>) -> bool,
) -> Result<Vec<Arc<Vocabulary>>, InstallError> {
    let destination = Destination::new(Some(publisher), place, addresses.to_vec())?;
    let failed = |cause: String| InstallError::Download {
        name: publisher.name.clone(),
        cause,
        addresses: addresses.to_vec(),
    };
    let unreadable = |source: &str, problem| match problem {
        ImportProblem::Cancelled => InstallError::Cancelled,
        problem => failed(format!("{source}: {problem}")),
    };

    let mut collector =
        TermCollector::new(&publisher.name, Some(publisher), &destination.folder, true);
    let mut fetched = 0_u64;
    for address in addresses {
        let file = tempfile::tempfile_in(&destination.folder);
        let mut file = file.map_err(|cause| destination.unwritable(cause))?;
        let mut overall = |done, total: Option<u64>| {
            progress(
                fetched + done,
                total.map(|total| fetched.saturating_add(total)),
            )
        };
        fetched += download(address, &mut file, &mut overall).map_err(|failure| match failure {
            DownloadError::Cancelled => InstallError::Cancelled,
            DownloadError::Failed(cause) => failed(format!("{address}: {cause}")),
        })?;
        let mut keep_going = check_periodically(|| progress(fetched, Some(fetched)));
        collector
            .read(file, address, &mut keep_going)
            .map_err(|problem| unreadable(address, problem))?;
    }
    collector
        .finish(&mut check_periodically(|| progress(fetched, Some(fetched))))
        .map_err(|problem| unreadable(&addresses.join(", "), problem))?;

    let count: usize = collector.lists.values().map(Linker::count).sum();
    let is_downgrade = !is_at_least_percent(count, publisher.size, COMPLETE_PERCENT)
        && store::get(&publisher.name).is_some_and(|old| old.len() > count);
    if count == 0 || !is_at_least_percent(count, publisher.size, MIN_PERCENT) || is_downgrade {
        let size = publisher.size;
        return Err(failed(format!(
            "the download has only {count} of about {size} terms"
        )));
    }
    destination.write_all(
        collector,
        &mut check_periodically(|| progress(fetched, Some(fetched))),
    )
}

/// Imports `files` as one list, or as a publisher's several lists. `keep_going` returns false to
/// cancel.
pub fn import(
    name: &str,
    files: &[PathBuf],
    place: InstallScope,
    keep_going: &mut dyn FnMut() -> bool,
) -> Result<Vec<Arc<Vocabulary>>, InstallError> {
    if !store::is_valid_name(name) {
        return Err(InstallError::BadName(name.into()));
    }
    // GeoNames' file adds to the bundled places. Any other file makes a list that replaces them.
    let is_gazetteer = name == places::BUNDLED && files.iter().any(|path| is_gazetteer(path));
    let name = if is_gazetteer {
        places::INSTALLED
    } else {
        name
    };
    let publisher = Publisher::of(name).map(Publisher::configured).transpose()?;
    let file_name = |path: &PathBuf| {
        path.file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let destination = Destination::new(
        publisher.as_ref(),
        place,
        files.iter().map(file_name).collect(),
    )?;
    let mut collector = TermCollector::new(name, publisher.as_ref(), &destination.folder, false);
    let mut keep_going = check_periodically(keep_going);
    let unreadable = |path: &Path, problem| match problem {
        ImportProblem::Cancelled => InstallError::Cancelled,
        problem => InstallError::File(ImportError {
            path: path.into(),
            problem,
        }),
    };
    for path in files {
        let read = File::open(path)
            .map_err(ImportProblem::from)
            .and_then(|file| collector.read(file, &file_name(path), &mut keep_going));
        read.map_err(|problem| unreadable(path, problem))?;
    }
    if let Some(path) = files.first() {
        let finished = collector.finish(&mut keep_going);
        finished.map_err(|problem| unreadable(path, problem))?;
    }
    destination.write_all(collector, &mut keep_going)
}

/// Calls `keep_going` for the first record, and then once every `RECORDS_PER_REPORT`.
fn check_periodically(
    mut keep_going: impl FnMut() -> bool,
) -> impl FnMut() -> Result<(), ImportProblem> {
    let mut records = 0_usize;
    move || {
        let is_due = records.is_multiple_of(RECORDS_PER_REPORT);
        records += 1;
        if is_due && !keep_going() {
            Err(ImportProblem::Cancelled)
        } else {
            Ok(())
        }
    }
}

fn is_at_least_percent(count: usize, size: usize, percent: usize) -> bool {
    count.saturating_mul(100) >= size.saturating_mul(percent)
}
