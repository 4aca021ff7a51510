//! Steps: parsing and completing them, running them, and saving them as recipes.

mod completion;
mod difference;
mod recipe;
mod run;
mod step;
#[cfg(test)]
mod tests;

pub use completion::completions;
pub use difference::Difference;
pub use recipe::Recipe;
pub use run::{Outcome, replay, run};
pub use step::Step;
