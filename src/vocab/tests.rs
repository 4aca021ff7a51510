//! Looking up and searching, on the bundled lists and on small ones.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::index::{Index, OpenError, Writer};
use super::spelling::typos::{each_typo, prefix_with_typo};
use super::*;

fn list(name: &str) -> Arc<Vocabulary> {
    get(name).unwrap()
}

fn small(name: &str, labels: &[&str]) -> Arc<Vocabulary> {
    let terms = labels.iter().map(|&label| Term::new(label)).collect();
    Arc::new(Vocabulary::from_terms(name, terms))
}

fn found(list: &Vocabulary, query: &str) -> Vec<String> {
    let hits = list.search(query, &SearchOptions::default());
    hits.into_iter().map(|hit| hit.term.label).collect()
}

fn verdict(list: &Vocabulary, text: &str) -> String {
    match list.lookup(text) {
        Lookup::Exact(term) => format!("exact {}", term.label),
        Lookup::Respelled(term) => format!("respelled {}", term.label),
        Lookup::Variant(terms) => {
            let labels: Vec<_> = terms.into_iter().map(|term| term.label).collect();
            format!("variant {}", labels.join(" + "))
        }
        Lookup::Unknown => "unknown".into(),
    }
}

#[test]
fn lookup_tells_how_a_value_differs_from_its_term() {
    for (name, text, expected) in [
        ("lcsh", "Railroad bridges", "exact Railroad bridges"),
        ("lcsh", "Railroad bridges.", "exact Railroad bridges"),
        ("lcsh", "Horses -- Breeding", "exact Horses--Breeding"),
        ("lcsh", "Baure\u{301} Indians", "exact Bauré Indians"),
        ("lcsh", "Baure Indians", "respelled Bauré Indians"),
        ("lcsh", "railroad Bridges", "respelled Railroad bridges"),
        ("lcsh", "Railroad bridge", "unknown"),
        ("lcsh", "", "unknown"),
        (
            "tgm",
            "3-D photographs",
            "variant Three-dimensional photographs",
        ),
        ("iso639-2", "fra", "variant fre"),
        ("iso639-2", "french", "variant fre"),
        ("iso639-2", "ENG", "respelled eng"),
        ("iso639-2", "Ga", "variant gaa"),
        ("iso639-2", "ga", "variant gle"),
        ("dcmi-type", "still image", "variant StillImage"),
        ("media-types", "image/JPEG", "respelled image/jpeg"),
        ("media-types", "image/jpg", "variant image/jpeg"),
        ("us-states", "Tex.", "variant Texas"),
        (
            "rights",
            "In Copyright",
            "variant http://rightsstatements.org/vocab/InC/1.0/",
        ),
    ] {
        assert_eq!(verdict(&list(name), text), expected, "{text}");
    }
}

#[test]
fn punctuation_alone_matches_only_itself() {
    let marks = small("marks", &["?", "C", "C++"]);
    assert_eq!(verdict(&marks, "?"), "exact ?");
    assert_eq!(verdict(&marks, "-"), "unknown");
    assert_eq!(verdict(&marks, "c++"), "respelled C++");
}

#[test]
fn a_replaced_heading_leads_to_its_replacements_and_is_never_offered() {
    let old = Term {
        replaced_by: vec!["Cooking".into(), "Cookbooks".into()],
        ..Term::new("Cookery")
    };
    let new = Term {
        id: "1".into(),
        ..Term::new("Cooking")
    };
    let list = Vocabulary::from_terms("food", vec![old, new.clone()]);
    assert_eq!(
        list.lookup("Cookery"),
        Lookup::Variant(vec![new, Term::new("Cookbooks")])
    );
    assert_eq!(found(&list, "cookery"), ["Cooking", "Cookbooks"]);
    assert_eq!(found(&list, ""), ["Cooking"]);
    assert_eq!(list.len(), 1);
}

