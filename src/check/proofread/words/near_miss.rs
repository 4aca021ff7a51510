//! A rare word or name that is a slip or two from another in the sheet: Stasney beside Stasny.

use super::citation::Claim;
use super::concordance::{Occurrence, Word, WordId};
use super::context::TITLES;
use super::misspelled::{differs_inside, is_known_elsewhere, is_unknown};
use super::rare::{FEW_RECORDS, RareWords, Support};
use super::tokens::{Case, Join};
use crate::check::proofread::role::Role;
use crate::value::fold::fold_words;
use crate::value::language::is_function_word;
use crate::value::lexicon::{Lexicon, Tag, is_among};
use crate::value::text::roman_value;
use crate::vocab::dictionary::Rank;
use crate::vocab::slip::{Slip, SlipKind};

/// A rare word, and a word of the sheet's that may be meant.
struct Pair<'c> {
    found: Occurrence<'c>,
    typed: &'c Word<'c>,
    meant: &'c Word<'c>,
    slip: Slip,
    /// A telling word that stands beside both.
    shared: Option<Support<'c>>,
}

pub fn check<'c>(found: Occurrence<'c>, rare: &RareWords<'c>) -> Option<Claim<'c>> {
    let is_typo = is_unknown(found);
    let weigh = |meant_id| {
        let pair = Pair::new(found, meant_id, rare)?;
        let confidence = if is_typo {
            pair.as_typo()
        } else {
            pair.as_variant()
        };
        Some((confidence?, meant_id, pair))
    };
    let weighed = rare.near(found).filter_map(weigh);
    let (mut confidence, meant_id, pair) = weighed.min_by_key(|it| std::cmp::Reverse(it.0))?;
    if is_typo && is_known_elsewhere(found, &pair.meant.key) {
        confidence = pair.as_variant()?;
    }
    Some(claim(&pair, meant_id, confidence))
}

/// For a long word that is two slips away.
pub fn check_far<'c>(found: Occurrence<'c>, rare: &RareWords<'c>) -> Option<Claim<'c>> {
    let weigh = |&meant_id: &WordId| {
        let pair = Pair::new(found, meant_id, rare)?;
        Some((pair.as_two_typos()?, meant_id, pair))
    };
    let weighed = rare.far(found)?.iter().filter_map(weigh);
    let (confidence, meant_id, pair) = weighed.max_by_key(|it| (it.0, it.2.meant.records()))?;
    (!is_known_elsewhere(found, &pair.meant.key)).then(|| claim(&pair, meant_id, confidence))
}

fn claim<'c>(pair: &Pair<'c>, meant_id: WordId, confidence: u8) -> Claim<'c> {
    let found = pair.found;
    let (typed, meant) = (found.text(), found.recased(pair.meant.usual_spelling()));
    let (rule, what) = match is_unknown(found) {
        true => ("typo", "a typo"),
        false => ("variant", "the same name in another spelling"),
    };
    let lead = format!("\"{typed}\" may be {what}: \"{meant}\" is");
    Claim {
        found,
        suspect: found.correction(rule, confidence, lead, &meant),
        phrase: Some((meant_id, None)),
    }
}

/// Whether it follows a forename, where a final `s` makes another name rather than a plural.
fn is_surname(found: Occurrence) -> bool {
    let is_forename = |last: Occurrence| {
        last.case() == Case::Capitalized
            && Lexicon::default().get(last.key()).has(Tag::MostlyForename)
    };
    let is_possessive = found
        .step(1)
        .is_some_and(|it| it.join() == Join::Apostrophe);
    found.case() == Case::Capitalized
        && found.join() == Join::Space
        && found.word().entry.english < Rank::Usual
        && !is_possessive
        && found.step(-1).is_some_and(is_forename)
}

