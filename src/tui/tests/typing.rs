//! Letting recto type: fields that fill themselves, starters, the next item, phrases and forms.

use super::Editor;
use super::screens::snapshots;
use crate::check::{Checker, Severity};
use crate::export;
use crate::profile::{Field, Part, Setup};
use crate::sheet::Sheet;

fn smu(csv: &str) -> Editor {
    Editor::open("sheet.csv", csv, Some("smu"))
}

/// What `recto new` writes.
fn new_smu_sheet() -> Editor {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cards.csv");
    let setup = Setup::resolve(&path, &Sheet::default(), Some("smu")).unwrap();
    export::create_sheet(&path, &setup, None).unwrap();
    Editor::start(folder, "cards.csv", Some("smu"))
}

/// A key with Ctrl, Alt or Shift counts once.
fn keystrokes(keys: &str) -> usize {
    let count = |part: &str| {
        part.split_once('>')
            .map_or(part.len(), |(_, typed)| 1 + typed.len())
    };
    keys.split('<').map(count).sum()
}

impl Editor {
    #[track_caller]
    fn record_has(&mut self, row: usize, values: &[(&str, &str)]) -> &mut Self {
        for (field, text) in values {
            let column = self
                .app
                .state
                .doc
                .checking
                .mapping()
                .columns_of(field)
                .next();
            let cell = crate::sheet::Address::new(row - 1, column.unwrap());
            self.holds(&cell.to_string(), text);
        }
        self
    }

    #[track_caller]
    fn has_only_notes(&mut self) -> &mut Self {
        let report = self.app.state.doc.checking.report().unwrap();
        let faults = report
            .iter()
            .filter(|(_, it)| it.severity() > Severity::Note);
        let faults: Vec<&str> = faults.map(|(_, it)| it.message()).collect();
        assert!(faults.is_empty(), "{faults:?}");
        self
    }
}

#[test]
fn two_postcards_take_under_200_and_60_keystrokes() {
    let first = [
        "<alt-k><enter>3.5 in<enter>5.5 in<enter>",
        "[Depot, Marfa, Texas]<ctrl-n>",
        "<ctrl-e><ctrl-n>",
        "ca. 1910<ctrl-g>place<enter><ctrl-k>marfa<enter><ctrl-n>",
        "<ctrl-k><down><enter><ctrl-e><ctrl-n>",
        "<ctrl-k><enter>2017<enter><ctrl-n>",
        "<ctrl-k><enter><tab><tab><tab><tab><enter><ctrl-n>",
        "Ag2008.0005<ctrl-n>",
        "<ctrl-k>west<enter><ctrl-n>",
        "<ctrl-k>deg<enter><ctrl-n>",
        "<ctrl-k><down><enter><ctrl-n>",
        "<ctrl-k><enter>march<tab>2017<tab>Ann_R<enter><ctrl-s>",
    ];
    let second = [
        "<alt-n>[Hotel, Marfa, Texas]<ctrl-n>",
        "<ctrl-e><ctrl-n>",
        "ca. 1910<ctrl-g>place<enter>M<tab><ctrl-n>",
        "<ctrl-k><down><enter><ctrl-s>",
    ];
    let mut editor = new_smu_sheet();
    editor.keys(&first.concat()).has_only_notes();
    editor.keys(&second.concat()).has_only_notes();
    let counts = [first.concat(), second.concat()].map(|keys| keystrokes(&keys));
    assert!(counts[0] <= 200 && counts[1] <= 60, "{counts:?}");
    println!("keystrokes: {counts:?}");
    for row in [2, 3] {
        editor.record_has(
            row,
            &[
                ("Creator", "Unknown"),
                ("Date (EDTF)", "1910~"),
                ("Decade", "1910-1919"),
                ("Place", "Marfa, Presidio County, Texas"),
                (
                    "Physical Description",
                    "1 photographic print (postcard): gelatin silver; 9 x 14 cm",
                ),
                ("Library", "DeGolyer Library"),
                ("Tags", "cul_march_2017; Ann_R"),
            ],
        );
    }
    editor.record_has(
        2,
        &[
            ("Authorized Subject Terms", "Railroad stations; Railroads"),
            ("Keywords", "RPPC; depots; train stations"),
            ("Upload File Name", "ag2008_0005_01_opt.jpg"),
        ],
    );
    editor.record_has(
        3,
        &[
            ("Title", "[Hotel, Marfa, Texas]"),
            ("Authorized Subject Terms", "Hotels"),
            ("Keywords", "RPPC"),
            ("Archival File Name(s)", "ag2008_0005_02.tif"),
        ],
    );
    assert!(editor.file().contains("Hotel, Marfa"));
}

