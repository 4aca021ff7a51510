//! The words that few records have, and what the rest of the sheet offers in their place.

use foldhash::HashMap;

use super::concordance::{Concordance, Occurrence, Tally, Word, WordId};
use super::tokens::{Case, Join};
use crate::check::proofread::is_read_closely;
use crate::vocab::dictionary::{self, Rank};
use crate::vocab::slip::{far_neighbours, neighbours};

/// A word in more records than these is rare only if no dictionary has it.
pub const FEW_RECORDS: u32 = 3;
/// A typo may be copied down a column, but seldom further than this.
const MOST_RECORDS: u32 = 20;
/// Bounds the searches in a sheet with a very large vocabulary. Unknown words are taken first.
const MAX_WORDS: usize = 8_000;
/// The same for the much slower search for words two slips away.
const MAX_FAR_WORDS: usize = 1_000;

pub struct RareWords<'c> {
    pub occurrences: Vec<Occurrence<'c>>,
    /// The sheet's words that are one slip from each rare one, most frequent first.
    near: HashMap<WordId, Vec<WordId>>,
    /// The same for two slips, from the long words that no dictionary has.
    far: HashMap<WordId, Vec<WordId>>,
    /// Only the pairs with a word that is rare, near a rare one, or the start of one.
    pairs: HashMap<(WordId, WordId), Tally>,
}

/// A word beside a rare one, and how often the sheet has it beside the word that may be meant.
#[derive(Clone, Copy)]
pub struct Support<'c> {
    pub neighbour: Occurrence<'c>,
    pub records: u32,
}

impl<'c> RareWords<'c> {
    pub fn new(words: &'c Concordance<'c>) -> Self {
        let is_plain = |word: &Word| (3..30).contains(&word.key.len()) && word.key.is_ascii();
        let plain = (0..).zip(&words.words).filter(|(_, word)| is_plain(word));
        let mut plain: Vec<(WordId, &Word)> = plain.collect();
        let is_rare = |word: &Word| match word.entry.is_listed() {
            _ if is_scrambled(word) => true,
            true if word.entry.is_word() || word.entry.name > Rank::Rare => {
                word.records() <= FEW_RECORDS
            }
            _ => word.records() <= MOST_RECORDS,
        };
        let mut rare: Vec<_> = plain.iter().copied().filter(|it| is_rare(it.1)).collect();
        if rare.len() > MAX_WORDS {
            rare.sort_by_key(|(_, word)| word.entry.rank());
            rare.truncate(MAX_WORDS);
            plain.retain(|(_, word)| word.records() > 1);
        }
        plain.sort_unstable_by_key(|&(_, word)| &word.key);
        let keys = plain.iter().map(|&(id, word)| (&word.key, u64::from(id)));
        let keys = fst::Map::from_iter(keys).expect("the keys are sorted and distinct");

        let mut is_chosen = vec![false; words.words.len()];
        let mut is_paired = is_chosen.clone();
        let (mut near, mut far) = (HashMap::default(), HashMap::default());
        let most_far = if is_read_closely(words.tables[0]) {
            MAX_FAR_WORDS
        } else {
            0
        };
        for (id, word) in rare {
            let found = neighbours(keys.as_fst(), &word.key).into_iter();
            let mut found: Vec<WordId> = found.map(|(_, id)| id as WordId).collect();
            found.sort_by_key(|&id| std::cmp::Reverse(words.word(id).records()));
            let halves = halves(words, word).map(|(first, _)| first);
            let mut further = Vec::new();
            if far.len() < most_far
                && !word.entry.is_listed()
                && word.key.len() >= 7
                && word.records() <= FEW_RECORDS
            {
                further.extend(
                    far_neighbours(keys.as_fst(), &word.key)
                        .iter()
                        .map(|it| it.1 as WordId),
                );
                far.insert(id, further.clone());
            }
            for other in found.iter().copied().chain(halves).chain(further) {
                (is_paired[id as usize], is_paired[other as usize]) = (true, true);
            }
            is_chosen[id as usize] = !found.is_empty() || word.entry.english == Rank::Absent;
            near.insert(id, found);
        }
        let mut occurrences = words.find_words(&is_chosen);
        occurrences.retain(|&found| !is_fragment(found));
        let pairs = match occurrences.is_empty() {
            true => HashMap::default(),
            false => count_pairs(words, &is_paired),
        };
        Self {
            occurrences,
            near,
            far,
            pairs,
        }
    }

