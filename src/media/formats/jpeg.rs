//! JPEG. A large picture is decoded at a half, a quarter or an eighth of its size.

use std::io::{self, BufReader, Read};

use jpeg_decoder::{CodingProcess, Decoder, PixelFormat};

use super::MAX_WHOLE_MEGAPIXELS;
use crate::media::error::limit_size;
use crate::media::ifd::Directory;
use crate::media::input::{Input, ReadAt, big_endian};
use crate::media::shrink::Channels;
use crate::media::view::View;
use crate::media::{Color, Error, Facts, IsCancelled, Picture, Request};

const END_OF_IMAGE: &[u8] = &[0xFF, 0xD9];
const XMP_MARK: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";

/// The segments before the pixels. Each is empty if the file has none.
#[derive(Default)]
struct Header {
    frame: Vec<u8>,
    jfif: Vec<u8>,
    exif: Vec<u8>,
    xmp: Vec<u8>,
    photoshop: Vec<u8>,
    pixels_start: u64,
}

impl Header {
    fn read(input: &Input) -> Result<Self, Error> {
        let (mut header, mut at) = (Self::default(), 2);
        loop {
            let start = input.bytes(at, 4)?;
            // Decoders skip stray bytes between segments.
            if start[0] != 0xFF || matches!(start[1], 0 | 1 | 0xD0..=0xD8 | 0xFF) {
                let ahead = input.up_to(at + 1, 4096)?;
                at += 1 + memchr::memchr(0xFF, &ahead).ok_or(Error::Damaged)? as u64;
                continue;
            }
            let len = big_endian(&start[2..])
                .checked_sub(2)
                .ok_or(Error::Damaged)?;
            let body = || input.bytes(at + 4, len);
            match start[1] {
                0xDA => {
                    header.pixels_start = at;
                    return Ok(header);
                }
                0xC4 | 0xC8 | 0xCC => {}
                0xC0..=0xCF => header.frame = body()?,
                0xE0 | 0xE1 | 0xED => header.keep(&body()?),
                _ => {}
            }
            at += 4 + len;
        }
    }

    fn keep(&mut self, segment: &[u8]) {
        let slots: [(&[u8], _); 4] = [
            (b"JFIF\0", &mut self.jfif),
            (b"Exif\0\0", &mut self.exif),
            (XMP_MARK, &mut self.xmp),
            (b"Photoshop 3.0\0", &mut self.photoshop),
        ];
        for (mark, slot) in slots {
            if let Some(body) = segment.strip_prefix(mark).filter(|_| slot.is_empty()) {
                *slot = body.to_vec();
            }
        }
    }

    fn jfif_ppi(&self) -> Option<f64> {
        let density = big_endian(self.jfif.get(3..5)?) as f64;
        match self.jfif[2] {
            1 => Some(density),
            2 => Some(density * 2.54),
            _ => None,
        }
    }

    /// Photoshop's resource 0x0404.
    fn iptc(&self) -> Option<&[u8]> {
        let rest = &self.photoshop[memchr::memmem::find(&self.photoshop, b"8BIM\x04\x04")? + 6..];
        let padded_name = (usize::from(*rest.first()?) + 2) & !1;
        rest.get(padded_name + 4..)
    }
}

pub fn inspect(input: &Input, facts: &mut Facts) -> Result<(), Error> {
    let header = Header::read(input)?;
    let exif = Directory::first(&header.exif).ok();
    let frame = header.frame.get(..6).ok_or(Error::Damaged)?;
    let size = (
        big_endian(&frame[3..5]) as u32,
        big_endian(&frame[1..3]) as u32,
    );
    facts.set_pixels(size, exif.as_ref().map_or(1, Directory::orientation));
    let color = match frame[5] {
        1 => Color::Gray,
        4 => Color::Cmyk,
        _ => Color::Rgb,
    };
    facts.set_depth(frame[0].into(), frame[5].into(), Some(color));
    facts.set_ppi(exif.as_ref().and_then(Directory::ppi));
    facts.set_ppi(header.jfif_ppi());
    facts.pages = Some(1);
    let iptc = header.iptc().unwrap_or_default();
    facts
        .embedded
        .add_standards(&header.xmp, iptc, exif.as_ref());
    input.require_end_mark(header.pixels_start, END_OF_IMAGE)
}

pub fn decode(
    input: &Input,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    let header = Header::read(input)?;
    input.require_end_mark(header.pixels_start, END_OF_IMAGE)?;
    let orientation = Directory::first(&header.exif).map_or(1, |exif| exif.orientation());
    decode_from(input, 0, orientation, request, is_cancelled)
}

/// Decodes the JPEG that starts at `offset`, which may be inside a file of another format.
pub fn decode_from(
    input: &Input,
    offset: u64,
    orientation: u8,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    let reader = Cancellable(input.section(offset..input.len), is_cancelled);
    let mut decoder = Decoder::new(BufReader::with_capacity(32 << 10, reader));
    decoder.read_info()?;
    let info = decoder.info().ok_or(Error::Damaged)?;
    let stored = (info.width.into(), info.height.into());
    let channels = match info.pixel_format {
        PixelFormat::L8 => Channels::Gray,
        PixelFormat::RGB24 => Channels::Rgb,
        PixelFormat::CMYK32 => Channels::Cmyk,
        PixelFormat::L16 => return Err(Error::Unsupported("JPEG of more than 8 bits")),
    };
    match info.coding_process {
        CodingProcess::DctSequential => {}
        // Its coefficients are all kept, at any scale.
        CodingProcess::DctProgressive => limit_size(stored, MAX_WHOLE_MEGAPIXELS)?,
        CodingProcess::Lossless => return Err(Error::Unsupported("lossless JPEG")),
    }
    let view = View::new(stored, orientation, request)?;
    let mut reduction = 1 << view.reduction().min(8).ilog2();
    while limit_size(
        (stored.0 / reduction, stored.1 / reduction),
        MAX_WHOLE_MEGAPIXELS,
    )
    .is_err()
    {
        reduction *= 2;
    }
    // The decoder stops at the first side that is large enough, so ask by the longer one.
    let reduced = |side: u16, other: u16| {
        if side >= other {
            side.div_ceil(reduction as u16)
        } else {
            u16::MAX
        }
    };
    let (width, height) = decoder.scale(
        reduced(info.width, info.height),
        reduced(info.height, info.width),
    )?;
    let samples = decoder.decode()?;
    let shrinker = view.shrinker((width.into(), height.into()), is_cancelled);
    Ok(view.picture(shrinker.add_all(&samples, width.into(), channels)?, 1))
}

impl From<jpeg_decoder::Error> for Error {
    fn from(error: jpeg_decoder::Error) -> Self {
        match error {
            jpeg_decoder::Error::Io(error) => error.into(),
            jpeg_decoder::Error::Unsupported(_) => Self::Unsupported("a rare kind of JPEG"),
            _ => Self::Damaged,
        }
    }
}

/// The decoder can be stopped only through its reader.
struct Cancellable<'a, R>(R, IsCancelled<'a>);

impl<R: Read> Read for Cancellable<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.1)() {
            true => Err(io::ErrorKind::Other.into()),
            false => self.0.read(buffer),
        }
    }
}
