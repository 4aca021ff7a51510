//! Every word of a sheet and of the project's other sheets, in order and counted.
//!
//! Each distinct cell is read once. Transcriptions are left out: their spellings are the item's own.

use std::iter;
use std::ops::Range;

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::tokens::{Case, Join, tokens};
use crate::check::proofread::role::Role;
use crate::check::proofread::table::{Column, Table, Value};
use crate::value::fold::fold;
use crate::vocab::dictionary::{self, Entry};

/// Finding a word's place reads its cell again, so the words of one cell are limited.
const MAX_WORDS_IN_CELL: usize = 5_000;

/// An index into `Concordance::words`.
pub type WordId = u32;

pub struct Concordance<'t> {
    /// The sheet that is being proofread, and then the others.
    pub tables: Vec<&'t Table<'t>>,
    pub words: Vec<Word<'t>>,
    pub cells: Vec<Cell<'t>>,
    ids: HashMap<String, WordId>,
    tokens: Vec<Token>,
}

/// A word, whatever its capitals and accents.
pub struct Word<'t> {
    pub key: String,
    pub entry: Entry,
    pub tally: Tally,
    /// Each way that it is written, and how often.
    pub spellings: Vec<(&'t str, u32)>,
}

/// One of a column's distinct values.
pub struct Cell<'t> {
    pub column: &'t Column<'t>,
    pub value: &'t Value<'t>,
    /// An index into `Concordance::tables`.
    pub table: u32,
    tokens: Range<u32>,
}

/// Packed, as a large sheet has millions: the word, two bits of case and three of join.
#[derive(Clone, Copy)]
pub struct Token(u32);

/// One way of writing a word, while it is being counted.
struct Spelling {
    token: Token,
    /// Among the word's spellings.
    index: u32,
    count: u32,
}

/// About how many records have something. A title that is repeated in a second column counts once.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub records: u32,
    last_record: (u32, u32),
    last_count: u32,
}

/// A word in its place.
#[derive(Clone, Copy)]
pub struct Occurrence<'c> {
    pub words: &'c Concordance<'c>,
    pub cell: &'c Cell<'c>,
    /// Among the cell's words.
    pub index: usize,
}

impl<'t> Concordance<'t> {
    pub fn new(table: &'t Table<'t>) -> Self {
        let tables: Vec<&Table> = iter::once(table).chain(&table.others).collect();
        let mut cells = Vec::new();
        for (table, source) in (0..).zip(&tables) {
            let is_read = |it: &&Column| it.role.has_words() && it.role != Role::Transcription;
            for column in source.columns.iter().filter(is_read) {
                cells.extend(column.values.iter().map(|value| Cell {
                    column,
                    value,
                    table,
                    tokens: 0..0,
                }));
            }
        }
        // A tally needs the cells of a record together.
        cells.sort_by_key(|cell| (cell.table, cell.value.first));
        let mut all = Self {
            tables,
            words: Vec::new(),
            cells: Vec::new(),
            ids: HashMap::default(),
            tokens: Vec::new(),
        };
        // This loop meets every word, so what it touches is kept small: a number stands for the text.
        let mut spellings: HashMap<u64, Spelling> = HashMap::default();
        let mut tallies: Vec<Tally> = Vec::new();
        for cell in &mut cells {
            let (text, start) = (cell.value.text, all.tokens.len() as u32);
            for (span, join) in tokens(text).take(MAX_WORDS_IN_CELL) {
                let hash = word_key(text.as_bytes(), &span);
                let spelling = spellings.entry(hash).or_insert_with(|| {
                    let spelling = all.add(&text[span]);
                    tallies.resize(all.words.len(), Tally::default());
                    spelling
                });
                spelling.count += cell.value.count;
                tallies[spelling.token.word() as usize].add(cell);
                all.tokens.push(Token(spelling.token.0 | join as u32));
            }
            cell.tokens = start..all.tokens.len() as u32;
        }
        for spelling in spellings.into_values() {
            let id = spelling.token.word() as usize;
            all.words[id].spellings[spelling.index as usize].1 = spelling.count;
            all.words[id].tally = tallies[id];
        }
        Self { cells, ..all }
    }

    #[cold]
    fn add(&mut self, spelling: &'t str) -> Spelling {
        let id = *self.ids.entry(fold(spelling)).or_insert_with_key(|key| {
            self.words.push(Word {
                key: key.clone(),
                entry: dictionary::entry(key),
                tally: Tally::default(),
                spellings: Vec::new(),
            });
            self.words.len() as WordId - 1
        });
        let spellings = &mut self.words[id as usize].spellings;
        spellings.push((spelling, 0));
        Spelling {
            token: Token(id << 5 | (Case::of(spelling) as u32) << 3),
            index: spellings.len() as u32 - 1,
            count: 0,
        }
    }

    /// `key` is folded.
    pub fn id(&self, key: &str) -> Option<WordId> {
        self.ids.get(key).copied()
    }

