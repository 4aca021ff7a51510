//! What is sent for a picture is decoded as a terminal would, and compared with the picture.

use std::io::Read;
use std::sync::Arc;

use image::imageops::{self, FilterType};
use image::{DynamicImage, Rgb, RgbImage, RgbaImage};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::*;
use crate::tui::terminal::capabilities::rgb;

const SCREEN: Size = Size::new(200, 60);

/// No turn or mirror of it looks the same.
fn source(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let blue = if x < width / 3 && y < height / 2 {
            230
        } else {
            30
        };
        Rgb([(x * 255 / width) as u8, (y * 255 / height) as u8, blue])
    })
}

fn noise(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let [red, green, blue, ..] =
            xxhash_rust::xxh3::xxh3_64(&(y * width + x).to_le_bytes()).to_le_bytes();
        Rgb([red, green, blue])
    })
}

fn place(image: RgbImage, protocol: Protocol, in_tmux: bool) -> Placed {
    let graphics = Graphics {
        protocol,
        in_tmux,
        ..Graphics::blocks(Colors::All, false)
    };
    let picture = Arc::new(Encoded::new(image, graphics).unwrap());
    let area = Rect::new(4, 2, picture.size().width, picture.size().height);
    Placed {
        area,
        picture,
        ground: Style::new(),
    }
}

fn send(overlay: &mut Overlay, placed: &[Placed]) -> String {
    let mut out = Vec::new();
    overlay.update(placed.to_vec(), SCREEN, &mut out).unwrap();
    while overlay.send_piece(&mut out).unwrap() {}
    String::from_utf8(out).unwrap()
}

