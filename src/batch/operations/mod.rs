//! The table of operations, which feeds the parser, the completion, the editor's forms and the docs.

mod files;
mod fill;
mod layout;
mod lookup;
mod names;
mod rewrite;
mod template;
mod uris;
mod values;
mod working_sheet;

use super::search::MATCH_NAMES;
use super::tokenizer::{self, SyntaxError};
use crate::value::case::Style;
use crate::value::text;
use template::Template;

pub(super) use working_sheet::{Guess, WorkingSheet};

pub struct Operation {
    pub name: &'static str,
    pub title: &'static str,
    pub example: &'static str,
    pub parameters: &'static [Parameter],
    /// Whether it changes the columns or the row order, and so takes no selection or `where`
    /// clause.
    pub is_whole_sheet: bool,
    /// Whether the result depends on the order of the records.
    pub follows_order: bool,
    pub(super) run: Action,
}

type Action = fn(&mut WorkingSheet, &[String]) -> Result<(), String>;

pub struct Parameter {
    pub label: &'static str,
    pub help: &'static str,
    pub kind: ArgKind,
    pub is_optional: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArgKind {
    Field,
    Rule,
    /// Any text, which may be empty.
    Text,
    /// Text that must not be empty.
    NonEmptyText,
    Pattern,
    /// Refers to the groups of the pattern before it.
    Replacement,
    Template,
    /// Text with a number in it.
    Series,
    OneOf(&'static [&'static str]),
}

const fn required(label: &'static str, kind: ArgKind, help: &'static str) -> Parameter {
    Parameter {
        label,
        help,
        kind,
        is_optional: false,
    }
}

const fn optional(label: &'static str, kind: ArgKind, help: &'static str) -> Parameter {
    Parameter {
        label,
        help,
        kind,
        is_optional: true,
    }
}

const fn operation(
    name: &'static str,
    title: &'static str,
    example: &'static str,
    parameters: &'static [Parameter],
    run: Action,
) -> Operation {
    Operation {
        name,
        title,
        example,
        parameters,
        is_whole_sheet: false,
        follows_order: false,
        run,
    }
}

const FIELD: Parameter = required(
    "Field",
    ArgKind::Field,
    "A field's name, or * for every column.",
);
const VALUE: Parameter = required(
    "Value",
    ArgKind::NonEmptyText,
    "One whole value, as it stands between the separators.",
);

