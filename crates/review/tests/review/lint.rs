//! Each code on a rule that deserves it, and few findings on rules in real use.

use crate::input_support::corpus;
use crate::{load, rule, rules};
use acscope_input::Dialect::{self, Snort3, Suricata};
use acscope_review::lint::{CODES, Finding, Severity, Silence, findings};
use std::collections::BTreeSet;

fn lint(dialect: Dialect, text: impl AsRef<[u8]>) -> Vec<Finding> {
    let (parsed, loaded) = load(dialect, text);
    findings(&parsed, &loaded)
}

#[test]
fn every_code_is_found_on_its_line_with_its_cause() {
    let sound = rule(1, r#"content:"sound-rule"; flowbits:set,logged_in;"#);
    let second = |options| rule(2, options);
    let cases = [
        ("syntax", second(r#"content:"unclosed;"#), "cannot be read"),
        ("bad-header", second(r#"content:"abcdef";"#).replace("-> any any", "-> any $NOPE"), "$NOPE"),
        ("unknown-option", second(r#"content:"abcdef"; ofset:2;"#), "Write offset"),
        ("bad-value", second(r#"content:"abcdef"; depth:x;"#), "depth"),
        ("conflict", second(r#"content:"abcdef"; depth:9; within:9;"#), "within"),
        ("impossible-content", second(r#"content:"abcdef"; depth:5;"#), "depth"),
        ("duplicate-sid", rule(1, r#"content:"abcdef";"#), "line 1 has this sid too"),
        ("ignored-text", second(r#"msg:"Odd" content:"abcdef";"#), "takes it all for the message"),
        ("never-fires", second(r#"content:"abcdef"; content:!"cde";"#), "forbids “cde”"),
        ("no-fast-pattern", second(r#"pcre:"/abc/";"#), "checked on all traffic"),
        ("short-fast-pattern", second(r#"content:"|00|";"#), "only 1 byte"),
        ("common-fast-pattern", second(r#"content:"Mozilla/5.0";"#), "ordinary traffic"),
        ("better-content", second(r#"content:"Mozilla/5.0"; content:"NightOwl";"#), "Mark “NightOwl”"),
        ("copied-rule", second(r#"msg:"Again"; content:"sound|2d|rule"; flowbits:set, logged_in;"#), "Rule 1:1"),
        ("unset-flowbit", second(r#"content:"abcdef"; flowbits:isset,loged_in;"#), "Write “logged_in”"),
        ("pcre-backtracking", second(r#"content:"abcdef"; pcre:"/(a+)+$/";"#), "two ways"),
        ("skipped", second(r#"requires:version >= 99; content:"abcdef";"#), "requires"),
    ];
    assert_eq!(lint(Suricata, &sound), []);
    assert_eq!(Vec::from_iter(cases.iter().map(|case| case.0)), Vec::from_iter(CODES.iter().map(|code| code.name)));
    let missed = cases.iter().filter_map(|(code, text, cause)| {
        let found = lint(Suricata, sound.clone() + text);
        let is_it = |one: &Finding| (one.code.name, one.line) == (*code, 2) && one.message().contains(cause);
        (!found.iter().any(is_it)).then(|| format!("{code}: {:?}", Vec::from_iter(found.iter().map(Finding::message))))
    });
    assert_eq!(Vec::from_iter(missed), [""; 0]);
}

#[test]
fn only_a_repeat_that_reads_a_text_in_two_ways_backtracks_without_end() {
    let cases = [
        ("(a+)+$", true),
        (r"(\w|\d)*x", true),
        (r"^(\s*\w+\s*)+$", true),
        ("(ab+)+$", false),
        (r"(\w+\.)+com", false),
        ("(?>a+)+$", false),
        ("(a+){3}$", false),
    ];
    for (pattern, is_endless) in cases {
        let found = lint(Suricata, rule(1, &format!(r#"content:"abcdef"; pcre:"/{pattern}/";"#)));
        assert_eq!(found.iter().any(|one| one.code.name == "pcre-backtracking"), is_endless, "{pattern}");
    }
}

#[test]
fn a_code_is_silenced_by_its_rule_or_for_a_run() {
    let text =
        rules(&[r#"content:"a"; metadata:acscope_ignore short-fast-pattern;"#, r#"content:"b";"#, r#"content:"c";"#]);
    let left = |list| {
        let silence = Silence::parse(list).unwrap();
        Vec::from_iter(lint(Snort3, &text).iter().filter(|one| !silence.covers(one)).map(|one| one.line))
    };
    assert_eq!(
        [left("syntax"), left("syntax, short-fast-pattern@1:2"), left("SHORT-fast-pattern")],
        [&[2, 3][..], &[3], &[]]
    );
    assert!(Silence::parse("short").is_err() && Silence::parse("syntax@x").is_err());
}

#[test]
fn real_rule_sets_have_no_error_and_warnings_on_under_a_tenth() {
    for (dialect, file) in [(Suricata, "et-open/et-open.tar.gz"), (Snort3, "snort3-community/snort3-community.rules")] {
        let Some(path) = corpus(file) else { return };
        let (parsed, loaded) = load(dialect, std::fs::read(path).unwrap());
        let found = findings(&parsed, &loaded);
        assert_eq!(found.iter().find(|one| one.code.severity == Severity::Error), None);
        let warned = BTreeSet::from_iter(found.iter().map(|one| one.place)).len();
        println!("{file}: warnings on {warned} of {} rules", parsed.rules.len());
        assert!(warned > 0 && 10 * warned < parsed.rules.len());
    }
}
