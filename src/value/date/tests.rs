//! Dates from end to end: parsing, validating, printing and parsing again.

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Form::*;
use super::*;

const FORMS: [Form; 6] = [Edtf, EdtfDraft, Written, W3cSlash, W3cHyphen, W3cQuestion];

fn date(text: &str) -> Date {
    read(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .date
        .unwrap()
}

fn fix(text: &str, form: Form) -> Option<String> {
    match validate(text, form) {
        Verdict::Discouraged { better, .. } => better,
        Verdict::OtherForm { rewritten, .. } => rewritten,
        _ => None,
    }
}

fn is_right(text: &str, form: Form) -> bool {
    matches!(validate(text, form), Verdict::Right(_))
}

#[test]
#[ignore = "needs ../shared"]
fn the_public_edtf_vectors_agree_with_shared_data() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/edtf/vectors.tsv");
    let vectors = std::fs::read_to_string(path).expect("this test needs ../shared/data/edtf");
    for line in vectors.lines().skip(1) {
        let (text, valid) = line.split_once('\t').unwrap();
        let parsed = Date::parse_edtf(text, Dialect::Edtf2019);
        assert_eq!(parsed.is_ok(), valid == "yes", "{text}: {parsed:?}");
        match validate(text, Edtf) {
            Verdict::Right(_) | Verdict::Discouraged { .. } => assert_eq!(valid, "yes", "{text}"),
            Verdict::Undated => panic!("{text} is not a way to say undated"),
            _ => assert_eq!(valid, "no", "{text}"),
        }
        assert_fixes_are_right(text);
    }
}

#[test]
fn written_dates_are_read() {
    for (text, edtf) in [
        ("c. 1902", "1902~"),
        ("circa 1936-1939", "1936~/1939~"),
        ("Sept. 1885", "1885-09"),
        ("6/29/1919", "1919-06-29"),
        ("29.6.1919", "1919-06-29"),
        ("29th June 1919", "1919-06-29"),
        ("29-Jun-1919", "1919-06-29"),
        ("1919 June 29", "1919-06-29"),
        ("1919/6/29", "1919-06-29"),
        ("1920's", "192X"),
        ("ca. 1940s", "1940~/1949~"),
        ("1920s-30s", "192X/193X"),
        ("fall 2004", "2004-23"),
        ("between 1900 and 1920", "[1900..1920]"),
        ("before 1897", "[..1897]"),
        ("[1906?]", "1906?"),
        ("1916-17", "1916/1917"),
        ("June 3-5, 1919", "1919-06-03/1919-06-05"),
        ("3–5 June 1919", "1919-06-03/1919-06-05"),
        (
            "September 6 or September 18, 1918",
            "[1918-09-06,1918-09-18]",
        ),
        ("1902 and November 12, 1920", "{1902,1920-11-12}"),
        ("May 1982 - October 1982", "1982-05/1982-10"),
        ("[186-?]", "186X?"),
        ("Nineteenth century", "18XX"),
        ("1906.", "1906"),
        ("2008-11-17 00:00:00", "2008-11-17"),
        ("2008-11-17 9:05", "2008-11-17T09:05:00"),
        ("[circa 1965-1999]", "1965~/1999~"),
        ("undated, circa 1977", "1977~"),
        ("1950-present", "1950/.."),
    ] {
        assert_eq!(date(text).write(Edtf).unwrap(), edtf, "{text}");
    }
}

#[test]
fn errors_name_their_cause() {
    for text in ["May-20", "12/3/59", "June 29, 19", "the '60s", "3-Jun-19"] {
        assert_eq!(read(text), Err(DateError::NoFullYear), "{text}");
    }
    assert_eq!(read("1985-1980"), Err(DateError::Backwards));
    assert_eq!(read("2016-13"), Err(DateError::NoSuchMonth("13".into())));
    assert_eq!(
        read("February 29, 1900").unwrap_err().to_string(),
        "There is no day 29 in February 1900."
    );
    for text in ["n.d.", "[No date]", "Undated", "unknown"] {
        assert_eq!(validate(text, Written), Verdict::Undated);
    }
}

