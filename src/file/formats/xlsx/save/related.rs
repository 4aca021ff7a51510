//! Updating the other parts that refer to moved cells: comments, drawings, tables, names, and the
//! formulas of other worksheets and charts.

use std::sync::LazyLock;

use quick_xml::escape::{partial_escape, unescape};
use regex::{Captures, Regex};

use super::layout::FORMULAS;
use super::{query_table, tables};
use crate::file::formats::common::ReadErrorKind;
use crate::file::formats::xlsx::area::area_of;
use crate::file::formats::xlsx::formula::{ColumnName, Relocator, pattern, structured};
use crate::file::formats::xlsx::package::{Changes, Package};
use crate::file::formats::xlsx::workbook::Workbook;
use crate::file::formats::xml::Element;
use crate::sheet::Address;

/// A formula element's opening tag and text. Other worksheets can be too large for a tree.
static FORMULA: LazyLock<Regex> = LazyLock::new(|| {
    pattern(&format!(
        r"(<(?:\w+:)?(?:{})(?:\s[^>]*[^/>])?>)([^<]+)",
        FORMULAS.join("|")
    ))
});
/// The boxes of comments are VML, which is often not well-formed.
static SHAPE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?s)<\w+:shape[\s>].*?</\w+:shape>"));
static SHAPE_PLACE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(<\w+:(Row|Column|Anchor)\b[^>]*>)([^<]*)"));

/// Records the part only if `change` changes it.
pub fn edit(
    package: &Package,
    part: &str,
    changes: &mut Changes,
    change: impl FnOnce(&mut Element),
) -> Result<(), ReadErrorKind> {
    let mut document = Element::parse(&current(package, part, changes)?)?;
    let before = document.to_string();
    change(&mut document);
    let after = document.to_string();
    if after != before {
        changes.insert(part.to_owned(), Some(after));
    }
    Ok(())
}

fn current(package: &Package, part: &str, changes: &Changes) -> Result<String, ReadErrorKind> {
    changes
        .get(part)
        .cloned()
        .flatten()
        .map_or_else(|| package.text(part), Ok)
}

pub fn relocate(
    workbook: &Workbook,
    worksheet: &str,
    relocator: &Relocator,
    changes: &mut Changes,
) -> Result<(), ReadErrorKind> {
    let package = &workbook.package;
    let columns = relocate_tables(package, relocator, changes)?;
    for related in package
        .relationships(worksheet)?
        .iter()
        .filter(|related| package.has(&related.part))
    {
        let part = related.part.as_str();
        match related.kind.as_str() {
            _ if relocator.moves.is_unmoved() => {}
            "comments" | "threadedComment" => edit(package, part, changes, |document| {
                relocate_comments(document, relocator)
            })?,
            "drawing" => edit(package, part, changes, |document| {
                relocate_anchors(document, relocator)
            })?,
            "vmlDrawing" => {
                let shapes = package.text(part)?;
                let moved = SHAPE.replace_all(&shapes, |shape: &Captures| {
                    relocate_shape(&shape[0], relocator)
                });
                changes.insert(part.to_owned(), Some(moved.into_owned()));
            }
            "pivotTable" => relocator.record_loss("the place of a pivot table"),
            _ => {}
        }
    }
    if relocator.is_unmoved() && !columns.iter().any(ColumnName::has_changed) {
        return Ok(());
    }
    for part in package.names().iter().filter(|part| part.ends_with(".xml")) {
        if part.contains("pivotCacheDefinition") {
            edit(package, part, changes, |document| {
                relocate_pivot_source(document, relocator)
            })?;
            continue;
        }
        let is_local = part == worksheet
            || (relocator.tables.iter()).any(|(table, _)| table.part.eq_ignore_ascii_case(part));
        let has_formulas = ["sheets/", "charts/", "tables/"].map(|folder| part.contains(folder));
        if is_local || *part == workbook.part || has_formulas.contains(&true) {
            let xml = current(package, part, changes)?;
            let moved = FORMULA.replace_all(&xml, |found: &Captures| {
                relocate_formula(found, is_local, &columns, relocator)
            });
            if moved != xml {
                changes.insert(part.clone(), Some(moved.into_owned()));
            }
        }
    }
    Ok(())
}

/// Returns what became of the tables' columns.
fn relocate_tables(
    package: &Package,
    relocator: &Relocator,
    changes: &mut Changes,
) -> Result<Vec<ColumnName>, ReadErrorKind> {
    tables::check_overlaps(relocator);
    let mut columns = Vec::new();
    for &(stored, now) in &relocator.tables {
        let mut document = package.xml(&stored.part)?;
        if let Some(found) = document.find_mut("table") {
            columns.extend(tables::relocate(found, stored, now, relocator));
        }
        for related in package.relationships(&stored.part)? {
            if let Some(list) = document.find_mut("tableColumns")
                && related.kind == "queryTable"
                && package.has(&related.part)
            {
                edit(package, &related.part, changes, |query| {
                    query_table::relocate(query, list);
                })?;
            }
        }
        edit(package, &stored.part, changes, |old| *old = document)?;
    }
    Ok(columns)
}

