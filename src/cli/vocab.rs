//! `recto vocab`: lists the vocabularies and searches one.

use std::io::{self, Write};

use anyhow::Context;
use clap::{Subcommand, ValueEnum};
use serde_json::{Value, json};

use super::Outcome;
use crate::vocab::{self, Hit, Kind, SearchOptions, Vocabulary};

/// List the vocabularies, or search one
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Show each vocabulary's name, size and source
    List {
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Find terms, best first
    Search {
        /// The vocabulary, as `recto vocab list` names it
        name: String,
        /// Words or their starts, in any order; "" gives the start of the list
        #[arg(required = true)]
        query: Vec<String>,
        /// The most terms to show
        #[arg(long, value_name = "N", default_value_t = 20)]
        limit: usize,
        /// Show only the terms of one kind
        #[arg(long, value_enum)]
        kind: Option<KindArg>,
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
enum KindArg {
    Subject,
    Genre,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let output = match args.action {
        Action::List { format } => list(format),
        Action::Search {
            name,
            query,
            limit,
            kind,
            format,
        } => {
            let kind = kind.map(|kind| match kind {
                KindArg::Subject => Kind::Subject,
                KindArg::Genre => Kind::Genre,
            });
            search(
                &name,
                &query.join(" "),
                &SearchOptions { limit, kind },
                format,
            )?
        }
    };
    io::stdout().write_all(output.as_bytes())?;
    Ok(Outcome::Done)
}

fn list(format: Format) -> String {
    let lists: Vec<_> = vocab::names()
        .iter()
        .filter_map(|name| vocab::get(name))
        .collect();
    match format {
        Format::Json => json_array(lists.iter().map(|list| list_json(list))),
        Format::Text => {
            let row = |cells: [&str; 4]| {
                format!(
                    "{:<12} {:>7}  {:<8}  {}\n",
                    cells[0], cells[1], cells[2], cells[3]
                )
            };
            let mut output = row(["Name", "Terms", "Extent", "Contents and source"]);
            for list in lists {
                let about = list.about();
                let extent = if list.is_complete() {
                    "complete"
                } else {
                    "partial"
                };
                output += &row([
                    list.name(),
                    &list.len().to_string(),
                    extent,
                    &about.description,
                ]);
                let date = if about.date.is_empty() {
                    String::new()
                } else {
                    format!(" ({})", about.date)
                };
                output += &row(["", "", "", &format!("  {}{date}", about.source)]);
            }
            output
        }
    }
}

fn list_json(list: &Vocabulary) -> Value {
    let about = list.about();
    json!({
        "name": list.name(),
        "title": list.title(),
        "description": about.description,
        "terms": list.len(),
        "complete": list.is_complete(),
        "source": about.source,
        "date": about.date,
    })
}

fn search(
    name: &str,
    query: &str,
    options: &SearchOptions,
    format: Format,
) -> anyhow::Result<String> {
    let list = vocab::get(&name.to_lowercase()).with_context(|| {
        format!(
            "there is no vocabulary named {name:?}; choose from {}",
            vocab::names().join(", ")
        )
    })?;
    let hits = list.search(query, options);
    if hits.is_empty() && options.limit > 0 && matches!(format, Format::Text) {
        let caveat = if list.is_complete() {
            ""
        } else {
            " This copy of the list is partial."
        };
        writeln!(
            io::stderr(),
            "Nothing in {} matches {query:?}.{caveat}",
            list.title()
        )?;
    }
    Ok(match format {
        Format::Json => json_array(hits.iter().map(hit_json)),
        Format::Text => hits.iter().map(hit_line).collect(),
    })
}

fn hit_line(hit: &Hit) -> String {
    let mut line = hit.term.label.clone();
    if !hit.term.name.is_empty() {
        line += &format!("\t{}", hit.term.name);
    }
    if let Some(variant) = hit
        .variant
        .as_ref()
        .filter(|&variant| *variant != hit.term.name)
    {
        line += &format!("\t(for {variant})");
    }
    line + "\n"
}

fn hit_json(hit: &Hit) -> Value {
    let mut object = json!({"label": hit.term.label, "id": hit.term.id});
    let variant = hit.variant.as_deref().unwrap_or_default();
    for (key, text) in [
        ("name", hit.term.name.as_str()),
        ("note", &hit.term.note),
        ("variant", variant),
    ] {
        if !text.is_empty() {
            object[key] = text.into();
        }
    }
    object
}

fn json_array(items: impl Iterator<Item = Value>) -> String {
    format!("{:#}\n", items.collect::<Value>())
}
