//! An unknown word that is one slip from a word of the dictionary, a place or LCSH.
//!
//! Most unknown words with a capital are real names, and most of those are one slip from something.
//! So a capitalized word needs to be long, or to have the kind of slip that makes no name.

use super::citation::Claim;
use super::concordance::Occurrence;
use super::rare::{FEW_RECORDS, RareWords, is_scrambled};
use super::tokens::{Case, Join};
use crate::check::proofread::role::Role;
use crate::value::lexicon::{Lexicon, Tag, is_among};
use crate::vocab::dictionary::{self, Entry, Rank};
use crate::vocab::places;
use crate::vocab::slip::{Slip, SlipKind};

/// The dictionary has these as names, but nobody's name is a slip for one.
const CALENDAR: &str = "january february august september october november december \
    monday tuesday wednesday thursday friday saturday sunday";

/// A name in this many of LCSH's headings is one that everybody knows.
const FAME: usize = 8;

pub fn is_unknown(found: Occurrence) -> bool {
    let entry = found.word().entry;
    match found.case() {
        Case::Lower => !entry.is_word() && entry.name < Rank::Usual,
        _ => !entry.is_listed(),
    }
}

/// The slower look-ups, for a word that is about to be reported.
pub fn is_known_elsewhere(found: Occurrence, meant: &str) -> bool {
    // LCSH has typos too.
    let is_stray = || {
        dictionary::uses_in_headings(found.key()) == 1
            && dictionary::uses_in_headings(meant) >= 2 * FAME
    };
    (found.case() != Case::Lower && places::is_known(found.key()))
        || (dictionary::is_known_elsewhere(found.key()) && !is_stray())
}

/// Whether the two end alike, and so are not forms of one word.
pub fn differs_inside(typed: &str, meant: &str) -> bool {
    let same = typed.bytes().zip(meant.bytes()).take_while(|(a, b)| a == b);
    same.count() + 3 < typed.len().max(meant.len())
        && !typed.ends_with(meant)
        && !meant.ends_with(typed)
}

pub fn check(found: Occurrence<'_>) -> Option<Claim<'_>> {
    let key = found.key();
    let entry = found.word().entry;
    // The lists of names have their share of typos, and short words such as `teh` are names too.
    let is_doubtful = !entry.is_word()
        && match found.case() {
            Case::Lower => key.len() < 5,
            _ => entry.name == Rank::Rare && key.len() >= 9,
        };
    // The rarest English words are more often met as typos: `casettes`.
    let is_archaic = entry.english == Rank::Rare
        && !entry.is_foreign
        && found.case() == Case::Lower
        && key.len() >= 7;
    let is_worth_a_search = (is_unknown(found) || is_doubtful || is_archaic)
        && found.word().usual_spelling().is_ascii()
        && !found.is_among_foreign_words()
        && !is_abbreviation(found);
    if !is_worth_a_search {
        return None;
    }

    let near = dictionary::near(key).into_iter();
    let near = near.map(|(meant, entry)| (Slip::between(key, &meant), meant, entry));
    let weigh = |(slip, meant, entry): (Slip, String, Entry)| {
        Some((weigh(found, &meant, slip, entry)?, meant))
    };
    let weighed = near.chain(with_other_double(key)).filter_map(weigh);
    let ((confidence, source), meant) = weighed.min_by_key(|it| std::cmp::Reverse(it.0.0))?;
    claim(found, &meant, confidence, source)
}

/// For a long word that is two slips from an everyday one.
pub fn check_far<'c>(found: Occurrence<'c>, rare: &RareWords<'c>) -> Option<Claim<'c>> {
    let key = found.key();
    if rare.far(found).is_none()
        || key.len() < 8
        || !(found.case() == Case::Lower || found.opens_sentence())
    {
        return None;
    }
    if !found.text().is_ascii() || is_species(found) || found.is_among_foreign_words() {
        return None;
    }
    let (meant, _) = dictionary::far(key).find(|(meant, entry)| {
        entry.english == Rank::Common
            && meant.len() >= key.len().min(9)
            && meant.bytes().last() == key.bytes().last()
            && differs_inside(key, meant)
    })?;
    claim(found, &meant, 50, "a word")
}

fn claim<'c>(
    found: Occurrence<'c>,
    meant: &str,
    confidence: u8,
    source: &str,
) -> Option<Claim<'c>> {
    if (found.key().len() >= 5 || confidence < 70) && is_known_elsewhere(found, meant) {
        return None;
    }
    let (typed, meant) = (found.text(), found.recased(meant));
    let known = if found.word().entry.is_word() {
        "common"
    } else {
        "known"
    };
    let message = format!(
        "\"{typed}\" may be a typo: it is not a {known} word, and \"{meant}\" is {source}."
    );
    Some(Claim {
        found,
        suspect: found.correction("typo", confidence, message, &meant),
        phrase: None,
    })
}

