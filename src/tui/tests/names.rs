//! Names from the project, and looking them up in a service on the loopback address.

use std::fs;

use super::Editor;
use super::screens::snapshots;
use crate::tui::runtime::dispatch;
use crate::tui::state::UserInput;
use crate::vocab::online::test_server::{TestServer, ok, response};
use crate::xdg;

const NAMESAKES: &str = r#"{"q0": {"result": [
    {"id": "1", "name": "Ruiz, Ana, 1850-1900", "description": "potter"},
    {"id": "2", "name": "Ruiz, Ana, 1901-1980", "description": "photographer"}]}}"#;

fn project(creators: &str) -> Editor {
    let records: String = creators
        .split('|')
        .map(|name| format!("Depot,\"{name}\",\n"))
        .collect();
    Editor::with_files(&[
        (
            "recto.toml",
            "[lists]\nCreator = ['Tanaka, Shōzō', 'Lee, Ann, 1900-1950']",
        ),
        (
            "earlier.csv",
            "Title,Contributor\nMill,\"Hébert, Rachel; Shozo Tanaka\"\n",
        ),
        (
            "sheet.csv",
            &format!("Title,Creator,Contributor\n{records}"),
        ),
    ])
}

fn configure(folder: &str, text: &str) {
    let folder = xdg::config_dir().unwrap().join(folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("lookups.toml"), text).unwrap();
}

fn serve(responses: Vec<Option<String>>) -> TestServer {
    let server = TestServer::start(responses);
    let keys = "protocol = 'reconciliation'\nuri = 'http://example.org/{{id}}'\ninterval = 0";
    let service = |name| {
        format!(
            "[[service]]\nname = '{name}'\naddress = '{}{name}'\n{keys}\n",
            server.address
        )
    };
    configure(
        "",
        &format!("enabled = true\n{}{}", service("First"), service("Second")),
    );
    server
}

#[test]
fn a_name_completes_from_the_local_list_and_other_sheets_in_any_order() {
    let mut editor = project("");
    for (typed, name) in [
        ("Tanaka Shozo", "Tanaka, Shōzō"),
        ("shozo t", "Tanaka, Shōzō"),
        ("heb", "Hébert, Rachel"),
        ("Rachel Hebert", "Hébert, Rachel"),
        ("Rachel", "Rachel"),
        ("<ctrl-k>Shozo Tanaka", "Rachel; Tanaka, Shōzō"),
        ("<delete><ctrl-k>rachel heb", "Hébert, Rachel"),
    ] {
        editor
            .go_to("C2")
            .keys(typed)
            .keys("<enter>")
            .holds("C2", name);
    }
    editor
        .go_to("C2")
        .keys("<delete><ctrl-k>heb")
        .shows("other sheets")
        .shows("Used in earlier.csv.");
}

#[test]
fn another_form_of_a_listed_name_is_a_finding_and_an_unlisted_name_is_not() {
    let mut editor = project("Shozo Tanaka|Tanaka, Shōji|Ann, Lee");
    editor.shows("1 warning").go_to("B2").keys("<ctrl-e>");
    editor.holds("B2", "Tanaka, Shōzō").shows("no problems");
}

#[test]
fn accepting_all_takes_only_the_sure_names() {
    let mut editor = project("Tanaka Shozo|Ann Lee|Rachel Hebert|Nobody, Else");
    editor
        .go_to("B2")
        .run("reconcile")
        .shows("1 sure, 2 guessed, 1 with no match");
    snapshots("reconcile-names", &mut editor);
    editor.keys("a<enter><enter>");
    assert_eq!(
        editor.column('B'),
        "Creator|Tanaka, Shōzō|Ann Lee|Rachel Hebert|Nobody, Else"
    );
}

#[test]
fn a_name_is_not_traded_for_a_plainer_form_in_another_sheet() {
    let mut editor = Editor::with_files(&[
        ("earlier.csv", "Title,Creator\nMill,Rachel Hebert\n"),
        ("sheet.csv", "Title,Creator\nDepot,\n"),
    ]);
    for name in ["Rachel Hébert", "Hebert, Rachel"] {
        editor
            .go_to("B2")
            .keys(name)
            .keys("<enter>")
            .holds("B2", name);
        editor
            .go_to("B2")
            .run("reconcile")
            .shows("0 guessed")
            .keys("<esc>");
    }
}

#[test]
fn the_picker_keeps_a_typed_name_that_is_fuller_than_the_sheets() {
    let mut editor = project("|Ana Ruiz");
    editor
        .go_to("B2")
        .keys("<ctrl-k>Ruiz, Ana<enter>")
        .holds("B2", "Ruiz, Ana");
}

#[test]
fn a_name_chosen_online_joins_the_local_list_and_then_checks_offline() {
    let server = serve(vec![ok(r#"{"q0": {"result": []}}"#), ok(NAMESAKES)]);
    let mut editor = project("|Ana Ruiz");
    editor
        .go_to("B2")
        .keys("<ctrl-k>Ana Ruiz")
        .shows("F4 online");
    assert!(server.requests().is_empty());
    editor
        .keys("<f4>")
        .shows("First has nothing for")
        .keys("<tab>")
        .shows("1850-1900  potter");
    snapshots("online", &mut editor);
    editor
        .keys("<down><enter>")
        .holds("B2", "Ruiz, Ana, 1901-1980");
    assert!(editor.app.dialogs.is_empty());
    let list = fs::read_to_string(editor.path("local-authorities.csv")).unwrap();
    assert!(
        list.contains("1980\",Creator,approved,photographer,")
            && list.contains("http://example.org/2")
    );
    editor
        .keys("<down><ctrl-e>")
        .holds("B3", "Ruiz, Ana, 1901-1980");
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn reconcile_looks_a_name_up_and_asks_again_after_a_failure() {
    let _server = serve(vec![response("500 Oops", ""), ok(NAMESAKES)]);
    let mut editor = project("Ana Ruiz");
    editor
        .go_to("B2")
        .run("reconcile")
        .keys("<f4>")
        .shows("First answered with error 500");
    editor
        .keys("<enter>")
        .keys("<enter>")
        .shows("Apply 1 accepted change");
    editor
        .keys("<enter><enter>")
        .holds("B2", "Ruiz, Ana, 1850-1900");
}

#[test]
fn a_silent_service_holds_no_key() {
    let _server = serve(vec![None]);
    let mut editor = project("");
    editor.go_to("B2").keys("<ctrl-k>Ruiz");
    for key in ["f4", "enter", "down", "x", "esc", "esc"] {
        dispatch::handle_input(&mut editor.app, UserInput::Key(key.parse().unwrap()));
        assert!(editor.app.state.pending_input.is_empty(), "{key}");
    }
    assert!(editor.app.dialogs.is_empty());
}

#[test]
fn the_servers_setting_overrules_the_users_and_a_mistake_turns_look_ups_off() {
    let server = serve(vec![ok(NAMESAKES)]);
    let mut editor = project("");
    for (setting, message) in [
        ("enabled = false", "are turned off in"),
        ("enabeld = false", "are off until"),
    ] {
        configure("etc", setting);
        editor.go_to("B2").keys("<ctrl-k>Ruiz").lacks("online");
        editor.keys("<f4>").shows(message).keys("<esc><esc>");
    }
    assert!(server.requests().is_empty());
}
