//! Many records as thumbnails, a page at a time.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect, Size};
use ratatui::text::Line;

use super::picture::{draw_content, draw_message};
use super::{Pane, Placement};
use crate::tui::config::{Command, theme};
use crate::tui::state::pictures::{self, PictureMode, PictureRoom};
use crate::tui::state::{ClickTarget, FrameLayout, GridPosition, State};
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::titled_rule;

/// The least that a thumbnail takes, with its caption and the gap beside it.
const TILE: Size = Size::new(25, 9);

pub struct ContactSheet;

impl Pane for ContactSheet {
    fn placement(&self, state: &State, _screen: Rect, _free: Rect) -> Placement {
        match state.pictures.mode {
            PictureMode::ContactSheet => Placement::Rest,
            _ => Placement::Hidden,
        }
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, layout: &mut FrameLayout) {
        let [heading, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        if body.height < 2 {
            return;
        }
        let (columns, rows) = (
            (body.width / TILE.width).max(1),
            (body.height / TILE.height).max(1),
        );
        let tile = Size::new(body.width / columns, body.height / rows);
        let size = Size::new(tile.width - 2, tile.height - 1);
        let room = PictureRoom::Thumbnails {
            size,
            columns: columns.into(),
            rows: rows.into(),
        };
        layout.picture_room = Some(room);

        let viewport = &state.doc.viewport;
        let lines = pictures::contact_lines(viewport, usize::from(columns) * usize::from(rows));
        let number = |line: usize| text::thousands(line.saturating_sub(viewport.first_record()));
        let place = format!(
            " · {} to {} of {}",
            number((lines.start + 1).min(lines.end)),
            number(lines.end),
            number(viewport.last_line())
        );
        let title =
            StyledText::new("Contact sheet", state.theme.heading).then(place, state.theme.faint);
        let keys = StyledText::new(state.keymap.how_to_run(Command::Edit), state.theme.key)
            .then(" to the record", state.theme.faint);
        titled_rule(frame, heading, &state.theme, title, keys);

        let slots = if state.pictures.room == Some(room) {
            &state.pictures.slots[..]
        } else {
            &[]
        };
        for (n, line) in (0..).zip(lines) {
            let (x, y) = (
                body.x + n % columns * tile.width,
                body.y + n / columns * tile.height,
            );
            let thumbnail = Rect::new(x + 1, y, size.width, size.height);
            match slots
                .get(usize::from(n))
                .map(|slot| (slot.has_file(), &slot.shown))
            {
                Some((false, _)) => draw_message(
                    frame,
                    thumbnail,
                    StyledText::new("No file", state.theme.faint),
                ),
                Some((_, Some(shown))) => _ = draw_content(frame, thumbnail, state, shown, layout),
                _ => {}
            }
            let below = Rect {
                y: thumbnail.bottom(),
                height: 1,
                ..thumbnail
            };
            frame.render_widget(caption(state, line, size.width.into()), below);
            let position = GridPosition {
                line,
                ..viewport.cursor
            };
            layout.targets.push((
                thumbnail.union(below),
                ClickTarget::Cell(state.focus, position),
            ));
        }
    }
}

/// The row's number and title, after the mark of its worst finding.
fn caption(state: &State, line: usize, width: usize) -> Line<'static> {
    let (doc, row) = (&state.doc, state.doc.viewport.row_at(line));
    let worst = doc
        .checking
        .row(doc.sheet(), row)
        .iter()
        .map(|finding| finding.severity())
        .max();
    let mark = worst.map_or(String::new(), |severity| {
        format!("{} ", theme::symbol(severity))
    });
    let title = text::fit(pictures::record_title(doc, row), width);
    let style = if line == doc.viewport.cursor.line {
        state.theme.cursor
    } else {
        state.theme.text
    };
    Line::styled(
        text::fit(&format!("{mark}{} {title}", row + 1), width),
        style,
    )
    .centered()
}
