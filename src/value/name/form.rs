//! Comparing the ways in which one name is written.

use crate::value::fold::fold_words;
use crate::value::lexicon::is_among;

/// After a comma, these do not make the name an inverted one.
const SUFFIXES: &str = "jr sr ii iii iv esq inc ltd llc";

/// A name without its case, accents and punctuation.
#[derive(Debug)]
pub struct NameForm {
    /// Every word, each followed by a space.
    words: String,
    /// For an inverted name, its surname, and its words with the forenames first.
    inverted: Option<(String, String)>,
    key: String,
}

impl NameForm {
    pub fn new(text: &str) -> Self {
        let outside_parentheses: String = text.split(['(', ')']).step_by(2).collect();
        let parts: Vec<String> = outside_parentheses
            .split(',')
            .enumerate()
            .filter(|(n, part)| *n == 0 || !part.contains(|c: char| c.is_ascii_digit()))
            .map(|(_, part)| fold_words(part))
            .filter(|part| !part.is_empty())
            .collect();
        let is_year = |word: &str| word.len() == 4 && word.bytes().all(|c| c.is_ascii_digit());
        let mut key: Vec<&str> = parts.iter().flat_map(|part| part.split(' ')).collect();
        key.retain(|word| !is_year(word));
        key.sort_unstable();
        let inverted = match &parts[..] {
            [surname, forenames, ..] if !is_among(SUFFIXES, forenames) => {
                Some((surname.clone(), format!("{forenames} {surname} ")))
            }
            _ => None,
        };
        Self {
            words: fold_words(text) + " ",
            inverted,
            key: key.join(" "),
        }
    }

    /// The sorted words, less dates and qualifiers. All the forms of a name share it.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Whether this may be `other` in another order, or without its dates or qualifier.
    pub fn is_form_of(&self, other: &Self) -> bool {
        // James, Henry is not Henry, James.
        let surnames = self.inverted.as_ref().zip(other.inverted.as_ref());
        let is_in_other = |word: &str| other.words.split(' ').any(|theirs| theirs == word);
        !self.key.is_empty()
            && self.key == other.key
            && surnames.is_none_or(|(ours, theirs)| ours.0 == theirs.0)
            && self.words.split(' ').all(is_in_other)
    }

    /// Whether only order, case, accents and punctuation differ.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.is_form_of(other) && other.is_form_of(self)
    }

    /// An unfinished name, folded for [`Self::starts_with`].
    pub fn prefix(typed: &str) -> String {
        let ends_word = typed.ends_with([' ', ',', '.']);
        fold_words(typed) + if ends_word { " " } else { "" }
    }

    /// A forename alone is too little to go on, so the direct order counts from the second word.
    pub fn starts_with(&self, prefix: &str) -> bool {
        let direct = self.inverted.as_ref().map(|(_, direct)| direct);
        self.words.starts_with(prefix)
            || prefix.trim_end().contains(' ')
                && direct.is_some_and(|direct| direct.starts_with(prefix))
    }
}

/// Whether `name` lacks the comma or the accents that `other` has.
pub fn is_plainer(name: &str, other: &str) -> bool {
    other.contains(',') && !name.contains(',') || !other.is_ascii() && name.is_ascii()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_and_accents_make_no_other_name_but_dates_and_surnames_do() {
        for (text, listed, is_form, is_same) in [
            ("Tanaka Shozo", "Tanaka, Shōzō", true, true),
            ("shozo tanaka", "Tanaka, Shōzō", true, true),
            ("Ana Ruiz, Jr.", "Ruiz, Ana, Jr.", true, true),
            (
                "J. G. Tower",
                "Tower, J. G. (John Goodwin), 1925-1991",
                true,
                false,
            ),
            ("Ruiz, Ana, 1850-1900", "Ruiz, Ana, 1901-1980", false, false),
            ("Ruiz, Ana, 1850-1900", "Ruiz, Ana", false, false),
            ("Ruiz, Ana", "Ruiz, Ana, Jr.", false, false),
            ("James, Henry", "Henry, James", false, false),
            (
                "Paris (Tex.). Police",
                "Paris (France). Police",
                false,
                false,
            ),
            ("?", "(?)", false, false),
        ] {
            let (form, listed) = (NameForm::new(text), NameForm::new(listed));
            assert_eq!(
                (form.is_form_of(&listed), form.is_same_as(&listed)),
                (is_form, is_same),
                "{text}"
            );
        }
    }
}
