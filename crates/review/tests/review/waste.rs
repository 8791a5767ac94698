//! A suggested rewriting does what it promises.

use crate::load;
use acscope_alerts::Inspection;
use acscope_input::Dialect::Suricata;
use acscope_review::alerts::{example_traffic, suggestions};
use acscope_sensor::{Report, ShapeCache};

#[test]
fn a_rewritten_rule_keeps_its_alerts_and_has_the_promised_wake_ups_and_memory() {
    let run = |text: &str| {
        let (parsed, loaded) = load(Suricata, text);
        let (rules, traffic) = (loaded.rules(&parsed), example_traffic(&loaded.plan.config));
        let findings = Inspection::new(rules, &traffic).finish(rules, &traffic);
        let found = suggestions(&parsed, &loaded, &traffic, &findings, &mut |_| {}).unwrap();
        (findings, found, Report::new(loaded.plan, &mut ShapeCache::default()).total().total_bytes() as i64)
    };
    let written = r#"alert http any any -> any any (http.uri.raw; content:"admin"; content:"../"; distance:0; sid:1;)"#;
    let (before, found, old_bytes) = run(written);
    let (after, further, new_bytes) = run(&found[0].rewritten.to_string());
    assert_eq!((before.fires.len(), &before.fires), (1, &after.fires));
    assert_eq!([found[0].wake_ups, [before.rules[0].wake_ups, after.rules[0].wake_ups]], [[4, 1]; 2]);
    assert_eq!((found[0].bytes, further.len()), (new_bytes - old_bytes, 0));
}
