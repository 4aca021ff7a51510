//! For the tests that keep the generated part of a page in step with the tables behind it.

use std::path::Path;
use std::{env, fs};

const MARK: &str = "UPDATE_DOCS=1 cargo test -->\n";

/// Fails unless `generated` is what follows the page's marker; with `UPDATE_DOCS` set, makes it so.
pub fn keep_current(page: &str, generated: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("docs")
        .join(page);
    let written = fs::read_to_string(&path).unwrap_or_default();
    let Some((top, rest)) = written.split_once(MARK) else {
        panic!("docs/{page} needs a top of its own, and then a comment that ends in {MARK}");
    };
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, [top, MARK, generated].concat()).unwrap();
    } else {
        assert!(
            rest == generated,
            "docs/{page} is out of date: run UPDATE_DOCS=1 cargo test"
        );
    }
}
