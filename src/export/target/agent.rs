//! The role and the kind of a name, for a target that writes them beside it.

use foldhash::HashMap;

use super::plan::{Plan, Source};
use crate::value::name::looks_corporate;
use crate::vocab;

/// The names of one source.
pub struct AgentColumn<'a> {
    role_column: Option<usize>,
    kind_column: Option<usize>,
    /// The MARC relator code that the header or the field implies.
    usual_relator: String,
    relators: HashMap<&'a str, Option<String>>,
}

impl<'a> AgentColumn<'a> {
    pub fn new(&Plan { sheet, mapping, .. }: &Plan<'a>, source: &Source) -> Self {
        let group = mapping.group(source.column);
        let part = |wanted: &str| {
            (0..sheet.column_count()).find(|&column| {
                group.is_some()
                    && mapping.group(column) == group
                    && mapping.field(column).is_some_and(|it| it.part == wanted)
            })
        };
        let by_term = match source.field.map(|field| field.dc.as_str()) {
            Some("dcterms:creator") => "cre",
            Some("dcterms:publisher") => "pbl",
            _ => "ctb",
        };
        let header = sheet.header(source.column);
        let last_word = header
            .rsplit(|c: char| !c.is_alphabetic())
            .find(|it| !it.is_empty());
        Self {
            role_column: part("qualifier"),
            kind_column: part("type"),
            usual_relator: last_word
                .filter(|it| it.len() > 3)
                .and_then(relator)
                .unwrap_or_else(|| by_term.to_owned()),
            relators: HashMap::default(),
        }
    }

    /// The code, and the column of a role that has none.
    pub fn relator(&mut self, plan: &Plan<'a>, row: usize) -> (&str, Option<usize>) {
        let role = self
            .role_column
            .map_or("", |it| plan.sheet.cell(row, it).trim());
        if role.is_empty() {
            return (&self.usual_relator, None);
        }
        let code = || {
            let term = plan.mapping.field(self.role_column?)?.term(role);
            term.and_then(|term| relator(&term.label))
                .or_else(|| relator(role))
        };
        match self.relators.entry(role).or_insert_with(code) {
            Some(code) => (code, None),
            None => (&self.usual_relator, self.role_column),
        }
    }

    /// Whether it is an organization, and whether that is a guess.
    pub fn is_organization(&self, plan: &Plan, row: usize, name: &str) -> (bool, bool) {
        let kind = self
            .kind_column
            .map_or("", |it| plan.sheet.cell(row, it).trim());
        match kind.get(..3) {
            Some(start) => (!start.eq_ignore_ascii_case("per"), false),
            None => (self.usual_relator == "pbl" || looks_corporate(name), true),
        }
    }
}

fn relator(role: &str) -> Option<String> {
    let relators = vocab::get("relators")?;
    let find = |text: &str| relators.lookup(text).into_term();
    let term = find(role).or_else(|| find(&crate::value::case::capitalize(role)))?;
    Some(term.id.rsplit('/').next()?.to_owned())
}
