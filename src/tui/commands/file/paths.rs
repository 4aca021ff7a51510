//! File names as the user types them, and as recto suggests them.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::tui::app::App;
use crate::tui::dialogs::{Prompt, Question};

/// Asks where to write, and again before a file is replaced. A plain name goes beside the suggestion.
pub fn ask_for_path(
    app: &mut App,
    title: &str,
    help: &str,
    suggestion: &Path,
    write: impl Fn(&mut App, PathBuf) + 'static,
) {
    let (write, folder) = (Rc::new(write), suggestion.with_file_name(""));
    let prompt = Prompt::new(title, help, move |app, name| {
        let (path, write) = (folder.join(typed_path(name)), write.clone());
        if name.trim().is_empty() {
            return Err("Give it a name.".into());
        }
        if path.exists() {
            let question =
                Question::new("Replace it?", format!("{} already exists.", path.display()));
            app.open(
                question
                    .choice('r', "Replace it", move |app| write(app, path))
                    .default_to_cancel(),
            );
        } else {
            write(app, path);
        }
        Ok(())
    });
    app.open(prompt.with_text(&suggestion.file_name().unwrap_or_default().to_string_lossy()));
}

/// Expands a leading `~/`, since no shell has done so.
pub fn typed_path(name: &str) -> PathBuf {
    let in_home = name
        .trim()
        .strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| name.trim().into())
}

/// `items copy.csv` for `items.csv`.
pub fn suffixed(path: &Path, suffix: &str) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path
        .extension()
        .map_or("csv".into(), |extension| extension.to_string_lossy());
    path.with_file_name(format!("{stem} {suffix}.{extension}"))
}
