//! How a profile writes a place.

use serde::Deserialize;

use super::{Field, Pattern};
use crate::value::ascii::to_ascii;
use crate::value::fold::fold_words;
use crate::vocab::places::{INDEPENDENT_CITY, Place, UNITED_STATES};

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlaceForm {
    separator: String,
    largest_first: bool,
    /// Whether a place in the United States names the country.
    pub united_states: bool,
    /// Whether a city in no county has "St. Louis Independent City" in the county's place.
    independent_cities: bool,
    /// Follows a state abroad that has the name of the town or the country: Veracruz state.
    namesake_state: String,
    ascii: bool,
    /// The guideline's exceptions, applied in turn.
    rewrite: Vec<Rewrite>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Rewrite {
    from: ValidPattern,
    to: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct ValidPattern(Pattern);

impl TryFrom<String> for ValidPattern {
    type Error = String;

    fn try_from(source: String) -> Result<Self, String> {
        regex_syntax::parse(&source).map_err(|error| error.to_string())?;
        Ok(Self(source.into()))
    }
}

impl Default for PlaceForm {
    fn default() -> Self {
        Self {
            separator: ", ".into(),
            largest_first: false,
            united_states: false,
            independent_cities: false,
            namesake_state: String::new(),
            ascii: false,
            rewrite: Vec::new(),
        }
    }
}

impl PlaceForm {
    pub fn write(&self, place: &Place) -> String {
        let mut place = place.clone();
        let state = fold_words(&place.state);
        if !place.is_in_us()
            && !state.is_empty()
            && [&place.town, &place.country]
                .iter()
                .any(|name| fold_words(name) == state)
        {
            place.state += &self.namesake_state;
        }
        let count = place.levels().count();
        let is_written = |&(position, name): &(usize, &str)| match name {
            _ if position == 0 => true,
            UNITED_STATES if position + 1 == count => self.united_states,
            _ => self.independent_cities || !name.ends_with(INDEPENDENT_CITY),
        };
        let levels = place.levels().enumerate().filter(is_written);
        let mut text = self.spell(&self.join(levels.map(|(_, name)| name).collect()));
        for Rewrite { from, to } in &self.rewrite {
            if let Some(regex) = from.0.matching(&text) {
                text = regex.replace(&text, to).into_owned();
            }
        }
        text
    }

    /// The name in the letters that the profile allows.
    pub fn spell(&self, name: &str) -> String {
        let plain = (self.ascii && !name.is_ascii()).then(|| to_ascii(name));
        plain.flatten().unwrap_or_else(|| name.to_owned())
    }

    /// Joins levels that are given smallest first.
    pub fn join(&self, mut levels: Vec<&str>) -> String {
        if self.largest_first {
            levels.reverse();
        }
        levels.join(&self.separator)
    }

    /// The levels of a written place, smallest first.
    pub fn levels<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let mut levels: Vec<&str> = text.split(&self.separator).map(str::trim).collect();
        if self.largest_first {
            levels.reverse();
        }
        levels
    }
}

impl Field {
    /// The form of the first of its lists that is one of places.
    pub fn place_form(&self) -> Option<&PlaceForm> {
        let mut names = self.list_names.iter();
        names.find_map(|name| self.lists.place_form(name))
    }
}
