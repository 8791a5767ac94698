//! What holds of every registered design, at any settings.

mod support;

use acscope_engines::leftmost::{Leftmost, Preference};
use acscope_engines::stream::Stream;
use acscope_engines::timeline::Timeline;
use acscope_engines::{KeywordId, Keywords, Match, Settings, comparable_designs, naive};
use aho_corasick::{AhoCorasick, MatchKind};
use proptest::collection::vec;
use proptest::prelude::*;
use support::{dice, keywords_and_text, seeded, settings_from, triples};

/// The aho-corasick crate has one case flag for all keywords, so each kind gets its own searcher.
fn peer_matches(keywords: &Keywords, text: &[u8]) -> Vec<Match> {
    let mut all = Vec::new();
    for nocase in [false, true] {
        let ids: Vec<KeywordId> = keywords.ids().filter(|&id| keywords.get(id).nocase == nocase).collect();
        let patterns = ids.iter().map(|&id| &keywords.get(id).bytes);
        let peer = AhoCorasick::builder().ascii_case_insensitive(nocase).build(patterns).unwrap();
        let found = peer.find_overlapping_iter(text);
        all.extend(found.map(|hit| Match {
            keyword: ids[hit.pattern().as_usize()],
            start: hit.start(),
            end: hit.end(),
        }));
    }
    all.sort();
    all.dedup();
    all
}

#[test]
fn the_table_of_cases_passes() {
    #[derive(serde::Deserialize)]
    struct Case {
        name: String,
        keywords: Vec<String>,
        text: String,
        matches: Vec<(u32, usize, usize)>,
    }
    let cases: Vec<Case> = serde_json::from_str(include_str!("cases/matches.json")).unwrap();
    for (case, design) in cases.iter().flat_map(|case| comparable_designs().map(move |design| (case, design))) {
        let varied = (0..24).map(|roll| settings_from(design, &[7, 11, 13, 17, 19, 23].map(|prime| roll * prime)));
        for settings in varied.chain([Settings::default()]) {
            let engine = design.build(&Keywords::exact(&case.keywords), &settings).unwrap();
            let found = triples(&engine.matches(case.text.as_bytes()));
            assert_eq!(found, case.matches, "{}: {} with {settings:?}", design.id, case.name);
        }
    }
}

#[test]
fn each_break_it_case_goes_wrong_only_when_broken() {
    for design in comparable_designs() {
        let keywords = Keywords::exact(design.break_it.keywords.lines());
        let text = design.break_it.text.as_bytes();
        let settings: Settings = design.break_it.settings.iter().copied().collect();
        let right = naive::matches(&keywords, text);
        assert_eq!(design.build(&keywords, &settings).unwrap().matches(text), right, "{}", design.id);
        assert_ne!(
            design.build(&keywords, &settings.with("broken", "on")).unwrap().matches(text),
            right,
            "{}",
            design.id
        );
    }
}

