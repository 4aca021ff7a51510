//! CONTENTdm and Dublin Core.

use super::{names_in, statements};
use crate::support::{Run, Sandbox};

fn convert(sandbox: &Sandbox, sheet: &str, format: &str, out: &str) -> Run {
    sandbox.write("a.csv", sheet);
    sandbox.run(&["convert", "a.csv", "--to", format, "-o", out])
}

#[test]
fn contentdm_gets_plain_lines_with_the_file_last_and_each_change_is_reported() {
    let sheet = "Title,File Name,Form/Genre,Subject,Subject,Date\n\
        \"\"\"Café\"\"\r\n  at\tnight\",a.jpg,Maps,Mills|Dams,Rivers,not a date\n\n\
        Depot,b.jpg,,Trains|Mail,,1906\n";
    let run = convert(&Sandbox::new(), sheet, "contentdm", "-").exits(0);
    assert_eq!(
        run.stdout,
        "Title\tForm-Genre\tSubject\tDate\tFile Name\r\n\
         \"Café\" at night\tMaps\tMills; Dams; Rivers\tnot a date\ta.jpg\r\n\
         Depot\t\tTrains; Mail\t1906\tb.jpg"
    );
    for told in ["A2 Title", "B1 File Name", "C1 Form/Genre", "D2", "E1"] {
        assert!(run.stderr.contains(told), "{told}: {}", run.stderr);
    }
}

#[test]
fn errors_are_summed_up_first_and_do_not_stop_an_export() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Title,Upload File Name\n\"a\nb\",a.jpg\n");
    let args = "convert a.csv --profile smu --to contentdm -o a.txt";
    let run = sandbox.run(&args.split(' ').collect::<Vec<_>>()).exits(0);
    assert!(run.stderr.lines().next().unwrap().contains("errors"));
    assert_eq!(
        sandbox.read("a.txt"),
        "Title\tUpload File Name\r\na b\ta.jpg"
    );
}

#[test]
fn contentdm_refuses_with_every_cause_and_writes_nothing() {
    let sandbox = Sandbox::new();
    let extra: String = (0..124).map(|n| format!(",Note {n}")).collect();
    let sheet = format!("Title,File Name{extra}\nA,a.jpg\nB,A.JPG\nC,c?.jpg\n");
    sandbox.write("a.csv", sheet);
    let args = "convert a.csv --header-row 1 --to contentdm -o a.txt";
    let run = sandbox.run(&args.split(' ').collect::<Vec<_>>()).exits(2);
    for cause in ["126 fields", "B3", "B4"] {
        assert!(run.stderr.contains(cause), "{cause}: {}", run.stderr);
    }
    assert!(!sandbox.path("a.txt").exists());
}

#[test]
fn a_long_field_name_is_shortened_unless_two_would_be_the_same() {
    let (sandbox, long) = (Sandbox::new(), "é".repeat(60));
    let run = convert(&sandbox, &format!("Title,{long}1\nA,b\n"), "contentdm", "-");
    assert_eq!(run.exits(0).stdout, format!("Title\t{long}\r\nA\tb"));
    let sheet = format!("Title,Date,{long}1,{long}2\nA,1906,b,c\n");
    convert(&sandbox, &sheet, "contentdm", "-").exits(2);
}

#[test]
fn dublin_core_has_an_element_a_value_and_is_well_formed() {
    let sheet = "Date Created,Title,Subject,Shelf\n1906,A <b> & \u{1}]]>,Mills; Dams,3\n";
    let run = convert(&Sandbox::new(), sheet, "oai-dc", "-").exits(0);
    assert_eq!(
        statements(&run.stdout),
        [
            "dc:title=A <b> & ]]>",
            "dc:subject=Mills",
            "dc:subject=Dams",
            "dc:date=1906"
        ]
    );
    assert!(run.stderr.contains("B2 Title") && run.stderr.contains("D1 Shelf: left out"));
}

#[test]
fn dublin_core_has_words_for_codes_and_no_staff_notes() {
    let sheet = "Title: Main Title,Date: Creation,Creator,Creator Role,Resource Type,Note,Note Qualifier\n\
        Depot,,\"Lange, Dorothea\",pht,image_photo,Ask the donor,nonDisplay\n";
    let run = convert(&Sandbox::new(), sheet, "oai-dc", "-").exits(0);
    assert_eq!(
        statements(&run.stdout),
        [
            "dc:title=Depot",
            "dc:creator=Lange, Dorothea",
            "dc:type=Photograph"
        ]
    );
}

