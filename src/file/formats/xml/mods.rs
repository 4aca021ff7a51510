//! A MODS record as fields.

use super::fields::Fields;
use super::tag::Tag;

/// The elements whose text is a field's value as it stands, with their parent where they have one.
const PLAIN: [(&str, &str, &str); 27] = [
    ("", "abstract", "Abstract"),
    ("", "tableOfContents", "Table of Contents"),
    ("", "targetAudience", "Audience"),
    ("", "classification", "Classification"),
    ("", "typeOfResource", "Type of Resource"),
    ("originInfo", "publisher", "Publisher"),
    ("originInfo", "displayDate", "Display Date"),
    ("originInfo", "edition", "Edition"),
    ("originInfo", "issuance", "Issuance"),
    ("originInfo", "frequency", "Frequency"),
    ("physicalDescription", "form", "Medium"),
    ("physicalDescription", "internetMediaType", "Format"),
    ("physicalDescription", "extent", "Extent"),
    ("physicalDescription", "digitalOrigin", "Digital Origin"),
    (
        "physicalDescription",
        "reformattingQuality",
        "Reformatting Quality",
    ),
    ("location", "physicalLocation", "Physical Location"),
    ("location", "shelfLocator", "Shelf Locator"),
    ("copyInformation", "subLocation", "Sublocation"),
    ("copyInformation", "shelfLocator", "Shelf Locator"),
    ("recordInfo", "recordIdentifier", "recordIdentifier"),
    ("recordInfo", "recordContentSource", "recordContentSource"),
    ("recordInfo", "recordCreationDate", "recordCreationDate"),
    ("recordInfo", "recordChangeDate", "recordChangeDate"),
    ("recordInfo", "recordOrigin", "recordOrigin"),
    ("cartographics", "coordinates", "Coordinates"),
    ("cartographics", "scale", "Scale"),
    ("place", "placeTerm", "Place of Publication"),
];

const DATES: [(&str, &str); 7] = [
    ("dateCreated", "Date Created"),
    ("dateIssued", "Date Issued"),
    ("dateCaptured", "Date Digitized"),
    ("dateModified", "Date Modified"),
    ("dateValid", "Date Valid"),
    ("copyrightDate", "Date Copyrighted"),
    ("dateOther", "Date"),
];

const RELATIONS: [(&str, &str); 10] = [
    ("host", "Is Part Of"),
    ("series", "Series"),
    ("constituent", "Has Part"),
    ("original", "Source"),
    ("otherVersion", "Has Version"),
    ("otherFormat", "Has Format"),
    ("references", "References"),
    ("isReferencedBy", "Is Referenced By"),
    ("preceding", "Replaces"),
    ("succeeding", "Is Replaced By"),
];

/// The relator terms and codes of those who made an item, rather than added to it.
const MAKERS: &str = "creator cre author aut photographer pht artist art composer cmp \
    cartographer ctg architect arc interviewee ive";

pub fn read(record: &Tag, fields: &mut Fields) {
    read_children(record, "", fields);
}

fn read_children(parent: &Tag, parent_name: &str, fields: &mut Fields) {
    for tag in &parent.children {
        let is_it =
            |(parent, name, _): &&(&str, &str, &str)| *name == tag.name() && *parent == parent_name;
        if let Some((.., field)) = PLAIN.iter().find(is_it) {
            let text = format!("{} {}", tag.text(), tag.attribute("unit"));
            add_term(field, text.trim(), tag, fields);
            continue;
        }
        match (parent_name, tag.name()) {
            ("", "titleInfo") => match tag.attribute("type") {
                "" => fields.add("Title", &title(tag)),
                "alternative" => fields.add("Alternative Title", &title(tag)),
                kind => fields.add_detailed("Alternative Title", kind, &title(tag), &[]),
            },
            ("", "name") => add_name(tag, fields),
            ("", "genre") => match tag.attribute("authority") {
                "dct" => add_type(tag, fields),
                _ => add_term("Genre", &tag.text(), tag, fields),
            },
            ("", "subject") => add_subject(tag, fields),
            ("", "language") => add_language(tag, fields),
            ("", "identifier") => add_identifier(tag, fields),
            ("", "relatedItem") => add_related(tag, fields),
            ("", "accessCondition") => add_rights(tag, fields),
            ("", "part") => {
                let mut details = tag.all("detail");
                let page = details.find(|detail| detail.attribute("type") == "page");
                if let Some(number) = page.and_then(|page| page.child("number")) {
                    tag.attribute("order");
                    fields.add("Page Number", &number.text());
                }
            }
            ("" | "physicalDescription", "note") => match kind(tag) {
                "ownership" => fields.add("Provenance", &tag.text()),
                kind => fields.add_detailed("Note", kind, &tag.text(), &[]),
            },
            ("originInfo", "agent") => add_term("Publisher", &name(tag), tag, fields),
            ("location", "url") => {
                fields.add_detailed("URL", tag.attribute("access"), &tag.text(), &[])
            }
            ("", "originInfo") => {
                add_dates(tag, fields);
                read_children(tag, "originInfo", fields);
            }
            ("", "physicalDescription" | "location" | "recordInfo")
            | ("originInfo", "place")
            | ("location", "holdingSimple")
            | ("holdingSimple", "copyInformation") => read_children(tag, tag.name(), fields),
            _ => {}
        }
    }
}

