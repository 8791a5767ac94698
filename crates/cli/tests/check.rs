//! `acscope check` on programs that are right, wrong, broken and endless.
#![cfg(unix)]

mod support;

use serde_json::Value;
use support::Folder;

/// A naive search that, if it `forgets`, reports only the longest keyword that ends at each byte.
const SEARCH: &str = r#"
NR == 1 { count = $0; next }
NR <= count + 1 { word[$0] = NR - 2; next }
{ for (end = 1; end <= length($0); end++) for (start = 0; start < end; start++) {
    part = substr($0, start + 1, end - start)
    if (part in word) { print word[part], start, end; if (forgets) break }
} }"#;

fn check(words: &[&str]) -> (Option<i32>, Value) {
    let outcome = Folder::with(&[]).run_with(&[&["check", "--json"], words].concat(), b"");
    (outcome.code, serde_json::from_str(&outcome.out).unwrap_or_default())
}

#[test]
fn a_right_program_passes() {
    let (code, report) = check(&["--cases", "120", "--", "awk", SEARCH]);
    assert_eq!((code, &report["passed"], &report["failure"]), (Some(0), &120.into(), &Value::Null));
}

#[test]
fn one_that_forgets_inherited_outputs_is_shrunk_to_two_keywords() {
    let (code, report) = check(&["--", "awk", "-v", "forgets=1", SEARCH]);
    let failure = &report["failure"];
    assert_eq!((code, failure["keywords"].as_array().unwrap().len()), (Some(1), 2), "{report}");
    assert!(failure["says"].as_str().unwrap().contains("inherits"), "{report}");
    assert!(failure["link"].as_str().unwrap().starts_with("http://127.0.0.1:8080/#design=classic&keywords="));
}

#[test]
fn a_program_that_hangs_crashes_or_babbles_is_told_so() {
    for (limit, script, says) in [
        ("0.05", "sleep 60; true", "did not end"),
        ("60", "echo oops >&2; exit 3", "3. oops"),
        ("60", "echo hello", "line 1: “hello” is not a keyword"),
        ("60", "yes", "more than 8 MiB"),
    ] {
        let (code, report) = check(&["--timeout", limit, "--", "sh", "-c", script]);
        assert!(code == Some(1) && report["failure"]["says"].as_str().unwrap().contains(says), "{report}");
    }
    assert_eq!(check(&["--", "./no-such-program"]).0, Some(2));
}
