//! Our verdicts beside the alerts that Suricata raised.

use crate::input_support::corpus;
use crate::{Sensor, verdict};
use acscope_alerts::Verdict;
use acscope_input::Dialect;
use serde_json::Value;
use std::path::Path;

fn record(root: &Path, name: &str) -> Vec<Value> {
    let file = std::fs::read(root.join("sensors").join(name)).unwrap();
    serde_json::from_reader(std::io::BufReader::new(flate2::read::GzDecoder::new(&file[..]))).unwrap()
}

/// Fails on a wrong verdict. Returns the number of Suricata's alerts, and of those that are decided.
fn compare(root: &Path, sensor: &Sensor, case: &Value) -> [usize; 2] {
    let name = case["capture"].as_str().unwrap();
    let traffic = sensor.capture(std::fs::read(root.join("traffic").join(name)).unwrap());
    let (findings, theirs) = (sensor.inspect(&traffic), case["fires"].as_array().unwrap());
    let mut decided = 0;
    for (place, rule) in sensor.parsed.rules.iter().enumerate() {
        let (ours, alerts) = (verdict(&findings, place), theirs.contains(&rule.id().into()));
        assert_ne!(ours, if alerts { "no" } else { "yes" }, "{name}: {rule}");
        if let Some(alert) = findings.fires.iter().find(|alert| alert.rule == place) {
            assert_eq!(sensor.explain(place, &traffic, alert.packet).verdict, Verdict::Fires, "{name}: {rule}");
            decided += 1;
        }
    }
    [theirs.len(), decided]
}

fn sum(counts: impl Iterator<Item = [usize; 2]>) -> [usize; 2] {
    counts.fold([0; 2], |sum, one| [sum[0] + one[0], sum[1] + one[1]])
}

#[test]
fn rules_on_the_edge_of_firing_get_no_wrong_verdict() {
    let Some(root) = corpus("") else { return };
    let [alerts, decided] = sum(record(&root, "alerts-made.json.gz").iter().map(|case| {
        let rules: Vec<&str> = case["rules"].as_array().unwrap().iter().map(|rule| rule.as_str().unwrap()).collect();
        compare(&root, &Sensor::of(Dialect::Suricata, rules.join("\n")), case)
    }));
    println!("{decided} of {alerts} alerts are decided");
    assert!(alerts > 0 && 100 * decided >= 99 * alerts);
}

#[test]
fn the_et_rules_raise_suricatas_alerts_and_most_rules_are_evaluated_whole() {
    let Some(root) = corpus("") else { return };
    let load = |dialect, file| Sensor::of(dialect, std::fs::read(root.join(file)).unwrap());
    let et = load(Dialect::Suricata, "et-open/et-open.tar.gz");
    assert_eq!(sum(record(&root, "alerts-et-open.json.gz").iter().map(|case| compare(&root, &et, case))), [2, 2]);
    for Sensor { rules, .. } in [et, load(Dialect::Snort3, "snort3-community/snort3-community.rules")] {
        println!("{} of {} rules are evaluated whole", rules.fully_evaluated(), rules.len());
        assert!(4 * rules.fully_evaluated() >= 3 * rules.len());
    }
}
