//! The worked examples of P-AC, and its hardware: queue, caches, case check and memories.

mod support;

use acscope_engines::p_ac::hashed::Entry;
use acscope_engines::p_ac::pipeline::Event;
use acscope_engines::p_ac::{PAc, QUEUE_SLOTS};
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, Keyword, Keywords, Settings, StateId, Unobserved, bits, naive};
use proptest::prelude::*;
use std::sync::Arc;
use support::{keywords_and_text, seeded, triples};

fn build(keywords: &Keywords, settings: Settings) -> Arc<PAc> {
    Arc::new(PAc::build(keywords, &settings, &mut Unobserved))
}

fn with_k(words: &[&str], k: usize) -> Arc<PAc> {
    build(&Keywords::exact(words), Settings::default().with("k", k))
}

fn cycles(engine: &Arc<PAc>, text: &[u8]) -> Vec<Moment<PAc>> {
    let timeline = Timeline::whole(engine.clone(), text);
    timeline.moments(&**engine, 1..=timeline.steps())
}

fn name(engine: &PAc, state: StateId) -> String {
    String::from_utf8(engine.plan().trie().prefix(state)).unwrap()
}

#[test]
fn the_pipeline_table_of_apple_and_past() {
    let engine = with_k(&["apple", "past"], 5);
    let cycles = cycles(&engine, b"appastxyz");
    let row = |cycle: &Moment<PAc>| [1, 2, 3, 4].map(|stage| name(&engine, cycle.before[0].stages[stage])).join(",");
    let rows: Vec<String> = cycles[..8].iter().map(row).collect();
    assert_eq!(rows, [",,,", "a,,,", "p,ap,,", "p,,app,", "a,pa,,", ",,pas,", ",,,past", ",,,"]);
    assert_eq!(triples(&cycles[6].matches), [(1, 2, 6)]);
}

#[test]
fn the_segments_of_instructions_and_instrument() {
    let engine = with_k(&["and", "test", "instructions", "instrument"], 4);
    let trie = engine.plan().trie();
    let ends = trie.states().filter(|&state| !trie.own_outputs(state).is_empty());
    let mut segments: Vec<String> = ends.map(|state| name(&engine, state)).collect();
    segments.sort();
    assert_eq!(segments, ["and", "inst", "ions", "nt", "ruct", "rume", "test"]);
    let ledger = engine.ledger();
    assert_eq!(ledger.tables[..3].iter().map(|table| table.rows).collect::<Vec<_>>(), [22, 4, 1]);
    assert_eq!(ledger.paper_bits(), 22 * (2 * 5 + 8) + 4 * (2 * 3 + 5) + (3 + 5 + 2));

    let mut seen = Vec::new();
    for cycle in cycles(&engine, b"test instrument") {
        seen.extend(cycle.events.iter().filter_map(|(_, event)| match *event {
            Event::Aggregated { segment, .. } => Some(format!("{} {}", cycle.step, name(&engine, segment))),
            Event::Queued(request) => Some(format!("{} {}", cycle.step, name(&engine, request.segment))),
            _ => None,
        }));
        seen.extend(cycle.matches.iter().map(|hit| format!("{} #{}", cycle.step, hit.keyword)));
    }
    assert_eq!(seen, ["5 #1", "10 inst", "14 rume", "16 nt", "16 #3"]);
}

#[test]
fn without_the_suffix_states_entries_instant_is_missed() {
    let keywords = Keywords::exact(["overinstall", "instant"]);
    let [whole, broken] = ["off", "on"].map(|broken| build(&keywords, Settings::default().with("broken", broken)));
    assert_eq!([whole.dimensions().cmt.entries, broken.dimensions().cmt.entries], [3, 2]);
    assert_eq!(triples(&whole.matches(b"overinstant")), [(1, 4, 11)]);
    assert_eq!(broken.matches(b"overinstant"), []);
}

#[test]
fn the_caches_keep_the_queue_short_on_a_run_of_one_letter() {
    let engine = with_k(&["aaaaa", "aaaaaa", "aaaaaaa"], 4);
    let text = [b'a'; 200];
    let last = &cycles(&engine, &text).pop().unwrap().after[0];
    assert_eq!((last.requests, last.requests - last.cache_hits, last.queue_peak, last.stalls), (585, 3, 1, 0));
    assert_eq!(engine.matches(&text), naive::matches(engine.keywords(), &text));
}

