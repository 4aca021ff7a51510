//! A batch operation's changes, before and after, with the chance to leave rows out.

use std::collections::BTreeSet;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use crate::batch::{Difference, Outcome, Step};
use crate::sheet::{Edit, Sheet};
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::{Command, Theme};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListState, popup};

const WIDTH: u16 = 140;

pub struct Preview {
    difference: Difference,
    outcome: Outcome,
    /// The steps, as lines of a recipe.
    lines: Vec<String>,
    is_replayable: bool,
    /// Indexes into the difference's cells.
    left_out: BTreeSet<usize>,
    list_state: ListState,
}

impl Preview {
    pub fn new(
        before: &Sheet,
        difference: Difference,
        outcome: Outcome,
        lines: Vec<String>,
        is_replayable: bool,
    ) -> Self {
        let mut preview = Self {
            difference,
            outcome,
            lines,
            is_replayable,
            left_out: BTreeSet::new(),
            list_state: ListState::default(),
        };
        let cells = 0..preview.difference.cells.len();
        preview.left_out = cells
            .filter(|&n| preview.is_only_a_guess(before, n))
            .collect();
        preview
    }

    fn is_guess(&self, n: usize) -> bool {
        self.outcome
            .guesses
            .contains_key(&self.difference.cells[n].0)
    }

    /// Whether a guess is the cell's whole change, so that leaving it out loses no other step's work.
    fn is_only_a_guess(&self, before: &Sheet, n: usize) -> bool {
        let guess = self.outcome.guesses.get(&self.difference.cells[n].0);
        guess.is_some_and(|guess| self.texts(before, n) == (&guess.before, &guess.after))
    }

    fn texts<'a>(&'a self, before: &'a Sheet, n: usize) -> (&'a str, &'a str) {
        let (cell, old) = self.difference.cells[n];
        (
            old.map_or("", |old| before.cell(old.row, old.column)),
            self.outcome.sheet.cell(cell.row, cell.column),
        )
    }

    fn is_left_out(&self, n: usize) -> bool {
        self.left_out.contains(&n)
    }

    fn kept(&self) -> usize {
        self.difference.cells.len() - self.left_out.len()
    }

    /// Leaves the selected row out or takes it back, and moves past it.
    fn toggle(&mut self) {
        let Some((cell, _)) = self.difference.cells.get(self.list_state.selected) else {
            return;
        };
        let cells = &self.difference.cells;
        let first = cells.partition_point(|(other, _)| other.row < cell.row);
        let next = cells.partition_point(|(other, _)| other.row <= cell.row);
        if self.is_left_out(self.list_state.selected) {
            (first..next).for_each(|n| _ = self.left_out.remove(&n));
        } else {
            self.left_out.extend(first..next);
        }
        self.list_state.selected = next.min(self.difference.cells.len() - 1);
    }

    /// One step is spelled out, with the sheet's own headers.
    fn describe_steps(&self, state: &State) -> String {
        let [line] = &self.lines[..] else {
            return text::count(self.lines.len(), "step");
        };
        let step = Step::parse(line)
            .map(|step| step.with_fields_renamed(&|name| state.doc.as_header(name)));
        step.map_or(line.clone(), |step| step.to_string())
    }

    fn apply(&mut self, state: &mut State) {
        let mut putting_back = Edit::new(&self.outcome.sheet);
        for n in (0..self.difference.cells.len()).filter(|&n| self.is_left_out(n)) {
            let (cell, _) = self.difference.cells[n];
            putting_back.set(cell.row, cell.column, self.texts(state.doc.sheet(), n).0);
        }
        let mut transaction = std::mem::take(&mut self.outcome.transaction);
        transaction.changes.extend(
            putting_back
                .finish("")
                .into_iter()
                .flat_map(|back| back.changes),
        );
        if self.lines.len() == 1 {
            transaction.label = format!("step {}", self.describe_steps(state));
        }
        let mut lines = std::mem::take(&mut self.lines);
        if !self.is_replayable || self.left_out.iter().any(|&n| !self.is_guess(n)) {
            lines
                .iter_mut()
                .for_each(|line| *line = format!("# on chosen rows: {line}"));
        }
        let summary = match self.kept() {
            0 if self.difference.layout.is_empty() => {
                return state.say("Nothing changed, because no row was ticked.");
            }
            0 => "Done.".to_owned(),
            cells => format!("Changed {}.", text::count(cells, "cell")),
        };
        state.say(format!(
            "{summary} {} undoes it.",
            state.keymap.how_to_run(Command::Undo)
        ));
        state.commit(transaction, lines);
    }

    fn line(&self, before: &Sheet, n: usize, width: usize, theme: &Theme) -> Line<'static> {
        let ((cell, _), (old, new)) = (self.difference.cells[n], self.texts(before, n));
        let name = format!("{cell} {}", self.outcome.sheet.header(cell.column));
        let name_width = (width / 4).min(28);
        let half = (width - name_width).saturating_sub(4) / 2;
        let style = |style: Style| {
            if self.is_left_out(n) {
                theme.faint
            } else {
                style
            }
        };
        let mut line = Line::from(vec![
            Span::styled(if self.is_left_out(n) { "[ ]" } else { "[x]" }, theme.faint),
            Span::styled(if self.is_guess(n) { "?" } else { " " }, theme.warning),
            Span::styled(
                text::pad(&name, name_width.saturating_sub(4)) + " ",
                theme.faint,
            ),
        ]);
        line.extend(
            text::highlight_difference(old, new, half, style(Style::new()), theme.highlight)
                .padded(half)
                .spans,
        );
        line.push_span(Span::styled(" → ", theme.faint));
        line.extend(
            text::highlight_difference(new, old, half, style(theme.good), theme.highlight)
                .line(half)
                .spans,
        );
        line
    }
}

