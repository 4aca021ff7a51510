//! The journals that interrupted runs left: which sheet each is for, and whether it was saved.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use foldhash::HashSet;

use super::{
    BASE, Event, FORMAT, JOURNAL, JournalHeader, JournalName, Replacement, folder, remove,
};
use crate::file::fingerprint::Fingerprint;
use crate::file::identity::{KEY_LENGTH, folder_of, path_key};
use crate::file::options::ReadOptions;
use crate::file::safety::atomic::DRAFT_LIFETIME;
use crate::file::safety::location::{Location, Whereabouts};
use crate::file::safety::lock::Lock;
use crate::file::safety::saved_file::SavedFile;
use crate::file::safety::versions;
use crate::sheet::{Sheet, Transaction};

/// The journal of a run that ended with edits unsaved.
#[derive(Clone, Debug)]
pub struct Interrupted {
    path: PathBuf,
    /// How the sheet was being read.
    pub options: ReadOptions,
    pub last_edit: SystemTime,
    /// The sheet's name at the time, if it has another now.
    pub former_name: Option<PathBuf>,
    /// The run ended during a save, and it is no longer possible to tell whether the save finished.
    pub may_be_saved: bool,
    location: Location,
    replaces: Vec<JournalName>,
    saving: Option<Replacement>,
    transactions: Vec<Transaction>,
}

#[derive(Debug, thiserror::Error)]
pub enum RecoveryError {
    #[error("a newer recto left unsaved edits in {}; open the sheet with that version to recover them", .0.display())]
    Newer(PathBuf),
    #[error("the edits no longer fit the sheet; they are kept, as text, in {}", .0.display())]
    NoBase(PathBuf),
    #[error("the sheet that had this name has unsaved edits; to recover them, open {}", .0.display())]
    Elsewhere(PathBuf),
}

impl Interrupted {
    /// The newest journal with edits that the file lacks. Journals that were saved in full are
    /// removed.
    pub fn find(now: &impl SavedFile) -> Result<Option<Self>, RecoveryError> {
        let here = Location::of(now);
        let entries = folder().and_then(|folder| fs::read_dir(folder).ok());
        let paths = entries.into_iter().flatten().flatten().map(|e| e.path());
        let mut found = Vec::new();
        for path in paths.filter(|path| path.extension() == Some(JOURNAL.as_ref())) {
            found.extend(Self::read(path, &here)?);
        }
        let mut elsewhere = None;
        found.retain(|journal| match journal.displaced_to(&here) {
            Some(path) => {
                elsewhere = Some(path);
                false
            }
            None => journal.is_for(&here, now),
        });
        found.sort_by_key(|journal| Reverse(journal.last_edit));
        while !found.is_empty() {
            let is_replaced =
                |old: &Self| found.iter().any(|new| new.replaces.contains(&old.name()));
            let newest = found.iter().position(|old| !is_replaced(old));
            let mut journal = found.remove(newest.unwrap_or(0));
            let is_saved = journal.is_saved(&here, now);
            if is_saved == Some(true) {
                journal.discard();
                found.retain(|old| !journal.replaces.contains(&old.name()));
                continue;
            }
            journal.may_be_saved = is_saved.is_none();
            journal.former_name =
                (journal.location.key != here.key).then(|| journal.location.path.clone());
            return Ok(Some(journal));
        }
        elsewhere.map_or(Ok(None), |path| Err(RecoveryError::Elsewhere(path)))
    }

    /// `None` if the journal is in use, is empty, or clearly belongs to another sheet.
    fn read(path: PathBuf, here: &Location) -> Result<Option<Self>, RecoveryError> {
        let is_live =
            |file: &File| matches!(file.try_lock_shared(), Err(fs::TryLockError::WouldBlock));
        let Some(file) = File::open(&path).ok().filter(|file| !is_live(file)) else {
            return Ok(None);
        };
        let last_edit = file
            .metadata()
            .and_then(|file| file.modified())
            .unwrap_or(SystemTime::UNIX_EPOCH);
        let key: String = JournalName::of(&path).0.chars().take(KEY_LENGTH).collect();
        let mut lines = BufReader::new(file).split(b'\n').map_while(Result::ok);
        let header: serde_json::Value = lines
            .next()
            .and_then(|line| serde_json::from_slice(&line).ok())
            .unwrap_or_default();
        if header["format"].as_u64() > Some(FORMAT.into()) {
            return if key == here.key {
                Err(RecoveryError::Newer(path))
            } else {
                Ok(None)
            };
        }
        let Ok(header) = serde_json::from_value::<JournalHeader>(header) else {
            return Ok(None);
        };
        let (mut location, mut saving, mut edits) = (header.location, None, Vec::new());
        location.key = key;
        for line in lines {
            // No edit is made during a save, so any later line means that the save failed.
            saving = None;
            if !line.starts_with(br#"{"event""#) {
                edits.push(line);
                continue;
            }
            match serde_json::from_slice(&line) {
                Ok(Event::Saving(replacement)) => saving = Some(replacement),
                Ok(Event::Moved(to)) => location = to,
                Ok(Event::SaveFailed) | Err(_) => {}
            }
        }
        let is_related = location.key == here.key
            || location.is_at(&here.path)
            || location.fingerprint == here.fingerprint
            || folder_of(&location.path) == folder_of(&here.path);
        if !is_related {
            return Ok(None);
        }
        // Ignore a last line that was only partly written.
        let transactions: Vec<Transaction> = edits
            .iter()
            .map_while(|line| serde_json::from_slice(line).ok())
            .collect();
        if transactions.is_empty() {
            // Another sheet's may be just starting, and not locked yet.
            if location.key == here.key {
                remove(&path);
            }
            return Ok(None);
        }
        Ok(Some(Self {
            path,
            options: header.options,
            last_edit,
            former_name: None,
            may_be_saved: false,
            location,
            replaces: header.replaces,
            saving,
            transactions,
        }))
    }

