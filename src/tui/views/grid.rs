//! The grid, with its header and title column frozen.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear};

use super::{faults, marker};
use crate::check::{Finding, Severity};
use crate::sheet::{Address, column_letters};
use crate::tui::app::{App, Pane};
use crate::tui::mouse::Target;
use crate::tui::text;
use crate::tui::theme;
use crate::tui::view::Spot;

/// What a column takes beside its text: the rule, the marker and a space.
const MARGINS: usize = 3;
const EDITOR_WIDTH: u16 = 56;

#[derive(Clone, Copy)]
struct Column {
    index: usize,
    /// From the grid's left edge to the column's rule.
    x: usize,
    width: usize,
    is_whole: bool,
}

pub fn draw(frame: &mut Frame, area: Rect, app: &mut App) {
    let digits = app.doc.sheet().row_count().to_string().len().max(2);
    let columns = place_columns(app, digits + 3, area.width.into());
    let top = scroll_lines(app, usize::from(area.height).saturating_sub(1));
    let view = &app.doc.view;
    let header = (view.first_record() > 0).then_some(0);
    let lines = std::iter::once(header).chain((top..=view.last_line()).map(Some));
    let mut cursor_y = area.y;
    for (row, line) in area.rows().zip(lines) {
        let drawn = grid_line(app, line, &columns, digits);
        text::paint(frame.buffer_mut(), row, &drawn);
        let Some(line) = line else { continue };
        if line == view.cursor.line {
            cursor_y = row.y;
        }
        for column in &columns {
            let (x, width) = (area.x + column.x as u16, (column.width + MARGINS) as u16);
            let spot = Spot {
                line,
                column: column.index,
            };
            app.targets
                .push((Rect { x, width, ..row }, Target::Cell(Pane::Grid, spot)));
        }
    }
    if let Some(column) = columns
        .iter()
        .find(|column| column.index == view.cursor.column && app.focus == Pane::Grid)
    {
        let cell = Rect::new(
            area.x + column.x as u16,
            cursor_y,
            (column.width + MARGINS + 1) as u16,
            1,
        );
        draw_editor(frame, area, cell, app);
    }
}

/// Returns the first line under the header. Scrolling goes by a quarter page, which shows what
/// comes next and spares a slow connection a whole new screen at every step.
fn scroll_lines(app: &mut App, height: usize) -> usize {
    let view = &mut app.doc.view;
    view.page = height.max(1);
    let (line, leap) = (view.cursor.line, view.page / 4);
    if line < view.scroll.line {
        view.scroll.line = line.saturating_sub(leap);
    } else if line >= view.scroll.line + view.page {
        view.scroll.line = line + 1 + leap - view.page;
    }
    let last_top = (view.last_line() + 1).saturating_sub(view.page);
    view.scroll.line = view.scroll.line.min(last_top).max(view.first_record());
    view.scroll.line
}

/// Scrolls sideways until the cursor's column is whole, and returns the columns in sight.
fn place_columns(app: &mut App, left: usize, right: usize) -> Vec<Column> {
    let (sheet, title) = (
        app.doc.sheet().clone(),
        app.doc.checking.mapping().title_column(),
    );
    let view = &mut app.doc.view;
    let (shown, cursor) = (view.columns().to_vec(), view.cursor.column);
    let place = |column: usize| shown.partition_point(|&other| other < column);
    let mut first = place(view.scroll.column)
        .clamp(place(cursor).saturating_sub(right / MARGINS), place(cursor));
    loop {
        let mut frozen: Vec<usize> = shown[..first]
            .iter()
            .copied()
            .filter(|&column| view.is_frozen(column, title))
            .collect();
        frozen.truncate(right / 30);
        let frozen_width = (right / 3).min(right / 2 / frozen.len().max(1));
        let (mut columns, mut x) = (Vec::new(), left);
        for &index in frozen.iter().chain(&shown[first..]) {
            let Some(room) = right.checked_sub(x + MARGINS).filter(|&room| room > 0) else {
                break;
            };
            let wanted = view.width(&sheet, index).min(if index < shown[first] {
                frozen_width
            } else {
                right
            });
            columns.push(Column {
                index,
                x,
                width: wanted.min(room),
                is_whole: wanted <= room,
            });
            x += wanted + MARGINS;
        }
        if shown[first] == cursor
            || columns
                .iter()
                .any(|column| column.index == cursor && column.is_whole)
        {
            view.scroll.column = shown[first];
            return columns;
        }
        first += 1;
    }
}