#[rustfmt::skip]
pub static OPERATIONS: &[Operation] = &[
    operation("set", "Set the cells to one text", "set Language eng", &[FIELD, required("Text", ArgKind::Text, "What every cell will hold.")], fill::set),
    operation("empty", "Empty the cells", "empty Notes", &[FIELD], |work, args| work.change_cells(&args[0], |_, _| Some(String::new()))),
    operation("fill-down", "Fill down from the top cell", "fill-down Rights", &[FIELD], fill::down).in_order(),
    operation("fill-blanks", "Fill the empty cells", "fill-blanks Creator Unknown", &[FIELD, optional("Text", ArgKind::Text, "If left out, each cell takes the nearest value above it.")], fill::blanks).in_order(),
    operation("number", "Number a series", "number Identifier album_001", &[FIELD, required("First", ArgKind::Series, "Such as album_001, whose last number counts up. Start with _ to add to the text there.")], fill::number).in_order(),
    operation("template", "Fill from a template of other fields", "template Identifier \"{Call Number|slug}_{n:03}\"", &[FIELD, required("Template", ArgKind::Template, "{Field} is its text, {n:03} counts 001, 002, and {file.size} or {file.title} comes from the item's file. After a | come slug, lower, upper, title, plain, stem or year.")], fill::template).in_order(),
    operation("fill-from-files", "Fill in technical facts from the items' files", "fill-from-files Format", &[FIELD, optional("Cells", ArgKind::OneOf(&files::CELLS), "If left out, only the empty cells are filled.")], files::fill),
    operation("replace", "Find and replace", "replace Title Rwy. Railway", &[FIELD, required("Find", ArgKind::NonEmptyText, "The text to look for."), required("With", ArgKind::Text, "Leave this empty to remove the text."), optional("Match", ArgKind::OneOf(&MATCH_NAMES), "If left out, exactly this text, capitals included.")], rewrite::replace),
    operation("replace-pattern", "Find and replace by pattern", "replace-pattern Identifier ^(\\d+)-(\\d+)$ $2_$1", &[FIELD, required("Pattern", ArgKind::Pattern, "A regular expression. In a field that repeats, ^ and $ are the ends of each value."), required("With", ArgKind::Replacement, "$1 is what the first parentheses matched; $$ is a dollar sign.")], rewrite::replace_pattern),
    operation("rename-value", "Rename one value everywhere", "rename-value Creator \"Brady, M.\" \"Brady, Mathew B.\"", &[FIELD, VALUE, required("New value", ArgKind::Text, "Leave this empty to remove the value.")], values::rename),
    operation("add-value", "Add a value to each record", "add-value Subject Railroads", &[FIELD, VALUE], values::add),
    operation("remove-value", "Remove a value from each record", "remove-value Subject Photographs", &[FIELD, VALUE], |work, args| work.change_lists(&args[0], |values| values.retain(|value| *value != args[1]))),
    operation("dedupe", "Remove values that a cell repeats", "dedupe Subject", &[FIELD], |work, args| work.change_lists(&args[0], values::dedupe)),
    operation("sort-values", "Sort the values within each cell", "sort-values Subject", &[FIELD], |work, args| work.change_lists(&args[0], |values| values.sort_by_cached_key(|value| text::natural_key(value)))),
    operation("trim", "Trim stray spaces", "trim *", &[FIELD], rewrite::trim),
    operation("title-case", "Change to Title Case", "title-case Title", &[FIELD], |work, args| names::recase(work, &args[0], Style::Title)),
    operation("sentence-case", "Change to sentence case", "sentence-case Subject", &[FIELD], |work, args| names::recase(work, &args[0], Style::Sentence)),
    operation("lower-case", "Change to small letters", "lower-case Language", &[FIELD], |work, args| work.change_values(&args[0], |value| Some(value.to_lowercase()))),
    operation("strip-accents", "Strip accents", "strip-accents Place", &[FIELD], |work, args| work.change_values(&args[0], |value| Some(text::strip_accents(value)))),
    operation("invert-names", "Invert personal names: Last, First", "invert-names Creator", &[FIELD], names::invert),
    operation("convert-dates", "Convert dates", "convert-dates Date edtf", &[FIELD, optional("Form", ArgKind::OneOf(&rewrite::DATE_FORMS), "If left out, the form that the guidelines ask for.")], rewrite::convert_dates),
    operation("fix-rule", "Apply one rule's fixes everywhere", "fix-rule language-code", &[required("Rule", ArgKind::Rule, "Its name, as the list of problems gives it."), optional("Field", ArgKind::Field, "If left out, every column.")], rewrite::fix_rule),
    operation("fix-safe", "Apply all the safe fixes", "fix-safe", &[optional("Field", ArgKind::Field, "If left out, every column.")], rewrite::fix_safe),
    operation("split", "Split a column into several", "split Place ,", &[FIELD, required("At", ArgKind::NonEmptyText, "The text between the parts. New columns follow this one.")], layout::split),
    operation("join", "Join another column's text on", "join Place State \", \"", &[FIELD, required("Other field", ArgKind::Field, "Its text is added to this field's, and stays where it is too."), optional("Between", ArgKind::Text, "If left out, the field's own separator.")], layout::join),
    operation("lookup", "Look values up in another sheet", "lookup Rights permissions.csv Identifier", &[FIELD, required("File", ArgKind::NonEmptyText, "The other sheet; a plain name is looked for beside this one."), required("Key", ArgKind::Field, "The field that matches records in the two sheets."), optional("Take", ArgKind::Text, "The other sheet's column to copy, if its name differs."), optional("Key there", ArgKind::Text, "The key's name in the other sheet, if it differs.")], lookup::lookup),
    operation("add-uris", "Write each term's URI in a column beside it", "add-uris Subject", &[FIELD, optional("Column", ArgKind::Text, "The header of the column to add or refresh. If left out, the field's header and URI.")], uris::add),
    operation("add-column", "Add a column", "add-column Place Date", &[required("Name", ArgKind::NonEmptyText, "Its header."), optional("After", ArgKind::Field, "If left out, it goes last.")], layout::add_column).whole_sheet(),
    operation("rename-column", "Rename the column", "rename-column Photographer Creator", &[FIELD, required("Name", ArgKind::NonEmptyText, "Its new header.")], layout::rename_column).whole_sheet(),
    operation("delete-column", "Delete the column", "delete-column Scratch", &[FIELD], layout::delete_column).whole_sheet(),
    operation("move-column", "Move the column", "move-column Date Title", &[FIELD, optional("After", ArgKind::Field, "If left out, it goes first.")], layout::move_column).whole_sheet(),
    operation("reorder", "Put the file's records in order of a field", "reorder Date descending", &[FIELD, optional("Order", ArgKind::OneOf(&["ascending", "descending"]), "Ties keep their order, so the last field ordered by counts most.")], layout::reorder).whole_sheet(),
];

impl Operation {
    pub fn named(name: &str) -> Option<&'static Self> {
        OPERATIONS.iter().find(|operation| operation.name == name)
    }

    /// `replace FIELD FIND WITH`
    pub fn usage(&self) -> String {
        let word = |parameter: &Parameter| match parameter.is_optional {
            true => format!(" [{}]", parameter.placeholder()),
            false => format!(" {}", parameter.placeholder()),
        };
        self.name.to_owned() + &self.parameters.iter().map(word).collect::<String>()
    }

    const fn in_order(mut self) -> Self {
        self.follows_order = true;
        self
    }

    const fn whole_sheet(mut self) -> Self {
        self.is_whole_sheet = true;
        self
    }
}

impl Parameter {
    pub(super) fn placeholder(&self) -> String {
        self.label.to_uppercase().replace(' ', "-")
    }

    /// Checks an argument as far as is possible without a sheet.
    pub(super) fn validate(&self, argument: &str, earlier: &[String]) -> Result<(), SyntaxError> {
        let mistake = |message: String| Err(SyntaxError::new(message, 0..argument.len()));
        match self.kind {
            ArgKind::Text => Ok(()),
            ArgKind::Replacement => rewrite::Replacement::parse(
                &tokenizer::compile_pattern(&earlier[earlier.len() - 1])?,
                argument,
            )
            .map(drop),
            _ if argument.is_empty() && self.is_optional => Ok(()),
            _ if argument.is_empty() => mistake(format!("{} cannot be empty.", self.label)),
            ArgKind::Pattern => tokenizer::compile_pattern(argument).map(drop),
            ArgKind::Template => Template::parse(argument).map(drop),
            ArgKind::Series if fill::Series::parse(argument).is_none() => {
                mistake("Put the first number in it, such as album_001.".into())
            }
            ArgKind::OneOf(choices) if !choices.contains(&argument) => {
                mistake(format!("Write one of: {}.", choices.join(", ")))
            }
            _ => Ok(()),
        }
    }
}
