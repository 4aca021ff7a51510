//! The dialog of both Find and Replace: the text, where to look, and what counts as a match.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Span, Text};

use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::state::{Search, SearchScope, State};
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{TextInput, popup};

const WIDTH: u16 = 70;
const LABEL_WIDTH: usize = 15;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Row {
    Find,
    With,
    Scope,
    MatchCase,
    WholeCell,
}

/// Gets the replacement text. The search itself is in [`State::last_search`] by then.
type Submit = fn(&mut App, &str);

pub struct SearchDialog {
    rows: Vec<Row>,
    current: usize,
    search: Search,
    /// The scopes to choose from, each in words.
    scopes: Vec<(SearchScope, String)>,
    find: TextInput,
    with: TextInput,
    submit: Submit,
}

impl SearchDialog {
    pub fn find(state: &State, submit: Submit) -> Self {
        let mut search = state.last_search.clone();
        if search.scope == SearchScope::Selection {
            search.scope = SearchScope::Sheet;
        }
        let column = state.doc.column_name(state.doc.cursor().column);
        Self {
            rows: vec![Row::Find, Row::Scope, Row::MatchCase, Row::WholeCell],
            current: 0,
            scopes: vec![
                (SearchScope::Sheet, "every column".to_owned()),
                (
                    SearchScope::Column,
                    format!("only {}", text::fit(&column, 22)),
                ),
            ],
            find: TextInput::selected(&search.text),
            with: TextInput::new(""),
            search,
            submit,
        }
    }

    /// As in Excel, a selection is where it looks first.
    pub fn replace(state: &State, submit: Submit) -> Self {
        let mut dialog = Self::find(state, submit);
        dialog.rows.insert(1, Row::With);
        if state.doc.viewport.has_selection() {
            dialog.search.scope = SearchScope::Selection;
            dialog.scopes[1] = (SearchScope::Selection, "the selection".to_owned());
        }
        dialog
    }

    fn replaces(&self) -> bool {
        self.rows.contains(&Row::With)
    }

    fn input(&mut self) -> Option<&mut TextInput> {
        match self.rows[self.current] {
            Row::Find => Some(&mut self.find),
            Row::With => Some(&mut self.with),
            _ => None,
        }
    }

    fn toggle(&mut self) {
        let (scope, options) = (&mut self.search.scope, &mut self.search.options);
        match self.rows[self.current] {
            Row::Scope => *scope = self.scopes[usize::from(self.scopes[0].0 == *scope)].0,
            Row::MatchCase => options.match_case ^= true,
            Row::WholeCell => options.whole_cell ^= true,
            Row::Find | Row::With => {}
        }
    }

    fn option(&self, row: Row) -> String {
        let check_box = |is_on: bool, on: &str, off: &str| match is_on {
            true => format!("[x] {on}"),
            false => format!("[ ] {off}"),
        };
        let options = self.search.options;
        match row {
            Row::Find => self.find.text().to_owned(),
            Row::With => self.with.text().to_owned(),
            Row::Scope => {
                let choice = |(scope, words): &(SearchScope, String)| {
                    let mark = if *scope == self.search.scope {
                        '•'
                    } else {
                        ' '
                    };
                    format!("({mark}) {words}")
                };
                Vec::from_iter(self.scopes.iter().map(choice)).join("   ")
            }
            Row::MatchCase => check_box(
                options.match_case,
                "capitals and accents must be the same",
                "capitals and accents do not matter",
            ),
            Row::WholeCell => check_box(
                options.whole_cell,
                "the text must be all that a cell holds",
                "the text may be part of a cell",
            ),
        }
    }

    fn note(&self, state: &State) -> String {
        let is_filtered = !state.doc.viewport.conditions().is_empty();
        let notes = [
            is_filtered.then_some("Only in the records shown."),
            (self.replaces()).then_some("You will see the changes before they are made."),
        ];
        Vec::from_iter(notes.into_iter().flatten()).join(" ")
    }
}

impl Dialog for SearchDialog {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        let count = self.rows.len();
        match key.code {
            KeyCode::Esc => return Reply::Close,
            KeyCode::Enter if self.find.text().is_empty() => self.current = 0,
            KeyCode::Enter if self.current == 0 && self.replaces() => self.current = 1,
            KeyCode::Enter if app.state.loading.is_some() => return Reply::Wait,
            KeyCode::Enter => {
                self.search.text = self.find.text().to_owned();
                app.state.last_search = self.search.clone();
                (self.submit)(app, self.with.text());
                return Reply::Close;
            }
            KeyCode::Up => self.current = (self.current + count - 1) % count,
            KeyCode::Tab if key.shift => self.current = (self.current + count - 1) % count,
            KeyCode::Tab | KeyCode::Down => self.current = (self.current + 1) % count,
            code => match (self.input(), code) {
                (Some(input), _) => _ = input.handle(key),
                (None, KeyCode::Char(' ') | KeyCode::Left | KeyCode::Right) => self.toggle(),
                (None, _) => {}
            },
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &State) -> Reply {
        if let Some(input) = self.input() {
            input.paste(text);
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let theme = &state.theme;
        let note = match self.note(state) {
            note if note.is_empty() => Vec::new(),
            note => StyledText::new(note, theme.faint).lines(popup::inner_width(area, WIDTH)),
        };
        let title = match self.replaces() {
            true => "Find and replace",
            false => "Find",
        };
        let height = self.rows.len() + note.len() + usize::from(!note.is_empty());
        let inside = popup::open(frame, area, theme, title, WIDTH, height);
        let [rows, _, below] = Layout::vertical([
            Constraint::Length(self.rows.len() as u16),
            Constraint::Fill(1),
            Constraint::Length(note.len() as u16),
        ])
        .areas(inside);
        frame.render_widget(Text::from(note), below);
        for (&row, line) in self.rows.iter().zip(rows.rows()) {
            let [label, field] =
                Layout::horizontal([Constraint::Length(LABEL_WIDTH as u16), Constraint::Fill(1)])
                    .areas(line);
            let (name, input) = match row {
                Row::Find => ("Find", Some(&self.find)),
                Row::With => ("Replace with", Some(&self.with)),
                Row::Scope => ("Look in", None),
                Row::MatchCase => ("Match case", None),
                Row::WholeCell => ("Whole cell", None),
            };
            let is_current = row == self.rows[self.current];
            let (pointer, style) = match is_current {
                true => (">", theme.key),
                false => ("", Style::new()),
            };
            let name = text::pad(name, LABEL_WIDTH - 2) + pointer;
            frame.render_widget(Span::styled(name, style), label);
            match input.filter(|_| is_current) {
                Some(input) => {
                    (input.layout(field.width.into(), theme, &[], "")).draw(frame, field)
                }
                None => {
                    let shown = text::fit(&self.option(row), field.width.into());
                    frame.render_widget(Span::styled(shown, style), field);
                }
            }
        }
        DialogLayout::None
    }

    fn keys(&self) -> KeyHints {
        let (enter, is_option) = match self.rows[self.current] {
            Row::Find if self.replaces() => ("next", false),
            row => (
                if self.replaces() { "preview" } else { "find" },
                !matches!(row, Row::Find | Row::With),
            ),
        };
        let mut keys = vec![("Enter", enter), ("↑↓", "move")];
        keys.extend(is_option.then_some(("Space", "change")));
        keys.push(("Esc", "cancel"));
        keys
    }
}
