//! Giving an open sheet another name.

use std::fs;
use std::path::Path;

use super::identity::path_key;
use super::safety::{Location, Lock, SaveError, lock_for_writing, rename_to_unused, versions};
use super::source::Source;

impl Source {
    /// Renames the file without ever replacing another, moving the lock and its earlier versions
    /// along.
    pub fn rename(&mut self, to: &Path) -> Result<(), SaveError> {
        if fs::symlink_metadata(to).is_ok() {
            return Err(SaveError::AlreadyThere(to.to_owned()));
        }
        let held = self.lock().filter(|lock| lock.covers(&self.path));
        let old_lock = held.map_or_else(|| lock_for_writing(&self.path), Ok)?;
        let new_lock = lock_for_writing(to)?;
        let old_key = path_key(&self.path);
        rename_to_unused(&self.path, to).map_err(SaveError::creating(to))?;
        versions::follow(&old_key, to);
        self.path = to.to_owned();
        // A symbolic link's lock is on its target, which has not moved.
        self.lock = [old_lock, new_lock]
            .into_iter()
            .find(|lock| lock.covers(to));
        Ok(())
    }

    /// Switches to the path `to`, after someone else has moved the file there from `from`.
    pub fn follow(&mut self, from: &Location, to: &Path) {
        versions::follow(&from.key, to);
        self.path = to.to_owned();
        // Release the old lock first: if the folder was renamed, both paths share one lock file.
        if self.lock.take().is_some() {
            self.lock = Lock::take(to).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::file::{ReadOptions, open};

    #[test]
    fn the_lock_moves_along_and_no_file_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new, other] = ["a.csv", "b.csv", "c.csv"].map(|name| folder.path().join(name));
        fs::write(&old, "Title\nDepot\n").unwrap();
        fs::write(&other, "kept").unwrap();
        let (mut source, _) = open(&old, &ReadOptions::default()).unwrap();
        source.hold(Lock::take(&old).ok());

        let refused = source.rename(&other);
        assert!(matches!(refused, Err(SaveError::AlreadyThere(_))));
        assert_eq!(fs::read_to_string(&other).unwrap(), "kept");

        source.rename(&new).unwrap();
        assert_eq!(source.path(), new);
        assert!(new.exists() && !old.exists());
        assert!(Lock::take(&new).is_err() && Lock::take(&old).is_ok());
    }
}
