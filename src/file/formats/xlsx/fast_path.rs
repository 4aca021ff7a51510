//! Fast paths for cells, shared strings and rows in their usual XML form, several times quicker
//! than the parser. Each function returns `None` for any other form, or if the buffer ends too
//! soon, and the caller then falls back to the parser.

use memchr::{memchr3, memchr3_iter};

/// A cell with no formula, prefix or entity in it.
#[derive(Default)]
pub struct PlainCell<'a> {
    pub name: Option<&'a [u8]>,
    pub style: Option<&'a [u8]>,
    pub kind: Option<&'a [u8]>,
    pub is_inline: bool,
    pub value: &'a str,
}

/// The cell that `xml` starts with, and its length.
pub fn cell(xml: &[u8]) -> Option<(PlainCell<'_>, usize)> {
    let (mut cell, mut rest) = (PlainCell::default(), xml.strip_prefix(b"<c")?);
    while let [b' ', key, b'=', b'"', after @ ..] = rest {
        let (value, after) = after.split_at(after.iter().position(|&byte| byte == b'"')?);
        *match key {
            b'r' => &mut cell.name,
            b's' => &mut cell.style,
            b't' => &mut cell.kind,
            _ => return None,
        } = Some(value);
        rest = &after[1..];
    }
    let rest = if let Some(rest) = rest.strip_prefix(b"><v>") {
        let (value, rest) = characters(rest)?;
        cell.value = value;
        rest.strip_prefix(b"</v></c>")?
    } else if let Some(rest) = rest.strip_prefix(b"><is>") {
        let (value, rest) = text_element(rest)?;
        (cell.value, cell.is_inline) = (value, true);
        rest.strip_prefix(b"</is></c>")?
    } else {
        rest.strip_prefix(b"/>")?
    };
    Some((cell, xml.len() - rest.len()))
}

/// The text of the shared string that `xml` starts with, and its length.
pub fn shared_string(xml: &[u8]) -> Option<(&str, usize)> {
    let (text, rest) = text_element(xml.strip_prefix(b"<si>")?)?;
    Some((text, xml.len() - rest.strip_prefix(b"</si>")?.len()))
}

/// How far into `xml` the element called `name` is closed, where `xml` follows its start tag.
pub fn content_length(xml: &str, name: &str) -> Option<usize> {
    let (xml, name) = (xml.as_bytes(), name.as_bytes());
    // The last letter of `row` is rare among cells, and `!` and `?` are in any comment or the like.
    for at in memchr3_iter(*name.last()?, b'!', b'?', xml) {
        match xml[..=at].strip_suffix(name) {
            Some([content @ .., b'<', b'/']) if xml.get(at + 1) == Some(&b'>') => {
                return Some(content.len());
            }
            Some([.., b'<'] | [.., b'<', b'/']) => return None,
            _ if matches!(xml[..=at], [.., b'<', b'!' | b'?']) => return None,
            _ => {}
        }
    }
    None
}

fn text_element(xml: &[u8]) -> Option<(&str, &[u8])> {
    let rest = xml
        .strip_prefix(b"<t>")
        .or_else(|| xml.strip_prefix(b"<t xml:space=\"preserve\">"))?;
    let (text, rest) = characters(rest)?;
    Some((text, rest.strip_prefix(b"</t>")?))
}

/// Stops at anything that needs the parser: a tag, an entity or a carriage return.
fn characters(xml: &[u8]) -> Option<(&str, &[u8])> {
    let (text, rest) = xml.split_at(memchr3(b'<', b'&', b'\r', xml)?);
    Some((str::from_utf8(text).ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_ends_at_its_own_end_tag_or_is_left_to_the_parser() {
        let length = |xml| content_length(xml, "row");
        assert_eq!(length("</row><row></row>"), Some(0));
        assert_eq!(length("<c>A crow? A row!</c></row>"), Some(21));
        assert_eq!(length("<x:row></x:row></row>"), Some(15));
        for doubtful in [
            "<!-- </row> --></row>",
            "<![CDATA[</row>]]></row>",
            "<?x </row> ?></row>",
            "<row></row></row>",
            "</row ><row></row>",
            "<c/>",
        ] {
            assert_eq!(length(doubtful), None, "{doubtful}");
        }
    }
}
