//! SKOS-XL as the Getty publishes it: each label and note is a node of its own, and one concept is
//! spread over several files.

use super::{Graph, Property, is_blank};

const GETTY: &str = "http://vocab.getty.edu/";

/// Whether the id is that of a label, of which most are in languages that are not wanted.
pub(super) fn is_getty_label(id: &str) -> bool {
    id.starts_with(GETTY) && id.contains("/term/")
}

/// Whether the predicate is one of the Getty's many kinds of "related", such as
/// `aat2100_distinguished_from`.
pub(super) fn is_association(name: &str) -> bool {
    let number = name.strip_prefix("aat").and_then(|rest| rest.get(..4));
    number.is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

impl Graph {
    /// Whether it describes the Getty's concepts and no others, so that other files may add to it.
    pub fn is_getty_part(&self) -> bool {
        let mut labelled = self
            .places
            .iter()
            .filter(|&(_, &place)| self.nodes[place].label().is_some());
        self.places.keys().any(|id| id.starts_with(GETTY))
            && labelled.all(|(id, _)| id.starts_with(GETTY) || is_blank(id))
    }

    pub fn absorb(&mut self, mut other: Graph) {
        let mut ids: Vec<(Box<str>, usize)> = other.places.into_iter().collect();
        ids.sort_unstable_by_key(|&(_, place)| place);
        for (id, place) in ids {
            for (property, text) in std::mem::take(&mut other.nodes[place].0) {
                self.add_statement(&id, property, &text);
            }
        }
    }

    /// Gives each concept the texts of its label and note nodes.
    pub(super) fn inline_text_nodes(&mut self) {
        for place in 0..self.nodes.len() {
            let node = &self.nodes[place];
            let texts = |link: Property, property: Property| {
                let linked = node.all(link).filter_map(|id| self.places.get(id));
                let texts = linked.filter_map(|&other| self.nodes[other].first(property));
                texts.map(Box::from).collect::<Vec<Box<str>>>()
            };
            let mut labels = texts(Property::MainLabelNode, Property::LiteralForm);
            if !node.has(Property::Label) {
                labels.extend(texts(Property::LabelNode, Property::LiteralForm));
            }
            let notes = texts(Property::NoteNode, Property::Value);
            // The rest are the labels for other kinds of English.
            let mut labels = labels.into_iter();
            let statements = &mut self.nodes[place].0;
            if let Some(label) = labels.next() {
                statements.insert(0, (Property::Label, label));
                statements.push((Property::InScheme, "".into()));
            }
            statements.extend(labels.map(|label| (Property::Variant, label)));
            statements.extend(notes.into_iter().map(|note| (Property::Note, note)));
        }
    }
}
