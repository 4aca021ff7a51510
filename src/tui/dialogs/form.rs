//! A form of several text inputs, with help for each.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Modifier;
use ratatui::text::{Line, Span, Text};

use crate::batch::SyntaxError;
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::Theme;
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{TextInput, popup};

const WIDTH: u16 = 76;
const HELP_LINES: usize = 3;
const PREVIEW_LINES: usize = 3;

pub struct FormEntry {
    label: String,
    help: String,
    input: TextInput,
    choices: Vec<String>,
    is_optional: bool,
}

impl FormEntry {
    pub fn new(label: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            help: help.into(),
            input: TextInput::new(""),
            choices: Vec::new(),
            is_optional: false,
        }
    }

    pub fn with_text(self, text: &str) -> Self {
        Self {
            input: TextInput::new(text),
            ..self
        }
    }

    /// With text that typing replaces.
    pub fn with_selected_text(self, text: &str) -> Self {
        Self {
            input: TextInput::selected(text),
            ..self
        }
    }

    /// The completions to offer. Other text is still allowed.
    pub fn with_choices(self, choices: Vec<String>) -> Self {
        Self { choices, ..self }
    }

    pub fn optional(self, is_optional: bool) -> Self {
        Self {
            is_optional,
            ..self
        }
    }

    fn matching(&self) -> impl Iterator<Item = &String> {
        let is_untouched = self.input.selected_text() == self.input.text();
        let typed = if is_untouched { "" } else { self.input.text() };
        self.choices.iter().filter(move |choice| {
            choice
                .get(..typed.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(typed))
        })
    }

    /// Moving on takes it, so there is one only when nothing else could be meant.
    fn completion(&self) -> Option<&String> {
        let (typed, mut matching) = (self.input.text(), self.matching());
        let only = matching.next().filter(|_| matching.next().is_none())?;
        (self.input.is_at_end() && self.input.selected_text() != typed && only != typed)
            .then_some(only)
    }
}

/// Gets the typed texts. An error gives the index of the wrong entry and the mistake in it.
type Submit = Box<dyn FnMut(&mut App, &[String]) -> Result<(), (usize, SyntaxError)>>;
type ResultPreview = Box<dyn Fn(&[String]) -> String>;

pub struct Form {
    title: String,
    intro: String,
    entries: Vec<FormEntry>,
    current: usize,
    mistake: Option<SyntaxError>,
    submit: Submit,
    result_preview: Option<ResultPreview>,
}

impl Form {
    pub fn new(
        title: impl Into<String>,
        entries: Vec<FormEntry>,
        submit: impl FnMut(&mut App, &[String]) -> Result<(), (usize, SyntaxError)> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            intro: String::new(),
            entries,
            current: 0,
            mistake: None,
            submit: Box::new(submit),
            result_preview: None,
        }
    }

    pub fn with_intro(self, intro: impl Into<String>) -> Self {
        Self {
            intro: intro.into(),
            ..self
        }
    }

    /// Shows the value that the answers produce, as they are typed.
    pub fn with_result_preview(
        self,
        result_preview: impl Fn(&[String]) -> String + 'static,
    ) -> Self {
        Self {
            result_preview: Some(Box::new(result_preview)),
            ..self
        }
    }

    fn texts(&self) -> Vec<String> {
        self.entries
            .iter()
            .map(|entry| entry.input.text().to_owned())
            .collect()
    }

    fn is_at_last(&self) -> bool {
        self.entries[self.current + 1..]
            .iter()
            .all(|entry| entry.is_optional)
    }

    fn help_text(&self, theme: &Theme) -> StyledText {
        let entry = &self.entries[self.current];
        if let Some(mistake) = &self.mistake {
            return StyledText::new(&mistake.message, theme.error);
        }
        let choices: Vec<&str> = entry.matching().take(30).map(String::as_str).collect();
        StyledText::new(&entry.help, theme.faint)
            .then(format!(" {}", choices.join(" · ")), theme.key)
    }
}

