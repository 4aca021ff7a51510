//! An element of one record. It remembers what was read from it, so that the rest can be named.

use std::cell::Cell;

use super::dom::local;

#[derive(Default)]
pub struct Tag {
    /// With its prefix.
    pub written: String,
    /// Whether it is in one of Dublin Core's namespaces.
    pub is_dublin_core: bool,
    /// Without its children's text.
    pub own_text: String,
    /// Where it stands in its parent's text.
    pub offset: usize,
    pub children: Vec<Tag>,
    attributes: Vec<Attribute>,
    is_read: Cell<bool>,
}

struct Attribute {
    key: String,
    value: String,
    is_read: Cell<bool>,
}

impl Tag {
    pub fn new(written: &str, is_dublin_core: bool) -> Self {
        Self {
            written: written.to_owned(),
            is_dublin_core,
            ..Self::default()
        }
    }

    pub fn add_attribute(&mut self, key: &str, value: String) {
        let (key, is_read) = (key.to_owned(), Cell::new(false));
        self.attributes.push(Attribute {
            key,
            value,
            is_read,
        });
    }

    pub fn name(&self) -> &str {
        local(&self.written)
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        (self.children.iter()).filter(move |child| child.name() == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name() == name)
    }

    /// Trimmed, and empty if there is none. It counts as read from now on.
    pub fn attribute(&self, key: &str) -> &str {
        let found = self.attributes.iter().find(|it| local(&it.key) == key);
        found.map_or("", |attribute| {
            attribute.is_read.set(true);
            attribute.value.trim()
        })
    }

    pub fn unread_attributes(&self) -> impl Iterator<Item = &str> {
        let unread = self.attributes.iter().filter(|it| !it.is_read.get());
        unread.map(|attribute| attribute.key.as_str())
    }

    /// All the text inside it, without the line breaks and indents that only lay out the file. It
    /// counts as read from now on.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.append_text(&mut text);
        if !text.trim().contains('\n') {
            return text.trim().to_owned();
        }
        let (mut unwrapped, mut follows_blank) = (String::new(), false);
        for line in text.trim().split('\n') {
            let is_blank = line.trim().is_empty();
            let is_wrapped = line.starts_with([' ', '\t']) && !is_blank && !follows_blank;
            if is_wrapped {
                unwrapped.truncate(unwrapped.trim_end().len());
                unwrapped.push(' ');
            } else if !unwrapped.is_empty() {
                unwrapped.push('\n');
            }
            unwrapped.push_str(line.trim_start_matches([' ', '\t']));
            follows_blank = is_blank;
        }
        unwrapped
    }

    fn append_text(&self, text: &mut String) {
        self.is_read.set(true);
        let mut start = 0;
        for child in &self.children {
            text.push_str(&self.own_text[start..child.offset]);
            // Two children with nothing between them are two values, not one word.
            if start == child.offset && !text.is_empty() && !text.ends_with(char::is_whitespace) {
                text.push(' ');
            }
            child.append_text(text);
            start = child.offset;
        }
        text.push_str(&self.own_text[start..]);
    }

    pub fn is_read(&self) -> bool {
        self.is_read.get()
    }

    /// Whether it, or any element inside it, passes the test.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children.iter().any(|child| child.has(test))
    }

    pub fn has_text(&self) -> bool {
        self.has(&|tag| !tag.own_text.trim().is_empty())
    }
}
