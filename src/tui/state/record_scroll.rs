//! How far the record pane is scrolled.

use std::ops::Range;

use super::position::GridPosition;

#[derive(Clone, Default)]
pub struct RecordScroll {
    pub top: usize,
    height: usize,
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
