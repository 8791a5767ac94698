//! Bit-split: its worked examples, its tiles, and the bound on its states.

mod support;

use acscope_engines::automaton::Automaton;
use acscope_engines::bit_split::subsets::Subsets;
use acscope_engines::bit_split::{BitSplit, BuildEvent, DESIGN, Group, Machine};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, KeywordId, Keywords, Scanner, Settings, StateId, Unobserved, bits, naive};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::sync::Arc;
use support::{dice, keywords_and_text, seeded, settings_from, triples};

fn build(words: &[&str], settings: &[(&str, &str)]) -> BitSplit {
    BitSplit::build(&Keywords::exact(words), &settings.iter().copied().collect()).unwrap()
}

const TEXTBOOK: &[&str] = &["he", "she", "his", "hers"];

#[test]
fn the_worked_example() {
    let engine = build(TEXTBOOK, &[]);
    let states: Vec<usize> = engine.groups()[0].machines().iter().map(Machine::state_count).collect();
    assert_eq!(states, [9, 8, 8, 10, 8, 5, 5, 5]);
    assert_eq!(Engine::ledger(&engine).paper_bits(), 618);
    assert_eq!(triples(&engine.matches(b"ushers")), [(1, 1, 4), (0, 2, 4), (3, 2, 6)]);
}

#[test]
fn reading_c_as_b_collapses_seven_keywords_to_five() {
    let engine = build(&["abbc", "abcc", "bab", "bba", "ca", "cba", "cc"], &[]);
    let group = &engine.groups()[0];
    let mut events = Vec::new();
    let machine = Machine::build(group.trie(), group.ends(), group.machines()[1].slice(), &mut events);
    let spelt = |ordinary| group.trie().prefix(ordinary).escape_ascii().to_string().replace('c', "b");
    let finals = events.iter().filter_map(|event| match *event {
        BuildEvent::Created { ordinary, .. } | BuildEvent::Merged { ordinary, .. } => {
            group.ends().contains(&ordinary).then(|| spelt(ordinary))
        }
        BuildEvent::Completed { .. } => None,
    });
    assert_eq!(Vec::from_iter(finals.collect::<BTreeSet<_>>()), ["abbb", "ba", "bab", "bb", "bba"]);
    assert_eq!((group.trie().state_count(), machine.state_count()), (17, 10));
}

#[test]
fn a_general_automaton_doubles_with_each_state() {
    for k in 1..=10 {
        assert_eq!(Subsets::of_general_automaton(k).sets.len(), 1 << k);
    }
}

#[test]
fn a_tile_has_all_its_rows_and_a_full_vector() {
    assert_eq!(Engine::ledger(&build(TEXTBOOK, &[("tile", "256")])).paper_bits(), 8 * 256 * (2 * 8 + 16));
}

#[test]
fn a_group_closes_early_and_a_long_keyword_gets_a_larger_tile() {
    let engine = build(&["he", "hers", "his", "she", "ushering"], &[("tile", "8")]);
    let shape = |group: &Group| (group.members().len(), group.rows().next().unwrap());
    assert_eq!(Vec::from_iter(engine.groups().iter().map(shape)), [(3, 8), (1, 8), (1, 16)]);
    assert!(Engine::ledger(&engine).notes.iter().any(|note| note.ends_with("larger ones: 1 keyword.")));
}

#[test]
fn without_the_and_bat_matches() {
    assert_eq!(build(&["cat", "hat"], &[]).matches(b"bat"), []);
    assert_eq!(triples(&build(&["cat", "hat"], &[("broken", "on")]).matches(b"bat")), [(1, 0, 3)]);
}

#[test]
fn vectors_wider_than_a_word_stay_exact() {
    let keywords = Keywords::exact((0..300).map(|number| format!("{:o}", number * 37)));
    let text: String = (0..900).map(|number| format!("{:o}", number * 91)).collect();
    for (group, bits) in [("33", "1"), ("65", "2"), ("all", "4")] {
        let engine = DESIGN.build(&keywords, &Settings::from_iter([("group", group), ("bits", bits)])).unwrap();
        assert_eq!(engine.matches(text.as_bytes()), naive::matches(&keywords, text.as_bytes()));
    }
}

