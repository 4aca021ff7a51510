//! Copy, cut and paste.

use super::editing;
use crate::tui::config::Command;
use crate::tui::state::{Block, Focus, GridPosition, State};
use crate::tui::text;

pub fn copy(state: &mut State) {
    let (sheet, viewport) = (state.doc.sheet(), &state.doc.viewport);
    let columns = viewport.selected_columns();
    let cells = |row| {
        columns
            .iter()
            .map(|&column| sheet.cell(row, column).to_owned())
            .collect()
    };
    let block: Block = viewport.selected_rows().into_iter().map(cells).collect();
    let cells = text::count(block.iter().map(Vec::len).sum(), "cell");
    let paste = state.keymap.how_to_run(Command::Paste);
    if state.clipboard.put(block) {
        state.say(format!("Copied {cells}. {paste} pastes here."));
    } else {
        state.say(format!(
            "Copied {cells}, too much for other programs. {paste} pastes here."
        ));
    }
}

pub fn cut(state: &mut State) {
    copy(state);
    editing::fill_selection(state, "", "cut");
}

pub fn copy_text(state: &mut State) {
    let selected = state
        .draft
        .as_ref()
        .map(|draft| draft.input.selected_text());
    if let Some(selected) = selected.filter(|selected| !selected.is_empty()) {
        state.clipboard.put(vec![vec![selected.to_owned()]]);
    }
}

pub fn cut_text(state: &mut State) {
    copy_text(state);
    editing::type_in(state, |input| input.insert(""));
}

pub fn paste_own(state: &mut State) {
    match state.clipboard.last_copied() {
        Some((text, block)) => paste_block(state, &text, &block),
        None => state.say("Nothing was copied here yet. To paste from another program, use your terminal's paste: Ctrl-Shift-V, Cmd-V or a right click."),
    }
}

/// Pastes text that came from the terminal.
pub fn paste(state: &mut State, text: &str) {
    let (text, block) = state.clipboard.read_pasted(text);
    paste_block(state, &text, &block);
}

fn paste_block(state: &mut State, text: &str, block: &Block) {
    let single = match block.as_slice() {
        [row] if row.len() == 1 => row.first(),
        _ => None,
    };
    if state.draft.is_some() {
        editing::type_in(state, |input| {
            input.paste(single.map_or(text, String::as_str))
        });
        return;
    }
    if state.focus == Focus::Record {
        // The other records are out of sight here, so nothing may spill into them.
        let text = single.map_or(text.trim_end_matches('\n'), String::as_str);
        if !block.is_empty() {
            editing::set_cell(state, state.doc.cursor(), text, "paste");
        }
        return;
    }
    if let Some(value) = single {
        return editing::fill_selection(state, value, "paste");
    }
    let top = *state.doc.viewport.selected_lines().start();
    if (state.doc.viewport).unfold_between(top, top + block.len().saturating_sub(1)) {
        return state.warn(
            "Nothing changed: some records were folded where this would land. They are open now, so check and paste again.",
        );
    }
    let (mut edit, viewport) = (state.doc.edit(), &state.doc.viewport);
    let corner = GridPosition {
        line: *viewport.selected_lines().start(),
        column: *viewport.column_span().start(),
    };
    for (line, cells) in (corner.line..).zip(block) {
        viewport
            .columns_from(corner.column)
            .zip(cells)
            .for_each(|(column, cell)| edit.set(viewport.row_at(line), column, cell));
    }
    let width = block.iter().map(Vec::len).max().unwrap_or(1);
    let last_column = viewport
        .columns_from(corner.column)
        .nth(width - 1)
        .unwrap_or(corner.column);
    if state.apply(edit, "paste") {
        state.doc.viewport.move_to(GridPosition {
            line: corner.line + block.len() - 1,
            column: last_column,
        });
        state.doc.viewport.select_to(corner);
        state.say(format!(
            "Pasted {} by {}.",
            text::count(block.len(), "row"),
            text::count(width, "column")
        ));
    }
}
