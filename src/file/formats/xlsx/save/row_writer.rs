//! Rewriting a worksheet's rows. Those that neither changed nor moved keep their bytes.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::rich_text::{RichText, text_element};
use super::worksheet::{StoredRow, Worksheet};
use crate::file::formats::common::{Moves, ReadErrorKind};
use crate::file::formats::xlsx::area::Area;
use crate::file::formats::xlsx::formula::{Relocator, relative};
use crate::file::formats::xlsx::strings::check_length;
use crate::file::formats::xlsx::styles::TextStyles;
use crate::file::formats::xml::Element;
use crate::file::safety::SaveError;
use crate::sheet::{Address, MAX_ROWS};

/// The XML of all the rows as they are now.
pub fn write_rows(
    worksheet: &Worksheet,
    relocator: &Relocator,
    styles: &mut TextStyles,
    rich_text: RichText,
) -> Result<String, SaveError> {
    let moves = relocator.moves;
    let lost_arrays: Vec<Area> = (worksheet.arrays.iter())
        .filter(|array| !array.survives(relocator))
        .map(|array| array.area)
        .collect();
    let loses_master = |&(cell, _): &(Address, String)| moves.is_edited(cell.row, cell.column);
    let data = worksheet.frame.find("sheetData");
    let mut writer = RowWriter {
        worksheet,
        data: data.ok_or_else(|| ReadErrorKind::damaged("a worksheet has no cells"))?,
        moves,
        relocator,
        styles,
        rich_text,
        rewrites_formulas: !relocator.is_unmoved()
            || !lost_arrays.is_empty()
            || worksheet.shared.values().any(loses_master),
        lost_arrays,
        inserted_columns: (1..moves.new.column_count())
            .filter(|&column| moves.columns.old_of(column).is_none())
            .collect(),
        style_row: moves.new.body().find_map(|row| moves.rows.old_of(row)),
    };
    let rows = &worksheet.rows;
    let mut out =
        String::with_capacity(rows.values().map(|row| row.xml.len()).sum::<usize>() + 1024);
    let stored_count = rows.last_key_value().map_or(0, |(last, _)| last + 1);
    for index in 0..moves.rows.count_after(stored_count).min(MAX_ROWS) {
        writer.write(index, &mut out)?;
    }
    Ok(out)
}

struct RowWriter<'a, 'b> {
    worksheet: &'a Worksheet<'a>,
    data: &'a Element,
    moves: &'a Moves<'a>,
    relocator: &'a Relocator<'a>,
    styles: &'a mut TextStyles,
    rich_text: RichText<'b>,
    rewrites_formulas: bool,
    /// Their cells keep their values, and lose the formula that would overwrite them.
    lost_arrays: Vec<Area>,
    inserted_columns: Vec<usize>,
    /// The old row whose styles an inserted record copies: the last one written, or else the first.
    style_row: Option<usize>,
}

impl RowWriter<'_, '_> {
    fn write(&mut self, index: usize, out: &mut String) -> Result<(), SaveError> {
        let old_index = self.moves.rows.old_of(index);
        let stored = old_index.and_then(|old| self.worksheet.rows.get(&old));
        let edited = self.moves.edited_columns(index);
        if old_index.is_some() && self.moves.new.body().contains(&index) {
            self.style_row = old_index;
        }
        let (mut row, mut cells) = match (stored, old_index) {
            (Some(stored), Some(old_index)) => {
                let xml = stored.xml;
                let is_numbered = || xml.split('>').next().is_some_and(|tag| tag.contains(" r="));
                let is_untouched = edited.is_empty()
                    && old_index == index
                    && self.moves.columns.is_unmoved
                    && !(stored.has_formulas && self.rewrites_formulas);
                if is_untouched && is_numbered() {
                    out.push_str(xml);
                    return Ok(());
                }
                self.moved_row(stored, old_index, index)?
            }
            (_, None) => self.inserted_row(index)?,
            _ if edited.is_empty() => return Ok(()),
            _ => (self.data.new_sibling("row"), BTreeMap::new()),
        };
        if stored.is_none() && cells.is_empty() && edited.is_empty() {
            return Ok(());
        }
        for column in edited {
            let cell = self.edited_cell(Address::new(index, column), cells.get(&column), &row)?;
            cells.insert(column, cell);
        }
        row.set("r", index + 1);
        row.unset("spans");
        let extensions = row.take_elements();
        for (column, mut cell) in cells {
            cell.set("r", Address::new(index, column));
            row.push(cell);
        }
        extensions
            .into_iter()
            .for_each(|extension| row.push(extension));
        let _ = write!(out, "{row}");
        Ok(())
    }