#[test]
fn a_value_out_of_range_is_refused_by_name() {
    for (design, setting) in
        comparable_designs().flat_map(|design| design.every_setting().map(move |one| (design, one)))
    {
        assert_eq!(setting.check(setting.default), Ok(()));
        let refusal = design.build(&Keywords::default(), &Settings::default().with(setting.name, "-3")).err().unwrap();
        assert!(refusal.to_string().starts_with(&format!("{} must be", setting.name)), "{refusal}");
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn matches_are_those_of_a_naive_search_and_of_the_peer((keywords, text) in keywords_and_text(), dice in dice()) {
        let expected = naive::matches(&keywords, &text);
        prop_assert_eq!(&peer_matches(&keywords, &text), &expected);
        for design in comparable_designs() {
            let settings = settings_from(design, &dice);
            let engine = design.build(&keywords, &settings).unwrap();
            prop_assert_eq!(&engine.matches(&text), &expected, "{} in bulk with {:?}", design.id, settings);
            let mut stepped: Vec<Match> = Timeline::whole(engine, &text).list(0..u64::MAX).iter().map(|found| found.hit).collect();
            stepped.sort();
            prop_assert_eq!(&stepped, &expected, "{} step by step with {:?}", design.id, settings);
        }
    }

    #[test]
    fn leftmost_filters_agree_with_the_peer((keywords, text) in keywords_and_text()) {
        let keywords = Keywords::exact(keywords.iter().map(|(_, keyword)| &keyword.bytes));
        for (preference, kind) in [(Preference::First, MatchKind::LeftmostFirst), (Preference::Longest, MatchKind::LeftmostLongest)] {
            let peer = AhoCorasick::builder().match_kind(kind).build(keywords.iter().map(|(_, keyword)| &keyword.bytes)).unwrap();
            let expected: Vec<_> = peer.find_iter(&text).map(|hit| (hit.pattern().as_u32(), hit.start(), hit.end())).collect();
            prop_assert_eq!(triples(&Leftmost::filter(preference, naive::matches(&keywords, &text))), expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn arbitrary_chunks_give_the_same_matches((keywords, text) in keywords_and_text(), dice in dice(), sizes in vec(1..400usize, 1..6)) {
        let text = text.repeat(12);
        let all = naive::matches(&keywords, &text);
        for design in comparable_designs() {
            let engine = design.build(&keywords, &settings_from(design, &dice)).unwrap();
            for preference in [None, Some(Preference::First), Some(Preference::Longest)] {
                let mut stream = Stream::new(engine.as_ref(), None, preference);
                let mut found = Vec::new();
                let mut rest = &text[..];
                for &size in sizes.iter().cycle().take(text.len()) {
                    let (piece, later) = rest.split_at(size.min(rest.len()));
                    stream.feed(piece, &mut |hit| found.push(hit));
                    rest = later;
                }
                stream.finish(&mut |hit| found.push(hit));
                let expected = preference.map_or(all.clone(), |preference| Leftmost::filter(preference, all.clone()));
                prop_assert_eq!(found, expected, "{} with {:?}", design.id, preference);
            }
        }
    }

    #[test]
    fn a_broken_engine_still_reports_spans_of_the_text((keywords, text) in keywords_and_text(), dice in dice()) {
        for design in comparable_designs() {
            let engine = design.build(&keywords, &settings_from(design, &dice).with("broken", "on")).unwrap();
            prop_assert!(engine.matches(&text).iter().all(|hit| hit.start < hit.end && hit.end <= text.len()));
        }
    }
}

#[test]
fn a_long_timeline_seeks_in_any_order() {
    let keywords = Keywords::exact(["he", "she", "his", "hers"]);
    let text = [b"ushers and his hens ".repeat(900), b"-".repeat(40_000), b"she".to_vec()].concat();
    for design in comparable_designs() {
        let timeline = Timeline::whole(design.build(&keywords, &Settings::default()).unwrap(), &text);
        let all = timeline.list(0..u64::MAX);
        assert_eq!(all.len(), naive::matches(&keywords, &text).len(), "{}", design.id);
        assert_eq!(timeline.counts(), [1801, 901, 900, 900]);
        assert_eq!(timeline.list(2000..2100), all[2000..2100]);
        for step in [timeline.steps(), 3, 20_000, 8193, 8192, 0, 9000] {
            assert_eq!(timeline.matches_by(step), all.iter().filter(|found| found.step <= step).count() as u64);
            assert_eq!(timeline.next_match(step), all.iter().map(|found| found.step).find(|&later| later > step));
            assert_eq!(
                timeline.previous_match(step),
                all.iter().map(|found| found.step).rfind(|&before| before < step)
            );
            assert_eq!(timeline.position(timeline.step_at(timeline.position(step))), timeline.position(step));
        }
    }
}

#[test]
fn every_design_says_what_a_flow_saves() {
    let keywords: Keywords = [("he", true), ("She", false), ("his", true), ("hers", true)]
        .into_iter()
        .map(|(word, nocase)| acscope_engines::Keyword::new(word, nocase))
        .collect();
    let saved =
        |design: &acscope_engines::Design| design.build(&keywords, &Settings::default()).unwrap().ledger().flow_state;
    assert!(acscope_engines::all_designs().all(|design| saved(design).is_some_and(|state| state.bits > 0)));
    // Ten states, and the case of two bytes of “She”.
    let classic = saved(acscope_engines::DEFAULT_DESIGN).unwrap();
    assert_eq!((classic.bits, classic.bytes_for_a_million()), (4 + 2, 1_000_000));
}
