//! The indexes that the build script makes from vocab/. They have a module to themselves, so that
//! they are seldom recompiled.

macro_rules! lists {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".index")))),*]
    };
}

pub static LISTS: [(&str, &[u8]); 9] = lists![
    "lcsh",
    "tgm",
    "dcmi-type",
    "iso639-2",
    "media-types",
    "relators",
    "rights",
    "us-states",
    "places"
];

/// An fst map, which spelling/dictionary.rs reads.
pub static DICTIONARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/dictionary.fst"));

/// An fst set of a misspelling, a tab and the right word.
pub static MISSPELLINGS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/misspellings.fst"));
