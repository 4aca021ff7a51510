//! Every command, found by typing what it does; and batch steps, typed out with completion.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Modifier;
use ratatui::text::Text;

use super::{Dialog, Item, KeyHints, Menu, Reply, frame};
use crate::batch::{self, Mistake, Step, Verb, Wants};
use crate::tui::actions::operations::{self, Reach};
use crate::tui::app::{App, Stroke};
use crate::tui::commands::{self, Command, Scope};
use crate::tui::key::Key;
use crate::tui::text::Prose;

const WIDTH: u16 = 100;

struct Palette {
    menu: Menu,
    /// The operation whose step is being typed, when the text is one.
    verb: Option<&'static Verb>,
    mistake: Option<Mistake>,
}

pub fn open(app: &mut App) {
    let applies = |command: &&Command| {
        command.scope == Scope::Sheet && (app.has_sheet() || !command.needs.sheet)
    };
    let commands: Vec<&Command> = commands::all().filter(applies).collect();
    let item = |command: &&Command| {
        let key = app.keymap.keys(command.name).next();
        let about = Verb::named(command.name)
            .map(|verb| format!("Or type it here, with Tab to complete: {}", verb.example));
        Item::new(command.title)
            .keywords(command.name)
            .aside(key.unwrap_or_default())
            .about(about.unwrap_or_default())
    };
    let items = commands.iter().map(item).collect();
    let menu = Menu::new("Commands", items, move |app, chosen| {
        app.queue(Stroke::Command(commands[chosen]))
    });
    app.open(Palette {
        menu,
        verb: None,
        mistake: None,
    });
}

impl Palette {
    fn line(&self) -> &str {
        self.menu.query.text()
    }

    fn completions(&self, app: &App) -> (usize, Vec<String>) {
        batch::completions(self.line(), &app.doc.field_names(), &app.doc.rule_names())
    }

    /// `fix all` is a search for a command, while `trim Title` is a step.
    fn read(&mut self, app: &App) {
        let verb = self
            .line()
            .split_once(' ')
            .and_then(|(name, _)| Verb::named(name))
            .filter(|_| app.has_sheet());
        let names_a_field = |step: Step| {
            step.verb.parameters[0].wants == Wants::Field
                && batch::has_field(
                    app.doc.sheet(),
                    app.doc.checking.mapping(),
                    &step.arguments[0],
                )
        };
        let is_step = self.verb.is_some()
            || !self.menu.has_matching_words()
            || Step::parse(self.line()).is_ok_and(names_a_field);
        self.verb = verb.filter(|_| is_step);
    }

    fn complete(&mut self, app: &App) {
        let (start, words) = self.completions(app);
        let Some(first) = words.first() else { return };
        let shared = words.iter().fold(first.as_str(), |shared, word| {
            &shared[..crate::tui::text::changed_part(word, shared).start]
        });
        let (end, typed) = (self.line().len(), self.line().len() - start);
        let word = if words.len() == 1 || (shared.len() <= typed && typed > 0) {
            format!("{first} ")
        } else {
            shared.to_owned()
        };
        self.menu.query.replace(start..end, &word);
        self.menu.narrow();
        self.verb = self
            .line()
            .split_once(' ')
            .and_then(|(name, _)| Verb::named(name));
    }
}

impl Dialog for Palette {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        self.mistake = None;
        match key.code {
            KeyCode::Tab if app.has_sheet() => self.complete(app),
            KeyCode::Enter if self.verb.is_some() => match Step::parse(self.line()) {
                Ok(_) if app.loading.is_some() => return Reply::Wait,
                Ok(step) => {
                    let reach = Reach::of(app, step.verb);
                    operations::preview(app, vec![step], reach);
                    return Reply::Close;
                }
                Err(mistake) => self.mistake = Some(mistake),
            },
            _ => {
                let reply = self.menu.press(key, app);
                self.read(app);
                return reply;
            }
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, app: &mut App) -> Reply {
        self.menu.paste(text, app);
        self.read(app);
        Reply::Stay
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, app: &App) {
        let Some(verb) = self.verb else {
            return self.menu.draw(frame, area, app);
        };
        let (theme, width) = (&app.theme, frame::inner_width(area, WIDTH));
        let conditions = if verb.is_whole_sheet {
            ""
        } else {
            " [where CONDITION]"
        };
        let mut lines = Prose::new(verb.usage() + conditions, theme.heading).clipped(width, 2);
        lines.extend(Prose::new(format!("Like: {}", verb.example), theme.faint).clipped(width, 2));
        lines.extend(match &self.mistake {
            Some(mistake) => Prose::new(&mistake.message, theme.error).clipped(width, 3),
            None => Prose::new(self.completions(app).1.join("  "), theme.key).clipped(width, 3),
        });
        let inside = frame::open(frame, area, theme, verb.title, WIDTH, 8);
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
    }

    fn list(&mut self) -> Option<&mut super::list::ListPlace> {
        self.menu.list().filter(|_| self.verb.is_none())
    }

    fn keys(&self) -> KeyHints {
        match self.verb {
            Some(_) => vec![("Tab", "complete"), ("Enter", "preview"), ("Esc", "cancel")],
            None => self.menu.keys(),
        }
    }
}
