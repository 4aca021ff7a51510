//! Every file here is made by the test.

mod files;

use std::sync::atomic::{AtomicUsize, Ordering};

use image::{DynamicImage, Rgb, RgbImage, imageops};
use tempfile::NamedTempFile;

use super::*;
use files::{Tiff, jpeg, pdf, png, wav};

fn saved(bytes: &[u8], extension: &str) -> NamedTempFile {
    let file = NamedTempFile::with_suffix(format!(".{extension}")).unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}

fn facts(bytes: &[u8], extension: &str) -> Facts {
    inspect(saved(bytes, extension).path()).unwrap()
}

fn decoded(bytes: &[u8], request: &Request) -> Result<Picture, Error> {
    decode(saved(bytes, "bin").path(), request, &|| false)
}

fn whole(bytes: &[u8]) -> RgbImage {
    decoded(bytes, &Request::whole(0, 999, 999)).unwrap().image
}

fn part(x: u32, y: u32, width: u32, height: u32) -> Request {
    Request {
        region: Some(Region {
            x,
            y,
            width,
            height,
        }),
        ..Request::whole(0, 999, 999)
    }
}

/// Smooth, and different at every pixel.
fn gradient() -> RgbImage {
    RgbImage::from_fn(40, 24, |x, y| {
        Rgb([x as u8 * 6, y as u8 * 10, 200 - (x + y) as u8])
    })
}

#[track_caller]
fn assert_close(one: &RgbImage, other: &RgbImage, tolerance: u8) {
    assert_eq!(one.dimensions(), other.dimensions());
    let errors = one.iter().zip(other.iter()).map(|(a, b)| a.abs_diff(*b));
    let worst = errors.max().unwrap();
    assert!(worst <= tolerance, "a sample is out by {worst}");
}

#[test]
fn every_tiff_layout_gives_the_same_pixels() {
    let source = gradient();
    for compression in [1, 5, 8, 32773] {
        for chunk in [(40, 24), (40, 5), (16, 16)] {
            for flags in 0..8 {
                let tiff = Tiff {
                    compression,
                    chunk,
                    is_planar: flags & 1 != 0,
                    is_16_bit: flags & 2 != 0,
                    is_big: flags & 4 != 0,
                    ..Tiff::default()
                };
                let bytes = tiff.write(&[&source]);
                assert!(whole(&bytes) == source, "{tiff:?}");
                let region = decoded(&bytes, &part(17, 7, 20, 99)).unwrap().image;
                assert!(
                    region == imageops::crop_imm(&source, 17, 7, 20, 17).to_image(),
                    "{tiff:?}"
                );
            }
        }
    }
}

#[test]
fn each_kind_of_tiff_color_is_converted() {
    let (white, black, red) = ([255; 3], [0; 3], [255, 0, 0]);
    let two_pixels = |tags: &[(u16, &[u64])], data: &[u8]| {
        let image = whole(&files::raw_tiff((2, 1), tags, data));
        [image[(0, 0)].0, image[(1, 0)].0]
    };
    assert_eq!(two_pixels(&[(262, &[0])], &[0x40]), [white, black]);
    assert_eq!(
        two_pixels(&[(262, &[1]), (266, &[2])], &[0x01]),
        [white, black]
    );
    let palette = [(262, &[3][..]), (320, &[0, 65535, 0, 0, 0, 0])];
    assert_eq!(two_pixels(&palette, &[0x80]), [red, black]);
    let cmyk = [(258, &[8][..]), (262, &[5]), (277, &[4])];
    assert_eq!(
        two_pixels(&cmyk, &[0, 255, 255, 0, 0, 0, 0, 255]),
        [red, black]
    );
    let rgba = [(258, &[8][..]), (262, &[2]), (277, &[4]), (338, &[2])];
    assert_eq!(
        two_pixels(&rgba, &[255, 0, 0, 255, 9, 9, 9, 0]),
        [red, white]
    );
    let ycbcr = [(258, &[8][..]), (262, &[6]), (277, &[3]), (530, &[2, 1])];
    assert_eq!(two_pixels(&ycbcr, &[0, 255, 128, 128]), [black, white]);
    // A white run of one (000111) and a black run of one (010), alone and in each fax's framing.
    for (compression, data) in [
        (2, &[0x1D, 0][..]),
        (3, &[0, 0x11, 0xD0]),
        (4, &[0x23, 0xA0]),
    ] {
        assert_eq!(
            two_pixels(&[(259, &[compression]), (262, &[0])], data),
            [white, black]
        );
    }
}

