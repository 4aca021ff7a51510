//! Words that writers of English often mistake for one another: `stationary` for `stationery`.

use super::concordance::{Concordance, Occurrence};
use super::tokens::{Case, Join};
use crate::check::proofread::role::Role;
use crate::check::proofread::suspect::Suspect;
use crate::value::language::is_function_word;
use crate::value::lexicon::is_among;
use crate::vocab::dictionary::Rank;

/// Model-written. A line has a word, the word that may be meant, and the neighbours that show it.
const TABLE: &str = include_str!("../../../../vocab/confusions.txt");

const APOSTROPHES: [char; 2] = ['\'', '’'];

struct Confusion {
    typed: &'static str,
    meant: &'static str,
    before: &'static str,
    after: &'static str,
    /// Whether it takes a word on each side, rather than on either.
    needs_both: bool,
}

fn confusions() -> impl Iterator<Item = Confusion> {
    let lines = TABLE.lines().filter(|line| !line.starts_with('#'));
    lines.filter_map(|line| {
        let (words, context) = line.split_once(": ")?;
        let (typed, meant) = words.split_once(" > ")?;
        let (before, after) = context.split_once(['|', '&'])?;
        Some(Confusion {
            typed,
            meant,
            before: before.trim(),
            after: after.trim(),
            needs_both: context.contains('&'),
        })
    })
}

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let used = confusions().filter_map(|it| Some((words.id(it.typed)?, it)));
    let used: Vec<_> = used.collect();
    let mut is_chosen = vec![false; words.words.len()];
    for id in used.iter().map(|it| it.0).chain(words.id("it")) {
        is_chosen[id as usize] = true;
    }
    let suspect = |found: Occurrence| {
        let mut own = used.iter().filter(|it| it.0 == found.id());
        let suspect = match own.find(|it| it.1.fits(found)) {
            Some((_, confusion)) => mistaken(found, confusion.meant),
            None => its(found)?,
        };
        (!found.is_among_foreign_words() && !found.is_vouched_for()).then_some(suspect)
    };
    let places = words.find_words(&is_chosen).into_iter();
    places.filter_map(suspect).collect()
}

impl Confusion {
    fn fits(&self, found: Occurrence) -> bool {
        let last = found.step(-1).filter(|_| found.join() == Join::Space);
        let next = found.step(1).filter(|it| it.join() == Join::Space);
        let rest = &found.cell.value.text[found.span().end..];
        let is_last = || rest.is_empty() || rest.starts_with(['.', ',', ';', ')']);
        let is_in = |list: &str, word: Option<Occurrence>| {
            word.is_some_and(|it| {
                is_among(list, it.key())
                    || (list.contains("Name") && it.case() == Case::Capitalized)
            })
        };
        let before = is_in(self.before, last);
        let after = is_in(self.after, next) || (self.after.contains('.') && is_last());
        // In `mens'`, the apostrophe is only in the wrong place.
        let is_part =
            rest.starts_with('-') || (rest.starts_with(APOSTROPHES) && !self.meant.contains('\''));
        let is_always = self.before.is_empty() && self.after.is_empty();
        !is_part && (is_always || (before && after) || (!self.needs_both && (before || after)))
    }
}

fn mistaken(found: Occurrence, meant: &str) -> Suspect {
    let (typed, meant) = (found.text(), found.recased(meant));
    let message = format!("\"{typed}\" is often typed for \"{meant}\". Check which is meant.");
    let mut suspect = found.correction("wrong-word", 70, message, &meant);
    let (text, span) = (found.cell.value.text, found.span());
    if let Some(rest) = text[span.end..].strip_prefix(APOSTROPHES) {
        suspect.fixes = vec![[&text[..span.start], &meant, rest].concat()];
    }
    suspect
}

/// `It's heyday`. A description seldom has a contraction, so only what may follow `it is` passes.
fn its(found: Occurrence) -> Option<Suspect> {
    const AFTER_IT_IS: &str = "not been also very all just still now no too so time good hard \
        possible unclear unknown true only about like one over here there me you my your our that";
    let ending = found.step(1).filter(|it| it.join() == Join::Apostrophe)?;
    let next = found.step(2).filter(|it| it.join() == Join::Space)?;
    let key = next.key();
    let may_follow_it_is = is_function_word(key)
        || is_among(AFTER_IT_IS, key)
        || ["ing", "ed", "ly"].iter().any(|end| key.ends_with(end));
    let is_plain = next.case() == Case::Lower && next.word().entry.english >= Rank::Usual;
    if (found.key(), ending.key()) != ("it", "s")
        || may_follow_it_is
        || !is_plain
        || found.cell.column.role == Role::Title
        || found.is_quoted()
    {
        return None;
    }
    let (text, meant) = (found.cell.value.text, found.recased("its"));
    let typed = &text[found.span_of(2)];
    let message =
        format!("\"{typed}\" stands for \"it is\". For what belongs to it, write \"{meant}\".");
    let suspect = found.suspect("wrong-word", 70, message);
    Some(suspect.replace(text, found.span_of(2), &meant))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_is_read() {
        let lines = TABLE
            .lines()
            .filter(|it| !it.starts_with('#') && !it.is_empty());
        assert_eq!(confusions().count(), lines.count());
    }
}
