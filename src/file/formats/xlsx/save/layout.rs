//! Moving a worksheet's layout with its cells: widths, merges, links, dropdowns, conditional
//! formats, filters and page breaks.

use crate::file::formats::xlsx::area::{Area, area_of};
use crate::file::formats::xlsx::formula::{Relocator, relative};
use crate::file::formats::xml::Element;
use crate::sheet::{Address, MAX_COLUMNS};

/// The elements whose text is a formula.
pub const FORMULAS: [&str; 7] = [
    "f",
    "formula",
    "formula1",
    "formula2",
    "calculatedColumnFormula",
    "totalsRowFormula",
    "definedName",
];

/// Excel rejects these lists when they are empty.
const LISTS: [&str; 8] = [
    "mergeCells",
    "dataValidations",
    "conditionalFormattings",
    "ignoredErrors",
    "protectedRanges",
    "sparklines",
    "sparklineGroups",
    "ext",
];

/// `frame` is the worksheet without its rows.
pub fn relocate(frame: &mut Element, relocator: &Relocator) {
    if let Some(dimension) = frame.find_mut("dimension") {
        resize(dimension, relocator);
    }
    if relocator.is_unmoved() {
        return;
    }
    frame.retain_deep(&mut |element| match element.name() {
        "selection" => true,
        _ if relocator.moves.is_unmoved() => relocate_rule(element, relocator),
        "cols" => relocate_columns(element, relocator),
        "mergeCell" => relocate_merge(element, relocator),
        "hyperlinks" => relocate_links(element, relocator),
        "autoFilter" => relocate_filter(element, relocator),
        "rowBreaks" | "colBreaks" => relocate_breaks(element, relocator),
        "pane" => relocate_pane(element, relocator),
        "from" | "to" => {
            relocator.record_loss("the places of the worksheet's controls and embedded objects");
            true
        }
        // It only records how the rows were last sorted.
        "sortState" => false,
        "sparklineGroup" => element.find("sparkline").is_some(),
        name if LISTS.contains(&name) => recount(element),
        _ => relocate_rule(element, relocator),
    });
}

/// Some readers trust this, and read no further than it says.
fn resize(dimension: &mut Element, relocator: &Relocator) {
    let sheet = relocator.moves.new;
    let old = dimension
        .get("ref")
        .and_then(|text| relocator.bounding_box(Area::parse(&text)?));
    let (row, column) = old.map_or((0, 0), |area| (area.row_span().1, area.column_span().1));
    let last = Address::new(
        row.max(sheet.row_count().saturating_sub(1)),
        column.max(sheet.column_count().saturating_sub(1)),
    );
    dimension.set("ref", format!("A1:{last}"));
}

/// Updates the list's `count` attribute. Returns false if the list is empty.
pub fn recount(list: &mut Element) -> bool {
    let count = list.elements().count();
    if list.get("count").is_some() {
        list.set("count", count);
    }
    count > 0
}

fn relocate_columns(list: &mut Element, relocator: &Relocator) -> bool {
    let axis = &relocator.moves.columns;
    if axis.is_unmoved {
        return true;
    }
    let ranges = list.take_elements();
    let range_of = |old: usize| {
        ranges.iter().position(|range| {
            range.number("min") <= Some(old + 1) && Some(old + 1) <= range.number("max")
        })
    };
    let mut runs: Vec<(usize, usize, usize)> = Vec::new();
    for column in 0..MAX_COLUMNS {
        // An inserted column is like the one on its left, unless that is hidden.
        let like_left = || {
            range_of((0..column).rev().find_map(|left| axis.old_of(left))?)
                .filter(|&range| !ranges[range].flag("hidden"))
        };
        let Some(range) = axis.old_of(column).map_or_else(like_left, range_of) else {
            continue;
        };
        match runs.last_mut() {
            Some((same, _, last)) if *same == range && *last + 1 == column => *last = column,
            _ => runs.push((range, column, column)),
        }
    }
    for (range, first, last) in runs {
        let mut range = ranges[range].clone();
        range.set("min", first + 1);
        range.set("max", last + 1);
        list.push(range);
    }
    recount(list)
}

