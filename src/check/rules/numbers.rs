//! `check-digit`, `coordinates` and `running-time`: values with arithmetic in them.

use crate::check::engine::{CellContext, Value};
use crate::profile::rule::{Scheme, Shape};
use crate::value::check_digit::{self, Fault};
use crate::value::{coordinates, running_time};

pub fn check_digit(cell: &mut CellContext, value: Value, scheme: Scheme) {
    let (result, name, digits) = match scheme {
        Scheme::Isbn => (check_digit::isbn(value.text), "ISBN", "10 or 13"),
        Scheme::Issn => (check_digit::issn(value.text), "ISSN", "8"),
    };
    let message = match result {
        Ok(()) => return,
        Err(Fault::Length) => format!("An {name} has {digits} digits. Check it against the item."),
        Err(Fault::Sum) => format!("A digit of this {name} is wrong. Check it against the item."),
    };
    cell.report(Some(value.span()), &message, None);
}

pub fn coordinates(cell: &mut CellContext, value: Value, shape: Shape) {
    let result = match shape {
        Shape::Point => coordinates::point(value.text),
        Shape::Box => coordinates::bounds(value.text),
    };
    if let Err(fault) = result {
        let fix = fault
            .corrected
            .and_then(|fixed| cell.fix(cell.replacing(value, &fixed)));
        cell.report(Some(value.span()), fault.message, fix);
    }
}

pub fn running_time(cell: &mut CellContext, value: Value) {
    if let Some((span, time)) = running_time::first_untidy(value.text) {
        let fixed = [&value.text[..span.start], &time, &value.text[span.end..]].concat();
        let mut fix = cell.fix(cell.replacing(value, &fixed));
        let mut message = format!("Write this running time as {time}");
        if value.text[span.clone()].matches(':').count() == 1 {
            message += ", unless it gives hours and minutes.";
            fix.iter_mut().for_each(|fix| fix.safe = false);
        }
        cell.report(Some(value.part(span)), &message, fix);
    }
}
