//! The worked examples of the classic design.

mod support;

use acscope_engines::classic::count::Counter;
use acscope_engines::classic::{Classic, Event};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Keywords, Settings, StateId, Unobserved, naive};
use proptest::prelude::*;
use std::sync::Arc;
use support::{keywords_and_text, seeded, triples};

fn classic(words: &[&str], settings: Settings) -> Arc<Classic> {
    Arc::new(Classic::build(&Keywords::exact(words), &settings, &mut Unobserved))
}

const TEXTBOOK: &[&str] = &["he", "she", "his", "hers"];

#[test]
fn the_textbook_automaton() {
    let engine = classic(TEXTBOOK, Settings::default());
    let automaton = engine.automaton();
    let failures: Vec<u32> = automaton.states().skip(1).map(|state| automaton.failure(state).0).collect();
    assert_eq!(failures, [0, 0, 0, 1, 2, 0, 3, 0, 3]);
    let outputs =
        automaton.states().map(|state| (state.0, automaton.outputs(state).map(|id| id.0).collect::<Vec<_>>()));
    let outputs: Vec<_> = outputs.filter(|(_, keywords)| !keywords.is_empty()).collect();
    assert_eq!(outputs, [(2, vec![0]), (5, vec![1, 0]), (7, vec![2]), (9, vec![3])]);
    assert_eq!(triples(&engine.matches(b"ushers")), [(1, 1, 4), (0, 2, 4), (3, 2, 6)]);
    assert_eq!(engine.ledger().paper_bits(), 10_240);
}

#[test]
fn a_failure_is_a_step_only_in_goto_form() {
    let engine = classic(TEXTBOOK, Settings::default());
    let timeline = Timeline::whole(engine.clone(), b"ushers");
    assert_eq!(timeline.steps(), 7);
    assert_eq!(timeline.moment(&*engine, 5).events, [Event::Failed { from: StateId(5), byte: b'r', to: StateId(2) }]);
    assert_eq!(Timeline::whole(classic(TEXTBOOK, Settings::default().with("form", "table")), b"ushers").steps(), 6);
}

#[test]
fn an_output_link_skips_a_state_without_outputs() {
    let engine = classic(&["a", "ab", "bab", "bc", "bca", "c", "caa"], Settings::default());
    let automaton = engine.automaton();
    let state = |prefix: &str| automaton.states().find(|&state| automaton.prefix(state) == prefix.as_bytes()).unwrap();
    assert_eq!(automaton.failure(state("bab")), state("ab"));
    assert_eq!(automaton.failure(state("bca")), state("ca"));
    assert_eq!(automaton.output_link(state("bca")), Some(state("a")));
    assert_eq!(engine.matches(b"abccab").len(), 7);
}

#[test]
fn without_inherited_outputs_he_is_missed_inside_she() {
    let engine = classic(&["he", "she"], Settings::default().with("broken", "on"));
    assert_eq!(triples(&engine.matches(b"she")), [(1, 0, 3)]);
}

#[test]
fn two_billion_matches_are_counted_without_being_visited() {
    let mut counter = Counter::new(&Keywords::exact((1..=2000).map(|length| "a".repeat(length))));
    counter.feed(&vec![b'a'; 1_000_000]);
    assert!(counter.finish().into_iter().eq((0..2000).map(|shorter| 1_000_000 - shorter)));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn counts_by_the_failure_tree_are_those_of_a_naive_search((keywords, text) in keywords_and_text(), size in 1..40usize) {
        let mut counter = Counter::new(&keywords);
        let mut expected = vec![0; keywords.len()];
        for _ in 0..2 {
            naive::matches(&keywords, &text).iter().for_each(|hit| expected[hit.keyword.index()] += 1);
            text.chunks(size).for_each(|piece| counter.feed(piece));
            counter.restart();
        }
        prop_assert_eq!(counter.finish(), expected);
    }
}
