//! Text as XML, well formed whatever it holds.

use std::borrow::Cow;
use std::fmt::Write;

use super::changes::Changes;
use crate::sheet::Address;

pub fn document(root: &str) -> Vec<u8> {
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}").into_bytes()
}

/// XML 1.0 cannot hold these, even as references.
fn is_forbidden(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// Removes the characters that XML forbids. A vertical tab or form feed becomes a space.
pub fn without_illegal_chars(text: &str) -> Cow<'_, str> {
    if !text.contains(is_forbidden) {
        return text.into();
    }
    let spaced = text.replace(['\u{B}', '\u{C}'], " ");
    spaced.replace(is_forbidden, "").into()
}

/// Records a change if [`without_illegal_chars`] would alter the cell's text.
pub fn report_illegal(changes: &mut Changes, cell: Address, text: &str) {
    if let Some(c) = text.chars().find(|&c| is_forbidden(c)) {
        let code = u32::from(c);
        let what = format!("control characters (U+{code:04X}) were taken out, as XML has none");
        changes.cell(cell, what);
    }
}

/// ` name="value"`, or nothing for an empty value.
pub fn attribute(name: &str, value: &str) -> String {
    if value.is_empty() {
        return String::new();
    }
    let value = escaped(value)
        .replace('"', "&quot;")
        .replace('\n', "&#10;")
        .replace('\t', "&#9;");
    format!(" {name}=\"{value}\"")
}

/// Adds an element of text on a line of its own.
pub fn push_element(out: &mut String, depth: usize, name: &str, attributes: &str, text: &str) {
    let (indent, text) = ("  ".repeat(depth), escaped(text));
    let _ = writeln!(out, "{indent}<{name}{attributes}>{text}</{name}>");
}

fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in without_illegal_chars(text).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            // A parser would read a bare one as a line feed.
            '\r' => escaped.push_str("&#13;"),
            _ => escaped.push(c),
        }
    }
    escaped
}
