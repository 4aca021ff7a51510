//! XML records that are built in memory before they are written.

use super::{ExportError, Output, Written};

pub struct Delivery {
    records: Vec<XmlRecord>,
    wrapper: Option<&'static str>,
    changes: Vec<String>,
}

pub(super) struct XmlRecord {
    pub file_name: String,
    /// Its root element, with no declaration.
    pub xml: String,
}

impl Delivery {
    pub(super) fn of_records(
        records: Vec<XmlRecord>,
        wrapper: Option<&'static str>,
        changes: Vec<String>,
    ) -> Self {
        Self {
            records,
            wrapper,
            changes,
        }
    }

    pub(super) fn write(self, output: Output) -> Result<Written, ExportError> {
        let tags = (self.wrapper).map(|name| [format!("<{name}>\n"), format!("</{name}>\n")]);
        let files = output.records(
            self.records.len(),
            tags.as_ref().map(|[a, b]| [a.as_str(), b.as_str()]),
            || self.records.iter().map(|it| it.file_name.clone()).collect(),
            |index, xml| xml.push_str(&self.records[index].xml),
        )?;
        let changes = self.changes;
        Ok(Written { files, changes })
    }
}
