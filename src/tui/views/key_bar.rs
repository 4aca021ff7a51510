//! The bottom line: the keys that apply now.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::commands::{self, Command, Scope};
use crate::tui::text;

struct Entry {
    key: String,
    label: &'static str,
    rank: u8,
}

pub fn draw(frame: &mut Frame, area: Rect, app: &App) {
    let mut entries = match app.dialogs.last() {
        Some(dialog) => dialog
            .keys()
            .into_iter()
            .map(|(key, label)| Entry {
                key: key.to_owned(),
                label,
                rank: 0,
            })
            .collect(),
        None => advertised(app),
    };
    let is_over = |entries: &[Entry]| {
        let widths = entries
            .iter()
            .map(|entry| text::width(&entry.key) + entry.label.len() + 3);
        widths.sum::<usize>() > usize::from(area.width) + 1
    };
    // Spelling out Ctrl is worth more than the optional entries, and less than the others.
    let drop_from = |entries: &mut Vec<Entry>, least_rank: u8| {
        while let Some(last) = (0..entries.len())
            .filter(|&n| entries[n].rank >= least_rank)
            .max_by_key(|&n| entries[n].rank)
        {
            if !is_over(entries) {
                break;
            }
            entries.remove(last);
        }
    };
    drop_from(&mut entries, 6);
    if is_over(&entries) {
        entries
            .iter_mut()
            .for_each(|entry| entry.key = entry.key.replace("Ctrl-", "^"));
        drop_from(&mut entries, 0);
    }
    let spans = |entry: Entry| {
        [
            Span::styled(format!(" {}", entry.key), app.theme.key),
            Span::raw(format!(" {} ", entry.label)),
        ]
    };
    frame.render_widget(entries.into_iter().flat_map(spans).collect::<Line>(), area);
}

fn advertised(app: &App) -> Vec<Entry> {
    let scope = if app.draft.is_some() {
        Scope::Typing
    } else {
        Scope::Sheet
    };
    let entry = |command: &Command| {
        let in_scope = command.scope == scope && (app.has_sheet() || !command.needs.sheet);
        let advert = command
            .advert
            .filter(|advert| in_scope && (advert.applies)(app))?;
        let key = app.keymap.keys(command.name).next()?.to_string();
        Some(Entry {
            key,
            label: advert.label,
            rank: advert.rank,
        })
    };
    commands::all().filter_map(entry).collect()
}