    /// Where the edited file is now, if a different file has taken its path.
    fn displaced_to(&self, here: &Location) -> Option<PathBuf> {
        let has_name = self.location.key == here.key && self.saving.is_none();
        match has_name.then(|| self.location.find(&here.path))? {
            Whereabouts::Displaced(path) => Some(path),
            _ => None,
        }
    }

    fn is_for(&self, here: &Location, now: &impl SavedFile) -> bool {
        let then = &self.location;
        if then.key == here.key || then.is_at(&here.path) {
            return true;
        }
        // A name that was not UTF-8 cannot be looked for.
        let is_gone = path_key(&then.path) == then.key
            && matches!(
                then.find(&then.path),
                Whereabouts::Gone | Whereabouts::Perhaps(_)
            );
        let is_later = || {
            fs::metadata(&here.path).is_ok_and(|file| {
                let changed = Duration::new(file.ctime() as u64, file.ctime_nsec() as u32);
                SystemTime::UNIX_EPOCH + changed >= self.last_edit
            })
        };
        let is_copy = then.fingerprint == here.fingerprint;
        let (old_folder, folder) = (folder_of(&then.path), folder_of(&here.path));
        if old_folder == folder {
            return is_gone && (is_copy || (is_later() && self.shares_records_with(now)));
        }
        // It may have been moved to another disk, alone or with its folder. A missing folder alone
        // is no sign of that: it may have been temporary, or on a drive that is not connected.
        let was_carried = old_folder.exists() || old_folder.file_name() == folder.file_name();
        is_gone && is_copy && was_carried && is_later()
    }

    /// Whether the file has most of the sheet's records, as after a rename and someone else's save.
    fn shares_records_with(&self, now: &impl SavedFile) -> bool {
        let Some(base) = self.base() else {
            return false;
        };
        let cells = |sheet: &Sheet, row| sheet.row(row).collect::<Vec<_>>().join("\t");
        let sheet = now.saved();
        let records: HashSet<String> = sheet.records().map(|row| cells(sheet, row)).collect();
        let kept = base
            .records()
            .filter(|&row| records.contains(&cells(&base, row)));
        kept.count() * 2 > base.records().count()
    }

    /// Whether the edits were all saved to some file. `None` if that cannot be determined.
    fn is_saved(&self, here: &Location, now: &impl SavedFile) -> Option<bool> {
        let is_unchanged = here.fingerprint == self.fingerprint();
        // The only test possible without a `saving` event: in format 1, or when the disk was full.
        let equals_file = || self.replay(now).is_ok_and(|(_, mine)| mine == *now.saved());
        let Some(Replacement { location, draft }) = &self.saving else {
            return Some(!is_unchanged && equals_file());
        };
        let is_written = |path: &Path| location.is_at(path) || location.has_same_bytes(path);
        if is_written(&here.path) || is_written(&location.path) {
            return Some(true);
        }
        let mut folders = [&location.path, &here.path].into_iter();
        let has_draft = folders.any(|sheet| sheet.with_file_name(draft).exists());
        let was_in_place = location.key == self.location.key;
        if has_draft || (was_in_place && (is_unchanged || self.location.is_at(&here.path))) {
            return Some(false);
        }
        // The draft is gone, so it was renamed, unless it was old enough to be cleared away.
        let age = self.last_edit.elapsed().unwrap_or_default();
        let was_renamed = age < DRAFT_LIFETIME / 2 && (was_in_place || location.path.exists());
        (was_renamed || equals_file()).then_some(true)
    }

    /// The fingerprint of the file that the edits were made to.
    pub fn fingerprint(&self) -> Fingerprint {
        self.location.fingerprint
    }

    pub fn edits(&self) -> usize {
        self.transactions.len()
    }

    /// The sheet as it was last saved, and as it was when the run ended. `now` is the file today.
    pub fn replay(&self, now: &impl SavedFile) -> Result<(Sheet, Sheet), RecoveryError> {
        let unchanged = || (now.fingerprint() == self.fingerprint()).then(|| now.saved().clone());
        let no_base = || RecoveryError::NoBase(self.path.clone());
        let base = self.base().or_else(unchanged).ok_or_else(no_base)?;
        let mut edited = base.clone();
        self.transactions
            .iter()
            .try_for_each(|transaction| transaction.apply(&mut edited))
            .map_err(|_| no_base())?;
        Ok((base, edited))
    }

    /// After a rename, moves the earlier versions to `sheet` and removes the old path's lock file.
    pub fn follow_rename(&self, sheet: &Path) {
        if let Some(old) = self.former_name.as_ref().filter(|old| !old.exists()) {
            versions::follow(&self.location.key, sheet);
            drop(Lock::take_despite_office(old));
        }
    }

    fn base(&self) -> Option<Sheet> {
        serde_json::from_slice(&fs::read(self.path.with_extension(BASE)).ok()?).ok()
    }

    fn name(&self) -> JournalName {
        JournalName::of(&self.path)
    }

    /// The names of the journals that this one replaces, and then its own.
    pub fn names(&self) -> Vec<JournalName> {
        [&self.replaces[..], &[self.name()]].concat()
    }

    pub fn discard(&self) {
        self.names().iter().for_each(JournalName::discard);
    }
}
