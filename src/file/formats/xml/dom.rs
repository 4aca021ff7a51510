//! A small XML tree that writes back what it read, whatever the prefixes and extensions.

use std::borrow::Cow;
use std::fmt::{self, Write};

use quick_xml::Reader;
use quick_xml::escape::{escape, partial_escape, resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use crate::file::formats::common::ReadErrorKind;

const MAX_DEPTH: usize = 100;

#[derive(Clone, Debug)]
pub enum Node {
    Element(Element),
    /// Text, comments and declarations, exactly as written.
    Raw(String),
}

/// Lookups go by local name. A document is an element with no name.
#[derive(Clone, Debug, Default)]
pub struct Element {
    name: String,
    /// The values are still escaped.
    attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
}

pub fn local(name: &str) -> &str {
    name.bytes()
        .position(|byte| byte == b':')
        .map_or(name, |colon| &name[colon + 1..])
}

fn unescaped(raw: &str) -> Cow<'_, str> {
    unescape(raw).unwrap_or(Cow::Borrowed(raw))
}

impl Element {
    pub fn parse(xml: &str) -> Result<Self, ReadErrorKind> {
        let xml = xml.trim_start_matches('\u{FEFF}');
        let mut reader = Reader::from_str(xml);
        let (mut current, mut parents) = (Self::default(), Vec::new());
        loop {
            let start = reader.buffer_position() as usize;
            match reader.read_event()? {
                Event::Start(_) if parents.len() > MAX_DEPTH => {
                    return Err(ReadErrorKind::damaged("its XML is nested too deeply"));
                }
                Event::Start(tag) => {
                    parents.push(std::mem::replace(&mut current, Self::from_tag(&tag)?))
                }
                Event::Empty(tag) => current.push(Self::from_tag(&tag)?),
                Event::End(_) => {
                    let parent = parents
                        .pop()
                        .ok_or_else(|| ReadErrorKind::damaged("its XML is unbalanced"))?;
                    let child = std::mem::replace(&mut current, parent);
                    current.push(child);
                }
                Event::Eof if parents.is_empty() => return Ok(current),
                Event::Eof => return Err(ReadErrorKind::damaged("its XML stops early")),
                _ => current.children.push(Node::Raw(
                    xml[start..reader.buffer_position() as usize].to_owned(),
                )),
            }
        }
    }

