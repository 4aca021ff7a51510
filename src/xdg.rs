//! Where recto keeps a user's files, by the XDG variables.

use std::path::PathBuf;
use std::{env, thread};

/// Settings, and the user's own themes, profiles and lessons.
pub fn config_dir() -> Option<PathBuf> {
    let folder = dir("XDG_CONFIG_HOME", ".config")?;
    if cfg!(test) {
        // Tests run in parallel, and must not see each other's themes.
        return Some(folder.join(format!("{:?}", thread::current().id())));
    }
    Some(folder)
}

/// Settings for everyone, most important first. No variable hides /etc/recto.
pub fn system_config_dirs() -> Vec<PathBuf> {
    if cfg!(test) {
        return Vec::from_iter(config_dir().map(|folder| folder.join("etc")));
    }
    let set = env::var_os("XDG_CONFIG_DIRS").filter(|dirs| !dirs.is_empty());
    env::split_paths(&set.unwrap_or_else(|| "/etc/xdg".into()))
        .filter(|path| path.is_absolute())
        .chain(["/etc".into()])
        .map(|path| path.join("recto"))
        .collect()
}

/// Whatever can be fetched again.
pub fn cache_dir() -> Option<PathBuf> {
    if cfg!(test) {
        return Some(config_dir()?.join("cache"));
    }
    dir("XDG_CACHE_HOME", ".cache")
}

/// Installed vocabularies.
pub fn data_dir() -> Option<PathBuf> {
    dir("XDG_DATA_HOME", ".local/share")
}

/// Where vocabularies and lessons are kept for everyone, most important first.
pub fn shared_data_dirs() -> Vec<PathBuf> {
    if cfg!(test) {
        return Vec::from_iter(dir("XDG_DATA_DIRS", "shared"));
    }
    let set = env::var_os("XDG_DATA_DIRS").filter(|dirs| !dirs.is_empty());
    env::split_paths(&set.unwrap_or_else(|| "/usr/local/share:/usr/share".into()))
        .filter(|path| path.is_absolute())
        .map(|path| path.join("recto"))
        .collect()
}

/// Journals, previous versions, recent sheets and progress through the lessons.
pub fn state_dir() -> Option<PathBuf> {
    dir("XDG_STATE_HOME", ".local/state")
}

fn dir(variable: &str, under_home: &str) -> Option<PathBuf> {
    if cfg!(test) {
        // Unit tests share one environment, and must stay out of the developer's own folders.
        let home = env::current_exe().ok()?.with_file_name("test-home");
        return Some(home.join(std::process::id().to_string()).join(under_home));
    }
    // The specification says to ignore a relative path.
    let set = env::var_os(variable)
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    let base = set.or_else(|| Some(env::home_dir()?.join(under_home)))?;
    Some(base.join("recto"))
}
