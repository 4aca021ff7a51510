//! Sound and video: their facts only.

use std::io::{BufReader, Seek};

use lofty::config::{ParseOptions, ParsingMode};
use lofty::file::{AudioFile, FileType, TaggedFile, TaggedFileExt};
use lofty::probe::Probe;
use lofty::tag::ItemKey;
use memchr::memmem;
use nom_exif::{MediaParser, MediaSource, TrackInfoTag};

use crate::media::input::{Input, ReadAt, big_endian, boxes, little_endian};
use crate::media::{Error, Facts, Format};

pub fn inspect(format: Format, input: &Input, facts: &mut Facts) -> Result<(), Error> {
    let sound = read_sound(input);
    if let Some(sound) = &sound {
        add_sound(sound, facts);
    }
    match format {
        Format::Avi => add_avi(&input.up_to(0, 1024)?, facts),
        Format::Wav if sound.is_none() => add_rf64(&input.up_to(0, 4096)?, facts),
        _ if format.is_of_type("video") => add_video(input, facts),
        _ => {}
    }
    facts.seconds = facts.seconds.filter(|seconds| seconds.is_normal());
    require_stated_length(format, input)?;
    // The other containers can hold codecs that the libraries do not know.
    let is_always_readable = matches!(format, Format::Mp3 | Format::Flac | Format::Aiff);
    match is_always_readable && sound.is_none() {
        true => Err(Error::Damaged),
        false => Ok(()),
    }
}

/// An MP3 may start with padding.
pub fn has_mpeg_frames(input: &Input) -> bool {
    read_sound(input).is_some_and(|sound| sound.file_type() == FileType::Mpeg)
}

/// The length of the ID3 tag with which the bytes start, if they do.
pub fn id3_len(start: &[u8]) -> u64 {
    match start.get(6..10).filter(|_| start.starts_with(b"ID3")) {
        Some(len) => {
            10 + len
                .iter()
                .fold(0, |sum, &byte| sum << 7 | u64::from(byte & 0x7F))
        }
        None => 0,
    }
}

fn read_sound(input: &Input) -> Option<TaggedFile> {
    let read = |with_tags| {
        (&input.file).rewind().ok()?;
        let options = ParseOptions::new()
            .parsing_mode(ParsingMode::Relaxed)
            .read_cover_art(false)
            .read_tags(with_tags);
        let probe = Probe::new(BufReader::new(&input.file)).options(options);
        probe.guess_file_type().ok()?.read().ok()
    };
    // A faulty tag does not harm the sound.
    read(true).or_else(|| read(false))
}

fn add_sound(sound: &TaggedFile, facts: &mut Facts) {
    let properties = sound.properties();
    facts.seconds = Some(properties.duration().as_secs_f64());
    if facts
        .format
        .is_some_and(|format| format.is_of_type("audio"))
    {
        facts.bits = properties
            .bit_depth()
            .filter(|&bits| bits > 0)
            .map(u32::from);
        facts.kbps = properties.audio_bitrate().filter(|&kbps| kbps > 0);
    }
    // The primary tag first: an ID3v1 tag beside it cuts each text at 30 characters.
    for tag in sound.primary_tag().into_iter().chain(sound.tags()) {
        let text = |key| tag.get_string(key).unwrap_or_default().as_bytes();
        facts.embedded.add_title(text(ItemKey::TrackTitle));
        facts.embedded.add_creator(text(ItemKey::TrackArtist));
        facts.embedded.add_date(text(ItemKey::RecordingDate));
        facts.embedded.add_date(text(ItemKey::Year));
    }
}

fn add_video(input: &Input, facts: &mut Facts) {
    let track = (&input.file).rewind().ok().and_then(|()| {
        let source = MediaSource::seekable(&input.file).ok()?;
        MediaParser::new().parse_track(source).ok()
    });
    let Some(track) = track else { return };
    let number = |tag| {
        track
            .get(tag)?
            .try_as_integer()
            .filter(|&number| number > 0)
    };
    let milliseconds = number(TrackInfoTag::DurationMs);
    facts.seconds = milliseconds
        .map(|count| count as f64 / 1000.0)
        .or(facts.seconds);
    if let Some((width, height)) = number(TrackInfoTag::Width).zip(number(TrackInfoTag::Height)) {
        facts.set_pixels((width as u32, height as u32), 1);
    }
    let author = track
        .get(TrackInfoTag::Author)
        .and_then(|author| author.as_str());
    facts
        .embedded
        .add_creator(author.unwrap_or_default().as_bytes());
    let made = track
        .get(TrackInfoTag::CreateDate)
        .and_then(|date| date.as_datetime());
    // The formats count from these days, so either one means that no date was set.
    let made = made.map(|date| date.into_naive().date().to_string());
    let made = made.filter(|day| !["1904-01-01", "1970-01-01"].contains(&day.as_str()));
    facts.embedded.add_date(made.unwrap_or_default().as_bytes());
}

