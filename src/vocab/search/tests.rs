//! Everyday words, and the terms closest to a value.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Hit, SearchOptions, closest};
use crate::vocab::{Lookup, Term, Vocabulary, store, subdivision_fixes};

fn lcsh() -> Arc<Vocabulary> {
    store::bundled("lcsh").unwrap()
}

fn first_hits(list: &Vocabulary, query: &str) -> Vec<Hit> {
    list.search(
        query,
        &SearchOptions {
            limit: 5,
            kind: None,
        },
    )
}

#[test]
fn everyday_words_lead_to_headings_and_say_so() {
    for (query, heading, lead) in [
        ("gas stations", "Service stations", "gas station"),
        ("trian station", "Railroad stations", "train station"),
        ("filling stat", "Service stations", "filling station"),
        ("pocketbook", "Handbags", "pocketbook"),
        ("throw pillows", "Cushions", "throw pillow"),
        ("baptize", "Baptism", "baptize"),
        ("car bumper", "Automobiles--Bumpers", "car bumper"),
        ("CSA", "Confederate States of America. Army", "csa"),
    ] {
        let own = Vocabulary::from_terms("fast", vec![Term::new(heading)]);
        let lists = [
            Some(&own),
            Some(&*lcsh()).filter(|list| list.lookup(heading) != Lookup::Unknown),
        ]
        .map(|list| list.map(|list| first_hits(list, query)));
        for hits in lists.into_iter().flatten() {
            let hit = hits
                .iter()
                .find(|hit| hit.term.label == heading)
                .expect(query);
            assert_eq!((hit.lead.as_deref(), &hit.variant), (Some(lead), &None));
        }
    }
}

#[test]
fn a_lead_is_no_variant_and_never_beats_the_word_itself() {
    assert_eq!(lcsh().lookup("Train stations"), Lookup::Unknown);
    for (query, heading) in [
        ("church", "Church"),
        ("prison", "Prisons"),
        ("wharf", "Wharves"),
    ] {
        assert_eq!(first_hits(&lcsh(), query)[0].term.label, heading);
    }
}

fn best(text: &str) -> Option<(String, bool)> {
    let found = closest(&[lcsh()], text, None).into_iter().next();
    found.map(|it| (it.term.label, it.is_sure))
}

#[test]
fn the_same_words_are_sure() {
    for (text, heading) in [
        ("covered bridges", "Covered bridges"),
        ("windmill", "Windmills"),
        ("public library", "Public libraries"),
        ("light houses", "Lighthouses"),
        ("Clocks & watches", "Clocks and watches"),
        ("Military airplanes", "Airplanes, Military"),
        ("hotels (public accommodations)", "Hotels"),
        ("churches (buildings)", "Church buildings"),
        ("cranes (bird)", "Cranes (Birds)"),
        ("census takers", "Census takers (Persons)"),
        ("Hroses", "Horses"),
        ("Cemetaries", "Cemeteries"),
    ] {
        assert_eq!(best(text), Some((heading.into(), true)), "{text}");
    }
}

#[test]
fn whatever_may_change_the_meaning_is_not_sure() {
    let texts = "plants (factories); bats (sports equipment); spring (water); Wells (Nev.); Turkey; \
        pitchers (athletes); Bath; Stone Bridge; banks; paintings; buffalo; barns (red); colonial; SALT; Art, History; depots";
    for text in texts.split("; ") {
        assert!(best(text).is_none_or(|(_, is_sure)| !is_sure), "{text}");
    }
    assert_eq!(best("plants (factories)").unwrap().0, "Factories");
}

#[test]
fn a_later_list_is_only_a_guess_where_the_preferred_one_has_its_own_term() {
    let later = Arc::new(Vocabulary::from_terms("tgm", vec![Term::new("Boats")]));
    let found = closest(&[lcsh(), later.clone()], "boats", None);
    assert_eq!(
        [&found[0].term.label, &found[1].term.label],
        ["Boats", "Boats and boating"]
    );
    assert!(!closest(&[lcsh(), store::bundled("tgm").unwrap()], "trains", None)[0].is_sure);
    assert!(!found[0].is_sure && closest(&[later], "boats", None)[0].is_sure);
}

#[test]
fn nothing_is_better_than_nonsense() {
    for text in [
        "Office of the Registrar",
        "Smith, John",
        "Quanah",
        "1906",
        "misc stuff",
        "?",
    ] {
        assert_eq!(best(text), None, "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_can_be_matched(text in "(car|s|é|鉄| |\\(|\\)|--|&|,|\\.|Utha|men|\t){0,9}") {
        let found = closest(&[lcsh()], &text, None);
        prop_assert!(found.iter().skip(1).all(|it| !it.is_sure));
        first_hits(&lcsh(), &text);
        if let Some(fixes) = subdivision_fixes(&text) {
            prop_assert!(subdivision_fixes(&fixes.corrected).is_none());
        }
    }
}