    fn moved_row(
        &self,
        stored: &StoredRow,
        old_index: usize,
        index: usize,
    ) -> Result<(Element, BTreeMap<usize, Element>), ReadErrorKind> {
        let (row, old_cells) = stored.parse()?;
        let mut cells = BTreeMap::new();
        for (old_column, mut cell) in old_cells {
            let Some(column) = self.moves.columns.new_of(old_column) else {
                continue;
            };
            let old = Address::new(old_index, old_column);
            if self.lost_arrays.iter().any(|area| area.contains(old)) {
                cell.retain(|child| child.name() != "f");
                // It marks a formula that spills.
                cell.unset("cm");
            } else if let Some(formula) = cell.find_mut("f").filter(|_| self.rewrites_formulas) {
                self.move_formula(formula, old, Address::new(index, column));
            }
            cells.insert(column, cell);
        }
        self.style_inserted_columns(&mut cells);
        Ok((row, cells))
    }

    /// As in Excel, an inserted column looks like the one on its left.
    fn style_inserted_columns(&self, cells: &mut BTreeMap<usize, Element>) {
        for &column in &self.inserted_columns {
            if let Some(cell) = cells.get(&(column - 1)).and_then(blank_like) {
                cells.insert(column, cell);
            }
        }
    }

    fn inserted_row(
        &self,
        index: usize,
    ) -> Result<(Element, BTreeMap<usize, Element>), ReadErrorKind> {
        let style_row = self
            .style_row
            .filter(|_| self.moves.new.body().contains(&index));
        let mut cells = BTreeMap::new();
        if let Some(stored) = style_row.and_then(|old| self.worksheet.rows.get(&old)) {
            for (column, cell) in stored.parse()?.1 {
                cells.extend(self.moves.columns.new_of(column).zip(blank_like(&cell)));
            }
        }
        self.style_inserted_columns(&mut cells);
        Ok((self.data.new_sibling("row"), cells))
    }

    fn move_formula(&self, formula: &mut Element, old: Address, new: Address) {
        let text = self.worksheet.expanded_formula(formula, old);
        if formula.is("t", "shared") {
            // Its cells may no longer be neighbours, so each gets its own copy of the formula.
            ["t", "si", "ref"]
                .into_iter()
                .for_each(|key| formula.unset(key));
        }
        for key in ["ref", "r1", "r2"] {
            if let Some(moved) = formula
                .get(key)
                .map(|area| self.relocator.array_formula(&area))
            {
                formula.set(key, moved);
            }
        }
        let is_relative = !self.moves.rows.is_ordered
            && relative::reads_other_rows(&text, old)
            && self.worksheet.is_filled_down(&text, old);
        formula.set_text(&if is_relative {
            relative::relocate(&text, old, Area::from(new), self.relocator)
        } else if formula.is("t", "array") {
            self.relocator.array_formula(&text)
        } else {
            self.relocator.formula(&text, true)
        });
    }

    fn edited_cell(
        &mut self,
        address: Address,
        old: Option<&Element>,
        row: &Element,
    ) -> Result<Element, SaveError> {
        let text = self.moves.new.cell(address.row, address.column);
        check_length(text, address)?;
        let style = match old {
            Some(old) => old.number("s"),
            None => row
                .number("s")
                .filter(|_| row.flag("customFormat"))
                .or_else(|| self.column_style(address.column)),
        };
        let mut cell = self.data.new_sibling("c");
        cell.set("r", address);
        cell.set("s", self.styles.as_text(style.unwrap_or(0)));
        if !text.is_empty() {
            let formatted = old.map(|old| self.rich_text.edited(old, text));
            let inline = formatted.transpose()?.flatten().unwrap_or_else(|| {
                let mut plain = cell.new_sibling("is");
                plain.push(text_element(&cell, text));
                plain
            });
            cell.set("t", "inlineStr");
            cell.push(inline);
        }
        Ok(cell)
    }

    fn column_style(&self, column: usize) -> Option<usize> {
        let number = Some(self.moves.columns.old_of(column)? + 1);
        let covers =
            |range: &&Element| range.number("min") <= number && number <= range.number("max");
        self.worksheet
            .frame
            .list("cols")
            .find(covers)?
            .number("style")
    }
}

fn blank_like(cell: &Element) -> Option<Element> {
    let mut blank = cell.new_sibling("c");
    blank.set("s", cell.number("s").filter(|&style| style > 0)?);
    Some(blank)
}
