//! What a profile has to say of each field and rule, for the editor's help and `recto explain`.

use super::{Field, Need, Profile, Rule};
use crate::value::case::capitalize;

pub struct Topic {
    pub name: String,
    pub summary: String,
    /// Pairs of label and text. When a label has several texts, only the first carries it.
    pub facts: Vec<(&'static str, String)>,
    pub is_rule: bool,
}

impl Topic {
    pub fn of_field(profile: &Profile, field: &Field) -> Self {
        let mut topic = Self {
            name: field.name.clone(),
            summary: field.hint.clone(),
            facts: Vec::new(),
            is_rule: false,
        };
        let need = capitalize(&Need::of(profile, field).to_string());
        let repeats = field
            .separator
            .as_ref()
            .map_or("One value.".to_owned(), |separator| {
                format!("May repeat, with \"{separator}\" between values.")
            });
        let lists: Vec<String> = field
            .vocabularies()
            .iter()
            .map(|list| list.title().to_owned())
            .collect();
        // Rules without `on` check every column for damage, and say nothing about this field.
        let rules: Vec<&str> = field
            .rules
            .iter()
            .filter(|rule| !rule.on.is_empty())
            .map(|rule| rule.id.as_str())
            .collect();
        topic.add("Use", [format!("{need}. {repeats}")]);
        topic.add("How", [&field.guidance]);
        topic.add("Where to look", [&field.where_to_look]);
        topic.add("Examples", &field.examples);
        topic.add("Mistakes", &field.mistakes);
        topic.add("Terms from", [lists.join(", ")]);
        topic.add("Dublin Core", [&field.dc]);
        topic.add("MARC", [&field.marc]);
        topic.add("Guideline", [profile.citation(field)]);
        topic.add("Rules", [rules.join(", ")]);
        topic
    }

    pub fn of_rule(profile: &Profile, rule: &Rule) -> Self {
        let mut topic = Self {
            name: rule.id.clone(),
            summary: rule.why.clone(),
            facts: Vec::new(),
            is_rule: true,
        };
        let covered = profile
            .fields
            .iter()
            .filter(|field| field.rules.iter().any(|own| own.id == rule.id));
        let fields: Vec<&str> = covered.map(|field| field.name.as_str()).collect();
        let shown = |text: &str| {
            if text.is_empty() {
                "(empty)".to_owned()
            } else {
                text.to_owned()
            }
        };
        topic.add("Wrong", [shown(&rule.wrong)]);
        topic.add("Right", [shown(&rule.right)]);
        topic.add(
            "When",
            rule.with
                .iter()
                .map(|(field, value)| format!("{field} is {}", shown(value))),
        );
        topic.add("Severity", [rule.severity.name()]);
        topic.add(
            "Fields",
            [if fields.len() == profile.fields.len() {
                "all".to_owned()
            } else {
                fields.join(", ")
            }],
        );
        topic
    }

    /// The fields, and then the rules.
    pub fn all(profile: &Profile) -> Vec<Self> {
        let fields = profile
            .fields
            .iter()
            .map(|field| Self::of_field(profile, field));
        fields
            .chain(
                profile
                    .rules
                    .iter()
                    .map(|rule| Self::of_rule(profile, rule)),
            )
            .collect()
    }

    /// Everything that a search looks through.
    pub fn text(&self) -> String {
        self.facts.iter().fold(
            format!("{} {}", self.name, self.summary),
            |text, (_, fact)| text + " " + fact,
        )
    }

    fn add(&mut self, label: &'static str, texts: impl IntoIterator<Item = impl AsRef<str>>) {
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        let texts = texts
            .into_iter()
            .map(|text| text.as_ref().to_owned())
            .filter(|text| !text.is_empty());
        self.facts.extend(labels.zip(texts));
    }
}
