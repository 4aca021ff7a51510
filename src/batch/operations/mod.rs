//! The table of operations, which feeds the parser, the completion, the editor's forms and the docs.

mod fill;
mod layout;
mod lookup;
mod rewrite;
mod template;
mod values;
mod working_sheet;

use super::tokenizer::{self, Mistake};
use crate::value::{case, text};
use template::Template;

pub(super) use working_sheet::WorkingSheet;

pub struct Verb {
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
    pub wants: Wants,
    pub is_optional: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wants {
    Field,
    Rule,
    /// Any text, which may be empty.
    Text,
    /// Text that must not be empty.
    Something,
    Pattern,
    /// Refers to the groups of the pattern before it.
    Replacement,
    Template,
    /// Text with a number in it.
    Series,
    OneOf(&'static [&'static str]),
}

const fn required(label: &'static str, wants: Wants, help: &'static str) -> Parameter {
    Parameter {
        label,
        help,
        wants,
        is_optional: false,
    }
}

const fn optional(label: &'static str, wants: Wants, help: &'static str) -> Parameter {
    Parameter {
        label,
        help,
        wants,
        is_optional: true,
    }
}

const fn verb(
    name: &'static str,
    title: &'static str,
    example: &'static str,
    parameters: &'static [Parameter],
    run: Action,
) -> Verb {
    Verb {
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
    Wants::Field,
    "A field's name, or * for every column.",
);
const VALUE: Parameter = required(
    "Value",
    Wants::Something,
    "One whole value, as it stands between the separators.",
);

#[rustfmt::skip]
pub static VERBS: &[Verb] = &[
    verb("set", "Set the cells to one text", "set Language eng", &[FIELD, required("Text", Wants::Text, "What every cell will hold.")], fill::set),
    verb("empty", "Empty the cells", "empty Notes", &[FIELD], |work, args| work.change_cells(&args[0], |_, _| Some(String::new()))),
    verb("fill-down", "Fill down from the top cell", "fill-down Rights", &[FIELD], fill::down).in_order(),
    verb("fill-blanks", "Fill the empty cells", "fill-blanks Creator Unknown", &[FIELD, optional("Text", Wants::Text, "If left out, each cell takes the nearest value above it.")], fill::blanks).in_order(),
    verb("number", "Number a series", "number Identifier album_001", &[FIELD, required("First", Wants::Series, "Such as album_001, whose last number counts up. Start with _ to add to the text there.")], fill::number).in_order(),
    verb("template", "Fill from a template of other fields", "template Identifier \"{Call Number|slug}_{n:03}\"", &[FIELD, required("Template", Wants::Template, "{Field} is its text and {n:03} counts 001, 002. After a | come slug, lower, upper, title, plain, stem or year.")], fill::template).in_order(),
    verb("replace", "Find and replace", "replace Title Rwy. Railway", &[FIELD, required("Find", Wants::Something, "Exactly this text, capitals included."), required("With", Wants::Text, "Leave this empty to remove the text.")], rewrite::replace),
    verb("replace-pattern", "Find and replace by pattern", "replace-pattern Identifier ^(\\d+)-(\\d+)$ $2_$1", &[FIELD, required("Pattern", Wants::Pattern, "A regular expression. In a field that repeats, ^ and $ are the ends of each value."), required("With", Wants::Replacement, "$1 is what the first parentheses matched; $$ is a dollar sign.")], rewrite::replace_pattern),
    verb("rename-value", "Rename one value everywhere", "rename-value Creator \"Brady, M.\" \"Brady, Mathew B.\"", &[FIELD, VALUE, required("New value", Wants::Text, "Leave this empty to remove the value.")], values::rename),
    verb("add-value", "Add a value to each record", "add-value Subject Railroads", &[FIELD, VALUE], values::add),
    verb("remove-value", "Remove a value from each record", "remove-value Subject Photographs", &[FIELD, VALUE], |work, args| work.change_lists(&args[0], |values| values.retain(|value| *value != args[1]))),
    verb("dedupe", "Remove values that a cell repeats", "dedupe Subject", &[FIELD], |work, args| work.change_lists(&args[0], values::dedupe)),
    verb("sort-values", "Sort the values within each cell", "sort-values Subject", &[FIELD], |work, args| work.change_lists(&args[0], |values| values.sort_by_cached_key(|value| text::natural_key(value)))),
    verb("trim", "Trim stray spaces", "trim *", &[FIELD], rewrite::trim),
    verb("title-case", "Change to Title Case", "title-case Title", &[FIELD], |work, args| work.change_values(&args[0], |value| Some(case::title_case(value)))),
    verb("sentence-case", "Change to sentence case", "sentence-case Subject", &[FIELD], |work, args| work.change_values(&args[0], |value| Some(case::sentence_case(value)))),
    verb("lower-case", "Change to small letters", "lower-case Language", &[FIELD], |work, args| work.change_values(&args[0], |value| Some(value.to_lowercase()))),
    verb("strip-accents", "Strip accents", "strip-accents Place", &[FIELD], |work, args| work.change_values(&args[0], |value| Some(text::strip_accents(value)))),
    verb("invert-names", "Invert personal names: Last, First", "invert-names Creator", &[FIELD], rewrite::invert_names),
    verb("convert-dates", "Convert dates", "convert-dates Date edtf", &[FIELD, optional("Form", Wants::OneOf(&rewrite::DATE_FORMS), "If left out, the form that the guidelines ask for.")], rewrite::convert_dates),
    verb("fix-rule", "Apply one rule's fixes everywhere", "fix-rule language-code", &[required("Rule", Wants::Rule, "Its name, as the list of problems gives it."), optional("Field", Wants::Field, "If left out, every column.")], rewrite::fix_rule),
    verb("fix-safe", "Apply all the safe fixes", "fix-safe", &[optional("Field", Wants::Field, "If left out, every column.")], rewrite::fix_safe),
    verb("split", "Split a column into several", "split Place ,", &[FIELD, required("At", Wants::Something, "The text between the parts. New columns follow this one.")], layout::split),
    verb("join", "Join another column's text on", "join Place State \", \"", &[FIELD, required("Other field", Wants::Field, "Its text is added to this field's, and stays where it is too."), optional("Between", Wants::Text, "If left out, the field's own separator.")], layout::join),
    verb("lookup", "Look values up in another sheet", "lookup Rights permissions.csv Identifier", &[FIELD, required("File", Wants::Something, "The other sheet; a plain name is looked for beside this one."), required("Key", Wants::Field, "The field that matches records in the two sheets."), optional("Take", Wants::Text, "The other sheet's column to copy, if its name differs."), optional("Key there", Wants::Text, "The key's name in the other sheet, if it differs.")], lookup::lookup),
    verb("add-column", "Add a column", "add-column Place Date", &[required("Name", Wants::Something, "Its header."), optional("After", Wants::Field, "If left out, it goes last.")], layout::add_column).whole_sheet(),
    verb("rename-column", "Rename the column", "rename-column Photographer Creator", &[FIELD, required("Name", Wants::Something, "Its new header.")], layout::rename_column).whole_sheet(),
    verb("delete-column", "Delete the column", "delete-column Scratch", &[FIELD], layout::delete_column).whole_sheet(),
    verb("move-column", "Move the column", "move-column Date Title", &[FIELD, optional("After", Wants::Field, "If left out, it goes first.")], layout::move_column).whole_sheet(),
    verb("reorder", "Put the file's records in order of a field", "reorder Date descending", &[FIELD, optional("Order", Wants::OneOf(&["ascending", "descending"]), "Ties keep their order, so the last field ordered by counts most.")], layout::reorder).whole_sheet(),
];

impl Verb {
    pub fn named(name: &str) -> Option<&'static Self> {
        VERBS.iter().find(|verb| verb.name == name)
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
    pub(super) fn validate(&self, argument: &str, earlier: &[String]) -> Result<(), Mistake> {
        let mistake = |message: String| Err(Mistake::new(message, 0..argument.len()));
        match self.wants {
            Wants::Text => Ok(()),
            Wants::Replacement => rewrite::Replacement::parse(
                &tokenizer::compile_pattern(&earlier[earlier.len() - 1])?,
                argument,
            )
            .map(drop),
            _ if argument.is_empty() && self.is_optional => Ok(()),
            _ if argument.is_empty() => mistake(format!("{} cannot be empty.", self.label)),
            Wants::Pattern => tokenizer::compile_pattern(argument).map(drop),
            Wants::Template => Template::parse(argument).map(drop),
            Wants::Series if fill::Series::parse(argument).is_none() => {
                mistake("Put the first number in it, such as album_001.".into())
            }
            Wants::OneOf(choices) if !choices.contains(&argument) => {
                mistake(format!("Write one of: {}.", choices.join(", ")))
            }
            _ => Ok(()),
        }
    }
}
