//! The worked example of the bidirectional design, its duplicates and its cuts.

mod support;

use acscope_engines::bidirectional::{Bidirectional, Direction, Event};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Keywords, Settings, Unobserved};
use std::sync::Arc;
use support::triples;

const WORDS: &[&str] = &["he", "she", "his", "hers", "there"];

fn build(words: &[&str], settings: Settings) -> Arc<Bidirectional> {
    Arc::new(Bidirectional::build(&Keywords::exact(words), &settings, &mut Unobserved))
}

#[test]
fn the_papers_example() {
    let engine = build(WORDS, Settings::default());
    let text = b"esrushersu";
    assert_eq!(Direction::BOTH.map(|way| engine.automaton(way).state_count()), [15, 14]);
    assert_eq!(engine.ledger().paper_bits(), (15 + 14) * 256 * 4);
    let timeline = Timeline::whole(engine.clone(), text);
    let overlap = timeline.cursor(&*engine, 0)[0].overlap.clone();
    assert_eq!((overlap.start + 1, overlap.end), (3, 8), "counting from 1");

    let mut finds = Vec::new();
    for moment in timeline.moments(&*engine, 1..=timeline.steps()) {
        finds.extend(moment.events.iter().filter_map(|&((_, way), event)| match event {
            Event::Found(hit) => Some(format!("{} {way:?} {}", moment.step, WORDS[hit.keyword.index()])),
            Event::Duplicate(hit) => Some(format!("{} {way:?} {} again", moment.step, WORDS[hit.keyword.index()])),
            _ => None,
        }));
    }
    assert_eq!(finds, ["3 Reverse he", "4 Reverse she", "5 Forward she again", "5 Forward he again", "7 Forward hers"]);
    assert_eq!((timeline.steps(), engine.classic_steps_to_first_match(text)), (8, Some(7)));
    assert_eq!(engine.predicted_speed_up(10), 10.0 / 7.5);
}

#[test]
fn more_lanes_take_fewer_steps_on_the_same_tables() {
    let two = build(WORDS, Settings::default()).ledger();
    for (lanes, steps) in [(2, 803), (4, 403), (8, 203), (16, 103)] {
        let engine = build(WORDS, Settings::default().with("lanes", lanes));
        assert_eq!(engine.ledger().tables, two.tables);
        assert_eq!(Timeline::whole(engine, &[b'-'; 1600]).steps(), steps);
    }
}

#[test]
fn a_keyword_across_several_cuts_is_found_once() {
    let engine = build(&["abcdefghijklm", "gh"], Settings::default().with("lanes", 16));
    assert_eq!(triples(&engine.matches(b"-abcdefghijklm--")), [(1, 7, 9), (0, 1, 14)]);
}

#[test]
fn without_the_overlap_a_keyword_across_the_centre_is_missed() {
    let engine = build(WORDS, Settings::default().with("broken", "on"));
    assert_eq!(triples(&engine.matches(b"esrushersu")), [(0, 5, 7), (3, 5, 9)]);
}