#[test]
fn vectors_too_large_to_scan_are_still_counted() {
    let keywords =
        Keywords::exact((0..60_000u64).map(|number| number.wrapping_mul(0x9e37_79b9_7f4a_7c15).to_be_bytes()));
    let engine = DESIGN.build(&keywords, &Settings::from_iter([("group", "all"), ("bits", "4")])).unwrap();
    assert!(engine.ledger().paper_bits() > 60_000 * 60_000);
    assert!(engine.cannot_scan().unwrap().contains("Use smaller groups"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_machine_outgrows_its_trie_or_its_tile((keywords, _) in keywords_and_text(), dice in dice()) {
        let engine = BitSplit::build(&keywords, &settings_from(&DESIGN, &dice)).unwrap();
        let mut stored = 0;
        for group in engine.groups() {
            prop_assert!(group.members().len() <= group.vector_bits());
            for (machine, rows) in group.machines().iter().zip(group.rows()) {
                prop_assert!(machine.state_count() <= group.trie().state_count().min(rows));
                prop_assert!(engine.tile().is_none_or(|tile| rows == tile || group.members().len() == 1));
                stored += rows as u64 * (machine.slice().letters() as u64 * bits(rows) + group.vector_bits() as u64);
            }
        }
        prop_assert_eq!(Engine::ledger(&engine).paper_bits(), stored);
    }

    #[test]
    fn subset_construction_accepts_the_same_keywords((keywords, _) in keywords_and_text(), dice in dice()) {
        let engine = BitSplit::build(&keywords, &settings_from(&DESIGN, &dice)).unwrap();
        let Some(group) = engine.groups().first() else { return Ok(()) };
        let spellings = group.members().iter().map(|&id| (id, keywords.pattern(id).iter().copied()));
        let automaton = Automaton::build(spellings, &mut Unobserved);
        let machine = &group.machines()[usize::from(dice[7]) % group.machines().len()];
        let slice = machine.slice();
        let projected: Vec<Vec<BTreeSet<StateId>>> = automaton.states().map(|state| {
            let mut moves = vec![BTreeSet::new(); slice.letters()];
            (0..=255).for_each(|byte| moves[usize::from(slice.of(byte))].extend([automaton.next(state, byte)]));
            moves
        }).collect();
        let subsets = Subsets::construct(slice.letters() as u8, |state, letter| projected[state.index()][usize::from(letter)].clone());
        prop_assert!(subsets.sets.len() <= automaton.state_count());

        let mut seen = BTreeSet::new();
        let mut waiting = vec![(0, StateId::ROOT)];
        while let Some((set, state)) = waiting.pop() {
            if seen.insert((set, state)) {
                let accepted: BTreeSet<KeywordId> = subsets.sets[set].iter().flat_map(|&one| automaton.outputs(one)).collect();
                let flagged = group.members().iter().enumerate().filter(|&(member, _)| machine.has(state, member));
                prop_assert_eq!(accepted, flagged.map(|(_, &id)| id).collect());
                waiting.extend((0..).zip(&subsets.next[set]).map(|(letter, &next)| (next, machine.next(state, letter))));
            }
        }
    }

    #[test]
    fn a_cursor_worked_out_for_a_position_equals_the_stepped_one((keywords, text) in keywords_and_text(), dice in dice()) {
        let engine = Arc::new(BitSplit::build(&keywords, &settings_from(&DESIGN, &dice)).unwrap());
        let timeline = Timeline::whole(engine.clone(), &text);
        let position = usize::from(dice[7]) % (text.len() + 1);
        prop_assert_eq!(engine.cursor_at(&text, None, position), Some(timeline.cursor(&*engine, position as u64)));
    }
}
