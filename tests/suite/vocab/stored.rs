//! Installed indexes: which one is used, and what happens to a bad one.

use super::{found, listed};
use crate::support::Desk;

/// Written by the first recto that stored indexes. It must keep opening: never regenerate it.
const FORMAT_1: &[u8] = include_bytes!("format-1.index");

#[test]
fn an_index_of_format_1_still_opens() {
    let desk = Desk::new();
    desk.write(".data/recto/vocabularies/farm.index", FORMAT_1);
    assert_eq!(desk.run(&["vocab", "list"]).exits(0).stderr, "");
    assert_eq!(found(&desk, "farm", "byres"), ["Barns\t(for Byres)"]);
    let run = desk.run(&["vocab", "search", "farm", "barns", "--format", "json"]);
    assert_eq!(run.json()[0]["note"], "For hay and cattle.");
}

#[test]
fn the_users_list_comes_before_the_shared_and_that_before_the_bundled() {
    let desk = Desk::new();
    desk.write("shared.txt", "Ours");
    desk.write("own.txt", "Mine");
    let share = || {
        desk.run(&["vocab", "import", "tgm", "shared.txt", "--shared"])
            .exits(0)
    };
    share();
    assert!(desk.path(".shared/recto/vocabularies/tgm.index").exists());
    assert_eq!(found(&desk, "tgm", ""), ["Ours"]);
    desk.run(&["vocab", "import", "tgm", "own.txt"]).exits(0);
    assert!(share().stdout.contains("Your own copy"));
    assert_eq!(found(&desk, "tgm", ""), ["Mine"]);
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
        let desk = Desk::new();
        desk.write(".data/recto/vocabularies/tgm.index", bytes);
        let said = desk.run(&["vocab", "list"]).exits(0).stderr;
        assert!(
            said.contains("tgm.index is passed over") && said.contains(cause),
            "{said}"
        );
        assert!(listed(&desk, "tgm")["terms"].as_u64().unwrap() > 600);
    }
}

#[test]
fn damage_anywhere_is_reported_without_a_panic() {
    let desk = Desk::new();
    for position in (0..FORMAT_1.len()).step_by(9) {
        let mut bytes = FORMAT_1.to_vec();
        bytes[position] ^= 0xA5;
        desk.write(".data/recto/vocabularies/tgm.index", bytes);
        assert!(
            desk.run(&["vocab", "list"])
                .exits(0)
                .stderr
                .contains("tgm.index")
        );
        desk.run(&["vocab", "search", "tgm", "barn"]).exits(0);
    }
}
