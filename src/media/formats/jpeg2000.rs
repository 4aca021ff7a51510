//! JPEG 2000, decoded at the smallest of its stored resolutions that is large enough.

use hayro_jpeg2000::{DecodeSettings, DecoderContext, Image};

use super::MAX_COPIED;
use crate::media::error::limit_size;
use crate::media::input::{Input, ReadAt, big_endian, boxes};
use crate::media::shrink::Channels;
use crate::media::view::View;
use crate::media::{Color, Error, Facts, IsCancelled, Picture, Request};

/// Lower than for other formats, since the decoder keeps several floats for each sample.
const MAX_WHOLE_MEGAPIXELS: u64 = 32;
const CODESTREAM_START: &[u8] = &[0xFF, 0x4F, 0xFF, 0x51];
const CODESTREAM_END: &[u8] = &[0xFF, 0xD9];
const XMP_UUID: &[u8] = b"\xBE\x7A\xCF\xCB\x97\xA9\x42\xE8\x9C\x71\x99\x94\x91\xE3\xAF\xAC";

pub fn inspect(input: &Input, facts: &mut Facts) -> Result<(), Error> {
    let mut codestream = (input.up_to(0, 4)? == CODESTREAM_START).then_some(0..input.len);
    let mut color = None;
    let top = if codestream.is_some() {
        Vec::new()
    } else {
        boxes(input, 0..input.len)?
    };
    for (kind, range) in top {
        match &kind {
            b"jp2h" => color = read_header_box(input, range, facts)?,
            b"jp2c" => codestream = codestream.or(Some(range)),
            b"uuid" if input.up_to(range.start, 16)? == XMP_UUID => {
                let xmp = input.bytes(range.start, range.end - range.start)?;
                facts.embedded.add_standards(&xmp, &[], None);
            }
            _ => {}
        }
    }
    let codestream = codestream.ok_or(Error::CutShort)?;
    let size = input.bytes(codestream.start, 43)?;
    if !size.starts_with(CODESTREAM_START) {
        return Err(Error::Damaged);
    }
    let number = |at: usize| big_endian(&size[at..at + 4]) as u32;
    facts.set_pixels(
        (
            number(8).saturating_sub(number(16)),
            number(12).saturating_sub(number(20)),
        ),
        1,
    );
    let channels = big_endian(&size[40..42]) as u32;
    let color = color.unwrap_or(if channels < 3 {
        Color::Gray
    } else {
        Color::Rgb
    });
    facts.set_depth(u32::from(size[42] & 0x7F) + 1, channels, Some(color));
    facts.pages = Some(1);
    input.require(codestream.end, 0)?;
    input.require_end_mark(
        codestream.start.max(codestream.end.saturating_sub(4096)),
        CODESTREAM_END,
    )
}

/// Sets the resolution, and returns the color if the number of channels does not tell it.
fn read_header_box(
    input: &Input,
    range: std::ops::Range<u64>,
    facts: &mut Facts,
) -> Result<Option<Color>, Error> {
    const CMYK: &[u8] = &[1, 0, 0, 0, 0, 0, 12];
    let mut color = None;
    for (kind, range) in boxes(input, range)? {
        match &kind {
            b"pclr" => color = Some(Color::Palette),
            b"colr" if input.up_to(range.start, 7)? == CMYK => color = Some(Color::Cmyk),
            b"res " => {
                for (_, range) in boxes(input, range)? {
                    let grid = input.bytes(range.start, 10)?;
                    let ratio = big_endian(&grid[4..6]) as f64 / big_endian(&grid[6..8]) as f64;
                    facts.set_ppi(Some(ratio * 10_f64.powi((grid[9] as i8).into()) * 0.0254));
                }
            }
            _ => {}
        }
    }
    Ok(color)
}

pub fn decode(
    input: &Input,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    let mut facts = Facts::default();
    inspect(input, &mut facts)?;
    let stored = facts.width.zip(facts.height).ok_or(Error::Damaged)?;
    let view = View::new(stored, 1, request)?;
    let reduced = |by: u32| ((stored.0 / by).max(1), (stored.1 / by).max(1));
    let mut reduction = 1 << view.reduction().ilog2();
    while limit_size(reduced(reduction), MAX_WHOLE_MEGAPIXELS).is_err() {
        reduction *= 2;
    }
    let settings = DecodeSettings {
        target_resolution: Some(reduced(reduction)),
        ..DecodeSettings::default()
    };
    let contents = input.contents(MAX_COPIED)?;
    let image = Image::new(contents.as_ref(), &settings).map_err(|_| Error::Damaged)?;
    // The file may store fewer resolutions than were asked for.
    let size = (image.width(), image.height());
    limit_size(
        (size.0.saturating_sub(1), size.1.saturating_sub(1)),
        MAX_WHOLE_MEGAPIXELS,
    )?;
    let channels = match (image.color_space().num_channels(), image.has_alpha()) {
        (1, false) => Channels::Gray,
        (1, true) => Channels::GrayAlpha,
        (3, false) => Channels::Rgb,
        (3, true) => Channels::Rgba,
        (4, false) => Channels::Cmyk,
        _ => return Err(Error::Unsupported("an unusual set of colors")),
    };
    if is_cancelled() {
        return Err(Error::Cancelled);
    }
    let mut context = DecoderContext::default();
    let samples = image
        .decode(&mut context)
        .map_err(|_| Error::Damaged)?
        .data_u8();
    let shrunk = view
        .shrinker(size, is_cancelled)
        .add_all(&samples, size.0, channels)?;
    Ok(view.picture(shrunk, 1))
}
