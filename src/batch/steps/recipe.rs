//! Steps saved as a text file, to replay on other sheets.

use super::step::Step;

const FORMAT: u32 = 1;
const HEADING: &str = "recto recipe";

pub struct Recipe {
    pub steps: Vec<Step>,
    /// Each step's line number in the file.
    pub lines: Vec<usize>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RecipeError {
    #[error("it is not a recipe; the first line of one is: {HEADING} {FORMAT}")]
    NoHeading,
    #[error("it is a recipe of format {0}, which needs a newer recto")]
    Newer(u32),
    #[error("line {line}: {message}\n{pointer}")]
    SyntaxError {
        line: usize,
        message: String,
        pointer: String,
    },
}

impl Recipe {
    pub fn parse(text: &str) -> Result<Self, RecipeError> {
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
        let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
        let format = lines
            .next()
            .and_then(|(_, line)| line.strip_prefix(HEADING)?.trim().parse::<u32>().ok());
        match format {
            None => return Err(RecipeError::NoHeading),
            Some(format) if format > FORMAT => return Err(RecipeError::Newer(format)),
            Some(_) => {}
        }
        let step = |(line, text): (usize, &str)| match Step::parse(text) {
            Ok(step) => Ok((line, step)),
            Err(mistake) => Err(RecipeError::SyntaxError {
                line,
                pointer: mistake.pointing_in(text),
                message: mistake.message,
            }),
        };
        let (lines, steps) = lines.map(step).collect::<Result<_, _>>()?;
        Ok(Self { steps, lines })
    }

    /// The text of a recipe file. Each of `lines` is a step or a comment.
    pub fn write<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
        lines
            .into_iter()
            .fold(format!("{HEADING} {FORMAT}\n"), |file, line| {
                file + line + "\n"
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_blank_lines_and_windows_line_ends_are_passed_over() {
        let recipe =
            Recipe::parse("\u{feff}# Postcards\r\nrecto recipe 1\r\n\r\n  trim *\r\n").unwrap();
        assert_eq!(
            (recipe.lines[0], recipe.steps[0].to_string()),
            (4, "trim *".into())
        );
    }

    #[test]
    fn what_is_not_a_recipe_of_ours_is_refused() {
        let error = |text| Recipe::parse(text).err().unwrap().to_string();
        assert!(error("trim *").contains("not a recipe"));
        assert!(error("recto recipe 2").contains("newer recto"));
        assert_eq!(
            error("recto recipe 1\ntrmi *"),
            "line 2: \"trmi\" is not an operation. Did you mean `trim`?\n  trmi *\n  ^^^^"
        );
    }
}
