//! The bundled lessons solved, the marking, added files and remembered progress.

use std::fs;

use tempfile::TempDir;

use super::catalog::{BUNDLED, courses_with};
use super::format::{Validation, read};
use super::{Course, Lesson, SolvedLessons};
use crate::check::Checker;
use crate::profile::Setup;
use crate::sheet::Sheet;

fn bundled() -> Vec<Course> {
    courses_with(std::iter::empty()).0
}

fn setup(course: &Course) -> Setup {
    Setup::for_excerpt(&course.profile).unwrap()
}

fn mark(setup: &Setup, lesson: &Lesson, sheet: &Sheet) -> Vec<String> {
    lesson.mark(sheet, &Checker::new(setup.clone()).check(sheet))
}

/// The model solution with one cell changed.
fn solution_with(lesson: &Lesson, record: usize, header: &str, text: &str) -> Sheet {
    let solution = lesson.solution();
    let mut rows: Vec<Vec<&str>> = (0..solution.row_count())
        .map(|row| solution.row(row).collect())
        .collect();
    let column = lesson.columns.iter().position(|name| name == header);
    rows[record][column.unwrap()] = text;
    Sheet::from_rows(rows)
}

/// The course that the manual shows.
fn example() -> &'static str {
    let manual = include_str!("../../docs/lessons.md");
    let (_, rest) = manual.split_once("```toml\n").unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
fn every_bundled_lesson_is_solved_by_its_answers_and_not_before() {
    assert_eq!(bundled().len(), BUNDLED.len());
    for (name, text) in BUNDLED {
        let (course, mistakes) = read(name, text, Validation::Full);
        assert!(mistakes.is_empty(), "{name}: {mistakes:?}");
        let course = course.unwrap();
        let setup = setup(&course);
        for lesson in &course.lessons {
            let id = format!("{name}/{}", lesson.id);
            let passes = |sheet: Sheet| mark(&setup, lesson, &sheet).is_empty();
            assert!(passes(lesson.solution()), "{id}");
            assert!(!passes(lesson.sheet()), "{id} as given");
            assert!(!passes(Sheet::from_rows([&lesson.columns])), "{id} deleted");
            for answer in &lesson.answers {
                let with = |text| solution_with(lesson, answer.record, &answer.column, text);
                for other in &answer.also {
                    assert!(passes(with(other)), "{id} with {other}");
                }
                assert!(!passes(with("Zebras")), "{id}: {}", answer.column);
                assert_eq!(passes(with("")), answer.right.is_empty(), "{id}");
            }
        }
    }
}

#[test]
fn the_bundled_lessons_fit_a_small_screen() {
    let courses = bundled();
    assert_eq!(courses[0].name, "tour");
    for course in &courses {
        assert!(course.lessons.len() >= 6, "{}", course.name);
        for lesson in &course.lessons {
            let id = format!("{}/{}", course.name, lesson.id);
            assert!(lesson.task.chars().count() <= 300, "{id}");
            assert!((2..=4).contains(&lesson.hints.len()), "{id}");
            assert!((2..=7).contains(&lesson.columns.len()), "{id}");
            for text in lesson.hints.iter().chain([&lesson.takeaway]) {
                assert!((1..=150).contains(&text.chars().count()), "{id}: {text}");
            }
        }
    }
}

#[test]
fn marking_names_what_is_wrong_whatever_was_done_to_the_sheet() {
    let course = read("town", example(), Validation::Full).0.unwrap();
    let setup = setup(&course);
    let remarks = |table: &str| {
        let sheet = Sheet::from_rows(table.lines().map(|line| line.split(',')));
        mark(&setup, &course.lessons[0], &sheet).join(" ")
    };
    for (record, expected) in [
        ("Flood,1908-05-24,Bridges; Rivers; Floods", ""),
        (",,\nFlood,1908-05-24,Floods; Bridges", ""),
        ("Flood,,Floods; Bridges", "Date is still empty."),
        (",1908-05-24,Floods; Bridges", "Title is still empty."),
        (
            "Flood,1908-05-25,Floods; Bridges",
            "Date is not yet what the task asks for.",
        ),
        (
            "Flood,1908-05-24,Floods",
            "Subject is not yet what the task asks for.",
        ),
        (
            "Flood,24 May 1908,Floods; Bridges",
            "Date has a problem. Move to it to read why.",
        ),
        (
            "Flood,1908-05-24,Floods; Bridges\n,1908,",
            "Title in row 3 is still empty.",
        ),
        (",,", "Record 1 is missing or empty."),
    ] {
        assert_eq!(remarks(&format!("Title,Date,Subject\n{record}")), expected);
    }
    assert_eq!(remarks("Subject,Date\nFloods; Bridges,1908-05-24"), "");
    assert_eq!(
        remarks("Title,Subject\nFlood,Floods; Bridges"),
        "The column Date is gone. Undo brings it back."
    );
    assert!(remarks("").contains("is gone"));
}

