//! Exports to the repositories' targets, and checks of sheets that are in their forms.

use crate::support::{Run, Sandbox, shared};

pub const FAMILY: &str = "Identifier,Parent,Title,Creator,Date,Subject,File Name\n\
    PC.1 back,PC.1,Back,,,,pc1b.jpg\n\
    PC.1,,Hall: <east>,\"Roe, Ann; Acme Co.\",ca. 1910,Floods; Docks,\n\
    PC.1 front,PC.1,Front,,,,pc1a.jpg\n";

pub fn export(sandbox: &Sandbox, sheet: &str, arguments: &str) -> Run {
    sandbox.write("a.csv", sheet);
    let line = format!("convert a.csv --to {arguments}");
    sandbox.run(&line.split(' ').collect::<Vec<_>>())
}

fn to(target: &str, sheet: &str) -> Run {
    export(&Sandbox::new(), sheet, &format!("{target} -o -"))
}

#[track_caller]
pub fn tells(run: &Run, lines: &[&str]) {
    for line in lines {
        assert!(run.stderr.contains(line), "{line}: {}", run.stderr);
    }
}

/// The cell and the rule of each finding of a target's.
fn faults(sandbox: &Sandbox, path: &str) -> Vec<String> {
    let report = sandbox.run(&["check", path, "--format", "json"]).json();
    let findings = report["files"][0]["findings"].as_array().unwrap().iter();
    let fault = |it: &serde_json::Value| {
        let rule = it["rule"].as_str()?.strip_prefix("target-")?;
        Some(format!(
            "{} {rule}",
            it["cell"].as_str().or(it["column"].as_str())?
        ))
    };
    findings.filter_map(fault).collect()
}

#[test]
fn workbench_gets_parents_first_with_weights_models_agents_and_edtf() {
    let run = to("workbench", FAMILY).exits(0);
    assert_eq!(
        run.stdout,
        "id,parent_id,field_weight,field_member_of,file,title,field_model,field_linked_agent,field_edtf_date,field_subject,field_identifier\n\
         PC.1,,,,,Hall: <east>,Compound Object,\"relators:cre:person:Roe, Ann|relators:cre:corporate_body:Acme Co.\",1910~,Floods|Docks,PC.1\n\
         PC.1 front,PC.1,1,,pc1a.jpg,Front,Image,,,,PC.1 front\n\
         PC.1 back,PC.1,2,,pc1b.jpg,Back,Image,,,,PC.1 back\n"
    );
    tells(
        &run,
        &["reordered", "E3 Date: \"ca. 1910\" became", "is a guess"],
    );
}

#[test]
fn collectionbuilder_gets_plain_distinct_identifiers_and_keeps_other_columns() {
    let run = to(
        "collectionbuilder",
        "Identifier,Title,Wall Color\nPC.1,A,red\npc_1,B,\n",
    )
    .exits(0);
    assert_eq!(
        run.stdout,
        "objectid,title,identifier,display_template,wall_color\npc_1-2,A,PC.1,record,red\npc_1,B,pc_1,record,\n"
    );
    tells(&run, &["A2 Identifier: its objectid is \"pc_1-2\""]);
}

#[test]
fn dspace_gets_children_with_what_they_inherit() {
    let run = to("dspace --set collection=1/2", FAMILY).exits(0);
    assert_eq!(
        run.stdout.lines().nth(2).unwrap(),
        "+,1/2,Front,\"Roe, Ann||Acme Co.\",ca. 1910,Floods||Docks,PC.1 front,PC.1"
    );
    tells(&run, &["G1 File Name: left out"]);
    tells(
        &to("dspace", FAMILY).exits(0),
        &["collection is empty in 3 records"],
    );
}

#[test]
fn another_systems_ids_and_collections_are_not_taken_for_dspaces() {
    let run = to("dspace", "ID,Title,Collection\n17,Depot,Postcards\n").exits(0);
    assert_eq!(run.stdout.lines().nth(1), Some("+,,Depot,17,Postcards"));
}

#[test]
fn bulkrax_gets_a_column_for_each_value_so_that_nothing_is_cut() {
    let sheet = "Identifier,Title,Subject\na,A|B,Maps: old; Dams\nb,C,Mills\n";
    assert_eq!(
        to("bulkrax", sheet).exits(0).stdout,
        "source_identifier,model,title,subject_1,subject_2,identifier\n\
         a,GenericWork,A|B,Maps: old,Dams,a\nb,GenericWork,C,Mills,,b\n"
    );
}

