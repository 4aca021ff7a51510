//! A real word where the sheet's own phrases have another: `steal engine` among many `steam engine`.

use super::citation::Claim;
use super::concordance::{Occurrence, WordId};
use super::rare::{RareWords, Support};
use super::tokens::Join;
use crate::value::language::is_function_word;
use crate::vocab::dictionary::Rank;
use crate::vocab::slip::Slip;
use crate::vocab::{self, Lookup};

pub fn check<'c>(found: Occurrence<'c>, rare: &RareWords<'c>) -> Option<Claim<'c>> {
    if !found.word().entry.is_listed() {
        return None;
    }
    let weigh = |meant| Some((weigh(found, meant, rare)?, meant));
    let weighed = rare.near(found).filter_map(weigh);
    let ((confidence, neighbour), meant_id) = weighed.max_by_key(|it| it.0.0)?;
    let meant = found.recased(found.words.word(meant_id).usual_spelling());
    let (first, usual, phrase) = match neighbour.index < found.index {
        true => (
            neighbour,
            [neighbour.text(), &meant].join(" "),
            (neighbour.id(), Some(meant_id)),
        ),
        false => (
            found,
            [&meant, neighbour.text()].join(" "),
            (meant_id, Some(neighbour.id())),
        ),
    };
    let typed = &found.cell.value.text[first.span_of(2)];
    if is_heading(typed) || found.is_among_foreign_words() {
        return None;
    }
    let lead = format!("\"{typed}\" may have the wrong word: \"{usual}\" is");
    let suspect = found.correction("wrong-word", confidence, lead, &meant);
    Some(Claim {
        found,
        suspect: suspect.word(typed),
        phrase: Some(phrase),
    })
}

/// The confidence that `meant` was meant, and the neighbour that shows it best.
fn weigh<'c>(
    found: Occurrence<'c>,
    meant: WordId,
    rare: &RareWords<'c>,
) -> Option<(u8, Occurrence<'c>)> {
    let word = found.words.word(meant);
    if word.entry.english < Rank::Usual || are_forms_of_one_word(found.key(), &word.key) {
        return None;
    }
    let is_in_phrase = |it: &Support| {
        let later = if it.neighbour.index > found.index {
            it.neighbour
        } else {
            found
        };
        later.join() == Join::Space
    };
    let sides = rare.support(found, meant).map(|it| it.filter(is_in_phrase));
    let telling = sides
        .iter()
        .flatten()
        .filter(|it| it.neighbour.key().len() > 1 && !is_function_word(it.neighbour.key()));
    let best = telling.max_by_key(|it| it.records)?;
    let own = match best.neighbour.index < found.index {
        true => rare.pair(best.neighbour.id(), found.id()),
        false => rare.pair(found.id(), best.neighbour.id()),
    };
    let times = best.records / own.max(1);
    // In `steam engine` the neighbour nearly implies the word. In `large house` it does not.
    let is_set_phrase = best.records * 2 >= best.neighbour.word().records();
    let has_both_sides = sides.iter().all(Option::is_some);
    // Words that only rhyme are seldom mistyped for each other.
    let is_rhyme = Slip::between(found.key(), &word.key).is_at_start;
    let is_weak =
        is_rhyme || found.key().len() < 4 || (found.is_in_personal_name() && !has_both_sides);
    let confidence = match times {
        8.. if !is_weak && (is_set_phrase || has_both_sides) => 82,
        8.. if is_set_phrase || has_both_sides => 60,
        3.. if !is_weak && (is_set_phrase || has_both_sides) => 60,
        6.. if !is_weak => 50,
        _ => return None,
    };
    Some((confidence, best.neighbour))
}

/// Large and larger, mines and miners, man and men.
pub fn are_forms_of_one_word(one: &str, other: &str) -> bool {
    let shared = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b);
    let stem = shared.count();
    let is_ending =
        |word: &str| matches!(&word[stem..], "" | "s" | "d" | "r" | "n" | "e" | "y" | "rs");
    let is_man = |word: &str| word.ends_with("man") || word.ends_with("men");
    (is_ending(one) && is_ending(other)) || (is_man(one) && is_man(other))
}

fn is_heading(phrase: &str) -> bool {
    let is_listed =
        |text: &str| vocab::get("lcsh").is_some_and(|it| it.lookup(text) != Lookup::Unknown);
    is_listed(phrase) || is_listed(&format!("{phrase}s"))
}
