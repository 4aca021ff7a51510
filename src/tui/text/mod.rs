//! Stored text as it is drawn: placeholders for invisible characters, and truncating and wrapping
//! by grapheme.

mod styled_text;
mod wording;

use std::iter;
use std::ops::Range;

use ratatui::buffer::{Buffer, Cell, CellWidth};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;

pub use styled_text::{StyledText, changed_part, highlight_difference};
pub use wording::{ago, count, sentence, thousands};

/// One character as the user sees it, however many code points it has.
#[derive(Clone, Copy)]
pub struct Glyph<'a> {
    pub offset: usize,
    pub stored: &'a str,
    pub drawn: &'a str,
    pub width: usize,
}

/// Part of a text that is drawn in a style of its own.
pub type Mark = (Range<usize>, Style);

const CONTROL_PICTURES: &str = "␀␁␂␃␄␅␆␇␈⇥↵␋␌␍␎␏␐␑␒␓␔␕␖␗␘␙␚␛␜␝␞␟";

#[inline]
pub fn glyphs(text: &str) -> impl Iterator<Item = Glyph<'_>> {
    let mut next = 0;
    iter::from_fn(move || {
        let (offset, rest) = (next, &text[next..]);
        let (stored, drawn, width) = match rest.as_bytes() {
            // A fast path for ASCII, which is most of a screen and needs no Unicode tables.
            [b' '..=b'~'] | [b' '..=b'~', ..0x80, ..] => (&rest[..1], &rest[..1], 1),
            _ => {
                let stored = rest.graphemes(true).next()?;
                match placeholder_for(stored) {
                    Some(drawn) => (stored, drawn, 1),
                    None => (stored, stored, stored.cell_width().into()),
                }
            }
        };
        next += stored.len();
        Some(Glyph {
            offset,
            stored,
            drawn,
            width,
        })
    })
}

fn placeholder_for(grapheme: &str) -> Option<&'static str> {
    match grapheme.chars().next()? {
        ' '..='~' => None,
        _ if grapheme == "\r\n" => Some("↵"),
        c @ '\0'..='\x1f' => CONTROL_PICTURES.get(c as usize * 3..c as usize * 3 + 3),
        '\x7f' => Some("␡"),
        '\u{a0}' | '\u{202f}' => Some("␣"),
        '\u{80}'..='\u{9f}' | '\u{ad}' | '\u{2028}' | '\u{2029}' => Some("◌"),
        _ => (grapheme.cell_width() == 0).then_some("◌"),
    }
}

pub fn width(text: &str) -> usize {
    glyphs(text).map(|glyph| glyph.width).sum()
}

/// The width, without reading further into a long text than `most` columns.
pub fn width_up_to(text: &str, most: usize) -> usize {
    if text.is_ascii() {
        return text.len().min(most);
    }
    glyphs(text)
        .take(most)
        .map(|glyph| glyph.width)
        .sum::<usize>()
        .min(most)
}

/// The text on one line, ending in `…` where it is cut.
pub fn fit(text: &str, columns: usize) -> String {
    let mut fitted = String::with_capacity(text.len().min(columns) + '…'.len_utf8());
    let (mut used, mut before_ellipsis) = (0, 0);
    for glyph in glyphs(text) {
        used += glyph.width;
        if used > columns {
            fitted.truncate(before_ellipsis);
            fitted.extend((columns > 0).then_some('…'));
            break;
        }
        fitted.push_str(glyph.drawn);
        if used < columns {
            before_ellipsis = fitted.len();
        }
    }
    fitted
}

/// As [`fit`], and padded to the full width.
pub fn pad(text: &str, columns: usize) -> String {
    let fitted = fit(text, columns);
    let spare = columns.saturating_sub(width(&fitted));
    fitted + &" ".repeat(spare)
}

