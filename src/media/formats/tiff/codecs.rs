//! TIFF's compressions. Those that a large scan may use in a single strip are readers.

use std::io::{self, BufRead, Cursor, Read};

use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};
use jpeg_decoder::ColorTransform;
use weezl::decode::{Configuration, Decoder};
use weezl::{BitOrder, LzwStatus};

use super::layout::{Compression, Layout, Photometric};
use crate::media::Error;
use crate::media::error::limit_size;
use crate::media::formats::MAX_WHOLE_MEGAPIXELS;

pub struct Lzw<R> {
    source: R,
    decoder: Decoder,
}

impl<R: BufRead> Lzw<R> {
    pub fn new(mut source: R) -> io::Result<Self> {
        // Files from before TIFF 6 pack their codes from the other end, which the first one shows.
        let configuration = match source.fill_buf()? {
            [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
            _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
        };
        let decoder = configuration.with_yield_on_full_buffer(true).build();
        Ok(Self { source, decoder })
    }
}

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let result = self.decoder.decode_bytes(self.source.fill_buf()?, buffer);
            self.source.consume(result.consumed_in);
            let status = result.status.map_err(io::Error::other)?;
            if result.consumed_out > 0 || !matches!(status, LzwStatus::Ok) {
                return Ok(result.consumed_out);
            }
        }
    }
}

pub struct PackBits<R> {
    source: R,
    /// What is left of the current run, and its byte unless the run is literal.
    left: usize,
    repeated: Option<u8>,
}

impl<R: Read> PackBits<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            left: 0,
            repeated: None,
        }
    }

    fn byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.source.read_exact(&mut byte).map(|()| byte[0])
    }
}

impl<R: Read> Read for PackBits<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.left == 0 {
            (self.left, self.repeated) = match usize::from(self.byte()?) {
                code @ ..128 => (code + 1, None),
                128 => (0, None),
                code => (257 - code, Some(self.byte()?)),
            };
        }
        let count = self.left.min(buffer.len());
        match self.repeated {
            Some(byte) => buffer[..count].fill(byte),
            None => self.source.read_exact(&mut buffer[..count])?,
        }
        self.left -= count;
        Ok(count)
    }
}

pub struct ReversedBits<R>(pub R);

impl<R: Read> Read for ReversedBits<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        reverse_bits(&mut buffer[..count]);
        Ok(count)
    }
}

pub fn reverse_bits(bytes: &mut [u8]) {
    for byte in bytes {
        *byte = byte.reverse_bits();
    }
}

/// Turns YCbCr blocks, each some lumas and one shared color, into rows of whole pixels.
pub struct Upsampler<R> {
    source: R,
    width: usize,
    block: (usize, usize),
    rows: Cursor<Vec<u8>>,
}

impl<R: Read> Upsampler<R> {
    pub fn new(source: R, width: usize, block: (usize, usize)) -> Self {
        Self {
            source,
            width,
            block,
            rows: Cursor::default(),
        }
    }
}

impl<R: Read> Read for Upsampler<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rows.fill_buf()?.is_empty() {
            let (across, down) = self.block;
            let lumas = across * down;
            let mut blocks = vec![0; self.width.div_ceil(across) * (lumas + 2)];
            self.source.read_exact(&mut blocks)?;
            let pixel = |index: usize| {
                let (x, y) = (index % self.width, index / self.width);
                let block = &blocks[x / across * (lumas + 2)..];
                [
                    block[y * across + x % across],
                    block[lumas],
                    block[lumas + 1],
                ]
            };
            self.rows = Cursor::new((0..self.width * down).flat_map(pixel).collect());
        }
        self.rows.read(buffer)
    }
}

pub fn jpeg(chunk: &[u8], layout: &Layout) -> Result<Vec<u8>, Error> {
    // The shared tables are a JPEG of their own, so drop their end mark and the chunk's start mark.
    let tables = &layout.jpeg_tables[..layout.jpeg_tables.len().saturating_sub(2)];
    let chunk = chunk
        .get(if tables.is_empty() { 0 } else { 2 }..)
        .ok_or(Error::Damaged)?;
    let mut decoder = jpeg_decoder::Decoder::new(tables.chain(chunk));
    decoder.read_info()?;
    let info = decoder.info().ok_or(Error::Damaged)?;
    limit_size(
        (info.width.into(), info.height.into()),
        MAX_WHOLE_MEGAPIXELS,
    )?;
    if usize::from(info.width) * info.pixel_format.pixel_bytes() != layout.row_len() {
        return Err(Error::Damaged);
    }
    let samples = layout.samples_per_plane();
    decoder.set_color_transform(match samples {
        3 if layout.photometric == Photometric::YCbCr => ColorTransform::YCbCr,
        3 => ColorTransform::RGB,
        4 => ColorTransform::CMYK,
        _ => ColorTransform::Grayscale,
    });
    let mut pixels = decoder.decode()?;
    // The decoder inverts four channels, as a JPEG file needs and a TIFF does not.
    if samples == 4 {
        pixels.iter_mut().for_each(|value| *value = !*value);
    }
    Ok(pixels)
}

/// Rows of one bit for each pixel, set for the runs that a fax calls black.
struct FaxRows {
    width: usize,
    bits: Vec<u8>,
}

impl hayro_ccitt::Decoder for FaxRows {
    fn push_row(&mut self, changes: &[u32]) {
        let start = self.bits.len();
        self.bits.resize(start + self.width.div_ceil(8), 0);
        for run in changes.chunks(2) {
            for x in run[0] as usize..run.get(1).map_or(self.width, |&end| end as usize) {
                self.bits[start + x / 8] |= 0x80 >> (x % 8);
            }
        }
    }
}

pub fn fax(
    chunk: &[u8],
    compression: Compression,
    width: usize,
    rows: usize,
) -> Result<Vec<u8>, Error> {
    limit_size((width as u32, rows as u32), MAX_WHOLE_MEGAPIXELS * 20)?;
    let mut context = DecoderContext::new(DecodeSettings {
        columns: width as u32,
        rows: rows as u32,
        end_of_block: true,
        end_of_line: matches!(compression, Compression::Group3 { .. }),
        rows_are_byte_aligned: compression == Compression::Huffman,
        encoding: match compression {
            Compression::Group4 => EncodingMode::Group4,
            Compression::Group3 { is_2d: true } => EncodingMode::Group3_2D,
            _ => EncodingMode::Group3_1D,
        },
        strict: false,
    });
    let mut decoded = FaxRows {
        width,
        bits: Vec::new(),
    };
    // A fault after the last row does no harm, and one before it leaves too few rows to read.
    let _ = hayro_ccitt::decode(chunk, &mut decoded, &mut context);
    Ok(decoded.bits)
}
