//! Checks the nesting of XML before the RDF/XML parser sees it. That parser walks all the open
//! elements at every tag, so deep nesting is very slow, and it does not report unclosed elements.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read};

use quick_xml::Reader;
use quick_xml::events::Event;

/// Far beyond any hierarchy of terms.
const MAX_DEPTH: usize = 500;

/// A reader that passes its input through unchanged, but fails on XML that is too deep or unclosed.
pub struct NestingGuard<R> {
    reader: Reader<BufReader<Tee<R>>>,
    event: Vec<u8>,
    depth: usize,
}

struct Tee<R> {
    input: R,
    copy: VecDeque<u8>,
}

impl<R: Read> Read for Tee<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.copy.extend(&buffer[..count]);
        Ok(count)
    }
}

impl<R: Read> NestingGuard<R> {
    pub fn new(input: R) -> Self {
        let copy = VecDeque::new();
        Self {
            reader: Reader::from_reader(BufReader::new(Tee { input, copy })),
            event: Vec::new(),
            depth: 0,
        }
    }

    fn copy(&mut self) -> &mut VecDeque<u8> {
        &mut self.reader.get_mut().get_mut().copy
    }
}

impl<R: Read> Read for NestingGuard<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.copy().is_empty() {
            self.event.clear();
            let event = self.reader.read_event_into(&mut self.event);
            match event.map_err(io::Error::other)? {
                Event::Start(_) if self.depth == MAX_DEPTH => {
                    let cause = format!("its XML nests more than {MAX_DEPTH} elements deep");
                    return Err(io::Error::other(cause));
                }
                Event::Start(_) => self.depth += 1,
                Event::End(_) => self.depth = self.depth.saturating_sub(1),
                Event::Eof if self.depth > 0 => {
                    return Err(io::Error::other("its XML stops early"));
                }
                Event::Eof => break,
                _ => {}
            }
        }
        self.copy().read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_xml_that_is_too_deep_or_unclosed_is_stopped() {
        let pass = |xml: &str| {
            io::read_to_string(NestingGuard::new(xml.as_bytes())).map_err(|e| e.to_string())
        };
        let nested = |depth| "<a>".repeat(depth) + &"</a>".repeat(depth);
        let flat = format!("<a>{}</a>", "<b/><![CDATA[<p>]]><!--<p>-->".repeat(2000));
        for xml in [nested(MAX_DEPTH), flat] {
            assert_eq!(pass(&xml), Ok(xml));
        }
        assert!(pass(&nested(MAX_DEPTH + 1)).unwrap_err().contains("deep"));
        assert!(pass("<a><b></b>").unwrap_err().contains("stops early"));
    }
}
