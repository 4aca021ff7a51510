//! What drawing a frame works out. Drawing cannot change the state, so it returns this, and the
//! runtime stores it with [`State::keep_layout`](super::State::keep_layout).

use std::collections::HashMap;

use ratatui::layout::Rect;

use super::Focus;
use super::column_widths::ColumnWidth;
use super::pictures::PictureRoom;
use super::position::GridPosition;
use super::record_scroll::RecordScroll;
use crate::tui::config::Command;
use crate::tui::terminal::Key;
use crate::tui::terminal::graphics::Placed;

#[derive(Default)]
pub struct FrameLayout {
    /// Where two overlap, the later one gets the click.
    pub targets: Vec<(Rect, ClickTarget)>,
    /// `None` while the grid is hidden.
    pub grid: Option<GridLayout>,
    /// `None` while the record pane is hidden.
    pub record_scroll: Option<RecordScroll>,
    /// For each facet in sight: its number, its first entry in sight, and the lines in a page.
    pub facet_scrolls: Vec<(usize, usize, usize)>,
    /// The width that the cell being typed was wrapped to.
    pub draft_width: Option<usize>,
    /// `None` while no pane shows pictures.
    pub picture_room: Option<PictureRoom>,
    pub pictures: Vec<Placed>,
}

#[derive(Default)]
pub struct GridLayout {
    /// The first line and column of the part that scrolls.
    pub scroll: GridPosition,
    /// The lines in a page.
    pub page: usize,
    /// The width of each column that was measured.
    pub widths: HashMap<usize, ColumnWidth>,
}

/// What a click on part of the screen refers to.
#[derive(Clone, Copy)]
pub enum ClickTarget {
    Cell(Focus, GridPosition),
    /// The number at the start of this line of the grid.
    RowNumber(usize),
    /// The handle that folds the family at this cell.
    Fold(GridPosition),
    /// This column's header.
    Header(usize),
    /// The border at the right of a column, which was drawn with this width.
    Border {
        column: usize,
        width: usize,
    },
    /// A facet, and one of its listed entries.
    Facet(usize, Option<usize>),
    CloseFacet(usize),
    Command(Command),
    Key(Key),
    /// The picture's pane, with where the picture is in it.
    Picture(Rect),
}
