//! Text built from other fields: `{Call Number|slug}_{n:03}_opt.jpg`.

use crate::batch::tokenizer::SyntaxError;
use crate::profile::advice;
use crate::value::fold::fold_words;
use crate::value::{case, date, text};

type Filter = fn(&str) -> String;

const FILTERS: [(&str, Filter); 7] = [
    ("slug", |value| fold_words(value).replace(' ', "_")),
    ("lower", str::to_lowercase),
    ("upper", str::to_uppercase),
    ("title", case::title_case),
    ("plain", text::strip_accents),
    ("stem", |value| text::file_stem(value).to_owned()),
    ("year", |value| {
        let year = date::read(value)
            .ok()
            .and_then(|reading| reading.date?.years().0);
        year.map(|year| year.to_string()).unwrap_or_default()
    }),
];
const MAX_DIGITS: usize = 20;

pub struct Template {
    parts: Vec<Part>,
}

enum Part {
    Text(String),
    /// The record's number among those being changed, padded to this many digits.
    Number(usize),
    Field(String, Vec<Filter>),
}

impl Template {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let (mut parts, mut rest) = (Vec::new(), text);
        while let Some(brace) = rest.find(['{', '}']) {
            parts.push(Part::Text(rest[..brace].to_owned()));
            rest = &rest[brace..];
            let at = text.len() - rest.len();
            if rest.starts_with("{{") || rest.starts_with("}}") {
                parts.push(Part::Text(rest[..1].to_owned()));
                rest = &rest[2..];
                continue;
            }
            let enclosed = rest
                .strip_prefix('{')
                .and_then(|rest| rest.split_once('}'))
                .filter(|(inside, _)| !inside.contains('{'));
            let (inside, after) = enclosed.ok_or_else(|| {
                SyntaxError::new(
                    "This brace is not matched. For a brace in the text, write it twice.",
                    at..at + 1,
                )
            })?;
            parts.push(Part::parse(inside, at + 1)?);
            rest = after;
        }
        parts.push(Part::Text(rest.to_owned()));
        Ok(Self { parts })
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter_map(|part| match part {
            Part::Field(name, _) => Some(name.as_str()),
            _ => None,
        })
    }

    /// `cells` has the text of each of [`fields`](Self::fields), in the same order.
    pub fn fill<'a>(&self, number: usize, mut cells: impl Iterator<Item = &'a str>) -> String {
        let fill = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Number(digits) => format!("{number:0digits$}"),
            Part::Field(_, filters) => filters.iter().fold(
                cells.next().unwrap_or_default().to_owned(),
                |value, filter| filter(&value),
            ),
        };
        self.parts.iter().map(fill).collect()
    }
}

impl Part {
    fn parse(inside: &str, start: usize) -> Result<Self, SyntaxError> {
        let whole = start..start + inside.len();
        if let Some(digits) = inside.strip_prefix("n:").or((inside == "n").then_some("1")) {
            let digits = digits.parse().ok().filter(|&digits| digits <= MAX_DIGITS);
            return digits.map(Self::Number).ok_or_else(|| {
                SyntaxError::new("Write {n} for the count, or {n:03} for 001, 002.", whole)
            });
        }
        let mut names = inside.split('|');
        let field = names.next().unwrap_or_default();
        if field.trim().is_empty() {
            return Err(SyntaxError::new("Name a field between the braces.", whole));
        }
        let mut end = start + field.len();
        let filter = |name: &str| {
            end += 1 + name.len();
            let known = FILTERS.iter().find(|(known, _)| *known == name.trim());
            let message = || {
                format!(
                    "\"{name}\" is not a filter.{}",
                    advice(name, FILTERS.map(|(name, _)| name))
                )
            };
            known
                .map(|(_, filter)| *filter)
                .ok_or_else(|| SyntaxError::new(message(), end - name.len()..end))
        };
        Ok(Self::Field(
            field.trim().to_owned(),
            names.map(filter).collect::<Result<_, _>>()?,
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_filters_and_the_count_are_filled_in() {
        let template = Template::parse("{Call Number|slug}_{n:03}_{{{Date|year}}}.jpg").unwrap();
        assert_eq!(
            template.fields().collect::<Vec<_>>(),
            ["Call Number", "Date"]
        );
        assert_eq!(
            template.fill(7, ["Ag1982.0231", "ca. June 1918"].into_iter()),
            "ag1982_0231_007_{1918}.jpg"
        );
    }

    #[test]
    fn mistakes_are_located() {
        for (text, place) in [
            ("a{Title", "{"),
            ("a}", "}"),
            ("{Title|lower|slgu}", "slgu"),
            ("{n:x}", "n:x"),
            ("{a{b}", "{"),
        ] {
            assert_eq!(&text[Template::parse(text).err().unwrap().span], place);
        }
    }
}
