//! Rewriting a worksheet's rows. Those that neither changed nor moved keep their bytes.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;

use super::area::Area;
use super::dom::{Element, local};
use super::formula::{self, Relocator};
use super::layout::area_of;
use super::read::{column_index, row_index};
use super::strings::{check_length, escape};
use super::styles::TextStyles;
use crate::file::SaveError;
use crate::file::error::Problem;
use crate::file::moves::Moves;
use crate::sheet::Address;

/// A worksheet's XML, cut into its rows and the rest.
pub struct Worksheet<'a> {
    xml: &'a str,
    /// Everything but the rows.
    pub frame: Element,
    rows: BTreeMap<usize, StoredRow>,
    /// By group: the cell that spells out a shared formula, and that formula.
    shared: HashMap<usize, (Address, String)>,
    /// The areas that one array formula fills.
    arrays: Vec<Area>,
    pub has_formulas: bool,
}

struct StoredRow {
    bytes: Range<usize>,
    has_formulas: bool,
}

impl<'a> Worksheet<'a> {
    pub fn split(xml: &'a str) -> Result<Self, Problem> {
        let xml = xml.trim_start_matches('\u{FEFF}');
        let mut reader = Reader::from_str(xml);
        let (mut rows, mut next_row) = (BTreeMap::new(), 0);
        let (mut data, mut in_data) = (0..0, false);
        let mut formula_tag = String::new();
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event()?;
            match &event {
                Event::Start(tag) if local(tag.name().0) == "sheetData" => {
                    (data.start, in_data) = (reader.buffer_position() as usize, true);
                    formula_tag = format!("<{}f", tag.name().0.trim_end_matches("sheetData"));
                }
                Event::End(tag) if local(tag.name().0) == "sheetData" => {
                    (data.end, in_data) = (start, false)
                }
                Event::Start(tag) | Event::Empty(tag)
                    if in_data && local(tag.name().0) == "row" =>
                {
                    let index = row_index(tag, next_row)?;
                    if matches!(event, Event::Start(_)) {
                        reader.read_to_end(tag.name())?;
                    }
                    let bytes = start..reader.buffer_position() as usize;
                    let has_formulas = xml[bytes.clone()].contains(&formula_tag);
                    rows.insert(
                        index,
                        StoredRow {
                            bytes,
                            has_formulas,
                        },
                    );
                    next_row = index + 1;
                }
                Event::Eof => break,
                _ => {}
            }
        }
        let mut worksheet = Self {
            xml,
            frame: Element::parse(&[&xml[..data.start], &xml[data.end..]].concat())?,
            has_formulas: rows.values().any(|row| row.has_formulas),
            rows,
            shared: HashMap::default(),
            arrays: Vec::new(),
        };
        worksheet.find_formula_groups()?;
        Ok(worksheet)
    }

    fn find_formula_groups(&mut self) -> Result<(), Problem> {
        for (&index, row) in &self.rows {
            if !row.has_formulas || !self.xml[row.bytes.clone()].contains(" ref=") {
                continue;
            }
            for (column, cell) in self.parse_row(row)?.1 {
                let Some(formula) = cell.find("f") else {
                    continue;
                };
                if formula.is("t", "array") {
                    self.arrays
                        .extend(area_of(formula).filter(|area| !area.is_one_cell()));
                } else if let Some(group) =
                    formula.number("si").filter(|_| !formula.text().is_empty())
                {
                    self.shared
                        .insert(group, (Address::new(index, column), formula.text()));
                }
            }
        }
        Ok(())
    }

    /// The row without its cells, and the cells by column.
    fn parse_row(
        &self,
        stored: &StoredRow,
    ) -> Result<(Element, BTreeMap<usize, Element>), Problem> {
        let mut row = Element::parse(&self.xml[stored.bytes.clone()])?
            .take_elements()
            .pop()
            .unwrap_or_default();
        let (mut cells, mut next) = (BTreeMap::new(), 0);
        for child in row.take_elements() {
            if child.name() == "c" {
                let column = child
                    .get("r")
                    .and_then(|name| column_index(&name))
                    .unwrap_or(next);
                cells.insert(column, child);
                next = column + 1;
            } else {
                row.push(child);
            }
        }
        Ok((row, cells))
    }

    /// The XML of all the rows as they are now.
    pub fn write_rows(
        &self,
        relocator: &Relocator,
        styles: &mut TextStyles,
    ) -> Result<String, SaveError> {
        let moves = relocator.moves;
        self.arrays
            .iter()
            .for_each(|&area| relocator.check_array(area));
        let loses_master = |&(cell, _): &(Address, String)| moves.is_edited(cell.row, cell.column);
        let mut writer = RowWriter {
            worksheet: self,
            data: self
                .frame
                .find("sheetData")
                .ok_or_else(|| Problem::damaged("a worksheet has no cells"))?,
            moves,
            relocator,
            styles,
            rewrites_formulas: !moves.is_still() || self.shared.values().any(loses_master),
        };
        let mut out = String::with_capacity(self.xml.len() + 1024);
        let stored_count = self.rows.last_key_value().map_or(0, |(last, _)| last + 1);
        for index in 0..moves
            .rows
            .count_after(stored_count)
            .min(crate::sheet::MAX_ROWS)
        {
            writer.write(index, &mut out)?;
        }
        Ok(out)
    }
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
                let xml = &self.worksheet.xml[stored.bytes.clone()];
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
        let (row, old_cells) = self.worksheet.parse_row(stored)?;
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
            for (column, cell) in self.worksheet.parse_row(stored)?.1 {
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
