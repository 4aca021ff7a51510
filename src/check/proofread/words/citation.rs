//! Ends a message with where the sheet has the words that were probably meant.

use foldhash::HashMap;

use super::concordance::{Concordance, Occurrence, WordId};
use super::tokens::Join;
use crate::check::proofread::suspect::{Suspect, other_records};

/// One word, or two in a row.
pub type Phrase = (WordId, Option<WordId>);

pub struct Claim<'c> {
    pub found: Occurrence<'c>,
    /// With a phrase, its message lacks the end: `"Stasney" may be a typo: "Stasny" is`.
    pub suspect: Suspect,
    pub phrase: Option<Phrase>,
}

/// A table, a record and a column.
type Place = (usize, usize, usize);

#[derive(Clone, Default)]
struct Uses {
    records: usize,
    last_record: Option<(usize, usize)>,
    /// In the first two records, since one of them may be the suspect's own.
    first: Vec<Place>,
}

/// The concordance's tallies are estimates, so this counts the records, in one pass for all claims.
pub fn cite(words: &Concordance, claims: Vec<Claim>) -> Vec<Suspect> {
    let mut phrases: HashMap<Phrase, usize> = HashMap::default();
    for phrase in claims.iter().filter_map(|claim| claim.phrase) {
        let next = phrases.len();
        phrases.entry(phrase).or_insert(next);
    }
    let found = find(words, &phrases);
    let in_record = |table: usize, record: usize| {
        let columns = words.tables[table].columns.iter().zip(&found[table]);
        columns.flat_map(move |(column, by_value)| {
            let here = by_value.get(column.ids[record] as usize).into_iter();
            here.flatten().map(|&phrase| (phrase, column.index))
        })
    };
    let mut uses = vec![Uses::default(); phrases.len()];
    let tables = words.tables.iter().enumerate();
    for (table, source) in tables.filter(|_| !phrases.is_empty()) {
        for record in 0..source.len() {
            in_record(table, record)
                .for_each(|(phrase, column)| uses[phrase].add((table, record, column)));
        }
    }
    let cite = |mut claim: Claim| {
        let Some(phrase) = claim.phrase.map(|phrase| phrases[&phrase]) else {
            return Some(claim.suspect);
        };
        let (own, uses) = (claim.found.cell.value.first as usize, &uses[phrase]);
        let is_in_own = in_record(0, own).any(|(other, _)| other == phrase);
        claim.suspect.message += &match uses.records - usize::from(is_in_own) {
            0 => " also in this record.".to_owned(),
            count => format!(" in {}.", other_records(count)),
        };
        let elsewhere = uses.first.iter().find(|it| (it.0, it.1) != (0, own));
        let &(table, record, column) = elsewhere.or(uses.first.first())?;
        Some(
            claim
                .suspect
                .see(words.tables[table].evidence(column, record)),
        )
    };
    claims.into_iter().filter_map(cite).collect()
}

/// The phrases in each distinct value, by table and column. A column with none has no values.
fn find(words: &Concordance, phrases: &HashMap<Phrase, usize>) -> Vec<Vec<Vec<Vec<usize>>>> {
    let tables = words.tables.iter();
    let mut found: Vec<_> = tables
        .map(|it| vec![Vec::new(); it.columns.len()])
        .collect();
    let mut is_start = vec![false; words.words.len()];
    phrases.keys().for_each(|it| is_start[it.0 as usize] = true);
    for cell in words.cells.iter().take_while(|_| !phrases.is_empty()) {
        let tokens = words.tokens(cell);
        for (index, token) in tokens.iter().enumerate() {
            if !is_start[token.word() as usize] {
                continue;
            }
            let next = tokens.get(index + 1).filter(|it| it.join() != Join::Break);
            let seconds = std::iter::once(None).chain(next.map(|it| Some(it.word())));
            for &phrase in seconds.filter_map(|second| phrases.get(&(token.word(), second))) {
                let by_value: &mut Vec<Vec<usize>> =
                    &mut found[cell.table as usize][cell.column.index];
                by_value.resize(cell.column.values.len(), Vec::new());
                by_value[cell.column.ids[cell.value.first as usize] as usize].push(phrase);
            }
        }
    }
    found
}

impl Uses {
    fn add(&mut self, place: Place) {
        let record = Some((place.0, place.1));
        if self.last_record != record {
            self.last_record = record;
            self.records += 1;
            self.first.extend((self.records <= 2).then_some(place));
        }
    }
}
