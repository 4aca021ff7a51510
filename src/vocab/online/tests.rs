//! Look-ups against a server on the loopback address.

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::rate_limit::Permit;
use super::test_server::{TestServer, ok, response};
use super::{Found, LookupError, Service, look_up};

const ONE: &str = r#"{"q0": {"result": [{"id": "p/1", "name": "Rui\u0301z,\n Ana\u001b"}]}}"#;
const RECONCILIATION: &str = "protocol = 'reconciliation'\nuri = 'urn:x:{{id}}'";

struct Fixture {
    server: TestServer,
    service: Service,
    folder: TempDir,
}

impl Fixture {
    fn new(keys: &str, responses: Vec<Option<String>>) -> Self {
        let server = TestServer::start(responses);
        let service = format!(
            "name = 'T'\naddress = '{}'\ninterval = 0\n{keys}",
            server.address
        );
        Self {
            server,
            service: toml::from_str(&service).unwrap(),
            folder: TempDir::new().unwrap(),
        }
    }

    fn ask(&self, query: &str) -> Result<Vec<Found>, LookupError> {
        look_up(
            &self.service,
            query,
            self.folder.path(),
            &AtomicBool::new(false),
        )
    }
}

fn recorded(name: &str) -> Option<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/lookups");
    ok(&fs::read_to_string(folder.join(name)).unwrap())
}

#[test]
#[ignore = "needs ../shared"]
fn namesakes_are_told_apart_and_books_left_out_with_shared_data() {
    let lc = Fixture::new(
        "protocol = 'suggest2'",
        vec![recorded("loc_suggest2_left_anchored.json")],
    );
    let found = lc.ask("Franklin, Benjamin").unwrap();
    assert_eq!(found.len(), 5);
    assert!(found[0].summary.contains("musician") && found[1].summary.contains("silk-dyer"));
    assert!(
        found[2]
            .summary
            .starts_with("born 1706-01-17; died 1790-04-17")
    );
    assert!(found[2].uri.ends_with("/names/n79043402"));
    assert!(!lc.server.requests()[0].contains("searchtype"));

    let lc = Fixture::new(
        "protocol = 'suggest2'",
        vec![recorded("loc_suggest2_keyword.json")],
    );
    assert_eq!(lc.ask("Benjamin Franklin").unwrap().len(), 10);
    assert!(lc.server.requests()[0].contains("searchtype=keyword"));
}

#[test]
#[ignore = "needs ../shared"]
fn a_manifest_gives_an_id_its_uri_with_shared_data() {
    for (manifest, uri) in [
        (
            "reconcile_getty_manifest.json",
            "http://vocab.getty.edu/page/120333937",
        ),
        (
            "reconcile_wikidata_manifest.json",
            "http://www.wikidata.org/entity/120333937",
        ),
    ] {
        let replies = vec![recorded("reconcile_spec_result.json"), recorded(manifest)];
        let found = Fixture::new("protocol = 'reconciliation'", replies)
            .ask("Urbaniak")
            .unwrap();
        assert_eq!(found[0].uri, uri);
        assert!(found[0].summary.starts_with("1969-"));
    }
}

#[test]
fn suggest2_keeps_three_seconds_whatever_the_setting_and_shows_occupations() {
    let hit = r#"{"hits": [{"aLabel": "Ruiz, Ana", "uri": "urn:1",
        "more": {"birthdates": ["1850"], "occupations": ["Potters", {"label": "Poets"}]}}]}"#;
    let lc = Fixture::new("protocol = 'suggest2'", vec![ok(hit)]);
    assert_eq!(lc.service.interval(), Duration::from_secs(3));
    assert_eq!(
        lc.ask("Ruiz").unwrap()[0].summary,
        "born 1850; Potters; Poets"
    );
}

#[test]
fn a_reply_is_cleaned_and_cached_but_a_newer_cache_is_not_read() {
    let test = Fixture::new(RECONCILIATION, vec![ok(ONE), ok(ONE)]);
    let found = test.ask("Ruiz & co").unwrap();
    assert_eq!(
        (&*found[0].label, &*found[0].uri),
        ("Ruíz, Ana", "urn:x:p/1")
    );
    assert_eq!(test.ask(" Ruiz  & co").unwrap(), found);
    let [request] = &test.server.requests()[..] else {
        panic!("asked twice")
    };
    assert!(request.to_lowercase().contains("user-agent: recto/") && request.contains("%26"));

    for entry in fs::read_dir(test.folder.path()).unwrap() {
        let path = entry.unwrap().path();
        let newer = fs::read_to_string(&path)
            .unwrap()
            .replace("\"format\":1", "\"format\":2");
        fs::write(path, newer).unwrap();
    }
    assert_eq!(test.ask("Ruiz & co").unwrap(), found);
    assert_eq!(test.server.requests().len(), 2);
}

#[test]
fn a_service_that_refuses_get_is_asked_by_post() {
    let test = Fixture::new(RECONCILIATION, vec![response("405 No", ""), ok(ONE)]);
    assert_eq!(test.ask("Ruiz").unwrap().len(), 1);
    let posted = &test.server.requests()[1];
    assert!(posted.starts_with("POST") && posted.contains("\r\n\r\nqueries="));
}

#[test]
fn empty_slow_and_broken_replies_are_told_apart() {
    let ask = |reply| Fixture::new("protocol = 'suggest2'", vec![reply]).ask("Ruiz");
    assert_eq!(ask(ok(r#"{"count": 0, "hits": []}"#)).unwrap(), []);
    assert_eq!(ask(ok(r#"{"hits": [7, {"uri": []}]}"#)).unwrap(), []);
    for broken in [
        "",
        "<html>Sign in</html>",
        r#"{"hits": [{"aLa"#,
        "[]",
        r#"{"hits": 3}"#,
    ] {
        assert!(
            matches!(ask(ok(broken)), Err(LookupError::Unreadable)),
            "{broken}"
        );
    }
    assert!(matches!(
        ask(response("500 Oops", "")),
        Err(LookupError::Status(500))
    ));
    assert!(
        ask(Some(
            "HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n{".into()
        ))
        .is_err()
    );
    let slow = Fixture::new("protocol = 'suggest2'\ntimeout = 0.1", vec![None]);
    assert!(matches!(slow.ask("Ruiz"), Err(LookupError::TimedOut)));
}

#[test]
fn a_throttled_service_is_left_alone_for_as_long_as_it_asks() {
    let test = Fixture::new(
        RECONCILIATION,
        vec![response("429 Slow down\r\nRetry-After: 900", ""), ok(ONE)],
    );
    assert!(matches!(test.ask("Ruiz"), Err(LookupError::Throttled(900))));
    assert!(matches!(test.ask("Lee"), Err(LookupError::Throttled(_))));
    assert_eq!(test.server.requests().len(), 1);
}

#[test]
fn editors_take_turns_and_a_cancelled_one_sends_nothing() {
    let (folder, interval) = (TempDir::new().unwrap(), Duration::from_millis(80));
    let wait =
        |cancelled| Permit::wait_for(folder.path(), "host", interval, &AtomicBool::new(cancelled));
    let mut times = thread::scope(|scope| {
        let editors =
            [(); 3].map(|()| scope.spawn(|| wait(false).map(|_permit| Instant::now()).unwrap()));
        editors.map(|editor| editor.join().unwrap())
    });
    times.sort();
    assert!(times.windows(2).all(|pair| pair[1] - pair[0] >= interval));
    assert!(matches!(wait(true), Err(LookupError::Cancelled)));
}
