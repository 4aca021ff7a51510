use super::*;
use crate::profile::Setup;

/// Cells are parted by commas, and rows by new lines or slashes.
fn read(text: &str) -> (Sheet, Families) {
    let rows = text.split(['\n', '/']).map(|row| row.trim().split(','));
    let sheet = Sheet::from_rows(rows);
    let mapping = Setup::for_excerpt("dc").unwrap().mapping(&sheet);
    let families = Families::find(&sheet, &mapping);
    (sheet, families)
}

/// Each parent's row with its children's, as in `1: 3 2`.
fn outline(text: &str) -> Vec<String> {
    let (sheet, families) = read(text);
    let parents = sheet.body().filter(|&it| !families.children(it).is_empty());
    let line = |parent: usize| {
        let children = families.children(parent).iter().map(usize::to_string);
        format!("{parent}: {}", children.collect::<Vec<_>>().join(" "))
    };
    parents.map(line).collect()
}

fn faults(text: &str) -> Vec<String> {
    let describe = |it: &FamilyFault| {
        let doubt = if it.is_certain { "" } else { "?" };
        let fix = it.fix.as_ref().map(|fix| format!(" {fix}"));
        format!(
            "{} {:?}{doubt}{}",
            it.cell,
            it.kind,
            fix.unwrap_or_default()
        )
    };
    read(text).1.faults().iter().map(describe).collect()
}

const NONE: [&str; 0] = [];

#[test]
fn each_linked_form_is_recognized() {
    for sheet in [
        "objectid,parentid,title / a,,A / b,a, / c,a,",
        "id,parent_id,field_weight / 1,, / 2,1,1 / 3,1,2",
        "source_identifier,parents / a, / b,a / c,x|a",
        "source_identifier,children_1,children_2 / a,b,c / b,, / c,,",
        "Title,Identifier,Parent / A,a1, / B,b1,a1 / C,c1, a1 ",
        "Title,Child of / A diary, / B,A diary / C,A diary",
        "id,Identifier,Parent / 7,a1, / 8,b1,a1 / 9,c1,a1",
    ] {
        assert_eq!(outline(sheet), ["1: 2 3"], "{sheet}");
        assert_eq!(faults(sheet), NONE, "{sheet}");
    }
    assert!(read("Title,Identifier / A,a / Page 1,b").1.is_empty());
}

#[test]
fn contentdm_goes_by_position() {
    let monograph = "CDM_LVL,CDM_LVL_NAME,Title / ,Atlas,Atlas / 0,,Maps / 1,North,Maine / ,,Next";
    assert_eq!(outline(monograph), ["1: 2 3"]);
    assert!(!read(monograph).1.is_guess());

    let export = "Title,CONTENTdm number,CONTENTdm file name
        Depot,1,2.jpg / Side 1,2,3.jpg / Side 2,3,4.jpg / Card,4,5.cpd / Page 1,7,8.jpg / Map,9,10.cpd";
    assert_eq!(outline(export), ["4: 2 3"]);
    let families = read(export).1;
    assert!(families.is_guess());
    assert_eq!(families.together(&[3, 6, 4, 2, 1]), [6, 2, 3, 4, 1]);
    assert_eq!(families.parents_first(&[1, 2, 3, 4]), [1, 4, 2, 3]);

    assert_eq!(
        outline("Title,File Name / Card, / Front,a.jpg / Back,b.jpg"),
        ["1: 2 3"]
    );
    assert_eq!(
        outline("Title,File Name / Card, / Mill,a.jpg / Dam,b.jpg"),
        NONE
    );
}

