//! Laying a UNTL record out as cells, in such a way that each value can be told apart again.

use super::{ELEMENTS, Shape};
use crate::file::formats::xml::omissions::Omissions;
use crate::file::formats::xml::table::{self, Column, RecordCells, Table, add_in_own_column};
use crate::file::formats::xml::tag::Tag;

/// Every record needs these, so they get a column even when none has them.
const EXPECTED: [(&str, &str); 2] = [("title", "officialtitle"), ("description", "content")];

/// One child of a record's root.
#[derive(Default)]
struct Statement<'a> {
    element: &'a str,
    qualifier: &'a str,
    text: &'a str,
    /// The name and text of each of its own children.
    parts: Vec<(&'a str, &'a str)>,
}

/// Other formats have a root of the same name.
pub fn is_record(root: &Tag) -> bool {
    let is_untl = |tag: &Tag| ELEMENTS.iter().any(|element| element.name == tag.name());
    let mut parts = root.children.iter().flat_map(|tag| &tag.children);
    root.name() == "metadata"
        && root.children.iter().any(is_untl)
        && parts.all(|part| part.children.is_empty())
}

pub fn cells(root: &Tag, table: &mut Table, omissions: &mut Omissions) -> RecordCells {
    let mut layout = Layout { table };
    let expected = EXPECTED.map(|(element, qualifier)| Statement {
        element,
        qualifier,
        ..Statement::default()
    });
    let expected = expected.map(|statement| layout.column(&statement, ""));
    let statements = root.children.iter().map(|tag| statement(tag, omissions));
    let mut cells = layout.cells(&statements.collect::<Vec<_>>());
    for column in expected {
        cells.entry(column).or_default();
    }
    cells
}

fn statement<'a>(tag: &'a Tag, omissions: &mut Omissions) -> Statement<'a> {
    let parts = tag.children.iter().filter(|part| part.has_text());
    let statement = Statement {
        element: tag.name(),
        qualifier: tag.attribute("qualifier"),
        text: &tag.own_text,
        parts: parts.map(|part| (part.name(), &*part.own_text)).collect(),
    };
    for tag in tag.children.iter().chain([tag]) {
        let name = tag.name();
        let unknown = |key| format!("UNTL has no {key} on <{name}>, so it is left out.");
        (omissions.sentences).extend(tag.unread_attributes().map(unknown));
    }
    if statement.is_empty() {
        let sentence = format!("An empty <{}> is left out.", tag.name());
        omissions.sentences.insert(sentence);
    }
    statement
}

impl Statement<'_> {
    fn is_empty(&self) -> bool {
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
        match self.element {
            "subject" | "language" | "collection" | "identifier" => true,
            "coverage" => ["placeName", "timePeriod"].contains(&self.qualifier),
            _ => false,
        }
    }

    /// Whether a profile may take a semicolon in it for a separator.
    fn may_be_split(&self) -> bool {
        self.shares_a_cell() || ["coverage", "degree"].contains(&self.element)
    }
}

struct Layout<'a> {
    table: &'a mut Table,
}

impl Layout<'_> {
    fn cells(&mut self, statements: &[Statement]) -> RecordCells {
        let mut cells = RecordCells::new();
        let mut groups = [0; ELEMENTS.len()];
        for statement in statements.iter().filter(|one| !one.is_empty()) {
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
        let label = match (ELEMENTS.get(rank), statement.qualifier) {
            _ if !unknown_child.is_empty() => format!("Other ({name}/{unknown_child})"),
            (None, "") => format!("Other ({name})"),
            (None, qualifier) => format!("Other ({name}, {qualifier})"),
            (Some(element), "") => element.label.to_owned(),
            (Some(element), qualifier) => format!("{}: {qualifier}", element.label),
        };
        self.table.column(rank, label)
    }

    fn add_value(&mut self, cells: &mut RecordCells, statement: &Statement) {
        let (mut column, text) = (self.column(statement, ""), statement.text);
        column.is_verbatim = statement.may_be_split() && !table::items(text).eq([text]);
        let shared = cells.get_mut(&column);
        let shared = shared.filter(|_| statement.shares_a_cell() && !column.is_verbatim);
        if !shared.is_some_and(|cell| table::join(cell, text)) {
            add_in_own_column(cells, column, text);
        }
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
            label: [ELEMENTS[rank].label, parts[position].1].concat(),
            number,
            ..Column::default()
        };
        for position in 0..parts.len() {
            cells.insert(column(position), String::new());
        }
        let own = [("name", statement.text), ("qualifier", statement.qualifier)];
        let given = statement.parts.iter().copied().chain(own);
        for (part, text) in given.filter(|(_, text)| !text.trim().is_empty()) {
            let position = parts.iter().position(|(name, _)| *name == part);
            match position.and_then(|position| cells.get_mut(&column(position))) {
                Some(cell) if cell.is_empty() => cell.push_str(text),
                _ => drop(add_in_own_column(cells, self.column(statement, part), text)),
            }
        }
    }
}
