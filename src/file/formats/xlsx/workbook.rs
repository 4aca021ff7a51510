//! A workbook's table of contents.

use super::package::{Package, Relationship};
use crate::file::formats::common::{ReadErrorKind, SharedFile, Tab};

pub struct Workbook {
    pub(super) package: Package,
    pub(super) part: String,
    pub(super) is_1904: bool,
    related: Vec<Relationship>,
    /// Each with its part.
    pub(super) worksheets: Vec<(Tab, String)>,
}

impl Workbook {
    pub fn open(file: &SharedFile) -> Result<Self, ReadErrorKind> {
        let package = Package::open(file)?;
        let part = package
            .main_part()
            .ok_or(ReadErrorKind::NotASheet("a zip archive"))?;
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

    /// Whether a worksheet other than this part has a formula, or cannot be read to tell.
    pub(super) fn has_formulas_beside(&self, part: &str) -> bool {
        let has_formulas = |other: &str| {
            self.package.stream(other, |input, _| {
                let mut tag = Vec::new();
                while input.read_until(b'>', &mut tag)? > 0 {
                    if tag.ends_with(b"</f>") || tag.ends_with(b":f>") {
                        return Ok(true);
                    }
                    tag.clear();
                }
                Ok(false)
            })
        };
        (self.worksheets.iter())
            .any(|(_, other)| other != part && has_formulas(other).unwrap_or(true))
    }

    pub(super) fn worksheet_part(&self, name: &str) -> Result<&str, ReadErrorKind> {
        let found = self.worksheets.iter().find(|(tab, _)| tab.name == name);
        found
            .map(|(_, part)| part.as_str())
            .ok_or_else(|| ReadErrorKind::damaged(format!("the worksheet {name} is missing")))
    }
}
