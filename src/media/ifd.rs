//! Image file directories: the tables of tags in TIFF, BigTIFF and EXIF.

use super::error::Error;
use super::input::{ReadAt, big_endian, little_endian};

pub mod tag {
    pub const SUBFILE_TYPE: u16 = 254;
    pub const WIDTH: u16 = 256;
    pub const HEIGHT: u16 = 257;
    pub const BITS_PER_SAMPLE: u16 = 258;
    pub const COMPRESSION: u16 = 259;
    pub const PHOTOMETRIC: u16 = 262;
    pub const FILL_ORDER: u16 = 266;
    pub const DESCRIPTION: u16 = 270;
    pub const MAKE: u16 = 271;
    pub const MODEL: u16 = 272;
    pub const STRIP_OFFSETS: u16 = 273;
    pub const ORIENTATION: u16 = 274;
    pub const SAMPLES_PER_PIXEL: u16 = 277;
    pub const ROWS_PER_STRIP: u16 = 278;
    pub const STRIP_BYTE_COUNTS: u16 = 279;
    pub const X_RESOLUTION: u16 = 282;
    pub const PLANAR: u16 = 284;
    pub const GROUP_3_OPTIONS: u16 = 292;
    pub const RESOLUTION_UNIT: u16 = 296;
    pub const DATE_TIME: u16 = 306;
    pub const ARTIST: u16 = 315;
    pub const PREDICTOR: u16 = 317;
    pub const COLOR_MAP: u16 = 320;
    pub const TILE_WIDTH: u16 = 322;
    pub const TILE_HEIGHT: u16 = 323;
    pub const TILE_OFFSETS: u16 = 324;
    pub const TILE_BYTE_COUNTS: u16 = 325;
    pub const EXTRA_SAMPLES: u16 = 338;
    pub const SAMPLE_FORMAT: u16 = 339;
    pub const JPEG_TABLES: u16 = 347;
    pub const OLD_JPEG_OFFSET: u16 = 513;
    pub const SUBSAMPLING: u16 = 530;
    pub const XMP: u16 = 700;
    pub const IPTC: u16 = 33723;
    pub const EXIF: u16 = 34665;
    pub const DATE_TIME_ORIGINAL: u16 = 36867;
}

pub struct Directory<'a> {
    source: &'a dyn ReadAt,
    pub is_big_endian: bool,
    /// The size of an offset: 4, or 8 in BigTIFF.
    word: usize,
    entries: Vec<u8>,
    /// The offset of the next directory; 0 after the last.
    pub next: u64,
}

impl<'a> Directory<'a> {
    pub fn first(source: &'a dyn ReadAt) -> Result<Self, Error> {
        let start = source.bytes(0, 4)?;
        let header = Self {
            source,
            is_big_endian: start[0] == b'M',
            word: if start[2..].contains(&b'+') { 8 } else { 4 },
            entries: Vec::new(),
            next: 0,
        };
        let word = header.word as u64;
        match header.integer(&source.bytes(word, word)?) {
            0 => Err(Error::CutShort),
            offset => header.at(offset),
        }
    }

    /// Another directory of the same file.
    pub fn at(&self, offset: u64) -> Result<Self, Error> {
        let count_len = if self.word == 8 { 8 } else { 2 };
        let count = self.integer(&self.source.bytes(offset, count_len)?);
        let len = count.saturating_mul(self.entry_len() as u64);
        let entries = self.source.bytes(offset + count_len, len)?;
        // Some programs leave the last pointer out.
        let next = self
            .source
            .bytes(offset + count_len + len, self.word as u64);
        Ok(Self {
            entries,
            next: self.integer(&next.unwrap_or_default()),
            ..*self
        })
    }

    /// The tag's first value.
    pub fn number(&self, tag: u16) -> Option<u64> {
        let (_, bytes) = self.values(tag, 1).ok()?;
        (!bytes.is_empty()).then(|| self.integer(&bytes))
    }

    /// Empty if the tag is absent.
    pub fn numbers(&self, tag: u16) -> Result<Vec<u64>, Error> {
        let (size, bytes) = self.values(tag, u64::MAX)?;
        Ok(bytes.chunks(size).map(|one| self.integer(one)).collect())
    }

    /// Empty if the tag is absent or cannot be read.
    pub fn bytes(&self, tag: u16) -> Vec<u8> {
        self.values(tag, u64::MAX).unwrap_or_default().1
    }

    pub fn ppi(&self) -> Option<f64> {
        let (_, bytes) = self.values(tag::X_RESOLUTION, 1).ok()?;
        let (over, under) = bytes.split_at_checked(4)?;
        let per_unit = self.integer(over) as f64 / self.integer(under) as f64;
        match self.number(tag::RESOLUTION_UNIT) {
            None | Some(2) => Some(per_unit),
            Some(3) => Some(per_unit * 2.54),
            _ => None,
        }
    }

    /// EXIF's code, from 1 (upright) to 8.
    pub fn orientation(&self) -> u8 {
        let code = self.number(tag::ORIENTATION);
        code.filter(|code| (1..=8).contains(code)).unwrap_or(1) as u8
    }

    /// The size of one value, and the bytes of at most `max` values.
    fn values(&self, tag: u16, max: u64) -> Result<(usize, Vec<u8>), Error> {
        let mut entries = self.entries.chunks_exact(self.entry_len());
        let Some(entry) = entries.find(|entry| self.integer(&entry[..2]) == u64::from(tag)) else {
            return Ok((1, Vec::new()));
        };
        let size: u64 = match self.integer(&entry[2..4]) {
            3 | 8 => 2,
            4 | 9 | 11 | 13 => 4,
            5 | 10 | 12 | 16..=18 => 8,
            _ => 1,
        };
        let (count, value) = entry[4..].split_at(self.word);
        let count = self.integer(count);
        let len = count.min(max).saturating_mul(size);
        let bytes = match count.saturating_mul(size) <= self.word as u64 {
            true => value[..len as usize].to_vec(),
            false => self.source.bytes(self.integer(value), len)?,
        };
        Ok((size as usize, bytes))
    }

    fn entry_len(&self) -> usize {
        4 + 2 * self.word
    }

    fn integer(&self, bytes: &[u8]) -> u64 {
        match self.is_big_endian {
            true => big_endian(bytes),
            false => little_endian(bytes),
        }
    }
}
