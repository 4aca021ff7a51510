//! The names of all vocabularies: bundled, installed and installable.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::store::{BUNDLED, get, index_files};
use super::{Vocabulary, install};

/// Every name that a profile may use: the bundled, installed and installable lists.
pub fn names() -> Vec<String> {
    let mut names: Vec<String> = BUNDLED.iter().map(|list| list.name.clone()).collect();
    let others = index_files()
        .map(|(name, _)| name)
        .chain(install::list_names());
    let others: BTreeSet<String> = others.filter(|name| !names.contains(name)).collect();
    names.extend(others);
    names
}

/// Every bundled or installed list.
pub fn available() -> Vec<Arc<Vocabulary>> {
    names().iter().filter_map(|name| get(name)).collect()
}
