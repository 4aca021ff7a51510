//! Telling a person's name from other text, and finding its surname.

use super::{is_abbreviation, looks_corporate};
use crate::value::fold::fold;
use crate::value::lexicon::{Entry, Lexicon, Tag, is_among};

const SUFFIXES: &str = "jr sr ii iii iv esq m.d ph.d d.d";
/// These are kept with the surname: de la Peña, L. R.
const PARTICLES: &str =
    "de del della di da das dos du des la las los le van von der den ter ten zu st";
const TITLES: &str = "mr mrs ms miss dr rev prof capt col gen lt maj sgt hon gov sen sir mme judge \
    captain colonel general senator governor president professor reverend";
/// A name that starts with one of these has no surname: Queen Victoria, Fort Worth.
const NO_SURNAME_FOLLOWS: &str = "queen pope saint st emperor empress princess chief sister brother \
    mother father fray sor aunt uncle foto photo fort ft mount mt lake camp hotel san el la los las \
    le les unknown unidentified anonymous various";
const NEWSPAPERS: &str = "post star sun herald globe bee eagle banner register";
const ROYAL: &str = "king prince lady lord";
/// Chinese, Korean and Vietnamese family names, which are written first.
const FAMILY_NAMES: &str = "mao zhou deng li wang zhang liu chen yang huang zhao wu xu sun zhu hu \
    guo gao lin luo zheng liang xie tang feng cao jiang xi lu ai qi chiang chou kim pak choi ho \
    nguyen tran pham ngo";

/// How sure it is that a text names a person, and that the surname was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Confidence {
    Sure,
    Guess,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PersonalName {
    surname: String,
    forenames: String,
    /// With its parentheses.
    fuller_form: String,
    /// Suffixes and dates, each after its comma.
    additions: String,
    is_inverted: bool,
    pub confidence: Confidence,
}

impl PersonalName {
    /// Parses a name in either order. Returns `None` for a single word, an organization, or other
    /// text that has no surname to put first.
    pub fn parse(text: &str, lexicon: &Lexicon) -> Option<Self> {
        let (mut text, mut fuller_form) = (text.to_owned(), String::new());
        if let (Some(open), Some(close)) = (text.find('('), text.find(')')) {
            fuller_form = format!(" {}", text.get(open..=close).filter(|_| open < close)?);
            text.replace_range(open..=close, "");
        }
        let mut parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let is_role = |part: &str| {
            part.len() > 3
                && part.chars().all(char::is_lowercase)
                && lexicon.get(part).has(Tag::English)
                && !lexicon.get(part).has(Tag::Forename)
        };
        let is_addition = |part: &&str| {
            is(SUFFIXES, part) || part.contains(|c: char| c.is_ascii_digit()) || is_role(part)
        };
        let mut first_addition = parts.iter().position(is_addition).unwrap_or(parts.len());
        // In Smith, M.D., the letters are initials.
        if matches!(parts[..], [surname, letters, ..] if !surname.contains(' ') && is("m.d d.d", letters))
        {
            first_addition = 2;
        }
        let mut additions = parts.split_off(first_addition.min(2));
        let is_no_name = |part: &&str| {
            part.is_empty() || looks_corporate(part) || !part.chars().all(is_name_char)
        };
        if parts.iter().any(is_no_name)
            || additions.iter().any(|part| looks_corporate(part))
            || is_among("(firm) (organization)", fuller_form.trim())
        {
            return None;
        }
        let (surname, forenames, confidence) = match parts[..] {
            [surname, forenames] => (surname.into(), forenames.into(), Confidence::Sure),
            _ => {
                let mut words: Vec<&str> = parts.first()?.split_whitespace().collect();
                if let Some(suffix) = words.pop_if(|word| is(SUFFIXES, word)) {
                    additions.insert(0, suffix);
                }
                let has_dates = additions.iter().any(|part| part.contains('-'));
                split(&words, has_dates, lexicon)?
            }
        };
        Some(Self {
            surname,
            forenames,
            fuller_form,
            additions: additions.iter().flat_map(|part| [", ", part]).collect(),
            is_inverted: parts.len() == 2,
            confidence,
        })
    }

    pub fn is_inverted(&self) -> bool {
        self.is_inverted
    }

