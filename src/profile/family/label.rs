//! Reads a page's place from what it is called: `Front`, `Page 3 of Diary`, `pc1_back.jpg`, `iv`.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::forms::FORMS;
use crate::value::text::roman_value;

/// The longest name of a side, as in "inside front cover".
const MAX_WORDS: usize = 3;

/// In reading order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Before(usize),
    Roman(u32),
    /// With what follows the number, as in `12a` and `3v`.
    Number(i64, String),
    After(usize),
}

pub struct Label {
    pub place: Place,
    /// The other words. Places compare only where these are the same: "Envelope back" does not
    /// follow "Letter page 2".
    pub rest: String,
}

static SIDES: LazyLock<HashMap<&str, Place>> = LazyLock::new(|| {
    let places = |names: &'static [String], place: fn(usize) -> Place| {
        let ranked = names.iter().enumerate();
        ranked.flat_map(move |(rank, names)| names.split('|').map(move |name| (name, place(rank))))
    };
    let before = places(&FORMS.labels.before, Place::Before);
    before
        .chain(places(&FORMS.labels.after, Place::After))
        .collect()
});

impl Place {
    /// Reads a cell of a column of page numbers.
    pub fn in_order_column(text: &str) -> Option<Self> {
        let text = text.trim().trim_matches(['[', ']']);
        match text.parse() {
            Ok(number) => Some(Self::Number(number, String::new())),
            Err(_) => number(&text.to_lowercase()).or_else(|| {
                let label = Label::read(text)?;
                label.rest.is_empty().then_some(label.place)
            }),
        }
    }

    pub fn is_numbered(&self) -> bool {
        matches!(self, Self::Roman(_) | Self::Number(..))
    }
}

impl Label {
    /// The place must end the text, or start it and be followed by "of": "Front Street" has none.
    pub fn read(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        let words = text.split(|c: char| !c.is_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let label = |place: &[&str], rest: &[&str]| {
            Some(Self {
                place: place_of(place)?,
                rest: rest.join(" "),
            })
        };
        (1..=MAX_WORDS.min(words.len())).rev().find_map(|length| {
            let (rest, end) = words.split_at(words.len() - length);
            let (start, others) = words.split_at(length);
            label(end, rest).or_else(|| label(start, others.strip_prefix(&["of"])?))
        })
    }
}

fn place_of(words: &[&str]) -> Option<Place> {
    let is_page_word = |word: &str| FORMS.labels.numbered.iter().any(|known| known == word);
    let numbered = match words {
        [word, digits] if is_page_word(word) => number(digits),
        [joined] => joined
            .find(|c: char| c.is_ascii_digit())
            .filter(|&at| is_page_word(&joined[..at]))
            .and_then(|at| number(&joined[at..])),
        _ => None,
    };
    numbered.or_else(|| SIDES.get(words.join(" ").as_str()).cloned())
}

fn number(word: &str) -> Option<Place> {
    let digits = word.trim_end_matches(|c: char| c.is_ascii_lowercase());
    match (digits, &word[digits.len()..]) {
        ("", "") => None,
        // A lone c, d, l or m is more likely a letter of a series.
        ("", letters) => roman_value(&letters.to_uppercase())
            .filter(|&value| value < 50)
            .map(Place::Roman),
        (_, suffix) if suffix.len() <= 1 => {
            Some(Place::Number(digits.parse().ok()?, suffix.to_owned()))
        }
        _ => None,
    }
}
