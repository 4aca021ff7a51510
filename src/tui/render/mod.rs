//! Drawing the screen: the title bar, the panes, the key bar and the top dialog.
//!
//! Drawing only reads the state. What it works out on the way (scroll positions, sizes and click
//! targets) is returned to the runtime.

mod key_bar;
mod panes;
mod title_bar;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout};
use ratatui::text::Text;

use crate::tui::app::{App, Dialog, DialogLayout};
use crate::tui::state::{FrameLayout, State};
use crate::tui::terminal::capabilities;
use crate::tui::terminal::graphics::Placed;
use crate::tui::text::StyledText;
pub use panes::Panes;

const SMALLEST: (u16, u16) = (40, 12);

pub fn draw(frame: &mut Frame, app: &App, panes: &Panes) -> (FrameLayout, DialogLayout) {
    let (mut layout, dialog_layout) = draw_parts(
        frame,
        &app.state,
        panes,
        app.dialogs.last().map(Box::as_ref),
    );
    if app.state.settings.ascii {
        capabilities::to_ascii(frame.buffer_mut());
    }
    layout.pictures.retain(
        |Placed {
             area,
             picture,
             ground,
         }| picture.draw_placeholders(*area, frame.buffer_mut(), *ground),
    );
    (layout, dialog_layout)
}

fn draw_parts(
    frame: &mut Frame,
    state: &State,
    panes: &Panes,
    dialog: Option<&dyn Dialog>,
) -> (FrameLayout, DialogLayout) {
    let (screen, mut layout) = (frame.area(), FrameLayout::default());
    frame.buffer_mut().set_style(screen, state.theme.text);
    if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
        let message = format!(
            "Make the window bigger: recto needs {} columns and {} lines.",
            SMALLEST.0, SMALLEST.1
        );
        frame.render_widget(
            Text::from(StyledText::plain(message).lines(screen.width.into())),
            screen,
        );
        return (layout, DialogLayout::None);
    }
    let [top, middle, bottom] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
    ])
    .areas(screen);
    title_bar::draw(frame, top, state);
    if state.has_sheet() {
        panes.draw(frame, middle, state, &mut layout);
    }
    key_bar::draw(frame, bottom, state, dialog.map(Dialog::keys), &mut layout);
    let dialog_layout = dialog.map_or(DialogLayout::None, |dialog| {
        dialog.draw(frame, middle, state)
    });
    (layout, dialog_layout)
}
