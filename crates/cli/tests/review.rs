//! `acscope alerts`, `lint` and `diff`.

mod support;

use serde_json::{Value, json};
use support::Folder;

const OLD: &str = include_str!("../../../static/examples/alerts.rules");
const ADDED: &str = "alert tcp any any -> any any (msg:\"Refused\"; content:\"denied\"; sid:6;)\n\
    alert tcp any any -> any any (content:\"backup\"; geoip:src,IS; sid:7;)\n\
    alert tcp any any -> any any (content:\"admin\"; depth:4; sid:8;)\n";

fn folder() -> Folder {
    let new = OLD.replace("depth:20", "depth:8") + ADDED;
    let folder = Folder::with(&[("old.rules", OLD), ("new.rules", &new)]);
    std::fs::write(folder.0.path().join("shop.pcap"), acscope_alerts::example::capture()).unwrap();
    folder
}

fn column<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|one| &one[key]).collect()
}

#[test]
fn alerts_lists_what_fires_and_what_is_undecided() {
    let found = folder().json("alerts new.rules --text shop.pcap");
    assert_eq!(column(&found["fires"], "rule"), ["1:4", "1:1", "1:6"]);
    assert_eq!(found["fires"][0], json!({"rule": "1:4", "packet": 1}));
    assert_eq!([column(&found["undecided"], "rule"), column(&found["undecided"], "option")], [["1:7"], ["geoip"]]);
    assert_eq!(column(&found["refused"], "rule"), ["1:8"]);
}

#[test]
fn alerts_explains_a_rule_and_names_one_that_it_cannot() {
    let folder = folder();
    let told = folder.run("alerts new.rules --text shop.pcap --explain 1:2 --packet 31");
    assert!(told.out.contains("“admin” is at 14, but depth 8 ends the search at 8."), "{}{}", told.out, told.err);
    for (flags, cause) in [("99", "99"), ("8", "depth 4 is shorter"), ("2 --packet 999", "999")] {
        let refusal = folder.run(&format!("alerts new.rules --text shop.pcap --explain {flags}"));
        assert!(refusal.code == Some(2) && refusal.err.lines().last().unwrap().contains(cause), "{}", refusal.err);
    }
    assert_eq!(folder.run("alerts words --text shop.pcap").code, Some(2));
}

#[test]
fn lint_prints_its_json_and_exits_by_severity() {
    let folder = folder();
    let failed = folder.run("lint new.rules --json");
    let findings = &serde_json::from_str::<Value>(&failed.out).unwrap()["findings"];
    let last = findings.as_array().unwrap().last().unwrap();
    let fields = ["file", "line", "rule", "code", "severity"].map(|key| last[key].clone());
    assert_eq!((failed.code, json!(fields)), (Some(1), json!(["new.rules", 9, "1:8", "impossible-content", "error"])));
    let codes =
        ["old.rules", "old.rules --fail-on warning", "new.rules --ignore impossible-content@8", "old.rules --ignore x"];
    assert_eq!(codes.map(|line| folder.run(&format!("lint {line}")).code.unwrap()), [0, 1, 0, 2]);
}

#[test]
fn a_diff_adds_up_to_two_runs_of_sensor_and_tells_alerts_gained_and_lost() {
    let folder = folder();
    let diff = folder.json("diff old.rules new.rules --text shop.pcap");
    let [old, new] = ["old", "new"].map(|side| folder.json(&format!("sensor {side}.rules --dialect suricata")));
    assert_eq!(diff["total_bytes"], json!({"old": old["total_bytes"], "new": new["total_bytes"]}));
    assert_eq!(column(&diff["findings"], "rule"), ["1:8"]);
    assert_eq!(
        [column(&diff["alerts"]["gained"], "rule"), column(&diff["alerts"]["lost"], "rule")],
        [["1:6"], ["1:2"]]
    );
    let growth = new["total_bytes"].as_u64().unwrap() - old["total_bytes"].as_u64().unwrap();
    let flags = [format!("--max-growth {growth}"), format!("--max-growth {}", growth - 1), "--fail-on error".into()];
    assert_eq!(flags.map(|flag| folder.run(&format!("diff old.rules new.rules {flag}")).code.unwrap()), [0, 1, 1]);
    assert!(folder.run("diff old.rules new.rules").out.starts_with("3 rules added and 1 rule changed: +"));
    assert_eq!(folder.run("diff old.rules").code, Some(2));
}
