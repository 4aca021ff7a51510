//! Writing the authority's URI for each term in a column beside it.

use foldhash::HashMap;

use super::working_sheet::WorkingSheet;
use crate::batch::analysis::term_in;
use crate::value::list;

pub fn add(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let sources = match args[1].is_empty() {
        true => work.columns(&args[0])?,
        false => vec![work.column(&args[0])?],
    };
    let sheet = work.sheet();
    let mapping = work.context.setup.mapping(&sheet);
    let header_row = sheet.header_row().ok_or("The sheet has no header row.")?;
    let has_list = |&column: &usize| {
        let by_row = work
            .rows
            .iter()
            .filter_map(|&row| mapping.field_at(&sheet, row, column));
        let mut fields = mapping.field(column).into_iter().chain(by_row);
        fields.any(|field| field.holds_names() || !field.vocabularies().is_empty())
    };
    let is_uris = |column: usize| sheet.header(column).trim_end().ends_with(" URI");
    let sources: Vec<usize> = sources
        .into_iter()
        .filter(|&column| !is_uris(column))
        .filter(has_list)
        .collect();
    if sources.is_empty() {
        return Err(format!("{} has no vocabulary to take URIs from.", args[0]));
    }
    let (mut without_uri, mut kept) = (0, 0);
    // From the right, so that a new column moves none that is still to come.
    for &source in sources.iter().rev() {
        let name = match args[1].trim() {
            "" => format!("{} URI", sheet.header(source).trim()),
            given => given.to_owned(),
        };
        let now = work.sheet();
        let is_named = |&column: &usize| column != source && now.header(column).trim() == name;
        let is_twin =
            |&other: &usize| other != source && sheet.header(other) == sheet.header(source);
        let existing = match sources.iter().any(is_twin) {
            true => (source + 1..now.column_count()).take(1).find(is_named),
            false => (0..now.column_count()).find(is_named),
        };
        let target = existing.unwrap_or_else(|| {
            work.edit.insert_column(source + 1);
            work.edit.set(header_row, source + 1, &name);
            work.remap_columns();
            source + 1
        });
        let (now, separator) = (work.sheet(), mapping.separator(source).unwrap_or(""));
        let mut uris: HashMap<(&str, &str), String> = HashMap::default();
        work.fill(target, |row| {
            let field = mapping.field_at(&sheet, row, source)?;
            let lists = mapping.profile().authorities(field);
            let look_up = |value: &str| match list::label_and_uri(value) {
                Some((_, uri)) => uri.to_owned(),
                None => term_in(&lists, value)
                    .map(|term| term.id)
                    .filter(|id| id.contains("://"))
                    .unwrap_or_default(),
            };
            let values = list::items(sheet.cell(row, source), separator);
            let new: Vec<String> = values
                .map(|(_, value)| {
                    uris.entry((&field.name, value))
                        .or_insert_with(|| look_up(value))
                        .clone()
                })
                .collect();
            // Text that this step could not have written is someone's own work.
            let is_ours = |uri: &str| {
                let mut prefixes = lists.iter().map(|list| &list.about().id_prefix);
                new.iter().any(|new| new == uri)
                    || prefixes.any(|prefix| !prefix.is_empty() && uri.starts_with(prefix))
            };
            let old: Vec<&str> = list::items(now.cell(row, target), separator)
                .map(|(_, uri)| uri)
                .collect();
            let missing = new.iter().filter(|uri| uri.is_empty()).count();
            // Where a value has no URI, one that is there may be that value's.
            let may_be_lost = missing > 0 && old.iter().any(|old| new.iter().all(|new| new != old));
            if may_be_lost || !old.iter().all(|uri| is_ours(uri)) {
                kept += 1;
                return None;
            }
            without_uri += missing;
            // An empty place keeps each later URI level with its value.
            let end = new
                .iter()
                .rposition(|uri| !uri.is_empty())
                .map_or(0, |last| last + 1);
            Some(new[..end].join(separator))
        });
    }
    work.note_count("Values with no URI in the lists", without_uri);
    work.note_count(
        "Cells left alone, since they hold other text or other URIs",
        kept,
    );
    Ok(())
}
