//! Checking records against their files. This reads the disk, so it runs only when it is asked for,
//! apart from the engine.

mod identical;
mod stated;
mod statements;

use std::path::{Path, PathBuf};

use super::finding::Fix;
use crate::media::{self, Error, Facts, Format, wording};
use crate::profile::rule::{FileFault, FileLimit, Kind};
use crate::profile::{Families, ItemFiles, Mapping, Profile, RecordFacts, Rule, Severity};
use crate::sheet::{Address, Sheet};
use identical::SeenFiles;

/// A finding about a file.
pub struct Mismatch {
    /// For a file that has no record, this is the header cell.
    pub cell: Address,
    pub rule: String,
    pub severity: Severity,
    pub value: String,
    pub message: String,
    pub fix: Option<Fix>,
}

/// Remembers the files of earlier sheets, to find identical ones.
pub struct FileChecker {
    items: ItemFiles,
    seen: SeenFiles,
}

/// One record, and what has been found in it so far.
struct RecordCheck<'a> {
    sheet: &'a Sheet,
    mapping: &'a Mapping,
    row: usize,
    found: &'a mut Vec<Mismatch>,
}

/// The profile's rule for this fault, unless it is turned off.
pub fn file_rule(profile: &Profile, wanted: FileFault) -> Option<&Rule> {
    let mut rules = profile.rules.iter().map(|rule| &**rule);
    rules.find(|rule| matches!(rule.kind, Kind::File { fault } if fault == wanted))
}

impl FileChecker {
    pub fn new(items: ItemFiles) -> Self {
        Self {
            items,
            seen: SeenFiles::default(),
        }
    }

    /// The masters that the sheet's records list, which therefore have a record.
    pub fn listed_masters(&self, sheet: &Sheet, mapping: &Mapping) -> Vec<PathBuf> {
        if ItemFiles::master_column(sheet, mapping).is_none() {
            return Vec::new();
        }
        let masters = |row| self.items.of_record(sheet, mapping, row).masters;
        sheet.records().flat_map(masters).collect()
    }

    /// `column` is the one that names the files.
    pub fn check(&mut self, sheet: &Sheet, mapping: &Mapping, column: usize) -> Vec<Mismatch> {
        let mut found = Vec::new();
        let master_column = ItemFiles::master_column(sheet, mapping);
        let mut field_rules = mapping
            .field(column)
            .into_iter()
            .flat_map(|field| &field.rules);
        let has_unique_rule = field_rules.any(|rule| matches!(rule.kind, Kind::Unique {}));
        self.seen.start_sheet();
        // A parent's identifier would lead to its children's files.
        let (families, names) = (Families::find(sheet, mapping), mapping.file_name_column());
        let names_a_file = |row| names.is_some_and(|it| !sheet.cell(row, it).trim().is_empty());
        let has_own_files = |&row: &usize| !families.is_parent(row) || names_a_file(row);
        for row in sheet.records().filter(has_own_files) {
            let mut record = RecordCheck {
                sheet,
                mapping,
                row,
                found: &mut found,
            };
            let paths = self.items.of_record(sheet, mapping, row);
            let files = record.sound_files(&paths.files, column);
            for (path, facts) in &files {
                // Several items may share one reel.
                let may_repeat = has_unique_rule || facts.format.is_some_and(Format::is_recording);
                if let Some(message) = self.seen.add(path, facts, row, may_repeat) {
                    record.report_fault(FileFault::Identical, column, message);
                }
            }
            let others: Vec<PathBuf> = paths
                .masters
                .iter()
                .filter(|path| !paths.files.contains(path))
                .cloned()
                .collect();
            let is_listed = |&column: &usize| !sheet.cell(row, column).trim().is_empty();
            let mut masters =
                record.sound_files(&others, master_column.filter(is_listed).unwrap_or(column));
            masters.extend(
                files
                    .iter()
                    .filter(|(path, _)| paths.masters.contains(path))
                    .cloned(),
            );
            let whole =
                |sound: Vec<(PathBuf, Facts)>, named: usize, is_complete: bool| match is_complete
                    && sound.len() >= named
                {
                    true => sound.into_iter().map(|(_, facts)| facts).collect(),
                    false => Vec::new(),
                };
            record.compare(&RecordFacts {
                files: whole(files, paths.files.len(), paths.are_files_complete),
                masters: whole(masters, paths.masters.len(), paths.are_masters_complete),
            });
        }
        found
    }
}