#[test]
fn a_value_that_would_be_cut_or_is_too_long_is_refused_with_every_cause() {
    let sheet = format!("Title,Description\n{},x|y\n,z\n", "é".repeat(256));
    let sandbox = Sandbox::new();
    let run = export(&sandbox, &sheet, "workbench -o out.csv").exits(2);
    tells(
        &run,
        &[
            "A2 Title: This has 256",
            "B2 Description",
            "A3 Title: empty",
        ],
    );
    assert!(!sandbox.path("out.csv").exists());
    for (target, value) in [("dspace", "a::b"), ("dspace", "a||b"), ("omeka-s", "a|b")] {
        tells(
            &to(target, &format!("Title,Date\n{value},1910\n")).exits(2),
            &["A2 Title", "would cut"],
        );
    }
    tells(
        &to("workbench", &FAMILY.replace("front,PC.1", "front,PC.9")).exits(2),
        &["B4 Parent"],
    );
}

#[test]
fn a_date_that_needs_a_guess_is_kept_as_a_note() {
    let run = to("workbench", "Identifier,Title,Date\na,Depot,3/4/1919\n").exits(0);
    assert!(run.stdout.ends_with(",Date: 3/4/1919\n"), "{}", run.stdout);
    tells(&run, &["C2 Date: went to field_note"]);
}

#[test]
fn a_staff_note_is_not_published_even_where_any_column_is_kept() {
    let sheet = "Title: Main Title,Date: Creation,Note,Note Qualifier\n\
        A,1906,Ask the donor,nonDisplay\nB,1907,Torn,display\n";
    for target in ["collectionbuilder", "omeka-s", "dspace"] {
        let run = to(target, sheet).exits(0);
        assert!(
            run.stdout.contains("Torn") && !run.stdout.contains("donor"),
            "{}",
            run.stdout
        );
        tells(&run, &["C2 Note: left out"]);
    }
}

#[test]
fn a_site_changes_a_copy_and_uses_it_by_path_or_by_name() {
    let sandbox = Sandbox::new();
    let copy = sandbox.run(&["target", "workbench"]).exits(0).stdout;
    let copy = copy.replace("separator = \"|\"", "separator = \"^\"");
    let copy = copy.replace("\"field_subject\"", "\"field_topic\"");
    sandbox.write("ours.toml", &copy);
    sandbox.write(".config/recto/targets/workbench.toml", &copy);
    for name in ["ours.toml", "workbench"] {
        let run = export(&sandbox, FAMILY, &format!("{name} -o -")).exits(0);
        assert!(run.stdout.contains("field_topic") && run.stdout.contains("Floods^Docks"));
    }
    tells(
        &export(&sandbox, FAMILY, "workbnch -o -").exits(2),
        &["Did you mean `workbench`?"],
    );
}

#[test]
fn an_export_passes_its_own_check_and_exports_to_itself() {
    let sandbox = Sandbox::new();
    for target in [
        "workbench",
        "collectionbuilder",
        "dspace --set collection=1/2",
        "omeka-s",
        "bulkrax",
    ] {
        export(&sandbox, FAMILY, &format!("{target} -o out.csv")).exits(0);
        assert_eq!(faults(&sandbox, "out.csv"), [""; 0], "{target}");
        let first = sandbox.read("out.csv");
        assert_eq!(to(target, &first).exits(0).stdout, first, "{target}");
    }
}

#[test]
fn a_sheet_in_a_targets_form_is_held_to_its_rules() {
    let sandbox = Sandbox::new();
    let long = "x".repeat(256);
    let workbench = format!(
        "id,parent_id,field_weight,title,field_model,field_linked_agent,file\n\
         b,a,,Front,Image,,f.jpg\na,,,{long},,Roe,\n"
    );
    for (sheet, expected) in [
        (
            &*workbench,
            &[
                "field_member_of column",
                "B2 family",
                "C2 required",
                "D3 limit",
                "E3 required",
                "F3 value",
            ][..],
        ),
        ("node_id,field_subject\n7,Mills\n", &[]),
        ("objectid,title\nPC 1,A\n,B\n", &["A2 value", "A3 required"]),
        (
            "id,collection,dc.title,Shelf\n+,,A,\n+,Maps,B,\n",
            &["D1 column", "B2 required", "B3 value"],
        ),
        ("dcterms:title,dcterms:creater\nA,B\n", &["B1 column"]),
    ] {
        sandbox.write("a.csv", sheet);
        assert_eq!(faults(&sandbox, "a.csv"), expected, "{sheet}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_repositories_own_samples_pass_with_shared_data() {
    let sandbox = Sandbox::new();
    for folder in ["data/targets", "data/compound"] {
        for path in std::fs::read_dir(shared(folder))
            .unwrap()
            .map(|it| it.unwrap().path())
        {
            if path.extension().is_some_and(|it| it == "csv") {
                assert_eq!(
                    faults(&sandbox, path.to_str().unwrap()),
                    [""; 0],
                    "{path:?}"
                );
            }
        }
    }
}
