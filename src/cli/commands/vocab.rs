//! `recto vocab`: lists, searches, installs and imports vocabularies.

mod install;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use clap::{Subcommand, ValueEnum};
use serde_json::{Value, json};

use crate::cli::{Outcome, ReportFormat, output};
use crate::vocab::{self, InUse, Kind, SearchOptions, Suggestion, Vocabulary};

/// List, search, install or import vocabularies
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Show each vocabulary's name, size, date and source
    List {
        #[arg(long, value_enum, default_value_t)]
        format: ReportFormat,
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
        format: ReportFormat,
    },
    /// Download a whole vocabulary from its publisher
    Install {
        #[arg(help = install::name_help())]
        name: String,
        #[command(flatten)]
        place: install::PlaceArgs,
    },
    /// Take a vocabulary from a publisher's file, or from a list of your own
    Import {
        /// A name that `install` takes, or a new one for a list of your own
        name: String,
        /// The format is detected; several files make one list
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        place: install::PlaceArgs,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum KindArg {
    Subject,
    Genre,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let output = match args.action {
        Action::List { format } => list(format)?,
        Action::Install { name, place } => install::install(&name, place)?,
        Action::Import { name, files, place } => install::import(&name, &files, place)?,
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
    output::stdout().write_all(output.as_bytes())?;
    Ok(Outcome::Done)
}

fn list(format: ReportFormat) -> io::Result<String> {
    for fault in vocab::damaged_index_warnings() {
        writeln!(output::stderr(), "recto: {fault}")?;
    }
    let lists = vocab::available();
    if matches!(format, ReportFormat::Json) {
        return Ok(json_array(lists.iter().map(|list| list_json(list))));
    }
    let width = lists
        .iter()
        .map(|list| list.name().len())
        .max()
        .unwrap_or(0);
    let row = |[name, terms, extent, date, text]: [&str; 5]| {
        format!("{name:<width$}  {terms:>7}  {extent:<8}  {date:<10}  {text}\n")
    };
    let mut output = row(["Name", "Terms", "Extent", "Date", "Contents and source"]);
    for list in &lists {
        let about = list.about();
        let extent = if list.is_complete() {
            "complete"
        } else {
            "partial"
        };
        let terms = list.len().to_string();
        output += &row([list.name(), &terms, extent, &about.date, &about.description]);
        output += &row(["", "", "", "", &format!("  {}", about.source)]);
    }
    Ok(output + &install::install_hint(&lists))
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
        "path": list.path().map(|path| path.to_string_lossy()),
    })
}

fn search(
    name: &str,
    query: &str,
    options: &SearchOptions,
    format: ReportFormat,
) -> anyhow::Result<String> {
    let name = name.to_lowercase();
    let list = vocab::get(&name).with_context(|| not_found_message(&name))?;
    let hits = vocab::search_all(
        std::slice::from_ref(&list),
        &InUse::default(),
        query,
        options,
    );
    if hits.is_empty() && options.limit > 0 && matches!(format, ReportFormat::Text) {
        let caveat = if list.is_complete() {
            ""
        } else {
            " This copy of the list is partial."
        };
        writeln!(
            output::stderr(),
            "Nothing in {} matches {query:?}.{caveat}",
            list.title()
        )?;
    }
    Ok(match format {
        ReportFormat::Json => json_array(hits.iter().map(hit_json)),
        ReportFormat::Text => hits.iter().map(hit_line).collect(),
    })
}

fn not_found_message(name: &str) -> String {
    let lists = vocab::available();
    let names: Vec<&str> = lists.iter().map(|list| list.name()).collect();
    let choices = format!("choose from {}", names.join(", "));
    match vocab::installer_for(name) {
        Some(installer) => format!(
            "no vocabulary named {name:?} is installed; run `recto vocab install {}`, or {choices}",
            installer.name
        ),
        None => format!("there is no vocabulary named {name:?}; {choices}"),
    }
}

fn hit_line(suggestion: &Suggestion) -> String {
    let hit = &suggestion.hit;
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
    if let Some(lead) = &hit.lead {
        line += &format!("\t(from \"{lead}\")");
    }
    if suggestion.is_built() {
        line += &format!("\t({})", suggestion.source);
    }
    line + "\n"
}

fn hit_json(suggestion: &Suggestion) -> Value {
    let hit = &suggestion.hit;
    let mut object = json!({"label": hit.term.label, "id": hit.term.id});
    let variant = hit.variant.as_deref().unwrap_or_default();
    for (key, text) in [
        ("name", hit.term.name.as_str()),
        ("note", &hit.term.note),
        ("variant", variant),
        ("lead", hit.lead.as_deref().unwrap_or_default()),
        (
            "source",
            if suggestion.is_built() {
                &suggestion.source
            } else {
                ""
            },
        ),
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
