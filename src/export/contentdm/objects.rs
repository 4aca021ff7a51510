//! CONTENTdm's directory structure, which loads many compound objects at once.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Table;
use crate::export::changes::Changes;
use crate::export::destination::{Delivered, Request};
use crate::export::file_names::file_names;
use crate::export::{ExportError, Output, compound, refusal};
use crate::profile::{Families, ItemFiles};
use crate::sheet::Address;
use crate::value::text::is_url;

const OBJECTS: &str = "objects";
/// Single items load separately, so they are kept out of the objects' folder.
const ITEMS: &str = "items";
const SCANS: &str = "Scans";

pub fn write_objects(request: &Request, output: Output) -> Result<Delivered, ExportError> {
    let &Request { sheet, mapping, .. } = request;
    let (mut changes, mut refusals) = (Changes::new(sheet), Changes::new(sheet));
    let families = Families::find(sheet, mapping);
    let rows = compound::whole_objects(&families, request.rows);
    compound::report_faults(&families, &rows, &mut changes, &mut refusals);
    let rows = families.parents_first(&rows);
    let table = Table {
        is_packaged: true,
        ..Table::new(
            sheet,
            mapping,
            &families,
            &rows,
            &mut changes,
            &mut refusals,
        )
    };
    let tops = rows.iter().filter(|&&row| families.page(row).is_none());
    let (objects, items): (Vec<usize>, Vec<usize>) = tops.partition(|&&row| table.is_object(row));
    if objects.is_empty() {
        refusals.refuse()?;
        return Err(refusal(
            "There are no compound objects; name each page's object in a Parent column, or export to contentdm.",
        ));
    }
    for &row in rows
        .iter()
        .filter(|&&row| table.is_object(row) && families.page(row).is_some())
    {
        refusals.row(row, "a page with pages of its own makes a monograph; give its levels in CDM_LVL and CDM_LVL_NAME columns instead");
    }
    let with_pages = |object: usize| [&[object], families.children(object)].concat();
    for &object in &objects {
        table.check_file_names(&with_pages(object), &mut changes, &mut refusals);
    }
    table.check_file_names(&items, &mut changes, &mut refusals);
    refusals.refuse()?;

    let found = request.find_files()?;
    let names = file_names(sheet, &objects, mapping);
    let files = output.new_folder(rows.len(), |folder| {
        let mut count = 0;
        for (&object, name) in objects.iter().zip(&names) {
            let folder = folder
                .join(OBJECTS)
                .join(name.strip_suffix(".xml").unwrap_or(name));
            count += write_folder(
                &table,
                &with_pages(object),
                found.as_ref(),
                &folder,
                &mut changes,
            )?;
        }
        if !items.is_empty() {
            count += write_folder(
                &table,
                &items,
                found.as_ref(),
                &folder.join(ITEMS),
                &mut changes,
            )?;
        }
        Ok(count)
    })?;
    let mut notes = vec![format!(
        "Add the {OBJECTS} folder as multiple compound objects with a directory structure. One batch takes one type of object."
    )];
    if !items.is_empty() {
        notes.push(format!(
            "The single items load separately, from {ITEMS}/{ITEMS}.txt."
        ));
    }
    let pages: usize = objects.iter().map(|&it| families.children(it).len()).sum();
    Ok(Delivered {
        records: objects.len() + pages + items.len(),
        written: changes.written(files),
        notes,
    })
}

/// The records go in a file named like the folder. Returns the number of files.
fn write_folder(
    table: &Table,
    rows: &[usize],
    found: Option<&ItemFiles>,
    folder: &Path,
    changes: &mut Changes,
) -> io::Result<usize> {
    let scans = folder.join(SCANS);
    fs::create_dir_all(&scans)?;
    let mut name = folder.file_name().unwrap_or_default().to_owned();
    name.push(".txt");
    let mut out = BufWriter::new(File::create_new(folder.join(name))?);
    table.write(rows, &mut out, changes)?;
    out.flush()?;
    let mut count = 1;
    for &row in rows {
        let name = table.file_name(row);
        let Some(column) = table
            .file_column
            .filter(|_| !name.is_empty() && !is_url(name))
        else {
            continue;
        };
        let paths = found.map(|it| it.of_record(table.sheet, table.mapping, row).files);
        let paths = paths.unwrap_or_default();
        if let Some(path) = compound::named(&paths, name).next() {
            compound::copy(path, &scans.join(name))?;
            count += 1;
        } else {
            let what = format_args!(
                "the file was not found; copy it to its {SCANS} folder before loading"
            );
            changes.cell(Address::new(row, column), what);
        }
    }
    Ok(count)
}
