//! TGM's own XML and tagged text, which name their fields alike.

use std::io::BufRead;

use super::lines::each_line;
use super::xml::each_element;
use super::{ImportProblem, Sink};
use crate::vocab::import::raw_term::{RawTerm, Relation, Status};

/// A tag is indented by less than this, and the rest of a wrapped line by more.
const WRAP_INDENT: usize = 7;

pub fn read_xml(input: &mut dyn BufRead, sink: Sink) -> Result<(), ImportProblem> {
    each_element(input, "CONCEPT", |concept| {
        sink(record(
            concept
                .children
                .into_iter()
                .map(|field| (field.name, field.text)),
        ))
    })
}

pub fn read_tagged(input: &mut dyn BufRead, sink: Sink) -> Result<(), ImportProblem> {
    let mut fields: Vec<(String, String)> = Vec::new();
    let mut date = String::new();
    let mut has_numbers = false;
    each_line(input, |line| {
        let text = line.trim();
        let indent = line.len() - line.trim_start().len();
        if text.is_empty() {
            return Ok(());
        }
        if indent == 0 {
            let done = std::mem::replace(&mut fields, vec![("DESCRIPTOR".into(), text.into())]);
            // A line with no tags below it is not a term, but a header such as the report's date.
            if let [(_, line)] = &done[..] {
                date = report_date(line).unwrap_or(std::mem::take(&mut date));
            } else if !done.is_empty() {
                let record = RawTerm {
                    date: date.clone(),
                    ..record(done)
                };
                has_numbers |= !record.id.is_empty();
                sink(record)?;
            }
        } else if let Some((tag, value)) = tagged(text).filter(|_| indent < WRAP_INDENT) {
            fields.push((tag.into(), value.into()));
        } else if let Some((_, value)) = fields.last_mut() {
            *value = format!("{value} {text}");
        }
        Ok(())
    })?;
    let last = record(fields);
    if has_numbers && last.id.is_empty() {
        return Err(ImportProblem::damaged("its last term has no number"));
    }
    sink(last)
}

fn tagged(text: &str) -> Option<(&str, &str)> {
    let (tag, value) = text.split_once(':')?;
    tag.bytes()
        .all(|byte| byte.is_ascii_alphabetic())
        .then(|| (tag, value.trim()))
}

/// Term numbers were typed by hand. A malformed one gives `None`, and its term is still kept.
fn term_number(text: &str) -> Option<String> {
    let number = text.trim().to_lowercase();
    number.strip_prefix("tgm")?.parse::<u32>().ok()?;
    Some(number)
}

/// From a line such as `4:24 PM 1/5/2009`.
fn report_date(line: &str) -> Option<String> {
    let mut numbers = line
        .rsplit(' ')
        .next()?
        .split('/')
        .map(|part| part.parse::<u16>().ok());
    let (month, day, year) = (numbers.next()??, numbers.next()??, numbers.next()??);
    Some(format!("{year:04}-{month:02}-{day:02}"))
}

fn record(fields: impl IntoIterator<Item = (String, String)>) -> RawTerm {
    let mut record = RawTerm::default();
    for (tag, value) in fields {
        match tag.as_str() {
            "DESCRIPTOR" => record.label = value,
            "NON-DESCRIPTOR" => (record.label, record.status) = (value, Status::Reference),
            "USE" => {
                record.status = Status::Reference;
                record.link(Relation::Use, value);
            }
            "UF" => record.variants.push(value),
            "BT" => record.link(Relation::Broader, value),
            "NT" => record.link(Relation::Narrower, value),
            "RT" => record.link(Relation::Related, value),
            "SN" => record.notes.push(value),
            "TNR" => record.id = term_number(&value).unwrap_or_default(),
            "TTCSubj" => record.is_subject = true,
            "TTCForm" => record.is_genre = true,
            _ => {}
        }
    }
    record
}
