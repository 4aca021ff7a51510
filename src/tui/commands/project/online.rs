//! Looking a name or a term up online, and keeping the chosen one in the project's local list.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Text};

use super::profiles;
use crate::profile::{Field, Proposal};
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::{Theme, lookups};
use crate::tui::dialogs::Question;
use crate::tui::state::{State, Task};
use crate::tui::terminal::Key;
use crate::tui::text::StyledText;
use crate::tui::widgets::{ListState, TextInput, popup};
use crate::vocab::Kind;
use crate::vocab::online::{self, Found, LookupError, Service, Topic};
use crate::xdg;

const WIDTH: u16 = 130;
const HEIGHT: usize = 28;
const DETAIL_LINES: u16 = 7;

type OnChoice = Box<dyn FnOnce(&mut App, &Found)>;

struct OnlineSearch {
    services: Vec<Service>,
    /// The position of the service being shown.
    service: usize,
    cache: PathBuf,
    query: TextInput,
    /// The query that `answer` is, or will be, the answer to.
    asked: String,
    running: Option<Task<Result<Vec<Found>, LookupError>>>,
    _cancel: CancelOnDrop,
    answer: Result<Vec<Found>, LookupError>,
    list_state: ListState,
    on_choice: Option<OnChoice>,
}

/// Keeps a request that nobody waits for any more from being sent.
#[derive(Default)]
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn topic(field: &Field) -> Option<Topic> {
    match field.dc.as_str() {
        _ if field.is_closed() => None,
        _ if field.holds_names() => Some(Topic::Names),
        _ if field.term_kind() == Some(Kind::Genre) => Some(Topic::Genres),
        "dcterms:spatial" | "dcterms:coverage" => Some(Topic::Places),
        "dcterms:type" | "dcterms:medium" => Some(Topic::Genres),
        "dcterms:subject" => Some(Topic::Subjects),
        _ => (!field.vocabularies().is_empty()).then_some(Topic::Subjects),
    }
}

/// The services for the current field, or why it has none.
fn services(state: &State) -> Result<Vec<Service>, String> {
    if state.lesson.is_some() {
        return Err("A lesson does not look anything up online.".into());
    }
    let topic = state.doc.current_field().and_then(topic);
    let topic = topic.ok_or("Only names, subjects, genres and places are looked up online.")?;
    let mut services = lookups::services()?;
    services.retain(|service| service.covers(topic));
    if services.is_empty() {
        return Err("lookups.toml has no service for this field.".into());
    }
    Ok(services)
}

pub fn is_offered(state: &State) -> bool {
    services(state).is_ok()
}

/// Asks the current field's first service at once, unless `query` is empty.
pub fn open(app: &mut App, query: &str, on_choice: impl FnOnce(&mut App, &Found) + 'static) {
    let cache =
        xdg::cache_dir().ok_or_else(|| "There is no home folder; set XDG_CACHE_HOME.".to_owned());
    let (services, cache) = match (services(&app.state), cache) {
        (Ok(services), Ok(cache)) => (services, cache.join("lookups")),
        (Err(why), _) | (_, Err(why)) => return app.open(Question::alert("Not looked up", why)),
    };
    let mut search = OnlineSearch {
        services,
        service: 0,
        cache,
        query: TextInput::new(query),
        asked: String::new(),
        running: None,
        _cancel: CancelOnDrop::default(),
        answer: Ok(Vec::new()),
        list_state: ListState::default(),
        on_choice: Some(Box::new(on_choice)),
    };
    search.ask(&app.state);
    app.open(search);
}

fn add_to_local_list(app: &mut App, found: &Found) {
    let doc = &app.state.doc;
    let Some(field) = doc.current_field() else {
        return;
    };
    let written = doc.checking.setup().project().propose(&Proposal {
        term: &found.label,
        field: &field.name,
        note: &found.summary,
        sheet: &doc.file_name(),
        uri: Some(&found.uri),
    });
    if profiles::reload(app, written.map(drop)) {
        app.state.say(format!(
            "{} is now in the project's local list.",
            found.label
        ));
    }
}

impl OnlineSearch {
    fn ask(&mut self, state: &State) {
        let cancel = CancelOnDrop::default();
        let (service, cache) = (self.services[self.service].clone(), self.cache.clone());
        let (query, cancelled) = (self.query.text().trim().to_owned(), cancel.0.clone());
        (self.asked, self._cancel) = (query.clone(), cancel);
        (self.answer, self.list_state) = (Ok(Vec::new()), ListState::default());
        self.running = (!query.is_empty()).then(|| {
            state
                .jobs
                .spawn(move || online::look_up(&service, &query, &cache, &cancelled))
        });
    }

