//! Passing UTF-16 through UTF-8 and back, so that records are split by the same bytes in any file.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

pub fn is_utf16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// Gives UTF-16 as UTF-8, and any other encoding as it is.
pub fn working_bytes<'a>(file: impl Read + 'a, encoding: &'static Encoding) -> Box<dyn Read + 'a> {
    if !is_utf16(encoding) {
        return Box::new(file);
    }
    Box::new(FromUtf16 {
        file,
        decoder: Some(encoding.new_decoder_without_bom_handling()),
        ready: io::Cursor::default(),
    })
}

pub fn stored_bytes(working: Vec<u8>, encoding: &'static Encoding) -> Vec<u8> {
    if !is_utf16(encoding) {
        return working;
    }
    let to_bytes = if encoding == UTF_16LE {
        u16::to_le_bytes
    } else {
        u16::to_be_bytes
    };
    String::from_utf8_lossy(&working)
        .encode_utf16()
        .flat_map(to_bytes)
        .collect()
}

struct FromUtf16<R> {
    file: R,
    /// `None` after the end.
    decoder: Option<Decoder>,
    ready: io::Cursor<String>,
}

impl<R: Read> Read for FromUtf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            let Some(decoder) = self
                .decoder
                .as_mut()
                .filter(|_| count == 0 && !buffer.is_empty())
            else {
                return Ok(count);
            };
            let mut block = [0; 1 << 15];
            let length = self.file.read(&mut block)?;
            let mut text = String::with_capacity(length * 2 + 16);
            let (result, _) = decoder.decode_to_string_without_replacement(
                &block[..length],
                &mut text,
                length == 0,
            );
            if result != DecoderResult::InputEmpty {
                return Err(io::Error::other("it is not valid UTF-16"));
            }
            self.ready = io::Cursor::new(text);
            if length == 0 {
                self.decoder = None;
            }
        }
    }
}
