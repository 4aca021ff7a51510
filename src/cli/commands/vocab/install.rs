//! `recto vocab install` and `import`: the progress bar, and what to say afterwards.

use std::path::PathBuf;
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressStyle};

use crate::vocab::{self, InstallScope, Vocabulary};

#[derive(clap::Args, Clone, Copy)]
pub struct PlaceArgs {
    /// For everyone on this machine: use the first folder of XDG_DATA_DIRS
    #[arg(long)]
    shared: bool,
}

impl From<PlaceArgs> for InstallScope {
    fn from(args: PlaceArgs) -> Self {
        if args.shared {
            Self::Shared
        } else {
            Self::User
        }
    }
}

pub fn name_help() -> String {
    let names: Vec<String> = vocab::installers()
        .into_iter()
        .map(|each| each.name)
        .collect();
    format!("One of {}", names.join(", "))
}

pub fn install(name: &str, place: PlaceArgs) -> anyhow::Result<String> {
    let before = vocab::available();
    let bar = bar("{msg} {wide_bar} {bytes}/{total_bytes}")?;
    let installed = vocab::install(&name.to_lowercase(), place.into(), &mut |done, total| {
        bar.set_message(if total == Some(done) {
            "Indexing"
        } else {
            "Downloading"
        });
        bar.set_length(total.unwrap_or(done));
        bar.set_position(done);
        true
    });
    bar.finish_and_clear();
    Ok(installed?
        .iter()
        .map(|list| summary(list, &before))
        .collect())
}

pub fn import(name: &str, files: &[PathBuf], place: PlaceArgs) -> anyhow::Result<String> {
    let before = vocab::available();
    let bar = bar("{spinner} Importing ({elapsed})")?;
    let imported = vocab::import(&name.to_lowercase(), files, place.into(), &mut || {
        bar.tick();
        true
    });
    bar.finish_and_clear();
    Ok(imported?
        .iter()
        .map(|list| summary(list, &before))
        .collect())
}

/// A progress bar on standard error, drawn only if that is a terminal.
fn bar(template: &str) -> anyhow::Result<ProgressBar> {
    Ok(ProgressBar::no_length().with_style(ProgressStyle::with_template(template)?))
}

fn summary(list: &Vocabulary, before: &[Arc<Vocabulary>]) -> String {
    let name = list.name();
    let mut text = format!("{name}: {}, in {}\n", terms(list), place_of(list));
    if !list.is_complete() {
        text += "  This is only a part of the whole list, so it is marked partial.\n";
    }
    let in_use = vocab::get(name).filter(|in_use| in_use.path() != list.path());
    let old = before.iter().find(|old| old.name() == name);
    if let Some(own) = in_use {
        text += &format!(
            "  Your own copy is still the one you use; delete {} to use this.\n",
            place_of(&own)
        );
    } else if let Some(old) = old.filter(|old| old.len() > list.len()) {
        text += &format!("  It replaces a larger list, of {}.", terms(old));
        if old.path() != list.path() {
            text += " Delete the new file to go back to that one.";
        }
        text += "\n";
    }
    text
}

fn terms(list: &Vocabulary) -> String {
    match list.len() {
        1 => "1 term".into(),
        count => format!("{} terms", indicatif::HumanCount(count as u64)),
    }
}

fn place_of(list: &Vocabulary) -> String {
    list.path()
        .map_or_else(|| "recto".into(), |path| path.display().to_string())
}

/// The last lines of `vocab list`: the lists that are not yet installed in full.
pub fn install_hint(lists: &[Arc<Vocabulary>]) -> String {
    let complete: Vec<String> = lists
        .iter()
        .filter(|list| list.is_complete() && list.path().is_some())
        .filter_map(|list| Some(vocab::installer_for(list.name())?.name))
        .collect();
    let names = vocab::installers().into_iter().map(|each| each.name);
    let missing: Vec<String> = names.filter(|name| !complete.contains(name)).collect();
    if missing.is_empty() {
        return String::new();
    }
    format!(
        "\n`recto vocab install NAME` fetches the publisher's own file for: {}\n",
        missing.join(", ")
    )
}
