//! Whether two texts say the same, judged from the texts alone.

use std::iter;

use super::fold::fold;
use super::{abbreviation, date};

/// Whether `new` only respaces, repunctuates, recapitalizes, abbreviates, spells out or adds to
/// `old`. The words of `label`, the name of the field, may be dropped too.
pub fn is_kept(old: &str, new: &str, label: &str) -> bool {
    keeps_marks(old, new)
        && !splits_compound(old, new)
        && keeps_date(old, new)
        && keeps_addresses(old, new)
        && keeps_numbers(old, new)
        && keeps_words(old, new, label)
}

/// Whether the marks of doubt, of supplied text and of abbreviation are all still there.
pub fn keeps_marks(old: &str, new: &str) -> bool {
    let loses = |mark: char| old.contains(mark) && !new.contains(mark);
    !['?', '[', '~'].into_iter().any(loses) && !drops_abbreviation_period(old, new)
}

/// Whether a word of two letters becomes something longer. Such a code has many readings: CO is
/// Colorado and Colombia, and NA is Nauruan and "not applicable".
pub fn expands_short_code(old: &str, new: &str) -> bool {
    let codes = |text: &str| {
        let parts = text.split([',', ';', '|', '-']);
        let words = parts.map(|part| part.trim_matches(|c: char| !c.is_alphanumeric()));
        let lone = words.filter(|word| word.len() == 2);
        let capitals = text
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.len() == 2 && word.bytes().all(|byte| byte.is_ascii_uppercase()));
        lone.chain(capitals)
            .filter(|word| word.bytes().all(|byte| byte.is_ascii_alphabetic()))
            .map(str::to_ascii_lowercase)
            .collect::<Vec<_>>()
    };
    let codes = codes(old);
    !codes.is_empty() && {
        let (lost, _) = changed_words(old, new);
        codes.iter().any(|code| lost.contains(code))
    }
}

/// An unspaced en dash may join a name, as in Miami–Dade, so only a hyphen can stand for it.
fn splits_compound(old: &str, new: &str) -> bool {
    old.match_indices('–').any(|(at, dash)| {
        let sides = (
            old[..at].chars().next_back(),
            old[at + dash.len()..].chars().next(),
        );
        matches!(sides, (Some(left), Some(right)) if left.is_alphanumeric()
            && right.is_alphanumeric()
            && !['–', '-'].iter().any(|joint| new.contains(&format!("{left}{joint}{right}"))))
    })
}

/// Metric symbols take no period, so `cm.` may lose its own.
fn drops_abbreviation_period(old: &str, new: &str) -> bool {
    let count = |text: &str, word: &str| text.matches(word).count();
    old.match_indices('.').any(|(at, _)| {
        let mut before = old[..at].rsplit(|c: char| !c.is_alphanumeric());
        let word = before.next().unwrap_or_default();
        let dotted = &old[at - word.len()..=at];
        !matches!(word, "" | "cm" | "mm")
            && !old[..at]
                .rsplit(' ')
                .next()
                .is_some_and(|token| token.contains("://"))
            && !old[at + 1..].trim_start().starts_with('.')
            && abbreviation::is_possible(word)
            && count(new, dotted) < count(old, dotted)
            && words(new).contains(&fold(word))
    })
}

/// A mere hyphen turns the years `1899–01` into a month.
fn keeps_date(old: &str, new: &str) -> bool {
    match (date::read(old), date::read(new)) {
        (Ok(old), Ok(new)) => old.date == new.date,
        _ => true,
    }
}

fn keeps_addresses(old: &str, new: &str) -> bool {
    let new = new.to_lowercase();
    let addresses = old.split_whitespace().filter(|word| word.contains("://"));
    addresses
        .map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()))
        .all(|address| new.contains(&address.to_lowercase()))
}

/// The numbers are the same, but for separators of thousands and zeros that add nothing.
fn keeps_numbers(old: &str, new: &str) -> bool {
    fn numbers(text: &str) -> impl Iterator<Item = String> {
        let runs = text.split(|c: char| !c.is_numeric() && c != '.' && c != ',');
        runs.flat_map(|run| {
            let run = run.trim_matches(['.', ',']);
            let whole = run.split('.').next().unwrap_or_default();
            let is_grouped = whole.split(',').skip(1).all(|group| group.len() == 3);
            let run = run.replace(',', if is_grouped { "" } else { " " });
            let plain = |number: &str| {
                let whole = number.strip_suffix(".0").or(number.strip_suffix(".00"));
                whole.unwrap_or(number).to_owned()
            };
            run.split_whitespace().map(plain).collect::<Vec<_>>()
        })
    }
    let mut new = numbers(new);
    numbers(old).all(|number| new.any(|other| other == number))
}

