//! `recto explain`.

use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::bail;

use crate::cli::Outcome;
use crate::cli::output;
use crate::cli::setup::setup_for;
use crate::cli::wording::printable;
use crate::profile::{Topic, advice};
use crate::sheet::Sheet;
use crate::value::fold::fold_words;

/// Explain a field or a rule, as the editor's help does
#[derive(clap::Args)]
pub struct Args {
    /// A field, a rule, or words to look for; without it, all the fields are listed
    #[arg(value_name = "FIELD|RULE")]
    topic: Option<String>,
    /// The guidelines, by name or as a profile file; the project's own, or dc, when not given
    #[arg(long, value_name = "NAME|PATH")]
    profile: Option<String>,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    // Treat the name as the header of a sheet in this folder, so that it matches fields as loosely
    // as headers do.
    let sheet = Sheet::from_rows([args.topic.as_slice()]);
    let setup = setup_for(Path::new("sheet"), &sheet, args.profile.as_deref())?;
    let (topics, mapping) = (Topic::all(setup.profile()), setup.mapping(&sheet));
    let mut out = BufWriter::new(output::stdout());
    let Some(wanted) = &args.topic else {
        writeln!(
            out,
            "{}. Name a field or a rule to read more.\n",
            setup.profile().title
        )?;
        return list(out, topics.iter().filter(|topic| !topic.is_rule));
    };
    let named = |name: &str| topics.iter().find(|topic| topic.name == name);
    if let Some(topic) = named(wanted).or_else(|| named(&mapping.field(0)?.name)) {
        writeln!(out, "{}\n{}\n", topic.name, topic.summary)?;
        topic
            .facts
            .iter()
            .try_for_each(|(label, fact)| writeln!(out, "{label:<14}{}", printable(fact)))?;
        out.flush()?;
        return Ok(Outcome::Done);
    }
    let words = fold_words(wanted);
    let mentions = |topic: &&Topic| {
        let text = fold_words(&topic.text());
        let starts_a_word = |start: &str| text.split(' ').any(|word| word.starts_with(start));
        words.split(' ').all(starts_a_word)
    };
    let found: Vec<&Topic> = topics.iter().filter(mentions).collect();
    if found.is_empty() {
        bail!(
            "{} has no field or rule {wanted:?}.{}",
            setup.profile().name,
            advice(wanted, topics.iter().map(|topic| topic.name.as_str()))
        );
    }
    writeln!(out, "These mention {wanted:?}:\n")?;
    list(out, found.into_iter())
}

fn list<'a>(
    mut out: impl Write,
    topics: impl Iterator<Item = &'a Topic> + Clone,
) -> anyhow::Result<Outcome> {
    let width = topics
        .clone()
        .map(|topic| topic.name.chars().count())
        .max()
        .unwrap_or(0);
    for topic in topics {
        writeln!(out, "{:<width$}  {}", topic.name, topic.summary)?;
    }
    out.flush()?;
    Ok(Outcome::Done)
}
