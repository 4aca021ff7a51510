//! An Excel table: the area that it fills in the file, and after an edit.

use super::area::{Area, area_of};
use super::package::Package;
use crate::file::formats::common::{Moves, ReadErrorKind, Span};
use crate::sheet::MAX_ROWS;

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
    pub fn all_on(package: &Package, worksheet: &str) -> Result<Vec<Self>, ReadErrorKind> {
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
    pub fn records_in(&self, area: Area) -> Span {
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