fn keeps_words(old: &str, new: &str, label: &str) -> bool {
    if words(old).concat() == words(new).concat() {
        return true;
    }
    let (lost, gained) = changed_words(old, new);
    let label = words(label);
    let is_label = |word: &String| {
        matches!(word.as_str(), "the" | "of") || label.iter().any(|full| full.starts_with(word))
    };
    let is_respelled = |word: &String| {
        let mut gained = gained.iter();
        gained.any(|other| abbreviates(word, other) || abbreviates(other, word))
    };
    let mut remaining = words(new).into_iter();
    let mut kept = words(old).into_iter().filter(|word| !lost.contains(word));
    new.contains(char::is_alphanumeric)
        && kept.all(|word| remaining.any(|other| other == word))
        && (lost.iter().all(|word| is_label(word) || is_respelled(word))
            || abbreviates(&lost.concat(), &gained.concat()))
}

/// The folded runs of letters.
fn words(text: &str) -> Vec<String> {
    let folded = fold(text);
    let runs = folded.split(|c: char| !c.is_alphabetic());
    runs.filter(|run| !run.is_empty()).map(Into::into).collect()
}

/// The words that only `old` has, and those that only `new` has, counting repeats.
fn changed_words(old: &str, new: &str) -> (Vec<String>, Vec<String>) {
    let (old, new) = (words(old), words(new));
    let only_in = |one: &[String], other: &[String]| {
        let mut counts = foldhash::HashMap::<&str, usize>::default();
        other
            .iter()
            .for_each(|word| *counts.entry(word).or_default() += 1);
        let is_extra = |word: &&String| match counts.get_mut(word.as_str()) {
            Some(count @ 1..) => {
                *count -= 1;
                false
            }
            _ => true,
        };
        one.iter().filter(is_extra).cloned().collect()
    };
    (only_in(&old, &new), only_in(&new, &old))
}

/// Whether `short` starts like `full`, and has only its letters in their order. A plural's `s` and
/// a doubled letter, as in `pp`, count for nothing.
fn abbreviates(short: &str, full: &str) -> bool {
    let stem = short.strip_suffix('s').filter(|stem| !stem.is_empty());
    let mut letters: Vec<char> = stem.unwrap_or(short).chars().collect();
    letters.dedup();
    let mut rest = full.chars();
    iter::zip(&letters, full.chars())
        .next()
        .is_some_and(|(one, other)| *one == other)
        && letters.iter().all(|letter| rest.any(|c| c == *letter))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spacing_punctuation_case_and_abbreviation_keep_the_meaning() {
        for (old, new) in [
            ("Paksey,Bangladesh", "Paksey, Bangladesh"),
            ("Waco, Tex.", "Waco, Texas"),
            ("USA - Texas", "United States - Texas"),
            ("13.0x21 centimeters", "13 x 21 cm"),
            ("6,400 pixels", "6400 px."),
            ("12 pp.", "12 p."),
            ("Note: Torn.", "Torn."),
            ("159", "p. 159"),
            ("Miami–Dade", "Miami-Dade"),
            ("Depot—North End", "Depot - North End"),
            ("Brown, Charles.", "Brown, Charles"),
            ("See http://example.org/a.", "See http://example.org/a"),
        ] {
            assert!(is_kept(old, new, "Notes"), "{old}");
        }
    }

    #[test]
    fn anything_else_may_change_it() {
        for (old, new) in [
            ("Miami–Dade", "Miami - Dade"),
            ("1899–01", "1899-01"),
            ("Brown, Zach.", "Brown, Zach"),
            ("Caddo County", "Caddo Parish"),
            ("Dallas Morning News", "News, Dallas Morning"),
            ("ISSN 0364-1929", "0364-1929"),
            ("2¼", "21/4"),
            ("1.000 p.", "1 p."),
            ("2,5 cm", "25 cm"),
            ("Waco?", "Waco"),
            ("[Depot]", "Depot"),
            ("Notes", ""),
            ("http://example.org/a;b", "http://example.org/a; b"),
        ] {
            assert!(!is_kept(old, new, "Notes"), "{old}");
        }
    }

    #[test]
    fn a_short_code_has_many_readings() {
        assert!(expands_short_code("Bogota, CO", "Bogota, Colorado"));
        assert!(expands_short_code("eng; no", "eng; nor"));
        assert!(!expands_short_code("fra", "fre") && !expands_short_code("Waco,TX", "Waco, TX"));
    }
}
