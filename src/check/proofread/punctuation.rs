//! `punctuation`: a mark or a space that slipped, where the rest of the column has it right.

use std::sync::{LazyLock, OnceLock};

use regex::{Captures, Regex, RegexSet};

use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Table, Value};
use super::unbalanced::is_own_text;
use crate::value::case::capitalize;
use crate::value::lexicon::{Lexicon, Tag, is_among};
use crate::value::text::looks_transcribed;

/// Where a pattern shows a fault.
#[derive(Clone, Copy)]
enum Scope {
    Anywhere,
    /// Not in lists of terms, where a bare comma may be the separator.
    Phrases,
    Names,
    Headings,
    /// Descriptions and notes.
    Sentences,
    /// The same, and the pattern's second group must get a capital.
    SmallStart,
    /// Lists of terms with semicolons between them.
    Terms,
    /// The pattern's first two groups must be a surname and a forename.
    InvertedName,
}

/// A pattern, its replacement, where it counts, and what is wrong.
#[rustfmt::skip]
const FAULTS: [(&str, &str, Scope, &str); 27] = [
    (r"([A-Za-z]+[a-z]),([A-Za-z]+|[12][0-9]{3})", "$1, $2", Scope::Phrases, "lacks a space after the comma"),
    (r"([A-Za-z.]+ [0-9]{1,2}),([12][0-9]{3})", "$1, $2", Scope::Phrases, "lacks a space after the comma"),
    (r"((?:January|February|March|April|May|June|July|August|(?:Septem|Octo|Novem|Decem)ber) [0-9]{1,2})\.? ([12][0-9]{3})",
        "$1, $2", Scope::Phrases, "lacks the comma before the year"),
    (r"([A-Za-z0-9]+) :$", "$1", Scope::Anywhere, "ends in a colon"),
    (r"( [a-z]{3,})\.([A-Z][a-z]{2,})", "$1. $2", Scope::Phrases, "lacks a space after the period"),
    (r"([A-Za-z0-9]+) ([,.](?: |$))", "$1$2", Scope::Anywhere, "has a space before the mark"),
    (r"([A-Za-z0-9]{2,}\))([a-z]{3,})", "$1 $2", Scope::Anywhere, "lacks a space after the bracket"),
    (r"([A-Za-z]{4,})(\([A-Za-z][a-z]{3,})", "$1 $2", Scope::Anywhere, "lacks a space before the bracket"),
    (r"\( ([A-Za-z0-9][^()]*[^ ()]\))", "($1", Scope::Anywhere, "has a space inside the bracket"),
    (r"([A-Za-z]+)[.,]\.( [A-Z][a-z]*|\n|$)", "$1.$2", Scope::Anywhere, "has one mark too many"),
    (r"([A-Za-z0-9]+), *$", "$1", Scope::Phrases, "ends in a comma"),
    (r#"([A-Za-z]+)"," ([A-Za-z]+)"#, "$1, $2", Scope::Anywhere, "has stray quotation marks"),
    (r"((?:^|[ (])[1-9][0-9]?)((?:1/[248]|3/[48]|[57]/8) (?:x |in|cm|ft|hour|mile))", "$1 $2", Scope::Anywhere,
        "lacks a space before the fraction"),
    (r"([a-z]{3,}s|[a-z]+\))[.:] ([a-z]{3,})", "$1; $2", Scope::Terms, "has another mark in place of the semicolon"),
    (r"( [A-Z]\. ?[A-Z])( [A-Z][a-z]{2,}|;|$)", "$1.$2", Scope::Phrases, "has an initial with no period"),
    (r"(, [A-Z][a-z]{2,}),( [A-Z]\.(?:;|$))", "$1$2", Scope::Names, "has a comma before the initial"),
    (r#"(^| )""([A-Za-z\[][^"]*)""( |[.,;]|$)"#, "$1\"$2\"$3", Scope::Anywhere, "has its quotation marks twice"),
    (r"([A-Za-z0-9]+) ([,;])([A-Za-z]+)", "$1$2 $3", Scope::Anywhere, "has the space on the wrong side of the mark"),
    (r"([a-z]{3,}\.) ,( [A-Z][a-z]+)", "$1$2", Scope::Anywhere, "has one mark too many"),
    (r"([A-Za-z)]+)---([A-Z][a-z]+)", "$1--$2", Scope::Headings, "has one hyphen too many"),
    (r"([A-Za-z0-9)]+), \.( |$)", "$1,$2", Scope::Anywhere, "has one mark too many"),
    (r"([a-z]{3,}), ((?:The|This|In|It|He|She|They|There) [a-z]{2,})", "$1. $2", Scope::Sentences,
        "has a comma where a sentence ends"),
    (r"([a-z]{5,}\. )((?:the|this|these|he|she|they|there|it) [a-z]{2,})", "", Scope::SmallStart,
        "starts a sentence with a small letter"),
    (r"([0-9],[0-9]{3})\.([0-9]{3}(?:[^0-9]|$))", "$1,$2", Scope::Anywhere, "has a period among its thousands"),
    (r"((?:^| )(?:[0-9]*[04-9]|[0-9]*1[1-3]))(?:st|nd|rd)([ -])", "${1}th$2", Scope::Anywhere, "has the wrong ending"),
    (r"((?:^|; )[A-Z][a-z]{2,})( [A-Z]\. ?[A-Z]\.(?:;|$))", "$1,$2", Scope::Names, "lacks the comma after the surname"),
    (r"(?:^|; )([A-Z][a-z]{2,})\. ([A-Z][a-z]+)", "", Scope::InvertedName, "has a period in place of the comma"),
];

static ANY: LazyLock<RegexSet> =
    LazyLock::new(|| RegexSet::new(FAULTS.map(|fault| fault.0)).expect("valid patterns"));
/// Each is compiled only when a cell matches it.
static EACH: [OnceLock<Regex>; FAULTS.len()] = [const { OnceLock::new() }; FAULTS.len()];

pub fn check(table: &Table) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    let columns = table.columns.iter().filter(|it| is_own_text(it));
    for column in columns.filter(|_| super::is_read_closely(table)) {
        let mut found: [(usize, Vec<Suspect>); FAULTS.len()] = Default::default();
        for value in column.values.iter().filter(|it| ANY.is_match(it.text)) {
            for fault in ANY.matches(value.text) {
                if let Some(suspect) = suspect(column, value, fault) {
                    found[fault].0 += value.count as usize;
                    found[fault].1.push(suspect);
                }
            }
        }
        // What many cells have is the column's style.
        let slips = found
            .into_iter()
            .filter(|(cells, _)| *cells < 3 || cells * 8 < column.filled);
        suspects.extend(slips.flat_map(|(_, found)| found));
    }
    suspects
}

fn suspect(column: &Column, value: &Value, fault: usize) -> Option<Suspect> {
    let ((pattern, replacement, scope, what), text) = (FAULTS[fault], value.text);
    let regex = EACH[fault].get_or_init(|| Regex::new(pattern).expect("a valid pattern"));
    let groups = regex.captures(text)?;
    let span = groups.get(0)?.range();
    let start = text[..span.start].rfind(' ').map_or(0, |at| at + 1);
    let is_address = text[start..span.start].contains(['/', '@', '_', '=']);
    let applies = match scope {
        Scope::Anywhere => true,
        Scope::Phrases => !matches!(column.role, Role::Term | Role::Other),
        Scope::Terms => column.role == Role::Term && text.contains("; "),
        Scope::Sentences | Scope::SmallStart => column.role == Role::Prose,
        Scope::Headings => column.role == Role::Term,
        Scope::Names => column.role == Role::Name,
        Scope::InvertedName => column.role == Role::Name && is_inverted_name(&groups),
    };
    if !applies || is_address || text.contains(". . ") || looks_transcribed(text) {
        return None;
    }
    let mut meant = String::new();
    match scope {
        Scope::InvertedName => meant = groups[0].replacen('.', ",", 1),
        Scope::SmallStart => meant = [&groups[1], &capitalize(&groups[2])].concat(),
        _ => groups.expand(replacement, &mut meant),
    }
    let (typed, shown) = (groups[0].trim(), meant.trim());
    let message = format!("\"{typed}\" {what}. Write \"{shown}\".");
    Some(Suspect::in_value("punctuation", column, value, 70, message).replace(text, span, &meant))
}

/// `Grieg. Edvard`, but not `Chas. Martin` or `Texas. Legislature`.
fn is_inverted_name(groups: &Captures) -> bool {
    const SHORTENED: &str = "mrs rev gen col capt sen gov prof hon sgt maj mme mlle ste \
        geo chas thos jas jos jno benj robt edw alex theo fred sam";
    let entry = |group: usize| Lexicon::default().look_up(&groups[group]);
    !is_among(SHORTENED, &groups[1])
        && !entry(1).has(Tag::Region)
        && entry(2).has(Tag::UsualForename)
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered, suspects};
    use super::*;

    fn fixed(header: &str, text: &str) -> Option<String> {
        suspects(check, &[[header], [text]]).pop()?.1.fixes.pop()
    }

    #[test]
    fn a_slipped_mark_is_put_right() {
        for (header, typed, meant) in [
            ("Title", "Depot at Marfa,Texas", "Depot at Marfa, Texas"),
            ("Title", "Fair, May 4,1931", "Fair, May 4, 1931"),
            ("Title", "A gin , a mill", "A gin, a mill"),
            ("Title", "A new gin.Men at work", "A new gin. Men at work"),
            ("Title", "Depot(rear view)", "Depot (rear view)"),
            ("Title", "Depot ( rear)", "Depot (rear)"),
            ("Title", "Depot at dusk..", "Depot at dusk."),
            ("Title", "Depot at dusk,", "Depot at dusk"),
            ("Extent", "1 card, 51/2 x 3 in.", "1 card, 5 1/2 x 3 in."),
            ("Subject", "gins; barns. mills", "gins; barns; mills"),
            ("Title", "Fair, May 4. 1931", "Fair, May 4, 1931"),
            ("Title", "The \"\"Katy\"\" depot", "The \"Katy\" depot"),
            ("Title", "The 4rd fair", "The 4th fair"),
            ("Note", "Scale 1:2,000.000", "Scale 1:2,000,000"),
            (
                "Note",
                "A torn print. the back is blank",
                "A torn print. The back is blank",
            ),
            ("Subject", "gins ;barns", "gins; barns"),
            ("Subject", "Barns---Texas", "Barns--Texas"),
            ("Creator", "Roe J.B.", "Roe, J.B."),
            ("Creator", "Roe, J. B", "Roe, J. B."),
            ("Creator", "Roe, Jane, B.", "Roe, Jane B."),
            ("Creator", "Lange. Dorothea", "Lange, Dorothea"),
        ] {
            assert_eq!(fixed(header, typed).as_deref(), Some(meant));
        }
    }

    #[test]
    fn marks_that_are_meant_pass() {
        for (header, text) in [
            ("Title", "And so . . . on... 1,200 photograph(s), .5 in."),
            ("Title", "See http://example.org/maps,plans"),
            ("Subject", "barns,mills"),
            ("Creator", "Chas. Martin"),
            ("Creator", "Texas. Legislature"),
        ] {
            assert_eq!(fixed(header, text), None, "{text}");
        }
        let rows = numbered("Creator", 9, |_| "Roe,Jane".into());
        assert_eq!(fixes(check, &rows), [""; 0]);
    }
}
