//! Exporting only what differs from an earlier version.

use super::targets::{FAMILY, export, tells};
use crate::support::Sandbox;

#[test]
fn only_changed_and_new_records_go_and_a_blank_is_warned_of() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "old.csv",
        "Identifier,Title,Subject\na,Depot,Trains\nb,Wharf,Docks\nc,Mill,\nd,Dam,\n",
    );
    let new = "Title,Identifier,Subject\nMill,c,\nWharf,b,\nDepot,a,Trains\nBarn,e,\n";
    let run = export(&sandbox, new, "csv -o - --changed-since old.csv").exits(0);
    assert_eq!(
        run.stdout.lines().skip(1).collect::<Vec<_>>(),
        ["Wharf,b,", "Barn,e,"]
    );
    tells(
        &run,
        &[
            "1 changed, 1 new, and 2 the same",
            "C3 Subject: was \"Docks\"",
            "its row 5",
        ],
    );

    let run = export(&sandbox, new, "dspace -o - --changed-since old.csv").exits(0);
    assert!(run.stdout.contains("dc.subject"), "{}", run.stdout);
    tells(
        &run,
        &["erases the value in DSpace", "would add them again"],
    );

    tells(
        &export(&sandbox, new, "csv -o old.csv --changed-since old.csv").exits(2),
        &["another name"],
    );
    tells(
        &export(&sandbox, new, "csv -o - --changed-since a.csv").exits(2),
        &["No record is new or changed"],
    );
}

#[test]
fn the_relatives_that_a_change_needs_or_reaches_go_too() {
    let sandbox = Sandbox::new();
    sandbox.write("old.csv", FAMILY);
    let count = |sheet: &str, target: &str| {
        let run = export(
            &sandbox,
            sheet,
            &format!("{target} -o - --changed-since old.csv"),
        );
        run.exits(0).stdout.lines().count() - 1
    };
    let (page, parent) = (
        FAMILY.replace("Back,,", "Back,Poe,"),
        FAMILY.replace("Floods", "Rain"),
    );
    assert_eq!([count(&page, "bulkrax"), count(&page, "omeka-s")], [2, 1]);
    assert_eq!(
        [count(&parent, "bulkrax"), count(&parent, "omeka-s")],
        [1, 3]
    );
}
