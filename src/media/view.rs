//! What is asked of a picture, and the part of the stored pixels that answers it.

use image::metadata::Orientation;
use image::{DynamicImage, RgbImage};

use super::IsCancelled;
use super::error::{Error, limit_size};
use super::shrink::Shrinker;

const MAX_MEGAPIXELS: u64 = 1000;
/// No screen needs a larger result.
const MAX_RESULT_SIDE: u32 = 8192;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// From 0.
    pub page: usize,
    /// The whole page if `None`.
    pub region: Option<Region>,
    pub max_width: u32,
    pub max_height: u32,
}

/// In pixels of the upright page. Whatever lies outside the page is cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

#[derive(Clone, Debug)]
pub struct Picture {
    /// It keeps the region's shape and is never enlarged. Transparent parts are white.
    pub image: RgbImage,
    /// The size of the whole upright page.
    pub full_width: u32,
    pub full_height: u32,
    pub pages: usize,
}

impl Request {
    pub fn whole(page: usize, max_width: u32, max_height: u32) -> Self {
        Self {
            page,
            region: None,
            max_width,
            max_height,
        }
    }
}

/// A request in terms of the picture as it is stored, which may be mirrored or on its side.
pub(super) struct View {
    stored: (u32, u32),
    orientation: u8,
    pub crop: Region,
    pub result: (u32, u32),
}

impl View {
    pub fn new(stored: (u32, u32), orientation: u8, request: &Request) -> Result<Self, Error> {
        if stored.0 == 0 || stored.1 == 0 {
            return Err(Error::Damaged);
        }
        limit_size(stored, MAX_MEGAPIXELS)?;
        let spans = request
            .region
            .map(|part| ((part.x, part.width), (part.y, part.height)));
        let (across, down) = turned(spans.unwrap_or(((0, u32::MAX), (0, u32::MAX))), orientation);
        let (x, width) = stored_span(across, stored.0, matches!(orientation, 2 | 3 | 7 | 8));
        let (y, height) = stored_span(down, stored.1, matches!(orientation, 3 | 4 | 6 | 7));
        let room = turned((request.max_width, request.max_height), orientation);
        let ratio = |room: u32, side: u32| f64::from(room.min(MAX_RESULT_SIDE)) / f64::from(side);
        let scale = ratio(room.0, width).min(ratio(room.1, height)).min(1.0);
        let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
        Ok(Self {
            stored,
            orientation,
            crop: Region {
                x,
                y,
                width,
                height,
            },
            result: (scaled(width), scaled(height)),
        })
    }

    /// How many times smaller the picture may be decoded with no loss to the result.
    pub fn reduction(&self) -> u32 {
        (self.crop.width / self.result.0).min(self.crop.height / self.result.1)
    }

    /// `decoded` is the size at which the whole page arrives, which may be a reduced one.
    pub fn shrinker<'a>(&self, decoded: (u32, u32), is_cancelled: IsCancelled<'a>) -> Shrinker<'a> {
        let span = |start: u32, len: u32, stored: u32, decoded: u32| {
            let scaled = |at: u32| u64::from(at) * u64::from(decoded);
            let stored = u64::from(stored);
            (scaled(start) / stored) as usize..scaled(start + len).div_ceil(stored) as usize
        };
        let columns = span(self.crop.x, self.crop.width, self.stored.0, decoded.0);
        let rows = span(self.crop.y, self.crop.height, self.stored.1, decoded.1);
        Shrinker::new(columns, rows, self.result, is_cancelled)
    }

    pub fn picture(&self, as_stored: RgbImage, pages: usize) -> Picture {
        let mut image = DynamicImage::ImageRgb8(as_stored);
        if let Some(orientation) = Orientation::from_exif(self.orientation) {
            image.apply_orientation(orientation);
        }
        let (full_width, full_height) = turned(self.stored, self.orientation);
        Picture {
            image: image.into_rgb8(),
            full_width,
            full_height,
            pages,
        }
    }
}

/// Swaps the axes if the orientation is one of the four that lie on their side.
fn turned<T>((across, down): (T, T), orientation: u8) -> (T, T) {
    if orientation >= 5 {
        (down, across)
    } else {
        (across, down)
    }
}

fn stored_span((start, len): (u32, u32), side: u32, is_flipped: bool) -> (u32, u32) {
    let start = start.min(side - 1);
    let len = len.clamp(1, side - start);
    (
        if is_flipped {
            side - start - len
        } else {
            start
        },
        len,
    )
}
