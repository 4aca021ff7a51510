//! Choosing a term for the current cell from its field's vocabularies and the sheet's own terms.

mod searcher;
mod view;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::list::ListPlace;
use super::{Dialog, KeyHints, Reply};
use crate::tui::actions::editing;
use crate::tui::app::App;
use crate::tui::input::Input;
use crate::tui::key::Key;
use crate::value::list;
use searcher::Searcher;

struct Picker {
    title: String,
    query: Input,
    searcher: Searcher,
    place: ListPlace,
}

pub fn applies(app: &App) -> bool {
    !app.doc.view.is_on_header()
        && app
            .doc
            .current_field()
            .is_some_and(|field| !field.vocabularies().is_empty())
}

pub fn open(app: &mut App) {
    if app.doc.view.is_on_header() {
        return app.say("This is the header. Move down to a record to pick a term.");
    }
    let title = app.doc.column_name(app.doc.cursor().column);
    let searcher = Searcher::for_current_column(&app.doc);
    app.open(Picker {
        title,
        query: Input::new(""),
        searcher,
        place: ListPlace::default(),
    });
}

/// Adds to a field that repeats, and replaces in any other.
fn take(app: &mut App, term: &str) {
    let (cell, old) = (app.doc.cursor(), app.doc.current_text());
    let new = match app.doc.checking.mapping().separator(cell.column) {
        Some(separator) if list::items(old, separator).any(|(_, item)| item == term) => {
            return app.say(format!("{term} is already there."));
        }
        Some(separator) => match list::items(old, separator).last() {
            Some((last, _)) => format!("{}{separator}{term}", &old[..last.end]),
            None => term.to_owned(),
        },
        None => term.to_owned(),
    };
    editing::set_cell(app, cell, &new, "choice");
}

impl Picker {
    fn search(&mut self) {
        if self.searcher.ask(self.query.text()) {
            self.place = ListPlace::default();
        }
    }
}

impl Dialog for Picker {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        let chooses = matches!(key.code, KeyCode::Enter | KeyCode::Up | KeyCode::Down);
        match key.code {
            KeyCode::Esc => return Reply::Close,
            _ if chooses && !self.searcher.is_current() => return Reply::Wait,
            KeyCode::Enter => {
                if let Some(offer) = self.searcher.offers().get(self.place.selected) {
                    take(app, &offer.hit.term.label);
                    return Reply::Close;
                }
            }
            _ if self.place.press(key, self.searcher.offers().len()) => {}
            _ if self.query.handle(key) => self.search(),
            _ => {}
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &mut App) -> Reply {
        self.query.paste(text);
        self.search();
        Reply::Stay
    }

    fn poll(&mut self, app: &mut App) -> Reply {
        self.searcher.poll(&app.jobs);
        Reply::Stay
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, app: &App) {
        view::draw(self, frame, area, app);
    }

    fn keys(&self) -> KeyHints {
        vec![("↑↓", "move"), ("Enter", "take the term"), ("Esc", "back")]
    }
}
