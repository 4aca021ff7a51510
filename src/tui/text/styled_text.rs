//! Paragraphs in several styles, and highlighting of the difference between two texts.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Mark, fit, glyphs, styled, width, width_up_to, wrap};

/// Runs of differently styled text, to be wrapped as one paragraph.
#[derive(Clone, Debug, Default)]
pub struct StyledText {
    text: String,
    marks: Vec<Mark>,
    /// Where the text after a label starts; later lines hang under it.
    body: usize,
    /// Whether line ends separate paragraphs, and so are not drawn as `↵`.
    has_paragraphs: bool,
}

impl StyledText {
    pub fn new(text: impl AsRef<str>, style: Style) -> Self {
        Self::default().then(text, style)
    }

    pub fn plain(text: impl AsRef<str>) -> Self {
        Self::new(text, Style::new())
    }

    pub fn then(mut self, text: impl AsRef<str>, style: Style) -> Self {
        let start = self.text.len();
        self.text.push_str(text.as_ref());
        self.marks.push((start..self.text.len(), style));
        self
    }

    pub fn followed_by(mut self, other: Self) -> Self {
        let start = self.text.len();
        self.text.push_str(&other.text);
        self.marks.extend(
            other
                .marks
                .into_iter()
                .map(|(part, style)| (start + part.start..start + part.end, style)),
        );
        self
    }

    /// Makes the text so far a label: wrapped lines are indented to its end.
    pub fn hanging(mut self) -> Self {
        self.body = self.text.len();
        self
    }

    pub fn paragraphs(self) -> Self {
        Self {
            has_paragraphs: true,
            ..self
        }
    }

    /// Restyles parts of the text that was added last.
    pub fn marking(mut self, parts: impl IntoIterator<Item = Range<usize>>, style: Style) -> Self {
        let start = self.marks.last().map_or(0, |(last, _)| last.start);
        self.marks.extend(
            parts
                .into_iter()
                .map(|part| (start + part.start..start + part.end, style)),
        );
        self
    }

    pub fn lines(&self, columns: usize) -> Vec<Line<'static>> {
        let indent = width(&self.text[..self.body]);
        let (body, indent) = if indent * 3 > columns * 2 {
            (0, 0)
        } else {
            (self.body, indent)
        };
        let line = |part: Range<usize>| {
            let from = if part.start == 0 {
                0
            } else {
                body + part.start
            };
            let hidden = self.has_paragraphs && self.text[from..body + part.end].ends_with('\n');
            let to = body + part.end - usize::from(hidden);
            let mut line = styled(&self.text, from..to, Style::new(), &self.marks);
            if part.start > 0 {
                line.spans.insert(0, Span::raw(" ".repeat(indent)));
            }
            line
        };
        wrap(&self.text[body..], columns - indent)
            .into_iter()
            .map(line)
            .collect()
    }

    /// At most `most` lines, the last ending in `…` where there is more.
    pub fn clipped(&self, columns: usize, most: usize) -> Vec<Line<'static>> {
        let mut lines = self.lines(columns);
        if lines.len() > most {
            lines.truncate(most);
            if let Some(last) = lines.last_mut() {
                end_with_ellipsis(last, columns);
            }
        }
        lines
    }

    /// One line of exactly that width.
    pub fn padded(&self, columns: usize) -> Line<'static> {
        let mut line = self.line(columns);
        line.push_span(" ".repeat(columns.saturating_sub(line.width())));
        line
    }

    pub fn line(&self, columns: usize) -> Line<'static> {
        let mut used = 0;
        let cut = glyphs(&self.text).find(|glyph| {
            used += glyph.width;
            used > columns
        });
        let end = cut.map_or(self.text.len(), |glyph| glyph.offset);
        let mut line = styled(&self.text, 0..end, Style::new(), &self.marks);
        if cut.is_some() {
            end_with_ellipsis(&mut line, columns);
        }
        line
    }
}

fn end_with_ellipsis(line: &mut Line, columns: usize) {
    let before: usize = line.spans.iter().rev().skip(1).map(Span::width).sum();
    if let Some(last) = line.spans.last_mut() {
        last.content = fit(
            &format!("{}…", last.content),
            columns.saturating_sub(before),
        )
        .into();
    }
}

/// The part of `new` that is left when what it shares with `old` at either end is taken away.
pub fn changed_part(old: &str, new: &str) -> Range<usize> {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs
            .take_while(|(a, b)| a == b)
            .map(|(a, _)| a.len_utf8())
            .sum()
    }
    let start = shared(old.chars().zip(new.chars()));
    start..new.len() - shared(old[start..].chars().rev().zip(new[start..].chars().rev()))
}

/// `text`, with the part that differs from `other` highlighted. Its start is cut off if the
/// difference would not otherwise fit in `columns`.
pub fn highlight_difference(
    text: &str,
    other: &str,
    columns: usize,
    base: Style,
    mark: Style,
) -> StyledText {
    let changed = changed_part(other, text);
    let is_visible = width_up_to(&text[..changed.end], columns + 1) < columns;
    let lead = text[..changed.start]
        .char_indices()
        .rev()
        .nth(columns / 3)
        .filter(|_| !is_visible);
    let skipped = lead.map_or(0, |(at, _)| at);
    let styled_text =
        StyledText::new(if skipped > 0 { "…" } else { "" }, base).then(&text[skipped..], base);
    styled_text.marking(
        std::iter::once(changed.start - skipped..changed.end - skipped),
        mark,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_text_is_indented_under_its_label_and_ends_in_an_ellipsis() {
        let styled_text = StyledText::plain("✖ ")
            .hanging()
            .then("one two three four", Style::new());
        let shown = |lines: Vec<Line>| lines.iter().map(Line::to_string).collect::<Vec<_>>();
        assert_eq!(
            shown(styled_text.lines(10)),
            ["✖ one two ", "  three ", "  four"]
        );
        assert_eq!(
            shown(styled_text.clipped(10, 2)),
            ["✖ one two ", "  three …"]
        );
        assert_eq!(styled_text.line(7).to_string(), "✖ one …");
    }
}
