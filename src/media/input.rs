//! Reading parts of a file by position.

use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::error::Error;

/// A header that asks for more than this at once is damaged.
const MAX_READ: u64 = 128 << 20;
const SEARCH_BLOCK: u64 = 64 << 10;

pub struct Input {
    pub file: File,
    pub len: u64,
}

pub trait ReadAt {
    /// Exactly `len` bytes.
    fn bytes(&self, at: u64, len: u64) -> Result<Vec<u8>, Error>;
}

/// A whole file, for the decoders that take a slice.
pub enum Contents {
    Read(Vec<u8>),
    Mapped(memmap2::Mmap),
}

/// Reads a range without moving the file's own position.
pub struct Section<'a> {
    file: &'a File,
    range: Range<u64>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Error> {
        // Opening a named pipe would wait for ever.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            let what = if metadata.is_dir() {
                "a folder"
            } else {
                "a device or a pipe"
            };
            return Err(Error::Unreadable(format!("it is {what}")));
        }
        Ok(Self {
            file: File::open(path)?,
            len: metadata.len(),
        })
    }

    /// Fewer than `len` bytes if the file ends first.
    pub fn up_to(&self, at: u64, len: u64) -> Result<Vec<u8>, Error> {
        let at = at.min(self.len);
        self.bytes(at, len.min(self.len - at))
    }

    pub fn require(&self, at: u64, len: u64) -> Result<(), Error> {
        match at.checked_add(len).is_some_and(|end| end <= self.len) {
            true => Ok(()),
            false => Err(Error::CutShort),
        }
    }

    pub fn read_into(&self, at: u64, buffer: &mut [u8]) -> Result<(), Error> {
        self.require(at, buffer.len() as u64)?;
        Ok(self.file.read_exact_at(buffer, at)?)
    }

    pub fn section(&self, range: Range<u64>) -> Section<'_> {
        Section {
            file: &self.file,
            range,
        }
    }

    /// Looks for a format's closing mark after `from`. It searches backwards, since some programs
    /// add bytes of their own after the mark.
    pub fn require_end_mark(&self, from: u64, mark: &[u8]) -> Result<(), Error> {
        let (mut end, mut block) = (self.len, 512);
        while end > from {
            let start = end.saturating_sub(block).max(from);
            let bytes = self.up_to(start, end - start + mark.len() as u64)?;
            if memchr::memmem::find(&bytes, mark).is_some() {
                return Ok(());
            }
            (end, block) = (start, SEARCH_BLOCK);
        }
        Err(Error::CutShort)
    }

    /// A file larger than `max_copied` is mapped, so that only the parts in use are read.
    pub fn contents(&self, max_copied: u64) -> Result<Contents, Error> {
        if self.len <= max_copied {
            return self.bytes(0, self.len).map(Contents::Read);
        }
        // SAFETY: the map is read-only and lasts for one call. Items' files are not changed in
        // place in normal use.
        #[allow(unsafe_code)]
        let map = unsafe { memmap2::Mmap::map(&self.file)? };
        Ok(Contents::Mapped(map))
    }
}

impl ReadAt for Input {
    fn bytes(&self, at: u64, len: u64) -> Result<Vec<u8>, Error> {
        self.require(at, len)?;
        if len > MAX_READ {
            return Err(Error::Damaged);
        }
        let mut bytes = vec![0; len as usize];
        self.read_into(at, &mut bytes)?;
        Ok(bytes)
    }
}

impl ReadAt for Vec<u8> {
    fn bytes(&self, at: u64, len: u64) -> Result<Vec<u8>, Error> {
        let part = self.get(at as usize..at.saturating_add(len) as usize);
        part.map(<[u8]>::to_vec).ok_or(Error::Damaged)
    }
}

impl AsRef<[u8]> for Contents {
    fn as_ref(&self) -> &[u8] {
        match self {
            Self::Read(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }
}

impl Read for Section<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.range.end.saturating_sub(self.range.start);
        let wanted = left.min(buffer.len() as u64) as usize;
        let count = self.file.read_at(&mut buffer[..wanted], self.range.start)?;
        self.range.start += count as u64;
        Ok(count)
    }
}

pub fn big_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rfold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

type BoxType = [u8; 4];

/// The boxes of JPEG 2000 and MPEG-4 within `range`: each one's type, and where its contents lie.
/// The last may run past the end of the file.
pub fn boxes(input: &Input, range: Range<u64>) -> Result<Vec<(BoxType, Range<u64>)>, Error> {
    let (mut found, mut at) = (Vec::new(), range.start);
    while at.saturating_add(8) <= range.end.min(input.len) {
        let header = input.up_to(at, 16)?;
        let kind = [header[4], header[5], header[6], header[7]];
        let (header_len, len) = match big_endian(&header[..4]) {
            0 => (8, range.end - at),
            1 => (16, big_endian(&header[8..])),
            len => (8, len),
        };
        // Padding, or a trailer that some other program added.
        if len < header_len || kind.iter().any(u8::is_ascii_control) {
            break;
        }
        found.push((kind, at + header_len..at.saturating_add(len)));
        at = at.saturating_add(len);
    }
    Ok(found)
}