#[test]
fn a_mistake_is_reported_with_its_line() {
    for (from, to, line, words) in [
        ("format = 1", "format = 2\nnovelty = 1", 1, "newer"),
        ("\"dc\"", "\"dcc\"", 3, "no profile named"),
        ("takeaway", "takaway", 13, "takaway"),
        ("id = \"flood\"", "id = water", 6, "quoted"),
        ("column = \"Date\"", "column = \"Dates\"", 5, "mean `Date`"),
        ("water\", \"\",", "water\",", 5, "a record of 2"),
        ("more = true", "record = 0", 5, "no record 0"),
        ("more = true", "pattern = '('", 5, "bad pattern"),
        ("1908-05-24", "24 May 1908", 5, "its own answers. Date:"),
        (
            "\"\", \"\"]]",
            "\"1908-05-24\", \"Floods; Bridges\"]]",
            5,
            "already solved",
        ),
    ] {
        let (course, mistakes) = read("town", &example().replace(from, to), Validation::Full);
        assert!(course.is_none(), "{to}");
        assert_eq!(mistakes[0].line, line, "{mistakes:?}");
        assert!(mistakes[0].message.contains(words), "{mistakes:?}");
    }
}

#[test]
fn added_courses_join_or_replace_the_bundled_and_a_mistake_hides_no_other() {
    let folder = TempDir::new().unwrap();
    let twice = [example(), &example()[example().find("[[").unwrap()..]].concat();
    for (name, text) in [
        ("broken.toml", "format = 1\ntitle = "),
        ("tour.toml", example()),
        ("town.toml", &twice),
        ("._town.toml", "\0"),
        ("notes.txt", "Not a course"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let folders = [folder.path().join("absent"), folder.path().to_owned()];
    let (courses, mistakes) = courses_with(folders.into_iter());
    assert_eq!(courses.len(), BUNDLED.len() + 1);
    assert_eq!(courses[0].title, "Town archive");
    assert_eq!(courses[BUNDLED.len()].lessons.len(), 1);
    assert_eq!(mistakes.len(), 2, "{mistakes:?}");
    assert!(mistakes[0].contains("broken.toml, line 2:"));
    assert!(mistakes[1].contains("town.toml, line 20: lesson `flood` has the id"));
}

#[test]
fn progress_from_two_terminals_is_all_remembered() {
    let folder = TempDir::new().unwrap();
    let load = || SolvedLessons::at(Some(folder.path().join("state/lessons.toml")));
    let tour = &bundled()[0];
    let (mut one, mut other) = (load(), load());
    one.record(tour, &tour.lessons[0]).unwrap();
    other.record(tour, &tour.lessons[1]).unwrap();
    let solved = [0, 1, 2].map(|place| load().has(tour, &tour.lessons[place]));
    assert_eq!(solved, [true, true, false]);
}

#[test]
fn a_newer_or_damaged_progress_file_is_left_alone() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("lessons.toml");
    let tour = &bundled()[0];
    for (text, words) in [("format = 2\nsolved = 3", "newer"), ("[[", "damaged")] {
        fs::write(&path, text).unwrap();
        let mut achievements = SolvedLessons::at(Some(path.clone()));
        let error = achievements.record(tour, &tour.lessons[0]).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert!(achievements.has(tour, &tour.lessons[0]));
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}
