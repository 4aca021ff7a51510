//! Picking terms, and reconciling a column.

use std::fs;

use super::Editor;
use super::screens::snapshots;

#[test]
fn several_terms_are_taken_reordered_and_removed_in_one_visit() {
    let mut editor = Editor::new();
    editor
        .go_to("D2")
        .keys("<ctrl-k>dams<tab>levees<tab>")
        .holds("D2", "Floods; Dams; Levees");
    snapshots("picker-arranging", editor.keys("<f2>"));
    editor
        .keys("<right><down><delete><enter>")
        .holds("D2", "Dams; Floods")
        .lacks("Adding to");
}

#[test]
fn a_term_goes_to_every_selected_record_in_one_step() {
    let mut editor = Editor::new();
    editor.go_to("D2").keys("<ctrl-space><ctrl-k>floods<enter>");
    assert_eq!(editor.column('D'), "Subject|Floods|Floods|Docks; Floods");
    editor.keys("<ctrl-z>").lacks("unsaved");
}

#[test]
fn a_subdivided_heading_is_built_part_by_part() {
    let mut editor = Editor::new();
    editor
        .go_to("D3")
        .keys("<ctrl-k>ferries--Texas--hist<enter>")
        .holds("D3", "Ferries--Texas--History");
}

#[test]
fn the_profiles_style_is_applied_on_the_way_in() {
    let own = "extends = 'dc'\n\
        [[rule]]\nid = 'plain'\nkind = 'forbid'\npattern = '[^ -~]+'\nchange = 'ascii'\nmessage = 'm'\nwhy = 'w'\nwrong = 'é'\nright = 'e'\n\
        [[rule]]\nid = 'single'\nkind = 'forbid'\npattern = '--'\nfix = '; '\nmessage = 'm'\nwhy = 'w'\nwrong = 'a--b'\nright = 'a; b'\n";
    let mut editor = Editor::with_files(&[
        ("own.toml", own),
        ("recto.toml", "profile = 'own.toml'"),
        ("sheet.csv", "Title,Subject\nMap,Maps\n"),
    ]);
    editor
        .keys("<right><ctrl-k>baure indians")
        .shows("Goes in   Baure Indians")
        .keys("<tab>arizona maps<enter>");
    editor.holds("B2", "Maps; Baure Indians; Arizona");
}

#[test]
fn a_term_found_nowhere_is_kept_proposed_and_then_approved() {
    let mut editor = Editor::with("Title,Type\nQuilt,\nRug,\n");
    editor
        .keys("<right><ctrl-k>Textiles of Zzyzx")
        .shows("as typed")
        .keys("<down><enter>On the label.<enter>");
    editor
        .holds("B2", "Textiles of Zzyzx")
        .shows("1 error")
        .keys("<ctrl-s>");
    let proposals = fs::read_to_string(editor.path("local-authorities.csv")).unwrap();
    assert!(
        proposals.contains("\nTextiles of Zzyzx,Type,proposed,On the label.,"),
        "{proposals}"
    );

    fs::write(
        editor.path("local-authorities.csv"),
        proposals.replace("proposed,", "Approved,"),
    )
    .unwrap();
    editor
        .reopen()
        .shows("no problems")
        .go_to("B3")
        .keys("<ctrl-k>zzy")
        .shows("local Type");
}

#[test]
fn a_variant_leads_to_its_term_and_the_term_to_its_neighbours() {
    let terms = "Label,Variant,Broader,Note\nCrafts,,,\nQuilts,Comforters,Crafts,Stitched bed covers.\nRugs,,Crafts,\n";
    let mut editor = Editor::with_files(&[
        ("terms.csv", terms),
        ("recto.toml", "[lists]\nType = 'terms.csv'"),
        ("sheet.csv", "Title,Type\nMat,\n"),
    ]);
    editor
        .keys("<right><ctrl-k>comfort")
        .shows("Comforters → Quilts")
        .shows("Stitched bed covers.");
    editor
        .keys("<right>")
        .shows("broader   Crafts")
        .keys("<up><right>")
        .shows("narrower  Rugs");
    snapshots("picker-walking", &mut editor);
    editor.keys("<down><down><enter>").holds("B2", "Rugs");
}

