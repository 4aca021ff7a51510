//! Taking a lesson: a small sheet with no file, marked by the real checker as the student works.

use std::collections::HashSet;

use super::saving;
use crate::learn::{self, Achievements, Course, Lesson};
use crate::profile::Setup;
use crate::tui::app::{App, Pane};
use crate::tui::commands;
use crate::tui::dialogs::{Item, Menu, Question};
use crate::tui::document::Document;
use crate::tui::loading::Request;
use crate::tui::text;

pub struct Sitting {
    pub course: Course,
    pub number: usize,
    pub hints_shown: usize,
    /// The names of the commands run so far.
    pub used: HashSet<&'static str>,
    is_solved: bool,
}

impl Sitting {
    pub fn lesson(&self) -> &Lesson {
        &self.course.lessons[self.number]
    }
}

/// The text with each `{command}` as its key.
pub fn with_keys(app: &App, text: &str) -> String {
    let names = text
        .split('{')
        .skip(1)
        .filter_map(|rest| commands::named(rest.split_once('}')?.0));
    names.fold(text.to_owned(), |text, command| {
        text.replace(
            &format!("{{{}}}", command.name),
            &app.keymap.mention(command.name),
        )
    })
}

pub fn choose_course(app: &mut App) {
    let ((courses, mistakes), done) = (learn::courses(), Achievements::load());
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
        .staying(),
    );
    if !mistakes.is_empty() {
        app.open(Question::alert(
            "Some lessons cannot be read",
            mistakes.join("\n"),
        ));
    }
}

fn choose_lesson(app: &mut App, course: Course) {
    let done = Achievements::load();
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
        saving::once_saved(app, "start the lesson", move |app| {
            begin(app, course.clone(), number)
        });
    });
    app.open(menu.at(first_unsolved));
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
    app.doc.discard_journal();
    app.doc = Document::new(
        Request {
            path: "Lesson".into(),
            ..Request::default()
        },
        sheet,
        setup,
    );
    (app.focus, app.zoomed) = (Pane::Grid, false);
    app.dialogs.clear();
    app.sitting = Some(Sitting {
        course,
        number,
        hints_shown: 0,
        used: HashSet::new(),
        is_solved: false,
    });
}

/// What is left to do; `None` until the checker has caught up.
fn remaining(app: &App) -> Option<Vec<String>> {
    let (sitting, report) = (
        app.sitting.as_ref()?,
        app.doc
            .checking
            .report()
            .filter(|_| app.doc.checking.is_current())?,
    );
    let unused = sitting
        .lesson()
        .uses
        .iter()
        .filter(|name| !sitting.used.contains(name.as_str()));
    let reminders =
        unused.map(|name| format!("You have not tried {} yet.", app.keymap.mention(name)));
    Some(
        sitting
            .lesson()
            .mark(app.doc.sheet(), report)
            .into_iter()
            .chain(reminders)
            .collect(),
    )
}

/// Congratulates as soon as the lesson is solved and the student is between things.
pub fn poll(app: &mut App) {
    let is_open = app
        .sitting
        .as_ref()
        .is_some_and(|sitting| !sitting.is_solved);
    let is_between = app.draft.is_none() && app.dialogs.is_empty();
    if is_open && is_between && remaining(app).is_some_and(|left| left.is_empty()) {
        congratulate(app);
    }
}

fn congratulate(app: &mut App) {
    let Some(sitting) = &mut app.sitting else {
        return;
    };
    sitting.is_solved = true;
    let (course, number, lesson) = (
        sitting.course.clone(),
        sitting.number,
        sitting.lesson().clone(),
    );
    let mut message = with_keys(app, &lesson.takeaway);
    if let Err(error) = Achievements::load().record(&course, &lesson) {
        message += &format!("\n\nYour progress cannot be remembered: {error}.");
    }
    let mut question = Question::new("Solved", message)
        .without_letters()
        .way_back("Stay with this one");
    if number + 1 < course.lessons.len() {
        question = question.choice('n', "The next lesson", move |app| {
            begin(app, course, number + 1)
        });
    }
    app.open(question.choice('l', "All the lessons", choose_course));
}

pub fn mark(app: &mut App) {
    match remaining(app) {
        Some(left) if left.is_empty() => congratulate(app),
        Some(left) => app.warn(format!("Not yet. {}", left.join(" "))),
        None => {}
    }
}

pub fn hint(app: &mut App) {
    if let Some(sitting) = &mut app.sitting {
        sitting.hints_shown = sitting.hints_shown % sitting.lesson().hints.len().max(1) + 1;
    }
}