impl Dialog for Form {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        self.mistake = None;
        let (count, entry) = (self.entries.len(), &mut self.entries[self.current]);
        if let (KeyCode::Right | KeyCode::Tab | KeyCode::Enter, Some(completion)) =
            (key.code, entry.completion())
        {
            entry.input = TextInput::new(completion);
        }
        match key.code {
            KeyCode::Esc => return Reply::Close,
            KeyCode::Enter if self.is_at_last() => {
                let texts = self.texts();
                match (self.submit)(app, &texts) {
                    Ok(()) => return Reply::Close,
                    Err((entry, mistake)) => {
                        (self.current, self.mistake) = (entry.min(count - 1), Some(mistake))
                    }
                }
            }
            KeyCode::Up => self.current = (self.current + count - 1) % count,
            KeyCode::Tab if key.shift => self.current = (self.current + count - 1) % count,
            KeyCode::Enter | KeyCode::Tab | KeyCode::Down => {
                self.current = (self.current + 1) % count
            }
            _ => _ = self.entries[self.current].input.handle(key),
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &State) -> Reply {
        self.mistake = None;
        self.entries[self.current].input.paste(text);
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let (theme, width) = (&state.theme, popup::inner_width(area, WIDTH));
        let mut above = if self.intro.is_empty() {
            Vec::new()
        } else {
            StyledText::plain(&self.intro).clipped(width, 2)
        };
        above.extend((!above.is_empty()).then(Line::default));
        let mut below = vec![Line::default()];
        below.extend(self.help_text(theme).clipped(width, HELP_LINES));
        below.resize(HELP_LINES + 1, Line::default());
        if let Some(result_preview) = &self.result_preview {
            below.extend(
                StyledText::new("Gives  ", theme.heading)
                    .hanging()
                    .then(result_preview(&self.texts()), theme.good)
                    .clipped(width, PREVIEW_LINES),
            );
            below.resize(HELP_LINES + 1 + PREVIEW_LINES, Line::default());
        }
        let inside = popup::open(
            frame,
            area,
            theme,
            &self.title,
            WIDTH,
            above.len() + self.entries.len() + below.len(),
        );
        let heights =
            [above.len(), self.entries.len()].map(|height| Constraint::Length(height as u16));
        let [top, middle, bottom] =
            Layout::vertical([heights[0], heights[1], Constraint::Fill(1)]).areas(inside);
        frame.render_widget(Text::from(above), top);
        frame.render_widget(Text::from(below), bottom);

        let label_width = self
            .entries
            .iter()
            .map(|entry| text::width(&entry.label))
            .max()
            .unwrap_or(0)
            + 3;
        let mistake_span: Option<Range<usize>> =
            self.mistake.as_ref().map(|mistake| mistake.span.clone());
        for (n, (entry, row)) in self.entries.iter().zip(middle.rows()).enumerate() {
            let [label, field] =
                Layout::horizontal([Constraint::Length(label_width as u16), Constraint::Fill(1)])
                    .areas(row);
            if n != self.current {
                frame.render_widget(Span::raw(&entry.label), label);
                let is_unused = entry.is_optional && entry.input.text().is_empty();
                let shown = if is_unused {
                    Span::styled("(optional)", theme.faint)
                } else {
                    Span::raw(text::fit(entry.input.text(), field.width.into()))
                };
                frame.render_widget(shown, field);
                continue;
            }
            frame.render_widget(
                Span::styled(text::pad(&entry.label, label_width - 2) + ">", theme.key),
                label,
            );
            let ghost = entry.completion().map_or(String::new(), |whole| {
                whole[entry.input.text().len()..].to_owned()
            });
            let marks: Vec<_> = mistake_span
                .iter()
                .map(|span| (span.clone(), theme.error.add_modifier(Modifier::REVERSED)))
                .collect();
            entry
                .input
                .layout(field.width.into(), theme, &marks, &ghost)
                .draw(frame, field);
        }
        DialogLayout::None
    }

    fn keys(&self) -> KeyHints {
        let mut keys = vec![("Enter", if self.is_at_last() { "OK" } else { "next" })];
        keys.extend((self.entries.len() > 1).then_some(("↑↓", "move")));
        keys.extend(
            self.entries[self.current]
                .completion()
                .map(|_| ("→", "complete")),
        );
        keys.push(("Esc", "cancel"));
        keys
    }
}
