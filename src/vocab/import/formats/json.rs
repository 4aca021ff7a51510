//! JSON-LD records, lists of codes, and arrays of strings.
//!
//! Arrays are read an item at a time, since a whole list may be wrapped in one.

use std::fmt;
use std::io::BufRead;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::graph::{Graph, Object};
use super::{ImportProblem, Sink};
use crate::vocab::import::raw_term::{Origin, RawTerm};

pub fn read(input: &mut dyn BufRead, sink: Sink) -> Result<(), ImportProblem> {
    // One document follows another, on lines of their own or not.
    while skip_blanks(input)? {
        let mut document = Document {
            sink: &mut *sink,
            graph: Graph::default(),
            rest: Map::new(),
            problem: None,
        };
        let parsed =
            (&mut document).deserialize(&mut serde_json::Deserializer::from_reader(&mut *input));
        if let Err(error) = parsed {
            return Err(document
                .problem
                .unwrap_or_else(|| ImportProblem::damaged(error)));
        }
        document.finish()?;
    }
    Ok(())
}

/// Skips whitespace, and returns whether any input is left.
fn skip_blanks(input: &mut dyn BufRead) -> Result<bool, ImportProblem> {
    while let Some(byte) = input.fill_buf()?.first() {
        if !byte.is_ascii_whitespace() {
            return Ok(true);
        }
        input.consume(1);
    }
    Ok(false)
}

struct Document<'a> {
    sink: Sink<'a>,
    graph: Graph,
    /// The keys other than `@graph`.
    rest: Map<String, Value>,
    /// Why the sink stopped the parser.
    problem: Option<ImportProblem>,
}

impl Document<'_> {
    fn take(&mut self, item: Value) -> Result<(), ImportProblem> {
        match item {
            Value::String(label) => (self.sink)(RawTerm::new(label, Origin::Strings)),
            Value::Object(record) if record.contains_key("@graph") => {
                let mut graph = Graph::default();
                for node in values(&record["@graph"]) {
                    add_node(&mut graph, node);
                }
                graph.finish(main_id(&record), self.sink)
            }
            node => {
                add_node(&mut self.graph, &node);
                Ok(())
            }
        }
    }

    fn finish(mut self) -> Result<(), ImportProblem> {
        if self.rest.keys().any(|key| key.starts_with('@')) {
            add_node(&mut self.graph, &Value::Object(self.rest.clone()));
        } else {
            // `{list: {code: label}}`
            for (list, codes) in &self.rest {
                for (code, name) in codes.as_object().into_iter().flatten() {
                    let Some(name) = name.as_str() else { continue };
                    let record = RawTerm::new(code, Origin::Named(list.clone()));
                    (self.sink)(RawTerm {
                        name: name.into(),
                        ..record
                    })?;
                }
            }
        }
        self.graph.finish(main_id(&self.rest), self.sink)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Document<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Document<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            if let Err(problem) = self.take(item) {
                self.problem = Some(problem);
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some(key) = entries.next_key::<String>()? {
            if key == "@graph" {
                entries.next_value_seed(&mut *self)?;
            } else {
                self.rest.insert(key, entries.next_value()?);
            }
        }
        Ok(())
    }
}

/// Older records name their subject in the context.
fn main_id(record: &Map<String, Value>) -> Option<&str> {
    record
        .get("@id")
        .or_else(|| record.get("@context")?.get("about"))?
        .as_str()
}

/// A value may stand alone or in an array.
fn values(value: &Value) -> &[Value] {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn add_node(graph: &mut Graph, node: &Value) {
    let (Some(id), Some(properties)) = (node["@id"].as_str(), node.as_object()) else {
        return;
    };
    for (key, value) in properties {
        for value in values(value) {
            if let Some(other) = value["@id"].as_str() {
                graph.add(id, key, Object::Node(other));
                add_node(graph, value);
            } else if let Some(text) = value.as_str().or(value["@value"].as_str()) {
                let language = value["@language"].as_str();
                graph.add(
                    id,
                    key.trim_start_matches('@'),
                    Object::Text { text, language },
                );
            }
        }
    }
}
