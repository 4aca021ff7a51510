//! What was copied, in the tab-separated form that spreadsheet programs exchange.

/// Rows of cells.
pub type Block = Vec<Vec<String>>;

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

    /// Stores a copy. Returns whether it is small enough to send to the terminal's clipboard too.
    pub fn put(&mut self, block: Block) -> bool {
        let text = write_block(&block);
        self.outgoing = (text.len() <= TERMINAL_LIMIT).then(|| text.clone());
        self.own = Some((text, block));
        self.outgoing.is_some()
    }

    /// What was last copied here, as text and as cells.
    pub fn last_copied(&self) -> Option<(String, Block)> {
        self.own.clone()
    }

    /// Reads text that the terminal pasted. If it is what was copied here, the exact cells are used.
    pub fn read_pasted(&self, text: &str) -> (String, Block) {
        let text = unix_lines(text);
        let block = match &self.own {
            Some((own, block)) if unix_lines(own) == text => block.clone(),
            _ => read_block(&text),
        };
        (text, block)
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

/// Parses tab-separated text. Unlike in CSV, a quotation mark is data unless the cell needed
/// quoting.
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