    pub fn inverted(&self) -> String {
        format!(
            "{}, {}{}{}",
            self.surname, self.forenames, self.fuller_form, self.additions
        )
    }
}

/// Learns forenames and surnames from the names that are inverted already.
pub fn learn_names<'a>(lexicon: &mut Lexicon, values: impl Iterator<Item = &'a str>) {
    for value in values.filter(|value| value.contains(',')) {
        let Some(name) = PersonalName::parse(value, lexicon).filter(|name| name.is_inverted) else {
            continue;
        };
        let forename = name.forenames.split(' ').next().unwrap_or_default();
        // Waco, Texas and Little, Brown have the same shape.
        let entry = lexicon.look_up(forename);
        if entry.has(Tag::Region)
            || entry.has(Tag::Corporate)
            || entry.has(Tag::English) && !entry.has(Tag::Forename)
        {
            continue;
        }
        lexicon.learn(&name.surname, |entry| entry.with(Tag::Surname));
        if !is_initials(forename) {
            lexicon.learn(forename, |entry| {
                entry.with(Tag::Forename).with(Tag::UsualForename)
            });
        }
    }
}

/// The surname and the forenames of a name in direct order.
fn split(
    words: &[&str],
    has_dates: bool,
    lexicon: &Lexicon,
) -> Option<(String, String, Confidence)> {
    let is_name_word = |word: &&str| {
        let is_joining =
            is(PARTICLES, word) || is("y e", word) || word.contains(char::is_uppercase);
        (is_joining || !word.starts_with(char::is_lowercase)) && !is(SUFFIXES, word)
            || is("m.d d.d", word)
    };
    let &[first, .., last] = words else {
        return None;
    };
    let is_numeral = last.chars().all(|c| "IVX".contains(c));
    let is_royal =
        is(ROYAL, first) && words.len() == 2 && lexicon.look_up(last).has(Tag::MostlyForename);
    let whole = lexicon.look_up(&words.join(" "));
    if !words.iter().all(is_name_word)
        || is_initials(last)
        || is_numeral
        || is_royal
        || is(NO_SURNAME_FOLLOWS, first)
        || whole.has(Tag::NoSurname)
        || whole.has(Tag::Region)
        || last.starts_with(char::is_lowercase) && !last.contains(char::is_uppercase)
    {
        return None;
    }
    if whole.has(Tag::Person) {
        return Some((last.into(), first.into(), Confidence::Sure));
    }
    let entries: Vec<Entry> = words.iter().map(|word| entry(word, lexicon)).collect();
    let (first_entry, last_entry) = (entries[0], entries[words.len() - 1]);
    // Kim Novak and Sun Records only start like Mao Zedong.
    let is_western_surname =
        last_entry.has(Tag::Surname) && !is(FAMILY_NAMES, last) && !last.contains('-');
    let is_western = last.len() > 4 && (is_western_surname || last_entry.has(Tag::English))
        || words.iter().any(|word| is_initials(word))
        || first_entry.has(Tag::MostlyForename) && last_entry.has(Tag::Surname);
    if is(FAMILY_NAMES, &fold(first)) && !is_western {
        return Some((first.into(), words[1..].join(" "), Confidence::Sure));
    }
    let start = surname_start(words, &entries, lexicon);
    let is_given = |at: usize| {
        is_initials(words[at])
            || is(TITLES, words[at])
            || entries[at].has(Tag::Forename)
            || is_abbreviation(words[at].trim_end_matches('.'))
                && words[at].ends_with('.')
                && !entries[at].has(Tag::Corporate)
    };
    let has_initial = words[..start]
        .iter()
        .any(|word| is_initials(word) && !is("u.s", word));
    let is_only_word = |at: usize| {
        let (entry, is_nickname) = (entries[at], words[at].starts_with(['"', '“']));
        let is_word =
            entry.has(Tag::English) || entry.has(Tag::Foreign) || entry.has(Tag::Corporate);
        // Frederic Church is a person, and Trinity Church is not.
        let follows_forename =
            at == start && first_entry.has(Tag::MostlyForename) && is_given(at - 1);
        let is_surname =
            !entry.has(Tag::Corporate) || follows_forename && entry.has(Tag::UsualName);
        let is_name = entry.has(Tag::Surname) && is_surname || is_given(at);
        is_word && !is_name && !is_nickname && !is(PARTICLES, words[at]) && !is("y e", words[at])
    };
    // Fred Harvey Hotels has a word that is no name. In Ann B. Toaster, it is in a surname's place.
    if let Some(at) = (0..words.len()).find(|&at| is_only_word(at)) {
        let is_rare_surname = at == words.len() - 1
            && is_given(0)
            && (at == 1 || is_initials(words[at - 1]) || is(PARTICLES, words[at - 1]))
            && !entries[at].has(Tag::Corporate)
            && !is("u.s", first);
        if !is_rare_surname {
            return None;
        }
    }
    let is_ordinary = |entry: Entry| entry.has(Tag::English) && !entry.is_proper();
    if is_ordinary(first_entry) && !is_given(0) && is_ordinary(last_entry) && !has_initial
        || is("u.s", first)
    {
        return None;
    }
    // Ann Smith Hall may be a building, and Walker Mills a firm.
    let is_odd_surname = is_ordinary(last_entry) && !last_entry.has(Tag::UsualName);
    let follows_whole_name = start >= 2 && !is_given(start - 1);
    let is_plain_forename =
        first_entry.has(Tag::MostlyForename) || is_initials(first) || is(TITLES, first);
    let is_doubtful = match () {
        _ if has_dates && !(is_ordinary(first_entry) && is_ordinary(last_entry)) => false,
        _ if whole.has(Tag::Town) => !is_plain_forename || is_ordinary(last_entry),
        // Denver Post.
        _ if start == 1 && first_entry.has(Tag::Town) && is(NEWSPAPERS, last) => true,
        _ if is_odd_surname => follows_whole_name || !is_plain_forename && !has_initial,
        _ if has_initial => false,
        _ if first_entry.has(Tag::Forename) && !first_entry.has(Tag::UsualForename) => start == 1,
        _ if is_given(0) => {
            !is_plain_forename
                && (is_ordinary(first_entry) && is_ordinary(last_entry)
                    || last_entry.is_known() && !last_entry.has(Tag::Surname))
        }
        // A rare forename before a known surname, as opposed to two partners' surnames.
        _ => {
            first_entry.is_known()
                || !last_entry.has(Tag::Surname)
                || is_ordinary(last_entry) && !last_entry.has(Tag::UsualName)
        }
    };
    let confidence = if is_doubtful {
        Confidence::Guess
    } else {
        Confidence::Sure
    };
    Some((
        words[start..].join(" "),
        words[..start].join(" "),
        confidence,
    ))
}

