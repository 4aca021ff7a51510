//! Laying records out as rows, in such a way that each value can be told apart again.

use std::collections::{BTreeMap, BTreeSet};

use super::{ELEMENTS, FILE_HEADER, Shape, VERBATIM, without_number};
use crate::file::formats::common::{ReadErrorKind, TOO_MANY_COLUMNS, TOO_MANY_ROWS};
use crate::sheet::{MAX_COLUMNS, MAX_ROWS, Sheet};
use crate::value::list;

const SEPARATOR: &str = "; ";

/// Every record needs these, so they get a column even when none has them.
const EXPECTED: [(&str, &str); 2] = [("title", "officialtitle"), ("description", "content")];

pub struct UntlRecord {
    pub file_name: String,
    pub statements: Vec<Statement>,
}

/// One child of a record's root.
#[derive(Default)]
pub struct Statement {
    pub element: String,
    pub qualifier: String,
    pub text: String,
    /// The name and text of each of its own children.
    pub parts: Vec<(String, String)>,
}

/// The derived order is the order of the sheet's columns.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Column {
    element: usize,
    /// Which agent or publisher, and which of its parts.
    group: (usize, usize),
    /// When the label was first seen.
    seen: usize,
    label: String,
    is_verbatim: bool,
    number: usize,
}

type RecordCells = BTreeMap<Column, String>;

pub fn sheet(name: &str, records: &[UntlRecord]) -> Result<Sheet, ReadErrorKind> {
    let mut layout = Layout::default();
    let expected = EXPECTED.map(|(element, qualifier)| Statement {
        element: element.to_owned(),
        qualifier: qualifier.to_owned(),
        ..Statement::default()
    });
    let mut columns = BTreeSet::from(expected.map(|statement| layout.column(&statement, "")));
    let rows: Vec<RecordCells> = records.iter().map(|record| layout.cells(record)).collect();
    columns.extend(rows.iter().flat_map(RecordCells::keys).cloned());
    if columns.len() >= MAX_COLUMNS {
        return Err(TOO_MANY_COLUMNS);
    }
    if rows.len() >= MAX_ROWS {
        return Err(TOO_MANY_ROWS);
    }

    let mut sheet = Sheet::new(name);
    let headers = columns.iter().map(Column::header);
    sheet.push_row(headers.chain([FILE_HEADER.to_owned()]).collect());
    for (record, cells) in records.iter().zip(&rows) {
        let text = |column| cells.get(column).map_or("", String::as_str);
        let texts = columns.iter().map(text);
        sheet.push_row(texts.chain([record.file_name.as_str()]).collect());
    }
    sheet.set_header_row(Some(0));
    Ok(sheet)
}

impl Statement {
    pub fn is_untl(&self) -> bool {
        self.rank() < ELEMENTS.len()
    }

    pub fn is_empty(&self) -> bool {
        self.text.trim().is_empty() && self.parts.is_empty()
    }

    /// Its element's position; one that UNTL lacks comes last.
    fn rank(&self) -> usize {
        let mut names = ELEMENTS.iter().map(|element| element.name);
        let found = names.position(|name| name == self.element);
        found.unwrap_or(ELEMENTS.len())
    }

    /// Whether catalogers keep several of these in a cell.
    fn shares_a_cell(&self) -> bool {
        match self.element.as_str() {
            "subject" | "language" | "collection" | "identifier" => true,
            "coverage" => ["placeName", "timePeriod"].contains(&self.qualifier.as_str()),
            _ => false,
        }
    }

    /// Whether a profile may take a semicolon in it for a separator.
    fn may_be_split(&self) -> bool {
        self.shares_a_cell() || ["coverage", "degree"].contains(&self.element.as_str())
    }
}

impl Column {
    fn header(&self) -> String {
        let mut header = self.label.clone();
        // A qualifier that ends in a number must not lose it.
        if self.number > 1 || without_number(&header) != header {
            header = format!("{header} {}", self.number);
        }
        header + if self.is_verbatim { VERBATIM } else { "" }
    }
}

