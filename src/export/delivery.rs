//! A prepared export, and writing it to disk.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::{ExportError, xml};
use crate::file;

#[derive(Debug)]
pub struct Delivery {
    /// One line for each change that the format required and each column left out, naming the cell.
    pub changes: Vec<String>,
    contents: Contents,
}

#[derive(Debug)]
enum Contents {
    File(Vec<u8>),
    Records {
        records: Vec<XmlRecord>,
        /// The element that holds several in one file, if the format allows that.
        wrapper: Option<&'static str>,
    },
}

#[derive(Debug)]
pub(super) struct XmlRecord {
    pub file_name: String,
    /// Its root element, with no declaration.
    pub xml: String,
}

impl Delivery {
    pub(super) fn of_one_file(bytes: Vec<u8>, changes: Vec<String>) -> Self {
        Self {
            changes,
            contents: Contents::File(bytes),
        }
    }

    pub(super) fn of_records(
        records: Vec<XmlRecord>,
        wrapper: Option<&'static str>,
        changes: Vec<String>,
    ) -> Self {
        Self {
            changes,
            contents: Contents::Records { records, wrapper },
        }
    }

    /// Everything as one file.
    pub fn bytes(&self) -> Result<Cow<'_, [u8]>, ExportError> {
        let (records, wrapper) = match &self.contents {
            Contents::File(bytes) => return Ok(bytes.into()),
            Contents::Records { records, wrapper } => (records, wrapper),
        };
        let root = match (records.as_slice(), wrapper) {
            ([only], _) => only.xml.clone(),
            (_, Some(name)) => {
                let all: String = records.iter().map(|record| record.xml.as_str()).collect();
                format!("<{name}>\n{all}</{name}>\n")
            }
            (_, None) => return Err(ExportError::NeedsFolder(records.len())),
        };
        Ok(xml::document(&root).into())
    }

    /// The files that [`write_to`](Self::write_to) would write.
    pub fn paths(&self, path: &Path) -> Vec<PathBuf> {
        let in_folder = |record: &XmlRecord| path.join(&record.file_name);
        match self.records_for_folder(path) {
            Some(records) => records.iter().map(in_folder).collect(),
            None => vec![path.to_owned()],
        }
    }

    /// Returns the number of files. A copy is kept of each one that is replaced.
    pub fn write_to(&self, path: &Path) -> Result<usize, ExportError> {
        let Some(records) = self.records_for_folder(path) else {
            let bytes = self.bytes()?;
            file::replace_keeping_previous(path, |out| out.write_all(&bytes))?;
            return Ok(1);
        };
        file::create_folder(path).map_err(|cause| ExportError::Folder {
            path: path.to_owned(),
            cause,
        })?;
        let document =
            |record: &XmlRecord| (path.join(&record.file_name), xml::document(&record.xml));
        file::write_each(&records.iter().map(document).collect::<Vec<_>>())?;
        Ok(records.len())
    }

    /// `None` if the path stands for a single file.
    fn records_for_folder(&self, path: &Path) -> Option<&[XmlRecord]> {
        let Contents::Records { records, wrapper } = &self.contents else {
            return None;
        };
        let is_folder = path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let is_named_xml = path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
        let may_become_folder = wrapper.is_none() && !is_named_xml && !path.exists();
        (is_folder || may_become_folder).then_some(records)
    }
}
