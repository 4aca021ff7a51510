//! A town that its state lacks, one slip from a town that it has: `Lubock, Texas`.

use foldhash::HashMap;

use super::concordance::{Concordance, Occurrence};
use super::tokens::{Case, Join};
use crate::check::proofread::suspect::Suspect;
use crate::value::fold::fold_words;
use crate::vocab::dictionary::Rank;
use crate::vocab::slip::Slip;
use crate::vocab::{self, places};

/// Bounds the searches of the gazetteer.
const MAX_NAMES: usize = 500;

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let Some(list) = vocab::get("us-states") else {
        return Vec::new();
    };
    let terms: Vec<_> = list.terms().collect();
    let forms = terms.iter().flat_map(|term| {
        let forms = term.variants.iter().chain([&term.label]);
        forms.map(|form| (form.as_str(), term.label.as_str()))
    });
    let (forms, states): (Vec<&str>, Vec<&str>) = forms.unzip();
    let (mut known, mut suspects) = (HashMap::default(), Vec::new());
    for (index, first, _) in words.find_phrases(&forms) {
        let state = states[index];
        let Some(last) = town_before(first, forms[index] == state) else {
            continue;
        };
        let text = last.cell.value.text;
        // The name is the last one, two or three capitalized words.
        let earlier = |it: &Occurrence<'_>| matches!(it.join(), Join::Space | Join::Period);
        let starts = std::iter::successors(Some(last), |it| it.step(-1).filter(|_| earlier(it)));
        let starts = starts.take_while(|it| it.case() != Case::Lower).take(3);
        let end = last.span().end;
        let names: Vec<&str> = starts.map(|it| &text[it.span().start..end]).collect();
        if known.len() >= MAX_NAMES {
            break;
        }
        let is_word = last.word().entry.english >= Rank::Usual;
        let meant = known
            .entry((names.clone(), state))
            .or_insert_with(|| misspelled(&names, state, is_word));
        if let Some((typed, meant)) = meant.as_ref().filter(|_| !last.is_vouched_for()) {
            let message =
                format!("\"{typed}\" may be a typo: {state} has no such place, but has {meant}.");
            let suspect = last.suspect("typo", 70, message).word(typed);
            suspects.push(suspect.replace(text, end - typed.len()..end, meant));
        }
    }
    suspects
}

/// The word before a state. `Miss` and `IN` are states only after a comma or a bracket.
fn town_before(state: Occurrence<'_>, is_in_full: bool) -> Option<Occurrence<'_>> {
    let is_set_off = match state.join() {
        Join::Comma => true,
        Join::Space => is_in_full && state.step(1).is_none_or(|it| it.join() != Join::Space),
        _ => state.cell.value.text[..state.span().start].ends_with(" ("),
    };
    let is_state =
        state.case() == Case::Upper || (state.case() != Case::Lower && state.key().len() > 2);
    state.step(-1).filter(|_| is_set_off && is_state)
}

/// The name that is misspelled, and its right spelling.
fn misspelled<'t>(names: &[&'t str], state: &str, ends_in_word: bool) -> Option<(&'t str, String)> {
    let is_there = |name: &&str| places::named(name).iter().any(|it| it.state == state);
    if names.iter().any(is_there) {
        return None;
    }
    names.iter().rev().find_map(|&name| {
        let key = fold_words(name);
        if key.len() < 6 || (ends_in_word && !key.contains(' ')) {
            return None;
        }
        let is_meant = |place: &places::Place| {
            let meant = fold_words(place.name());
            place.state == state
                && meant.replace(' ', "") != key.replace(' ', "")
                && !Slip::between(&key, &meant).is_at_start
        };
        let place = places::alike(name).into_iter().find(is_meant)?;
        Some((name, place.name().to_owned()))
    })
}
