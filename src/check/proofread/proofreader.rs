//! Runs the checks, and adds what they suspect to the rules' findings.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use rayon::prelude::*;

use super::suspect::{LIKELY, Suspect, Target};
use super::table::{Column, Table};
use super::transposed::Transposed;
use super::{CHECKS, references};
use crate::check::compound::Excuses;
use crate::check::finding::{Finding, Fix, Place, Suspicion};
use crate::check::report::Report;
use crate::profile::rule::Kind;
use crate::profile::{Families, Mapping, OtherSheet, Profile, Rule, Setup, Severity, WORD_LIST};
use crate::sheet::{Address, Sheet};
use crate::vocab::Lookup;

/// A larger sheet is read in parts. A part is evidence enough, and keeps the tables small: whole,
/// they would take as much memory as the sheet.
const MAX_WHOLE_ROWS: usize = 25_000;
const PART_ROWS: usize = 6_000;

#[derive(Clone)]
pub struct Proofreader {
    setup: Setup,
    /// Read on first use.
    others: Arc<OnceLock<Vec<(OtherSheet, Transposed)>>>,
}

/// The proofreader's findings for one snapshot of a sheet.
pub struct Suspects {
    sheet: Sheet,
    /// By row, and then likeliest first.
    pub(super) findings: Vec<(usize, Finding)>,
}

impl Proofreader {
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            others: Arc::default(),
        }
    }

    /// The sheet that a finding's evidence is in.
    pub fn other_sheet(&self, path: &Path) -> Option<&Sheet> {
        let found = self.others.get()?.iter().find(|it| it.0.path == path);
        found.map(|(other, _)| &other.sheet)
    }

    /// The rules' report on the sheet, with the proofreader's findings added.
    pub fn add_to(&self, report: &Report, sheet: &Sheet) -> Report {
        self.read(sheet, report.mapping()).added_to(report, sheet)
    }

    pub fn read(&self, sheet: &Sheet, mapping: &Mapping) -> Suspects {
        let profile = self.setup.profile();
        let checks: Vec<_> = CHECKS
            .iter()
            .filter(|(ids, _)| ids.iter().any(|id| rule(profile, id).is_some()))
            .collect();
        let mut findings = Vec::new();
        if !checks.is_empty() && !self.setup.is_excerpt() {
            let others = self.others.get_or_init(|| references::read(&self.setup));
            let mut on_header = Vec::new();
            for rows in parts(sheet.sortable()) {
                let records = Transposed::new(sheet, rows);
                let mut table = Table::new(sheet, mapping, &records);
                table.others = references::tables(others, &table);
                let checks = checks.par_iter().with_max_len(1);
                let suspects = checks.flat_map_iter(|(_, check)| check(&table));
                let mut found = self.findings(&table, suspects.collect());
                // What holds of a whole column is said once.
                let is_header = |row: usize| Some(row) == sheet.header_row();
                let key = |finding: &Finding| (finding.column(), finding.rule().to_owned());
                found.retain(|(row, it)| !is_header(*row) || !on_header.contains(&key(it)));
                let new = found.iter().filter(|(row, _)| is_header(*row));
                on_header.extend(new.map(|(_, it)| key(it)));
                findings.append(&mut found);
            }
            let families = Families::find(sheet, mapping);
            let excuses = Excuses::new(sheet, mapping, &families);
            findings.retain(|(row, finding)| !excuses.cover(*row, finding));
        }
        findings.retain(|(row, finding)| !self.is_dismissed(finding, sheet, *row));
        findings.sort_by_cached_key(|(row, finding)| {
            // The message makes the order the same on every run.
            (*row, Reverse(finding.confidence()), finding.message.clone())
        });
        Suspects {
            sheet: sheet.clone(),
            findings,
        }
    }

    fn is_dismissed(&self, finding: &Finding, sheet: &Sheet, row: usize) -> bool {
        let cell = Address::new(row, finding.column().unwrap_or(0));
        finding.is_dismissed(&self.setup, sheet, row)
            || (finding.rule() == "typo"
                && self.setup.exceptions().cover_cell("spelling", sheet, cell))
    }

    fn findings(&self, table: &Table, suspects: Vec<Suspect>) -> Vec<(usize, Finding)> {
        let profile = self.setup.profile();
        let accepted = profile.vocabulary(WORD_LIST);
        let is_accepted = |word: &String| {
            let lookup = accepted.as_ref().map(|list| list.lookup(word));
            lookup.and_then(Lookup::into_term).is_some()
        };
        let mut found = Vec::new();
        let mut by_value: HashMap<usize, HashMap<u32, Vec<Finding>>> = HashMap::default();
        for suspect in suspects {
            let (column, target) = (&table.columns[suspect.column], suspect.target);
            let rule = rule(profile, suspect.rule).filter(|rule| covers(rule, column));
            let Some(rule) = rule.filter(|_| !suspect.word.iter().any(is_accepted)) else {
                continue;
            };
            let finding = finding(rule, suspect);
            match target {
                Target::Record(record) => found.push((table.rows[record], finding)),
                Target::Header => found.extend(table.sheet.header_row().map(|row| (row, finding))),
                Target::Value(id) => {
                    let values = by_value.entry(column.index).or_default();
                    values.entry(id as u32).or_default().push(finding);
                }
            }
        }
        for (column, values) in by_value {
            for (id, &row) in table.columns[column].ids.iter().zip(table.rows) {
                let findings = values.get(id).into_iter().flatten();
                found.extend(findings.map(|finding| (row, finding.clone())));
            }
        }
        found
    }
}

