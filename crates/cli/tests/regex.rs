//! The regex design on the command line.

mod support;

use serde_json::json;
use support::Folder;

const RULES: &str = r#"alert tcp any any -> any any (pcre:"/(\w+)=\1/"; sid:1;)
alert tcp any any -> any any (pcre:"/^USER\s[^\n]{3}/smiR"; sid:2;)
alert tcp any any -> any any (pcre:!"/(ab)+c/"; pcre:"/^USER\s[^\n]{3}/smiR"; sid:3;)
"#;

#[test]
fn the_patterns_of_rules_are_numbered_without_the_refused() {
    let folder = Folder::with(&[("rules", RULES), ("text", "x\nuser ababc")]);
    let scan = folder.json("scan rules --text text --design regex");
    assert_eq!(scan["patterns"], json!([r"/^USER\s[^\n]{3}/smiR", "/(ab)+c/"]));
    assert_eq!((&scan["matches"], &scan["on_nfa"]), (&json!([[0, 10], [1, 12]]), &json!([1])));
    assert_eq!(scan["refused"][0]["line"], 1);
    assert!(scan["refused"][0]["message"].as_str().unwrap().contains("back-reference"));
    assert_eq!(folder.json("scan rules --text text --design regex --count")["counts"], json!([1, 1]));
    assert!(folder.run("scan rules --text text --design regex").out.contains("sid 2, 3"));
    let trace = folder.json("trace rules --text text --design regex");
    assert_eq!(trace["steps"].as_array().unwrap().last().unwrap()["matches"], json!([[1, 12]]));
}

#[test]
fn a_gap_spans_any_length_of_text() {
    let text = format!("AB{}bc", "-".repeat(3 << 20));
    let folder = Folder::with(&[("gaps", "ab*bc\n"), ("text", &text)]);
    let matches = |more: &str| folder.json(&format!("scan gaps --text text --design regex{more}"))["matches"].clone();
    assert_eq!(matches(" --format gaps --nocase"), json!([[0, text.len()]]));
    assert_eq!([matches(" --format gaps"), matches(" --nocase")], [json!([]), json!([])]);
}

#[test]
fn input_with_nothing_to_run_exits_with_2() {
    let folder = Folder::with(&[("refused", "a(?=b)\n"), ("rules", "alert tcp any any -> any any (content:\"a\";)\n")]);
    for (line, cause) in [
        ("scan refused --format pcre", "line 1: refused: it has look-around"),
        ("scan rules", "no pattern"),
        ("trace rules", "no pattern"),
        ("scan words --matches leftmost-first", "no leftmost filter"),
    ] {
        let outcome = folder.run(&format!("{line} --text text --design regex"));
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{line}: {}", outcome.err);
    }
}
