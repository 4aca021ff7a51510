//! Reading a header as classes of words, whatever its dress.

use super::lexicon::LEXICON;
use crate::value::fold::fold_words;

/// The class of a word that is in no list.
const UNKNOWN: &str = "?";

/// The most words in a phrase of the lists.
const LONGEST_PHRASE: usize = 5;

/// Text past this is an instruction to the cataloger, and not a name.
const MAX_CHARS: usize = 200;

pub type Classes = Vec<&'static str>;

#[derive(Debug, PartialEq)]
pub struct Words {
    pub all: Classes,
    /// The part that the rest only qualifies: the element after `dc.`, or what precedes a bracket.
    pub main: Option<Classes>,
    /// Whether the rest is long enough to be an instruction, as in `Creator (last name first)`.
    pub has_instruction: bool,
    pub is_dublin_core: bool,
}

impl Words {
    pub fn new(header: &str) -> Self {
        let header: String = header.chars().take(MAX_CHARS).collect();
        let header = without_markup(&header);
        let mut all = classes(&header);
        if all.iter().all(|&class| class == UNKNOWN) {
            all = marc_meaning(&header).map_or(all, classes);
        }
        let prefix = all.iter().rposition(|&class| class == "dc");
        let element = prefix.and_then(|at| all.get(at + 1)).map(|&at| vec![at]);
        let (before, bracketed) = header.split_once(['(', '[', '\n']).unzip();
        all.retain(|&class| class != "dc");
        Self {
            all,
            has_instruction: bracketed.is_some_and(|text| split(text).len() > 2),
            is_dublin_core: element.is_some(),
            main: element.or_else(|| before.map(classes)),
        }
    }
}

/// Shortens a URI to its term, and drops the names of XML attributes that are given a value.
fn without_markup(header: &str) -> String {
    let shorten = |word: &str| match word.split_once("://") {
        Some((before, path)) => {
            let term = path.trim_end_matches('/').rsplit(['/', '#']).next();
            let prefix = if path.contains("/dc/") { "dc" } else { "" };
            let before = before.trim_end_matches(char::is_alphabetic);
            format!("{before} {prefix} {}", term.unwrap_or_default())
        }
        None => word.to_owned(),
    };
    let words: Vec<String> = header.split(' ').map(shorten).collect();
    let text = words.join(" ").replace("(s)", "").replace('#', " number ");
    let pieces = text.split_inclusive('=').map(|piece| {
        let before = piece.strip_suffix('=');
        before.map_or(piece, |text| text.trim_end_matches(char::is_alphabetic))
    });
    pieces.collect()
}

/// For `245`, `260$c` and `MARC 650 _0`.
fn marc_meaning(header: &str) -> Option<&'static str> {
    let text = fold_words(header).replace(' ', "");
    let (tag, rest) = text.trim_start_matches("marc").split_at_checked(3)?;
    let subfield = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let meaning = match LEXICON.marc.get(&format!("{tag}{subfield}")) {
        None if subfield.is_empty() && rest.len() == 1 => None,
        None if ["", "a", "b"].contains(&subfield) && rest.len() <= 3 => LEXICON.marc.get(tag),
        found => found,
    };
    meaning.map(String::as_str)
}

/// Folded words, parted at punctuation, digits and the capitals of `camelCase`.
fn split(text: &str) -> Vec<String> {
    let chars: Vec<char> = text.chars().collect();
    let mut spaced = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let is_lower = |at: usize| chars.get(at).is_some_and(|c| c.is_lowercase());
        // The second case is the N of `OCLCNumber`, but not the I of `URIs`.
        if c.is_uppercase() && at > 0 && (is_lower(at - 1) || is_lower(at + 1) && is_lower(at + 2))
        {
            spaced.push(' ');
        }
        spaced.push(if c.is_ascii_digit() { ' ' } else { c });
    }
    let words = fold_words(&spaced);
    words.split_whitespace().map(str::to_owned).collect()
}

/// In the order that puts the main word last.
fn classes(text: &str) -> Classes {
    // The sign in `Subject #2` only counts the columns.
    let text = match text.rsplit_once(" number ") {
        Some((name, count)) if count.trim().parse::<u8>().is_ok() => name,
        _ => text,
    };
    let words = split(text);
    let (mut found, mut rest) = (Classes::new(), &words[..]);
    while let Some(word) = rest.first() {
        let mut lengths = (1..=rest.len().min(LONGEST_PHRASE)).rev();
        let phrase = lengths.find_map(|n| Some((n, LEXICON.class(&rest[..n].concat())?)));
        match phrase {
            Some((_, class)) => found.push(class),
            None if word.len() == 1 => {}
            None => found.extend(
                run_together(word, 3)
                    .or_else(|| misspelled(word))
                    .unwrap_or_else(|| vec![UNKNOWN]),
            ),
        }
        rest = &rest[phrase.map_or(1, |(length, _)| length)..];
    }
    if let Some(at) = found.iter().position(|&class| class == "of") {
        found.rotate_left(at);
    }
    found.retain(|class| !["filler", "of"].contains(class));
    found
}

/// For `generalnote` and `DATEISSUED`: at most `most` listed words that make up the whole.
fn run_together(word: &str, most: usize) -> Option<Classes> {
    let piece = |text: &str| {
        let is_long_enough = text.len() > 2 || ["id", "of", "dc"].contains(&text);
        LEXICON.class(text).filter(|_| is_long_enough)
    };
    if let Some(class) = piece(word) {
        return Some(vec![class]);
    }
    let cuts = (2..word.len()).rev().filter(|_| most > 1);
    cuts.filter_map(|at| word.split_at_checked(at))
        .find_map(|(first, rest)| {
            Some([vec![piece(first)?], run_together(rest, most - 1)?].concat())
        })
}

/// For `Descripton`: one slip in the name of a class, if that is long enough to be unmistakable.
fn misspelled(word: &str) -> Option<Classes> {
    let mut names = LEXICON.words.keys().filter(|name| name.len() >= 7);
    let near = names.find(|name| {
        name.len().abs_diff(word.len()) <= 1 && strsim::osa_distance(name, word) == 1
    })?;
    Some(vec![near.as_str()])
}