/// Cincinnati for Cincinatti. That is two slips, but one mistake.
fn with_other_double(key: &str) -> Vec<(Slip, String, Entry)> {
    let slip = Slip {
        kind: SlipKind::Doubled,
        is_at_start: false,
        is_at_end: false,
    };
    let mut found = Vec::new();
    for double in (1..key.len()).filter(|&at| key.len() > 6 && key[at - 1..at] == key[at..=at]) {
        let single = [&key[..double], &key[double + 1..]].concat();
        for at in (1..single.len()).filter(|&at| at + 1 != double) {
            let meant = [&single[..=at], &single[at..]].concat();
            let entry = dictionary::entry(&meant);
            found.extend(entry.is_listed().then_some((slip, meant, entry)));
        }
    }
    found
}

/// The confidence that `meant` was meant, and what it is.
fn weigh(found: Occurrence, meant: &str, slip: Slip, entry: Entry) -> Option<(u8, &'static str)> {
    if found.key().len() < 5 {
        let is_in_sentence =
            found.join() == Join::Space && found.step(1).is_some_and(|it| it.join() == Join::Space);
        let is_plain = found.case() == Case::Lower && is_in_sentence && slip.keeps_letters();
        if is_plain && is_among("the and with from", meant) {
            return Some((70, "a word"));
        }
        let is_unlisted = !found.word().entry.is_listed() && found.word().records() == 1;
        let is_likely = is_plain && is_unlisted && !slip.is_at_start && meant.len() >= 4;
        return (is_likely && entry.english == Rank::Common).then_some((55, "a word"));
    }
    if found.word().entry.is_listed() && found.case() != Case::Lower && entry.english < Rank::Common
    {
        return None;
    }
    if found.word().entry.english == Rank::Rare {
        let is_plain =
            matches!(slip.kind, SlipKind::Doubled | SlipKind::LeftOut) && !slip.is_at_start;
        let is_likely =
            is_plain && entry.english == Rank::Common && differs_inside(found.key(), meant);
        return is_likely.then_some((55, "one"));
    }
    let is_other_ending = slip.is_at_end && slip.kind != SlipKind::Doubled;
    // What many records agree on is a word of their own, unless two of its letters are swapped.
    let most_records = FEW_RECORDS * if slip.kind == SlipKind::Swapped { 3 } else { 1 };
    if (found.word().records() > most_records && !is_scrambled(found.word()))
        || slip.is_at_start
        || (is_other_ending
            && (found.case() != Case::Lower
                || (!slip.keeps_letters() && entry.english < Rank::Common && meant.len() < 9)))
    {
        return None;
    }
    let as_word = match found.case() {
        _ if is_among(CALENDAR, meant) && meant.len() > 6 => Some(85),
        Case::Lower => as_small_word(found, slip, entry),
        _ if completes_name(found, meant) => return Some((80, "part of a well-known name")),
        _ => as_capitalized_word(found, slip, entry),
    };
    let as_word = as_word.map(|confidence| (confidence, "a word"));
    as_word.or_else(|| as_name_or_term(found, meant, slip, entry))
}

/// Los Angeles, Abraham Lincoln, Main Street.
fn completes_name(found: Occurrence, meant: &str) -> bool {
    let is_joined = |other: &Occurrence, later: Occurrence| {
        other.case() != Case::Lower && later.join() == Join::Space
    };
    let before = found.step(-1).filter(|it| is_joined(it, found));
    let after = found.step(1).filter(|it| is_joined(it, *it));
    let names = [
        before.map(|it| [it.key(), meant]),
        after.map(|it| [meant, it.key()]),
    ];
    names.into_iter().flatten().any(|name| {
        let entry = Lexicon::default().get(&name.join(" "));
        entry.is_known() && !entry.has(Tag::Weak)
    })
}

