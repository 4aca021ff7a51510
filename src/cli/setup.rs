//! A sheet's profile and project, with a warning for any of its files that had to be skipped.

use std::io::Write;
use std::path::Path;

use super::output;
use crate::profile::Setup;
use crate::sheet::Sheet;

pub fn setup_for(path: &Path, sheet: &Sheet, profile: Option<&str>) -> anyhow::Result<Setup> {
    let setup = Setup::resolve(path, sheet, profile)?;
    warn_of_skipped_files(&setup);
    Ok(setup)
}

pub fn warn_of_skipped_files(setup: &Setup) {
    for warning in setup.warnings() {
        let _ = writeln!(output::stderr(), "recto: {warning}");
    }
}
