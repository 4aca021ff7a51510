//! Turns a picture into cells and escape sequences. It is slow, and belongs off the input thread.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};

use anyhow::Context;
use image::codecs::jpeg::JpegEncoder;
use image::imageops::{self, FilterType};
use image::{DynamicImage, RgbImage};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::{Color, Style};
use ratatui::widgets::Widget;
use ratatui_image::Image;
use ratatui_image::protocol::Protocol as Drawable;
use ratatui_image::protocol::halfblocks::Halfblocks;
use ratatui_image::protocol::kitty::Kitty;
use ratatui_image::protocol::sixel::Sixel;

use super::{Graphics, Protocol, tmux};
use crate::tui::terminal::Colors;

/// In base64, and with the cells under it, this stays under 100 KB.
const MAX_JPEG_BYTES: usize = 68_000;
/// tmux drops a sequence of a megabyte.
const MAX_TMUX_BYTES: usize = 1_000_000;
/// tmux moves the real cursor only between reads, which are of this size at most.
const TMUX_READ_BYTES: usize = 4096;
/// How many of kitty's 4 KB chunks are sent before looking for a key.
const CHUNKS_PER_PIECE: usize = 8;

pub struct Encoded {
    pub(super) id: u32,
    pub(super) graphics: Graphics,
    /// The picture as text. With a graphics protocol, it stands in while a dialog covers a part.
    blocks: Buffer,
    /// The cells under the real picture, which only a graphics protocol has.
    placeholders: Option<Buffer>,
    pub(super) pieces: Vec<Piece>,
    pub(super) pixels: usize,
}

/// What is written to the terminal in one go.
pub(super) struct Piece {
    /// The line of the picture at which the cursor must be.
    pub line: u16,
    pub sequence: String,
}

impl Encoded {
    /// `image` is no larger than [`Graphics::pixels`] of the room that it has.
    pub fn new(image: RgbImage, graphics: Graphics) -> anyhow::Result<Self> {
        let (cell_width, cell_height) = graphics.cell_pixels();
        let size = Size::new(
            image.width().div_ceil(cell_width).try_into()?,
            image.height().div_ceil(cell_height).try_into()?,
        );
        let (id, pixels) = (next_id(), image.len() / 3);
        let blocks = blocks(&image, size, graphics)?;
        let (placeholders, pieces) = match graphics.protocol {
            Protocol::Blocks => (None, Vec::new()),
            Protocol::Kitty => {
                let (placeholders, pieces) = kitty(image, size, id, graphics.in_tmux)?;
                (Some(placeholders), pieces)
            }
            Protocol::KittyAtCursor => {
                let (_, mut pieces) = kitty(image, size, id, graphics.in_tmux)?;
                pieces[0].sequence = pieces[0].sequence.replacen("a=T,U=1,", "a=t,", 1);
                (Some(blanks(size, id)), pieces)
            }
            Protocol::Iterm2 => (
                Some(blanks(size, id)),
                vec![at_line(0, iterm2(image, size)?, graphics.in_tmux)],
            ),
            Protocol::Sixel => (Some(blanks(size, id)), sixel(&image, 0, graphics)?),
        };
        Ok(Self {
            id,
            graphics,
            blocks,
            placeholders,
            pieces,
            pixels,
        })
    }

    pub fn size(&self) -> Size {
        self.blocks.area.as_size()
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        let sequences: usize = self.pieces.iter().map(|piece| piece.sequence.len()).sum();
        sequences + 2 * size_of_val(self.blocks.content.as_slice())
    }

    pub fn draw_blocks(&self, area: Rect, buffer: &mut Buffer) {
        for (at, cell) in area.positions().zip(&self.blocks.content) {
            buffer[at].clone_from(cell);
        }
    }

    /// Replaces the blocks with the cells that the real picture needs, and returns whether it did.
    /// It does not if anything has been drawn over them, as no protocol can show just a part.
    pub fn draw_placeholders(&self, area: Rect, buffer: &mut Buffer, ground: Style) -> bool {
        let is_intact = |(at, cell): (Position, &Cell)| buffer[at] == *cell;
        let Some(placeholders) = &self.placeholders else {
            return false;
        };
        if !area.positions().zip(&self.blocks.content).all(is_intact) {
            return false;
        }
        for (at, cell) in area.positions().zip(&placeholders.content) {
            buffer[at].clone_from(cell);
            buffer[at].bg = ground.bg.unwrap_or_default();
        }
        true
    }
}

/// kitty reads an id's low bytes from a cell's colour. They are kept to one of the 256 colours,
/// which tmux never changes. Two editors in one window start at different ids.
fn next_id() -> u32 {
    static COUNTER: LazyLock<AtomicU32> =
        LazyLock::new(|| AtomicU32::new(RandomState::new().hash_one(0) as u32));
    let count = COUNTER.fetch_add(1, Ordering::Relaxed);
    ((count / 240 % 256) << 24) | (16 + count % 240)
}

fn render(drawable: &Drawable) -> Buffer {
    let mut buffer = Buffer::empty(Rect::from((Position::ORIGIN, drawable.size())));
    Image::new(drawable).render(buffer.area, &mut buffer);
    buffer
}

