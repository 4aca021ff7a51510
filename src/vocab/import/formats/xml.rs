//! Streams a large XML file as one small tree for each record.

use std::io::BufRead;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::ImportProblem;

const MAX_DEPTH: usize = 32;

#[derive(Default)]
pub struct Element {
    /// Without its prefix.
    pub name: String,
    /// The `tag` or `code` attribute, which are all that MARCXML needs.
    pub key: String,
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    fn new(start: &BytesStart) -> Self {
        let mut attributes = start.attributes();
        let mut attributes = attributes.with_checks(false).flatten();
        let key = attributes.find(|attribute| matches!(attribute.key.0, "tag" | "code"));
        Self {
            name: local_name(start).into(),
            key: key.map(|key| key.value.into_owned()).unwrap_or_default(),
            ..Self::default()
        }
    }
}

fn local_name<'a>(start: &'a BytesStart) -> &'a str {
    let name = start.name().0;
    name.split_once(':').map_or(name, |(_, local)| local)
}

/// Calls `take` with each element named `wanted`, the inner first if they are nested.
pub fn each_element(
    input: &mut dyn BufRead,
    wanted: &str,
    mut take: impl FnMut(Element) -> Result<(), ImportProblem>,
) -> Result<(), ImportProblem> {
    let mut reader = Reader::from_reader(input);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let mut open: Vec<Element> = Vec::new();
    let mut depth = 0_usize;
    loop {
        buffer.clear();
        let mut add_text = |text: &str| {
            if let Some(element) = open.last_mut() {
                element.text.push_str(text);
            }
        };
        match reader
            .read_event_into(&mut buffer)
            .map_err(ImportProblem::damaged)?
        {
            Event::Text(text) => add_text(&text),
            Event::CData(text) => add_text(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                add_text(unescape(&reference).as_deref().unwrap_or(&reference));
            }
            Event::Start(_) if depth >= MAX_DEPTH => return Err(ImportProblem::UnknownFormat),
            Event::Start(start) => {
                depth += 1;
                if !open.is_empty() || local_name(&start) == wanted {
                    open.push(Element::new(&start));
                }
            }
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                match (open.pop(), open.last_mut()) {
                    (Some(element), _) if element.name == wanted => take(element)?,
                    (Some(element), Some(parent)) => parent.children.push(element),
                    _ => {}
                }
            }
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(ImportProblem::damaged("its XML stops early")),
            _ => {}
        }
    }
}
