//! A name with other capitals or accents than it usually has: Mcdonald among many McDonald.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::concordance::{Cell, Concordance, Occurrence, Word};
use super::rare::FEW_RECORDS;
use super::tokens::{Case, Join};
use crate::check::proofread::suspect::Suspect;
use crate::value::case::capitalize;
use crate::vocab::dictionary::Rank;

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let has_odd = |word: &Word| {
        word.spellings
            .iter()
            .any(|it| usual_for(word, it.0).is_some())
    };
    let is_chosen: Vec<bool> = words.words.iter().map(has_odd).collect();
    let mut examples = HashMap::default();
    let mut odd = Vec::new();
    for found in words.find_words(&is_chosen) {
        match usual_for(found.word(), found.text()) {
            Some(usual) if !found.is_quoted() && !found.is_vouched_for() => {
                odd.push((found, usual))
            }
            Some(_) => {}
            None => drop(examples.entry(found.text()).or_insert(found.cell)),
        }
    }
    let suspect = |(found, (meant, count)): (Occurrence, (&str, u32))| {
        let typed = found.text();
        let message = format!("\"{typed}\" is written \"{meant}\" in {count} other places.");
        let mut suspect = found.correction("variant", 55, message, meant);
        let evidence =
            |cell: &&Cell| words.tables[0].evidence(cell.column.index, cell.value.first as usize);
        suspect.evidence = examples.get(meant).map(evidence);
        suspect
    };
    odd.into_iter().map(suspect).collect()
}

/// `COurthouse`, and a name that has lost its capital: `New york`.
pub fn capitals(words: &Concordance) -> Vec<Suspect> {
    let is_odd = |word: &Word, typed: &str| {
        has_two_capitals(word, typed)
            || lacks_capital(word, typed)
            || is_small_after_mc(word, typed)
    };
    let has_odd = |word: &Word| word.spellings.iter().any(|it| is_odd(word, it.0));
    let is_chosen: Vec<bool> = words.words.iter().map(has_odd).collect();
    let suspect = |found: Occurrence| {
        let typed = Some(found.text()).filter(|it| is_odd(found.word(), it))?;
        let (confidence, what) = match found.case() {
            Case::Mixed => (80, "has a second capital"),
            Case::Capitalized => (65, "has no capital after Mc"),
            _ => (65, "is a name, but has no capital"),
        };
        let is_in_text = found.join() == Join::Space
            && found.cell.value.text.contains(char::is_uppercase)
            && !found.cell.value.text[found.span().end..].starts_with(['-', '/', ':'])
            && !found.is_among_foreign_words();
        let meant = match found.case() {
            Case::Capitalized => format!("Mc{}", capitalize(&typed[2..])),
            _ => capitalize(&typed.to_lowercase()),
        };
        let message = format!("\"{typed}\" {what}. Write \"{meant}\".");
        ((found.case() != Case::Lower || is_in_text) && !found.is_vouched_for())
            .then(|| found.correction("typo", confidence, message, &meant))
    };
    words
        .find_words(&is_chosen)
        .into_iter()
        .filter_map(suspect)
        .collect()
}

fn uses(word: &Word, test: impl Fn(&str) -> bool) -> u32 {
    word.spellings
        .iter()
        .filter(|it| test(it.0))
        .map(|it| it.1)
        .sum()
}

fn has_two_capitals(word: &Word, typed: &str) -> bool {
    matches!(typed.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z', rest @ ..] if rest.len() > 1 && rest.iter().all(u8::is_ascii_lowercase))
        && word.entry.rank() >= Rank::Usual
        && uses(word, |it| it == typed) <= FEW_RECORDS
}

/// Where the sheet also has the usual form, `check` gives that as the evidence.
fn is_small_after_mc(word: &Word, typed: &str) -> bool {
    word.spellings.len() == 1
        && typed.starts_with("Mc")
        && Case::of(typed) == Case::Capitalized
        && word.entry.name >= Rank::Usual
        && typed.len() > 4
}

fn lacks_capital(word: &Word, typed: &str) -> bool {
    let entry = word.entry;
    if word.key.len() < 4 || entry.english >= Rank::Usual || Case::of(typed) != Case::Lower {
        return false;
    }
    let (own, capitalized) = (
        uses(word, |it| it == typed),
        uses(word, |it| Case::of(it) == Case::Capitalized),
    );
    let is_known_name = entry.name == Rank::Common && !entry.is_word();
    own <= 2
        && (is_known_name
            || (capitalized >= 5 * own && (entry.name == Rank::Common || !entry.is_word())))
}

/// The usual spelling and its count, if `typed` is a rare one that differs by more than style.
fn usual_for<'t>(word: &Word<'t>, typed: &str) -> Option<(&'t str, u32)> {
    if word.spellings.len() < 2 || word.key.len() < 5 {
        return None;
    }
    let own = word.spellings.iter().find(|it| it.0 == typed)?.1;
    let &(usual, count) = word.spellings.iter().max_by_key(|it| it.1)?;
    let is_name = |text: &str| matches!(Case::of(text), Case::Capitalized | Case::Mixed);
    // An English word and a foreign one may differ only by an accent, but no word has a second capital.
    let is_other_word = word.entry.english >= Rank::Usual && Case::of(typed) != Case::Mixed;
    // One accent for another, as in frére. More or fewer often make another word: côte, côté.
    let has_other_accent = !typed.is_ascii()
        && typed.len() == usual.len()
        && typed.to_lowercase() != usual.to_lowercase();
    // The rare spelling may be the careful one.
    let is_plainer = typed.len() <= usual.len();
    let lacks_second_capital =
        Case::of(typed) == Case::Capitalized && Case::of(usual) == Case::Mixed;
    let is_odd = own <= FEW_RECORDS
        && (count >= own * if typed.is_ascii() { 5 } else { 2 }
            || (count > own && lacks_second_capital))
        && ((is_name(typed) && is_name(usual))
            || (has_other_accent && Case::of(typed) == Case::of(usual)))
        && !is_other_word
        && is_plainer
        && !typed.nfc().eq(usual.nfc());
    is_odd.then_some((usual, count))
}
