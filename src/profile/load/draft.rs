//! A profile while its files are being merged.

use std::mem::take;

use toml::Spanned;

use super::format::FieldEntry;
use super::references::Definitions;
use super::source::{Origin, Source};
use super::verify::{self, field_names};
use crate::profile::error::ProfileError;
use crate::profile::schema::list::{Lists, LocalList};
use crate::profile::schema::rule::Kind;
use crate::profile::schema::{Field, GuidedForm, Rule, Starter, Workflow};

#[derive(Default)]
pub struct Draft {
    pub detect_separators: bool,
    pub detect_columns: bool,
    pub fields: Vec<Field>,
    pub rules: Vec<(Origin, Rule)>,
    pub forms: Vec<GuidedForm>,
    pub phrases: Vec<GuidedForm>,
    pub starters: Vec<Starter>,
    pub workflow: Option<Workflow>,
    pub lists: Lists,
    pub definitions: Definitions,
}

impl Draft {
    /// Adds the files of one profile. Each step covers all of them before the next starts, so a
    /// rule may use a field, list or name from any of the files.
    pub fn add_files(
        &mut self,
        label: Option<&str>,
        mut sources: Vec<Source>,
    ) -> Result<(), ProfileError> {
        for Source { origin, content } in &mut sources {
            self.detect_separators = content.detect_separators.unwrap_or(self.detect_separators);
            self.detect_columns = content.detect_columns.unwrap_or(self.detect_columns);
            self.definitions.add(origin, content)?;
            for list in take(&mut content.list) {
                self.lists.add(list);
            }
            if let Some(workflow) = content.workflow.take() {
                if let Some((mark, reason)) = workflow.get_ref().invalid_mark() {
                    return Err(origin.of(&workflow).mistake_at(mark, reason));
                }
                self.workflow = Some(workflow.into_inner());
            }
            for form in take(&mut content.form) {
                self.add_form(&origin.of(&form), form.into_inner())?;
            }
        }
        for Source { origin, content } in &mut sources {
            for entry in take(&mut content.field) {
                let rules = self.add_field(&origin.of(&entry), label, entry.into_inner())?;
                content.rule.extend(rules);
            }
            content.rule.sort_by_key(|rule| rule.span().start);
        }
        for source in &mut sources {
            self.add_typing_aids(source)?;
        }
        for (origin, condition) in self.definitions.conditions() {
            verify::condition(origin, condition, &self.fields)?;
        }
        for Source { origin, content } in &mut sources {
            for rule in take(&mut content.rule) {
                self.add_rule(origin.of(&rule), rule.into_inner())?;
            }
        }
        sources
            .iter()
            .try_for_each(|source| self.set_severities(source))
    }

    fn add_typing_aids(&mut self, source: &mut Source) -> Result<(), ProfileError> {
        let Source { origin, content } = source;
        for phrase in take(&mut content.phrase) {
            for name in &phrase.get_ref().on {
                verify::field_name(&origin.of(&phrase), name, &self.fields)?;
            }
            phrase.into_inner().add_to(&mut self.phrases);
        }
        for starter in take(&mut content.starter) {
            for name in starter.get_ref().values.keys() {
                if !self.fields.iter().any(|field| field.is_named(name)) {
                    return Err(origin.of(&starter).unknown(
                        "field",
                        name,
                        field_names(&self.fields),
                    ));
                }
            }
            starter.into_inner().add_to(&mut self.starters);
        }
        for (carry, names) in take(&mut content.next_item) {
            for name in names {
                verify::field_name(&origin.of(&name), name.get_ref(), &self.fields)?;
                let name = [name.into_inner()];
                for field in self.fields.iter_mut().filter(|field| field.is_among(&name)) {
                    field.next_item = Some(carry);
                }
            }
        }
        Ok(())
    }

    fn add_form(&mut self, origin: &Origin, form: GuidedForm) -> Result<(), ProfileError> {
        if let Some(label) = form.unknown_label() {
            let labels = form.parts.iter().map(|part| part.label.as_str());
            return Err(origin.unknown("part", label, labels));
        }
        self.forms.retain(|inherited| inherited.title != form.title);
        self.forms.push(form);
        Ok(())
    }

    /// Returns the rules written under the field.
    fn add_field(
        &mut self,
        origin: &Origin,
        label: Option<&str>,
        mut entry: FieldEntry,
    ) -> Result<Vec<Spanned<Rule>>, ProfileError> {
        let lists = entry.lists.as_deref().unwrap_or(&[]);
        verify::list_names(origin, lists, &self.fields, &self.lists)?;
        if let Some(from) = &entry.name_from {
            for name in from.unless.keys().chain([&from.field]) {
                verify::field_name(origin, name, &self.fields)?;
            }
        }
        let mut rules = take(&mut entry.rule);
        for rule in &mut rules {
            rule.get_mut().on.insert(0, entry.name.clone());
        }
        let position = |name: &str| self.fields.iter().position(|field| field.is_named(name));
        let existing = |name: &str| {
            position(name).ok_or_else(|| origin.unknown("field", name, field_names(&self.fields)))
        };
        let index = match &entry.was {
            Some(former_name) => Some(existing(former_name)?),
            None => position(&entry.name),
        };
        if let Some(index) = index {
            entry.apply(&mut self.fields[index], label);
        } else {
            let mut field = match &entry.of {
                Some(parent) => Field::form_of(&self.fields[existing(parent)?]),
                None => Field::default(),
            };
            entry.apply(&mut field, label);
            self.fields.push(field);
        }
        Ok(rules)
    }

    /// A rule with an inherited id takes that rule's place in the order.
    fn add_rule(&mut self, origin: Origin, rule: Rule) -> Result<(), ProfileError> {
        let earlier = self.rules.iter_mut().find(|(_, known)| known.id == rule.id);
        if earlier
            .as_ref()
            .is_some_and(|(known, _)| known.depth == origin.depth)
        {
            let message = format!(
                "an earlier rule is also called `{}`. Give each its own id.",
                rule.id
            );
            return Err(origin.mistake_at(&rule.id, message));
        }
        verify::rule(&origin, &rule, &self.fields, &self.lists)?;
        match earlier {
            Some(inherited) => *inherited = (origin, rule),
            None => self.rules.push((origin, rule)),
        }
        Ok(())
    }

    fn set_severities(&mut self, source: &Source) -> Result<(), ProfileError> {
        for (id, level) in &source.content.severity {
            let ids = || self.rules.iter().map(|(_, rule)| rule.id.as_str());
            let Some(index) = ids().position(|known| known == id.get_ref()) else {
                return Err(source.origin.of(id).unknown("rule", id.get_ref(), ids()));
            };
            match level.severity() {
                Some(severity) => self.rules[index].1.severity = severity,
                None => drop(self.rules.remove(index)),
            }
        }
        Ok(())
    }

    /// A list named after a field is added to the field's lists, and to each of its `term` rules
    /// that names its own lists.
    pub fn add_local_list(&mut self, LocalList { name, terms }: LocalList) {
        let Some(field) = self.fields.iter_mut().find(|field| field.is_named(&name)) else {
            if self.lists.names().any(|known| known == name) {
                self.lists.add_terms(name, terms);
            }
            return;
        };
        let name = format!("local {name}");
        if !field.list_names.contains(&name) {
            field.list_names.push(name.clone());
            for (_, rule) in &mut self.rules {
                if let Kind::Term(term) = &mut rule.kind
                    && !term.lists.is_empty()
                    && field.is_among(&rule.on)
                {
                    term.lists.push(name.clone());
                }
            }
        }
        self.lists.add_terms(name, terms);
    }
}
