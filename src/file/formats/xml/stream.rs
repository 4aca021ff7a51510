//! Finding the records in an XML file of any size, holding only one at a time.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::errors::IllFormedError;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use quick_xml::{Error, NsReader, XmlVersion};

use super::dom::{append_text, local};
use super::harvest::Harvest;
use super::omissions::Omissions;
use super::tag::Tag;
use super::{dublin_core, untl};
use crate::file::formats::common::ReadErrorKind;

pub const OTHER_XML: ReadErrorKind =
    ReadErrorKind::NotASheet("an XML document with no Dublin Core, MODS or UNTL record");
const LARGEST_RECORD: u64 = 16 << 20;
const MAX_DEPTH: usize = 100;
const CUT_OFF: &str = "it stops in the middle, as a download that was cut off does";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Schema {
    DublinCore,
    Mods,
    Untl,
}

pub struct Record<'a> {
    pub schema: Schema,
    pub root: &'a Tag,
    /// Its OAI-PMH header.
    pub header: Option<&'a Tag>,
    pub is_whole_file: bool,
}

struct Finder<'a> {
    harvest: &'a mut Harvest,
    omissions: &'a mut Omissions,
    take: &'a mut dyn FnMut(Record) -> Result<(), ReadErrorKind>,
    /// The elements that have started, each with whether a record has been found in it.
    open: Vec<(Tag, bool)>,
    found: usize,
    has_root: bool,
}

/// Whether a file that starts like this may hold records, whatever its name.
pub fn is_xml(head: &[u8]) -> bool {
    let head = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head);
    let starts = ["<?xml", "<OAI-PMH"];
    (starts.iter()).any(|start| head.trim_ascii_start().starts_with(start.as_bytes()))
}

/// Returns how many records the file has, counting those that were skipped.
pub fn find_records(
    path: &Path,
    harvest: &mut Harvest,
    omissions: &mut Omissions,
    take: &mut dyn FnMut(Record) -> Result<(), ReadErrorKind>,
) -> Result<usize, ReadErrorKind> {
    let mut finder = Finder {
        harvest,
        omissions,
        take,
        open: Vec::new(),
        found: 0,
        has_root: false,
    };
    let mut reader = NsReader::from_reader(decoded(path)?);
    let (mut buffer, mut last_found) = (Vec::new(), (0, 0));
    loop {
        buffer.clear();
        let start = reader.buffer_position();
        if finder.found > last_found.0 {
            last_found = (finder.found, start);
        } else if start - last_found.1 > LARGEST_RECORD {
            return Err(match finder.found {
                0 => OTHER_XML,
                _ => ReadErrorKind::TooBig("16 MB in one record"),
            });
        }
        let outcome = match reader.read_resolved_event_into(&mut buffer) {
            Ok((_, Event::Eof)) if !finder.open.is_empty() => Err(bad(CUT_OFF)),
            Ok((_, Event::Eof)) if !finder.has_root => {
                return Err(bad("it is empty, or has no element"));
            }
            Ok((_, Event::Eof)) => return Ok(finder.found),
            Ok((namespace, event)) => finder.handle(&namespace, &event),
            Err(error) => Err(explain(error)),
        };
        match outcome {
            Err(ReadErrorKind::BadXml(cause)) => {
                return Err(bad(format!("line {}: {cause}", line_at(path, start)?)));
            }
            other => other?,
        }
    }
}

