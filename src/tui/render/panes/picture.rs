//! The current record's picture: under the grid, or over the whole screen.

use std::path::Path;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Text;

use super::{Pane, Placement};
use crate::tui::config::Command;
use crate::tui::state::pictures::{Content, PictureMode, PictureRoom, Prepared};
use crate::tui::state::{ClickTarget, FrameLayout, State};
use crate::tui::terminal::graphics::{PictureSetting, Placed, Protocol};
use crate::tui::text::StyledText;
use crate::tui::widgets::titled_rule;

/// The smallest screen on which the pane appears unasked.
const ROOMY: (u16, u16) = (110, 30);

pub struct PicturePane;

impl Pane for PicturePane {
    fn placement(&self, state: &State, screen: Rect, free: Rect) -> Placement {
        let pictures = &state.pictures;
        let is_roomy = screen.width >= ROOMY.0 && screen.height >= ROOMY.1;
        let by_default = is_roomy && state.settings.pictures != PictureSetting::Off;
        if pictures.mode == PictureMode::FullScreen {
            Placement::Rest
        } else if state.zoomed
            || !pictures.are_found()
            || !pictures.wants_pane.unwrap_or(by_default)
        {
            Placement::Hidden
        } else if is_roomy {
            Placement::Bottom(free.height * 64 / 100)
        } else {
            Placement::Right(free.width / 2)
        }
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, layout: &mut FrameLayout) {
        let [heading, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        if body.is_empty() {
            return;
        }
        layout.picture_room = Some(PictureRoom::One(body.as_size()));
        let pictures = &state.pictures;
        let slot = pictures
            .slots
            .first()
            .filter(|_| matches!(pictures.room, Some(PictureRoom::One(_))));
        let shown = slot.and_then(|slot| slot.shown.as_deref());
        let is_loading = slot.is_none_or(|slot| slot.is_loading());
        let (title, keys) = (
            title(state, shown.filter(|_| !is_loading), area.width),
            keys(state),
        );
        titled_rule(frame, heading, &state.theme, title, keys);
        let picture = match shown {
            _ if pictures.item.files.is_empty() => {
                draw_message(
                    frame,
                    body,
                    StyledText::new(why_no_file(state), state.theme.faint),
                );
                None
            }
            Some(shown) => draw_content(frame, body, state, shown, layout),
            None => {
                draw_message(frame, body, StyledText::new("Loading…", state.theme.faint));
                None
            }
        };
        layout
            .targets
            .push((body, ClickTarget::Picture(picture.unwrap_or(body))));
    }
}

/// Draws a picture in the middle of `area` and returns where, or else says what there is instead.
pub(super) fn draw_content(
    frame: &mut Frame,
    area: Rect,
    state: &State,
    shown: &Prepared,
    layout: &mut FrameLayout,
) -> Option<Rect> {
    let message = match &shown.content {
        // One made for another pane waits for its replacement, rather than be sent again.
        Content::Picture(_) if shown.spec.room != area.as_size() => return None,
        Content::Picture(picture) => {
            let size = picture.size();
            let x = area.x + area.width.checked_sub(size.width)? / 2;
            let y = area.y + area.height.checked_sub(size.height)? / 2;
            let area = Rect::new(x, y, size.width, size.height);
            picture.draw_blocks(area, frame.buffer_mut());
            layout.pictures.push(Placed {
                area,
                picture: picture.clone(),
                ground: state.theme.text,
            });
            return Some(area);
        }
        Content::Recording => StyledText::new("A recording: ", state.theme.heading)
            .then(shown.facts.join(", "), state.theme.text),
        Content::Failure(reason) => StyledText::new(reason, state.theme.warning),
    };
    draw_message(frame, area, message);
    None
}

pub(super) fn draw_message(frame: &mut Frame, area: Rect, message: StyledText) {
    let width = usize::from(area.width).saturating_sub(2).clamp(1, 70);
    let lines = message.clipped(width, usize::from(area.height).max(1));
    let area = area.centered_vertically(Constraint::Length(lines.len() as u16));
    frame.render_widget(Text::from(lines).centered(), area);
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The file's name, the page and the zoom, and as many of the file's facts as there is room for.
fn title(state: &State, shown: Option<&Prepared>, width: u16) -> StyledText {
    let (pictures, item) = (&state.pictures, &state.pictures.item);
    let name = item.path().map_or("Picture".to_owned(), file_name);
    let mut place = String::new();
    if item.files.len() > 1 {
        place += &format!(" · file {} of {}", item.file + 1, item.files.len());
    }
    if let Some(pages @ 2..) = pictures.pages() {
        place += &format!(" · page {} of {pages}", item.page + 1);
    }
    if pictures.view.is_zoomed() {
        place += &format!(" · {:.0}%", (pictures.view.scale * 100.0).max(1.0));
    }
    let mut room = usize::from(width)
        .saturating_sub(name.len() + place.len() + 8 + keys(state).line(width.into()).width());
    let mut facts = String::new();
    let pictured = shown.filter(|shown| matches!(shown.content, Content::Picture(_)));
    for fact in pictured.into_iter().flat_map(|shown| &shown.facts) {
        let Some(left) = room.checked_sub(fact.len() + 3) else {
            break;
        };
        room = left;
        facts += &format!(" · {fact}");
    }
    StyledText::new(name, state.theme.heading)
        .then(place, state.theme.text)
        .then(facts, state.theme.faint)
}

fn keys(state: &State) -> StyledText {
    let pictures = &state.pictures;
    let (command, does) = match pictures.mode {
        PictureMode::FullScreen if pictures.graphics.protocol == Protocol::Blocks => {
            (Command::Browser, " for a sharp picture")
        }
        PictureMode::FullScreen => (Command::Picture, " back"),
        _ if pictures.has_more_pages() => (Command::NextPage, " next page"),
        _ => (Command::Picture, " full screen"),
    };
    StyledText::new(state.keymap.how_to_run(command), state.theme.key).then(does, state.theme.faint)
}

fn why_no_file(state: &State) -> String {
    let (doc, row) = (&state.doc, state.doc.cursor().row);
    let Some(files) = &state.pictures.finder.files else {
        return "Looking for the items' files…".to_owned();
    };
    if !doc.sheet().body().contains(&row) {
        return "Move to a record to see its picture.".to_owned();
    }
    match files
        .names(doc.sheet(), doc.checking.mapping(), row)
        .first()
    {
        Some(name) => format!("There is no file {name} in {}.", files.folder().display()),
        None => "This record names no file.".to_owned(),
    }
}