#[test]
fn a_new_record_lists_what_is_to_do_and_has_the_fixed_values() {
    let mut editor = new_smu_sheet();
    editor
        .lacks("error")
        .keys("[Depot]<enter>")
        .shows("To do (16): Creator, Date");
    snapshots("to-do", editor.keys("<ctrl-n>").is_at("C2").lacks("✖"));
    let publisher = "Central University Libraries, Southern Methodist University";
    editor
        .go_to("A3")
        .keys("[Wharf]")
        .lacks("error")
        .keys("<tab>");
    editor
        .record_has(3, &[("Publisher", publisher)])
        .keys("<left><delete>");
    assert!(editor.app.state.doc.sheet().is_blank(2));
    // A record that came from the file with a title has errors, as before.
    smu("Title,Creator,Date\n[Depot],,\n")
        .lacks("To do")
        .shows("error");
}

#[test]
fn derived_values_follow_their_source_and_typed_ones_stay() {
    let mut editor = smu("Title,Date,Date (EDTF),Decade\n[A],,,\n[B],1906,1906,1900-1909\n");
    editor
        .keys("<right>ca. 1912<ctrl-n>")
        .shows("Filled in Date (EDTF): 1912~");
    editor
        .holds("D2", "1910-1919")
        .keys("<ctrl-z>")
        .is_at("B2")
        .holds("C2", "");
    editor
        .keys("<ctrl-y>")
        .go_to("B2")
        .keys("1925<enter>")
        .holds("C2", "1925");
    editor
        .keys("<ctrl-z>")
        .go_to("B2")
        .keys("1931<tab>")
        .holds("D2", "1930-1939");
    editor.keys("1931?<enter>").go_to("B2").keys("1944<enter>");
    editor.holds("C2", "1931?").holds("D2", "1940-1949");
    editor
        .go_to("B3")
        .keys("1950<enter>")
        .holds("C3", "1906")
        .holds("D3", "1900-1909");
    editor
        .go_to("A4")
        .keys("[C]<tab>1950<tab><left><delete>")
        .holds("C4", "")
        .holds("D4", "");
    editor.keys("3/4/1910<tab>").holds("C4", "");
    editor
        .run("autofill")
        .go_to("B4")
        .keys("1960<enter>")
        .holds("C4", "");
}

#[test]
fn keywords_come_and_go_with_their_heading_but_a_removed_one_stays_out() {
    let mut editor = smu("Title,Authorized Subject Terms,Keywords\n[A],,dusk\n");
    editor
        .keys("<right>Automobiles; Petroleum<tab>")
        .holds("C2", "dusk; oil; cars");
    editor.keys("<left>Petroleum<tab>").holds("C2", "dusk; oil");
    editor
        .keys("dusk<tab>")
        .go_to("B2")
        .keys("Petroleum; Horses<tab>")
        .holds("C2", "dusk");
    editor.keys("cars<enter>").holds("B2", "Petroleum; Horses");
}

#[test]
fn file_names_follow_the_call_number_or_a_typed_name() {
    let mut editor = smu(
        "Title,Call Number,Upload File Name,Archival File Name(s),Digital Resource Type\n\
         [A],Mss 0060,mss_0060_007_opt.jpg,mss_0060_007.tif,Image\n[B],,,,\n[C],,,,Audio\n",
    );
    editor
        .go_to("B3")
        .keys("Mss 0060<tab>")
        .holds("C3", "mss_0060_008_opt.jpg");
    editor
        .keys("mss_0060_020_gin_opt.jpg<tab>")
        .holds("D3", "mss_0060_020_gin.tif");
    editor.go_to("B4").keys("Mss 0060<tab>").holds("C4", "");
    editor
        .go_to("B2")
        .keys("Mss 0061<tab>")
        .holds("C2", "mss_0060_007_opt.jpg");
}

#[test]
fn the_columns_show_what_the_next_item_keeps() {
    let mut editor = Editor::with(
        "No.,Title,Date,Creator,Identifier,Shelf,Subject\n\
         1,Depot,1906,\"Lee, Russell\",pc-08,North,Floods\n\
         2,Wharf,1907,\"Lee, Russell\",pc-09,North,Docks\n\
         3,Mill,1908,\"Lee, Russell\",pc-10,North,Mills\n",
    );
    editor.go_to("A5").keys("<alt-n>").is_at("B5");
    let row: Vec<&str> = editor.app.state.doc.sheet().row(4).collect();
    assert_eq!(row, ["4", "", "", "Lee, Russell", "pc-11", "North", ""]);
    // From the middle, it skips the numbers that are taken.
    editor
        .go_to("A2")
        .keys("<alt-n>")
        .holds("E3", "pc-12")
        .holds("B4", "Wharf");
    editor.keys("<ctrl-z>").holds("B3", "Wharf");
}

