//! Everything that decides how one sheet is checked.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::{ProfileError, Skipped};
use super::load::{catalog, load};
use super::mapping::{Assignment, Assignments, FirstValues, Mapping};
use super::project::{Exceptions, Project};
use super::schema::Profile;
use super::toml_file::TomlFile;
use crate::file::{self, ReadOptions};
use crate::sheet::Sheet;

#[derive(Clone, Debug)]
pub struct Setup {
    profile: Arc<Profile>,
    project: Arc<Project>,
    assignments: Arc<Assignments>,
    first_values: Arc<FirstValues>,
    exceptions: Arc<Exceptions>,
    skipped: Arc<Skipped>,
    is_excerpt: bool,
    files: Option<Arc<Path>>,
}

/// Another sheet of the project, with its columns matched to this sheet's profile.
pub struct OtherSheet {
    pub path: PathBuf,
    pub sheet: Sheet,
    pub mapping: Mapping,
}

impl Setup {
    /// Takes the profile named, by name or path; or else the project's; or else the one that the
    /// headers point to.
    pub fn resolve(
        sheet_path: &Path,
        sheet: &Sheet,
        requested: Option<&str>,
    ) -> Result<Self, ProfileError> {
        let mut skipped = Skipped::default();
        let project = Project::of(sheet_path, &mut skipped)?;
        let chosen = match requested {
            Some(requested) => Some(catalog::find(requested, None)?),
            None => project.profile()?,
        };
        let is_projects_own = requested.is_none() && chosen.is_some();
        let mut profile = load(
            &chosen.map_or_else(|| catalog::detect(sheet), Ok)?,
            project.lists(&mut skipped)?,
        )?;
        project.extend(&mut profile, is_projects_own)?;
        if is_projects_own {
            project.verify_lists(&profile)?;
        }
        Ok(Self {
            assignments: Arc::new(project.assignments(&profile)?),
            exceptions: Arc::new(Exceptions::of(sheet_path, &profile.workflow, &mut skipped)?),
            first_values: Arc::default(),
            skipped: Arc::new(skipped),
            project: Arc::new(project),
            is_excerpt: false,
            files: None,
            profile: Arc::new(profile),
        })
    }

    /// For a few columns that belong to no file or project. Missing columns are not reported.
    pub fn for_excerpt(profile: &str) -> Result<Self, ProfileError> {
        Ok(Self {
            is_excerpt: true,
            ..Self::without_project(&catalog::find(profile, None)?)?
        })
    }

    /// Every bundled profile, whatever the user has installed.
    #[cfg(test)]
    pub fn bundled() -> impl Iterator<Item = Self> {
        catalog::bundled().map(|source| Self::without_project(&source).unwrap())
    }

    fn without_project(source: &TomlFile) -> Result<Self, ProfileError> {
        let profile = Arc::new(load(source, Vec::new())?);
        Ok(Self {
            profile,
            project: Arc::default(),
            assignments: Arc::default(),
            exceptions: Arc::default(),
            first_values: Arc::default(),
            skipped: Arc::default(),
            is_excerpt: false,
            files: None,
        })
    }

    /// A warning for each of the project's files that could not be read.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.skipped
            .0
            .iter()
            .map(|cause| format!("{cause}. Going on without it; ask its owner to make it readable"))
    }

    /// Fails if a file of the project was skipped. For commands that change a sheet unattended.
    pub fn complete(self) -> Result<Self, ProfileError> {
        match self.skipped.0.first() {
            Some(cause) => Err(ProfileError::Incomplete(cause.clone())),
            None => Ok(self),
        }
    }

    /// Takes the items' files from this folder, whatever the project says.
    pub fn with_files(self, folder: Option<&Path>) -> Self {
        Self {
            files: folder.map(Arc::from),
            ..self
        }
    }

    /// The folder of the items' files, if the user or the project names one.
    pub fn files(&self) -> Option<PathBuf> {
        let given = self.files.as_deref().map(Path::to_owned);
        given.or_else(|| self.project.files())
    }

    pub fn is_excerpt(&self) -> bool {
        self.is_excerpt
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.profile
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn exceptions(&self) -> &Exceptions {
        &self.exceptions
    }

    /// What the project says of the column with this header.
    pub fn assignment(&self, header: &str) -> Assignment {
        self.assignments
            .get(header.trim())
            .cloned()
            .unwrap_or_default()
    }

    /// Reads one file at each step, so keep it off the input thread. Unreadable files are skipped.
    pub fn other_sheets(&self) -> impl Iterator<Item = OtherSheet> {
        self.project
            .other_sheets()
            .into_iter()
            .filter_map(|path| self.other_sheet(path))
    }

    pub fn other_sheet(&self, path: PathBuf) -> Option<OtherSheet> {
        let (_, sheet) = file::open(&path, &ReadOptions::default()).ok()?;
        let (profile, first_values) = (self.profile.clone(), FirstValues::default());
        let mapping = Mapping::new(profile, &sheet, &self.assignments, &first_values);
        Some(OtherSheet {
            path,
            sheet,
            mapping,
        })
    }

    pub fn mapping(&self, sheet: &Sheet) -> Mapping {
        Mapping::new(
            self.profile.clone(),
            sheet,
            &self.assignments,
            &self.first_values,
        )
    }
}