    fn found(&self) -> &[Found] {
        self.answer.as_deref().unwrap_or_default()
    }

    fn current(&self) -> Option<&Found> {
        self.found()
            .get(self.list_state.selected)
            .filter(|_| !self.is_edited())
    }

    fn is_edited(&self) -> bool {
        self.query.text().trim() != self.asked
    }

    /// What to show in place of an empty list.
    fn status(&self, theme: &Theme) -> StyledText {
        let name = &self.services[self.service].name;
        match &self.answer {
            _ if self.running.is_some() => StyledText::new(format!("Asking {name}…"), theme.faint),
            Err(error) => StyledText::new(format!("{name} {error}"), theme.warning),
            Ok(_) if self.asked.is_empty() => StyledText::default(),
            Ok(_) => StyledText::plain(format!(
                "{name} has nothing for \"{}\". It may still be right. Try fewer words.",
                self.asked
            )),
        }
    }

    fn details(&self, width: usize, theme: &Theme) -> Vec<Line<'static>> {
        let mut lines = vec![Line::styled("─".repeat(width), theme.border)];
        if let Some(found) = self.found().get(self.list_state.selected) {
            let parts = [
                (&found.label, theme.heading, 2),
                (&found.uri, theme.faint, 1),
                (&found.summary, Style::new(), 2),
                (&found.note, theme.faint, DETAIL_LINES.into()),
            ];
            for (text, style, most) in parts.into_iter().filter(|(text, ..)| !text.is_empty()) {
                let room = usize::from(DETAIL_LINES).saturating_sub(lines.len());
                lines.extend(StyledText::new(text, style).clipped(width, room.min(most)));
            }
        }
        lines
    }
}

impl Dialog for OnlineSearch {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        let count = self.found().len();
        match key.code {
            KeyCode::Esc => return Reply::Close,
            KeyCode::Tab if self.services.len() > 1 => {
                let step = if key.shift {
                    self.services.len() - 1
                } else {
                    1
                };
                self.service = (self.service + step) % self.services.len();
                self.ask(&app.state);
            }
            KeyCode::Enter | KeyCode::F(4) if self.is_edited() || self.answer.is_err() => {
                self.ask(&app.state)
            }
            KeyCode::Enter => {
                if let Some(found) = self.current().cloned()
                    && let Some(on_choice) = self.on_choice.take()
                {
                    on_choice(app, &found);
                    add_to_local_list(app, &found);
                    return Reply::Close;
                }
            }
            _ if self.list_state.press(key, count) => {}
            _ => _ = self.query.handle(key),
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &State) -> Reply {
        self.query.paste(text);
        Reply::Stay
    }

    fn poll(&mut self, _: &mut App) -> Reply {
        if let Some(answer) = Task::finished(&mut self.running) {
            self.answer = answer;
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let theme = &state.theme;
        let inside = popup::open(frame, area, theme, "Look up online", WIDTH, HEIGHT);
        let [tabs, query, list, details] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(DETAIL_LINES),
        ])
        .areas(inside);
        let width = usize::from(inside.width);
        let mut names = StyledText::default();
        for (n, service) in self.services.iter().enumerate() {
            names = match n == self.service {
                true => names.then(format!("[{}] ", service.name), theme.heading),
                false => names.then(format!(" {}  ", service.name), theme.faint),
            };
        }
        frame.render_widget(names.line(width), tabs);
        popup::input_line(
            frame,
            query,
            theme,
            &self.query,
            "Type a name or a term, and press Enter",
        );
        frame.render_widget(Text::from(self.details(width, theme)), details);
        let found = self.found();
        if found.is_empty() {
            frame.render_widget(Text::from(self.status(theme).lines(width)), list);
        }
        DialogLayout::List(
            self.list_state
                .draw(frame, list, theme, found.len(), |n, width| {
                    StyledText::plain(&found[n].label)
                        .then(format!("  {}", found[n].summary), theme.faint)
                        .line(width)
                }),
        )
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(&mut self.list_state)
    }

    fn keys(&self) -> KeyHints {
        let keys = [
            (
                self.current().is_some(),
                ("Enter", "take, and add to the local list"),
            ),
            (
                self.is_edited() || self.answer.is_err(),
                ("Enter", "look up"),
            ),
            (self.services.len() > 1, ("Tab", "next service")),
            (true, ("Esc", "back")),
        ];
        keys.into_iter()
            .filter_map(|(applies, key)| applies.then_some(key))
            .collect()
    }
}
