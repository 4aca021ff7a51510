//! `place`: checks a written place against the gazetteer. A place that it lacks is never a fault.

mod county;
mod misspelling;
mod reading;
mod state_code;

use std::sync::Arc;

use crate::check::engine::{CellContext, Value, ValueFault, hash};
use crate::check::finding::Fix;
use crate::profile::Severity;
use crate::profile::rule::PlaceFault;
use reading::Reading;

/// Marks a place that the cataloger could not confirm.
const DOUBT: &str = " [?]";

pub fn check(cell: &mut CellContext, value: Value, finds: PlaceFault) {
    let key = hash::of_text(value.text, cell.step.id);
    let look_up = || find_fault(cell, value.text, finds).map(Arc::new);
    let Some(fault) = cell.row.cache.value_faults.get_or_insert_with(key, look_up) else {
        return;
    };
    let fix = |place: &String| Fix {
        value: cell.replacing(value, place),
        safe: fault.safe,
    };
    let fixes: Vec<Fix> = fault.replacements.iter().map(fix).collect();
    let message = fault.message.clone();
    cell.report_as(fault.severity, Some(value.span()), message, fixes);
}

/// What is wrong with a place, and the ways to write it instead, likeliest first.
struct Fault {
    message: String,
    choices: Vec<String>,
    /// A guess is only a note.
    is_guess: bool,
}

impl Fault {
    fn new(message: impl Into<String>, choices: Vec<String>) -> Self {
        Self {
            message: message.into(),
            choices,
            is_guess: false,
        }
    }

    fn guess_if(self, is_guess: bool) -> Self {
        Self { is_guess, ..self }
    }
}

fn find_fault(cell: &CellContext, value: &str, finds: PlaceFault) -> Option<ValueFault> {
    let form = cell.field().and_then(|field| field.place_form());
    let plain_form = Default::default();
    let form = form.unwrap_or(&plain_form);
    let text = value.strip_suffix(DOUBT).unwrap_or(value);
    // A final period is another rule's fault, unless it ends an abbreviation.
    let whole_word = text.strip_suffix('.').unwrap_or(text);
    let reading = || Reading::new(form, whole_word);
    let own_message = cell.step.message.as_deref();
    let (fault, read) = match finds {
        PlaceFault::MissingCounty => (county::missing(&reading()?, own_message)?, whole_word),
        PlaceFault::StateOrCountry => (county::state_or_country(&reading()?)?, whole_word),
        PlaceFault::WrongCounty => (county::wrong(&reading()?, text != value)?, whole_word),
        PlaceFault::Misspelling => (misspelling::find(form, whole_word)?, whole_word),
        PlaceFault::StateCode => (state_code::find(form, text, true)?, text),
        PlaceFault::DoubtfulStateCode => (state_code::find(form, text, false)?, text),
    };
    let mut replacements: Vec<String> = Vec::new();
    for choice in fault.choices {
        let choice = choice + &value[read.len()..];
        if !replacements.contains(&choice) {
            replacements.push(choice);
        }
    }
    Some(ValueFault {
        severity: match fault.is_guess {
            true => Severity::Note,
            false => cell.step.rule.severity,
        },
        message: fault.message.into(),
        replacements,
        // A town that the list lacks may have the same name.
        safe: false,
    })
}

/// "A, B or C", with no name twice.
fn listing<'a>(names: impl IntoIterator<Item = &'a str>, last_joint: &str) -> String {
    let mut distinct: Vec<&str> = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    match &distinct[..] {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {last_joint} {last}", first.join(", "))
        }
        _ => distinct.concat(),
    }
}
