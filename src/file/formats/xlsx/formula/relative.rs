//! Formulas written once for many rows: conditional formats, dropdown rules, a table's calculated
//! columns, and formulas filled down. In these, `D1` seen from row 2 means "the row above".

use super::references::{Relocator, any_reference, copied, copied_area, map_references};
use crate::file::formats::xlsx::area::Area;
use crate::sheet::{Address, MAX_ROWS};

/// A formula that was written for the cell `old`, as written for the first cell of `new`.
pub fn relocate(formula: &str, old: Address, new: Area, relocator: &Relocator) -> String {
    let (moves, first) = (relocator.moves, new.top_left());
    let is_sorted = !moves.rows.is_ordered;
    // The first cell is another one when the old one was deleted.
    let origin = Address::new(
        (moves.rows.old_of(first.row).filter(|_| !is_sorted)).unwrap_or(old.row),
        moves.columns.old_of(first.column).unwrap_or(old.column),
    );
    let is_tall = new.row_span().1 > first.row;
    map_references(&copied(formula, old, origin), |worksheet, area| {
        let (top, bottom) = area.row_span();
        // Excel writes the row above row 1 as the last of the grid.
        let is_near = match (top + MAX_ROWS - origin.row) % MAX_ROWS {
            0 => true,
            distance => is_tall && [1, MAX_ROWS - 1].contains(&distance),
        };
        let keeps_offset = relocator.is_edited_worksheet(worksheet, true)
            && area.has_relative_row()
            && ((top == bottom && is_near && area.rows?.is_fixed == (false, false))
                || (is_sorted && top < moves.old.row_count()));
        if !keeps_offset {
            return relocator.follow(worksheet, area, true);
        }
        let columns = relocator.follow(worksheet, area.whole_columns(), true)?;
        let rows = copied_area(area, origin, Address::new(first.row, origin.column));
        Some(area.with_spans(rows.row_span(), columns.column_span()))
    })
}

/// Whether a formula in `cell` compares or sums neighbouring rows, as `D3=D2` does. One that reads
/// its own column, as `A2+1` does, gives its record a value, which a sort must not change.
pub fn reads_other_rows(formula: &str, cell: Address) -> bool {
    let is_other = |worksheet: Option<&str>, area: Area| {
        worksheet.is_none() && area.has_relative_row() && area.row_span() != (cell.row, cell.row)
    };
    any_reference(formula, is_other)
        && !any_reference(formula, |worksheet, area| {
            let (left, right) = area.column_span();
            is_other(worksheet, area) && (left..=right).contains(&cell.column)
        })
}
