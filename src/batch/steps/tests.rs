//! Edge cases of the operations. The editor's tests run each operation through the keyboard.

use std::path::Path;

use crate::batch::{Context, Progress, Step, replay, run};
use crate::profile::Setup;
use crate::sheet::Sheet;

fn context(sheet: &Sheet) -> Context {
    Context {
        setup: Setup::resolve(Path::new(""), sheet, Some("dc")).unwrap(),
        source: None,
        folder: ".".into(),
        report: None,
        progress: Progress::default(),
    }
}

/// In `sheet`, `/` separates rows and `,` cells. Returns the rows below the header, or the error.
fn after(lines: &str, sheet: &str) -> String {
    let sheet = Sheet::from_rows(sheet.split('/').map(|row| row.split(',')));
    let steps: Vec<Step> = lines
        .lines()
        .map(|line| Step::parse(line).unwrap())
        .collect();
    match run(&context(&sheet), &sheet, &steps, None) {
        Ok(outcome) => outcome
            .sheet
            .body()
            .map(|row| outcome.sheet.row(row).collect::<Vec<_>>().join(","))
            .collect::<Vec<_>>()
            .join("/"),
        Err(error) => format!("step {}: {error}", error.step + 1),
    }
}

#[test]
fn a_pattern_works_on_each_value_unless_it_names_the_separator() {
    assert_eq!(
        after(
            "replace-pattern Subject \\.$ \"\"",
            "Subject/Docks.; Floods."
        ),
        "Docks; Floods"
    );
    assert_eq!(
        after(
            "replace-pattern Subject ^Docks$ \"\"",
            "Subject/Docks; Floods"
        ),
        "Floods"
    );
    assert_eq!(
        after("replace-pattern Subject ;.* \"\"", "Subject/Docks; Floods"),
        "Docks"
    );
    assert_eq!(
        after("replace-pattern Title (\\d+)-(\\d+) $2_$1$", "Title/1-2"),
        "2_1$"
    );
}

#[test]
fn renaming_matches_whole_values_and_makes_no_duplicate() {
    assert_eq!(
        after(
            "rename-value Subject Dock Docks",
            "Subject/Docks; Dock; Dockets/Dockets;  Floods"
        ),
        "Docks; Dockets/Dockets;  Floods"
    );
}

#[test]
fn a_field_of_several_columns_is_one_field() {
    let sheet = "Subject 1,Subject 2/Docks,/Floods,Docks/Floods,Dams";
    assert_eq!(
        after("add-value Subject Docks", sheet),
        "Docks,/Floods,Docks/Floods,Dams; Docks"
    );
    assert_eq!(
        after("remove-value Subject Docks", sheet),
        ",/Floods,/Floods,Dams"
    );
    assert!(after("set Subject x", sheet).contains("Subject#1"));
    assert_eq!(after("empty Subject#2", sheet), "Docks,/Floods,/Floods,");
}

#[test]
fn a_series_keeps_its_padding_and_its_extension_and_skips_blank_rows() {
    assert_eq!(
        after("number Title reel2_09.mp4", "Title/a//b"),
        "reel2_09.mp4//reel2_10.mp4"
    );
    assert_eq!(after("number Title _001", "Title/a/b"), "a_001/b_002");
}

#[test]
fn conditions_see_earlier_steps_and_fields_match_any_header_style() {
    let steps = "set Type Text where Title contains LETTER\nset Language eng where Type is Text and Language empty";
    assert_eq!(
        after(
            steps,
            "dc.title,dc.type,dc.language/Letter,,/Map,,/A letter,,spa"
        ),
        "Letter,Text,eng/Map,,/A letter,Text,spa"
    );
}

#[test]
fn records_are_ordered_by_date_and_by_number_with_empty_cells_last() {
    assert_eq!(
        after(
            "reorder Date",
            "Date,Title/,a/Oct. 1906,b/ca. 1890,c/soon,d/1906-02,e"
        ),
        "ca. 1890,c/1906-02,e/Oct. 1906,b/soon,d/,a"
    );
    assert_eq!(
        after("reorder Title descending", "Title,Date/Box 2,/,1/box 10,"),
        "box 10,/Box 2,/,1"
    );
}

#[test]
fn a_step_that_does_not_fit_is_named() {
    assert_eq!(
        after("trim Title\ntrim Titel", "Title/a"),
        "step 2: The sheet has no field \"Titel\". Did you mean `Title`?"
    );
}

#[test]
fn a_replay_makes_guesses_about_capitals_but_not_about_names() {
    let sheet = Sheet::from_rows([
        ["Title", "Creator"],
        ["BARN AT ZORBLEY", "Neiman Marcus; Mary E. Roe"],
        ["A BARN", "Ansel Adams"],
    ]);
    let lines = [
        "sentence-case Title",
        "invert-names Creator",
        "reorder Title",
    ];
    let steps = lines.map(|line| Step::parse(line).unwrap());
    let outcome = replay(&context(&sheet), &sheet, &steps).unwrap();
    assert!(
        outcome
            .sheet
            .row(2)
            .eq(["Barn at Zorbley", "Neiman Marcus; Roe, Mary E."])
    );
    let guesses = outcome.guesses.iter();
    let guesses: Vec<_> = guesses
        .map(|(cell, guess)| format!("{cell} {} {}", guess.is_made, guess.after))
        .collect();
    assert_eq!(
        guesses,
        [
            "A3 true Barn at Zorbley",
            "B3 false Marcus, Neiman; Roe, Mary E."
        ]
    );
}
