//! Filtering and sorting the grid, and making either permanent.

use super::operations::{KnownOperation, RowScope};
use super::{operations, rule_menu};
use crate::batch::{self, Condition, Facet, Progress, SortKey, Test};
use crate::check::Severity;
use crate::sheet::ColumnId;
use crate::tui::app::App;
use crate::tui::dialogs::{Form, FormEntry, Item, Menu, ProgressDialog, Prompt, Question};
use crate::tui::state::{Document, FilterSort};
use crate::tui::text;

type Sort = Vec<(ColumnId, bool)>;

fn current(doc: &Document) -> (Vec<Condition>, Sort) {
    doc.viewport
        .filter_sort()
        .map(|filter_sort| (filter_sort.conditions.clone(), filter_sort.sort.clone()))
        .unwrap_or_default()
}

fn update_view(app: &mut App, conditions: Vec<Condition>, sort: Sort) {
    arrange(app, conditions, sort, false);
}

/// Filters by what the facets have ticked. This may leave no records, or a tick could get stuck.
pub fn set_ticked(app: &mut App, conditions: Vec<Condition>) {
    arrange(app, conditions, current(&app.state.doc).1, true);
}

fn arrange(app: &mut App, conditions: Vec<Condition>, sort: Sort, may_be_empty: bool) {
    if conditions.is_empty() && sort.is_empty() {
        return app.state.doc.viewport.set_filter_sort(None);
    }
    let (sheet, context) = (
        app.state.doc.sheet().clone(),
        app.state.doc.context(Progress::default()),
    );
    let work = move || {
        let rows = if conditions.is_empty() {
            sheet.body().collect()
        } else {
            sheet.records().collect()
        };
        let rows = batch::matching_rows(&context, &sheet, &conditions, rows)?;
        let key = |&(id, descending): &(ColumnId, bool)| {
            Some(SortKey {
                column: sheet.position_of(id)?,
                descending,
            })
        };
        let keys: Vec<SortKey> = sort.iter().filter_map(key).collect();
        let rows = batch::sorted(&sheet, &context.setup.mapping(&sheet), &keys, rows);
        Ok(FilterSort::new(&sheet, conditions, sort, &rows))
    };
    ProgressDialog::start(
        app,
        "Arranging the records",
        work,
        move |app, filter_sort: Result<FilterSort, String>| match filter_sort {
            Ok(filter_sort) if filter_sort.len() == 0 && !may_be_empty => app
                .state
                .warn("No record matches, so the filter was not changed."),
            Ok(filter_sort) => app.state.doc.viewport.set_filter_sort(Some(filter_sort)),
            Err(reason) => app.state.warn(reason),
        },
    );
}

/// Adds a condition to the current filter.
pub fn add_filter(app: &mut App, condition: Condition) {
    let (mut conditions, sort) = current(&app.state.doc);
    conditions.push(condition);
    update_view(app, conditions, sort);
}

pub fn choose_filter(app: &mut App) {
    type Choice = (String, Box<dyn Fn(&mut App)>);
    let (name, field) = (
        app.state.doc.column_name(app.state.doc.cursor().column),
        app.state.doc.field_name(app.state.doc.cursor().column),
    );
    let by = |label: String, condition: Condition| -> Choice {
        (
            label,
            Box::new(move |app| add_filter(app, condition.clone())),
        )
    };
    let typed = |label: String, field: &str, test: fn(&str) -> Result<Test, String>| -> Choice {
        let (title, field) = (label.clone(), field.to_owned());
        (
            label + "…",
            Box::new(move |app| ask(app, &title, field.clone(), test)),
        )
    };
    let contains = |text: &str| Ok(Test::Contains(text.to_owned()));
    let value = app.state.doc.current_text();
    let mut choices: Vec<Choice> = Vec::new();
    if !value.trim().is_empty() && !app.state.doc.viewport.is_on_header() {
        choices.push(by(
            format!("{name} is this cell's value: {}", text::fit(value, 60)),
            Condition::new(&field, Test::Facet(Facet::Value, value.to_owned())),
        ));
    }
    choices.extend([
        typed(format!("{name} contains"), &field, contains),
        typed(format!("{name} matches a pattern"), &field, |text| {
            Test::matching(text)
                .map_err(|mistake| format!("{mistake}\n{}", mistake.pointing_in(text)))
        }),
        by(
            format!("{name} is empty"),
            Condition::new(&field, Test::Empty),
        ),
        by(
            format!("{name} is not empty"),
            Condition::Field {
                field: field.clone(),
                negated: true,
                test: Test::Empty,
            },
        ),
        by(
            format!("{name} has a finding"),
            Condition::new(&field, Test::Has(Severity::Note)),
        ),
        typed("Any field contains".to_owned(), "*", contains),
        by(
            "Records with errors".to_owned(),
            Condition::new("*", Test::Has(Severity::Error)),
        ),
        by(
            "Records with errors or warnings".to_owned(),
            Condition::new("*", Test::Has(Severity::Warning)),
        ),
        (
            "Records that break a rule…".to_owned(),
            Box::new(|app| {
                rule_menu::choose_rule(app, "Show the records that break", filter_by_rule)
            }),
        ),
        (
            "Type or change the conditions…".to_owned(),
            Box::new(type_conditions),
        ),
    ]);
    if app.state.doc.viewport.filter_sort().is_some() {
        choices.insert(
            0,
            (
                "Show all the records, in the file's order".to_owned(),
                Box::new(|app| app.state.doc.viewport.set_filter_sort(None)),
            ),
        );
    }
    let items = choices.iter().map(|(label, _)| Item::new(label)).collect();
    app.open(Menu::new("Show only", items, move |app, chosen| {
        choices[chosen].1(app)
    }));
}

