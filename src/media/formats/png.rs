//! PNG, decoded row by row unless it is interlaced.

use std::fs::File;
use std::io::BufReader;

use png::{ColorType, Decoder, DecodingError, Info, Reader, Transformations, Unit};

use super::MAX_WHOLE_MEGAPIXELS;
use crate::media::error::limit_size;
use crate::media::ifd::Directory;
use crate::media::input::Input;
use crate::media::shrink::Channels;
use crate::media::view::View;
use crate::media::{Color, Error, Facts, IsCancelled, Picture, Request};

/// The last chunk's type and checksum.
const END: &[u8] = b"IEND\xAE\x42\x60\x82";

pub fn inspect(input: &Input, facts: &mut Facts) -> Result<(), Error> {
    let reader = open(input)?;
    let info = reader.info();
    let exif = exif(info);
    let exif = Directory::first(&exif).ok();
    facts.set_pixels(info.size(), exif.as_ref().map_or(1, Directory::orientation));
    let color = match info.color_type {
        ColorType::Grayscale | ColorType::GrayscaleAlpha => Color::Gray,
        ColorType::Indexed => Color::Palette,
        ColorType::Rgb | ColorType::Rgba => Color::Rgb,
    };
    facts.set_depth(
        info.bit_depth as u32,
        info.color_type.samples() as u32,
        Some(color),
    );
    let per_meter = info.pixel_dims.filter(|dims| dims.unit == Unit::Meter);
    facts.set_ppi(per_meter.map(|dims| f64::from(dims.xppu) * 0.0254));
    facts.pages = Some(1);
    let embedded = &mut facts.embedded;
    embedded.add_title(text(info, "Title").as_bytes());
    embedded.add_creator(text(info, "Author").as_bytes());
    embedded.add_standards(
        text(info, "XML:com.adobe.xmp").as_bytes(),
        &[],
        exif.as_ref(),
    );
    embedded.add_date(text(info, "Creation Time").as_bytes());
    input.require_end_mark(0, END)
}

pub fn decode(
    input: &Input,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    input.require_end_mark(0, END)?;
    let mut reader = open(input)?;
    let size = reader.info().size();
    let orientation = Directory::first(&exif(reader.info())).map_or(1, |exif| exif.orientation());
    let view = View::new(size, orientation, request)?;
    let channels = match reader.output_color_type().0 {
        ColorType::Grayscale => Channels::Gray,
        ColorType::GrayscaleAlpha => Channels::GrayAlpha,
        ColorType::Rgb | ColorType::Indexed => Channels::Rgb,
        ColorType::Rgba => Channels::Rgba,
    };
    let mut shrinker = view.shrinker(size, is_cancelled);
    if reader.info().interlaced {
        limit_size(size, MAX_WHOLE_MEGAPIXELS)?;
        let mut samples = vec![0; reader.output_buffer_size().ok_or(Error::Damaged)?];
        reader.next_frame(&mut samples)?;
        return Ok(view.picture(shrinker.add_all(&samples, size.0, channels)?, 1));
    }
    let mut y = 0;
    while let Some(wanted) = shrinker.next_row() {
        let row = reader.next_row()?.ok_or(Error::Damaged)?;
        if y == wanted {
            shrinker.add_row(|x| channels.color(row.data(), x))?;
        } else if is_cancelled() {
            return Err(Error::Cancelled);
        }
        y += 1;
    }
    Ok(view.picture(shrinker.finish()?, 1))
}

fn open(input: &Input) -> Result<Reader<BufReader<&File>>, Error> {
    let mut decoder = Decoder::new(BufReader::new(&input.file));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_iccp_chunk(true);
    Ok(decoder.read_info()?)
}

fn exif(info: &Info) -> Vec<u8> {
    info.exif_metadata.as_deref().unwrap_or_default().to_vec()
}

fn text(info: &Info, keyword: &str) -> String {
    let plain = info
        .uncompressed_latin1_text
        .iter()
        .find(|chunk| chunk.keyword == keyword);
    let unicode = info.utf8_text.iter().find(|chunk| chunk.keyword == keyword);
    let unicode = unicode.and_then(|chunk| chunk.get_text().ok());
    unicode
        .or(plain.map(|chunk| chunk.text.clone()))
        .unwrap_or_default()
}

impl From<DecodingError> for Error {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(error) => error.into(),
            _ => Self::Damaged,
        }
    }
}
