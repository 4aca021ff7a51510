//! Pairing columns by their headers and by what they hold.

use std::cmp::Reverse;

use foldhash::{HashMap, HashMapExt};

use super::Confidence::{self, Likely, Sure};
use super::{IndexedSheet, Matching, fingerprint, hash, rows};

/// A value in more columns than this identifies none of them, and would take quadratic time.
const MAX_COLUMNS_PER_VALUE: usize = 16;

/// For each column, the sorted hashes of what it holds.
type Contents = Vec<Vec<u64>>;

/// Pairs columns first by header and values. Repeated columns often hold the same terms, so
/// repeated and renamed columns are then paired by which record holds which value.
pub fn align(old: &IndexedSheet, new: &IndexedSheet) -> Matching {
    let values = |indexed| contents(indexed, |_| None);
    let first = pair(old, new, &values(old), &values(new));
    let named = same_header_pairs(old, new);
    let unsettled: Vec<usize> = (first.pairs())
        .filter(|pair| !old.filled[pair.0].is_empty() && named.binary_search(pair).is_err())
        .map(|(a, _)| a)
        .collect();
    if unsettled.is_empty() {
        return first;
    }
    let mut settled = first.clone();
    unsettled.into_iter().for_each(|a| settled.unpair(a));
    let [old_tags, new_tags] = rows::tags(old, new, &settled);

    let in_old = contents(old, |row| old_tags.get(&row).copied());
    let in_new = contents(new, |row| new_tags.get(&row).copied());
    let mut columns = pair(old, new, &in_old, &in_new);
    for (a, b) in first.pairs() {
        columns.pair(a, b, Likely);
    }
    columns
}

/// Each value, and each again with the `tag` of its record.
fn contents(indexed: &IndexedSheet, tag: impl Fn(usize) -> Option<u64>) -> Contents {
    let of_column = |column| {
        let mut tokens = Vec::new();
        for (row, text) in indexed.column(column) {
            let value = hash(text);
            tokens.push(value);
            tokens.extend(tag(row).map(|tag| hash((tag, value))));
        }
        tokens.sort_unstable();
        // Repeats are numbered, so that how often a column has a value counts too.
        for run in tokens.chunk_by_mut(|a, b| a == b) {
            (run.iter_mut().zip(0..)).for_each(|(token, n)| *token = token.wrapping_add(n));
        }
        tokens
    };
    (0..indexed.sheet.column_count()).map(of_column).collect()
}

fn pair(old: &IndexedSheet, new: &IndexedSheet, in_old: &Contents, in_new: &Contents) -> Matching {
    let (old_header, new_header) = (|a| old.sheet.header(a), |b| new.sheet.header(b));
    // One value in common, such as "yes", does not show that a column was renamed.
    let judge = |a: usize, b: usize| -> Option<Confidence> {
        let mut values = old.column(a).map(|(_, text)| text);
        let first = values.next();
        let is_varied = values.any(|text| Some(text) != first);
        let is_sure = old_header(a) == new_header(b) || is_varied;
        Some(if is_sure { Sure } else { Likely })
    };
    let whole = |tokens: &[u64]| (!tokens.is_empty()).then(|| fingerprint(tokens.iter()));
    let mut columns = Matching::new(in_old.len(), in_new.len());

    let named = same_header_pairs(old, new);
    for &(a, b) in &named {
        let held = |token: &&u64| in_new[b].binary_search(token).is_ok();
        if in_old[a].iter().filter(held).count() * 2 > in_old[a].len() {
            columns.pair(a, b, Sure);
        }
    }
    columns.pair_in_order(
        |a| Some((old_header(a), whole(&in_old[a])?)),
        |b| Some((new_header(b), whole(&in_new[b])?)),
        judge,
    );
    let mut ranked = Vec::new();
    for ((a, b), common) in overlaps(&columns, in_old, in_new) {
        let has_same_header = old_header(a) == new_header(b);
        if has_same_header || common * 2 > in_old[a].len() {
            let percent = 200 * common / (in_old[a].len() + in_new[b].len());
            ranked.push((
                Reverse(percent + 50 * usize::from(has_same_header)),
                a,
                b,
                common,
            ));
        }
    }
    ranked.sort_unstable();
    for (_, a, b, common) in ranked {
        let is_close = old_header(a) == new_header(b)
            || common * 4 >= 3 * in_old[a].len().min(in_new[b].len());
        if columns.are_free(a, b) {
            columns.pair(a, b, judge(a, b).filter(|_| is_close).unwrap_or(Likely));
        }
    }
    columns.pair_in_order(|a| whole(&in_old[a]), |b| whole(&in_new[b]), judge);

    // Pair by header, unless both columns were already paired by their contents.
    for (a, b) in named {
        match (columns.new_of(a), columns.old_of(b)) {
            (Some(_), Some(_)) => continue,
            (_, other) => columns.unpair(other.unwrap_or(a)),
        }
        columns.pair(a, b, Sure);
    }
    // Never pair an unused column with a used one: two people may each have used it for something
    // different.
    let is_unused = |indexed: &IndexedSheet, column: usize| {
        indexed.sheet.header(column).is_empty() && indexed.filled[column].is_empty()
    };
    let old_name = |a| (old_header(a), is_unused(old, a));
    let new_name = |b| (new_header(b), is_unused(new, b));
    columns.pair_by_place(|a, b| (old_name(a) == new_name(b)).then_some(Sure));
    columns.pair_in_order(|a| Some(old_name(a)), |b| Some(new_name(b)), judge);
    columns.pair_by_place(|a, b| {
        (old.filled[a].is_empty() && !is_unused(old, a) && !is_unused(new, b)).then_some(Likely)
    });
    columns
}

/// The columns whose header each sheet has exactly once, in order.
fn same_header_pairs(old: &IndexedSheet, new: &IndexedSheet) -> Vec<(usize, usize)> {
    let mut by_header: HashMap<&str, [Vec<usize>; 2]> = HashMap::new();
    for (side, indexed) in [old, new].into_iter().enumerate() {
        for column in 0..indexed.sheet.column_count() {
            by_header.entry(indexed.sheet.header(column)).or_default()[side].push(column);
        }
    }
    by_header.remove("");
    let mut pairs: Vec<_> = (by_header.into_values())
        .filter(|[a, b]| a.len() == 1 && b.len() == 1)
        .map(|[a, b]| (a[0], b[0]))
        .collect();
    pairs.sort_unstable();
    pairs
}

/// How much each two free columns have in common.
fn overlaps(
    columns: &Matching,
    in_old: &Contents,
    in_new: &Contents,
) -> HashMap<(usize, usize), usize> {
    let mut occurrences: HashMap<u64, Vec<usize>> = HashMap::new();
    for b in (0..in_new.len()).filter(|&b| columns.old_of(b).is_none()) {
        (in_new[b].iter()).for_each(|&token| occurrences.entry(token).or_default().push(b));
    }
    occurrences.retain(|_, occurrences| occurrences.len() <= MAX_COLUMNS_PER_VALUE);
    let mut common = HashMap::new();
    for a in (0..in_old.len()).filter(|&a| columns.new_of(a).is_none()) {
        for &b in (in_old[a].iter().filter_map(|token| occurrences.get(token))).flatten() {
            *common.entry((a, b)).or_default() += 1;
        }
    }
    common
}
