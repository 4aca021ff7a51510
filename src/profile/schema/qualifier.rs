//! Fields that are qualified forms of another, such as `Title: Serial Title` of `Title`.

use super::Field;
use super::list::Lists;
use crate::vocab::{Term, Vocabulary};

/// The `part` of the field that holds a group's qualifier.
pub const PART: &str = "qualifier";

impl Field {
    /// A new qualified form, which starts with its parent's help and rules.
    pub(in crate::profile) fn form_of(parent: &Field) -> Self {
        let mut sets = parent.sets.clone();
        sets.push(parent.name.clone());
        Self {
            parent: parent.name.clone(),
            sets,
            aliases: Vec::new(),
            former_names: Vec::new(),
            group: String::new(),
            part: String::new(),
            unqualified: String::new(),
            required: false,
            ..parent.clone()
        }
    }

    /// The name that a field shares with its qualified forms.
    pub fn family(&self) -> &str {
        if self.parent.is_empty() {
            &self.name
        } else {
            &self.parent
        }
    }

    /// What follows the colon in its name, and then in its aliases.
    fn labels(&self) -> impl Iterator<Item = &str> {
        let headers = [&self.name].into_iter().chain(&self.aliases);
        headers.filter_map(|header| header.strip_prefix(&self.parent)?.strip_prefix(": "))
    }

    /// Every way to write its qualifier: code, label, or both. None unless it is a qualified form.
    pub(in crate::profile) fn spellings(&self) -> Vec<String> {
        if self.parent.is_empty() {
            return Vec::new();
        }
        let both = self
            .labels()
            .map(|label| format!("{} - {label}", self.qualifier));
        let labels = self.labels().map(str::to_owned);
        let code = [self.qualifier.clone()];
        code.into_iter().chain(labels).chain(both).collect()
    }

    /// The profile's own code stays as an alias, so that a header with it still matches.
    fn take_code_from(&mut self, list: &Vocabulary) {
        let term = list.lookup(&self.qualifier).into_term();
        if let Some(term) = term.filter(|term| term.label != self.qualifier) {
            let former = std::mem::replace(&mut self.qualifier, term.label);
            self.aliases.push(format!("{}: {former}", self.parent));
        }
    }

    fn as_term(&self) -> Term {
        let mut labels = self.labels().filter(|label| *label != self.qualifier);
        Term {
            label: self.qualifier.clone(),
            name: labels.next().unwrap_or_default().to_owned(),
            variants: labels.map(str::to_owned).collect(),
            note: self.hint.clone(),
            ..Term::default()
        }
    }
}

/// Adds a term for each qualified form to the first list of its group's qualifier field. Where that
/// list is installed, each form then takes its code from it.
pub fn fill_lists(fields: &mut [Field], lists: &mut Lists) {
    let choosers = fields.iter().filter(|field| field.part == PART);
    let choosers: Vec<(String, String)> = choosers
        .filter_map(|field| Some((field.group.clone(), field.list_names.first()?.clone())))
        .collect();
    for (group, list) in choosers {
        let is_form = |field: &Field| !field.parent.is_empty() && field.parent == group;
        let forms = fields.iter().filter(|field| is_form(field));
        let terms: Vec<Term> = forms.map(Field::as_term).collect();
        if !terms.is_empty() {
            lists.add_qualifiers(list.clone(), terms);
        }
        if let Some(installed) = lists.is_replaced(&list).then(|| lists.get(&list)).flatten() {
            let forms = fields.iter_mut().filter(|field| is_form(field));
            forms.for_each(|form| form.take_code_from(&installed));
        }
    }
}
