//! One reader for each file format. This file unpacks the input, and detects its format from its
//! first bytes.

mod geonames;
mod graph;
mod json;
mod lines;
mod local_list;
mod marc;
mod nesting;
mod rdf;
mod tgm;
mod xml;

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::sync::LazyLock;

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use regex::Regex;
use zip::ZipArchive;

use super::{ImportProblem, Sink};
use graph::Graph;

const HEAD_BYTES: u64 = 1 << 16;
/// Enough for a gzipped file inside a zip.
const MAX_ARCHIVE_DEPTH: usize = 3;

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
const OLD_WORKBOOK: &[u8] = b"\xd0\xcf\x11\xe0";

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is fixed")
}

static JSON: LazyLock<Regex> = LazyLock::new(|| pattern(r#"^(\{\s*["}]|\[\s*["{\]])"#));
static TURTLE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"^(#.*\s+)*(@prefix\s|@base\s|(?i:prefix\s+\S*:|base)\s+<|(<[a-z]+:/[^\s>]*>|_:\S+)\s)",
    )
});
static XML_ROOT: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)[\s>/]"));
static XML_ENCODING: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)"#));
static TAGGED: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?m)^[ \t]+(TNR|USE|UF|BT|NT|RT|SN|TTC\w+):\s"));

/// `name` is used only to decide whether text without a header is a table.
pub fn read(file: File, name: &str, sink: Sink) -> Result<(), ImportProblem> {
    let mut reader = Reader::default();
    reader.read(file, name, sink)?;
    reader.finish(sink)
}

/// Reads the files of one list, and keeps the statements that other files may add to.
#[derive(Default)]
pub struct Reader {
    unfinished: Graph,
    has_read_part: bool,
}

impl Reader {
    /// Returns whether the file is a part of a list, and so may rightly give no terms by itself.
    pub fn read(&mut self, file: File, name: &str, sink: Sink) -> Result<bool, ImportProblem> {
        if is_supplement(&name.to_lowercase()) {
            return Ok(true);
        }
        read_layer(self, &mut &file, name, MAX_ARCHIVE_DEPTH, sink)?;
        Ok(std::mem::take(&mut self.has_read_part))
    }

    pub fn finish(self, sink: Sink) -> Result<(), ImportProblem> {
        self.unfinished.finish(None, sink)
    }

    fn take(&mut self, graph: Graph, sink: Sink) -> Result<(), ImportProblem> {
        if !graph.is_getty_part() {
            return graph.finish(None, sink);
        }
        self.unfinished.absorb(graph);
        self.has_read_part = true;
        Ok(())
    }
}

fn read_layer(
    reader: &mut Reader,
    input: &mut dyn Read,
    name: &str,
    layers: usize,
    sink: Sink,
) -> Result<(), ImportProblem> {
    let layers = layers.checked_sub(1).ok_or(ImportProblem::UnknownFormat)?;
    let (head, mut input) = peek(input)?;
    if head.starts_with(GZIP) {
        let name = name.trim_end_matches(".gz");
        return read_layer(reader, &mut MultiGzDecoder::new(input), name, layers, sink);
    }
    if !head.starts_with(ZIP) && !head.starts_with(OLD_WORKBOOK) {
        return read_text(reader, &mut input, &head, name, sink);
    }
    // Zips and workbooks need random access, which a pipe or a decompressor lacks, so copy to a
    // temporary file.
    let mut copy = tempfile::NamedTempFile::new()?;
    io::copy(&mut input, &mut copy)?;
    copy.rewind()?;
    if head.starts_with(OLD_WORKBOOK) {
        return local_list::read_workbook(copy.path(), sink);
    }
    let mut archive = ZipArchive::new(copy.as_file()).map_err(ImportProblem::damaged)?;
    if ["[Content_Types].xml", "mimetype"]
        .iter()
        .any(|part| archive.index_for_name(part).is_some())
    {
        return local_list::read_workbook(copy.path(), sink);
    }
    for position in 0..archive.len() {
        let mut member = archive.by_index(position).map_err(ImportProblem::damaged)?;
        let name = String::from_utf8_lossy(member.name_raw()).to_lowercase();
        if !member.is_dir() && !is_non_data_file(&name) && !is_supplement(&name) {
            read_layer(reader, &mut member, &name, layers, sink)?;
        }
    }
    Ok(())
}

/// Licences, readmes and the like, which come in a zip with the data.
fn is_non_data_file(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    let starts = [".", "licen", "readme", "copying", "notice"];
    starts.iter().any(|start| name.starts_with(start)) || name.ends_with(".pdf")
}

/// A publisher's file with nothing that recto uses. The Getty's come to nearly 2 GB.
fn is_supplement(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    let getty = [
        "contrib",
        "lang_",
        "lcshalignment",
        "notations",
        "orderedcollections",
        "revisionhistory",
        "semanticlinks",
        "source",
        "termstest",
        "wikidataalignment",
    ];
    match name.strip_prefix("aatout_") {
        Some(part) => getty.iter().any(|start| part.starts_with(start)),
        None => ["admin1codesascii.txt", "admin2codes.txt"].contains(&name),
    }
}

/// The first bytes, and a reader that still gives all of them.
fn peek(mut input: impl Read) -> io::Result<(Vec<u8>, impl Read)> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok((head.clone(), Cursor::new(head).chain(input)))
}

fn read_text(
    reader: &mut Reader,
    input: &mut dyn Read,
    head: &[u8],
    name: &str,
    sink: Sink,
) -> Result<(), ImportProblem> {
    let (head, _, _) = UTF_8.decode(head);
    let head = head.trim_start();
    let declared = XML_ENCODING.captures(head);
    let declared = declared.and_then(|found| Encoding::for_label(found[1].as_bytes()));
    let decoded = DecodeReaderBytesBuilder::new()
        .encoding(declared.filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible()))
        .bom_override(true)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(input);
    let input = &mut BufReader::with_capacity(HEAD_BYTES as usize, decoded);

    if head.contains(['\0', '\x1e']) || head.starts_with("%PDF") {
        Err(ImportProblem::UnknownFormat)
    } else if JSON.is_match(head) {
        json::read(input, sink)
    } else if TURTLE.is_match(head) {
        reader.take(rdf::read_turtle(input)?, sink)
    } else if let Some(root) = XML_ROOT.captures(head).filter(|_| head.starts_with('<')) {
        match root[1].to_lowercase().as_str() {
            "rdf" => reader.take(rdf::read_xml(input)?, sink),
            "thesaurus" => tgm::read_xml(input, sink),
            "html" | "head" | "body" | "title" | "h1" | "meta" => Err(ImportProblem::WebPage),
            _ if head.contains("controlfield") || head.contains("datafield") => {
                marc::read(input, sink)
            }
            _ => Err(ImportProblem::UnknownFormat),
        }
    } else if geonames::is_table(head) {
        geonames::read(input, sink)
    } else if TAGGED.is_match(head) {
        tgm::read_tagged(input, sink)
    } else {
        local_list::read_text(input, head, name, sink)
    }
}
