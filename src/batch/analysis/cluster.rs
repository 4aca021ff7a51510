//! Finding values that are probably the same thing written in different ways.

use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use crate::batch::progress::Progress;
use crate::value::fold::fold_words;
use crate::value::lexicon::Lexicon;
use crate::value::name::PersonalName;
use crate::vocab::Vocabulary;

/// Shorter values that differ by a letter are usually different words.
const MIN_LENGTH_FOR_TYPOS: usize = 6;
/// Typos are looked for only in this many leading characters.
const MAX_TYPO_POSITION: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The same words, whatever their order, case, accents and punctuation.
    Fingerprint,
    /// The same pairs of letters, which also ignores where the spaces are.
    Ngram,
    /// Fingerprints that are one edit apart.
    EditDistance,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cluster {
    /// Each value with its count. The suggested value comes first; its count is 0 if no record has
    /// it.
    pub values: Vec<(String, usize)>,
    /// The title of the vocabulary that has the suggested value.
    pub authority: Option<String>,
}

/// `values` are a column's distinct values with their counts. The largest clusters come first.
pub fn clusters(
    values: &[(String, usize)],
    method: Method,
    lists: &[Arc<Vocabulary>],
    progress: &Progress,
) -> Vec<Cluster> {
    let key_of = if method == Method::Ngram {
        letter_pairs
    } else {
        fingerprint
    };
    let keys: Vec<String> = values.par_iter().map(|(value, _)| key_of(value)).collect();
    let mut groups = UnionFind((0..keys.len()).collect());
    let mut first_with_key: HashMap<&str, usize> = HashMap::default();
    for (n, key) in keys.iter().enumerate().filter(|(_, key)| !key.is_empty()) {
        groups.join(n, *first_with_key.entry(key).or_insert(n));
    }
    if method == Method::EditDistance {
        join_one_edit_apart(
            &keys,
            first_with_key.into_values().collect(),
            &mut groups,
            progress,
        );
    }
    let mut members: HashMap<usize, Vec<usize>> = HashMap::default();
    (0..keys.len()).for_each(|n| members.entry(groups.root(n)).or_default().push(n));
    let cluster = |members: Vec<usize>| {
        suggest(
            members.into_iter().map(|n| values[n].clone()).collect(),
            lists,
        )
    };
    let mut clusters: Vec<Cluster> = members
        .into_values()
        .filter(|members| members.len() > 1)
        .map(cluster)
        .collect();
    clusters.sort_by_cached_key(|cluster| {
        (
            Reverse(cluster.values.iter().map(|(_, count)| count).sum::<usize>()),
            cluster.values.clone(),
        )
    });
    clusters
}

/// Sorts the words but not the numbers, so that `Box 1, Folder 2` differs from `Box 2, Folder 1`.
fn fingerprint(value: &str) -> String {
    let folded = fold_words(value);
    let (numbers, mut words): (Vec<&str>, Vec<&str>) = folded
        .split(' ')
        .partition(|word| word.contains(|c: char| c.is_ascii_digit()));
    words.sort_unstable();
    words.dedup();
    words.extend(numbers);
    words.join(" ")
}

fn letter_pairs(value: &str) -> String {
    let letters: Vec<char> = fold_words(value)
        .chars()
        .filter(|c| c.is_alphabetic())
        .collect();
    let mut pairs: Vec<&[char]> = letters.windows(2).collect();
    pairs.sort_unstable();
    pairs.dedup();
    if pairs.is_empty() {
        fingerprint(value)
    } else {
        pairs.concat().into_iter().chain(digits(value)).collect()
    }
}

fn digits(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(char::is_ascii_digit)
}