#[test]
fn a_text_that_defeats_the_caches_stalls_the_pipeline_and_loses_nothing() {
    let text = b"aB".repeat(150);
    let keywords = Keywords::exact((9..16).flat_map(|length| [&text[..length], &text[1..=length]]));
    let engine = build(&keywords, Settings::default().with("k", 8));
    let last = &cycles(&engine, &text).pop().unwrap().after[0];
    assert!(last.stalls > 0 && (QUEUE_SLOTS - 7..=QUEUE_SLOTS).contains(&last.queue_peak), "{last:?}");
    assert_eq!(engine.matches(&text), naive::matches(&keywords, &text));
}

#[test]
fn case_is_checked_though_no_keyword_is_nocase() {
    let engine = with_k(&["GET", "Admin", "root"], 4);
    let cycles = cycles(&engine, b"get GET admin Admin rOot");
    let events = cycles.iter().flat_map(|cycle| &cycle.events);
    assert_eq!(events.filter(|(_, event)| matches!(event, Event::WrongCase { .. })).count(), 3);
    assert_eq!(triples(&engine.matches(b"get GET admin Admin rOot")), [(0, 4, 7), (1, 14, 19)]);
}

#[test]
fn a_second_pipeline_halves_the_cycles_and_adds_only_registers() {
    let keywords = Keywords::exact(["instrument"]);
    let [one, two] = [1, 2].map(|count| build(&keywords, Settings::default().with("pipelines", count)));
    assert_eq!([&one, &two].map(|engine| cycles(engine, &[b'-'; 1001]).len()), [1001, 505]);
    let memory = |engine: &PAc| {
        let tables = engine.ledger().tables.into_iter();
        tables.filter(|table| table.kind.name() == "RAM").collect::<Vec<_>>()
    };
    assert_eq!(memory(&one), memory(&two));
    assert!(two.ledger().notes[0].contains("8.80 Gbit/s"));
}

#[test]
fn each_further_pair_of_pipelines_takes_a_copy_of_the_tables() {
    let keywords = Keywords::exact(["instrument"]);
    let engines = [2, 4, 8].map(|count| build(&keywords, Settings::default().with("pipelines", count)));
    assert_eq!(engines.each_ref().map(|engine| cycles(engine, &[b'-'; 1001]).len()), [505, 257, 133]);
    let [two, four, eight] = engines.map(|engine| {
        engine.ledger().tables.iter().filter(|table| table.kind.name() == "RAM").map(|table| table.bits).sum::<u64>()
    });
    assert_eq!([four, eight], [2 * two, 4 * two]);
}

#[test]
fn quadratic_cross_edges_are_counted_and_not_built() {
    let keywords: Keywords = (0..6000)
        .flat_map(|number| [format!("hub-{number:04}"), format!("{number:04}hub-")])
        .map(|word| Keyword::new(word, false))
        .collect();
    let engine = build(&keywords, Settings::default());
    assert!(engine.dimensions().edges.entries > 36_000_000);
    assert!(engine.cannot_scan().is_some_and(|reason| reason.contains("at most 7,000,000")));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_ledger_is_the_sum_of_the_filled_memories((keywords, _) in keywords_and_text(), k in 1..7usize) {
        let engine = build(&keywords, Settings::default().with("k", k));
        let mut total = 0;
        for table in engine.memories().iter() {
            let size = table.dimensions();
            let fits = |entry: &Entry| {
                entry.state >> size.state_bits == 0 && entry.letter >> size.letter_bits == 0 && entry.value >> size.value_bits == 0
            };
            prop_assert!(table.slots().iter().all(fits));
            total += table.slots().len() as u64 * size.width() + table.displacements().len() as u64 * bits(table.slots().len());
        }
        let lines = engine.ledger().tables.into_iter();
        let lookups = lines.filter(|line| line.paper || ["Empty slots", "Hash displacements"].contains(&&*line.name));
        prop_assert_eq!(engine.memories().iter().count(), k + 3);
        prop_assert_eq!(lookups.map(|line| line.bits).sum::<u64>(), total);
    }
}
