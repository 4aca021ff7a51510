//! A sheet that is already in a repository's form, against what its importer takes.
//!
//! A target's rules go by exact headers, where a profile's go by fields. So they run over the
//! finished report, and leave the mapping of columns as it is.

use std::sync::Arc;

use foldhash::HashMap;

use super::finding::{Finding, Fix, Place};
use super::report::Report;
use crate::profile::rule::{Kind, TargetFault};
use crate::profile::target::{Column, Fault, Holds, Record, Target, Values};
use crate::profile::{Families, Setup, Severity};
use crate::sheet::{Sheet, column_letters};

/// For one layout of a sheet's columns.
pub struct TargetRules {
    /// The error is a mistake in the user's own target.
    target: Result<Arc<Target>, String>,
    /// For each of the target's columns, the sheet's.
    columns: Vec<Vec<usize>>,
}

struct Found {
    row: usize,
    place: Place,
    fault: Fault,
}

impl TargetRules {
    pub fn of(sheet: &Sheet) -> Option<Self> {
        let target = Target::of_sheet(sheet).transpose()?;
        let target = target.map(Arc::new).map_err(|error| error.to_string());
        let mut columns = Vec::new();
        if let Ok(target) = &target {
            columns.resize(target.columns.len(), Vec::new());
            for column in 0..sheet.column_count() {
                if let Some(position) = target.position(sheet.header(column).trim()) {
                    columns[position].push(column);
                }
            }
        }
        Some(Self { target, columns })
    }

    pub fn add_faults(&self, report: &mut Report, sheet: &Sheet, setup: &Setup) {
        let header = sheet.header_row().unwrap_or(0);
        let mut found = Vec::new();
        match &self.target {
            Ok(target) => {
                report.target = Some(target.clone());
                check_headers(target, sheet, &mut found);
                self.check_records(target, sheet, report.families(), &mut found);
            }
            Err(error) => {
                let message = format!("The sheet's target cannot be used: {error}");
                found.push(error_at(header, 0, TargetFault::Column, message));
            }
        }
        found.sort_by_key(|it| it.row);
        for in_row in found.chunk_by(|one, next| one.row == next.row) {
            let row = in_row[0].row;
            let mut findings = report.row(row).to_vec();
            for new in in_row.iter().filter_map(|it| finding(it, setup)) {
                if !new.is_dismissed(setup, sheet, row) && !findings.iter().any(|it| says(it, &new))
                {
                    findings.push(new);
                }
            }
            findings.sort_by_key(Finding::order);
            report.set_findings(row, findings);
        }
    }

    fn check_records(
        &self,
        target: &Target,
        sheet: &Sheet,
        families: &Families,
        found: &mut Vec<Found>,
    ) {
        let (title, header) = (&target.title, sheet.header_row().unwrap_or(0));
        let has_header =
            |name: &String| (0..sheet.column_count()).any(|it| sheet.header(it).trim() == name);
        let mut may_be_missing: Vec<&Column> = (target.columns.iter().zip(&self.columns))
            .filter(|(rules, columns)| columns.is_empty() && !rules.present.is_never_on())
            .filter(|(rules, _)| !rules.or.iter().any(has_header))
            .map(|(rules, _)| rules)
            .collect();
        let mut ids: HashMap<&str, usize> = HashMap::default();
        let mut count = 0;
        for row in sheet.records() {
            count += 1;
            let first_text = |columns: &[usize]| {
                let mut texts = columns.iter().map(|&it| sheet.cell(row, it).trim());
                texts.find(|text| !text.is_empty()).unwrap_or("")
            };
            let text = |name: &str| {
                target
                    .position(name)
                    .map_or("", |it| first_text(&self.columns[it]))
            };
            let record = Record {
                row,
                families,
                text: &text,
            };
            for rules in may_be_missing.extract_if(.., |it| it.present.is_on(&record)) {
                let message = format!(
                    "{title} needs a column named {}. Add one, or rename the column that holds it.",
                    rules.name
                );
                found.push(Found {
                    row: header,
                    place: Place::MissingColumn(Arc::new(rules.name.clone())),
                    fault: fault(TargetFault::Column, rules.severity(), message),
                });
            }
            for (rules, columns) in target.columns.iter().zip(&self.columns) {
                let Some(&first) = columns.first() else {
                    continue;
                };
                let own = first_text(columns);
                if own.is_empty() && rules.required.is_on(&record) {
                    let message =
                        format!("{title} needs this record's {}. Fill it in.", rules.name);
                    let fault = fault(TargetFault::Required, rules.severity(), message);
                    found.push(Found {
                        row,
                        place: cell(first),
                        fault,
                    });
                }
                if own.is_empty() {
                    continue;
                }
                if rules.holds == Some(Holds::Id)
                    && let earlier = *ids.entry(own).or_insert(row)
                    && earlier != row
                {
                    let message = format!(
                        "Row {} has the same {}. Give each record its own.",
                        earlier + 1,
                        rules.name
                    );
                    found.push(error_at(row, first, TargetFault::Unique, message));
                }
                if let Some(fault) = family_fault(rules, &record, title) {
                    found.push(Found {
                        row,
                        place: cell(first),
                        fault,
                    });
                }
                for &column in columns {
                    let fault = cell_fault(target, rules, sheet.cell(row, column), &record);
                    found.extend(fault.map(|fault| Found {
                        row,
                        place: cell(column),
                        fault,
                    }));
                }
            }
        }
        if let Some(max) = target.max_records.filter(|&max| count > max) {
            let message = format!(
                "{title} takes {max} records at a time, unless the site allows more. Load these {count} in parts."
            );
            let fault = fault(TargetFault::Limit, Severity::Note, message);
            found.push(Found {
                row: header,
                place: cell(0),
                fault,
            });
        }
    }
}