#[test]
fn a_picture_and_its_regions_are_turned_as_exif_says() {
    for orientation in 1..=8 {
        let bytes = Tiff {
            orientation,
            ..Tiff::default()
        }
        .write(&[&gradient()]);
        let mut upright = DynamicImage::ImageRgb8(gradient());
        upright.apply_orientation(image::metadata::Orientation::from_exif(orientation).unwrap());
        let region = decoded(&bytes, &part(3, 5, 11, 7)).unwrap();
        assert!(
            region.image == upright.crop_imm(3, 5, 11, 7).into_rgb8(),
            "{orientation}"
        );
        assert_eq!(
            (region.full_width, region.full_height),
            (upright.width(), upright.height())
        );
        assert_eq!(facts(&bytes, "tif").width, Some(upright.width()));
    }
    let turned = whole(&jpeg(&gradient(), 6));
    assert_close(&turned, &imageops::rotate90(&gradient()), 8);
}

#[test]
fn shrinking_averages_and_keeps_the_shape() {
    let source = gradient();
    for bytes in [
        png(&source),
        jpeg(&source, 1),
        Tiff::default().write(&[&source]),
    ] {
        assert_close(&whole(&bytes), &source, 8);
        for (width, height) in [(30, 18), (10, 6), (5, 3)] {
            let small = decoded(&bytes, &Request::whole(0, width, 99))
                .unwrap()
                .image;
            let centre = |at: u32| (at as f32 + 0.5) * 40.0 / width as f32 - 0.5;
            let color =
                |x: f32, y: f32| Rgb([x * 6.0, y * 10.0, 200.0 - x - y].map(|value| value as u8));
            assert_close(
                &small,
                &RgbImage::from_fn(width, height, |x, y| color(centre(x), centre(y))),
                8,
            );
        }
    }
}

#[test]
fn pages_are_counted_and_chosen() {
    let second = imageops::rotate90(&gradient());
    let bytes = Tiff::default().write(&[&gradient(), &second]);
    let page = decoded(&bytes, &Request::whole(1, 99, 99)).unwrap();
    assert!(page.image == second && page.pages == 2);
    assert_eq!(
        decoded(&bytes, &Request::whole(2, 9, 9)).err(),
        Some(Error::NoSuchPage(2))
    );

    // One inch square, and red in its lower left quarter.
    let bytes = pdf(&["", "1 0 0 rg 0 0 36 36 re f"]);
    let corner = |x, y| {
        decoded(
            &bytes,
            &Request {
                page: 1,
                ..part(x, y, 20, 20)
            },
        )
        .unwrap()
    };
    assert_eq!((corner(0, 0).full_width, corner(0, 0).pages), (300, 2));
    assert_eq!(corner(100, 200).image[(9, 9)].0, [255, 0, 0]);
    assert_eq!(corner(100, 100).image[(9, 9)].0, [255; 3]);
}

#[test]
fn headers_give_the_facts() {
    let summary = |bytes: &[u8], extension| {
        let mut phrases = facts(bytes, extension).summary();
        phrases.pop();
        phrases.join("; ")
    };
    let deep = Tiff {
        is_16_bit: true,
        ..Tiff::default()
    }
    .write(&[&gradient(), &gradient()]);
    assert_eq!(
        summary(&deep, "tif"),
        "TIFF; 40 x 24 pixels; 600 ppi; 48-bit RGB; 2 pages"
    );
    assert_eq!(
        summary(&jpeg(&gradient(), 6), "jpg"),
        "JPEG; 24 x 40 pixels; 300 ppi; 24-bit RGB"
    );
    assert_eq!(
        summary(&png(&gradient()), "jpg"),
        "PNG; 40 x 24 pixels; 24-bit RGB"
    );
    assert_eq!(summary(&pdf(&["", "", ""]), "pdf"), "PDF; 3 pages");
    assert_eq!(summary(&wav(2), "wav"), "WAV; 2 sec.; 8-bit; 64 kbps");
    assert_eq!(
        facts(&pdf(&[""]), "pdf").embedded.title.as_deref(),
        Some("Depot")
    );
    assert_eq!(
        facts(b"<html>Not found</html>", "jpg").problem,
        Some(Error::NotAsNamed(Format::Jpeg))
    );
    assert_eq!(facts(b"<html>A stream</html>", "html").problem, None);
    assert_eq!(
        decoded(&wav(1), &Request::whole(0, 9, 9)).err(),
        Some(Error::Recording)
    );
}