#[test]
fn the_next_item_takes_a_row_that_has_only_its_file() {
    smu("Title,Upload File Name,Library\n[A],a_01_opt.jpg,DeGolyer Library\n,a_07_opt.jpg,\n")
        .keys("<alt-n>")
        .is_at("A3")
        .holds("B3", "a_07_opt.jpg")
        .holds("C3", "DeGolyer Library")
        .holds("B4", "");
}

#[test]
fn a_project_adds_a_starter_which_fills_only_empty_cells() {
    let project = "[[starter]]\ntitle = 'Menu'\n\
        values = { Type = 'Text', Genre = 'Menus', Extent = '{Pages} pages' }\n";
    Editor::with_files(&[
        ("recto.toml", project),
        ("sheet.csv", "Title,Type,Genre,Extent\nA,Image,,\n"),
    ])
    .keys("<alt-k>menu<enter>4<enter>")
    .holds("B2", "Image")
    .holds("C2", "Menus")
    .holds("D2", "4 pages");
}

#[test]
fn subjects_are_suggested_from_the_title_and_from_similar_records() {
    Editor::with(
        "Title,Subject\nZorbing at the fair,Amusements\nWharf,Docks\nHorses and zorbing,\n",
    )
    .go_to("B4")
    .keys("<ctrl-k>")
    .shows("Horses  from \"horses\"")
    .shows("like row 2")
    .lacks("like row 3");
}

#[test]
fn a_phrase_shows_its_blanks_and_needs_them_filled() {
    let mut editor = smu("Title,Notes\n[A],Title from album.\n");
    editor
        .keys("<right><ctrl-k><enter><tab><enter>")
        .shows("Date obtained from {Source}.");
    editor.shows("The phrase needs this").keys("post<enter>");
    editor.holds("B2", "Title from album. Date obtained from postmark.");
}

#[test]
fn a_form_opens_on_the_value_suits_the_item_and_converts_units() {
    let mut editor = smu("Title,Form/Genre,Physical Description,Place\n\
         ,Postcards,1 map: color; 3.5 in x 5.5 in cm,\"Dallas County, Texas\"\n\
         ,Correspondence,,\n");
    editor
        .keys("<f9>")
        .shows("A supplied title")
        .keys("<esc><down><f9>")
        .shows("A letter's title");
    editor
        .keys("<esc>")
        .go_to("C2")
        .shows("mixes two units")
        .keys("<f9><up>wide<enter>");
    editor
        .shows("Type one measurement")
        .keys("<shift-home>6 in<enter>");
    editor
        .holds("C2", "1 map: color; 9 x 15 cm")
        .keys("<right><f9><enter>Irving<up><enter>");
    editor.holds("D2", "Irving, Dallas County, Texas");
}

#[test]
fn every_starter_and_phrase_gives_values_that_its_profile_passes() {
    let answer = |part: &Part| match part.label.as_str() {
        _ if !part.default_answer().is_empty() => part.default_answer(),
        _ if !part.choices.is_empty() => part.choices[0].clone(),
        "Height" | "Width" | "Pages" | "Megabytes" | "Minutes" | "Box" | "Folder" => "12".into(),
        "Date" => "9/13/1923".into(),
        "Running time" => "00:42:58".into(),
        "Text" => "Waco.".into(),
        _ => "Ann Roe".into(),
    };
    let mut faults = Vec::new();
    for setup in Setup::bundled() {
        let profile = setup.profile();
        let mut records: Vec<Vec<(&Field, String)>> = Vec::new();
        for starter in &profile.starters {
            let fields = profile
                .fields
                .iter()
                .filter(|it| starter.template(it).is_some());
            let fields: Vec<&Field> = fields.collect();
            let parts = starter.parts(profile, &fields);
            let answers: Vec<String> = parts.iter().map(answer).collect();
            let value = |&field| (field, starter.value(field, &parts, &answers).unwrap());
            records.push(fields.iter().map(value).collect());
        }
        for phrase in profile
            .phrases
            .iter()
            .map(|phrase| phrase.prepared(profile))
        {
            let answers: Vec<String> = phrase.parts.iter().map(answer).collect();
            let field = profile.fields.iter().find(|it| phrase.serves(it)).unwrap();
            let value = phrase.value(field, &answers);
            assert_eq!(phrase.answers_for(&value).unwrap().0, answers);
            records.push(vec![(field, value)]);
        }
        for record in records {
            let (fields, values): (Vec<_>, Vec<_>) = record
                .into_iter()
                .map(|(field, value)| (field.name.clone(), value))
                .unzip();
            let report = Checker::new(setup.clone()).check(&Sheet::from_rows([&fields, &values]));
            let found = report.row(1).iter();
            let found = found.filter(|it| {
                it.severity() > Severity::Note
                    && !it.rule().contains("required")
                    && it.rule() != "physical-or-media"
            });
            faults.extend(found.map(|it| format!("{values:?}: {}", it.message())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
