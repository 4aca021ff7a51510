//! The W3C Reconciliation API, versions 0.1 and 0.2.

use serde_json::{Value, json};

use super::client::{Client, Method};
use super::{Found, LIMIT, LookupError};

const ID: &str = "{{id}}";

pub fn search(client: &Client, query: &str) -> Result<Vec<Found>, LookupError> {
    let mut query = json!({ "query": query, "limit": LIMIT });
    if let Some(entity_type) = &client.service.entity_type {
        query["type"] = entity_type.as_str().into();
    }
    let queries = json!({ "q0": query }).to_string();
    let ask = |method| parse(&client.send(method, &[("queries", queries.as_str())])?);
    // Some services take queries only by POST, and answer any GET with their manifest.
    let mut found = match ask(Method::Get) {
        Err(LookupError::Status(400 | 405 | 501) | LookupError::Unreadable) => ask(Method::Post)?,
        other => other?,
    };
    let is_bare = |found: &Found| !found.uri.contains("://");
    if found.iter().any(is_bare) {
        let template = match &client.service.uri {
            Some(template) => template.clone(),
            None => uri_template(&client.send(Method::Get, &[])?),
        };
        for found in found.iter_mut().filter(|found| is_bare(found)) {
            found.uri = match template.contains(ID) {
                true => template.replace(ID, &found.uri),
                false => format!("{template}{}", found.uri),
            };
        }
    }
    Ok(found)
}

/// One query was sent, so the batch has one answer.
fn parse(reply: &Value) -> Result<Vec<Found>, LookupError> {
    let mut answers = reply
        .as_object()
        .into_iter()
        .flat_map(|batch| batch.values());
    let results = answers.find_map(|answer| answer["result"].as_array());
    let results = results.ok_or(LookupError::Unreadable)?;
    Ok(results.iter().filter_map(entity).collect())
}

fn entity(result: &Value) -> Option<Found> {
    let types = result["type"].as_array().into_iter().flatten();
    let types: Vec<&str> = types.filter_map(|kind| kind["name"].as_str()).collect();
    Some(Found {
        label: result["name"].as_str()?.into(),
        uri: match &result["id"] {
            Value::Number(id) => id.to_string(),
            id => id.as_str()?.into(),
        },
        summary: result["description"].as_str().unwrap_or_default().into(),
        note: types.join("; "),
    })
}

/// The identifier space where it is a prefix, and otherwise the address of an entity's page.
fn uri_template(manifest: &Value) -> String {
    let space = manifest["identifierSpace"]
        .as_str()
        .filter(|space| space.ends_with(['/', '#']));
    space
        .or(manifest["view"]["url"].as_str())
        .unwrap_or(ID)
        .into()
}