/// What the terminal around tmux receives.
fn through_tmux(sent: &str) -> String {
    let mut wrapped = sent.split("\x1bPtmux;").skip(1).peekable();
    assert!(wrapped.peek().is_some());
    let unwrap = |part: &str| {
        let part = part.replace("\x1b\x1b", "\0");
        let inner = part.split_once("\x1b\\").unwrap().0;
        assert!(!inner.contains('\x1b') && inner.len() < 1 << 20);
        inner.replace('\0', "\x1b")
    };
    wrapped.map(unwrap).collect()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

fn from_kitty(sent: &str) -> RgbImage {
    let chunks = sent
        .split_terminator("\x1b\\")
        .map(|chunk| chunk.split_once(';').unwrap().1);
    let packed = base64_simd::STANDARD
        .decode_to_vec(chunks.collect::<String>())
        .unwrap();
    let mut pixels = Vec::new();
    flate2::read::ZlibDecoder::new(&packed[..])
        .read_to_end(&mut pixels)
        .unwrap();
    let [width, height] = [",s=", ",v="].map(|key| between(sent, key, ",").parse().unwrap());
    DynamicImage::from(RgbaImage::from_raw(width, height, pixels).unwrap()).to_rgb8()
}

fn from_iterm2(sent: &str) -> RgbImage {
    let jpeg = base64_simd::STANDARD
        .decode_to_vec(between(sent, ":", "\x07"))
        .unwrap();
    assert_eq!(between(sent, "size=", ";"), jpeg.len().to_string());
    image::load_from_memory_with_format(&jpeg, image::ImageFormat::Jpeg)
        .unwrap()
        .to_rgb8()
}

fn from_sixel(sent: &str) -> RgbImage {
    let sequence = format!("\x1bP{}\x1b\\", between(sent, "\x1bP", "\x1b\\"));
    let decoded = icy_sixel::SixelImage::decode(sequence.as_bytes()).unwrap();
    let pixels = RgbaImage::from_raw(decoded.width as u32, decoded.height as u32, decoded.pixels);
    DynamicImage::from(pixels.unwrap()).to_rgb8()
}

/// The mean difference of a sample, out of 255.
fn difference(one: &RgbImage, other: &RgbImage) -> f64 {
    assert_eq!(one.dimensions(), other.dimensions());
    let total: f64 = one
        .iter()
        .zip(other.iter())
        .map(|(a, b)| f64::from(a.abs_diff(*b)))
        .sum();
    total / one.len() as f64
}

#[test]
fn each_protocol_carries_the_picture_with_and_without_tmux() {
    let image = source(160, 120);
    for (protocol, decode, tolerance) in [
        (Protocol::Kitty, from_kitty as fn(&str) -> RgbImage, 0.0),
        (Protocol::Iterm2, from_iterm2, 3.0),
        (Protocol::Sixel, from_sixel, 6.0),
    ] {
        for in_tmux in [false, true] {
            let placed = place(image.clone(), protocol, in_tmux);
            assert_eq!(placed.area.as_size(), Size::new(16, 6));
            let sent = send(&mut Overlay::default(), &[placed]);
            assert_eq!(
                sent.starts_with("\x1b7\x1b[3;5H"),
                protocol != Protocol::Kitty
            );
            let received = if in_tmux { through_tmux(&sent) } else { sent };
            let difference = difference(&decode(&received), &image);
            assert!(
                difference <= tolerance,
                "{protocol:?} is off by {difference}"
            );
        }
    }
}

#[test]
fn half_blocks_carry_the_picture_in_the_colours_that_the_terminal_has() {
    let image = source(40, 24);
    for (colors, tolerance) in [(Colors::All, 0.5), (Colors::Palette, 25.0)] {
        let picture = Encoded::new(image.clone(), Graphics::blocks(colors, false)).unwrap();
        let mut buffer = Buffer::empty(Rect::new(0, 0, 40, 12));
        picture.draw_blocks(buffer.area, &mut buffer);
        let shown = RgbImage::from_fn(40, 24, |x, y| {
            let cell = &buffer[(x as u16, y as u16 / 2)];
            assert_eq!(matches!(cell.fg, Color::Rgb(..)), colors == Colors::All);
            let is_inked = cell.symbol() == ["▀", "▄"][y as usize % 2];
            Rgb(rgb(if is_inked { cell.fg } else { cell.bg }).unwrap())
        });
        assert!(difference(&shown, &image) <= tolerance, "{colors:?}");
    }
}

#[test]
fn without_colours_a_picture_is_shaded_in_ascii() {
    let ramp = RgbImage::from_fn(3, 2, |x, _| Rgb([[0, 128, 255][x as usize]; 3]));
    let picture = Encoded::new(ramp, Graphics::blocks(Colors::None, true)).unwrap();
    let mut buffer = Buffer::empty(Rect::new(0, 0, 3, 1));
    picture.draw_blocks(buffer.area, &mut buffer);
    assert_eq!(buffer, Buffer::with_lines([" +@"]));
}

#[test]
fn even_noise_costs_at_most_100_kb_as_jpeg() {
    let sent = send(
        &mut Overlay::default(),
        &[place(noise(800, 500), Protocol::Iterm2, true)],
    );
    assert!(sent.len() <= 100_000, "{} bytes", sent.len());
    let shrunk = from_iterm2(&through_tmux(&sent));
    let [one, other] = [&shrunk, &noise(800, 500)]
        .map(|image| imageops::resize(image, 8, 5, FilterType::Triangle));
    assert!(sent.contains("width=80;height=25") && difference(&one, &other) < 3.0);
}

#[test]
fn a_picture_is_sent_once_and_kitty_keeps_it() {
    for protocol in [Protocol::Kitty, Protocol::Sixel] {
        let (mut overlay, placed) = (Overlay::default(), [place(source(20, 24), protocol, false)]);
        let first = send(&mut overlay, &placed);
        assert_eq!(send(&mut overlay, &placed) + &send(&mut overlay, &[]), "");
        let expected = if protocol == Protocol::Kitty {
            ""
        } else {
            &first
        };
        assert_eq!(send(&mut overlay, &placed), expected);
    }
}

#[test]
fn a_transfer_to_kitty_stops_when_its_picture_leaves_the_screen() {
    let (mut overlay, placed) = (
        Overlay::default(),
        [place(noise(200, 200), Protocol::Kitty, false)],
    );
    overlay
        .update(placed.to_vec(), SCREEN, &mut Vec::new())
        .unwrap();
    assert!(overlay.send_piece(&mut Vec::new()).unwrap());
    let id = placed[0].picture.id;
    assert_eq!(
        send(&mut overlay, &[]),
        format!("\x1b_Gq=2,m=0;\x1b\\\x1b_Gq=2,a=d,d=I,i={id}\x1b\\")
    );
    assert_eq!(from_kitty(&send(&mut overlay, &placed)), noise(200, 200));
}

#[test]
fn every_cell_under_a_picture_is_rewritten_when_a_dialog_covers_a_part() {
    for protocol in [Protocol::Kitty, Protocol::Iterm2, Protocol::Sixel] {
        let Placed { area, picture, .. } = place(source(80, 60), protocol, false);
        let mut covered = Buffer::empty(Rect::new(0, 0, 20, 8));
        picture.draw_blocks(area, &mut covered);
        let mut whole = covered.clone();
        assert!(picture.draw_placeholders(area, &mut whole, Style::new()));
        covered[(6, 3)].reset();
        assert!(!picture.draw_placeholders(area, &mut covered, Style::new()));
        assert_eq!(whole.diff(&covered).len(), area.area() as usize);
    }
}

#[test]
fn an_old_kitty_is_told_where_to_show_a_picture_and_when_to_hide_it() {
    let (mut overlay, placed) = (
        Overlay::default(),
        [place(source(20, 24), Protocol::KittyAtCursor, false)],
    );
    let keys = format!("i={},p=131077", placed[0].picture.id);
    let show = format!("\x1b7\x1b[3;5H\x1b_Gq=2,a=p,C=1,{keys}\x1b\\\x1b8");
    let first = send(&mut overlay, &placed);
    assert_eq!(
        from_kitty(first.strip_suffix(&show).unwrap()),
        source(20, 24)
    );
    assert_eq!(
        send(&mut overlay, &[]),
        format!("\x1b_Gq=2,a=d,d=i,{keys}\x1b\\")
    );
    assert_eq!(send(&mut overlay, &placed), show);
}
