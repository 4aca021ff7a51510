//! Lessons as data: small sheets that the real checker marks, and which of them are solved.
//!
//! docs/lessons.md describes the file format.

mod achievements;
mod answer;
mod catalog;
mod format;
mod lesson;

#[cfg(test)]
mod tests;

pub use achievements::Achievements;
pub use catalog::courses;
pub use lesson::Lesson;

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
