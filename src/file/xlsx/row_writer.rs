//! Rewriting a worksheet's rows. Those that neither changed nor moved keep their bytes.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::dom::Element;
use super::formula::{self, Relocator};
use super::strings::{check_length, escape};
use super::styles::TextStyles;
use super::worksheet::{StoredRow, Worksheet};
use crate::file::SaveError;
use crate::file::error::Problem;
use crate::file::moves::Moves;
use crate::sheet::{Address, MAX_ROWS};

/// The XML of all the rows as they are now.
pub fn write_rows(
    worksheet: &Worksheet,
    relocator: &Relocator,
    styles: &mut TextStyles,
) -> Result<String, SaveError> {
    let moves = relocator.moves;
    for &area in &worksheet.arrays {
        relocator.check_array(area);
    }
    let loses_master = |&(cell, _): &(Address, String)| moves.is_edited(cell.row, cell.column);
    let data = worksheet.frame.find("sheetData");
    let mut writer = RowWriter {
        worksheet,
        data: data.ok_or_else(|| Problem::damaged("a worksheet has no cells"))?,
        moves,
        relocator,
        styles,
        rewrites_formulas: !moves.is_still() || worksheet.shared.values().any(loses_master),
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

struct RowWriter<'a> {
    worksheet: &'a Worksheet<'a>,
    data: &'a Element,
    moves: &'a Moves<'a>,
    relocator: &'a Relocator<'a>,
    styles: &'a mut TextStyles,
    rewrites_formulas: bool,
}

impl RowWriter<'_> {
    fn write(&mut self, index: usize, out: &mut String) -> Result<(), SaveError> {
        let old_index = self.moves.rows.old_of(index);
        let stored = old_index.and_then(|old| self.worksheet.rows.get(&old));
        let edited = self.moves.edited_columns(index);
        let (mut row, mut cells) = match (stored, old_index) {
            (Some(stored), Some(old_index)) => {
                let xml = stored.xml;
                let is_numbered = || xml.split('>').next().is_some_and(|tag| tag.contains(" r="));
                let is_untouched = edited.is_empty()
                    && old_index == index
                    && self.moves.columns.is_still
                    && !(stored.has_formulas && self.rewrites_formulas);
                if is_untouched && is_numbered() {
                    out.push_str(xml);
                    return Ok(());
                }
                self.moved_row(stored, old_index)?
            }
            (_, None) => self.inserted_row(index)?,
            _ => (self.data.kin("row"), BTreeMap::new()),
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
    ) -> Result<(Element, BTreeMap<usize, Element>), Problem> {
        let (row, old_cells) = stored.parse()?;
        let mut cells = BTreeMap::new();
        for (old_column, mut cell) in old_cells {
            let Some(column) = self.moves.columns.new_of(old_column) else {
                continue;
            };
            if let Some(formula) = cell.find_mut("f").filter(|_| self.rewrites_formulas) {
                self.move_formula(formula, Address::new(old_index, old_column));
            }
            cells.insert(column, cell);
        }
        self.style_inserted_columns(&mut cells);
        Ok((row, cells))
    }

    /// As in Excel, an inserted column looks like the one on its left.
    fn style_inserted_columns(&self, cells: &mut BTreeMap<usize, Element>) {
        if self.moves.columns.is_still {
            return;
        }
        for column in (1..self.moves.new.column_count())
            .filter(|&column| self.moves.columns.old_of(column).is_none())
        {
            if let Some(cell) = cells.get(&(column - 1)).and_then(blank_like) {
                cells.insert(column, cell);
            }
        }
    }

    /// Looks like the record above it or, right under the header, like the one below.
    fn inserted_row(&self, index: usize) -> Result<(Element, BTreeMap<usize, Element>), Problem> {
        let body = self.moves.new.body();
        let old_of = |row| self.moves.rows.old_of(row);
        let model = body.contains(&index).then(|| {
            (body.start..index)
                .rev()
                .find_map(old_of)
                .or_else(|| (index..body.end).find_map(old_of))
        });
        let mut cells = BTreeMap::new();
        if let Some(stored) = model
            .flatten()
            .and_then(|old| self.worksheet.rows.get(&old))
        {
            for (column, cell) in stored.parse()?.1 {
                cells.extend(self.moves.columns.new_of(column).zip(blank_like(&cell)));
            }
        }
        self.style_inserted_columns(&mut cells);
        Ok((self.data.kin("row"), cells))
    }

    fn move_formula(&self, formula: &mut Element, old: Address) {
        let mut text = formula.text();
        if formula.is("t", "shared") {
            // Its cells may no longer be neighbours, so each gets the formula spelled out.
            if let Some((master, shared)) = formula
                .number("si")
                .and_then(|group| self.worksheet.shared.get(&group))
            {
                text = formula::copied(shared, *master, old);
            }
            ["t", "si", "ref"]
                .into_iter()
                .for_each(|key| formula.unset(key));
        }
        for key in ["ref", "r1", "r2"] {
            if let Some(moved) = formula
                .get(key)
                .map(|area| self.relocator.formula(&area, true))
            {
                formula.set(key, moved);
            }
        }
        formula.set_text(&self.relocator.formula(&text, true));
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
        let mut cell = self.data.kin("c");
        cell.set("r", address);
        cell.set("s", self.styles.twin_of(style.unwrap_or(0)));
        if !text.is_empty() {
            let (mut inline, mut run) = (cell.kin("is"), cell.kin("t"));
            run.set("xml:space", "preserve");
            run.set_text(&escape(text));
            inline.push(run);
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
    let mut blank = cell.kin("c");
    blank.set("s", cell.number("s").filter(|&style| style > 0)?);
    Some(blank)
}
