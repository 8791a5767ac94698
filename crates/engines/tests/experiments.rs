//! Counters, and groups of one's own.

mod support;

use acscope_engines::{Counters, Keywords, Settings, all_designs, design, keyword_designs, naive};
use proptest::prelude::*;
use support::{dice, keywords_and_text, seeded, settings_from};

fn counters(id: &str, settings: &[(&str, &str)], words: &[&[u8]], text: &[u8]) -> Counters {
    let engine = design(id).unwrap().build(&Keywords::exact(words), &settings.iter().copied().collect()).unwrap();
    let mut counters = Counters::default();
    counters.scan(&*engine, text, None, &mut |_| {});
    counters
}

#[test]
fn counters_are_those_of_the_worked_examples() {
    let words: &[&[u8]] = &[b"he", b"she", b"his", b"hers"];
    for design in all_designs() {
        let counted = counters(design.id, &[], words, &b"ushers".repeat(12_000));
        assert_eq!([Counters::BYTES, Counters::MATCHES].map(|name| counted.get(name)), [Some(72_000), Some(36_000)]);
    }
    for id in ["classic", "sparse", "succinct", "double-array"] {
        let counted = counters(id, &[], words, b"ushers");
        assert_eq!(["steps", "failure steps"].map(|name| counted.get(name)), [Some(7), Some(1)], "{id}");
    }
    // b and c are frequent. The first h has no entry, and x is in no keyword.
    let split = counters("split-ac", &[], &[b"bat", b"batch", b"cat"], b"hxbatch");
    assert_eq!(["RAM hits", "CAM hits"].map(|name| split.get(name)), [Some(2), Some(3)]);
    let cached = counters("p-ac", &[], &[b"aaaaa", b"aaaaaa", b"aaaaaaa"], &[b'a'; 200]);
    assert_eq!(["CMT reads", "cache hits", "stalls"].map(|name| cached.get(name)), [Some(3), Some(582), Some(0)]);
    let text = b"ab".repeat(150);
    let words: Vec<&[u8]> = (9..16).flat_map(|length| [&text[..length], &text[1..=length]]).collect();
    let stalled = counters("p-ac", &[("k", "8")], &words, &text);
    assert!(stalled.get("stalls") > Some(0) && stalled.get("steps") > stalled.get("stalls").map(|stalls| 300 + stalls));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_groups_are_built_as_given_and_match_exactly((keywords, text) in keywords_and_text(), dice in dice()) {
        let group = |id: acscope_engines::KeywordId| u32::from(dice[id.index() % 8] % 4);
        let grouped = keywords.with_groups(group).in_alphabet(&Settings::default().with("alphabet", "letters")).unwrap();
        for design in keyword_designs().filter(|design| design.takes_groups()) {
            let settings = settings_from(design, &dice);
            let built = design.groups(&grouped, &settings).unwrap();
            prop_assert_eq!(built.concat().len(), keywords.len());
            prop_assert!(built.iter().all(|members| members.iter().all(|&id| group(id) == group(members[0]))));
            prop_assert!(built.windows(2).all(|pair| group(pair[0][0]) < group(pair[1][0])));
            prop_assert_eq!(design.build(&grouped, &settings).unwrap().matches(&text), naive::matches(&keywords, &text));
        }
    }
}
