//! Reads lines of text whose encoding and line endings are unknown.

use std::borrow::Cow;
use std::io::{BufRead, Read};

use encoding_rs::WINDOWS_1252;

use super::ImportProblem;

/// No term or note is this long, and a file without line ends must not fill the memory.
const MAX_LINE_BYTES: u64 = 1 << 26;

/// Calls `take` with each line, which may be UTF-8 or Latin-1 and may end in any way.
pub fn each_line(
    input: &mut dyn BufRead,
    mut take: impl FnMut(&str) -> Result<(), ImportProblem>,
) -> Result<(), ImportProblem> {
    let mut bytes = Vec::new();
    while (&mut *input)
        .take(MAX_LINE_BYTES)
        .read_until(b'\n', &mut bytes)?
        > 0
    {
        if bytes.len() as u64 == MAX_LINE_BYTES {
            return Err(ImportProblem::UnknownFormat);
        }
        decode(&bytes)
            .trim_end_matches(['\r', '\n'])
            .split('\r')
            .try_for_each(&mut take)?;
        bytes.clear();
    }
    Ok(())
}

pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(bytes).0,
        Cow::from,
    )
}
