//! Lessons as data: small sheets that the real checker marks, and which of them are solved.
//!
//! docs/lessons.md describes the file format.

mod answer;
mod catalog;
mod format;
mod lesson;
mod solved;

#[cfg(test)]
mod tests;

pub use catalog::courses;
pub use lesson::Lesson;
pub use solved::SolvedLessons;

/// The lessons of one file, all on one profile.
#[derive(Clone, Debug)]
pub struct Course {
    /// The name of its file, without `.toml`.
    pub name: String,
    pub title: String,
    /// What `--profile` takes.
    pub profile: String,
    pub lessons: Vec<Lesson>,
}
