//! A list of suggested changes to accept or skip one by one, and then apply together.

mod drawing;

use std::cell::Cell;
use std::rc::Rc;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::prompt::Prompt;
use super::question::Question;
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text;
use crate::tui::widgets::ListState;

#[derive(Default)]
pub struct ReviewItem {
    pub subject: String,
    pub aside: String,
    pub question: String,
    /// What the subject could become, best first.
    pub options: Vec<ReviewOption>,
    /// In a list of terms, whether the first option is more than a guess.
    pub is_sure: bool,
}

#[derive(Default)]
pub struct ReviewOption {
    pub value: String,
    /// A few words beside the value.
    pub remark: String,
    /// A sentence or two under it.
    pub note: String,
}

/// Where a dialog that opens over the list leaves a new option for the current item.
pub type NewOption = Rc<Cell<Option<ReviewOption>>>;

pub enum ReviewKind {
    Fixes,
    /// An item's options are the members of a cluster, any of which can be left out.
    Clusters,
    /// Each suggestion is sure or a guess. `look_up` opens an online search for a value.
    Terms {
        look_up: fn(&mut App, &str, NewOption),
        offers_look_up: bool,
    },
}

/// What the user decided.
pub struct Reviewed {
    pub accepted: Vec<Accepted>,
    pub wants_uris: bool,
}

pub struct Accepted {
    pub item: usize,
    pub value: String,
    /// The positions of the options that were left out.
    pub left_out: Vec<usize>,
}

type Apply = Box<dyn FnOnce(&mut App, Reviewed)>;

#[derive(Clone, Default)]
struct Decision {
    chosen: Option<usize>,
    is_skipped: bool,
    left_out: Vec<usize>,
}

pub struct ReviewList {
    noun: &'static str,
    kind: ReviewKind,
    items: Vec<ReviewItem>,
    decisions: Vec<Decision>,
    aside_width: usize,
    /// How many items came with no option.
    unmatched: usize,
    /// The line after the last item is the one that applies them.
    list_state: ListState,
    /// The item and the option, while the arrows move among an item's options.
    focus: Option<(usize, usize)>,
    new_option: NewOption,
    wants_uris: bool,
    apply: Option<Apply>,
}

impl ReviewList {
    pub fn open(
        app: &mut App,
        noun: &'static str,
        kind: ReviewKind,
        items: Vec<ReviewItem>,
        apply: impl FnOnce(&mut App, Reviewed) + 'static,
    ) {
        if items.is_empty() {
            return app.state.say(format!("No {noun} was found."));
        }
        let asides = items.iter().map(|item| text::width(&item.aside));
        app.open(Self {
            noun,
            kind,
            decisions: vec![Decision::default(); items.len()],
            aside_width: asides.max().unwrap_or(0),
            unmatched: items.iter().filter(|item| item.options.is_empty()).count(),
            items,
            list_state: ListState::default(),
            focus: None,
            new_option: NewOption::default(),
            wants_uris: false,
            apply: Some(Box::new(apply)),
        });
    }

    fn has_terms(&self) -> bool {
        matches!(self.kind, ReviewKind::Terms { .. })
    }

    fn has_clusters(&self) -> bool {
        matches!(self.kind, ReviewKind::Clusters)
    }

    fn accepted_count(&self) -> usize {
        self.decisions
            .iter()
            .filter(|decision| decision.chosen.is_some())
            .count()
    }

    /// The option that was chosen, or else the best that is not left out.
    fn proposed(&self, item: usize) -> Option<usize> {
        let decision = self.decisions.get(item)?;
        let mut options = 0..self.items[item].options.len();
        decision
            .chosen
            .or_else(|| options.find(|option| !decision.left_out.contains(option)))
    }

    fn focused_option(&self) -> Option<usize> {
        let (item, option) = self.focus?;
        (item == self.list_state.selected).then_some(option)
    }

    fn current_option(&self) -> Option<usize> {
        self.focused_option()
            .or_else(|| self.proposed(self.list_state.selected))
    }

    /// Accepts an option of the current item, or skips the item, and goes on to the next.
    fn decide(&mut self, option: Option<usize>) {
        let Some(decision) = self.decisions.get_mut(self.list_state.selected) else {
            return;
        };
        (decision.chosen, decision.is_skipped) = (option, option.is_none());
        decision.left_out.retain(|&out| Some(out) != option);
        self.focus = None;
        self.list_state.selected += 1;
    }

    /// Among terms, takes every sure suggestion. Otherwise takes each one from here down.
    fn accept_all(&mut self) {
        let first = if self.has_terms() {
            0
        } else {
            self.list_state.selected
        };
        for item in first..self.items.len() {
            if !self.decisions[item].is_skipped && (self.items[item].is_sure || !self.has_terms()) {
                self.decisions[item].chosen = self.proposed(item);
            }
        }
        self.list_state.selected = self.items.len();
    }

    fn toggle_left_out(&mut self, option: usize) {
        let decision = &mut self.decisions[self.list_state.selected];
        match decision.left_out.iter().position(|&out| out == option) {
            Some(at) => _ = decision.left_out.remove(at),
            None => decision.left_out.push(option),
        }
        decision.chosen.take_if(|chosen| *chosen == option);
    }

