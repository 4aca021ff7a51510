//! Named patterns, named conditions and references to lists.
//!
//! All are replaced with what they stand for while the profile loads, so the checker never sees
//! them. That is only text substitution: a bundled pattern is still compiled on first use.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::mem::take;
use std::ops::Range;
use std::rc::Rc;

use toml::Spanned;

use super::format::ProfileFile;
use super::source::Origin;
use crate::profile::error::{ProfileError, advice};
use crate::profile::schema::list::{ListSelection, Lists};
use crate::profile::schema::rule::{Condition, Kind, Pair};
use crate::profile::schema::{Pattern, Rule};
use crate::profile::toml_file::TextOrTable;
use crate::vocab::{self, Term};

/// A longer list would make a pattern slow to compile.
const MAX_TERMS: usize = 5000;
/// Stops patterns that double in length at each level before they fill the memory.
const MAX_PATTERN_BYTES: usize = 1 << 20;
/// An empty character class.
const MATCHES_NOTHING: &str = "[a&&b]";

type Named<T> = BTreeMap<String, (Origin, T)>;

#[derive(Default)]
pub struct Definitions {
    patterns: Named<TextOrTable<ListSelection>>,
    conditions: Named<Condition>,
    /// The depth of the profile that first declared each list.
    list_depths: BTreeMap<String, usize>,
}

impl Definitions {
    /// Takes the file's named patterns and conditions, which replace inherited ones.
    pub fn add(&mut self, origin: &Origin, file: &mut ProfileFile) -> Result<(), ProfileError> {
        for list in &file.list {
            self.list_depths
                .entry(list.name.clone())
                .or_insert(origin.depth);
        }
        define(&mut self.patterns, origin, take(&mut file.patterns))?;
        define(&mut self.conditions, origin, take(&mut file.conditions))
    }

    pub fn conditions(&self) -> impl Iterator<Item = &(Origin, Condition)> {
        self.conditions.values()
    }

    /// Replaces every reference in the rules, and refuses a user's invalid pattern.
    pub fn resolve(
        &self,
        rules: Vec<(Origin, Rule)>,
        lists: &Lists,
    ) -> Result<Vec<Rule>, ProfileError> {
        let mut users = self
            .patterns
            .iter()
            .filter(|(_, (origin, _))| !origin.is_bundled())
            .peekable();
        let mut resolver = Resolver {
            definitions: self,
            lists,
            has_user_patterns: users.peek().is_some(),
            expanded: BTreeMap::new(),
            in_progress: Vec::new(),
            vocabularies: BTreeMap::new(),
        };
        // A mistake in a definition is reported there, even if no rule uses it.
        for (name, (origin, _)) in users {
            resolver.named(origin, name)?;
        }
        for (origin, condition) in self.conditions() {
            for pattern in condition.patterns() {
                resolver.pattern(origin, pattern)?;
            }
        }
        let resolve =
            |(origin, mut rule): (Origin, Rule)| resolver.rule(&origin, &mut rule).map(|()| rule);
        rules.into_iter().map(resolve).collect()
    }
}

fn define<T>(
    known: &mut Named<T>,
    file: &Origin,
    new: BTreeMap<Spanned<String>, T>,
) -> Result<(), ProfileError> {
    for (name, value) in new {
        let (origin, name) = (file.of(&name), name.into_inner());
        if !is_name(&name) {
            return Err(origin.mistake(format!(
                "`{name}` cannot be a name. Start it with a letter, and use no braces."
            )));
        }
        if let Some((earlier, _)) = known.insert(name.clone(), (origin.clone(), value))
            && earlier.depth == origin.depth
        {
            let file = &earlier.file.name;
            return Err(origin.mistake(format!(
                "`{name}` is also defined in {file}. Rename one of them."
            )));
        }
    }
    Ok(())
}

struct Resolver<'a> {
    definitions: &'a Definitions,
    lists: &'a Lists,
    /// A user's definition may have changed a bundled rule's pattern, which then needs checking.
    has_user_patterns: bool,
    /// Named patterns that are done.
    expanded: BTreeMap<&'a str, String>,
    /// Named patterns that are being expanded, to detect one that uses itself.
    in_progress: Vec<&'a str>,
    vocabularies: BTreeMap<String, Rc<[Term]>>,
}

