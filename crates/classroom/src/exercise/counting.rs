//! Exercises that count on the automaton: matches on the failure tree, and strings that avoid the keywords.

use super::automaton::Small;
use super::{Blank, Exercise};
use crate::Staging;
use crate::small_inputs::SmallInputs;
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::avoid::Avoiding;
use acscope_engines::classic::count::sum_up_failure_tree;
use acscope_engines::random::Random;
use acscope_figures::DisplayOptions;
use acscope_figures::words::{byte_name, capitalised, quoted};

/// The rows of the table of strings that one exercise asks for.
const MOST_STATES: usize = 12;

fn string_of(automaton: &Automaton, state: StateId) -> String {
    if state == StateId::ROOT { "ε".into() } else { String::from_utf8_lossy(&automaton.prefix(state)).into() }
}

/// A number for each of some states, in pairs of rows that fit a narrow panel.
fn given(heading: &str, entries: impl Iterator<Item = (String, u64)>) -> Vec<Vec<String>> {
    let entries: Vec<[String; 2]> = entries.map(|(state, number)| [state, number.to_string()]).collect();
    let columns = entries.len().min(5);
    let row = |name: &str, some: &[[String; 2]], side: usize| {
        let cells = some.iter().map(|entry| entry[side].clone()).chain(std::iter::repeat(String::new()));
        [name.into()].into_iter().chain(cells.take(columns)).collect()
    };
    entries.chunks(columns).flat_map(|some| [row("State", some, 0), row(heading, some, 1)]).collect()
}

pub fn counts(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let small = Small::roll(random, 4, "ab", 8..=10)?;
    let automaton = small.automaton();
    let is_two_links_from_keyword =
        |state| !automaton.own_outputs(automaton.failure(automaton.failure(state))).is_empty();
    automaton.states().any(is_two_links_from_keyword).then_some(())?;
    counts_on(small, random, display)
}

pub fn counts_on(small: Small, random: &mut Random, _: &DisplayOptions) -> Option<Exercise> {
    let automaton = small.automaton();
    let text = random.text(&small.words, &small.alphabet, 60);
    let mut visits = vec![0; automaton.state_count()];
    text.bytes().fold(StateId::ROOT, |state, byte| {
        let next = automaton.next(state, byte);
        visits[next.index()] += 1;
        next
    });
    let mut totals = visits.clone();
    sum_up_failure_tree(automaton, &mut totals);
    let mut ends: Vec<StateId> = automaton.states().filter(|&state| !automaton.own_outputs(state).is_empty()).collect();
    ends.sort_by_key(|&state| automaton.prefix(state));
    ends.iter().any(|end| totals[end.index()] > visits[end.index()]).then_some(())?;

    let subtree = |end: StateId| {
        automaton.states().filter(move |&state| automaton.prefix(state).ends_with(&automaton.prefix(end)))
    };
    let blank = |&end: &StateId| {
        let word = quoted(&automaton.prefix(end));
        let own = visits[end.index()];
        let right = totals[end.index()];
        let one_link: u64 = automaton
            .states()
            .filter(|&state| automaton.failure(state) == end)
            .map(|state| visits[state.index()])
            .sum();
        let terms: Vec<String> = subtree(end)
            .map(|state| format!("{} for {}", visits[state.index()], quoted(&automaton.prefix(state))))
            .collect();
        let sum = match terms.len() {
            1 => format!("No other state ends in {word}, so its count is its own visits: {right}."),
            _ => format!("Add the states that end in {word}: {} make {right}.", terms.join(" + ")),
        };
        Blank::judged_number(format!("Matches of {word}"), right, move |answer| match answer {
            _ if answer == right => ("", sum.clone()),
            _ if answer == own => ("Takes the visits for the count", format!("Those are only its own visits. {sum}")),
            _ if answer == own + one_link => {
                ("Passes visits along one link only", format!("Visits are passed on all the way. {sum}"))
            }
            _ => ("Adds up the wrong states", sum.clone()),
        })
    };
    let tree = |text| Staging::of(&small.words, text).with("view.picture", "failures");
    Some(Exercise {
        prompt:
            "A scan of 60 bytes entered each state so many times. The picture has the failure links. How often does \
                 each keyword occur in that text?"
                .into(),
        given: given("Visits", automaton.states().map(|state| (string_of(automaton, state), visits[state.index()]))),
        blanks: ends.iter().map(blank).collect(),
        before: tree("").with("view.summed", "none"),
        after: tree(&text).with("step", "end"),
        effort: vec![ends.iter().map(|&end| subtree(end).count()).sum()],
    })
}