impl Finder<'_> {
    fn handle(&mut self, namespace: &ResolveResult, event: &Event) -> Result<(), ReadErrorKind> {
        match event {
            Event::Start(start) => self.start(namespace, start),
            Event::Empty(start) => self.start(namespace, start).and_then(|()| self.end()),
            Event::End(_) => self.end(),
            Event::GeneralRef(name)
                if !matches!(name.resolve_char_ref(), Ok(Some(_)))
                    && resolve_xml_entity(name).is_none() =>
            {
                let name: String = name.chars().take(20).collect();
                Err(bad(format!("XML has no character called &{name};")))
            }
            _ => {
                let mut outside = String::new();
                let open = self.open.last_mut();
                append_text(event, open.map_or(&mut outside, |it| &mut it.0.own_text));
                // Each of several pages joined in one file may have its own byte-order mark.
                match outside.trim().trim_matches('\u{FEFF}') {
                    "" => Ok(()),
                    _ => Err(bad("it has text outside its elements")),
                }
            }
        }
    }

    fn start(
        &mut self,
        namespace: &ResolveResult,
        start: &BytesStart,
    ) -> Result<(), ReadErrorKind> {
        if self.open.len() > MAX_DEPTH {
            return Err(bad("it is nested too deeply"));
        }
        let written = start.name().0;
        if self.open.is_empty() && local(written).eq_ignore_ascii_case("html") {
            return Err(ReadErrorKind::NotASheet("a web page"));
        }
        let is_dublin_core = match namespace {
            ResolveResult::Bound(uri) => uri.0.contains("purl.org/dc/"),
            // A record that was cut out of a larger file has lost its declarations.
            ResolveResult::Unknown(prefix) => matches!(prefix.as_str(), "dc" | "dcterms"),
            ResolveResult::Unbound => false,
        };
        let mut tag = Tag::new(written, is_dublin_core);
        for attribute in start.attributes() {
            let attribute = attribute.map_err(bad)?;
            if !attribute.key.0.starts_with("xmlns") {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0);
                tag.add_attribute(attribute.key.0, value.map_err(bad)?.into_owned());
            }
        }
        self.has_root = true;
        self.open.push((tag, false));
        Ok(())
    }

    fn end(&mut self) -> Result<(), ReadErrorKind> {
        let Some((mut tag, has_records)) = self.open.pop() else {
            return Err(bad("an element ends that never started"));
        };
        let is_inside_record = self.open.iter().any(|(open, _)| {
            matches!(open.name(), "mods" | "about") || dublin_core::is_statement(open)
        });
        let is_used = !is_inside_record && self.use_up(&tag, has_records)?;
        if let Some((parent, _)) = self.open.last_mut().filter(|_| !is_used) {
            tag.offset = parent.own_text.len();
            parent.children.push(tag);
        }
        Ok(())
    }

    /// Returns whether the element has been dealt with, so that its parent need not keep it.
    fn use_up(&mut self, tag: &Tag, has_records: bool) -> Result<bool, ReadErrorKind> {
        let parent = self.open.last().map_or("", |(parent, _)| parent.name());
        let is_in_response = matches!(parent, "OAI-PMH" | "ListRecords");
        if let Some(header) = oai_header(tag) {
            self.count_oai_record(tag, header, has_records);
        } else if !has_records && let Some(schema) = schema_of(tag) {
            let header = self.open.iter().find_map(|(open, _)| oai_header(open));
            if !header.is_some_and(is_deleted) {
                (self.take)(Record {
                    schema,
                    root: tag,
                    header,
                    is_whole_file: self.open.is_empty(),
                })?;
            }
            self.count_found();
            return Ok(true);
        } else if !((is_in_response && self.harvest.note(tag)) || has_records) {
            return Ok(false);
        }
        if has_records {
            let others = tag.children.iter().filter(|it| it.name() != "header");
            others.for_each(|other| self.omissions.note_element(other));
        }
        Ok(true)
    }

    fn count_oai_record(&mut self, record: &Tag, header: &Tag, has_metadata: bool) {
        self.harvest.records += 1;
        if is_deleted(header) {
            self.harvest.deleted += 1;
        } else if !has_metadata {
            self.harvest.unread += 1;
            if let Some(root) = record.child("metadata").and_then(|it| it.children.first()) {
                self.harvest.unread_format.clone_from(&root.written);
            }
        }
        if !has_metadata {
            self.count_found();
        }
    }

    fn count_found(&mut self) {
        self.found += 1;
        (self.open.iter_mut()).for_each(|(_, has_records)| *has_records = true);
    }
}

fn schema_of(tag: &Tag) -> Option<Schema> {
    match tag.name() {
        "mods" => Some(Schema::Mods),
        _ if dublin_core::is_record(tag) => Some(Schema::DublinCore),
        _ => untl::is_record(tag).then_some(Schema::Untl),
    }
}

fn oai_header(tag: &Tag) -> Option<&Tag> {
    (tag.name() == "record").then(|| tag.child("header"))?
}

fn is_deleted(header: &Tag) -> bool {
    header.attribute("status") == "deleted"
}

/// The file as UTF-8, by its byte-order mark or its declaration.
fn decoded(path: &Path) -> io::Result<impl BufRead + use<>> {
    let (mut file, mut head) = (File::open(path)?, Vec::new());
    file.by_ref().take(200).read_to_end(&mut head)?;
    file.rewind()?;
    let encoding = match head[..] {
        [b'<', 0, ..] => Some(UTF_16LE),
        [0, b'<', ..] => Some(UTF_16BE),
        _ => declared_encoding(&String::from_utf8_lossy(&head)),
    };
    // UTF-8 passes through, so that the parser refuses bad bytes, which a decoder would replace.
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(encoding.filter(|&encoding| encoding != UTF_8))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(file);
    Ok(BufReader::with_capacity(1 << 16, decoder))
}

fn declared_encoding(head: &str) -> Option<&'static Encoding> {
    let declaration = head.trim_start().strip_prefix("<?xml")?;
    let (_, after) = declaration.split("?>").next()?.split_once("encoding")?;
    let label = after.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Some(Encoding::for_label(label.as_bytes())?.output_encoding())
}

fn line_at(path: &Path, position: u64) -> io::Result<usize> {
    let mut before = decoded(path)?.take(position).bytes();
    before.try_fold(1, |line, byte| Ok(line + usize::from(byte? == b'\n')))
}

fn explain(error: Error) -> ReadErrorKind {
    match error {
        Error::Io(cause) => io::Error::new(cause.kind(), cause.to_string()).into(),
        Error::Encoding(_) => bad("it is not UTF-8, and declares no other encoding"),
        Error::Syntax(quick_xml::errors::SyntaxError::InvalidBangMarkup) => {
            bad("<! starts no comment")
        }
        Error::Syntax(_) => bad(CUT_OFF),
        Error::IllFormed(IllFormedError::UnclosedReference) => bad("an & must be written &amp;"),
        Error::IllFormed(cause) => bad(cause),
        other => bad(other),
    }
}

fn bad(cause: impl ToString) -> ReadErrorKind {
    let cause = cause.to_string();
    let shown = cause.chars().filter(|c| !c.is_control());
    ReadErrorKind::BadXml(shown.take(160).collect())
}
