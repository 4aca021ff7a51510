//! The terms that a project has listed as outdated or harmful.

use std::ops::Range;

use super::concordance::{Concordance, Occurrence};
use crate::check::proofread::suspect::Suspect;
use crate::value::fold::fold_words;

/// The name of the list in a profile or a project.
const LIST: &str = "words-to-review";

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let Some(list) = words.tables[0].mapping.profile().vocabulary(LIST) else {
        return Vec::new();
    };
    let terms: Vec<_> = list.terms().collect();
    let mut phrases: Vec<String> = Vec::new();
    let mut term_of = Vec::new();
    for term in &terms {
        for text in term.variants.iter().chain([&term.label]) {
            phrases.extend([text.clone(), plural(text)]);
            term_of.extend([term, term]);
        }
    }
    let mut found = words.find_phrases(&phrases);
    // A number at the edge of a term is no word, and so was not compared.
    found.retain(|(index, first, span)| {
        fold_words(&first.cell.value.text[span.clone()]) == fold_words(&phrases[*index])
            && !first.is_quoted()
    });
    let suspect = |(index, first, span): (usize, Occurrence, Range<usize>)| {
        let (text, note) = (&first.cell.value.text[span.clone()], &term_of[index].note);
        let category = match note.trim() {
            "" => String::new(),
            note => format!(" ({note})"),
        };
        let message = format!(
            "\"{text}\" is on the project's list of words to review{category}. Decide whether to reword it."
        );
        // Of terms that overlap only the likeliest is kept, which should be the longest.
        let confidence = 30 + text.split(' ').count().min(9) as u8;
        first
            .suspect("word-to-review", confidence, message)
            .word(text)
            .at(span)
    };
    found.into_iter().map(suspect).collect()
}

fn plural(term: &str) -> String {
    match term.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if term.ends_with(['s', 'x', 'o']) || term.ends_with("ch") || term.ends_with("sh") => {
            format!("{term}es")
        }
        _ => format!("{term}s"),
    }
}
