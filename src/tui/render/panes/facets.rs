//! The facets, one under another at the left of the grid.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Pane, Placement};
use crate::batch::Facet;
use crate::tui::config::Command;
use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{ClickTarget, FacetList, Focus, FrameLayout, State};
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::titled_rule;

pub struct FacetPane;

impl Pane for FacetPane {
    fn placement(&self, state: &State, _screen: Rect, free: Rect) -> Placement {
        if state.doc.facets.lists.is_empty() || state.pictures.mode == PictureMode::FullScreen {
            return Placement::Hidden;
        }
        match (state.zoomed, state.focus) {
            (true, Focus::Facets) => Placement::Rest,
            (true, _) => Placement::Hidden,
            (false, _) => Placement::Left((free.width / 5).clamp(28, 40).min(free.width / 2)),
        }
    }

    fn draw(&self, frame: &mut Frame, mut area: Rect, state: &State, layout: &mut FrameLayout) {
        let facets = &state.doc.facets;
        if state.focus != Focus::Facets && area.height > 2 {
            area.height -= 1;
            let key = format!(" {}", state.keymap.how_to_run(Command::Facets));
            let advice =
                StyledText::new(key, state.theme.key).then(" to tick values", state.theme.faint);
            let row = Rect::new(area.x, area.bottom(), area.width, 1);
            frame.render_widget(advice.line(area.width.into()), row);
            layout
                .targets
                .push((row, ClickTarget::Command(Command::Facets)));
        }
        let wanted = facets
            .lists
            .iter()
            .map(|list| 1 + list.total().unwrap_or(0).max(1));
        let heights = share(&Vec::from_iter(wanted), facets.current, area.height.into());
        for (n, height) in heights.into_iter().enumerate() {
            area.height = height as u16;
            if height > 0 {
                draw_list(frame, area, state, n, layout);
            }
            area.y += area.height;
        }
    }
}

/// Deals out the lines evenly, starting with the current list. Where lines are few, it gets
/// enough to be read, and the others get their headings.
fn share(wanted: &[usize], current: usize, mut lines: usize) -> Vec<usize> {
    const READABLE: usize = 4;
    let mut heights = vec![0; wanted.len()];
    heights[current] = wanted[current].min(READABLE).min(lines);
    lines -= heights[current];
    for _ in 0..lines {
        let unfilled = (0..wanted.len()).filter(|&n| heights[n] < wanted[n]);
        match unfilled.min_by_key(|&n| (heights[n], n.abs_diff(current))) {
            Some(n) => heights[n] += 1,
            None => break,
        }
    }
    heights
}

fn draw_list(frame: &mut Frame, area: Rect, state: &State, n: usize, layout: &mut FrameLayout) {
    let (facets, theme) = (&state.doc.facets, &state.theme);
    let list = &facets.lists[n];
    let has_focus = state.focus == Focus::Facets && facets.current == n;
    let ticks = list.ticks(state.doc.viewport.conditions());
    let ticked = ticks.map(|(_, keys)| keys).unwrap_or_default();
    let page = usize::from(area.height - 1).max(1);
    let top = (list.top.min(list.listed().saturating_sub(page)))
        .clamp((list.selected + 1).saturating_sub(page), list.selected);
    layout.facet_scrolls.push((n, top, page));

    let heading = Rect { height: 1, ..area };
    let more = match (top > 0, top + page < list.listed()) {
        (true, true) => "↑↓ ",
        (true, false) => "↑ ",
        (false, true) => "↓ ",
        (false, false) => "",
    };
    let room = usize::from(area.width).saturating_sub(8 + text::width(more));
    let title = title(state, list, has_focus, ticked.len(), room);
    let right = StyledText::new(more, theme.faint).then("×", theme.key);
    let has_close_mark = title.line(area.width.into()).width() <= room;
    titled_rule(frame, heading, theme, title, right);
    layout.targets.push((area, ClickTarget::Facet(n, None)));
    if has_close_mark {
        let mark = Rect::new(area.right().saturating_sub(4), area.y, 3, 1);
        layout.targets.push((mark, ClickTarget::CloseFacet(n)));
    }

    for (row, place) in area.rows().skip(1).zip(top..) {
        let Some(entry) = list.entry(place) else {
            let note = match list.total() {
                _ if place > 0 => "",
                None => " Counting…",
                Some(0) => " No records.",
                Some(_) => " Nothing matches.",
            };
            frame.render_widget(Span::styled(note, theme.faint), row);
            continue;
        };
        let (mark, mark_style) = match ticked.contains(&entry.key.as_str()) {
            true => (" [x] ", theme.key),
            false => (" [ ] ", theme.faint),
        };
        let count = format!(" {} ", text::thousands(entry.count));
        let room = usize::from(row.width).saturating_sub(mark.len() + count.len());
        let label_style = match entry.key.is_empty() || entry.count == 0 {
            true => theme.faint,
            false => Style::new(),
        };
        let line = Line::from(vec![
            Span::styled(mark, mark_style),
            Span::styled(text::pad(entry.label(), room), label_style),
            Span::styled(count, theme.faint),
        ]);
        text::paint(frame.buffer_mut(), row, &line);
        if has_focus && place == list.selected {
            frame.render_widget(Span::raw("▸"), row);
            frame.buffer_mut().set_style(row, theme.cursor);
        }
        layout
            .targets
            .push((row, ClickTarget::Facet(n, Some(place))));
    }
}

/// The column's header, cut short to leave room for the search or the number of ticks.
fn title(
    state: &State,
    list: &FacetList,
    has_focus: bool,
    ticks: usize,
    room: usize,
) -> StyledText {
    let (doc, theme) = (&state.doc, &state.theme);
    let column = doc.sheet().position_of(list.column).unwrap_or_default();
    let mut detail = match list.by {
        Facet::Value => String::new(),
        by => format!(" {}s", by.name()),
    };
    if !list.query().is_empty() {
        detail += &format!(" > {}", list.query());
    } else if ticks > 0 {
        detail += &format!(" ✓{ticks}");
    }
    let name_room = room.saturating_sub(text::width(&detail)).max(6);
    let style = if has_focus { theme.key } else { theme.heading };
    StyledText::new(text::fit(&doc.column_name(column), name_room), style).then(detail, theme.key)
}

#[cfg(test)]
mod tests {
    use super::share;

    #[test]
    fn a_short_list_leaves_its_lines_to_the_others() {
        assert_eq!(share(&[3, 50, 50], 1, 17), [3, 7, 7]);
        assert_eq!(share(&[3, 2], 0, 17), [3, 2]);
        assert_eq!(share(&[9; 6], 5, 7), [0, 0, 1, 1, 1, 4]);
    }
}
