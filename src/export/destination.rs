//! Everything that a sheet can be exported as, by name, and the one way in to all of them.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::revision::Revision;
use super::{ExportError, Format, Output, Written, contentdm, refusal, target};
use crate::profile::target::{self as targets, Layout, Target};
use crate::profile::{ItemFiles, Mapping, ProfileError, Setup, advice};
use crate::sheet::Sheet;

const COMPOUND: &str = "contentdm-compound";
const COMPOUND_ABOUT: &str = "A folder for each compound object, with its scans";

pub enum Destination {
    Format(Format),
    CompoundObjects,
    Target(Box<Target>),
}

/// One entry in a menu of destinations.
pub struct Choice {
    pub name: String,
    pub title: String,
    pub about: String,
}

pub struct Request<'a> {
    pub sheet: &'a Sheet,
    pub path: &'a Path,
    pub setup: &'a Setup,
    pub mapping: &'a Mapping,
    /// The records to export, in order.
    pub rows: &'a [usize],
    /// With this, only the records that differ from it are exported.
    pub earlier: Option<&'a Sheet>,
    /// Columns of a target, each with the value of the records that have none.
    pub values: &'a [(String, String)],
}

pub struct Delivered {
    pub records: usize,
    pub written: Written,
    /// What to do or to know before loading.
    pub notes: Vec<String>,
}

impl Destination {
    /// It reads no file, so it leaves out the user's own targets.
    pub fn bundled_names() -> impl Iterator<Item = PossibleValue> {
        let formats = Format::value_variants()
            .iter()
            .filter_map(Format::to_possible_value);
        let compound = PossibleValue::new(COMPOUND).help(COMPOUND_ABOUT);
        let targets = targets::bundled_names().map(PossibleValue::new);
        formats.chain([compound]).chain(targets)
    }

    pub fn choices() -> Vec<Choice> {
        let compound = Choice {
            name: COMPOUND.into(),
            title: "CONTENTdm objects".into(),
            about: COMPOUND_ABOUT.into(),
        };
        let targets = (targets::list().into_iter()).map(|it| Choice {
            name: it.name,
            title: it.title,
            about: it.about,
        });
        formats().chain([compound]).chain(targets).collect()
    }

    /// `wanted` is a name, or the path of a target.
    pub fn find(wanted: &str) -> anyhow::Result<Self> {
        if let Ok(format) = Format::from_str(wanted, false) {
            return Ok(Self::Format(format));
        }
        match wanted {
            COMPOUND => Ok(Self::CompoundObjects),
            _ => match Target::load(wanted) {
                Err(ProfileError::UnknownTarget { .. }) => {
                    let choices = Self::choices();
                    let advice = advice(wanted, choices.iter().map(|it| it.name.as_str()));
                    anyhow::bail!("there is no format or target named {wanted:?}.{advice}")
                }
                loaded => Ok(Self::Target(Box::new(loaded?))),
            },
        }
    }

    /// Whether a repository ingests it, so that the sheet's errors are worth reporting.
    pub fn is_for_repository(&self) -> bool {
        !matches!(self, Self::Format(format) if !format.is_for_repository())
    }

    /// A path in the sheet's folder that never equals the sheet's own.
    pub fn suggested_path(&self, sheet_path: &Path) -> PathBuf {
        let mut name = sheet_path.file_stem().unwrap_or_default().to_owned();
        name.push(match self {
            Self::Format(format) => return format.suggested_path(sheet_path),
            Self::CompoundObjects => "-contentdm".to_owned(),
            Self::Target(it) if it.layout == Layout::Csv => format!("-{}.csv", it.name),
            Self::Target(it) => format!("-{}", it.name),
        });
        sheet_path.with_file_name(name)
    }

    pub fn deliver(&self, request: &Request, output: Output) -> Result<Delivered, ExportError> {
        let &Request { sheet, mapping, .. } = request;
        if !request.values.is_empty() && !matches!(self, Self::Target(_)) {
            return Err(refusal(
                "Only a repository's target has columns to set; leave out --set.",
            ));
        }
        if self.is_for_repository() && sheet.header_row().is_none() {
            return Err(refusal("The sheet has no field names; set its header row."));
        }
        if self.is_for_repository() && request.rows.is_empty() {
            return Err(refusal("There are no records."));
        }
        let revision = (request.earlier).map(|earlier| Revision::new(earlier, request));
        let rows = revision.as_ref().map_or(request.rows, |it| &it.rows);
        if revision.is_some() && rows.is_empty() {
            return Err(refusal(
                "No record is new or changed since the earlier version.",
            ));
        }
        let request = &Request { rows, ..*request };
        let mut delivered = match self {
            Self::Target(target) => target::write(request, target, revision.as_ref(), output)?,
            Self::CompoundObjects => contentdm::write_objects(request, output)?,
            Self::Format(format) => Delivered {
                records: rows.len(),
                written: super::write(sheet, rows, mapping, *format, output)?,
                notes: Vec::new(),
            },
        };
        if let Some(revision) = &revision {
            if !matches!(self, Self::Target(_)) {
                let effect = "which may erase the published value";
                delivered.notes.extend(revision.blanks(|_| true, effect));
            }
            delivered.notes.splice(..0, revision.notes.iter().cloned());
        }
        Ok(delivered)
    }
}

impl Request<'_> {
    pub(super) fn find_files(&self) -> Result<Option<ItemFiles>, ExportError> {
        ItemFiles::find(self.path, None, self.setup, self.sheet, self.mapping)
            .map_err(|cause| refusal(&cause))
    }
}

fn formats() -> impl Iterator<Item = Choice> {
    Format::value_variants().iter().filter_map(|format| {
        let value = format.to_possible_value()?;
        Some(Choice {
            name: value.get_name().to_owned(),
            title: format.title().to_owned(),
            about: value
                .get_help()
                .map(ToString::to_string)
                .unwrap_or_default(),
        })
    })
}
