//! Reading conditions. `and` binds tighter than `or`, and parentheses group.
//!
//! `or` is a keyword only between two conditions, so `State is or` tests for that word.

use super::{Condition, SEVERITIES, TESTS, Test};
use crate::batch::analysis::Facet;
use crate::batch::tokenizer::{self, SyntaxError, Word};
use crate::profile::advice;

/// Bounds the recursion.
const MAX_DEPTH: usize = 20;

impl Condition {
    /// Reads `Type is Text and Date not empty`.
    pub fn parse_all(line: &str) -> Result<Vec<Self>, SyntaxError> {
        Self::from_words(&tokenizer::split_conditions(line)?, line.len())
    }

    /// `end` is the byte offset to point at when a word is missing.
    pub(in crate::batch) fn from_words(
        words: &[Word],
        end: usize,
    ) -> Result<Vec<Self>, SyntaxError> {
        let mut parser = Parser { words, end };
        let conditions = parser.any(0)?;
        match parser.words.first() {
            Some(extra) => Err(too_many(extra)),
            None => Ok(conditions),
        }
    }
}

fn too_many(extra: &Word) -> SyntaxError {
    extra.mistake(
        "One word too many. Put text with spaces in quotes, and join conditions with: and, or.",
    )
}

struct Parser<'a> {
    /// Those not yet read.
    words: &'a [Word],
    end: usize,
}

impl<'a> Parser<'a> {
    fn keyword(&mut self, keyword: &str) -> Option<&'a Word> {
        self.words.first().filter(|word| word.is(keyword))?;
        self.words.split_off_first()
    }

    fn word(&mut self, what: &str) -> Result<&'a Word, SyntaxError> {
        match self.words.split_off_first() {
            Some(word) if !word.is("and") => Ok(word),
            other => {
                let at = other.map_or(self.end, |word| word.span.start);
                Err(SyntaxError::new(
                    format!(
                        "{what} is missing here. Conditions read like: Type is Text or Type is Image."
                    ),
                    at..at,
                ))
            }
        }
    }

    fn any(&mut self, depth: usize) -> Result<Vec<Condition>, SyntaxError> {
        let mut lists = vec![self.all(depth)?];
        while self.keyword("or").is_some() {
            lists.push(self.all(depth)?);
        }
        Ok(match lists.len() {
            1 => lists.remove(0),
            _ => vec![Condition::Any(lists)],
        })
    }

    fn all(&mut self, depth: usize) -> Result<Vec<Condition>, SyntaxError> {
        let mut conditions = self.group(depth)?;
        while self.keyword("and").is_some() {
            conditions.extend(self.group(depth)?);
        }
        Ok(conditions)
    }

    fn group(&mut self, depth: usize) -> Result<Vec<Condition>, SyntaxError> {
        let Some(open) = self.keyword("(") else {
            return Ok(vec![self.one()?]);
        };
        if depth == MAX_DEPTH {
            return Err(open.mistake("Too many parentheses are open. Use fewer."));
        }
        let conditions = self.any(depth + 1)?;
        match (self.keyword(")"), self.words.first()) {
            (Some(_), _) => Ok(conditions),
            (None, Some(extra)) => Err(too_many(extra)),
            (None, None) => Err(open.mistake("This parenthesis is not closed.")),
        }
    }

    fn one(&mut self) -> Result<Condition, SyntaxError> {
        let field = self.word("A field")?.text.clone();
        let negated = self.keyword("not").is_some();
        let name = self.word("A test")?;
        let mut value = || self.word("A value");
        let test = match name.text.as_str() {
            "empty" => Test::Empty,
            "is" => Test::Facet(Facet::Value, value()?.text.clone()),
            "shape" => Test::Facet(Facet::Shape, value()?.text.clone()),
            "length" => Test::Facet(Facet::Length, value()?.text.clone()),
            "contains" => Test::Contains(value()?.text.clone()),
            "breaks" => Test::Breaks(value()?.text.clone()),
            "matches" => value().and_then(|word| {
                Test::matching(&word.text).map_err(|mistake| word.locate(mistake))
            })?,
            "has" => value().and_then(|word| {
                let severity = SEVERITIES
                    .into_iter()
                    .find(|severity| severity.name() == word.text);
                severity
                    .map(Test::Has)
                    .ok_or_else(|| word.mistake("Write error, warning or note."))
            })?,
            other => {
                return Err(name.mistake(format!(
                    "\"{other}\" is not a test.{} Put a name with spaces in quotes.",
                    advice(other, TESTS)
                )));
            }
        };
        Ok(Condition::Field {
            field,
            negated,
            test,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With brackets round each `or`, and a bar between its alternatives.
    fn structure(conditions: &[Condition]) -> String {
        let one = |condition: &Condition| match condition {
            Condition::Any(lists) => {
                let lists = Vec::from_iter(lists.iter().map(|list| structure(list)));
                format!("[{}]", lists.join(" | "))
            }
            other => other.to_string(),
        };
        Vec::from_iter(conditions.iter().map(one)).join(", ")
    }

    #[test]
    fn conditions_are_grouped_and_read_back_as_written() {
        for (line, expected) in [
            ("A is 1 or B empty and C is 3", "[A is 1 | B empty, C is 3]"),
            (
                "(A is 1 or B empty) and C is 3",
                "[A is 1 | B empty], C is 3",
            ),
            (
                "C is 3 and ((\"A b\" is \"1 2\") or B matches (x|y))",
                "C is 3, [\"A b\" is \"1 2\" | B matches (x|y)]",
            ),
            (
                "(A is \":)\" or A is or) and B empty",
                "[A is \":)\" | A is \"or\"], B empty",
            ),
            // These were conditions before there was `or`, and mean what they did.
            ("State is or", "State is \"or\""),
            ("or is or and or empty", "\"or\" is \"or\", \"or\" empty"),
            ("A is \"this or that\"", "A is \"this or that\""),
            ("(Notes) contains (", "(Notes) contains \"(\""),
            (
                "A contains 1) and B is (2",
                "A contains \"1)\", B is \"(2\"",
            ),
        ] {
            let conditions = Condition::parse_all(line).unwrap();
            assert_eq!(structure(&conditions), expected);
            let again = Condition::parse_all(&Condition::write_all(&conditions)).unwrap();
            assert_eq!(structure(&again), expected);
        }
    }

    #[test]
    fn mistakes_in_grouping_are_named() {
        for (line, message) in [
            ("A is 1 or 2", "A test is missing"),
            ("A is 1 or", "A field is missing"),
            ("(A is 1 or A is 2", "not closed"),
            ("A is 1 )", "One word too many"),
            (&"(".repeat(1000), "Too many parentheses"),
        ] {
            let mistake = Condition::parse_all(line).unwrap_err();
            assert!(mistake.message.contains(message), "{line}: {mistake}");
        }
    }
}
