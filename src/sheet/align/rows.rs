//! Pairing rows, from the strongest evidence to the weakest.

use std::cmp::Reverse;

use foldhash::{HashMap, HashMapExt, HashSet};

use super::Confidence::{self, Likely, Sure, Unlikely};
use super::evidence::{Counts, Evidence, Index, NEW, OLD, RowHashes};
use super::roles::Role;
use super::{Alignment, IndexedSheet, Key, Matching, fingerprint, hash};

/// How many new rows are weighed for one old row.
const MAX_CANDIDATES: usize = 16;

/// Labels that have moved to other records, and so are no evidence for any pair.
#[derive(Default)]
struct Renumbering {
    fields: HashSet<usize>,
    /// The old rows that may have been renumbered.
    rows: HashSet<usize>,
}

struct Matcher<'a> {
    index: &'a Index<'a>,
    key: Option<&'a Key>,
    renumbering: Renumbering,
}

pub fn align(
    old: &IndexedSheet,
    new: &IndexedSheet,
    columns: Matching,
    key: Option<&Key>,
) -> Alignment {
    let index = Index::new(old, new, &columns);
    let (matcher, rows) = Matcher::pair(&index, key);
    let column = |field: usize| index.fields[field][OLD];
    let labels = (0..index.fields.len()).filter(|&field| index.roles[field].is_label());
    Alignment {
        columns,
        rows,
        labels: labels.map(column).collect(),
        renumbered: matcher.renumbering.fields.into_iter().map(column).collect(),
    }
}

/// For each sheet, maps each row to a tag that is the same for one record in both sheets. Records
/// that these columns cannot tell apart share a tag.
pub fn tags(
    old: &IndexedSheet,
    new: &IndexedSheet,
    columns: &Matching,
) -> [HashMap<usize, u64>; 2] {
    let index = Index::new(old, new, columns);
    let (matcher, rows) = Matcher::pair(&index, None);
    let title = index.roles.iter().position(|&role| role == Role::Title);
    let mut tags = [OLD, NEW].map(|side| -> HashMap<usize, u64> {
        let tag = |&row: &usize| match title {
            Some(field) => Some((row, index.token(field, index.text(side, row, field)))),
            None => Some((row, index.hashes(side, row)?.description)),
        };
        index.sheets[side].rows.iter().filter_map(tag).collect()
    });
    for (from, to) in rows
        .pairs()
        .filter(|pair| index.hashes(OLD, pair.0).is_some())
    {
        let evidence = matcher.weigh(from, to);
        let is_known = match rows.confidence(from) {
            Sure => evidence.support > 0 || evidence.label.is_some(),
            Likely => evidence.support > 0,
            Unlikely => false,
        };
        if is_known {
            tags[OLD].insert(from, hash(from));
            tags[NEW].insert(to, hash(from));
        }
    }
    tags
}

impl<'a> Matcher<'a> {
    /// Trusts every label at first, and starts again if the result shows a renumbering.
    fn pair(index: &'a Index<'a>, key: Option<&'a Key>) -> (Self, Matching) {
        let mut matcher = Self {
            index,
            key,
            renumbering: Renumbering::default(),
        };
        let mut rows = matcher.run();
        matcher.renumbering = matcher.find_renumbering(&rows);
        if !matcher.renumbering.fields.is_empty() {
            rows = matcher.run();
        }
        (matcher, rows)
    }

