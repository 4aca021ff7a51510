//! How the grid and the record pane show a record's place in a compound object.

use ratatui::style::Modifier;
use ratatui::text::Line;

use crate::profile::Families;
use crate::sheet::Address;
use crate::tui::config::Command;
use crate::tui::state::{Document, State};
use crate::tui::text::{self, StyledText};

/// Deeper levels are not indented further, which leaves room for their titles.
const MAX_INDENTS: usize = 4;

/// What goes before the text of a grid cell, and whether it ends in a handle that folds.
pub fn indent(doc: &Document, cell: Address) -> Option<(String, bool)> {
    let folded = doc.viewport.folded_under(cell.row);
    let families = families(doc);
    if (folded == 0 && families.is_none()) || cell.column != indented_column(doc) {
        return None;
    }
    let depth = families.map_or(0, |it| it.ancestors(cell.row).take(MAX_INDENTS).count());
    let is_parent = folded > 0 || families.is_some_and(|it| it.is_parent(cell.row));
    let mark = match families.and_then(|it| Some((it, it.parent(cell.row)?))) {
        _ if folded > 0 => format!("▸ +{folded} "),
        _ if is_parent => "▾ ".to_owned(),
        Some((families, parent)) => {
            let is_sorted = (doc.viewport.filter_sort()).is_some_and(|it| !it.sort.is_empty());
            let is_above = cell.row < parent && (!is_sorted || families.is_guess());
            if is_above { "┌ " } else { "└ " }.to_owned()
        }
        None => return None,
    };
    Some(("  ".repeat(depth) + &mark, is_parent))
}

/// The column that is indented, and the width that its indented cells need on these lines.
pub fn indented_width(
    doc: &Document,
    lines: impl Iterator<Item = usize>,
) -> Option<(usize, usize)> {
    families(doc)?;
    let column = indented_column(doc);
    let widths = lines.filter_map(|line| {
        let row = doc.viewport.row_at(line);
        let (indent, _) = indent(doc, Address::new(row, column))?;
        Some(text::width(&indent) + text::width_up_to(doc.sheet().cell(row, column), 80))
    });
    Some((column, widths.max()?))
}

/// For the record pane's title.
pub fn place(state: &State) -> Option<String> {
    let (families, row) = (families(&state.doc)?, state.doc.cursor().row);
    let guess = if families.is_guess() { "probably " } else { "" };
    let folds = state.keymap.how_to_run(Command::Fold);
    match (families.children(row).len(), families.parent(row)) {
        (0, None) => None,
        (0, Some(parent)) => Some(match families.page(row) {
            Some(page) => {
                let pages = families.children(parent).len();
                format!("{guess}part {page} of {pages} of row {}", parent + 1)
            }
            None => format!("in row {}", parent + 1),
        }),
        (parts, _) => {
            let is_folded = state.doc.viewport.folded_under(row) > 0;
            let verb = if is_folded { "opens" } else { "folds" };
            let parts = text::count(parts, "part");
            Some(format!("{guess}{parts}, {folds} {verb}"))
        }
    }
}

/// The value that an empty cell inherits. It takes one faint line, which starts with its source.
pub fn inherited(state: &State, cell: Address, width: usize) -> Option<Line<'static>> {
    if state.draft.as_ref().is_some_and(|draft| draft.cell == cell) {
        return None;
    }
    let sheet = state.doc.sheet();
    let source = families(&state.doc)?.source(sheet, cell.row, cell.column)?;
    let value = text::fit(sheet.cell(source, cell.column), width);
    let style = state.theme.faint.add_modifier(Modifier::ITALIC);
    Some(StyledText::new(format!("(from row {}) {value}", source + 1), style).line(width))
}

fn families(doc: &Document) -> Option<&Families> {
    doc.checking.families(doc.sheet())
}

fn indented_column(doc: &Document) -> usize {
    let (title, shown) = (
        doc.checking.mapping().title_column(),
        doc.viewport.columns(),
    );
    let title = title.filter(|title| shown.binary_search(title).is_ok());
    title.unwrap_or(shown[0])
}
