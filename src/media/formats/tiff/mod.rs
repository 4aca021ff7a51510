//! TIFF and BigTIFF. Rows are decompressed one at a time, so even a picture in one strip needs
//! little memory.

mod chunk;
mod codecs;
mod layout;

use foldhash::HashSet;

use super::jpeg;
use crate::media::ifd::{Directory, tag};
use crate::media::input::Input;
use crate::media::shrink::Shrinker;
use crate::media::view::View;
use crate::media::{Color, Error, Facts, Format, IsCancelled, Picture, Request};
use chunk::Chunk;
use layout::{Compression, Layout};

const MAX_DIRECTORIES: usize = 50_000;
const REDUCED: u64 = 1;
const MASK: u64 = 4;

struct Page<'a> {
    main: Directory<'a>,
    /// Smaller copies of it: a thumbnail, or the levels of a pyramid.
    reduced: Vec<Directory<'a>>,
}

/// The pages that can be reached, and the error that ended the list early, if any.
fn pages(input: &Input) -> Result<(Vec<Page<'_>>, Option<Error>), Error> {
    let main = Directory::first(input)?;
    let mut next = main.next;
    let mut pages = vec![Page {
        main,
        reduced: Vec::new(),
    }];
    let mut seen = HashSet::default();
    while next != 0 && seen.len() < MAX_DIRECTORIES && seen.insert(next) {
        let main = match pages[0].main.at(next) {
            Ok(directory) => directory,
            Err(error) => return Ok((pages, Some(error))),
        };
        next = main.next;
        match (subfile_type(&main) & (REDUCED | MASK), pages.last_mut()) {
            (0, _) => pages.push(Page {
                main,
                reduced: Vec::new(),
            }),
            (REDUCED, Some(page)) => page.reduced.push(main),
            _ => {}
        }
    }
    Ok((pages, None))
}

fn subfile_type(directory: &Directory) -> u64 {
    directory.number(tag::SUBFILE_TYPE).unwrap_or(0)
}

fn size(directory: &Directory) -> (u32, u32) {
    let side = |tag| directory.number(tag).and_then(|side| side.try_into().ok());
    side(tag::WIDTH).zip(side(tag::HEIGHT)).unwrap_or_default()
}

pub fn inspect(input: &Input, facts: &mut Facts) -> Result<(), Error> {
    let (pages, problem) = pages(input)?;
    let first = &pages[0].main;
    let (xmp, iptc) = (first.bytes(tag::XMP), first.bytes(tag::IPTC));
    facts.embedded.add_standards(&xmp, &iptc, Some(first));
    // A camera's raw file starts with a preview, whose facts are not the photograph's.
    if facts.format == Some(Format::CanonRaw) || subfile_type(first) & REDUCED != 0 {
        return problem.map_or(Ok(()), Err);
    }
    facts.set_pixels(size(first), first.orientation());
    let color = match first.number(tag::PHOTOMETRIC) {
        Some(0 | 1) => Some(Color::Gray),
        Some(2 | 6) => Some(Color::Rgb),
        Some(3) => Some(Color::Palette),
        Some(5) => Some(Color::Cmyk),
        _ => None,
    };
    let number = |tag| first.number(tag).unwrap_or(1) as u32;
    facts.set_depth(
        number(tag::BITS_PER_SAMPLE),
        number(tag::SAMPLES_PER_PIXEL),
        color,
    );
    facts.set_ppi(first.ppi());
    problem.map_or(Ok(()), Err)?;
    facts.pages = Some(pages.len() as u32);
    facts.width.and(facts.height).ok_or(Error::Damaged)?;
    // A copy that stopped early loses its last page first.
    layout::chunk_ranges(input, &pages[pages.len() - 1].main).map(drop)
}

pub fn decode(
    input: &Input,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    let (pages, problem) = pages(input)?;
    let page = pages
        .get(request.page)
        .ok_or(problem.unwrap_or(Error::NoSuchPage(request.page)))?;
    if Compression::is_old_jpeg(&page.main) {
        let picture = decode_old_jpeg(input, &page.main, request, is_cancelled)?;
        return Ok(Picture {
            pages: pages.len(),
            ..picture
        });
    }
    let full = size(&page.main);
    let view = View::new(full, page.main.orientation(), request)?;
    let is_enough = |level: &&Directory| {
        let (width, height) = size(level);
        let is_same_shape =
            (u64::from(full.1) * u64::from(width) / u64::from(full.0)).abs_diff(height.into()) <= 1;
        is_same_shape && width >= full.0 / view.reduction() && height > 0 && width > 0
    };
    let smallest = page
        .reduced
        .iter()
        .filter(is_enough)
        .min_by_key(|level| size(level));
    let layout = match smallest.map(|level| Layout::read(input, level, size(level))) {
        Some(Ok(layout)) => layout,
        _ => Layout::read(input, &page.main, full)?,
    };
    let mut shrinker = view.shrinker(layout.size, is_cancelled);
    read_rows(input, &layout, &mut shrinker, is_cancelled)?;
    Ok(view.picture(shrinker.finish()?, pages.len()))
}

/// The JPEG inside a camera's raw file.
pub fn decode_preview(
    input: &Input,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    decode_old_jpeg(input, &Directory::first(input)?, request, is_cancelled)
}

/// This works only for the files that hold one complete JPEG.
fn decode_old_jpeg(
    input: &Input,
    directory: &Directory,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    let offset = directory
        .number(tag::OLD_JPEG_OFFSET)
        .or(directory.number(tag::STRIP_OFFSETS));
    let picture = jpeg::decode_from(
        input,
        offset.unwrap_or(0),
        directory.orientation(),
        request,
        is_cancelled,
    );
    picture.map_err(|_| Error::Unsupported("the old style of JPEG compression"))
}

/// Goes down the picture one band of strips or tiles at a time, and opens only those in view.
fn read_rows(
    input: &Input,
    layout: &Layout,
    shrinker: &mut Shrinker,
    is_cancelled: IsCancelled,
) -> Result<(), Error> {
    let (chunk_width, chunk_height) = layout.chunk_size;
    let columns = shrinker.columns();
    let across = columns.start / chunk_width..columns.end.div_ceil(chunk_width);
    let (left, row_len) = (across.start * chunk_width, layout.row_len());
    let mut planes = vec![vec![0; row_len * across.len()]; layout.planes()];
    while let Some(first) = shrinker.next_row() {
        let band = first / chunk_height;
        let mut chunks = Vec::new();
        for plane in 0..planes.len() {
            for column in across.clone() {
                chunks.push(Chunk::open(input, layout, plane, band, column)?);
            }
        }
        while let Some(y) = shrinker.next_row().filter(|y| y / chunk_height == band) {
            let parts = planes
                .iter_mut()
                .flat_map(|plane| plane.chunks_mut(row_len));
            for (chunk, part) in chunks.iter_mut().zip(parts) {
                chunk.read_row(y % chunk_height, part, is_cancelled)?;
                layout.undo_prediction(part);
            }
            match layout.plain_channels() {
                Some(channels) => shrinker.add_row(|x| channels.color(&planes[0], x - left))?,
                None => shrinker.add_row(|x| layout.color(&planes, x - left))?,
            }
        }
    }
    Ok(())
}
