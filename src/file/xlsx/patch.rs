//! Saving a workbook by changing only the parts that an edit reaches.

use super::Workbook;
use super::cells::Worksheet;
use super::dom::Node;
use super::formula::Relocator;
use super::package::Changes;
use super::styles::TextStyles;
use crate::file::SaveError;
use crate::file::moves::Moves;
use crate::file::stream::SharedFile;

pub fn patch(
    file: &SharedFile,
    name: &str,
    moves: &Moves,
    _as_xlsx: bool,
) -> Result<(Vec<u8>, Vec<String>), SaveError> {
    let workbook = Workbook::open(file)?;
    let part = workbook.worksheet_part(name)?;
    let relocator = Relocator::new(moves, name);
    if !moves.is_still() {
        relocator.lose("the places of merges, links, comments and dropdowns");
    }
    let styles_part = workbook.related_part("styles");
    let mut styles = TextStyles::new(
        styles_part
            .map(|part| workbook.package.xml(part))
            .transpose()?
            .unwrap_or_default(),
    );
    let xml = workbook.package.text(part)?;
    let mut worksheet = Worksheet::split(&xml)?;
    let rows = worksheet.write_rows(&relocator, &mut styles)?;
    if let Some(data) = worksheet.frame.find_mut("sheetData") {
        data.children = vec![Node::Raw(rows)];
    }
    let mut changes = Changes::new();
    changes.insert(part.to_owned(), Some(worksheet.frame.to_string()));
    if let Some((part, styles)) = styles_part.zip(styles.finish()) {
        changes.insert(part.to_owned(), Some(styles));
    }
    Ok((
        workbook.package.with_changes(&changes)?,
        relocator.into_losses(),
    ))
}
