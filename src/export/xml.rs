//! Text as XML, well formed whatever it holds.

use std::borrow::Cow;

/// XML 1.0 cannot hold these, even as references.
fn is_forbidden(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// `fold` is used because the compiler vectorizes it, unlike `any`.
fn has_byte(text: &str, is_wanted: impl Fn(u8) -> bool) -> bool {
    text.bytes().fold(false, |any, byte| any | is_wanted(byte))
}

/// 0xEF starts U+FFFE and U+FFFF.
fn may_be_forbidden(byte: u8) -> bool {
    (byte < b' ') | (byte == 0xEF)
}

fn first_forbidden(text: &str) -> Option<char> {
    has_byte(text, may_be_forbidden).then(|| text.chars().find(|&c| is_forbidden(c)))?
}

/// Removes the characters that XML forbids. A vertical tab or form feed becomes a space.
pub fn without_illegal_chars(text: &str) -> Cow<'_, str> {
    if first_forbidden(text).is_none() {
        return text.into();
    }
    let spaced = text.replace(['\u{B}', '\u{C}'], " ");
    spaced.replace(is_forbidden, "").into()
}

/// What [`without_illegal_chars`] would do to the text, if anything.
pub fn illegal_change(text: &str) -> Option<String> {
    let code = u32::from(first_forbidden(text)?);
    Some(format!(
        "control characters (U+{code:04X}) were taken out, as XML has none"
    ))
}

/// Writes elements, each on a line of its own. An attribute with an empty value is left out.
pub struct Nested<'a> {
    out: &'a mut String,
    depth: usize,
}

impl<'a> Nested<'a> {
    pub fn new(out: &'a mut String, depth: usize) -> Self {
        Self { out, depth }
    }

    pub fn text(&mut self, name: &str, attributes: &[(&str, &str)], text: &str) {
        self.open(name, attributes);
        push_escaped(self.out, text, false);
        self.out.extend(["</", name, ">\n"]);
    }

    pub fn inside(
        &mut self,
        name: &str,
        attributes: &[(&str, &str)],
        write_children: impl FnOnce(&mut Nested),
    ) {
        self.open(name, attributes);
        self.out.push('\n');
        write_children(&mut Nested::new(self.out, self.depth + 1));
        self.indent();
        self.out.extend(["</", name, ">\n"]);
    }

    fn open(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.indent();
        self.out.extend(["<", name]);
        for &(key, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
            self.out.extend([" ", key, "=\""]);
            push_escaped(self.out, value, true);
            self.out.push('"');
        }
        self.out.push('>');
    }

    fn indent(&mut self) {
        (0..self.depth).for_each(|_| self.out.push_str("  "));
    }
}

fn push_escaped(out: &mut String, text: &str, is_attribute: bool) {
    let is_markup = |byte| (byte == b'&') | (byte == b'<') | (byte == b'>') | (byte == b'"');
    if !has_byte(text, |byte| may_be_forbidden(byte) | is_markup(byte)) {
        return out.push_str(text);
    }
    for c in without_illegal_chars(text).chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            // A parser would read a bare one as a line feed.
            '\r' => out.push_str("&#13;"),
            '"' if is_attribute => out.push_str("&quot;"),
            '\n' if is_attribute => out.push_str("&#10;"),
            '\t' if is_attribute => out.push_str("&#9;"),
            _ => out.push(c),
        }
    }
}