impl Dialog for Preview {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        match key.code {
            KeyCode::Esc => return Reply::Close,
            // Wait for a save in progress, which would otherwise mark these changes as saved.
            KeyCode::Enter if app.state.is_busy() => return Reply::Wait,
            KeyCode::Enter => {
                self.apply(&mut app.state);
                return Reply::Close;
            }
            KeyCode::Char(' ') => self.toggle(),
            _ => _ = self.list_state.press(key, self.difference.cells.len()),
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let (theme, before, width) = (
            &state.theme,
            state.doc.sheet(),
            popup::inner_width(area, WIDTH),
        );
        let count = self.difference.cells.len();
        let steps = self.describe_steps(state);
        let guesses = (!self.outcome.guesses.is_empty()).then(|| {
            format!(
                "? marks a guess ({}). Space ticks one that is right.",
                text::thousands(self.outcome.guesses.len())
            )
        });
        let remarks: Vec<&str> = self
            .difference
            .layout
            .iter()
            .chain(&self.outcome.remarks)
            .chain(&guesses)
            .map(String::as_str)
            .collect();
        let summary = StyledText::new(steps, theme.key)
            .then(format!("  {}", remarks.join(" ")), theme.warning)
            .clipped(width, 4);
        let comparison = match count {
            0 => Vec::new(),
            _ => {
                let (old, new) = self.texts(before, self.list_state.selected);
                popup::comparison(width, theme, ("Before  ", old), ("After   ", new))
            }
        };
        let title = match (count, self.kept()) {
            (0, _) => "Preview".to_owned(),
            (all, kept) if all == kept => {
                format!("Preview: {} will change", text::count(all, "cell"))
            }
            (all, kept) => format!(
                "Preview: {} of {} will change",
                text::thousands(kept),
                text::count(all, "cell")
            ),
        };
        let inside = popup::open(
            frame,
            area,
            theme,
            &title,
            WIDTH,
            summary.len() + count.min(30) + comparison.len(),
        );
        let heights = [
            Constraint::Length(summary.len() as u16),
            Constraint::Fill(1),
            Constraint::Length(comparison.len() as u16),
        ];
        let [above, list, below] = Layout::vertical(heights).areas(inside);
        frame.render_widget(Text::from(summary), above);
        frame.render_widget(Text::from(comparison), below);
        let layout = self.list_state.draw(frame, list, theme, count, |n, width| {
            self.line(before, n, width, theme)
        });
        DialogLayout::List(layout)
    }

    fn keep_layout(&mut self, layout: DialogLayout) {
        if let DialogLayout::List(layout) = layout {
            self.list_state.keep_layout(layout);
        }
    }

    fn keys(&self) -> KeyHints {
        let space = match self.is_left_out(self.list_state.selected) {
            true => "include the row",
            false => "leave the row out",
        };
        let leaving_out = [("↑↓", "move"), ("Space", space)]
            .into_iter()
            .filter(|_| !self.difference.cells.is_empty());
        [("Enter", "apply")]
            .into_iter()
            .chain(leaving_out)
            .chain([("Esc", "cancel")])
            .collect()
    }
}
