//! The work of a background thread: from a file to a picture that is ready to send.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use image::RgbImage;
use image::imageops::{self, FilterType};
use ratatui::layout::Size;

use super::view::Pixels;
use crate::media::{self, Picture, Region};
use crate::tui::terminal::graphics::{Encoded, Graphics};
use crate::tui::text;

/// How much is decoded around a zoomed view, so that most pans need not read the file again.
const SURROUNDINGS_PIXELS: f64 = 4e6;

/// All that decides how a picture comes out, which makes it the cache's key.
#[derive(Clone, Debug, PartialEq)]
pub struct PictureSpec {
    pub path: PathBuf,
    /// Read in its place once the zoom goes past the derivative's own pixels.
    pub master: Option<PathBuf>,
    pub page: usize,
    /// Quarter turns clockwise.
    pub turns: u8,
    /// While zoomed: the part in sight, and the size of the whole page.
    pub crop: Option<(Region, Pixels)>,
    pub room: Size,
    pub graphics: Graphics,
}

impl PictureSpec {
    /// The room, as the page sees it before it is turned.
    pub fn pixels(&self) -> Pixels {
        let (width, height) = self.graphics.pixels(self.room);
        if self.turns % 2 == 1 {
            (height, width)
        } else {
            (width, height)
        }
    }
}

pub enum Content {
    Picture(Arc<Encoded>),
    Recording,
    /// Why nothing can be shown.
    Failure(String),
}

/// A file's size and time, by which to tell that it has been replaced.
pub type Stamp = Option<(u64, SystemTime)>;

pub fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

pub struct Prepared {
    pub spec: PictureSpec,
    pub content: Content,
    pub facts: Vec<String>,
    pub pages: usize,
    pub page_size: Option<Pixels>,
    pub stamp: Stamp,
}

impl Prepared {
    pub fn failed(spec: PictureSpec, reason: String) -> Self {
        Self {
            stamp: stamp(&spec.path),
            spec,
            content: Content::Failure(reason),
            facts: Vec::new(),
            pages: 1,
            page_size: None,
        }
    }

    pub fn bytes(&self) -> usize {
        match &self.content {
            Content::Picture(picture) => picture.bytes(),
            _ => 0,
        }
    }
}

/// The decoded part of a page in which the user is panning.
pub struct Surroundings {
    source: (PathBuf, usize, Stamp),
    region: Region,
    picture: Picture,
}

pub type SurroundingsCache = Arc<Mutex<Option<Arc<Surroundings>>>>;