#[test]
fn a_partial_list_offers_its_whole_vocabulary() {
    let mut editor = Editor::new();
    editor
        .go_to("D2")
        .keys("<ctrl-k>")
        .shows("F5 installs")
        .keys("<f5>")
        .shows("recto vocab import tgm FILE");
}

#[test]
fn a_column_is_reconciled_in_one_step() {
    let mut editor = Editor::with(
        "Title,Subject\nA,railraod bridges; Floods\nB,railraod bridges\nC,Zzyzx\nD,horse--Texas\n",
    );
    snapshots(
        "reconcile",
        editor
            .keys("<right>")
            .run("reconcile")
            .shows("3 unverified terms"),
    );
    editor.keys("<enter>  <enter><enter>");
    assert_eq!(
        editor.column('B'),
        "Subject|Railroad bridges; Floods|Railroad bridges|Zzyzx|horse--Texas"
    );
    editor.keys("<ctrl-z>").lacks("unsaved");
}

#[test]
fn the_picker_adds_to_a_repeating_field_once() {
    let mut editor = Editor::new();
    editor
        .go_to("D2")
        .keys("<ctrl-k>railraod bridges<enter>")
        .holds("D2", "Floods; Railroad bridges");
    editor
        .keys("<ctrl-k>floods<enter>")
        .holds("D2", "Floods; Railroad bridges")
        .shows("already there");
}

#[test]
fn the_picker_finds_a_code_by_name_and_favours_the_sheets_terms() {
    let mut editor = Editor::new();
    editor
        .go_to("C5")
        .keys("<ctrl-k>french<enter>")
        .holds("C5", "fre");
    editor
        .go_to("D3")
        .keys("<ctrl-k>doc")
        .shows("used 1×")
        .keys("<enter>")
        .holds("D3", "Docks");
}

#[test]
fn the_picker_does_not_spread_a_misspelling() {
    let mut editor = Editor::with("Title,Subject\nTrestle,Railraod bridges\nFlood,\n");
    editor
        .go_to("B3")
        .keys("<ctrl-k>rail brid<enter>")
        .holds("B3", "Railroad bridges");
}

#[test]
fn enter_with_nothing_typed_closes_the_picker_unless_a_term_was_chosen() {
    let mut editor = Editor::new();
    editor
        .go_to("D3")
        .keys("<ctrl-k>")
        .shows("TGM is partial here")
        .keys("<enter>")
        .holds("D3", "");
    editor
        .keys("<ctrl-k>dams<tab><enter>")
        .holds("D3", "Dams")
        .lacks("Adding to");
    editor
        .go_to("C5")
        .keys("<ctrl-k><down><enter>")
        .holds("C5", "eng");
}

#[test]
fn a_cluster_takes_a_typed_form_and_spares_a_member() {
    let mut editor = Editor::with("Title,Creator\nA,Ann Lee\nB,Ann Lee\nC,ann lee\nD,Lee Ann\n");
    editor
        .go_to("B2")
        .run("cluster")
        .keys("<enter>")
        .shows("1 Ann Lee  used 2×");
    editor.keys("<right><down> ").shows("Lee Ann  left out");
    editor.keys("<f2>Lee, Ann<enter><enter><enter>");
    assert_eq!(
        editor.column('B'),
        "Creator|Lee, Ann|Lee, Ann|Lee, Ann|Lee Ann"
    );
}

#[test]
fn the_picker_says_which_everyday_word_led_to_a_heading() {
    let mut editor = Editor::new();
    editor
        .go_to("D3")
        .keys("<ctrl-k>train station")
        .shows("Railroad stations  from \"train station\"");
}

#[test]
fn reconciling_can_write_uris_beside_the_terms_in_the_same_step() {
    let mut editor = Editor::with("Title,Subject\nA,railraod bridges\nB,Zzyzx\n");
    editor
        .go_to("B2")
        .run("reconcile")
        .keys("ua")
        .shows("Apply 1 accepted change, and add the URIs");
    editor
        .keys("<enter><enter>")
        .holds("B2", "Railroad bridges")
        .holds("C1", "Subject URI")
        .holds("C3", "");
    assert!(
        editor
            .column('C')
            .contains("://id.loc.gov/authorities/subjects/sh85110864|")
    );
    editor.keys("<ctrl-z>").lacks("unsaved");
}
