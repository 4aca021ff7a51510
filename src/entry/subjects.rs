//! Subjects to suggest for a record: those that its own words lead to, and those of similar records.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{KIND_TERMS, has_term, text_in};
use crate::profile::Mapping;
use crate::sheet::{Address, Sheet};
use crate::value::fold::fold_words;
use crate::value::lexicon::is_among;
use crate::value::list;
use crate::vocab::{self, Hit, InUse, SearchOptions, Suggestion, Term, Vocabulary};

const MAX_WORDS: usize = 40;
const MAX_EACH: usize = 8;
/// How many rows each way are searched for similar records.
const SEARCH_ROWS: usize = 2_000;
const MAX_SIMILAR: usize = 3;
/// Words that say nothing of what an item is about.
const EMPTY_WORDS: &str = "about above across after along and are around back behind beside between \
    east for from front has have her his image includes into its large left looking near north off \
    one other out over part photo photograph picture postcard right scene several showing shown shows \
    side small some south stand stands taken that the their there this three through two under \
    unidentified untitled view was were west which with";

/// Best first. Empty unless the cell is in a field of subjects.
pub fn suggest_subjects(
    mapping: &Mapping,
    sheet: &Sheet,
    cell: Address,
    lists: &[Arc<Vocabulary>],
    options: &SearchOptions,
) -> Vec<Suggestion> {
    let field = mapping.field_at(sheet, cell.row, cell.column);
    if !field.is_some_and(|field| has_term(field, &["subject"]) && !field.holds_names()) {
        return Vec::new();
    }
    // Where the item is from and what it is have fields of their own.
    let elsewhere = [KIND_TERMS, &["coverage", "spatial", "creator"]].concat();
    let elsewhere = fold_words(&text_in(mapping, sheet, cell.row, &elsewhere));
    let elsewhere: HashSet<&str> = elsewhere.split(' ').map(stem).collect();
    let text = own_words(mapping, sheet, cell.row);
    let words: Vec<&str> = text.split(' ').take(MAX_WORDS).collect();
    let is_telling = |word: &str| is_telling(word) && !elsewhere.contains(stem(word));

    let options = SearchOptions {
        limit: 3,
        ..options.clone()
    };
    let (in_use, mut found) = (InUse::default(), Vec::new());
    let mut start = 0;
    while start < words.len() {
        let heading = |end: usize| {
            let phrase = words[start..end].join(" ");
            let mut hits = vocab::search_all(lists, &in_use, &phrase, &options).into_iter();
            let mut best = hits.find(|it| stands_for(&it.hit, &phrase))?;
            (best.hit.lead, best.hit.variant) = (Some(phrase), None);
            Some((best, end))
        };
        // The longest phrase wins, so that the main of Main Street is not taken for a pipe.
        let ends = (start + 1..=words.len().min(start + 3)).rev();
        let longest = ends
            .filter(|&end| is_telling(words[start]) && is_telling(words[end - 1]))
            .find_map(heading);
        start = longest.as_ref().map_or(start + 1, |(_, end)| *end);
        found.extend(longest.map(|(best, _)| best));
    }
    // Headings for things are plural. The others are more often a word taken in the wrong sense.
    found.sort_by_key(|it| !it.hit.term.label.ends_with('s'));
    found.truncate(MAX_EACH);

    let separator = mapping.separator(cell.column).unwrap_or("");
    let terms = |row| list::items(sheet.cell(row, cell.column), separator).map(|(_, term)| term);
    let telling: HashSet<&str> = words
        .iter()
        .filter(|it| is_telling(it))
        .map(|it| stem(it))
        .collect();
    let similar = similar_rows(mapping, sheet, cell, &telling).into_iter();
    let of_similar = similar.flat_map(|row| terms(row).map(move |term| (row, term)));
    found.extend(of_similar.take(MAX_EACH).map(|(row, term)| Suggestion {
        hit: Hit {
            term: Term::new(term),
            ..Hit::default()
        },
        source: format!("like row {}", row + 1),
        uses: 0,
    }));
    let mut labels: HashSet<String> = terms(cell.row).map(str::to_owned).collect();
    found.retain(|it| labels.insert(it.hit.term.label.clone()));
    found
}

/// The title's words, and then the description's.
fn own_words(mapping: &Mapping, sheet: &Sheet, row: usize) -> String {
    let texts = [&["title"][..], &["description", "abstract"]];
    fold_words(
        &texts
            .map(|terms| text_in(mapping, sheet, row, terms))
            .join(" "),
    )
}

fn is_telling(word: &str) -> bool {
    word.len() > 2 && word.starts_with(char::is_alphabetic) && !is_among(EMPTY_WORDS, word)
}

/// Enough of a word to be the same in the singular and the plural.
fn stem(word: &str) -> &str {
    word.trim_end_matches('s').trim_end_matches(['e', 'i', 'y'])
}

/// Whether the hit is the whole phrase, and not merely a heading with those words in it.
fn stands_for(hit: &Hit, phrase: &str) -> bool {
    let texts = [
        Some(&hit.term.label),
        hit.variant.as_ref(),
        hit.lead.as_ref(),
    ];
    let mut texts = texts.into_iter().flatten();
    texts.any(|text| stem(&fold_words(text)) == stem(phrase))
}

/// The rows with subjects that share most of the words, where a rare word counts for more.
fn similar_rows(
    mapping: &Mapping,
    sheet: &Sheet,
    cell: Address,
    words: &HashSet<&str>,
) -> Vec<usize> {
    let first = cell.row.saturating_sub(SEARCH_ROWS).max(sheet.body().start);
    let rows = first..sheet.row_count().min(cell.row + SEARCH_ROWS);
    let rows = rows.filter(|&row| row != cell.row && !sheet.cell(row, cell.column).is_empty());
    let shared = |row: usize| {
        let text = own_words(mapping, sheet, row);
        let shared: HashSet<&str> = text
            .split(' ')
            .filter_map(|it| words.get(stem(it)).copied())
            .collect();
        (row, shared)
    };
    let rows: Vec<_> = rows
        .map(shared)
        .filter(|(_, shared)| !shared.is_empty())
        .collect();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for word in rows.iter().flat_map(|(_, shared)| shared) {
        *counts.entry(word).or_default() += 1;
    }
    let score = |shared: &HashSet<&str>| shared.iter().map(|it| 10_000 / counts[it]).sum::<usize>();
    let mut ranked: Vec<_> = rows
        .iter()
        .map(|(row, shared)| {
            (
                std::cmp::Reverse(score(shared)),
                row.abs_diff(cell.row),
                *row,
            )
        })
        .collect();
    ranked.sort_unstable();
    ranked
        .iter()
        .take(MAX_SIMILAR)
        .map(|&(.., row)| row)
        .collect()
}
