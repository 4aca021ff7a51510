use super::*;

fn labels(places: Vec<Place>) -> Vec<String> {
    places.iter().map(Place::label).collect()
}

#[test]
fn a_name_gives_its_places_with_the_best_known_first() {
    let marfa = &named("marfa")[0];
    assert_eq!(
        marfa.label(),
        "Marfa, Presidio County, Texas, United States"
    );
    assert_eq!(marfa.point, Some((30.31, -104.02)));
    assert_eq!(named("Dallas")[0].county, "Dallas County");
    assert_eq!(named("Paris")[0].country, "France");
    assert_eq!(named("Caddo Parish")[0].level(), Level::County);
    let georgias: Vec<Level> = named("Georgia").iter().map(Place::level).collect();
    assert_eq!(georgias[..2], [Level::Country, Level::State]);
}

#[test]
fn spellings_of_one_name_find_the_same_places() {
    for [one, other] in [
        ["St. Paul", "Saint Paul"],
        ["Ft Worth", "Fort Worth"],
        ["De Kalb County", "DeKalb County"],
        ["Saint Louis County", "St. Louis County"],
    ] {
        assert!(!named(one).is_empty(), "{one}");
        assert_eq!(labels(named(one)), labels(named(other)));
    }
}

#[test]
fn a_code_is_not_a_name() {
    assert!(is_known("Bochum") && !is_known("GB") && !is_known("Marfa, TX"));
    assert_eq!(with_code("DE").unwrap().name(), "Germany");
    assert_eq!(with_code("US.TX.377").unwrap().name(), "Presidio County");
    assert_eq!(with_code("TX"), None);
}

#[test]
fn a_county_lists_its_towns_and_a_typo_finds_its_neighbours() {
    let towns = towns_in(&named("Presidio County")[0]);
    assert!(towns.iter().any(|town| town.name() == "Marfa"));
    assert!(towns.iter().all(|town| town.county == "Presidio County"));
    assert_eq!(alike("Nacogdochez")[0].name(), "Nacogdoches");
}
