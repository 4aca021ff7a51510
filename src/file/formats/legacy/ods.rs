//! ODS, which stores each cell's text as it was shown. Only dates are rewritten, into ISO form.

use std::io::BufRead;

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::file::formats::common::{
    Book, NumberStyle, PROTECTED, ReadErrorKind, ReadRow, RowSink, SharedFile, TOO_MANY_COLUMNS,
    TOO_MANY_ROWS, Tab,
};
use crate::file::formats::xlsx::Package;
use crate::file::formats::xml::{Element, append_text, local};
use crate::sheet::{Address, CellsBuilder, MAX_COLUMNS, MAX_ROWS};

const CONTENT: &str = "content.xml";
const MAX_ROW_BYTES: usize = 16 << 20;
const ROW_TOO_LONG: ReadErrorKind = ReadErrorKind::TooBig("16 MB of text in one row");

pub struct OpenDocument {
    package: Package,
    tabs: Vec<Tab>,
    /// As format codes, by the data style's name.
    date_codes: HashMap<String, String>,
    /// The data style of each cell style.
    data_styles: HashMap<String, String>,
}

fn attribute(element: &Element, key: &str) -> String {
    element.get(key).unwrap_or_default().into_owned()
}

fn reader(input: &mut dyn BufRead) -> Reader<&mut dyn BufRead> {
    let mut reader = Reader::from_reader(input);
    reader.config_mut().expand_empty_elements = true;
    reader
}

impl OpenDocument {
    pub fn open(file: &SharedFile) -> Result<Self, ReadErrorKind> {
        let package = Package::open(file)?;
        if package
            .text("META-INF/manifest.xml")
            .is_ok_and(|manifest| manifest.contains("encryption-data"))
        {
            return Err(ReadErrorKind::Password);
        }
        let mut document = Self {
            package: package.clone(),
            tabs: Vec::new(),
            date_codes: HashMap::default(),
            data_styles: HashMap::default(),
        };
        for part in ["styles.xml", CONTENT]
            .into_iter()
            .filter(|part| package.has(part))
        {
            package.stream(part, |input, _| document.scan(input))?;
        }
        Ok(document)
    }

    /// Collects the styles and the worksheets' names.
    fn scan(&mut self, input: &mut dyn BufRead) -> Result<(), ReadErrorKind> {
        let (mut reader, mut buffer) = (reader(input), Vec::new());
        let (mut style, mut hidden_styles) = (String::new(), Vec::new());
        loop {
            buffer.clear();
            let element = match reader.read_event_into(&mut buffer)? {
                Event::Start(tag) if matches!(local(tag.name().0), "table-cell" | "p") => continue,
                Event::Start(tag) => Element::from_tag(&tag)?,
                Event::Eof => return Ok(()),
                _ => continue,
            };
            match element.name() {
                "date-style" | "time-style" => {
                    style = attribute(&element, "name");
                    self.date_codes.remove(&style);
                }
                "day-of-week" => *self.date_codes.entry(style.clone()).or_default() += "dddd ",
                "style" => {
                    style = attribute(&element, "name");
                    let inherited = self
                        .data_styles
                        .get(&attribute(&element, "parent-style-name"))
                        .cloned();
                    let data_style = element
                        .get("data-style-name")
                        .map(String::from)
                        .or(inherited);
                    self.data_styles
                        .extend(data_style.map(|data_style| (style.clone(), data_style)));
                }
                part @ ("year" | "month" | "day" | "hours" | "minutes" | "seconds") => {
                    let code = self.date_codes.entry(style.clone()).or_default();
                    code.extend([&part[..1], " "]);
                }
                "table-properties" if element.is("display", "false") => {
                    hidden_styles.push(style.clone())
                }
                "table" => self.tabs.push(Tab {
                    name: attribute(&element, "name"),
                    is_hidden: hidden_styles.contains(&attribute(&element, "style-name")),
                }),
                _ => {}
            }
        }
    }

    fn date(&self, cell: &Element, column_style: Option<&String>) -> Option<String> {
        let stored = cell.get("date-value")?;
        let style = cell
            .get("style-name")
            .map(String::from)
            .or(column_style.cloned());
        let code = style.and_then(|style| self.date_codes.get(self.data_styles.get(&style)?));
        Some(
            code.map_or(NumberStyle::General, |code| NumberStyle::from_code(code))
                .show_iso(&stored),
        )
    }

