//! Turns MADS and SKOS statements into raw terms, whichever RDF syntax they came in.

mod skos_xl;

use std::collections::HashMap;

use super::{ImportProblem, Sink};
use crate::vocab::import::raw_term::{Origin, RawTerm, Relation, Status, Target};

/// How many of a node's latest statements are checked for a duplicate.
const DUPLICATE_WINDOW: usize = 256;
/// Opens the note by which TGM tells genre terms from subjects.
const MARC_USE: &str = "Applied within MARC as";

/// The statements that matter. All others are dropped as they are read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Property {
    Label,
    ForeignLabel,
    /// A preferred label in SKOS-XL; there may be one for each language.
    LabelNode,
    /// The one of those that the Getty prefers.
    MainLabelNode,
    /// The text of a variant's node, or of a cancelled heading.
    LiteralForm,
    Variant,
    VariantNode,
    Note,
    NoteNode,
    /// The text of a note's node.
    Value,
    Link(Relation),
    DeletionNote,
    /// It has a change history, which shows that this file defines it rather than only mentioning
    /// it.
    HasHistory,
    InScheme,
    Cancelled,
    Genre,
    /// A note says that MARC takes it as a genre.
    GenreUse,
    SubjectUse,
    /// It only groups other terms, and is not for cataloging.
    GuideTerm,
    Subdivision,
    AuthorizedHeading,
    /// `rdfs:label`: in a list of codes, the readable name of a code.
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
struct Node(Vec<(Property, Box<str>)>);

impl Node {
    fn all(&self, wanted: Property) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter(move |(property, _)| *property == wanted)
            .map(|(_, text)| &**text)
    }

    fn first(&self, wanted: Property) -> Option<&str> {
        self.all(wanted).next()
    }

    fn has(&self, wanted: Property) -> bool {
        self.first(wanted).is_some()
    }

    fn label(&self) -> Option<&str> {
        [
            Property::Label,
            Property::ForeignLabel,
            Property::LiteralForm,
        ]
        .into_iter()
        .find_map(|property| self.first(property))
    }

    fn is_described(&self) -> bool {
        let describes = |property: &Property| {
            matches!(
                property,
                Property::HasHistory | Property::InScheme | Property::Cancelled | Property::Link(_)
            )
        };
        self.0.iter().any(|(property, _)| describes(property))
    }

    fn is_subdivision(&self) -> bool {
        // In SKOS, only the opening words of the note mark a subdivision.
        let says_so = |note: &str| {
            let opening = note.split(" under ").next().unwrap_or(note);
            opening.starts_with("Use as a") && opening.ends_with("subdivision")
        };
        !self.has(Property::AuthorizedHeading)
            && (self.has(Property::Subdivision) || self.all(Property::Note).any(says_so))
    }
}

