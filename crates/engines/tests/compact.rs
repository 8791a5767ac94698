//! The succinct automaton and the double array against the classic automaton, edge for edge and link for link.

mod support;

use acscope_engines::automaton::Automaton;
use acscope_engines::double_array::DoubleArray;
use acscope_engines::random::Random;
use acscope_engines::succinct::Succinct;
use acscope_engines::{Engine, Keyword, Keywords, Settings, StateId, Unobserved, naive};
use proptest::prelude::*;
use support::{keywords_and_text, seeded};

fn succinct_is_the_automaton(keywords: &Keywords) {
    let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
    let engine = Succinct::build(keywords, &Settings::default());
    let mut order: Vec<StateId> = automaton.states().collect();
    order.sort_by_cached_key(|&state| automaton.prefix(state).into_iter().rev().collect::<Vec<_>>());
    let (edges, tree, reports) = (engine.edges(), engine.failures(), engine.reports());
    let letters: Vec<u8> = edges.letters().collect();
    for (number, &state) in order.iter().enumerate() {
        let stored = letters.iter().filter_map(|&letter| {
            let (first, vector) = edges.vector(letter)?;
            let rank = vector.rank(edges.bits(), number);
            rank.is_set.then(|| (letter, order[first.index() + rank.before]))
        });
        assert!(stored.eq(automaton.edges(state)));
        assert_eq!(order[tree.enclosing(tree.opening(number)).node()], automaton.failure(state));
        let outputs = reports.around(reports.place(StateId::at(number))).map(|pair| reports.keyword(pair.node() - 1));
        assert!(outputs.eq(automaton.outputs(state)));
    }
}

fn double_array_is_the_automaton(keywords: &Keywords) -> f64 {
    let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
    let engine = DoubleArray::build(keywords, &Settings::default(), &mut Unobserved);
    let mut cells = vec![0; automaton.state_count()];
    for &state in &automaton.breadth_first()[1..] {
        let parent = cells[automaton.parent(state).index()];
        let cell = engine.base(parent) + engine.code(automaton.letter(state)).unwrap();
        cells[state.index()] = cell;
        assert_eq!((engine.check(cell), engine.failure(cell)), (Some(parent), cells[automaton.failure(state).index()]));
        assert!(engine.outputs(cell).eq(automaton.outputs(state)));
    }
    assert_eq!((0..engine.cells()).filter_map(|cell| engine.check(cell)).count(), automaton.state_count() - 1);
    automaton.state_count() as f64 / engine.cells() as f64
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn small_sets_are_stored_whole((keywords, _) in keywords_and_text()) {
        succinct_is_the_automaton(&keywords);
        double_array_is_the_automaton(&keywords);
    }
}

/// These need the indexes, the doubling in the sort, and the limit on the search for gaps.
#[test]
fn large_and_repetitive_sets_are_stored_whole_and_scan_exactly() {
    let mut random = Random::new(2010);
    let every_byte: Vec<u8> = (0..=255).collect();
    for (letters, count, longest) in
        [(&b"a"[..], 40, 900), (b"ab", 300, 90), (b"aAbB-", 1500, 9), (&every_byte, 2500, 5)]
    {
        let mut word = |length| (0..length).map(|_| random.pick(letters).unwrap()).collect::<Vec<u8>>();
        let keywords: Keywords = (0..count).map(|at| Keyword::new(word(1 + at * 37 % longest), at % 3 == 0)).collect();
        succinct_is_the_automaton(&keywords);
        assert!(double_array_is_the_automaton(&keywords) > 0.9);
        let text: Vec<u8> = keywords.iter().flat_map(|(_, keyword)| keyword.bytes.clone()).take(1200).collect();
        let expected = naive::matches(&keywords, &text);
        assert!(Succinct::build(&keywords, &Settings::default()).matches(&text) == expected);
        assert!(DoubleArray::build(&keywords, &Settings::default(), &mut Unobserved).matches(&text) == expected);
    }
}

#[test]
fn a_row_takes_the_lowest_base_at_which_it_fits() {
    let mut placed = Vec::new();
    DoubleArray::build(&Keywords::exact("ab ad ae ba be da db de ec".split(' ')), &Settings::default(), &mut placed);
    let bases: Vec<_> = placed.iter().map(|row| (row.first_tried, row.base)).collect();
    assert_eq!(bases, [(0, 0), (1, 4), (2, 2), (9, 9), (9, 9)]);
}
