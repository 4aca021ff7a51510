//! The grid, with its header and title column frozen.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear};

use super::{Pane, Placement, cell_marks, family_marks};
use crate::check::{Finding, Severity};
use crate::sheet::{Address, column_letters};
use crate::tui::config::theme;
use crate::tui::state::{
    ClickTarget, Document, Focus, FrameLayout, GridLayout, GridPosition, State, Viewport, WIDTHS,
};
use crate::tui::text;

/// The width that a column needs besides its text: the border, the marker and a space.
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

pub struct GridPane;

impl Pane for GridPane {
    fn placement(&self, _: &State, _screen: Rect, _free: Rect) -> Placement {
        Placement::Rest
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, layout: &mut FrameLayout) {
        let digits = state.doc.sheet().row_count().to_string().len().max(2);
        let page = usize::from(area.height).saturating_sub(1).max(1);
        let top = first_line(&state.doc.viewport, page);
        let mut grid = GridLayout {
            page,
            ..GridLayout::default()
        };
        grid.scroll.line = top;
        let mut columns = place_columns(&state.doc, digits + 3, area.width.into(), &mut grid);
        share_spare_width(&state.doc, &mut columns, area.width.into(), &mut grid);
        layout.grid = Some(grid);
        let viewport = &state.doc.viewport;
        let header = (viewport.first_record() > 0).then_some(0);
        let lines = std::iter::once(header).chain((top..=viewport.last_line()).map(Some));
        let mut cursor_y = area.y;
        for (row, line) in area.rows().zip(lines) {
            let drawn = grid_line(state, line, &columns, digits);
            text::paint(frame.buffer_mut(), row, &drawn);
            if line == Some(viewport.cursor.line) {
                cursor_y = row.y;
            }
            add_targets(row, line, &state.doc, &columns, layout);
        }
        if let Some(column) = columns
            .iter()
            .find(|column| column.index == viewport.cursor.column && state.focus == Focus::Grid)
        {
            let cell = Rect::new(
                area.x + column.x as u16,
                cursor_y,
                (column.width + MARGINS + 1) as u16,
                1,
            );
            layout.draft_width = draw_editor(frame, area, cell, state);
        }
    }
}

/// Returns the first line under the header. Scrolling goes by a quarter page, which shows what
/// comes next and spares a slow connection a whole new screen at every step.
fn first_line(viewport: &Viewport, page: usize) -> usize {
    let (line, leap) = (viewport.cursor.line, page / 4);
    let top = match viewport.scroll.line {
        top if line < top => line.saturating_sub(leap),
        top if line >= top + page => line + 1 + leap - page,
        top => top,
    };
    let last_top = (viewport.last_line() + 1).saturating_sub(page);
    top.min(last_top).max(viewport.first_record())
}

