//! The flags and helpers that commands share for opening sheets, saving them and printing changes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::bail;

use super::output;
use super::wording::printable;
use crate::file::{self, ReadOptions, SaveError, SaveOptions, Source};
use crate::profile::bundled_names;
use crate::sheet::{Address, Sheet};

/// The flags of every command that reads a sheet.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading the sheet (each is detected when not given)", about = None, long_about = None)]
pub struct SheetArgs {
    #[arg(long, value_name = "NAME|PATH", help = profile_help())]
    pub profile: Option<String>,
    /// The worksheet to use
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The row that holds the field names; 0 if none does
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// A text file's encoding, such as utf-8, utf-16, windows-1252 or macintosh
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A text file's separator: comma, semicolon, tab, pipe, or the character itself
    #[arg(long, value_name = "CHAR")]
    delimiter: Option<String>,
}

/// The flags of every command that changes a sheet.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct SaveArgs {
    /// Save a text file as UTF-8, whatever its encoding was
    #[arg(long)]
    utf8: bool,
    /// Save even if part of a workbook cannot be kept
    #[arg(long)]
    force: bool,
}

pub fn profile_help() -> String {
    let names: Vec<&str> = bundled_names().collect();
    format!(
        "The guidelines to follow: {}, or a profile file",
        names.join(", ")
    )
}

impl SheetArgs {
    pub fn read_options(&self) -> ReadOptions {
        ReadOptions {
            sheet: self.sheet.clone(),
            header_row: self.header_row,
            has_second_header: false,
            encoding: self.encoding.clone(),
            delimiter: self.delimiter.clone(),
        }
    }

    /// Opens the sheet, and warns on standard error of anything that had to be guessed.
    pub fn open(&self, path: &Path) -> anyhow::Result<(Source, Sheet)> {
        let (source, sheet) = file::open(path, &self.read_options())?;
        warn(path, &sheet, source.warnings());
        Ok((source, sheet))
    }

    /// Like [`Self::open`], for a sheet that will not be saved.
    pub fn read(&self, path: &Path) -> anyhow::Result<Sheet> {
        self.read_with_progress(path, &mut |_, _| {})
    }

    pub fn read_with_progress(
        &self,
        path: &Path,
        progress: &mut dyn FnMut(&Sheet, f32),
    ) -> anyhow::Result<Sheet> {
        let (sheet, warnings) = file::read_only(path, &self.read_options(), progress)?;
        warn(path, &sheet, &warnings);
        Ok(sheet)
    }
}

fn warn(path: &Path, sheet: &Sheet, warnings: &[String]) {
    let is_empty = (0..sheet.row_count()).all(|row| sheet.is_blank(row));
    let warnings = warnings.iter().map(String::as_str);
    for warning in warnings.chain(is_empty.then_some("The sheet is empty.")) {
        let _ = writeln!(output::stderr(), "recto: {}: {warning}", path.display());
    }
}

impl SaveArgs {
    /// Returns the file that was written.
    pub fn save(
        &self,
        source: &mut Source,
        sheet: &Sheet,
        to: Option<PathBuf>,
    ) -> anyhow::Result<PathBuf> {
        let is_beside = to.is_none() && source.save_path() != source.path();
        let options = SaveOptions {
            to,
            as_utf8: self.utf8,
            accept_losses: self.force,
            clean_copy: false,
        };
        let saved = match source.save(sheet, &options) {
            Err(error @ SaveError::Unencodable { .. }) => bail!("{error} (--utf8)"),
            Err(SaveError::WouldLose(losses)) => bail!(
                "saving would lose {}; to accept that, add --force",
                losses.join("; ")
            ),
            other => other?,
        };
        if is_beside {
            let _ = writeln!(
                output::stderr(),
                "recto: saved as {}; the original is unchanged",
                saved.display()
            );
        }
        Ok(saved)
    }
}

pub fn write_change(
    out: &mut impl Write,
    sheet: &Sheet,
    cell: Address,
    old: &str,
    new: &str,
) -> io::Result<()> {
    let [header, old, new] = [sheet.header(cell.column), old, new].map(printable);
    writeln!(out, "{cell} {header}\n  - \"{old}\"\n  + \"{new}\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_help_names_just_the_bundled_profiles() {
        let help = profile_help();
        let (_, list) = help.split_once(": ").unwrap();
        let mut named: Vec<&str> = list.split(", ").collect();
        assert_eq!(named.pop(), Some("or a profile file"));
        named.sort_unstable();
        let titles = crate::profile::titles();
        assert_eq!(named, Vec::from_iter(titles.iter().map(|(name, _)| name)));
    }
}