pub fn filter_by_rule(app: &mut App, rule: &str) {
    add_filter(app, Condition::new("*", Test::Breaks(rule.to_owned())));
}

fn ask(app: &mut App, title: &str, field: String, test: fn(&str) -> Result<Test, String>) {
    app.open(Prompt::new(
        title,
        "This narrows whatever is shown already.",
        move |app, text| {
            add_filter(app, Condition::new(&field, test(text)?));
            Ok(())
        },
    ));
}

fn type_conditions(app: &mut App) {
    let help = "Such as: (Type is Text or Type is Image) and Date not empty. The tests are is, contains, matches, empty, shape, length, breaks and has.";
    let entry = FormEntry::new("Where", help).with_text(&app.state.doc.written_filter());
    app.open(Form::new("Show only", vec![entry], |app, texts| {
        let mut conditions = if texts[0].trim().is_empty() {
            Vec::new()
        } else {
            Condition::parse_all(&texts[0]).map_err(|mistake| (0, mistake))?
        };
        Condition::rename_fields(&mut conditions, &|name| app.state.doc.as_field_name(name));
        update_view(app, conditions, current(&app.state.doc).1);
        Ok(())
    }));
}

pub fn sort(app: &mut App, descending: bool) {
    sort_after(app, Vec::new(), descending);
}

pub fn sort_next(app: &mut App, descending: bool) {
    sort_after(app, current(&app.state.doc).1, descending);
}

fn sort_after(app: &mut App, mut sort: Sort, descending: bool) {
    let ids = app
        .state
        .doc
        .viewport
        .selected_columns()
        .into_iter()
        .filter_map(|column| app.state.doc.sheet().columns().get(column));
    for &id in ids {
        sort.retain(|(other, _)| *other != id);
        sort.push((id, descending));
    }
    update_view(app, current(&app.state.doc).0, sort);
}

pub fn apply_sort(app: &mut App) {
    let (_, sort) = current(&app.state.doc);
    if sort.is_empty() {
        return app
            .state
            .say("Sort the grid first; this then puts the file's records in that order.");
    }
    let step = |&(id, descending): &(ColumnId, bool)| {
        let field = app
            .state
            .doc
            .field_name(app.state.doc.sheet().position_of(id)?);
        KnownOperation::Reorder.step([&*field, if descending { "descending" } else { "" }])
    };
    // Each step is a stable sort, so the first sort key has to be applied last.
    let steps = sort.iter().rev().filter_map(step).collect();
    operations::preview(app, steps, RowScope::Sheet);
}

pub fn apply_filter(app: &mut App) {
    let hidden: Vec<usize> = {
        let shown: foldhash::HashSet<usize> = app.state.doc.viewport.shown_rows().collect();
        app.state
            .doc
            .sheet()
            .records()
            .filter(|row| !shown.contains(row))
            .collect()
    };
    if hidden.is_empty() {
        return app
            .state
            .say("Filter the grid first; this then deletes the records that are not shown.");
    }
    let records = text::count(hidden.len(), "record");
    let message = format!("This deletes the {records} that the filter hides. It can be undone.");
    let delete = move |app: &mut App| {
        let mut edit = app.state.doc.edit();
        edit.remove_rows(hidden);
        app.state.apply(edit, format!("deletion of {records}"));
        app.state.doc.viewport.set_filter_sort(None);
    };
    app.open(
        Question::new("Keep only what is shown?", message)
            .choice('d', "Delete the others", delete)
            .default_to_cancel(),
    );
}
