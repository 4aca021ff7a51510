//! Everything that decides how one sheet is checked.

use std::path::Path;
use std::sync::Arc;

use super::catalog::Source;
use super::load::load;
use super::{Mapping, Profile, ProfileError};
use crate::sheet::Sheet;

#[derive(Clone, Debug)]
pub struct Setup {
    profile: Arc<Profile>,
}

impl Setup {
    /// Takes the profile named, by name or path, or else the one that the headers point to.
    pub fn resolve(
        _sheet_path: &Path,
        sheet: &Sheet,
        requested: Option<&str>,
    ) -> Result<Self, ProfileError> {
        let source = match requested {
            Some(requested) => Source::find(requested, None)?,
            None => Source::detect(sheet)?,
        };
        Ok(Self {
            profile: Arc::new(load(&source)?),
        })
    }

    /// Every bundled profile, whatever the user has installed.
    #[cfg(test)]
    pub fn bundled() -> impl Iterator<Item = Self> {
        Source::bundled().map(|source| Self {
            profile: Arc::new(load(&source).unwrap()),
        })
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    pub fn mapping(&self, sheet: &Sheet) -> Mapping {
        Mapping::new(self.profile.clone(), sheet)
    }
}