fn blocks(image: &RgbImage, size: Size, graphics: Graphics) -> anyhow::Result<Buffer> {
    let has_halves = !graphics.ascii && graphics.colors != Colors::None;
    let height = u32::from(size.height) * if has_halves { 2 } else { 1 };
    let mut small = DynamicImage::from(imageops::thumbnail(image, size.width.into(), height));
    // Four greys make a better likeness than sixteen loud colours.
    if matches!(graphics.colors, Colors::Sixteen | Colors::None) {
        small = small.grayscale();
    }
    let mut buffer = render(&Drawable::Halfblocks(Halfblocks::new(small.clone(), size)?));
    if !has_halves {
        for (cell, pixel) in buffer.content.iter_mut().zip(small.to_rgb8().pixels()) {
            let [red, green, blue] = pixel.0;
            let shade = b" .:-=+*#%@"[usize::from(green) * 10 / 256];
            cell.set_char(if graphics.colors == Colors::None {
                shade.into()
            } else {
                ' '
            });
            cell.bg = Color::Rgb(red, green, blue);
        }
    }
    for cell in &mut buffer.content {
        let style = graphics.colors.reduce(cell.style());
        (cell.fg, cell.bg) = (style.fg.unwrap_or_default(), style.bg.unwrap_or_default());
    }
    Ok(buffer)
}

/// Spaces in a colour of the picture's own. Whatever is drawn there next differs from them, so it
/// is written to the terminal, and that erases the picture.
fn blanks(size: Size, id: u32) -> Buffer {
    let [high, _, _, low] = id.to_be_bytes();
    let mut blank = Cell::EMPTY;
    blank.fg = Color::Rgb(high, low, 1);
    Buffer::filled(Rect::from((Position::ORIGIN, size)), blank)
}

fn kitty(
    image: RgbImage,
    size: Size,
    id: u32,
    in_tmux: bool,
) -> anyhow::Result<(Buffer, Vec<Piece>)> {
    let mut placeholders = render(&Drawable::Kitty(Kitty::new(
        image.into(),
        size,
        id,
        false,
        true,
        false,
    )?));
    for cell in &mut placeholders.content {
        cell.fg = Color::Indexed(id as u8);
    }
    // ratatui-image puts the pixels in the first cell, where they would hold up a whole frame.
    let first = placeholders.content[0].symbol().to_owned();
    let (pixels, symbol) = first.split_at(first.find('\u{10EEEE}').context("no placeholder")?);
    placeholders.content[0].set_symbol(symbol);
    let chunks: Vec<String> = pixels
        .split_inclusive("\x1b\\")
        .map(|chunk| tmux::wrap(chunk, in_tmux))
        .collect();
    let piece = |chunks: &[String]| Piece {
        line: 0,
        sequence: chunks.concat(),
    };
    Ok((
        placeholders,
        chunks.chunks(CHUNKS_PER_PIECE).map(piece).collect(),
    ))
}

/// ratatui-image would send a PNG, which for a photograph is ten times as large.
fn iterm2(mut image: RgbImage, size: Size) -> anyhow::Result<String> {
    let (mut jpeg, mut quality) = (Vec::new(), 80);
    loop {
        jpeg.clear();
        JpegEncoder::new_with_quality(&mut jpeg, quality).encode_image(&image)?;
        if jpeg.len() <= MAX_JPEG_BYTES {
            break;
        } else if quality > 40 {
            quality -= 25;
        } else {
            let shrink = (MAX_JPEG_BYTES as f64 / jpeg.len() as f64).sqrt() * 0.95;
            let [width, height] = [image.width(), image.height()]
                .map(|side| (f64::from(side) * shrink).max(1.0) as u32);
            image = imageops::resize(&image, width, height, FilterType::Triangle);
        }
    }
    Ok(format!(
        "\x1b]1337;File=inline=1;size={};width={};height={};doNotMoveCursor=1:{}\x07",
        jpeg.len(),
        size.width,
        size.height,
        base64_simd::STANDARD.encode_to_string(&jpeg)
    ))
}

/// One sequence, or one for each band of a picture that is too large for tmux.
fn sixel(image: &RgbImage, line: u16, graphics: Graphics) -> anyhow::Result<Vec<Piece>> {
    let data = Sixel::new(image.clone().into(), Size::new(1, 1), false)?.data;
    // What comes before the sixels erases cells, and would lose the theme's background.
    let sequence = &data[data.find("\x1bP").context("no sixels")?..];
    // Six lines are a whole number of sixels, whatever the font.
    let lines = image
        .height()
        .div_ceil(graphics.cell.height.into())
        .div_ceil(12)
        * 6;
    let cut = lines * u32::from(graphics.cell.height);
    if !graphics.in_tmux || sequence.len() < MAX_TMUX_BYTES || cut >= image.height() {
        return Ok(vec![at_line(line, sequence.to_owned(), graphics.in_tmux)]);
    }
    let band = |top, height| imageops::crop_imm(image, 0, top, image.width(), height).to_image();
    let mut pieces = sixel(&band(0, cut), line, graphics)?;
    pieces.extend(sixel(
        &band(cut, image.height() - cut),
        line + lines as u16,
        graphics,
    )?);
    Ok(pieces)
}

/// A sequence that draws at the cursor.
fn at_line(line: u16, mut sequence: String, in_tmux: bool) -> Piece {
    if in_tmux {
        let padding = TMUX_READ_BYTES.saturating_sub(sequence.len());
        sequence.insert_str(0, &"\x1b[m".repeat(padding.div_ceil(3)));
    }
    Piece {
        line,
        sequence: tmux::wrap(&sequence, in_tmux),
    }
}
