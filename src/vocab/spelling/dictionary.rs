//! The system's Hunspell dictionary, if it has one.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

use super::misspelling::ENGLISH;
use crate::xdg;

const LANGUAGES: [&str; 4] = ["en_US", "en_CA", "en_GB", "en_AU"];

/// Loaded on first use.
static DICTIONARY: LazyLock<Option<spellbook::Dictionary>> = LazyLock::new(|| {
    let words = path()?;
    let read = |path: PathBuf| {
        fs::read(path)
            .ok()
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
    };
    spellbook::Dictionary::new(&read(words.with_extension("aff"))?, &read(words)?).ok()
});

const HOW_TO_GET_ONE: &str = "Spelling is not checked, as there is no dictionary. Install hunspell-en-us, or put en_US.dic and en_US.aff in ~/.local/share/hunspell.";

/// `DICPATH`, Hunspell's own variable, overrides the default folders.
fn path() -> Option<PathBuf> {
    let folders: Vec<PathBuf> = match env::var_os("DICPATH").filter(|_| !cfg!(test)) {
        Some(folders) => env::split_paths(&folders).collect(),
        None => {
            let data = xdg::data_dir().into_iter().chain(xdg::shared_data_dirs());
            data.flat_map(|ours| ["hunspell", "myspell"].map(|name| ours.with_file_name(name)))
                .collect()
        }
    };
    let mut files = LANGUAGES.iter().flat_map(|language| {
        folders
            .iter()
            .map(move |folder| folder.join(format!("{language}.dic")))
    });
    files.find(|file| file.is_file())
}

/// How to get a dictionary, if there is none and this user has not been told.
pub fn advice_once() -> Option<&'static str> {
    // Never in unit tests: they run in parallel and share the marker file, so only one would get
    // the advice.
    let told = xdg::state_dir()
        .filter(|_| path().is_none() && !cfg!(test))?
        .join("told-of-dictionary");
    fs::create_dir_all(told.parent()?).ok()?;
    fs::File::create_new(told).ok().map(|_| HOW_TO_GET_ONE)
}

/// With no dictionary, every word passes.
pub fn knows(word: &str) -> bool {
    DICTIONARY
        .as_ref()
        .is_none_or(|dictionary| dictionary.check(word))
}

/// Whether the bundled word list has it. That has the variant spellings that a dictionary leaves out.
pub fn is_listed(word: &str) -> bool {
    ENGLISH.contains(word)
}

/// The words one edit away, likeliest kind of typo first. Hunspell's own suggestions are a thousand
/// times slower, which is too slow for a whole sheet.
pub fn corrections(word: &str) -> Vec<String> {
    let letters: Vec<char> = word.chars().collect();
    let replaced = |at: usize, gone: usize, with: &[char]| {
        [&letters[..at], with, &letters[at + gone..]]
            .concat()
            .into_iter()
            .collect::<String>()
    };
    let alphabet =
        |places: usize| (0..places).flat_map(|at| ('a'..='z').map(move |letter| (at, letter)));
    let swapped = (1..letters.len()).map(|at| replaced(at - 1, 2, &[letters[at], letters[at - 1]]));
    let added = alphabet(letters.len() + 1).map(|(at, letter)| replaced(at, 0, &[letter]));
    let dropped = (0..letters.len()).map(|at| replaced(at, 1, &[]));
    let changed = alphabet(letters.len()).map(|(at, letter)| replaced(at, 1, &[letter]));
    let mut found: Vec<String> = Vec::new();
    for candidate in swapped.chain(added).chain(dropped).chain(changed) {
        if found.len() < 4 && !found.contains(&candidate) && knows(&candidate) {
            found.push(candidate);
        }
    }
    found
}
