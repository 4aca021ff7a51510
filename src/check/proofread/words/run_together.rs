//! Two words that have lost the space between them: `ofthe`, `MikeTeigham`.

use super::citation::Claim;
use super::concordance::Occurrence;
use super::misspelled::{is_known_elsewhere, is_unknown};
use super::rare::{FEW_RECORDS, RareWords, halves};
use super::tokens::Case;
use crate::check::proofread::role::Role;
use crate::value::language::is_english_function_word;
use crate::value::lexicon::{Lexicon, Tag};
use crate::vocab::dictionary::{self, Rank};

pub fn check<'c>(found: Occurrence<'c>, rare: &RareWords<'c>) -> Option<Claim<'c>> {
    let (words, own) = (found.words, found.word().records());
    if !is_unknown(found) || own > FEW_RECORDS || found.key().len() < 5 {
        return None;
    }
    let usual = halves(words, found.word()).max_by_key(|&(first, second)| rare.pair(first, second));
    let usual = usual.filter(|&(first, second)| rare.pair(first, second) >= own);
    let (at, confidence) = match usual {
        Some((first, second)) => {
            let is_plain = found.case() == Case::Mixed
                || [first, second]
                    .iter()
                    .any(|&it| is_short_word(&words.word(it).key));
            let is_likely = rare.pair(first, second) >= own * if is_plain { 2 } else { 5 };
            (words.word(first).key.len(), if is_likely { 85 } else { 55 })
        }
        None => at_capital(found).or_else(|| at_short_word(found))?,
    };
    let typed = found.text();
    // A column of codes or terms may have StillImage on purpose.
    let is_code = found.case() == Case::Mixed && typed == found.cell.value.text.trim();
    if !typed.is_ascii() || is_code || is_known_elsewhere(found, "") {
        return None;
    }
    let meant = format!("{} {}", &typed[..at], &typed[at..]);
    let message = match usual {
        Some(_) => format!("\"{typed}\" may lack a space: \"{meant}\" is"),
        None => format!(
            "\"{typed}\" may lack a space: it is in no dictionary, but reads as \"{meant}\"."
        ),
    };
    Some(Claim {
        found,
        suspect: found.correction("run-together", confidence, message, &meant),
        phrase: usual.map(|(first, second)| (first, Some(second))),
    })
}

fn is_short_word(key: &str) -> bool {
    key == "in" || is_english_function_word(key)
}

/// Brands are written so too, but start with neither a forename nor a small letter.
fn at_capital(found: Occurrence) -> Option<(usize, u8)> {
    if found.case() != Case::Mixed
        || !matches!(
            found.cell.column.role,
            Role::Title | Role::Prose | Role::Name
        )
    {
        return None;
    }
    let typed = found.text().as_bytes();
    let is_seam = |three: &[u8]| {
        three[0].is_ascii_lowercase()
            && three[1].is_ascii_uppercase()
            && three[2].is_ascii_lowercase()
    };
    let at = 1 + typed.windows(3).position(is_seam)?;
    let (first, second) = found.key().split_at_checked(at)?;
    let is_forename =
        at > 3 && first != "fitz" && Lexicon::default().get(first).has(Tag::MostlyForename);
    let is_small = typed[0].is_ascii_lowercase()
        && (is_short_word(first) || (at > 3 && dictionary::entry(first).english == Rank::Common))
        && dictionary::is_listed(second);
    // Two of the sheet's own names.
    let is_name = |key: &str| {
        let word = found.words.id(key).map(|id| found.words.word(id));
        word.is_some_and(|it| key.len() > 3 && it.entry.english < Rank::Usual)
    };
    if is_forename || is_small || (is_name(first) && is_name(second)) {
        return Some((at, 70));
    }
    // A brand is seldom one of two long words that the sheet also has apart.
    let is_own = |key: &str| key.len() > 4 && found.words.id(key).is_some();
    (is_own(first) && is_own(second) && found.word().records() == 1).then_some((at, 55))
}

fn at_short_word(found: Occurrence) -> Option<(usize, u8)> {
    let key = found.key();
    // The other short words are also the starts and ends of longer ones.
    let is_short = |part: &str| matches!(part, "the" | "of" | "and" | "with" | "from");
    let is_word = |part: &str| {
        is_short_word(part) || (part.len() > 3 && dictionary::entry(part).english == Rank::Common)
    };
    let is_seam = |&at: &usize| {
        let (first, second) = key.split_at(at);
        // Short words make compounds: townsite, streetscape.
        let are_long = first.len().min(second.len()) >= 5 && key.len() >= 13;
        (is_short(first) && is_word(second))
            || (is_word(first) && (is_short(second) || (are_long && is_word(second))))
    };
    let at = (2..key.len() - 1).find(is_seam)?;
    let is_small = found.case() == Case::Lower || (key.len() >= 11 && !found.is_in_personal_name());
    (is_small && !found.is_among_foreign_words()).then_some((at, 70))
}
