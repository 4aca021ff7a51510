//! Copy, cut and paste, in the tab-separated form that spreadsheet programs exchange.

use super::editing;
use crate::tui::app::{App, Pane};
use crate::tui::text;
use crate::tui::view::Spot;

type Block = Vec<Vec<String>>;

/// Terminals drop or cut a longer OSC 52 sequence, and it would stall a slow connection.
const TERMINAL_LIMIT: usize = 700_000;

#[derive(Default)]
pub struct Clipboard {
    /// What was last copied here: as text, and as the exact cells.
    own: Option<(String, Block)>,
    outgoing: Option<String>,
}

impl Clipboard {
    /// Text that has yet to be sent to the terminal's clipboard.
    pub fn take_outgoing(&mut self) -> Option<String> {
        self.outgoing.take()
    }

    /// Returns whether it also goes to the terminal.
    fn put(&mut self, block: Block) -> bool {
        let text = write_block(&block);
        self.outgoing = (text.len() <= TERMINAL_LIMIT).then(|| text.clone());
        self.own = Some((text, block));
        self.outgoing.is_some()
    }
}

pub fn copy(app: &mut App) {
    let (sheet, view) = (app.doc.sheet(), &app.doc.view);
    let columns = view.selected_columns();
    let cells = |row| {
        columns
            .iter()
            .map(|&column| sheet.cell(row, column).to_owned())
            .collect()
    };
    let block: Block = view.selected_rows().into_iter().map(cells).collect();
    let cells = text::count(block.iter().map(Vec::len).sum(), "cell");
    let paste = app.keymap.mention("paste");
    if app.clipboard.put(block) {
        app.say(format!("Copied {cells}. {paste} pastes here."));
    } else {
        app.say(format!(
            "Copied {cells}, too much for other programs. {paste} pastes here."
        ));
    }
}

pub fn cut(app: &mut App) {
    copy(app);
    editing::fill_selection(app, "", "cut");
}

pub fn copy_text(app: &mut App) {
    let selected = app.draft.as_ref().map(|draft| draft.input.selected_text());
    if let Some(selected) = selected.filter(|selected| !selected.is_empty()) {
        app.clipboard.put(vec![vec![selected.to_owned()]]);
    }
}

pub fn cut_text(app: &mut App) {
    copy_text(app);
    editing::type_in(app, |input| input.insert(""));
}

pub fn paste_own(app: &mut App) {
    match app.clipboard.own.clone() {
        Some((text, block)) => paste_block(app, &text, &block),
        None => app.say("Nothing was copied here yet. To paste from another program, use your terminal's paste: Ctrl-Shift-V, Cmd-V or a right click."),
    }
}

/// Text from the terminal.
pub fn paste(app: &mut App, text: &str) {
    let text = unix_lines(text);
    let block = match &app.clipboard.own {
        Some((own, block)) if unix_lines(own) == text => block.clone(),
        _ => read_block(&text),
    };
    paste_block(app, &text, &block);
}

fn paste_block(app: &mut App, text: &str, block: &Block) {
    let single = match block.as_slice() {
        [row] if row.len() == 1 => row.first(),
        _ => None,
    };
    if app.draft.is_some() {
        editing::type_in(app, |input| {
            input.paste(single.map_or(text, String::as_str))
        });
        return;
    }
    if app.focus == Pane::Detail {
        // The other records are out of sight here, so nothing may spill into them.
        let text = single.map_or(text.trim_end_matches('\n'), String::as_str);
        if !block.is_empty() {
            editing::set_cell(app, app.doc.cursor(), text, "paste");
        }
        return;
    }
    if let Some(value) = single {
        return editing::fill_selection(app, value, "paste");
    }
    let (mut edit, view) = (app.edit(), &app.doc.view);
    let corner = Spot {
        line: *view.selected_lines().start(),
        column: *view.column_span().start(),
    };
    for (line, cells) in (corner.line..).zip(block) {
        view.columns_from(corner.column)
            .zip(cells)
            .for_each(|(column, cell)| edit.set(view.row_at(line), column, cell));
    }
    let width = block.iter().map(Vec::len).max().unwrap_or(1);
    let last_column = view
        .columns_from(corner.column)
        .nth(width - 1)
        .unwrap_or(corner.column);
    if app.apply(edit, "paste") {
        app.doc.view.move_to(Spot {
            line: corner.line + block.len() - 1,
            column: last_column,
        });
        app.doc.view.select_to(corner);
        app.say(format!(
            "Pasted {} by {}.",
            text::count(block.len(), "row"),
            text::count(width, "column")
        ));
    }
}

fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn needs_quotes(cell: &str) -> bool {
    cell.contains(['\t', '\n', '\r'])
}

fn write_block(block: &Block) -> String {
    let several = block.len() > 1 || block.iter().any(|row| row.len() > 1);
    let cell = |cell: &String| {
        if needs_quotes(cell) || (several && cell.starts_with('"')) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell.clone()
        }
    };
    let rows: Vec<String> = block
        .iter()
        .map(|row| row.iter().map(cell).collect::<Vec<_>>().join("\t"))
        .collect();
    rows.join("\n")
}

/// Not a CSV reader's job: here a quotation mark is data unless the cell needed quoting.
fn read_block(text: &str) -> Block {
    let mut rest = text.strip_suffix('\n').unwrap_or(text);
    let (mut block, mut row) = (Vec::new(), Vec::new());
    while !text.is_empty() {
        let (cell, length) = read_quoted(rest).unwrap_or_else(|| {
            let end = rest.find(['\t', '\n']).unwrap_or(rest.len());
            (rest[..end].to_owned(), end)
        });
        row.push(cell);
        let separator = rest.as_bytes().get(length);
        if separator != Some(&b'\t') {
            block.push(std::mem::take(&mut row));
        }
        if separator.is_none() {
            break;
        }
        rest = &rest[length + 1..];
    }
    block
}

/// The quoted cell that `text` starts with, and how many bytes it takes.
fn read_quoted(text: &str) -> Option<(String, usize)> {
    let (mut cell, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (part, after) = rest.split_once('"')?;
        cell.push_str(part);
        match after.strip_prefix('"') {
            Some(after) => rest = after,
            None => {
                let ends_cell = after.is_empty() || after.starts_with(['\t', '\n']);
                let was_quoted = needs_quotes(&cell) || cell.contains('"');
                return (ends_cell && was_quoted).then_some((cell, text.len() - after.len()));
            }
        }
        cell.push('"');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_empty_cells_and_its_quotation_marks() {
        assert_eq!(
            read_block("a\t\n\t\"Alice\"\n"),
            [["a", ""], ["", "\"Alice\""]]
        );
        assert_eq!(
            read_block("\"Alice\" at dock\t5\" reel"),
            [["\"Alice\" at dock", "5\" reel"]]
        );
        assert_eq!(read_block("\"open\nnext"), [["\"open"], ["next"]]);
        assert!(read_block("").is_empty());
    }

    #[test]
    fn what_is_copied_reads_back() {
        let block = vec![
            vec!["two\nlines, \"quoted\"".to_owned(), "\"Alice\"".to_owned()],
            vec![String::new(), "a\tb".to_owned()],
        ];
        assert_eq!(read_block(&write_block(&block)), block);
    }
}
