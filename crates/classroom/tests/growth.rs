//! The worst cases tell linear work from slower work. Steps are counted, so nothing here is timed.

use acscope_classroom::check::growth::WorstCase;
use acscope_classroom::check::trial::{Case, Problem};
use acscope_engines::automaton::Automaton;
use acscope_engines::random::Random;
use acscope_engines::{Keywords, StateId};

/// The steps of a run that takes long enough to be measured.
const ENOUGH: f64 = 100_000.0;

/// The ids of the worst cases on which some count of steps is not linear.
fn failed(problem: Problem, steps: impl Fn(&Case) -> usize) -> Vec<&'static str> {
    let is_linear =
        |worst: &WorstCase| worst.measure(ENOUGH, |case| Ok::<_, ()>(steps(case) as f64)).unwrap().is_linear;
    WorstCase::of(problem).filter(|worst| !is_linear(worst)).map(|worst| worst.id).collect()
}

/// The constructor's events and the scan's moves, with what `more` does in each state that it enters.
fn aho_corasick(case: &Case, more: impl Fn(&Automaton, StateId) -> usize) -> usize {
    let mut events = Vec::new();
    let automaton = Automaton::build(Keywords::exact(&case.keywords).patterns(), &mut events);
    let states = case.text.bytes().scan(StateId::ROOT, |state, byte| {
        *state = automaton.next(*state, byte);
        Some(*state)
    });
    events.len() + states.map(|state| 2 + more(&automaton, state)).sum::<usize>()
}

#[test]
fn each_usual_waste_is_caught_by_its_own_worst_case() {
    let one_by_one = |case: &Case| {
        let text = case.text.as_bytes();
        let equal =
            |word: &String, start| word.bytes().zip(&text[start..]).take_while(|(one, other)| one == *other).count();
        case.keywords.iter().flat_map(|word| (0..text.len()).map(move |start| 1 + equal(word, start))).sum()
    };
    let every_link = |automaton: &Automaton, state| {
        std::iter::successors(Some(state), |&state| (state != StateId::ROOT).then(|| automaton.failure(state))).count()
    };
    let every_match = |automaton: &Automaton, state| automaton.outputs(state).count();
    let every_prefix = |case: &Case| case.keywords.iter().map(|word| word.len() * word.len() / 2).sum();

    assert_eq!(failed(Problem::Counts, |case| aho_corasick(case, |_, _| 0)), [""; 0]);
    assert_eq!(failed(Problem::Matches, |case| aho_corasick(case, every_match)), [""; 0]);
    assert_eq!(failed(Problem::Matches, one_by_one), ["near-misses", "many-keywords"]);
    assert_eq!(failed(Problem::Matches, |case| aho_corasick(case, every_link)), ["near-misses"]);
    assert_eq!(failed(Problem::Counts, |case| aho_corasick(case, every_match)), ["nested-keywords"]);
    assert_eq!(failed(Problem::Failures, every_prefix), ["long-keyword"]);
}

#[test]
fn a_busy_machine_changes_no_verdict() {
    let worst = WorstCase::of(Problem::Matches).next().unwrap();
    for (seed, power) in (0..40).flat_map(|seed| [(seed, 1), (seed, 2)]) {
        let mut random = Random::new(seed);
        // The start takes 40 ms, and any run may take up to 70% longer than it should.
        let time = |case: &Case| {
            let seconds = 0.04 + (case.keywords[0].len() as f64 / 5000.0).powi(power);
            Ok::<_, ()>(seconds * (1.0 + random.below(70) as f64 / 100.0))
        };
        assert_eq!(worst.measure(0.25, time).unwrap().is_linear, power == 1, "seed {seed}");
    }
}
