//! File names made from another field, such as the call number, and the next item number.

use super::{Autofill, fields_of};
use crate::profile::Mapping;
use crate::sheet::{Address, Sheet};
use crate::value::fold::fold_words;

/// The cell's new text, if what it is named after differs from `before`. A name that a person typed
/// for another of the record's files decides the stem.
pub(super) fn name(
    autofill: &Autofill,
    mapping: &Mapping,
    sheet: &Sheet,
    cell: Address,
    before: &[String],
) -> Option<String> {
    let row = cell.row;
    let rule = mapping.field(cell.column)?.name_from.as_ref()?;
    let source = mapping.columns_of(&rule.field).next()?;
    let fields = fields_of(mapping, sheet, row).into_iter();
    let names: Vec<(usize, &str)> = fields
        .filter_map(|(column, field)| Some((column, field.name_from.as_ref()?.suffix.as_str())))
        .collect();
    let is_typed = |column| !autofill.may_replace(mapping, sheet, Address::new(row, column));
    let is_changed =
        |column: usize| before.get(column).map_or("", String::as_str) != sheet.cell(row, column);
    let typed = names.iter().find(|(column, _)| is_typed(*column));
    if is_typed(cell.column) || !(is_changed(source) || typed.is_some_and(|it| is_changed(it.0))) {
        return None;
    }
    let is_other_kind = rule.unless.iter().any(|(field, signs)| {
        let mut texts = mapping
            .columns_of(field)
            .map(|column| sheet.cell(row, column));
        texts.any(|text| signs.iter().any(|sign| text.contains(sign)))
    });
    let stem = match typed {
        _ if is_other_kind => None,
        Some(&(column, suffix)) => {
            let stem = sheet.cell(row, column).strip_suffix(suffix);
            stem.filter(|stem| !stem.contains(' ')).map(str::to_owned)
        }
        None => numbered(sheet, row, source, &names),
    };
    Some(stem.map_or(String::new(), |stem| stem + &rule.suffix))
}

/// The source's words, and the number after the highest that other records give them.
fn numbered(sheet: &Sheet, row: usize, source: usize, names: &[(usize, &str)]) -> Option<String> {
    let words = fold_words(sheet.cell(row, source));
    let start = format!("{}_", words.replace(' ', "_"));
    let others = sheet.body().filter(|&other| other != row);
    let names = others.flat_map(|row| {
        names
            .iter()
            .map(move |(column, _)| sheet.cell(row, *column))
    });
    let numbers = names.filter_map(|name| {
        let rest = name.strip_prefix(&start)?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        Some((u64::from(rest[..digits].parse::<u32>().ok()?), digits))
    });
    let (highest, digits) = numbers.max().unwrap_or((0, 2));
    (!words.is_empty()).then(|| format!("{start}{:0digits$}", highest + 1))
}
