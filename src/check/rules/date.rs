//! `date`: a date in the form that the field asks for.

use crate::check::engine::{CellContext, Value};
use crate::check::finding::Fix;
use crate::profile::Severity;
use crate::profile::rule::Date as DateRule;
use crate::value::date::{Date, Dialect, Form, Verdict, validate};
use crate::value::fold::fold_words;

pub fn check(cell: &mut CellContext, value: Value, rule: &DateRule) {
    let verdict = validate(value.text, rule.form);
    // A field that takes several forms has no house spelling of EDTF.
    let passes = |form: &Form| {
        matches!(validate(value.text, *form), Verdict::Right(_))
            || (matches!(form, Form::Edtf | Form::EdtfDraft)
                && Date::parse_edtf(value.text, Dialect::Edtf2019).is_ok())
    };
    if matches!(verdict, Verdict::Right(_)) || rule.also.iter().any(passes) {
        return;
    }
    let example = cell.field().and_then(|field| field.examples.first());
    let like = example.map_or(String::new(), |example| {
        format!(" Write it like {example}.")
    });
    let (severity, message, fix) = match verdict {
        Verdict::Right(_) => return,
        Verdict::Undated => match cell.field().and_then(|field| field.if_unknown.clone()) {
            Some(term) if term == value.text => return,
            Some(term) => (
                Severity::Warning,
                format!("Write \"{term}\" when the date is not known."),
                // "N/A" and "none" may mean that no date applies.
                Some((
                    term,
                    !matches!(&*fold_words(value.text), "n a" | "na" | "none"),
                )),
            ),
            None => (
                Severity::Warning,
                "Leave this empty when the date is not known.".into(),
                Some((String::new(), false)),
            ),
        },
        Verdict::Discouraged { why, better } => {
            (Severity::Warning, why, better.map(|better| (better, false)))
        }
        Verdict::OtherForm {
            rewritten: Some(new),
            could_swap: true,
            ..
        } => {
            let message = format!(
                "Write this date as {new}, if its month comes first: day and month could be swapped."
            );
            (Severity::Error, message, Some((new, false)))
        }
        Verdict::OtherForm {
            rewritten: Some(new),
            keeps_meaning,
            ..
        } => (
            Severity::Error,
            format!("Write this date as {new}."),
            Some((new, keeps_meaning)),
        ),
        Verdict::OtherForm { .. } => (
            Severity::Error,
            format!("This date is not in the field's form.{like}"),
            None,
        ),
        Verdict::Invalid(error) => (Severity::Error, format!("{error}{like}"), None),
    };
    let fix = fix.map(|(new, safe)| Fix {
        value: cell.replacing(value, &new),
        safe,
    });
    cell.report_as(severity, Some(value.span()), message.into(), fix);
}