/// `line` is `None` for the letters over a sheet that has no header.
fn grid_line(app: &App, line: Option<usize>, columns: &[Column], digits: usize) -> Line<'static> {
    let (doc, theme) = (&app.doc, &app.theme);
    let row = line.map(|line| doc.view.row_at(line));
    let findings = row.map_or(&[][..], |row| doc.checking.row(doc.sheet(), row));
    let is_new = row.is_some_and(|row| row >= doc.sheet().row_count());
    let number = if is_new {
        "+".to_owned()
    } else {
        row.map(|row| (row + 1).to_string()).unwrap_or_default()
    };
    let worst = findings.iter().map(Finding::severity).max();
    let mut spans = vec![
        worst.map_or(Span::raw(" "), |worst| {
            Span::styled(theme::symbol(worst), theme.severity(worst))
        }),
        Span::styled(
            format!(" {number:>digits$} "),
            if line == Some(doc.view.cursor.line) {
                theme.key
            } else {
                theme.faint
            },
        ),
    ];
    for column in columns {
        spans.push(Span::styled("│", theme.border));
        let here = findings
            .iter()
            .filter(|finding| finding.column().unwrap_or(0) == column.index);
        spans.extend(cell(app, line, *column, here.map(Finding::severity).max()));
    }
    spans.push(Span::styled("│", theme.border));
    Line::from(spans)
}

fn cell(
    app: &App,
    line: Option<usize>,
    column: Column,
    worst: Option<Severity>,
) -> Vec<Span<'static>> {
    let (doc, theme) = (&app.doc, &app.theme);
    let letters = format!("{} ", column_letters(column.index));
    let letter_style = if column.index == doc.view.cursor.column {
        theme.key
    } else {
        theme.faint
    };
    let Some(line) = line else {
        return vec![Span::styled(
            text::pad(&format!(" {letters}"), column.width + 2),
            letter_style,
        )];
    };
    let address = Address::new(doc.view.row_at(line), column.index);
    let value = doc.sheet().cell(address.row, address.column);
    let mut spans = vec![marker(doc, address, worst, theme)];
    if line < doc.view.first_record() {
        let letters = text::fit(&letters, column.width);
        let name = text::pad(value, column.width - text::width(&letters));
        spans.extend([
            Span::styled(letters, letter_style),
            Span::styled(name + " ", theme.heading),
        ]);
    } else if let Some(example) = super::example(app, address).filter(|_| doc.cursor() == address) {
        let faint = theme.faint.add_modifier(ratatui::style::Modifier::DIM);
        spans.push(Span::styled(text::pad(&example, column.width) + " ", faint));
    } else {
        let colour = worst
            .filter(|&worst| worst > Severity::Note)
            .and_then(|worst| theme.severity(worst).fg);
        spans.push(Span::styled(
            text::pad(value, column.width) + " ",
            Style {
                fg: colour,
                ..Style::new()
            },
        ));
    }
    let spot = Spot {
        line,
        column: column.index,
    };
    let highlight = match doc.view.is_selected(spot) {
        true if spot == doc.view.cursor && app.focus == Pane::Grid => theme.cursor,
        true => theme.selection,
        false => return spans,
    };
    spans
        .into_iter()
        .map(|span| span.patch_style(highlight))
        .collect()
}

/// A box that opens over the cell being typed in and grows with its text.
fn draw_editor(frame: &mut Frame, grid: Rect, cell: Rect, app: &mut App) {
    let Some(draft) = &mut app.draft else { return };
    let ghost = draft.ghost().to_owned();
    let needed = text::width_up_to(draft.input.text(), EDITOR_WIDTH.into())
        + text::width_up_to(&ghost, EDITOR_WIDTH.into())
        + 5;
    let width = (needed as u16)
        .min(EDITOR_WIDTH)
        .max(cell.width)
        .min(grid.width);
    let marks = faults(&app.doc, draft.cell, draft.input.text(), &app.theme);
    let layout = draft
        .input
        .layout(width.saturating_sub(4).into(), &app.theme, &marks, &ghost);
    let height = (layout.lines.len() + 2).min(grid.height.into()) as u16;
    let outer = Rect::new(cell.x, cell.y.saturating_sub(1), width, height).clamp(grid);
    frame.render_widget(Clear, outer);
    frame.render_widget(
        Block::bordered()
            .style(app.theme.text)
            .border_style(app.theme.key),
        outer,
    );
    layout.draw(frame, outer.inner(Margin::new(2, 1)));
}
