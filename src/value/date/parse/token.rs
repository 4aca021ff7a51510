//! Splitting a date in words into the pieces that matter.

use crate::value::date::DateError;
use crate::value::date::model::{Digits, month_number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// One or two digits.
    Small(u64),
    /// Four digits, some perhaps unspecified, as in `1920s` and `186-`.
    Year(Digits),
    /// The `30s` of `1920s-30s`.
    ShortDecade(u64),
    /// A month, or a season by its EDTF code.
    Month(u64),
    Time(&'a str),
    Circa,
    Possibly,
    Century,
    Between,
    From,
    Before,
    After,
    To,
    Present,
    And,
    Or,
    Mark(char),
}

pub(super) struct Tokens<'a> {
    pub list: Vec<Token<'a>>,
    /// Part of the meaning was dropped, or the text could be read in two ways.
    pub inexact: bool,
}

/// Splits text that is already in lower case.
pub(super) fn split(text: &str) -> Result<Tokens<'_>, DateError> {
    let mut tokens = Tokens {
        list: Vec::with_capacity(8),
        inexact: false,
    };
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        rest = if first.is_ascii_digit() {
            tokens.number(rest)?
        } else if first.is_alphabetic() {
            tokens.word(rest)?
        } else {
            tokens.mark(first, &rest[first.len_utf8()..])
        };
    }
    Ok(tokens)
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

// Each method takes what it can from the front of the text, and returns the rest.
impl<'a> Tokens<'a> {
    fn number(&mut self, text: &'a str) -> Result<&'a str, DateError> {
        let (digits, rest) = leading(text, |c| c.is_ascii_digit());
        if digits.len() <= 2 && rest.starts_with(':') {
            let (time, rest) = leading(text, |c| c.is_ascii_digit() || ":.+-z".contains(c));
            self.list.push(Token::Time(time));
            return Ok(rest);
        }
        let value: u64 = digits.parse().map_err(|_| DateError::Unreadable)?;
        let (suffix, after_suffix) = leading(rest, |c| c.is_alphabetic() || c == '\'' || c == '’');
        let is_decade = matches!(suffix, "s" | "'s" | "’s") && value.is_multiple_of(10);
        let (blanks, _) = leading(rest, |c| "-xu?_".contains(c));
        let year = |value, unspecified| Token::Year(Digits { value, unspecified });
        let (token, rest) = match digits.len() {
            4 if is_decade => {
                // "The 1800s" may be a century.
                self.inexact |= value.is_multiple_of(100);
                (year(value, 1), after_suffix)
            }
            4 => (year(value, 0), rest),
            3 if !blanks.is_empty() && value >= 100 => (year(value * 10, 1), &rest[1..]),
            2 if blanks.len() >= 2
                && (10..=20).contains(&value)
                && self.list.iter().all(|&t| t == Token::Circa) =>
            {
                (year(value * 100, 0b11), &rest[2..])
            }
            2 if is_decade => (Token::ShortDecade(value), after_suffix),
            1 | 2 if matches!(suffix, "st" | "nd" | "rd" | "th" | "d") => {
                (Token::Small(value), after_suffix)
            }
            1 | 2 => (Token::Small(value), rest),
            8 if (1000..2200).contains(&(value / 10_000)) => {
                self.inexact = true;
                let (dash, month) = (Token::Mark('-'), Token::Small(value / 100 % 100));
                self.list
                    .extend([year(value / 10_000, 0), dash, month, dash]);
                (Token::Small(value % 100), rest)
            }
            3 => return Err(DateError::NoFullYear),
            _ => return Err(DateError::Unreadable),
        };
        self.list.push(token);
        // A period separates the numbers of 29.6.1919. Anywhere else it is ignored.
        if rest
            .strip_prefix('.')
            .is_some_and(|next| next.starts_with(|c: char| c.is_ascii_digit()))
        {
            self.list.push(Token::Mark('.'));
        }
        Ok(rest)
    }

    fn word(&mut self, text: &'a str) -> Result<&'a str, DateError> {
        let (word, rest) = leading(text, char::is_alphabetic);
        let token = match word {
            "c" => {
                // In older catalogs c1902 is a copyright date.
                self.inexact |= !rest.starts_with('.');
                Token::Circa
            }
            "ca" | "circa" | "cir" | "circ" | "about" | "abt" | "around" | "approx"
            | "approximately" => Token::Circa,
            "possibly" | "probably" | "perhaps" | "maybe" | "likely" => Token::Possibly,
            "century" | "cent" => {
                // It may run from 1800 or from 1801.
                self.inexact = true;
                Token::Century
            }
            "between" => Token::Between,
            "from" | "since" => Token::From,
            "before" | "pre" | "by" => Token::Before,
            "after" | "post" => Token::After,
            "to" | "through" | "thru" | "until" | "till" => Token::To,
            "present" | "ongoing" | "onward" | "onwards" => Token::Present,
            "and" => Token::And,
            "or" => Token::Or,
            "spring" => Token::Month(21),
            "summer" => Token::Month(22),
            "fall" | "autumn" => Token::Month(23),
            "winter" => Token::Month(24),
            "the" | "of" | "in" | "on" | "during" | "sometime" | "t" => return Ok(rest),
            "early" | "mid" | "late" | "copyright" | "dated" | "monday" | "tuesday"
            | "wednesday" | "thursday" | "friday" | "saturday" | "sunday" => {
                self.inexact = true;
                return Ok(rest.strip_prefix(['-', ',']).unwrap_or(rest));
            }
            _ => month(word)
                .or_else(|| ordinal(word))
                .ok_or(DateError::Unreadable)?,
        };
        self.list.push(token);
        Ok(match token {
            Token::Before | Token::After => rest.strip_prefix('-').unwrap_or(rest),
            _ => rest,
        })
    }

    fn mark(&mut self, mark: char, rest: &'a str) -> &'a str {
        match mark {
            '(' if !self.list.is_empty() && rest.starts_with(char::is_alphabetic) => {
                // A label, as in `1936 (artwork)`.
                self.inexact = true;
                match rest.split_once(')') {
                    Some((label, after)) if label.starts_with("circa") || label == "ca." => {
                        self.list.push(Token::Mark('~'));
                        return after;
                    }
                    Some((_, after)) => return after,
                    None => self.list.push(Token::Mark(mark)),
                }
            }
            '[' if rest.starts_with("?]") => {
                self.list.push(Token::Mark('?'));
                return &rest[2..];
            }
            '[' | ']' | '(' | ')' | '©' => self.inexact = true,
            '‐'..='―' | '−' => self.list.push(Token::Mark('-')),
            '&' => self.list.push(Token::And),
            _ if mark == '.' || mark.is_whitespace() => {}
            _ => self.list.push(Token::Mark(mark)),
        }
        rest
    }
}

fn month(word: &str) -> Option<Token<'static>> {
    Some(Token::Month(month_number(word)?.into()))
}

/// The ordinals that name centuries.
fn ordinal(word: &str) -> Option<Token<'static>> {
    const FROM_ELEVENTH: [&str; 10] = [
        "eleventh",
        "twelfth",
        "thirteenth",
        "fourteenth",
        "fifteenth",
        "sixteenth",
        "seventeenth",
        "eighteenth",
        "nineteenth",
        "twentieth",
    ];
    let index = FROM_ELEVENTH.iter().position(|&ordinal| ordinal == word)?;
    Some(Token::Small(index as u64 + 11))
}
