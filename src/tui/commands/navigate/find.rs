//! Finding text, and going to a cell, a row or a field.

use crate::batch::TextSearch;
use crate::sheet::{Address, Sheet};
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{ProgressDialog, Prompt, SearchDialog};
use crate::tui::state::{Document, SearchScope};
use crate::value::fold::fold_words;

pub fn ask(app: &mut App) {
    app.open(SearchDialog::find(&app.state, |app, _| next(app)));
}

pub fn next(app: &mut App) {
    search(app, true);
}

pub fn previous(app: &mut App) {
    search(app, false);
}

fn search(app: &mut App, forward: bool) {
    let (doc, search) = (&app.state.doc, &app.state.last_search);
    if search.text.is_empty() {
        return ask(app);
    }
    let (sheet, wanted) = (
        doc.sheet().clone(),
        TextSearch::new(&search.text, search.options),
    );
    let column = (search.scope == SearchScope::Column).then_some(doc.cursor().column);
    let mut cells = doc.viewport.cells_from_cursor(forward);
    let work = move || {
        cells.find(|cell| {
            column.is_none_or(|column| column == cell.column)
                && wanted.is_in(sheet.cell(cell.row, cell.column))
        })
    };
    let limits = [
        column.map(|column| format!(" of {}", doc.column_name(column))),
        (!doc.viewport.conditions().is_empty()).then(|| " in the records shown".to_owned()),
    ];
    let not_found = format!(
        "No cell{} holds {}\"{}\"{}.",
        String::from_iter(limits.into_iter().flatten()),
        if search.options.whole_cell {
            "only "
        } else {
            ""
        },
        search.text,
        if search.options.match_case {
            ", with those capitals"
        } else {
            ""
        },
    );
    ProgressDialog::start(app, "Searching", work, |app, found| match found {
        Some(cell) => {
            app.state.doc.viewport.go_to(cell);
            app.state.say(format!(
                "Found in {cell}. {} finds the next.",
                app.state.keymap.how_to_run(Command::FindNext)
            ));
        }
        None => app.state.warn(not_found),
    });
}

pub fn go_to(app: &mut App) {
    let help = "A cell such as C12, a row number, or the start of a field's name.";
    app.open(Prompt::new("Go to", help, |app, text| {
        let cell = parse_target(&app.state.doc, text.trim())
            .ok_or("This sheet has no such cell, row or field.")?;
        if app.state.doc.viewport.reveal(cell) {
            return Ok(());
        }
        let sheet = app.state.doc.sheet();
        if cell.row < sheet.body().start && cell.column < sheet.column_count() {
            return Err(format!(
                "Row {} is above the field names, where recto changes nothing.",
                cell.row + 1
            ));
        }
        let last = Address::new(
            sheet.row_count().saturating_sub(1),
            app.state.doc.viewport.last_column(),
        );
        Err(format!("The sheet ends at {last}."))
    }));
}

fn parse_target(doc: &Document, text: &str) -> Option<Address> {
    let (sheet, here) = (doc.sheet(), doc.cursor());
    if let Ok(number) = text.parse::<usize>() {
        return Some(Address::new(number.checked_sub(1)?, here.column));
    }
    let cell = text.parse::<Address>().ok();
    let in_sheet = |cell: &Address| cell.column < sheet.column_count();
    let letters = format!("{text}1")
        .parse()
        .ok()
        .filter(in_sheet)
        .filter(|_| text.bytes().all(|b| b.is_ascii_alphabetic()));
    let wanted = fold_words(text);
    let column = || {
        column_where(sheet, |name| name == wanted)
            .or(letters.map(|cell| cell.column))
            .or_else(|| column_where(sheet, |name| name.starts_with(&wanted)))
            .or_else(|| column_where(sheet, |name| name.contains(&wanted)))
            .filter(|_| !wanted.is_empty())
    };
    cell.filter(in_sheet)
        .or_else(|| Some(Address::new(here.row, column()?)))
        .or(cell)
}

fn column_where(sheet: &Sheet, fits: impl Fn(&str) -> bool) -> Option<usize> {
    (0..sheet.column_count()).find(|&column| fits(&fold_words(sheet.header(column))))
}
