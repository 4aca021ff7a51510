//! `recto vocab install`, against a server on loopback.

use std::fs;

use super::server::{Site, ok, reply};
use super::{found, gzipped, listed};

/// N-Triples of `count` terms, with ids that start with `ids`.
fn triples(ids: &str, count: usize) -> String {
    let label = "<http://www.w3.org/2004/02/skos/core#prefLabel>";
    (0..count)
        .map(|n| format!("<http://id.loc.gov/{ids}{n}> {label} \"Term {n}\"@en .\n"))
        .collect()
}

const GENRES: &str = "authorities/genreForms/gf";

#[test]
fn a_download_follows_redirects_and_is_listed_with_its_source() {
    let site = Site::new(vec![
        (
            "/old",
            reply("302 Found\r\nLocation: /new\r\nContent-Length: 0", ""),
        ),
        ("/new", ok(gzipped(&triples(GENRES, 100)))),
    ]);
    let run = site.install("lcgft", &["/old"], 100).exits(0);
    assert!(run.stdout.starts_with("lcgft: 100 terms"), "{}", run.stdout);
    let list = listed(&site.sandbox, "lcgft");
    assert_eq!(list["complete"], true);
    assert_eq!(list["source"], format!("{}/old", site.address));
    assert_eq!(found(&site.sandbox, "lcgft", "term 42")[0], "Term 42");
}

#[test]
fn a_bad_download_leaves_the_old_list_and_says_what_to_fetch() {
    let good = gzipped(&triples(GENRES, 100));
    let half = &good[..good.len() / 2];
    let site = Site::new(vec![
        ("/good", ok(&good)),
        ("/error", reply("503 Busy\r\nContent-Length: 0", "")),
        (
            "/loop",
            reply("302 Found\r\nLocation: /loop\r\nContent-Length: 0", ""),
        ),
        (
            "/cut",
            reply(&format!("200 OK\r\nContent-Length: {}", good.len()), half),
        ),
        ("/cut-unannounced", reply("200 OK", half)),
        (
            "/page",
            ok("<!DOCTYPE html>\n<html><body>Down for the night</body></html>"),
        ),
        ("/words", ok("Try again later\n".repeat(200))),
        ("/empty", ok("")),
        ("/other", ok(triples("authorities/subjects/sh", 100))),
        ("/few", ok(triples(GENRES, 3))),
        ("/fewer-than-before", ok(triples(GENRES, 60))),
    ]);
    site.install("lcgft", &["/good"], 100).exits(0);
    let folder = site.sandbox.path(".data/recto/vocabularies");
    let before = fs::read(folder.join("lcgft.index")).unwrap();
    for (path, cause) in [
        ("/absent", "error 404"),
        ("/error", "error 503"),
        ("/loop", "redirects"),
        ("/cut", "cut off"),
        ("/cut-unannounced", "cut short"),
        ("/page", "web page"),
        ("/words", "not LCGFT"),
        ("/empty", "no terms"),
        ("/other", "not LCGFT"),
        ("/few", "only 3 of about 100"),
        ("/fewer-than-before", "only 60"),
    ] {
        let said = site.install("lcgft", &[path], 100).exits(2).stderr;
        let by_hand = format!(
            "{}{path}\nand run: recto vocab import lcgft FILE",
            site.address
        );
        assert!(said.contains(cause) && said.contains(&by_hand), "{said}");
        assert_eq!(fs::read(folder.join("lcgft.index")).unwrap(), before);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn several_lists_are_installed_together_or_not_at_all() {
    let site = Site::new(vec![
        (
            "/all",
            ok(r#"{"coverage-eras": {"rep": "The Republic"}, "newList": {"a": "A"}}"#),
        ),
        ("/subjects", ok(r#"["Animals", "Animals - Goats"]"#)),
        (
            "/error",
            ok(r#"{"error": {"message": "Down", "code": "7"}}"#),
        ),
    ]);
    for paths in [["/all", "/absent"], ["/error", "/subjects"]] {
        site.install("unt", &paths, 4).exits(2);
        assert!(listed(&site.sandbox, "unt-coverage-eras").is_null());
        assert!(listed(&site.sandbox, "unt-untl-bs").is_null());
    }
    site.install("unt", &["/all", "/subjects"], 4).exits(0);
    assert_eq!(
        found(&site.sandbox, "unt-coverage-eras", "republic"),
        ["rep\tThe Republic"]
    );
    assert_eq!(found(&site.sandbox, "unt-newList", ""), ["a\tA"]);
    assert_eq!(listed(&site.sandbox, "unt-untl-bs")["complete"], false);
}

#[test]
fn a_mistake_in_the_settings_stops_the_download() {
    let site = Site::new(Vec::new());
    let address = format!("addresses = [\"{}/a\"]", site.address);
    for (settings, cause) in [
        (format!("version = 2\n[tgm]\n{address}"), "newer recto"),
        (format!("[tgm]\n{address}"), "version = 1"),
        (format!("version = 1\n[tmg]\n{address}"), "[tmg]"),
        ("version = 1\n[tgm]\naddress = 1".into(), "addresses"),
        ("version = 1\n[tgm]\naddresses = []".into(), "at least one"),
    ] {
        let said = site.install_with("tgm", &settings).exits(2).stderr;
        assert!(
            said.contains("vocabularies.toml") && said.contains(cause),
            "{said}"
        );
    }
    let said = site
        .install_with("no-such-list", "version = 1")
        .exits(2)
        .stderr;
    assert!(said.contains("tgm, lcsh"), "{said}");
}
