//! Operations that put new text in cells.

use super::template::Template;
use super::working_sheet::WorkingSheet;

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
    let sources: Vec<usize> = template
        .fields()
        .map(|field| work.column(field))
        .collect::<Result<_, _>>()?;
    let (mut numbers, mut gaps) = (1.., 0);
    work.fill(column, |row| {
        let cells = sources.iter().map(|&source| sheet.cell(row, source));
        gaps += usize::from(cells.clone().any(|cell| cell.trim().is_empty()));
        Some(template.fill(numbers.next()?, cells))
    });
    work.note_count("Records in which a field of the template is empty", gaps);
    Ok(())
}
