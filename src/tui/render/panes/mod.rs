//! The panes between the title bar and the key bar.
//!
//! To add one, implement [`Pane`] in a file here and list it in [`Panes::default`].

mod cell_marks;
mod contact_sheet;
mod facets;
mod family_marks;
mod filter_bar;
mod grid;
mod guidance;
mod lesson;
mod picture;
mod record;
mod to_do;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::tui::state::{FrameLayout, State};

trait Pane {
    /// Runs before each frame, for a pane that keeps data of its own, such as a job's result.
    fn update(&mut self, _state: &State) {}

    /// Which part of `free`, the room that earlier panes have left, this pane takes.
    fn placement(&self, state: &State, screen: Rect, free: Rect) -> Placement;

    /// Draws the pane, and adds its click targets and scroll position to `layout`.
    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, layout: &mut FrameLayout);
}

enum Placement {
    Hidden,
    /// This many lines at the top.
    Top(u16),
    /// This many lines at the bottom.
    Bottom(u16),
    /// This many columns at the left, before a divider.
    Left(u16),
    /// This many columns at the right, behind a divider.
    Right(u16),
    /// All that is left, which hides the later panes.
    Rest,
}

/// Every pane, in the order in which they are given room.
pub struct Panes(Vec<Box<dyn Pane>>);

impl Default for Panes {
    fn default() -> Self {
        Self(vec![
            Box::new(guidance::GuidancePane),
            Box::new(to_do::ToDoPane),
            Box::new(lesson::LessonPane),
            Box::new(facets::FacetPane),
            Box::new(filter_bar::FilterBar::default()),
            Box::new(contact_sheet::ContactSheet),
            Box::new(record::RecordPane),
            Box::new(picture::PicturePane),
            Box::new(grid::GridPane),
        ])
    }
}

impl Panes {
    pub fn update(&mut self, state: &State) {
        self.0.iter_mut().for_each(|pane| pane.update(state));
    }

    pub(super) fn draw(
        &self,
        frame: &mut Frame,
        mut free: Rect,
        state: &State,
        layout: &mut FrameLayout,
    ) {
        for pane in &self.0 {
            let mut area = free;
            match pane.placement(state, frame.area(), free) {
                Placement::Hidden => continue,
                Placement::Rest => return pane.draw(frame, free, state, layout),
                Placement::Top(height) => {
                    area.height = height.min(free.height);
                    free.height -= area.height;
                    free.y = area.bottom();
                }
                Placement::Bottom(height) => {
                    area.height = height.min(free.height);
                    free.height -= area.height;
                    area.y = free.bottom();
                }
                Placement::Left(width) => {
                    area.width = width.min(free.width.saturating_sub(1));
                    free.width = free.width.saturating_sub(area.width + 1);
                    free.x = area.right() + 1;
                    draw_divider(frame, area.right(), free, state);
                }
                Placement::Right(width) => {
                    area.width = width.min(free.width.saturating_sub(1));
                    free.width = free.width.saturating_sub(area.width + 1);
                    area.x = free.right() + 1;
                    draw_divider(frame, free.right(), free, state);
                }
            }
            pane.draw(frame, area, state, layout);
        }
    }
}

fn draw_divider(frame: &mut Frame, x: u16, beside: Rect, state: &State) {
    for row in (Rect {
        x,
        width: 1,
        ..beside
    })
    .rows()
    {
        frame.render_widget(Span::styled("║", state.theme.border), row);
    }
}
