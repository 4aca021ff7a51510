//! The gazetteer: the bundled places, and GeoNames' US file when it is installed.

mod place;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::index::{Ranks, TermForm};
use super::spelling::typos::each_typo;
use super::{Lookup, Term, Vocabulary, store};
use crate::value::fold::fold_words;

pub use place::{INDEPENDENT_CITY, Level, Place, UNITED_STATES, full_words};

pub(super) const BUNDLED: &str = "places";
pub(super) const INSTALLED: &str = "geonames";

/// The popularity of a US town of about 15,000 people, or of a city abroad of 400,000.
const PROMINENT: u8 = 114;
/// Openings that are written both with and without a space, as in De Kalb and DeKalb.
const PARTICLES: [&str; 7] = ["de", "du", "el", "la", "le", "mc", "van"];

/// Writes a place as a profile wants it in a cell.
pub type PlaceLabel = Arc<dyn Fn(&Place) -> String + Send + Sync>;

/// The whole gazetteer as one list, whose terms are written by `label`.
pub fn list(label: PlaceLabel) -> Option<Arc<Vocabulary>> {
    Some(Arc::new(store::bundled(BUNDLED)?.labelled(Some(label))))
}

pub(super) fn gazetteers() -> impl Iterator<Item = Arc<Vocabulary>> {
    [store::bundled(BUNDLED), store::get(INSTALLED)]
        .into_iter()
        .flatten()
}

/// Every place of this name, the best known first. Case, accents, punctuation and the spelling of
/// Saint, Fort and Mount make no difference.
pub fn named(name: &str) -> Vec<Place> {
    let key = full_words(name);
    let joined = key.contains(' ').then(|| key.replacen(' ', "", 1));
    let split = PARTICLES.iter().filter_map(|particle| {
        let rest = key.strip_prefix(particle)?;
        Some(format!("{particle} {rest}"))
    });
    let mut found = Vec::new();
    for list in gazetteers() {
        for key in [key.clone()]
            .into_iter()
            .chain(joined.clone())
            .chain(split.clone())
        {
            list.add_places_named(&key, &mut found);
        }
    }
    found
}

pub fn is_known(name: &str) -> bool {
    let key = full_words(name);
    gazetteers().any(|list| list.places_named(&key).next().is_some())
}

/// The places whose names are one typo away from `name`.
pub fn alike(name: &str) -> Vec<Place> {
    let key = full_words(name);
    let mut found = Vec::new();
    for list in gazetteers().filter(|_| key.len() <= 60) {
        each_typo(&key, |typo| list.add_places_named(typo, &mut found));
    }
    found
}

pub fn towns_in(county: &Place) -> Vec<Place> {
    let key = fold_words(&format!("{} {}", county.county, county.state));
    let mut found = Vec::new();
    for list in gazetteers() {
        let with_word = |word| {
            let mut ranks = Ranks::none_of(list.index.form_count());
            list.index.words().add_word(word, &mut ranks);
            ranks
        };
        let ranks = key.split(' ').map(with_word).reduce(|mut all, next| {
            all.intersect(&next);
            all
        });
        let forms = ranks.iter().flat_map(Ranks::iter);
        let places = forms.map(|rank| list.place(list.index.form(rank)));
        for place in places.filter(|place| {
            place.level() == Level::Town
                && (&place.county, &place.state) == (&county.county, &county.state)
        }) {
            add_new(&mut found, place);
        }
    }
    found
}

/// The area with a GeoNames code: `DE` for Germany, `US.TX` for Texas, `US.TX.377` for a county.
pub fn with_code(code: &str) -> Option<Place> {
    let list = store::bundled(BUNDLED)?;
    let key = fold_words(code);
    let forms = list.index.forms_hashed_like(&key);
    let mut places = forms
        .filter(|form| form.text == code)
        .map(|form| list.place(form));
    places.find(|place| place.level() != Level::Town && place.name() != code)
}

fn add_new(found: &mut Vec<Place>, place: Place) {
    let is_same = |seen: &Place| seen.levels().eq(place.levels());
    if !found.iter().any(is_same) {
        found.push(place);
    }
}

impl Vocabulary {
    /// Makes the bundled places stand for the whole gazetteer. Other lists are unchanged.
    pub(super) fn with_default_labels(self) -> Self {
        match self.name == BUNDLED {
            true => self.labelled(Some(Arc::new(Place::label))),
            false => self,
        }
    }

    /// The same list, with its places written another way.
    pub(super) fn labelled(&self, place_label: Option<PlaceLabel>) -> Self {
        Self {
            name: self.name.clone(),
            index: self.index.clone(),
            path: self.path.clone(),
            place_label,
        }
    }

    /// A stored term as this list shows it. Only a list of places changes it.
    pub(super) fn shown(&self, term: Term) -> Term {
        let Some(label) = &self.place_label else {
            return term;
        };
        let place = Place::from_term(&term);
        let position = place.point.map(|_| format!(", at about {}", term.note));
        let kind = match place.level() {
            Level::Town => "A town",
            Level::County => "A county or its equivalent",
            Level::State => "A state or province",
            Level::Country => "A country or territory",
        };
        Term {
            label: label(&place),
            id: term.id,
            note: format!("{kind}{}.", position.unwrap_or_default()),
            ..Term::default()
        }
    }

    /// `None` unless this is a list of places, in which only the written form is a term.
    pub(super) fn lookup_place(&self, text: &str) -> Option<Lookup> {
        self.place_label.as_ref()?;
        let levels = text.split([',', '(']).flat_map(|part| part.split(" - "));
        // The smallest level is at one end or the other.
        let ends = [levels.clone().next(), levels.last()];
        for list in gazetteers() {
            for key in ends.into_iter().flatten().map(fold_words) {
                let forms = list.index.forms_with_key(&key);
                let mut terms = forms.map(|form| self.shown(list.index.term(form)));
                if let Some(term) = terms.find(|term| term.label == text) {
                    return Some(Lookup::Exact(term));
                }
            }
        }
        Some(Lookup::Unknown)
    }

    fn place(&self, form: TermForm) -> Place {
        Place {
            is_prominent: form.popularity >= PROMINENT,
            ..Place::from_term(&self.index.term(form))
        }
    }

    /// Codes and whole labels have keys too, so each place's own name is compared.
    fn places_named(&self, key: &str) -> impl Iterator<Item = Place> {
        let places = self.index.forms_with_key(key).map(|form| self.place(form));
        places.filter(move |place| full_words(place.name()) == key)
    }

    fn add_places_named(&self, key: &str, found: &mut Vec<Place>) {
        self.places_named(key)
            .for_each(|place| add_new(found, place));
    }
}
