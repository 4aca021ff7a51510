//! Simple and qualified Dublin Core, and DSpace's form of it, as fields.

use super::dom::local;
use super::fields::{Fields, field_of};
use super::tag::Tag;

/// What the addresses of a CONTENTdm site have in them.
const CONTENTDM_MARKS: [&str; 3] = ["contentdm", "/cdm/", "/digital/collection/"];

pub fn is_statement(tag: &Tag) -> bool {
    tag.is_dublin_core && field_of(tag.name()).is_some()
}

pub fn is_record(tag: &Tag) -> bool {
    matches!(tag.name(), "dc" | "qualifieddc" | "dublin_core")
        || tag.children.iter().any(is_statement)
}

pub fn read(record: &Tag, oai_identifier: &str, fields: &mut Fields) {
    let identifiers = record.all("identifier").map(|tag| tag.own_text.as_str());
    let is_contentdm = |text: &str| CONTENTDM_MARKS.iter().any(|mark| text.contains(mark));
    fields.joins_values =
        record.name() == "qualifieddc" || identifiers.chain([oai_identifier]).any(is_contentdm);
    for tag in &record.children {
        let mut text = tag.text();
        if text.is_empty() {
            text = tag.attribute("resource").to_owned();
        }
        if tag.name() == "dcvalue" {
            add_dspace_value(record, tag, &text, fields);
            continue;
        }
        let is_known = tag.is_dublin_core || tag.written == tag.name();
        match field_of(tag.name()).filter(|_| is_known) {
            Some("Subject") => {
                fields.add_detailed("Subject", local(tag.attribute("type")), &text, &[])
            }
            Some(field) => fields.add(field, &text),
            None => fields.add(&tag.written, &text),
        }
    }
}

fn add_dspace_value(record: &Tag, tag: &Tag, text: &str, fields: &mut Fields) {
    let (schema, element) = (record.attribute("schema"), tag.attribute("element"));
    let qualifier = Some(tag.attribute("qualifier")).filter(|&it| it != "none");
    let qualifier = qualifier.unwrap_or_default();
    match (schema, field_of(element), field_of(qualifier)) {
        ("" | "dc", _, Some(refined)) => fields.add(refined, text),
        ("" | "dc", Some("Contributor"), _) if qualifier == "author" => fields.add("Creator", text),
        ("" | "dc" | "dcterms", Some(field), _) => fields.add_detailed(field, qualifier, text, &[]),
        _ => fields.add(
            [schema, element, qualifier].join(".").trim_matches('.'),
            text,
        ),
    }
}
