use super::*;

const TITLES: &[&str] = &[
    "J. A. Smith and Sons, Waco, TX",
    "Vitamin A in Cattle Feed",
    "Portrait of a Man with a Dog",
    "Portrait of a Man",
    "[Cattle at a Water Tank, 3rd of May]",
    "McDonald's YMCA on 5th St., Part II",
    "World War II Veterans at the YMCA",
    "U.S. Army Camp Near El Paso, Tex.",
    "Ludwig van Beethoven",
    "President Martin Van Buren",
    "Delivery Van at the Depot",
    "Main Street at 5 p.m.",
    "Drive-In Theater in the 1950s",
    "NAACP Meeting, Washington, D.C.",
    "Washington, DC",
    "Texas A&M vs. SMU, 1935",
    "AT&SF Depot, Albuquerque, N.M.",
    "Bridge Over the Rio Grande, ca. 1910",
    "Fresno, CA 93701",
    "Civil War Mix, Did Liv Win",
    "Vue de l'Église et du Pont",
    "Lake Coeur d'Alene, Idaho",
    "Der Dom zu Köln am Rhein",
    "Calle del Comercio en la Habana",
    "Los Angeles and Las Vegas",
    "Hotel del Coronado",
    "Mr. and Mrs. O'Brien of DeKalb, Ill.",
    "35mm Slide of a B-17 Bomber",
    "Come with Us to the US Capitol",
    "Brown v. Board of Education",
    "Henry V and George VI",
    "Sonata in A Major",
    "WPA Workers at CCC Camp No. 12",
    "Machine Shop at Macon, Ga.",
    "Bangor, ME",
    "Remember Me",
    "Men's and Women's Clubs Don't Mix",
    "Martin Luther King, Jr., Ph.D.",
    "Building a Bridge",
    "John A. Smith at St. Mary's Church",
    "When I Was a Boy",
    "KDKA Radio Tower, 200 ft. High",
    "Map of the USA and the USSR",
    "Baron von Steuben and the Marquis de Lafayette",
    "Children at Play, Tulsa, OK",
    "ROTC Cadets at UCLA",
    "POW Camp Near Ft. Worth",
];

const SENTENCES: &[&str] = &[
    "Main Street, Waco, Texas",
    "Waco, Texas",
    "Cotton wagons in Waco, Texas",
    "Old YMCA buildings",
    "Table 1. Why they don't cross the Placer Creek",
    "View of the Brazos River near Fort Worth",
    "Students at the University of Texas",
    "Mary Brown with a brown horse",
    "President Bill Clinton signs a bill",
    "Flood in Mobile, Alabama, May 1929",
    "Band of Fairfax High School on Elm Street",
    "Mexican village with a church",
    "Mr. and Mrs. Young at home",
    "Civil War soldiers in New York City",
    "Vista de la Ciudad de Mexico",
    "Company A at Fort Bliss",
    "Crowd at the White House on Easter Sunday",
    "Carving the turkey on Thanksgiving",
    "Map of the United States",
    "African American children in a classroom",
    "Snow on Lake Michigan in January",
    "Red Cross nurses in France",
    "Members of the First Baptist Church",
    "John Smith's house and garden",
    "Steam locomotive of the Southern Pacific Railroad",
    "General view of the Grand Canyon",
    "Women working in a cotton mill",
    "Sailors aboard the USS Texas",
    "Letter to Dr. Martin Luther King, Jr.",
    "Gen. Robert E. Lee on his horse",
    "Farm workers during the Great Depression",
    "Aerial view of Salt Lake City, Utah",
    "The house where I was born",
    "Black and white photograph of a young man",
    "Speech on the steps of the U.S. Capitol",
    "Boy Scouts at Yellowstone National Park",
    "Men at work on the Golden Gate Bridge",
    "Visit of Queen Elizabeth II to Virginia",
    "Workers at the Ford Motor Company plant",
];

fn sentence(text: &str, lexicon: &Lexicon) -> (String, bool) {
    let recased = recase(text, Style::Sentence, lexicon);
    (recased.text, recased.is_guess)
}

#[test]
fn titles_come_back_from_capitals() {
    for &title in TITLES {
        assert_eq!(title_case(&title.to_uppercase()), title);
        assert_eq!(title_case(title), title);
        assert_eq!(title_case_if_needed(title), None, "{title}");
    }
}

#[test]
fn titles_come_back_from_small_letters() {
    for title in [
        "O'Brien's Store on 3rd Street, Macon, GA",
        "World War II Veterans at the YMCA",
        "Ferry at Del Rio and La Porte",
        "Plaza de Armas: A Veiw [sic]",
        "See https://example.org/a-b and scan_01.tif",
    ] {
        assert_eq!(title_case(&title.to_lowercase()), title);
    }
    assert!(title_case_if_needed("[Cattle at a water tank]").is_some());
    assert!(title_case_if_needed("[Main Street at 5 p.m., 8 x 10 in.]").is_none());
}

#[test]
fn sentences_keep_their_names() {
    let lexicon = Lexicon::default();
    for &right in SENTENCES {
        for text in [right, &right.to_uppercase(), &title_case(right)] {
            assert_eq!(sentence(text, &lexicon).0, right);
        }
    }
}

#[test]
fn the_sheet_settles_what_the_lexicon_cannot() {
    let (text, mut lexicon) = ("QUAVA PICNIC AT SLEEPY LAGOON", Lexicon::default());
    assert_eq!(sentence(text, &lexicon).0, "Quava picnic at sleepy lagoon");
    assert_eq!(
        sentence("BARN AT ZORBLEY", &lexicon),
        ("Barn at Zorbley".into(), true)
    );
    let cells = ["Members of QUAVA swim in Sleepy Lagoon, outside Zorbley."];
    learn_capitals(&mut lexicon, cells.into_iter());
    assert_eq!(sentence(text, &lexicon).0, "QUAVA picnic at Sleepy Lagoon");
    assert_eq!(
        sentence("BARN AT ZORBLEY", &lexicon),
        ("Barn at Zorbley".into(), false)
    );
}

#[test]
fn words_in_capitals_are_told_from_acronyms() {
    let fixed = |text| words_in_capitals(text, Style::Title).map(|(span, new)| (&text[span], new));
    assert_eq!(
        fixed("Souvenir of TULSA, OK"),
        Some(("TULSA", "Souvenir of Tulsa, OK".into()))
    );
    assert_eq!(
        fixed("View of THE OLD MILL at night"),
        Some(("THE OLD MILL", "View of the Old Mill at night".into()))
    );
    assert_eq!(
        fixed("AACOG, UNESCO, the YMCA, AIDS, NOW and CARE in World War III"),
        None
    );
    assert!(
        is_all_capitals("OLD MILL") && !is_all_capitals("NASA") && !is_all_capitals("NAACP YMCA")
    );
}
