//! Turns terms into an index. The build script includes this file.

use std::collections::HashMap;
use std::io;

use super::format::{self, EMPTY_SLOT, IS_REPLACED, IS_VARIANT, RANK_BITS, Section, detail};
use crate::value::fold::fold_words;
use crate::vocab::term::{About, Term};

/// Takes terms one at a time, so that a large list is never held as `Term`s.
#[derive(Default)]
pub struct Writer {
    terms: usize,
    records: Vec<u8>,
    forms: Vec<Form>,
    /// How often other terms build on a heading, by the hash of its key.
    mentions: HashMap<u64, u32>,
}

struct Form {
    /// The folded words.
    key: Box<str>,
    offset: usize,
    /// The hash of its label's key.
    label: u64,
}

impl Writer {
    /// Adds a term whose id already lacks the list's id prefix.
    pub fn add(&mut self, term: &Term) {
        let mut flags = term.kind as u8;
        if term.replaced_by.is_empty() {
            self.terms += 1;
        } else {
            flags |= IS_REPLACED;
        }
        let offset = self.records.len();
        let key = fold_words(&term.label);
        let label = format::hash(&key);
        self.add_form(&term.label, key, flags, label);
        put_bytes(&mut self.records, term.id.as_bytes());
        put_bytes(&mut self.records, &details(term));

        for variant in [&term.name].into_iter().chain(&term.variants) {
            if !variant.is_empty() {
                self.add_form(variant, fold_words(variant), flags | IS_VARIANT, label);
                put_number(&mut self.records, offset);
            }
        }
        self.count_mentions(term);
    }

    fn add_form(&mut self, text: &str, key: String, flags: u8, label: u64) {
        self.forms.push(Form {
            key: key.into(),
            offset: self.records.len(),
            label,
        });
        // The popularity is filled in once every term is known.
        self.records.extend([flags, 0]);
        put_bytes(&mut self.records, text.as_bytes());
    }

    /// No list says how much its terms are used, but "Horses" is the base of many other headings.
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

    pub fn finish(mut self, about: &About) -> io::Result<Vec<u8>> {
        if self.forms.len() >= RANK_BITS as usize {
            return Err(too_large());
        }
        self.rank_forms();
        let mut sections: [Vec<u8>; format::SECTIONS] = Default::default();
        let (words, postings) = word_index(&self.forms)?;
        let offsets = self.forms.iter().map(|form| form.offset as u32);
        sections[Section::About as usize] = about_section(about);
        sections[Section::Ranks as usize] = offsets.flat_map(u32::to_le_bytes).collect();
        sections[Section::Keys as usize] = key_table(&self.forms);
        sections[Section::Words as usize] = words;
        sections[Section::Postings as usize] = postings;
        sections[Section::Records as usize] = self.records;
        drop(self.forms);

        let mut index = format::MAGIC.to_vec();
        index.extend(format::VERSION.to_le_bytes());
        for number in [self.terms]
            .into_iter()
            .chain(sections.iter().map(Vec::len))
        {
            let number = u32::try_from(number).map_err(|_| too_large())?;
            index.extend(number.to_le_bytes());
        }
        for section in sections {
            index.extend(section);
        }
        Ok(index)
    }

    fn rank_forms(&mut self) {
        for form in &self.forms {
            let mentions = self.mentions.get(&form.label).copied().unwrap_or(0);
            self.records[form.offset + 1] = (4.0 * f64::from(mentions + 1).log2()) as u8;
        }
        self.forms.sort_by_cached_key(|form| {
            let words = form.key.split(' ').count();
            let popularity = self.records[form.offset + 1];
            (12 * words + form.key.len()) as i64 - i64::from(popularity)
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

fn key_table(forms: &[Form]) -> Vec<u8> {
    let mut slots = vec![EMPTY_SLOT; forms.len() * 3 / 2 + 1];
    for (rank, form) in (0..).zip(forms) {
        let (fingerprint, mut tries) = format::probe(format::hash(&form.key), slots.len());
        if let Some(free) = tries.find(|&slot| slots[slot] == EMPTY_SLOT) {
            slots[free] = fingerprint | rank;
        }
    }
    slots.into_iter().flat_map(u32::to_le_bytes).collect()
}

/// The `Words` and `Postings` sections.
fn word_index(forms: &[Form]) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let mut ranks_by_word: HashMap<&str, Vec<u32>> = HashMap::new();
    for (rank, form) in (0..).zip(forms) {
        for word in form.key.split_terminator(' ') {
            let ranks = ranks_by_word.entry(word).or_default();
            if ranks.last() != Some(&rank) {
                ranks.push(rank);
            }
        }
    }
    let mut sorted: Vec<_> = ranks_by_word.into_iter().collect();
    sorted.sort_unstable_by_key(|&(word, _)| word);

    let mut words = fst::MapBuilder::memory();
    let mut postings = Vec::new();
    for (word, ranks) in sorted {
        words
            .insert(word, postings.len() as u64)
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
