//! Making references follow the cells that they name.

use std::cell::RefCell;
use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::file::formats::common::{Moves, Span};
use crate::file::formats::xlsx::area::{Area, Extent};
use crate::file::formats::xlsx::table::Table;
use crate::sheet::{Address, MAX_COLUMNS, MAX_ROWS};

const BROKEN: &str = "#REF!";

/// Rewrites references for one worksheet's moves, and records what that would lose.
pub struct Relocator<'a> {
    pub moves: &'a Moves<'a>,
    pub worksheet: &'a str,
    /// Each table with the area that it has now, unless it is lost.
    pub tables: Vec<(&'a Table, Option<Area>)>,
    losses: RefCell<BTreeSet<String>>,
    /// A cache. After a sort, relocating a span takes time for each of its rows, and many formulas
    /// read the same span.
    whole_spans: RefCell<HashMap<Span, Span>>,
}

impl<'a> Relocator<'a> {
    pub fn new(moves: &'a Moves<'a>, worksheet: &'a str, tables: &'a [Table]) -> Self {
        Self {
            moves,
            worksheet,
            tables: Vec::from_iter(tables.iter().map(|table| (table, table.area_after(moves)))),
            losses: RefCell::default(),
            whole_spans: RefCell::default(),
        }
    }

    /// Whether nothing has changed place, and no table has grown.
    pub fn is_unmoved(&self) -> bool {
        self.moves.is_unmoved() && (self.tables.iter()).all(|(table, now)| *now == Some(table.area))
    }

    pub fn record_loss(&self, what: impl Into<String>) {
        self.losses.borrow_mut().insert(what.into());
    }

    pub fn into_losses(self) -> Vec<String> {
        const SHOWN: usize = 6;
        let mut losses: Vec<String> = self.losses.into_inner().into_iter().collect();
        if losses.len() > SHOWN + 1 {
            let more = losses.split_off(SHOWN).len();
            losses.push(format!("and {more} more"));
        }
        losses
    }

    /// The rectangles in which an area's cells lie now.
    pub fn pieces(&self, area: Area) -> Vec<Area> {
        let rows = self.row_pieces(area.row_span());
        let columns = self.moves.columns.pieces(area.column_span());
        columns
            .iter()
            .flat_map(|&columns| rows.iter().map(move |&rows| area.with_spans(rows, columns)))
            .collect()
    }

    fn row_pieces(&self, span: Span) -> Vec<Span> {
        if self.moves.rows.is_ordered || span.0 == span.1 {
            return self.moves.rows.pieces(span);
        }
        if let Some(&whole) = self.whole_spans.borrow().get(&span) {
            return vec![whole];
        }
        let pieces = self.moves.rows.pieces(span);
        if let [whole] = pieces[..] {
            self.whole_spans.borrow_mut().insert(span, whole);
        }
        pieces
    }

    /// Like `pieces`, but as in Excel, an area as tall as a table's records takes in new ones.
    pub fn grown_pieces(&self, area: Area) -> Vec<Area> {
        let grown = |&(table, now): &(&Table, Option<Area>)| table.rows_after(area, now?);
        match self.tables.iter().find_map(grown) {
            Some(rows) if self.row_pieces(area.row_span()).len() <= 1 => {
                let columns = self.moves.columns.pieces(area.column_span()).into_iter();
                Vec::from_iter(columns.map(|columns| area.with_spans(rows, columns)))
            }
            _ => self.pieces(area),
        }
    }

    /// The smallest rectangle around an area's cells as they lie now.
    pub fn bounding_box(&self, area: Area) -> Option<Area> {
        let around = |pieces: Vec<Span>| Some((pieces.first()?.0, pieces.last()?.1));
        Some(area.with_spans(
            around(self.row_pieces(area.row_span()))?,
            around(self.moves.columns.pieces(area.column_span()))?,
        ))
    }

    /// `is_local` says that a reference with no worksheet name means the edited worksheet.
    pub fn formula(&self, formula: &str, is_local: bool) -> String {
        map_references(formula, |worksheet, area| {
            self.follow(worksheet, area, is_local)
        })
    }