    fn read_table(
        &self,
        reader: &mut Reader<&mut dyn BufRead>,
        size: u64,
        sink: &mut dyn RowSink,
    ) -> Result<Vec<Address>, ReadErrorKind> {
        let (mut buffer, mut builder, mut formulas) =
            (Vec::new(), CellsBuilder::default(), Vec::new());
        let mut column_styles: Vec<String> = Vec::new();
        let (mut row, mut row_count, mut column, mut row_bytes) = (0, 1, 0, 0);
        while !sink.has_enough() {
            buffer.clear();
            let element = match reader.read_event_into(&mut buffer)? {
                Event::Start(tag) => Element::from_tag(&tag)?,
                Event::End(tag) if local(tag.name().0) == "table-row" => {
                    let cells = builder.finish();
                    if cells.width() > 0 && row + row_count > MAX_ROWS {
                        return Err(TOO_MANY_ROWS);
                    }
                    let fraction = reader.buffer_position() as f32 / size as f32;
                    for index in (row..row + row_count).take_while(|_| cells.width() > 0) {
                        sink.push(ReadRow {
                            index,
                            cells: cells.clone(),
                            width: cells.width(),
                            fraction,
                        })?;
                    }
                    row += row_count;
                    continue;
                }
                Event::End(tag) if local(tag.name().0) == "table" => break,
                Event::Eof => return Err(ReadErrorKind::damaged("a worksheet stops early")),
                _ => continue,
            };
            let count = element.number("number-columns-repeated").unwrap_or(1);
            match element.name() {
                "table-column" => column_styles.resize(
                    (column_styles.len() + count).min(MAX_COLUMNS),
                    attribute(&element, "default-cell-style-name"),
                ),
                "table-row" => {
                    (row_count, column, row_bytes) =
                        (element.number("number-rows-repeated").unwrap_or(1), 0, 0)
                }
                "table-cell" | "covered-table-cell" => {
                    let shown = cell_text(reader)?;
                    let stored = || {
                        element
                            .get("string-value")
                            .or(element.get("value"))
                            .unwrap_or_default()
                            .into_owned()
                    };
                    let text = self
                        .date(&element, column_styles.get(column))
                        .or(shown)
                        .unwrap_or_else(stored);
                    formulas.extend(element.get("formula").map(|_| Address::new(row, column)));
                    if !text.is_empty() {
                        row_bytes += text.len() * count;
                        if column + count > MAX_COLUMNS {
                            return Err(TOO_MANY_COLUMNS);
                        }
                        if row_bytes > MAX_ROW_BYTES {
                            return Err(ROW_TOO_LONG);
                        }
                        (builder.next_slot()..column).for_each(|_| builder.push(""));
                        (0..count).for_each(|_| builder.push(&text));
                    }
                    column += count;
                }
                _ => {}
            }
        }
        Ok(formulas)
    }
}

/// Reads to the end of a cell. Paragraphs inside its comments and drawings are not its text.
fn cell_text(reader: &mut Reader<&mut dyn BufRead>) -> Result<Option<String>, ReadErrorKind> {
    let (mut buffer, mut text, mut paragraphs) = (Vec::new(), String::new(), 0);
    let (mut depth, mut in_paragraph) = (0, false);
    loop {
        if text.len() > MAX_ROW_BYTES {
            return Err(ROW_TOO_LONG);
        }
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) => {
                depth += 1;
                match local(tag.name().0) {
                    "p" | "h" if depth == 1 => {
                        text.extend((paragraphs > 0).then_some('\n'));
                        (paragraphs, in_paragraph) = (paragraphs + 1, true);
                    }
                    _ if !in_paragraph => {}
                    "s" => text.push_str(
                        &" ".repeat(
                            Element::from_tag(&tag)?
                                .number("c")
                                .unwrap_or(1)
                                .min(MAX_ROW_BYTES + 1),
                        ),
                    ),
                    "tab" => text.push('\t'),
                    "line-break" => text.push('\n'),
                    _ => {}
                }
            }
            Event::End(_) if depth > 0 => {
                depth -= 1;
                in_paragraph &= depth > 0;
            }
            Event::End(_) | Event::Eof => break,
            event if in_paragraph => append_text(&event, &mut text),
            _ => {}
        }
    }
    Ok((paragraphs > 0).then_some(text))
}

impl Book for OpenDocument {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.clone()
    }

    fn read(
        &mut self,
        worksheet: &str,
        sink: &mut dyn RowSink,
    ) -> Result<Vec<Address>, ReadErrorKind> {
        self.package.stream(CONTENT, |input, size| {
            let (mut reader, mut buffer) = (reader(input), Vec::new());
            loop {
                buffer.clear();
                match reader.read_event_into(&mut buffer)? {
                    Event::Start(tag)
                        if local(tag.name().0) == "table"
                            && Element::from_tag(&tag)?.is("name", worksheet) =>
                    {
                        if Element::from_tag(&tag)?.flag("protected") {
                            sink.warn(PROTECTED.to_owned());
                        }
                        return self.read_table(&mut reader, size, sink);
                    }
                    Event::Eof => return Err(ReadErrorKind::damaged("a worksheet is missing")),
                    _ => {}
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_spaces_past_the_limit_is_refused_and_not_cut() {
        let mut xml = "<cell><p><s c='17000000'/></p></cell>".as_bytes();
        let mut reader = reader(&mut xml);
        reader.read_event_into(&mut Vec::new()).unwrap();
        assert!(matches!(
            cell_text(&mut reader),
            Err(ReadErrorKind::TooBig(_))
        ));
    }

    #[test]
    fn a_cell_s_text_is_its_paragraphs_and_headings_but_not_its_comment() {
        let xml = "<cell><annotation><p>Check</p></annotation><h>Depot</h><p>a<s/>b</p></cell>";
        let mut xml = xml.as_bytes();
        let mut reader = reader(&mut xml);
        reader.read_event_into(&mut Vec::new()).unwrap();
        assert_eq!(cell_text(&mut reader).unwrap().unwrap(), "Depot\na b");
    }
}
