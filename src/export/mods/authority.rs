//! Which authority vouches for a value, and the value's URI there.

use std::sync::Arc;

use crate::profile::Field;
use crate::value::lexicon::is_among;
use crate::vocab::{Lookup, Term, Vocabulary};

/// Each authority's name in a profile, its code in MODS, and what its URIs have in them.
const AUTHORITIES: [(&str, &str, &str); 14] = [
    ("lcsh", "lcsh", "id.loc.gov/authorities/subjects/"),
    ("lcnaf", "naf", "id.loc.gov/authorities/names/"),
    ("lcgft", "lcgft", "id.loc.gov/authorities/genreForms/"),
    ("lcmpt", "lcmpt", "/authorities/performanceMediums/"),
    ("tgm", "lctgm", "id.loc.gov/vocabulary/graphicMaterials/"),
    ("aat", "aat", "vocab.getty.edu/aat/"),
    ("tgn", "tgn", "vocab.getty.edu/tgn/"),
    ("ulan", "ulan", "vocab.getty.edu/ulan/"),
    ("fast", "fast", "id.worldcat.org/fast/"),
    ("viaf", "viaf", "viaf.org/"),
    ("geonames", "geonames", "geonames.org/"),
    ("wikidata", "wikidata", "wikidata.org/"),
    ("mesh", "mesh", "id.nlm.nih.gov/mesh/"),
    ("dcmi-type", "dct", "purl.org/dc/dcmitype/"),
];

/// Either may be empty.
#[derive(Clone, Default)]
pub struct Authority {
    pub code: &'static str,
    pub uri: String,
}

impl Authority {
    /// The first list that has the value as it is written. A subdivided heading has the authority
    /// of its first part, and no URI.
    pub fn find(field: &Field, lists: &[Arc<Vocabulary>], value: &str) -> Self {
        let code_of = |list: &Vocabulary| code_named(|name| name == list.name());
        if let Some((list, term)) = exactly(lists, value) {
            let uri = Some(term.id).filter(|id| is_uri(id)).unwrap_or_default();
            let code = code_of_uri(&uri).or(code_of(list)).unwrap_or_default();
            return Self { code, uri };
        }
        let heading = value.split_once("--").map(|(first, _)| first.trim());
        let by_heading = heading.and_then(|heading| code_of(exactly(lists, heading)?.0));
        // A field such as `Subject (LCSH)` says so itself.
        let words = field.name.replace(['(', ')', ':'], " ");
        let by_field = || code_named(|name| is_among(&words.to_lowercase(), name));
        Self {
            code: by_heading.or_else(by_field).unwrap_or_default(),
            uri: String::new(),
        }
    }
}

pub fn exactly<'a>(lists: &'a [Arc<Vocabulary>], text: &str) -> Option<(&'a Vocabulary, Term)> {
    lists.iter().find_map(|list| match list.lookup(text) {
        Lookup::Exact(term) => Some((&**list, term)),
        _ => None,
    })
}

fn code_named(is_it: impl Fn(&str) -> bool) -> Option<&'static str> {
    let found = AUTHORITIES.iter().find(|(name, ..)| is_it(name));
    found.map(|&(_, code, _)| code)
}

pub fn code_of_uri(uri: &str) -> Option<&'static str> {
    let found = AUTHORITIES.iter().find(|(.., part)| uri.contains(part));
    found.map(|&(_, code, _)| code)
}

/// Whether the text is a web address that every validator accepts as `xs:anyURI`.
pub fn is_uri(text: &str) -> bool {
    let Some(rest) = (text.strip_prefix("http://")).or_else(|| text.strip_prefix("https://"))
    else {
        return false;
    };
    let (site, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let (host, port) = site.split_once(':').unwrap_or((site, "80"));
    let has_only = |text: &str, marks: &str| {
        (text.chars()).all(|c| c.is_ascii_alphanumeric() || marks.contains(c))
    };
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    !host.is_empty()
        && has_only(host, ".-_")
        && port.parse::<u16>().is_ok()
        && !port.starts_with('+')
        && has_only(path, "-._~:/?#@!$&'()*+,;=%")
        && path.matches('#').count() <= 1
        && path.split('%').skip(1).all(is_escape)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sound_address_is_a_uri() {
        assert!(is_uri("https://example.org:8080/a%20b?c=1&d#e"));
        for rest in ["", "a b", "a/%zz", "a/%2", "a/#b#c", "a:b/", "a/[1]", "a/é"] {
            assert!(!is_uri(&format!("http://{rest}")), "{rest}");
        }
    }
}
