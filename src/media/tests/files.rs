//! Writers of small files in each format.

use std::io::{Cursor, Write};

use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::{ImageFormat, RgbImage};

/// LZW and Deflate are written with prediction.
#[derive(Debug)]
pub struct Tiff {
    pub compression: u64,
    /// Strips, unless it is narrower than the picture.
    pub chunk: (u32, u32),
    pub is_planar: bool,
    pub is_16_bit: bool,
    /// BigTIFF, and big-endian.
    pub is_big: bool,
    pub orientation: u8,
}

type Tags = Vec<(u16, Vec<u64>)>;

impl Default for Tiff {
    fn default() -> Self {
        Self {
            compression: 1,
            chunk: (99, 99),
            is_planar: false,
            is_16_bit: false,
            is_big: false,
            orientation: 1,
        }
    }
}

impl Tiff {
    pub fn write(&self, pages: &[&RgbImage]) -> Vec<u8> {
        container(
            pages.iter().map(|image| self.page(image)).collect(),
            self.is_big,
        )
    }

    fn page(&self, image: &RgbImage) -> (Tags, Vec<Vec<u8>>) {
        let (width, height) = image.dimensions();
        let mut tags = vec![
            (256, vec![width.into()]),
            (257, vec![height.into()]),
            (258, vec![if self.is_16_bit { 16 } else { 8 }; 3]),
            (259, vec![self.compression]),
            (262, vec![2]),
            (274, vec![self.orientation.into()]),
            (277, vec![3]),
            (282, vec![600, 1]),
            (284, vec![1 + u64::from(self.is_planar)]),
            (317, vec![2]),
        ];
        match self.chunk.0 < width {
            true => tags.extend([
                (322, vec![self.chunk.0.into()]),
                (323, vec![self.chunk.1.into()]),
            ]),
            false => tags.push((278, vec![self.chunk.1.into()])),
        }
        let planes: &[&[usize]] = if self.is_planar {
            &[&[0], &[1], &[2]]
        } else {
            &[&[0, 1, 2]]
        };
        let mut chunks = Vec::new();
        for channels in planes {
            for top in (0..height).step_by(self.chunk.1 as usize) {
                for left in (0..width).step_by(self.chunk.0 as usize) {
                    chunks.push(self.compress(self.samples(image, (left, top), channels)));
                }
            }
        }
        (tags, chunks)
    }

    fn samples(&self, image: &RgbImage, (left, top): (u32, u32), channels: &[usize]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for y in top..top + self.chunk.1 {
            // The low byte falls as the high one rises, so that prediction has to carry.
            let sample = |x, channel: usize| {
                let value = u16::from(
                    image
                        .get_pixel_checked(x, y)
                        .map_or(0, |pixel| pixel[channel]),
                );
                if self.is_16_bit {
                    value << 8 | (255 - value)
                } else {
                    value
                }
            };
            for x in left..left + self.chunk.0.min(image.width()) {
                for &channel in channels {
                    let is_predicted = x > left && matches!(self.compression, 5 | 8);
                    let value = sample(x, channel).wrapping_sub(if is_predicted {
                        sample(x - 1, channel)
                    } else {
                        0
                    });
                    bytes.extend(integer(
                        value.into(),
                        1 + usize::from(self.is_16_bit),
                        self.is_big,
                    ));
                }
            }
        }
        bytes
    }

    fn compress(&self, bytes: Vec<u8>) -> Vec<u8> {
        match self.compression {
            5 => weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8)
                .encode(&bytes)
                .unwrap(),
            8 => {
                let mut encoder =
                    flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
                encoder.write_all(&bytes).unwrap();
                encoder.finish().unwrap()
            }
            32773 => {
                let runs = bytes
                    .chunk_by(|a, b| a == b)
                    .flat_map(|run| run.chunks(128));
                runs.flat_map(|run| [(257 - run.len()) as u8, run[0]])
                    .collect()
            }
            _ => bytes,
        }
    }
}

/// One strip, with only the tags that are given.
pub fn raw_tiff((width, height): (u64, u64), tags: &[(u16, &[u64])], data: &[u8]) -> Vec<u8> {
    let mut all = vec![(256, vec![width]), (257, vec![height])];
    all.extend(tags.iter().map(|(tag, values)| (*tag, values.to_vec())));
    container(vec![(all, vec![data.to_vec()])], false)
}

