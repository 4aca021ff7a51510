//! The cells that two people changed, with a choice for each.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use super::list::ListPlace;
use super::{Dialog, KeyHints, Reply, frame};
use crate::sheet::{Edit, Merge};
use crate::tui::app::App;
use crate::tui::key::Key;
use crate::tui::text::{self, Prose};
use crate::tui::theme::Theme;

const WIDTH: u16 = 110;

type Finish = Box<dyn FnOnce(&mut App, Edit)>;

pub struct Conflicts {
    merge: Merge,
    keeps_mine: Vec<bool>,
    place: ListPlace,
    finish: Option<Finish>,
}

impl Conflicts {
    pub fn new(merge: Merge, finish: impl FnOnce(&mut App, Edit) + 'static) -> Self {
        let keeps_mine = vec![true; merge.conflicts.len()];
        Self {
            merge,
            keeps_mine,
            place: ListPlace::default(),
            finish: Some(Box::new(finish)),
        }
    }

    fn accept(&mut self, app: &mut App) {
        let mut edit = std::mem::replace(&mut self.merge.edit, app.edit());
        for (conflict, _) in self
            .merge
            .conflicts
            .iter()
            .zip(&self.keeps_mine)
            .filter(|(_, mine)| **mine)
        {
            edit.set(conflict.cell.row, conflict.cell.column, &conflict.mine);
        }
        if let Some(finish) = self.finish.take() {
            finish(app, edit);
        }
    }

    /// The selected conflict in full.
    fn comparison(&self, width: usize, theme: &Theme) -> Vec<Line<'static>> {
        let Some(conflict) = self.merge.conflicts.get(self.place.selected) else {
            return Vec::new();
        };
        frame::comparison(
            width,
            theme,
            ("Yours   ", &conflict.mine),
            ("Theirs  ", &conflict.theirs),
        )
    }
}

impl Dialog for Conflicts {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        match (key.code, self.keeps_mine.get_mut(self.place.selected)) {
            (KeyCode::Esc, _) => return Reply::Close,
            (KeyCode::Enter, _) => {
                self.accept(app);
                return Reply::Close;
            }
            (KeyCode::Left, Some(mine)) => *mine = true,
            (KeyCode::Right, Some(mine)) => *mine = false,
            (KeyCode::Char('y' | 'Y'), _) => self.keeps_mine.fill(true),
            (KeyCode::Char('t' | 'T'), _) => self.keeps_mine.fill(false),
            _ => _ = self.place.press(key, self.merge.conflicts.len()),
        }
        Reply::Stay
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, app: &App) {
        let (theme, width, count) = (
            &app.theme,
            frame::inner_width(area, WIDTH),
            self.merge.conflicts.len(),
        );
        let mut told = self.merge.remarks.clone();
        if count > 0 {
            told.insert(
                0,
                "These cells were also changed in the file. The side marked ● is kept.".to_owned(),
            );
        }
        let told = Prose::plain(told.join("\n"))
            .paragraphs()
            .clipped(width, usize::from(area.height) / 3);
        let comparison = self.comparison(width, theme);
        let below = comparison.len();
        let title = format!(
            "Merging: {}",
            text::count(count + self.merge.remarks.len(), "conflict")
        );
        let inside = frame::open(
            frame,
            area,
            theme,
            &title,
            WIDTH,
            told.len() + count + below,
        );
        let heights = [
            Constraint::Length(told.len() as u16),
            Constraint::Fill(1),
            Constraint::Length(below as u16),
        ];
        let [above, list, below] = Layout::vertical(heights).areas(inside);
        frame.render_widget(Text::from(told), above);
        frame.render_widget(Text::from(comparison), below);
        self.place.draw(frame, list, theme, count, |n, width| {
            let (conflict, mine) = (&self.merge.conflicts[n], self.keeps_mine[n]);
            let name = format!(
                "{} {}",
                conflict.cell,
                self.merge.edit.sheet().header(conflict.cell.column)
            );
            let side = |kept: bool, whose: &str, value: &str| {
                let text = text::pad(
                    &format!(" {} {whose}: {value}", if kept { '●' } else { '○' }),
                    width * 2 / 5,
                );
                Span::styled(text, if kept { Style::new() } else { theme.faint })
            };
            Line::from(vec![
                Span::raw(text::pad(&name, width / 5)),
                side(mine, "yours", &conflict.mine),
                side(!mine, "theirs", &conflict.theirs),
            ])
        });
    }

    fn keys(&self) -> KeyHints {
        let choosing = [
            ("←→", "yours/theirs"),
            ("Y", "all yours"),
            ("T", "all theirs"),
        ];
        let choosing = choosing.into_iter().filter(|_| !self.keeps_mine.is_empty());
        choosing
            .chain([("Enter", "merge"), ("Esc", "cancel")])
            .collect()
    }
}
