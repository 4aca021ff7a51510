//! A name with other capitals or accents than it usually has: Mcdonald among many McDonald.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::concordance::{Cell, Concordance, Occurrence, Word};
use super::rare::FEW_RECORDS;
use super::tokens::Case;
use crate::check::proofread::suspect::Suspect;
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
    let is_odd = own <= FEW_RECORDS
        && count >= own * if typed.is_ascii() { 5 } else { 2 }
        && ((is_name(typed) && is_name(usual)) || (has_other_accent && Case::of(typed) == Case::of(usual)))
        && !is_other_word
// The rare spelling may be the careful one.
&& typed.len() <= usual.len()
        && !typed.nfc().eq(usual.nfc());
    is_odd.then_some((usual, count))
}
