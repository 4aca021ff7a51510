//! PDF. A page is drawn straight at the size that is wanted.

use std::sync::Arc;

use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_syntax::object::{Dict, Stream};
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use image::RgbImage;
use memchr::memmem;

use super::{MAX_COPIED, MAX_WHOLE_MEGAPIXELS};
use crate::media::error::limit_size;
use crate::media::input::Input;
use crate::media::view::View;
use crate::media::{Error, Facts, IsCancelled, Picture, Request};

/// A page's full size in pixels follows its largest picture, within 300 to 1200 ppi.
const MIN_PIXELS_PER_POINT: f64 = 300.0 / 72.0;
const MAX_PIXELS_PER_POINT: f64 = 1200.0 / 72.0;
const MAX_PAGE_SIDE: f64 = 30_000.0;
const MAX_FORM_DEPTH: usize = 3;
/// The page count needs little of the file, so all but small ones are mapped.
const MAX_COPIED_TO_INSPECT: u64 = 1 << 20;

pub fn inspect(input: &Input, facts: &mut Facts) -> Result<(), Error> {
    let pdf = open(input, MAX_COPIED_TO_INSPECT)?;
    facts.pages = Some(pdf.pages().len() as u32);
    let (metadata, embedded) = (pdf.metadata(), &mut facts.embedded);
    embedded.add_title(metadata.title.as_deref().unwrap_or_default());
    embedded.add_creator(metadata.author.as_deref().unwrap_or_default());
    if let Some(date) = &metadata.creation_date {
        embedded.add_date(format!("{:04}-{:02}-{:02}", date.year, date.month, date.day).as_bytes());
    }
    Ok(())
}

pub fn decode(
    input: &Input,
    request: &Request,
    is_cancelled: IsCancelled,
) -> Result<Picture, Error> {
    let pdf = open(input, MAX_COPIED)?;
    let page = pdf
        .pages()
        .get(request.page)
        .ok_or(Error::NoSuchPage(request.page))?;
    let (width, height) = page.render_dimensions();
    let (width, height) = (f64::from(width), f64::from(height));
    let long_edge = width.max(height);
    let density = f64::from(longest_picture_side(&page.resources().x_objects, 0)?) / long_edge;
    let density = density
        .clamp(MIN_PIXELS_PER_POINT, MAX_PIXELS_PER_POINT)
        .min(MAX_PAGE_SIDE / long_edge);
    let view = View::new(
        (
            (width * density).round() as u32,
            (height * density).round() as u32,
        ),
        1,
        request,
    )?;
    if is_cancelled() {
        return Err(Error::Cancelled);
    }
    let (crop, (width, height)) = (view.crop, view.result);
    let transform = Affine::scale_non_uniform(
        f64::from(width) / f64::from(crop.width),
        f64::from(height) / f64::from(crop.height),
    ) * Affine::translate((-f64::from(crop.x), -f64::from(crop.y)))
        * Affine::scale(density)
        * page.initial_transform(true).to_kurbo();
    let mut context = RenderContext::new(width as u16, height as u16);
    let (interpreter, renderer) = (InterpreterSettings::default(), RenderSettings::default());
    hayro::render_into(
        page,
        &RenderCache::new(),
        &interpreter,
        &renderer,
        &mut context,
        transform,
    );
    if is_cancelled() {
        return Err(Error::Cancelled);
    }
    context.flush();
    let mut pixmap = Pixmap::new(context.width(), context.height());
    let on_white = RasterizerSettings {
        target_init: TargetInit::Clear(WHITE),
        ..RasterizerSettings::default()
    };
    context.render_with(&mut pixmap, &mut Resources::default(), on_white);
    let pixels = pixmap
        .data()
        .iter()
        .flat_map(|pixel| [pixel.r, pixel.g, pixel.b]);
    let image = RgbImage::from_raw(width, height, pixels.collect()).ok_or(Error::Damaged)?;
    Ok(view.picture(image, pdf.pages().len()))
}

fn open(input: &Input, max_copied: u64) -> Result<Pdf, Error> {
    // A file made for the web also has an end mark near its start, with objects after it.
    let tail = input.up_to(input.len.saturating_sub(16 << 10), u64::MAX)?;
    let end = memmem::rfind(&tail, b"%%EOF").ok_or(Error::CutShort)?;
    if memmem::find(&tail[end..], b" obj").is_some() {
        return Err(Error::CutShort);
    }
    match Pdf::new(Arc::new(input.contents(max_copied)?)) {
        Ok(pdf) if !pdf.pages().is_empty() => Ok(pdf),
        Err(LoadPdfError::Decryption(_)) => Err(Error::Locked),
        _ => Err(Error::Damaged),
    }
}

/// Also refuses a picture that is too large, since the renderer decodes each one whole.
fn longest_picture_side(objects: &Dict, depth: usize) -> Result<u32, Error> {
    let mut longest = 0;
    for stream in objects
        .keys()
        .filter_map(|name| objects.get::<Stream>(name))
    {
        let entries = stream.dict();
        if let Some(size) = entries
            .get::<u32>("Width")
            .zip(entries.get::<u32>("Height"))
        {
            let is_bitonal = entries
                .get::<u32>("BitsPerComponent")
                .or(entries.get::<bool>("ImageMask").map(u32::from))
                == Some(1);
            limit_size(size, MAX_WHOLE_MEGAPIXELS * if is_bitonal { 3 } else { 1 })?;
            longest = longest.max(size.0).max(size.1);
        } else if depth < MAX_FORM_DEPTH
            && let Some(resources) = entries.get::<Dict>("Resources")
            && let Some(inner) = resources.get::<Dict>("XObject")
            // Forms often share the page's own resources.
            && inner.data() != objects.data()
        {
            longest = longest.max(longest_picture_side(&inner, depth + 1)?);
        }
    }
    Ok(longest)
}
