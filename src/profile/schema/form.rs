//! A guided form: a few plain questions whose answers make up a value that is hard to write.

use serde::Deserialize;

use super::Field;
use crate::value::date::{self, Verdict};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GuidedForm {
    pub title: String,
    /// Fields, sets or Dublin Core terms.
    #[serde(default)]
    on: Vec<String>,
    /// Whether it is offered for every date field. The result is converted to the field's date form.
    #[serde(default)]
    dates: bool,
    /// `{Label}` is an answer, and `<…>` is left out unless the answers directly inside it are given.
    template: String,
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub label: String,
    #[serde(default)]
    pub help: String,
    #[serde(default)]
    pub choices: Vec<String>,
    /// What an answer of yes stands for.
    yes: Option<String>,
    /// The form that the answer is put in, if it is a date.
    date: Option<date::Form>,
}

impl GuidedForm {
    pub fn serves(&self, field: &Field) -> bool {
        field.is_among(&self.on) || (self.dates && field.date_form().is_some())
    }

    /// Builds the value from the answers, one for each part.
    pub fn value(&self, field: &Field, answers: &[String]) -> String {
        let answer = |label: &str| {
            let (part, answer) = self
                .parts
                .iter()
                .zip(answers)
                .find(|(part, _)| part.label == label)?;
            Some(part.text(answer.trim())).filter(|text| !text.is_empty())
        };
        let (filled, _) = fill(&mut self.template.chars(), &answer);
        let filled = filled.trim_matches([' ', ',', ';', ':']);
        in_form(filled, field.date_form().filter(|_| self.dates))
    }

    /// A name in the template that no part has.
    pub(in crate::profile) fn unknown_label(&self) -> Option<&str> {
        labels(&self.template).find(|label| self.parts.iter().all(|part| part.label != *label))
    }
}

impl Part {
    fn text(&self, answer: &str) -> String {
        match &self.yes {
            Some(yes) if answer.starts_with(['y', 'Y']) => yes.clone(),
            Some(_) => String::new(),
            None => in_form(answer, self.date),
        }
    }
}

fn in_form(text: &str, form: Option<date::Form>) -> String {
    match form.map(|form| date::validate(text, form)) {
        Some(
            Verdict::OtherForm {
                rewritten: Some(date),
                ..
            }
            | Verdict::Discouraged {
                better: Some(date), ..
            },
        ) => date,
        _ => text.to_owned(),
    }
}

/// The names between braces.
pub(super) fn labels(template: &str) -> impl Iterator<Item = &str> {
    let starts = template.split('{').skip(1);
    starts.map(|rest| rest.split('}').next().unwrap_or(rest))
}

/// Fills in the template up to the end of the current `<…>` group. Also returns whether every
/// answer in that group was given.
pub(super) fn fill(
    template: &mut std::str::Chars,
    answer: &impl Fn(&str) -> Option<String>,
) -> (String, bool) {
    let (mut text, mut is_whole) = (String::new(), true);
    while let Some(c) = template.next() {
        match c {
            '>' => break,
            '<' => {
                if let (group, true) = fill(template, answer) {
                    text.push_str(&group);
                }
            }
            '{' => match answer(&template.take_while(|&c| c != '}').collect::<String>()) {
                Some(given) => text.push_str(&given),
                None => is_whole = false,
            },
            _ => text.push(c),
        }
    }
    (text, is_whole)
}
