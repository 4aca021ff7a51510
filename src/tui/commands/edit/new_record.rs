//! Letting recto type: what follows from an edit, starters, and the next item.

use super::forms;
use crate::check::{self, Severity};
use crate::entry;
use crate::profile::{Carry, Field, Starter};
use crate::sheet::{Address, Edit};
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{Form, Item, Menu};
use crate::tui::state::{Document, State};
use crate::tui::text;
use crate::value::list;

/// Applies an edit of these rows as one undo step. If it is of one record, the step also fills in
/// what follows from it, and a message says so.
pub fn apply(state: &mut State, mut edit: Edit, rows: &[usize], label: impl Into<String>) -> bool {
    let &[row] = rows else {
        return state.apply(edit, label);
    };
    let doc = &state.doc;
    if row < doc.sheet().body().start {
        return state.apply(edit, label);
    }
    let (before, is_begun) = (cells(doc, row), doc.is_just_begun(row));
    let filled = autofill(state, &mut edit, row, &before);
    if !state.apply(edit, label) {
        return false;
    }
    if is_begun {
        state.doc.mark_begun(row);
    }
    let doc = &state.doc;
    let change = |&column: &usize| match doc.sheet().cell(row, column) {
        "" => format!("{} emptied", doc.column_name(column)),
        text => format!("{}: {}", doc.column_name(column), text::fit(text, 40)),
    };
    if !filled.is_empty() && state.notice.is_none() && !doc.sheet().is_blank(row) {
        let changes: Vec<String> = filled.iter().map(change).collect();
        state.say(format!("Filled in {}", changes.join(" · ")));
    }
    true
}

fn cells(doc: &Document, row: usize) -> Vec<String> {
    let cell = |column| doc.sheet().cell(row, column).to_owned();
    (0..doc.sheet().column_count()).map(cell).collect()
}

fn autofill(state: &mut State, edit: &mut Edit, row: usize, before: &[String]) -> Vec<usize> {
    if !state.settings.autofill {
        return Vec::new();
    }
    let doc = &mut state.doc;
    let guidelines = (doc.checking.setup(), &**doc.checking.mapping());
    doc.autofill.complete(guidelines, edit, row, before)
}

/// Makes the record below, unless that row is waiting to be described: then it fills its gaps.
pub fn next_item(state: &mut State) {
    let doc = &state.doc;
    let Some(from) = doc.record_in_hand() else {
        return state.say("Move to a record first. The next item is made like it.");
    };
    let (mapping, sheet, row) = (doc.checking.mapping().clone(), doc.sheet(), from + 1);
    let (mut edit, mut before) = (doc.edit(), cells(doc, row));
    if row >= sheet.row_count() || !entry::is_undescribed(&mapping, sheet, row) {
        edit.insert_rows(row, 1);
        before.fill(String::new());
    }
    let has_file = mapping
        .file_name_column()
        .is_some_and(|it| !before[it].is_empty());
    let mut numbered = Vec::new();
    for (column, (text, carry)) in entry::next_item(&mapping, sheet, from).iter().enumerate() {
        let is_number = *carry == Carry::Advance;
        if before[column].is_empty() && !text.is_empty() && !(is_number && has_file) {
            edit.set(row, column, text);
            numbered.extend(is_number.then_some(column));
        }
    }
    autofill(state, &mut edit, row, &before);
    let is_empty = edit.sheet().row_count() == state.doc.sheet().row_count()
        && edit.sheet().row(row).eq(before.iter().map(String::as_str));
    if !is_empty && !state.apply(edit, "next item") {
        return;
    }
    let doc = &mut state.doc;
    let sheet = doc.sheet().clone();
    for &column in numbered
        .iter()
        .filter(|&&it| mapping.field(it).is_some_and(|it| it.name_from.is_some()))
    {
        doc.autofill
            .remember(&mapping, &sheet, Address::new(row, column), "");
    }
    show(state, row);
    let name = numbered.first().map(|&column| sheet.cell(row, column));
    let name = name.map_or(String::new(), |name| {
        format!(", as {}", text::fit(name, 40))
    });
    state.say(format!("Began a record like row {}{name}.", from + 1));
}

/// Goes to the record's title, or else to its first empty cell.
fn show(state: &mut State, row: usize) {
    let doc = &mut state.doc;
    let is_empty = |&column: &usize| doc.sheet().cell(row, column).is_empty();
    let title = doc.checking.mapping().title_column();
    let column = title
        .into_iter()
        .chain(0..doc.sheet().column_count())
        .find(is_empty);
    doc.mark_begun(row);
    doc.viewport.reveal(Address::new(row, column.unwrap_or(0)));
    state.tab_origin = None;
}

