//! A written place in the United States, taken apart.

use crate::profile::PlaceForm;
use crate::vocab::places::{self, INDEPENDENT_CITY, Level, Place, UNITED_STATES};

const COUNTY_WORDS: [&str; 7] = [
    " County",
    " Parish",
    " Borough",
    " Census Area",
    " Municipality",
    " Region",
    INDEPENDENT_CITY,
];

pub struct Reading<'a> {
    form: &'a PlaceForm,
    pub text: &'a str,
    /// The levels below the county, smallest first. The last is the town.
    pub smaller: Vec<&'a str>,
    pub county: Option<&'a str>,
    pub state: String,
    /// Whether the state has a country's name, and nothing says which is meant.
    pub may_be_country: bool,
}

impl<'a> Reading<'a> {
    /// `None` unless the text is a place in a state, in this form.
    pub fn new(form: &'a PlaceForm, text: &'a str) -> Option<Self> {
        let mut levels = form.levels(text);
        let names_country = levels.pop_if(|last| *last == UNITED_STATES).is_some();
        let areas = places::named(levels.pop()?);
        let is_state = |area: &&Place| area.level() == Level::State && area.is_in_us();
        let state = areas.iter().find(is_state)?;
        let county = levels.pop_if(|last| COUNTY_WORDS.iter().any(|word| last.ends_with(word)));
        (names_country || !form.united_states).then(|| Self {
            form,
            text,
            smaller: levels,
            county,
            state: state.state.clone(),
            may_be_country: !names_country
                && county.is_none()
                && areas.iter().any(|area| area.level() == Level::Country),
        })
    }

    pub fn town(&self) -> Option<&'a str> {
        self.smaller.last().copied()
    }

    /// Those of the places that are of this level, and in the state.
    pub fn in_state(&self, mut places: Vec<Place>, level: Level) -> Vec<Place> {
        places.retain(|place| {
            place.level() == level && place.is_in_us() && place.state == self.state
        });
        places
    }

    /// The state's towns of that name, once for each of their counties.
    pub fn towns(&self) -> Vec<Place> {
        let town = self.town().unwrap_or_default();
        let mut named = places::named(town);
        // New York, New York is listed as New York City.
        if town == self.state {
            named.extend(places::named(&format!("{town} City")));
        }
        self.in_state(named, Level::Town)
    }

    pub fn county_named(&self, name: &str) -> Option<Place> {
        self.in_state(places::named(name), Level::County).pop()
    }

    /// The county that a name stands for, with County or Parish left off.
    pub fn county_called(&self, name: &str) -> Option<Place> {
        let mut words = COUNTY_WORDS
            .iter()
            .filter(|word| **word != INDEPENDENT_CITY);
        words.find_map(|word| self.county_named(&format!("{name}{word}")))
    }

    /// The place with the county and state of `area`. The smaller levels stay as they were typed.
    pub fn written_in(&self, smaller: &[&str], area: &Place) -> String {
        self.form.write(&Place {
            town: self.form.join(smaller.to_vec()),
            ..area.clone()
        })
    }
}
