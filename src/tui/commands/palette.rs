//! Every command, found by typing what it does; and batch steps, typed out with completion.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Modifier;
use ratatui::text::Text;

use super::batch::operations::{self, RowScope};
use crate::batch::{self, ArgKind, Operation, Step, SyntaxError};
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::{Command, Scope};
use crate::tui::dialogs::{Item, Menu};
use crate::tui::state::{Document, State, UserInput};
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListState, popup};

const WIDTH: u16 = 100;

struct Palette {
    menu: Menu,
    /// The operation whose step is being typed, when the text is one.
    operation: Option<&'static Operation>,
    mistake: Option<SyntaxError>,
}

pub fn open(app: &mut App) {
    let applies = |command: &Command| {
        matches!(command.scope(), Scope::Sheet | Scope::Picture)
            && (app.state.has_sheet() || !command.needs().sheet)
    };
    let commands: Vec<Command> = Command::all().filter(applies).collect();
    let item = |command: &Command| {
        let key = app.state.keymap.keys(*command).next();
        let about = Operation::named(command.name()).map(|operation| {
            format!(
                "Or type it here, with Tab to complete: {}",
                operation.example
            )
        });
        Item::new(command.title())
            .keywords(command.name())
            .synonyms(command.synonyms())
            .aside(key.unwrap_or_default())
            .about(about.unwrap_or_default())
    };
    let items = commands.iter().map(item).collect();
    let menu = Menu::new("Commands", items, move |app, chosen| {
        app.state.queue(UserInput::Command(commands[chosen]))
    });
    app.open(Palette {
        menu,
        operation: None,
        mistake: None,
    });
}

impl Palette {
    fn line(&self) -> &str {
        self.menu.query.text()
    }

    fn completions(&self, doc: &Document) -> (usize, Vec<String>) {
        batch::completions(self.line(), &doc.header_names(), &doc.rule_names())
    }

    /// `fix all` is a search for a command, while `trim Title` is a step.
    fn read(&mut self, state: &State) {
        let operation = self
            .line()
            .split_once(' ')
            .and_then(|(name, _)| Operation::named(name))
            .filter(|_| state.has_sheet());
        let names_a_field = |step: Step| {
            step.operation.parameters[0].kind == ArgKind::Field
                && batch::has_field(
                    state.doc.sheet(),
                    state.doc.checking.mapping(),
                    &step.arguments[0],
                )
        };
        let is_step = self.operation.is_some()
            || !self.menu.has_matching_words()
            || Step::parse(self.line()).is_ok_and(names_a_field);
        self.operation = operation.filter(|_| is_step);
    }

    fn complete(&mut self, doc: &Document) {
        let (start, words) = self.completions(doc);
        let Some(first) = words.first() else { return };
        let shared = words.iter().fold(first.as_str(), |shared, word| {
            &shared[..text::changed_part(word, shared).start]
        });
        let (end, typed) = (self.line().len(), self.line().len() - start);
        let word = if words.len() == 1 || (shared.len() <= typed && typed > 0) {
            format!("{first} ")
        } else {
            shared.to_owned()
        };
        self.menu.query.replace(start..end, &word);
        self.menu.filter_items();
        self.operation = self
            .line()
            .split_once(' ')
            .and_then(|(name, _)| Operation::named(name));
    }
}

impl Dialog for Palette {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        self.mistake = None;
        match key.code {
            KeyCode::Tab if app.state.has_sheet() => self.complete(&app.state.doc),
            KeyCode::Enter if self.operation.is_some() => match Step::parse(self.line()) {
                Ok(_) if app.state.loading.is_some() => return Reply::Wait,
                Ok(step) => {
                    let scope = RowScope::of(&app.state.doc, step.operation);
                    operations::preview(app, vec![step], scope);
                    return Reply::Close;
                }
                Err(mistake) => self.mistake = Some(mistake),
            },
            _ => {
                let reply = self.menu.press(key, app);
                self.read(&app.state);
                return reply;
            }
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, state: &State) -> Reply {
        self.menu.paste(text, state);
        self.read(state);
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let Some(operation) = self.operation else {
            return self.menu.draw(frame, area, state);
        };
        let (theme, width) = (&state.theme, popup::inner_width(area, WIDTH));
        let conditions = if operation.is_whole_sheet {
            ""
        } else {
            " [where CONDITION]"
        };
        let mut lines =
            StyledText::new(operation.usage() + conditions, theme.heading).clipped(width, 2);
        lines.extend(
            StyledText::new(format!("Like: {}", operation.example), theme.faint).clipped(width, 2),
        );
        lines.extend(match &self.mistake {
            Some(mistake) => StyledText::new(&mistake.message, theme.error).clipped(width, 3),
            None => StyledText::new(self.completions(&state.doc).1.join("  "), theme.key)
                .clipped(width, 3),
        });
        let inside = popup::open(frame, area, theme, operation.title, WIDTH, 8);
        let [field, below] =
            Layout::vertical([Constraint::Length(2), Constraint::Fill(1)]).areas(inside);
        let marks: Vec<_> = self
            .mistake
            .iter()
            .map(|mistake| {
                (
                    mistake.span.clone(),
                    theme.error.add_modifier(Modifier::REVERSED),
                )
            })
            .collect();
        self.menu
            .query
            .layout(width, theme, &marks, "")
            .draw(frame, field);
        frame.render_widget(Text::from(lines), below);
        DialogLayout::None
    }

    fn list(&mut self) -> Option<&mut ListState> {
        self.menu.list().filter(|_| self.operation.is_none())
    }

    fn keys(&self) -> KeyHints {
        match self.operation {
            Some(_) => vec![("Tab", "complete"), ("Enter", "preview"), ("Esc", "cancel")],
            None => self.menu.keys(),
        }
    }
}
