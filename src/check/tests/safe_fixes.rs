//! What bulk fixing does to awkward values under the bundled profiles.

use super::check;
use crate::check::fix_all;
use crate::profile::{Setup, Severity};
use crate::sheet::Sheet;

fn setup(profile: &str) -> Setup {
    let mut setups = Setup::bundled();
    setups
        .find(|setup| setup.profile().name == profile)
        .unwrap()
}

/// The cases, each `profile | field | value | result`, that fixing gets wrong. With no result, the
/// value must stay.
fn failures(cases: &str, with_unsafe: bool) -> Vec<String> {
    let setups: Vec<Setup> = Setup::bundled().collect();
    let failure = |case: &str| {
        let parts: Vec<&str> = case.trim().split(" | ").collect();
        let setup = setups
            .iter()
            .find(|setup| setup.profile().name == parts[0])
            .unwrap();
        let mut sheet = Sheet::from_rows([[parts[1], "Unmatched"], [parts[2], "x"]]);
        let fixes = fix_all(setup, &sheet, |_, finding, fix| {
            finding.severity() > Severity::Note && (fix.safe || with_unsafe)
        });
        fixes.apply(&mut sheet).unwrap();
        let result = sheet.cell(1, 0);
        (result != parts[parts.len() - 1]).then(|| format!("{case} gave {result}"))
    };
    cases.trim().lines().filter_map(failure).collect()
}

#[test]
fn safe_fixes_leave_a_value_with_two_readings() {
    let cases = "
        dc | Date | 1899–01
        dc | Date | 5/22/1905
        dc | Date | 22-May-1905
        carli | Date | 1905-05-22 00:00:00
        gmu | Date | N/A
        gmu | Language | NA
        cswr | Language | no
        cswr | Language | May
        cswr | Language | Flemish
        cswr | Language | eng?
        gmu | Subject | SALT
        smu | Date | 1910–11
        unt | Coverage: Place Name | United States - Texas - Winston- Salem
        unt | Description: Physical | 2 discs (60 min. 45 min.)
        carli | Type | Photograph
        smu | Place | Bogota, CO
        smu | Creator | Brown, Zach.
        smu | Creator | Roe, Jos&eacute;
        unt | Date: Creation | June-July 1974
        unt | Coverage: Place Name | Guinea–Bissau
        unt | Identifier: ISBN | ISSN 0364-1929
        unt | Description: Physical | 1 videodisc (2:10) : sd., col.
        unt | Description: Physical | 100+ p.
        unt | Description: Physical | 3 v. (2 in Spanish)
        unt | Description: Physical | 1.000 p.";
    assert_eq!(failures(cases, false), [""; 0]);
}

#[test]
fn safe_fixes_still_mend_what_is_plain() {
    let cases = "
        gmu | Language | fra | fre
        gmu | Language | German | ger
        gmu | Date | 6/29/1919 | 1919-06-29
        carli | Type | Still Image | StillImage
        smu | Creator | Brown, Charles. | Brown, Charles
        unt | Coverage: Place Name | USA--Texas | United States - Texas
        unt | Identifier: ISBN | ISBN 0890152934 | 0890152934
        unt | Description: Physical | 680 pages; 28cm | 680 p. ; 28 cm.";
    assert_eq!(failures(cases, false), [""; 0]);
}

#[test]
fn an_unsafe_fix_is_sensible_or_absent() {
    let cases = "
        dc | Title | Idf\u{81}Ç
        dc | Title | Miner\u{92}s\u{b}cabin | Miner’s cabin
        dc | Title | <i>Salt &amp; Pepper</i>
        dc | Creator | Bj&oslash;rn, Jos&eacute; | Bjørn, José
        dc | Date | 195X-01~
        gmu | Language | NA
        gmu | Subject | Bosnia–Herzegovina | Bosnia-Herzegovina
        gmu | Subject | Theater–Virginia | Theater--Virginia
        gmu | Subject | Advertising--Hotels—Photographs | Advertising--Hotels--Photographs
        gmu | Summary | Rep. of Korea delegates meet Rep. Mills. | Rep. of Korea delegates meet Representative Mills.
        gmu | Summary | The sign reads \"Gen. Store.\"
        carli | Subject | Smith, John, 19--
        carli | Creator | Roe, Ann|~|Doe, Jo | Roe, Ann; Doe, Jo
        smu | Creator | Brown, Chas.
        smu | Date | 5/22/1905
        smu | Description | It cost £2 or 1¢ for 2¼ yards. | It cost 2 pounds or 1 cent for 2 1/4 yards.
        unt | Publisher Location | Berlin, DE | Berlin, Germany
        unt | Publisher Location | Dover, DE | Dover, Delaware
        unt | Coverage: Place Name | Germany - Baden–Württemberg | Germany - Baden-Württemberg
        unt | Coverage: Place Name | United States–Texas | United States - Texas
        unt | Title: Main Title | The Part I Played
        unt | Title: Main Title | Annual Report, Part I Finances | Annual Report, Part 1 Finances
        unt | Title: Main Title | [Letter - 5/14/1836] | [Letter - May 14, 1836]";
    assert_eq!(failures(cases, true), [""; 0]);
}

#[test]
fn damage_is_reported_first_and_makes_other_fixes_unsafe() {
    let report = check(&setup("gmu"), &Sheet::from_rows([["Date"], [" 5/22/1905"]]));
    let (first, others) = report.row(1).split_first().unwrap();
    assert_eq!(first.rule(), "year-as-date");
    let fixes: Vec<_> = others.iter().flat_map(|found| found.fixes()).collect();
    assert!(!fixes.is_empty() && fixes.iter().all(|fix| !fix.safe));
}

#[test]
fn a_rule_that_says_it_is_safe_is_so_for_its_own_example() {
    let mut faults = Vec::new();
    for setup in Setup::bundled() {
        let profile = setup.profile();
        for rule in profile.rules.iter().filter(|rule| rule.safe) {
            let fields = profile.fields.iter();
            let fields = fields.filter(|field| field.rules.iter().any(|own| own.id == rule.id));
            let mut verdicts = fields.filter_map(|field| {
                let report = check(&setup, &Sheet::from_rows([[&field.name], [&rule.wrong]]));
                let own = report.row(1).iter().find(|found| found.rule() == rule.id)?;
                Some(own.fixes().first()?.safe)
            });
            if verdicts.next() == Some(false) && !verdicts.any(|safe| safe) {
                faults.push(format!("{} {}", profile.name, rule.id));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
