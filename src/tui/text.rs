//! Stored text as it is drawn: stand-ins for what is invisible, and fitting and wrapping by
//! whole characters.

use std::ops::Range;

use ratatui::buffer::CellWidth;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;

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

pub fn glyphs(text: &str) -> impl Iterator<Item = Glyph<'_>> {
    text.grapheme_indices(true)
        .map(|(offset, stored)| match stand_in(stored) {
            Some(drawn) => Glyph {
                offset,
                stored,
                drawn,
                width: 1,
            },
            None => Glyph {
                offset,
                stored,
                drawn: stored,
                width: stored.cell_width().into(),
            },
        })
}

fn stand_in(grapheme: &str) -> Option<&'static str> {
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
    let (mut fitted, mut used, mut before_ellipsis) = (String::new(), 0, 0);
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

/// Runs of differently styled text, to be wrapped as one paragraph.
#[derive(Clone, Debug, Default)]
pub struct Prose {
    text: String,
    marks: Vec<Mark>,
    /// Where the text after a label starts; later lines hang under it.
    body: usize,
    /// Whether its line ends only part paragraphs, and so get no stand-in.
    has_paragraphs: bool,
}

impl Prose {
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

    /// Makes what is there so far a label.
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

/// `text` with what differs from `other` marked, less as much of its start as would keep the
/// difference from showing in `columns`.
pub fn near_change(text: &str, other: &str, columns: usize, base: Style, mark: Style) -> Prose {
    let changed = changed_part(other, text);
    let is_in_sight = width_up_to(&text[..changed.end], columns + 1) < columns;
    let lead = text[..changed.start]
        .char_indices()
        .rev()
        .nth(columns / 3)
        .filter(|_| !is_in_sight);
    let skipped = lead.map_or(0, |(at, _)| at);
    let prose = Prose::new(if skipped > 0 { "…" } else { "" }, base).then(&text[skipped..], base);
    prose.marking(
        std::iter::once(changed.start - skipped..changed.end - skipped),
        mark,
    )
}

/// An error, which is worded to follow "recto: ", as a sentence of its own.
pub fn sentence(error: impl std::fmt::Display) -> String {
    format!(
        "{}.",
        crate::value::case::capitalize(error.to_string().trim_end_matches('.'))
    )
}

/// `1 record`, `1,200 records`.
pub fn count(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        thousands(number),
        if number == 1 { "" } else { "s" }
    )
}

/// `5 minutes ago`.
pub fn ago(time: std::time::SystemTime) -> String {
    let minutes = (time.elapsed().unwrap_or_default().as_secs() / 60) as usize;
    match minutes {
        0 => "less than a minute ago".to_owned(),
        1..120 => count(minutes, "minute") + " ago",
        120..2880 => count(minutes / 60, "hour") + " ago",
        _ => count(minutes / 1440, "day") + " ago",
    }
}

pub fn thousands(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        rest => format!("{},{:03}", thousands(rest), number % 1000),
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
    fn what_is_invisible_gets_a_stand_in() {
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
    fn wrapping_prefers_spaces_and_loses_nothing() {
        assert_eq!(wrapped("Depot at Marshall", 9), ["Depot at ", "Marshall"]);
        assert_eq!(wrapped("a abcdefgh", 4), ["a ", "abcd", "efgh"]);
        assert_eq!(wrapped("東京都\n", 5), ["東京", "都\n", ""]);
        assert_eq!(wrapped("東", 1), ["東"]);
    }

    #[test]
    fn prose_hangs_under_its_label_and_shows_where_it_is_clipped() {
        let prose = Prose::plain("✖ ")
            .hanging()
            .then("one two three four", Style::new());
        let shown = |lines: Vec<Line>| lines.iter().map(Line::to_string).collect::<Vec<_>>();
        assert_eq!(shown(prose.lines(10)), ["✖ one two ", "  three ", "  four"]);
        assert_eq!(shown(prose.clipped(10, 2)), ["✖ one two ", "  three …"]);
        assert_eq!(prose.line(7).to_string(), "✖ one …");
    }
}