impl Resolver<'_> {
    fn rule(&mut self, origin: &Origin, rule: &mut Rule) -> Result<(), ProfileError> {
        for pattern in rule.patterns() {
            self.pattern(origin, pattern)?;
        }
        let named = &self.definitions.conditions;
        for condition in &mut rule.when {
            if let Some(name) = &condition.name {
                let unknown =
                    || origin.unknown("condition", name, named.keys().map(String::as_str));
                *condition = named.get(name).ok_or_else(unknown)?.1.clone();
            }
        }
        let Some(selection) = rule.from_list.take() else {
            return Ok(());
        };
        let entries = self.select(origin, &selection)?;
        // A rule with an empty `table` or no `pairs` would apply to every value.
        if entries.is_empty() {
            return Err(origin.mistake_at(
                "from_list",
                "`from_list` selects no terms. Check its list and its `text`.",
            ));
        }
        match &mut rule.kind {
            Kind::Forbid(forbid) => {
                for (text, replacement) in entries {
                    forbid.table.entry(text).or_insert(replacement);
                }
            }
            Kind::Implies(implies) => {
                implies
                    .pairs
                    .extend(entries.into_iter().map(|(text, implied)| Pair {
                        has: vec![text],
                        matches: None,
                        add: vec![implied],
                    }))
            }
            _ => {
                return Err(origin.mistake_at(
                    "from_list",
                    "only a `forbid` or an `implies` rule takes `from_list`.",
                ));
            }
        }
        Ok(())
    }

    fn pattern(&mut self, origin: &Origin, pattern: &Pattern) -> Result<(), ProfileError> {
        let written = pattern.written();
        let has_references = origin.allows_references && next_reference(written).is_some();
        if has_references {
            pattern.set_expanded(self.expand(origin, written)?);
        }
        if !origin.is_bundled() || (has_references && self.has_user_patterns) {
            pattern
                .regex()
                .map_err(|error| invalid(origin, written, error))?;
        }
        Ok(())
    }

    fn expand(&mut self, origin: &Origin, written: &str) -> Result<String, ProfileError> {
        let (mut expanded, mut rest) = (String::new(), written);
        while let Some((range, name)) = next_reference(rest) {
            // The group keeps `|` inside, and `-x` keeps its spaces in a verbose pattern.
            expanded += &format!(
                "{}(?-x:{})",
                &rest[..range.start],
                self.named(origin, name)?
            );
            if expanded.len() > MAX_PATTERN_BYTES {
                return Err(origin.mistake_in(
                    written,
                    "this pattern is too long once its names are filled in. Use fewer of them.",
                ));
            }
            rest = &rest[range.end..];
        }
        Ok(expanded + rest)
    }

    /// The regular expression that `{{name}}` stands for: a named pattern, or else a list.
    fn named(&mut self, user: &Origin, name: &str) -> Result<String, ProfileError> {
        let Some((name, (origin, definition))) = self.definitions.patterns.get_key_value(name)
        else {
            let whole_list = ListSelection {
                list: name.to_owned(),
                ..ListSelection::default()
            };
            return self.any_term(user, &whole_list);
        };
        if let Some(expanded) = self.expanded.get(name.as_str()) {
            return Ok(expanded.clone());
        }
        if self.in_progress.contains(&name.as_str()) {
            let chain = self.in_progress.join(" uses ");
            return Err(user.mistake(format!("a pattern cannot use itself: {chain} uses {name}.")));
        }
        self.in_progress.push(name);
        let expanded = match definition {
            TextOrTable::Table(selection) => self.any_term(origin, selection)?,
            TextOrTable::Text(written) => {
                let pattern = Pattern::from(written.clone());
                self.pattern(origin, &pattern)?;
                pattern.source().to_owned()
            }
        };
        self.in_progress.pop();
        self.expanded.insert(name, expanded.clone());
        Ok(expanded)
    }

    fn any_term(
        &mut self,
        origin: &Origin,
        selection: &ListSelection,
    ) -> Result<String, ProfileError> {
        let mut entries = self.select(origin, selection)?;
        if entries.is_empty() {
            return Ok(MATCHES_NOTHING.to_owned());
        }
        // The first alternative that matches wins, so "Map" must not come before "Map case".
        entries.sort_by_key(|(text, _)| Reverse(text.len()));
        let escaped: Vec<String> = entries
            .iter()
            .map(|(text, _)| regex::escape(text))
            .collect();
        Ok(escaped.join("|"))
    }

    /// The selection's `text` and `gives`, filled in for each term or each of its variants.
    fn select(
        &mut self,
        origin: &Origin,
        selection: &ListSelection,
    ) -> Result<Vec<(String, String)>, ProfileError> {
        let terms = self.terms(origin, &selection.list)?;
        let templates =
            [&selection.text, &selection.gives].map(|given| given.as_deref().unwrap_or("{label}"));
        if !origin.is_bundled() {
            verify_selection(origin, selection, &templates, &terms)?;
        }
        if let Some(names) = selection.names.as_ref().filter(|_| !origin.is_bundled()) {
            names
                .regex()
                .map_err(|error| invalid(origin, names.written(), error))?;
        }
        let uses = |slot: &str| templates.iter().any(|template| template.contains(slot));
        let (uses_name, uses_variant) = (uses("{name}"), uses("{variant}"));
        let is_selected = |term: &&Term| {
            !(selection.except.contains(&term.label) || (uses_name && term.name.is_empty()))
                && selection
                    .names
                    .iter()
                    .all(|names| names.is_match(&term.name))
        };
        let mut entries = Vec::new();
        for term in terms.iter().filter(is_selected) {
            let mut variants = if uses_variant {
                spellings(term)
            } else {
                vec![String::new()]
            };
            variants.retain(|variant| !selection.except.contains(variant));
            for variant in variants {
                entries.push(
                    templates
                        .map(|template| fill(template, term, &variant))
                        .into(),
                );
            }
        }
        Ok(entries)
    }

    fn terms(&mut self, origin: &Origin, name: &str) -> Result<Rc<[Term]>, ProfileError> {
        // A list that an extending profile declares must not hide the vocabulary that is meant here.
        let is_visible = |name: &str| {
            self.definitions
                .list_depths
                .get(name)
                .is_some_and(|depth| *depth >= origin.depth)
        };
        if is_visible(name) {
            return Ok(self.lists.terms(name).unwrap_or_default().into());
        }
        if let Some(terms) = self.vocabularies.get(name) {
            return Ok(terms.clone());
        }
        let message = match vocab::get(name) {
            Some(vocabulary) if vocabulary.len() <= MAX_TERMS => {
                let terms: Rc<[Term]> = vocabulary.terms().collect();
                self.vocabularies.insert(name.to_owned(), terms.clone());
                return Ok(terms);
            }
            Some(_) => format!(
                "`{name}` has more than {MAX_TERMS} terms, too many to use here. Check it with a `term` rule."
            ),
            None if vocab::names().iter().any(|known| known == name) => {
                format!(
                    "the vocabulary `{name}` is not installed. Run `recto vocab install {name}`."
                )
            }
            None => {
                let vocabularies = vocab::names();
                let known = self
                    .definitions
                    .patterns
                    .keys()
                    .chain(&vocabularies)
                    .map(String::as_str);
                let known = known.chain(self.lists.names().filter(|name| is_visible(name)));
                format!(
                    "there is no pattern or list named `{name}`.{}",
                    advice(name, known)
                )
            }
        };
        let as_reference = format!("{{{{{name}}}}}");
        Err(if origin.file.text.contains(&as_reference) {
            origin.mistake_in(&as_reference, message)
        } else {
            origin.mistake_at(name, message)
        })
    }
}

