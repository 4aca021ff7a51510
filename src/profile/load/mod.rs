//! Merging a profile with those that it extends, and refusing one that makes no sense.

pub mod catalog;
mod format;

use std::sync::Arc;

use format::{FieldEntry, File};
use toml::Spanned;

use super::error::{ProfileError, advice};
use super::schema::list::{Lists, LocalList};
use super::schema::rule::Kind;
use super::schema::{Field, GuidedForm, Profile, Rule, qualifier};
use super::toml_file::TomlFile;
use crate::vocab;

/// A longer chain of `extends` is taken for a circle.
const MOST_ANCESTORS: usize = 16;

#[derive(Default)]
struct Draft {
    label: Option<String>,
    detect_separators: bool,
    fields: Vec<Field>,
    rules: Vec<Rule>,
    forms: Vec<GuidedForm>,
    lists: Lists,
}

pub fn load(source: &TomlFile, local_lists: Vec<LocalList>) -> Result<Profile, ProfileError> {
    let mut draft = Draft::default();
    let title = draft.add_file(source, 0)?;
    local_lists
        .into_iter()
        .for_each(|list| draft.add_local_list(list));
    qualifier::fill_lists(&draft.fields, &mut draft.lists);
    let lists = Arc::new(draft.lists);
    let rules: Vec<Arc<Rule>> = draft.rules.into_iter().map(Arc::new).collect();
    for field in &mut draft.fields {
        let covering = rules.iter().filter(|rule| {
            (rule.on.is_empty() || field.is_among(&rule.on)) && !field.is_among(&rule.except)
        });
        field.rules = covering.cloned().collect();
        field.lists = lists.clone();
    }
    Ok(Profile {
        name: source.name.clone(),
        title: title.unwrap_or_else(|| source.name.clone()),
        label: draft.label.unwrap_or_else(|| source.name.clone()),
        fields: draft.fields,
        forms: draft.forms,
        rules,
        detect_separators: draft.detect_separators,
        lists,
    })
}

impl Draft {
    /// Adds a file after its ancestors, and gives its title.
    fn add_file(
        &mut self,
        source: &TomlFile,
        depth: usize,
    ) -> Result<Option<String>, ProfileError> {
        let file: File = source.parse()?;
        if let Some(parent) = &file.extends {
            let mistake = |message| source.mistake(parent.span().start, None, message);
            if depth == MOST_ANCESTORS {
                return Err(mistake(
                    "these profiles extend one another in a circle.".into(),
                ));
            }
            let parent = catalog::find(parent.get_ref(), Some(source))
                .map_err(|error| mistake(error.to_string()))?;
            self.add_file(&parent, depth + 1)?;
        }
        if file.signature.len() == 1 {
            let message = "a signature needs at least two headers, since one may match by chance.";
            return Err(source.mistake(0, Some("signature"), message.into()));
        }
        self.label = file.label.or(self.label.take());
        self.detect_separators = file.detect_separators.unwrap_or(self.detect_separators);
        file.list.into_iter().for_each(|list| self.lists.add(list));

        for form in file.form {
            if let Some(label) = form.get_ref().unknown_label() {
                let labels = form.get_ref().parts.iter().map(|part| part.label.as_str());
                return Err(unknown(source, form.span().start, "part", label, labels));
            }
            self.forms
                .retain(|inherited| inherited.title != form.get_ref().title);
            self.forms.push(form.into_inner());
        }

        let mut rules = file.rule;
        for entry in file.field {
            rules.extend(self.add_field(source, entry)?);
        }
        rules.sort_by_key(|rule| rule.span().start);
        let mut ids = Vec::new();
        for rule in rules {
            let (at, rule) = (rule.span().start, rule.into_inner());
            if ids.contains(&rule.id) {
                let message = format!(
                    "an earlier rule is also called `{}`. Give each its own id.",
                    rule.id
                );
                return Err(source.mistake(at, Some(&rule.id), message));
            }
            ids.push(rule.id.clone());
            self.verify(source, at, &rule)?;
            match self
                .rules
                .iter_mut()
                .find(|inherited| inherited.id == rule.id)
            {
                Some(inherited) => *inherited = rule,
                None => self.rules.push(rule),
            }
        }

        for (id, level) in file.severity {
            let Some(index) = self.rules.iter().position(|rule| rule.id == *id.get_ref()) else {
                let known = self.rules.iter().map(|rule| rule.id.as_str());
                return Err(unknown(
                    source,
                    id.span().start,
                    "rule",
                    id.get_ref(),
                    known,
                ));
            };
            match level.severity() {
                Some(severity) => self.rules[index].severity = severity,
                None => drop(self.rules.remove(index)),
            }
        }
        Ok(file.title)
    }

