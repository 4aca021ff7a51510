//! The file formats that recto knows, by their first bytes and by their names.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Jpeg,
    Png,
    Tiff,
    Jpeg2000,
    Pdf,
    CanonRaw,
    Gif,
    WebP,
    Heif,
    Mp3,
    Aac,
    Wav,
    Aiff,
    Flac,
    Ogg,
    M4a,
    Mp4,
    QuickTime,
    Matroska,
    WebM,
    Avi,
}

/// The name, the media type and the extensions, the usual one first.
type Names = (&'static str, &'static str, &'static [&'static str]);

#[rustfmt::skip]
const FORMATS: [(Format, Names); 21] = [
    (Format::Jpeg, ("JPEG", "image/jpeg", &["jpg", "jpeg", "jpe", "jfif"])),
    (Format::Png, ("PNG", "image/png", &["png"])),
    (Format::Tiff, ("TIFF", "image/tiff", &["tif", "tiff", "ptif", "btf"])),
    (Format::Jpeg2000, ("JPEG 2000", "image/jp2", &["jp2", "jpx", "jpf", "j2k", "j2c"])),
    (Format::Pdf, ("PDF", "application/pdf", &["pdf"])),
    (Format::CanonRaw, ("Canon Raw", "image/x-canon-cr2", &["cr2"])),
    (Format::Gif, ("GIF", "image/gif", &["gif"])),
    (Format::WebP, ("WebP", "image/webp", &["webp"])),
    (Format::Heif, ("HEIF", "image/heif", &["heic", "heif", "avif"])),
    (Format::Mp3, ("MP3", "audio/mpeg", &["mp3"])),
    (Format::Aac, ("AAC", "audio/aac", &["aac"])),
    (Format::Wav, ("WAV", "audio/vnd.wave", &["wav", "bwf"])),
    (Format::Aiff, ("AIFF", "audio/x-aiff", &["aif", "aiff", "aifc"])),
    (Format::Flac, ("FLAC", "audio/flac", &["flac"])),
    (Format::Ogg, ("Ogg", "audio/ogg", &["ogg", "oga", "opus"])),
    (Format::Mp4, ("MPEG-4", "video/mp4", &["mp4", "m4v"])),
    (Format::M4a, ("MPEG-4", "audio/mp4", &["m4a", "m4b"])),
    (Format::QuickTime, ("QuickTime", "video/quicktime", &["mov"])),
    (Format::Matroska, ("Matroska", "video/matroska", &["mkv", "mka"])),
    (Format::WebM, ("WebM", "video/webm", &["webm"])),
    (Format::Avi, ("AVI", "video/vnd.avi", &["avi"])),
];

impl Format {
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|(format, _)| *format)
    }

    /// Takes the extension in any case, without its period.
    pub fn of_extension(extension: &str) -> Option<Self> {
        Self::all().find(|format| {
            let mut known = format.names().2.iter();
            known.any(|known| known.eq_ignore_ascii_case(extension))
        })
    }

    /// The format that a file's name promises.
    pub fn of_file_name(name: &str) -> Option<Self> {
        Self::of_extension(name.rsplit_once('.')?.1)
    }

    pub(super) fn of_start(start: &[u8]) -> Option<Self> {
        let has = |at: usize, mark: &[u8]| start.get(at..at + mark.len()) == Some(mark);
        let has_any = |at: usize, marks: &[&[u8; 4]]| marks.iter().any(|mark| has(at, *mark));
        let holds = |mark: &[u8]| memchr::memmem::find(start, mark).is_some();
        let is_riff = has_any(0, &[b"RIFF", b"RF64", b"BW64"]);
        let is_tiff = has_any(0, &[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]);
        let is_iso = has(4, b"ftyp");
        Some(match start {
            [0xFF, 0xD8, 0xFF, ..] => Self::Jpeg,
            [0xFF, 0x4F, 0xFF, 0x51, ..] => Self::Jpeg2000,
            [0x1A, 0x45, 0xDF, 0xA3, ..] if holds(b"webm") => Self::WebM,
            [0x1A, 0x45, 0xDF, 0xA3, ..] => Self::Matroska,
            _ if has(0, b"\x89PNG") => Self::Png,
            _ if is_tiff && has(8, b"CR\x02") => Self::CanonRaw,
            _ if is_tiff => Self::Tiff,
            _ if has(4, b"jP  ") => Self::Jpeg2000,
            _ if has(0, b"GIF8") => Self::Gif,
            _ if is_riff && has(8, b"WEBP") => Self::WebP,
            _ if is_riff && has(8, b"WAVE") => Self::Wav,
            _ if is_riff && has(8, b"AVI ") => Self::Avi,
            _ if has(0, b"FORM") && has(8, b"AIF") => Self::Aiff,
            _ if has(0, b"fLaC") => Self::Flac,
            _ if has(0, b"OggS") => Self::Ogg,
            _ if is_iso && has_any(8, &[b"heic", b"heix", b"mif1", b"avif"]) => Self::Heif,
            _ if is_iso && has_any(8, &[b"M4A ", b"M4B "]) => Self::M4a,
            _ if is_iso && has(8, b"qt  ") => Self::QuickTime,
            _ if is_iso => Self::Mp4,
            [0, ..] if has_any(4, &[b"moov", b"mdat", b"wide", b"free"]) => Self::QuickTime,
            [0xFF, 0xF0 | 0xF1 | 0xF8 | 0xF9, ..] => Self::Aac,
            // Layer 3 only: FF FE also starts a text in UTF-16.
            [0xFF, second, ..] if second & 0xE6 == 0xE2 => Self::Mp3,
            _ if holds(b"%PDF-") => Self::Pdf,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        self.names().0
    }

    pub fn media_type(self) -> &'static str {
        self.names().1
    }

    pub fn extension(self) -> &'static str {
        self.names().2[0]
    }

    /// Takes a media type, or its first half, such as `audio`.
    pub fn is_of_type(self, wanted: &str) -> bool {
        self.media_type() == wanted || self.media_type().split('/').next() == Some(wanted)
    }

    pub fn is_recording(self) -> bool {
        self.is_of_type("audio") || self.is_of_type("video")
    }

    /// Whether they are one container, whose names programs use interchangeably.
    pub fn is_like(self, other: Self) -> bool {
        let container = |format| match format {
            Self::M4a | Self::QuickTime => Self::Mp4,
            Self::WebM => Self::Matroska,
            other => other,
        };
        container(self) == container(other)
    }

    fn names(self) -> Names {
        let found = FORMATS.iter().find(|(format, _)| *format == self);
        found.expect("the table has every format").1
    }
}
