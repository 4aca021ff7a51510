//! Taking values from the records' own files.

use super::working_sheet::WorkingSheet;
use crate::profile::{ItemFiles, RecordFacts};

pub const CELLS: [&str; 2] = ["empty", "all"];

pub fn find(work: &WorkingSheet) -> Result<ItemFiles, String> {
    // Only the sheet's folder matters, not its name.
    let sheet_path = work.context.folder.join("sheet");
    let found = ItemFiles::find(
        &sheet_path,
        None,
        &work.context.setup,
        work.edit.sheet(),
        &work.mapping,
    )?;
    let advice = "No folder beside the sheet holds the files that it names. Name their folder in recto.toml, as in files = \"scans\".";
    found.ok_or_else(|| advice.to_owned())
}

pub fn fill(work: &mut WorkingSheet, args: &[String]) -> Result<(), String> {
    let (sheet, mapping) = (work.sheet(), work.context.setup.mapping(work.edit.sheet()));
    let worded = |column| {
        Some((
            column,
            mapping
                .field(column)
                .filter(|field| !field.from_file.is_empty())?,
        ))
    };
    let fields: Vec<_> = work
        .columns(&args[0])?
        .into_iter()
        .filter_map(worded)
        .collect();
    if fields.is_empty() {
        let worded = mapping
            .profile()
            .fields
            .iter()
            .filter(|field| !field.from_file.is_empty());
        let names: Vec<&str> = worded.map(|field| field.name.as_str()).collect();
        return Err(format!(
            "The {} profile fills {} from the files. For \"{}\", use a template, such as {{file.size}}.",
            mapping.profile().name,
            if names.is_empty() {
                "no field".to_owned()
            } else {
                format!("only {}", names.join(", "))
            },
            args[0]
        ));
    }
    let files = find(work)?;
    let (mut filled, mut unread, mut unsaid) = (0, 0, 0);
    let progress = work.context.progress.clone();
    for row in progress.over(work.rows.clone().into_iter()) {
        let is_open = |column: usize| args[1] == "all" || sheet.cell(row, column).trim().is_empty();
        let open: Vec<_> = fields
            .iter()
            .filter(|(column, _)| is_open(*column))
            .collect();
        filled += fields.len() - open.len();
        if open.is_empty() {
            continue;
        }
        let facts = RecordFacts::read(&files.of_record(&sheet, &mapping, row));
        if facts.files.is_empty() && facts.masters.is_empty() {
            unread += 1;
            continue;
        }
        for (column, field) in open {
            match facts.text_for(field) {
                Some(text) => work.set(row, *column, &text),
                None => unsaid += 1,
            }
        }
    }
    work.note_count(
        "Cells left alone, since they have text (\"all\" replaces it)",
        filled,
    );
    work.note_count("Records left alone, with a missing or damaged file", unread);
    work.note_count(
        "Cells left alone, since the files do not give their facts",
        unsaid,
    );
    Ok(())
}
