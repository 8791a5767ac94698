//! Our figures beside those that the real sensors printed.

mod support;

use acscope_input::Dialect;
use acscope_sensor::Report;
use serde_json::{Map, Value, json};
use std::path::{Path, PathBuf};

/// Without `ACSCOPE_CORPUS` the test says that it is skipped; in CI it fails.
fn corpus() -> Option<PathBuf> {
    let root = std::env::var_os("ACSCOPE_CORPUS");
    assert!(root.is_some() || std::env::var_os("CI").is_none(), "CI must set ACSCOPE_CORPUS");
    if root.is_none() {
        eprintln!("skipped: ACSCOPE_CORPUS is not set");
    }
    root.map(PathBuf::from)
}

/// Holds each run's counts, and the first run's fast patterns, to the record; `more` checks what one sensor has besides.
fn check(corpus: &Path, rules: &str, record: &str, more: impl Fn(&Report, &Value)) {
    let file = std::fs::read(corpus.join("sensors").join(record)).unwrap();
    let record: Value =
        serde_json::from_reader(std::io::BufReader::new(flate2::read::GzDecoder::new(&file[..]))).unwrap();
    let dialect: Dialect = record["sensor"].as_str().unwrap().parse().unwrap();
    let parsed = support::read_as(dialect, &[(rules, &std::fs::read(corpus.join(rules)).unwrap())]);
    assert_eq!(parsed.diagnostics, []);
    for (place, run) in record["runs"].as_array().unwrap().iter().enumerate() {
        let options: Vec<_> =
            run["options"].as_object().unwrap().iter().map(|(name, value)| (name, value.to_string())).collect();
        let options: Vec<_> = options.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        let report = support::report_of(&parsed, dialect, &options);
        assert_eq!(report.plan.refused, []);
        let total = report.total();
        let counts = [
            ("rules", report.plan.rules.len() as u64),
            ("instances", total.instances),
            ("patterns", total.patterns),
            ("pattern_chars", total.pattern_chars),
            ("states", total.states),
            ("match_states", total.match_states),
        ];
        for (name, ours) in counts {
            assert!(
                run[name].as_u64().is_none_or(|theirs| theirs == ours),
                "{options:?}: {name} {ours}, not {}",
                run[name]
            );
        }
        // Snort prints six digits of each size.
        for (name, ours) in [("table_bytes", total.table_bytes), ("total_bytes", total.total_bytes())] {
            let near = |theirs: u64| theirs.abs_diff(ours) <= theirs / 100_000;
            assert!(run[name].as_u64().is_none_or(near), "{options:?}: {name} {ours}, not {}", run[name]);
        }
        more(&report, run);
        if place == 0 {
            let ours = report.plan.rules.iter().map(|loaded| {
                let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
                let patterns =
                    loaded.patterns.iter().map(|one| json!({"buffer": loaded.buffer, "hex": hex(&one.keyword.bytes)}));
                (parsed.rules[loaded.rule].id(), patterns.collect())
            });
            let ours: Map<String, Value> = ours.collect();
            for (id, theirs) in record["fast_patterns"].as_object().unwrap() {
                assert_eq!(ours.get(id), Some(theirs), "{id}");
            }
        }
    }
}

#[test]
fn snort_3_prints_the_same_summary_of_the_community_rules() {
    let Some(corpus) = corpus() else { return };
    check(&corpus, "snort3-community/snort3-community.rules", "snort3-community.json.gz", |report, run| {
        let summary = report.summary();
        assert_eq!(summary.trim_start_matches('-').trim(), run["summary"].as_str().unwrap().trim());
    });
}

#[test]
fn suricata_builds_the_same_automata_from_the_et_rules() {
    let Some(corpus) = corpus() else { return };
    check(&corpus, "et-open/et-open.tar.gz", "suricata-et-open.json.gz", |report, run| {
        let figures = report.figures(report.plan.config.method());
        let mut ours: Vec<[u64; 3]> = figures.map(|one| [one.patterns, one.states, one.table_bytes]).collect();
        let mut theirs: Vec<[u64; 3]> = serde_json::from_value(run["automata"].clone()).unwrap();
        ours.sort_unstable();
        theirs.sort_unstable();
        assert_eq!(ours, theirs);
    });
}