fn check_headers(target: &Target, sheet: &Sheet, found: &mut Vec<Found>) {
    let (row, headers) = (sheet.header_row().unwrap_or(0), &target.headers);
    let mut seen: HashMap<&str, usize> = HashMap::default();
    for column in (0..sheet.column_count()).filter(|&it| !sheet.header(it).trim().is_empty()) {
        let header = sheet.header(column);
        let first = *seen.entry(header).or_insert(column);
        if let Some(message) = headers.fault(header) {
            let severity = headers.severity.unwrap_or(Severity::Error);
            let fault = fault(TargetFault::Column, severity, message.to_owned());
            found.push(Found {
                row,
                place: cell(column),
                fault,
            });
        } else if headers.unique && first != column {
            let (letters, title) = (column_letters(first), &target.title);
            let message = format!(
                "Column {letters} has the same header, and {title} takes only one. Join them, or rename one."
            );
            found.push(error_at(row, column, TargetFault::Column, message));
        }
    }
}

fn family_fault(rules: &Column, record: &Record, title: &str) -> Option<Fault> {
    let parent = record.families.parent(record.row)?;
    if rules.earlier && parent > record.row {
        let row = parent + 1;
        let message = format!(
            "The parent is in row {row}, and {title} needs it above its children. Move it up."
        );
        return Some(fault(TargetFault::Family, Severity::Error, message));
    }
    // The load goes through, but the record is never shown.
    (rules.nested == Some(false) && record.families.parent(parent).is_some()).then(|| {
        let message = format!(
            "The parent is itself a child, and {title} has only one level. Name the top record."
        );
        fault(TargetFault::Family, Severity::Warning, message)
    })
}

/// The first fault among the cell's values. Its fix is the whole cell.
fn cell_fault(target: &Target, rules: &Column, text: &str, record: &Record) -> Option<Fault> {
    if rules.values == Values::One && target.split(text, rules.values).nth(1).is_some() {
        let (title, mark) = (&target.title, target.separator.trim());
        let message =
            format!("{title} cuts this at {mark}, and the column holds one value. Reword it.");
        return Some(fault(TargetFault::Value, Severity::Warning, message));
    }
    let mut values = target
        .split(text, rules.values)
        .filter(|_| rules.has_value_rules());
    values.find_map(|value| {
        let mut fault = rules.fault(value, record, &target.title)?;
        let start = value.as_ptr().addr() - text.as_ptr().addr();
        fault.fix =
            (fault.fix).map(|fix| [&text[..start], &fix, &text[start + value.len()..]].concat());
        Some(fault)
    })
}

fn finding(Found { place, fault, .. }: &Found, setup: &Setup) -> Option<Finding> {
    let mut rules = setup.profile().rules.iter();
    let rule =
        rules.find(|it| matches!(it.kind, Kind::Target { fault: kind } if kind == fault.kind))?;
    let fix = |value: &String| Fix {
        value: value.clone(),
        safe: false,
    };
    Some(Finding {
        rule: rule.clone(),
        severity: fault.severity.min(rule.severity),
        message: fault.message.as_str().into(),
        place: place.clone(),
        fixes: fault.fix.as_ref().map(|value| Arc::from([fix(value)])),
    })
}

/// Whether a finding of the profile's already says what the target's would.
fn says(known: &Finding, new: &Finding) -> bool {
    let Kind::Target { fault } = new.rule.kind else {
        return false;
    };
    let is_alike = match (&known.rule.kind, fault) {
        (Kind::Required { .. }, TargetFault::Column) => {
            (known.missing_field().zip(new.missing_field()))
                .is_some_and(|(known, new)| known.eq_ignore_ascii_case(new))
        }
        (Kind::Required { .. }, TargetFault::Required)
        | (Kind::Unique {}, TargetFault::Unique)
        | (Kind::Date(_), TargetFault::Date) => true,
        _ => false,
    };
    is_alike && known.column() == new.column() && known.severity >= new.severity
}

fn fault(kind: TargetFault, severity: Severity, message: String) -> Fault {
    Fault {
        kind,
        severity,
        message,
        fix: None,
    }
}

fn error_at(row: usize, column: usize, kind: TargetFault, message: String) -> Found {
    let (place, fault) = (cell(column), fault(kind, Severity::Error, message));
    Found { row, place, fault }
}

fn cell(column: usize) -> Place {
    let column = column as u32;
    Place::Cell { column, span: None }
}
