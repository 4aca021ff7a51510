//! The evidence for and against an old row and a new row being the same record.
//!
//! A value is *unique* if one row of each sheet has it. A row's *description* is all of it but its
//! labels: numbers, identifiers and file names.

use foldhash::{HashMap, HashMapExt};

use super::roles::{Role, roles};
use super::{Confidence, IndexedSheet, Matching, fingerprint, hash};

pub const OLD: usize = 0;
pub const NEW: usize = 1;

/// For one value, how many rows of each sheet have it, and the last such row.
#[derive(Clone, Copy, Default)]
pub struct Occurrences {
    pub count: [u32; 2],
    row: [u32; 2],
}

impl Occurrences {
    /// The old row and the new, if it is unique.
    pub fn unique(self) -> Option<(usize, usize)> {
        (self.count == [1, 1]).then_some((self.row[OLD] as usize, self.row[NEW] as usize))
    }
}

#[derive(Default)]
pub struct Counts(HashMap<u64, Occurrences>);

impl Counts {
    fn add(&mut self, token: u64, side: usize, row: usize) {
        let occurrences = self.0.entry(token).or_default();
        occurrences.count[side] += 1;
        occurrences.row[side] = row as u32;
    }

    pub fn of(&self, token: u64) -> Occurrences {
        self.0.get(&token).copied().unwrap_or_default()
    }
}

/// Hashes of a row, over the columns that both sheets have.
#[derive(Clone, Copy, Default)]
pub struct RowHashes {
    pub whole: u64,
    pub description: u64,
}

/// Both sheets, restricted to the columns that they share. A field is an index into those columns.
pub struct Index<'a> {
    pub sheets: [&'a IndexedSheet<'a>; 2],
    /// Each field's column in each sheet.
    pub fields: Vec<[usize; 2]>,
    pub roles: Vec<Role>,
    field_of: [Vec<Option<usize>>; 2],
    hashes: [HashMap<usize, RowHashes>; 2],
    pub whole_rows: Counts,
    pub descriptions: Counts,
    pub values: Counts,
}

#[derive(Default)]
pub struct Evidence {
    /// For ranking candidates: a rare value in common raises it, and a replaced one lowers it.
    pub score: i32,
    /// Unique values of the description that both have; the title counts twice.
    pub support: i32,
    /// The strongest kind of unique label that both have.
    pub label: Option<Role>,
    /// Unique values that lead to other rows, and one for any changed label.
    against: i32,
    /// The old description's values that are still there, and those that are not.
    pub kept: i32,
    pub lost: i32,
    /// Of those lost, the title and any that no other old row had.
    replaced: i32,
    /// If the title was replaced, whether by a similar one.
    retitled: Option<bool>,
    /// The old description is still in the new sheet as often as before, but not in this row.
    survives: bool,
}

impl<'a> Index<'a> {
    pub fn new(old: &'a IndexedSheet<'a>, new: &'a IndexedSheet<'a>, columns: &Matching) -> Self {
        // A column that was empty says nothing of which record is which.
        let filled = columns.pairs().filter(|&(a, _)| !old.filled[a].is_empty());
        let fields: Vec<[usize; 2]> = filled.map(<[usize; 2]>::from).collect();
        let mut field_of = [old, new].map(|indexed| vec![None; indexed.sheet.column_count()]);
        for (field, &[a, b]) in fields.iter().enumerate() {
            (field_of[OLD][a], field_of[NEW][b]) = (Some(field), Some(field));
        }
        let in_old: Vec<usize> = fields.iter().map(|field| field[OLD]).collect();
        let mut index = Self {
            sheets: [old, new],
            roles: roles(old, &in_old),
            fields,
            field_of,
            hashes: [HashMap::new(), HashMap::new()],
            whole_rows: Counts::default(),
            descriptions: Counts::default(),
            values: Counts::default(),
        };
        for (side, indexed) in [old, new].into_iter().enumerate() {
            for &row in &indexed.rows {
                let described = |(field, _): &(usize, &str)| !index.roles[*field].is_label();
                let hashes = RowHashes {
                    whole: fingerprint(index.cells(side, row)),
                    description: fingerprint(index.cells(side, row).filter(described)),
                };
                index.hashes[side].insert(row, hashes);
                index.whole_rows.add(hashes.whole, side, row);
                if hashes.description != 0 {
                    index.descriptions.add(hashes.description, side, row);
                }
            }
        }
        index.values = index.count_values(|_, _| true);
        index
    }

    /// `None` for a blank row.
    pub fn hashes(&self, side: usize, row: usize) -> Option<RowHashes> {
        self.hashes[side].get(&row).copied()
    }

    pub fn count_values(&self, includes: impl Fn(usize, usize) -> bool) -> Counts {
        let mut counts = Counts::default();
        for (side, indexed) in self.sheets.into_iter().enumerate() {
            for &row in indexed.rows.iter().filter(|&&row| includes(side, row)) {
                for (field, text) in self.cells(side, row) {
                    counts.add(self.token(field, text), side, row);
                }
            }
        }
        counts
    }

