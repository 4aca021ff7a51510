//! Operations that have to recognize names, and so sometimes guess.

use foldhash::HashSet;

use super::working_sheet::WorkingSheet;
use crate::sheet::Sheet;
use crate::value::case::{self, Style};
use crate::value::lexicon::Lexicon;
use crate::value::list;
use crate::value::name::{self, Confidence, PersonalName};

/// How much of a sheet's text is read for its own names. It bounds the time on a huge sheet.
const MAX_EVIDENCE_BYTES: usize = 500_000;

pub fn recase(work: &mut WorkingSheet, field: &str, style: Style) -> Result<(), String> {
    let (sheet, mut lexicon) = (work.sheet(), Lexicon::default());
    case::learn_capitals(&mut lexicon, evidence(&sheet));
    work.guess_values(field, true, |value| {
        let recased = case::recase(value, style, &lexicon);
        Some((recased.text, recased.is_guess))
    })
}

pub fn invert(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (sheet, mut lexicon) = (work.sheet(), Lexicon::default());
    let values = evidence(&sheet).flat_map(|cell| list::items(cell, ";").map(|(_, value)| value));
    name::learn_names(&mut lexicon, values);
    // A wrong capital misleads nobody, but a firm that is turned round is filed in the wrong place.
    let makes_guesses = work.is_previewed;
    work.guess_values(&args[0], makes_guesses, |value| {
        let name = PersonalName::parse(value, &lexicon).filter(|name| !name.is_inverted())?;
        Some((name.inverted(), name.confidence == Confidence::Guess))
    })
}

/// The distinct cells of the first records.
fn evidence(sheet: &Sheet) -> impl Iterator<Item = &str> {
    let (mut seen, mut bytes) = (HashSet::default(), 0);
    let cells = sheet.records().flat_map(|row| sheet.row(row));
    cells
        .filter(move |cell| cell.contains(' ') && seen.insert(*cell))
        .take_while(move |cell| {
            bytes += cell.len();
            bytes <= MAX_EVIDENCE_BYTES
        })
}
