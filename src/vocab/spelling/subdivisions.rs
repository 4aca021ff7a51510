//! Recognizes mistyped subdivisions, the parts of a heading after `--`.
//!
//! Any place, date or name can be a subdivision, and LCSH shows only some of them. So a part is never
//! wrong for being unknown, only for being a plain slip from one that LCSH uses.

use std::sync::LazyLock;

use super::dictionary::{self, Rank};
use super::slip::{Slip, SlipKind};
use super::typos::each_typo;
use crate::value::fold::fold_words;
use crate::value::lexicon::{Lexicon, Tag};
use crate::vocab::{Lookup, store};

/// The subdivisions before this rank are each in about ten headings or more.
const WELL_USED: usize = 2_000;
/// A word this long is seldom one slip from another by chance.
const LONG_WORD: usize = 8;

/// The bundled LCSH's, because an installed copy may be an excerpt. build.rs writes both.
static KEYS: LazyLock<fst::Map<&[u8]>> = LazyLock::new(|| {
    let bytes = include_bytes!(concat!(env!("OUT_DIR"), "/subdivisions.fst"));
    fst::Map::new(&bytes[..]).expect("the build script wrote it")
});
static SPELLINGS: &str = include_str!(concat!(env!("OUT_DIR"), "/subdivisions.txt"));

/// The rank and the spellings of the subdivision with these folded words.
fn known(key: &str) -> Option<(usize, Vec<&'static str>)> {
    let bits = KEYS.get(key)?;
    let line = SPELLINGS[(bits >> 16) as usize..].lines().next()?;
    Some((usize::from(bits as u16), line.split('\t').collect()))
}

pub struct SubdivisionFixes {
    /// The heading with every correction, and otherwise as it was written.
    pub corrected: String,
    /// Each wrong part and the right one; there is at least one.
    pub parts: Vec<(String, &'static str)>,
    /// Whether only capitals change.
    pub is_only_case: bool,
}

pub fn subdivision_fixes(heading: &str) -> Option<SubdivisionFixes> {
    let (main, rest) = heading.split_once("--")?;
    let mut fixes = SubdivisionFixes {
        corrected: main.into(),
        parts: Vec::new(),
        is_only_case: true,
    };
    let mut previous = main.trim();
    for written in rest.split("--") {
        let part = written.trim().trim_end_matches('.');
        fixes.corrected += "--";
        match correction(part, previous) {
            Some(right) => {
                // `etc.` brings its own period.
                let wrong = if right.ends_with('.') {
                    written.trim()
                } else {
                    part
                };
                fixes.corrected += &written.replacen(wrong, right, 1);
                fixes.is_only_case &= wrong.eq_ignore_ascii_case(right);
                fixes.parts.push((wrong.into(), right));
                previous = right;
            }
            None => {
                fixes.corrected += written;
                previous = written.trim();
            }
        }
    }
    (!fixes.parts.is_empty()).then_some(fixes)
}

/// Whether a town may follow this part.
fn may_be_place(part: &str) -> bool {
    let is_topic = || {
        KEYS.contains_key(fold_words(part))
            || store::bundled("lcsh").is_some_and(|lcsh| lcsh.lookup(part) != Lookup::Unknown)
    };
    let entry = Lexicon::default().look_up(part);
    let is_word =
        entry.has(Tag::English) && (part.starts_with(char::is_lowercase) || !entry.has(Tag::Town));
    is_name(part) || !(is_word || is_topic())
}

fn is_name(part: &str) -> bool {
    let entry = Lexicon::default().look_up(part);
    let ends_in_capital = part
        .rsplit_once(' ')
        .is_some_and(|(_, last)| last.trim_start_matches('(').starts_with(char::is_uppercase));
    entry.is_proper() || entry.has(Tag::Region) || ends_in_capital
}

fn correction(part: &str, previous: &str) -> Option<&'static str> {
    if !part.is_ascii() {
        return None;
    }
    let key = fold_words(part);
    let is_town = || Lexicon::default().get(&key).has(Tag::Town);
    if let Some((rank, spellings)) = known(&key) {
        let bare = |text: &&'static str| text.trim_end_matches('.');
        let is_recased = spellings.iter().all(|text| bare(text) != part)
            && bare(&spellings[0]).eq_ignore_ascii_case(part);
        // Texas has a town called Mineral Wells.
        let is_common = part.starts_with(char::is_lowercase) || (rank < WELL_USED && !is_town());
        return (is_recased && is_common).then_some(spellings[0]);
    }
    // The commonest forms are always plural: `Maps`, `Interviews`.
    if let Some((rank, spellings)) = known(&format!("{key}s")) {
        let is_word = dictionary::entry(&key).is_word()
            && !is_name(spellings[0])
            && !is_name(part)
            && !is_town();
        if rank < WELL_USED / 4 && is_word && (!may_be_place(previous) || rank < WELL_USED / 20) {
            return Some(spellings[0]);
        }
    }