    /// A list for a field joins the field's lists, and those of its rules that name their own.
    fn add_local_list(&mut self, LocalList { name, terms }: LocalList) {
        let Some(field) = self.fields.iter_mut().find(|field| field.is_named(&name)) else {
            if self.lists.names().any(|known| known == name) {
                self.lists.add_terms(name, terms);
            }
            return;
        };
        let name = format!("local {name}");
        if !field.list_names.contains(&name) {
            field.list_names.push(name.clone());
            for rule in &mut self.rules {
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

    /// Gives back the field's own rules.
    fn add_field(
        &mut self,
        source: &TomlFile,
        entry: Spanned<FieldEntry>,
    ) -> Result<Vec<Spanned<Rule>>, ProfileError> {
        let (at, mut entry) = (entry.span().start, entry.into_inner());
        self.verify_lists(source, at, entry.lists.as_deref().unwrap_or(&[]))?;
        let mut rules = std::mem::take(&mut entry.rule);
        for rule in &mut rules {
            rule.get_mut().on.insert(0, entry.name.clone());
        }
        let known_as = entry.was.as_ref().unwrap_or(&entry.name);
        match self
            .fields
            .iter()
            .position(|field| field.is_named(known_as))
        {
            Some(index) => entry.apply(&mut self.fields[index]),
            None if entry.was.is_some() => {
                return Err(unknown(source, at, "field", known_as, self.field_names()));
            }
            None => {
                let mut field = match &entry.of {
                    Some(name) => {
                        let parent = self.fields.iter().find(|field| field.is_named(name));
                        let missing = || unknown(source, at, "field", name, self.field_names());
                        Field::form_of(parent.ok_or_else(missing)?)
                    }
                    None => Field::default(),
                };
                entry.apply(&mut field);
                self.fields.push(field);
            }
        }
        Ok(rules)
    }

    fn field_names(&self) -> impl Iterator<Item = &str> {
        self.fields
            .iter()
            .flat_map(|field| field.former_names.iter().chain([&field.name]))
            .map(String::as_str)
    }

    fn verify(&self, source: &TomlFile, at: usize, rule: &Rule) -> Result<(), ProfileError> {
        let targets = || {
            let sets = self
                .fields
                .iter()
                .flat_map(|field| &field.sets)
                .map(String::as_str);
            self.field_names()
                .chain(sets)
                .chain(self.fields.iter().map(|field| field.dc.as_str()))
                .chain(["required", "repeating"])
        };
        // A file with no fields leaves its sets for the files that extend it to fill.
        for name in rule
            .on
            .iter()
            .chain(&rule.except)
            .filter(|_| !self.fields.is_empty())
        {
            if !targets().any(|target| target == name) {
                return Err(unknown(source, at, "field or set", name, targets()));
            }
        }
        if let Some(name) = rule
            .reads()
            .chain(rule.paired())
            .find(|name| !targets().any(|target| target == *name))
        {
            return Err(unknown(source, at, "field", name, self.field_names()));
        }
        let parts = || self.fields.iter().map(|field| field.part.as_str());
        let mut wanted = rule
            .when
            .iter()
            .filter_map(|condition| condition.part.as_deref());
        if let Some(name) = wanted.find(|name| !parts().any(|part| part == *name)) {
            return Err(unknown(
                source,
                at,
                "part",
                name,
                parts().filter(|part| !part.is_empty()),
            ));
        }
        match &rule.kind {
            Kind::Term(term) => self.verify_lists(source, at, &term.lists)?,
            Kind::Derive(derive) if derive.form.is_some() == derive.decade.is_some() => {
                return Err(source.mistake(
                    at,
                    None,
                    "a derive rule takes either `form` or `decade`.".into(),
                ));
            }
            kind if kind.traits().needs_message && rule.message.is_none() => {
                return Err(source.mistake(
                    at,
                    None,
                    "this kind of rule needs a `message`.".into(),
                ));
            }
            _ => {}
        }
        // Tests cover the bundled patterns, which are left uncompiled until a sheet needs them.
        for pattern in rule
            .patterns()
            .into_iter()
            .filter(|_| source.path.is_some())
        {
            if let Err(error) = pattern.regex() {
                let error = error.to_string();
                let cause = error
                    .lines()
                    .last()
                    .unwrap_or("")
                    .trim_start_matches("error: ");
                let message = format!("the pattern `{}` is not valid: {cause}.", pattern.source());
                return Err(source.mistake(at, Some(pattern.source()), message));
            }
        }
        Ok(())
    }

    fn verify_lists(
        &self,
        source: &TomlFile,
        at: usize,
        names: &[String],
    ) -> Result<(), ProfileError> {
        if source.path.is_none() || names.is_empty() {
            return Ok(());
        }
        let vocabularies = vocab::names();
        let inherited = self.fields.iter().flat_map(|field| &field.list_names);
        let known: Vec<&str> = vocabularies
            .iter()
            .chain(inherited)
            .map(String::as_str)
            .chain(self.lists.names())
            .collect();
        match names.iter().find(|name| !known.contains(&name.as_str())) {
            Some(name) => Err(unknown(source, at, "list", name, known)),
            None => Ok(()),
        }
    }
}

fn unknown<'a>(
    source: &TomlFile,
    at: usize,
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> ProfileError {
    source.mistake(
        at,
        Some(name),
        format!("there is no {what} named `{name}`.{}", advice(name, known)),
    )
}
