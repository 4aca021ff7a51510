//! What a field's `derive` and `implies` rules put in it. The checker works this out, on a sheet of
//! just the fields that those rules read.

use super::fields_of;
use crate::check::Checker;
use crate::profile::rule::Kind;
use crate::profile::{Field, Mapping, Rule, Setup, Severity};
use crate::sheet::{Address, Sheet};
use crate::value::list;

fn fills(rule: &Rule) -> bool {
    match &rule.kind {
        Kind::Derive(_) => true,
        Kind::Implies(implies) => {
            implies.from.is_some() && !implies.guess && rule.severity > Severity::Note
        }
        _ => false,
    }
}

/// Whether the field only restates another.
pub(super) fn is_derived(field: &Field) -> bool {
    let mut kinds = field.rules.iter().map(|rule| &rule.kind);
    kinds.any(|kind| matches!(kind, Kind::Derive(_)))
}

/// The cell's new text, if its sources differ from `before`. `own` are the values in it that are
/// recto's. Only what is newly called for is added, so a value that a person removed stays out.
pub(super) fn text(
    (setup, mapping): (&Setup, &Mapping),
    sheet: &Sheet,
    cell: Address,
    before: &[String],
    own: &[String],
) -> Option<String> {
    let field = mapping.field_at(sheet, cell.row, cell.column)?;
    let rules: Vec<&Rule> = field
        .rules
        .iter()
        .map(|it| &**it)
        .filter(|it| fills(it))
        .collect();
    if rules.is_empty() {
        return None;
    }
    let mut columns = fields_of(mapping, sheet, cell.row);
    columns.retain(|(_, other)| {
        let mut read = rules.iter().flat_map(|rule| rule.reads());
        other.name == field.name || read.any(|name| other.is_in(name))
    });
    let old = |column: usize| before.get(column).map_or("", String::as_str);
    let new = |column: usize| sheet.cell(cell.row, column);
    let is_same =
        |&(column, _): &(usize, &Field)| column == cell.column || old(column) == new(column);
    let is_own = |value: &str| own.iter().any(|own| own == value);
    let separator = mapping.separator(cell.column);
    let present = values(new(cell.column), separator);
    let is_list = separator.is_some() && !is_derived(field);
    if columns.iter().all(is_same) || !(is_list || present.iter().all(|value| is_own(value))) {
        return None;
    }

    // The field comes first, without recto's values, so that the rules ask for those again.
    let mut fields = vec![field];
    for &(_, other) in &columns {
        if fields.iter().all(|known| known.name != other.name) {
            fields.push(other);
        }
    }
    let record = |is_new: bool| -> Vec<String> {
        let text = |wanted: &&Field| {
            let held = columns.iter().filter(|(_, it)| it.name == wanted.name);
            let held = held.flat_map(|&(column, _)| {
                let text = if is_new { new(column) } else { old(column) };
                let all = values(text, mapping.separator(column)).into_iter();
                all.filter(move |value| column != cell.column || !is_own(value))
            });
            let separator = wanted.separator.as_deref().unwrap_or("; ");
            held.collect::<Vec<_>>().join(separator)
        };
        fields.iter().map(text).collect()
    };
    let headers = fields.iter().map(|field| field.name.clone()).collect();
    let excerpt = Sheet::from_rows([headers, record(false), record(true)]);
    let report = Checker::new(setup.clone()).check(&excerpt);
    let called_for = |row: usize| {
        let held = values(excerpt.cell(row, 0), field.separator.as_deref());
        let findings = report.row(row).iter().filter(|finding| {
            finding.column() == Some(0) && rules.iter().any(|rule| rule.id == finding.rule())
        });
        let fixes = findings.filter_map(|finding| finding.fixes().first());
        // A date that can be read in two ways has no safe restatement.
        let fixes = fixes.filter(|fix| fix.safe || !is_derived(field));
        let mut wanted: Vec<&str> = Vec::new();
        for value in fixes.flat_map(|fix| values(&fix.value, field.separator.as_deref())) {
            if !has(&held, value) && !has(&wanted, value) {
                wanted.push(value);
            }
        }
        wanted
    };
    let (was_wanted, wanted) = (called_for(1), called_for(2));
    let Some(separator) = separator.filter(|_| is_list) else {
        let is_stale = present.iter().all(|value| has(&was_wanted, value)) || is_derived(field);
        let is_open = separator.is_none() && wanted.len() > 1;
        return (is_stale && !is_open).then(|| wanted.join(separator.unwrap_or("")));
    };
    let mut kept = present.clone();
    kept.retain(|value| !is_own(value) || !has(&was_wanted, value) || has(&wanted, value));
    let text = match kept == present {
        true => new(cell.column).to_owned(),
        false => kept.join(separator),
    };
    let added = wanted
        .iter()
        .filter(|value| !has(&was_wanted, value) && !has(&kept, value));
    Some(added.fold(text, |text, value| list::appended(&text, separator, value)))
}

fn values<'a>(text: &'a str, separator: Option<&str>) -> Vec<&'a str> {
    let items = list::items(text, separator.unwrap_or(""));
    items.map(|(_, value)| value).collect()
}

fn has(values: &[&str], wanted: &str) -> bool {
    values
        .iter()
        .any(|value| value.eq_ignore_ascii_case(wanted))
}