    fn run(&self) -> Matching {
        let (index, [old, new]) = (self.index, self.index.sheets);
        let mut rows = Matching::new(old.sheet.row_count(), new.sheet.row_count());
        let headers = old.sheet.header_row().zip(new.sheet.header_row());
        let keyed = self.key.iter().flat_map(|key| key.pairs.iter().copied());
        for (from, to) in headers.into_iter().chain(keyed) {
            rows.pair(from, to, Sure);
        }
        let whole = |side, row, hashes: RowHashes| {
            let is_trusted = side == NEW || !self.renumbering.rows.contains(&row);
            (is_trusted && hashes.whole != 0).then_some(hashes.whole)
        };
        for &row in &old.rows {
            let row_hash = index.hashes(OLD, row).and_then(|it| whole(OLD, row, it));
            if let Some((from, to)) =
                row_hash.and_then(|row_hash| index.whole_rows.of(row_hash).unique())
            {
                rows.pair(from, to, Sure);
            }
        }

        let (strong, mut weak): (Vec<_>, Vec<_>) =
            (self.candidates(&rows, &index.values).into_iter())
                .partition(|(from, to, evidence)| self.is_strong(*from, *to, evidence));
        for (from, to, evidence) in strong {
            rows.pair(from, to, evidence.confidence());
        }
        let distinct = self.duplicates_that_differed();
        self.pair_duplicates(&mut rows, whole, |from| match distinct.contains(&from) {
            true => Likely,
            false => Sure,
        });
        let description = |_, _, hashes: RowHashes| Some(hashes.description).filter(|&it| it != 0);
        self.pair_duplicates(&mut rows, description, |_| Likely);

        // Among the rows that are left, more values are unique.
        let left = index.count_values(|side, row| match side {
            OLD => rows.new_of(row).is_none(),
            _ => rows.old_of(row).is_none(),
        });
        weak.extend(self.candidates(&rows, &left));
        weak.sort_by_key(|(_, _, evidence)| Reverse(evidence.score));
        for (from, to, evidence) in weak {
            if evidence.label.is_some() || evidence.kept >= evidence.lost {
                rows.pair(from, to, guess(&evidence));
            }
        }
        rows.pair_by_place(|from, to| {
            match (index.hashes(OLD, from), index.hashes(NEW, to)) {
                (None, None) => Some(Sure),
                (Some(_), Some(_)) if self.allows(from, to) => {
                    let evidence = self.weigh(from, to);
                    (evidence.kept >= evidence.lost).then(|| guess(&evidence))
                }
                // Two people who type in one blank row make two records.
                _ => None,
            }
        });
        rows
    }

    fn trusts(&self, from: usize, field: usize) -> bool {
        !(self.renumbering.fields.contains(&field) && self.renumbering.rows.contains(&from))
    }

    fn weigh(&self, from: usize, to: usize) -> Evidence {
        self.index.weigh(from, to, |field| self.trusts(from, field))
    }

    fn allows(&self, from: usize, to: usize) -> bool {
        self.key.is_none_or(|key| {
            let [old, new] = self.index.sheets.map(|indexed| indexed.sheet);
            let was = old.cell(from, key.columns.0).trim();
            let now = new.cell(to, key.columns.1).trim();
            was.is_empty() || now.is_empty() || was == now
        })
    }

    /// Free rows that share a value which is unique in `values`, the best pairs first.
    fn candidates(&self, rows: &Matching, values: &Counts) -> Vec<(usize, usize, Evidence)> {
        let index = self.index;
        let mut pairs = Vec::new();
        for &from in &index.sheets[OLD].rows {
            let (None, Some(hashes)) = (rows.new_of(from), index.hashes(OLD, from)) else {
                continue;
            };
            let by_value = (index.cells(OLD, from))
                .filter(|&(field, _)| self.trusts(from, field))
                .map(|(field, text)| values.of(index.token(field, text)));
            let mut found: Vec<usize> = by_value
                .chain([index.descriptions.of(hashes.description)])
                .filter_map(|occurrences| Some(occurrences.unique()?.1))
                .filter(|&to| rows.are_free(from, to) && self.allows(from, to))
                .collect();
            found.sort_unstable();
            let mut votes: Vec<&[usize]> = found.chunk_by(|a, b| a == b).collect();
            votes.sort_by_key(|votes| Reverse(votes.len()));
            let best = votes.iter().take(MAX_CANDIDATES).map(|votes| votes[0]);
            pairs.extend(best.map(|to| (from, to, self.weigh(from, to))));
        }
        pairs.sort_by_key(|(from, to, evidence)| (Reverse(evidence.score), from.abs_diff(*to)));
        pairs
    }

