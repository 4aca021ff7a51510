//! An abbreviation after a town, which may be a state's or stand for somewhere abroad: Bochum, DE
//! is not in Delaware.

use super::{Fault, listing};
use crate::profile::PlaceForm;
use crate::value::fold::fold;
use crate::vocab;
use crate::vocab::places::{self, Place};

/// Unless `reports_states`, it is silent when the town shows that the state is meant.
pub fn find(form: &PlaceForm, text: &str, reports_states: bool) -> Option<Fault> {
    let inner = text.trim_end_matches(']');
    let (before, code) = inner.rsplit_once([' ', ',']).unwrap_or(("", inner));
    let before = before.trim_end_matches([' ', ',']);
    let state = vocab::get("us-states")?.lookup(code).into_term()?.label;
    let names = before.split(", ").map(|name| name.trim_matches(['[', ']']));
    let named: Vec<Place> = names.flat_map(places::named).collect();

    let at_home = named
        .iter()
        .find(|place| place.is_in_us() && place.state == state);
    let country = places::with_code(code).map(|place| place.country);
    let in_country = named
        .iter()
        .find(|place| Some(&place.country) == country.as_ref());
    let in_province = named
        .iter()
        .find(|place| !place.is_in_us() && abbreviates(code, &place.state));
    let meanings = match (at_home, in_country, in_province) {
        (Some(town), Some(city), _) if city.is_prominent && !town.is_prominent => {
            vec![city.country.clone(), state]
        }
        (Some(_), _, _) if !reports_states => return None,
        (Some(_), _, _) => vec![state],
        (None, Some(town), _) => vec![town.country.clone()],
        (None, None, Some(town)) => vec![format!("{}, {}", town.state, town.country)],
        // With nothing to go on, the state must not be the only fix: it would be applied in bulk.
        (None, None, None) => country.map_or_else(Vec::new, |country| vec![state, country]),
    };
    let message = match &meanings[..] {
        [] => format!("Spell out \"{code}\", which could be a U.S. state or a place abroad."),
        [one] => format!("Spell out \"{code}\": here it is {one}."),
        several => format!(
            "Spell out \"{code}\", which could be {}.",
            listing(several.iter().map(String::as_str), "or")
        ),
    };
    let written = |meaning: &String| {
        let joint = if before.is_empty() { "" } else { ", " };
        [before, joint, &form.spell(meaning), &text[inner.len()..]].concat()
    };
    Some(Fault::new(message, meanings.iter().map(written).collect()))
}

/// WA for Western Australia, or Mich. for Michoacán.
fn abbreviates(code: &str, name: &str) -> bool {
    let (code, name) = (fold(code.trim_end_matches('.')), fold(name));
    let initials = name.split(' ').filter_map(|word| word.chars().next());
    initials.eq(code.chars()) || (code.len() > 2 && name.starts_with(&code))
}
