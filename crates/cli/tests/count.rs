//! `acscope scan --count`, and the layouts as designs.

mod support;

use acscope_engines::{LAYOUTS, comparable_designs};
use serde_json::json;
use support::Folder;

#[test]
fn every_design_counts_mixed_case_alike() {
    let contents = "content:\"GET\";\ncontent:\"get\"; nocase;\ncontent:\"et\";\n";
    let folder = Folder::with(&[("contents", contents), ("requests", "GET get Get GET")]);
    for id in comparable_designs().map(|design| design.id) {
        let counted = folder.json(&format!("scan contents --text requests --count --design {id}"));
        assert_eq!(counted, json!({"count": 8, "counts": [2, 4, 2]}), "{id}");
    }
}

#[test]
fn a_count_obeys_a_filter_and_prints_only_keywords_that_match() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.json("scan words --text text --count --matches leftmost-first")["counts"], json!([0, 1, 0, 0]));
    let table = folder.run("scan words --text text --count").out;
    assert!(table.contains("hers") && !table.contains("his") && table.ends_with("3 matches.\n"), "{table}");
}

#[test]
fn a_layouts_cost_says_what_a_sensor_does() {
    let folder = Folder::with(&[]);
    for layout in LAYOUTS {
        let table = folder.run(&format!("cost words --design {}", layout.id)).out;
        assert!(table.contains("Hyperscan is not modelled"), "{table}");
    }
}