#[test]
fn each_form_accepts_its_own() {
    let cases: [(Form, &[&str]); 6] = [
        (
            Edtf,
            &[
                "1889-05-13/..",
                "[..1897]",
                "1924-1X-17",
                "-0601",
                "{1927-08..1928-05,1928-09}",
            ],
        ),
        (
            EdtfDraft,
            &[
                "192x",
                "192x~",
                "/1920",
                "1920/",
                "{1936, 195x~/198x~}",
                "[1918-09-06, 1918-09-18]",
            ],
        ),
        (
            Written,
            &[
                "June 29, 1919",
                "ca. 1918-1920s",
                "ca. June 1918",
                "ca. 1900s",
                "ca. 1890s; ca. 1900",
                "September 6 or September 18, 1918",
                "1936 (artwork), ca. 1950s-1980s (slide)",
                "ca. May 1982-October 1982",
            ],
        ),
        (
            W3cSlash,
            &["1936/1939", "1972-02", "1910-11", "1997-07-16T19:20+01:00"],
        ),
        (W3cHyphen, &["1860-1864", "1874-09-28"]),
        (W3cQuestion, &["1955?", "1916-1917", "1916-1917?"]),
    ];
    for (form, texts) in cases {
        for text in texts {
            assert!(is_right(text, form), "{text}: {:?}", validate(text, form));
        }
    }
}

#[test]
fn other_spellings_are_rewritten() {
    for (form, text, fixed) in [
        (Edtf, "192X~", "1920~/1929~"),
        (Edtf, "1963-05-XX", "1963-05"),
        (Edtf, "1889/", "1889/.."),
        (Edtf, "[1925]", "1925"),
        (Edtf, "{1939..1945, 2001}", "{1939..1945,2001}"),
        (Edtf, "-50000", "Y-50000"),
        (EdtfDraft, "ca. 1860s-1885", "186x/1885~"),
        (EdtfDraft, "ca. 1920s", "192x"),
        (EdtfDraft, "192X", "192x"),
        (
            EdtfDraft,
            "1936 (artwork), ca. 1950s-1980s (slide)",
            "{1936, 195x~/198x~}",
        ),
        (Written, "1920s", "ca. 1920s"),
        (Written, "ca. 1910-1919", "ca. 1910s"),
        (Written, "ca. 1980 - 1985", "ca. 1980-1985"),
        (Written, "1920-21", "ca. 1920-1921"),
        (W3cSlash, "circa 1936-1939", "1936/1939"),
        (W3cHyphen, "1860s", "1860-1869"),
        (W3cQuestion, "ca. 1955", "1955?"),
    ] {
        assert_eq!(fix(text, form).as_deref(), Some(fixed), "{text}");
    }
}

#[test]
fn a_rewriting_says_whether_it_keeps_the_meaning() {
    let keeps = |text, form| {
        matches!(
            validate(text, form),
            Verdict::OtherForm {
                keeps_meaning: true,
                ..
            }
        )
    };
    assert!(
        keeps("6/29/1919", Written) && keeps("Oct. 1885", Edtf) && keeps("ca. 1955", W3cQuestion)
    );
    for text in [
        "3/4/1919",
        "1980-1985",
        "ca. late 1960s",
        "1910-11",
        "[1906]",
        "1919-06-29T10:00:00",
    ] {
        assert!(!keeps(text, Written), "{text}");
    }
    assert!(!keeps("ca. 1936", W3cSlash) && !keeps("fall 2004", W3cSlash));
    assert!(read("3/4/1919").unwrap().could_swap && !read("4/4/1919").unwrap().could_swap);
}

#[test]
fn a_shortened_range_is_spelled_out_as_a_guess() {
    for (text, fixed) in [
        ("1908–12", "1908/1912"),
        ("1899–01", "1899/1901"),
        ("1503/04", "1503/1504"),
        ("1999–00", "1999/2000"),
        ("1999-00", "1999/2000"),
        ("1895 - 15", "1895/1915"),
        ("1914-8", "1914/1918"),
        ("ca. 1905-06", "1905~/1906~"),
        ("1950/06", "1950-06"),
    ] {
        assert_eq!(fix(text, Edtf).as_deref(), Some(fixed));
        assert!(!has_one_reading(text), "{text}");
    }
}