fn surname_start(words: &[&str], entries: &[Entry], lexicon: &Lexicon) -> usize {
    let last = words.len() - 1;
    let earliest = (1 + usize::from(is(TITLES, words[0]) && !is(PARTICLES, words[1]))).min(last);
    let is_listed = |&at: &usize| lexicon.look_up(&words[at..].join(" ")).has(Tag::Surname);
    let is_particle = |&at: &usize| is(PARTICLES, words[at]) && !is_initials(words[at]);
    // Ortega y Gasset.
    let precedes_and = |&at: &usize| matches!(words[at + 1], "y" | "e");
    let start = (earliest..last)
        .find(|at| is_particle(at) || precedes_and(at) || is_listed(at))
        .unwrap_or(last);
    // García Márquez and García de León, but not after an English middle name.
    let is_double = start > earliest
        && entries[start - 1].has(Tag::FirstSurname)
        && (!entries[last].has(Tag::English) || entries[last].has(Tag::FirstSurname));
    start - usize::from(is_double)
}

/// A hyphenated word counts as its first part.
fn entry(word: &str, lexicon: &Lexicon) -> Entry {
    let whole = lexicon.look_up(word);
    match word.split_once('-') {
        Some((first, _)) if !whole.has(Tag::Surname) => lexicon.look_up(first),
        _ => whole,
    }
}

fn is(list: &str, word: &str) -> bool {
    is_among(list, word.trim_end_matches('.'))
}

/// `J`, `J.`, `J.K.` or `P.-C.`
fn is_initials(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
        && word.split(['.', '-']).all(|part| part.chars().count() <= 1)
}

fn is_name_char(c: char) -> bool {
    c.is_alphabetic() || !c.is_ascii() || " .-'\"".contains(c)
}
