//! Reading a UNTL file, or a folder of them, into statements.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};
use quick_xml::escape::unescape;

use super::table::{self, Statement, UntlRecord};
use crate::file::fingerprint::Fingerprint;
use crate::file::formats::common::ReadErrorKind;
use crate::file::formats::xml::dom::{Element, Node};
use crate::file::identity::extension_of;
use crate::sheet::Sheet;
use crate::value::text::natural_cmp;

const LARGEST_RECORD: u64 = 16 << 20;
const OTHER_XML: &str = "an XML document other than a UNTL record";

/// A folder's records are its own `.xml` files, in the order of their names. Returns the sheet,
/// the warnings, and the fingerprint of all the files together.
pub fn read(path: &Path) -> Result<(Sheet, Vec<String>, Fingerprint), ReadErrorKind> {
    let is_folder = path.is_dir();
    let files = if is_folder {
        xml_files(path)?
    } else {
        vec![path.to_owned()]
    };
    let (mut records, mut warnings, mut all_bytes) = (Vec::new(), BTreeSet::new(), Vec::new());
    for file in files {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        match read_statements(&file, &mut all_bytes, &mut warnings) {
            Ok(statements) => records.push(UntlRecord {
                file_name: name.into_owned(),
                statements,
            }),
            Err(problem) if !is_folder => return Err(problem),
            Err(ReadErrorKind::NotASheet(_)) => {
                warnings.insert(format!("{name:?} is not a UNTL record, so it is skipped."));
            }
            Err(problem) => return Err(ReadErrorKind::InFile(name.into_owned(), problem.into())),
        }
    }
    if records.is_empty() {
        return Err(ReadErrorKind::NotASheet("a folder"));
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    Ok((
        table::sheet(&name, &records)?,
        warnings.into_iter().collect(),
        Fingerprint::of(&all_bytes[..])?,
    ))
}

fn xml_files(folder: &Path) -> Result<Vec<PathBuf>, ReadErrorKind> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let path = entry.path();
        if !is_hidden && extension_of(&path) == "xml" && path.is_file() {
            files.push(path);
        }
    }
    files.sort_by(|a, b| natural_cmp(&a.to_string_lossy(), &b.to_string_lossy()));
    Ok(files)
}

fn read_statements(
    file: &Path,
    all_bytes: &mut Vec<u8>,
    warnings: &mut BTreeSet<String>,
) -> Result<Vec<Statement>, ReadErrorKind> {
    if fs::metadata(file)?.len() > LARGEST_RECORD {
        return Err(ReadErrorKind::NotASheet(OTHER_XML));
    }
    let bytes = fs::read(file)?;
    all_bytes.extend(&bytes);
    let document = Element::parse(&decode(&bytes)?).map_err(|problem| match problem {
        ReadErrorKind::Damaged(cause) => ReadErrorKind::BadXml(cause),
        other => other,
    })?;
    let root = match children(&document).collect::<Vec<_>>()[..] {
        [root] if root.name() == "metadata" => root,
        [] => return Err(ReadErrorKind::BadXml("it has no element".to_owned())),
        _ => return Err(ReadErrorKind::NotASheet(OTHER_XML)),
    };
    let statements = children(root).map(|element| statement(element, warnings));
    let statements: Vec<Statement> = statements.collect::<Result<_, _>>()?;
    // Other formats have a root of the same name.
    if !statements.iter().any(|statement| statement.is_untl()) {
        return Err(ReadErrorKind::NotASheet(OTHER_XML));
    }
    Ok(statements)
}

/// By its byte-order mark or its declaration, with line ends as an XML parser gives them.
fn decode(bytes: &[u8]) -> Result<String, ReadErrorKind> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let declared = || {
        let declaration = head.strip_prefix("<?xml")?.split("?>").next()?;
        let label = declaration
            .split_once("encoding")?
            .1
            .split(['"', '\''])
            .nth(1)?;
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(Encoding::for_label(label.as_bytes())?.output_encoding())
    };
    let (text, encoding, is_faulty) = declared().unwrap_or(UTF_8).decode(bytes);
    if is_faulty {
        return Err(ReadErrorKind::BadXml(format!(
            "it is not {}",
            encoding.name()
        )));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn statement(
    element: &Element,
    warnings: &mut BTreeSet<String>,
) -> Result<Statement, ReadErrorKind> {
    let mut parts = Vec::new();
    for child in children(element) {
        if children(child).next().is_some() {
            return Err(ReadErrorKind::NotASheet(OTHER_XML));
        }
        warn_of_attributes(child, "", warnings);
        parts.push((child.name().to_owned(), text(child)?));
    }
    warn_of_attributes(element, "qualifier", warnings);
    parts.retain(|(_, text)| !text.trim().is_empty());
    let statement = Statement {
        element: element.name().to_owned(),
        qualifier: element.get("qualifier").unwrap_or_default().trim().into(),
        text: text(element)?,
        parts,
    };
    if statement.is_empty() {
        let name = element.name();
        warnings.insert(format!("An empty <{name}> is left out."));
    }
    Ok(statement)
}

fn warn_of_attributes(element: &Element, expected: &str, warnings: &mut BTreeSet<String>) {
    for key in element.keys() {
        if key != expected && !key.starts_with("xmlns") {
            let name = element.name();
            warnings.insert(format!("UNTL has no {key} on <{name}>, so it is left out."));
        }
    }
}

fn children(element: &Element) -> impl Iterator<Item = &Element> {
    element.children.iter().filter_map(|node| match node {
        Node::Element(child) => Some(child),
        Node::Raw(_) => None,
    })
}

fn text(element: &Element) -> Result<String, ReadErrorKind> {
    let mut text = String::new();
    for node in &element.children {
        let Node::Raw(raw) = node else { continue };
        if let Some(data) = raw.strip_prefix("<![CDATA[") {
            text.push_str(data.strip_suffix("]]>").unwrap_or(data));
        } else if !raw.starts_with('<') {
            text.push_str(
                &unescape(raw).map_err(|error| ReadErrorKind::BadXml(error.to_string()))?,
            );
        }
    }
    Ok(text)
}
