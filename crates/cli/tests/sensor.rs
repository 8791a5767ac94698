//! `acscope sensor`

mod support;

use serde_json::json;
use support::Folder;

const RULES: &str = "\
alert tcp any any -> any $HTTP_PORTS (flow:to_server; content:\"Abc\"; sid:1;)
alert tcp any any -> any $HTTP_PORTS (flow:to_server; content:\"aBC\"; sid:2;)
alert tcp any any -> any any (dsize:0; sid:3;)
alert tcp any any -> any any (contnet:\"a\"; sid:4;)
";

#[test]
fn the_json_has_the_figures_and_each_loaded_rules_fast_pattern() {
    let folder = Folder::with(&[("a.rules", RULES)]);
    let json = folder.json("sensor a.rules --dialect snort3");
    let keys = ["rules", "instances", "patterns", "pattern_chars", "states", "match_states", "table_bytes"];
    assert_eq!(keys.map(|key| json[key].as_u64().unwrap()), [3, 1, 2, 7, 4, 1, 4 * (2 * 4 + 256 + 2)]);
    let pattern = |hex| json!([{"buffer": "pkt_data", "hex": hex}]);
    assert_eq!(json["fast_patterns"], json!({"1:1": pattern("416263"), "1:2": pattern("614243"), "1:3": []}));
    assert_eq!((&json["diagnostics"][0]["line"], &json["automata"][0]["rules"]), (&json!(4), &json!(["1:1", "1:2"])));
    assert_eq!(folder.json("sensor a.rules --dialect suricata")["fast_patterns"]["1:1"][0]["buffer"], "payload");
}

#[test]
fn the_text_is_in_the_sensors_words_and_refusals_go_to_standard_error() {
    let folder = Folder::with(&[("a.rules", RULES)]);
    let snort = folder.run("sensor a.rules --dialect snort3 --set search_method=ac_full");
    assert!(snort.out.contains("search engine (ac_full)\n") && snort.out.contains("\n                   states: 4\n"));
    assert!(
        snort.err.contains("a.rules, line 4: error: Snort 3 does not load this rule: there is no option “contnet”")
    );
    let suricata = folder.run("sensor a.rules --dialect suricata");
    assert!(suricata.out.contains("3 rules successfully loaded, 1 rules failed"), "{}", suricata.out);
}

#[test]
fn a_line_that_is_no_rule_counts_as_failed() {
    let folder = Folder::with(&[("a.rules", &format!("alert tcp any -> (sid:9;)\n{RULES}"))]);
    let suricata = folder.run("sensor a.rules --dialect suricata");
    assert!(suricata.out.contains("3 rules successfully loaded, 2 rules failed"), "{}", suricata.out);
    assert!(suricata.err.contains("a.rules, line 1: error"), "{}", suricata.err);
}

#[test]
fn includes_are_followed_once_and_the_configuration_is_used() {
    let folder = Folder::with(&[
        ("all.rules", "include a.rules\ninclude ./all.rules\n"),
        ("a.rules", RULES),
        ("snort.lua", "include 'ports.lua'\nsearch_engine = { max_pattern_len = 2 }"),
        ("ports.lua", "HTTP_PORTS = '8 9'"),
    ]);
    let json = folder.json("sensor all.rules --dialect snort3 --config snort.lua");
    assert_eq!(
        (&json["rules"], &json["states"], &json["automata"][0]["group"]),
        (&json!(3), &json!(3), &json!("to ports 8:9"))
    );
    assert_eq!(folder.json("sensor a.rules --config snort.lua --set max_pattern_len=0")["states"], 4);
}

#[test]
fn a_change_is_the_difference_of_two_runs() {
    let added = "alert udp any any -> any 53 (content:\"more\"; sid:9;)";
    let folder = Folder::with(&[("a.rules", RULES), ("b.rules", added)]);
    let arguments =
        ["sensor", "a.rules", "--dialect", "suricata", "--json", "--add", added, "--change", "mpm-algo=ac-ks"];
    let json: serde_json::Value = serde_json::from_str(&folder.run_with(&arguments, b"").out).unwrap();
    let both = folder.json("sensor a.rules b.rules --dialect suricata --set mpm-algo=ac-ks");
    assert_eq!(json["change"]["old"]["total_bytes"], json["total_bytes"]);
    assert_eq!(json["change"]["new"]["total_bytes"], both["total_bytes"]);
}

#[test]
fn what_cannot_be_answered_exits_2_with_the_reason() {
    let folder = Folder::with(&[
        ("a.rules", RULES),
        ("bad.yaml", "a: b: c"),
        ("bad.rules", "alert tcp any any -> any any (content:\"a\";)"),
    ]);
    for (line, reason) in [
        ("sensor words", "no rules"),
        ("sensor a.rules --dialect snort2", "not modelled"),
        ("sensor a.rules --dialect suricata --set mpm-algo=hs", "Hyperscan"),
        ("sensor a.rules --dialect suricata --set split_any_any=false", "sgh-mpm-context"),
        ("sensor a.rules --config words", ".yaml"),
        ("sensor a.rules --config bad.yaml", "bad.yaml, line 1"),
        ("sensor a.rules --add nonsense", "--add, line 1"),
        ("sensor bad.rules --dialect suricata", "loads none"),
    ] {
        let outcome = folder.run(line);
        assert!(outcome.code == Some(2) && outcome.err.contains(reason), "{line}: {}", outcome.err);
    }
}
