//! What a file's headers say.

use super::embedded::Embedded;
use super::error::Error;
use super::format::Format;
use super::wording;

/// A fact is `None` where it does not apply, or the file does not say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts {
    /// The file's name, without its folder.
    pub name: String,
    /// By the contents, whatever the name says.
    pub format: Option<Format>,
    pub bytes: u64,
    /// Of the first page, upright.
    pub width: Option<u32>,
    pub height: Option<u32>,
    /// Whether it is stored on its side, so that other programs may swap its width and height.
    pub is_turned: bool,
    pub ppi: Option<u32>,
    /// For a whole pixel, or for one sample of sound.
    pub bits: Option<u32>,
    pub channels: Option<u32>,
    pub color: Option<Color>,
    pub pages: Option<u32>,
    pub seconds: Option<f64>,
    pub kbps: Option<u32>,
    pub embedded: Embedded,
    pub problem: Option<Error>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Bitonal,
    Gray,
    Rgb,
    Cmyk,
    Palette,
}

impl Color {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bitonal => "bitonal",
            Self::Gray => "grayscale",
            Self::Rgb => "RGB",
            Self::Cmyk => "CMYK",
            Self::Palette => "indexed color",
        }
    }
}

impl Facts {
    /// Short phrases, such as `JPEG`, `1080 x 695 pixels` and `98 KB`.
    pub fn summary(&self) -> Vec<String> {
        let depth = self.bits.map(|bits| match self.color {
            Some(color) => format!("{bits}-bit {}", color.name()),
            None => format!("{bits}-bit"),
        });
        let phrases = [
            self.format.map(|format| format.name().to_owned()),
            self.seconds.map(wording::time_abbreviated),
            (self.width.zip(self.height))
                .map(|(width, height)| format!("{width} x {height} pixels")),
            self.ppi.map(|ppi| format!("{ppi} ppi")),
            depth,
            self.kbps.map(|kbps| format!("{kbps} kbps")),
            self.pages.filter(|_| self.has_pages()).map(wording::pages),
            Some(wording::size(self.bytes, 1)),
        ];
        phrases.into_iter().flatten().collect()
    }

    /// Whether it is a document, rather than a single picture.
    pub fn has_pages(&self) -> bool {
        self.format == Some(Format::Pdf) || self.pages > Some(1)
    }

    /// The first file's facts, with the size, pages and running time of them all.
    pub fn total(files: &[Self]) -> Option<Self> {
        Some(Self {
            bytes: files.iter().map(|file| file.bytes).sum(),
            pages: files.iter().map(|file| file.pages).sum(),
            seconds: files.iter().map(|file| file.seconds).sum(),
            ..files.first()?.clone()
        })
    }

    /// Takes the size as stored, and EXIF's code for its orientation.
    pub(super) fn set_pixels(&mut self, (width, height): (u32, u32), orientation: u8) {
        self.is_turned = orientation >= 5;
        let (width, height) = if self.is_turned {
            (height, width)
        } else {
            (width, height)
        };
        self.width = Some(width).filter(|&width| width > 0);
        self.height = Some(height).filter(|&height| height > 0);
    }

    pub(super) fn set_depth(&mut self, bits_per_channel: u32, channels: u32, color: Option<Color>) {
        self.bits = Some(bits_per_channel.saturating_mul(channels));
        self.channels = Some(channels);
        self.color = match color {
            Some(Color::Gray) if bits_per_channel == 1 => Some(Color::Bitonal),
            other => other,
        };
    }

    /// A resolution of 0 or 1 is what programs write when they have none.
    pub(super) fn set_ppi(&mut self, ppi: Option<f64>) {
        let ppi = ppi.filter(|ppi| (1.5..1e6).contains(ppi));
        self.ppi = self.ppi.or(ppi.map(|ppi| ppi.round() as u32));
    }
}
