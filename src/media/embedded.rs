//! The description that a file carries within it, in XMP, IPTC, EXIF or its format's own tags.

use std::sync::LazyLock;

use regex::Regex;

use super::ifd::{Directory, tag};
use super::input::big_endian;
use crate::value::entity;

/// Each value is kept from the first source that gives it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Embedded {
    pub title: Option<String>,
    pub creator: Option<String>,
    /// `2008-10-22`, or as much of it as is given.
    pub date: Option<String>,
    /// The scanner or camera.
    pub equipment: Option<String>,
}

impl Embedded {
    pub(super) fn add_title(&mut self, title: &[u8]) {
        self.title = self.title.take().or_else(|| text(title));
    }

    pub(super) fn add_creator(&mut self, creator: &[u8]) {
        self.creator = self.creator.take().or_else(|| text(creator));
    }

    pub(super) fn add_date(&mut self, written: &[u8]) {
        self.date = self.date.take().or_else(|| date(&text(written)?));
    }

    /// XMP comes first because editors keep it current. `exif` is also a TIFF's own directory.
    pub(super) fn add_standards(&mut self, xmp: &[u8], iptc: &[u8], exif: Option<&Directory>) {
        let xmp = String::from_utf8_lossy(xmp);
        let property = |name| xmp_values(&xmp, name);
        let first = |name| property(name).into_iter().next().unwrap_or_default();
        self.add_title(first("dc:title").as_bytes());
        self.add_creator(property("dc:creator").join("; ").as_bytes());
        for name in ["photoshop:DateCreated", "dc:date", "exif:DateTimeOriginal"] {
            self.add_date(first(name).as_bytes());
        }
        self.add_iptc(iptc);
        if let Some(exif) = exif {
            self.add_title(&exif.bytes(tag::DESCRIPTION));
            self.add_creator(&exif.bytes(tag::ARTIST));
            if let Some(Ok(details)) = exif.number(tag::EXIF).map(|offset| exif.at(offset)) {
                self.add_date(&details.bytes(tag::DATE_TIME_ORIGINAL));
            }
            self.equipment = equipment(exif);
        }
        self.add_date(first("xmp:CreateDate").as_bytes());
        self.add_date(
            &exif
                .map(|exif| exif.bytes(tag::DATE_TIME))
                .unwrap_or_default(),
        );
    }

    fn add_iptc(&mut self, mut iptc: &[u8]) {
        while let [0x1C, record, dataset, high, low, rest @ ..] = iptc
            && let Some((value, rest)) = rest.split_at_checked(big_endian(&[*high, *low]) as usize)
        {
            match (record, dataset) {
                (2, 5) => self.add_title(value),
                (2, 55) => self.add_date(value),
                (2, 80) => self.add_creator(value),
                _ => {}
            }
            iptc = rest;
        }
    }
}

/// The model often starts with the maker's name.
fn equipment(exif: &Directory) -> Option<String> {
    let model = text(&exif.bytes(tag::MODEL))?;
    let make = text(&exif.bytes(tag::MAKE)).unwrap_or_default();
    let brand = make.split(' ').next().unwrap_or_default().to_lowercase();
    Some(match model.to_lowercase().contains(&brand) {
        true => model,
        false => format!("{make} {model}"),
    })
}

/// A property is an attribute, an element, or an element that holds a list.
fn xmp_values(xmp: &str, name: &str) -> Vec<String> {
    let after = |mark: String| Some(xmp.split_once(&mark)?.1);
    let element =
        after(format!("<{name}>")).or_else(|| Some(after(format!("<{name} "))?.split_once('>')?.1));
    if let Some((inside, _)) = element.and_then(|rest| rest.split_once(&format!("</{name}>"))) {
        let texts = inside.split('<').filter_map(|part| part.rsplit('>').next());
        let texts = texts.map(str::trim).filter(|text| !text.is_empty());
        return texts.map(entity::decode).collect();
    }
    let attribute =
        after(format!("{name}=")).and_then(|rest| rest.split(rest.chars().next()?).nth(1));
    attribute.map(entity::decode).into_iter().collect()
}

/// One line of text from UTF-16 with a byte order mark, UTF-8 or Windows-1252.
fn text(bytes: &[u8]) -> Option<String> {
    let encoding = match str::from_utf8(bytes) {
        Ok(_) => encoding_rs::UTF_8,
        Err(_) => encoding_rs::WINDOWS_1252,
    };
    let (decoded, ..) = encoding.decode(bytes);
    let words = decoded
        .split('\0')
        .next()?
        .split(|c: char| c.is_whitespace() || c.is_control());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    (!words.is_empty()).then(|| words.join(" "))
}

/// Zeros stand for the parts that are not known.
fn date(written: &str) -> Option<String> {
    static DATE: LazyLock<Regex> = LazyLock::new(|| {
        let pattern =
            "^([12][0-9]{3})(?:[-:/]?(0[1-9]|1[0-2])(?:[-:/]?(0[1-9]|[12][0-9]|3[01]))?)?";
        Regex::new(pattern).expect("the pattern is valid")
    });
    let captures = DATE.captures(written)?;
    let parts: Vec<&str> = captures
        .iter()
        .skip(1)
        .flatten()
        .map(|part| part.as_str())
        .collect();
    Some(parts.join("-"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn xmp_comes_before_iptc() {
        let xmp = "<rdf:Description photoshop:DateCreated='1912-05-04T10:00'>\n<dc:creator><rdf:Seq>\n\
                   <rdf:li>Lee &amp; Son</rdf:li><rdf:li>Núñez</rdf:li></rdf:Seq></dc:creator>";
        let iptc = b"\x1c\x02\x50\0\x01X\x1c\x02\x05\0\x04Caf\xe9";
        let mut embedded = Embedded::default();
        embedded.add_standards(xmp.as_bytes(), iptc, None);
        assert_eq!(embedded.title.as_deref(), Some("Café"));
        assert_eq!(embedded.creator.as_deref(), Some("Lee & Son; Núñez"));
        assert_eq!(embedded.date.as_deref(), Some("1912-05-04"));
    }

    #[test]
    fn a_date_keeps_its_known_parts() {
        assert_eq!(date("2008:10:22 16:28:39").as_deref(), Some("2008-10-22"));
        assert_eq!(date("19120000").as_deref(), Some("1912"));
        assert_eq!(date("0000:00:00 00:00:00"), None);
    }
}
