//! Formatting within a cell, such as a ship's name in italics, kept through an edit of its text.

use std::ops::Range;

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::file::formats::common::ReadErrorKind;
use crate::file::formats::xlsx::strings::{escape, unescape};
use crate::file::formats::xlsx::workbook::Workbook;
use crate::file::formats::xml::{Element, local};

/// The most pairs of words that are compared. Beyond it, only a text's two ends are matched.
const MAX_COMPARISONS: usize = 1 << 22;

pub struct RichText<'a> {
    workbook: &'a Workbook,
    /// The shared strings that have formatted runs, by index. Read when first needed.
    shared: Option<HashMap<usize, String>>,
}

impl<'a> RichText<'a> {
    pub fn new(workbook: &'a Workbook) -> Self {
        Self {
            workbook,
            shared: None,
        }
    }

    /// The inline string that replaces `cell`'s text, or `None` if no formatting is left.
    pub fn edited(&mut self, cell: &Element, text: &str) -> Result<Option<Element>, ReadErrorKind> {
        if let Some(inline) = cell.find("is") {
            return Ok(with_text(inline, text, cell));
        }
        let index = cell.find("v").filter(|_| cell.is("t", "s"));
        let Some(index) = index.and_then(|index| index.text().trim().parse().ok()) else {
            return Ok(None);
        };
        let shared = match &mut self.shared {
            Some(shared) => shared,
            unread => unread.insert(formatted_strings(self.workbook)?),
        };
        let stored = shared.get(&index).map(|xml| Element::parse(xml));
        Ok((stored.transpose()?).and_then(|stored| with_text(stored.find("si")?, text, cell)))
    }
}

fn formatted_strings(workbook: &Workbook) -> Result<HashMap<usize, String>, ReadErrorKind> {
    let part = workbook.related_part("sharedStrings");
    let xml = part.map_or(Ok(String::new()), |part| workbook.package.text(part))?;
    let xml = xml.trim_start_matches('\u{FEFF}');
    let (mut found, mut index) = (HashMap::default(), 0);
    if !xml.contains("rPr") {
        return Ok(found);
    }
    let mut reader = Reader::from_str(xml);
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event()? {
            Event::Start(tag) if local(tag.name().0) == "si" => {
                reader.read_to_end(tag.name())?;
                let string = &xml[start..reader.buffer_position() as usize];
                found.extend(string.contains("rPr").then(|| (index, string.to_owned())));
                index += 1;
            }
            Event::Empty(tag) if local(tag.name().0) == "si" => index += 1,
            Event::Eof => return Ok(found),
            _ => {}
        }
    }
}

/// A `t` element with the prefix of `new_sibling`.
pub fn text_element(sibling: &Element, text: &str) -> Element {
    let mut element = sibling.new_sibling("t");
    element.set("xml:space", "preserve");
    element.set_text(&escape(text));
    element
}

fn with_text(stored: &Element, text: &str, cell: &Element) -> Option<Element> {
    stored.find("rPr")?;
    let (mut fonts, mut old, mut old_runs) = (Vec::new(), Vec::new(), Vec::new());
    for run in stored.elements() {
        let piece = match run.name() {
            "r" => run.find("t"),
            name => (name == "t").then_some(run),
        };
        old.extend(unescape(&piece.map(Element::text).unwrap_or_default()).chars());
        old_runs.resize(old.len(), fonts.len());
        fonts.push(run.find("rPr"));
    }
    let new: Vec<char> = text.chars().collect();
    let runs = new_runs(&old, &old_runs, &new);
    let (mut inline, mut start, mut escaped) = (cell.new_sibling("is"), 0, String::new());
    for same in runs.chunk_by(|a, b| a == b) {
        let piece: String = new[start..start + same.len()].iter().collect();
        start += same.len();
        let mut run = cell.new_sibling("r");
        if let Some(font) = same[0].and_then(|run| fonts[run]) {
            run.push(font.with_prefix_of(cell));
        }
        run.push(text_element(cell, &piece));
        inline.push(run);
        escaped += &escape(&piece);
    }
    // Two runs together could spell an escape that neither has.
    (inline.find("rPr").is_some() && unescape(&escaped) == text).then_some(inline)
}

