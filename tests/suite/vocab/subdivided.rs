//! Headings that are built by typing `--`.

use super::found;
use crate::support::Sandbox;

#[test]
fn each_part_is_spelled_as_lcsh_does_and_the_last_is_completed() {
    let sandbox = Sandbox::new();
    for (query, first) in [
        (
            "Railroads--Texas--Hist",
            "Railroads--Texas--History\t(built from its parts)",
        ),
        (
            "railroads -- texas -- history",
            "Railroads--Texas--History\t(built from its parts)",
        ),
        (
            "tacos--Pecan Gap--pict",
            "Tacos--Pecan Gap--Pictorial works\t(built from its parts)",
        ),
        (
            "Railroads--Texas--Pecan Gap",
            "Railroads--Texas--Pecan Gap\t(built from its parts)",
        ),
        (
            "tacos--",
            "Tacos--Religious aspects\t(built from its parts)",
        ),
        ("railroads--hist", "Railroads--History"),
        ("railraods--history", "Railroads--History"),
    ] {
        assert_eq!(found(&sandbox, "lcsh", query)[0], first, "{query}");
    }
}

#[test]
fn a_list_of_codes_takes_no_subdivisions() {
    assert!(found(&Sandbox::new(), "iso639-2", "German--Hist").is_empty());
}