fn verify_selection(
    origin: &Origin,
    selection: &ListSelection,
    templates: &[&str],
    terms: &[Term],
) -> Result<(), ProfileError> {
    for template in templates {
        if fill(template, &Term::default(), "").contains('{') {
            let message = format!("`{template}` may use only {{label}}, {{name}} and {{variant}}.");
            return Err(origin.mistake_at(template, message));
        }
    }
    let is_known = |text: &String| {
        terms
            .iter()
            .any(|term| term.label == *text || spellings(term).contains(text))
    };
    match selection.except.iter().find(|text| !is_known(text)) {
        Some(text) => {
            Err(origin.unknown("term", text, terms.iter().map(|term| term.label.as_str())))
        }
        None => Ok(()),
    }
}

fn fill(template: &str, term: &Term, variant: &str) -> String {
    template
        .replace("{label}", &term.label)
        .replace("{name}", &term.name)
        .replace("{variant}", variant)
}

/// A term's variants. An abbreviation such as `N.H.` also counts as `N. H.`, `N.H` and `N. H`.
fn spellings(term: &Term) -> Vec<String> {
    let mut spellings = Vec::new();
    for variant in term.variants.iter().filter(|variant| !variant.is_empty()) {
        let Some(stem) = variant.strip_suffix('.') else {
            spellings.push(variant.clone());
            continue;
        };
        let unspaced = stem.replace(". ", ".");
        for stem in [unspaced.replace('.', ". "), unspaced] {
            spellings.extend([format!("{stem}."), stem]);
        }
    }
    spellings.sort();
    spellings.dedup();
    spellings
}

/// The first `{{name}}` whose opening brace is not escaped.
fn next_reference(pattern: &str) -> Option<(Range<usize>, &str)> {
    pattern.match_indices('{').find_map(|(start, _)| {
        let (inside, _) = pattern[start..].strip_prefix("{{")?.split_once("}}")?;
        let backslashes = pattern[..start]
            .bytes()
            .rev()
            .take_while(|&byte| byte == b'\\');
        let is_reference = backslashes.count() % 2 == 0 && is_name(inside.trim());
        is_reference.then(|| (start..start + inside.len() + 4, inside.trim()))
    })
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && !text.contains(['{', '}'])
}

fn invalid(origin: &Origin, written: &str, error: &regex::Error) -> ProfileError {
    let error = error.to_string();
    let cause = error.lines().last().unwrap_or("");
    let cause = cause.trim_start_matches("error: ").trim_end_matches('.');
    let mut message = format!("the pattern `{written}` is not valid: {cause}.");
    if !origin.allows_references && next_reference(written).is_some() {
        message += " To use a name in braces, put `format = 2` at the top of this file.";
    }
    origin.mistake_at(written, message)
}