#[test]
fn search_puts_the_wanted_term_first() {
    for (name, query, expected) in [
        ("lcsh", "horses", "Horses"),
        ("lcsh", "bridges railroad", "Railroad bridges"),
        ("lcsh", "railr brid", "Railroad bridges"),
        ("lcsh", "railraod bridges", "Railroad bridges"),
        ("lcsh", "railraod brid", "Railroad bridges"),
        ("lcsh", "railroadbridges", "Railroad bridges"),
        ("lcsh", "tuition ax credits", "Tuition tax credits"),
        ("lcsh", "world war 1914", "World War, 1914-1918"),
        ("lcsh", "proverbs muong", "Proverbs, Mường"),
        ("lcsh", "public library", "Public libraries"),
        ("iso639-2", "german", "ger"),
        ("iso639-2", "deu", "ger"),
        ("iso639-2", "span", "spa"),
        ("dcmi-type", "stimg", "StillImage"),
        ("media-types", "tif", "image/tiff"),
        ("media-types", "wav", "audio/vnd.wave"),
        (
            "rights",
            "cc by 4",
            "https://creativecommons.org/licenses/by/4.0/",
        ),
    ] {
        let labels = found(&list(name), query);
        assert_eq!(
            labels.first().map(String::as_str),
            Some(expected),
            "{query}"
        );
    }
}

#[test]
fn a_year_is_never_taken_for_a_typo() {
    let decades = small("decades", &["1910-1919", "1920-1929"]);
    assert_eq!(found(&decades, "1920"), ["1920-1929"]);
}

#[test]
fn an_empty_query_keeps_the_order_of_the_list() {
    let sizes = ["Small", "Medium", "Large"];
    assert_eq!(found(&small("sizes", &sizes), " "), sizes);
}

#[test]
fn a_kind_narrows_the_search() {
    let genres = SearchOptions {
        kind: Some(Kind::Genre),
        ..SearchOptions::default()
    };
    let hits = list("tgm").search("photograph", &genres);
    assert_eq!(hits[0].term.label, "Photographs");
    assert!(hits.iter().all(|hit| hit.term.kind != Kind::Subject));
    assert!(found(&list("tgm"), "photograph").contains(&"Photographers".into()));
}

fn suggested(lists: &[Arc<Vocabulary>], in_use: &[(&str, usize)], query: &str) -> Vec<String> {
    let in_use = InUse::new(in_use.iter().copied());
    let suggestions = search_all(lists, &in_use, query, &SearchOptions::default());
    let describe = |suggestion: Suggestion| {
        format!(
            "{}, {}, {}",
            suggestion.hit.term.label, suggestion.source, suggestion.uses
        )
    };
    suggestions.into_iter().map(describe).collect()
}

#[test]
fn terms_in_use_come_after_the_exact_heading_and_before_the_rest() {
    let lists = [list("lcsh"), list("tgm")];
    let in_use = [("Wild horses", 9), ("Horses of Waco", 1), ("Houses", 50)];
    let suggestions = suggested(&lists, &in_use, "horses");
    assert_eq!(
        suggestions[..3],
        [
            "Horses, LCSH, 0",
            "Wild horses, LCSH, 9",
            "Horses of Waco, this sheet, 1"
        ]
    );
    assert!(!suggestions.contains(&"Horses, TGM, 0".into()));
}

#[test]
fn the_picker_does_not_spread_the_sheets_misspellings() {
    let lists = [small("Local", &["Barns", "Cowboys", "Depots"])];
    assert_eq!(
        suggested(&lists, &[("cowboys", 5), ("Depots", 2)], ""),
        ["Cowboys, Local, 0", "Depots, Local, 2", "Barns, Local, 0"]
    );
    assert_eq!(
        suggested(&lists, &[("cowboys", 5)], "cowboys"),
        ["Cowboys, Local, 0"]
    );
}

