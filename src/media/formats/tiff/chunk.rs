//! One strip or tile, opened for reading its rows from the top down.

use std::io::{self, BufReader, Cursor, Read};

use flate2::bufread::ZlibDecoder;

use super::codecs::{self, Lzw, PackBits, ReversedBits, Upsampler};
use super::layout::{Compression, Layout};
use crate::media::error::limit_size;
use crate::media::formats::MAX_WHOLE_MEGAPIXELS;
use crate::media::input::{Input, ReadAt};
use crate::media::{Error, IsCancelled};

pub enum Chunk<'a> {
    /// Uncompressed, so any row can be read by its position.
    Plain { input: &'a Input, start: u64 },
    Stream {
        reader: Box<dyn Read + 'a>,
        next_row: usize,
    },
}

impl<'a> Chunk<'a> {
    pub fn open(
        input: &'a Input,
        layout: &Layout,
        plane: usize,
        band: usize,
        column: usize,
    ) -> Result<Self, Error> {
        let (width, height) = (layout.size.0 as usize, layout.size.1 as usize);
        let (chunk_width, chunk_height) = layout.chunk_size;
        let (across, down) = (width.div_ceil(chunk_width), height.div_ceil(chunk_height));
        let range = layout
            .chunks
            .get((plane * down + band) * across + column)
            .ok_or(Error::Damaged)?;
        let rows = chunk_height.min(height - band * chunk_height);
        let is_stored_as_is = layout.subsampling == (1, 1) && !layout.has_reversed_bits;
        if layout.compression == Compression::None && is_stored_as_is {
            return Ok(Self::Plain {
                input,
                start: range.start,
            });
        }
        // A whole row of tiles is in memory at once.
        let limit_band = || {
            limit_size(
                ((across * chunk_width) as u32, rows as u32),
                MAX_WHOLE_MEGAPIXELS,
            )
        };
        let raw = || -> BufReader<Box<dyn Read + 'a>> {
            let section = input.section(range.clone());
            BufReader::new(match layout.has_reversed_bits {
                true => Box::new(ReversedBits(section)),
                false => Box::new(section),
            })
        };
        let all_raw = || {
            let mut bytes = input.bytes(range.start, range.end - range.start)?;
            if layout.has_reversed_bits {
                codecs::reverse_bits(&mut bytes);
            }
            Ok::<_, Error>(bytes)
        };
        let mut reader: Box<dyn Read + 'a> = match layout.compression {
            Compression::None => Box::new(raw()),
            Compression::Lzw => Box::new(Lzw::new(raw())?),
            Compression::Deflate => Box::new(ZlibDecoder::new(raw())),
            Compression::PackBits => Box::new(PackBits::new(raw())),
            Compression::Jpeg => {
                limit_band()?;
                Box::new(Cursor::new(codecs::jpeg(&all_raw()?, layout)?))
            }
            fax => Box::new(Cursor::new(codecs::fax(
                &all_raw()?,
                fax,
                chunk_width,
                rows,
            )?)),
        };
        if layout.subsampling != (1, 1) {
            reader = Box::new(Upsampler::new(reader, chunk_width, layout.subsampling));
        }
        // A small tile's pixels take less room than its decompressor.
        if across > 1 {
            limit_band()?;
            let mut pixels = vec![0; layout.row_len() * rows];
            reader.read_exact(&mut pixels).map_err(damaged)?;
            reader = Box::new(Cursor::new(pixels));
        }
        Ok(Self::Stream {
            reader,
            next_row: 0,
        })
    }

    pub fn read_row(
        &mut self,
        row: usize,
        buffer: &mut [u8],
        is_cancelled: IsCancelled,
    ) -> Result<(), Error> {
        match self {
            Self::Plain { input, start } => {
                input.read_into(*start + (row * buffer.len()) as u64, buffer)
            }
            Self::Stream { reader, next_row } => {
                while *next_row <= row {
                    if *next_row < row && is_cancelled() {
                        return Err(Error::Cancelled);
                    }
                    reader.read_exact(buffer).map_err(damaged)?;
                    *next_row += 1;
                }
                Ok(())
            }
        }
    }
}

/// The chunk is known to lie within the file, so an early end means damage.
fn damaged(error: io::Error) -> Error {
    match error.into() {
        Error::CutShort => Error::Damaged,
        other => other,
    }
}