/// The references of the edited worksheet and its tables, which are local, have moved already.
fn relocate_formula(
    found: &Captures,
    is_local: bool,
    columns: &[ColumnName],
    relocator: &Relocator,
) -> String {
    let (tag, Ok(formula)) = (&found[1], unescape(&found[2])) else {
        return found[0].to_owned();
    };
    let renamed = structured::renamed(&formula, is_local, columns, relocator);
    let moved = match tag {
        _ if is_local => renamed,
        // Excel's own names, such as the print area and the cells that a query fills.
        _ if tag.contains("_xlnm.") || tag.contains(" hidden=\"1\"") => {
            relocator.formula_ignoring_losses(&renamed, false)
        }
        _ => relocator.formula(&renamed, false),
    };
    if !is_local
        && tag.contains("\"shared\"")
        && !relocator.moves.is_unmoved()
        && relocator.has_relative_reference(&formula)
    {
        relocator.record_loss(
            "the meaning of formulas that were filled down another worksheet and read this one",
        );
    }
    if moved == formula {
        found[0].to_owned()
    } else {
        format!("{tag}{}", partial_escape(moved))
    }
}

fn relocate_comments(document: &mut Element, relocator: &Relocator) {
    document.retain_deep(&mut |comment| {
        let Some(area) = area_of(comment) else {
            return true;
        };
        let moved = relocator.moves.new_address(area.top_left());
        moved.inspect(|cell| comment.set("ref", cell)).is_some()
    });
}

/// A picture follows the cell at its top left corner, and keeps its size.
fn relocate_anchors(document: &mut Element, relocator: &Relocator) {
    document.retain_deep(&mut |anchor| {
        if !anchor.name().ends_with("CellAnchor") {
            return true;
        }
        for (name, axis) in [
            ("row", &relocator.moves.rows),
            ("col", &relocator.moves.columns),
        ] {
            let place = |corner: &Element| {
                Some(corner.find(name)?.text().trim().parse::<u32>().ok()? as usize)
            };
            let Some(old) = anchor.find("from").and_then(place) else {
                continue;
            };
            for corner in anchor
                .elements_mut()
                .filter(|corner| matches!(corner.name(), "from" | "to"))
            {
                let moved = (place(corner).unwrap_or(old) + axis.nearest(old)).saturating_sub(old);
                if let Some(index) = corner.find_mut(name) {
                    index.set_text(&moved.to_string());
                }
            }
        }
        true
    });
}

/// Empty if the shape's cell was deleted.
fn relocate_shape(shape: &str, relocator: &Relocator) -> String {
    let number = |text: &str| {
        text.trim()
            .parse::<u32>()
            .ok()
            .map(|number| number as usize)
    };
    let place = |name| {
        SHAPE_PLACE
            .captures_iter(shape)
            .find(|found| &found[2] == name)
            .and_then(|found| number(&found[3]))
    };
    let (Some(row), Some(column)) = (place("Row"), place("Column")) else {
        return shape.to_owned();
    };
    let Some(new) = relocator.moves.new_address(Address::new(row, column)) else {
        return String::new();
    };
    // An anchor is a column, an offset, a row and an offset, for each of two corners.
    let shifted = |(at, text): (usize, &str)| match (at % 4, number(text).unwrap_or(0)) {
        (0, corner) => (corner + new.column).saturating_sub(column).to_string(),
        (2, corner) => (corner + new.row).saturating_sub(row).to_string(),
        _ => text.trim().to_owned(),
    };
    let replace = |found: &Captures| match &found[2] {
        "Row" => format!("{}{}", &found[1], new.row),
        "Column" => format!("{}{}", &found[1], new.column),
        _ => format!(
            "{}{}",
            &found[1],
            found[3]
                .split(',')
                .enumerate()
                .map(shifted)
                .collect::<Vec<_>>()
                .join(", ")
        ),
    };
    SHAPE_PLACE.replace_all(shape, replace).into_owned()
}

fn relocate_pivot_source(document: &mut Element, relocator: &Relocator) {
    let source = document
        .find_mut("worksheetSource")
        .filter(|source| source.is("sheet", relocator.worksheet));
    if let Some((source, area)) =
        source.and_then(|source| area_of(source).map(|area| (source, area)))
    {
        match relocator.bounding_box(area) {
            Some(moved) => source.set("ref", moved),
            None => relocator.record_loss("the cells that a pivot table reads"),
        }
    }
}
