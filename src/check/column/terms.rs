//! The styles of a value that a list should have.

use super::style::{Style, Styles};
use crate::profile::Field;
use crate::profile::rule::Term as TermRule;
use crate::value::date;
use crate::value::fold::fold_words;
use crate::vocab::{Lookup, Term};

pub fn styles(text: &str, rule: &TermRule, field: &Field) -> Styles {
    let heading = text.split("--").next().filter(|_| rule.subdivided);
    let heading = heading.unwrap_or(text).trim_end();
    let mut nearest = None;
    for list in field.vocabularies() {
        match list.lookup(heading) {
            Lookup::Exact(_) => return Style::Listed.into(),
            Lookup::Respelled(term) => nearest = nearest.or(Some(term)),
            Lookup::Variant(terms) => nearest = nearest.or(terms.into_iter().next()),
            Lookup::Unknown => {}
        }
    }
    let is_placeholder = || date::read(text).is_ok_and(|reading| reading.date.is_none());
    match nearest {
        Some(_) if rule.subdivided => Style::NearHeading.into(),
        None if rule.subdivided && is_name_or_uri(heading) => Style::Standard.into(),
        None if rule.subdivided => Style::Keyword.into(),
        _ if is_placeholder() => Style::Placeholder.into(),
        Some(term) => style_of_spelling(text, &term).into(),
        None => styles_of_several(text, field).unwrap_or(Style::LocalTerm.into()),
    }
}

/// Names and places are kept apart from subject lists, so their absence means nothing.
pub fn is_name_or_uri(text: &str) -> bool {
    text.contains("://") || text.chars().skip(1).any(char::is_uppercase)
}

fn style_of_spelling(text: &str, term: &Term) -> Style {
    let is_code = !term.name.is_empty();
    let is_capitalized = text.starts_with(char::is_uppercase);
    let letters = |text: &str| fold_words(text).replace(' ', "");
    match text.chars().count() {
        _ if text.contains("://") => Style::Variant,
        _ if text == term.name => Style::Name,
        _ if text.eq_ignore_ascii_case(&term.label) => Style::OtherCase,
        2 if is_code => Style::ShortCode,
        3 if is_code => Style::Variant,
        _ if is_code && is_capitalized => Style::Name,
        _ if is_code => Style::LowerName,
        _ if letters(text) != letters(&term.label) => Style::Synonym,
        _ if !is_capitalized && term.label.starts_with(char::is_uppercase) => Style::OtherCase,
        _ => Style::Variant,
    }
}

/// `English and French` or `English, French`, in a column that names its languages.
fn styles_of_several(text: &str, field: &Field) -> Option<Styles> {
    let parts = text
        .split([',', '/', '&'])
        .flat_map(|part| part.split(" and "));
    let parts = parts.map(str::trim).filter(|part| !part.is_empty());
    let style = |part: &str| {
        let term = field.term(part).filter(|term| term.label != part)?;
        Some(style_of_spelling(part, &term))
    };
    let styles: Option<Styles> = parts.map(style).collect();
    styles.filter(|styles| styles.has(Style::Name))
}

/// The term as a column that prefers `style` would write it.
pub fn term_in_style(text: &str, style: Style, field: &Field) -> Option<String> {
    let term = field.term(text)?;
    match style {
        Style::Name => Some(term.name),
        Style::LowerName => Some(term.name.to_lowercase()),
        Style::ShortCode => term.variants.into_iter().find(|variant| variant.len() == 2),
        Style::OtherCase => Some(text.to_lowercase()),
        _ => None,
    }
}