#[test]
fn pages_go_by_number_then_by_name_then_by_row() {
    let order = |children: &[&str]| {
        let rows = children.iter().map(|child| format!(" / ,a,{child}"));
        let rows: String = rows.collect();
        outline(&format!(
            "Identifier,Parent,Title,Page,File Name / a,,A,,{rows}"
        ))
        .concat()
    };
    assert_eq!(order(&["Front,10", "Back,9"]), "1: 3 2");
    assert_eq!(order(&[",1v", ",iv", ",1r", ",ii"]), "1: 5 3 4 2");
    assert_eq!(order(&["Back", "Front"]), "1: 3 2");
    assert_eq!(order(&["Back of card", "Front of card"]), "1: 3 2");
    assert_eq!(order(&[",,a_verso.tif", ",,a_recto.tif"]), "1: 3 2");
    assert_eq!(
        order(&["Back cover", "Page 10", "Index", "p. 9", "Cover"]),
        "1: 6 5 4 3 2"
    );
    assert_eq!(order(&["Back Bay", "Front Street"]), "1: 2 3");
    assert_eq!(order(&["Envelope back", "Letter page 1"]), "1: 2 3");
    assert_eq!(order(&["Front", "Back", "Front", "Back"]), "1: 2 3 4 5");
}

#[test]
fn a_repeated_page_is_a_fault_only_within_one_parent() {
    let sheet = "id,parent_id,field_weight / a,, / b,a,1 / c,a,01 / d,, / e,d,1";
    assert_eq!(faults(sheet), ["C4 RepeatedPage"]);
    let sheet = "Identifier,Parent,Title / a,,A / b,a,Page 2 / c,a,Page 2";
    assert_eq!(faults(sheet), ["C4 RepeatedPage"]);
    let sheet = "id,parent_id,field_weight,field_model / a,,,Collection / b,a,0, / c,a,0,";
    assert_eq!(faults(sheet), NONE);
}

#[test]
fn an_orphan_is_told_from_a_member_of_something_outside() {
    let with = |row: &str| {
        faults(&format!(
            "Identifier,Parent,Title / pc1,,A / x,pc1,B / {row}"
        ))
    };
    assert_eq!(with("y,pc2,C"), ["B4 Orphan"]);
    assert_eq!(with("y,PC-1,C"), ["B4 Orphan pc1"]);
    assert_eq!(with("y,Roe Family Papers,C"), NONE);
    assert_eq!(with("y,Roe Family Papers,Back"), ["B4 Orphan"]);
    assert_eq!(faults("Identifier,Parent / a1,MS 42 / a2,"), NONE);
    assert_eq!(faults("Identifier,Parent / a1,ms42 / a2,a1"), NONE);
    assert_eq!(faults("objectid,parentid / a, / b,z"), ["B3 Orphan"]);
    assert_eq!(faults("id,parent_id / 001, / 2,1"), ["B3 Orphan 001"]);

    let bulkrax = "source_identifier,parents / w1,col9 / f1,w1";
    assert_eq!(faults(bulkrax), NONE);
    assert_eq!(read(bulkrax).1.outside_parents(1), ["col9"]);
    assert_eq!(faults(&format!("{bulkrax} / f2,w2")), ["B4 Orphan?"]);
}

#[test]
fn a_cycle_is_reported_and_cut() {
    let sheet = "id,parent_id / a,b / b,a / c,a / d,d";
    assert_eq!(faults(sheet), ["B2 Cycle", "B3 Cycle", "B5 Cycle"]);
    assert_eq!(outline(sheet), ["1: 3"]);
    let second_parent = "source_identifier,parents / a, / b,a|c / c,b";
    assert_eq!(faults(second_parent), ["B3 Cycle", "B4 Cycle"]);
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let rows = (0..20_000).map(|n| format!(" / {n},{}", n + 1));
    let (sheet, families) = read(&format!(
        "id,parent_id{} / 20000,",
        rows.collect::<String>()
    ));
    let rows: Vec<usize> = sheet.records().collect();
    assert!(families.parents_first(&rows).iter().eq(rows.iter().rev()));
}

#[test]
fn a_child_inherits_descriptions_but_not_files_and_not_from_a_collection() {
    let (sheet, families) = read(
        "id,parent_id,field_model,Date,Rights,File
        c,,Collection,,Open, / a,c,Book,1910,,a.pdf / b,a,Page,,, / d,b,Page,,,",
    );
    let sources = |row| [3, 4, 5].map(|column| families.source(&sheet, row, column));
    assert_eq!(sources(2), [None; 3]);
    assert_eq!(sources(4), [Some(2), None, None]);
    assert_eq!([2, 3].map(|row| families.page(row)), [None, Some(1)]);
}
