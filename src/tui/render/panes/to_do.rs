//! One line for a record just begun: what is still to do, and the key that goes there.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Pane, Placement};
use crate::check::Severity;
use crate::entry;
use crate::tui::config::Command;
use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{FrameLayout, State};
use crate::tui::text::{self, StyledText};

const MAX_LISTED: usize = 4;

pub struct ToDoPane;

impl Pane for ToDoPane {
    fn placement(&self, state: &State, screen: Rect, _free: Rect) -> Placement {
        let has_room = screen.height >= 16 && state.pictures.mode == PictureMode::Pane;
        match line(state, screen.width.into()) {
            Some(_) if has_room => Placement::Bottom(1),
            _ => Placement::Hidden,
        }
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, _: &mut FrameLayout) {
        let line = line(state, area.width.into()).unwrap_or_default();
        frame.render_widget(line.line(area.width.into()), area);
    }
}

fn line(state: &State, width: usize) -> Option<StyledText> {
    let (doc, theme, cursor) = (&state.doc, &state.theme, state.doc.cursor());
    let (mapping, sheet) = (doc.checking.mapping(), doc.sheet());
    if doc.viewport.is_on_header() || sheet.header_row().is_none() || state.loading.is_some() {
        return None;
    }
    let key = |command: Command, does: &str| {
        StyledText::new(format!("  {}", state.keymap.how_to_run(command)), theme.key)
            .then(format!(" {does}"), theme.faint)
    };
    let starter = |row: usize| {
        let kind = entry::text_in(mapping, sheet, row, &["type"]);
        let is_open = row == cursor.row && !kind.contains(char::is_alphabetic);
        (is_open && !mapping.profile().starters.is_empty())
            .then(|| key(Command::Starter, "kind of item"))
    };
    let in_hand = doc.record_in_hand();
    let begun = in_hand.filter(|&row| doc.is_just_begun(row));
    if let Some((row, mut columns)) = begun.map(|row| (row, doc.to_do(row)))
        && !columns.is_empty()
    {
        let behind = columns
            .iter()
            .filter(|&&it| row == cursor.row && it < cursor.column);
        let behind = behind.count();
        columns.rotate_left(behind);
        let keys =
            (starter(row).unwrap_or_default()).followed_by(key(Command::NextProblem, "next"));
        let heading = format!(" To do ({}): ", columns.len());
        let room = width.saturating_sub(heading.len() + keys.line(width).width() + 1);
        let names: Vec<String> = columns.iter().map(|&it| doc.column_name(it)).collect();
        let list = |count: usize| {
            let more = if count < names.len() { ", …" } else { "" };
            names[..count].join(", ") + more
        };
        let mut lists = (1..=names.len().min(MAX_LISTED)).rev().map(list);
        let list = lists.find(|list| text::width(list) <= room);
        let list = list.unwrap_or_else(|| text::fit(&names[0], room));
        let line = StyledText::new(heading, theme.heading).then(list, Style::new());
        return Some(line.followed_by(keys));
    }
    let like_it = |does| in_hand.map(|_| key(Command::NextItem, does));
    if sheet.is_blank(cursor.row) {
        let keys = [like_it("like the one above"), starter(cursor.row)];
        let line = StyledText::new(" New record:", theme.heading).then(" type, or", Style::new());
        let is_offered = state.settings.hints && keys.iter().any(Option::is_some);
        return is_offered.then(|| {
            keys.into_iter()
                .flatten()
                .fold(line, StyledText::followed_by)
        });
    }
    let findings = doc.checking.row(sheet, begun?).iter();
    Some(
        match findings.filter(|it| it.severity() > Severity::Note).count() {
            0 => StyledText::new(" The required fields are filled in.", theme.good)
                .followed_by(like_it("next item")?),
            count => StyledText::new(
                format!(" To do: {}", text::count(count, "problem")),
                theme.heading,
            )
            .followed_by(key(Command::NextProblem, "next")),
        },
    )
}