fn integer(value: u64, len: usize, is_big_endian: bool) -> Vec<u8> {
    match is_big_endian {
        true => value.to_be_bytes()[8 - len..].to_vec(),
        false => value.to_le_bytes()[..len].to_vec(),
    }
}

/// Every value is written as a LONG, and the resolution's two as a RATIONAL.
fn container(pages: Vec<(Tags, Vec<Vec<u8>>)>, is_big: bool) -> Vec<u8> {
    let word = if is_big { 8 } else { 4 };
    let integer = |value: usize, len| integer(value as u64, len, is_big);
    let mut file = if is_big {
        b"MM\0+\0\x08\0\0".to_vec()
    } else {
        b"II*\0".to_vec()
    };
    for (mut tags, chunks) in pages {
        let pointer = file.len();
        file.extend(integer(0, word));
        let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
        for chunk in chunks {
            offsets.push(file.len() as u64);
            lengths.push(chunk.len() as u64);
            file.extend(chunk);
        }
        match tags.iter().any(|(tag, _)| *tag == 322) {
            true => tags.extend([(324, offsets), (325, lengths)]),
            false => tags.extend([(273, offsets), (279, lengths)]),
        }
        let mut directory = integer(tags.len(), if is_big { 8 } else { 2 });
        for (tag, values) in tags {
            let (kind, count) = if tag == 282 {
                (5, 1)
            } else {
                (4, values.len())
            };
            let mut bytes: Vec<u8> = values
                .iter()
                .flat_map(|&value| integer(value as usize, 4))
                .collect();
            if bytes.len() > word {
                let offset = integer(file.len(), word);
                file.extend(std::mem::replace(&mut bytes, offset));
            }
            bytes.resize(word, 0);
            directory.extend(
                [
                    integer(tag.into(), 2),
                    integer(kind, 2),
                    integer(count, word),
                    bytes,
                ]
                .concat(),
            );
        }
        let offset = integer(file.len(), word);
        file[pointer..pointer + word].copy_from_slice(&offset);
        file.extend(directory);
    }
    file.extend(integer(0, word));
    file
}

pub fn jpeg(image: &RgbImage, orientation: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut bytes, 98);
    encoder.set_pixel_density(PixelDensity::dpi(300));
    encoder.encode_image(image).unwrap();
    let exif = raw_tiff((1, 1), &[(274, &[orientation])], &[]);
    let len = (exif.len() as u16 + 8).to_be_bytes();
    [
        &bytes[..2],
        &[0xFF, 0xE1],
        &len,
        b"Exif\0\0",
        &exif,
        &bytes[2..],
    ]
    .concat()
}

pub fn png(image: &RgbImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// A page of one square inch for each content stream.
pub fn pdf(pages: &[&str]) -> Vec<u8> {
    let kids: Vec<String> = (0..pages.len())
        .map(|page| format!("{} 0 R", 4 + 2 * page))
        .collect();
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        format!(
            "<</Type/Pages/Count {}/Kids[{}]>>",
            pages.len(),
            kids.join(" ")
        ),
        "<</Title(Depot)>>".to_owned(),
    ];
    for content in pages {
        let next = objects.len() + 2;
        objects.push(format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 72 72]/Contents {next} 0 R>>"
        ));
        objects.push(format!(
            "<</Length {}>>\nstream\n{content}\nendstream",
            content.len()
        ));
    }
    let (mut file, size) = ("%PDF-1.4\n".to_owned(), objects.len() + 1);
    let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let trailer = format!(
        "trailer\n<</Size {size}/Root 1 0 R/Info 3 0 R>>\nstartxref\n{}\n%%EOF\n",
        file.len()
    );
    (file + &table + &trailer).into_bytes()
}

/// Silence, in 8 bits at 8 kHz.
pub fn wav(seconds: u32) -> Vec<u8> {
    let len = seconds * 8000;
    let format = b"WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x40\x1F\0\0\x01\0\x08\0data";
    [
        b"RIFF",
        &(len + 36).to_le_bytes()[..],
        format,
        &len.to_le_bytes(),
        &vec![128; len as usize],
    ]
    .concat()
}
