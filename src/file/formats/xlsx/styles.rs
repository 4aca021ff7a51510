//! Cell styles: the number format of each, and copies with the Text format for edited cells.

use foldhash::HashMap;

use crate::file::formats::common::{Locale, NumberStyle};
use crate::file::formats::xml::Element;

const TEXT_FORMAT: usize = 49;

/// By style index.
pub fn number_styles(styles: &Element) -> Vec<NumberStyle> {
    let custom: HashMap<usize, NumberStyle> = styles
        .list("numFmts")
        .filter_map(|format| {
            Some((
                format.number("numFmtId")?,
                NumberStyle::from_code(&format.get("formatCode")?),
            ))
        })
        .collect();
    let locale = (styles.list("fonts"))
        .find_map(|font| Locale::of_charset(font.find("charset")?.number("val")?));
    let style_of = |style: &Element| {
        let id = style.number("numFmtId").unwrap_or(0);
        custom
            .get(&id)
            .cloned()
            .unwrap_or_else(|| NumberStyle::builtin(id as u32, locale))
    };
    styles.list("cellXfs").map(style_of).collect()
}

/// Gives edited cells the Text format, so that Excel leaves `00042` alone when it is next edited.
pub struct TextStyles {
    styles: Element,
    text_styles: HashMap<usize, usize>,
    has_grown: bool,
}

impl TextStyles {
    pub fn new(styles: Element) -> Self {
        Self {
            styles,
            text_styles: HashMap::default(),
            has_grown: false,
        }
    }

    /// A style that looks like `style` and is formatted as text.
    pub fn as_text(&mut self, style: usize) -> usize {
        if let Some(&text_style) = self.text_styles.get(&style) {
            return text_style;
        }
        let text_style = self.find_or_add(style).unwrap_or(style);
        self.text_styles.insert(style, text_style);
        text_style
    }

    fn find_or_add(&mut self, style: usize) -> Option<usize> {
        let list = self.styles.find_mut("cellXfs")?;
        let mut text_style = list.elements().nth(style)?.clone();
        if text_style.number("numFmtId") == Some(TEXT_FORMAT) {
            return Some(style);
        }
        text_style.set("numFmtId", TEXT_FORMAT);
        text_style.set("applyNumberFormat", 1);
        let written = text_style.to_string();
        if let Some(existing) = list
            .elements()
            .position(|other| other.to_string() == written)
        {
            return Some(existing);
        }
        let index = list.elements().count();
        list.push(text_style);
        list.set("count", index + 1);
        self.has_grown = true;
        Some(index)
    }

    /// The new styles part, if it has changed.
    pub fn finish(self) -> Option<String> {
        self.has_grown.then(|| self.styles.to_string())
    }
}
