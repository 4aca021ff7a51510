//! Which parts of a text to mark as matching a query.

use std::ops::Range;

use super::query::Query;
use crate::value::fold::fold_char;

/// The byte ranges of `text` that the query matched, sorted and not touching.
pub fn highlights(text: &str, query: &str) -> Vec<Range<usize>> {
    let query = Query::new(query, &[]);
    let characters = folded_characters(text);
    let words: Vec<Vec<&Folded>> = characters
        .split(|folded| !folded.c.is_alphanumeric() && folded.c != '\'')
        .map(|word| {
            word.iter()
                .filter(|folded| folded.c != '\'')
                .collect::<Vec<_>>()
        })
        .filter(|word| !word.is_empty())
        .collect();
    let spelled: Vec<String> = words
        .iter()
        .map(|word| word.iter().map(|folded| folded.c).collect())
        .collect();
    let spelled: Vec<&str> = spelled.iter().map(String::as_str).collect();

    let mut ranges: Vec<Range<usize>> = Vec::new();
    if let Some(word_matches) = query.match_words(&spelled) {
        for word_match in word_matches {
            let count = spelled[word_match.word][..word_match.matched_bytes]
                .chars()
                .count();
            if let (Some(first), Some(last)) = (
                words[word_match.word].first(),
                words[word_match.word][..count].last(),
            ) {
                ranges.push(first.source.start..last.source.end);
            }
        }
    } else {
        let folded: String = characters.iter().map(|folded| folded.c).collect();
        let (_, positions) = query.abbreviation(&folded).unwrap_or_default();
        ranges.extend(
            positions
                .into_iter()
                .map(|position| characters[position].source.clone()),
        );
    }
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}

/// A character of folded text, and the bytes that it came from with their combining accents.
struct Folded {
    c: char,
    source: Range<usize>,
}

fn folded_characters(text: &str) -> Vec<Folded> {
    let mut characters: Vec<Folded> = Vec::new();
    let mut folded = String::new();
    for (start, c) in text.char_indices() {
        let end = start + c.len_utf8();
        folded.clear();
        fold_char(c, &mut folded);
        match characters.last_mut() {
            Some(base) if folded.is_empty() => base.source.end = end,
            _ => characters.extend(folded.chars().map(|c| Folded {
                c,
                source: start..end,
            })),
        }
    }
    characters
}
