//! A guided form or a set phrase: a few plain questions whose answers make up a value that is hard
//! to write.

use serde::Deserialize;

use super::template::{self, fill, labels};
use super::{Field, Profile};
use crate::value::date::{self, Verdict};
use crate::value::length::{Length, Unit};

/// What is trimmed from a value when the answer beside it is missing.
const JOINERS: [char; 4] = [' ', ',', ';', ':'];
const MONTHS: &str =
    "january february march april may june july august september october november december";

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GuidedForm {
    pub title: String,
    /// Fields, sets or Dublin Core terms.
    #[serde(default)]
    pub(in crate::profile) on: Vec<String>,
    /// Whether it is offered for every date field. The result is converted to the field's date form.
    #[serde(default)]
    dates: bool,
    /// Words for the kinds of item that it suits; any kind when empty.
    #[serde(default)]
    pub kinds: Vec<String>,
    /// Whether the result goes after the cell's text, as a sentence of a note does.
    #[serde(default)]
    pub append: bool,
    template: String,
    #[serde(default)]
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub label: String,
    #[serde(default)]
    pub help: String,
    #[serde(default)]
    pub choices: Vec<String>,
    /// A short list whose terms are choices too.
    list: Option<String>,
    #[serde(default)]
    default: String,
    /// Whether an answer starts with a digit.
    #[serde(default)]
    number: bool,
    /// What an answer of yes stands for.
    yes: Option<String>,
    /// The form that the answer is put in, if it is a date.
    date: Option<date::Form>,
    /// The unit that the answer is converted to, or the label of the part that gives it.
    unit: Option<String>,
    #[serde(default)]
    round_up: bool,
}

impl GuidedForm {
    pub fn serves(&self, field: &Field) -> bool {
        field.is_among(&self.on) || (self.dates && field.date_form().is_some())
    }

    /// A copy that is ready to be asked: each blank has a part, and each list's terms are choices.
    pub fn prepared(&self, profile: &Profile) -> Self {
        let mut form = self.clone();
        if self.unknown_label().is_some() {
            form.parts.clear();
            add_parts(&mut form.parts, &self.template, self.parts.iter());
        }
        for part in &mut form.parts {
            let list = part.list.as_ref().and_then(|name| profile.vocabulary(name));
            let terms = list.iter().flat_map(|list| list.terms());
            part.choices.extend(terms.take(500).map(|term| term.label));
        }
        form
    }

    /// Builds the value from the answers, one for each part.
    pub fn value(&self, field: &Field, answers: &[String]) -> String {
        let (text, _) = filled(&self.template, &self.parts, answers);
        in_form(&text, field.date_form().filter(|_| self.dates))
    }

    /// The text with each unanswered blank as its label in braces.
    pub fn with_blanks(&self, answers: &[String]) -> String {
        let answer = |label: &str| {
            answer(&self.parts, answers, label).or_else(|| Some(format!("{{{label}}}")))
        };
        fill(&mut self.template.chars(), &answer).0
    }

    /// The first part that has no answer though the text cannot do without it.
    pub fn missing_answer(&self, answers: &[String]) -> Option<usize> {
        self.parts.iter().zip(answers).position(|(part, given)| {
            let others = |label: &str| (label != part.label).then(String::new);
            given.trim().is_empty() && !fill(&mut self.template.chars(), &others).1
        })
    }

    /// The answers that give this value, with a score for how much of it the form explains.
    pub fn answers_for(&self, value: &str) -> Option<(Vec<String>, usize)> {
        let value = in_form(value, self.dates.then_some(date::Form::Written));
        let judge = |label: &str, text: &str| {
            let part = self.parts.iter().find(|part| part.label == label)?;
            part.score(text)
        };
        // A joiner was trimmed if the last part is missing, and is not worth any points.
        let texts = [(format!("{value}, "), 2), (value, 0)];
        let readings = texts.iter().filter_map(|(text, added)| {
            let reading = template::read(&self.template, text, &judge)?;
            let is_clean = |(_, last): &(&str, &str)| *added == 0 || !last.ends_with([',', ' ']);
            let score = reading.score.checked_sub(*added)?;
            (reading.answers.last().is_none_or(is_clean)).then_some((reading.answers, score))
        });
        let (found, score) = readings.max_by_key(|(_, score)| *score)?;
        let answer = |part: &Part| match found.iter().find(|(label, _)| *label == part.label) {
            Some(_) if part.yes.is_some() => "y".to_owned(),
            Some((_, text)) => (*text).to_owned(),
            None => part.default_answer(),
        };
        Some((self.parts.iter().map(answer).collect(), score))
    }

