//! Taking a name apart for MODS: its kind, its dates and its role.

use crate::value::lexicon::{Lexicon, is_among};
use crate::value::name::{Confidence, PersonalName, looks_corporate};
use crate::vocab::{self, Term};

/// The words that may stand among a person's dates.
const DATE_WORDS: &str = "b d fl c ca born died active approximately circa or century st nd rd th";

#[derive(Clone, Copy)]
pub struct Name<'a> {
    /// Without its role, as an authority has it.
    pub heading: &'a str,
    /// The heading without its dates.
    pub name: &'a str,
    pub dates: &'a str,
    /// A relator term that followed the name, as in `Roe, Ann, photographer`.
    pub role: &'a str,
    /// The `type` in MODS. It is empty where the text does not make it plain.
    pub kind: &'static str,
}

impl<'a> Name<'a> {
    pub fn parse(text: &'a str) -> Self {
        let bracketed = text.strip_suffix(')').and_then(|it| it.rsplit_once(" ("));
        let ending = bracketed.or_else(|| text.rsplit_once(", "));
        let is_role = |role: &str| {
            // `Little, Binder` may be a name, and `Little, art` is no code.
            (bracketed.is_some() || role.starts_with(char::is_lowercase))
                && relator(role).is_some_and(|term| term.label.len() > 3 && role.len() > 3)
        };
        let (heading, role) = ending.filter(|it| is_role(it.1)).unwrap_or((text, ""));
        let dated = heading.rsplit_once(',').filter(|it| are_dates(it.1));
        let (name, dates) = dated.unwrap_or((heading, ""));
        let person = PersonalName::parse(name, &Lexicon::default());
        let kind = match person {
            Some(person) if person.confidence == Confidence::Sure => "personal",
            _ if name.ends_with(" family") || name.ends_with(" Family") => "family",
            _ if looks_corporate(name) || name.ends_with("(Firm)") => "corporate",
            _ if !dates.is_empty() => "personal",
            _ => "",
        };
        let (name, dates) = match kind {
            "personal" => (name.trim_end(), dates.trim()),
            _ => (heading, ""),
        };
        Self {
            heading,
            name,
            dates,
            role,
            kind,
        }
    }
}

fn are_dates(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    text.bytes().filter(u8::is_ascii_digit).count() >= 2
        && !text.contains(['(', ')'])
        && words.all(|word| word.is_empty() || is_among(DATE_WORDS, word))
}

/// The MARC relator with this term or code.
pub fn relator(text: &str) -> Option<Term> {
    vocab::get("relators")?.lookup(text).into_term()
}

/// The `type` in MODS for what a sheet's own column says.
pub fn kind_named(text: &str) -> Option<&'static str> {
    Some(match text.to_lowercase().as_str() {
        "per" | "person" | "personal" => "personal",
        "org" | "organization" | "corporate" | "corporate body" => "corporate",
        "event" | "conference" | "meeting" => "conference",
        "family" => "family",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_its_kind_dates_and_role_only_where_they_are_plain() {
        for (text, expected) in [
            ("Roe, Ann, 1870-1950", "personal|Roe, Ann|1870-1950|"),
            (
                "Roe, Ann, b. 1870, editor",
                "personal|Roe, Ann|b. 1870|editor",
            ),
            ("Roe, Ann (Photographer)", "personal|Roe, Ann||Photographer"),
            ("Roe, A. B. (Ann Bell)", "personal|Roe, A. B. (Ann Bell)||"),
            ("Roe & Sons, 1900", "corporate|Roe & Sons, 1900||"),
            ("Roe family", "family|Roe family||"),
            ("Unknown", "|Unknown||"),
        ] {
            let it = Name::parse(text);
            assert_eq!([it.kind, it.name, it.dates, it.role].join("|"), expected);
        }
    }
}