    /// A row's filled cells, by field.
    pub fn cells(&self, side: usize, row: usize) -> impl Iterator<Item = (usize, &'a str)> {
        let cells = self.sheets[side].cells.row(row);
        cells.filter_map(move |(column, text)| Some((self.field_of[side][column]?, text)))
    }

    pub fn text(&self, side: usize, row: usize, field: usize) -> &'a str {
        (self.sheets[side].sheet).cell(row, self.fields[field][side])
    }

    /// Hashes a cell. A title keeps its hash when its case, spaces or punctuation are corrected.
    pub fn token(&self, field: usize, text: &str) -> u64 {
        if self.roles[field] != Role::Title {
            return hash((field, text));
        }
        let letters = text
            .bytes()
            .filter(|b| b.is_ascii_alphanumeric() || *b > 127);
        let folded: Vec<u8> = letters.map(|b| b.to_ascii_lowercase()).collect();
        hash((field, folded))
    }

    /// `trusts` says whether a label field may count as evidence for the pair.
    pub fn weigh(&self, old: usize, new: usize, trusts: impl Fn(usize) -> bool) -> Evidence {
        let mut evidence = Evidence::default();
        let leads_elsewhere =
            |occurrences: Occurrences| occurrences.unique().is_some_and(|to| to != (old, new));
        let mut is_relabelled = false;
        for (field, was) in self.cells(OLD, old) {
            let (role, now) = (self.roles[field], self.text(NEW, new, field));
            let token = self.token(field, was);
            let occurrences = self.values.of(token);
            let agrees = was == now || (!now.is_empty() && token == self.token(field, now));
            let weight = if role == Role::Title { 2 } else { 1 };
            if role.is_label() {
                is_relabelled |= !agrees && (!now.is_empty() || leads_elsewhere(occurrences));
                evidence.score += i32::from(agrees);
                if agrees && occurrences.unique().is_some() && trusts(field) {
                    evidence.label = evidence.label.max(Some(role));
                }
            } else if agrees {
                evidence.kept += 1;
                evidence.score +=
                    weight * 100 / occurrences.count[OLD].max(occurrences.count[NEW]) as i32;
                evidence.support += weight * i32::from(occurrences.unique().is_some());
            } else {
                evidence.lost += 1;
                evidence.score -= weight * 50;
                evidence.replaced += i32::from(role == Role::Title || occurrences.count[OLD] == 1);
                let brought = self.values.of(self.token(field, now));
                evidence.against +=
                    i32::from(leads_elsewhere(occurrences) || leads_elsewhere(brought));
                if role == Role::Title {
                    evidence.retitled = Some(are_similar(was, now));
                }
            }
        }
        let [was, now] = [(OLD, old), (NEW, new)].map(|(side, row)| {
            let description = self.hashes(side, row).unwrap_or_default().description;
            (description, self.descriptions.of(description))
        });
        if was.1.unique() == Some((old, new)) {
            evidence.score += 50;
            evidence.support = evidence.support.max(1);
        } else if evidence.lost > 0 && (leads_elsewhere(was.1) || leads_elsewhere(now.1)) {
            evidence.against = evidence.against.max(1);
        }
        evidence.survives = was.0 != now.0 && was.1.count[NEW] >= was.1.count[OLD].max(1);
        evidence.against += i32::from(is_relabelled);
        // However many labels agree, they were perhaps renumbered together, so they weigh less
        // than one unique value of the description.
        evidence.score += match evidence.label {
            Some(Role::Identifier) => 80,
            Some(_) => 30,
            None => 0,
        };
        evidence
    }
}

impl Evidence {
    pub fn confidence(&self) -> Confidence {
        let is_identified = self.label == Some(Role::Identifier);
        let total = self.support + i32::from(self.label.is_some());
        let margin = total - self.against - 2 * i32::from(self.retitled.is_some());
        let is_undisputed = self.against == 0
            && self.replaced == 0
            && (self.lost == 0 || is_identified && !self.survives);
        if (margin >= 2 && total > self.replaced) || (total > 0 && is_undisputed) {
            return Confidence::Sure;
        }
        let is_likely = match self.retitled {
            Some(_) if self.survives => false,
            Some(false) if self.lost > self.kept + 1 => false,
            Some(false) => self.support + i32::from(is_identified) - self.against >= self.replaced,
            Some(true) => total + self.kept >= self.lost,
            None => is_identified || total + self.kept >= self.lost,
        };
        match is_likely {
            true => Confidence::Likely,
            false => Confidence::Unlikely,
        }
    }
}

/// Whether one title could be a correction of the other.
fn are_similar(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|text| text.chars().take(200).collect::<String>().to_lowercase());
    !b.is_empty() && (a.contains(&b) || b.contains(&a) || strsim::sorensen_dice(&a, &b) >= 0.6)
}
