//! A temporary copy of a sample sheet.

use std::fs;
use std::path::PathBuf;

use anyhow::Context;
use tempfile::TempDir;

use crate::profile;

/// A sample's copy, which is deleted afterwards unless something was saved.
pub struct Demo {
    folder: TempDir,
    pub path: PathBuf,
    sample: &'static str,
}

impl Demo {
    pub fn write(name: Option<&str>, profile: Option<&str>) -> anyhow::Result<Self> {
        let named = |wanted: &str| profile::SAMPLES.iter().find(|(name, _)| *name == wanted);
        let unknown = |name: &str| {
            format!(
                "there is no sample named {name:?}.{}",
                profile::advice(name, profile::SAMPLES.iter().map(|(name, _)| *name))
            )
        };
        let (name, sample) = match name {
            Some(name) => named(name).with_context(|| unknown(name))?,
            None => profile.and_then(named).unwrap_or(&profile::SAMPLES[0]),
        };
        let no_room = "cannot write the demo; set TMPDIR to a folder with room";
        let folder = tempfile::Builder::new()
            .prefix("recto-")
            .tempdir()
            .context(no_room)?;
        let path = folder.path().join(format!("{name}-demo.csv"));
        fs::write(&path, sample).context(no_room)?;
        Ok(Self {
            folder,
            path,
            sample,
        })
    }

    /// Deletes the folder, or returns its path if the user saved something in it.
    pub fn finish(self) -> Option<PathBuf> {
        let is_alone = fs::read_dir(&self.folder).is_ok_and(|files| files.count() == 1);
        let is_untouched =
            is_alone && fs::read(&self.path).is_ok_and(|now| now == self.sample.as_bytes());
        (!is_untouched).then(|| self.folder.keep())
    }
}
