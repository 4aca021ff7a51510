//! References to a table's columns by name, such as `Items[[#This Row],[Box '#]]`.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::references::{Relocator, token_length};
use crate::file::formats::xlsx::strings::{escape, unescape};

/// A table's name, if any, and what its brackets hold. An apostrophe escapes the next character.
static REFERENCE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?s)([^\[\]:]*)\[((?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*)\]"));
static BRACKETED: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?s)\[((?:'.|[^\[\]'])*)\]"));

/// What became of one column of a table.
pub struct ColumnName {
    pub table: String,
    pub old: String,
    /// `None` if it was deleted.
    pub new: Option<String>,
}

impl ColumnName {
    pub fn has_changed(&self) -> bool {
        self.new.as_ref() != Some(&self.old)
    }

    fn record_loss(&self, relocator: &Relocator) {
        relocator.record_loss(format!("formulas that name the table column {}", self.old));
    }
}

/// The formula with its columns' new names. `is_local` says that a column with no table's name
/// before it is on the edited worksheet.
pub fn renamed(
    formula: &str,
    is_local: bool,
    columns: &[ColumnName],
    relocator: &Relocator,
) -> String {
    if !formula.contains('[') || !columns.iter().any(ColumnName::has_changed) {
        return formula.to_owned();
    }
    let reference = |found: &Captures| {
        let (table, inside) = (found[1].to_lowercase(), &found[2]);
        let is_meant = |column: &&ColumnName| match table.as_str() {
            "" => is_local,
            table => column.table.to_lowercase() == table,
        };
        let rename = |written: &str| new_name(written, columns.iter().filter(is_meant), relocator);
        let (this_row, inside) = inside.split_at(usize::from(inside.starts_with('@')));
        let inside = if inside.trim_start().starts_with('[') {
            let each = |name: &Captures| {
                rename(&name[1]).map_or_else(|| name[0].to_owned(), |new| format!("[{new}]"))
            };
            BRACKETED.replace_all(inside, each).into_owned()
        } else {
            match rename(inside) {
                Some(new) if new.chars().all(char::is_alphanumeric) => new,
                Some(new) => format!("[{new}]"),
                None => inside.to_owned(),
            }
        };
        format!("{}[{this_row}{inside}]", &found[1])
    };
    let (mut out, mut rest) = (String::new(), formula);
    while !rest.is_empty() {
        let token;
        (token, rest) = rest.split_at(token_length(rest));
        if token.starts_with('"') {
            // INDIRECT may read this string as a reference. That is not certain, so report it and
            // leave it unchanged.
            let text = token.to_lowercase();
            let is_named = |column: &&ColumnName| {
                let name = escape_name(&column.old).to_lowercase();
                column.has_changed() && text.contains(&format!("[{name}]"))
            };
            (columns.iter().filter(is_named)).for_each(|column| column.record_loss(relocator));
        }
        if token.ends_with(']') && !rest.starts_with('!') {
            out.push_str(&REFERENCE.replace_all(token, reference));
        } else {
            out.push_str(token);
        }
    }
    out
}

/// `None` if the name stays as it is written.
fn new_name<'a>(
    written: &str,
    columns: impl Iterator<Item = &'a ColumnName>,
    relocator: &Relocator,
) -> Option<String> {
    // Such as `#Totals`. A column's own `#` is escaped.
    if written.starts_with('#') {
        return None;
    }
    let (mut name, written) = (String::new(), unescape(written));
    let mut characters = written.chars();
    while let Some(c) = characters.next() {
        name.extend(if c == '\'' {
            characters.next()
        } else {
            Some(c)
        });
    }
    let name = name.to_lowercase();
    let named: Vec<_> = columns
        .filter(|column| column.old.to_lowercase() == name)
        .collect();
    let changed = named.iter().find(|column| column.has_changed())?;
    if changed.new.is_none() || named.iter().any(|other| other.new != changed.new) {
        changed.record_loss(relocator);
        return None;
    }
    changed.new.as_deref().map(escape_name)
}

fn escape_name(name: &str) -> String {
    let mut escape_name = String::new();
    for c in escape(name).chars() {
        escape_name.extend("#'[]@".contains(c).then_some('\''));
        escape_name.push(c);
    }
    escape_name
}

pub fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}
