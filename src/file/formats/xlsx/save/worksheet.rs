//! A worksheet's XML cut into its rows, which stay unparsed until one has to change.

use std::collections::BTreeMap;
use std::io::BufRead;

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::file::formats::common::ReadErrorKind;
use crate::file::formats::xlsx::area::{area_of, column_index};
use crate::file::formats::xlsx::fast_path;
use crate::file::formats::xlsx::formula::{ArrayFormula, copied};
use crate::file::formats::xlsx::read::row_index;
use crate::file::formats::xml::{Element, local};
use crate::sheet::Address;

pub struct Worksheet<'a> {
    /// Everything but the rows.
    pub frame: Element,
    pub rows: BTreeMap<usize, StoredRow<'a>>,
    /// By group: the cell that holds a shared formula's text, and that text.
    pub shared: HashMap<usize, (Address, String)>,
    /// Those that fill more than one cell.
    pub arrays: Vec<ArrayFormula>,
    pub has_formulas: bool,
}

pub struct StoredRow<'a> {
    pub xml: &'a str,
    pub has_formulas: bool,
}

impl<'a> Worksheet<'a> {
    pub fn split(xml: &'a str) -> Result<Self, ReadErrorKind> {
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
                        let rest = &xml[reader.buffer_position() as usize..];
                        let content = fast_path::content_length(rest, tag.name().0);
                        reader.stream().consume(content.unwrap_or(0));
                        reader.read_to_end(tag.name())?;
                    }
                    let xml = &xml[start..reader.buffer_position() as usize];
                    let has_formulas = xml.contains(&formula_tag);
                    rows.insert(index, StoredRow { xml, has_formulas });
                    next_row = index + 1;
                }
                Event::Eof => break,
                _ => {}
            }
        }
        let mut worksheet = Self {
            frame: Element::parse(&[&xml[..data.start], &xml[data.end..]].concat())?,
            has_formulas: rows.values().any(|row| row.has_formulas),
            rows,
            shared: HashMap::default(),
            arrays: Vec::new(),
        };
        worksheet.find_formula_groups()?;
        Ok(worksheet)
    }

    /// The text of the `f` element in `cell`. A shared formula is expanded for that cell.
    pub fn expanded_formula(&self, formula: &Element, cell: Address) -> String {
        let group = formula.number("si").filter(|_| formula.is("t", "shared"));
        match group.and_then(|group| self.shared.get(&group)) {
            Some((master, shared)) => copied(shared, *master, cell),
            None => formula.text(),
        }
    }

    /// Whether the cell above or below has the same formula, as it reads there.
    pub fn is_filled_down(&self, formula: &str, cell: Address) -> bool {
        let has_copy = |row: usize| {
            let neighbour = Address::new(row, cell.column);
            let (_, cells) = self.rows.get(&row)?.parse().ok()?;
            let theirs = self.expanded_formula(cells.get(&cell.column)?.find("f")?, neighbour);
            Some(theirs == copied(formula, cell, neighbour))
        };
        [cell.row + 1, cell.row.wrapping_sub(1)]
            .into_iter()
            .any(|row| has_copy(row) == Some(true))
    }

    fn find_formula_groups(&mut self) -> Result<(), ReadErrorKind> {
        for (&index, row) in &self.rows {
            if !row.has_formulas || !row.xml.contains(" ref=") {
                continue;
            }
            for (column, cell) in row.parse()?.1 {
                let Some(formula) = cell.find("f") else {
                    continue;
                };
                if formula.is("t", "array") || formula.is("t", "dataTable") {
                    let area = area_of(formula).filter(|area| !area.is_one_cell());
                    self.arrays.extend(area.map(|area| ArrayFormula {
                        area,
                        formula: formula.text(),
                    }));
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
}

impl StoredRow<'_> {
    /// The row without its cells, and the cells by column.
    pub fn parse(&self) -> Result<(Element, BTreeMap<usize, Element>), ReadErrorKind> {
        let mut row = Element::parse(self.xml)?
            .take_elements()
            .pop()
            .unwrap_or_default();
        let (mut cells, mut next) = (BTreeMap::new(), 0);
        for child in row.take_elements() {
            if child.name() == "c" {
                let column = child
                    .get("r")
                    .and_then(|name| column_index(name.as_bytes()))
                    .unwrap_or(next);
                cells.insert(column, child);
                next = column + 1;
            } else {
                row.push(child);
            }
        }
        Ok((row, cells))
    }
}
