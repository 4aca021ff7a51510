//! Telling a column's Dublin Core meaning from the words of its header and from its values.

use super::lexicon::{Certainty, HeaderRule, LEXICON};
use super::values::ValueKinds;
use super::words::Words;

/// What is known of one column.
pub struct Evidence {
    /// Of the header, and of the second header row if there is one.
    pub headers: Vec<Words>,
    pub values: ValueKinds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Meaning {
    /// A field of the `dc` profile.
    pub field: &'static str,
    pub certainty: Certainty,
}

/// The meaning of each column that has evidence. `has_title` tells whether one of the others is
/// the title.
pub fn meanings(columns: &[Option<&Evidence>], has_title: bool) -> Vec<Option<Meaning>> {
    let rule = |column: usize, needs_title| columns[column]?.rule(needs_title);
    let mut rules: Vec<_> = (0..columns.len()).map(|at| rule(at, false)).collect();
    let is_title = |rule: &usize| LEXICON.rules[*rule].field.as_deref() == Some("Title");
    if !has_title && !rules.iter().flatten().any(is_title) {
        let candidates =
            (0..columns.len()).filter_map(|at| Some((rule(at, true).filter(is_title)?, at)));
        if let Some((rule, column)) = candidates.min() {
            rules[column] = Some(rule);
        }
    }
    let meaning = |rule: Option<usize>| {
        let rule = &LEXICON.rules[rule?];
        Some(Meaning {
            field: rule.field.as_deref()?,
            certainty: rule.certainty,
        })
    };
    rules.into_iter().map(meaning).collect()
}

/// Whether the column says when a repository made or changed the record. Such a column is often
/// headed `Date created`, just as the item's own date is.
pub fn is_system_date(columns: &[Evidence], column: usize) -> bool {
    let has = |column: &Evidence, class| {
        let mut headers = column.headers.iter();
        headers.any(|words| words.all.contains(&class))
    };
    let is_dublin_core =
        |column: &Evidence| column.headers.iter().any(|words| words.is_dublin_core);
    let this = &columns[column];
    let is_stamped = this.values.has("timestamp") && this.values.has("recent");
    let is_export = || columns.iter().any(|column| has(column, "system"));
    let is_recent = |column: &Evidence| {
        !is_dublin_core(column)
            && (column.values.has("recent") || column.values.has("empty") && is_export())
    };
    let is_modified = |column: &Evidence| has(column, "modified") && is_recent(column);
    let neighbours = &columns[column.saturating_sub(1)..columns.len().min(column + 2)];
    match () {
        () if has(this, "modified") => is_stamped || is_recent(this),
        () if has(this, "created") => {
            is_stamped && !is_dublin_core(this)
                || is_recent(this) && neighbours.iter().any(is_modified)
        }
        () => has(this, "available") && is_stamped,
    }
}

impl Evidence {
    /// The position of the rule that decides. The surer of two header rows wins.
    fn rule(&self, needs_title: bool) -> Option<usize> {
        let rules = self.headers.iter();
        rules
            .filter_map(|words| self.rule_for(words, needs_title))
            .min_by_key(|&rule| LEXICON.rules[rule].certainty)
    }

    /// A qualifier may refine the main word's meaning, or rule the column out. It cannot turn
    /// `dc.description.date` into a date.
    fn rule_for(&self, words: &Words, needs_title: bool) -> Option<usize> {
        let first = |classes: &[&str]| {
            let mut rules = LEXICON.rules.iter();
            rules.position(|rule| (needs_title || !rule.if_no_title) && self.fits(rule, classes))
        };
        let element = |rule: usize| {
            let rule = &LEXICON.rules[rule];
            let field = rule
                .field
                .as_ref()
                .filter(|_| rule.certainty == Certainty::Sure)?;
            Some(LEXICON.fields[field].element())
        };
        let whole = first(&words.all);
        let main = words.main.as_deref().filter(|main| *main != ["name"]);
        let Some(main) = main.and_then(first).filter(|&main| element(main).is_some()) else {
            return whole;
        };
        let stands = |&whole: &usize| match element(whole) {
            None if words.is_dublin_core => LEXICON.rules[whole].always,
            None => !words.has_instruction,
            refined => refined == element(main),
        };
        whole.filter(stands).or(Some(main))
    }

    fn fits(&self, rule: &HeaderRule, classes: &[&str]) -> bool {
        let has_any = |choices: &str| choices.split('|').any(|class| classes.contains(&class));
        let holds_any = |choices: &str| choices.split('|').any(|kind| self.values.has(kind));
        let is_among = |list: &str, class: &str| list.split([' ', '|']).any(|one| one == class);
        rule.has.split_whitespace().all(has_any)
            && (rule.last.is_empty()
                || classes
                    .last()
                    .is_some_and(|last| is_among(&rule.last, last)))
            && !has_any(&rule.not)
            && (!rule.only || classes.iter().all(|class| is_among(&rule.has, class)))
            && (rule.values.is_empty() || holds_any(&rule.values))
            && !holds_any(&rule.not_values)
    }
}
