//! A temporary copy of a sample sheet.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use tempfile::TempDir;

use crate::profile;

/// The pictures that the first sample names.
const SCANS: &[(&str, &[u8])] = include!("../../../assets/samples/scans/index.rs");

/// A sample's copy, which is deleted afterwards unless something was saved.
pub struct Demo {
    folder: TempDir,
    pub path: PathBuf,
    pub scans: Option<PathBuf>,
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
        let scans = (*name == profile::SAMPLES[0].0).then(|| folder.path().join("scans"));
        if let Some(scans) = &scans {
            fs::create_dir(scans).context(no_room)?;
            for (name, bytes) in SCANS {
                fs::write(scans.join(name), bytes).context(no_room)?;
            }
        }
        Ok(Self {
            scans,
            folder,
            path,
            sample,
        })
    }

    /// Deletes the folder, or returns its path if the user saved something in it.
    pub fn finish(self) -> Option<PathBuf> {
        let holds = |folder: &Path, count: usize| {
            fs::read_dir(folder).is_ok_and(|files| files.count() == count)
        };
        let is_alone = match &self.scans {
            Some(scans) => holds(self.folder.path(), 2) && holds(scans, SCANS.len()),
            None => holds(self.folder.path(), 1),
        };
        let is_untouched =
            is_alone && fs::read(&self.path).is_ok_and(|now| now == self.sample.as_bytes());
        (!is_untouched).then(|| self.folder.keep())
    }
}