impl<'c> Pair<'c> {
    fn new(found: Occurrence<'c>, meant_id: WordId, rare: &RareWords<'c>) -> Option<Self> {
        let (typed, meant) = (found.word(), found.words.word(meant_id));
        let slip = Slip::between(&typed.key, &meant.key);
        let is_plural =
            |one: &Word, many: &Word| many.key.strip_suffix('s') == Some(one.key.as_str());
        let is_acronym = found.case() == Case::Upper && typed.key.len() < 6;
        let is_inflected = slip.is_at_end && found.is_among_foreign_words();
        // A Topekan is from Topeka.
        let is_demonym = meant.key.ends_with(['a', 'e', 'i', 'o'])
            && typed.key.strip_suffix('n') == Some(&meant.key)
            && meant.entry.english < Rank::Usual;
        // JohnsonA has lost a space, not gained a letter.
        let is_run_on = found.case() == Case::Mixed && (slip.is_at_start || slip.is_at_end);
        let is_translation = !typed.usual_spelling().is_ascii()
            && meant.usual_spelling().is_ascii()
            && meant.entry.english >= Rank::Usual;
        if ((is_plural(typed, meant) || is_plural(meant, typed)) && !is_surname(found))
            || is_inflected
            || is_demonym
            || is_run_on
            || is_translation
            || (is_acronym && slip.kind != SlipKind::Swapped)
            || roman_value(&typed.key).is_some()
        {
            return None;
        }
        let shared = rare.support(found, meant_id).into_iter().flatten();
        // Many short surnames follow the same initial.
        let is_telling =
            |key: &str| !is_function_word(key) && (key.len() > 1 || typed.key.len() > 6);
        let shared = shared.filter(|it| is_telling(it.neighbour.key()));
        Some(Self {
            found,
            typed,
            meant,
            slip,
            shared: shared.max_by_key(|it| it.records),
        })
    }

    fn is_outnumbered(&self, times: u32) -> bool {
        self.meant.records() >= times * self.typed.records()
    }

    /// Headings and titles get more care, so a record's prose is likelier to be wrong than they are.
    fn differs_from_own_heading(&self) -> bool {
        let (cell, table) = (self.found.cell, self.found.words.tables[0]);
        let is_in_heading = |word: &Word| {
            let columns = table.with_role(&[Role::Term, Role::Name, Role::Place, Role::Title]);
            let mut columns =
                columns.filter(|it| it.role != Role::Title || cell.column.role == Role::Prose);
            columns.any(|column| {
                fold_words(column.text(cell.value.first as usize))
                    .split(' ')
                    .any(|it| it == word.key)
            })
        };
        !is_in_heading(self.typed) && is_in_heading(self.meant)
    }

    /// For a word that no dictionary has.
    fn as_typo(&self) -> Option<u8> {
        let (length, slip, entry) = (self.typed.key.len(), self.slip, self.meant.entry);
        let is_few = self.typed.records() <= FEW_RECORDS;
        let is_better =
            (is_few && entry.is_listed()) || self.is_outnumbered(if is_few { 3 } else { 5 });
        if self.shared.is_some() {
            return match length {
                _ if !is_better && length > 5 && self.differs_from_own_heading() => Some(70),
                _ if !is_better => (is_few && length > 5 && self.is_outnumbered(2)).then_some(50),
                // Another last letter is often another form of the word.
                _ if slip.is_at_end
                    && slip.kind == SlipKind::OtherVowel
                    && entry.english < Rank::Usual =>
                {
                    Some(55)
                }
                // A first letter may be a prefix: eneolithic, asymmetric.
                5.. if slip.is_at_start
                    && slip.kind == SlipKind::Added
                    && !self.is_outnumbered(3) =>
                {
                    Some(60)
                }
                5.. => Some(92),
                4 if self.is_outnumbered(3) => Some(85),
                _ => self.is_outnumbered(3).then_some(55),
            };
        }
        let is_swap = slip.kind == SlipKind::Swapped;
        let is_short = match self.found.case() {
            Case::Lower if is_swap => length < 4 && !is_function_word(&self.meant.key),
            _ => length < if is_swap { 4 } else { 5 },
        };
        let has_other_start =
            slip.is_at_start && !is_swap && !(length >= 8 && entry.english >= Rank::Usual);
        if !is_better || has_other_start {
            let is_name = self.found.case() == Case::Capitalized && length >= 7 && is_few;
            let is_likely = is_name && !has_other_start && slip.keeps_letters() && !slip.is_at_end;
            return (is_likely && self.differs_from_own_heading()).then_some(60);
        }
        if self.found.is_among_foreign_words() {
            let times = if !entry.is_listed() {
                5
            } else if length < 8 {
                2
            } else {
                0
            };
            return (length >= 6 && self.is_outnumbered(times)).then_some(55);
        }
        if is_short || (slip.is_at_end && !slip.keeps_letters()) {
            let is_likely = length >= 4 && entry.rank() == Rank::Common && self.is_outnumbered(5);
            return (is_likely && !self.found.is_in_personal_name()).then_some(55);
        }
        if self.found.case() == Case::Lower {
            let is_prefix = slip.is_at_start && slip.kind == SlipKind::Added;
            let is_likely = entry.english >= Rank::Usual && !is_prefix;
            return Some(if is_likely { 88 } else { 60 });
        }
        let is_plain_slip = slip.keeps_letters() && (length >= 6 || is_swap);
        let is_long = length >= 8;
        let is_inside =
            entry.english >= Rank::Usual || differs_inside(&self.typed.key, &self.meant.key);
        if is_plain_slip
            && (self.is_outnumbered(5)
                || (is_long && is_inside && !self.found.is_in_personal_name()))
        {
            return Some(82);
        }
        let is_plain_word = entry.english == Rank::Common && !self.found.is_in_personal_name();
        let times = if slip.kind <= SlipKind::OtherVowel || is_plain_word {
            3
        } else {
            10
        };
        let is_long_enough = length >= 6 || (is_plain_word && slip.keeps_letters());
        (is_long || (is_long_enough && self.is_outnumbered(times))).then_some(60)
    }

