use super::*;
use crate::value::lexicon::Lexicon;

fn parse(text: &str) -> Option<(String, Confidence)> {
    PersonalName::parse(text, &Lexicon::default()).map(|name| (name.inverted(), name.confidence))
}

#[test]
fn names_are_inverted_once() {
    for (direct, inverted) in [
        ("L. R. de la Peña", "de la Peña, L. R."),
        ("Frank H. H. Roberts, Jr.", "Roberts, Frank H. H., Jr."),
        (
            "Norman G. (Norman Goree) Kittrell, 1849-1927",
            "Kittrell, Norman G. (Norman Goree), 1849-1927",
        ),
        ("Mao Zedong", "Mao, Zedong"),
        ("Thomas C. Roe, 1826-1895", "Roe, Thomas C., 1826-1895"),
        ("José Ortega y Gasset", "Ortega y Gasset, José"),
        ("Frank Lloyd Wright", "Wright, Frank Lloyd"),
        ("José Guadalupe Posada", "Posada, José Guadalupe"),
        ("Mario Vargas Llosa", "Vargas Llosa, Mario"),
        ("Martin Van Buren", "Van Buren, Martin"),
        ("Margaret Bourke-White", "Bourke-White, Margaret"),
        ("Frederic Church", "Church, Frederic"),
        ("Dorothea Lange", "Lange, Dorothea"),
        ("Ansel Adams", "Adams, Ansel"),
        ("Gordon Parks", "Parks, Gordon"),
        ("Grant Wood", "Wood, Grant"),
        ("Sam Houston", "Houston, Sam"),
        ("George Washington", "Washington, George"),
        ("Martin Luther King Jr.", "King, Martin Luther, Jr."),
        ("W.E.B. Du Bois", "Du Bois, W.E.B."),
        ("Georgia O'Keeffe", "O'Keeffe, Georgia"),
        ("Chas. Brown", "Brown, Chas."),
        ("Mrs. John Smith", "Smith, Mrs. John"),
        ("Lady Bird Johnson", "Johnson, Lady Bird"),
        ("Rachel Bluntzer Hébert", "Hébert, Rachel Bluntzer"),
        ("Maya Lin", "Lin, Maya"),
        ("Kim Novak", "Novak, Kim"),
        ("Chiang Kai-shek", "Chiang, Kai-shek"),
        ("Curt Teich", "Teich, Curt"),
        ("Russell Lee", "Lee, Russell"),
    ] {
        let sure = Some((inverted.to_owned(), Confidence::Sure));
        assert_eq!([parse(direct), parse(inverted)], [sure.clone(), sure]);
    }
}

#[test]
fn organizations_and_names_without_a_surname_are_left_alone() {
    for text in [
        "R. L. Polk & Co.",
        "Copeland Commercial Photographers",
        "Wells Fargo",
        "Sears Roebuck",
        "Rand McNally",
        "General Motors",
        "General Electric",
        "Associated Press",
        "Washington Post",
        "Union Pacific",
        "Red Cross",
        "Crazy Horse",
        "Red Cloud",
        "Black Elk",
        "Chief Joseph",
        "Queen Victoria",
        "Henry VIII",
        "Malcolm X",
        "Santa Fe",
        "New Mexico",
        "First Baptist Church",
        "Texas Instruments",
        "Keystone View",
        "U.S. Navy",
        "Harris County",
        "Bain News",
        "Smith Family",
        "Banco de México",
        "Foto Hugo Brehme",
        "Deutsche Bank",
        "Coca Cola",
        "Bell Telephone",
        "Random House",
        "Standard Oil",
        "Walt Disney Pictures",
        "Staff Photographer",
        "Jane Doe Papers",
    ] {
        assert_eq!(parse(text), None, "{text}");
    }
}

#[test]
fn two_surnames_are_a_guess_until_the_sheet_shows_a_forename() {
    for text in ["Neiman Marcus", "Houghton Mifflin"] {
        assert_eq!(parse(text).unwrap().1, Confidence::Guess);
    }
    let mut lexicon = Lexicon::default();
    learn_names(&mut lexicon, ["Marcus, Neiman"].into_iter());
    let name = PersonalName::parse("Neiman Marcus", &lexicon).unwrap();
    assert_eq!(name.confidence, Confidence::Sure);
}

#[test]
fn initials_and_abbreviations_keep_their_periods() {
    assert_eq!(
        space_initials("J.K.P., P.-C., Ph.D."),
        "J. K. P., P.-C., Ph.D."
    );
    assert!(ends_in_abbreviation("Polk & Co.") && ends_in_abbreviation("Brown, Chas."));
    assert!(!ends_in_abbreviation("1819-1902."));
}
