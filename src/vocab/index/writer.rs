//! Turns terms into an index. The build script includes this file.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Write};

use xxhash_rust::xxh3::Xxh3;

use super::format::{self, EMPTY_SLOT, IS_REPLACED, IS_VARIANT, RANK_BITS, Section, detail};
use crate::value::fold::fold_words;
use crate::vocab::term::{About, Term};

/// Capped because all of them are scanned on each keystroke after `--`.
const MAX_SUBDIVISIONS: usize = 50_000;

/// Takes terms one at a time, so that a large list is never held as `Term`s.
#[derive(Default)]
pub struct Writer {
    pub(super) terms: usize,
    records: Vec<u8>,
    forms: Vec<PendingForm>,
    /// How often other terms build on a heading, by the hash of its key.
    mentions: HashMap<u64, u32>,
    /// Overrides the estimate from `mentions`.
    given_popularity: HashMap<u64, u8>,
    /// A number for each distinct word, so that millions of forms need not keep their text twice.
    word_numbers: HashMap<Box<str>, u32>,
    /// The numbers of each form's distinct words, form after form.
    form_words: Vec<u32>,
    subdivisions: HashMap<Box<str>, u32>,
}

type Sections = [Vec<u8>; format::SECTIONS];

/// The parts of a [`Writer`] that the index of words is made from.
pub(super) struct PendingWords {
    /// By rank.
    forms: Vec<PendingForm>,
    word_numbers: HashMap<Box<str>, u32>,
    form_words: Vec<u32>,
}

struct PendingForm {
    /// The hash of its folded words.
    key: u64,
    /// The hash of its term's folded label.
    label: u64,
    offset: u32,
    /// Its part of `form_words`.
    words: std::ops::Range<u32>,
    /// Grows with the number of words and letters, so that short forms rank first.
    length_cost: u32,
}

impl Writer {
    /// Adds a term whose id already lacks the list's id prefix.
    pub fn add(&mut self, term: &Term) {
        let mut flags = term.kind as u8;
        if term.replaced_by.is_empty() {
            self.terms += 1;
            for part in term.label.split("--").skip(1) {
                *self.subdivisions.entry(part.trim().into()).or_default() += 1;
            }
        } else {
            flags |= IS_REPLACED;
        }
        let offset = self.records.len();
        let key = fold_words(&term.label);
        let label = format::hash(&key);
        self.add_form(&term.label, &key, flags, label);
        put_bytes(&mut self.records, term.id.as_bytes());
        put_bytes(&mut self.records, &details(term));

        for variant in [&term.name].into_iter().chain(&term.variants) {
            if !variant.is_empty() {
                self.add_form(variant, &fold_words(variant), flags | IS_VARIANT, label);
                put_number(&mut self.records, offset);
            }
        }
        self.count_mentions(term);
    }

    /// Like [`Self::add`], for a list that knows how prominent its terms are.
    #[allow(dead_code, reason = "only the build script has such a list")]
    pub fn add_with_popularity(&mut self, term: &Term, popularity: u8) {
        let label = format::hash(&fold_words(&term.label));
        self.given_popularity.insert(label, popularity);
        self.add(term);
    }

    fn add_form(&mut self, text: &str, key: &str, flags: u8, label: u64) {
        let start = self.form_words.len();
        for word in key.split_terminator(' ') {
            let number = self.word_numbers.get(word).copied().unwrap_or_else(|| {
                let next = self.word_numbers.len() as u32;
                self.word_numbers.insert(word.into(), next);
                next
            });
            if !self.form_words[start..].contains(&number) {
                self.form_words.push(number);
            }
        }
        // The casts to `u32` are safe, because `finish` rejects a list that is too large for them.
        self.forms.push(PendingForm {
            key: format::hash(key),
            label,
            offset: self.records.len() as u32,
            words: start as u32..self.form_words.len() as u32,
            length_cost: (12 * key.split(' ').count() + key.len()) as u32,
        });
        // The popularity is filled in once every term is known.
        self.records.extend([flags, 0]);
        put_bytes(&mut self.records, text.as_bytes());
    }

    /// Estimates popularity. No list has usage counts, but a common term such as "Horses" is the
    /// base of many other headings.
    fn count_mentions(&mut self, term: &Term) {
        let base = ["--", " in ", ", "]
            .iter()
            .find_map(|joint| term.label.split_once(joint))
            .map(|(base, _)| base);
        for heading in term.broader.iter().map(String::as_str).chain(base) {
            let hash = format::hash(&fold_words(heading));
            *self.mentions.entry(hash).or_default() += 1;
        }
    }

    /// Most used first.
    pub fn subdivisions(&self) -> Vec<&str> {
        let all = self.subdivisions.iter();
        let mut sorted = Vec::from_iter(all.map(|(text, uses)| (Reverse(uses), &**text)));
        sorted.sort_unstable();
        let kept = sorted.into_iter().take(MAX_SUBDIVISIONS);
        kept.map(|(_, text)| text).collect()
    }

