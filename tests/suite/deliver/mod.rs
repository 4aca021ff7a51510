//! Handing a collection over: the exports, UNTL both ways, and the commands around them.

mod commands;
mod exports;
mod media;
mod mods;
mod packages;
mod targets;
mod untl;
mod updates;

use std::fs;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::support::Sandbox;

fn names_in(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Each child of the root as `name[qualifier]=text`, its own children sorted inside it.
fn statements(xml: &str) -> Vec<String> {
    let mut reader = Reader::from_str(xml);
    let mut open: Vec<(String, String, Vec<String>)> = Vec::new();
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event().unwrap() {
            Event::Start(tag) => {
                let qualifier = tag.try_get_attribute("qualifier").unwrap();
                let qualifier = qualifier.map(|given| format!("[{}]", given.value));
                let name = format!("{}{}", tag.name().0, qualifier.unwrap_or_default());
                open.push((name, String::new(), Vec::new()));
            }
            Event::End(_) => {
                let (name, text, mut children) = open.pop().unwrap();
                let Some(parent) = open.last_mut() else {
                    return children;
                };
                children.sort();
                parent.2.push(if children.is_empty() {
                    format!("{name}={}", unescape(&text).unwrap())
                } else {
                    format!("{name}({})", children.join(", "))
                });
            }
            Event::Eof => panic!("the root does not end: {xml}"),
            _ => {
                if let Some((_, text, _)) = open.last_mut() {
                    text.push_str(&xml[start..reader.buffer_position() as usize]);
                }
            }
        }
    }
}
