//! Formulas that fill a whole area from its first cell: array, spilled and data table formulas.

use super::references::{Relocator, any_reference};
use crate::file::formats::common::{Axis, Span};
use crate::file::formats::xlsx::area::Area;

pub struct ArrayFormula {
    pub area: Area,
    pub formula: String,
}

impl ArrayFormula {
    /// Whether calculating it again would leave each value with its record. Notes the loss if not.
    pub fn survives(&self, relocator: &Relocator) -> bool {
        let (area, moves) = (self.area, relocator.moves);
        let Some(now) = relocator.bounding_box(area) else {
            return false;
        };
        let (rows, columns) = (now.row_span(), now.column_span());
        let is_inside = |column: &usize| (columns.0..=columns.1).contains(column);
        let survives = moves.new_address(area.top_left()) == Some(now.top_left())
            && self.lines_up(&moves.rows, Area::row_span)
            && self.lines_up(&moves.columns, Area::column_span)
            && !(rows.0..=rows.1).any(|row| moves.edited_columns(row).iter().any(is_inside));
        if !survives {
            relocator.record_loss(format!(
                "the array formula that fills {area}, whose cells would keep only their values"
            ));
        }
        survives
    }

    /// Its cells keep their order, and come or go only along with the cells that it reads.
    fn lines_up(&self, axis: &Axis, span_of: fn(&Area) -> Span) -> bool {
        let span = span_of(&self.area);
        let places: Vec<usize> = (span.0..=span.1)
            .filter_map(|old| axis.new_of(old))
            .collect();
        let is_whole = places.len() == span.1 - span.0 + 1
            && places.is_sorted_by(|above, below| above + 1 == *below);
        let reads_alongside = || {
            any_reference(&self.formula, |worksheet, area| {
                worksheet.is_none() && span_of(&area) == span
            })
        };
        is_whole || (places.is_sorted() && axis.pieces(span).len() == 1 && reads_alongside())
    }
}
