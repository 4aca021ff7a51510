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
    /// Other names for it, with commas between them.
    synonyms: &'static str,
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

    pub fn synonyms(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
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

/// The folded words without articles or plurals, so that "add a row" and "add rows" are the same.
fn stems(phrase: &str) -> String {
    let folded = fold_words(phrase);
    let words: Vec<&str> = folded.split(' ').collect();
    // The A of "sort A to Z" is no article.
    let is_article = |n: usize| {
        matches!(words[n], "a" | "an" | "the" | "this")
            && words.get(n + 1).is_some_and(|next| next.len() > 2)
    };
    let stem = |n: usize| {
        words[n]
            .strip_suffix('s')
            .filter(|stem| stem.len() > 2)
            .unwrap_or(words[n])
    };
    Vec::from_iter((0..words.len()).filter(|&n| !is_article(n)).map(stem)).join(" ")
}

type OnChoose = Box<dyn FnMut(&mut App, usize)>;

/// Gets the highlighted item, or `None` when the menu is cancelled.
type OnHighlight = Box<dyn FnMut(&mut App, Option<usize>)>;

pub struct Menu {
    title: String,
    items: Vec<Item>,
    /// Each item's label, its other words and its synonyms, folded; made on the first keystroke.
    folded: Vec<(String, String, Vec<String>)>,
    label_width: usize,
    matches: Vec<usize>,
    pub query: TextInput,
    /// Whether the best match has every typed word, rather than only their letters.
    has_matching_words: bool,
    /// A heading over the right-hand column.
    heading: String,
    /// The key bar's label for Enter.
    enter_label: &'static str,
    on_highlight: Option<OnHighlight>,
    other_keys: Vec<(KeyCode, (&'static str, &'static str), OnChoose)>,
    list_state: ListState,
    choose: OnChoose,
    keeps_open: bool,
    can_cancel: bool,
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
            list_state: ListState::default(),
            choose: Box::new(choose),
            keeps_open: false,
            can_cancel: true,
            has_matching_words: true,
            heading: String::new(),
            enter_label: "choose",
            other_keys: Vec::new(),
            on_highlight: None,
        }
    }

    /// Stays open under whatever a choice opens, so that Esc comes back to it.
    pub fn keep_open(self) -> Self {
        Self {
            keeps_open: true,
            ..self
        }
    }

    /// For the start menu, which has nothing behind it for Esc to go back to.
    pub fn without_cancel(self) -> Self {
        Self {
            can_cancel: false,
            ..self.keep_open()
        }
    }

    pub fn with_selected(mut self, selected: usize) -> Self {
        self.list_state.selected = selected;
        self
    }

    pub fn with_enter_label(self, enter_label: &'static str) -> Self {
        Self {
            enter_label,
            ..self
        }
    }

    /// Calls back whenever the highlight moves, so that an item's effect can be previewed.
    pub fn on_highlight(self, on_highlight: impl FnMut(&mut App, Option<usize>) + 'static) -> Self {
        Self {
            on_highlight: Some(Box::new(on_highlight)),
            ..self
        }
    }

    /// Starts with this text in the search box.
    pub fn with_query(mut self, query: &str) -> Self {
        self.query.insert(query);
        self.filter_items();
        self
    }

    pub fn with_heading(self, heading: String) -> Self {
        Self { heading, ..self }
    }

    /// Adds a key that acts on the selected item and closes the menu.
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

    pub fn filter_items(&mut self) {
        if self.folded.is_empty() {
            let fold = |item: &Item| {
                let all = format!(
                    " {} {} {} {}",
                    item.label, item.detail, item.aside, item.keywords
                );
                let synonyms = item.synonyms.split_terminator(", ").map(stems).collect();
                (
                    fold_words(&item.label),
                    format!(" {} ", fold_words(&all)),
                    synonyms,
                )
            };
            self.folded = self.items.iter().map(fold).collect();
        }
        let (query, matcher) = (fold_words(self.query.text()), SkimMatcherV2::default());
        let starts: Vec<String> = query.split(' ').map(|word| format!(" {word}")).collect();
        let exact = self.query.text().trim();
        let phrase = stems(exact);
        let starts_so = |synonym: &String| synonym.starts_with(&phrase);
        let is_like = |synonym: &String| {
            let is_in = |typed| synonym.split(' ').any(|word| word.starts_with(typed));
            !phrase.is_empty() && phrase.split(' ').all(is_in)
        };
        let rank = |n: usize| {
            let (label, all, synonyms) = &self.folded[n];
            let has_all = |text: &str| starts.iter().all(|start| text.contains(start));
            match () {
                () if query.is_empty() => Some((0, 0)),
                () if *label == query || self.items[n].keywords == exact => Some((6, 0)),
                () if synonyms.contains(&phrase) => Some((5, 0)),
                () if label.starts_with(&query) => Some((4, 0)),
                () if phrase.contains(' ') && synonyms.iter().any(starts_so) => Some((3, 1)),
                () if has_all(&format!(" {label}")) => Some((3, 0)),
                () if has_all(all) => Some((2, 0)),
                () if synonyms.iter().any(is_like) => {
                    Some((1, synonyms.iter().any(starts_so).into()))
                }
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
        self.list_state = ListState::default();
    }

    fn notify_highlight(&mut self, app: &mut App, item: Option<usize>) {
        if let Some(on_highlight) = &mut self.on_highlight {
            on_highlight(app, item);
        }
    }

    fn selected(&self) -> Option<usize> {
        self.matches.get(self.list_state.selected).copied()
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
                self.notify_highlight(app, None);
                return Reply::Close;
            }
            (KeyCode::Enter, Some(chosen)) => {
                (self.choose)(app, chosen);
                return if self.keeps_open {
                    Reply::Stay
                } else {
                    Reply::Close
                };
            }
            _ if self.list_state.press(key, self.matches.len()) => {}
            _ if self.query.handle(key) => self.filter_items(),
            _ => {}
        }
        self.notify_highlight(app, self.selected());
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &State) -> Reply {
        self.query.paste(text);
        self.filter_items();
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
            .list_state
            .draw(frame, list, theme, self.matches.len(), line);
        let about_text = self
            .selected()
            .map_or("", |chosen| &self.items[chosen].about);
        let mut lines = vec![Line::styled("─".repeat(about.width.into()), theme.border)];
        lines.extend(
            StyledText::new(about_text, Style::new())
                .clipped(about.width.into(), ABOUT_LINES.into()),
        );
        frame.render_widget(Text::from(lines), about);
        DialogLayout::List(layout)
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(&mut self.list_state)
    }

    fn keys(&self) -> KeyHints {
        let others = self.other_keys.iter().map(|(_, hint, _)| *hint);
        [("↑↓", "move"), ("Enter", self.enter_label)]
            .into_iter()
            .chain(others)
            .chain(self.can_cancel.then_some(("Esc", "back")))
            .collect()
    }
}
