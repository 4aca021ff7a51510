//! A list to choose from, narrowed by typing.

use std::cmp::Reverse;

use crossterm::event::KeyCode;
use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use crate::check::Severity;
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::{Theme, theme};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListState, TextInput, popup};
use crate::value::fold::fold_words;

const WIDTH: u16 = 100;
const ABOUT_LINES: u16 = 3;

#[derive(Default)]
pub struct Item {
    label: String,
    mark: Option<Severity>,
    /// Beside the label, in a column of its own.
    detail: String,
    /// At the right edge.
    aside: String,
    /// Under the list while the item is selected.
    about: String,
    /// Found by typing, though not shown.
    keywords: String,
}

impl Item {
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            ..Self::default()
        }
    }

    pub fn marked(self, severity: Severity) -> Self {
        Self {
            mark: Some(severity),
            ..self
        }
    }

    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self {
            detail: detail.into(),
            ..self
        }
    }

    pub fn aside(self, aside: impl Into<String>) -> Self {
        Self {
            aside: aside.into(),
            ..self
        }
    }

    pub fn about(self, about: impl Into<String>) -> Self {
        Self {
            about: about.into(),
            ..self
        }
    }

    pub fn keywords(self, keywords: impl Into<String>) -> Self {
        Self {
            keywords: keywords.into(),
            ..self
        }
    }

    fn line(&self, width: usize, label_width: usize, theme: &Theme) -> Line<'static> {
        let mark = self.mark.map(|severity| {
            Span::styled(
                format!("{} ", theme::symbol(severity)),
                theme.severity(severity),
            )
        });
        let aside = Span::styled(format!(" {}", self.aside), theme.key);
        let room = width.saturating_sub(mark.as_ref().map_or(0, Span::width) + aside.width());
        let label_width = if self.detail.is_empty() {
            room
        } else {
            (label_width + 2).min(room * 3 / 5)
        };
        let label = Span::raw(text::pad(
            &text::fit(&self.label, label_width.saturating_sub(1)),
            label_width,
        ));
        let detail = Span::styled(text::pad(&self.detail, room - label_width), theme.faint);
        mark.into_iter().chain([label, detail, aside]).collect()
    }
}

type Choose = Box<dyn FnMut(&mut App, usize)>;

/// Gets the selected item, or `None` when the menu is left.
type Try = Box<dyn FnMut(&mut App, Option<usize>)>;

pub struct Menu {
    title: String,
    items: Vec<Item>,
    /// Each item's label and its other words, folded; made on the first keystroke.
    folded: Vec<(String, String)>,
    label_width: usize,
    matches: Vec<usize>,
    pub query: TextInput,
    /// Whether the best match has every typed word, rather than only their letters.
    has_matching_words: bool,
    /// Over the items' right ends.
    heading: String,
    /// What Enter does.
    choosing: &'static str,
    trying: Option<Try>,
    other_keys: Vec<(KeyCode, (&'static str, &'static str), Choose)>,
    place: ListState,
    choose: Choose,
    stays: bool,
    has_way_back: bool,
}

impl Menu {
    /// `choose` gets the position of the chosen item in `items`.
    pub fn new(
        title: impl Into<String>,
        items: Vec<Item>,
        choose: impl FnMut(&mut App, usize) + 'static,
    ) -> Self {
        let label_widths = items
            .iter()
            .map(|item| text::width_up_to(&item.label, WIDTH.into()));
        Self {
            title: title.into(),
            folded: Vec::new(),
            label_width: label_widths.max().unwrap_or(0),
            matches: (0..items.len()).collect(),
            items,
            query: TextInput::new(""),
            place: ListState::default(),
            choose: Box::new(choose),
            stays: false,
            has_way_back: true,
            has_matching_words: true,
            heading: String::new(),
            choosing: "choose",
            other_keys: Vec::new(),
            trying: None,
        }
    }

    /// Stays open under whatever a choice opens, so that Esc comes back to it.
    pub fn staying(self) -> Self {
        Self {
            stays: true,
            ..self
        }
    }

    /// With nothing behind it to go back to.
    pub fn outermost(self) -> Self {
        Self {
            has_way_back: false,
            ..self.staying()
        }
    }

    pub fn at(mut self, selected: usize) -> Self {
        self.place.selected = selected;
        self
    }

    pub fn choosing(self, choosing: &'static str) -> Self {
        Self { choosing, ..self }
    }

    /// Shows each item's effect while it is selected.
    pub fn trying(self, trying: impl FnMut(&mut App, Option<usize>) + 'static) -> Self {
        Self {
            trying: Some(Box::new(trying)),
            ..self
        }
    }

    /// With a query begun.
    pub fn asked(mut self, query: &str) -> Self {
        self.query.insert(query);
        self.narrow();
        self
    }

    pub fn headed(self, heading: String) -> Self {
        Self { heading, ..self }
    }

