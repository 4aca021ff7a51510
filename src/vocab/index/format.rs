//! The layout of an index, shared by its writer and its reader. The build script includes this file.
//!
//! An index is read in place. It is [`MAGIC`], [`VERSION`], the number of terms, the length of each
//! [`Section`], the sections, and then the 64-bit XXH3 of the sections. The header's numbers and
//! the tables are little-endian `u32`s; other numbers are LEB128, and a text is its length and then
//! its UTF-8.
//!
//! Each label, name and variant is a *form*, and has a record:
//!
//! ```text
//! label:            flags, popularity, text, id, length of details, (Detail tag, text)...
//! name or variant:  flags, popularity, text, offset of the label's record
//! ```
//!
//! Forms are numbered by *rank*, short and popular ones first, so that a search with very many
//! matches need only score the first few hundred.

pub const MAGIC: &[u8; 8] = b"rectovoc";
pub const VERSION: u32 = 1;

#[derive(Clone, Copy)]
pub enum Section {
    /// Title, description, source, date and id prefix, and a byte for completeness.
    About,
    /// The records, in the list's own order.
    Records,
    /// The offset of each form's record, by rank.
    Ranks,
    /// A hash table with linear probing, from a form's folded words to its rank: see [`probe`].
    Keys,
    /// An fst from each folded word to the offset of its postings.
    Words,
    /// For each word in order, a count and then the gaps between the ranks of the forms that have
    /// it. The words that share a prefix are therefore one run of bytes.
    Postings,
    /// The parts that follow `--` in labels, most used first: the folded words, then the text.
    Subdivisions,
}

pub const SECTIONS: usize = Section::Subdivisions as usize + 1;
pub const CHECKSUM_BYTES: usize = 8;

/// Bits 0, 1 and 4 of a record's flags are its term's `Kind`.
pub const IS_VARIANT: u8 = 4;
pub const IS_REPLACED: u8 = 8;

/// The tags of a term's optional parts. A reader skips a tag that it does not know.
pub mod detail {
    pub const NAME: u8 = 1;
    pub const NOTE: u8 = 2;
    pub const VARIANT: u8 = 3;
    pub const BROADER: u8 = 4;
    pub const NARROWER: u8 = 5;
    pub const RELATED: u8 = 6;
    pub const REPLACED_BY: u8 = 7;
}

/// A slot of the hash table holds a rank in these bits, and a fingerprint in the others.
pub const RANK_BITS: u32 = 0x00FF_FFFF;
pub const EMPTY_SLOT: u32 = u32::MAX;

pub fn hash(key: &str) -> u64 {
    xxhash_rust::xxh3::xxh3_64(key.as_bytes())
}

/// A key's fingerprint, and the slots to try for it in a table of `slots`.
pub fn probe(hash: u64, slots: usize) -> (u32, impl Iterator<Item = usize>) {
    let first = (hash >> 32) as usize % slots.max(1);
    (hash as u32 & !RANK_BITS, (first..slots).chain(0..first))
}