    pub fn word(&self, id: WordId) -> &Word<'t> {
        &self.words[id as usize]
    }

    pub fn tokens(&self, cell: &Cell) -> &[Token] {
        &self.tokens[cell.tokens.start as usize..cell.tokens.end as usize]
    }

    /// The places in the sheet being proofread where `test` holds of the cell's words from there on.
    pub fn find(&self, test: impl Fn(&[Token]) -> bool) -> Vec<Occurrence<'_>> {
        let mut found = Vec::new();
        for cell in self.cells.iter().take_while(|cell| cell.table == 0) {
            let tokens = self.tokens(cell);
            for index in (0..tokens.len()).filter(|&index| test(&tokens[index..])) {
                let words = self;
                found.push(Occurrence { words, cell, index });
            }
        }
        found
    }

    /// The places where one of the chosen words stands. `is_chosen` has an element for each word.
    pub fn find_words(&self, is_chosen: &[bool]) -> Vec<Occurrence<'_>> {
        match is_chosen.contains(&true) {
            true => self.find(|tokens| is_chosen[tokens[0].word() as usize]),
            false => Vec::new(),
        }
    }

    /// Where each phrase stands, as its index, its first word and its bytes. The punctuation inside a
    /// phrase may differ, but cannot end a sentence or a value.
    pub fn find_phrases<S: AsRef<str>>(
        &self,
        phrases: &[S],
    ) -> Vec<(usize, Occurrence<'_>, Range<usize>)> {
        let mut by_start: HashMap<WordId, Vec<(usize, Vec<WordId>)>> = HashMap::default();
        let mut is_start = vec![false; self.words.len()];
        for (index, phrase) in phrases.iter().map(S::as_ref).enumerate() {
            let ids = tokens(phrase).map(|(span, _)| self.id(&fold(&phrase[span])));
            let ids: Option<Vec<WordId>> = ids.collect();
            if let Some(ids) = ids.filter(|ids| !ids.is_empty()) {
                is_start[ids[0] as usize] = true;
                by_start.entry(ids[0]).or_default().push((index, ids));
            }
        }
        let mut found = Vec::new();
        for first in self.find_words(&is_start) {
            let rest = &self.tokens(first.cell)[first.index..];
            for (index, ids) in &by_start[&first.id()] {
                let here = rest.iter().take(ids.len()).map(|token| token.word());
                if !here.eq(ids.iter().copied()) {
                    continue;
                }
                let span = first.span_of(ids.len());
                let (text, phrase) = (&first.cell.value.text[span.clone()], &phrases[*index]);
                let is_stop = |c: char| matches!(c, '.' | ';' | '|' | '0'..='9');
                if text.matches(is_stop).all(|it| phrase.as_ref().contains(it)) {
                    found.push((*index, first, span));
                }
            }
        }
        found
    }
}

/// The bytes themselves of a short word, and a hash of a long one. Most words are short, and this
/// reads them with no branch on their length.
#[inline]
fn word_key(text: &[u8], span: &Range<usize>) -> u64 {
    let word = &text[span.clone()];
    match text[span.start..].first_chunk() {
        _ if word.len() > 8 => xxh3_64(word),
        Some(&eight) => u64::from_le_bytes(eight) & (u64::MAX >> (64 - 8 * word.len())),
        None => word
            .iter()
            .rfold(0, |key, &byte| key << 8 | u64::from(byte)),
    }
}

impl<'t> Word<'t> {
    pub fn records(&self) -> u32 {
        self.tally.records
    }

    /// The most frequent spelling, but one in capitals only if there is no other.
    pub fn usual_spelling(&self) -> &'t str {
        let spellings = self.spellings.iter().rev();
        let usual = spellings.max_by_key(|(text, count)| (Case::of(text) != Case::Upper, *count));
        usual.map_or("", |(text, _)| text)
    }
}

impl Token {
    pub fn word(self) -> WordId {
        self.0 >> 5
    }

    pub fn case(self) -> Case {
        [Case::Lower, Case::Capitalized, Case::Upper, Case::Mixed][self.0 as usize >> 3 & 3]
    }

    pub fn join(self) -> Join {
        use Join::*;
        [
            Break, Space, Hyphen, Apostrophe, Comma, Period, Break, Break,
        ][self.0 as usize & 7]
    }
}

impl Tally {
    /// Cells come in the concordance's order.
    #[inline]
    pub fn add(&mut self, cell: &Cell) {
        let record = (cell.table, cell.value.first);
        if record != self.last_record {
            (self.last_record, self.last_count) = (record, 0);
        }
        self.records += cell.value.count.saturating_sub(self.last_count);
        self.last_count = self.last_count.max(cell.value.count);
    }
}

impl<'c> Occurrence<'c> {
    fn token(self) -> Token {
        self.words.tokens(self.cell)[self.index]
    }

    pub fn id(self) -> WordId {
        self.token().word()
    }

    pub fn word(self) -> &'c Word<'c> {
        self.words.word(self.id())
    }

    pub fn key(self) -> &'c str {
        &self.word().key
    }

    pub fn case(self) -> Case {
        self.token().case()
    }

    pub fn join(self) -> Join {
        self.token().join()
    }

    /// The word that many places further on in the cell.
    pub fn step(self, by: isize) -> Option<Self> {
        let index = self.index.checked_add_signed(by)?;
        (index < self.cell.tokens.len()).then_some(Self { index, ..self })
    }

    pub fn span(self) -> Range<usize> {
        self.span_of(1)
    }

    /// The bytes of `count` words, from this one on.
    pub fn span_of(self, count: usize) -> Range<usize> {
        let words = tokens(self.cell.value.text).skip(self.index).take(count);
        let spans = words.map(|(span, _)| span);
        let whole = spans.reduce(|first, last| first.start..last.end);
        whole.unwrap_or_default()
    }

    pub fn text(self) -> &'c str {
        &self.cell.value.text[self.span()]
    }
}
