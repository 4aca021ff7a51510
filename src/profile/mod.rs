//! Cataloging guidelines as data. docs/profiles.md describes the file format.
//!
//! Each module uses only those below it:
//!
//! - `family` finds the parents and children of compound objects.
//! - `item_files` finds each record's files, and reads their facts.
//! - `other_names` reads the names in a project's other sheets.
//! - `target` is what a repository's importer takes.
//! - `setup` puts together everything that decides how one sheet is checked.
//! - `project` is `recto.toml`, proposed terms and exceptions.
//! - `load` finds a profile's files, merges them and reports their mistakes.
//! - `mapping` tells which column of a sheet holds which field.
//! - `schema` is the loaded profile: fields, rules, lists and forms.
//! - `toml_file` and `error` read and edit TOML, and locate mistakes in it.

mod error;
mod family;
mod item_files;
mod load;
mod mapping;
mod other_names;
mod project;
mod schema;
mod setup;
pub mod target;
mod toml_file;

pub use error::{ProfileError, advice};
pub use family::{Families, is_page_label};
pub use item_files::{ItemFiles, ObjectFolder, RecordFacts};
pub use load::catalog::{bundled_names, titles};
pub use mapping::{Assignment, Mapping};
pub use project::{Exception, Proposal, SHEET_EXTENSIONS, has_sheet_extension, is_support_file};
pub use schema::from_file::{placeholder, placeholders};
pub use schema::{Carry, Part, Starter};
pub use schema::{
    Field, GuidedForm, Pattern, Profile, Rule, Severity, Stage, Topic, WORD_LIST, rule,
};
pub use schema::{LightRegex, Need, PlaceForm};
pub use setup::{OtherSheet, Setup};
pub use toml_file::{change_toml, read_toml, set_toml_value};

/// The sample sheets inside the binary, by name. The first is the demo.
pub const SAMPLES: &[(&str, &str)] = include!("../../assets/samples/index.rs");
