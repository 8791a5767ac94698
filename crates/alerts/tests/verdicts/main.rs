//! Which rules fire, on typed payloads, on captures of our own making, and beside a real sensor's alerts.

#[path = "../../../input/tests/support/mod.rs"]
mod input_support;

mod options;
mod properties;
mod recorded;
mod traffic;

use acscope_alerts::{Explanation, Findings, Inspection, RuleSet, Traffic, Verdict};
use acscope_input::text::read_captures;
use acscope_input::{Dialect, Format, ParsedInput};
use acscope_sensor::{Config, Plan};

/// Rules that their sensor loads, every one.
struct Sensor {
    parsed: ParsedInput,
    config: Config,
    rules: RuleSet,
}

impl Sensor {
    fn of(dialect: Dialect, text: impl AsRef<[u8]>) -> Self {
        let parsed = input_support::read_as(text, |options| {
            (options.dialect, options.format) = (Some(dialect), Some(Format::Rules))
        });
        let config = Config::new(dialect);
        let plan = Plan::new(&parsed.rules, &config).unwrap();
        assert_eq!((&parsed.diagnostics[..], &plan.refused[..]), (&[][..], &[][..]));
        let rules = RuleSet::of_plan(&plan, &parsed.rules, &Vec::from_iter(0..parsed.rules.len()));
        Self { parsed, config, rules }
    }

    /// Rules from their headers, less the action, and their options.
    fn numbered(dialect: Dialect, rules: &[(&str, &str)]) -> Self {
        let lines = (1..).zip(rules).map(|(sid, (header, options))| format!("alert {header} ({options} sid:{sid};)\n"));
        Self::of(dialect, lines.collect::<String>())
    }

    fn capture(&self, file: Vec<u8>) -> Traffic {
        Traffic::of_capture(&read_captures([(String::new(), file)]).unwrap(), &self.config)
    }

    fn inspect(&self, traffic: &Traffic) -> Findings {
        Inspection::new(&self.rules, traffic).finish(&self.rules, traffic)
    }

    fn explain(&self, rule: usize, traffic: &Traffic, packet: usize) -> Explanation {
        self.rules.explain(rule, &self.parsed.rules[rule], traffic, packet).unwrap()
    }
}

/// `yes`, `no`, or the option that leaves it undecided.
fn verdict(findings: &Findings, rule: usize) -> &str {
    match findings.undecided.iter().find(|one| one.rule == rule) {
        _ if findings.fires.iter().any(|alert| alert.rule == rule) => "yes",
        Some(undecided) => &undecided.reason.option,
        None => "no",
    }
}

/// The verdict on one rule and a typed payload, which its explanation must share.
fn judge(dialect: Dialect, options: &str, payload: &[u8]) -> (String, Explanation) {
    let sensor = Sensor::numbered(dialect, &[("tcp any any -> any any", options)]);
    let traffic = Traffic::of_text(payload, &sensor.config);
    let (findings, explanation) = (sensor.inspect(&traffic), sensor.explain(0, &traffic, 1));
    let explained = match &explanation.verdict {
        Verdict::Fires => "yes",
        Verdict::DoesNotFire => "no",
        Verdict::Undecided(reason) => &reason.option,
    };
    assert_eq!(explained, verdict(&findings, 0), "{options}");
    (explained.into(), explanation)
}
