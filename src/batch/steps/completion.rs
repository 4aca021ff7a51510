//! Tab completion for a partly typed step.

use crate::batch::condition::{SEVERITIES, TESTS};
use crate::batch::operations::{ArgKind, OPERATIONS, Operation};
use crate::batch::tokenizer::{self, Word, quote};

enum Expected {
    Field,
    Rule,
    /// Keywords, which are never quoted. Empty when any text is allowed.
    OneOf(Vec<&'static str>),
}

/// Returns the byte offset of the line's last word, and its completions, quoted where needed.
pub fn completions(line: &str, fields: &[String], rules: &[String]) -> (usize, Vec<String>) {
    let (mut words, is_open) = match tokenizer::split(line) {
        Ok(words) => (words, false),
        Err(_) => (
            tokenizer::split(&format!("{line}\"")).unwrap_or_default(),
            true,
        ),
    };
    let partial = words.pop_if(|_| is_open || !line.ends_with(' '));
    let (start, typed) = partial.map_or((line.len(), String::new()), |word| {
        (word.span.start, word.text.to_lowercase())
    });
    let fits = |name: &&str| name.to_lowercase().starts_with(&typed);
    let quoted = |names: &[String]| -> Vec<String> {
        names
            .iter()
            .map(String::as_str)
            .filter(fits)
            .map(quote)
            .collect()
    };
    let starts_condition = |word: &Word| ["where", "and", "or", "("].iter().any(|it| word.is(it));
    let keyword = (words.iter().rposition(starts_condition))
        .filter(|_| words.iter().any(|word| word.is("where")));
    let expected = match keyword {
        Some(at) => in_condition(&words[at + 1..]),
        None => in_operation(&words),
    };
    let choices = match expected {
        Expected::Field => quoted(fields),
        Expected::Rule => quoted(rules),
        Expected::OneOf(names) => names.into_iter().filter(fits).map(str::to_owned).collect(),
    };
    (start, choices)
}

fn in_operation(words: &[Word]) -> Expected {
    let Some((name, given)) = words.split_first() else {
        return Expected::OneOf(OPERATIONS.iter().map(|operation| operation.name).collect());
    };
    let Some(operation) = Operation::named(&name.text) else {
        return Expected::OneOf(Vec::new());
    };
    match operation.parameters.get(given.len()).map(|next| next.kind) {
        Some(ArgKind::Field) => Expected::Field,
        Some(ArgKind::Rule) => Expected::Rule,
        Some(ArgKind::OneOf(choices)) => Expected::OneOf(choices.to_vec()),
        None if !operation.is_whole_sheet => Expected::OneOf(vec!["where"]),
        _ => Expected::OneOf(Vec::new()),
    }
}

fn in_condition(words: &[Word]) -> Expected {
    let words: Vec<&Word> = words.iter().filter(|word| !word.is("not")).collect();
    match words[..] {
        [] => Expected::Field,
        [_] => Expected::OneOf(TESTS.into_iter().chain(["not"]).collect()),
        [_, test] if test.is("breaks") => Expected::Rule,
        [_, test] if test.is("has") => {
            Expected::OneOf(SEVERITIES.map(|severity| severity.name()).to_vec())
        }
        [_, test] if !test.is("empty") => Expected::OneOf(Vec::new()),
        _ => Expected::OneOf(vec!["and", "or"]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_word_is_completed() {
        let complete = |line| {
            completions(
                line,
                &["Call Number".into(), "Title".into()],
                &["required".into()],
            )
        };
        assert_eq!(
            complete("trim \"call n"),
            (5, vec!["\"Call Number\"".into()])
        );
        assert_eq!(complete("trim Title ").1, ["where"]);
        assert_eq!(complete("trim Title where * not breaks r").1, ["required"]);
        assert_eq!(complete("trim * where * empty or (ti").1, ["Title"]);
        assert_eq!(complete("stri").1, ["strip-accents"]);
    }
}
