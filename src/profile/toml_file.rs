//! Reading and changing the TOML files that people also edit by hand.

use std::io;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml_edit::DocumentMut;

use super::ProfileError;
use super::catalog::Source;
use crate::file::write_atomically;

/// A mistake is reported with its line and the likely intent, and a newer format is refused.
pub fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, ProfileError> {
    Source::read(path.to_owned())?.parse()
}

/// Reads the file afresh, or starts it, and keeps its comments and layout. `edit` gives `None`
/// where the layout defeats it.
pub fn change_toml(
    path: &Path,
    edit: impl FnOnce(&mut DocumentMut) -> Option<()>,
) -> Result<(), ProfileError> {
    let unwritable = |cause| ProfileError::Unwritable {
        path: path.to_owned(),
        cause,
    };
    let text = if path.exists() {
        Source::read(path.to_owned())?.text
    } else {
        "format = 1\n".into()
    };
    let edited = text
        .parse::<DocumentMut>()
        .ok()
        .and_then(|mut document| edit(&mut document).map(|()| document));
    let document = edited.ok_or_else(|| {
        unwritable(io::Error::other(
            "it is laid out in a way that only you can change",
        ))
    })?;
    std::fs::create_dir_all(path.with_file_name("")).map_err(unwritable)?;
    write_atomically(path, |out| write!(out, "{document}")).map_err(unwritable)
}
