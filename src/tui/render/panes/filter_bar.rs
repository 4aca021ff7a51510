//! A line that says how the grid differs from the file: filtered, sorted, folded, or with columns hidden.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Pane, Placement};
use crate::tui::config::Command;
use crate::tui::state::{Document, FrameLayout, State};
use crate::tui::text;

fn describe(doc: &Document) -> Option<String> {
    let mut parts = Vec::new();
    if let Some(filter_sort) = doc.viewport.filter_sort() {
        if !filter_sort.conditions.is_empty() {
            parts.push(format!(
                "{} shown, where {}",
                text::thousands(filter_sort.len()),
                doc.written_filter()
            ));
        }
        let key = |&(id, descending)| {
            Some(format!(
                "{} {}",
                doc.column_name(doc.sheet().position_of(id)?),
                if descending { '↓' } else { '↑' }
            ))
        };
        let keys: Vec<String> = filter_sort.sort.iter().filter_map(key).collect();
        parts.extend((!keys.is_empty()).then(|| format!("sorted by {}", keys.join(", "))));
    }
    let folded = doc.viewport.folded_count();
    parts.extend((folded > 0).then(|| format!("{} folded", text::count(folded, "record"))));
    let hidden = doc
        .sheet()
        .column_count()
        .saturating_sub(doc.viewport.columns().len());
    parts.extend((hidden > 0).then(|| format!("{} hidden", text::count(hidden, "column"))));
    (!parts.is_empty()).then(|| parts.join(" · "))
}

#[derive(Default)]
pub struct FilterBar {
    /// `None` while the grid shows the file as it is.
    description: Option<String>,
}

impl Pane for FilterBar {
    fn update(&mut self, state: &State) {
        self.description = describe(&state.doc);
    }

    fn placement(&self, _: &State, _screen: Rect, _free: Rect) -> Placement {
        match self.description {
            Some(_) => Placement::Top(1),
            None => Placement::Hidden,
        }
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, _: &mut FrameLayout) {
        let Some(description) = &self.description else {
            return;
        };
        let advice = format!(
            "  {} ",
            state
                .keymap
                .how_to_run(if state.doc.viewport.filter_sort().is_some() {
                    Command::Filter
                } else if state.doc.viewport.folded_count() > 0 {
                    Command::FoldAll
                } else {
                    Command::ShowColumns
                })
        );
        let room = usize::from(area.width).saturating_sub(text::width(&advice));
        frame.render_widget(
            Line::styled(
                text::pad(&format!(" {description}"), room) + &advice,
                state.theme.selection,
            ),
            area,
        );
    }
}