    fn as_two_typos(&self) -> Option<u8> {
        let (length, is_listed) = (self.typed.key.len(), self.meant.entry.is_listed());
        if !differs_inside(&self.typed.key, &self.meant.key) {
            return None;
        }
        let has_rest_of_name = self.shared.is_some_and(|it| it.neighbour.key().len() > 1);
        if has_rest_of_name && (self.is_outnumbered(2) || (is_listed && length >= 10)) {
            return Some(if self.is_outnumbered(3) { 75 } else { 60 });
        }
        let is_usual = match self.found.is_in_personal_name() || self.found.is_among_foreign_words()
        {
            true => length >= 9 && self.is_outnumbered(10),
            false => {
                length >= 8
                    && self.is_outnumbered(if self.meant.entry.english == Rank::Common {
                        2
                    } else {
                        10
                    })
            }
        };
        (is_usual || (length >= 9 && self.differs_from_own_heading())).then_some(55)
    }

    /// For a real name, which only the rest of the name can show to be the wrong one.
    fn as_variant(&self) -> Option<u8> {
        let (typed, meant) = (self.typed.entry, self.meant.entry);
        let are_common = typed.name == Rank::Common && meant.name == Rank::Common;
        let is_other_form = self.slip.is_at_end && self.slip.kind != SlipKind::Doubled;
        // The lists of names have their share of typos.
        let is_obscure =
            typed.rank() == Rank::Rare && !typed.is_foreign && self.typed.key.len() >= 6;
        let is_plain_slip = self.slip.keeps_letters() && !self.slip.is_at_start && !is_other_form;
        let if_alone = (is_obscure && is_plain_slip && self.is_outnumbered(5)).then_some(55);
        if self.found.is_among_foreign_words() {
            return if_alone;
        }
        if self.found.case() == Case::Lower
            || self.typed.key.len() < 5
            || Case::of(self.meant.usual_spelling()) == Case::Lower
            || (typed.english > Rank::Absent && meant.english >= Rank::Usual)
            || (are_common && is_other_form)
        {
            return None;
        }
        let own = self.typed.records();
        let is_rest_of_name = |it: &Support| {
            let elsewhere = it.neighbour.word().records().saturating_sub(own);
            it.neighbour.case() != Case::Lower
                && !is_among(TITLES, it.neighbour.key())
                && it.records * 3 >= elsewhere.min(self.meant.records())
        };
        match self.shared.filter(is_rest_of_name) {
            Some(it) if it.records >= 5 * own && !are_common => Some(82),
            Some(it) => {
                let wins_tie = || meant.name > typed.rank() || self.differs_from_own_heading();
                (it.records > own || (it.records == own && wins_tie())).then_some(60)
            }
            None => if_alone,
        }
    }
}