/// The lines of the text, broken after spaces where possible. Together they cover every byte.
pub fn wrap(text: &str, columns: usize) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    let (mut start, mut used) = (0, 0);
    let mut last_gap: Option<(usize, usize)> = None;
    for glyph in glyphs(text) {
        let end = glyph.offset + glyph.stored.len();
        let ends_line = glyph.stored.ends_with('\n');
        while used + glyph.width > columns && used > 0 && !ends_line {
            let (at, width) = last_gap.take().unwrap_or((glyph.offset, used));
            lines.push(start..at);
            (start, used) = (at, used - width);
        }
        used += glyph.width;
        if ends_line {
            lines.push(start..end);
            (start, used, last_gap) = (end, 0, None);
        } else if glyph.stored == " " {
            last_gap = Some((end, used));
        }
    }
    lines.push(start..text.len());
    lines
}

/// One line of a text, with the marks that touch it laid over the base style.
pub fn styled(text: &str, line: Range<usize>, base: Style, marks: &[Mark]) -> Line<'static> {
    let mut spans: Vec<Span> = Vec::new();
    for glyph in glyphs(&text[line.clone()]) {
        let start = line.start + glyph.offset;
        let touching = marks
            .iter()
            .filter(|(at, _)| at.start < start + glyph.stored.len() && start < at.end);
        let style = touching.fold(base, |style, (_, mark)| style.patch(*mark));
        match spans.last_mut() {
            Some(last) if last.style == style => last.content.to_mut().push_str(glyph.drawn),
            _ => spans.push(Span::styled(glyph.drawn.to_owned(), style)),
        }
    }
    Line::from(spans)
}

/// Draws a line exactly as ratatui does, but faster, for the panes that fill the screen.
pub fn paint(buffer: &mut Buffer, row: Rect, line: &Line) {
    let row = row.intersection(buffer.area);
    if row.is_empty() {
        return;
    }
    let start = buffer.index_of(row.x, row.y);
    let mut cells = &mut buffer.content[start..start + usize::from(row.width)];
    for span in &line.spans {
        let style = line.style.patch(span.style);
        for glyph in glyphs(&span.content) {
            let Some([cell, covered @ ..]) = cells.split_off_mut(..glyph.width) else {
                return;
            };
            cell.set_symbol(glyph.drawn).set_style(style);
            covered.iter_mut().for_each(Cell::reset);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(text: &str, columns: usize) -> Vec<&str> {
        wrap(text, columns)
            .into_iter()
            .map(|line| &text[line])
            .collect()
    }

    #[test]
    fn invisible_characters_get_placeholders() {
        assert_eq!(
            fit("a\x1b[2J\tb\r\nc\u{9b}\u{202e}\u{a0}\x1f", 40),
            "a␛[2J⇥b↵c◌◌␣␟"
        );
    }

    #[test]
    fn wide_and_combining_characters_are_cut_whole() {
        assert_eq!(pad("東京都庁", 6), "東京… ");
        assert_eq!(pad("Que\u{301}bec", 4), "Que\u{301}…");
        assert_eq!(pad("Que\u{301}bec", 6), "Que\u{301}bec");
        assert_eq!(fit("abc", 0), "");
    }

    #[test]
    fn a_line_is_painted_as_ratatui_draws_it() {
        use ratatui::widgets::Widget;
        let bold = Style::new().bold();
        let line = Line::from(vec![
            "Que\u{301} 1\u{fe0f}\u{20e3}".into(),
            Span::styled("東京…", bold),
        ]);
        for width in 0..14 {
            let (area, row) = (Rect::new(0, 0, 15, 2), Rect::new(1, 1, width, 1));
            let (mut painted, mut drawn) = (Buffer::empty(area), Buffer::empty(area));
            paint(&mut painted, row, &line);
            (&line).render(row, &mut drawn);
            assert_eq!(painted, drawn, "{width}");
        }
    }

    #[test]
    fn wrapping_prefers_spaces_and_loses_nothing() {
        assert_eq!(wrapped("Depot at Marshall", 9), ["Depot at ", "Marshall"]);
        assert_eq!(wrapped("a abcdefgh", 4), ["a ", "abcd", "efgh"]);
        assert_eq!(wrapped("東京都\n", 5), ["東京", "都\n", ""]);
        assert_eq!(wrapped("東", 1), ["東"]);
    }
}
