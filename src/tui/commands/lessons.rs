//! Taking a lesson: a small sheet with no file, marked by the real checker as the student works.

use super::file::saving;
use crate::learn::{self, Course, Lesson, SolvedLessons};
use crate::profile::Setup;
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, Question};
use crate::tui::state::{Document, Focus, LessonState, Request, State};
use crate::tui::text;

pub fn choose_course(app: &mut App) {
    let ((courses, mistakes), done) = (learn::courses(), SolvedLessons::load());
    let item = |course: &Course| {
        let solved = course
            .lessons
            .iter()
            .filter(|lesson| done.has(course, lesson))
            .count();
        Item::new(&course.title).aside(format!("{solved} of {} done", course.lessons.len()))
    };
    let items = courses.iter().map(item).collect();
    app.open(
        Menu::new("Lessons", items, move |app, chosen| {
            choose_lesson(app, courses[chosen].clone())
        })
        .keep_open(),
    );
    if !mistakes.is_empty() {
        app.open(Question::alert(
            "Some lessons cannot be read",
            mistakes.join("\n"),
        ));
    }
}

fn choose_lesson(app: &mut App, course: Course) {
    let done = SolvedLessons::load();
    let item = |(n, lesson): (usize, &Lesson)| {
        Item::new(format!("{}. {}", n + 1, lesson.title)).aside(if done.has(&course, lesson) {
            "✓ done"
        } else {
            ""
        })
    };
    let items = course.lessons.iter().enumerate().map(item).collect();
    let first_unsolved = course
        .lessons
        .iter()
        .position(|lesson| !done.has(&course, lesson))
        .unwrap_or(0);
    let menu = Menu::new(course.title.clone(), items, move |app, number| {
        let course = course.clone();
        saving::confirm_unsaved(app, "start the lesson", move |app| {
            begin(app, course.clone(), number)
        });
    });
    app.open(menu.with_selected(first_unsolved));
}

pub fn begin(app: &mut App, course: Course, number: usize) {
    let sheet = course.lessons[number].sheet();
    let setup = match Setup::for_excerpt(&course.profile) {
        Ok(setup) => setup,
        Err(error) => {
            return app.open(Question::alert(
                "The lesson cannot start",
                text::sentence(error),
            ));
        }
    };
    app.state.doc.discard_journal();
    app.state.doc = Document::new(
        Request {
            path: "Lesson".into(),
            ..Request::default()
        },
        sheet,
        setup,
    );
    (app.state.focus, app.state.zoomed) = (Focus::Grid, false);
    app.dialogs.clear();
    app.state.lesson = Some(LessonState::new(course, number));
}

/// What is left to do; `None` until the checker has caught up.
fn remaining(state: &State) -> Option<Vec<String>> {
    let (lesson_state, report) = (
        state.lesson.as_ref()?,
        state
            .doc
            .checking
            .report()
            .filter(|_| state.doc.checking.is_current())?,
    );
    let reminders = lesson_state.lesson().uses.iter().filter_map(|name| {
        let how = match Command::named(name) {
            Some(command) if lesson_state.used.contains(&command) => return None,
            Some(command) => state.keymap.how_to_run(command),
            None => state.keymap.through_palette(name),
        };
        Some(format!("You have not tried {how} yet."))
    });
    Some(
        lesson_state
            .lesson()
            .mark(state.doc.sheet(), report)
            .into_iter()
            .chain(reminders)
            .collect(),
    )
}

/// Congratulates once the lesson is solved, unless the student is typing or in a dialog.
pub fn poll(app: &mut App) {
    let is_open = app
        .state
        .lesson
        .as_ref()
        .is_some_and(|lesson_state| !lesson_state.is_solved);
    let is_between = app.state.draft.is_none() && app.dialogs.is_empty();
    if is_open && is_between && remaining(&app.state).is_some_and(|left| left.is_empty()) {
        congratulate(app);
    }
}

fn congratulate(app: &mut App) {
    let Some(lesson_state) = &mut app.state.lesson else {
        return;
    };
    lesson_state.is_solved = true;
    let (course, number, lesson) = (
        lesson_state.course.clone(),
        lesson_state.number,
        lesson_state.lesson().clone(),
    );
    let mut message = app.state.keymap.expand_keys(&lesson.takeaway);
    if let Err(error) = SolvedLessons::load().record(&course, &lesson) {
        message += &format!("\n\nYour progress cannot be remembered: {error}.");
    }
    let mut question = Question::new("Solved", message)
        .without_letters()
        .cancel_label("Stay with this one");
    if number + 1 < course.lessons.len() {
        question = question.choice('n', "The next lesson", move |app| {
            begin(app, course, number + 1)
        });
    }
    app.open(question.choice('l', "All the lessons", choose_course));
}

pub fn mark(app: &mut App) {
    match remaining(&app.state) {
        Some(left) if left.is_empty() => congratulate(app),
        Some(left) => app.state.warn(format!("Not yet. {}", left.join(" "))),
        None => {}
    }
}

pub fn hint(state: &mut State) {
    if let Some(lesson_state) = &mut state.lesson {
        lesson_state.hints_shown =
            lesson_state.hints_shown % lesson_state.lesson().hints.len().max(1) + 1;
    }
}
