//! The table in which a workbook keeps each distinct text once.

use std::io::BufRead;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::Scope;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::file::formats::common::ReadErrorKind;
use crate::file::formats::xlsx::fast_path;
use crate::file::formats::xlsx::package::Package;
use crate::file::formats::xlsx::strings::unescape;
use crate::file::formats::xml::{append_text, local};

const BATCH: usize = 2048;

#[derive(Default)]
struct Batch {
    text: String,
    ends: Vec<usize>,
}

impl Batch {
    /// Takes strings from the front of the input while the fast path can read them and the batch
    /// has room.
    fn push_plain_strings(&mut self, input: &mut impl BufRead) -> Result<(), ReadErrorKind> {
        let (xml, mut taken) = (input.fill_buf()?, 0);
        while self.ends.len() < BATCH
            && let Some((text, length)) = fast_path::shared_string(&xml[taken..])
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
    receiver: Option<Receiver<Result<Batch, ReadErrorKind>>>,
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
        let (sender, receiver) = sync_channel(64);
        scope.spawn(move || {
            if let Err(problem) = package.stream(part, |input, _| parse(input, &sender)) {
                let _ = sender.send(Err(problem));
            }
        });
        Self {
            batches: Vec::new(),
            receiver: Some(receiver),
        }
    }

    pub fn get(&mut self, index: usize) -> Result<&str, ReadErrorKind> {
        let missing = || ReadErrorKind::damaged("a cell's text is missing");
        while self.batches.len() <= index / BATCH {
            let next = self
                .receiver
                .as_ref()
                .and_then(|receiver| receiver.recv().ok());
            self.batches.push(next.ok_or_else(missing)??);
        }
        let (batch, at) = (&self.batches[index / BATCH], index % BATCH);
        let end = *batch.ends.get(at).ok_or_else(missing)?;
        Ok(&batch.text[at.checked_sub(1).map_or(0, |before| batch.ends[before])..end])
    }
}

fn parse(
    input: &mut dyn BufRead,
    sender: &SyncSender<Result<Batch, ReadErrorKind>>,
) -> Result<(), ReadErrorKind> {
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
        let (sender, receiver) = sync_channel(3);
        parse(&mut format!("<sst>{xml}</sst>").as_bytes(), &sender).unwrap();
        let mut strings = SharedStrings {
            batches: Vec::new(),
            receiver: Some(receiver),
        };
        for (index, (_, text)) in table().enumerate() {
            assert_eq!(strings.get(index).unwrap(), *text);
        }
    }
}
