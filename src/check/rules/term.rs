//! `term`: values that come from a list.

use std::sync::Arc;

use crate::check::engine::{CellContext, Value, ValueFault, hash, shortened};
use crate::check::finding::Fix;
use crate::profile::rule::Term as TermRule;
use crate::profile::{Field, Severity};
use crate::value::ascii::to_ascii;
use crate::value::fold::fold_words;
use crate::value::text::is_placeholder;
use crate::vocab::{Lookup, Term, Vocabulary, subdivision_fixes};

pub fn check(cell: &mut CellContext, value: Value, rule: &TermRule) {
    let key = hash::of_text(value.text, cell.step.id);
    let look_up = || find_fault(cell, value.text, rule).map(Arc::new);
    let Some(fault) = cell.row.cache.value_faults.get_or_insert_with(key, look_up) else {
        return;
    };
    let fix = |term: &String| Fix {
        value: cell.replacing(value, term),
        safe: fault.safe,
    };
    let fixes: Vec<Fix> = fault.replacements.iter().map(fix).collect();
    cell.report_as(
        fault.severity,
        Some(value.span()),
        fault.message.clone(),
        fixes,
    );
}

fn lists(cell: &CellContext, rule: &TermRule) -> Vec<Arc<Vocabulary>> {
    match cell.field() {
        Some(field) if rule.lists.is_empty() => field.vocabularies(),
        _ => rule
            .lists
            .iter()
            .filter_map(|name| cell.row.plan.mapping.profile().vocabulary(name))
            .collect(),
    }
}

/// A main heading with a fix comes first, then the subdivisions, then a heading that is only unknown.
fn find_fault(cell: &CellContext, text: &str, rule: &TermRule) -> Option<ValueFault> {
    let lists = lists(cell, rule);
    let fault = heading_fault(cell, text, rule, &lists);
    let has_fix = fault.as_ref().is_some_and(|it| !it.replacements.is_empty());
    if has_fix || !rule.subdivided {
        return fault;
    }
    subdivision_fault(text, &lists).or(fault)
}

fn subdivision_fault(text: &str, lists: &[Arc<Vocabulary>]) -> Option<ValueFault> {
    let fixes = subdivision_fixes(text)?;
    if lists
        .iter()
        .any(|list| matches!(list.lookup(text), Lookup::Exact(_)))
    {
        return None;
    }
    let (wrong, right): (Vec<String>, Vec<&str>) = (fixes.parts.iter())
        .map(|(wrong, right)| (format!("\"{}\"", shortened(wrong)), *right))
        .unzip();
    let (wrong, right) = (wrong.join(" and "), right.join(" and "));
    let message = match (fixes.is_only_case, fixes.parts.len()) {
        (true, _) => format!("Write {wrong} as LCSH does: {right}."),
        (false, 1) => format!("The subdivision {wrong} looks mistyped. Did you mean {right}?"),
        (false, _) => format!("The subdivisions {wrong} look mistyped. Did you mean {right}?"),
    };
    Some(ValueFault {
        severity: Severity::Warning,
        message: message.into(),
        replacements: vec![fixes.corrected],
        safe: fixes.is_only_case,
    })
}

fn heading_fault(
    cell: &CellContext,
    text: &str,
    rule: &TermRule,
    lists: &[Arc<Vocabulary>],
) -> Option<ValueFault> {
    let heading = text
        .split("--")
        .next()
        .filter(|_| rule.subdivided)
        .unwrap_or(text)
        .trim_end();
    let lookups: Vec<Lookup> = lists.iter().map(|list| list.lookup(heading)).collect();
    let is_whole_heading = || {
        lists
            .iter()
            .any(|list| matches!(list.lookup(text), Lookup::Exact(_)))
    };
    if lists.is_empty()
        || lookups.iter().any(|lookup| passes(lookup, heading, rule))
        || (heading != text && is_whole_heading())
    {
        return None;
    }
    if is_coded_term(cell, text, rule) || (rule.allow_names && is_code_and_name(text, lists)) {
        return None;
    }

    let profile = cell.row.plan.mapping.profile();
    let is_partial = !lists[0].is_complete();
    if is_partial && lookups.iter().all(|lookup| *lookup == Lookup::Unknown) {
        let mut fallback = rule
            .fallback
            .iter()
            .filter_map(|name| profile.vocabulary(name));
        if fallback.any(|list| list.lookup(heading) != Lookup::Unknown) {
            return None;
        }
    }
    let is_closed = rule.closed && lists.iter().all(|list| list.is_complete());
    let quoted = shortened(heading);
    let fault = |message: String, terms: &[Term], safe: bool| ValueFault {
        severity: if is_closed {
            Severity::Error
        } else {
            Severity::Warning
        },
        message: message.into(),
        replacements: terms
            .iter()
            .map(|term| [&term.label, &text[heading.len()..]].concat())
            .collect(),
        safe,
    };
    // `NA` is also a language's code, but nobody means that.
    let lookups = match names_nothing(heading, &lookups) {
        true => Vec::new(),
        false => lookups,
    };
    for lookup in &lookups {
        if let Lookup::Respelled(term) = lookup {
            // In an open list only a change of case is safe: "C++" and "C" may be two things.
            let safe = (is_closed || term.label.to_lowercase() == heading.to_lowercase())
                && !is_other_word(heading, term, is_closed);
            return Some(fault(
                format!("Write \"{quoted}\" as the list does: {}.", term.label),
                std::slice::from_ref(term),
                safe,
            ));
        }
    }
    for lookup in &lookups {
        if let Lookup::Variant(terms) = lookup {
            let labels: Vec<&str> = terms.iter().map(|term| term.label.as_str()).collect();
            let message = format!("Use {} for \"{quoted}\".", labels.join(" or "));
            // A code stands for its name exactly, but a synonym may say more or less than the term.
            let letters = |text: &str| fold_words(text).replace(' ', "");
            let is_same = matches!(&terms[..], [term]
                if letters(&term.label) == letters(heading)
                    || letters(&term.name) == letters(heading)
                    || (!term.name.is_empty() && heading.len() <= term.label.len()));
            return Some(fault(message, terms, is_closed && is_same));
        }
    }
    let is_short_closed_list = |list: &&Arc<Vocabulary>| is_closed && list.len() <= 100;
    let without_spaces_or_plural = |text: &str| {
        fold_words(text)
            .replace(' ', "")
            .trim_end_matches('s')
            .to_owned()
    };
    let alike = lists
        .iter()
        .filter(is_short_closed_list)
        .flat_map(|list| list.terms())
        .find(|term| without_spaces_or_plural(&term.label) == without_spaces_or_plural(heading));
    // A rule that only watches the spelling of names should not answer with a code.
    let respelling = || {
        let found = lists.iter().find_map(|list| list.misspelling_of(heading));
        found.filter(|_| !(rule.allow_names && rule.allow_unknown))
    };
    if let Some(term) = alike.or_else(respelling) {
        return Some(fault(
            format!(
                "\"{quoted}\" is not in the list. Did you mean {}?",
                term.label
            ),
            &[term],
            false,
        ));
    }
    // Where an unknown value is a fault anyway, a guess at it raises no false alarm.
    let guesses = rule.allow_names && (is_closed || rule.unknown.is_some());
    if let Some(term) = guesses.then(|| misspelled_name(heading, lists)).flatten() {
        let message = format!(
            "\"{quoted}\" is not in the list. Did you mean {}?",
            term.label
        );
        return Some(fault(message, &[term], false));
    }
    // A partial list says nothing about a value that it lacks.
    if rule.allow_unknown || (is_partial && rule.unknown.is_none()) {
        return None;
    }
    let titles = lists
        .iter()
        .map(|list| list.title())
        .collect::<Vec<_>>()
        .join(" or ");
    let message = if is_closed {
        format!("\"{quoted}\" is not in {titles}. Pick a term from the list.")
    } else {
        format!("\"{quoted}\" was not found in {titles}. It may still be right; check it.")
    };
    Some(ValueFault {
        severity: if is_closed {
            Severity::Error
        } else {
            rule.unknown.unwrap_or(Severity::Note)
        },
        message: cell.step.message.clone().unwrap_or_else(|| message.into()),
        replacements: Vec::new(),
        safe: false,
    })
}

