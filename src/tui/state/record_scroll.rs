//! How far the record pane is scrolled.

use std::ops::Range;

use super::position::GridPosition;

#[derive(Clone, Default)]
pub struct RecordScroll {
    pub top: usize,
    height: usize,
    /// The column that each line of the record belongs to, as last drawn.
    pub columns: Vec<usize>,
    /// The cell that was current when last drawn, and its lines.
    followed: Option<(GridPosition, Range<usize>)>,
}

impl RecordScroll {
    /// Shows more of a field that is taller than the pane; returns whether there was more.
    pub fn scroll_within_field(&mut self, down: bool) -> bool {
        let Some((_, field)) = self
            .followed
            .as_ref()
            .filter(|(_, field)| field.len() > self.height)
        else {
            return false;
        };
        let (before, step) = (self.top, (self.height / 2).max(1));
        let moved = if down {
            self.top + step
        } else {
            self.top.saturating_sub(step)
        };
        self.top = moved.clamp(field.start, field.end - self.height);
        self.top != before
    }

    /// Turns a page, and returns the cell to move to: the one whose line is first to come into
    /// sight. `None` if the whole record is in sight already.
    pub fn turn_page(&mut self, cursor: GridPosition, down: bool) -> Option<GridPosition> {
        let last = self
            .columns
            .len()
            .checked_sub(1)
            .filter(|&last| last >= self.height)?;
        let line = if down {
            self.top = (self.top + self.height).min(last);
            self.top
        } else {
            let line = self.top.saturating_sub(1);
            self.top = self.top.saturating_sub(self.height);
            line
        };
        let column = self.columns[line];
        let target = GridPosition { column, ..cursor };
        // Or else a tall field would be shown from its start.
        let start = self.columns.iter().position(|&other| other == column)?;
        let lines = self.columns[start..]
            .iter()
            .take_while(|&&other| other == column);
        self.followed = Some((target, start..start + lines.count()));
        Some(target)
    }

    /// Scrolls to keep the current field's lines, and the caret, in sight.
    pub fn follow(
        &mut self,
        cursor: GridPosition,
        field: Range<usize>,
        caret: Option<usize>,
        height: usize,
        total: usize,
    ) {
        let height = height.max(1);
        let is_new = self
            .followed
            .as_ref()
            .is_none_or(|(position, _)| *position != cursor);
        self.top = match field.len() > height {
            true if is_new => field.start,
            true => self.top.clamp(field.start, field.end - height),
            false => self
                .top
                .clamp(field.end.saturating_sub(height), field.start),
        };
        if let Some(caret) = caret {
            self.top = self.top.clamp((caret + 1).saturating_sub(height), caret);
        }
        self.top = self.top.min(total.saturating_sub(height));
        (self.height, self.followed) = (height, Some((cursor, field)));
    }
}