fn kind(tag: &Tag) -> &str {
    match tag.attribute("type") {
        "" => tag.attribute("displayLabel"),
        kind => kind,
    }
}

fn add_term(field: &str, text: &str, tag: &Tag, fields: &mut Fields) {
    let details = [
        ("Authority", tag.attribute("authority")),
        ("URI", tag.attribute("valueURI")),
    ];
    fields.add_detailed(field, "", text, &details);
}

/// A DCMI type's URI follows from its name.
fn add_type(tag: &Tag, fields: &mut Fields) {
    tag.attribute("valueURI");
    fields.add("Type", &tag.text());
}

/// The parts, with the punctuation that a catalog puts between them.
fn title(info: &Tag) -> String {
    let mut title = String::new();
    for (name, mark) in [
        ("nonSort", " "),
        ("title", " "),
        ("subTitle", ": "),
        ("partNumber", ". "),
        ("partName", ". "),
    ] {
        for part in info.all(name) {
            let is_elided = name == "title" && title.ends_with(['\'', '’', '-']);
            append(&mut title, if is_elided { "" } else { mark }, &part.text());
        }
    }
    title
}

/// Leaves out the mark's punctuation where the text ends in it already.
fn append(text: &mut String, mark: &str, part: &str) {
    if !text.is_empty() && !part.is_empty() {
        let sign = mark.trim_end();
        let is_there = mark.ends_with(' ') && text.ends_with(sign);
        *text += if is_there { " " } else { mark };
    }
    *text += part;
}

/// As a heading: `Family, Given, 1900-1980`.
fn name(tag: &Tag) -> String {
    let is_corporate = tag.attribute("type") == "corporate";
    let mut name = String::new();
    for kind in ["family", "", "given", "termsOfAddress", "date"] {
        let parts = tag.all("namePart");
        for part in parts.filter(|part| part.attribute("type") == kind) {
            let is_unit = is_corporate && kind.is_empty();
            append(&mut name, if is_unit { ". " } else { ", " }, &part.text());
        }
    }
    match tag.child("displayForm") {
        Some(shown) if name.is_empty() => shown.text(),
        _ => name,
    }
}

/// One term says it, though a record may give it both in words and as a code.
fn either_term(parent: &Tag, name: &str, preferred: &str) -> Vec<String> {
    let (mut wanted, mut others) = (Vec::new(), Vec::new());
    for term in parent.all(name) {
        for key in ["authority", "authorityURI", "valueURI"] {
            term.attribute(key);
        }
        match term.attribute("type") == preferred {
            true => wanted.push(term.text()),
            false => others.push(term.text()),
        }
    }
    wanted.retain(|term| !term.is_empty());
    if wanted.is_empty() { others } else { wanted }
}

fn add_name(tag: &Tag, fields: &mut Fields) {
    let roles = tag.all("role");
    let mut roles: Vec<String> = roles
        .flat_map(|role| either_term(role, "roleTerm", "text"))
        .collect();
    let is_maker = |role: &String| {
        let role = role.trim_end_matches(['.', ',']);
        MAKERS.split(' ').any(|it| it.eq_ignore_ascii_case(role))
    };
    let is_primary = tag.attribute("usage") == "primary";
    let field = match tag.attribute("displayLabel") {
        label @ ("Creator" | "Contributor") => label,
        _ if is_primary || roles.is_empty() || roles.iter().any(is_maker) => "Creator",
        _ => "Contributor",
    };
    roles.retain(|role| !role.is_empty() && !role.eq_ignore_ascii_case(field));
    let roles = roles.join(" + ");
    let details = [
        ("Role", roles.as_str()),
        ("Type", tag.attribute("type")),
        ("Authority", tag.attribute("authority")),
        ("URI", tag.attribute("valueURI")),
    ];
    fields.add_detailed(field, "", &name(tag), &details);
}

