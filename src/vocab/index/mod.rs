//! The index that every vocabulary is kept in, read in place from embedded, mapped or owned bytes.

mod decode;
mod format;
mod words;
mod writer;

use std::ops::Range;
use std::sync::LazyLock;

use xxhash_rust::xxh3::xxh3_64;

use super::{About, Term};
use crate::value::fold::fold_words;
use decode::{Body, Cursor};
use format::{EMPTY_SLOT, RANK_BITS, Section};

pub use decode::TermForm;
pub use words::{Ranks, Words};
pub use writer::Writer;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum OpenError {
    #[error("it is not a vocabulary index, or is damaged; import the list again")]
    Damaged,
    #[error("it was made by a newer recto (index version {0}); upgrade, or import the list again")]
    Newer(u32),
}

pub struct Index {
    bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
    sections: [Range<usize>; format::SECTIONS],
    /// Stands in for the `Words` and `Postings` sections of an index that was made in memory.
    lazy_words: Option<LazyWords>,
    pub terms: usize,
    pub about: About,
}

type WordSections = (Vec<u8>, Vec<u8>);
type LazyWords = LazyLock<WordSections, Box<dyn FnOnce() -> WordSections + Send>>;

impl Index {
    /// Its words are indexed on first use. That is slow, and looking up a whole term does not need it.
    pub fn in_memory(about: &About, terms: &[Term]) -> Self {
        const FITS: &str = "a list in memory is far below the limits of an index";
        let mut writer = Writer::default();
        terms.iter().for_each(|term| writer.add(term));
        let (terms, mut end) = (writer.terms, 0);
        let (sections, words) = writer.into_sections(about).expect(FITS);
        Self {
            bytes: Box::new(sections.concat()),
            sections: sections.map(|section| {
                end += section.len();
                end - section.len()..end
            }),
            lazy_words: Some(LazyLock::new(Box::new(|| {
                writer::word_index(words).expect(FITS)
            }))),
            terms,
            about: about.clone(),
        }
    }

    pub fn open(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, OpenError> {
        let all = bytes.as_ref();
        let header = all.strip_prefix(format::MAGIC).ok_or(OpenError::Damaged)?;
        let number = |position| table_entry(header, position).ok_or(OpenError::Damaged);
        let version = number(0)?;
        if version > format::VERSION {
            return Err(OpenError::Newer(version));
        }
        let terms = number(1)? as usize;
        let mut sections: [Range<usize>; format::SECTIONS] = Default::default();
        let mut end = format::MAGIC.len() + 4 * (2 + format::SECTIONS);
        for (position, section) in sections.iter_mut().enumerate() {
            *section = end..end.saturating_add(number(2 + position)? as usize);
            end = section.end;
        }
        if end.saturating_add(format::CHECKSUM_BYTES) != all.len() {
            return Err(OpenError::Damaged);
        }
        fst::Map::new(&all[sections[Section::Words as usize].clone()])
            .map_err(|_| OpenError::Damaged)?;
        let mut about = Cursor(&all[sections[Section::About as usize].clone()]);
        let about = About {
            title: about.text().into(),
            description: about.text().into(),
            source: about.text().into(),
            date: about.text().into(),
            id_prefix: about.text().into(),
            complete: about.byte() != 0,
        };
        Ok(Self {
            bytes: Box::new(bytes),
            sections,
            lazy_words: None,
            terms,
            about,
        })
    }

    /// Checks the one section in which damage could cause a panic. It is a small part of the whole.
    pub fn verify_words(&self) -> Result<(), OpenError> {
        let words = self.words();
        words
            .offsets
            .as_fst()
            .verify()
            .map_err(|_| OpenError::Damaged)
    }

    /// Verifies the checksum of an index that was opened, which reads all of it.
    pub fn is_intact(&self) -> bool {
        let all = (*self.bytes).as_ref();
        let (sections, checksum) = all.split_at(all.len() - format::CHECKSUM_BYTES);
        xxh3_64(&sections[self.sections[0].start..]).to_le_bytes() == checksum
    }

    /// The folded words and the text of each subdivision, most used first.
    pub fn subdivisions(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut rest = Cursor(self.section(Section::Subdivisions));
        std::iter::from_fn(move || (!rest.is_empty()).then(|| (rest.text(), rest.text())))
    }

    fn section(&self, section: Section) -> &[u8] {
        &(*self.bytes).as_ref()[self.sections[section as usize].clone()]
    }

    pub fn words(&self) -> Words<'_> {
        let (offsets, postings) = match self.lazy_words.as_deref() {
            Some((offsets, postings)) => (&offsets[..], &postings[..]),
            None => (
                self.section(Section::Words),
                self.section(Section::Postings),
            ),
        };
        Words {
            offsets: fst::Map::new(offsets).expect("checked on opening"),
            postings,
        }
    }

    pub fn form_count(&self) -> usize {
        self.section(Section::Ranks).len() / 4
    }

    /// Every form, in the list's own order.
    pub fn forms(&self) -> impl Iterator<Item = TermForm<'_>> {
        let mut records = Cursor(self.section(Section::Records));
        std::iter::from_fn(move || (!records.is_empty()).then(|| records.form()))
    }

    pub fn form(&self, rank: usize) -> TermForm<'_> {
        let offset = table_entry(self.section(Section::Ranks), rank);
        self.form_at(offset.map_or(usize::MAX, |offset| offset as usize))
    }

    fn form_at(&self, offset: usize) -> TermForm<'_> {
        Cursor(
            self.section(Section::Records)
                .get(offset..)
                .unwrap_or_default(),
        )
        .form()
    }

    /// The forms whose folded words are `key`, best first.
    pub fn forms_with_key<'a>(&'a self, key: &str) -> impl Iterator<Item = TermForm<'a>> {
        self.forms_hashed_like(key)
            .filter(move |form| fold_words(form.text) == key)
    }

    /// Like [`Self::forms_with_key`], but may include hash collisions. It is faster for a caller
    /// that compares the texts anyway.
    pub fn forms_hashed_like<'a>(
        &'a self,
        key: &str,
    ) -> impl Iterator<Item = TermForm<'a>> + use<'a> {
        let table = self.section(Section::Keys);
        let (fingerprint, tries) = format::probe(format::hash(key), table.len() / 4);
        tries
            .map_while(|slot| table_entry(table, slot).filter(|&entry| entry != EMPTY_SLOT))
            .filter(move |entry| entry & !RANK_BITS == fingerprint)
            .map(|entry| self.form((entry & RANK_BITS) as usize))
    }

    /// The term that a form belongs to.
    pub fn term(&self, form: TermForm) -> Term {
        let label = match form.body {
            Body::Label { .. } => form,
            Body::Variant { label_offset } => self.form_at(label_offset),
        };
        label.term(&self.about.id_prefix)
    }
}

fn table_entry(table: &[u8], position: usize) -> Option<u32> {
    table
        .as_chunks()
        .0
        .get(position)
        .copied()
        .map(u32::from_le_bytes)
}