#[test]
fn only_a_text_with_one_reading_is_rewritten_safely() {
    let is_safe = |text, form| {
        let verdict = validate(text, form);
        matches!(verdict, Verdict::OtherForm { keeps_meaning, .. } if keeps_meaning)
    };
    for text in [
        "5/22/1905",
        "September 12-15, 1974",
        "1998.12.3",
        "c 1902",
        "1950, 1951",
        "12/30/1899",
    ] {
        assert!(!is_safe(text, Edtf), "{text}");
    }
    assert!(!is_safe("1998-03", Written) && is_safe("1950-06", Written));
}

#[test]
fn doubt_is_kept() {
    assert!(is_right("1912 [?]", Written) && is_right("ca. June 1912 [?]", Written));
    assert_eq!(fix("1912?", Written).as_deref(), Some("1912 [?]"));
    assert_eq!(fix("1912 [?]", EdtfDraft).as_deref(), Some("1912?"));
    assert_eq!(fix("~1890", EdtfDraft).as_deref(), Some("1890~"));
    assert_eq!(fix("195X-01~", Edtf), None);
}

#[test]
fn agreement_is_lenient_only_about_vague_dates() {
    let agree = |a, b| date(a).agrees_with(&date(b));
    assert!(
        agree("ca. 1920s", "192x")
            && agree("ca. 1980-1985", "1980/1985")
            && agree("ca. 1999", "1999?")
    );
    assert!(
        !agree("June 29, 1919", "1919-06") && !agree("1919", "1918") && !agree("ca. 1890", "1890")
    );
    assert!(!agree("1901 or 1902", "{1901,1902}"));
}

#[test]
fn years_decades_order_and_meaning() {
    assert_eq!(
        date("{1936, 195x~/196x~}").decades(),
        Some(vec![1930, 1950, 1960])
    );
    assert_eq!(date("1920/").years(), (Some(1920), None));
    assert_eq!(date("1920/").decades(), None);
    assert!(
        ["-0601", "1919", "1919-01", "June 3, 1919", "ca. 1920s"]
            .is_sorted_by_key(|text| date(text).sort_key())
    );
    assert_eq!(
        date("[1900..1920]").meaning(),
        "one year between 1900 and 1920"
    );
    assert_eq!(
        date("1910-05%/..").meaning(),
        "from possibly about May 1910 onward"
    );
}

/// Whatever is printed is right in its form, and EDTF reads back as the same date.
fn assert_fixes_are_right(text: &str) {
    for form in FORMS {
        if let Some(fixed) = fix(text, form) {
            assert!(is_right(&fixed, form), "{text} became {fixed} in {form:?}");
        }
    }
    if let Ok(Reading {
        date: Some(original),
        ..
    }) = read(text)
    {
        assert!(!original.meaning().is_empty());
        for form in [Edtf, EdtfDraft] {
            let printed = original.write(form).unwrap();
            assert_eq!(
                date(&printed).decades(),
                original.decades(),
                "{text} became {printed}"
            );
        }
    }
}

const POINT: &str = "(ca\\. )?((June|Feb\\.|fall) )?([0-9]{1,2}, )?1[89][0-9][0-9Xx]s?(-[012X][0-9X](-[0-3][0-9X])?)?[~?]?";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_can_be_validated(text in "([0-9]{1,4}|[-/.,:~?%XxuYTES \\[\\]{}()é–]|May|ca|or|before){0,9}") {
        assert_fixes_are_right(&text);
    }

    #[test]
    fn what_is_printed_reads_back(first in POINT, joiner in "(-|/| or |, )?", second in POINT) {
        assert_fixes_are_right(&if joiner.is_empty() { first } else { format!("{first}{joiner}{second}") });
    }
}

#[test]
fn the_quick_way_to_read_a_day_agrees_with_the_full_one() {
    for month in super::model::MONTHS {
        for (day, year) in (0..33).flat_map(|day| [1000, 1900, 1904, 2000].map(|year| (day, year)))
        {
            let text = format!("{month} {day}, {year}");
            let full = super::parse::written::parse(&text)
                .ok()
                .and_then(|reading| reading.date);
            let full = full.filter(|date| date.write(Form::Written).as_ref() == Some(&text));
            assert_eq!(super::parse::written::plain_day(&text), full, "{text}");
        }
    }
}