/// Two keys that are one edit apart become equal when a letter is deleted from one or both, so only
/// keys that share such a deletion are compared.
fn join_one_edit_apart(
    keys: &[String],
    distinct: Vec<usize>,
    groups: &mut UnionFind,
    progress: &Progress,
) {
    let hasher = foldhash::fast::FixedState::default();
    let mut deletions: Vec<(u64, usize)> = Vec::new();
    let mut shortened = String::new();
    for n in progress
        .over(distinct.into_iter())
        .filter(|&n| keys[n].len() >= MIN_LENGTH_FOR_TYPOS)
    {
        let key = keys[n].as_str();
        deletions.push((hasher.hash_one(key), n));
        for (at, letter) in key
            .char_indices()
            .take(MAX_TYPO_POSITION)
            .filter(|(_, c)| !c.is_ascii_digit())
        {
            shortened.clear();
            shortened.extend([&key[..at], &key[at + letter.len_utf8()..]]);
            deletions.push((hasher.hash_one(shortened.as_str()), n));
        }
    }
    deletions.par_sort_unstable();
    deletions.dedup();
    for alike in deletions.chunk_by(|a, b| a.0 == b.0) {
        for (place, &(_, a)) in alike.iter().enumerate() {
            let close = alike[..place]
                .iter()
                .filter(|&&(_, b)| strsim::osa_distance(&keys[a], &keys[b]) == 1);
            close.for_each(|&(_, b)| groups.join(a, b));
        }
    }
}

/// Puts first the authorized form, or else the most used. An inverted name wins a tie.
fn suggest(mut values: Vec<(String, usize)>, lists: &[Arc<Vocabulary>]) -> Cluster {
    let is_inverted = |value: &str| {
        PersonalName::parse(value, &Lexicon::default()).is_some_and(|name| name.is_inverted())
    };
    values.sort_by_cached_key(|(value, count)| {
        (
            value.trim() != value,
            Reverse(*count),
            !is_inverted(value),
            value.clone(),
        )
    });
    let authorized = lists.iter().find_map(|list| {
        let term = values
            .iter()
            .find_map(|(value, _)| list.lookup(value).into_term())?;
        Some((term.label, list.title().to_owned()))
    });
    let authority = authorized.map(|(label, title)| {
        let used = values
            .iter()
            .position(|(value, _)| *value == label)
            .map(|at| values.remove(at));
        values.insert(0, used.unwrap_or((label, 0)));
        title
    });
    Cluster { values, authority }
}

/// Each value's parent in a union-find forest.
struct UnionFind(Vec<usize>);

impl UnionFind {
    fn root(&mut self, mut n: usize) -> usize {
        while self.0[n] != n {
            self.0[n] = self.0[self.0[n]];
            n = self.0[n];
        }
        n
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a] = b;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(method: Method, values: &[&str]) -> Vec<String> {
        let values: Vec<_> = values.iter().map(|value| (value.to_string(), 1)).collect();
        let lists = [crate::vocab::get("lcsh").unwrap()];
        let labels = |cluster: Cluster| {
            cluster
                .values
                .into_iter()
                .map(|(value, _)| value)
                .collect::<Vec<_>>()
                .join(" | ")
        };
        clusters(&values, method, &lists, &Progress::default())
            .into_iter()
            .map(labels)
            .collect()
    }

    #[test]
    fn each_method_finds_its_kind_of_difference() {
        let names = ["John Smith", "Smith, John", "Smith, Jon", "Jones, Jane"];
        assert_eq!(
            found(Method::Fingerprint, &names),
            ["Smith, John | John Smith"]
        );
        assert_eq!(
            found(Method::EditDistance, &names),
            ["Smith, John | Smith, Jon | John Smith"]
        );
        assert_eq!(
            found(Method::Ngram, &["Post cards", "Postcards", "Posters"]),
            ["Postcards | Post cards"]
        );
    }

    #[test]
    fn the_commonest_form_is_suggested_when_none_is_authorized() {
        let values = vec![("Smith, John".to_owned(), 1), ("John Smith".to_owned(), 2)];
        assert_eq!(suggest(values, &[]).values[0].0, "John Smith");
    }

    #[test]
    fn values_that_differ_in_their_numbers_stay_apart() {
        for method in [Method::Fingerprint, Method::Ngram, Method::EditDistance] {
            assert_eq!(
                found(
                    method,
                    &[
                        "Box 1, Folder 2",
                        "Box 2, Folder 1",
                        "Box 1, Folder 3",
                        "Box 1, Folder 21",
                        "",
                        "?"
                    ]
                ),
                [""; 0]
            );
        }
    }

    #[test]
    fn the_authorized_form_is_suggested_even_when_no_record_has_it() {
        assert_eq!(
            found(
                Method::Fingerprint,
                &["railroad bridges", "Bridges, railroad"]
            ),
            ["Railroad bridges | Bridges, railroad | railroad bridges"]
        );
    }
}