impl Suspects {
    /// `report` is of `sheet`, which may be a later snapshot. Records that have changed since the
    /// proofreading get none of its findings, so that no stale fix is offered.
    pub fn added_to(&self, report: &Report, sheet: &Sheet) -> Report {
        if self.sheet.columns() != sheet.columns() {
            return report.clone();
        }
        let mut overlay = HashMap::default();
        let is_unchanged = |row: usize| self.sheet.rows().get(row) == sheet.rows().get(row);
        for in_row in self.findings.chunk_by(|one, next| one.0 == next.0) {
            let row = in_row[0].0;
            if !is_unchanged(row) {
                continue;
            }
            let mut findings = Cow::Borrowed(report.row(row));
            for (_, new) in in_row {
                let own_evidence = new.evidence().filter(|it| it.path.is_none());
                if own_evidence.is_none_or(|it| is_unchanged(it.cell.row))
                    && !findings
                        .iter()
                        .any(|known| repeats(new, known) || is_other_side(new, row, known))
                {
                    let findings = findings.to_mut();
                    // The proofreader says the same of the word, and gives its evidence.
                    findings.retain(|known| !(is_spelling(known) && overlap(new, known)));
                    findings.push(new.clone());
                }
            }
            if let Cow::Owned(mut findings) = findings {
                findings.sort_by_key(Finding::order);
                overlay.insert(row, findings);
            }
        }
        report.with_overlay(overlay)
    }
}

/// Consecutive ranges of about the same length.
fn parts(rows: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let count = match rows.len() {
        ..=MAX_WHOLE_ROWS => 1,
        length => length / PART_ROWS,
    };
    let start = move |part: usize| rows.start + rows.len() * part / count;
    (0..count).map(move |part| start(part)..start(part + 1))
}

