//! What a merge could not decide, with a choice for each.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use crate::sheet::{Conflict, Edit, Merge, Subject, column_letters};
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::Theme;
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListState, popup};

const WIDTH: u16 = 110;

/// Lines kept for a question, so that the box does not jump as the selection moves.
const QUESTION_LINES: usize = 2;

type Finish = Box<dyn FnOnce(&mut App, Edit)>;

pub struct Conflicts {
    conflicts: Vec<Conflict>,
    remarks: Vec<String>,
    /// For each conflict, `true` if its first answer is chosen.
    answers: Vec<bool>,
    list_state: ListState,
    pending: Option<(Merge, Finish)>,
}

/// The text shown for a conflict.
struct ConflictText {
    name: String,
    question: String,
    answers: [String; 2],
}

impl ConflictText {
    fn of(conflict: &Conflict) -> Self {
        let row = |at: &usize| format!("Row {}", at + 1);
        let (name, question, answers) = match &conflict.subject {
            Subject::Cell { cell, header } => {
                return Self {
                    name: format!("{cell} {header}"),
                    question: "This cell was also changed in the file. Which text should it have?"
                        .into(),
                    answers: [
                        format!("yours: {}", conflict.mine),
                        format!("theirs: {}", conflict.theirs),
                    ],
                };
            }
            Subject::EditedRecord(at) => (
                row(at),
                "You edited this record, and the file has changed so that it is hard to recognize. Are the two below the same record?",
                ["same: put my edit there", "different: keep both"],
            ),
            Subject::DeletedRecord(at) => (
                row(at),
                "You deleted this record, and the file has changed so that it is hard to recognize. Are the two below the same record?",
                ["same: delete it", "different: keep theirs"],
            ),
            Subject::AddedRecord(at) => (
                row(at),
                "You added this record, and someone added one like it to the file. Are the two below the same record?",
                ["same: make them one", "different: keep both"],
            ),
            Subject::LastDuplicate(at) => (
                row(at),
                "These two records look like duplicates. You deleted one and someone deleted the other, so neither would be left.",
                ["keep one", "delete both"],
            ),
            Subject::EditedColumn(at) => (
                format!("Column {}", column_letters(*at)),
                "You edited this column, and the file no longer has its name. Was it renamed as below?",
                ["same: put my edits there", "different: keep both"],
            ),
            Subject::Missing(count) => (
                text::count(*count, "record"),
                "Most or all of your records are gone from the file, such as the one below. It may have been cut short or replaced by mistake.",
                ["keep them", "delete them"],
            ),
        };
        Self {
            name,
            question: question.into(),
            answers: answers.map(String::from),
        }
    }
}

impl Conflicts {
    pub fn new(merge: Merge, finish: impl FnOnce(&mut App, Edit) + 'static) -> Self {
        Self {
            conflicts: merge.conflicts.clone(),
            remarks: merge.remarks.clone(),
            answers: merge.conflicts.iter().map(|it| it.default).collect(),
            list_state: ListState::default(),
            pending: Some((merge, Box::new(finish))),
        }
    }

    /// Answers every cell conflict. Questions about whole records still need their own answers.
    fn choose_in_all_cells(&mut self, mine: bool) {
        for (conflict, answer) in self.conflicts.iter().zip(&mut self.answers) {
            if is_cell(conflict) {
                *answer = mine;
            }
        }
    }

    /// The selected conflict in full.
    fn details(&self, width: usize, theme: &Theme) -> Vec<Line<'static>> {
        let Some(conflict) = self.conflicts.get(self.list_state.selected) else {
            return Vec::new();
        };
        let sides = (
            ("Yours   ", &*conflict.mine),
            ("Theirs  ", &*conflict.theirs),
        );
        let mut lines = popup::comparison(width, theme, sides.0, sides.1);
        let mut question =
            StyledText::plain(ConflictText::of(conflict).question).clipped(width, QUESTION_LINES);
        question.resize(QUESTION_LINES, Line::default());
        lines.splice(1..1, question);
        lines
    }
}

fn is_cell(conflict: &Conflict) -> bool {
    matches!(conflict.subject, Subject::Cell { .. })
}

impl Dialog for Conflicts {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        match (key.code, self.answers.get_mut(self.list_state.selected)) {
            (KeyCode::Esc, _) => return Reply::Close,
            (KeyCode::Enter, _) => {
                if let Some((merge, finish)) = self.pending.take() {
                    finish(app, merge.resolve(&self.answers));
                }
                return Reply::Close;
            }
            (KeyCode::Left, Some(answer)) => *answer = true,
            (KeyCode::Right, Some(answer)) => *answer = false,
            (KeyCode::Char('y' | 'Y'), _) => self.choose_in_all_cells(true),
            (KeyCode::Char('t' | 'T'), _) => self.choose_in_all_cells(false),
            _ => _ = self.list_state.press(key, self.conflicts.len()),
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let (theme, width, count) = (
            &state.theme,
            popup::inner_width(area, WIDTH),
            self.conflicts.len(),
        );
        let mut summary = self.remarks.clone();
        if count > 0 {
            summary.insert(0, "Enter merges with the answers marked ●.".to_owned());
        }
        let summary = StyledText::plain(summary.join("\n"))
            .paragraphs()
            .clipped(width, usize::from(area.height) / 3);
        let comparison = self.details(width, theme);
        let below = comparison.len();
        let title = format!(
            "Merging: {}",
            text::count(count + self.remarks.len(), "conflict")
        );
        let inside = popup::open(
            frame,
            area,
            theme,
            &title,
            WIDTH,
            summary.len() + count + below,
        );
        let heights = [
            Constraint::Length(summary.len() as u16),
            Constraint::Fill(1),
            Constraint::Length(below as u16),
        ];
        let [above, list, below] = Layout::vertical(heights).areas(inside);
        frame.render_widget(Text::from(summary), above);
        frame.render_widget(Text::from(comparison), below);
        let layout = self.list_state.draw(frame, list, theme, count, |n, width| {
            let ConflictText { name, answers, .. } = ConflictText::of(&self.conflicts[n]);
            let side = |is_chosen: bool, answer: &str| {
                let mark = if is_chosen { '●' } else { '○' };
                let text = text::pad(&format!(" {mark} {answer}"), width * 2 / 5);
                Span::styled(text, if is_chosen { Style::new() } else { theme.faint })
            };
            Line::from(vec![
                Span::raw(text::pad(&name, width / 5)),
                side(self.answers[n], &answers[0]),
                side(!self.answers[n], &answers[1]),
            ])
        });
        DialogLayout::List(layout)
    }

    fn keep_layout(&mut self, layout: DialogLayout) {
        if let DialogLayout::List(layout) = layout {
            self.list_state.keep_layout(layout);
        }
    }

    fn keys(&self) -> KeyHints {
        let choosing = (!self.conflicts.is_empty()).then_some(("←→", "choose"));
        let in_all = [("Y", "all yours"), ("T", "all theirs")];
        let in_all = self.conflicts.iter().any(is_cell).then_some(in_all);
        (choosing.into_iter().chain(in_all.into_iter().flatten()))
            .chain([("Enter", "merge"), ("Esc", "cancel")])
            .collect()
    }
}
