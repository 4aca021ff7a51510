//! A workbook's text: its escapes, its length limit, and the table of shared strings.

use std::borrow::Cow;
use std::fmt::Write;
use std::io::BufRead;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::Scope;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::Event;

use super::dom::local;
use super::package::Package;
use super::shortcut;
use crate::file::SaveError;
use crate::file::error::Problem;
use crate::sheet::Address;

const MAX_CELL_LENGTH: usize = 32_767;
const BATCH: usize = 2048;

pub fn check_length(text: &str, cell: Address) -> Result<(), SaveError> {
    if text.len() > MAX_CELL_LENGTH && text.encode_utf16().count() > MAX_CELL_LENGTH {
        return Err(SaveError::CellTooLong(cell));
    }
    Ok(())
}

/// The code unit of an escape such as `_x000D_` at the start of `text`.
fn escape_at(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("_x")?.get(..5)?.strip_suffix('_')?;
    u16::from_str_radix(digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'))
}

pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return Cow::Borrowed(text);
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some(c) = rest.chars().next() {
        if let Some(unit) = escape_at(rest) {
            units.push(unit);
            rest = &rest[7..];
        } else {
            units.extend(c.encode_utf16(&mut [0; 2]).iter());
            rest = &rest[c.len_utf8()..];
        }
    }
    Cow::Owned(String::from_utf16_lossy(&units))
}

/// Escapes what XML cannot hold, and what would be taken for an escape.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        // The closing underscore could also come from an escape that follows, so it is not required.
        let digits = || text[at..].strip_prefix("_x")?.get(..4);
        let is_lookalike = c == '_'
            && digits().is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let is_forbidden = matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
        let closes =
            || text[at + 6..].starts_with(|c: char| c == '_' || c.is_control() || c >= '\u{FFFE}');
        if is_forbidden || (is_lookalike && closes()) {
            let _ = write!(escaped, "_x{:04X}_", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Adds the characters that `event` stands for, if any.
pub fn append_text(event: &Event, text: &mut String) {
    match event {
        Event::Text(piece) => text.push_str(&piece.xml10_content()),
        Event::CData(piece) => text.push_str(&piece.xml10_content()),
        Event::GeneralRef(reference) => match reference.resolve_char_ref() {
            Ok(Some(c)) => text.push(c),
            _ => {
                text.push_str(resolve_xml_entity(&reference.xml10_content()).unwrap_or("\u{FFFD}"))
            }
        },
        _ => {}
    }
}

#[derive(Default)]
struct Batch {
    text: String,
    ends: Vec<usize>,
}

impl Batch {
    /// Takes as many strings from the front of the input as the shortcut can read, and as fit.
    fn push_plain_strings(&mut self, input: &mut impl BufRead) -> Result<(), Problem> {
        let (xml, mut taken) = (input.fill_buf()?, 0);
        while self.ends.len() < BATCH
            && let Some((text, length)) = shortcut::shared_string(&xml[taken..])
        {
            self.text.push_str(&unescape(text));
            self.ends.push(self.text.len());
            taken += length;
        }
        input.consume(taken);
        Ok(())
    }
}

/// Parsed on another thread and taken as needed, so that the first rows do not wait for it all.
#[derive(Default)]
pub struct SharedStrings {
    batches: Vec<Batch>,
    /// `None` for a workbook that has no such table.
    coming: Option<Receiver<Result<Batch, Problem>>>,
}

impl SharedStrings {
    pub fn start<'scope>(
        scope: &'scope Scope<'scope, '_>,
        package: &'scope Package,
        part: Option<&'scope str>,
    ) -> Self {
        let Some(part) = part else {
            return Self::default();
        };
        let (sender, coming) = sync_channel(64);
        scope.spawn(move || {
            if let Err(problem) = package.stream(part, |input, _| parse(input, &sender)) {
                let _ = sender.send(Err(problem));
            }
        });
        Self {
            batches: Vec::new(),
            coming: Some(coming),
        }
    }

    pub fn get(&mut self, index: usize) -> Result<&str, Problem> {
        let missing = || Problem::damaged("a cell's text is missing");
        while self.batches.len() <= index / BATCH {
            let next = self.coming.as_ref().and_then(|coming| coming.recv().ok());
            self.batches.push(next.ok_or_else(missing)??);
        }
        let (batch, at) = (&self.batches[index / BATCH], index % BATCH);
        let end = *batch.ends.get(at).ok_or_else(missing)?;
        Ok(&batch.text[at.checked_sub(1).map_or(0, |before| batch.ends[before])..end])
    }
}

fn parse(
    input: &mut dyn BufRead,
    sender: &SyncSender<Result<Batch, Problem>>,
) -> Result<(), Problem> {
    let mut reader = Reader::from_reader(input);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut run, mut batch) = (Vec::new(), String::new(), Batch::default());
    let (mut in_text, mut in_phonetics) = (false, false);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) => match local(tag.name().0) {
                "t" => in_text = !in_phonetics,
                "rPh" => in_phonetics = true,
                _ => {}
            },
            Event::End(tag) => match local(tag.name().0) {
                "t" => {
                    batch.text.push_str(&unescape(&run));
                    run.clear();
                    in_text = false;
                }
                "rPh" => in_phonetics = false,
                "si" => {
                    batch.ends.push(batch.text.len());
                    batch.push_plain_strings(&mut reader.stream())?;
                }
                _ => {}
            },
            Event::Eof => {
                let _ = sender.send(Ok(batch));
                return Ok(());
            }
            event if in_text => append_text(&event, &mut run),
            _ => {}
        }
        if batch.ends.len() == BATCH {
            batch.text.shrink_to_fit();
            if sender.send(Ok(std::mem::take(&mut batch))).is_err() {
                return Ok(());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_read_back() {
        for text in [
            "_x000D_",
            "_x005F_x000D_",
            "_x0041\u{1}",
            "a\r\n\0",
            "_x00é_",
            "box_x1234",
            "😀_x",
        ] {
            assert_eq!(unescape(&escape(text)), text);
        }
        assert_eq!(escape("box_x1234.tif"), "box_x1234.tif");
    }

    #[test]
    fn strings_keep_their_numbers_however_they_are_spelled() {
        let spellings = [
            ("<si><t>a_x000D_</t></si>", "a\r"),
            ("<si><t xml:space=\"preserve\"> é </t></si>", " é "),
            ("<si><t></t></si>", ""),
            ("<si><t>a&lt;\r\n</t></si>", "a<\n"),
            ("<si><r><t>a</t></r><r><t>b</t></r></si>", "ab"),
            ("<si><t>c</t><rPh><t>see</t></rPh></si>", "c"),
            ("<si/>", ""),
        ];
        let table = || spellings.iter().cycle().take(2 * BATCH + 3);
        let xml: String = table().map(|(xml, _)| *xml).collect();
        let (sender, coming) = sync_channel(3);
        parse(&mut format!("<sst>{xml}</sst>").as_bytes(), &sender).unwrap();
        let mut strings = SharedStrings {
            batches: Vec::new(),
            coming: Some(coming),
        };
        for (index, (_, text)) in table().enumerate() {
            assert_eq!(strings.get(index).unwrap(), *text);
        }
    }
}