/// Whether `known` already says what the proofreader's `new` would.
fn repeats(new: &Finding, known: &Finding) -> bool {
    // Moving a whole record back is never the same as mending one of its cells.
    if new.column() != known.column()
        || is_spelling(known)
        || matches!(known.rule.kind, Kind::Spaces { .. })
        || (!new.other_cells().is_empty() && known.confidence().is_none())
    {
        return false;
    }
    let is_same_part = match (new.span(), known.span()) {
        (Some(_), Some(_)) => overlap(new, known),
        // A fault of the whole cell is another fault than a typo in it.
        (Some(_), None) => known.is_damage() || known.confidence().is_some(),
        (None, _) => true,
    };
    let says_as_much = known.severity() >= new.severity();
    let has_same_fix = |fix: &Fix| known.fixes().iter().any(|other| other.value == fix.value);
    (is_same_part && says_as_much) || new.fixes().iter().take(1).any(has_same_fix)
}

/// Whether a rule has already compared the same two cells, and blamed the other.
fn is_other_side(new: &Finding, row: usize, known: &Finding) -> bool {
    let cell = known.column().map(|column| Address::new(row, column));
    let compares = known.rule.reads().next().is_some() && known.severity() > Severity::Note;
    compares
        && new.rule().contains("disagree")
        && new.evidence().is_some_and(|it| Some(it.cell) == cell)
}

fn overlap(one: &Finding, other: &Finding) -> bool {
    let spans = one.span().zip(other.span());
    one.column() == other.column() && spans.is_some_and(|(a, b)| a.start < b.end && b.start < a.end)
}

fn is_spelling(finding: &Finding) -> bool {
    matches!(finding.rule.kind, Kind::Spelling {})
}

fn rule<'a>(profile: &'a Profile, id: &str) -> Option<&'a Arc<Rule>> {
    let mut rules = profile.rules.iter();
    rules.find(|rule| matches!(rule.kind, Kind::Proofread {}) && rule.id == id)
}

fn covers(rule: &Arc<Rule>, column: &Column) -> bool {
    column.field.map_or(rule.any_column, |field| {
        !field.read_only && field.rules.iter().any(|own| Arc::ptr_eq(own, rule))
    })
}

fn finding(rule: &Arc<Rule>, suspect: Suspect) -> Finding {
    let fix = |value| Fix { value, safe: false };
    let fixes: Arc<[Fix]> = suspect.fixes.into_iter().map(fix).collect();
    Finding {
        rule: rule.clone(),
        severity: match suspect.confidence {
            LIKELY.. => rule.severity,
            _ => Severity::Note,
        },
        message: suspect.message.into(),
        fixes: (!fixes.is_empty()).then_some(fixes),
        place: Place::Suspect(Arc::new(Suspicion {
            column: suspect.column,
            span: suspect.span,
            confidence: suspect.confidence,
            evidence: suspect.evidence,
            word: suspect.word,
            other_cells: suspect.other_cells,
        })),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_sheet_is_divided_with_no_row_left_out() {
        assert!(parts(1..25_000).eq(std::iter::once(1..25_000)));
        let expected = [3..6_253, 6_253..12_503, 12_503..18_753, 18_753..25_004];
        assert!(parts(3..25_004).eq(expected));
        assert_eq!(parts(1..1).map(|part| part.len()).sum::<usize>(), 0);
    }

    #[test]
    fn each_part_is_read_and_a_column_gets_one_note() {
        let record = |n| {
            [
                "<b>Depot</b>",
                if n == 20_000 { "Mill (rear" } else { "Mill" },
            ]
        };
        let records = (1..=MAX_WHOLE_ROWS + 1).map(record);
        let sheet = Sheet::from_rows([["Description", "Title"]].into_iter().chain(records));
        let setup = Setup::bundled()
            .find(|it| it.profile().name == "dc")
            .unwrap();
        let suspects = Proofreader::new(setup.clone()).read(&sheet, &setup.mapping(&sheet));
        let rows = |rule: &str| {
            let found = suspects.findings.iter().filter(|it| it.1.rule() == rule);
            Vec::from_iter(found.map(|it| it.0))
        };
        assert_eq!(rows("markup"), [0]);
        assert_eq!(rows("unbalanced"), [20_000]);
    }
}