/// Returns `None` if it was cancelled.
pub fn prepare(
    spec: &PictureSpec,
    cache: &SurroundingsCache,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Option<Prepared> {
    let mut prepared = Prepared::failed(spec.clone(), String::new());
    let (mut own_size, mut master) = (None, None);
    if let Ok(facts) = media::inspect(&spec.path) {
        prepared.facts = facts.summary();
        prepared.pages = facts.pages.unwrap_or(1).max(1) as usize;
        own_size = facts.width.zip(facts.height);
        master = spec
            .master
            .as_deref()
            .zip(own_size)
            .and_then(|(path, size)| larger_version(path, size));
    }
    let (width, height) = spec.pixels();
    let part =
        |path: &Path, region, page| decode_part(path, spec, region, page, cache, is_cancelled);
    let decoded = match (spec.crop, master.zip(own_size)) {
        (None, _) => media::decode(
            &spec.path,
            &media::Request::whole(spec.page, width, height),
            is_cancelled,
        ),
        (Some((region, page)), None) => part(&spec.path, region, page),
        (Some((region, page)), Some(((master, _), own_size))) => {
            let own = scale_region(region, page, own_size);
            let is_enlarged = scale_to_fit((own.width, own.height), (width, height)) > 1.05;
            match is_enlarged.then(|| part(master, region, page)) {
                Some(Ok(picture)) => Ok(picture),
                _ => part(&spec.path, own, own_size),
            }
        }
    };
    prepared.content = match decoded {
        _ if is_cancelled() => return None,
        Ok(picture) => {
            prepared.pages = picture.pages.max(1);
            let own_size = (picture.full_width, picture.full_height);
            prepared.page_size = Some(master.map_or(own_size, |(_, size)| size));
            let image = turn(fit(picture.image, (width, height)), spec.turns);
            match Encoded::new(image, spec.graphics) {
                Ok(encoded) => Content::Picture(Arc::new(encoded)),
                Err(error) => Content::Failure(format!(
                    "The picture cannot be drawn in this terminal ({error})."
                )),
            }
        }
        Err(media::Error::Recording) => Content::Recording,
        Err(error) => Content::Failure(text::sentence(error)),
    };
    Some(prepared)
}

/// The master and its size, if it has more pixels and the same shape. One that was cropped or
/// turned for the derivative would show another place.
fn larger_version(master: &Path, own: Pixels) -> Option<(&Path, Pixels)> {
    let facts = media::inspect(master).ok()?;
    let size = facts.width.zip(facts.height)?;
    let shape = |(width, height): Pixels| f64::from(width) / f64::from(height);
    (size.0 > own.0 && (shape(size) / shape(own) - 1.0).abs() < 0.02).then_some((master, size))
}

/// The same part of the page, in a version of another size.
fn scale_region(region: Region, from: Pixels, to: Pixels) -> Region {
    let scale = |length: u32, from: u32, to: u32| {
        (u64::from(length) * u64::from(to) / u64::from(from.max(1))) as u32
    };
    Region {
        x: scale(region.x, from.0, to.0),
        y: scale(region.y, from.1, to.1),
        width: scale(region.width, from.0, to.0).max(1),
        height: scale(region.height, from.1, to.1).max(1),
    }
}

fn decode_part(
    path: &Path,
    spec: &PictureSpec,
    region: Region,
    page: Pixels,
    cache: &SurroundingsCache,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Result<Picture, media::Error> {
    let (room, source) = (spec.pixels(), (path.to_owned(), spec.page, stamp(path)));
    let scale = scale_to_fit((region.width, region.height), room).min(1.0);
    let cached = cache.lock().ok().and_then(|cached| cached.clone());
    if let Some(cached) =
        cached.filter(|cached| cached.source == source && cached.serves(region, scale))
    {
        return Ok(cached.crop(region));
    }
    let scaled = |length: u32| (f64::from(length) * scale).ceil() as u32;
    let in_sight = f64::from(scaled(region.width)) * f64::from(scaled(region.height));
    let growth = (SURROUNDINGS_PIXELS / in_sight).sqrt().clamp(1.0, 9.0);
    let widen = |start: u32, length: u32, side: u32| {
        let wider = ((f64::from(length) * growth) as u32).min(side).max(length);
        (
            start
                .saturating_sub((wider - length) / 2)
                .min(side.saturating_sub(wider)),
            wider,
        )
    };
    let ((x, width), (y, height)) = (
        widen(region.x, region.width, page.0),
        widen(region.y, region.height, page.1),
    );
    let around = Region {
        x,
        y,
        width,
        height,
    };
    let request = media::Request {
        region: Some(around),
        ..media::Request::whole(spec.page, scaled(width), scaled(height))
    };
    let picture = media::decode(path, &request, is_cancelled)?;
    let surroundings = Arc::new(Surroundings {
        source,
        region: around,
        picture,
    });
    if let Ok(mut cached) = cache.lock() {
        *cached = Some(surroundings.clone());
    }
    Ok(surroundings.crop(region))
}

impl Surroundings {
    fn scale(&self) -> f64 {
        f64::from(self.picture.image.width()) / f64::from(self.region.width)
    }

    fn serves(&self, wanted: Region, scale: f64) -> bool {
        let have = self.region;
        self.scale() >= scale * 0.98
            && (have.x <= wanted.x && wanted.x + wanted.width <= have.x + have.width)
            && (have.y <= wanted.y && wanted.y + wanted.height <= have.y + have.height)
    }

    fn crop(&self, wanted: Region) -> Picture {
        let image = &self.picture.image;
        let scaled = |length: u32| (f64::from(length) * self.scale()).round() as u32;
        let x = scaled(wanted.x - self.region.x).min(image.width() - 1);
        let y = scaled(wanted.y - self.region.y).min(image.height() - 1);
        let part = imageops::crop_imm(
            image,
            x,
            y,
            scaled(wanted.width).max(1),
            scaled(wanted.height).max(1),
        );
        Picture {
            image: part.to_image(),
            ..self.picture
        }
    }
}

fn scale_to_fit(size: Pixels, room: Pixels) -> f64 {
    (f64::from(room.0) / f64::from(size.0)).min(f64::from(room.1) / f64::from(size.1))
}

/// Enlarges or shrinks to fill the room. A near fit is left as it is, and so stays sharp.
fn fit(image: RgbImage, room: Pixels) -> RgbImage {
    let scale = scale_to_fit(image.dimensions(), room);
    if (1.0..1.03).contains(&scale) {
        return image;
    }
    let scaled =
        |length: u32, most: u32| ((f64::from(length) * scale).round() as u32).clamp(1, most);
    imageops::resize(
        &image,
        scaled(image.width(), room.0),
        scaled(image.height(), room.1),
        FilterType::Triangle,
    )
}

fn turn(image: RgbImage, turns: u8) -> RgbImage {
    match turns {
        1 => imageops::rotate90(&image),
        2 => imageops::rotate180(&image),
        3 => imageops::rotate270(&image),
        _ => image,
    }
}
