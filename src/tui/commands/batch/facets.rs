//! Opening and closing facets, and the keys of their pane.

use crossterm::event::KeyCode;

use super::operations::{KnownOperation, RowScope};
use super::{filter_sort, operations};
use crate::batch::{self, Condition, Facet};
use crate::tui::app::{App, KeyHints, Reply};
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, Prompt};
use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{Document, FacetList, Focus, State};
use crate::tui::terminal::Key;

/// A job that counts the current column's values among the records shown.
pub fn counting(doc: &Document, by: Facet) -> impl FnOnce() -> Vec<(String, usize)> + Send + use<> {
    let (sheet, rows, column) = (
        doc.sheet().clone(),
        doc.shown_records(),
        doc.cursor().column,
    );
    let separator = doc.checking.mapping().separator(column).map(str::to_owned);
    move || batch::facet(&sheet, column, separator.as_deref(), &rows, by)
}

/// Opens a facet for each selected column.
pub fn facet(app: &mut App, by: Facet) {
    open(app, app.state.doc.viewport.selected_columns(), by);
}

/// A column has one facet, so asking for another kind replaces it.
fn open(app: &mut App, columns: Vec<usize>, by: Facet) {
    let doc = &mut app.state.doc;
    let mut replaced = Vec::new();
    for column in columns {
        let Some(&id) = doc.sheet().columns().get(column) else {
            continue;
        };
        let new = FacetList::new(id, doc.field_name(column), by);
        let lists = &mut doc.facets.lists;
        let place = lists.iter().position(|list| list.column == id);
        doc.facets.current = place.unwrap_or(lists.len());
        match place {
            Some(n) if lists[n].by == by => {}
            Some(n) => replaced.push(std::mem::replace(&mut lists[n], new)),
            None => lists.push(new),
        }
    }
    focus(&mut app.state);
    drop_ticks(app, &replaced);
}

pub fn focus(state: &mut State) {
    (state.focus, state.doc.facets.is_searching) = (Focus::Facets, false);
    if state.pictures.mode == PictureMode::FullScreen {
        state.pictures.mode = PictureMode::Pane;
    }
}

/// Goes to the facets or back. If there are none, opens the current column's.
pub fn switch(app: &mut App) {
    match app.state.focus {
        Focus::Facets => app.state.focus = Focus::Grid,
        _ if app.state.doc.facets.lists.is_empty() => facet(app, Facet::Value),
        _ => focus(&mut app.state),
    }
}

pub fn close(app: &mut App, n: usize) {
    if n < app.state.doc.facets.lists.len() {
        let closed = app.state.doc.facets.remove(n);
        drop_ticks(app, &[closed]);
    }
}

pub fn close_all(app: &mut App) {
    let closed = std::mem::take(&mut app.state.doc.facets).lists;
    drop_ticks(app, &closed);
}

fn drop_ticks(app: &mut App, lists: &[FacetList]) {
    let mut conditions = app.state.doc.viewport.conditions().to_vec();
    let before = conditions.len();
    for list in lists {
        if let Some((own, _)) = list.ticks(&conditions) {
            conditions.remove(own);
        }
    }
    if conditions.len() < before {
        filter_sort::set_ticked(app, conditions);
    }
}

/// Ticks the selected entry, or unticks it.
pub fn toggle(app: &mut App) {
    let (facets, old) = (&app.state.doc.facets, app.state.doc.viewport.conditions());
    let list = &facets.lists[facets.current];
    let Some(entry) = list.entry(list.selected) else {
        return;
    };
    let (place, mut keys) = match list.ticks(old) {
        Some((own, keys)) => (own..own + 1, keys),
        None => (old.len()..old.len(), Vec::new()),
    };
    if keys.contains(&entry.key.as_str()) {
        keys.retain(|key| *key != entry.key);
    } else {
        keys.push(&entry.key);
    }
    let mut conditions = old.to_vec();
    conditions.splice(
        place,
        Condition::from_facet_keys(&list.field, list.by, &keys),
    );
    filter_sort::set_ticked(app, conditions);
}

/// Whether the facets keep the keys after this command. Others act on cells, so the grid takes over.
pub fn keeps_focus(command: Command) -> bool {
    use Command::*;
    matches!(
        command,
        Facets | Filter | Help | Palette | Redo | Save | ShowAll | SwitchPane | Undo | Zoom
    )
}