    pub fn from_tag(tag: &BytesStart) -> Result<Self, ReadErrorKind> {
        let mut element = Self {
            name: tag.name().0.to_owned(),
            ..Self::default()
        };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(ReadErrorKind::damaged)?;
            element.attributes.push((
                attribute.key.0.to_owned(),
                attribute.value.replace('"', "&quot;"),
            ));
        }
        Ok(element)
    }

    /// A new, empty element with the same namespace prefix as this one.
    pub fn new_sibling(&self, name: &str) -> Self {
        let prefix = &self.name[..self.name.len() - self.name().len()];
        Self {
            name: format!("{prefix}{name}"),
            ..Self::default()
        }
    }

    /// A copy that can go into `other`'s part, where the same namespace may have another prefix.
    pub fn with_prefix_of(&self, other: &Self) -> Self {
        let mut copy = other.new_sibling(self.name());
        copy.attributes = self.attributes.clone();
        copy.attributes.retain(|(key, _)| !key.contains(':'));
        (self.elements()).for_each(|child| copy.push(child.with_prefix_of(other)));
        copy
    }

    pub fn name(&self) -> &str {
        local(&self.name)
    }

    pub fn get(&self, key: &str) -> Option<Cow<'_, str>> {
        let found = self.attributes.iter().find(|(name, _)| local(name) == key);
        found.map(|(_, value)| unescaped(value))
    }

    pub fn number(&self, key: &str) -> Option<usize> {
        self.get(key)?
            .trim()
            .parse::<u32>()
            .ok()
            .map(|number| number as usize)
    }

    pub fn is(&self, key: &str, value: &str) -> bool {
        self.get(key).is_some_and(|found| found == value)
    }

    pub fn flag(&self, key: &str) -> bool {
        self.is(key, "1") || self.is(key, "true")
    }

    pub fn set(&mut self, key: &str, value: impl ToString) {
        let value = escape(value.to_string()).into_owned();
        match self.attributes.iter_mut().find(|(name, _)| name == key) {
            Some((_, old)) => *old = value,
            None => self.attributes.push((key.to_owned(), value)),
        }
    }

    pub fn unset(&mut self, key: &str) {
        self.attributes.retain(|(name, _)| local(name) != key);
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for child in &self.children {
            match child {
                Node::Raw(raw) if raw.starts_with("<![CDATA[") => {
                    text.push_str(&raw[9..raw.len() - 3])
                }
                Node::Raw(raw) if !raw.starts_with('<') => text.push_str(&unescaped(raw)),
                _ => {}
            }
        }
        text
    }

    pub fn set_text(&mut self, text: &str) {
        self.children = vec![Node::Raw(partial_escape(text).replace('\r', "&#13;"))];
    }

    pub fn push(&mut self, child: Self) {
        self.children.push(Node::Element(child));
    }

    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|child| match child {
            Node::Element(element) => Some(element),
            Node::Raw(_) => None,
        })
    }

    pub fn elements_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        self.children.iter_mut().filter_map(|child| match child {
            Node::Element(element) => Some(element),
            Node::Raw(_) => None,
        })
    }

    /// Removes and returns the child elements.
    pub fn take_elements(&mut self) -> Vec<Self> {
        let elements = self.elements_mut().map(std::mem::take).collect();
        self.children.clear();
        elements
    }

    /// The first element of that name at any depth.
    pub fn find(&self, name: &str) -> Option<&Self> {
        self.elements().find_map(|child| {
            if child.name() == name {
                Some(child)
            } else {
                child.find(name)
            }
        })
    }

    pub fn find_mut(&mut self, name: &str) -> Option<&mut Self> {
        self.elements_mut().find_map(|child| {
            if child.name() == name {
                Some(child)
            } else {
                child.find_mut(name)
            }
        })
    }

    /// The children of the first element of that name.
    pub fn list(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.find(name).into_iter().flat_map(Self::elements)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&mut Self) -> bool) {
        self.children.retain_mut(|child| match child {
            Node::Element(element) => keep(element),
            Node::Raw(_) => true,
        });
    }

    /// Like `retain` at every depth, children first.
    pub fn retain_deep(&mut self, keep: &mut dyn FnMut(&mut Self) -> bool) {
        self.retain(|child| {
            child.retain_deep(keep);
            keep(child)
        });
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.name.is_empty() {
            write!(f, "<{}", self.name)?;
            for (key, value) in &self.attributes {
                write!(f, " {key}=\"{value}\"")?;
            }
            if self.children.is_empty() {
                return f.write_str("/>");
            }
            f.write_char('>')?;
        }
        for child in &self.children {
            match child {
                Node::Element(element) => element.fmt(f)?,
                Node::Raw(raw) => f.write_str(raw)?,
            }
        }
        if self.name.is_empty() {
            Ok(())
        } else {
            write!(f, "</{}>", self.name)
        }
    }
}

/// Adds the characters that `event` stands for, if any.
pub fn append_text(event: &Event, text: &mut String) {
    match event {
        Event::Text(piece) => text.push_str(&piece.xml10_content()),
        Event::CData(piece) => text.push_str(&piece.xml10_content()),
        Event::GeneralRef(reference) => match reference.resolve_char_ref() {
            Ok(Some(c)) => text.push(c),
            _ => {
                text.push_str(resolve_xml_entity(&reference.xml10_content()).unwrap_or("\u{FFFD}"))
            }
        },
        _ => {}
    }
}
