//! What MADS and SKOS statements say of terms, in whichever syntax they came.

use std::collections::HashMap;

use super::record::{Origin, Record, Relation, Status, Target};
use super::{Problem, Sink};

/// How many of a node's statements are searched for a repeat.
const RECENT: usize = 256;

/// The statements that matter. All others are dropped as they are read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fact {
    Label,
    ForeignLabel,
    /// The text of a variant's node, or of a cancelled heading.
    Form,
    Variant,
    VariantNode,
    Note,
    Link(Relation),
    DeletionNote,
    /// The publisher keeps a history of it, so it has a record here and is not merely mentioned.
    Kept,
    InScheme,
    Cancelled,
    Genre,
    Subdivision,
    AuthorizedHeading,
    /// `rdfs:label`, with which a list of codes puts each into words.
    Name,
    Title,
}

pub enum Object<'a> {
    Node(&'a str),
    Text {
        text: &'a str,
        language: Option<&'a str>,
    },
}

#[derive(Default)]
struct Node(Vec<(Fact, Box<str>)>);

impl Node {
    fn all(&self, wanted: Fact) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter(move |(fact, _)| *fact == wanted)
            .map(|(_, text)| &**text)
    }

    fn first(&self, wanted: Fact) -> Option<&str> {
        self.all(wanted).next()
    }

    fn has(&self, wanted: Fact) -> bool {
        self.first(wanted).is_some()
    }

    fn label(&self) -> Option<&str> {
        [Fact::Label, Fact::ForeignLabel, Fact::Form]
            .into_iter()
            .find_map(|fact| self.first(fact))
    }

    fn is_described(&self) -> bool {
        let describes = |fact: &Fact| {
            matches!(
                fact,
                Fact::Kept | Fact::InScheme | Fact::Cancelled | Fact::Link(_)
            )
        };
        self.0.iter().any(|(fact, _)| describes(fact))
    }

    fn is_subdivision(&self) -> bool {
        // SKOS has no other sign of one than the way its note opens.
        let says_so = |note: &str| {
            let opening = note.split(" under ").next().unwrap_or(note);
            opening.starts_with("Use as a") && opening.ends_with("subdivision")
        };
        !self.has(Fact::AuthorizedHeading)
            && (self.has(Fact::Subdivision) || self.all(Fact::Note).any(says_so))
    }
}

#[derive(Default)]
pub struct Graph {
    /// Each node's place in `nodes`, which keeps the file's order.
    places: HashMap<Box<str>, usize>,
    nodes: Vec<Node>,
    date: String,
}

impl Graph {
    /// A blank node's id starts with `_:`. The predicate may be whole or abbreviated.
    pub fn add(&mut self, subject: &str, predicate: &str, object: Object) {
        let (text, is_node, is_english) = match object {
            Object::Node(id) => (id, true, true),
            Object::Text { text, language } => (
                text,
                false,
                language.is_none_or(|tag| tag.starts_with("en")),
            ),
        };
        let (fact, text) = match local_name(predicate) {
            "authoritativeLabel" | "prefLabel" if is_node => return,
            "authoritativeLabel" | "prefLabel" if is_english => (Fact::Label, text),
            "authoritativeLabel" | "prefLabel" => (Fact::ForeignLabel, text),
            "variantLabel" | "literalForm" | "deprecatedLabel" => (Fact::Form, text),
            "altLabel" | "hasVariant" | "hasEarlierEstablishedForm" if is_node => {
                (Fact::VariantNode, text)
            }
            "altLabel" | "hiddenLabel" if !is_node => (Fact::Variant, text),
            "note" | "scopeNote" | "definition" | "definitionNote" | "description" if !is_node => {
                (Fact::Note, text)
            }
            "broader" | "hasBroaderAuthority" => (Fact::Link(Relation::Broader), text),
            "narrower" | "hasNarrowerAuthority" => (Fact::Link(Relation::Narrower), text),
            "related" | "hasReciprocalAuthority" | "hasRelatedAuthority" => {
                (Fact::Link(Relation::Related), text)
            }
            "useInstead" | "isReplacedBy" | "seeAlso" => (Fact::Link(Relation::Use), text),
            "deletionNote" => (Fact::DeletionNote, text),
            "changeNote" if text.contains("has been deleted") => (Fact::DeletionNote, text),
            "changeNote" | "adminMetadata" => (Fact::Kept, ""),
            "inScheme" | "isMemberOfMADSScheme" => (Fact::InScheme, ""),
            "deprecated" if text == "true" => (Fact::Cancelled, ""),
            "type" if local_name(text) == "DeprecatedAuthority" => (Fact::Cancelled, ""),
            "type" if local_name(text) == "GenreForm" && !is_blank(subject) => (Fact::Genre, ""),
            "marcKey" if text.starts_with("18") => (Fact::Subdivision, ""),
            "isMemberOfMADSCollection" => return self.add_member(text, subject),
            "member" | "hasMADSCollectionMember" => return self.add_member(subject, text),
            "label" if !is_blank(subject) => (Fact::Name, text),
            "title" => (Fact::Title, text),
            "recordChangeDate" | "createdDate" => return self.note_date(text),
            _ => return,
        };
        self.state(subject, fact, text);
    }

