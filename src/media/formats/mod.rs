//! A file for each format, with an `inspect` for its headers and a `decode` for its pixels.

mod jpeg;
mod jpeg2000;
mod pdf;
mod png;
mod recording;
mod tiff;

use std::path::Path;

use super::input::Input;
use super::{Error, Facts, Format, IsCancelled, Picture, Request};

/// The most that is decoded in one piece, by the decoders that cannot work row by row.
const MAX_WHOLE_MEGAPIXELS: u64 = 50;
/// The largest file that is copied into memory for a decoder that takes a slice.
const MAX_COPIED: u64 = 32 << 20;

/// `None` if neither the contents nor the name are of a known format.
pub fn detect(input: &Input, path: &Path) -> Result<Option<Format>, Error> {
    if input.len == 0 {
        return Err(Error::Empty);
    }
    let named = Format::of_file_name(&path.to_string_lossy());
    let start = input.up_to(0, 1024)?;
    if start.starts_with(b"ID3") {
        let after_tag = input.up_to(recording::id3_len(&start), 16)?;
        return Ok(Format::of_start(&after_tag).or(Some(Format::Mp3)));
    }
    match (Format::of_start(&start), named) {
        (None, Some(Format::Mp3)) if recording::has_mpeg_frames(input) => Ok(named),
        (None, Some(_)) if input.len < 12 => Err(Error::CutShort),
        (None, Some(named)) => Err(Error::NotAsNamed(named)),
        (found, _) => Ok(found),
    }
}

pub fn inspect(format: Format, input: &Input, facts: &mut Facts) -> Result<(), Error> {
    match format {
        Format::Jpeg => jpeg::inspect(input, facts),
        Format::Png => png::inspect(input, facts),
        Format::Tiff | Format::CanonRaw => tiff::inspect(input, facts),
        Format::Jpeg2000 => jpeg2000::inspect(input, facts),
        Format::Pdf => pdf::inspect(input, facts),
        _ if format.is_recording() => recording::inspect(format, input, facts),
        _ => Ok(()),
    }
}

pub fn decode(
    format: Format,
    input: &Input,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    match format {
        _ if format.is_recording() => Err(Error::Recording),
        Format::Tiff => tiff::decode(input, request, is_cancelled),
        Format::Pdf => pdf::decode(input, request, is_cancelled),
        _ if request.page > 0 => Err(Error::NoSuchPage(request.page)),
        Format::CanonRaw => tiff::decode_preview(input, request, is_cancelled),
        Format::Jpeg => jpeg::decode(input, request, is_cancelled),
        Format::Png => png::decode(input, request, is_cancelled),
        Format::Jpeg2000 => jpeg2000::decode(input, request, is_cancelled),
        _ => Err(Error::Unsupported(format.name())),
    }
}
