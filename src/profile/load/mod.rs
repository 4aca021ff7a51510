//! Loading a profile: merging its files with those that it extends, and refusing one with mistakes.

pub mod catalog;
mod draft;
mod format;
mod references;
mod source;
#[cfg(test)]
mod tests;
mod verify;

use std::sync::Arc;

use draft::Draft;
use source::Source;

use super::error::ProfileError;
use super::schema::list::LocalList;
use super::schema::{Profile, Rule, Workflow, qualifier};
use super::toml_file::TomlFile;

/// A longer chain of `extends` is taken for a circle.
const MAX_DEPTH: usize = 16;

pub fn load(file: &TomlFile, local_lists: Vec<LocalList>) -> Result<Profile, ProfileError> {
    let main = Source::parse(file.clone(), 0)?;
    let (title, label) = (main.content.title.clone(), main.label());
    let mut draft = Draft::default();
    add_profile(&mut draft, main)?;
    for list in local_lists {
        draft.add_local_list(list);
    }
    qualifier::fill_lists(&mut draft.fields, &mut draft.lists);
    // References are replaced last, so that inherited rules see redefined names and added terms.
    let rules = draft.definitions.resolve(draft.rules, &draft.lists)?;
    let rules: Vec<Arc<Rule>> = rules.into_iter().map(Arc::new).collect();
    let lists = Arc::new(draft.lists);
    for field in &mut draft.fields {
        let covering = rules.iter().filter(|rule| {
            (rule.on.is_empty() || field.is_among(&rule.on)) && !field.is_among(&rule.except)
        });
        field.rules = covering.cloned().collect();
        field.lists = lists.clone();
    }
    Ok(Profile {
        name: file.name.clone(),
        title: title.unwrap_or_else(|| file.name.clone()),
        label,
        fields: draft.fields,
        forms: draft.forms,
        phrases: draft.phrases,
        starters: draft.starters,
        workflow: draft.workflow.map_or_else(default_workflow, Ok)?,
        rules,
        detect_separators: draft.detect_separators,
        detect_columns: draft.detect_columns,
        lists,
        listed_names: Default::default(),
    })
}

/// For a profile that neither has nor inherits a `[workflow]`.
pub fn default_workflow() -> Result<Workflow, ProfileError> {
    let source = Source::parse(catalog::bundled_file("shared/workflow.toml")?, 0)?;
    let missing = || source.origin.mistake("the key `workflow` is missing.");
    Ok(source.content.workflow.ok_or_else(missing)?.into_inner())
}

/// Adds the profiles that `main` extends, and then its own files.
fn add_profile(draft: &mut Draft, main: Source) -> Result<(), ProfileError> {
    if let Some(parent) = &main.content.extends {
        let origin = main.origin.of(parent);
        if origin.depth == MAX_DEPTH {
            return Err(origin.mistake("these profiles extend one another in a circle."));
        }
        let file = catalog::find(parent.get_ref(), Some(&origin.file))
            .map_err(|error| origin.mistake(error.to_string()))?;
        add_profile(draft, Source::parse(file, origin.depth + 1)?)?;
    }
    if main.content.signature.len() == 1 {
        let message = "a signature needs at least two headers, since one may match by chance.";
        return Err(main.origin.mistake_at("signature", message));
    }
    let inherited_label = (main.origin.depth > 0).then(|| main.label());
    draft.add_files(inherited_label.as_deref(), main.with_included()?)
}
