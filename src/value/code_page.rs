//! The old single-byte encodings, for undoing text that was read in the wrong one.

use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_15, MACINTOSH, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    WINDOWS_1257,
};

/// The characters from 0x80 up. The web has no use for these two, so `encoding_rs` lacks them.
const DOS_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const DOS_850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";

#[derive(Clone, Copy)]
enum CodePage {
    Web(&'static Encoding),
    Dos(&'static str),
}

/// Text that was written in one encoding and read in another.
#[derive(Clone, Copy)]
pub struct Misreading {
    written: CodePage,
    read: CodePage,
}

impl Misreading {
    /// Likeliest first. UTF-8 read as Windows-1252 or Mac Roman is `mojibake::repair`'s.
    pub fn all() -> [Self; 15] {
        use CodePage::{Dos, Web};
        let (utf8, windows, mac) = (Web(UTF_8), Web(WINDOWS_1252), Web(MACINTOSH));
        [
            (utf8, Dos(DOS_437)),
            (utf8, Dos(DOS_850)),
            (utf8, Web(WINDOWS_1250)),
            (utf8, Web(WINDOWS_1251)),
            (utf8, Web(WINDOWS_1257)),
            (utf8, Web(ISO_8859_2)),
            (utf8, Web(ISO_8859_15)),
            (mac, windows),
            (windows, mac),
            (Dos(DOS_850), windows),
            (windows, Dos(DOS_437)),
            (windows, Dos(DOS_850)),
            (windows, Web(WINDOWS_1251)),
            (Web(WINDOWS_1250), windows),
            (Web(WINDOWS_1251), windows),
        ]
        .map(|(written, read)| Self { written, read })
    }

    /// Few byte sequences are UTF-8 by chance, whereas any is valid in a code page.
    pub fn is_of_utf8(self) -> bool {
        matches!(self.written, CodePage::Web(encoding) if encoding == UTF_8)
    }

    /// What was written, if this misreading can have produced `text`.
    pub fn undo(self, text: &str) -> Option<String> {
        self.written.decode(&self.read.encode(text)?)
    }
}

impl CodePage {
    fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Web(encoding) => {
                let (bytes, _, has_unmappable) = encoding.encode(text);
                (!has_unmappable).then(|| bytes.into_owned())
            }
            Self::Dos(upper) => {
                let byte = |c: char| match c.is_ascii() {
                    true => Some(c as u8),
                    false => Some(0x80 + upper.chars().position(|it| it == c)? as u8),
                };
                text.chars().map(byte).collect()
            }
        }
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Self::Web(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .map(Into::into),
            Self::Dos(upper) => {
                let character = |&byte: &u8| match byte.checked_sub(0x80) {
                    Some(index) => upper.chars().nth(index.into()),
                    None => Some(byte.into()),
                };
                bytes.iter().map(character).collect()
            }
        }
    }
}
