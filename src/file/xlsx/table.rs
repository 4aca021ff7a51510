//! Keeping an Excel table's definition in step with its cells.

use foldhash::HashSet;

use super::area::Area;
use super::dom::Element;
use super::formula::Relocator;
use super::layout::{FORMULAS, area_of, carry_filter, recount};
use super::package::Package;
use super::strings::{escape, unescape};
use super::structured::ColumnName;
use super::template;
use crate::file::error::Problem;
use crate::file::moves::{Moves, Span};
use crate::sheet::{Address, MAX_ROWS};

/// A table as the file has it.
pub struct Table {
    pub part: String,
    pub name: String,
    pub area: Area,
    pub has_header: bool,
    has_totals: bool,
}

impl Table {
    /// Those that cannot be read are left out, and a save copies them as they are.
    pub fn all_on(package: &Package, worksheet: &str) -> Result<Vec<Self>, Problem> {
        let read = |part: String| {
            let document = package.xml(&part).ok()?;
            let table = document.find("table")?;
            let area = area_of(table)?;
            Some(Self {
                name: table.get("displayName").unwrap_or_default().into_owned(),
                has_header: !table.is("headerRowCount", "0"),
                has_totals: table.number("totalsRowCount") > Some(0)
                    && area.row_span().0 < area.row_span().1,
                area,
                part,
            })
        };
        let related = package.relationships(worksheet)?.into_iter();
        let tables = related.filter(|related| related.kind == "table");
        Ok(tables.filter_map(|related| read(related.part)).collect())
    }

    pub fn totals_row(&self) -> Option<usize> {
        self.has_totals.then(|| self.area.row_span().1)
    }

    /// The rows between the header and the totals, when the table fills `area`.
    fn records_in(&self, area: Area) -> Span {
        let (top, bottom) = area.row_span();
        (
            top + usize::from(self.has_header),
            bottom - usize::from(self.has_totals),
        )
    }

    /// `None` if its header or its totals row is gone, or it no longer starts at its header.
    pub fn area_after(&self, moves: &Moves) -> Option<Area> {
        let around = |pieces: Vec<Span>| Some((pieces.first()?.0, pieces.last()?.1));
        let old = self.area.row_span();
        let (top, mut bottom) = around(moves.rows.pieces(old))?;
        if (self.has_header && moves.rows.new_of(old.0) != Some(top))
            || (self.has_totals && (moves.rows.new_of(old.1) != Some(bottom) || top == bottom))
        {
            return None;
        }
        // A table has a row below its header, and takes in the records that are added right after it.
        if !self.has_totals && old.1 + 1 >= moves.old.row_count() {
            bottom = bottom.max(moves.new.row_count().saturating_sub(1));
        }
        let bottom = bottom.max(top + usize::from(self.has_header));
        let columns = around(moves.columns.pieces(self.area.column_span()))?;
        (bottom < MAX_ROWS).then(|| self.area.with_spans((top, bottom), columns))
    }

    /// The new rows of an area that held all the table's records, with or without the header.
    pub fn rows_after(&self, area: Area, now: Area) -> Option<Span> {
        let (old, new) = (self.records_in(self.area), self.records_in(now));
        let (top, bottom) = area.row_span();
        let is_inside = self.area.contains(area.top_left())
            && area.column_span().1 <= self.area.column_span().1;
        match top {
            _ if !is_inside || bottom != old.1 => None,
            top if top == old.0 => Some(new),
            top => (top < old.0).then_some((now.row_span().0, new.1)),
        }
    }
}

/// Excel rejects a workbook whose tables share a cell.
pub fn check_overlaps(relocator: &Relocator) {
    for (at, (table, now)) in relocator.tables.iter().enumerate() {
        for (other, other_now) in &relocator.tables[..at] {
            if now.zip(*other_now).is_some_and(|(a, b)| a.overlaps(&b)) {
                relocator.lose(format!(
                    "the tables {} and {}, which would overlap; Excel will offer to repair them",
                    other.name, table.name
                ));
            }
        }
    }
}

/// Changes `table`, which defines `stored`. Returns what became of each of its columns.
pub fn carry(
    table: &mut Element,
    stored: &Table,
    new: Option<Area>,
    relocator: &Relocator,
) -> Vec<ColumnName> {
    let moves = relocator.moves;
    let (name, old, has_header) = (&stored.name, stored.area, stored.has_header);
    let Some(new) = new else {
        relocator.lose(format!(
            "the table {name}, whose header is gone or has moved; Excel will offer to repair it"
        ));
        // Or whatever is in that row now would be taken for totals.
        table.unset("totalsRowCount");
        return Vec::new();
    };
    let (top, records) = (new.row_span().0, stored.records_in(new));
    table.set("ref", new);
    table.retain_deep(&mut |element| match element.name() {
        "autoFilter" => {
            carry_filter(element, relocator);
            element.set("ref", new.with_spans((top, records.1), new.column_span()));
            true
        }
        "sortState" => moves.is_still(),
        "calculatedColumnFormula" => true,
        name if FORMULAS.contains(&name) => {
            element.set_text(&relocator.formula(&element.text(), true));
            true
        }
        _ => true,
    });

    let Some(list) = table.find_mut("tableColumns") else {
        return Vec::new();
    };
    let old_columns = list.take_elements();
    let mut next_id = old_columns
        .iter()
        .filter_map(|column| column.number("id"))
        .max()
        .unwrap_or(0);
    let mut names = HashSet::default();
    let mut outcomes: Vec<ColumnName> = (old_columns.iter())
        .map(|column| ColumnName {
            table: name.clone(),
            old: unescape(&column.get("name").unwrap_or_default()).into_owned(),
            new: None,
        })
        .collect();
    for at in new.column_span().0..=new.column_span().1 {
        let old_at = moves.columns.old_of(at);
        let offset = old_at.and_then(|at| at.checked_sub(old.column_span().0));
        let kept = offset.and_then(|offset| old_columns.get(offset));
        let mut column = kept.cloned().unwrap_or_else(|| {
            next_id += 1;
            let mut column = list.kin("tableColumn");
            column.set("id", next_id);
            column
        });
        if let Some((formula, old_at)) = column.find_mut("calculatedColumnFormula").zip(old_at) {
            let first = Address::new(stored.records_in(old).0, old_at);
            let cells = new.with_spans(records, (at, at));
            formula.set_text(&template::carry(&formula.text(), first, cells, relocator));
        }
        // Excel wants each name to be its header cell's text, and all to differ.
        let mut label = match column.get("name") {
            Some(label) if !(has_header && moves.is_edited(top, at)) => label.into_owned(),
            _ if has_header => escape(moves.new.cell(top, at))
                .replace('\r', "_x000d_")
                .replace('\n', "_x000a_")
                .replace('\t', "_x0009_"),
            _ => String::new(),
        };
        if label.is_empty() || names.contains(&label.to_lowercase()) {
            label = format!("Column{}", at + 1);
            if has_header {
                relocator.lose(format!(
                    "the table {name} unless each of its columns has a header of its own"
                ));
            }
        }
        names.insert(label.to_lowercase());
        if let Some(outcome) = offset.and_then(|offset| outcomes.get_mut(offset)) {
            outcome.new = Some(unescape(&label).into_owned());
        }
        column.set("name", label);
        list.push(column);
    }
    recount(list);
    outcomes
}
