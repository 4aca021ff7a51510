//! A text input. `TextArea` holds the text, its selection and its undo history. This wrapper moves
//! by grapheme, and draws with the same placeholders and wrapping as the rest of the screen.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui_textarea::{CursorMove, TextArea};

use crate::tui::config::Theme;
use crate::tui::terminal::Key;
use crate::tui::text::{self, Mark};

pub struct TextInput {
    area: TextArea<'static>,
    /// The lines of `area`, joined. All offsets are bytes into this.
    text: String,
    /// The width last drawn in, for Up and Down.
    wrap_width: usize,
}

/// A wrapped input, with the line and column of its cursor.
pub struct WrappedInput {
    pub lines: Vec<Line<'static>>,
    pub cursor: (usize, usize),
    pub wrap_width: usize,
}

impl TextInput {
    pub fn new(text: &str) -> Self {
        let mut area = TextArea::new(text.split('\n').map(str::to_owned).collect());
        area.set_max_histories(10_000);
        let mut input = Self {
            area,
            text: text.to_owned(),
            wrap_width: usize::MAX,
        };
        input.move_to(text.len(), false);
        input
    }

    /// With the text selected, so that typing replaces it.
    pub fn selected(text: &str) -> Self {
        let mut input = Self::new(text);
        input.select(0..text.len());
        input
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_at_end(&self) -> bool {
        self.cursor() == self.text.len()
    }

    pub fn selected_text(&self) -> &str {
        &self.text[self.selection()]
    }

    pub fn insert(&mut self, text: &str) {
        self.area.insert_str(text);
        self.sync();
    }

    /// Inserts pasted text, without the line end that spreadsheet programs add to a copied cell.
    pub fn paste(&mut self, text: &str) {
        self.insert(
            text.replace("\r\n", "\n")
                .replace('\r', "\n")
                .trim_end_matches('\n'),
        );
    }

    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.select(range);
        self.insert(text);
    }

    /// Returns whether the key is one that edits or moves in text.
    pub fn handle(&mut self, key: Key) -> bool {
        let (at, by_word) = (self.cursor(), key.ctrl || key.alt);
        match key.code {
            KeyCode::Char(c) if key.typed().is_some() => self.insert(c.encode_utf8(&mut [0; 4])),
            KeyCode::Left => self.move_to(self.step_back(at, by_word), key.shift),
            KeyCode::Right => self.move_to(self.step_forward(at, by_word), key.shift),
            KeyCode::Up => self.move_to(self.offset_by_lines(-1), key.shift),
            KeyCode::Down => self.move_to(self.offset_by_lines(1), key.shift),
            KeyCode::Home => self.move_to(0, key.shift),
            KeyCode::End => self.move_to(self.text.len(), key.shift),
            KeyCode::Backspace => self.delete(self.step_back(at, by_word)..at),
            KeyCode::Delete => self.delete(at..self.step_forward(at, by_word)),
            _ if key.is_ctrl('z') => self.undo_or_redo(TextArea::undo),
            _ if key.is_ctrl('y') => self.undo_or_redo(TextArea::redo),
            _ => return false,
        }
        true
    }

    /// `ghost` is a completion, drawn faintly after the text.
    pub fn layout(
        &self,
        columns: usize,
        theme: &Theme,
        marks: &[Mark],
        ghost: &str,
    ) -> WrappedInput {
        // The last column is kept for the cursor.
        let wrap_width = columns.saturating_sub(1).max(1);
        let mut marks = marks.to_vec();
        marks.push((self.selection(), theme.selection));
        let parts = text::wrap(&self.text, wrap_width);
        let line =
            |part: &Range<usize>| text::styled(&self.text, part.clone(), Style::new(), &marks);
        let mut lines: Vec<Line> = parts.iter().map(line).collect();
        if let Some(last) = lines.last_mut() {
            let room = columns.saturating_sub(last.width());
            last.push_span(Span::styled(text::fit(ghost, room), theme.faint));
        }
        WrappedInput {
            lines,
            cursor: self.locate(&parts),
            wrap_width,
        }
    }

    /// Makes Up and Down follow the lines as they were last drawn.
    pub fn set_wrap_width(&mut self, width: usize) {
        self.wrap_width = width;
    }

    fn sync(&mut self) {
        self.text = self.area.lines().join("\n");
    }