    pub fn near(&self, found: Occurrence) -> impl Iterator<Item = WordId> {
        self.near.get(&found.id()).into_iter().flatten().copied()
    }

    /// `None` for a word that is not worth the search.
    pub fn far(&self, found: Occurrence) -> Option<&[WordId]> {
        self.far.get(&found.id()).map(Vec::as_slice)
    }

    /// About how many records have one word directly before the other.
    pub fn pair(&self, first: WordId, second: WordId) -> u32 {
        self.pairs.get(&(first, second)).map_or(0, |it| it.records)
    }

    /// For the word before `found` and for the word after it. Two capitalized words count in either
    /// order, as a name is written both ways.
    pub fn support(&self, found: Occurrence<'c>, meant: WordId) -> [Option<Support<'c>>; 2] {
        [-1, 1].map(|side| {
            let neighbour = found.step(side)?;
            let (pair, join) = match side {
                -1 => ((neighbour.id(), meant), found.join()),
                _ => ((meant, neighbour.id()), neighbour.join()),
            };
            let is_name = found.case() != Case::Lower && neighbour.case() != Case::Lower;
            let reversed = if is_name {
                self.pair(pair.1, pair.0)
            } else {
                0
            };
            let records = self.pair(pair.0, pair.1).max(reversed);
            (join != Join::Break && records > 0).then_some(Support { neighbour, records })
        })
    }
}

/// A long everyday word with two letters swapped, which is wrong however often it was copied.
pub fn is_scrambled(word: &Word) -> bool {
    let key = &word.key;
    let is_meant = |at: usize| {
        let swapped = [
            &key[..at],
            &key[at + 1..at + 2],
            &key[at..=at],
            &key[at + 2..],
        ]
        .concat();
        dictionary::entry(&swapped).english == Rank::Common
    };
    key.len() >= 9
        && key.is_ascii()
        && !word.entry.is_word()
        && word.entry.name <= Rank::Rare
        && (1..key.len() - 2).any(is_meant)
}

/// The ways in which a word that is not English splits into two of the sheet's.
pub fn halves<'c>(
    words: &'c Concordance<'c>,
    word: &'c Word<'c>,
) -> impl Iterator<Item = (WordId, WordId)> {
    let is_unknown = !word.entry.is_word() && word.entry.name < Rank::Usual;
    let places = 2..if is_unknown { word.key.len() - 1 } else { 0 };
    places.filter_map(|at| Some((words.id(word.key.get(..at)?)?, words.id(&word.key[at..])?)))
}

/// The `hasn` of `hasn't`, `callin'`, and either part of a word that was broken at the end of a line.
fn is_fragment(found: Occurrence) -> bool {
    let next = found.step(1);
    let is_one_word = |first: Occurrence, second: Occurrence| {
        let whole = || [first.key(), second.key()].concat();
        second.join() == Join::Hyphen && dictionary::entry(&whole()).is_word()
    };
    let is_elided = || found.cell.value.text[found.span().end..].starts_with(['\'', '’']);
    (found.key().ends_with("in") && is_elided())
        || next.is_some_and(|next| next.join() == Join::Apostrophe && next.key() != "s")
        || next.is_some_and(|next| is_one_word(found, next))
        || found.step(-1).is_some_and(|last| is_one_word(last, found))
}

fn count_pairs(words: &Concordance, is_paired: &[bool]) -> HashMap<(WordId, WordId), Tally> {
    let mut pairs: HashMap<_, Tally> = HashMap::default();
    for cell in &words.cells {
        for two in words.tokens(cell).windows(2) {
            let pair = (two[0].word(), two[1].word());
            let is_wanted = is_paired[pair.0 as usize] | is_paired[pair.1 as usize];
            if is_wanted && two[1].join() != Join::Break {
                pairs.entry(pair).or_default().add(cell);
            }
        }
    }
    pairs
}
