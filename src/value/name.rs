//! Personal and corporate names.

const SUFFIXES: &str = "jr sr ii iii iv";
const PARTICLES: &str = "de del della di da du la le van von der den ter st";
const CORPORATE: &str = "co company inc corp corporation ltd llc bros brothers sons studio studios \
    university college school library museum society association department dept bureau office \
    committee commission council club institute press publishing productions railroad railway \
    agency board service services group foundation firm gallery center army states of the and for";
const ABBREVIATIONS: &str = "jr sr mr mrs ms dr st mt ft co inc corp ltd bros dept etc ca no vol ed \
    ave blvd rd ry cie esq capt col gen lt rev in ill p pp approx ala ariz ark calif colo conn del \
    fla ga ind kan ky la md mass mich minn miss mo mont neb nev okla pa tenn tex va vt wis wyo";

fn is_among(list: &str, word: &str) -> bool {
    let word = word.trim_end_matches('.');
    list.split(' ')
        .any(|listed| listed.eq_ignore_ascii_case(word))
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PersonalName {
    surname: String,
    forenames: String,
    /// With its parentheses.
    fuller_form: String,
    /// Suffixes and dates, each after its comma.
    additions: String,
    is_inverted: bool,
}

impl PersonalName {
    /// Parses a name in either order. Returns `None` for a single word, an organization, or other
    /// text that is not a personal name.
    pub fn parse(text: &str) -> Option<Self> {
        let mut name = Self::default();
        let mut text = text.to_owned();
        if let (Some(open), Some(close)) = (text.find('('), text.find(')')) {
            name.fuller_form = format!(" {}", text.get(open..=close).filter(|_| open < close)?);
            text.replace_range(open..=close, "");
        }
        let mut parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let is_addition =
            |part: &&str| is_among(SUFFIXES, part) || part.contains(|c: char| c.is_ascii_digit());
        let first_addition = parts.iter().position(is_addition).unwrap_or(parts.len());
        let mut additions = parts.split_off(first_addition.min(2));
        if parts
            .iter()
            .any(|part| part.is_empty() || looks_corporate(part) || !part.chars().all(is_name_char))
        {
            return None;
        }
        if let [surname, forenames] = parts[..] {
            (name.surname, name.forenames, name.is_inverted) =
                (surname.into(), forenames.into(), true);
        } else {
            let mut words: Vec<&str> = parts.first()?.split_whitespace().collect();
            if let Some(suffix) = words.pop_if(|word| is_among(SUFFIXES, word)) {
                additions.insert(0, suffix);
            }
            let is_name_word =
                |word: &&str| !word.starts_with(char::is_lowercase) || is_among(PARTICLES, word);
            let has_stray_suffix = words.iter().any(|word| is_among(SUFFIXES, word));
            if words.len() < 2 || has_stray_suffix || !words.iter().all(is_name_word) {
                return None;
            }
            let particle = (1..words.len()).find(|&index| is_among(PARTICLES, words[index]));
            let (forenames, surname) = words.split_at(particle.unwrap_or(words.len() - 1));
            (name.forenames, name.surname) = (forenames.join(" "), surname.join(" "));
        }
        name.additions = additions
            .iter()
            .flat_map(|addition| [", ", addition])
            .collect();
        Some(name)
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

fn is_name_char(c: char) -> bool {
    c.is_alphabetic() || !c.is_ascii() || " .-'\"".contains(c)
}

pub fn looks_corporate(text: &str) -> bool {
    text.contains('&')
        || text
            .split([' ', ',', '(', ')'])
            .any(|word| is_among(CORPORATE, word))
}

/// `J.K.P.` becomes `J. K. P.`; `P.-C.` and `Ph.D.` stay.
pub fn space_initials(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_uppercase() && last_word(&spaced).is_some_and(is_initial) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced
}

/// The word before a final period.
fn last_word(text: &str) -> Option<&str> {
    text.strip_suffix('.')?
        .rsplit(|c: char| !c.is_alphanumeric())
        .next()
}

fn is_initial(word: &str) -> bool {
    word.chars().count() == 1 && word.starts_with(char::is_uppercase)
}

/// Whether the final period belongs to an initial, an abbreviation or an ellipsis.
pub fn ends_in_abbreviation(text: &str) -> bool {
    last_word(text).is_some_and(|word| {
        let is_dotted = word.len() == 1
            && text[..text.len() - 2].ends_with('.')
            && word.starts_with(char::is_alphabetic);
        is_initial(word) || is_dotted || is_among(ABBREVIATIONS, word) || text.ends_with("...")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_inverted_once() {
        for (direct, inverted) in [
            ("L. R. de la Peña", "de la Peña, L. R."),
            ("Frank H. H. Roberts, Jr.", "Roberts, Frank H. H., Jr."),
            (
                "Norman G. (Norman Goree) Kittrell, 1849-1927",
                "Kittrell, Norman G. (Norman Goree), 1849-1927",
            ),
        ] {
            assert_eq!(PersonalName::parse(direct).unwrap().inverted(), inverted);
            assert_eq!(PersonalName::parse(inverted).unwrap().inverted(), inverted);
        }
        assert_eq!(PersonalName::parse("R. L. Polk & Co."), None);
        assert_eq!(
            space_initials("J.K.P., P.-C., Ph.D."),
            "J. K. P., P.-C., Ph.D."
        );
        assert!(ends_in_abbreviation("Polk & Co.") && !ends_in_abbreviation("1819-1902."));
    }
}