    fn ask_for_value(&self, item: &ReviewItem, app: &mut App) {
        let start = self
            .current_option()
            .map_or(&item.subject, |n| &item.options[n].value);
        let new_option = self.new_option.clone();
        let help = "Type the form to use, or press End to change this one.";
        let prompt = Prompt::new("Your own form", help, move |_, typed| {
            if typed.trim().is_empty() {
                return Err("Type a value, or press Esc to go back.".into());
            }
            new_option.set(Some(ReviewOption {
                value: typed.trim().into(),
                remark: "typed".into(),
                note: String::new(),
            }));
            Ok(())
        });
        app.open(prompt.with_text(start));
    }

    /// Returns whether the key is one that acts on the current item.
    fn press_on_item(&mut self, key: Key, app: &mut App) -> bool {
        let (at, focused) = (self.list_state.selected, self.focused_option());
        let Some(item) = self.items.get(at) else {
            return false;
        };
        let count = item.options.len();
        match (key.code, focused) {
            (KeyCode::Enter, _) => self.decide(self.current_option()),
            (KeyCode::Char(digit @ '1'..='9'), _) => {
                let option = digit as usize - '1' as usize;
                if option < count {
                    self.decide(Some(option));
                }
            }
            (KeyCode::Char(' ') | KeyCode::Delete, Some(option)) if self.has_clusters() => {
                self.toggle_left_out(option)
            }
            (KeyCode::Char(' '), _) => self.decide(None),
            (KeyCode::Right, None) if count > 0 => {
                self.focus = Some((at, self.proposed(at).unwrap_or(0)))
            }
            (KeyCode::Left | KeyCode::Esc, Some(_)) => self.focus = None,
            (KeyCode::Up, Some(option)) => self.focus = Some((at, option.saturating_sub(1))),
            (KeyCode::Down, Some(option)) => self.focus = Some((at, (option + 1).min(count - 1))),
            (KeyCode::F(2), _) => self.ask_for_value(item, app),
            (KeyCode::F(4), _) => {
                if let ReviewKind::Terms { look_up, .. } = self.kind {
                    look_up(app, &item.subject, self.new_option.clone());
                }
            }
            _ => return false,
        }
        true
    }

    fn finish(&mut self, app: &mut App, ask_first: bool) -> Reply {
        let accepted = self
            .decisions
            .iter()
            .enumerate()
            .filter_map(|(item, decision)| {
                Some(Accepted {
                    item,
                    value: self.items[item].options[decision.chosen?].value.clone(),
                    left_out: decision.left_out.clone(),
                })
            });
        let reviewed = Reviewed {
            accepted: accepted.collect(),
            wants_uris: self.wants_uris,
        };
        let count = reviewed.accepted.len();
        match self.apply.take() {
            Some(apply) if ask_first && count > 0 => {
                let message = format!("You accepted {}.", text::count(count, "change"));
                app.open(
                    Question::new("Apply what you accepted?", message)
                        .choice('a', "Apply", |app| apply(app, reviewed))
                        .cancel_label("Discard"),
                );
            }
            Some(apply) if !ask_first && (count > 0 || self.wants_uris) => apply(app, reviewed),
            _ => {}
        }
        Reply::Close
    }
}

impl Dialog for ReviewList {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        match key.code {
            _ if self.press_on_item(key, app) => {}
            KeyCode::Esc => return self.finish(app, true),
            KeyCode::Tab | KeyCode::Enter => return self.finish(app, false),
            KeyCode::Char('a' | 'A') => self.accept_all(),
            KeyCode::Char('u' | 'U') if self.has_terms() => self.wants_uris = !self.wants_uris,
            _ => _ = self.list_state.press(key, self.items.len() + 1),
        }
        Reply::Stay
    }

    fn poll(&mut self, _: &mut App) -> Reply {
        if let Some(option) = self.new_option.take()
            && let Some(item) = self.items.get_mut(self.list_state.selected)
        {
            let position = item.options.len();
            item.options.push(option);
            self.decide(Some(position));
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        DialogLayout::List(drawing::draw(self, frame, area, &state.theme))
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(&mut self.list_state)
    }

    fn keys(&self) -> KeyHints {
        let on_item = self.list_state.selected < self.items.len();
        let in_options = self.focused_option().is_some();
        let in_list = on_item && !in_options;
        let online = matches!(
            self.kind,
            ReviewKind::Terms {
                offers_look_up: true,
                ..
            }
        );
        let keys = [
            (true, ("Enter", if on_item { "accept" } else { "apply" })),
            (in_list, ("Space", "skip")),
            (
                in_options && self.has_clusters(),
                ("Space", "leave out or put back"),
            ),
            (
                !in_options,
                (
                    "A",
                    if self.has_terms() {
                        "all sure"
                    } else {
                        "the rest"
                    },
                ),
            ),
            (in_list, ("Tab", "apply")),
            (
                in_list,
                (
                    "→",
                    if self.has_clusters() {
                        "members"
                    } else {
                        "choose"
                    },
                ),
            ),
            (on_item, ("F2", "type")),
            (on_item && online, ("F4", "online")),
            (true, ("Esc", "back")),
        ];
        keys.into_iter()
            .filter_map(|(applies, key)| applies.then_some(key))
            .collect()
    }
}
