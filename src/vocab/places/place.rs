//! A place, and how it is kept as a term. The build script includes this file.
//!
//! The label names each level from small to large, the note has a town's coordinates, and the
//! place's own name is a variant.

use crate::value::fold::fold_words;
use crate::vocab::term::Term;

pub const UNITED_STATES: &str = "United States";
/// Ends the name that stands in for the county of a city that is in none.
pub const INDEPENDENT_CITY: &str = " Independent City";

/// The levels that do not apply are empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub town: String,
    /// In full, as in "Caddo Parish". Only places in the United States have one.
    pub county: String,
    /// Or the province or region.
    pub state: String,
    pub country: String,
    /// A town's latitude and longitude.
    pub point: Option<(f32, f32)>,
    /// Other counties that are close enough for the town to reach into.
    pub nearby_counties: Vec<String>,
    /// Whether it is well known: a country, a US state, or a town of some size.
    pub is_prominent: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Country,
    State,
    County,
    Town,
}

impl Place {
    /// The names of its levels, smallest first.
    pub fn levels(&self) -> impl Iterator<Item = &str> {
        let levels = [&self.town, &self.county, &self.state, &self.country];
        levels
            .into_iter()
            .map(String::as_str)
            .filter(|name| !name.is_empty())
    }

    pub fn name(&self) -> &str {
        self.levels().next().unwrap_or_default()
    }

    pub fn level(&self) -> Level {
        match [&self.town, &self.county, &self.state].map(String::is_empty) {
            [false, _, _] => Level::Town,
            [_, false, _] => Level::County,
            [_, _, false] => Level::State,
            _ => Level::Country,
        }
    }

    pub fn is_in_us(&self) -> bool {
        self.country == UNITED_STATES
    }

    pub fn is_independent_city(&self) -> bool {
        self.county.ends_with(INDEPENDENT_CITY)
    }

    pub fn label(&self) -> String {
        self.levels().collect::<Vec<_>>().join(", ")
    }

    pub fn to_term(&self) -> Term {
        let (name, label) = (self.name(), self.label());
        let mut variants = vec![name.to_owned()];
        let other_spelling = match full_words(name) {
            full if full != fold_words(name) => Some(full),
            _ => name
                .strip_prefix("Saint ")
                .map(|rest| format!("St. {rest}")),
        };
        if let Some(other) = other_spelling {
            variants.extend([label.replacen(name, &other, 1), other]);
        }
        variants.retain(|variant| *variant != label);
        let note = self.point.map(|(north, east)| format!("{north}, {east}"));
        Term {
            label,
            variants,
            note: note.unwrap_or_default(),
            related: self.nearby_counties.clone(),
            ..Term::default()
        }
    }

    pub fn from_term(term: &Term) -> Self {
        let degrees = term.note.split_once(", ");
        let point = degrees.and_then(|(north, east)| north.parse().ok().zip(east.parse().ok()));
        let mut levels = term.label.split(", ").map(String::from);
        let town = point.and_then(|_| levels.next());
        let mut larger = levels.collect::<Vec<_>>();
        let mut next = || larger.pop().unwrap_or_default();
        Self {
            town: town.unwrap_or_default(),
            country: next(),
            state: next(),
            county: next(),
            point,
            nearby_counties: term.related.clone(),
            is_prominent: false,
        }
    }
}

/// The folded words of a name, with St., Ft. and Mt. spelled out.
pub fn full_words(name: &str) -> String {
    let folded = fold_words(name);
    let words = folded.split(' ').map(|word| match word {
        "st" => "saint",
        "ste" => "sainte",
        "ft" => "fort",
        "mt" => "mount",
        other => other,
    });
    words.collect::<Vec<_>>().join(" ")
}
