//! Making references follow the cells that they name.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::area::{Area, Extent};
use crate::file::moves::{Moves, Span};
use crate::sheet::{Address, MAX_COLUMNS, MAX_ROWS};

const BROKEN: &str = "#REF!";

/// Applies one worksheet's moves to references, and notes what cannot follow.
pub struct Relocator<'a> {
    pub moves: &'a Moves<'a>,
    pub worksheet: &'a str,
    losses: RefCell<BTreeSet<String>>,
}

impl<'a> Relocator<'a> {
    pub fn new(moves: &'a Moves<'a>, worksheet: &'a str) -> Self {
        Self {
            moves,
            worksheet,
            losses: RefCell::default(),
        }
    }

    pub fn lose(&self, what: impl Into<String>) {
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
        let rows = self.moves.rows.pieces(area.row_span());
        let columns = self.moves.columns.pieces(area.column_span());
        columns
            .iter()
            .flat_map(|&columns| rows.iter().map(move |&rows| area.with_spans(rows, columns)))
            .collect()
    }

    /// The one rectangle around them.
    pub fn hull(&self, area: Area) -> Option<Area> {
        let around = |pieces: Vec<Span>| Some((pieces.first()?.0, pieces.last()?.1));
        Some(area.with_spans(
            around(self.moves.rows.pieces(area.row_span()))?,
            around(self.moves.columns.pieces(area.column_span()))?,
        ))
    }

    /// `is_local` says that a reference with no worksheet name means the edited worksheet.
    pub fn formula(&self, formula: &str, is_local: bool) -> String {
        self.relocate(formula, is_local, true)
    }

    /// For references whose cells can go without anything being lost, such as a print area.
    pub fn formula_quietly(&self, formula: &str, is_local: bool) -> String {
        self.relocate(formula, is_local, false)
    }

    /// An array formula fills its whole area again, over anything typed or inserted there.
    pub fn check_array(&self, area: Area) {
        let first = self.moves.new_address(area.top_left());
        let is_overwritten =
            first.is_none_or(|first| self.moves.is_edited(first.row, first.column));
        let Some(now) = self.hull(area).filter(|_| !is_overwritten) else {
            return;
        };
        let (rows, columns) = (now.row_span(), now.column_span());
        let is_inside = |column: &usize| (columns.0..=columns.1).contains(column);
        if (rows.0..=rows.1).any(|row| self.moves.edited_columns(row).iter().any(is_inside)) {
            self.lose(format!(
                "the edits in {now} when its array formula is next calculated"
            ));
        }
    }

    /// Whether a formula on another worksheet reads other cells of this one when it is copied.
    pub fn has_relative_reference(&self, formula: &str) -> bool {
        let mut found = false;
        map_references(formula, |worksheet, area| {
            let is_relative = area.rows.is_some_and(|rows| rows.is_fixed != (true, true));
            found |= is_relative && worksheet == Some(self.worksheet);
            Some(area)
        });
        found
    }

    fn relocate(&self, formula: &str, is_local: bool, notes_losses: bool) -> String {
        map_references(formula, |worksheet, area| {
            let is_ours = worksheet.map_or(is_local, |name| {
                name.to_lowercase() == self.worksheet.to_lowercase()
            });
            if !is_ours {
                let spans_worksheets =
                    worksheet.is_some_and(|name| name.contains(':') && !name.contains(']'));
                if spans_worksheets && self.hull(area) != Some(area) {
                    self.lose(format!(
                        "the meaning of a formula that reads {area} across several worksheets"
                    ));
                }
                return Some(area);
            }
            match self.pieces(area)[..] {
                [whole] => return Some(whole),
                _ if !notes_losses => {}
                [] => self.lose(format!("formulas that read the deleted {area}")),
                _ => self.lose(format!(
                    "the meaning of formulas that read {area}, whose cells are no longer together"
                )),
            }
            self.hull(area)
        })
    }
}

/// The formula as it reads when it is copied from one cell to another.
pub fn copied(formula: &str, from: Address, to: Address) -> String {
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
    map_references(formula, |_, area| {
        Some(area.with_spans(
            shift(area.rows, from.row, to.row, MAX_ROWS),
            shift(area.columns, from.column, to.column, MAX_COLUMNS),
        ))
    })
}

/// Calls `map` with each reference and its worksheet's name, if it has one. `None` breaks it.
fn map_references(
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
fn token_length(text: &str) -> usize {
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
        let relocator = Relocator::new(&moves, "Ann's");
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
