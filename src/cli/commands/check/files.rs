//! `check --files`: every named file is in the folder, and every file there is named.
//! `check::files` then reads them.

use std::path::{Component, Path, PathBuf};

use anyhow::Context;
use foldhash::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

pub use crate::check::Mismatch;
use crate::check::{FileChecker, Fix, Severity, file_rule};
use crate::cli::folders::item_files;
use crate::profile::rule::FileFault;
use crate::profile::{Families, ItemFiles, Mapping};
use crate::sheet::{Address, Sheet};
use crate::value::list;
use crate::value::text::{file_stem, is_url};

/// Either fault makes an upload fail, so these stand in where the profile has no rule for it.
const MISSING: (FileFault, &str) = (FileFault::Missing, "file-missing");
const WITHOUT_RECORD: (FileFault, &str) = (FileFault::WithoutRecord, "file-without-record");

pub struct Folder {
    path: PathBuf,
    names: Vec<String>,
    /// Whether some sheet has named the file at that position.
    claimed: Vec<bool>,
    /// Indexes into `names`, keyed by the lower-case, NFC file stem.
    by_stem: HashMap<String, Vec<usize>>,
    contents: FileChecker,
}

impl Folder {
    pub fn read(path: &Path, sheets: &[PathBuf]) -> anyhow::Result<Self> {
        let names = item_files(path, sheets)?;
        let mut by_stem: HashMap<String, Vec<usize>> = HashMap::default();
        for (position, name) in names.iter().enumerate() {
            let key = normalized(file_stem(name));
            by_stem.entry(key).or_default().push(position);
        }
        Ok(Self {
            path: path.to_owned(),
            claimed: vec![false; names.len()],
            names,
            by_stem,
            contents: FileChecker::new(ItemFiles::in_folder(path).map_err(anyhow::Error::msg)?),
        })
    }

    /// Several sheets may share the folder, so files that have no record are reported only with the
    /// last sheet.
    pub fn compare(
        &mut self,
        sheet: &Sheet,
        mapping: &Mapping,
        is_last: bool,
    ) -> anyhow::Result<Vec<Mismatch>> {
        let has_extensions = mapping.file_name_column().is_some();
        let column = mapping.file_name_column().or(mapping.stem_column());
        let column =
            column.context("no column holds file names; name one File Name, or drop --files")?;
        let mut mismatches = Vec::new();
        let (rule, severity) = rule_for(mapping, MISSING);
        let families = Families::find(sheet, mapping);
        for row in sheet.records() {
            let text = sheet.cell(row, column);
            let separator = ItemFiles::separator(text, mapping, column);
            let mut report = |message, fix| {
                mismatches.push(Mismatch {
                    cell: Address::new(row, column),
                    rule: rule.to_owned(),
                    severity,
                    value: text.to_owned(),
                    message,
                    fix,
                });
            };
            // A parent's files are its children's, whatever its identifier.
            if families.is_parent(row) && (text.trim().is_empty() || !has_extensions) {
                let _ = self.claim(text.trim(), has_extensions);
                continue;
            }
            if text.trim().is_empty() {
                report("This record names no file.".to_owned(), None);
            }
            for (place, name) in list::items(text, separator) {
                let Err(alike) = self.claim(name, has_extensions) else {
                    continue;
                };
                let folder = self.path.display();
                let Some(alike) = alike else {
                    report(format!("There is no file {name} in {folder}."), None);
                    continue;
                };
                let value = [&text[..place.start], &alike, &text[place.end..]].concat();
                let message = match is_same_text(name.trim_start_matches("./"), &alike) {
                    true => format!(
                        "{name} is in {folder}, but its accent is stored another way (a Mac writes the letter and the accent apart), so an upload may miss it. Rename the file by typing its name, or use the fix."
                    ),
                    false => format!("There is no file {name} in {folder}, but there is {alike}."),
                };
                report(message, Some(Fix { value, safe: false }));
            }
        }
        // A file whose name is only alike is not judged until the name is settled.
        let unsettled = mismatches.iter().filter(|one| one.fix.is_some());
        let unsettled: HashSet<usize> = unsettled.map(|one| one.cell.row).collect();
        let mut of_contents = self.contents.check(sheet, mapping, column);
        of_contents.retain(|one| one.cell.column != column || !unsettled.contains(&one.cell.row));
        mismatches.extend(of_contents);
        mismatches.sort_by_key(|one| one.cell.row);
        for master in self.contents.listed_masters(sheet, mapping) {
            if let Some(name) = master.strip_prefix(&self.path).ok().and_then(Path::to_str) {
                let _ = self.claim(name, true);
            }
        }
        if is_last {
            let header = Address::new(sheet.header_row().unwrap_or(0), column);
            mismatches.extend(self.files_without_record(header, mapping));
        }
        Ok(mismatches)
    }

