//! Shrinking a picture as its rows arrive, so that only the result is ever in memory.

use std::ops::Range;

use image::RgbImage;

use super::IsCancelled;
use super::error::Error;

/// Averaging more pixels than this along one axis costs time and changes little.
const SAMPLES_PER_AXIS: usize = 4;

/// Each pixel of the result is the average of the area that it covers.
pub struct Shrinker<'a> {
    columns: Axis,
    rows: Axis,
    /// For each column that is read: its position, the pixel in which it starts, and its weights.
    taps: Vec<(usize, usize, [f32; 2])>,
    rows_done: usize,
    narrowed: Vec<[f32; 3]>,
    sums: Vec<[f32; 3]>,
    pixels: Vec<u8>,
    is_cancelled: IsCancelled<'a>,
}

struct Axis {
    source: Range<usize>,
    step: usize,
    /// How many positions are read, and how many pixels they become.
    samples: usize,
    result: usize,
}

/// How 8-bit samples follow one another in a row.
#[derive(Clone, Copy)]
pub enum Channels {
    Gray,
    GrayAlpha,
    Rgb,
    Rgba,
    Cmyk,
}

impl Axis {
    fn new(source: Range<usize>, wanted: u32) -> Self {
        let result = source.len().min(wanted as usize).max(1);
        let step = (source.len() / result / SAMPLES_PER_AXIS).max(1);
        Self {
            samples: source.len().div_ceil(step),
            source,
            step,
            result,
        }
    }

    fn position(&self, sample: usize) -> usize {
        self.source.start + sample * self.step
    }

    /// The pixel in which the sample starts, and its share of that pixel and the next.
    fn weights(&self, sample: usize) -> (usize, [f32; 2]) {
        let start = sample * self.result;
        let pixel = start / self.samples;
        let inside = ((pixel + 1) * self.samples - start).min(self.result);
        let share = |part: usize| part as f32 / self.samples as f32;
        (pixel, [share(inside), share(self.result - inside)])
    }
}

impl<'a> Shrinker<'a> {
    pub fn new(
        columns: Range<usize>,
        rows: Range<usize>,
        result: (u32, u32),
        is_cancelled: IsCancelled<'a>,
    ) -> Self {
        let (columns, rows) = (Axis::new(columns, result.0), Axis::new(rows, result.1));
        let tap = |sample| {
            let (pixel, weights) = columns.weights(sample);
            (columns.position(sample), pixel, weights)
        };
        Self {
            taps: (0..columns.samples).map(tap).collect(),
            rows_done: 0,
            narrowed: vec![[0.0; 3]; columns.result + 1],
            sums: vec![[0.0; 3]; columns.result],
            pixels: Vec::with_capacity(columns.result * rows.result * 3),
            columns,
            rows,
            is_cancelled,
        }
    }

    pub fn columns(&self) -> Range<usize> {
        self.columns.source.clone()
    }

    /// The row that it needs next; `None` when it has them all.
    pub fn next_row(&self) -> Option<usize> {
        (self.rows_done < self.rows.samples).then(|| self.rows.position(self.rows_done))
    }

    /// Takes the row that [`Self::next_row`] named, as a function from a column to its color.
    pub fn add_row(&mut self, color: impl Fn(usize) -> [u8; 3]) -> Result<(), Error> {
        if (self.is_cancelled)() {
            return Err(Error::Cancelled);
        }
        let narrowed = &mut self.narrowed[..];
        narrowed.fill([0.0; 3]);
        for &(column, pixel, [here, next]) in &self.taps {
            let [red, green, blue] = color(column);
            let color = [red as f32, green as f32, blue as f32];
            add_scaled(&mut narrowed[pixel], color, here);
            if next > 0.0 {
                add_scaled(&mut narrowed[pixel + 1], color, next);
            }
        }
        let (row, [here, next]) = self.rows.weights(self.rows_done);
        self.rows_done += 1;
        let is_row_complete = self.rows.weights(self.rows_done).0 > row;
        for (sum, &color) in self.sums.iter_mut().zip(&*narrowed) {
            add_scaled(sum, color, here);
            if is_row_complete {
                self.pixels.extend_from_slice(&[
                    (sum[0] + 0.5) as u8,
                    (sum[1] + 0.5) as u8,
                    (sum[2] + 0.5) as u8,
                ]);
                *sum = [color[0] * next, color[1] * next, color[2] * next];
            }
        }
        Ok(())
    }

    /// For a picture that was decoded whole.
    pub fn add_all(
        mut self,
        samples: &[u8],
        width: u32,
        channels: Channels,
    ) -> Result<RgbImage, Error> {
        let row_len = width as usize * channels.count();
        while let Some(y) = self.next_row() {
            let row = samples
                .get(y * row_len..(y + 1) * row_len)
                .ok_or(Error::Damaged)?;
            self.add_row(|x| channels.color(row, x))?;
        }
        self.finish()
    }

    pub fn finish(self) -> Result<RgbImage, Error> {
        let (width, height) = (self.columns.result as u32, self.rows.result as u32);
        RgbImage::from_raw(width, height, self.pixels).ok_or(Error::Damaged)
    }
}

fn add_scaled(sum: &mut [f32; 3], color: [f32; 3], weight: f32) {
    *sum = [
        sum[0] + color[0] * weight,
        sum[1] + color[1] * weight,
        sum[2] + color[2] * weight,
    ];
}

impl Channels {
    pub fn count(self) -> usize {
        match self {
            Self::Gray => 1,
            Self::GrayAlpha => 2,
            Self::Rgb => 3,
            Self::Rgba | Self::Cmyk => 4,
        }
    }

    pub fn color(self, row: &[u8], x: usize) -> [u8; 3] {
        let at = x * self.count();
        match self {
            Self::Gray => [row[at]; 3],
            Self::GrayAlpha => on_white([row[at]; 3], row[at + 1]),
            Self::Rgb => [row[at], row[at + 1], row[at + 2]],
            Self::Rgba => on_white([row[at], row[at + 1], row[at + 2]], row[at + 3]),
            Self::Cmyk => from_cmyk([row[at], row[at + 1], row[at + 2]], row[at + 3]),
        }
    }
}

pub fn on_white(color: [u8; 3], alpha: u8) -> [u8; 3] {
    color.map(|value| 255 - multiply(255 - value, alpha))
}

pub fn from_cmyk(inks: [u8; 3], black: u8) -> [u8; 3] {
    inks.map(|ink| multiply(255 - ink, 255 - black))
}

fn multiply(a: u8, b: u8) -> u8 {
    ((u16::from(a) * u16::from(b) + 127) / 255) as u8
}
