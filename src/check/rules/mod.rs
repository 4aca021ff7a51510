//! The code for each kind of rule, in a file for each family of kinds.
//!
//! A rule may read only what `Kind::traits` declares for it, since the engine caches by that.

mod capitals;
mod compare;
mod cross_row;
mod damage;
mod date;
mod day_order;
mod derive;
mod habit;
mod header;
mod implies;
mod names;
mod numbers;
mod overlap;
mod pattern;
mod place;
mod presence;
mod punctuation;
mod range;
mod repeating;
mod requirements;
mod shape;
mod spelling;
mod term;

use super::engine::{CellContext, Value};
use crate::profile::rule::Kind;
pub use habit::header_notes;
pub use header::header_findings;
pub use requirements::Requirements;
pub use shape::ShapeRules;

/// Runs the context's rule on `value`, which is one of the cell's values or the whole cell.
pub fn run(cell: &mut CellContext, value: Value) {
    match cell.step.follows_habit {
        true => habit::check(cell, value, run_by_standard),
        false => run_by_standard(cell, value),
    }
}

fn run_by_standard(cell: &mut CellContext, value: Value) {
    let step = cell.step;
    match &step.rule.kind {
        Kind::Required { or } => presence::required(cell, or),
        // These check the sheet, not a cell: see `header` and `shape`.
        Kind::Column {} | Kind::ColumnOrder {} | Kind::ExtraCells {} | Kind::EmptySheet {} => {}
        Kind::Proofread {} | Kind::Compound { .. } | Kind::Target { .. } => {}
        // These read the records' files: see `check::files`.
        Kind::File { .. } | Kind::FileFacts(_) | Kind::FileLimit(_) => {}
        Kind::Count { min, max } => presence::count(cell, *min, *max),
        Kind::Range { min, joiner } => range::check(cell, *min, joiner),
        Kind::Total { min } => presence::total(cell, *min),
        Kind::Single {} => presence::single(cell),
        Kind::Reciprocal(reciprocal) => cross_row::reciprocal(cell, value, reciprocal),
        Kind::Overlap { field } => overlap::check(cell, value, field),
        Kind::CheckDigit { scheme } => numbers::check_digit(cell, value, *scheme),
        Kind::Coordinates { shape } => numbers::coordinates(cell, value, *shape),
        Kind::RunningTime {} => numbers::running_time(cell, value),
        Kind::Unique {} => cross_row::unique(cell, value),
        Kind::Forbid(forbid) => pattern::forbid(cell, value, forbid),
        Kind::Match(wanted) => pattern::must_match(cell, value, wanted),
        Kind::Prefix { prefix } => pattern::prefix(cell, value, prefix),
        Kind::Term(term) => term::check(cell, value, term),
        Kind::Place { finds } => place::check(cell, value, *finds),
        Kind::Date(date) => {
            if !day_order::check(cell, value, date) {
                date::check(cell, value, date);
            }
        }
        Kind::Derive(derive) => derive::check(cell, value, derive),
        Kind::Implies(implies) => implies::check(cell, implies),
        Kind::Compare(compare) => compare::check(cell, value, compare),
        Kind::Separators {} => repeating::separators(cell),
        Kind::EmptyValue {} => repeating::empty(cell),
        Kind::RepeatedValue {} => repeating::repeated(cell),
        Kind::BroaderValue { levels: None } => repeating::broader(cell),
        Kind::BroaderValue {
            levels: Some(levels),
        } => repeating::parents(cell, levels),
        Kind::Spaces { keep } => damage::spaces(cell, keep.as_ref()),
        Kind::Spelling {} => spelling::check(cell, value),
        Kind::Mojibake {} => damage::mojibake(cell),
        Kind::HtmlEntity {} => damage::html_entity(cell),
        Kind::YearAsDate {} => damage::year_as_date(cell, value),
        Kind::Brackets {} => punctuation::brackets(cell, value),
        Kind::FinalPunctuation { marks } => punctuation::final_marks(cell, value, marks),
        Kind::TitleCase {} => capitals::title_case(cell, value),
        Kind::AllCapitals { case } => capitals::all_capitals(cell, value, *case),
        Kind::Initials {} => names::initials(cell, value),
        Kind::InvertedName {} => names::inverted(cell, value),
        Kind::ListedName {} => names::listed(cell, value),
    }
}
