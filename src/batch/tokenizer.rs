//! Splitting a step into words, and syntax errors with their position.
//!
//! A word with spaces goes in double quotes. Inside them `""` is a quote, and a backslash is
//! literal so that regular expressions need no extra escaping. `$"…"` takes JSON's escapes, for
//! tabs and line breaks.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    pub span: Range<usize>,
    /// A quoted word is never a keyword.
    pub is_quoted: bool,
}

/// A syntax error, with the byte range that it refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    pub span: Range<usize>,
}

const KEYWORDS: [&str; 4] = ["where", "and", "or", "not"];

pub fn split(line: &str) -> Result<Vec<Word>, SyntaxError> {
    split_words(line, false)
}

/// For a line that is all conditions, like what follows `where`.
pub fn split_conditions(line: &str) -> Result<Vec<Word>, SyntaxError> {
    split_words(line, true)
}

fn split_words(line: &str, mut in_conditions: bool) -> Result<Vec<Word>, SyntaxError> {
    let (mut words, mut open_groups) = (Vec::<Word>::new(), 0);
    let mut rest = line.trim_start();
    while !rest.is_empty() {
        let start = line.len() - rest.len();
        let is_quoted = rest.starts_with('"') || rest.starts_with("$\"");
        let read = match rest.strip_prefix('$') {
            _ if !is_quoted => rest.split_whitespace().next().map(|bare| {
                let starts_condition = in_conditions
                    && words.last().is_none_or(|last| {
                        ["where", "and", "or", "("].iter().any(|word| last.is(word))
                    });
                let word = first_word(bare, starts_condition, &mut open_groups);
                in_conditions |= word == "where";
                (word.to_owned(), word.len())
            }),
            Some(json) => escaped(json).map(|(text, length)| (text, length + 1)),
            None => quoted(rest),
        };
        let (text, length) = read
            .ok_or_else(|| SyntaxError::new("This quotation is not closed.", start..line.len()))?;
        words.push(Word {
            text,
            span: start..start + length,
            is_quoted,
        });
        rest = rest[length..].trim_start();
    }
    Ok(words)
}

/// Parts a parenthesis that groups conditions from the text that it touches. One that has its pair
/// within the text, as in `(a|b)`, belongs to the text.
fn first_word<'a>(bare: &'a str, starts_condition: bool, open_groups: &mut usize) -> &'a str {
    let (opening, closing) = parentheses(bare);
    if starts_condition && bare.starts_with('(') && opening > closing {
        *open_groups += 1;
        return "(";
    }
    let trailing = bare.len() - bare.trim_end_matches(')').len();
    match closing
        .saturating_sub(opening)
        .min(trailing)
        .min(*open_groups)
    {
        count if count == bare.len() => {
            *open_groups -= 1;
            ")"
        }
        count => &bare[..bare.len() - count],
    }
}

fn parentheses(text: &str) -> (usize, usize) {
    (text.matches('(').count(), text.matches(')').count())
}

fn quoted(text: &str) -> Option<(String, usize)> {
    let mut end = 1;
    loop {
        end += text[end..].find('"')? + 1;
        if !text[end..].starts_with('"') {
            return Some((text[1..end - 1].replace("\"\"", "\""), end));
        }
        end += 1;
    }
}

fn escaped(text: &str) -> Option<(String, usize)> {
    let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
    Some((strings.next()?.ok()?, strings.byte_offset()))
}

/// Quotes the text if needed, so that [`split`] reads it back as one word.
pub fn quote(text: &str) -> String {
    if text.contains(char::is_control) {
        format!("${}", serde_json::Value::from(text))
    } else if text.is_empty()
        || KEYWORDS.contains(&text)
        || matches!(parentheses(text), (opening, closing) if opening != closing)
        || text.contains(|c: char| c == '"' || c.is_whitespace())
    {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

impl Word {
    pub fn is(&self, keyword: &str) -> bool {
        !self.is_quoted && self.text == keyword
    }

    pub fn mistake(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(message, self.span.clone())
    }

    /// Converts an error's span from offsets in this word's text to offsets in the line.
    pub fn locate(&self, mistake: SyntaxError) -> SyntaxError {
        let quotes = usize::from(self.is_quoted);
        if self.span.len() != self.text.len() + 2 * quotes {
            return self.mistake(mistake.message);
        }
        let start = self.span.start + quotes;
        SyntaxError::new(
            mistake.message,
            start + mistake.span.start..start + mistake.span.end,
        )
    }
}

impl SyntaxError {
    pub fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        Self {
            message: message.into(),
            span,
        }
    }

    /// The line, with carets below the error.
    pub fn pointing_in(&self, line: &str) -> String {
        let width = |part: Range<usize>| line.get(part).map_or(0, str::width);
        let shown: String = line
            .chars()
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        format!(
            "  {shown}\n  {}{}",
            " ".repeat(width(0..self.span.start)),
            "^".repeat(width(self.span.clone()).max(1))
        )
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Compiles a regular expression. An error points at the faulty part.
pub fn compile_pattern(text: &str) -> Result<regex::Regex, SyntaxError> {
    if let Err(error) = regex_syntax::parse(text) {
        let bytes = |span: &regex_syntax::ast::Span| span.start.offset..span.end.offset;
        let (what, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), bytes(error.span())),
            regex_syntax::Error::Translate(error) => {
                (error.kind().to_string(), bytes(error.span()))
            }
            _ => (error.to_string(), 0..text.len()),
        };
        return Err(SyntaxError::new(
            format!(
                "The pattern has a mistake: {what}. To match a symbol itself, put \\ before it."
            ),
            span,
        ));
    }
    regex::Regex::new(text)
        .map_err(|_| SyntaxError::new("The pattern is too large; make it simpler.", 0..text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_reads_back_as_one_word() {
        for text in [
            "",
            "Title",
            "where",
            "Smith, John",
            "5\" reel",
            "\"",
            r"\d+\\",
            "two\nlines \"q\"",
            "$",
            "$\"x",
            "é\u{a0}",
        ] {
            let words = split(&format!("a {} b", quote(text))).unwrap();
            assert_eq!(
                (words.len(), words[1].text.as_str(), words[1].is("where")),
                (3, text, false)
            );
        }
    }

    #[test]
    fn a_mistake_in_a_pattern_is_pointed_at() {
        let line = "find \"é (ab\"";
        let word = split(line).unwrap().remove(1);
        let mistake = word.locate(compile_pattern(&word.text).unwrap_err());
        assert_eq!(mistake.pointing_in(line), "  find \"é (ab\"\n          ^");
    }
}