/// Whether the text's capitals may make it another word: the acronym SALT is not Salt, and May is
/// not the code for Malay.
fn is_other_word(text: &str, term: &Term, is_closed: bool) -> bool {
    match text.contains(char::is_lowercase) {
        false => !is_closed && text.len() <= 5,
        true => text.len() == 3 && !term.name.is_empty() && !term.name.starts_with(text),
    }
}

/// Whether the text says that there is no value, and matches a term's short code only by chance.
fn names_nothing(text: &str, lookups: &[Lookup]) -> bool {
    let is_code = |lookup: &Lookup| matches!(lookup, Lookup::Variant(terms) if terms.iter().all(|term| !term.name.is_empty()));
    // In lower case, `no` is likelier Norwegian.
    is_placeholder(text)
        && text != "no"
        && fold_words(text).len() <= 3
        && lookups.iter().any(is_code)
}

/// The name of a coded term that is one edit away from `text`, as a suggestion.
fn misspelled_name(text: &str, lists: &[Arc<Vocabulary>]) -> Option<Term> {
    let text = fold_words(text);
    let short = lists
        .iter()
        .filter(|list| text.len() > 4 && list.len() <= 1000);
    let mut names = short.flat_map(|list| list.terms()).map(|term| term.name);
    names
        .find(|name| strsim::osa_distance(&fold_words(name), &text) == 1)
        .map(Term::new)
}

fn passes(lookup: &Lookup, text: &str, rule: &TermRule) -> bool {
    match lookup {
        Lookup::Exact(_) => true,
        // Some guidelines ban accents, so leaving them off a heading is no fault.
        Lookup::Respelled(term) => {
            let is_unaccented =
                !term.label.is_ascii() && to_ascii(&term.label).as_deref() == Some(text);
            // AAT's labels are in lower case, but a heading starts with a capital.
            let (mut written, mut label) = (text.chars(), term.label.chars());
            let is_capitalized =
                written.next() == label.next().map(|c| c.to_ascii_uppercase()) && written.eq(label);
            is_unaccented || (rule.subdivided && is_capitalized)
        }
        Lookup::Variant(terms) => rule.allow_names && terms.iter().any(|term| term.name == text),
        Lookup::Unknown => false,
    }
}

/// A coded field takes `code - name` however the name is worded, unless it is another term's.
fn is_coded_term(cell: &CellContext, text: &str, rule: &TermRule) -> bool {
    let Some((field, term)) = cell
        .field()
        .filter(|field| field.coded)
        .and_then(|field| Some((field, field.term(text)?)))
    else {
        return false;
    };
    let is_name = fold_words(&term.name) == fold_words(text)
        || term.variants.iter().any(|variant| variant == text);
    (rule.allow_names && is_name)
        || Field::code_and_name(text).is_some_and(|(code, name)| {
            code == term.label
                && field
                    .term(name)
                    .is_none_or(|named| named.label == code || term.name == name)
        })
}

fn is_code_and_name(text: &str, lists: &[Arc<Vocabulary>]) -> bool {
    text.split_once(" - ").is_some_and(|(code, name)| {
        lists
            .iter()
            .any(|list| matches!(list.lookup(code), Lookup::Exact(term) if term.name == name))
    })
}