    /// Marks the file as having a record. If it does not exist, the error holds a similar name, if
    /// any.
    fn claim(&mut self, name: &str, has_extension: bool) -> Result<(), Option<String>> {
        if is_url(name) {
            return Ok(());
        }
        let name = name.strip_prefix("./").unwrap_or(name);
        if name.contains('/') {
            let mut steps = Path::new(name).components();
            let is_inside = steps.all(|step| matches!(step, Component::Normal(_)));
            let is_there = |name: &str| is_inside && self.path.join(name).is_file();
            if is_there(name) {
                return Ok(());
            }
            let forms: [String; 2] = [name.nfc().collect(), name.nfd().collect()];
            return Err(forms.into_iter().find(|form| is_there(form)));
        }
        let as_named = |&position: &usize| {
            let file = self.names[position].as_str();
            if has_extension { file } else { file_stem(file) }
        };
        let key = normalized(if has_extension { file_stem(name) } else { name });
        let alike = self.by_stem.get(&key).map_or(&[][..], Vec::as_slice);
        let mut exact = alike
            .iter()
            .filter(|file| as_named(file) == name)
            .peekable();
        if exact.peek().is_some() {
            exact.for_each(|&position| self.claimed[position] = true);
            return Ok(());
        }
        // A file that differs only in Unicode normalization has a record, so do not also report it
        // as having none.
        let mut same_name = None;
        for file in alike
            .iter()
            .filter(|file| is_same_text(as_named(file), name))
        {
            self.claimed[*file] = true;
            same_name = same_name.or(Some(file));
        }
        let differs_in_case = |file: &&usize| normalized(as_named(file)) == normalized(name);
        let nearest = same_name
            .or(alike.iter().find(differs_in_case))
            .or(alike.first());
        Err(nearest.map(|file| as_named(file).to_owned()))
    }

    fn files_without_record(
        &self,
        header: Address,
        mapping: &Mapping,
    ) -> impl Iterator<Item = Mismatch> {
        let (rule, severity) = rule_for(mapping, WITHOUT_RECORD);
        let files = self.names.iter().zip(&self.claimed);
        let folder = self.path.display();
        files
            .filter(|(_, is_claimed)| !**is_claimed)
            .map(move |(name, _)| Mismatch {
                cell: header,
                rule: rule.to_owned(),
                severity,
                value: name.clone(),
                message: format!("No record names {name}; add one, or move it out of {folder}."),
                fix: None,
            })
    }
}

fn rule_for<'a>(mapping: &'a Mapping, (fault, id): (FileFault, &'a str)) -> (&'a str, Severity) {
    let rule = file_rule(mapping.profile(), fault);
    rule.map_or((id, Severity::Error), |rule| (&rule.id, rule.severity))
}

/// Whether the two differ at most in how their accents are composed.
fn is_same_text(one: &str, other: &str) -> bool {
    one.nfc().eq(other.nfc())
}

fn normalized(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}