    fn undo_or_redo(&mut self, step: fn(&mut TextArea<'static>) -> bool) {
        step(&mut self.area);
        self.sync();
    }

    fn offset(&self, row: usize, column: usize) -> usize {
        let lines = self.area.lines();
        let before: usize = lines.iter().take(row).map(|line| line.len() + 1).sum();
        let within = lines
            .get(row)
            .into_iter()
            .flat_map(|line| line.chars().take(column));
        (before + within.map(char::len_utf8).sum::<usize>()).min(self.text.len())
    }

    fn cursor(&self) -> usize {
        self.offset(self.area.cursor().0, self.area.cursor().1)
    }

    fn selection(&self) -> Range<usize> {
        let range = self.area.selection_range();
        range.map_or(0..0, |(from, to)| {
            self.offset(from.0, from.1)..self.offset(to.0, to.1)
        })
    }

    fn select(&mut self, range: Range<usize>) {
        self.move_to(range.start, false);
        self.move_to(range.end, true);
    }

    fn move_to(&mut self, offset: usize, selecting: bool) {
        match (selecting, self.area.is_selecting()) {
            (true, false) => self.area.start_selection(),
            (false, true) => self.area.cancel_selection(),
            _ => {}
        }
        let before = &self.text[..offset];
        let row = before.matches('\n').count();
        let column = before
            .rsplit('\n')
            .next()
            .unwrap_or_default()
            .chars()
            .count();
        // A jump reaches 65,535 characters into a line; the rest of the way is walked.
        let saturate = |n: usize| u16::try_from(n).unwrap_or(u16::MAX);
        self.area
            .move_cursor(CursorMove::Jump(saturate(row), saturate(column)));
        (usize::from(u16::MAX)..column).for_each(|_| self.area.move_cursor(CursorMove::Forward));
    }

    fn delete(&mut self, unless_selected: Range<usize>) {
        if self.selection().is_empty() {
            self.select(unless_selected);
        }
        self.insert("");
    }

    fn step_back(&self, at: usize, by_word: bool) -> usize {
        let before = &self.text[..at];
        if by_word {
            return before
                .trim_end()
                .trim_end_matches(|c: char| !c.is_whitespace())
                .len();
        }
        text::glyphs(before).last().map_or(0, |glyph| glyph.offset)
    }

    fn step_forward(&self, at: usize, by_word: bool) -> usize {
        let after = &self.text[at..];
        if by_word {
            return self.text.len()
                - after
                    .trim_start_matches(|c: char| !c.is_whitespace())
                    .trim_start()
                    .len();
        }
        at + text::glyphs(after)
            .next()
            .map_or(0, |glyph| glyph.stored.len())
    }

    fn locate(&self, lines: &[Range<usize>]) -> (usize, usize) {
        let at = self.cursor();
        let line = lines.iter().rposition(|line| line.start <= at).unwrap_or(0);
        (line, text::width(&self.text[lines[line].start..at]))
    }

    /// The offset one wrapped line above or below the cursor.
    fn offset_by_lines(&self, step: isize) -> usize {
        let lines = text::wrap(&self.text, self.wrap_width);
        let (line, column) = self.locate(&lines);
        let Some(target) = line
            .checked_add_signed(step)
            .and_then(|line| lines.get(line))
        else {
            return if step < 0 { 0 } else { self.text.len() };
        };
        let (mut used, mut last) = (0, target.start);
        for glyph in text::glyphs(&self.text[target.clone()]) {
            (used, last) = (used + glyph.width, target.start + glyph.offset);
            if used > column {
                return last;
            }
        }
        if Some(target) == lines.last() {
            target.end
        } else {
            last
        }
    }
}

impl WrappedInput {
    /// Draws the part around the cursor that fits in `area`.
    pub fn draw(self, frame: &mut Frame, area: Rect) {
        let (line, column) = self.cursor;
        let first = (line + 1).saturating_sub(area.height.into());
        for (row, text) in area.rows().zip(self.lines.into_iter().skip(first)) {
            frame.render_widget(text, row);
        }
        if !area.is_empty() {
            frame.set_cursor_position((area.x + column as u16, area.y + (line - first) as u16));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(text: &str, keys: &str) -> String {
        let mut input = TextInput::new(text);
        input.set_wrap_width(input.layout(11, &Theme::default(), &[], "").wrap_width);
        keys.split(' ')
            .for_each(|key| assert!(input.handle(key.parse().unwrap())));
        input.text().to_owned()
    }

    #[test]
    fn a_character_is_deleted_together_with_its_accents() {
        assert_eq!(after("cafe\u{301}", "backspace"), "caf");
        assert_eq!(after("e\u{301}🇲🇽!", "home right delete"), "e\u{301}!");
        assert_eq!(after("a\r\nb", "left backspace"), "ab");
    }

    #[test]
    fn untouched_line_ends_and_controls_survive_an_edit() {
        assert_eq!(after("a\r\nb\rc\t\n", "x"), "a\r\nb\rc\t\nx");
    }

    #[test]
    fn up_and_down_follow_the_wrapped_lines() {
        assert_eq!(after("Depot at Marshall", "up x"), "Depot atx Marshall");
        assert_eq!(
            after("Depot at Marshall", "home right down x"),
            "Depot at Mxarshall"
        );
    }

    #[test]
    fn words_can_be_selected_replaced_and_brought_back() {
        assert_eq!(after("Elm Street", "ctrl-shift-left x"), "Elm x");
        assert_eq!(after("Elm Street", "alt-backspace ctrl-z"), "Elm Street");
        assert_eq!(after("", "backspace delete x"), "x");
    }
}