    /// For references whose cells can go without anything being lost, such as a print area.
    pub fn formula_ignoring_losses(&self, formula: &str, is_local: bool) -> String {
        map_references(formula, |worksheet, area| {
            if !self.is_edited_worksheet(worksheet, is_local) {
                return Some(area);
            }
            let pieces = self.reference_pieces(area);
            let (first, last) = (pieces.first()?, pieces.last()?);
            Some(area.with_spans(
                (first.row_span().0, last.row_span().1),
                (first.column_span().0, last.column_span().1),
            ))
        })
    }

    /// An array formula's ranges do not grow with a table, or its result would spill over the new
    /// records.
    pub fn array_formula(&self, formula: &str) -> String {
        map_references(formula, |worksheet, area| {
            match self.is_edited_worksheet(worksheet, true) {
                true => self.joined(area, &self.pieces(area)),
                false => self.follow(worksheet, area, true),
            }
        })
    }

    /// Whether a formula on another worksheet reads other cells of this one when it is copied.
    pub fn has_relative_reference(&self, formula: &str) -> bool {
        any_reference(formula, |worksheet, area| {
            area.has_relative_row() && self.is_edited_worksheet(worksheet, false)
        })
    }

    pub fn is_edited_worksheet(&self, worksheet: Option<&str>, is_local: bool) -> bool {
        worksheet.map_or(is_local, |name| {
            name.to_lowercase() == self.worksheet.to_lowercase()
        })
    }

    /// Relocates one reference. `None` if its cells were deleted.
    pub fn follow(&self, worksheet: Option<&str>, area: Area, is_local: bool) -> Option<Area> {
        if self.is_edited_worksheet(worksheet, is_local) {
            return self.joined(area, &self.reference_pieces(area));
        }
        let spans_worksheets =
            worksheet.is_some_and(|name| name.contains(':') && !name.contains(']'));
        if spans_worksheets && self.bounding_box(area) != Some(area) {
            self.record_loss(format!(
                "the meaning of a formula that reads {area} across several worksheets"
            ));
        }
        Some(area)
    }

    /// A running `$B$2:B5` or one record's `A2:C2` does not grow, even if it is as tall as the
    /// table.
    fn reference_pieces(&self, area: Area) -> Vec<Area> {
        let means_all_records = area.rows.is_some_and(|rows| match rows.is_fixed {
            (true, true) => area.is_range,
            (false, false) => rows.span.0 < rows.span.1,
            _ => false,
        });
        match means_all_records {
            true => self.grown_pieces(area),
            false => self.pieces(area),
        }
    }

    fn joined(&self, area: Area, pieces: &[Area]) -> Option<Area> {
        match pieces {
            [whole] => return Some(*whole),
            [] => self.record_loss(format!("formulas that read the deleted {area}")),
            _ => self.record_loss(format!(
                "the meaning of formulas that read {area}, whose cells are no longer together"
            )),
        }
        self.bounding_box(area)
    }
}

/// The formula as it reads when it is copied from one cell to another.
pub fn copied(formula: &str, from: Address, to: Address) -> String {
    map_references(formula, |_, area| Some(copied_area(area, from, to)))
}

pub fn copied_area(area: Area, from: Address, to: Address) -> Area {
    let shift = |extent: Option<Extent>, from: usize, to: usize, limit: usize| {
        let Some(Extent { span, is_fixed }) = extent else {
            return (0, 0);
        };
        // Excel wraps around the edge of the grid.
        let end = |index, is_fixed| {
            if is_fixed {
                index
            } else {
                (index + to + limit - from % limit) % limit
            }
        };
        (end(span.0, is_fixed.0), end(span.1, is_fixed.1))
    };
    area.with_spans(
        shift(area.rows, from.row, to.row, MAX_ROWS),
        shift(area.columns, from.column, to.column, MAX_COLUMNS),
    )
}

pub fn any_reference(formula: &str, test: impl Fn(Option<&str>, Area) -> bool) -> bool {
    let mut found = false;
    map_references(formula, |worksheet, area| {
        found |= test(worksheet, area);
        Some(area)
    });
    found
}