#[derive(Default)]
pub struct Graph {
    /// Each node's place in `nodes`, which keeps the file's order.
    places: HashMap<Box<str>, usize>,
    nodes: Vec<Node>,
    date: String,
    marks_genres: bool,
    marks_subjects: bool,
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
        let (property, text) = match local_name(predicate) {
            _ if !is_node && text.starts_with(MARC_USE) => return self.add_uses(subject, text),
            "prefLabel" if is_node => (Property::LabelNode, text),
            "prefLabelGVP" if is_node => (Property::MainLabelNode, text),
            "authoritativeLabel" if is_node => return,
            "literalForm" if !is_english && skos_xl::is_getty_label(subject) => return,
            "scopeNote" if is_node => (Property::NoteNode, text),
            "value" if !is_node && is_english => (Property::Value, text),
            "broaderPreferred" | "broaderGeneric" | "broaderPartitive" | "broaderInstantial" => {
                (Property::Link(Relation::Broader), text)
            }
            name if is_node && skos_xl::is_association(name) => {
                (Property::Link(Relation::Related), text)
            }
            "type" if ["GuideTerm", "Hierarchy", "Facet"].contains(&local_name(text)) => {
                (Property::GuideTerm, "")
            }
            "type" if local_name(text) == "ObsoleteSubject" => (Property::Cancelled, ""),
            "authoritativeLabel" | "prefLabel" if is_english => (Property::Label, text),
            "authoritativeLabel" | "prefLabel" => (Property::ForeignLabel, text),
            "variantLabel" | "literalForm" | "deprecatedLabel" => (Property::LiteralForm, text),
            "altLabel" | "hasVariant" | "hasEarlierEstablishedForm" if is_node => {
                (Property::VariantNode, text)
            }
            "altLabel" | "hiddenLabel" if !is_node => (Property::Variant, text),
            "note" | "scopeNote" | "definition" | "definitionNote" | "description" if !is_node => {
                (Property::Note, text)
            }
            "broader" | "hasBroaderAuthority" => (Property::Link(Relation::Broader), text),
            "narrower" | "hasNarrowerAuthority" => (Property::Link(Relation::Narrower), text),
            "related" | "hasReciprocalAuthority" | "hasRelatedAuthority" => {
                (Property::Link(Relation::Related), text)
            }
            "useInstead" | "isReplacedBy" | "seeAlso" => (Property::Link(Relation::Use), text),
            "deletionNote" => (Property::DeletionNote, text),
            "changeNote" if text.contains("has been deleted") => (Property::DeletionNote, text),
            "changeNote" | "adminMetadata" => (Property::HasHistory, ""),
            "inScheme" | "isMemberOfMADSScheme" => (Property::InScheme, ""),
            "deprecated" if text == "true" => (Property::Cancelled, ""),
            "type" if local_name(text) == "DeprecatedAuthority" => (Property::Cancelled, ""),
            "type" if local_name(text) == "GenreForm" && !is_blank(subject) => {
                (Property::Genre, "")
            }
            "marcKey" if text.starts_with("18") => (Property::Subdivision, ""),
            "isMemberOfMADSCollection" => return self.add_member(text, subject),
            "member" | "hasMADSCollectionMember" => return self.add_member(subject, text),
            "label" if !is_blank(subject) => (Property::Name, text),
            "title" => (Property::Title, text),
            "recordChangeDate" | "createdDate" => return self.note_date(text),
            _ => return,
        };
        self.add_statement(subject, property, text);
    }

    fn add_uses(&mut self, subject: &str, note: &str) {
        if note.contains("Genre") {
            self.add_statement(subject, Property::GenreUse, "");
            self.marks_genres = true;
        }
        if ["Subject", "Topic", "650"]
            .iter()
            .any(|sign| note.contains(sign))
        {
            self.add_statement(subject, Property::SubjectUse, "");
            self.marks_subjects = true;
        }
    }

    fn add_member(&mut self, collection: &str, member: &str) {
        if collection.ends_with("Subdivisions") {
            self.add_statement(member, Property::Subdivision, "");
        } else if collection.ends_with("AuthorizedHeadings") {
            self.add_statement(member, Property::AuthorizedHeading, "");
        }
    }

    fn note_date(&mut self, stamp: &str) {
        if let Some(day) = stamp.get(..10).filter(|&day| day > self.date.as_str()) {
            self.date = day.into();
        }
    }

    fn add_statement(&mut self, subject: &str, property: Property, text: &str) {
        let place = self.places.get(subject).copied().unwrap_or_else(|| {
            self.places.insert(subject.into(), self.nodes.len());
            self.nodes.push(Node::default());
            self.nodes.len() - 1
        });
        let node = &mut self.nodes[place];
        // Every record that links to a heading repeats its label.
        let mut recent = node.0.iter().rev().take(DUPLICATE_WINDOW);
        if matches!(property, Property::Link(_))
            || !recent.any(|(stated, with)| *stated == property && **with == *text)
        {
            node.0.push((property, text.into()));
        }
    }

    /// Sends the raw terms to `sink`. If the graph describes a single term, `main` is the end of
    /// its id.
    pub fn finish(mut self, main: Option<&str>, sink: Sink) -> Result<(), ImportProblem> {
        self.inline_text_nodes();
        let mut ids: Vec<(usize, &str)> = self
            .places
            .iter()
            .map(|(id, &place)| (place, &**id))
            .collect();
        ids.sort_unstable();
        ids.retain(|(_, id)| !is_blank(id) && !skos_xl::is_getty_label(id));
        let nodes = || ids.iter().map(|&(place, id)| (id, &self.nodes[place]));
        if nodes().all(|(_, node)| node.label().is_none()) {
            let title = nodes().find_map(|(_, node)| node.first(Property::Title));
            let mut codes = nodes().filter_map(|(id, node)| code(id, node, title.unwrap_or("")));
            return codes.try_for_each(sink);
        }
        let main = main.filter(|main| nodes().any(|(id, _)| id.ends_with(main)));
        let has_histories = nodes().any(|(_, node)| node.has(Property::HasHistory));
        for (id, node) in nodes() {
            let is_entry = match main {
                Some(main) => id.ends_with(main),
                None => node.is_described() || (!has_histories && !node.has(Property::LiteralForm)),
            };
            let Some(label) = node.label() else { continue };
            if id.ends_with("-781") || node.is_subdivision() || node.has(Property::GuideTerm) {
                continue;
            }
            let mut record = RawTerm::new(label, Origin::Authority);
            record.id = id.into();
            record.status = Status::Mentioned;
            if is_entry {
                self.describe(&mut record, node);
            }
            sink(record)?;
        }
        Ok(())
    }

    fn describe(&self, record: &mut RawTerm, node: &Node) {
        let is_cancelled = node.has(Property::Cancelled)
            || node.has(Property::DeletionNote)
            || !(node.has(Property::Label) || node.has(Property::ForeignLabel));
        record.status = if is_cancelled {
            Status::Cancelled
        } else {
            Status::Heading
        };
        record.is_genre = node.has(Property::Genre) || node.has(Property::GenreUse);
        // Where only the genres are marked, they may be subjects too.
        record.is_subject = node.has(Property::SubjectUse)
            || (self.marks_genres && !(record.is_genre && self.marks_subjects));
        record.date.clone_from(&self.date);
        let label_of = |id: &str| self.nodes[*self.places.get(id)?].label();
        // The note names the replacements even when their records are in another list.
        let named: Vec<&str> = node
            .all(Property::DeletionNote)
            .flat_map(in_braces)
            .collect();
        named
            .iter()
            .for_each(|&label| record.link(Relation::Use, label));
        for (property, text) in &node.0 {
            match *property {
                Property::Variant => record.variants.push(text.to_string()),
                Property::VariantNode => record.variants.extend(label_of(text).map(String::from)),
                Property::Note => record.notes.push(text.to_string()),
                Property::Link(Relation::Use) if !is_cancelled || !named.is_empty() => {}
                Property::Link(relation) if is_blank(text) => {
                    record.link(relation, label_of(text).unwrap_or_default());
                }
                Property::Link(relation) => {
                    record.links.push((relation, Target::Id(text.to_string())))
                }
                _ => {}
            }
        }
    }
}

/// A term of a list whose ids end in `#code`.
fn code(id: &str, node: &Node, title: &str) -> Option<RawTerm> {
    let (_, code) = id.rsplit_once('#')?;
    Some(RawTerm {
        id: id.into(),
        name: node.first(Property::Name)?.into(),
        notes: node.all(Property::Note).map(String::from).collect(),
        ..RawTerm::new(code, Origin::Titled(title.into()))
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
