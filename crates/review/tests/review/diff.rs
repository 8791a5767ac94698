//! A diff's figures beside those of building each side whole.

use crate::input_support::seeded;
use crate::{load, rule, rules};
use acscope_input::Dialect::{self, Snort3, Suricata};
use acscope_review::diff::{Change, Diff, Side};
use acscope_sensor::{Figures, Report, ShapeCache};
use proptest::prelude::*;

fn diff(dialect: Dialect, old: &str, new: &str) -> Diff {
    let sides = [old, new].map(|text| load(dialect, text));
    Diff::new(sides.each_ref().map(|(parsed, loaded)| Side { parsed, loaded }), &mut ShapeCache::default(), &mut |_| {})
}

fn built(dialect: Dialect, text: &str) -> Figures {
    Report::new(load(dialect, text).1.plan, &mut ShapeCache::default()).total()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn each_added_rule_costs_what_building_without_it_saves(
        words in prop::collection::vec(("[abcdefgA]{1,2}[ab]{0,4}", any::<bool>()), 2..14),
        is_snort in any::<bool>(),
    ) {
        let (dialect, nocase) = if is_snort { (Snort3, ", nocase") } else { (Suricata, "; nocase") };
        let write = |(sid, (word, folds)): (usize, &(String, bool))| {
            rule(sid, &format!("content:\"{word}\"{};", if *folds { nocase } else { "" }))
        };
        let lines: Vec<String> = (1..).zip(&words).map(write).collect();
        let (found, whole) = (diff(dialect, &lines[0], &lines.concat()), built(dialect, &lines.concat()));
        prop_assert_eq!((found.total.before, found.total.after), (built(dialect, &lines[0]), whole));
        prop_assert_eq!(found.rules.len(), lines.len() - 1);
        prop_assert!(found.rules.is_sorted_by_key(|rule| -rule.bytes));
        for added in &found.rules {
            let mut others = lines.clone();
            others.remove(added.places[1].unwrap());
            let without = built(dialect, &others.concat());
            let figures = |all: Figures| [all.states, all.match_states, all.total_bytes()].map(|figure| figure as i64);
            let saved: [i64; 3] = std::array::from_fn(|index| figures(whole)[index] - figures(without)[index]);
            prop_assert_eq!([added.states, added.match_states, added.bytes], saved, "{}", &added.rule);
        }
    }
}

#[test]
fn rules_pair_by_sid_wherever_they_stand() {
    let content = |word| format!("content:\"{word}\";");
    let old = [(1, "kept-as-is"), (2, "removed"), (3, "changed")].map(|(sid, word)| rule(sid, &content(word)));
    let new = [(4, "a-long-new-one"), (3, "changed!"), (1, "kept-as-is")].map(|(sid, word)| rule(sid, &content(word)));
    let found = diff(Suricata, &old.concat(), &new.concat().replace('\n', "\r\n\r\n"));
    let changes = found.rules.iter().map(|rule| (&*rule.rule, rule.change, rule.states.signum()));
    assert_eq!(
        Vec::from_iter(changes),
        [("1:4", Change::Added, 1), ("1:3", Change::Changed, 1), ("1:2", Change::Removed, -1)]
    );
    assert!(diff(Suricata, &old.concat(), &old.concat()).headline().starts_with("No rule differs"));
}

#[test]
fn findings_are_of_the_change_and_of_what_it_breaks() {
    let kept = [r#"content:"x";"#, r#"content:"needs-it"; flowbits:isset,seen;"#];
    let [old, new] =
        [r#"content:"sets-it"; flowbits:set,seen;"#, r#"content:"y";"#].map(|last| rules(&[kept[0], kept[1], last]));
    let found = diff(Suricata, &old, &new).findings;
    assert_eq!(
        Vec::from_iter(found.iter().map(|one| (one.line, one.code.name))),
        [(2, "unset-flowbit"), (3, "short-fast-pattern")]
    );
}

#[test]
fn a_rule_that_makes_most_new_match_states_is_named() {
    let old = rules(&[r#"content:"A|00 00 00 00 00 00 00 00 00 00 00 00|Z";"#]);
    let added = [rule(2, r#"content:"first";"#), rule(3, r#"content:"|00|";"#), rule(4, r#"content:"third";"#)];
    let markdown = acscope_review::markdown::of(&diff(Snort3, &old, &(old.clone() + &added.concat())).section(""));
    let names_it = |line: &str| line.starts_with("Rule 1:3") && line.contains("86%") && line.ends_with("match states.");
    assert!(markdown.lines().any(names_it), "{markdown}");
}

#[test]
fn a_side_that_shows_no_dialect_takes_the_others() {
    let sensor = |old: &str, new: &str| {
        let sides = [old, new].map(|options| crate::input_support::read_plain(rule(1, options)));
        acscope_review::configs(sides.each_ref(), "").ok().map(|configs| configs.map(|config| config.dialect()))
    };
    let (plain, suricata, snort) = (r#"content:"abc";"#, r#"content:"abc"; endswith;"#, r#"content:"abc", nocase;"#);
    assert_eq!([sensor(plain, suricata), sensor(plain, r#"content:"abc"; nocase;"#)], [Some([Suricata; 2]); 2]);
    assert_eq!([sensor(snort, plain), sensor(snort, suricata)], [Some([Snort3; 2]), None]);
}
