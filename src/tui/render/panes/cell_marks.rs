//! What the grid and the record pane both draw in and beside a cell.

use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use crate::check::Severity;
use crate::sheet::Address;
use crate::tui::config::{Theme, theme};
use crate::tui::state::{Document, State};
use crate::tui::text::Mark;

/// The one character in front of a cell: its worst finding, or that it is still to do, was
/// filled in by recto, or is a formula.
pub fn marker(
    doc: &Document,
    cell: Address,
    worst: Option<Severity>,
    theme: &Theme,
) -> Span<'static> {
    match worst {
        Some(severity) => Span::styled(theme::symbol(severity), theme.severity(severity)),
        None if doc.to_do(cell.row).contains(&cell.column) => Span::styled("○", theme.key),
        None if doc.autofill.has_filled(doc.sheet(), cell) => Span::styled("+", theme.good),
        None if doc.is_formula(cell) => Span::styled("ƒ", theme.faint),
        None => Span::raw(" "),
    }
}

/// The example that the current cell shows while it is empty. It opens by saying so, since a
/// terminal may have no faint text and a column may cut it short.
pub fn example(state: &State, cell: Address) -> Option<(String, Style)> {
    if cell != state.doc.cursor() {
        return None;
    }
    let (sheet, is_wanted) = (
        state.doc.sheet(),
        state.settings.hints && state.draft.is_none(),
    );
    let field = state
        .doc
        .checking
        .mapping()
        .field_at(sheet, cell.row, cell.column)?;
    let example = field
        .examples
        .first()
        .filter(|_| is_wanted && sheet.cell(cell.row, cell.column).is_empty())?;
    let style = state
        .theme
        .faint
        .add_modifier(Modifier::DIM | Modifier::ITALIC);
    Some((format!("(empty) e.g. {example}"), style))
}

/// Underlines for the parts of a cell's text that its findings are about.
pub fn finding_underlines(doc: &Document, cell: Address, text: &str, theme: &Theme) -> Vec<Mark> {
    let underlined = |severity| match severity {
        Severity::Note => Style::new().add_modifier(Modifier::UNDERLINED),
        _ => theme.severity(severity).add_modifier(Modifier::UNDERLINED),
    };
    let findings = doc.findings(cell).into_iter().rev();
    findings
        .filter_map(|finding| {
            Some((
                doc.checking.span(finding, cell, text)?,
                underlined(finding.severity()),
            ))
        })
        .collect()
}