fn relocate_merge(merge: &mut Element, relocator: &Relocator) -> bool {
    let Some(area) = area_of(merge) else {
        return true;
    };
    // Only the first cell of a merge shows, so the text must still be there.
    let first = relocator.moves.new_address(area.top_left());
    match relocator.pieces(area)[..] {
        [] => false,
        [moved] if first.is_none_or(|first| first == moved.top_left()) => {
            merge.set("ref", moved);
            for (table, now) in &relocator.tables {
                if now.is_some_and(|now| now.overlaps(&moved)) && !table.area.overlaps(&area) {
                    relocator
                        .record_loss(format!("the merging of {area}, which a table cannot hold"));
                    return false;
                }
            }
            !moved.is_one_cell()
        }
        _ => {
            relocator.record_loss(format!("the merging of {area}"));
            false
        }
    }
}

fn relocate_links(list: &mut Element, relocator: &Relocator) -> bool {
    for mut link in list.take_elements() {
        if let Some(place) = link
            .get("location")
            .filter(|_| link.get("id").is_none())
            .map(|place| relocator.formula_ignoring_losses(&place, true))
        {
            link.set("location", place);
        }
        for piece in area_of(&link)
            .map(|area| relocator.pieces(area))
            .unwrap_or_default()
        {
            link.set("ref", piece);
            list.push(link.clone());
        }
    }
    recount(list)
}

pub fn relocate_filter(filter: &mut Element, relocator: &Relocator) -> bool {
    let Some(old) = area_of(filter) else {
        return true;
    };
    let Some(new) = relocator.bounding_box(old) else {
        return false;
    };
    filter.set("ref", new);
    filter.retain(|column| {
        let Some(offset) = column.number("colId") else {
            return column.name() != "sortState";
        };
        let moved = relocator.moves.columns.new_of(old.column_span().0 + offset);
        let offset = moved.and_then(|moved| moved.checked_sub(new.column_span().0));
        offset
            .inspect(|offset| column.set("colId", offset))
            .is_some()
    });
    true
}

fn relocate_breaks(list: &mut Element, relocator: &Relocator) -> bool {
    let moves = relocator.moves;
    let axis = if list.name() == "rowBreaks" {
        &moves.rows
    } else {
        &moves.columns
    };
    let mut breaks = list.take_elements();
    for page_break in &mut breaks {
        page_break.set("id", axis.nearest(page_break.number("id").unwrap_or(0)));
    }
    breaks.sort_by_key(|page_break| page_break.number("id"));
    breaks.dedup_by_key(|page_break| page_break.number("id"));
    list.set(
        "manualBreakCount",
        breaks
            .iter()
            .filter(|page_break| page_break.flag("man"))
            .count(),
    );
    breaks
        .into_iter()
        .for_each(|page_break| list.push(page_break));
    recount(list)
}

/// Keeps the header frozen when rows come or go above it.
fn relocate_pane(pane: &mut Element, relocator: &Relocator) -> bool {
    let is_frozen = pane
        .get("state")
        .is_some_and(|state| state.starts_with("frozen"));
    let (old, new) = (
        relocator.moves.old.body().start,
        relocator.moves.new.body().start,
    );
    if is_frozen && old != new && new > 0 && pane.number("ySplit") == Some(old) {
        pane.set("ySplit", new);
        pane.set(
            "topLeftCell",
            Address::new(new, pane.number("xSplit").unwrap_or(0)),
        );
    }
    true
}

/// Anything that applies to a list of areas, such as a dropdown or a conditional format.
fn relocate_rule(rule: &mut Element, relocator: &Relocator) -> bool {
    let in_child = || {
        rule.elements()
            .find(|child| child.name() == "sqref")
            .map(Element::text)
    };
    let Some(list) = rule.get("sqref").map(String::from).or_else(in_child) else {
        return true;
    };
    let areas: Vec<Area> = list.split_whitespace().filter_map(Area::parse).collect();
    let pieces: Vec<Area> = areas
        .iter()
        .flat_map(|&area| match rule.name() {
            "conditionalFormatting" | "dataValidation" => relocator.grown_pieces(area),
            _ => relocator.pieces(area),
        })
        .collect();
    let (Some(old_first), Some(new_first)) = (areas.first(), pieces.first()) else {
        return areas.is_empty();
    };
    let list = pieces
        .iter()
        .map(Area::to_string)
        .collect::<Vec<_>>()
        .join(" ");
    if rule.get("sqref").is_some() {
        rule.set("sqref", &list);
    }
    rule.retain_deep(&mut |child| {
        if child.name() == "sqref" {
            child.set_text(&list);
        } else if FORMULAS.contains(&child.name()) && child.elements().next().is_none() {
            let formula =
                relative::relocate(&child.text(), old_first.top_left(), *new_first, relocator);
            child.set_text(&formula);
        }
        true
    });
    true
}