    /// Adds this phrase, in place of any with its title and fields.
    pub(in crate::profile) fn add_to(self, phrases: &mut Vec<Self>) {
        phrases.retain(|other| other.title != self.title || other.on != self.on);
        phrases.push(self);
    }

    /// A name in the template that no part has.
    pub(in crate::profile) fn unknown_label(&self) -> Option<&str> {
        labels(&self.template).find(|label| self.parts.iter().all(|part| part.label != *label))
    }
}

impl Part {
    /// With the present `{year}` and `{month}`.
    pub fn default_answer(&self) -> String {
        let today = date::today();
        let month = today[5..7].parse().unwrap_or(1_usize);
        let month = MONTHS.split(' ').nth(month - 1).unwrap_or_default();
        let with_year = self.default.replace("{year}", &today[..4]);
        with_year.replace("{month}", month)
    }

    /// Whether the part wants a length, and the answer is something else.
    pub fn refuses(&self, answer: &str) -> bool {
        self.unit.is_some() && !answer.trim().is_empty() && Length::read(answer.trim()).is_none()
    }

    /// How well a stretch of a value would do as the answer.
    fn score(&self, text: &str) -> Option<usize> {
        if let Some(yes) = &self.yes {
            return (yes == text).then_some(text.len());
        }
        let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let wants_number = self.number || self.unit.is_some();
        let is_choice = self.choices.iter().any(|choice| choice == text);
        (is_number || !wants_number).then_some(usize::from(is_choice))
    }
}

/// Adds a part for each of the template's blanks that has none: a known one, or else a plain one.
pub(super) fn add_parts<'a>(
    parts: &mut Vec<Part>,
    template: &str,
    known: impl Iterator<Item = &'a Part> + Clone,
) {
    for label in labels(template) {
        if parts.iter().all(|part| part.label != label) {
            let found = known.clone().find(|part| part.label == label).cloned();
            parts.push(found.unwrap_or_else(|| Part {
                label: label.to_owned(),
                ..Part::default()
            }));
        }
    }
}

/// Also returns whether every blank outside the optional groups has an answer.
pub(super) fn filled(template: &str, parts: &[Part], answers: &[String]) -> (String, bool) {
    let answer = |label: &str| answer(parts, answers, label);
    let (text, is_whole) = fill(&mut template.chars(), &answer);
    (text.trim_matches(JOINERS).to_owned(), is_whole)
}

/// The answer as it goes into the text.
fn answer(parts: &[Part], answers: &[String], label: &str) -> Option<String> {
    let all = || parts.iter().zip(answers.iter().map(|answer| answer.trim()));
    let find = |label: &str| all().find(|(part, _)| part.label == label);
    let (part, given) = find(label)?;
    let unit = part.unit.as_deref().and_then(|unit| {
        Unit::named(find(unit).map_or(unit, |(_, given)| given)).zip(Length::read(given))
    });
    let text = match (&part.yes, unit) {
        (Some(yes), _) if given.starts_with(['y', 'Y']) => yes.clone(),
        (Some(_), _) => String::new(),
        (None, Some((unit, mut length))) => {
            // In 3.5 by 5.5 in, both are inches.
            let mut lengths = all().filter(|(part, _)| part.unit.is_some());
            let shared = lengths.find_map(|(_, given)| Length::read(given)?.unit);
            length.unit = length.unit.or(shared);
            length.number_in(unit, part.round_up)
        }
        (None, None) => in_form(given, part.date),
    };
    Some(text).filter(|text| !text.is_empty())
}

pub(super) fn in_form(text: &str, form: Option<date::Form>) -> String {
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