#[test]
fn exporting_to_a_folder_again_keeps_a_copy_of_just_what_it_changes() {
    let sandbox = Sandbox::new();
    convert(&sandbox, "Title,Identifier\nA,a\nB,b\n", "untl", "out").exits(0);
    let before = sandbox.read("out/b.xml");
    convert(&sandbox, "Title,Identifier\nA,a\nC,b\n", "untl", "out").exits(0);
    assert_eq!(statements(&sandbox.read("out/b.xml"))[0], "title=C");
    let copies = names_in(&sandbox, ".state/recto/previous");
    assert_eq!(copies.len(), 1);
    assert_eq!(
        sandbox.read(&format!(".state/recto/previous/{}", copies[0])),
        before
    );
}

#[test]
fn several_records_share_a_file_or_each_get_a_safe_name_in_a_folder() {
    let sandbox = Sandbox::new();
    let sheet = "Title,Identifier\nA,../x\nB,X\nC,\n";
    convert(&sandbox, sheet, "oai-dc", "all.xml").exits(0);
    assert_eq!(statements(&sandbox.read("all.xml")).len(), 3);
    convert(&sandbox, sheet, "oai-dc", "each/").exits(0);
    assert_eq!(
        names_in(&sandbox, "each"),
        ["X-row-3.xml", "row-4.xml", "x.xml"]
    );
}

#[test]
fn many_records_come_back_in_order_from_every_format() {
    let (sandbox, count) = (Sandbox::new(), 700);
    let title = |n: usize| format!("No. {n} <&> \"é\"_x000D_\r\nend");
    let row = |n| format!("\"{}\",id{n},Same\n", title(n).replace('"', "\"\""));
    let rows: String = (0..count).map(row).collect();
    sandbox.write("a.csv", format!("Title,Identifier,Publisher\n{rows}"));
    for (format, out) in [
        ("xlsx", "b.xlsx"),
        ("csv", "b.csv"),
        ("tsv", "b.tsv"),
        ("untl", "untl"),
        ("oai-dc", "dc.xml"),
        ("mods", "mods.xml"),
    ] {
        let run = sandbox.run(&["convert", "a.csv", "--to", format, "-o", out]);
        run.exits(0);
        let back = sandbox.run(&["convert", out, "--to", "json", "-o", "-"]);
        let back = back.exits(0).json();
        let rows = back["rows"].as_array().unwrap();
        assert_eq!(rows.len(), count, "{format}");
        for (n, row) in rows.iter().enumerate() {
            let has = |text: &str| row.as_array().unwrap().iter().any(|cell| cell == text);
            assert!(has(&title(n)) && has("Same"), "{format}: {row}");
        }
    }
}

#[test]
fn a_failure_part_way_through_a_folder_changes_nothing_in_it() {
    let sandbox = Sandbox::new();
    sandbox.write("out/a.xml", "old");
    sandbox.write("out/c.xml/in-the-way", "");
    convert(&sandbox, "Title,Identifier\nA,a\nB,b\nC,c\n", "untl", "out").exits(2);
    assert_eq!(names_in(&sandbox, "out"), ["a.xml", "c.xml"]);
    assert_eq!(sandbox.read("out/a.xml"), "old");
}

#[test]
fn a_workbook_of_several_worksheets_is_replaced_only_by_force() {
    let (sandbox, sheet) = (Sandbox::new(), "Title\nDepot\n");
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet();
    book.add_worksheet();
    let book = book.save_to_buffer().unwrap();
    for name in ["out.xlsx", "misnamed.csv"] {
        let path = sandbox.write(name, &book);
        let refusal = convert(&sandbox, sheet, "csv", name).exits(2).stderr;
        assert!(refusal.contains("several worksheets"), "{refusal}");
        assert_eq!(std::fs::read(path).unwrap(), book);
    }
    sandbox
        .run(&["convert", "a.csv", "-o", "out.xlsx", "--force"])
        .exits(0);
    // The list of choices that recto adds does not count as a second worksheet.
    convert(&sandbox, sheet, "xlsx", "out.xlsx").exits(0);
}
