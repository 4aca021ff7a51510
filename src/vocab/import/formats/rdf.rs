//! Turtle, N-Triples (which is a part of Turtle) and RDF/XML.

use std::fmt::Display;
use std::io::Read;

use oxrdf::{NamedOrBlankNode, Term, Triple};
use oxrdfxml::RdfXmlParser;
use oxttl::TurtleParser;

use super::ImportProblem;
use super::graph::{Graph, Object};
use super::nesting::NestingGuard;

// Parse leniently, so that one malformed IRI among millions does not reject the list.

pub fn read_turtle(input: &mut dyn Read) -> Result<Graph, ImportProblem> {
    read(TurtleParser::new().lenient().for_reader(input))
}

pub fn read_xml(input: &mut dyn Read) -> Result<Graph, ImportProblem> {
    let input = NestingGuard::new(input);
    read(RdfXmlParser::new().lenient().for_reader(input))
}

fn read(
    triples: impl Iterator<Item = Result<Triple, impl Display>>,
) -> Result<Graph, ImportProblem> {
    let mut graph = Graph::default();
    for triple in triples {
        let triple = triple.map_err(ImportProblem::damaged)?;
        let subject = match triple.subject {
            NamedOrBlankNode::NamedNode(node) => node.into_string(),
            NamedOrBlankNode::BlankNode(node) => node.to_string(),
        };
        let mut add = |object: Object| graph.add(&subject, triple.predicate.as_str(), object);
        match &triple.object {
            Term::NamedNode(node) => add(Object::Node(node.as_str())),
            Term::BlankNode(node) => add(Object::Node(&node.to_string())),
            Term::Literal(literal) => add(Object::Text {
                text: literal.value(),
                language: literal.language(),
            }),
        }
    }
    Ok(graph)
}
