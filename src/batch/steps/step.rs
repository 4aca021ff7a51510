//! One operation as a line of text: `replace Creator "Smith, Jon" "Smith, John" where Type is Text`.

use std::fmt;

use crate::batch::condition::Condition;
use crate::batch::operations::{ArgKind, OPERATIONS, Operation};
use crate::batch::tokenizer::{self, SyntaxError, quote};
use crate::profile::advice;

#[derive(Clone)]
pub struct Step {
    pub operation: &'static Operation,
    /// One for each of the operation's parameters; empty where an optional one was left out.
    pub arguments: Vec<String>,
    pub conditions: Vec<Condition>,
}

impl Step {
    /// On error, returns the index of the bad argument. The error's span is within that argument.
    pub fn new(
        operation: &'static Operation,
        mut arguments: Vec<String>,
    ) -> Result<Self, (usize, SyntaxError)> {
        arguments.resize(operation.parameters.len(), String::new());
        for (n, parameter) in operation.parameters.iter().enumerate() {
            parameter
                .validate(&arguments[n], &arguments[..n])
                .map_err(|mistake| (n, mistake))?;
        }
        Ok(Self {
            operation,
            arguments,
            conditions: Vec::new(),
        })
    }

    pub fn parse(line: &str) -> Result<Self, SyntaxError> {
        let words = tokenizer::split(line)?;
        let (words, conditions) = match words.iter().position(|word| word.is("where")) {
            Some(at) => (&words[..at], Some(&words[at..])),
            None => (&words[..], None),
        };
        let (name, given) = words
            .split_first()
            .ok_or_else(|| SyntaxError::new("Start with an operation, such as trim.", 0..0))?;
        let operation = Operation::named(&name.text).ok_or_else(|| {
            name.mistake(format!(
                "\"{}\" is not an operation.{}",
                name.text,
                advice(
                    &name.text,
                    OPERATIONS.iter().map(|operation| operation.name)
                )
            ))
        })?;
        let end = words[words.len() - 1].span.end;
        if let Some(extra) = given.get(operation.parameters.len()) {
            return Err(extra.mistake(format!(
                "One word too many for: {}. Put text with spaces in quotes.",
                operation.usage()
            )));
        }
        if let Some(missing) = operation
            .parameters
            .get(given.len())
            .filter(|parameter| !parameter.is_optional)
        {
            return Err(SyntaxError::new(
                format!(
                    "{} is missing: {}.",
                    missing.placeholder(),
                    operation.usage()
                ),
                end..end,
            ));
        }
        let located =
            |(n, mistake): (usize, SyntaxError)| given.get(n).unwrap_or(name).locate(mistake);
        let mut step = Self::new(
            operation,
            given.iter().map(|word| word.text.clone()).collect(),
        )
        .map_err(located)?;
        match conditions {
            Some([keyword, ..]) if operation.is_whole_sheet => {
                return Err(keyword.mistake(format!("{} applies to every record.", operation.name)));
            }
            Some([_, words @ ..]) => step.conditions = Condition::from_words(words, line.len())?,
            _ => {}
        }
        Ok(step)
    }

    /// Gives each field that the step names the name that `rename` returns for it.
    pub fn with_fields_renamed(mut self, rename: &dyn Fn(&str) -> String) -> Self {
        for (argument, parameter) in self.arguments.iter_mut().zip(self.operation.parameters) {
            if parameter.kind == ArgKind::Field {
                *argument = rename(argument);
            }
        }
        Condition::rename_fields(&mut self.conditions, rename);
        self
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.operation.name)?;
        let mut given = self.arguments.iter().zip(self.operation.parameters);
        let count = given
            .rposition(|(argument, parameter)| !(argument.is_empty() && parameter.is_optional))
            .map_or(0, |last| last + 1);
        self.arguments[..count]
            .iter()
            .try_for_each(|argument| write!(f, " {}", quote(argument)))?;
        if !self.conditions.is_empty() {
            write!(f, " where {}", Condition::write_all(&self.conditions))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_verbs_example_reads_back() {
        let with_conditions = "set Language eng where \"Call Number\" not empty and * breaks required and Title matches ^\\d";
        for line in OPERATIONS
            .iter()
            .map(|operation| operation.example)
            .chain([with_conditions])
        {
            assert_eq!(Step::parse(line).unwrap().to_string(), line);
        }
    }

    #[test]
    fn mistakes_point_at_their_place() {
        for (line, place) in [
            ("trmi Title", "trmi"),
            ("trim Call Number", "Number"),
            ("replace-pattern Title (a b", "("),
            ("replace-pattern Title (a) \"x $2\"", "$2"),
            ("template Title \"{Date|yaer}\"", "yaer"),
            ("trim Title where Type equals Text", "equals"),
            ("delete-column Title where Type is Text", "where"),
            ("number Identifier abc", "abc"),
            ("set Title \"open", "\"open"),
            ("set Title", ""),
        ] {
            assert_eq!(
                &line[Step::parse(line).err().unwrap().span],
                place,
                "{line}"
            );
        }
    }
}