/// Goes to the next thing to do or to mend in a record just begun. Returns whether there is one.
pub fn go_to_next_to_do(state: &mut State) -> bool {
    let (cursor, doc) = (state.doc.cursor(), &mut state.doc);
    let Some(row) = doc.record_in_hand().filter(|&row| doc.is_just_begun(row)) else {
        return false;
    };
    let findings = doc.checking.row(doc.sheet(), row).iter();
    let cells = findings
        .filter(|finding| finding.severity() > Severity::Note)
        .filter_map(|finding| Some(Address::new(row, finding.column()?)));
    let next = cells.filter(|&cell| cell != cursor).min_by_key(|cell| {
        (
            row == cursor.row && cell.column < cursor.column,
            cell.column,
        )
    });
    state.tab_origin = None;
    next.is_some_and(|cell| doc.viewport.go_to(cell))
}

pub fn choose_starter(app: &mut App) {
    let starters = app.state.doc.checking.setup().profile().starters.clone();
    if app.state.doc.viewport.is_on_header() {
        return app
            .state
            .say("This is the header. Move down to a record first.");
    }
    if starters.is_empty() {
        return app
            .state
            .say("These guidelines have no starters. A project can add some in recto.toml.");
    }
    let item = |starter: &Starter| {
        let fields = open_fields(&app.state.doc, starter);
        let fields: Vec<&Field> = fields.iter().map(|(_, field)| field).collect();
        let values = fields
            .iter()
            .filter_map(|field| starter.value(field, &[], &[]));
        Item::new(&starter.title).about(values.collect::<Vec<_>>().join(" · "))
    };
    let items = starters.iter().map(item).collect();
    app.open(Menu::new(
        "What kind of item is it?",
        items,
        move |app, chosen| ask_blanks(app, starters[chosen].clone()),
    ));
}

/// The starter's fields that are empty in the current record.
fn open_fields(doc: &Document, starter: &Starter) -> Vec<(usize, Field)> {
    let (sheet, row) = (doc.sheet(), doc.cursor().row);
    let all = entry::fields_of(doc.checking.mapping(), sheet, row);
    let is_open = |&&(column, field): &&(usize, &Field)| {
        let mut same = all.iter().filter(|(_, other)| other.name == field.name);
        starter.template(field).is_some()
            && !field.read_only
            && same.all(|&(other, _)| other >= column && sheet.cell(row, other).is_empty())
    };
    let open = all.iter().filter(is_open);
    open.map(|&(column, field)| (column, field.clone()))
        .collect()
}

fn ask_blanks(app: &mut App, starter: Starter) {
    let doc = &app.state.doc;
    let (setup, mapping) = (doc.checking.setup().clone(), doc.checking.mapping().clone());
    let open = open_fields(doc, &starter);
    let fields: Vec<&Field> = open.iter().map(|(_, field)| field).collect();
    let (title, parts) = (
        starter.title.clone(),
        starter.parts(setup.profile(), &fields),
    );
    let asked = parts.clone();
    // Each column with its text, and whether that has blanks.
    let values = move |answers: &[String]| -> Vec<(usize, String, bool)> {
        let value = |(column, field): &(usize, Field)| {
            let mut text = starter.value(field, &asked, answers)?;
            let has_blanks = starter.template(field)?.contains('{');
            if has_blanks {
                text = check::in_house_style(&setup, field, &text).join("; ");
            } else if let Some((own, used)) =
                field.separator.as_ref().zip(mapping.separator(*column))
            {
                let items: Vec<&str> = list::items(&text, own).map(|(_, item)| item).collect();
                text = items.join(used);
            }
            Some((*column, text, has_blanks))
        };
        open.iter().filter_map(value).collect()
    };
    if parts.is_empty() {
        return start(&mut app.state, &values(&[]));
    }
    let answers: Vec<String> = parts.iter().map(|part| part.default_answer()).collect();
    let (entries, shown) = (forms::entries(&parts, &answers), values.clone());
    let form = Form::new(title, entries, move |app, given| {
        forms::verify_lengths(&parts, &answers, given)?;
        start(&mut app.state, &values(given));
        Ok(())
    });
    app.open(
        form.with_intro(forms::INTRO)
            .with_result_preview(move |answers| {
                let built = shown(answers)
                    .into_iter()
                    .filter(|(.., has_blanks)| *has_blanks);
                built
                    .map(|(_, text, _)| text)
                    .collect::<Vec<_>>()
                    .join(" · ")
            }),
    );
}

fn start(state: &mut State, values: &[(usize, String, bool)]) {
    let (mut edit, row) = (state.doc.edit(), state.doc.cursor().row);
    let (before, is_begun) = (cells(&state.doc, row), state.doc.is_just_begun(row));
    for (column, text, _) in values {
        edit.set(row, *column, text);
    }
    if values.is_empty() {
        return state.say("Nothing changed: a starter fills only empty cells, and none was left.");
    }
    if !apply(state, edit, &[row], "starter") {
        return;
    }
    if is_begun {
        show(state, row);
    }
    let doc = &state.doc;
    let filled = (0..before.len()).filter(|&it| before[it] != doc.sheet().cell(row, it));
    let names: Vec<String> = filled.map(|column| doc.column_name(column)).collect();
    if state
        .notice
        .as_ref()
        .is_none_or(|notice| !notice.is_warning)
    {
        let undo = state.keymap.how_to_run(Command::Undo);
        state.say(format!("Filled in {}. {undo} undoes it.", names.join(", ")));
    }
}