/// The run of each new character; `None` for the cell's own font.
fn new_runs(old: &[char], old_runs: &[usize], new: &[char]) -> Vec<Option<usize>> {
    let mut runs = Vec::with_capacity(new.len());
    let mut next_old = 0;
    for (at_old, at_new) in matches(old, new)
        .into_iter()
        .chain([(old.len(), new.len())])
    {
        if let Some(first) = new[runs.len()..at_new].first() {
            // New text looks like what it replaces, or else like the run or the word that it joins.
            let before = runs
                .len()
                .checked_sub(1)
                .map(|last| (new[last], runs[last]));
            let after = old_runs.get(at_old).copied();
            let joins = |a: &char, b: &char| a.is_alphanumeric() && b.is_alphanumeric();
            let run = match (&old_runs[next_old..at_old], before) {
                ([run, rest @ ..], _) => rest.iter().all(|other| other == run).then_some(*run),
                (_, Some((last, run))) if run == after || joins(&last, first) => run,
                _ => after.filter(|_| joins(&new[at_new - 1], &new[at_new])),
            };
            runs.resize(at_new, run);
        }
        runs.extend(old_runs.get(at_old).map(|&run| Some(run)));
        next_old = at_old + 1;
    }
    runs
}

/// The places of the characters that both texts have, whatever their case, in ascending order.
fn matches(old: &[char], new: &[char]) -> Vec<(usize, usize)> {
    let lower = |&c: &char| c.to_lowercase().next().unwrap_or(c);
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.iter().map(lower)));
    let [a, b] = [&old, &new].map(|text| words(text));
    let is_same = |i: usize, j: usize| old[a[i].clone()] == new[b[j].clone()];
    let shortest = a.len().min(b.len());
    let head = (0..shortest).take_while(|&n| is_same(n, n)).count();
    let tail = (1..=shortest - head)
        .take_while(|&n| is_same(a.len() - n, b.len() - n))
        .count();
    let (height, width) = (a.len() - head - tail, b.len() - head - tail);

    let mut pairs: Vec<(usize, usize)> = (0..head).map(|n| (n, n)).collect();
    if height * width <= MAX_COMPARISONS {
        // The longest common subsequence of words, weighed by their length.
        let mut best = vec![vec![0_u32; width + 1]; height + 1];
        for (i, j) in (0..height)
            .rev()
            .flat_map(|i| (0..width).rev().map(move |j| (i, j)))
        {
            best[i][j] = match is_same(head + i, head + j) {
                true => best[i + 1][j + 1] + a[head + i].len() as u32,
                false => best[i + 1][j].max(best[i][j + 1]),
            };
        }
        let (mut i, mut j) = (0, 0);
        while i < height && j < width {
            if is_same(head + i, head + j) {
                pairs.push((head + i, head + j));
                (i, j) = (i + 1, j + 1);
            } else if best[i + 1][j] >= best[i][j + 1] {
                i += 1;
            } else {
                j += 1;
            }
        }
    }
    pairs.extend((1..=tail).rev().map(|n| (a.len() - n, b.len() - n)));
    // Spaces alone are no sign of the same text.
    if !(pairs.iter()).any(|&(i, _)| old[a[i].start].is_alphanumeric()) {
        pairs.clear();
    }
    (pairs.into_iter())
        .flat_map(|(i, j)| a[i].clone().zip(b[j].clone()))
        .collect()
}

/// Each word, and each character between words. Scripts without spaces go by the character.
fn words(text: &[char]) -> Vec<Range<usize>> {
    let is_letter = |c: &char| c.is_lowercase() || c.is_ascii_digit();
    let mut end = 0;
    text.chunk_by(|a, b| is_letter(a) && is_letter(b))
        .map(|word| {
            end += word.len();
            end - word.len()..end
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn italics_stay_with_their_words() {
        let stored = "<si><r><t>The  steamer </t></r><r><rPr><i/></rPr><t>Belle Lee</t></r>\
                      <r><t> at dock </t></r></si>";
        let stored = Element::parse(stored).unwrap();
        for expected in [
            "The steamer *Belle Lee* at dock",
            "THE STEAMER *BELLE LEE* AT DOCK",
            "A boat, the *Belle Lee*, at the wharf",
            "The steamer *Bella Lee* at dock",
            "The steamer *Belle of Lee* at dock",
            "*Belle Lee*",
            "The steamer at dock",
            "Cotton wagons in Waco today",
        ] {
            let text = expected.replace('*', "");
            let edited = with_text(stored.find("si").unwrap(), &text, &Element::default());
            let marked = |run: &Element| {
                let mark = run.find("i").map_or("", |_| "*");
                format!("{mark}{}{mark}", run.find("t").unwrap().text())
            };
            let shown = edited.map_or(text, |edited| edited.elements().map(marked).collect());
            assert_eq!(shown, expected);
        }
    }
}
