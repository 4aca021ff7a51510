//! Installed indexes: which one is used, and what happens to a bad one.

use super::{found, listed};
use crate::support::Sandbox;

/// Written by the first recto that stored indexes. It must keep opening: never regenerate it.
const FORMAT_1: &[u8] = include_bytes!("format-1.index");

#[test]
fn an_index_of_format_1_still_opens() {
    let sandbox = Sandbox::new();
    sandbox.write(".data/recto/vocabularies/farm.index", FORMAT_1);
    assert_eq!(sandbox.run(&["vocab", "list"]).exits(0).stderr, "");
    assert_eq!(found(&sandbox, "farm", "byres"), ["Barns\t(for Byres)"]);
    let run = sandbox.run(&["vocab", "search", "farm", "barns", "--format", "json"]);
    assert_eq!(run.json()[0]["note"], "For hay and cattle.");
}

#[test]
fn the_users_list_comes_before_the_shared_and_that_before_the_bundled() {
    let sandbox = Sandbox::new();
    sandbox.write("shared.txt", "Ours");
    sandbox.write("own.txt", "Mine");
    let share = || {
        sandbox
            .run(&["vocab", "import", "tgm", "shared.txt", "--shared"])
            .exits(0)
    };
    share();
    assert!(
        sandbox
            .path(".shared/recto/vocabularies/tgm.index")
            .exists()
    );
    assert_eq!(found(&sandbox, "tgm", ""), ["Ours"]);
    sandbox.run(&["vocab", "import", "tgm", "own.txt"]).exits(0);
    assert!(share().stdout.contains("Your own copy"));
    assert_eq!(found(&sandbox, "tgm", ""), ["Mine"]);
}

#[test]
fn a_damaged_or_newer_index_is_skipped() {
    let mut newer = FORMAT_1.to_vec();
    newer[8] = 99;
    for (bytes, cause) in [
        (&newer[..], "newer recto"),
        (&FORMAT_1[..99], "damaged"),
        (&[], "damaged"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(".data/recto/vocabularies/tgm.index", bytes);
        let said = sandbox.run(&["vocab", "list"]).exits(0).stderr;
        assert!(
            said.contains("tgm.index is skipped") && said.contains(cause),
            "{said}"
        );
        assert!(listed(&sandbox, "tgm")["terms"].as_u64().unwrap() > 600);
    }
}

#[test]
fn damage_anywhere_is_reported_without_a_panic() {
    let sandbox = Sandbox::new();
    for position in (0..FORMAT_1.len()).step_by(9) {
        let mut bytes = FORMAT_1.to_vec();
        bytes[position] ^= 0xA5;
        sandbox.write(".data/recto/vocabularies/tgm.index", bytes);
        assert!(
            sandbox
                .run(&["vocab", "list"])
                .exits(0)
                .stderr
                .contains("tgm.index")
        );
        sandbox.run(&["vocab", "search", "tgm", "barn"]).exits(0);
    }
}
