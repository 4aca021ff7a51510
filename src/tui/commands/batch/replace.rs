//! Find and replace, with the scope and the options of Find.

use super::operations::{self, KnownOperation, RowScope};
use crate::tui::app::App;
use crate::tui::dialogs::SearchDialog;
use crate::tui::state::SearchScope;

pub fn ask(app: &mut App) {
    app.open(SearchDialog::replace(&app.state, preview));
}

fn preview(app: &mut App, with: &str) {
    let (doc, search) = (&app.state.doc, &app.state.last_search);
    let (replace, shown) = (KnownOperation::Replace, doc.viewport.columns());
    let names = |columns: &[usize]| Vec::from_iter(columns.iter().map(|&it| doc.field_name(it)));
    let (fields, rows) = match search.scope {
        SearchScope::Sheet if shown.len() == doc.sheet().column_count() => {
            (vec!["*".to_owned()], RowScope::Shown)
        }
        // A hidden column is never changed.
        SearchScope::Sheet => (names(shown), RowScope::Shown),
        SearchScope::Column => (names(&[doc.cursor().column]), RowScope::Shown),
        SearchScope::Selection => (
            names(&doc.viewport.selected_columns()),
            RowScope::of(doc, replace.operation()),
        ),
    };
    let step = |field: &String| replace.step([field, &*search.text, with, search.options.name()]);
    let steps = fields.iter().filter_map(step).collect();
    operations::preview(app, steps, rows);
}
