//! Places: searching for them, checking them, and adding GeoNames' US file.

use super::server::{Site, ok};
use super::{check, found, listed};
use crate::support::Sandbox;

const SMU: [&str; 2] = ["smu", "Place"];
const UNT: [&str; 2] = ["unt", "Coverage: Place Name"];

/// For each value, its findings as `severity rule: first fix`.
fn findings(sandbox: &Sandbox, [profile, column]: [&str; 2], values: &[&str]) -> Vec<String> {
    let rows: String = values.iter().map(|v| format!("x,\"{v}\"\n")).collect();
    let all = check(sandbox, profile, &format!("Shelf,{column}\n{rows}"));
    let in_row = |row: usize| {
        let own = all
            .iter()
            .filter(|found| found["cell"] == format!("B{row}"));
        let described = own.map(|found| {
            let [severity, rule, fix] =
                [&found["severity"], &found["rule"], &found["fix"]["value"]]
                    .map(|text| text.as_str().unwrap_or("none"));
            format!("{severity} {rule}: {fix}")
        });
        described.collect::<Vec<_>>().join(" | ")
    };
    (2..values.len() + 2).map(in_row).collect()
}

fn assert_findings(sandbox: &Sandbox, field: [&str; 2], cases: &[(&str, &str)]) {
    let (values, wanted): (Vec<&str>, Vec<&str>) = cases.iter().copied().unzip();
    assert_eq!(findings(sandbox, field, &values), wanted);
}

#[test]
fn search_puts_the_best_known_place_first() {
    let sandbox = Sandbox::new();
    for (query, first) in [
        ("marfa", "Marfa, Presidio County, Texas, United States"),
        ("dallas", "Dallas, Dallas County, Texas, United States"),
        (
            "denton texas",
            "Denton, Denton County, Texas, United States",
        ),
        ("paris tx", "Paris, Lamar County, Texas, United States"),
        (
            "st paul minn",
            "Saint Paul, Ramsey County, Minnesota, United States",
        ),
        ("tbilisi", "Tbilisi, Tbilisi, Georgia"),
    ] {
        assert_eq!(found(&sandbox, "places", query)[0], first);
    }
}

#[test]
fn right_places_and_unlisted_ones_pass() {
    let sandbox = Sandbox::new();
    let smu = [
        "Indianola, Calhoun County, Texas",
        "Dallas, Collin County, Texas",
        "Houston, Fort Bend County, Texas",
        "Amarillo, Randall County, Texas",
        "Kilgore, Rusk County, Texas",
        "Kilgore, Goliad County, Texas [?]",
        "Oak Cliff, Dallas, Dallas County, Texas",
        "St. Paul, Ramsey County, Minnesota",
        "De Kalb, De Kalb County, Illinois",
        "Hartford, Hartford County, Connecticut",
        "Saint Louis, Missouri",
        "Richmond, Virginia",
        "Nome, Alaska",
        "Washington, District of Columbia",
        "Batumi, Georgia",
        "Marseilles, France",
    ];
    assert_eq!(findings(&sandbox, SMU, &smu), [""; 16]);
    let unt = [
        "United States - Texas - Erath County - Thurber",
        "United States - Virginia - Norfolk Independent City - Norfolk",
        "United States - New York - Kings County - New York City - Brooklyn Borough",
        "United States - New York - New York City",
        "Georgia - Tbilisi",
    ];
    assert_eq!(findings(&sandbox, UNT, &unt), [""; 5]);
}

#[test]
fn a_county_is_supplied_or_corrected() {
    #[rustfmt::skip]
    assert_findings(&Sandbox::new(), SMU, &[
        ("Marfa, Texas [?]", "warning place-county: Marfa, Presidio County, Texas [?]"),
        ("Ruston, Louisiana", "warning place-county: Ruston, Lincoln Parish, Louisiana"),
        ("Waco, McLennan, Texas", "warning place-county: Waco, McLennan County, Texas"),
        ("Thurber, Texas", "warning place-county: none"),
        ("New York, New York", "warning place-county: New York, New York County, New York"),
        ("marfa, Presidio County, Texas", "warning place-spelling: Marfa, Presidio County, Texas"),
        ("Macon, Georgia", "warning georgia-county: Macon, Bibb County, Georgia"),
        ("Dallas, Tarrant County, Texas", "warning place-wrong-county: Dallas, Dallas County, Texas"),
        ("Marfa, Presido County, Texas", "warning place-wrong-county: Marfa, Presidio County, Texas"),
        ("Marfa, Presidio County, Utah", "warning place-wrong-county: Marfa, Presidio County, Texas"),
        ("Fairview, Wilson County, Texas", "note place-wrong-county: Fairview, Collin County, Texas"),
        ("Cincinatti, Hamilton County, Ohio", "warning place-spelling: Cincinnati, Hamilton County, Ohio"),
        ("Marfa, Presidio County, Texsa", "warning place-spelling: Marfa, Presidio County, Texas"),
    ]);
    #[rustfmt::skip]
    assert_findings(&Sandbox::new(), UNT, &[
        ("United States - Virginia - Norfolk", "warning place-county: United States - Virginia - Norfolk Independent City - Norfolk"),
        ("United States - Alaska - Nome", "warning place-county: United States - Alaska - Nome Census Area - Nome"),
    ]);
}