pub fn avoiding(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let small = Small::roll(random, 2, "abc", 6..=7)?;
    let automaton = small.automaton();
    let has_deep_link = automaton.states().any(|state| automaton.failure(state) != StateId::ROOT);
    let is_redundant = automaton.states().any(|state| automaton.output_link(state).is_some());
    (has_deep_link && !is_redundant && small.words.iter().all(|word| word.len() > 1)).then_some(())?;
    avoiding_on(small, random, display)
}

pub fn avoiding_on(small: Small, random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let automaton = small.automaton();
    let known = random.within(3..=5);
    let table = Avoiding::new(automaton, small.alphabet.as_bytes(), known + 1);
    let states = table.states();
    let total = table.total(known + 1);
    ((2..=MOST_STATES).contains(&states.len()) && total > 0).then_some(())?;

    let shorter = table.counts(known);
    let blank = |(place, &state): (usize, &StateId)| {
        let right = table.counts(known + 1)[place];
        let arrivals = table.arrivals(place);
        let term = |&(from, letter): &(usize, u8)| {
            format!("{} from {} by {}", shorter[from], string_of(automaton, states[from]), byte_name(letter))
        };
        let sum = match arrivals {
            [] => "No letter leads to this state.".into(),
            _ => format!("Add {}: {right}.", arrivals.iter().map(term).collect::<Vec<_>>().join(", ")),
        };
        let is_trie_edge = |arrival: &&(usize, u8)| automaton.goto(states[arrival.0], arrival.1) == Some(state);
        let by_trie: u64 = arrivals.iter().filter(is_trie_edge).map(|arrival| shorter[arrival.0]).sum();
        Blank::judged_number(capitalised(&display.state_name(automaton, state)), right, move |answer| match answer {
            _ if answer == right => ("", sum.clone()),
            _ if answer == by_trie => {
                ("Follows only the trie's edges", format!("Moves by way of failure links count too. {sum}"))
            }
            _ if answer < right => ("Misses a move into a state", sum.clone()),
            _ => ("Counts a move that leads elsewhere", sum.clone()),
        })
    };
    let mut blanks: Vec<Blank> = states.iter().enumerate().map(blank).collect();
    blanks.push(Blank::judged_number(format!("All of length {}", known + 1), total, move |_| {
        ("Gets a wrong total", format!("Each string ends in one of these states, so add their counts: {total}."))
    }));
    let letters: Vec<String> = small.alphabet.chars().map(String::from).collect();
    let filled =
        [("picture", "avoiding".into()), ("letters", small.alphabet.clone()), ("length", (known + 1).to_string())];
    let building = Staging::of(&small.words, "").with("phase", "build").with("step", "end");
    Some(Exercise {
        prompt: format!(
            "Strings are made of the letters {}. Of those of length {known} that hold no keyword, so many end in each \
             state. Give the same for length {}.",
            letters.join(", "),
            known + 1
        ),
        given: given(
            "Strings",
            states.iter().zip(shorter).map(|(&state, &count)| (string_of(automaton, state), count)),
        ),
        blanks,
        before: Staging::of(&small.words, ""),
        after: filled.into_iter().fold(building, |staging, (name, value)| staging.with(&format!("view.{name}"), value)),
        effort: vec![states.len(), (0..states.len()).map(|place| table.arrivals(place).len()).sum()],
    })
}