/// The parts of one `subject` are a heading and its subdivisions.
fn add_subject(subject: &Tag, fields: &mut Fields) {
    let mut parts = Vec::new();
    for tag in &subject.children {
        let text = match tag.name() {
            "topic" | "geographic" | "temporal" | "genre" | "occupation" => tag.text(),
            "name" => name(tag),
            "titleInfo" => title(tag),
            "hierarchicalGeographic" => {
                let levels = tag.children.iter().map(Tag::text);
                let levels: Vec<String> = levels.filter(|level| !level.is_empty()).collect();
                levels.join("--")
            }
            "cartographics" => {
                read_children(tag, "cartographics", fields);
                continue;
            }
            _ => continue,
        };
        if !text.is_empty() {
            parts.push((tag, text));
        }
    }
    let are_all = |names: &[&str]| parts.iter().all(|(tag, _)| names.contains(&tag.name()));
    let field = match () {
        () if are_all(&["geographic", "hierarchicalGeographic"]) => "Spatial Coverage",
        () if are_all(&["temporal"]) => "Temporal Coverage",
        () => "Subject",
    };
    let attribute = |key: &str| match (subject.attribute(key), &parts[..]) {
        ("", [(only, _)]) => only.attribute(key),
        (given, _) => given,
    };
    let (kind, authority) = match (field, attribute("authority")) {
        ("Subject", "lcsh") => ("LCSH", ""),
        ("Subject", "lctgm") => ("TGM", ""),
        (_, authority) => ("", authority),
    };
    let mut heading = String::new();
    for (tag, text) in &parts {
        let ends_span = tag.attribute("point") == "end";
        append(&mut heading, if ends_span { "/" } else { "--" }, text);
    }
    let details = [("Authority", authority), ("URI", attribute("valueURI"))];
    fields.add_detailed(field, kind, &heading, &details);
}

fn add_language(tag: &Tag, fields: &mut Fields) {
    for term in either_term(tag, "languageTerm", "code") {
        fields.add("Language", &term);
    }
}

fn add_identifier(tag: &Tag, fields: &mut Fields) {
    match tag.attribute("invalid") {
        "yes" => fields.add_detailed("Cancelled Number", kind(tag), &tag.text(), &[]),
        _ => fields.add_detailed("Identifier", kind(tag), &tag.text(), &[]),
    }
}

/// A start and an end become one span, and a date that is given twice is kept once.
fn add_dates(origin: &Tag, fields: &mut Fields) {
    for (name, field) in DATES {
        let mut dates: Vec<(&str, String)> = Vec::new();
        for tag in origin.all(name) {
            let text = tag.text();
            let open = dates.last_mut().filter(|(_, date)| date.ends_with("/.."));
            match (tag.attribute("point"), open) {
                _ if text.is_empty() => {}
                ("start", _) => dates.push((tag.attribute("type"), format!("{text}/.."))),
                ("end", Some((_, span))) => span.replace_range(span.len() - 2.., &text),
                ("end", None) => dates.push((tag.attribute("type"), format!("../{text}"))),
                _ => dates.push((tag.attribute("type"), text)),
            }
        }
        dates.dedup();
        for (kind, date) in dates {
            fields.add_detailed(field, kind, &date, &[]);
        }
    }
}

fn add_related(item: &Tag, fields: &mut Fields) {
    let first = |parent: Option<&Tag>, name: &str| Some(parent?.child(name)?.text());
    let title = item.child("titleInfo").map(title).unwrap_or_default();
    let relation = item.attribute("type");
    if relation == "host"
        && item.attribute("displayLabel") == "Parent"
        && let Some(identifier) = first(Some(item), "identifier")
    {
        return fields.add("Parent", &identifier);
    }
    let field = RELATIONS.iter().find(|(known, _)| *known == relation);
    let field = field.map_or("Relation", |(_, field)| field);
    let url = first(item.child("location"), "url").unwrap_or_else(|| item.attribute("href").into());
    match (title.is_empty(), url.is_empty()) {
        (false, _) => fields.add_detailed(field, "", &title, &[("URI", &url)]),
        (true, false) => fields.add(field, &url),
        (true, true) => fields.add(field, &first(Some(item), "identifier").unwrap_or_default()),
    }
}

fn add_rights(tag: &Tag, fields: &mut Fields) {
    let field = match tag.attribute("type").to_lowercase() {
        kind if kind.starts_with("restriction") => "Access Rights",
        kind if kind.contains("holder") => "Rights Holder",
        _ => "Rights",
    };
    let (text, address) = (tag.text(), tag.attribute("href"));
    fields.add(field, &text);
    if !text.contains(address) {
        fields.add(field, address);
    }
}