    /// The sections, with `Words` and `Postings` left empty, and what those two are made from.
    pub(super) fn into_sections(mut self, about: &About) -> io::Result<(Sections, PendingWords)> {
        if self.forms.len() >= RANK_BITS as usize || u32::try_from(self.records.len()).is_err() {
            return Err(too_large());
        }
        self.rank_forms();
        let mut sections = Sections::default();
        sections[Section::Subdivisions as usize] = subdivision_section(&self.subdivisions());
        let offsets = self.forms.iter().map(|form| form.offset);
        sections[Section::About as usize] = about_section(about);
        sections[Section::Ranks as usize] = offsets.flat_map(u32::to_le_bytes).collect();
        sections[Section::Keys as usize] = key_table(&self.forms);
        sections[Section::Records as usize] = self.records;
        let words = PendingWords {
            forms: self.forms,
            word_numbers: self.word_numbers,
            form_words: self.form_words,
        };
        Ok((sections, words))
    }

    pub fn finish(self, about: &About, out: &mut dyn Write) -> io::Result<()> {
        let terms = self.terms;
        let (mut sections, words) = self.into_sections(about)?;
        (
            sections[Section::Words as usize],
            sections[Section::Postings as usize],
        ) = word_index(words)?;

        out.write_all(format::MAGIC)?;
        out.write_all(&format::VERSION.to_le_bytes())?;
        for number in [terms].into_iter().chain(sections.iter().map(Vec::len)) {
            let number = u32::try_from(number).map_err(|_| too_large())?;
            out.write_all(&number.to_le_bytes())?;
        }
        let mut checksum = Xxh3::new();
        for section in sections {
            checksum.update(&section);
            out.write_all(&section)?;
        }
        let checksum: [u8; format::CHECKSUM_BYTES] = checksum.digest().to_le_bytes();
        out.write_all(&checksum)
    }

    fn rank_forms(&mut self) {
        let popularity_at = |form: &PendingForm| form.offset as usize + 1;
        for form in &self.forms {
            let mentions = self.mentions.get(&form.label).copied().unwrap_or(0);
            let estimate = (4.0 * f64::from(mentions + 1).log2()) as u8;
            let given = self.given_popularity.get(&form.label).copied();
            self.records[popularity_at(form)] = given.unwrap_or(estimate);
        }
        self.forms.sort_by_cached_key(|form| {
            form.length_cost as i32 - i32::from(self.records[popularity_at(form)])
        });
    }
}

fn too_large() -> io::Error {
    io::Error::other("the list is too large for one index; split it")
}

fn about_section(about: &About) -> Vec<u8> {
    let mut section = Vec::new();
    for text in [
        &about.title,
        &about.description,
        &about.source,
        &about.date,
        &about.id_prefix,
    ] {
        put_bytes(&mut section, text.as_bytes());
    }
    section.push(about.complete.into());
    section
}

fn details(term: &Term) -> Vec<u8> {
    let parts: [(u8, &[String]); 7] = [
        (detail::NAME, std::slice::from_ref(&term.name)),
        (detail::NOTE, std::slice::from_ref(&term.note)),
        (detail::VARIANT, &term.variants),
        (detail::BROADER, &term.broader),
        (detail::NARROWER, &term.narrower),
        (detail::RELATED, &term.related),
        (detail::REPLACED_BY, &term.replaced_by),
    ];
    let mut details = Vec::new();
    for (tag, texts) in parts {
        for text in texts.iter().filter(|text| !text.is_empty()) {
            details.push(tag);
            put_bytes(&mut details, text.as_bytes());
        }
    }
    details
}

fn key_table(forms: &[PendingForm]) -> Vec<u8> {
    let mut slots = vec![EMPTY_SLOT; forms.len() * 3 / 2 + 1];
    for (rank, form) in (0..).zip(forms) {
        let (fingerprint, mut tries) = format::probe(form.key, slots.len());
        if let Some(free) = tries.find(|&slot| slots[slot] == EMPTY_SLOT) {
            slots[free] = fingerprint | rank;
        }
    }
    slots.into_iter().flat_map(u32::to_le_bytes).collect()
}

fn subdivision_section(texts: &[&str]) -> Vec<u8> {
    let mut section = Vec::new();
    for text in texts {
        put_bytes(&mut section, fold_words(text).as_bytes());
        put_bytes(&mut section, text.as_bytes());
    }
    section
}

/// The `Words` and `Postings` sections.
pub(super) fn word_index(pending: PendingWords) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let PendingWords {
        forms,
        word_numbers,
        form_words,
    } = pending;
    let mut sorted: Vec<_> = word_numbers.into_iter().collect();
    sorted.sort_unstable();
    let mut counts = vec![0; sorted.len()];
    form_words
        .iter()
        .for_each(|&word| counts[word as usize] += 1);
    let mut ranks_by_word: Vec<Vec<u32>> = counts.into_iter().map(Vec::with_capacity).collect();
    for (rank, form) in (0..).zip(forms) {
        for &word in &form_words[form.words.start as usize..form.words.end as usize] {
            ranks_by_word[word as usize].push(rank);
        }
    }
    drop(form_words);

    let mut words = fst::MapBuilder::memory();
    let mut postings = Vec::new();
    for (word, number) in sorted {
        let ranks = std::mem::take(&mut ranks_by_word[number as usize]);
        words
            .insert(&*word, postings.len() as u64)
            .map_err(io::Error::other)?;
        put_number(&mut postings, ranks.len());
        let mut previous = 0;
        for rank in ranks {
            put_number(&mut postings, (rank - previous) as usize);
            previous = rank;
        }
    }
    Ok((words.into_inner().map_err(io::Error::other)?, postings))
}

fn put_number(out: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn put_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    put_number(out, bytes.len());
    out.extend_from_slice(bytes);
}