#[test]
fn plain_misspellings_are_recognized() {
    for (name, text, expected) in [
        ("lcsh", "Railraods", "Railroads"),
        ("lcsh", "Cemetaries", "Cemeteries"),
        ("lcsh", "Railroad brigdes", "Railroad bridges"),
        ("lcsh", "Agricuture", "Agriculture"),
        ("tgm", "Photograhps", "Photographs"),
    ] {
        let term = list(name).misspelling_of(text);
        assert_eq!(term.map(|term| term.label).as_deref(), Some(expected));
    }
}

#[test]
fn names_and_real_words_are_left_alone() {
    let texts = "Texas; Dallas; Trestles; Newsletter; lithographs; Lassos; Hemans; Musard; Chopra; \
                 Welles; Braley; Sukkha\u{304}; clarity; Smithe family; Railroads; Fotografías; 1920s; 鉄道";
    for text in texts.split("; ") {
        for name in ["lcsh", "tgm"] {
            assert_eq!(list(name).misspelling_of(text), None, "{text}");
        }
    }
}

#[test]
fn highlights_cover_what_matched() {
    for (text, query, expected) in [
        ("Railroad bridges", "brid rail", vec!["Rail", "brid"]),
        ("Railroad bridges", "railraod", vec!["Railroad"]),
        (
            "Que\u{301}bec (Łódź)",
            "que lodz",
            vec!["Que\u{301}", "Łódź"],
        ),
        ("Women's clubs", "womens", vec!["Women's"]),
        ("StillImage", "stimg", vec!["St", "Im", "g"]),
        ("Horses", "cattle", vec![]),
        ("Horses", "", vec![]),
    ] {
        let parts: Vec<_> = highlights(text, query)
            .into_iter()
            .map(|range| &text[range])
            .collect();
        assert_eq!(parts, expected, "{query}");
    }
}

#[test]
fn an_index_that_is_cut_short_or_newer_is_refused() {
    let mut writer = Writer::default();
    writer.add(&Term::new("Barns"));
    let mut bytes = Vec::new();
    writer.finish(&About::default(), &mut bytes).unwrap();
    for length in 0..bytes.len() {
        assert_eq!(
            Index::open(bytes[..length].to_vec()).err(),
            Some(OpenError::Damaged)
        );
    }
    bytes[8] += 1;
    assert_eq!(Index::open(bytes).err(), Some(OpenError::Newer(2)));
}

const TEXT: &str = "[a-cA-Cé\u{301}ßŁİ鉄½ʻ'. -]{1,12}";

fn any_term() -> impl Strategy<Value = Term> {
    let texts = || prop::collection::vec(TEXT, 0..3);
    let kinds = prop::sample::select(vec![Kind::Subject, Kind::Genre, Kind::Both]);
    ([TEXT; 4], [texts(), texts(), texts(), texts()], kinds).prop_map(
        |([label, id, name, note], [variants, broader, narrower, related], kind)| Term {
            label,
            id,
            name,
            note,
            variants,
            broader,
            narrower,
            related,
            kind,
            replaced_by: Vec::new(),
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_index_gives_back_what_went_in(terms in prop::collection::vec(any_term(), 0..8)) {
        let list = Vocabulary::from_terms("any", terms.clone());
        prop_assert_eq!(&list.terms().collect::<Vec<_>>(), &terms);
        for term in terms {
            prop_assert_eq!(verdict(&list, &term.label), format!("exact {}", term.label));
            prop_assert!(found(&list, &term.label).contains(&term.label));
        }
    }

    #[test]
    fn highlights_are_ordered_slices_of_the_text(text in TEXT, query in TEXT) {
        let ranges = highlights(&text, &query);
        prop_assert!(ranges.iter().all(|range| text.get(range.clone()).is_some()));
        prop_assert!(ranges.windows(2).all(|pair| pair[0].end < pair[1].start));
    }

    #[test]
    fn every_typo_that_is_tried_is_also_scored(word in "[abé]{2,6}") {
        each_typo(&word, |typo| assert_eq!(prefix_with_typo(&word, typo), Some(typo.len()), "{typo}"));
    }
}
