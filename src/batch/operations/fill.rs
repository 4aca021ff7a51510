//! Operations that put new text in cells.

use std::borrow::Cow;

use super::files;
use super::template::Template;
use super::working_sheet::WorkingSheet;
use crate::profile::{RecordFacts, advice, placeholder, placeholders};

pub fn set(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let column = work.column(&args[0])?;
    work.fill(column, |_| Some(args[1].clone()));
    Ok(())
}

pub fn down(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let sheet = work.sheet();
    for column in work.columns(&args[0])? {
        let top = work.rows.first().map(|&row| sheet.cell(row, column));
        work.fill(column, |_| top.map(str::to_owned));
    }
    Ok(())
}

pub fn blanks(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let sheet = work.sheet();
    for column in work.columns(&args[0])? {
        let mut above = None;
        work.fill(column, |row| match sheet.cell(row, column) {
            cell if !cell.trim().is_empty() => {
                above = Some(cell);
                None
            }
            _ if args[1].is_empty() => above.map(str::to_owned),
            _ => Some(args[1].clone()),
        });
    }
    Ok(())
}

/// The first value of a series, split at its last number outside any file extension.
pub struct Series<'a> {
    before: &'a str,
    first: u64,
    digits: usize,
    after: &'a str,
}

impl<'a> Series<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let extension = text
            .rfind('.')
            .filter(|&dot| text[dot + 1..].starts_with(char::is_alphabetic));
        let last_digit = |text: &str| text.rfind(|c: char| c.is_ascii_digit());
        let end = extension
            .and_then(|dot| last_digit(&text[..dot]))
            .or_else(|| last_digit(text))?
            + 1;
        let before = text[..end].trim_end_matches(|c: char| c.is_ascii_digit());
        Some(Self {
            before,
            first: text[before.len()..end].parse().ok()?,
            digits: end - before.len(),
            after: &text[end..],
        })
    }
}

pub fn number(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (sheet, column) = (work.sheet(), work.column(&args[0])?);
    let Series {
        before,
        first,
        digits,
        after,
    } = Series::parse(&args[1]).ok_or("The series has no number.")?;
    let mut numbers = u128::from(first)..;
    work.fill(column, |row| {
        let kept = if before.starts_with('_') {
            sheet.cell(row, column)
        } else {
            ""
        };
        Some(format!("{kept}{before}{:0digits$}{after}", numbers.next()?))
    });
    Ok(())
}

pub fn template(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (sheet, column) = (work.sheet(), work.column(&args[0])?);
    let template = Template::parse(&args[1]).map_err(|mistake| mistake.message)?;
    let sources: Vec<Source> = template
        .fields()
        .map(|name| Source::named(work, name))
        .collect::<Result<_, _>>()?;
    let reads_files = sources
        .iter()
        .any(|source| matches!(source, Source::File(_)));
    let items = reads_files.then(|| files::find(work)).transpose()?;
    let mapping = work.context.setup.mapping(&sheet);
    let (mut numbers, mut gaps, mut unsaid) = (1.., 0, 0);
    work.fill(column, |row| {
        let number = numbers.next()?;
        let facts = items
            .as_ref()
            .map(|items| RecordFacts::read(&items.of_record(&sheet, &mapping, row)));
        let text = |source: &Source| match source {
            Source::Column(column) => Some(Cow::from(sheet.cell(row, *column))),
            Source::File(name) => facts.as_ref()?.get(name).map(Cow::from),
        };
        let texts: Option<Vec<Cow<str>>> = sources.iter().map(text).collect();
        unsaid += usize::from(texts.is_none());
        let texts = texts?;
        gaps += usize::from(texts.iter().any(|text| text.trim().is_empty()));
        Some(template.fill(number, texts.iter().map(|text| &**text)))
    });
    work.note_count("Records in which a field of the template is empty", gaps);
    work.note_count(
        "Records left alone, whose file is missing or does not give the fact",
        unsaid,
    );
    Ok(())
}

/// What a name in a template stands for.
enum Source<'a> {
    Column(usize),
    File(&'a str),
}

impl<'a> Source<'a> {
    /// `{file.size}` is the file's, even beside a File Size column, unless a header is exactly that.
    fn named(work: &WorkingSheet, name: &'a str) -> Result<Self, String> {
        let sheet = work.edit.sheet();
        let is_header = (0..sheet.column_count()).any(|column| sheet.header(column).trim() == name);
        if !is_header && placeholder(name).is_some() {
            return Ok(Self::File(name));
        }
        work.column(name).map(Self::Column).map_err(|mistake| {
            let known = placeholders();
            let source = |name: &str| name.split_once('.').map(|(source, _)| source.to_owned());
            match known.iter().any(|known| source(known) == source(name)) {
                true => format!(
                    "A file has no fact \"{name}\".{}",
                    advice(name, known.iter().map(String::as_str))
                ),
                false => mistake,
            }
        })
    }
}
