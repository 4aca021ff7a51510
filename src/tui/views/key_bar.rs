//! The bottom line: the keys that apply now.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::commands::{self, Command, Scope};
use crate::tui::mouse::Target;
use crate::tui::text;

struct Entry {
    key: String,
    label: &'static str,
    rank: u8,
    /// What a click on it does.
    target: Option<Target>,
}

impl Entry {
    /// With the spaces round the key and the label.
    fn width(&self) -> usize {
        text::width(&self.key) + self.label.len() + 3
    }
}

pub fn draw(frame: &mut Frame, area: Rect, app: &mut App) {
    if !app.begun.is_empty() {
        let begun: Vec<String> = app.begun.iter().map(|key| key.to_string()).collect();
        return frame.render_widget(
            Line::styled(format!(" {}", begun.concat()), app.theme.key),
            area,
        );
    }
    let mut entries = match app.dialogs.last() {
        Some(dialog) => dialog
            .keys()
            .into_iter()
            .map(|(key, label)| Entry {
                key: key.to_owned(),
                label,
                rank: 0,
                target: key
                    .parse()
                    .ok()
                    .filter(|_| key.len() > 1 && key.is_ascii())
                    .map(Target::Key),
            })
            .collect(),
        None => advertised(app),
    };
    let is_over = |entries: &[Entry]| {
        entries.iter().map(Entry::width).sum::<usize>() > usize::from(area.width) + 1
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
    let mut x = area.x;
    for entry in &entries {
        let width = entry.width() as u16;
        app.targets.extend(
            entry
                .target
                .map(|target| (Rect { x, width, ..area }, target)),
        );
        x += width;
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
    let entry = |command: &'static Command| {
        let in_lesson = app.sitting.is_some() && scope == Scope::Sheet;
        let in_scope = if in_lesson {
            command.scope != Scope::Typing && !command.needs.file
        } else {
            command.scope == scope
        };
        let can_run = in_scope && (app.has_sheet() || !command.needs.sheet);
        let advert = command
            .advert
            .filter(|advert| can_run && (advert.applies)(app))?;
        let key = app.keymap.keys(command.name).next()?;
        Some(Entry {
            key,
            label: advert.label,
            rank: advert.rank,
            target: Some(Target::Command(command)),
        })
    };
    commands::all().filter_map(entry).collect()
}
