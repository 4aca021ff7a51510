//! Streaming XML records to one file, or to a folder with a file for each.

use std::fs;
use std::ops::Range;
use std::path::Path;

use foldhash::HashSet;

use super::changes::Changes;
use super::{ExportError, Output, output, xml};
use crate::file::{self, FileBatch};
use crate::profile::Mapping;
use crate::sheet::{Address, Sheet};
use crate::value::list;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Consecutive records, and the changes that they required.
#[derive(Default)]
pub struct Block {
    pub xml: String,
    ends: Vec<usize>,
    /// Each with whether only its first in a column is reported.
    notes: Vec<(Address, String, bool)>,
}

impl Block {
    pub fn note(&mut self, cell: Address, what: String) {
        self.notes.push((cell, what, false));
    }

    pub fn note_once(&mut self, cell: Address, what: String) {
        self.notes.push((cell, what, true));
    }

    /// Notes the change, if the cell's text has characters that XML cannot hold.
    pub fn note_illegal(&mut self, cell: Address, text: &str) {
        if let Some(what) = xml::illegal_change(text) {
            self.note(cell, what);
        }
    }
}

pub struct Layout<'a, 'o> {
    output: Output<'o>,
    rows: &'a [usize],
    is_folder: bool,
    /// The text before and after the records of a file.
    wrapper: [&'a str; 2],
}

impl<'a, 'o> Layout<'a, 'o> {
    /// `wrapper` goes round several records, if the format lets them share a file.
    pub fn new(
        output: Output<'o>,
        rows: &'a [usize],
        wrapper: Option<[&'a str; 2]>,
    ) -> Result<Self, ExportError> {
        let is_folder =
            matches!(output, Output::Path { path, .. } if is_for_folder(path, wrapper.is_some()));
        let wrapper = match is_folder || rows.len() == 1 {
            true => ["", ""],
            false => wrapper.ok_or(ExportError::NeedsFolder(rows.len()))?,
        };
        Ok(Self {
            output,
            rows,
            is_folder,
            wrapper,
        })
    }

    pub fn is_wrapped(&self) -> bool {
        !self.wrapper[0].is_empty()
    }

    /// Each thread gets a writer, which appends the root element of a row's record. Returns the
    /// number of files.
    pub fn write<W: FnMut(usize, &mut Block)>(
        self,
        file_names: impl FnOnce() -> Vec<String>,
        new_writer: impl Fn() -> W + Sync,
        changes: &mut Changes,
    ) -> Result<usize, ExportError> {
        let (rows, is_folder) = (self.rows, self.is_folder);
        let new_worker = || {
            let (mut write, mut size) = (new_writer(), 0);
            move |range: Range<usize>| {
                let mut block = Block::default();
                block.xml.reserve(size + size / 8);
                for &row in &rows[range] {
                    block.xml += if is_folder { DECLARATION } else { "" };
                    write(row, &mut block);
                    block.ends.push(block.xml.len());
                }
                size = block.xml.len();
                block
            }
        };
        let mut reported = HashSet::default();
        let mut each_block = |take: &mut dyn FnMut(&Block) -> Result<(), ExportError>| {
            file::in_blocks(rows.len(), new_worker, |block: Block| {
                for (cell, what, is_once) in &block.notes {
                    if !is_once || reported.insert((cell.column, what.clone())) {
                        changes.cell(*cell, what);
                    }
                }
                take(&block)
            })
        };
        let (folder, inputs) = match self.output {
            Output::Path { path, inputs } if is_folder => (path, inputs),
            output => {
                return output.file(|out| {
                    write!(out, "{DECLARATION}{}", self.wrapper[0])?;
                    each_block(&mut |block| Ok(out.write_all(block.xml.as_bytes())?))?;
                    Ok(out.write_all(self.wrapper[1].as_bytes())?)
                });
            }
        };

        let (names, is_new) = (file_names(), !folder.exists());
        for name in names.iter().filter(|_| !is_new) {
            output::check_is_not_input(&folder.join(name), inputs)?;
        }
        file::create_folder(folder).map_err(|cause| ExportError::Folder {
            path: folder.to_owned(),
            cause,
        })?;
        let (mut batch, mut names) = (FileBatch::new(folder), names.iter());
        let written = each_block(&mut |block| {
            let mut start = 0;
            for (&end, name) in block.ends.iter().zip(&mut names) {
                batch.add(name, &block.xml.as_bytes()[start..end])?;
                start = end;
            }
            Ok(())
        });
        let written = written.and_then(|()| Ok(batch.commit()?));
        if written.is_err() && is_new {
            let _ = fs::remove_dir(folder);
        }
        written.map(|()| rows.len())
    }
}

fn is_for_folder(path: &Path, has_wrapper: bool) -> bool {
    let is_folder = path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/");
    let is_named_xml = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
    is_folder || (!has_wrapper && !is_named_xml && !path.exists())
}

/// The position in the profile of the cell's field, and the separator between its values.
pub fn field_at<'a>(
    sheet: &Sheet,
    mapping: &'a Mapping,
    cell: Address,
) -> Option<(usize, Option<&'a str>)> {
    let by = mapping.qualifier_column(cell.column);
    let field = mapping.qualified(cell.column, by.map_or("", |by| sheet.cell(cell.row, by)))?;
    Some((field, mapping.separator_as(cell.column, Some(field))))
}

/// Each value of a repeating cell, or else the whole cell. Blank ones are left out.
pub fn values<'a>(text: &'a str, separator: Option<&'a str>) -> impl Iterator<Item = &'a str> {
    let items = separator.map(|separator| list::items(text, separator));
    let whole = (separator.is_none() && !text.trim().is_empty()).then_some(text);
    let items = items.into_iter().flatten().map(|(_, item)| item);
    items.chain(whole)
}