    /// Whether to pair these before pairing rows that have identical descriptions.
    fn is_strong(&self, from: usize, to: usize, evidence: &Evidence) -> bool {
        let is_known = |side: usize, row| {
            let hashes = self.index.hashes(side, row).unwrap_or_default();
            self.index.descriptions.of(hashes.description).count[1 - side] > 0
        };
        let is_identified =
            evidence.label == Some(Role::Identifier) && !(is_known(OLD, from) && is_known(NEW, to));
        evidence.confidence() != Unlikely
            && (evidence.support > 0 || evidence.lost == 0 || is_identified)
    }

    /// Pairs rows that have the same key: by their neighbours, and failing that in order.
    fn pair_duplicates(
        &self,
        rows: &mut Matching,
        key: impl Fn(usize, usize, RowHashes) -> Option<u64>,
        confidence: impl Fn(usize) -> Confidence,
    ) {
        let key = |side, row| key(side, row, self.index.hashes(side, row)?);
        let judge = |from, to| self.allows(from, to).then(|| confidence(from));
        rows.pair_by_place(|from, to| {
            (key(OLD, from)? == key(NEW, to)?).then(|| judge(from, to))?
        });
        rows.pair_in_order(|from| key(OLD, from), |to| key(NEW, to), judge);
    }

    /// Old rows that differed only in a column that has since been deleted.
    fn duplicates_that_differed(&self) -> HashSet<usize> {
        let old = self.index.sheets[OLD];
        let mut groups: HashMap<u64, Vec<usize>> = HashMap::new();
        for &row in &old.rows {
            let whole = self.index.hashes(OLD, row).unwrap_or_default().whole;
            if self.index.whole_rows.of(whole).count[OLD] > 1 {
                groups.entry(whole).or_default().push(row);
            }
        }
        let row_hash = |row| fingerprint(old.cells.row(row));
        (groups.into_values())
            .filter(|rows| {
                rows.windows(2)
                    .any(|two| row_hash(two[0]) != row_hash(two[1]))
            })
            .flatten()
            .collect()
    }

    /// A label that has moved from one record to another shows a renumbering. It is assumed to
    /// extend up and down to the first record that matches by its description and has kept its
    /// labels.
    fn find_renumbering(&self, rows: &Matching) -> Renumbering {
        let (index, old) = (self.index, self.index.sheets[OLD]);
        let mut found = Renumbering::default();
        for &from in old
            .rows
            .iter()
            .filter(|&&it| rows.confidence(it) != Unlikely)
        {
            let Some(to) = rows.new_of(from) else {
                continue;
            };
            let labels = index.cells(OLD, from);
            for (field, was) in labels.filter(|&(field, _)| index.roles[field].is_label()) {
                let now = index.text(NEW, to, field);
                let is_in =
                    |side: usize, text| index.values.of(index.token(field, text)).count[side] > 0;
                if was != now && (is_in(NEW, was) || is_in(OLD, now)) {
                    found.fields.insert(field);
                    found.rows.insert(from);
                }
            }
        }
        if found.rows.is_empty() {
            return found;
        }
        let is_anchor = |from: &usize| {
            let to = rows.new_of(*from).filter(|_| !found.rows.contains(from));
            to.is_some_and(|to| self.weigh(*from, to).support > 0)
        };
        // After a sort, the few that kept their numbers did so by chance.
        let is_general = found.rows.len() * 4 > old.rows.len();
        let reached = (old.rows.split(|from| !is_general && is_anchor(from)))
            .filter(|run| run.iter().any(|from| found.rows.contains(from)));
        found.rows = reached.flatten().copied().collect();
        found
    }
}

/// The confidence of a pair made from leftover rows, which is never `Sure`.
fn guess(evidence: &Evidence) -> Confidence {
    match evidence.confidence() {
        Sure => Likely,
        other => other,
    }
}