    fn add_member(&mut self, collection: &str, member: &str) {
        if collection.ends_with("Subdivisions") {
            self.state(member, Fact::Subdivision, "");
        } else if collection.ends_with("AuthorizedHeadings") {
            self.state(member, Fact::AuthorizedHeading, "");
        }
    }

    fn note_date(&mut self, stamp: &str) {
        if let Some(day) = stamp.get(..10).filter(|&day| day > self.date.as_str()) {
            self.date = day.into();
        }
    }

    fn state(&mut self, subject: &str, fact: Fact, text: &str) {
        let place = self.places.get(subject).copied().unwrap_or_else(|| {
            self.places.insert(subject.into(), self.nodes.len());
            self.nodes.push(Node::default());
            self.nodes.len() - 1
        });
        let node = &mut self.nodes[place];
        // Every record that links to a heading repeats its label.
        let mut recent = node.0.iter().rev().take(RECENT);
        if matches!(fact, Fact::Link(_))
            || !recent.any(|(stated, with)| *stated == fact && **with == *text)
        {
            node.0.push((fact, text.into()));
        }
    }

    /// Gives the records. If the graph is one record, `main` is the end of its id.
    pub fn finish(self, main: Option<&str>, sink: Sink) -> Result<(), Problem> {
        let mut ids: Vec<(usize, &str)> = self
            .places
            .iter()
            .map(|(id, &place)| (place, &**id))
            .collect();
        ids.sort_unstable();
        ids.retain(|(_, id)| !is_blank(id));
        let nodes = || ids.iter().map(|&(place, id)| (id, &self.nodes[place]));
        if nodes().all(|(_, node)| node.label().is_none()) {
            let title = nodes().find_map(|(_, node)| node.first(Fact::Title));
            let mut codes = nodes().filter_map(|(id, node)| code(id, node, title.unwrap_or("")));
            return codes.try_for_each(sink);
        }
        let main = main.filter(|main| nodes().any(|(id, _)| id.ends_with(main)));
        let has_histories = nodes().any(|(_, node)| node.has(Fact::Kept));
        for (id, node) in nodes() {
            let is_entry = match main {
                Some(main) => id.ends_with(main),
                None => node.is_described() || (!has_histories && !node.has(Fact::Form)),
            };
            let Some(label) = node.label() else { continue };
            if id.ends_with("-781") || node.is_subdivision() {
                continue;
            }
            let mut record = Record::new(label, Origin::Authority);
            record.id = id.into();
            record.status = Status::Mentioned;
            if is_entry {
                self.describe(&mut record, node);
            }
            sink(record)?;
        }
        Ok(())
    }

    fn describe(&self, record: &mut Record, node: &Node) {
        let is_cancelled = node.has(Fact::Cancelled)
            || node.has(Fact::DeletionNote)
            || !(node.has(Fact::Label) || node.has(Fact::ForeignLabel));
        record.status = if is_cancelled {
            Status::Cancelled
        } else {
            Status::Heading
        };
        record.is_genre = node.has(Fact::Genre);
        record.date.clone_from(&self.date);
        let label_of = |id: &str| self.nodes[*self.places.get(id)?].label();
        // The note names the replacements even when their records are in another list.
        let named: Vec<&str> = node.all(Fact::DeletionNote).flat_map(in_braces).collect();
        named
            .iter()
            .for_each(|&label| record.link(Relation::Use, label));
        for (fact, text) in &node.0 {
            match *fact {
                Fact::Variant => record.variants.push(text.to_string()),
                Fact::VariantNode => record.variants.extend(label_of(text).map(String::from)),
                Fact::Note => record.notes.push(text.to_string()),
                Fact::Link(Relation::Use) if !is_cancelled || !named.is_empty() => {}
                Fact::Link(relation) if is_blank(text) => {
                    record.link(relation, label_of(text).unwrap_or_default());
                }
                Fact::Link(relation) => record.links.push((relation, Target::Id(text.to_string()))),
                _ => {}
            }
        }
    }
}

/// A term of a list whose ids end in `#code`.
fn code(id: &str, node: &Node, title: &str) -> Option<Record> {
    let (_, code) = id.rsplit_once('#')?;
    Some(Record {
        id: id.into(),
        name: node.first(Fact::Name)?.into(),
        notes: node.all(Fact::Note).map(String::from).collect(),
        ..Record::new(code, Origin::Titled(title.into()))
    })
}

fn in_braces(note: &str) -> impl Iterator<Item = &str> {
    note.split('{')
        .skip(1)
        .filter_map(|rest| Some(rest.split_once('}')?.0))
}

fn is_blank(id: &str) -> bool {
    id.starts_with("_:")
}

fn local_name(iri: &str) -> &str {
    iri.rsplit(['#', '/', ':']).next().unwrap_or(iri)
}
