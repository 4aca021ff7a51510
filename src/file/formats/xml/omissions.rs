//! What the reader left out or had to decide, gathered into a few sentences.

use std::collections::BTreeSet;

use super::tag::Tag;

/// Attributes that say how a value is written, and nothing about the item.
const TECHNICAL: [&str; 5] = ["schemaLocation", "version", "encoding", "keyDate", "space"];

#[derive(Default)]
pub struct Omissions {
    elements: BTreeSet<String>,
    attributes: BTreeSet<String>,
    /// The fields in which a semicolon was taken to separate values.
    pub split: BTreeSet<String>,
    /// The fields that have values with a separator in them, which were kept whole.
    pub kept_whole: BTreeSet<String>,
    pub sentences: BTreeSet<String>,
}

impl Omissions {
    /// Notes whatever was not read from the elements inside `parent`.
    pub fn note_unread(&mut self, parent: &Tag, path: &str) {
        for tag in &parent.children {
            let name = tag.name();
            if !tag.has(&Tag::is_read) {
                if tag.has_text() || !tag.attribute("href").is_empty() {
                    self.elements.insert(format!("<{path}{name}>"));
                }
                continue;
            }
            if !tag.is_read() && !tag.own_text.trim().is_empty() {
                self.elements.insert(format!("the text of <{path}{name}>"));
            }
            for key in tag.unread_attributes() {
                if !TECHNICAL.contains(&super::local(key)) {
                    self.attributes.insert(format!("{name}/@{key}"));
                }
            }
            if !tag.children.is_empty() {
                self.note_unread(tag, &format!("{path}{name}/"));
            }
        }
    }

    pub fn note_element(&mut self, tag: &Tag) {
        if tag.has_text() {
            self.elements.insert(format!("<{}>", tag.name()));
        }
    }

    /// `outside` has what stood between the records.
    pub fn into_sentences(mut self, outside: Self) -> Vec<String> {
        self.elements.extend(outside.elements);
        self.sentences.extend(outside.sentences);
        let sentence = |names: BTreeSet<String>, before: &str, after: &str| {
            let names = Vec::from_iter(names).join(", ");
            (!names.is_empty()).then(|| format!("{before}{names}{after}"))
        };
        let lists = [
            sentence(self.elements, "Left out, with no column: ", "."),
            sentence(self.attributes, "Attributes left out: ", "."),
            sentence(
                self.split,
                "CONTENTdm joins values with semicolons, so one separates values in ",
                ".",
            ),
            sentence(
                self.kept_whole,
                "A value of ",
                " that holds a separator is kept whole, in a column marked (=).",
            ),
        ];
        lists.into_iter().flatten().chain(self.sentences).collect()
    }
}
