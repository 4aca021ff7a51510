//! Choosing terms for the current cell from its field's vocabularies and the sheet's own terms.

mod cell;
mod drawing;
mod names;
mod searcher;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::commands::project::{online, vocabularies};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::widgets::{ListState, TextInput};
use crate::vocab::{self, Installer, Lookup, Suggestion, Term};
pub use cell::styled;
use searcher::Searcher;

struct Picker {
    query: TextInput,
    searcher: Searcher,
    list_state: ListState,
    /// The pages of related terms that the user has opened, the current one last.
    related_terms: Vec<RelatedTerms>,
    /// The list of the cell's own values, while they are being reordered or removed.
    arranging: Option<ListState>,
    repeats: bool,
    /// Installs the whole of a vocabulary of which the field has only a part.
    installer: Option<Installer>,
    /// The titles of the lists that have only some of their terms.
    partial_lists: Vec<String>,
    offers_look_up: bool,
}

/// A term with its broader, narrower and related terms.
struct RelatedTerms {
    /// Each term with its relation, such as "broader". The term itself is among them.
    terms: Vec<(&'static str, Term)>,
    source: String,
    list_state: ListState,
}

/// A line of the search's results.
enum Choice<'a> {
    /// Comes first while nothing is typed, so that Enter adds no term that nobody chose.
    Close,
    Suggestion(&'a Suggestion),
    Keep,
    Propose,
    LookUp,
}

pub fn open(app: &mut App) {
    if app.state.doc.viewport.selected_records().is_empty() {
        return app
            .state
            .say("This is the header. Move down to a record to pick a term.");
    }
    let searcher = Searcher::for_current_column(&app.state);
    let partial = || searcher.lists().iter().filter(|list| !list.is_complete());
    let installer = partial()
        .filter_map(|list| vocab::installer_for(list.name()))
        .find(|installer| !vocab::get(&installer.name).is_some_and(|list| list.is_complete()));
    let partial_lists = partial().map(|list| list.title().to_owned()).collect();
    let repeats = cell::separator(&app.state.doc).is_some();
    app.open(Picker {
        query: TextInput::new(""),
        searcher,
        list_state: ListState::default(),
        related_terms: Vec::new(),
        arranging: None,
        repeats,
        installer,
        partial_lists,
        offers_look_up: online::is_offered(&app.state),
    });
}

impl Picker {
    fn typed(&self) -> &str {
        self.query.text().trim()
    }

    fn choices(&self) -> Vec<Choice<'_>> {
        let suggestions = self.searcher.suggestions();
        let is_new = !self.typed().is_empty()
            && suggestions
                .iter()
                .all(|suggestion| !suggestion.hit.term.label.eq_ignore_ascii_case(self.typed()));
        let mut choices = Vec::from_iter(self.typed().is_empty().then_some(Choice::Close));
        choices.extend(suggestions.iter().map(Choice::Suggestion));
        if is_new {
            choices.extend([Choice::Keep, Choice::Propose]);
            choices.extend(self.offers_look_up.then_some(Choice::LookUp));
        }
        choices
    }

    /// The highlighted term, with the title of its list.
    fn current(&self) -> Option<(&Term, &str)> {
        match self.related_terms.last() {
            Some(related_terms) => Some((
                &related_terms
                    .terms
                    .get(related_terms.list_state.selected)?
                    .1,
                &related_terms.source,
            )),
            None => match self.choices().into_iter().nth(self.list_state.selected)? {
                Choice::Suggestion(suggestion) => {
                    Some((&suggestion.hit.term, suggestion.source.as_str()))
                }
                _ => None,
            },
        }
    }

    fn has_related(&self) -> bool {
        self.current().is_some_and(|(term, _)| {
            [&term.broader, &term.narrower, &term.related]
                .iter()
                .any(|terms| !terms.is_empty())
        })
    }

