//! What drawing a frame works out. Drawing cannot change the state, so it returns this, and the
//! runtime stores it with [`State::keep_layout`](super::State::keep_layout).

use std::collections::HashMap;

use ratatui::layout::Rect;

use super::Focus;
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
    pub widths: HashMap<usize, usize>,
}

/// What a click on part of the screen refers to.
#[derive(Clone, Copy)]
pub enum ClickTarget {
    Cell(Focus, GridPosition),
    Command(Command),
    Key(Key),
    /// The picture's pane, with where the picture is in it.
    Picture(Rect),
}
