use super::check;
use crate::check::proofread::suspect::{LIKELY, Suspect};
use crate::check::proofread::testing::suspects;

/// What is found in `odd`, below `copies` numbered records that have `usual`.
fn found(header: &str, usual: &str, copies: usize, odd: &str) -> Option<Suspect> {
    let mut rows = vec![[header.to_owned()]];
    rows.extend((0..copies).map(|number| [format!("{usual} ({number})")]));
    rows.push([odd.to_owned()]);
    let mut all = suspects(check, &rows);
    assert!(
        all.iter().all(|it| it.0 == format!("A{}", copies + 2)),
        "{odd}"
    );
    all.pop().map(|it| it.1)
}

fn alone(text: &str) -> Option<Suspect> {
    found("Description", "", 0, text)
}

#[test]
fn a_finding_counts_its_evidence_and_points_to_it() {
    let suspect = found("Title", "Stasny farm", 20, "Barn of Mr. Stasney").unwrap();
    assert_eq!(
        suspect.message,
        "\"Stasney\" may be a typo: \"Stasny\" is in 20 other records."
    );
    assert_eq!(suspect.fixes, ["Barn of Mr. Stasny"]);
    assert_eq!(suspect.evidence.unwrap().cell.to_string(), "A2");
    assert_eq!(suspect.word.unwrap(), "Stasney");
    assert!(suspect.confidence >= LIKELY);
}

#[test]
fn the_sheet_shows_what_was_meant() {
    for (usual, odd, rule, fixed) in [
        (
            "A steam engine",
            "Old steal engine",
            "wrong-word",
            "Old steam engine",
        ),
        (
            "Main Street",
            "On MainStreet",
            "run-together",
            "On Main Street",
        ),
        (
            "View of the gin",
            "Roof ofthe gin",
            "run-together",
            "Roof of the gin",
        ),
        ("Ann Schaefer", "Schafer, Ann", "variant", "Schaefer, Ann"),
        ("McDonald ranch", "At Mcdonald", "variant", "At McDonald"),
        ("Bank of Waco", "Bank or Waco", "wrong-word", "Bank of Waco"),
        ("Ida Whitmore", "Ida Whotmare", "typo", "Ida Whitmore"),
        (
            "Old Galveston",
            "Bay at galveston",
            "typo",
            "Bay at Galveston",
        ),
        ("Cotton wagons", "COTTON WAGNOS", "typo", "COTTON WAGONS"),
    ] {
        let suspect = found("Title", usual, 10, odd).expect(odd);
        assert_eq!((suspect.rule, &*suspect.fixes[0]), (rule, fixed));
    }
}

#[test]
fn neighbours_in_spelling_are_not_all_slips() {
    for (usual, odd) in [
        ("Mary Smith", "Mark Smith"),
        ("Mr. Miller", "Mr. Millar"),
        ("A large ship", "A larger ship"),
        ("A steam engine", "A steal at the price"),
        ("Cotton wagons", "Cotton wagnos [sic]"),
        ("Men in wagons", "Men on wagons"),
        ("Louis XVIII", "Louis XVII"),
        (
            "Novena dedicada a la virgen",
            "Trisagio dedicado a la virgen",
        ),
    ] {
        assert!(found("Title", usual, 10, odd).is_none(), "{odd}");
    }
    assert!(found("Transcription", "Cotton wagons", 10, "Cotton wagnos").is_none());
}

#[test]
fn the_dictionary_shows_what_was_meant() {
    for (text, fixed) in [
        ("THE COURTHOSUE", "THE COURTHOUSE"),
        ("Boats on Lake Ponchartrain", "Boats on Lake Pontchartrain"),
        ("Knoxvile, Tennessee", "Knoxville, Tennessee"),
        ("Cincinatti skyline", "Cincinnati skyline"),
        ("Harbor at San Franciso", "Harbor at San Francisco"),
        ("A new locamotve", "A new locomotive"),
        ("The COurthouse", "The Courthouse"),
        ("Men beside a engine", "Men beside an engine"),
        ("Depot at Marfah, Tex.", "Depot at Marfa, Tex."),
        ("Mr. an Mrs. Roe", "Mr. and Mrs. Roe"),
        (
            "A row of wooden storagebuildings",
            "A row of wooden storage buildings",
        ),
        ("Men near teh depot", "Men near the depot"),
        ("A depot (I am not certain)", "A depot"),
        ("Taken in Febuary", "Taken in February"),
        ("A band of muscians", "A band of musicians"),
        ("Men at the the gin", "Men at the gin"),
        ("One of the of the gins", "One of the gins"),
        ("A depot (ask Mary about the date).", "A depot."),
        ("[insert title]", ""),
    ] {
        assert_eq!(alone(text).expect(text).fixes[0], fixed);
    }
}

#[test]
fn well_known_mistakes_need_no_evidence_from_the_sheet() {
    for (text, fixed) in [
        ("A fuschia silk scarf", "A fuchsia silk scarf"),
        ("A farmer and hus wife", "A farmer and his wife"),
        ("Planes in an airport hanger", "Planes in an airport hangar"),
        ("Three woman on a porch", "Three women on a porch"),
        ("The womens' dormitory", "The women's dormitory"),
        ("A mill and it's chimney", "A mill and its chimney"),
        ("The Mccoy farm", "The McCoy farm"),
    ] {
        assert_eq!(alone(text).expect(text).fixes[0], fixed);
    }
    for text in [
        "A coat hanger and a stationary engine",
        "A two woman crew",
        "A mill, but it's not clear which",
        "A beam ten ft long",
    ] {
        assert!(alone(text).is_none(), "{text}");
    }
}

#[test]
fn a_scrambled_word_is_wrong_in_every_copy() {
    let mut rows = vec![["Rights"]];
    rows.extend([["Ask for permsision to publish"]; 30]);
    assert_eq!(
        suspects(check, &rows)[0].1.fixes,
        ["Ask for permission to publish"]
    );
}

#[test]
fn letters_in_a_column_of_notes_keep_their_spelling() {
    let rows = [
        ["Notes"],
        ["Dear Sir, we have a horriable cold"],
        ["The [illegible] is wet"],
        ["Rain again. Yours truly"],
        ["It was a terriable storm"],
    ];
    assert!(suspects(check, &rows).is_empty());
    assert!(alone(rows[1][0]).is_none() && alone(rows[4][0]).is_some());
}

#[test]
fn names_other_languages_and_plain_prose_pass() {
    for text in [
        "Mr. Cassaway and Jim Stinehouse in Walla Walla",
        "Los delirios de un monstruo en la capilla",
        "Company A enters a union hall in an hour, with a one-man band",
        "Depot at Paris, Texas, with Miss Ida",
        "Shells of B. ovalis",
        "She had had a part in In Cold Blood",
        "A bank check with a stamp; men fill in a ditch",
        "Caption: \"I think this is Waco\"",
        "See www.wagnos.org or wagnos.tif",
    ] {
        assert!(alone(text).is_none(), "{text}");
    }
}