    /// Another thing to do with the selected item, which closes the menu.
    pub fn with_key(
        mut self,
        code: KeyCode,
        name: &'static str,
        does: &'static str,
        act: impl FnMut(&mut App, usize) + 'static,
    ) -> Self {
        self.other_keys.push((code, (name, does), Box::new(act)));
        self
    }

    pub fn has_matching_words(&self) -> bool {
        self.has_matching_words
    }

    pub fn narrow(&mut self) {
        if self.folded.is_empty() {
            let fold = |item: &Item| {
                let all = format!(
                    " {} {} {} {}",
                    item.label, item.detail, item.aside, item.keywords
                );
                (fold_words(&item.label), format!(" {} ", fold_words(&all)))
            };
            self.folded = self.items.iter().map(fold).collect();
        }
        let (query, matcher) = (fold_words(self.query.text()), SkimMatcherV2::default());
        let starts: Vec<String> = query.split(' ').map(|word| format!(" {word}")).collect();
        let exact = self.query.text().trim();
        let rank = |n: usize| {
            let (label, all) = &self.folded[n];
            let has_all = |text: &str| starts.iter().all(|start| text.contains(start));
            match () {
                () if query.is_empty() => Some((0, 0)),
                () if *label == query || self.items[n].keywords == exact => Some((4, 0)),
                () if label.starts_with(&query) => Some((3, 0)),
                () if has_all(&format!(" {label}")) => Some((2, 0)),
                () if has_all(all) => Some((1, 0)),
                () => Some((0, matcher.fuzzy_match(label, &query)?)),
            }
        };
        let mut ranked: Vec<_> = (0..self.items.len())
            .filter_map(|n| Some((Reverse(rank(n)?), n)))
            .collect();
        ranked.sort_unstable();
        self.has_matching_words = ranked
            .first()
            .is_some_and(|(Reverse((tier, _)), _)| *tier > 0);
        self.matches = ranked.into_iter().map(|(_, n)| n).collect();
        self.place = ListState::default();
    }

    fn try_out(&mut self, app: &mut App, item: Option<usize>) {
        if let Some(trying) = &mut self.trying {
            trying(app, item);
        }
    }

    fn selected(&self) -> Option<usize> {
        self.matches.get(self.place.selected).copied()
    }
}

impl Dialog for Menu {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        if let (Some(chosen), Some((.., act))) = (
            self.selected(),
            self.other_keys
                .iter_mut()
                .find(|(code, ..)| *code == key.code),
        ) {
            act(app, chosen);
            return Reply::Close;
        }
        match (key.code, self.selected()) {
            (KeyCode::Esc, _) => {
                self.try_out(app, None);
                return Reply::Close;
            }
            (KeyCode::Enter, Some(chosen)) => {
                (self.choose)(app, chosen);
                return if self.stays {
                    Reply::Stay
                } else {
                    Reply::Close
                };
            }
            _ if self.place.press(key, self.matches.len()) => {}
            _ if self.query.handle(key) => self.narrow(),
            _ => {}
        }
        self.try_out(app, self.selected());
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &State) -> Reply {
        self.query.paste(text);
        self.narrow();
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let theme = &state.theme;
        let about_height = if self.items.iter().any(|item| !item.about.is_empty()) {
            ABOUT_LINES + 1
        } else {
            0
        };
        let height = 1 + self.items.len().clamp(1, 28) + usize::from(about_height);
        let inside = popup::open(frame, area, theme, &self.title, WIDTH, height);
        let [query, list, about] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(about_height),
        ])
        .areas(inside);
        popup::input_line(
            frame,
            query,
            theme,
            &self.query,
            if self.heading.is_empty() {
                "Type to narrow the list"
            } else {
                "Type to narrow"
            },
        );
        frame.render_widget(
            Line::styled(self.heading.as_str(), theme.heading).right_aligned(),
            query,
        );
        if self.matches.is_empty() {
            frame.render_widget(Span::styled("  Nothing matches.", theme.faint), list);
        }
        let line =
            |n: usize, width| self.items[self.matches[n]].line(width, self.label_width, theme);
        let layout = self
            .place
            .draw(frame, list, theme, self.matches.len(), line);
        let told = self
            .selected()
            .map_or("", |chosen| &self.items[chosen].about);
        let mut lines = vec![Line::styled("─".repeat(about.width.into()), theme.border)];
        lines.extend(
            StyledText::new(told, Style::new()).clipped(about.width.into(), ABOUT_LINES.into()),
        );
        frame.render_widget(Text::from(lines), about);
        DialogLayout::List(layout)
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(&mut self.place)
    }

    fn keys(&self) -> KeyHints {
        let others = self.other_keys.iter().map(|(_, hint, _)| *hint);
        [("↑↓", "move"), ("Enter", self.choosing)]
            .into_iter()
            .chain(others)
            .chain(self.has_way_back.then_some(("Esc", "back")))
            .collect()
    }
}
