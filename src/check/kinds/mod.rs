//! The kinds of rule. Each is given a cell and the part of it to look at.

mod capitals;
mod compare;
mod damage;
mod date;
mod derive;
mod implies;
mod names;
mod numbers;
mod overlap;
mod pattern;
mod presence;
mod punctuation;
mod reciprocal;
mod spelling;
pub mod term;
mod values;

use super::cell::{Cell, Value};
use crate::profile::rule::Kind;

pub fn check(cell: &mut Cell, value: Value) {
    let step = cell.step;
    match &step.rule.kind {
        Kind::Required { or } => presence::required(cell, or),
        // These are about the sheet, and no column has them.
        Kind::Column {} | Kind::ColumnOrder {} | Kind::ExtraCells {} | Kind::EmptySheet {} => {}
        Kind::Count { min, max } => presence::count(cell, *min, *max),
        Kind::Total { min } => presence::total(cell, *min),
        Kind::Single {} => presence::single(cell),
        Kind::Reciprocal(reciprocal) => reciprocal::check(cell, value, reciprocal),
        Kind::Overlap { field } => overlap::check(cell, value, field),
        Kind::CheckDigit { scheme } => numbers::check_digit(cell, value, *scheme),
        Kind::Coordinates { shape } => numbers::coordinates(cell, value, *shape),
        Kind::RunningTime {} => numbers::running_time(cell, value),
        Kind::Unique {} => presence::unique(cell, value),
        Kind::Forbid(forbid) => pattern::forbid(cell, value, forbid),
        Kind::Match(wanted) => pattern::must_match(cell, value, wanted),
        Kind::Prefix { prefix } => pattern::prefix(cell, value, prefix),
        Kind::Term(term) => term::check(cell, value, term),
        Kind::Date(date) => date::check(cell, value, date),
        Kind::Derive(derive) => derive::check(cell, value, derive),
        Kind::Implies(implies) => implies::check(cell, implies),
        Kind::Compare(compare) => compare::check(cell, value, compare),
        Kind::Separators {} => values::separators(cell),
        Kind::EmptyValue {} => values::empty(cell),
        Kind::RepeatedValue {} => values::repeated(cell),
        Kind::BroaderValue { levels: None } => values::broader(cell),
        Kind::BroaderValue {
            levels: Some(levels),
        } => values::parents(cell, levels),
        Kind::Spaces { keep } => damage::spaces(cell, keep.as_ref()),
        Kind::Spelling {} => spelling::check(cell, value),
        Kind::Mojibake {} => damage::mojibake(cell),
        Kind::YearAsDate {} => damage::year_as_date(cell, value),
        Kind::Brackets {} => punctuation::brackets(cell, value),
        Kind::FinalPunctuation { marks } => punctuation::final_marks(cell, value, marks),
        Kind::TitleCase {} => capitals::title_case(cell, value),
        Kind::AllCapitals {} => capitals::all_capitals(cell, value),
        Kind::Initials {} => names::initials(cell, value),
        Kind::InvertedName {} => names::inverted(cell, value),
    }
}