impl RecordCheck<'_> {
    /// Reports each file's own faults on `column`, and returns those whose facts can be trusted.
    fn sound_files(&mut self, paths: &[PathBuf], column: usize) -> Vec<(PathBuf, Facts)> {
        let mut sound = Vec::new();
        for path in paths {
            let outcome =
                media::inspect(path).and_then(|facts| facts.problem.clone().map_or(Ok(facts), Err));
            match outcome {
                Ok(facts) => {
                    self.check_name(&facts, column);
                    self.check_limits(&facts, column);
                    sound.push((path.clone(), facts));
                }
                Err(problem) => self.report_problem(path, &problem, column),
            }
        }
        sound
    }

    fn report_problem(&mut self, path: &Path, problem: &Error, column: usize) {
        let fault = match problem {
            Error::Empty => FileFault::Empty,
            Error::CutShort => FileFault::CutShort,
            Error::NotAsNamed(_) => FileFault::Misnamed,
            _ => FileFault::Damaged,
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.report_fault(
            fault,
            column,
            problem.to_string().replacen("The file", &name, 1),
        );
    }

    fn check_name(&mut self, facts: &Facts, column: usize) {
        if let Some((named, real)) = Format::of_file_name(&facts.name).zip(facts.format)
            && !named.is_like(real)
        {
            let message = format!(
                "{} is really {}. Rename it to end in .{}, here too, or save it again as {}.",
                facts.name,
                real.name(),
                real.extension(),
                named.name()
            );
            self.report_fault(FileFault::Misnamed, column, message);
        }
    }

    fn check_limits(&mut self, facts: &Facts, column: usize) {
        for rule in self
            .mapping
            .field(column)
            .into_iter()
            .flat_map(|field| &field.rules)
        {
            if let Kind::FileLimit(limit) = &rule.kind
                && applies(rule, &facts.name)
                && let Some(excess) = excess(limit, facts)
            {
                let advice = rule.message.as_deref().unwrap_or_default();
                self.report(
                    rule,
                    column,
                    format!("{} is {excess}. {advice}", facts.name),
                    None,
                );
            }
        }
    }

    fn compare(&mut self, facts: &RecordFacts) {
        for column in 0..self.sheet.column_count() {
            let text = self.sheet.cell(self.row, column);
            let field = self.mapping.field_at(self.sheet, self.row, column);
            let Some(field) = field.filter(|field| !text.is_empty() && !field.read_only) else {
                continue;
            };
            for rule in &field.rules {
                if let Kind::FileFacts(wanted) = &rule.kind
                    && applies(rule, text)
                    && let Some((message, fixed)) =
                        stated::contradiction(text, wanted, facts, field)
                {
                    let message = rule.message.clone().unwrap_or(message);
                    self.report(
                        rule,
                        column,
                        message,
                        fixed.map(|value| Fix { value, safe: false }),
                    );
                    if rule.alone {
                        break;
                    }
                }
            }
        }
    }

    fn report_fault(&mut self, fault: FileFault, column: usize, message: String) {
        if let Some(rule) = file_rule(self.mapping.profile(), fault) {
            self.report(rule, column, message, None);
        }
    }

    fn report(&mut self, rule: &Rule, column: usize, message: String, fix: Option<Fix>) {
        self.found.push(Mismatch {
            cell: Address::new(self.row, column),
            rule: rule.id.clone(),
            severity: rule.severity,
            value: self.sheet.cell(self.row, column).to_owned(),
            message,
            fix,
        });
    }
}

fn applies(rule: &Rule, text: &str) -> bool {
    rule.only.as_ref().is_none_or(|only| only.is_match(text))
        && rule
            .unless
            .as_ref()
            .is_none_or(|unless| !unless.is_match(text))
}

/// What the file is that it should not be.
fn excess(limit: &FileLimit, facts: &Facts) -> Option<String> {
    let format = facts.format.filter(|&format| limit.is_for(format))?;
    if limit
        .must_be
        .as_ref()
        .is_some_and(|wanted| !format.is_of_type(wanted))
    {
        return Some(format.name().to_owned());
    }
    if limit
        .max_megabytes
        .is_some_and(|max| facts.bytes > max.saturating_mul(1 << 20))
    {
        return Some(wording::size(facts.bytes, 2));
    }
    // Resizing can be out by a pixel.
    let long_edge = facts.width?.max(facts.height?);
    let passes = limit.long_edge.is_empty()
        || limit
            .long_edge
            .iter()
            .any(|wanted| wanted.abs_diff(long_edge) <= 1);
    (!passes).then(|| format!("{long_edge} pixels on the long edge"))
}