    slip_of(&key, previous)
}

/// The most used subdivision that an unknown one is a likely slip for.
fn slip_of(key: &str, previous: &str) -> Option<&'static str> {
    if !(4..=60).contains(&key.len()) {
        return None;
    }
    let is_phrase = key.contains(' ');
    let follows_place = may_be_place(previous);
    let is_unknown = |word: &str| {
        let entry = dictionary::entry(word);
        // A rare name is far less likely than a slip, except where a town may stand.
        let is_listed =
            entry.is_word() || entry.name > Rank::Rare || (entry.is_listed() && follows_place);
        !is_listed && !word.starts_with(char::is_numeric) && dictionary::uses_in_headings(word) == 0
    };
    let has_unknown_word = key.split(' ').any(is_unknown);
    if !has_unknown_word && !is_phrase {
        return None;
    }
    let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
    let mut found = Vec::new();
    each_typo(key, |meant| {
        let Some((rank, spellings)) = known(meant).filter(|_| digits(meant) == digits(key)) else {
            return;
        };
        let (slip, is_long) = (Slip::between(key, meant), key.len() >= LONG_WORD);
        let is_swap = slip.kind == SlipKind::Swapped && !slip.is_at_start;
        let is_inside = !slip.is_at_start && !slip.is_at_end;
        let is_well_used = rank < WELL_USED;
        let is_likely = match (is_name(spellings[0]), follows_place) {
            // A slip may make a real word, as `ans` is, but seldom turns one phrase into another.
            _ if !has_unknown_word => rank < WELL_USED / 10 && is_inside && key.len() > LONG_WORD,
            // Towns' names differ from each other in every way.
            (true, true) => {
                (is_swap && key.len() > 5)
                    || (is_well_used
                        && is_inside
                        && slip.kind <= SlipKind::LeftOut
                        && key.len() > 5)
            }
            (true, false) => is_swap || (is_well_used && (is_long || is_inside)),
            (false, true) => {
                is_phrase
                    || (is_swap && is_well_used)
                    || (is_inside && (is_long || is_well_used && key.len() > 5))
            }
            (false, false) => {
                is_phrase || is_swap || is_long || (is_well_used && !slip.is_at_start)
            }
        };
        found.extend(is_likely.then_some((rank, spellings[0])));
    });
    found.into_iter().min().map(|(_, text)| text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_corrected_and_the_rest_is_kept() {
        for (written, right) in [
            ("Miners--Utha--Intervews", "Miners--Utah--Interviews"),
            (
                "Texas -- Histroy -- 20th centruy.",
                "Texas -- History -- 20th century.",
            ),
            (
                "Ranches--New Mexcio--Pictoral works",
                "Ranches--New Mexico--Pictorial works",
            ),
            (
                "Idaho--Social Life And Customs",
                "Idaho--Social life and customs",
            ),
            ("Railroads--texas--Map", "Railroads--Texas--Maps"),
        ] {
            assert_eq!(
                subdivision_fixes(written).map(|it| it.corrected).as_deref(),
                Some(right)
            );
        }
    }

    #[test]
    fn names_places_and_dates_pass() {
        let headings = "Texas--Quanah; Texas--Mineral Wells; Arkansas--Hot Springs; Floods--Texas--Canyon; \
            Miners--Utah--Ophir--1890-1899; Cotton--Texas--Hockley County (Tex.); Mexico--Querétaro; \
            Schools--Charts, diagrams, etc; México--Historia; Horses--; --; Texas--History.";
        for heading in headings.split("; ") {
            assert!(subdivision_fixes(heading).is_none(), "{heading}");
        }
    }
}