fn one_of_each() -> [(Vec<u8>, &'static str); 5] {
    let tiff = Tiff {
        compression: 5,
        chunk: (16, 16),
        ..Tiff::default()
    };
    [
        (jpeg(&gradient(), 1), "jpg"),
        (png(&gradient()), "png"),
        (tiff.write(&[&gradient()]), "tif"),
        (pdf(&[""]), "pdf"),
        (wav(1), "wav"),
    ]
}

#[test]
fn a_file_that_is_cut_short_says_so() {
    for (bytes, extension) in one_of_each() {
        assert_eq!(facts(&bytes, extension).problem, None);
        assert_eq!(facts(&[], extension).problem, Some(Error::Empty));
        for len in [2, 40, bytes.len() / 2, bytes.len() * 9 / 10] {
            assert_eq!(
                facts(&bytes[..len], extension).problem,
                Some(Error::CutShort),
                "{extension} {len}"
            );
            assert!(decoded(&bytes[..len], &Request::whole(0, 9, 9)).is_err());
        }
    }
}

#[test]
fn a_recording_is_measured_against_the_length_that_it_states() {
    let sizes = [16_072_u64, 16_000, 0].map(u64::to_le_bytes).concat();
    let rf64 = [
        b"RF64\xFF\xFF\xFF\xFFWAVEds64\x1C\0\0\0",
        &sizes[..],
        &[0; 4],
        &wav(2)[12..],
    ]
    .concat();
    assert_eq!(facts(&rf64, "wav").seconds, Some(2.0));
    let ogg = [&b"OggS"[..], &[0; 22], &[2, 255, 45], &[0; 300]].concat();
    let mp4 = [
        &b"\0\0\0\x10ftypisom\0\0\0\0\0\0\0\x08moov\0\0\x01\x08mdat"[..],
        &[0; 256],
    ]
    .concat();
    let matroska = [
        &b"\x1A\x45\xDF\xA3\x80\x18\x53\x80\x67\x41\0"[..],
        &[0; 256],
    ]
    .concat();
    for (bytes, extension) in [(rf64, "wav"), (ogg, "ogg"), (mp4, "mp4"), (matroska, "mkv")] {
        assert_eq!(facts(&bytes, extension).problem, None, "{extension}");
        let cut = facts(&bytes[..bytes.len() - 99], extension);
        assert_eq!(cut.problem, Some(Error::CutShort), "{extension}");
    }
}

#[test]
fn a_corrupted_file_gives_an_error_or_a_picture_that_fits() {
    for (bytes, extension) in one_of_each() {
        for at in (0..bytes.len()).step_by(bytes.len() / 60) {
            let mut corrupted = bytes.clone();
            corrupted[at] ^= 0xA5;
            assert_eq!(facts(&corrupted, extension).bytes, bytes.len() as u64);
            if let Ok(picture) = decoded(&corrupted, &Request::whole(0, 9, 9)) {
                assert!(picture.image.width() <= 9 && picture.image.height() <= 9);
            }
        }
    }
    assert_eq!(
        error::catch_panic::<()>(|| panic!("in a decoder")),
        Err(Error::Damaged)
    );
    assert!(!is_catching_panic());
}

#[test]
fn a_huge_picture_is_refused_and_a_cancelled_one_stops() {
    let huge = files::raw_tiff((60_000, 60_000), &[], &[0]);
    assert_eq!(
        decoded(&huge, &Request::whole(0, 9, 9)).err(),
        Some(Error::TooLarge(1000))
    );

    let file = saved(&Tiff::default().write(&[&gradient()]), "tif");
    let asked = AtomicUsize::new(0);
    let outcome = decode(file.path(), &Request::whole(0, 99, 99), &|| {
        asked.fetch_add(1, Ordering::Relaxed) > 2
    });
    assert_eq!(outcome.err(), Some(Error::Cancelled));
    assert!(asked.into_inner() < 8);
}

#[test]
#[ignore = "needs ../shared"]
fn jpeg_2000_matches_its_tiff_with_shared_data() {
    let picture = |name: &str| {
        let path = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../shared/data/media")
            .join(name);
        decode(&path, &Request::whole(0, 200, 287), &|| false)
            .unwrap()
            .image
    };
    assert_close(
        &picture("princeton.jp2"),
        &picture("princeton_color.tif"),
        60,
    );
}
