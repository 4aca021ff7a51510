//! What a column holds, from its field, its header and its values.

use crate::profile::Field;
use crate::value::fold::fold_words;
use crate::value::text::{is_url, looks_transcribed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Title,
    /// Descriptions, notes and statements.
    Prose,
    /// The item's own words, mistakes and all.
    Transcription,
    Name,
    Place,
    Term,
    Date,
    Identifier,
    File,
    Link,
    Number,
    Other,
}

impl Role {
    pub fn has_words(self) -> bool {
        use Role::*;
        !matches!(self, Date | Identifier | File | Link | Number)
    }
}

/// The words of a header or of a Dublin Core term, singular. The first role that matches is taken.
#[rustfmt::skip]
const HEADER_WORDS: [(Role, &str); 8] = [
    (Role::Transcription, "transcription transcript ocr fulltext inscription caption lyric"),
    (Role::Date, "date year decade created issued temporal edtf modified"),
    (Role::Identifier, "identifier id pid uuid doi ark handle barcode accession callnumber objectid"),
    (Role::Title, "title alternative"),
    (Role::Prose, "description abstract note summary comment right provenance citation tableofcontent"),
    (Role::Place, "place location spatial geographic city town county state country region"),
    (Role::Name, "creator contributor author photographer artist name publisher composer donor"),
    (Role::Term, "subject keyword genre topic type format medium language tag term"),
];

/// `sample` is some of the column's distinct values, trimmed.
pub fn of(header: &str, field: Option<&Field>, sample: &[&str]) -> Role {
    let most = |test: fn(&str) -> bool| {
        sample.iter().filter(|text| test(text)).count() * 5 >= sample.len().max(1) * 4
    };
    let term = field.map_or("", |field| field.dc.trim_start_matches("dcterms:"));
    let name = field.map_or("", |field| field.name.as_str());
    let named = match by_words(header) {
        Some(Role::Transcription) => Some(Role::Transcription),
        by_header => by_words(term).or(by_header).or_else(|| by_words(name)),
    };
    let is_transcribed = || {
        let count = sample.iter().filter(|text| looks_transcribed(text)).count();
        count >= 3 && count * 5 >= sample.len()
    };
    match named {
        _ if most(is_one_link) => Role::Link,
        _ if most(|text| extension(text).is_some()) => Role::File,
        // "Date note" and "Identifier history" hold sentences.
        Some(Role::Date | Role::Identifier) if most(is_sentence) => Role::Prose,
        Some(role @ (Role::Date | Role::Identifier | Role::Title)) => role,
        _ if most(|text| text.parse::<f64>().is_ok()) => Role::Number,
        _ if most(is_code) => Role::Identifier,
        // Transcriptions are often kept in a column of notes.
        _ if is_transcribed() => Role::Transcription,
        Some(role) => role,
        None if most(|text| text.split(' ').count() > 8) => Role::Prose,
        None => Role::Other,
    }
}

fn by_words(header: &str) -> Option<Role> {
    let words = header_words(header);
    let has = |wanted: &str| words.iter().any(|word| word == wanted);
    let mut roles = HEADER_WORDS.iter();
    let found = roles.find(|(_, wanted)| wanted.split(' ').any(has));
    found.map(|(role, _)| *role)
}

/// In lower case and singular, with `dateCreated` as two words and `subject2` as `subject`.
pub fn header_words(header: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in header.chars() {
        if c.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(c);
        last = c;
    }
    let singular = |word: &str| {
        let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
        word.strip_suffix('s').unwrap_or(word).to_owned()
    };
    fold_words(&spaced).split(' ').map(singular).collect()
}

/// Whether two headers share a word, as `Subject 2` and `subject_URI` do.
pub fn are_kin(one: &str, other: &str) -> bool {
    const PREFIXES: [&str; 7] = ["", "dc", "dcterm", "field", "mod", "digital", "object"];
    let (one, other) = (header_words(one), header_words(other));
    one.iter()
        .any(|word| !PREFIXES.contains(&word.as_str()) && other.contains(word))
}

fn is_one_link(text: &str) -> bool {
    is_url(text) && !text.contains(", ")
}

fn is_sentence(text: &str) -> bool {
    let words = text
        .split(' ')
        .filter(|it| it.starts_with(char::is_lowercase));
    words.count() >= 4
}

fn is_code(text: &str) -> bool {
    !text.contains(' ') && text.contains(|c: char| c.is_ascii_digit()) && !text.contains('/')
}

/// The `tif` of `a1.tif`, if the text looks like the name of a file.
pub fn extension(text: &str) -> Option<&str> {
    let length = text.bytes().rev().take(5).position(|byte| byte == b'.')?;
    let (stem, extension) = (
        &text[..text.len() - length - 1],
        &text[text.len() - length..],
    );
    let is_extension = length >= 3
        && extension.starts_with(|c: char| c.is_ascii_alphabetic())
        && extension.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let is_sentence = || memchr::memchr_iter(b' ', stem.as_bytes()).nth(4).is_some();
    (is_extension && !stem.is_empty() && !stem.ends_with(' ') && !is_sentence())
        .then_some(extension)
}

/// What a column with no field seems to put between its values.
pub fn separator(role: Role, sample: &[&str]) -> Option<&'static str> {
    if matches!(role, Role::Title | Role::Prose | Role::Transcription) {
        return None;
    }
    ["|~|", "||", "|", "; "].into_iter().find(|mark| {
        let using = sample.iter().filter(|text| text.contains(mark.trim()));
        using.count() * 10 >= sample.len().max(1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_outweigh_a_header() {
        for (header, value, role) in [
            ("dateCreated", "1906", Role::Date),
            ("Subjects2", "Barns", Role::Term),
            ("subject_uri", "http://example.org/1", Role::Link),
            ("File name", "a_1.tif", Role::File),
            ("Shelf", "B7", Role::Identifier),
            ("Full transcript", "Dear Sir", Role::Transcription),
            ("Date note", "Guessed from the cars in view", Role::Prose),
            ("Weather", "Fine", Role::Other),
        ] {
            assert_eq!(of(header, None, &[value]), role, "{header}");
        }
    }
}
