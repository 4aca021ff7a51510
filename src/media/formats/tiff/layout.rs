//! How one TIFF page stores its pixels, and what color each one is.

use std::ops::Range;

use crate::media::Error;
use crate::media::ifd::{Directory, tag};
use crate::media::input::{Input, big_endian, little_endian};
use crate::media::shrink::{Channels, from_cmyk, on_white};

const MAX_SAMPLES: usize = 16;
const MAX_CHUNK_WIDTH: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    None,
    Huffman,
    Group3 { is_2d: bool },
    Group4,
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Photometric {
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    Palette,
    Cmyk,
    YCbCr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alpha {
    None,
    Premultiplied,
    Straight,
}

pub struct Layout {
    pub size: (u32, u32),
    /// The size of a tile or a strip.
    pub chunk_size: (usize, usize),
    pub chunks: Vec<Range<u64>>,
    pub compression: Compression,
    pub photometric: Photometric,
    pub jpeg_tables: Vec<u8>,
    /// The pixels across and down that share one color in YCbCr.
    pub subsampling: (usize, usize),
    pub has_reversed_bits: bool,
    bits: usize,
    samples: usize,
    number: Number,
    alpha: Alpha,
    palette: Vec<[u8; 3]>,
    is_planar: bool,
    is_big_endian: bool,
    has_prediction: bool,
}

impl Compression {
    pub fn is_old_jpeg(directory: &Directory) -> bool {
        directory.number(tag::COMPRESSION) == Some(6)
    }

    fn of(directory: &Directory) -> Result<Self, Error> {
        Ok(match directory.number(tag::COMPRESSION).unwrap_or(1) {
            1 => Self::None,
            2 => Self::Huffman,
            3 => Self::Group3 {
                is_2d: directory.number(tag::GROUP_3_OPTIONS).unwrap_or(0) & 1 == 1,
            },
            4 => Self::Group4,
            5 => Self::Lzw,
            7 => Self::Jpeg,
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            _ => return Err(Error::Unsupported("a rare kind of TIFF compression")),
        })
    }
}

impl Photometric {
    fn of(directory: &Directory, samples: usize) -> Result<Self, Error> {
        Ok(match directory.number(tag::PHOTOMETRIC) {
            None if samples >= 3 => Self::Rgb,
            None | Some(0) => Self::WhiteIsZero,
            Some(1) => Self::BlackIsZero,
            Some(2) => Self::Rgb,
            Some(3) => Self::Palette,
            Some(5) => Self::Cmyk,
            Some(6) => Self::YCbCr,
            Some(8..=10) => return Err(Error::Unsupported("Lab color")),
            _ => return Err(Error::Unsupported("an unusual set of colors")),
        })
    }

    fn channels(self) -> usize {
        match self {
            Self::WhiteIsZero | Self::BlackIsZero | Self::Palette => 1,
            Self::Rgb | Self::YCbCr => 3,
            Self::Cmyk => 4,
        }
    }
}

/// Where each strip or tile lies. Fails if one runs past the end of the file.
pub fn chunk_ranges(input: &Input, directory: &Directory) -> Result<Vec<Range<u64>>, Error> {
    let either = |tiles, strips| match directory.numbers(tiles)? {
        none if none.is_empty() => directory.numbers(strips),
        numbers => Ok(numbers),
    };
    let offsets = either(tag::TILE_OFFSETS, tag::STRIP_OFFSETS)?;
    let lengths = either(tag::TILE_BYTE_COUNTS, tag::STRIP_BYTE_COUNTS)?;
    let range = |(index, &start): (usize, &u64)| {
        let len = lengths
            .get(index)
            .copied()
            .unwrap_or(input.len.saturating_sub(start));
        input.require(start, len).map(|()| start..start + len)
    };
    offsets.iter().enumerate().map(range).collect()
}

impl Layout {
    pub fn read(input: &Input, directory: &Directory, size: (u32, u32)) -> Result<Self, Error> {
        let number = |tag, default: usize| {
            directory
                .number(tag)
                .map_or(default, |number| number as usize)
        };
        let (width, height) = (size.0 as usize, size.1 as usize);
        let samples = number(tag::SAMPLES_PER_PIXEL, 1);
        let (compression, photometric) = (
            Compression::of(directory)?,
            Photometric::of(directory, samples)?,
        );
        let strip_height = Some(number(tag::ROWS_PER_STRIP, height)).filter(|&rows| rows > 0);
        let colors = directory.numbers(tag::COLOR_MAP)?;
        let entry = |index: usize| {
            [0, 1, 2].map(|channel| (colors[channel * (colors.len() / 3) + index] >> 8) as u8)
        };
        let layout = Self {
            size,
            chunk_size: (
                number(tag::TILE_WIDTH, width),
                number(tag::TILE_HEIGHT, strip_height.unwrap_or(height)).min(height),
            ),
            chunks: chunk_ranges(input, directory)?,
            compression,
            photometric,
            jpeg_tables: directory.bytes(tag::JPEG_TABLES),
            subsampling: match directory.numbers(tag::SUBSAMPLING)?[..] {
                _ if photometric != Photometric::YCbCr || compression == Compression::Jpeg => {
                    (1, 1)
                }
                [across @ 1..=4, down @ 1..=4] => (across as usize, down as usize),
                _ => (2, 2),
            },
            has_reversed_bits: number(tag::FILL_ORDER, 1) == 2 && compression != Compression::Jpeg,
            bits: number(tag::BITS_PER_SAMPLE, 1),
            samples,
            number: match number(tag::SAMPLE_FORMAT, 1) {
                2 => Number::Signed,
                3 => Number::Float,
                _ => Number::Unsigned,
            },
            alpha: match number(tag::EXTRA_SAMPLES, 0) {
                1 if samples > photometric.channels() => Alpha::Premultiplied,
                2 if samples > photometric.channels() => Alpha::Straight,
                _ => Alpha::None,
            },
            palette: (0..colors.len() / 3).map(entry).collect(),
            is_planar: number(tag::PLANAR, 1) == 2 && samples > 1,
            is_big_endian: directory.is_big_endian,
            has_prediction: match number(tag::PREDICTOR, 1) {
                _ if !matches!(compression, Compression::Lzw | Compression::Deflate) => false,
                3 => return Err(Error::Unsupported("compressed floating-point pixels")),
                predictor => predictor == 2,
            },
        };
        layout.verify().map(|()| layout)
    }

    fn verify(&self) -> Result<(), Error> {
        let is_sound = (self.photometric.channels()..=MAX_SAMPLES).contains(&self.samples)
            && (1..=MAX_CHUNK_WIDTH).contains(&self.chunk_size.0)
            && self.size.0 as usize <= MAX_CHUNK_WIDTH
            && self.chunk_size.1 > 0
            && (self.photometric != Photometric::Palette || !self.palette.is_empty());
        if !is_sound {
            return Err(Error::Damaged);
        }
        let is_known_depth = match self.number {
            Number::Float => self.bits == 32,
            _ if self.has_prediction => matches!(self.bits, 8 | 16 | 32),
            _ => matches!(self.bits, 1..=16 | 24 | 32),
        };
        if !is_known_depth {
            return Err(Error::Unsupported("an unusual bit depth"));
        }
        match self.subsampling == (1, 1)
            || (self.bits, self.samples, self.is_planar) == (8, 3, false)
        {
            true => Ok(()),
            false => Err(Error::Unsupported("a rare kind of YCbCr color")),
        }
    }

    pub fn planes(&self) -> usize {
        if self.is_planar { self.samples } else { 1 }
    }

    pub fn samples_per_plane(&self) -> usize {
        self.samples / self.planes()
    }

    /// The bytes in one row of one strip or tile.
    pub fn row_len(&self) -> usize {
        (self.chunk_size.0 * self.samples_per_plane() * self.bits).div_ceil(8)
    }

    /// With prediction, each sample is stored as its difference from the pixel before.
    pub fn undo_prediction(&self, row: &mut [u8]) {
        if !self.has_prediction {
            return;
        }
        let width = self.bits / 8;
        let pixel = self.samples_per_plane() * width;
        if width == 1 {
            for at in pixel..row.len() {
                row[at] = row[at].wrapping_add(row[at - pixel]);
            }
            return;
        }
        for sample in (pixel..row.len()).step_by(width) {
            let mut carry = 0;
            for place in 0..width {
                let at = sample
                    + if self.is_big_endian {
                        width - 1 - place
                    } else {
                        place
                    };
                let sum = u16::from(row[at]) + u16::from(row[at - pixel]) + carry;
                (row[at], carry) = (sum as u8, sum >> 8);
            }
        }
    }

    /// Set for the commonest layouts, whose rows need no conversion.
    pub fn plain_channels(&self) -> Option<Channels> {
        match (self.photometric, self.samples) {
            _ if self.bits != 8 || self.is_planar || self.number != Number::Unsigned => None,
            (Photometric::Rgb, 3) => Some(Channels::Rgb),
            (Photometric::BlackIsZero, 1) => Some(Channels::Gray),
            _ => None,
        }
    }

    /// `planes` has one row of each plane.
    pub fn color(&self, planes: &[Vec<u8>], x: usize) -> [u8; 3] {
        let level = |channel| self.level(self.sample(planes, x, channel));
        let three = || [level(0), level(1), level(2)];
        let color = match self.photometric {
            Photometric::WhiteIsZero => [255 - level(0); 3],
            Photometric::BlackIsZero => [level(0); 3],
            Photometric::Palette => *self
                .palette
                .get(self.sample(planes, x, 0) as usize)
                .unwrap_or(&[0; 3]),
            Photometric::Cmyk => from_cmyk(three(), level(3)),
            // The JPEG decoder converts the planes that it is given together.
            Photometric::YCbCr if self.compression != Compression::Jpeg || self.is_planar => {
                from_ycbcr(three())
            }
            Photometric::Rgb | Photometric::YCbCr => three(),
        };
        let alpha = || level(self.photometric.channels());
        match self.alpha {
            Alpha::None => color,
            Alpha::Straight => on_white(color, alpha()),
            Alpha::Premultiplied => color.map(|value| value.saturating_add(255 - alpha())),
        }
    }

    fn sample(&self, planes: &[Vec<u8>], x: usize, channel: usize) -> u32 {
        let (row, index) = match self.is_planar {
            true => (&planes[channel], x),
            false => (&planes[0], x * self.samples + channel),
        };
        let (start, end) = (index * self.bits, (index + 1) * self.bits);
        let bytes = &row[start / 8..end.div_ceil(8)];
        if self.bits.is_multiple_of(8) && !self.is_big_endian {
            return little_endian(bytes) as u32;
        }
        ((big_endian(bytes) >> (end.next_multiple_of(8) - end)) & ((1 << self.bits) - 1)) as u32
    }

    /// Scales a sample to 8 bits.
    fn level(&self, sample: u32) -> u8 {
        match self.number {
            Number::Float => (f32::from_bits(sample) * 255.0) as u8,
            _ if self.bits < 8 => (sample * 255 / ((1 << self.bits) - 1)) as u8,
            Number::Unsigned => (sample >> (self.bits - 8)) as u8,
            Number::Signed => (sample >> (self.bits - 8)) as u8 ^ 0x80,
        }
    }
}

fn from_ycbcr([luma, blue, red]: [u8; 3]) -> [u8; 3] {
    let (luma, blue, red) = (
        f32::from(luma),
        f32::from(blue) - 128.0,
        f32::from(red) - 128.0,
    );
    [
        luma + 1.402 * red,
        luma - 0.344_136 * blue - 0.714_136 * red,
        luma + 1.772 * blue,
    ]
    .map(|value| (value + 0.5) as u8)
}
