//! The system's Hunspell dictionary, if it has one. Its words add to the bundled ones.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

use crate::value::case::capitalize;
use crate::xdg;

const LANGUAGES: [&str; 4] = ["en_US", "en_CA", "en_GB", "en_AU"];

/// Loaded on first use.
static DICTIONARY: LazyLock<Option<spellbook::Dictionary>> = LazyLock::new(|| {
    // Unit tests must give the same results on every machine.
    let words = path().filter(|_| !cfg!(test))?;
    let read = |path: PathBuf| {
        fs::read(path)
            .ok()
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
    };
    spellbook::Dictionary::new(&read(words.with_extension("aff"))?, &read(words)?).ok()
});

/// `DICPATH`, Hunspell's own variable, overrides the default folders.
fn path() -> Option<PathBuf> {
    let folders: Vec<PathBuf> = match env::var_os("DICPATH") {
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

/// As a word or as a name: Hunspell accepts either with a capital.
pub fn knows(word: &str) -> bool {
    let dictionary = DICTIONARY.as_ref();
    dictionary.is_some_and(|dictionary| dictionary.check(&capitalize(word)))
}
