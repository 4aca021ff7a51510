//! MARCXML authority records.

use std::io::BufRead;

use super::xml::{Element, each_element};
use super::{ImportProblem, Sink};
use crate::vocab::import::raw_term::{RawTerm, Relation, Status};

pub fn read(input: &mut dyn BufRead, sink: Sink) -> Result<(), ImportProblem> {
    each_element(input, "record", |element| {
        record(&element).map_or(Ok(()), &mut *sink)
    })
}

/// Returns `None` for a subdivision, a see-reference or a bibliographic record, which are not
/// headings.
fn record(element: &Element) -> Option<RawTerm> {
    let mut record = RawTerm::default();
    for field in &element.children {
        let position = |at: usize| field.text.as_bytes().get(at).copied();
        match field.key.as_bytes() {
            _ if field.name == "leader" => {
                if position(6).is_some_and(|kind| kind != b'z') {
                    return None;
                }
                if matches!(position(5), Some(b'd' | b'o' | b's' | b'x')) {
                    record.status = Status::Cancelled;
                }
            }
            b"001" => record.id = field.text.split_whitespace().collect(),
            // LC's own system puts a serial number in 001.
            b"010" if !record.id.starts_with(char::is_alphabetic) => {
                record.id = subfields(field, "a")
                    .flat_map(str::split_whitespace)
                    .collect();
            }
            b"005" => record.date = date(&field.text).unwrap_or_default(),
            b"008" if matches!(position(9), Some(b'b' | b'c' | b'd' | b'e' | b'g')) => return None,
            [b'1', b'8', _] => return None,
            [b'1', _, _] => {
                record.label = heading(field);
                record.is_genre = field.key == "155";
                record.is_subject = !record.is_genre;
                record.is_name = matches!(field.key.as_str(), "100" | "110")
                    && subfields(field, "tvxyz").next().is_none();
            }
            [b'4', kind, _] if *kind != b'8' => record.variants.push(heading(field)),
            [b'5', kind, _] if *kind != b'8' => {
                let relation = match subfields(field, "w").next().and_then(|w| w.chars().next()) {
                    Some('g') => Relation::Broader,
                    Some('h') => Relation::Narrower,
                    _ => Relation::Related,
                };
                record.link(relation, heading(field));
            }
            b"680" => record
                .notes
                .push(subfields(field, "ia").collect::<Vec<_>>().join(" ")),
            b"682" => subfields(field, "a").for_each(|label| {
                record.link(Relation::Use, label.trim_end_matches([',', ';']));
            }),
            // FAST links an obsolete heading to its successors, among its links to other lists.
            [b'7', _, _] if subfields(field, "02").any(is_fast) => {
                record.link(Relation::Use, heading(field));
            }
            _ => {}
        }
    }
    (!record.label.is_empty()).then_some(record)
}

fn is_fast(source: &str) -> bool {
    source == "fast" || source.contains(")fst")
}

fn subfields<'a>(field: &'a Element, codes: &'a str) -> impl Iterator<Item = &'a str> {
    let wanted = field
        .children
        .iter()
        .filter(|subfield| codes.contains(&subfield.key));
    wanted.map(|subfield| subfield.text.trim())
}

fn heading(field: &Element) -> String {
    let mut heading = String::new();
    for subfield in &field.children {
        let joint = match subfield.key.as_bytes() {
            [b'v' | b'x' | b'y' | b'z'] => "--",
            [b'i' | b'w'] => continue,
            [b'a'..=b'u'] => " ",
            _ => continue,
        };
        if !heading.is_empty() {
            heading += joint;
        }
        heading += subfield.text.trim();
    }
    heading
}

fn date(stamp: &str) -> Option<String> {
    let digits = stamp
        .get(..8)
        .filter(|day| day.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(format!(
        "{}-{}-{}",
        &digits[..4],
        &digits[4..6],
        &digits[6..]
    ))
}
