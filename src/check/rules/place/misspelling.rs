//! A slip in the name of a town, state or country. The other levels must confirm the correction.

use strsim::osa_distance;

use super::reading::Reading;
use super::{Fault, listing};
use crate::profile::PlaceForm;
use crate::vocab::places::{self, Level, Place, UNITED_STATES, full_words};

// The more towns a name is compared with, the longer it must be for a near match to mean anything.
const MIN_LENGTH_IN_COUNTY: usize = 4;
const MIN_LENGTH_IN_STATE: usize = 6;
const MIN_LENGTH_ABROAD: usize = 8;
/// A word this long may have two slips.
const LONG_WORD: usize = 8;

pub fn find(form: &PlaceForm, text: &str) -> Option<Fault> {
    let mut levels = form.levels(text);
    let (typed, meant, is_guess) = match Reading::new(form, text) {
        Some(place) if lacks_capital(&place) => return capitalized(form, &place),
        Some(place) => (place.town()?, town_in_us(&place)?, false),
        None => {
            levels.pop_if(|last| *last == UNITED_STATES);
            let [smaller @ .., largest] = &levels[..] else {
                return None;
            };
            let smallest = *smaller.first()?;
            match places::named(largest).iter().any(is_area) {
                true => (smallest, town_abroad(smallest, largest)?, true),
                false => (*largest, area(largest, smaller), false),
            }
        }
    };
    let letters = |name: &str| full_words(name).replace(' ', "");
    if meant.is_empty()
        || meant
            .iter()
            .any(|one| letters(one.name()) == letters(typed))
    {
        return None;
    }
    let names: Vec<String> = meant.iter().map(|one| form.spell(one.name())).collect();
    let corrected = |name: &String| replacing(text, typed, name);
    let message = format!(
        "\"{typed}\" is not in the list of places. Did you mean {}?",
        listing(names.iter().map(String::as_str), "or")
    );
    Some(Fault::new(message, names.iter().map(corrected).collect()).guess_if(is_guess))
}

/// `level` is a slice of `text`.
fn replacing(text: &str, level: &str, name: &str) -> String {
    let start = level.as_ptr().addr() - text.as_ptr().addr();
    [&text[..start], name, &text[start + level.len()..]].concat()
}

fn lacks_capital(place: &Reading) -> bool {
    let is_lower = |town: &str| !town.contains(char::is_uppercase);
    place.town().is_some_and(is_lower) && !place.towns().is_empty()
}

fn capitalized(form: &PlaceForm, place: &Reading) -> Option<Fault> {
    let name = form.spell(&place.towns().first()?.town);
    let corrected = replacing(place.text, place.town()?, &name);
    Some(Fault::new(
        format!("Write {name}, with a capital."),
        vec![corrected],
    ))
}

fn town_in_us(place: &Reading) -> Option<Vec<Place>> {
    let typed = place.town().filter(|_| place.towns().is_empty())?;
    let key = full_words(typed);
    match place.county.and_then(|name| place.county_named(name)) {
        Some(county) if key.len() >= MIN_LENGTH_IN_COUNTY => {
            let mut towns = places::towns_in(&county);
            towns.retain(|town| is_slip(&key, &full_words(&town.town)));
            Some(towns)
        }
        None if key.len() >= MIN_LENGTH_IN_STATE
            && !places::is_known(typed)
            && place.county_called(typed).is_none() =>
        {
            Some(place.in_state(places::alike(typed), Level::Town))
        }
        _ => None,
    }
}

/// Two slips count only inside one long word: East Bernard is not West Bernard.
fn is_slip(typed: &str, name: &str) -> bool {
    match osa_distance(typed, name) {
        0 | 1 => true,
        2 => {
            let mut pairs = typed.split(' ').zip(name.split(' '));
            pairs.any(|(typed, word)| {
                typed.len().min(word.len()) >= LONG_WORD
                    && typed.get(..2) == word.get(..2)
                    && osa_distance(typed, word) == 2
            })
        }
        _ => false,
    }
}

fn town_abroad(typed: &str, area: &str) -> Option<Vec<Place>> {
    let key = full_words(typed);
    if key.len() < MIN_LENGTH_ABROAD || places::is_known(typed) {
        return None;
    }
    let mut towns = places::alike(typed);
    towns.retain(|town| {
        // An ending often differs between languages, as in Marseille and Marseilles.
        let name = full_words(town.name());
        !town.is_in_us() && lies_in(town, area) && name.chars().last() == key.chars().last()
    });
    Some(towns)
}

/// The states and countries like `typed` that hold one of the smaller levels.
fn area(typed: &str, smaller: &[&str]) -> Vec<Place> {
    if typed.len() < MIN_LENGTH_IN_COUNTY || typed.ends_with('.') {
        return Vec::new();
    }
    let mut areas = places::alike(typed);
    areas.retain(|area| {
        let mut held = smaller.iter().flat_map(|name| places::named(name));
        is_area(area) && area.is_prominent && held.any(|place| lies_in(&place, area.name()))
    });
    areas
}

fn is_area(place: &Place) -> bool {
    matches!(place.level(), Level::State | Level::Country)
}

fn lies_in(place: &Place, area: &str) -> bool {
    let mut larger = place.levels().skip(1);
    larger.any(|name| full_words(name) == full_words(area))
}
