//! Reading a course's file, and finding the mistakes in it.

use serde::Deserialize;
use toml::Spanned;

use super::{Course, Lesson};
use crate::check::{Checker, Severity};
use crate::profile::{Setup, advice};
use crate::sheet::Sheet;

const FORMAT: u32 = 1;

/// Read first, since a newer file may have keys that this version would call mistakes.
#[derive(Deserialize)]
struct Version {
    format: Spanned<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CourseFile {
    #[serde(rename = "format")]
    _format: u32,
    title: String,
    profile: Spanned<String>,
    lesson: Vec<Spanned<Lesson>>,
}

#[derive(Debug)]
pub(super) struct CourseError {
    pub line: usize,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Validation {
    /// Checks only the file's structure. This is enough for the bundled courses, which the tests
    /// solve.
    Structure,
    /// Also loads the profile, and puts each lesson's own answers through the checker.
    Full,
}

/// Returns the course with its valid lessons, if it has any, and the errors in the other lessons.
pub(super) fn read(
    name: &str,
    text: &str,
    validation: Validation,
) -> (Option<Course>, Vec<CourseError>) {
    let file = match parse(text) {
        Ok(file) => file,
        Err(mistake) => return (None, vec![mistake]),
    };
    let profile = file.profile.get_ref();
    let setup = (validation == Validation::Full).then(|| Setup::for_excerpt(profile));
    let setup = match setup.transpose() {
        Ok(setup) => setup,
        Err(error) => return (None, vec![at(text, file.profile.span().start, error)]),
    };

    let (mut lessons, mut mistakes) = (Vec::new(), Vec::new());
    for lesson in file.lesson {
        let start = lesson.span().start;
        let lesson = lesson.into_inner();
        let verdict = verify_structure(&lesson, &lessons).and_then(|()| {
            setup
                .iter()
                .try_for_each(|setup| verify_solution(&lesson, setup))
        });
        match verdict {
            Ok(()) => lessons.push(lesson),
            Err(why) => mistakes.push(at(text, start, format!("lesson `{}` {why}", lesson.id))),
        }
    }
    let course = (!lessons.is_empty()).then(|| Course {
        name: name.to_owned(),
        title: file.title,
        profile: file.profile.into_inner(),
        lessons,
    });
    (course, mistakes)
}

fn parse(text: &str) -> Result<CourseFile, CourseError> {
    let located = |error: toml::de::Error| {
        let start = error.span().map_or(0, |span| span.start);
        at(text, start, error.message())
    };
    let Version { format } = toml::from_str(text).map_err(located)?;
    if *format.get_ref() > FORMAT {
        let message = format!("format {format} is newer than this recto reads. Update recto.");
        return Err(at(text, format.span().start, message));
    }
    toml::from_str(text).map_err(located)
}

fn at(text: &str, offset: usize, message: impl ToString) -> CourseError {
    let breaks = text.bytes().take(offset).filter(|&byte| byte == b'\n');
    CourseError {
        line: breaks.count() + 1,
        message: message.to_string(),
    }
}

fn verify_structure(lesson: &Lesson, earlier: &[Lesson]) -> Result<(), String> {
    if earlier.iter().any(|other| other.id == lesson.id) {
        return Err("has the id of an earlier one.".into());
    }
    let width = lesson.columns.len();
    if let Some(record) = lesson.records.iter().find(|record| record.len() != width) {
        let cells = record.len();
        return Err(format!("has {width} columns, but a record of {cells}."));
    }
    if lesson.answers.is_empty() {
        return Err("has no answers, so an empty sheet would pass.".into());
    }
    for answer in &lesson.answers {
        let column = &answer.column;
        if !lesson.columns.contains(column) {
            let advice = advice(column, lesson.columns.iter().map(String::as_str));
            return Err(format!("has no column `{column}` to answer in.{advice}"));
        }
        // A lesson may ask for new records, but each needs an answer, which bounds their number.
        if !(1..=lesson.records.len() + lesson.answers.len()).contains(&answer.record) {
            let record = answer.record;
            return Err(format!("has no record {record}. They count from 1."));
        }
    }
    Ok(())
}

fn verify_solution(lesson: &Lesson, setup: &Setup) -> Result<(), String> {
    for answer in &lesson.answers {
        if let Some(Err(error)) = answer.regex() {
            // Only the last line of a regex error gives the cause. The others show the pattern.
            let error = error.to_string();
            let cause = error.lines().last().unwrap_or_default();
            return Err(format!("has a bad pattern for {}: {cause}", answer.column));
        }
    }
    let check = |sheet: &Sheet| Checker::new(setup.clone()).check(sheet);
    let solution = lesson.solution();
    let report = check(&solution);
    let fault = report.iter().find_map(|(row, finding)| {
        let column = finding.column()?;
        let counts = row > 0 && finding.severity() != Severity::Note;
        counts.then(|| format!("{}: {}", solution.header(column), finding.message()))
    });
    if let Some(fault) = fault.or_else(|| lesson.mark(&solution, &report).pop()) {
        return Err(format!("is not solved by its own answers. {fault}"));
    }
    let given = lesson.sheet();
    if lesson.uses.is_empty() && lesson.mark(&given, &check(&given)).is_empty() {
        return Err("is already solved as it is given.".into());
    }
    Ok(())
}
