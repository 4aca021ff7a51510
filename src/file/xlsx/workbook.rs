//! A workbook's table of contents.

use super::package::{Package, Relationship};
use super::{read, styles};
use crate::file::book::{Book, Tab};
use crate::file::error::Problem;
use crate::file::rows::Sink;
use crate::file::stream::SharedFile;
use crate::sheet::Address;

pub struct Workbook {
    pub(super) package: Package,
    pub(super) part: String,
    pub(super) is_1904: bool,
    related: Vec<Relationship>,
    /// Each with its part.
    worksheets: Vec<(Tab, String)>,
}

impl Workbook {
    pub fn open(file: &SharedFile) -> Result<Self, Problem> {
        let package = Package::open(file)?;
        let part = package
            .main_part()
            .ok_or(Problem::NotASheet("a zip archive"))?;
        let related = package.relationships(&part)?;
        let xml = package.xml(&part)?;
        let worksheets = xml.list("sheets").filter_map(|sheet| {
            let target = related
                .iter()
                .find(|related| sheet.is("id", &related.id) && related.kind == "worksheet")?;
            let tab = Tab {
                name: sheet.get("name")?.into_owned(),
                is_hidden: sheet.get("state").is_some_and(|state| state != "visible"),
            };
            Some((tab, target.part.clone()))
        });
        Ok(Self {
            worksheets: worksheets.collect(),
            is_1904: xml
                .find("workbookPr")
                .is_some_and(|properties| properties.flag("date1904")),
            package,
            part,
            related,
        })
    }

    pub(super) fn related_part(&self, kind: &str) -> Option<&str> {
        let found = self
            .related
            .iter()
            .find(|related| related.kind == kind && self.package.has(&related.part));
        found.map(|related| related.part.as_str())
    }

    pub(super) fn worksheet_part(&self, name: &str) -> Result<&str, Problem> {
        let found = self.worksheets.iter().find(|(tab, _)| tab.name == name);
        found
            .map(|(_, part)| part.as_str())
            .ok_or_else(|| Problem::damaged(format!("the worksheet {name} is missing")))
    }
}

impl Book for Workbook {
    fn tabs(&self) -> Vec<Tab> {
        self.worksheets.iter().map(|(tab, _)| tab.clone()).collect()
    }

    fn read(&mut self, worksheet: &str, sink: &mut dyn Sink) -> Result<Vec<Address>, Problem> {
        let styles = match self.related_part("styles") {
            Some(part) => styles::number_styles(&self.package.xml(part)?),
            None => Vec::new(),
        };
        read::read(self, self.worksheet_part(worksheet)?, &styles, sink)
    }
}
