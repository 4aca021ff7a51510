//! The suggest2 protocol of id.loc.gov.

use serde_json::Value;

use super::client::{Client, Method};
use super::{Found, LIMIT, LookupError};

/// A comma means that the query starts as a heading does. Anything else needs the keyword search,
/// which finds words in any order.
pub fn search(client: &Client, query: &str) -> Result<Vec<Found>, LookupError> {
    let count = LIMIT.to_string();
    let ask = |more: &[(&str, &str)]| {
        let parameters = [&[("q", query), ("count", count.as_str())][..], more].concat();
        parse(&client.send(Method::Get, &parameters)?)
    };
    if query.contains(',') {
        let found = ask(&[])?;
        if !found.is_empty() {
            return Ok(found);
        }
    }
    ask(&[("searchtype", "keyword")])
}

fn parse(reply: &Value) -> Result<Vec<Found>, LookupError> {
    let hits = reply["hits"].as_array().ok_or(LookupError::Unreadable)?;
    Ok(hits.iter().filter_map(heading).collect())
}

/// `None` for a hit that is a publication.
fn heading(hit: &Value) -> Option<Found> {
    let uri = hit["uri"]
        .as_str()
        .filter(|uri| !uri.contains("/resources/"))?;
    let texts = |key: &str, most: usize| {
        let items = hit["more"][key].as_array().into_iter().flatten();
        let texts = items.filter_map(|item| item.as_str().or(item["label"].as_str()));
        texts.take(most).collect::<Vec<_>>().join("; ")
    };
    let labelled = |label: &str, text: String| (!text.is_empty()).then(|| format!("{label}{text}"));
    let facts = [
        labelled("born ", texts("birthdates", 1)),
        labelled("died ", texts("deathdates", 1)),
        labelled("", texts("occupations", 4)),
        labelled("", texts("activityfields", 2)),
        labelled("from ", texts("birthplaces", 1)),
    ];
    let notes = [
        labelled("", texts("sources", 3).replace("found : ", "")),
        labelled("Also written: ", texts("variantLabels", 5)),
    ];
    let mut summary = Vec::from_iter(facts.into_iter().flatten()).join("; ");
    if summary.is_empty() {
        // Older records say who a person was only in the parentheses of a source.
        let sources = hit["more"]["sources"].as_array().into_iter().flatten();
        let quoted = sources.filter_map(|source| {
            let (_, rest) = source.as_str()?.split_once('(')?;
            Some(rest.rsplit_once(')')?.0)
        });
        summary = quoted
            .take(3)
            .max_by_key(|text| text.len())
            .unwrap_or_default()
            .into();
    }
    Some(Found {
        label: hit["aLabel"].as_str()?.into(),
        uri: uri.into(),
        summary,
        note: Vec::from_iter(notes.into_iter().flatten()).join(". "),
    })
}