pub fn keys(state: &State) -> KeyHints {
    let facets = &state.doc.facets;
    let Some(list) = facets.lists.get(facets.current) else {
        return Vec::new();
    };
    let next_kind = match list.by {
        Facet::Value => "shapes",
        Facet::Shape => "lengths",
        Facet::Length => "values",
    };
    let has_query = !list.query().is_empty();
    [
        Some(("Enter", "tick")),
        (facets.lists.len() > 1).then_some(("Tab", "next")),
        (!facets.is_searching).then_some(("+", "add")),
        (list.by == Facet::Value).then_some(("F2", "rename")),
        Some(("F3", next_kind)),
        Some(("Delete", "close")),
        Some(("Esc", if has_query { "list all" } else { "grid" })),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// `None` for a key that is not the pane's, such as Ctrl-S.
pub fn press(app: &mut App, key: Key) -> Option<Reply> {
    let facets = &mut app.state.doc.facets;
    let (current, count) = (facets.current, facets.lists.len());
    let list = facets.lists.get_mut(current)?;
    if key.alt || (key.ctrl && !matches!(key.code, KeyCode::Home | KeyCode::End)) {
        return None;
    }
    let needs_entries = matches!(
        key.code,
        KeyCode::Enter | KeyCode::Char(' ') | KeyCode::F(2) | KeyCode::Down | KeyCode::PageDown
    );
    if needs_entries && list.total().is_none() {
        return Some(Reply::Wait);
    }
    let was_searching = std::mem::take(&mut facets.is_searching);
    match key.code {
        KeyCode::Up => list.move_by(-1),
        KeyCode::Down => list.move_by(1),
        KeyCode::PageUp => list.move_by(-(list.page as isize)),
        KeyCode::PageDown => list.move_by(list.page as isize),
        KeyCode::Home => list.move_by(isize::MIN),
        KeyCode::End => list.move_by(isize::MAX),
        KeyCode::Tab if key.shift => facets.current = (current + count - 1) % count,
        KeyCode::Tab => facets.current = (current + 1) % count,
        KeyCode::Left => {}
        KeyCode::Esc if !list.query().is_empty() => list.search(String::new()),
        KeyCode::Esc | KeyCode::Right => app.state.focus = Focus::Grid,
        KeyCode::Enter => toggle(app),
        KeyCode::Char(' ') if !was_searching => toggle(app),
        KeyCode::Char('+') if !was_searching => choose_column(app),
        KeyCode::Insert => choose_column(app),
        KeyCode::Delete => close(app, current),
        KeyCode::F(2) => rename(app),
        KeyCode::F(3) => count_another_way(app),
        KeyCode::Backspace => {
            let mut query = list.query().to_owned();
            query.pop();
            facets.is_searching = !query.is_empty();
            list.search(query);
        }
        KeyCode::Char(typed) => {
            let start = if was_searching { list.query() } else { "" };
            list.search(format!("{start}{typed}"));
            facets.is_searching = true;
        }
        _ => return None,
    }
    Some(Reply::Stay)
}

/// Pasted text is searched for.
pub fn paste(state: &mut State, text: &str) {
    let facets = &mut state.doc.facets;
    if let Some(list) = facets.lists.get_mut(facets.current) {
        list.search(text.lines().next().unwrap_or_default().to_owned());
    }
}

fn choose_column(app: &mut App) {
    let doc = &app.state.doc;
    let is_free = |&column: &usize| {
        let id = doc.sheet().columns()[column];
        doc.facets.lists.iter().all(|list| list.column != id)
    };
    let columns: Vec<usize> = (0..doc.sheet().column_count()).filter(is_free).collect();
    let item = |&column: &usize| Item::new(doc.column_name(column));
    let items = columns.iter().map(item).collect();
    app.open(Menu::new("Add a facet", items, move |app, chosen| {
        open(app, vec![columns[chosen]], Facet::Value)
    }));
}

fn count_another_way(app: &mut App) {
    let doc = &app.state.doc;
    let list = &doc.facets.lists[doc.facets.current];
    let next = match list.by {
        Facet::Value => Facet::Shape,
        Facet::Shape => Facet::Length,
        Facet::Length => Facet::Value,
    };
    let columns = Vec::from_iter(doc.sheet().position_of(list.column));
    open(app, columns, next);
}

fn rename(app: &mut App) {
    let facets = &app.state.doc.facets;
    let list = &facets.lists[facets.current];
    let Some(entry) = list
        .entry(list.selected)
        .filter(|_| list.by == Facet::Value)
    else {
        return;
    };
    let (field, old, suggestion) = (list.field.clone(), entry.key.clone(), entry.key.clone());
    let prompt = Prompt::new(
        "Rename everywhere",
        "Leave this empty to remove the value.",
        move |app, new| {
            let step = if old.is_empty() {
                KnownOperation::FillBlanks.step([&*field, new])
            } else {
                KnownOperation::RenameValue.step([&*field, &old, new])
            };
            operations::preview(app, step.into_iter().collect(), RowScope::Sheet);
            Ok(())
        },
    );
    app.open(prompt.with_text(&suggestion));
}
