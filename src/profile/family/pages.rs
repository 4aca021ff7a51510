//! Puts one parent's children in page order, and finds page numbers that repeat.

use super::FamilyFault;
use super::label::{Label, Place};
use crate::profile::rule::CompoundFault;
use crate::sheet::{Address, Sheet};
use crate::value::text::file_stem;

/// The columns that may tell a child's place, best first.
pub struct PageColumns {
    pub order: Option<usize>,
    pub title: Option<usize>,
    pub id: Option<usize>,
    pub file: Option<usize>,
}

/// Each child that has a place, by its index among the children.
type Places = Vec<(Place, usize)>;

impl PageColumns {
    /// `children` are in row order. Those that have no place stay where they are.
    pub fn sort(&self, sheet: &Sheet, children: &mut [usize], faults: &mut Vec<FamilyFault>) {
        let columns = [self.order, self.title, self.id, self.file];
        let found = columns.into_iter().flatten().find_map(|column| {
            let places = self.places(sheet, children, column);
            (places.len() > 1).then_some((column, places))
        });
        let Some((column, mut places)) = found else {
            return;
        };
        let slots: Vec<usize> = places.iter().map(|(_, slot)| *slot).collect();
        places.sort();
        let is_explicit = Some(column) == self.order;
        let mut has_repeats = false;
        for same in places.chunk_by(|one, next| one.0 == next.0) {
            has_repeats |= same.len() > 1;
            if is_explicit || (Some(column) == self.title && same[0].0.is_numbered()) {
                let repeat = |(_, at): &(Place, usize)| {
                    repeated_page(Address::new(children[*at], column), children[same[0].1])
                };
                faults.extend(same[1..].iter().map(repeat));
            }
        }
        // Names that repeat, as in front, back, front, back, do not give an order.
        if is_explicit || !has_repeats {
            let rows: Vec<usize> = places.iter().map(|(_, at)| children[*at]).collect();
            for (slot, row) in slots.into_iter().zip(rows) {
                children[slot] = row;
            }
        }
    }

    fn places(&self, sheet: &Sheet, children: &[usize], column: usize) -> Places {
        let texts = children.iter().map(|&row| sheet.cell(row, column)).zip(0..);
        if Some(column) == self.order {
            let place = |(text, at)| Some((Place::in_order_column(text)?, at));
            return texts.filter_map(place).collect();
        }
        let is_file = Some(column) == self.file;
        let label = |(text, at): (&str, usize)| {
            let name = if is_file { file_stem(text) } else { text };
            Some((Label::read(name)?, at))
        };
        let labels: Vec<(Label, usize)> = texts.filter_map(label).collect();
        if labels.iter().any(|(it, _)| it.rest != labels[0].0.rest) {
            return Vec::new();
        }
        labels.into_iter().map(|(it, at)| (it.place, at)).collect()
    }
}

fn repeated_page(cell: Address, first: usize) -> FamilyFault {
    FamilyFault {
        cell,
        kind: CompoundFault::RepeatedPage,
        is_certain: true,
        message: format!(
            "Row {} has the same parent and the same page number. Give each page its own.",
            first + 1
        ),
        fix: None,
    }
}