/// Calls `map` with each reference and its worksheet's name, if any. `None` gives `#REF!`.
pub fn map_references(
    formula: &str,
    mut map: impl FnMut(Option<&str>, Area) -> Option<Area>,
) -> String {
    let (mut out, mut rest) = (String::with_capacity(formula.len()), formula);
    let mut worksheet: Option<String> = None;
    let mut previous = "";
    while !rest.is_empty() {
        let token;
        (token, rest) = rest.split_at(token_length(rest));
        let owner = worksheet.take();
        if token == "!" {
            worksheet = Some(
                previous
                    .strip_prefix('\'')
                    .and_then(|name| name.strip_suffix('\''))
                    .unwrap_or(previous)
                    .replace("''", "'"),
            );
        }
        // In `A1:INDEX(…)` only the part before the colon is a reference.
        let is_name = rest.starts_with(['(', '!']);
        let whole = Area::parse(token)
            .filter(|_| !is_name)
            .map(|area| (area, token));
        let leading = || {
            token
                .split_once(':')
                .and_then(|(first, _)| Some((Area::parse(first)?, first)))
        };
        match whole.or_else(leading) {
            Some((area, written)) => {
                match map(owner.as_deref(), area) {
                    Some(moved) if moved == area => out.push_str(written),
                    Some(moved) => out.push_str(&moved.to_string()),
                    None => out.push_str(BROKEN),
                }
                out.push_str(&token[written.len()..]);
                // In `Data!A1:Data!B9` the second name is in this token.
                previous = token[written.len()..].trim_start_matches(':');
            }
            None => {
                out.push_str(token);
                previous = token;
            }
        }
    }
    out
}

/// The length of the string, quoted name, word or single character at the start.
pub fn token_length(text: &str) -> usize {
    let mut characters = text.char_indices().peekable();
    if let Some((_, quote)) = characters.next_if(|(_, c)| matches!(c, '"' | '\'')) {
        while let Some((at, c)) = characters.next() {
            if c == quote && characters.next_if(|&(_, c)| c == quote).is_none() {
                return at + 1;
            }
        }
        return text.len();
    }
    // Brackets hold another workbook's number or a table's column, and belong to the word.
    let mut depth = 0_usize;
    while let Some((at, c)) = characters.next() {
        match c {
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            '\'' if depth > 0 => drop(characters.next()),
            ':' if at > 0 => {}
            _ if depth > 0 || c.is_alphanumeric() || "_.$\\".contains(c) => {}
            _ => return if at == 0 { c.len_utf8() } else { at },
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheet::{Edit, Sheet};

    #[test]
    fn references_follow_an_inserted_row_and_a_deleted_column() {
        let old = Sheet::from_rows([["a", "b", "c"]; 4]);
        let mut edit = Edit::new(&old);
        edit.insert_rows(2, 1);
        edit.remove_column(1);
        let moves = Moves::between(&old, edit.sheet());
        let relocator = Relocator::new(&moves, "Ann's", &[]);
        for (before, after) in [
            ("SUM($A$2:C4)&\"C4\"", "SUM($A$2:B5)&\"C4\""),
            (
                "LOG10(C3)+Other!C3+'Ann''s'!C3",
                "LOG10(B4)+Other!C3+'Ann''s'!B4",
            ),
            ("COUNTA(C:C)+COUNTA($3:4)", "COUNTA(B:B)+COUNTA($4:5)"),
            (
                "Items[[#This Row],[C3]]&[1]Data!C3&1E5",
                "Items[[#This Row],[C3]]&[1]Data!C3&1E5",
            ),
            ("SUM(C3:INDEX(C:C,9))", "SUM(B4:INDEX(B:B,9))"),
            ("B2", "#REF!"),
        ] {
            assert_eq!(relocator.formula(before, true), after);
        }
        assert_eq!(
            relocator.into_losses(),
            ["formulas that read the deleted B2"]
        );
    }

    #[test]
    fn copying_moves_only_relative_ends() {
        assert_eq!(
            copied(
                "A1+$A$1+SUM(A$1:$A1)",
                Address::new(0, 1),
                Address::new(2, 1)
            ),
            "A3+$A$1+SUM(A$1:$A3)"
        );
    }
}
