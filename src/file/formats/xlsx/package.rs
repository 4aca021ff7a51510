//! The zip archive around a workbook: its parts, their relationships, and a patched copy.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::read_ahead::read_ahead;
use crate::file::formats::common::{MAX_BYTES, ReadErrorKind, SharedFile, TOO_MUCH_TEXT};
use crate::file::formats::xml::Element;

/// Sheets compress 10 to 100 times. A large part that compresses far more is padding.
const MAX_RATIO: u64 = 400;
const RATIO_APPLIES_FROM: u64 = 32 << 20;
const READ_AHEAD_FROM: u64 = 8 << 20;

/// New contents by part name; `None` removes the part.
pub type Changes = BTreeMap<String, Option<String>>;

#[derive(Clone)]
pub struct Package {
    archive: ZipArchive<SharedFile>,
    /// In the archive's order.
    names: Vec<String>,
}

pub struct Relationship {
    pub id: String,
    /// The last segment of its type, such as `worksheet`.
    pub kind: String,
    pub part: String,
}

impl Package {
    pub fn open(file: &SharedFile) -> Result<Self, ReadErrorKind> {
        let mut archive = ZipArchive::new(file.starting_at(0))
            .map_err(|_| ReadErrorKind::damaged("its zip directory is missing"))?;
        let mut names = Vec::new();
        for index in 0..archive.len() {
            let part = archive.by_index_raw(index)?;
            if part.encrypted() {
                return Err(ReadErrorKind::Password);
            }
            if part.size() > MAX_BYTES {
                return Err(TOO_MUCH_TEXT);
            }
            if part.size() > RATIO_APPLIES_FROM && part.size() / MAX_RATIO > part.compressed_size()
            {
                return Err(ReadErrorKind::TooBig(
                    "400 times its own size in compressed text",
                ));
            }
            names.push(
                String::from_utf8_lossy(part.name_raw())
                    .replace('\\', "/")
                    .trim_start_matches('/')
                    .to_owned(),
            );
        }
        Ok(Self { archive, names })
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    fn index_of(&self, part: &str) -> Option<usize> {
        self.names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(part))
    }

    pub fn has(&self, part: &str) -> bool {
        self.index_of(part).is_some()
    }

    /// `read` also gets the part's size, beyond which nothing is inflated.
    pub fn stream<T>(
        &self,
        part: &str,
        read: impl FnOnce(&mut dyn BufRead, u64) -> Result<T, ReadErrorKind>,
    ) -> Result<T, ReadErrorKind> {
        let index = self
            .index_of(part)
            .ok_or_else(|| ReadErrorKind::damaged(format!("{part} is missing")))?;
        let mut archive = self.archive.clone();
        let entry = archive.by_index(index)?;
        let size = entry.size();
        // One byte more lets the reader reach the end, where the checksum is tested.
        let input = entry.take(size + 1);
        if size >= READ_AHEAD_FROM {
            return read_ahead(input, |input| read(input, size));
        }
        read(&mut BufReader::with_capacity(1 << 16, input), size)
    }

    pub fn text(&self, part: &str) -> Result<String, ReadErrorKind> {
        self.stream(part, |input, size| {
            let mut text = String::with_capacity(size as usize);
            input.read_to_string(&mut text)?;
            Ok(text)
        })
    }

    pub fn xml(&self, part: &str) -> Result<Element, ReadErrorKind> {
        Element::parse(&self.text(part)?)
    }

    pub fn main_part(&self) -> Option<String> {
        let declared = self
            .relationships("")
            .ok()?
            .into_iter()
            .find(|related| related.kind == "officeDocument");
        declared
            .map(|related| related.part)
            .or_else(|| Some("xl/workbook.xml".to_owned()).filter(|usual| self.has(usual)))
    }

    pub fn relationships(&self, part: &str) -> Result<Vec<Relationship>, ReadErrorKind> {
        let list = relationships_part(part);
        if !self.has(&list) {
            return Ok(Vec::new());
        }
        let read = |entry: &Element| {
            Some(Relationship {
                id: entry.get("Id")?.into_owned(),
                kind: entry.get("Type")?.rsplit('/').next()?.to_owned(),
                part: resolve(part, &entry.get("Target")?),
            })
        };
        let list = self.xml(&list)?;
        Ok(list
            .list("Relationships")
            .filter(|entry| !entry.is("TargetMode", "External"))
            .filter_map(read)
            .collect())
    }

    /// Every other part is copied still compressed.
    pub fn with_changes(&self, changes: &Changes) -> Result<Vec<u8>, ReadErrorKind> {
        let mut archive = self.archive.clone();
        let mut out = ZipWriter::new(Cursor::new(Vec::new()));
        let write = |out: &mut ZipWriter<_>, name: &str, text: &str| {
            let level = if text.len() > 8 << 20 { 2 } else { 6 };
            out.start_file(
                name,
                SimpleFileOptions::default().compression_level(Some(level)),
            )?;
            out.write_all(text.as_bytes()).map_err(ReadErrorKind::from)
        };
        for (index, name) in self.names.iter().enumerate() {
            match changes
                .iter()
                .find(|(part, _)| part.eq_ignore_ascii_case(name))
            {
                Some((_, Some(text))) => write(&mut out, name, text)?,
                Some((_, None)) => {}
                None => out.raw_copy_file(archive.by_index_raw(index)?)?,
            }
        }
        Ok(out.finish()?.into_inner())
    }
}

pub fn relationships_part(part: &str) -> String {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    format!("{folder}_rels/{name}.rels")
}

/// The part that `target` names when it is written in `from`.
pub fn resolve(from: &str, target: &str) -> String {
    let mut path: Vec<&str> = if target.starts_with('/') {
        Vec::new()
    } else {
        from.split('/').collect()
    };
    path.pop();
    for segment in target.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." => drop(path.pop()),
            _ => path.push(segment),
        }
    }
    path.join("/")
}