#[derive(Default)]
struct Layout {
    seen: BTreeMap<String, usize>,
}

impl Layout {
    fn cells(&mut self, record: &UntlRecord) -> RecordCells {
        let mut cells = RecordCells::new();
        let mut groups = [0; ELEMENTS.len()];
        for statement in record.statements.iter().filter(|one| !one.is_empty()) {
            let rank = statement.rank();
            if let Some(Shape::Parts(parts)) = ELEMENTS.get(rank).map(|element| element.shape) {
                groups[rank] += 1;
                self.add_group(&mut cells, statement, groups[rank], parts);
                continue;
            }
            if !statement.text.trim().is_empty() {
                self.add_value(&mut cells, statement);
            }
            for (part, text) in &statement.parts {
                add_in_own_column(&mut cells, self.column(statement, part), text);
            }
        }
        cells
    }

    /// `unknown_child` is a child that the schema does not allow. Its column matches no field.
    fn column(&mut self, statement: &Statement, unknown_child: &str) -> Column {
        let rank = statement.rank();
        let name = &statement.element;
        let label = match (ELEMENTS.get(rank), statement.qualifier.as_str()) {
            _ if !unknown_child.is_empty() => format!("Other ({name}/{unknown_child})"),
            (None, "") => format!("Other ({name})"),
            (None, qualifier) => format!("Other ({name}, {qualifier})"),
            (Some(element), "") => element.label.to_owned(),
            (Some(element), qualifier) => format!("{}: {qualifier}", element.label),
        };
        let count = self.seen.len();
        Column {
            element: rank,
            group: (usize::MAX, 0),
            seen: *self.seen.entry(label.clone()).or_insert(count),
            label,
            is_verbatim: false,
            number: 1,
        }
    }

    fn add_value(&mut self, cells: &mut RecordCells, statement: &Statement) {
        let (mut column, text) = (self.column(statement, ""), statement.text.as_str());
        column.is_verbatim = statement.may_be_split() && items(text) != [text];
        let shared = cells.get_mut(&column);
        if let Some(cell) = shared.filter(|_| statement.shares_a_cell() && !column.is_verbatim) {
            // Brackets left open in one value could swallow the next.
            let joined = [cell, SEPARATOR, text].concat();
            if items(&joined) == [items(cell), vec![text]].concat() {
                *cell = joined;
                return;
            }
        }
        add_in_own_column(cells, column, text);
    }

    fn add_group(
        &mut self,
        cells: &mut RecordCells,
        statement: &Statement,
        number: usize,
        parts: &[(&str, &str)],
    ) {
        let rank = statement.rank();
        let column = |position: usize| Column {
            element: rank,
            group: (number, position),
            seen: 0,
            label: [ELEMENTS[rank].label, parts[position].1].concat(),
            is_verbatim: false,
            number,
        };
        for position in 0..parts.len() {
            cells.insert(column(position), String::new());
        }
        let children = statement.parts.iter();
        let given = children.map(|(part, text)| (part.as_str(), text)).chain([
            ("name", &statement.text),
            ("qualifier", &statement.qualifier),
        ]);
        for (part, text) in given.filter(|(_, text)| !text.trim().is_empty()) {
            let position = parts.iter().position(|(name, _)| *name == part);
            match position.and_then(|position| cells.get_mut(&column(position))) {
                Some(cell) if cell.is_empty() => cell.clone_from(text),
                _ => add_in_own_column(cells, self.column(statement, part), text),
            }
        }
    }
}

/// Puts the text in the first of the column's numbered repeats that is free.
fn add_in_own_column(cells: &mut RecordCells, mut column: Column, text: &str) {
    let last = Column {
        number: usize::MAX,
        ..column.clone()
    };
    if let Some((taken, _)) = cells.range(&column..&last).next_back() {
        column.number = taken.number + 1;
    }
    cells.insert(column, text.to_owned());
}

fn items(text: &str) -> Vec<&str> {
    list::items(text, SEPARATOR).map(|(_, item)| item).collect()
}