/// Scrolls sideways until the cursor's column is whole, and returns the columns in sight.
fn place_columns(doc: &Document, left: usize, right: usize, grid: &mut GridLayout) -> Vec<Column> {
    let (sheet, title) = (doc.sheet(), doc.checking.mapping().title_column());
    let viewport = &doc.viewport;
    let (shown, cursor) = (viewport.columns(), viewport.cursor.column);
    let place = |column: usize| shown.partition_point(|&other| other < column);
    let mut first = place(viewport.scroll.column)
        .clamp(place(cursor).saturating_sub(right / MARGINS), place(cursor));
    let lines = (grid.scroll.line..=viewport.last_line()).take(grid.page);
    if let Some((column, needed)) = family_marks::indented_width(doc, lines) {
        let width = viewport.widths.get(sheet, column).at_least(needed);
        grid.widths.insert(column, width);
    }
    loop {
        let mut frozen: Vec<usize> = shown[..first]
            .iter()
            .copied()
            .filter(|&column| viewport.is_frozen(column, title))
            .collect();
        frozen.truncate(right / 30);
        let frozen_width = (right / 3).min(right / 2 / frozen.len().max(1));
        let (mut columns, mut x) = (Vec::new(), left);
        for &index in frozen.iter().chain(&shown[first..]) {
            let Some(room) = right.checked_sub(x + MARGINS).filter(|&room| room > 0) else {
                break;
            };
            let width = grid
                .widths
                .entry(index)
                .or_insert_with(|| viewport.widths.get(sheet, index))
                .least;
            let wanted = width.min(if index < shown[first] {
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
            grid.scroll.column = shown[first];
            return columns;
        }
        first += 1;
    }
}

/// Widens the columns whose text is cut short, as far as the grid has width to spare.
fn share_spare_width(doc: &Document, columns: &mut [Column], right: usize, grid: &mut GridLayout) {
    let viewport = &doc.viewport;
    let end = columns
        .last()
        .map_or(right, |last| last.x + last.width + MARGINS + 1);
    let spare = right.saturating_sub(end);
    let lines = (grid.scroll.line..=viewport.last_line()).take(grid.page);
    let mut wanted = Vec::new();
    for column in columns.iter() {
        let Some(width) = grid.widths.get_mut(&column.index) else {
            return;
        };
        let texts = lines
            .clone()
            .map(|line| doc.sheet().cell(viewport.row_at(line), column.index));
        if let Some(most) = width.most.as_mut().filter(|_| spare > 0) {
            *most = texts.fold(*most, |most, text| {
                most.max(text::width_up_to(text, *WIDTHS.end()))
            });
        }
        wanted.push(width.most.unwrap_or(0));
    }
    for _ in 0..spare {
        let cut = columns
            .iter_mut()
            .zip(&wanted)
            .filter(|(column, most)| column.width < **most);
        match cut.min_by_key(|(column, _)| column.width) {
            Some((column, _)) => column.width += 1,
            None => break,
        }
    }
    let mut x = columns.first().map_or(0, |first| first.x);
    for column in columns {
        column.x = x;
        x += column.width + MARGINS;
        let widths = grid.widths.entry(column.index);
        widths.and_modify(|width| width.grown = width.least.max(column.width));
    }
}

/// `line` is as for [`grid_line`].
fn add_targets(
    row: Rect,
    line: Option<usize>,
    doc: &Document,
    columns: &[Column],
    layout: &mut FrameLayout,
) {
    let viewport = &doc.viewport;
    let mut add = |x: usize, width: usize, target: ClickTarget| {
        let area = Rect::new(row.x + x as u16, row.y, width as u16, 1);
        layout.targets.push((area.intersection(row), target));
    };
    if let (Some(line), Some(first)) = (line, columns.first()) {
        add(0, first.x + 1, ClickTarget::RowNumber(line));
    }
    for &Column {
        index: column,
        x,
        width,
        ..
    } in columns
    {
        let target = match line.filter(|&line| line >= viewport.first_record()) {
            Some(line) => ClickTarget::Cell(Focus::Grid, GridPosition { line, column }),
            None => ClickTarget::Header(column),
        };
        add(x + 1, width + MARGINS - 1, target);
        if let ClickTarget::Cell(_, position) = target
            && let cell = Address::new(viewport.row_at(position.line), column)
            && let Some((indent, true)) = family_marks::indent(doc, cell)
        {
            let handle = text::width(&indent).min(width) + 1;
            add(x + 1, handle, ClickTarget::Fold(position));
        }
        add(
            x + width + MARGINS,
            1,
            ClickTarget::Border { column, width },
        );
    }
}

/// `line` is `None` for the letters over a sheet that has no header.
fn grid_line(
    state: &State,
    line: Option<usize>,
    columns: &[Column],
    digits: usize,
) -> Line<'static> {
    let (doc, theme) = (&state.doc, &state.theme);
    let row = line.map(|line| doc.viewport.row_at(line));
    let findings = row.map_or(&[][..], |row| doc.checking.row(doc.sheet(), row));
    let is_problem = |finding: &&Finding| !row.is_some_and(|row| doc.is_to_do(row, finding));
    let findings: Vec<&Finding> = findings.iter().filter(is_problem).collect();
    let is_new = row.is_some_and(|row| row >= doc.sheet().row_count());
    let number = if is_new {
        "+".to_owned()
    } else {
        row.map(|row| (row + 1).to_string()).unwrap_or_default()
    };
    let worst = findings.iter().map(|it| it.severity()).max();
    let mut spans = vec![
        worst.map_or(Span::raw(" "), |worst| {
            Span::styled(theme::symbol(worst), theme.severity(worst))
        }),
        Span::styled(
            format!(" {number:>digits$} "),
            if line == Some(doc.viewport.cursor.line) {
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
        spans.extend(cell(
            state,
            line,
            *column,
            here.map(|it| it.severity()).max(),
        ));
    }
    spans.push(Span::styled("│", theme.border));
    Line::from(spans)
}

fn cell(
    state: &State,
    line: Option<usize>,
    column: Column,
    worst: Option<Severity>,
) -> Vec<Span<'static>> {
    let (doc, theme) = (&state.doc, &state.theme);
    let letters = format!("{} ", column_letters(column.index));
    let letter_style = if column.index == doc.viewport.cursor.column {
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
    let address = Address::new(doc.viewport.row_at(line), column.index);
    let value = doc.sheet().cell(address.row, address.column);
    let mut spans = vec![cell_marks::marker(doc, address, worst, theme)];
    let mut room = column.width;
    if let Some((indent, _)) = family_marks::indent(doc, address) {
        let indent = text::fit(&indent, room);
        room -= text::width(&indent);
        spans.push(Span::styled(indent, theme.faint));
    }
    if line < doc.viewport.first_record() {
        let letters = text::fit(&letters, column.width);
        let name = text::pad(value, column.width - text::width(&letters));
        spans.extend([
            Span::styled(letters, letter_style),
            Span::styled(name + " ", theme.heading),
        ]);
    } else if let Some((example, style)) = cell_marks::example(state, address) {
        spans.push(Span::styled(text::pad(&example, room) + " ", style));
    } else {
        let colour = worst
            .filter(|&worst| worst > Severity::Note)
            .and_then(|worst| theme.severity(worst).fg);
        spans.push(Span::styled(
            text::pad(value, room) + " ",
            Style {
                fg: colour,
                ..Style::new()
            },
        ));
    }
    let position = GridPosition {
        line,
        column: column.index,
    };
    let highlight = match doc.viewport.is_selected(position) {
        true if position == doc.viewport.cursor && state.focus == Focus::Grid => theme.cursor,
        true => theme.selection,
        false => return spans,
    };
    spans
        .into_iter()
        .map(|span| span.patch_style(highlight))
        .collect()
}

/// A box that opens over the cell being typed in and grows with its text. Returns the width
/// that the text wraps at.
fn draw_editor(frame: &mut Frame, grid: Rect, cell: Rect, state: &State) -> Option<usize> {
    let draft = state.draft.as_ref()?;
    let ghost = draft.ghost();
    let needed = text::width_up_to(draft.input.text(), EDITOR_WIDTH.into())
        + text::width_up_to(ghost, EDITOR_WIDTH.into())
        + 5;
    let width = (needed as u16)
        .min(EDITOR_WIDTH)
        .max(cell.width)
        .min(grid.width);
    let marks =
        cell_marks::finding_underlines(&state.doc, draft.cell, draft.input.text(), &state.theme);
    let wrapped = draft
        .input
        .layout(width.saturating_sub(4).into(), &state.theme, &marks, ghost);
    let height = (wrapped.lines.len() + 2).min(grid.height.into()) as u16;
    let outer = Rect::new(cell.x, cell.y.saturating_sub(1), width, height).clamp(grid);
    frame.render_widget(Clear, outer);
    frame.render_widget(
        Block::bordered()
            .style(state.theme.text)
            .border_style(state.theme.key),
        outer,
    );
    let wrap_width = wrapped.wrap_width;
    wrapped.draw(frame, outer.inner(Margin::new(2, 1)));
    Some(wrap_width)
}
