//! A bracket or a quotation mark without its partner. `marks` runs these on the cells that have any.

use std::ops::Range;

use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Value};
use crate::value::lexicon::is_among;
use crate::value::mojibake;
use crate::value::text::find_window;

/// A transcription keeps the item's marks.
pub fn is_own_text(column: &Column) -> bool {
    column.role.has_words() && column.role != Role::Transcription
}

pub fn bracket(column: &Column, value: &Value) -> Option<Suspect> {
    let text = Some(value.text).filter(|_| is_own_text(column))?;
    // A supplied title has one pair, around all of it.
    let inside = text.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    first_bracket(inside.unwrap_or(text).as_bytes())?;
    let partner = |byte: u8| match byte {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    };
    let (mut open, mut stray) = (Vec::new(), None);
    for (at, byte) in text.bytes().enumerate().filter(|it| is_bracket(it.1)) {
        match byte {
            b'(' | b'[' | b'{' => open.push((at, partner(byte))),
            b')' | b']' | b'}' if open.last().is_some_and(|it| it.1 == byte) => drop(open.pop()),
            b')' if ends_in_list_label(&text[..at]) => {}
            b')' | b']' | b'}' => {
                stray = Some(at);
                break;
            }
            _ => {}
        }
    }
    let suspect = |message| Suspect::in_value("unbalanced", column, value, 84, message);
    let mark = |at: usize| &text[at..at + 1];
    Some(match (open.last(), stray) {
        (None, None) => return None,
        (Some(&(start, close)), Some(at)) => {
            let message = format!(
                "{} is closed by {}. Make the brackets match.",
                mark(start),
                mark(at)
            );
            suspect(message).replace(text, at..at + 1, &char::from(close).to_string())
        }
        (None, Some(at)) => {
            let message = format!(
                "This {} closes nothing. Add the opening bracket, or remove it.",
                mark(at)
            );
            suspect(message).replace(text, at..at + 1, "")
        }
        (Some(&(at, close)), None) => {
            let item = column.items(text).find(|(range, _)| range.contains(&at));
            let end = item.map_or(text.len(), |(range, _)| range.end);
            let message = format!("This {} is never closed. Close it, or remove it.", mark(at));
            let closed = format!("{}{}{}", &text[..end], char::from(close), &text[end..]);
            suspect(message).fix(closed).replace(text, at..at + 1, "")
        }
    })
}

pub fn first_bracket(bytes: &[u8]) -> Option<usize> {
    find_window(bytes, |[byte]| is_bracket(byte))
}

/// Square and curly brackets differ in one bit, and so do the two round ones.
fn is_bracket(byte: u8) -> bool {
    (byte | 0x20 == b'{') | (byte | 0x20 == b'}') | (byte | 1 == b')')
}

/// The `1` of `1) Depot`.
fn ends_in_list_label(before: &str) -> bool {
    let label = before
        .rsplit([' ', '\n', ';', ':', ','])
        .next()
        .unwrap_or_default();
    let is_letter = label.len() == 1 && label.starts_with(char::is_alphabetic);
    let label = label.trim_end_matches('.');
    is_letter
        || ((1..=2).contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_digit()))
        || is_among("ii iii iv", label)
}

pub fn quote(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    if !is_own_text(column) {
        return None;
    }
    let mut open: Option<Range<usize>> = None;
    let mut unopened = None;
    for (at, mark) in text.match_indices(['"', '“', '”', '„']) {
        let (before, after) = (&text[..at], &text[at + mark.len()..]);
        // After a number it may be inches or seconds, so either reading will do.
        let is_measure = before
            .trim_end_matches([' ', '.'])
            .ends_with(char::is_numeric)
            && !before.ends_with(' ');
        let looks_closing = !before.is_empty()
            && !before.ends_with([' ', '(', '['])
            && !after.starts_with(char::is_alphabetic);
        if open.take().is_none() && !is_measure {
            open = Some(at..at + mark.len());
            unopened = unopened.or(open.clone().filter(|_| looks_closing));
        }
    }
    let span = unopened.filter(|_| open.is_some()).or(open)?;
    // A measure inside a quotation upsets the count, and mojibake has these marks too.
    if text.matches(['"', '“', '”', '„']).count().is_multiple_of(2)
        || mojibake::repair(text).is_some()
    {
        return None;
    }
    let message = "A quotation mark has no partner. Add the other one, or remove this.".to_owned();
    Some(Suspect::in_value("unbalanced", column, value, 80, message).replace(text, span, ""))
}
