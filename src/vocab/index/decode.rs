//! Decodes the records of an index. Truncated input gives empty values and never panics.

use super::format::{IS_REPLACED, IS_VARIANT, detail};
use crate::vocab::{Kind, Term};

/// The bytes not yet read.
pub(super) struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn number(&mut self) -> usize {
        let mut number = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = self.byte();
            number |= usize::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                break;
            }
        }
        number
    }

    fn bytes(&mut self) -> &'a [u8] {
        let length = self.number();
        self.0.split_off(..length).unwrap_or_default()
    }

    pub fn text(&mut self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }

    pub fn form(&mut self) -> TermForm<'a> {
        let (flags, popularity, text) = (self.byte(), self.byte(), self.text());
        let body = if flags & IS_VARIANT == 0 {
            Body::Label {
                id: self.bytes(),
                details: self.bytes(),
            }
        } else {
            Body::Variant {
                label_offset: self.number(),
            }
        };
        TermForm {
            text,
            popularity,
            flags,
            body,
        }
    }
}

/// A label, name or variant, as stored.
#[derive(Clone, Copy)]
pub struct TermForm<'a> {
    pub text: &'a str,
    /// Four for each doubling of the number of terms that build on this one.
    pub popularity: u8,
    flags: u8,
    pub(super) body: Body<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Label { id: &'a [u8], details: &'a [u8] },
    Variant { label_offset: usize },
}

impl TermForm<'_> {
    /// Whether this is the label of a current term, rather than a variant or a replaced heading.
    pub fn is_heading(&self) -> bool {
        self.flags & (IS_VARIANT | IS_REPLACED) == 0
    }

    pub fn kind(&self) -> Kind {
        match self.flags & (Kind::Both as u8 | Kind::Name as u8) {
            1 => Kind::Subject,
            2 => Kind::Genre,
            0b1_0001 => Kind::Name,
            _ => Kind::Both,
        }
    }

    /// The term of which this is the label.
    pub(super) fn term(&self, id_prefix: &str) -> Term {
        let mut term = Term {
            label: self.text.into(),
            kind: self.kind(),
            ..Term::default()
        };
        let Body::Label { id, details } = self.body else {
            return term;
        };
        if !id.is_empty() {
            term.id = [id_prefix, &String::from_utf8_lossy(id)].concat();
        }
        let mut details = Cursor(details);
        while !details.is_empty() {
            let (tag, text) = (details.byte(), details.text().to_owned());
            match tag {
                detail::NAME => term.name = text,
                detail::NOTE => term.note = text,
                detail::VARIANT => term.variants.push(text),
                detail::BROADER => term.broader.push(text),
                detail::NARROWER => term.narrower.push(text),
                detail::RELATED => term.related.push(text),
                detail::REPLACED_BY => term.replaced_by.push(text),
                _ => {}
            }
        }
        term
    }
}
