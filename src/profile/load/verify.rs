//! Checking that a rule makes sense, and that the fields, parts and lists that it names exist.

use super::source::Origin;
use crate::profile::error::ProfileError;
use crate::profile::schema::list::Lists;
use crate::profile::schema::rule::{Condition, Kind};
use crate::profile::schema::{Field, Rule};
use crate::vocab;

pub fn rule(
    origin: &Origin,
    rule: &Rule,
    fields: &[Field],
    lists: &Lists,
) -> Result<(), ProfileError> {
    // A profile with no fields leaves its sets for the profiles that extend it to fill.
    let mut covered = rule.on.iter().chain(&rule.except);
    if !fields.is_empty()
        && let Some(name) = covered.find(|name| !is_target(name, fields))
    {
        return Err(origin.unknown("field or set", name, targets(fields)));
    }
    for name in rule.reads().chain(rule.paired()) {
        field_name(origin, name, fields)?;
    }
    for one in &rule.when {
        condition(origin, one, fields)?;
    }
    match &rule.kind {
        Kind::Term(term) => list_names(origin, &term.lists, fields, lists),
        Kind::Derive(derive) if derive.form.is_some() == derive.decade.is_some() => {
            Err(origin.mistake("a derive rule takes either `form` or `decade`."))
        }
        Kind::File { .. } | Kind::FileFacts(_) | Kind::FileLimit(_) if !rule.when.is_empty() => {
            Err(origin.mistake("a rule about files takes `only` and `unless`, but no `when`."))
        }
        kind if kind.traits().needs_message && rule.message.is_none() => {
            Err(origin.mistake("this kind of rule needs a `message`."))
        }
        _ => Ok(()),
    }
}

pub fn condition(
    origin: &Origin,
    condition: &Condition,
    fields: &[Field],
) -> Result<(), ProfileError> {
    if let Some(name) = &condition.field {
        field_name(origin, name, fields)?;
    }
    let parts = || fields.iter().map(|field| field.part.as_str());
    match &condition.part {
        Some(name) if !parts().any(|part| part == name) => {
            Err(origin.unknown("part", name, parts().filter(|part| !part.is_empty())))
        }
        _ => Ok(()),
    }
}

pub fn list_names(
    origin: &Origin,
    names: &[String],
    fields: &[Field],
    lists: &Lists,
) -> Result<(), ProfileError> {
    if origin.is_bundled() || names.is_empty() {
        return Ok(());
    }
    let vocabularies = vocab::names();
    let inherited = fields.iter().flat_map(|field| &field.list_names);
    let known: Vec<&str> = vocabularies
        .iter()
        .chain(inherited)
        .map(String::as_str)
        .chain(lists.names())
        .collect();
    match names.iter().find(|name| !known.contains(&name.as_str())) {
        Some(name) => Err(origin.unknown("list", name, known)),
        None => Ok(()),
    }
}

/// Including the names that fields had before they were renamed.
pub fn field_names(fields: &[Field]) -> impl Iterator<Item = &str> {
    fields
        .iter()
        .flat_map(|field| field.former_names.iter().chain([&field.name]))
        .map(String::as_str)
}

pub fn field_name(origin: &Origin, name: &str, fields: &[Field]) -> Result<(), ProfileError> {
    if is_target(name, fields) {
        return Ok(());
    }
    Err(origin.unknown("field", name, field_names(fields)))
}

fn is_target(name: &str, fields: &[Field]) -> bool {
    targets(fields).any(|target| target == name)
}

/// Every name by which a rule can refer to fields.
fn targets(fields: &[Field]) -> impl Iterator<Item = &str> {
    let sets = fields.iter().flat_map(|field| &field.sets);
    field_names(fields)
        .chain(sets.map(String::as_str))
        .chain(fields.iter().map(|field| field.dc.as_str()))
        .chain(["required", "repeating"])
}
