//! The `item-folders` layout: a folder for each item, with its metadata as XML and its files.
//!
//! A column named `schema.element.qualifier[language]` goes to that schema's XML file. Any other is
//! a text file of its name, with a line for each value.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::record::Builder;
use crate::export::changes::Changes;
use crate::export::compound::{self, base_name};
use crate::export::destination::Request;
use crate::export::{ExportError, Output, xml};
use crate::profile::ItemFiles;
use crate::profile::target::Holds;
use crate::sheet::Address;

/// One line of an item's list of files.
struct Attachment {
    name: String,
    found: Option<PathBuf>,
    cell: Option<Address>,
}

pub fn write(
    request: &Request,
    builder: &mut Builder,
    rows: &[usize],
    (changes, mut refusals): (&mut Changes, Changes),
    output: Output,
) -> Result<usize, ExportError> {
    let files = request.find_files()?;
    for &row in rows {
        builder.build(row);
        verify(builder, row, files.as_ref(), changes, &mut refusals);
    }
    refusals.refuse()?;
    let digits = rows.len().to_string().len().max(3);
    output.new_folder(rows.len(), |folder| {
        let mut count = 0;
        for (&row, number) in rows.iter().zip(1..) {
            builder.build(row);
            let item = folder.join(format!("item_{number:0digits$}"));
            count += write_item(builder, row, files.as_ref(), &item)?;
        }
        Ok(count)
    })
}

fn verify(
    builder: &Builder,
    row: usize,
    files: Option<&ItemFiles>,
    changes: &mut Changes,
    refusals: &mut Changes,
) {
    let plan = builder.plan;
    for (index, slot) in plan.slots.iter().enumerate() {
        for value in builder.values(index) {
            let cell = value.cell.unwrap_or(Address::new(row, 0));
            if slot.name.contains('.') {
                if let Some(what) = xml::illegal_change(&value.text) {
                    changes.cell(cell, what);
                }
            } else if value.text.contains(char::is_control) {
                refusals.cell(
                    cell,
                    "has a tab or a line break, which would cut it; take that out",
                );
            } else if slot.rules.holds == Some(Holds::File) && has_scheme(&value.text) {
                changes.cell(
                    cell,
                    "left out, as the package holds files and not their addresses",
                );
            }
        }
    }
    let mut names = HashSet::default();
    for Attachment { name, found, cell } in attachments(builder, row, files) {
        let cell = cell.unwrap_or(Address::new(row, 0));
        let is_ours = name == "dublin_core.xml"
            || (name.starts_with("metadata_") && name.ends_with(".xml"))
            || plan.slots.iter().any(|slot| slot.name == name);
        if is_ours || !names.insert(name.to_lowercase()) {
            refusals.cell(
                cell,
                format_args!("the item has another file named {name:?}; rename one"),
            );
        } else if found.is_none() {
            changes.cell(
                cell,
                "the file was not found; copy it to the item's folder before loading",
            );
        }
    }
}

fn has_scheme(name: &str) -> bool {
    name.contains("://")
}

fn attachments(builder: &Builder, row: usize, files: Option<&ItemFiles>) -> Vec<Attachment> {
    let plan = builder.plan;
    let Some(slot) = plan.holder(Holds::File) else {
        return Vec::new();
    };
    let found_for = |row: usize| {
        files
            .map(|it| it.of_record(plan.sheet, plan.mapping, row).files)
            .unwrap_or_default()
    };
    let found_file = |path: &PathBuf, cell| Attachment {
        name: path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned(),
        found: Some(path.clone()),
        cell,
    };
    if builder.values(slot).is_empty() {
        // Some guidelines name an item's files by its identifier.
        return found_for(row)
            .iter()
            .map(|path| found_file(path, None))
            .collect();
    }
    let mut attachments = Vec::new();
    for value in builder
        .values(slot)
        .iter()
        .filter(|it| !has_scheme(&it.text))
    {
        let (found, before) = (
            found_for(value.cell.map_or(row, |it| it.row)),
            attachments.len(),
        );
        attachments
            .extend(compound::named(&found, &value.text).map(|path| found_file(path, value.cell)));
        if attachments.len() == before {
            let name = base_name(&value.text).to_owned();
            attachments.push(Attachment {
                name,
                found: None,
                cell: value.cell,
            });
        }
    }
    attachments
}

/// Returns the number of files.
fn write_item(
    builder: &Builder,
    row: usize,
    files: Option<&ItemFiles>,
    folder: &Path,
) -> io::Result<usize> {
    let plan = builder.plan;
    fs::create_dir(folder)?;
    let mut count = 0;
    let mut schemas: BTreeMap<&str, String> = BTreeMap::from([("dc", String::new())]);
    for (index, slot) in plan.slots.iter().enumerate() {
        let values = builder.values(index);
        let mut lines = String::new();
        if slot.rules.holds == Some(Holds::File) {
            for Attachment { name, found, cell } in attachments(builder, row, files) {
                lines += &name;
                let page = cell
                    .filter(|it| it.row != row)
                    .zip(plan.mapping.title_column());
                let title =
                    page.map_or("", |(page, title)| plan.sheet.cell(page.row, title).trim());
                if !title.is_empty() {
                    lines += &format!("\tdescription:{}", title.replace(char::is_control, " "));
                }
                lines.push('\n');
                if let Some(path) = found {
                    compound::copy(&path, &folder.join(name))?;
                    count += 1;
                }
            }
        } else if values.is_empty() {
            continue;
        } else if let Some((schema, attributes)) = field_of(&slot.name) {
            let mut xml = xml::Nested::new(schemas.entry(schema).or_default(), 1);
            for value in values {
                xml.text("dcvalue", &attributes, &value.text);
            }
            continue;
        } else {
            values
                .iter()
                .for_each(|value| lines.extend([&*value.text, "\n"]));
        }
        fs::write(folder.join(&slot.name), lines)?;
        count += 1;
    }
    for (schema, elements) in &schemas {
        let name = match *schema {
            "dc" => "dublin_core.xml".to_owned(),
            _ => format!("metadata_{schema}.xml"),
        };
        let text = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<dublin_core schema=\"{schema}\">\n{elements}</dublin_core>\n"
        );
        fs::write(folder.join(name), text)?;
    }
    Ok(count + schemas.len())
}

/// The schema of a column such as `dc.title.alternative[fr]`, and its element's attributes.
fn field_of(name: &str) -> Option<(&str, [(&str, &str); 3])> {
    let (name, language) = name.split_once('[').unwrap_or((name, ""));
    let (schema, rest) = name.split_once('.')?;
    let (element, qualifier) = rest.split_once('.').unwrap_or((rest, "none"));
    let attributes = [
        ("element", element),
        ("qualifier", qualifier),
        ("language", language.trim_end_matches(']')),
    ];
    Some((schema, attributes))
}