    fn open_related(&mut self) {
        let Some((term, source)) = self.current() else {
            return;
        };
        let list = self
            .searcher
            .lists()
            .iter()
            .find(|list| list.title() == source);
        let found = |label: &String| match list.map(|list| list.lookup(label)) {
            Some(Lookup::Exact(term)) => term,
            _ => Term::new(label),
        };
        let related = |how: &'static str, labels: &[String]| {
            labels
                .iter()
                .map(|label| (how, found(label)))
                .collect::<Vec<_>>()
        };
        let terms = [
            related("broader", &term.broader),
            vec![("", term.clone())],
            related("narrower", &term.narrower),
            related("related", &term.related),
        ]
        .concat();
        let related_terms = RelatedTerms {
            terms,
            source: source.to_owned(),
            list_state: ListState::at(term.broader.len()),
        };
        self.related_terms.push(related_terms);
    }

    fn search(&mut self) {
        self.related_terms.clear();
        if self.searcher.ask(self.query.text()) {
            self.list_state = ListState::default();
        }
    }

    fn choose(&mut self, app: &mut App, stays: bool) -> Reply {
        match (self.current(), self.choices().get(self.list_state.selected)) {
            (Some((term, _)), _) => cell::take(&mut app.state, &term.label),
            (None, Some(Choice::Keep)) => cell::take(&mut app.state, self.typed()),
            (None, Some(Choice::Propose)) => cell::propose(app, self.typed().to_owned()),
            (None, Some(Choice::LookUp)) => {
                self.look_up(app);
                return Reply::Stay;
            }
            (None, Some(_)) => return Reply::Close,
            (None, None) => return Reply::Stay,
        }
        self.query = TextInput::new("");
        self.list_state = ListState::default();
        self.search();
        if stays { Reply::Stay } else { Reply::Close }
    }

    /// With nothing typed, looks up the value that a choice would replace.
    fn look_up(&self, app: &mut App) {
        let query = match self.typed() {
            "" if !self.repeats => app.state.doc.current_text().to_owned(),
            typed => typed.to_owned(),
        };
        online::open(app, &query, |app, found| {
            // Closes the picker too.
            app.dialogs.pop();
            cell::take(&mut app.state, &found.label);
        });
    }

    /// Starts a subdivided heading from the highlighted term.
    fn subdivide(&mut self) {
        if let Some((term, _)) = self.current() {
            self.query = TextInput::new(&format!("{}--", term.label));
            self.search();
        }
    }

    fn arrange(&mut self, key: Key, state: &mut State) {
        let (Some(list_state), count) = (&mut self.arranging, cell::values(&state.doc).len())
        else {
            return;
        };
        match key.code {
            KeyCode::Delete | KeyCode::Backspace => cell::remove(state, list_state.selected),
            KeyCode::Left if list_state.selected > 0 => {
                list_state.selected =
                    cell::swap(state, list_state.selected, list_state.selected - 1)
            }
            KeyCode::Right if list_state.selected + 1 < count => {
                list_state.selected =
                    cell::swap(state, list_state.selected, list_state.selected + 1)
            }
            _ if list_state.press(key, count) => {}
            KeyCode::Left | KeyCode::Right => {}
            _ => self.arranging = None,
        }
        let left = cell::values(&state.doc).len();
        self.arranging = self
            .arranging
            .take()
            .filter(|_| left > 0)
            .map(|list_state| ListState::at(list_state.selected.min(left - 1)));
    }
}

impl Dialog for Picker {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        if self.arranging.is_some() {
            self.arrange(key, &mut app.state);
            return if key.code == KeyCode::Enter {
                Reply::Close
            } else {
                Reply::Stay
            };
        }
        let needs_results = matches!(
            key.code,
            KeyCode::Enter
                | KeyCode::Tab
                | KeyCode::Up
                | KeyCode::Down
                | KeyCode::Right
                | KeyCode::F(3)
        );
        let listed = self.choices().len();
        match key.code {
            KeyCode::Esc | KeyCode::Left if !self.related_terms.is_empty() => {
                _ = self.related_terms.pop()
            }
            KeyCode::Esc => return Reply::Close,
            _ if needs_results && !self.searcher.is_current() => return Reply::Wait,
            KeyCode::Enter => return self.choose(app, false),
            KeyCode::Tab if !key.shift => return self.choose(app, self.repeats),
            KeyCode::Tab | KeyCode::F(2)
                if self.repeats && !cell::values(&app.state.doc).is_empty() =>
            {
                self.arranging = Some(ListState::default())
            }
            KeyCode::F(3) => self.subdivide(),
            KeyCode::F(4) => self.look_up(app),
            KeyCode::Right if self.query.is_at_end() && self.has_related() => self.open_related(),
            KeyCode::F(5) if self.installer.is_some() => {
                if let Some(installer) = self.installer.take() {
                    vocabularies::offer(app, installer);
                }
                return Reply::Close;
            }
            _ if self.related_terms.last_mut().is_some_and(|related_terms| {
                related_terms
                    .list_state
                    .press(key, related_terms.terms.len())
            }) => {}
            _ if self.list_state.press(key, listed) => {}
            _ if self.query.handle(key) => self.search(),
            _ => {}
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &State) -> Reply {
        self.query.paste(text);
        self.search();
        Reply::Stay
    }

    fn poll(&mut self, app: &mut App) -> Reply {
        // New results must not move the line that the user has gone to.
        if self.list_state.selected == 0 {
            self.searcher.use_other_names(&app.state.other_names.list);
        }
        self.searcher.poll(&app.state.jobs);
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        DialogLayout::List(drawing::draw(self, frame, area, state))
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(
            self.arranging
                .as_mut()
                .or(self
                    .related_terms
                    .last_mut()
                    .map(|related_terms| &mut related_terms.list_state))
                .unwrap_or(&mut self.list_state),
        )
    }

    fn keys(&self) -> KeyHints {
        if self.arranging.is_some() {
            return vec![
                ("↑↓", "move"),
                ("←→", "earlier/later"),
                ("Delete", "remove"),
                ("Enter", "done"),
                ("Esc", "search"),
            ];
        }
        let closes = self.typed().is_empty() && self.current().is_none();
        let can_subdivide = self.query.text().contains("--") && self.current().is_some();
        let keys = [
            (true, ("Enter", if closes { "close" } else { "take" })),
            (self.repeats && !closes, ("Tab", "take and stay")),
            (self.offers_look_up, ("F4", "online")),
            (self.has_related(), ("→", "related")),
            (can_subdivide, ("F3", "subdivide")),
            (self.repeats, ("F2", "remove/reorder")),
            (true, ("Esc", "back")),
        ];
        keys.into_iter()
            .filter_map(|(applies, key)| applies.then_some(key))
            .collect()
    }
}
