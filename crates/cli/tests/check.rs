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

#[test]
fn growth_fails_a_search_that_tries_every_part_of_the_text() {
    // It reads the whole of each keyword at each place, which is quadratic on any machine.
    let slow = r#"NR == 1 { count = $0; next } NR <= count + 1 { word[NR - 2] = $0; next }
        { for (id in word) for (start = 0; start < length($0); start++) {
            for (i = 1; i <= length(word[id]) && substr($0, start + i, 1) == substr(word[id], i, 1); i++) {}
            if (i > length(word[id])) print id, start, start + i - 1
        } }"#;
    let (code, report) = check(&["--growth", "--cases", "5", "--timeout", "600", "--", "awk", slow]);
    assert_eq!(
        (code, &report["passed"], &report["failure"]["kind"]),
        (Some(1), &5.into(), &"growth".into()),
        "{report}"
    );
}

const COUNT: &str = r#"NR == 1 { count = $0; next } NR <= count + 1 { word[NR - 1] = $0; next }
    { for (id = 1; id <= count; id++) { found = 0
        for (start = 1; start <= length($0); start++) if (substr($0, start, length(word[id])) == word[id]) {
            found++; if (skips) start += length(word[id]) - 1
        }
        print found } }"#;

#[test]
fn counts_and_failure_arrays_are_tasks_too() {
    assert_eq!(check(&["--task", "counts", "--cases", "60", "--", "awk", COUNT]).0, Some(0));
    let (_, report) = check(&["--task", "counts", "--", "awk", "-v", "skips=1", COUNT]);
    let failure = &report["failure"];
    assert!(failure["says"].as_str().unwrap().contains("occurs 2 times, and you count 1"), "{report}");
    assert!(failure["link"].as_str().unwrap().contains("view.picture=failures"), "{report}");

    let all_to_root = "NR == 1 { count = $0; next } NR <= count + 1 { for (i = 1; i <= length($0); i++) if (!seen[substr($0, 1, i)]++) print 0 }";
    let (_, report) = check(&["--task", "failures", "--", "awk", all_to_root]);
    assert!(report["failure"]["says"].as_str().unwrap().contains("forgets too much"), "{report}");
    assert!(report["failure"]["link"].as_str().unwrap().contains("phase=build"), "{report}");
}

#[test]
fn each_submission_of_a_folder_gets_a_row_and_its_own_time() {
    let folder = Folder::with(&[]);
    let submissions = folder.0.path().join("in");
    std::fs::create_dir(&submissions).unwrap();
    let forgetful = format!("BEGIN {{ forgets = 1 }}{SEARCH}");
    for (name, script) in [("=s001", "BEGIN { while (1) {} }"), ("s002", SEARCH), ("s003", &forgetful), (".hidden", "")]
    {
        std::fs::write(submissions.join(name), script).unwrap();
    }
    let outcome = folder.run("check --folder in --cases 30 --time-limit 4 --timeout 60 --csv rows.csv -- awk -f {}");
    let rows = folder.read("rows.csv");
    let starts: Vec<Vec<&str>> = rows.lines().skip(1).map(|row| row.split(',').take(2).collect()).collect();
    assert_eq!(starts, [["'=s001", "time"], ["s002", "pass"], ["s003", "wrong"]], "{rows}");
    assert!(outcome.code == Some(1) && outcome.err.contains("2 of 3 submissions failed"), "{}", outcome.err);
    assert!(outcome.out.contains("passed the limit of 4 s"), "{}", outcome.out);
    assert!(folder.run("check --folder in -- awk").err.contains("needs {}"));
    assert!(folder.run("check --folder in --json").out.contains(r#""kind":"start""#));
}
