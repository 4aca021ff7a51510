//! What kind of values a column holds, as evidence of its field.

use foldhash::HashSet;

use super::lexicon::LEXICON;
use crate::value::date;
use crate::value::fold::fold_words;
use crate::value::text::is_url;

/// The most values that are weighed.
const MAX_VALUES: usize = 40;

/// No repository system is older.
const FIRST_SYSTEM_YEAR: u32 = 1995;

type Test = fn(&str) -> bool;

/// Each kind with its test for one value. A column may be of several kinds.
pub const KINDS: &[(&str, Test)] = &[
    ("flag", |text| is_listed("flag", text)),
    ("language", |text| is_listed("language", first_item(text))),
    ("dcmi", |text| {
        text.contains("/dcmitype/") || is_listed("dcmi", first_item(text))
    }),
    ("model", |text| is_listed("model", text)),
    ("authority", |text| is_listed("authority", text)),
    ("role", |text| is_listed("role", text)),
    ("shelf-mark", |text| {
        text.contains(|c: char| c.is_ascii_digit())
            && !text.contains(char::is_lowercase)
            && text.contains(['/', '.', '-'])
            && text.starts_with(char::is_alphabetic)
    }),
    ("term-uri", |text| {
        let sites = [
            "id.loc.gov/",
            "vocab.getty.edu/",
            "geonames.org/",
            "id.worldcat.org/",
        ];
        is_url(text) && sites.iter().any(|site| text.contains(site))
    }),
    ("holding", |text| {
        let words = fold_words(text);
        words
            .split(' ')
            .any(|word| LEXICON.is_value("holding", word))
    }),
    ("number", |text| {
        text.parse::<f64>().is_ok() && !is_date(text)
    }),
    ("date", is_date),
    ("recent", |text| {
        is_date(text) && year(text).is_none_or(|year| year >= FIRST_SYSTEM_YEAR)
    }),
    ("timestamp", |text| is_date(text) && text.contains(':')),
    ("media-type", is_media_type),
    ("rights", |text| {
        let sites = ["rightsstatements.org/", "creativecommons.org/"];
        is_url(text) && sites.iter().any(|site| text.contains(site))
    }),
    ("url", is_url),
    ("file", is_file_name),
    ("person", is_inverted_name),
    ("code", |text| {
        let has = |test: fn(&char) -> bool| text.chars().any(|c| test(&c));
        has(char::is_ascii_digit)
            && (has(char::is_ascii_alphabetic) || text.contains('_'))
            && !(text.contains(' ') || is_url(text) || is_date(text))
    }),
    ("sentence", |text| text.split(' ').nth(11).is_some()),
    ("text", |text| !text.contains(|c: char| c.is_ascii_digit())),
];

/// The kinds that most of a column's values are of. There are two more than in [`KINDS`]: `empty`,
/// and `distinct` for a column that hardly repeats itself.
#[derive(Clone, Debug)]
pub struct ValueKinds(Vec<&'static str>);

impl ValueKinds {
    pub fn new<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let filled = cells.map(str::trim).filter(|text| !text.is_empty());
        let values: Vec<&str> = filled.take(MAX_VALUES).map(opening).collect();
        if values.is_empty() {
            return Self(vec!["empty"]);
        }
        let is_most = |count: usize| count * 10 >= values.len() * 7;
        let distinct: HashSet<&str> = values.iter().copied().collect();
        let is_distinct = distinct.len() * 10 >= values.len() * 9;
        let kinds = KINDS
            .iter()
            .filter(|(_, test)| is_most(values.iter().filter(|text| test(text)).count()))
            .map(|&(kind, _)| kind)
            .filter(|&kind| kind != "code" || is_distinct);
        Self(kinds.chain(is_distinct.then_some("distinct")).collect())
    }

    pub fn has(&self, kind: &str) -> bool {
        self.0.contains(&kind)
    }
}

/// Enough of a long value to tell its kind.
fn opening(text: &str) -> &str {
    let end = text.char_indices().nth(200);
    end.map_or(text, |(end, _)| &text[..end])
}

fn first_item(text: &str) -> &str {
    text.split([';', '|']).next().unwrap_or(text).trim()
}

fn is_listed(kind: &str, text: &str) -> bool {
    text.len() < 30 && LEXICON.is_value(kind, &fold_words(text).replace(' ', ""))
}

/// The first run of four digits, if it could be a year.
fn year(text: &str) -> Option<u32> {
    let mut runs = text.split(|c: char| !c.is_ascii_digit());
    runs.find(|run| run.len() == 4)?.parse().ok()
}

/// Lenient, so that a column of badly written dates is still one of dates.
fn is_date(text: &str) -> bool {
    let text = first_item(text);
    let is_numeric = text.contains(|c: char| c.is_ascii_digit())
        && text
            .chars()
            .all(|c| c.is_ascii_digit() || "-/: TZ".contains(c));
    let has_three_parts = text.matches(['/', '-']).count() == 2 && text.len() <= 20;
    match year(text) {
        Some(year) if !(1000..2100).contains(&year) => false,
        Some(_) if is_numeric => true,
        None if is_numeric && has_three_parts => true,
        _ => text.len() < 60 && date::read(text).is_ok(),
    }
}

fn is_media_type(text: &str) -> bool {
    let kinds = ["image", "audio", "video", "text", "application"];
    first_item(text)
        .split_once('/')
        .is_some_and(|(kind, rest)| {
            let is_subtype =
                !rest.contains([' ', '/']) && (kind == "application" || !rest.contains('.'));
            kinds.contains(&kind) && is_subtype
        })
}

fn is_file_name(text: &str) -> bool {
    const EXTENSIONS: [&str; 18] = [
        "jpg", "jpeg", "jp2", "tif", "tiff", "png", "gif", "pdf", "mp3", "mp4", "wav", "mov",
        "txt", "xml", "vtt", "srt", "cpd", "docx",
    ];
    let extension = first_item(text).rsplit_once('.');
    !is_url(text) && extension.is_some_and(|(_, end)| EXTENSIONS.contains(&&*end.to_lowercase()))
}

/// `Lange, Dorothea`. A place such as `Waco, Texas` passes too, so this alone is only a guess.
fn is_inverted_name(text: &str) -> bool {
    first_item(text)
        .split_once(", ")
        .is_some_and(|(surname, rest)| {
            let forenames = rest.split([',', '(']).next().unwrap_or(rest);
            [(surname, 2), (forenames, 3)].iter().all(|(part, most)| {
                let mut words = part.split_whitespace();
                words.clone().count() <= *most
                    && words.all(|word| word.starts_with(char::is_uppercase))
            })
        })
}
