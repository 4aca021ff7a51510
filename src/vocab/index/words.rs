//! Finds the forms that have a word, or a word that starts a given way.

use fst::{IntoStreamer, Streamer};

use super::decode::Cursor;

pub struct Words<'a> {
    pub(super) offsets: fst::Map<&'a [u8]>,
    pub(super) postings: &'a [u8],
}

impl Words<'_> {
    /// The number of forms that have this word.
    pub fn frequency(&self, word: &str) -> usize {
        self.postings_of(word)
            .map_or(0, |mut postings| postings.number())
    }

    pub fn any_starts_with(&self, prefix: &str) -> bool {
        let fst = self.offsets.as_fst();
        let step = |node: fst::raw::Node, byte| {
            Some(fst.node(node.transition_addr(node.find_input(byte)?)))
        };
        prefix.bytes().try_fold(fst.root(), step).is_some()
    }

    pub fn add_word(&self, word: &str, forms: &mut Ranks) {
        if let Some(mut postings) = self.postings_of(word) {
            forms.add_postings(&mut postings);
        }
    }

    pub fn add_prefix(&self, prefix: &str, forms: &mut Ranks) {
        if !self.any_starts_with(prefix) {
            return;
        }
        // No UTF-8 has this byte, so it sorts after every word with the prefix.
        let after = [prefix.as_bytes(), &[0xFF]].concat();
        let run = self.offset_from(prefix.as_bytes())..self.offset_from(&after);
        let mut postings = Cursor(self.postings.get(run).unwrap_or_default());
        while !postings.is_empty() {
            forms.add_postings(&mut postings);
        }
    }

    fn postings_of(&self, word: &str) -> Option<Cursor<'_>> {
        self.postings
            .get(self.offsets.get(word)? as usize..)
            .map(Cursor)
    }

    /// The offset of the postings of the first word that is `>= bound`.
    fn offset_from(&self, bound: &[u8]) -> usize {
        let mut words = self.offsets.range().ge(bound).into_stream();
        words
            .next()
            .map_or(self.postings.len(), |(_, offset)| offset as usize)
    }
}

/// A set of forms, as one bit for each rank.
#[derive(Clone)]
pub struct Ranks(Vec<u64>);

impl Ranks {
    pub fn none_of(forms: usize) -> Self {
        Self(vec![0; forms.div_ceil(64)])
    }

    pub fn intersect(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours &= theirs;
        }
    }

    /// Best first.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let blocks = self.0.iter().enumerate().filter(|&(_, &bits)| bits != 0);
        blocks.flat_map(|(block, &bits)| {
            (0..64)
                .filter(move |bit| bits >> bit & 1 == 1)
                .map(move |bit| block * 64 + bit)
        })
    }

    fn add_postings(&mut self, postings: &mut Cursor) {
        let mut rank = 0;
        for _ in 0..postings.number().min(postings.0.len()) {
            rank += postings.number();
            if let Some(bits) = self.0.get_mut(rank / 64) {
                *bits |= 1 << (rank % 64);
            }
        }
    }
}
