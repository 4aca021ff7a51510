//! Operations that change a cell's existing text.

use std::sync::LazyLock;

use foldhash::HashSet;
use regex::Regex;
use serde::Deserialize;
use serde::de::IntoDeserializer;

use super::working_sheet::WorkingSheet;
use crate::batch::columns::name_for;
use crate::batch::search::{MatchOptions, TextSearch};
use crate::batch::tokenizer::{self, SyntaxError};
use crate::check::{self, Finding, Fix, Severity};
use crate::profile::rule::Kind;
use crate::sheet::Address;
use crate::value::date::{self, Form, Verdict};
use crate::value::{list, text};

pub const DATE_FORMS: [&str; 6] = [
    "edtf",
    "edtf-draft",
    "written",
    "w3c-slash",
    "w3c-hyphen",
    "w3c-question",
];

pub fn replace(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let search = TextSearch::new(&args[1], MatchOptions::named(&args[3]));
    work.change_cells(&args[0], |cell, _| search.replace(cell, &args[2]))
}

/// Replacement text with each group reference in braces, because the regex crate reads `$1_x` as a
/// group named `1_x`.
pub struct Replacement(String);

impl Replacement {
    pub fn parse(pattern: &Regex, text: &str) -> Result<Self, SyntaxError> {
        static REFERENCE: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"\$(?:\$|([0-9]+)|\{(\w+)\})?").expect("a test compiles it")
        });
        let (mut rewritten, mut end) = (String::new(), 0);
        for reference in REFERENCE.captures_iter(text) {
            let span = reference.get_match().range();
            let group = reference
                .get(1)
                .or(reference.get(2))
                .map(|group| group.as_str());
            let exists = |group: &str| match group.parse::<usize>() {
                Ok(number) => number < pattern.captures_len(),
                Err(_) => pattern.capture_names().any(|name| name == Some(group)),
            };
            if group.is_some_and(|group| !exists(group)) {
                return Err(SyntaxError::new(
                    "The pattern has no such group. Write $$ for a dollar sign.",
                    span,
                ));
            }
            rewritten.extend([
                &text[end..span.start],
                &group.map_or("$$".to_owned(), |group| format!("${{{group}}}")),
            ]);
            end = span.end;
        }
        Ok(Self(rewritten + &text[end..]))
    }
}

pub fn replace_pattern(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let pattern = tokenizer::compile_pattern(&args[1]).map_err(|mistake| mistake.message)?;
    let Replacement(with) =
        Replacement::parse(&pattern, &args[2]).map_err(|mistake| mistake.message)?;
    let replaced = |text: &str| {
        pattern
            .is_match(text)
            .then(|| pattern.replace_all(text, &with).into_owned())
    };
    work.change_cells(&args[0], |cell, separator| match separator {
        // A pattern that contains the separator applies to the whole cell, not to each value.
        Some(separator) if !spans_values(&args[1], separator) => {
            let values: Vec<(&str, Option<String>)> = list::items(cell, separator)
                .map(|(_, value)| (value, replaced(value)))
                .collect();
            let kept = values
                .iter()
                .map(|(old, new)| new.as_deref().unwrap_or(old))
                .filter(|value| !value.is_empty());
            values
                .iter()
                .any(|(_, new)| new.is_some())
                .then(|| kept.collect::<Vec<_>>().join(separator))
        }
        _ => replaced(cell),
    })
}

fn spans_values(pattern: &str, separator: &str) -> bool {
    pattern.contains(&regex::escape(separator.trim()))
}

pub fn trim(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    work.change_cells(&args[0], |cell, separator| {
        let tidy = text::tidy_spaces(cell);
        Some(match separator {
            Some(separator) => list::items(&tidy, separator)
                .map(|(_, value)| value)
                .collect::<Vec<_>>()
                .join(separator),
            None => tidy,
        })
    })
}

pub fn convert_dates(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let named: Result<Form, serde::de::value::Error> =
        Form::deserialize(args[1].as_str().into_deserializer());
    let (mut unread, mut swappable) = (0, 0);
    for column in work.columns(&args[0])? {
        let field = work.mapping.field(column);
        let form = named
            .clone()
            .ok()
            .or(field.and_then(|field| field.date_form()));
        let form = form.ok_or_else(|| {
            format!(
                "The guidelines give no date form for {}; name one of: {}.",
                args[0],
                DATE_FORMS.join(", ")
            )
        })?;
        work.change_values(
            &name_for(work.edit.sheet(), &work.mapping, column),
            |value| match date::validate(value, form) {
                Verdict::Right(_) | Verdict::Undated => None,
                Verdict::Discouraged { better, .. } => better,
                Verdict::OtherForm {
                    rewritten: Some(rewritten),
                    could_swap,
                    ..
                } => {
                    swappable += usize::from(could_swap);
                    Some(rewritten)
                }
                Verdict::OtherForm { .. } | Verdict::Invalid(_) => {
                    unread += 1;
                    None
                }
            },
        )?;
    }
    work.note_count(
        "Dates read month first, where day and month could swap",
        swappable,
    );
    work.note_count(
        "Values left alone, because they are not dates that this form can express",
        unread,
    );
    Ok(())
}

pub fn fix_rule(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    work.context.require_rule(&args[0])?;
    fix(work, &args[1], Some(&args[0]), |finding, _| {
        finding.rule() == args[0]
    })
}

pub fn fix_safe(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    fix(work, &args[0], None, |finding, fix| {
        fix.safe && finding.severity() > Severity::Note
    })
}

fn fix(
    work: &mut WorkingSheet,
    field: &str,
    rule: Option<&str>,
    accept: impl Fn(&Finding, &Fix) -> bool + Sync,
) -> Result<(), String> {
    let columns = work.columns(if field.is_empty() { "*" } else { field })?;
    let rows: HashSet<usize> = work.rows.iter().copied().collect();
    let in_scope = |cell: Address| rows.contains(&cell.row) && columns.contains(&cell.column);
    let (setup, sheet) = (&work.context.setup, work.edit.sheet());
    let accept = |cell, finding: &Finding, fix: &Fix| in_scope(cell) && accept(finding, fix);
    let mut rules = setup.profile().rules.iter();
    let is_proofreaders =
        rules.any(|it| Some(&*it.id) == rule && matches!(it.kind, Kind::Proofread {}));
    let fixes = match rule {
        Some(_) if is_proofreaders => check::fix_suspects(setup, sheet, |cell, finding| {
            accept(cell, finding, &finding.fixes()[0])
        }),
        Some(_) => check::fix_to_standard(setup, sheet, accept),
        None => check::fix_all(setup, sheet, accept),
    };
    fixes
        .cells()
        .for_each(|(cell, _, new)| work.set(cell.row, cell.column, new));
    Ok(())
}
