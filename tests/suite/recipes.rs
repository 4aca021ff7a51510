//! `recto apply`.

use crate::support::Sandbox;

const POSTCARDS: &str = include_str!("../../assets/samples/postcards.csv");

#[test]
fn the_worked_clean_up_replays() {
    let sandbox = Sandbox::new();
    sandbox.write("postcards.csv", POSTCARDS);
    sandbox.write(
        "clean.recipe",
        include_str!("../../docs/examples/postcards.recipe"),
    );
    let rehearsal = sandbox
        .run(&["apply", "clean.recipe", "postcards.csv", "--dry-run"])
        .exits(0);
    assert!(
        rehearsal
            .stdout
            .contains("- \"Oct. 1936\"\n  + \"1936-10\"")
    );
    assert_eq!(sandbox.read("postcards.csv"), POSTCARDS);

    sandbox
        .run(&["apply", "clean.recipe", "postcards.csv"])
        .exits(0);
    assert_eq!(
        sandbox.read("postcards.csv"),
        "Title,Creator,Date,Subject,Language,Type,Box,Identifier\n\
         Main Street at noon,\"Lange, Dorothea\",1936-10,Streets; Automobiles,eng,StillImage,Box 1,box_1_001\n\
         Cotton wagons at the gin,\"Lange, Dorothea\",1937-06-29,Cotton; Wagons,,StillImage,Box 1,box_1_002\n\
         Railroad depot,\"Lee, Russell\",1939~,Railroad stations; Railroads,eng,StillImage,Box 1,box_1_003\n\
         Harvest crew,\"Lee, Russell\",1939,Harvesting,,StillImage,Box 2,box_2_004\n\
         Flooded trestle,\"Lee, Russell\",1940-21,Railroad bridges; Floods,eng,StillImage,Box 2,box_2_005\n\
         Water tower,\"Evans, Walker\",1936-03,Water towers; Railroad stations,eng,StillImage,Box 2,box_2_006\n"
    );
    assert!(
        sandbox
            .run(&["check", "postcards.csv"])
            .exits(0)
            .stdout
            .contains("0 errors, 0 warnings")
    );
}

#[test]
fn a_sheet_that_a_step_does_not_fit_is_left_and_the_others_are_done() {
    let sandbox = Sandbox::new();
    sandbox.write("r", "recto recipe 1\ntrim Title\nset Language eng\n");
    sandbox.write("a.csv", "Title,Date\n Depot,1906\n");
    sandbox.write("b.csv", "dc.language,dc.title\n, Wharf\n");
    let stderr = sandbox
        .run(&["apply", "r", "a.csv", "b.csv"])
        .exits(2)
        .stderr;
    assert!(
        stderr.contains("a.csv is unchanged: line 3") && stderr.contains("set Language eng"),
        "{stderr}"
    );
    assert_eq!(sandbox.read("a.csv"), "Title,Date\n Depot,1906\n");
    assert_eq!(sandbox.read("b.csv"), "dc.language,dc.title\neng,Wharf\n");
}

#[test]
fn a_bad_recipe_is_pointed_at_and_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("r", "recto recipe 1\ntrim Title\ntemplate Title {Date\n");
    sandbox.write("a.csv", "Title,Date\n Depot,1906\n");
    let stderr = sandbox.run(&["apply", "r", "a.csv"]).exits(2).stderr;
    assert!(
        stderr.contains("line 3")
            && stderr.ends_with("  template Title {Date\n                 ^\n"),
        "{stderr}"
    );
    assert_eq!(sandbox.read("a.csv"), "Title,Date\n Depot,1906\n");
}

#[test]
fn a_sheet_that_was_saved_is_not_called_unchanged_when_nobody_reads_the_report() {
    let sandbox = Sandbox::new();
    sandbox.write("r", "recto recipe 1\ntrim Title\n");
    for name in ["a.csv", "b.csv"] {
        sandbox.write(name, "Title,Date\n Depot,1906\n");
    }
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command(&["apply", "r", "a.csv", "b.csv"]);
    let output = command.stdout(closed).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    for name in ["a.csv", "b.csv"] {
        assert_eq!(sandbox.read(name), "Title,Date\nDepot,1906\n");
    }
}

#[test]
fn a_blank_cell_in_the_other_sheet_wipes_out_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("r", "recto recipe 1\nlookup Rights other.csv Title\n");
    sandbox.write("a.csv", "Title,Rights\nDepot,Ask\nMill,Ask\nDam,Ask\n");
    sandbox.write("other.csv", "Title,Rights\nDepot,\nMill, \nDam,Free\n");
    sandbox.run(&["apply", "r", "a.csv"]).exits(0);
    assert_eq!(
        sandbox.read("a.csv"),
        "Title,Rights\nDepot,Ask\nMill,Ask\nDam,Free\n"
    );
}