#[test]
fn a_bulk_fix_leaves_a_choice_to_a_person() {
    let sandbox = Sandbox::new();
    let fixed = |[profile, column]: [&str; 2], value: &str| {
        sandbox.write("a.csv", format!("Shelf,{column}\nx,\"{value}\"\n"));
        sandbox.run(&[
            "fix",
            "a.csv",
            "--unsafe",
            "--profile",
            profile,
            "--header-row",
            "1",
        ]);
        let text = sandbox.read("a.csv");
        text.lines().nth(1).unwrap()[2..].replace('"', "")
    };
    assert_eq!(
        fixed(
            SMU,
            "Amarillo, Texas; Nacogdochez, Texas; Bochum, DE; Dover, DE"
        ),
        "Amarillo, Texas; Nacogdoches, Nacogdoches County, Texas; Bochum, Germany; \
         Dover, Kent County, Delaware"
    );
    for (value, wanted) in [
        ("[Bochum DE]", "[Bochum, Germany]"),
        ("Wilmington, DE", "Wilmington, Delaware"),
        ("Perth, WA", "Perth, Western Australia, Australia"),
        ("Kleinkleckersdorf, DE", "Kleinkleckersdorf, DE"),
    ] {
        assert_eq!(fixed(["unt", "Publisher Location"], value), wanted);
    }
}

/// Two towns that the bundled list lacks, one that it has, and a creek.
fn us_file() -> String {
    let line = |(id, (name, class, county)): (usize, (&str, &str, &str))| {
        format!(
            "{id}\t{name}\t{name}\t\t32.50735\t-98.41726\t{class}\tPPL\tUS\t\tTX\t{county}\t\t\t0\t\t333\tAmerica/Chicago\t2020-01-02\n"
        )
    };
    let places = [
        ("Thurber", "P", "143"),
        ("Kilgore (historical)", "P", "175"),
        ("Marfa", "P", "377"),
        ("Gibson Creek", "H", "143"),
    ];
    (1..).zip(places).map(line).collect()
}

#[test]
fn the_us_file_adds_to_the_bundled_places() {
    let site = Site::new(vec![("/US.txt", ok(us_file()))]);
    site.install("geonames", &["/US.txt"], 3).exits(0);
    let by_hand = Sandbox::new();
    by_hand.write("US.txt", us_file());
    by_hand
        .run(&["vocab", "import", "places", "US.txt"])
        .exits(0);
    for sandbox in [&site.sandbox, &by_hand] {
        assert_eq!(listed(sandbox, "geonames")["terms"], 3);
        let thurber = "Thurber, Erath County, Texas, United States";
        assert_eq!(found(sandbox, "places", "thurber tx")[0], thurber);
        #[rustfmt::skip]
        assert_findings(sandbox, SMU, &[
            ("Thurber, Texas", "warning place-county: Thurber, Erath County, Texas"),
            ("Sanger, Texas", "warning place-county: Sanger, Denton County, Texas"),
            ("Kilgore, Goliad County, Texas", ""),
        ]);
    }
}

#[test]
fn a_list_of_ones_own_may_be_called_places_but_not_geonames() {
    let sandbox = Sandbox::new();
    sandbox.write("own.txt", "Old Mill\n");
    sandbox
        .run(&["vocab", "import", "places", "own.txt"])
        .exits(0);
    assert_eq!(found(&sandbox, "places", ""), ["Old Mill"]);
    let said = sandbox
        .run(&["vocab", "import", "geonames", "own.txt"])
        .exits(2);
    assert!(said.stderr.contains("not GeoNames"), "{}", said.stderr);
}
