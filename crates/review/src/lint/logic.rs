//! Rules that load, and cannot fire, add nothing, or can stall the sensor.

use super::{Linter, codes};
use acscope_alerts::{RuleSet, backtracks_without_end};
use acscope_engines::Keyword;
use acscope_input::rules::{Rule, RuleOption};
use rustc_hash::{FxHashMap, FxHashSet};

/// The options that have no bearing on when a rule fires.
const REMARKS: &[&str] =
    &["msg", "sid", "gid", "rev", "reference", "metadata", "classtype", "priority", "rem", "target", "fast_pattern"];

/// One option, in a form that its spelling does not change.
#[derive(PartialEq, Eq, Hash)]
enum Tested<'a> {
    Content(&'a Keyword, bool, &'a acscope_input::rules::Position),
    Other(&'a str, Vec<String>),
}

fn tested(rule: &Rule) -> (String, Vec<Tested<'_>>) {
    let mut contents = rule.contents.iter();
    let options =
        rule.options.iter().filter(|option| !REMARKS.contains(&option.name.as_str())).filter_map(|option| match option
            .name
            .as_str()
        {
            "content" => {
                contents.next().map(|content| Tested::Content(&content.keyword, content.negated, &content.position))
            }
            "uricontent" => contents.next().map(|_| Tested::Other(&option.name, vec![option.to_string()])),
            "nocase" | "offset" | "depth" | "distance" | "within" | "startswith" | "endswith" => None,
            "pcre" => Some(Tested::Other(&option.name, vec![option.to_string()])),
            name => {
                let mut words: Vec<String> = option.arguments().collect();
                words.sort_by_key(|word| (name == "flow").then(|| word.clone()));
                Some(Tested::Other(name, words))
            }
        });
    (rule.header_text(), options.collect())
}

/// The operation of a `flowbits` option, and its bits.
fn flowbits(option: &RuleOption) -> Option<(String, Vec<String>)> {
    let mut arguments = Some(option).filter(|option| option.name == "flowbits")?.arguments();
    Some((arguments.next()?, arguments.next()?.split(['|', '&']).map(|name| name.trim().into()).collect()))
}

impl Linter<'_> {
    pub(super) fn check_logic(&mut self, places: &[usize]) {
        let rules = &self.parsed.rules;
        let checked = RuleSet::new(places.iter().map(|&place| (place, &rules[place])), &self.loaded.plan.config);
        for &place in places {
            if let Some(why) = checked.contradiction(place) {
                self.report(place, rules[place].line, &codes::NEVER_FIRES, &format!("This rule can never fire: {why}"));
            }
            for pcre in rules[place].pcres.iter().filter(|pcre| backtracks_without_end(&pcre.source)) {
                let reason = "The pcre repeats a group that can read the same bytes in two ways, so a near miss makes it backtrack until the sensor gives up";
                self.report(place, pcre.line, &codes::BACKTRACKING, reason);
            }
        }
    }

    /// Of two equal rules the later has the finding, unless only the earlier is wanted.
    pub(super) fn check_copies(&mut self, places: &[usize], is_wanted: &dyn Fn(usize) -> bool) {
        let rules = &self.parsed.rules;
        let mut first = FxHashMap::default();
        for &place in places {
            let original = *first.entry(tested(&rules[place])).or_insert(place);
            let (copy, original) = if is_wanted(place) { (place, original) } else { (original, place) };
            if copy != original {
                let reason = format!(
                    "Rule {}, at {}, tests just the same",
                    rules[original].id(),
                    self.whereabouts(original, copy)
                );
                self.report(copy, rules[copy].line, &codes::COPIED, &reason);
            }
        }
    }

    pub(super) fn check_flowbits(&mut self, places: &[usize]) {
        let rules = &self.parsed.rules;
        let uses = || {
            places.iter().flat_map(|&place| {
                rules[place].options.iter().filter_map(move |option| Some((place, option, flowbits(option)?)))
            })
        };
        let set: FxHashSet<String> = uses()
            .filter(|(.., (operation, _))| ["set", "toggle"].contains(&operation.as_str()))
            .flat_map(|(.., (_, names))| names)
            .collect();
        for (place, option, (operation, names)) in uses().filter(|(.., (operation, _))| operation.starts_with("is")) {
            let Some(unset) = names.iter().find(|name| !set.contains(*name)) else { continue };
            let effect = match operation.as_str() {
                "isset" if option.value.contains(&b'|') && names.iter().any(|name| set.contains(name)) => {
                    "that choice never holds"
                }
                "isset" => "this rule never fires",
                _ => "the test always holds",
            };
            let finding = self.report(
                place,
                option.line,
                &codes::UNSET_FLOWBIT,
                &format!("No rule sets the flowbit “{unset}”, so {effect}"),
            );
            let is_near = |name: &&String| {
                name.len().abs_diff(unset.len()) <= 1
                    && name.len() < 100
                    && (name.eq_ignore_ascii_case(unset) || strsim::osa_distance(name, unset) <= 1)
            };
            if let Some(near) = set.iter().filter(is_near).min() {
                finding.remedy = format!("Write “{near}”, which a rule sets, or load the rule that sets this one.");
            }
        }
    }
}
