//! GeoNames' table of a country: a place on each line, in 19 columns.

use std::collections::HashMap;
use std::io::BufRead;

use super::lines::each_line;
use super::{ImportProblem, Sink};
use crate::vocab::import::raw_term::{Origin, RawTerm};
use crate::vocab::places::{self, Place};

const COLUMNS: usize = 19;
/// The feature class of towns, villages and abandoned settlements.
const POPULATED_PLACE: &str = "P";

pub fn is_table(head: &str) -> bool {
    let cells: Vec<&str> = head.lines().next().unwrap_or("").split('\t').collect();
    cells.len() == COLUMNS && cells[0].parse::<u32>().is_ok() && cells[4].parse::<f32>().is_ok()
}

/// Takes the towns of the United States. The bundled list names their states and counties.
pub fn read(input: &mut dyn BufRead, sink: Sink) -> Result<(), ImportProblem> {
    let mut areas: HashMap<String, Option<Place>> = HashMap::new();
    each_line(input, |line| {
        let cells: Vec<&str> = line.split('\t').collect();
        if line.trim().is_empty() {
            return Ok(());
        }
        let [
            id,
            name,
            _,
            _,
            north,
            east,
            class,
            _,
            country,
            _,
            state,
            county,
            ..,
            date,
        ] = cells[..]
        else {
            return Err(ImportProblem::damaged("a line has too few columns"));
        };
        if class != POPULATED_PLACE || country != "US" {
            return Ok(());
        }
        let code = format!("US.{state}.{county}");
        let area = areas.entry(code).or_insert_with_key(|code| {
            places::with_code(code).or_else(|| places::with_code(&format!("US.{state}")))
        });
        let rounded = |text: &str| Some((text.parse::<f32>().ok()? * 100.0).round() / 100.0);
        let (Some(area), Some(point)) = (area, rounded(north).zip(rounded(east))) else {
            return Ok(());
        };
        // A comma would part the label's levels.
        let name = name.trim_end_matches(" (historical)").split(',').next();
        let town = Place {
            town: name.unwrap_or_default().into(),
            point: Some(point),
            ..area.clone()
        };
        // A town with no county cannot be written in full, nor tell which county is right.
        if town.town.trim().is_empty() || town.county.is_empty() {
            return Ok(());
        }
        let mut term = town.to_term();
        term.variants.push(format!("{}, {state}", town.town));
        sink(RawTerm {
            id: id.into(),
            variants: term.variants,
            notes: vec![term.note],
            date: date.into(),
            ..RawTerm::new(term.label, Origin::Gazetteer)
        })
    })
}
