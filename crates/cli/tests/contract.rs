//! The JSON and the exit codes that scripts rely on.

mod support;

use acscope_engines::DESIGNS;
use serde_json::json;
use support::Folder;

#[test]
fn keywords_lists_what_loads_and_what_does_not() {
    let rules =
        "alert tcp any any -> any any (content:\"h|65|\"; nocase;)\nalert tcp any any -> any any (content:\"|zz|\";)\n";
    let listed = Folder::with(&[("rules", rules)]).json("keywords rules");
    assert_eq!((&listed["keywords"][0]["hex"], &listed["keywords"][0]["nocase"]), (&json!("6865"), &json!(true)));
    assert_eq!((listed["keywords"].as_array().unwrap().len(), &listed["diagnostics"][0]["line"]), (1, &json!(2)));
}

#[test]
fn every_design_scans_costs_and_traces() {
    let folder = Folder::with(&[]);
    let cost = folder.json("cost words");
    assert_eq!((&cost["keywords"], &cost["characters"]), (&json!(4), &json!(12)));
    assert_eq!(cost["designs"]["classic"]["paper_bits"], 10_240);
    for id in DESIGNS.iter().map(|design| design.id).filter(|&id| id != "regex") {
        let scan = folder.json(&format!("scan words --text text --design {id}"));
        assert_eq!(scan["matches"], json!([[1, 1, 4], [0, 2, 4], [3, 2, 6]]), "{id}");
        let tables = cost["designs"][id]["tables"].as_array().unwrap();
        let sum: u64 = tables.iter().map(|table| table["bits"].as_u64().unwrap()).sum();
        assert_eq!(cost["designs"][id]["total_bits"], sum, "{id}");
        let trace = folder.json(&format!("trace words --text text --design {id}"));
        assert!(
            trace["steps"].as_array().unwrap().iter().any(|step| step["says"].as_str().unwrap().contains("“hers”")),
            "{id}"
        );
    }
}

#[test]
fn a_text_streams_from_standard_input_across_its_pieces() {
    let text = "x".repeat(65_534) + "ushers";
    let outcome = Folder::with(&[])
        .run_with(&["scan", "words", "--text", "-", "--json", "--matches", "leftmost-longest"], text.as_bytes());
    assert_eq!(outcome.out, "{\"matches\":[[1,65535,65538]]}\n");
}

#[test]
fn wrong_usage_and_unusable_input_exit_with_2_and_say_why() {
    let folder = Folder::with(&[("empty", "")]);
    for (line, cause) in [
        ("cost empty", "no keywords"),
        ("cost missing", "cannot open missing"),
        ("cost words --set form=round", "form must be one of goto, table"),
        ("cost words --set colour=red", "no design has a setting “colour”"),
        ("scan - --text -", "cannot both be standard input"),
        ("scan words --text text --design nope", "possible values"),
    ] {
        let outcome = folder.run(line);
        assert!(
            outcome.code == Some(2) && outcome.err.contains(cause) && outcome.out.is_empty(),
            "{line}: {}",
            outcome.err
        );
    }
    assert_eq!(folder.json("scan words --text empty"), json!({"matches": []}));
}