/// The first stream's header has the whole length, even past the first gigabyte.
fn add_avi(start: &[u8], facts: &mut Facts) {
    let number = |chunk, at| chunk_field(start, chunk, at, 4).map(|number| number as u32);
    facts.set_pixels(
        number(b"avih", 32)
            .zip(number(b"avih", 36))
            .unwrap_or_default(),
        1,
    );
    if let [Some(scale), Some(rate), Some(frames)] =
        [20, 24, 32].map(|field| number(b"strh", field))
    {
        facts.seconds = Some(f64::from(frames) * f64::from(scale) / f64::from(rate));
    }
}

/// A WAV that may pass 4 GB keeps its lengths in a chunk of its own.
fn add_rf64(start: &[u8], facts: &mut Facts) {
    let number = |chunk, at, len| chunk_field(start, chunk, at, len);
    if let Some((bytes, rate)) = number(b"ds64", 8, 8).zip(number(b"fmt ", 8, 4)) {
        facts.seconds = Some(bytes as f64 / rate as f64);
        facts.bits = number(b"fmt ", 14, 2).map(|bits| bits as u32);
    }
}

/// A number in the first RIFF chunk of that name.
fn chunk_field(start: &[u8], chunk: &[u8; 4], at: usize, len: usize) -> Option<u64> {
    let at = memmem::find(start, chunk)? + 8 + at;
    start.get(at..at + len).map(little_endian)
}

/// Compares the file's length with the one that its header gives, where there is one.
fn require_stated_length(format: Format, input: &Input) -> Result<(), Error> {
    let stated = match format {
        Format::Mp4 | Format::M4a | Format::QuickTime => {
            let top = boxes(input, 0..input.len)?;
            let needed = top
                .iter()
                .filter(|(kind, _)| kind == b"moov" || kind == b"mdat");
            let has_index = top.iter().any(|(kind, _)| kind == b"moov");
            let end = needed.map(|(_, range)| range.end).max();
            end.filter(|_| has_index).ok_or(Error::CutShort)?
        }
        // This leaves out the first 8 bytes, which some programs count. A stream writes all ones.
        Format::Wav | Format::Avi => match little_endian(&input.bytes(4, 4)?) {
            0x7FFF_0000..=0x7FFF_FFFF | 0xFFFF_FFFF => {
                chunk_field(&input.up_to(0, 64)?, b"ds64", 0, 8).unwrap_or(0)
            }
            len => len,
        },
        Format::Aiff => big_endian(&input.bytes(4, 4)?),
        Format::Mp3 => mp3_len(input)?,
        Format::Ogg => ogg_len(input)?,
        Format::Matroska | Format::WebM => matroska_len(&input.up_to(0, 256)?).unwrap_or(0),
        _ => 0,
    };
    input.require(stated, 0)
}

/// Most encoders count the bytes in the first frame. Some include the tags, so those are not added.
fn mp3_len(input: &Input) -> Result<u64, Error> {
    let tag_len = id3_len(&input.up_to(0, 10)?);
    let frame = input.bytes(tag_len, 64)?;
    let header = memmem::find(&frame, b"Xing").or_else(|| memmem::find(&frame, b"Info"));
    let header = header.and_then(|at| frame.get(at..at + 16));
    let has_both_counts = |header: &&[u8]| header[7] & 3 == 3;
    let stated = header
        .filter(has_both_counts)
        .map_or(0, |header| big_endian(&header[12..]));
    // Removing a tag later shortens the file a little.
    Ok(stated - stated / 50)
}

/// Where the last page should end, by its own table of lengths.
fn ogg_len(input: &Input) -> Result<u64, Error> {
    const MAX_PAGE: u64 = 65_307;
    let from = input.len.saturating_sub(MAX_PAGE);
    let Some(at) = memmem::rfind(&input.up_to(from, MAX_PAGE)?, b"OggS\0") else {
        return Ok(0);
    };
    let table = from + at as u64 + 27;
    let lengths = input.bytes(table, input.bytes(table - 1, 1)?[0].into())?;
    Ok(table + lengths.iter().map(|&len| 1 + u64::from(len)).sum::<u64>())
}

/// The segment's length is a number whose leading zeros give its own width.
fn matroska_len(start: &[u8]) -> Option<u64> {
    let at = memmem::find(start, &[0x18, 0x53, 0x80, 0x67])? + 4;
    let width = start.get(at)?.checked_ilog2().map(|bit| 8 - bit as usize)?;
    let unknown = (1 << (7 * width)) - 1;
    let len = big_endian(start.get(at..at + width)?) & unknown;
    (len != unknown).then_some((at + width) as u64 + len)
}
