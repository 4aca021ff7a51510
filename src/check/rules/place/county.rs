//! A county that is missing, or that is not the town's.

use super::reading::Reading;
use super::{Fault, listing};
use crate::vocab::places::{self, Level, Place, full_words};

/// A name that this many US towns have is likely also that of some that are not listed.
const COMMON_NAME: usize = 5;

pub fn missing(place: &Reading, message: Option<&str>) -> Option<Fault> {
    let town = place.town().filter(|_| place.county.is_none())?;
    let towns = place.towns();
    if place.may_be_country && (towns.is_empty() || is_in_country(place)) {
        return None;
    }
    let mut choices = in_each(place, &towns);
    // As in an independent city, for which the profile writes no county.
    if choices.iter().any(|choice| choice == place.text) {
        return None;
    }
    let smaller = &place.smaller[..place.smaller.len() - 1];
    let is_in = |county: &Place, name: &str| {
        let mut towns = place.in_state(places::named(name), Level::Town).into_iter();
        towns.any(|town| town.county == county.county)
    };
    if let Some(county) = place.county_called(town)
        && (towns.is_empty() || smaller.last().is_some_and(|name| is_in(&county, name)))
    {
        let message = format!("If \"{town}\" is the county, write {}.", county.county);
        return Some(Fault::new(
            message,
            vec![place.written_in(smaller, &county)],
        ));
    }
    choices.dedup();
    let message = match (&towns[..], choices.len()) {
        ([], _) => message.unwrap_or("Add the county.").to_owned(),
        ([city], _) if city.is_independent_city() => {
            format!("{}. Write {}.", whereabouts(&towns), choices[0])
        }
        (_, 1) if towns.len() > 1 => format!("Write {}.", choices[0]),
        (_, 1) => format!("Add the county: {}.", whereabouts(&towns)),
        _ => format!("Choose the county: {}.", whereabouts(&towns)),
    };
    Some(Fault::new(message, choices))
}

/// A town in Georgia, when the gazetteer cannot say which Georgia.
pub fn state_or_country(place: &Reading) -> Option<Fault> {
    place.town().filter(|_| place.may_be_country)?;
    (place.towns().is_empty() != is_in_country(place))
        .then(|| Fault::new("If this is in the U.S. state, add the county.", Vec::new()))
}

pub fn wrong(place: &Reading, is_doubtful: bool) -> Option<Fault> {
    let typed = place.county?;
    let towns = place.towns();
    let Some(county) = place.county_named(typed) else {
        return unknown(place, typed, &towns);
    };
    let reaches = |town: &Place| {
        town.county == county.county || town.nearby_counties.contains(&county.county)
    };
    if is_doubtful || towns.iter().any(reaches) {
        return None;
    }
    let town = towns.first()?;
    let namesakes = places::named(&town.town).into_iter();
    let is_common = namesakes.filter(Place::is_in_us).count() >= COMMON_NAME;
    let message = format!(
        "{}, not in {typed}. Correct the county, unless this is another {}.",
        whereabouts(&towns),
        town.town
    );
    Some(Fault::new(message, in_each(place, &towns)).guess_if(is_common && !town.is_prominent))
}

/// A county that the state does not have. The gazetteer has all of today's.
fn unknown(place: &Reading, typed: &str, towns: &[Place]) -> Option<Fault> {
    let (name, word) = typed.rsplit_once(' ')?;
    // Regions and Alaska's boroughs go by several names, and the profile's own rules tell a parish
    // from a county.
    if !["County", "Parish"].contains(&word)
        || name.contains(['/', '&'])
        || name.contains(" and ")
        || place.county_called(name).is_some_and(|county| {
            county.county.ends_with("County") || county.county.ends_with("Parish")
        })
    {
        return None;
    }
    let lacks = format!("{} has no {typed}.", place.state);
    let mut alike = place.in_state(places::alike(typed), Level::County);
    let has_town = |county: &Place| towns.iter().any(|town| town.county == county.county);
    if alike.iter().any(has_town) {
        alike.retain(has_town);
    }
    if !alike.is_empty() {
        let names = listing(alike.iter().map(Place::name), "or");
        let message = format!("{lacks} Did you mean {names}?");
        return Some(Fault::new(message, in_each(place, &alike)));
    }
    let mut elsewhere = place.town().map(places::named).unwrap_or_default();
    elsewhere.retain(|town| full_words(&town.county) == full_words(typed));
    let choices = in_each(place, &[towns, &elsewhere[..]].concat());
    let states = listing(elsewhere.iter().map(|town| town.state.as_str()), "or");
    let message = match (towns, &elsewhere[..]) {
        ([], []) => format!("{lacks} Check the county and the state."),
        ([], _) => format!("{lacks} Did you mean {states}?"),
        _ => format!("{lacks} {}.", whereabouts(towns)),
    };
    // It may be a county of the past.
    let is_guess = choices.is_empty();
    Some(Fault::new(message, choices).guess_if(is_guess))
}

fn in_each(place: &Reading, areas: &[Place]) -> Vec<String> {
    let written = |area| place.written_in(&place.smaller, area);
    areas.iter().map(written).collect()
}

/// "Amarillo is in Potter or Randall County".
fn whereabouts(towns: &[Place]) -> String {
    let Some((last, others)) = towns.split_last() else {
        return String::new();
    };
    if last.is_independent_city() && others.is_empty() {
        return format!("{} is an independent city", last.town);
    }
    let word = last.county.rsplit(' ').next().unwrap_or_default();
    let others = others
        .iter()
        .map(|town| town.county.trim_end_matches(word).trim_end());
    let counties = listing(others.chain([last.county.as_str()]), "or");
    format!("{} is in {counties}", towns[0].town)
}

/// Whether the country that has the state's name has the town.
fn is_in_country(place: &Reading) -> bool {
    let mut named = place.smaller.iter().flat_map(|name| places::named(name));
    named.any(|found| found.country == place.state)
}
