//! The lesson being taken, and the student's progress in it.

use std::collections::HashSet;

use crate::learn::{Course, Lesson};
use crate::tui::config::Command;

pub struct LessonState {
    pub course: Course,
    pub number: usize,
    pub hints_shown: usize,
    /// The commands run so far.
    pub used: HashSet<Command>,
    pub is_solved: bool,
}

impl LessonState {
    pub fn new(course: Course, number: usize) -> Self {
        Self {
            course,
            number,
            hints_shown: 0,
            used: HashSet::new(),
            is_solved: false,
        }
    }

    pub fn lesson(&self) -> &Lesson {
        &self.course.lessons[self.number]
    }
}
