//! Personal and corporate names.

mod form;
mod personal;
#[cfg(test)]
mod tests;

use super::lexicon::is_among;

pub use form::{NameForm, is_plainer};
pub use personal::{Confidence, PersonalName, learn_names};

const CORPORATE: &str = "co company inc corp corporation ltd llc bros brothers sons studio studios \
    university college school library museum society association department dept bureau office \
    committee commission council club institute press publishing productions railroad railway \
    agency board service services group foundation firm gallery center army states of the and for \
    hnos hermanos cia cie gmbh";
const ABBREVIATIONS: &str = "jr sr mr mrs ms dr st mt ft co inc corp ltd bros dept etc ca no vol ed \
    ave blvd rd ry cie esq capt col gen lt rev in ill p pp approx ala ariz ark calif colo conn del \
    fla ga ind kan ky la md mass mich minn miss mo mont neb nev okla pa tenn tex va vt wis wyo \
    ore wash sgt maj gov sen rep prof hon pres supt mme mlle messrs assn mfg bldg univ hnos cia \
    chas wm thos geo jas jno jos benj robt saml edw richd \
    jan feb mar apr aug sept oct nov dec vs fig";

pub fn is_abbreviation(word: &str) -> bool {
    // Mfg and Bldg, but not an acronym.
    let is_contraction = word.len() > 1
        && word.starts_with(|c: char| c.is_ascii_uppercase())
        && word.bytes().skip(1).all(|c| c.is_ascii_lowercase())
        && !word.contains(|c| "AEIOUaeiouy".contains(c));
    is_contraction || is_among(ABBREVIATIONS, word)
}

pub fn looks_corporate(text: &str) -> bool {
    text.contains('&')
        || text
            .split([' ', ',', '(', ')'])
            .any(|word| is_among(CORPORATE, word.trim_end_matches('.')))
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
        is_initial(word) || is_dotted || is_abbreviation(word) || text.ends_with("...")
    })
}
