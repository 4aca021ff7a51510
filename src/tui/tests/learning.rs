//! Help, examples, guided forms, the start screen and the lessons.

use super::Editor;
use super::screens::snapshots;
use crate::learn;
use crate::profile::Setup;
use crate::tui::Start;
use crate::tui::commands::{lessons, start};

#[test]
fn an_empty_cell_shows_an_example_that_is_not_its_text() {
    Editor::new()
        .go_to("D3")
        .shows("e.g. Railroad bridges")
        .holds("D3", "");
}

#[test]
fn a_date_is_put_in_words_as_it_is_typed() {
    Editor::new()
        .keys("<right>[1900..1920]")
        .shows("Means: one year between 1900 and 1920");
}

#[test]
fn typing_in_the_help_searches_all_of_it() {
    let mut editor = Editor::new();
    snapshots("help-search", editor.keys("<f1>authority file"));
    editor
        .keys("<enter>")
        .shows("Where to look Signatures")
        .keys("<esc><esc><esc>")
        .lacks("Help");
}

#[test]
fn a_character_is_inserted_by_name_and_a_title_cased_on_a_key() {
    let mut editor = Editor::new();
    snapshots("characters", editor.keys("caf<ctrl-o>e acute"));
    editor
        .keys("<enter> at noon<ctrl-t><enter>")
        .holds("A2", "Café at Noon")
        .keys("<ctrl-t>")
        .holds("A3", "Cotton Wagons");
}

#[test]
fn forms_build_a_date_and_a_name() {
    let mut editor = Editor::with("Title,Date,Creator\nDepot,,\"Lee, Russell\"\n");
    snapshots(
        "guided-form",
        editor
            .keys("<right><f9>1918<enter>jun<enter><enter><enter>y")
            .shows("1918-06~"),
    );
    editor
        .keys("<enter><right><f9><down><enter>Lange<enter>Dorothea<enter><enter><enter>1895<enter>1965<enter>");
    editor
        .holds("B2", "1918-06~")
        .holds("C2", "Lee, Russell; Lange, Dorothea, 1895-1965");
}

#[test]
fn every_form_builds_a_value_that_its_profile_passes() {
    let answers = [
        ("Subject", "Depot"),
        ("Year", "1918"),
        ("Month", "June"),
        ("Day", "9"),
        ("Surname", "Lange"),
        ("Given names", "Dorothea"),
        ("Born", "1895"),
        ("Died", "1965"),
        ("From", "Sam Houston"),
        ("To", "Anson Jones"),
        ("Date", "9/13/1843"),
        ("City", "Shreveport"),
        ("County", "Caddo"),
        ("State", "Louisiana"),
        ("Number", "1"),
        ("Kind", "drawing"),
        ("Extent", "1 map"),
        ("Details", "ink"),
        ("Height", "20"),
        ("Width", "25"),
        ("Unit", "cm."),
        ("Pages", "12"),
    ];
    let mut built = 0;
    for setup in Setup::bundled() {
        let profile = setup.profile();
        for (form, field) in profile.forms.iter().flat_map(|form| {
            profile
                .fields
                .iter()
                .filter(|field| form.serves(field))
                .map(move |field| (form, field))
        }) {
            let answer = |part: &crate::profile::Part| {
                let given = answers
                    .iter()
                    .find(|(label, _)| *label == part.label)
                    .map(|(_, answer)| answer.to_string());
                given
                    .or(part
                        .choices
                        .first()
                        .filter(|_| part.label == "Country")
                        .cloned())
                    .unwrap_or_default()
            };
            let value = form.value(field, &form.parts.iter().map(answer).collect::<Vec<_>>());
            let value = crate::check::in_house_style(&setup, field, &value).join("; ");
            let report = crate::check::Checker::new(setup.clone())
                .check(&crate::sheet::Sheet::from_rows([[&field.name], [&value]]));
            let finding_underlines: Vec<&str> = report
                .row(1)
                .iter()
                .filter(|found| found.severity() > crate::check::Severity::Note)
                .map(|found| found.rule())
                .collect();
            assert!(
                finding_underlines.is_empty(),
                "{} {}: {value} breaks {finding_underlines:?}",
                profile.name,
                field.name
            );
            built += 1;
        }
    }
    assert!(built > 20);
}

#[test]
fn the_start_screen_leads_to_the_demo_and_comes_back_on_escape() {
    let mut editor = Editor::launch(tempfile::tempdir().unwrap(), Start::Menu);
    editor
        .keys("<esc>")
        .shows("Open a sheet")
        .keys("try the demo<enter>")
        .shows("-demo.csv")
        .lacks("Open a sheet");
}

#[test]
fn the_start_screen_lists_recent_sheets_first() {
    let mut editor = Editor::launch(tempfile::tempdir().unwrap(), Start::Menu);
    editor.app.dialogs.clear();
    start::menu_with(
        &mut editor.app,
        vec!["/srv/projects/postcards/items.xlsx".into()],
    );
    snapshots("start", editor.settle().shows("items.xlsx").lacks("Esc"));
}

#[test]
fn the_tour_is_solved_by_its_own_keys() {
    let mut editor = Editor::launch(tempfile::tempdir().unwrap(), Start::Lessons);
    let tour = learn::courses().0.remove(0);
    editor.keys("<enter><ctrl-home><enter>");
    snapshots("lesson", editor.keys("<f3>"));
    for lesson in &tour.lessons {
        editor
            .resize(80, 24)
            .shows(&lesson.title)
            .keys("<ctrl-s>")
            .shows("Not yet")
            .keys(&lesson.keys)
            .shows("Solved")
            .keys("<enter>");
    }
    editor
        .shows(&format!("{0} of {0} done", tour.lessons.len()))
        .keys("<ctrl-q>");
    assert!(editor.app.state.has_ended());
}

#[test]
fn every_lesson_fits_a_small_screen_with_its_hints() {
    let mut editor = Editor::launch(tempfile::tempdir().unwrap(), Start::Lessons);
    for course in learn::courses().0 {
        for (number, lesson) in course.lessons.iter().enumerate() {
            lessons::begin(&mut editor.app, course.clone(), number);
            for hint in &lesson.hints {
                let last_word = editor
                    .app
                    .state
                    .keymap
                    .expand_keys(hint)
                    .rsplit(' ')
                    .next()
                    .unwrap()
                    .to_owned();
                editor.keys("<f3>").shows(&last_word).shows("  2 │");
            }
        }
    }
}

#[test]
fn a_form_that_asks_nothing_is_not_offered() {
    let own = "extends = 'dc'\n[[form]]\ntitle = 'Fixed'\non = ['Title']\ntemplate = 'Untitled'\nparts = []\n";
    Editor::with_files(&[
        ("own.toml", own),
        ("recto.toml", "profile = 'own.toml'"),
        ("sheet.csv", "Title,Date\nMap,1906\n"),
    ])
    .keys("<f9>")
    .shows("has no form");
}
