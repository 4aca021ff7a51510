//! Learning a sheet's own names and acronyms from the cells that are capitalized with care.

use foldhash::HashMap;

use super::sentence::is_prose;
use super::words::{Word, Words};
use crate::value::lexicon::{Lexicon, Tag};

pub fn learn_capitals<'a>(lexicon: &mut Lexicon, texts: impl Iterator<Item = &'a str>) {
    // For each word or phrase: how it is written, and its uses with capitals less those without.
    let mut uses: HashMap<String, (String, isize)> = HashMap::default();
    let mut count = |text: String, vote: isize| {
        let (spelling, votes) = uses.entry(text.to_lowercase()).or_default();
        if vote > 0 && spelling.is_empty() {
            *spelling = text;
        }
        *votes += vote;
    };
    for text in texts.filter(|text| text.contains(char::is_lowercase)) {
        let words = Words::new(text, lexicon);
        let is_prose = is_prose(&words);
        let is_name = |word: &Word| {
            word.text.starts_with(char::is_uppercase)
                && !word.is_first
                && !word.is_minor
                && !word.is_emphasized
        };
        for word in words
            .iter()
            .filter(|word| word.length() > 1 && !word.text.contains('.'))
        {
            let has_inner_capital = word.stem().chars().skip(1).any(char::is_uppercase);
            // An ordinary word can be part of a name without being one, so it counts only in phrases.
            if word.has(Tag::English) || word.is_particle() || word.is_emphasized {
                continue;
            } else if !word.has_capital() && is_prose && text.contains(char::is_uppercase) {
                count(word.stem().to_owned(), -1);
            } else if has_inner_capital || is_prose && is_name(word) {
                count(word.stem().to_owned(), 1);
            }
        }
        if is_prose {
            let runs = words.chunk_by(|a, b| is_name(a) && is_name(b) && a.joins_next());
            for run in runs.filter(|run| run.len() > 1) {
                count(
                    run.iter()
                        .map(|word| word.text)
                        .collect::<Vec<_>>()
                        .join(" "),
                    1,
                );
            }
        }
    }
    for (small, (spelling, votes)) in uses {
        lexicon.learn(&small, |entry| match votes {
            1.. => entry.respelled(&spelling),
            _ if entry.is_known() => entry,
            _ => entry.with(Tag::English),
        });
    }
}
