//! The bottom line: the keys that apply now.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::app::KeyHints;
use crate::tui::commands::batch::facets;
use crate::tui::config::{Command, Scope, When};
use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{ClickTarget, Focus, FrameLayout, State, is_fixable};
use crate::tui::text;

struct Entry {
    key: String,
    label: &'static str,
    rank: u8,
    /// What a click on it does.
    target: Option<ClickTarget>,
}

impl Entry {
    /// With the spaces round the key and the label.
    fn width(&self) -> usize {
        text::width(&self.key) + self.label.len() + 3
    }
}

/// `dialog_keys` are those of the open dialog, which replace the commands' keys.
pub fn draw(
    frame: &mut Frame,
    area: Rect,
    state: &State,
    dialog_keys: Option<KeyHints>,
    layout: &mut FrameLayout,
) {
    if !state.pending_keys.is_empty() {
        let pending_keys: Vec<String> = state
            .pending_keys
            .iter()
            .map(|key| key.to_string())
            .collect();
        return frame.render_widget(
            Line::styled(format!(" {}", pending_keys.concat()), state.theme.key),
            area,
        );
    }
    let facet_keys = || (state.focus == Focus::Facets).then(|| facets::keys(state));
    let mut entries = match dialog_keys.or_else(facet_keys) {
        Some(keys) => keys
            .into_iter()
            .map(|(key, label)| Entry {
                key: key.to_owned(),
                label,
                rank: 0,
                target: key
                    .parse()
                    .ok()
                    .filter(|_| key.len() > 1 && key.is_ascii())
                    .map(ClickTarget::Key),
            })
            .collect(),
        None => command_entries(state),
    };
    let is_over = |entries: &[Entry]| {
        entries.iter().map(Entry::width).sum::<usize>() > usize::from(area.width) + 1
    };
    // To fit: drop the optional entries, then shorten `Ctrl-` to `^`, then drop the others.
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
        layout.targets.extend(
            entry
                .target
                .map(|target| (Rect { x, width, ..area }, target)),
        );
        x += width;
    }
    let spans = |entry: Entry| {
        [
            Span::styled(format!(" {}", entry.key), state.theme.key),
            Span::raw(format!(" {} ", entry.label)),
        ]
    };
    frame.render_widget(entries.into_iter().flat_map(spans).collect::<Line>(), area);
}

fn command_entries(state: &State) -> Vec<Entry> {
    let scope = if state.draft.is_some() {
        Scope::Typing
    } else {
        Scope::Sheet
    };
    let entry = |command: Command| {
        let in_lesson = state.lesson.is_some() && scope == Scope::Sheet;
        let in_scope = if in_lesson {
            command.scope() != Scope::Typing && !command.needs().file
        } else {
            command.scope() == scope || command.scope() == Scope::Picture
        };
        let is_out_of_sight =
            state.pictures.mode == PictureMode::ContactSheet && command.needs().changes_cells();
        let can_run = in_scope && !is_out_of_sight && (state.has_sheet() || !command.needs().sheet);
        let entry = command
            .key_bar_entry()
            .filter(|entry| can_run && applies(entry.when, state))?;
        let key = state.keymap.keys(command).next()?;
        // One entry stands for all four directions.
        let key = if command == Command::PanUp {
            key.replace("Up", "arrows")
        } else {
            key
        };
        let leads_back = matches!(
            (command, state.pictures.mode),
            (Command::Picture, PictureMode::FullScreen)
                | (Command::ContactSheet, PictureMode::ContactSheet)
        );
        Some(Entry {
            key,
            label: if leads_back { "back" } else { entry.label },
            rank: entry.rank,
            target: Some(ClickTarget::Command(command)),
        })
    };
    Command::all().filter_map(entry).collect()
}

fn applies(when: When, state: &State) -> bool {
    let (doc, draft) = (&state.doc, state.draft.as_ref());
    let pictures = &state.pictures;
    let fills_screen = pictures.mode == PictureMode::FullScreen;
    match when {
        When::Always => true,
        When::Modified => doc.is_modified(),
        When::Zoomed => state.zoomed,
        When::HasSelection => doc.viewport.has_selection(),
        When::HasVocabulary if !doc.current_phrases().is_empty() => !doc.viewport.is_on_header(),
        When::HasVocabulary => {
            !doc.viewport.is_on_header()
                && doc
                    .current_field()
                    .is_some_and(|field| field.holds_names() || !field.vocabularies().is_empty())
        }
        When::HasForm => !doc.current_forms().is_empty(),
        When::CanComplete => draft.is_some_and(|draft| !draft.ghost().is_empty()),
        When::Overtyping => draft.is_some_and(|draft| draft.is_overtyping),
        When::CanFix => doc.current_findings().into_iter().any(is_fixable),
        When::CellHasFindings => !doc.current_findings().is_empty(),
        When::HasPictures => pictures.are_found(),
        When::PictureFillsScreen => fills_screen,
        When::PictureHasPages => fills_screen && pictures.has_more_pages(),
        When::PictureIsZoomed => pictures.is_zoomed(),
        When::SheetHasFindings => doc.checking.has_findings(),
    }
}