/// A species follows its genus, or the genus's initial.
fn is_species(found: Occurrence) -> bool {
    let is_genus = |last: Occurrence| {
        last.case() == Case::Capitalized
            && match found.join() {
                Join::Period => last.key().len() == 1,
                Join::Space => {
                    last.word().entry.english < Rank::Usual && last.word().entry.name < Rank::Common
                }
                _ => false,
            }
    };
    found.step(-1).is_some_and(is_genus)
}

fn as_small_word(found: Occurrence, slip: Slip, meant: Entry) -> Option<u8> {
    if meant.english < Rank::Usual || found.cell.column.role == Role::Name || is_species(found) {
        return None;
    }
    let is_plain = slip.kind <= SlipKind::OtherVowel && !slip.is_at_end;
    let is_likely = is_plain && found.key().len() >= 6 && meant.english == Rank::Common;
    Some(if is_likely { 84 } else { 60 })
}

fn as_capitalized_word(found: Occurrence, slip: Slip, meant: Entry) -> Option<u8> {
    if meant.english < Rank::Usual || found.is_in_personal_name() {
        return None;
    }
    // A column of terms has few names, and its values start with a capital.
    let length = found.key().len() + 2 * usize::from(found.cell.column.role == Role::Term);
    match (slip.kind, length) {
        (SlipKind::Swapped, 8..) => Some(88),
        (_, 9..) if slip.kind <= SlipKind::OtherVowel && meant.english == Rank::Common => Some(82),
        (SlipKind::Swapped, 6..) | (_, 10..) => Some(65),
        (SlipKind::Swapped | SlipKind::LeftOut, 5) if meant.english == Rank::Common => Some(55),
        (_, 8..) if slip.kind <= SlipKind::OtherVowel => Some(60),
        (_, 8..) if meant.english == Rank::Common => Some(50),
        (_, 6..) if found.opens_sentence() && meant.english == Rank::Common => Some(50),
        (SlipKind::Added, 6) => None,
        (_, 6..) if slip.keeps_letters() && meant.english == Rank::Common => Some(50),
        _ => None,
    }
}

fn as_name_or_term(
    found: Occurrence,
    meant: &str,
    slip: Slip,
    entry: Entry,
) -> Option<(u8, &'static str)> {
    let (length, is_small) = (found.key().len(), found.case() == Case::Lower);
    let is_forename = || {
        length >= 7
            && slip.keeps_letters()
            && Lexicon::default().get(meant).has(Tag::MostlyForename)
    };
    let is_famous = || {
        length >= 8
            && slip.kind <= SlipKind::OtherVowel
            && dictionary::uses_in_headings(meant) >= FAME
    };
    if !is_small
        && entry.name == Rank::Common
        && ((slip.kind == SlipKind::Swapped && length >= 6) || is_famous() || is_forename())
    {
        return Some((60, "a well-known name"));
    }
    if slip.kind > SlipKind::OtherVowel || (!is_small && found.is_in_personal_name()) {
        return None;
    }

    let is_long = length >= 9 && slip.keeps_letters();
    if !is_small
        && (is_long || (found.is_place_name() && length >= 6))
        && entry.name >= Rank::Usual
        && !entry.is_foreign
        && places::is_known(meant)
    {
        return Some((if is_long { 70 } else { 55 }, "a place"));
    }
    let is_term = (is_small || (length >= 10 && found.cell.column.role == Role::Term))
        && entry.english < Rank::Usual;
    (is_long && is_term && !slip.is_at_end && dictionary::uses_in_headings(meant) > 0)
        .then_some((60, "in LCSH"))
}

/// Bldgs., Engrs.
fn is_abbreviation(found: Occurrence) -> bool {
    let vowels = found.key().matches(['a', 'e', 'i', 'o', 'u', 'y']).count();
    let is_short_capitals = found.case() == Case::Upper && found.key().len() < 7;
    is_short_capitals || (vowels < 2 && found.cell.value.text[found.span().end..].starts_with('.'))
}
