//! Exercises on the classic automaton.

use super::{Blank, Exercise, Form, differences};
use crate::Staging;
use crate::small_inputs::SmallInputs;
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::Classic;
use acscope_engines::random::Random;
use acscope_engines::timeline::Timeline;
use acscope_engines::{Keywords, Settings, StateId, Unobserved};
use acscope_figures::reasons;
use acscope_figures::words::{byte_name, capitalised, quoted};
use acscope_figures::{DisplayOptions, linking_step};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A few keywords whose automaton fits on a page.
pub struct Small {
    pub words: Vec<String>,
    /// The letters of its texts.
    pub alphabet: String,
    pub keywords: Keywords,
    pub engine: Arc<Classic>,
}

impl Small {
    pub fn of(words: Vec<String>, alphabet: &str) -> Self {
        let keywords = Keywords::exact(&words);
        let engine = Arc::new(Classic::build(&keywords, &Settings::default(), &mut Unobserved));
        Self { words, alphabet: alphabet.into(), keywords, engine }
    }

    pub fn roll(random: &mut Random, count: usize, alphabet: &str, states: RangeInclusive<usize>) -> Option<Self> {
        let words = random.words(count, alphabet, 1..=4);
        let could_fit = words.len() == count && words.iter().map(String::len).sum::<usize>() + 1 >= *states.start();
        could_fit.then(|| Self::of(words, alphabet)).filter(|small| states.contains(&small.automaton().state_count()))
    }

    /// A lecturer's own keywords in some order, which gives their states other numbers.
    pub fn shuffled(words: &[String], random: &mut Random) -> Self {
        let mut words = words.to_vec();
        (1..words.len()).rev().for_each(|last| words.swap(last, random.below(last + 1)));
        let letters: BTreeSet<char> = words.iter().flat_map(|word| word.chars()).collect();
        Self::of(words, &String::from_iter(letters))
    }

    pub fn automaton(&self) -> &Automaton {
        self.engine.automaton()
    }

    /// The trie, complete but with no link set.
    fn bare_trie(&self) -> Staging {
        let first_linked = self.automaton().breadth_first()[1];
        Staging::of(&self.words, "").building(linking_step(&self.keywords, first_linked) - 1)
    }
}

/// What is wrong with taking `guess` for the longest end of `read` that is in the trie.
fn suffix_mistake(read: &[u8], guess: &[u8]) -> &'static str {
    match () {
        () if guess == read => "Links a state to itself",
        () if guess.is_empty() => "Goes back to the root too soon",
        () if read.ends_with(guess) => "Takes a suffix that is not the longest",
        () if read.starts_with(guess) => "Keeps the start of the string, not its end",
        () => "Goes to a state that is no suffix",
    }
}

fn prefix_of(engine: &Classic, answer: &str) -> Vec<u8> {
    engine.automaton().prefix(StateId(answer.parse().unwrap_or(0)))
}

pub fn failure_links(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let small = Small::roll(random, 3, "abc", 8..=10)?;
    let automaton = small.automaton();
    let has_link_to = |depth| {
        automaton.states().any(|state| automaton.depth(state) > 1 && automaton.depth(automaton.failure(state)) == depth)
    };
    (0..=2).all(has_link_to).then_some(())?;
    failure_links_on(small, random, display)
}

pub fn failure_links_on(small: Small, _: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let automaton = small.automaton();
    let asked: Vec<StateId> =
        automaton.breadth_first().iter().copied().filter(|&state| automaton.depth(state) > 1).collect();
    asked.first()?;
    let links_deeper_than =
        |depth| asked.iter().filter(|&&state| automaton.depth(automaton.failure(state)) > depth).count();
    let blank = |&state: &StateId| {
        let engine = small.engine.clone();
        let judge = small.engine.clone();
        let notation = display.clone();
        let reason = move |guess| reasons::failure_link(engine.automaton(), state, guess, &notation);
        Blank::state(
            capitalised(&display.state_name(automaton, state)),
            (automaton, display),
            automaton.failure(state),
            reason,
        )
        .mistaken(move |answer| suffix_mistake(&judge.automaton().prefix(state), &prefix_of(&judge, answer)))
    };
    Some(Exercise {
        prompt: "The trie is complete. The root's children fail to the root. Where do the other states fail to?".into(),
        given: Vec::new(),
        blanks: asked.iter().map(blank).collect(),
        before: small.bare_trie(),
        after: small.bare_trie().with("step", "end").with("view.links", "all"),
        effort: vec![asked.len(), links_deeper_than(0), links_deeper_than(1)],
    })
}

pub fn next_state(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    next_state_on(Small::roll(random, 4, "abc", 9..=12)?, random, display)
}

pub fn next_state_on(small: Small, random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let automaton = small.automaton();
    let text = random.text(&small.words, &small.alphabet, 10);
    let timeline = Timeline::whole(small.engine.clone(), text.as_bytes());
    let state_at = |position| timeline.cursor(&*small.engine, timeline.step_at(position)).state;
    let is_hard = |&position: &usize| {
        let from = state_at(position);
        let to = state_at(position + 1);
        automaton.depth(from) > 1 && automaton.parent(to) != from && automaton.depth(to) > 1
    };
    let position = random.pick(&(2..text.len()).filter(is_hard).collect::<Vec<_>>())?;
    let from = state_at(position);
    let byte = text.as_bytes()[position];
    let engine = small.engine.clone();
    let notation = display.clone();
    let reason = move |guess| reasons::next_state(engine.automaton(), from, byte, guess, &notation);
    let judge = small.engine.clone();
    let mistake = move |answer: &str| match prefix_of(&judge, answer) {
        guess if guess == judge.automaton().prefix(judge.automaton().failure(from)) => {
            "Follows the link, but does not read the byte"
        }
        guess => suffix_mistake(&[judge.automaton().prefix(from), vec![byte]].concat(), &guess),
    };
    let staging = |position| Staging::of(&small.words, &text).with("step", timeline.step_at(position));
    Some(Exercise {
        prompt: format!(
            "The scan is in {}, and the next byte is {}. Which state is it in once that byte has been consumed?",
            display.state_name(automaton, from),
            byte_name(byte)
        ),
        given: Vec::new(),
        blanks: vec![
            Blank::state("The next state", (automaton, display), state_at(position + 1), reason).mistaken(mistake),
        ],
        before: staging(position).with(&format!("view.{}", DisplayOptions::PICKS), "on"),
        after: staging(position + 1),
        effort: vec![(timeline.step_at(position + 1) - timeline.step_at(position)) as usize],
    })
}

fn outputs_of(small: &Small, state: StateId, display: &DisplayOptions) -> Blank {
    let automaton = small.automaton();
    let prefix = quoted(&small.automaton().prefix(state));
    let reported = small.keywords.ids().filter(|&id| automaton.outputs(state).any(|output| output == id));
    let right = reported.map(|id| small.words[id.index()].as_str()).collect::<Vec<_>>().join(" ");
    let label = capitalised(&display.state_name(automaton, state));
    let wanted = right.clone();
    let expected = right.clone();
    Blank::new(label, Form::Any(small.words.clone()), right, move |answer| match differences(answer, &wanted) {
        (Some(extra), _) if prefix.contains(extra) => {
            format!("“{extra}” is inside {prefix} but not at its end, so it was reported earlier.")
        }
        (Some(extra), _) => format!("{prefix} does not end in “{extra}”."),
        (_, Some(lacking)) => format!("{prefix} ends in “{lacking}”, so that keyword ends here too."),
        _ if wanted.is_empty() => format!("{prefix} ends in no keyword."),
        _ => format!("These are the keywords that {prefix} ends in."),
    })
    .mistaken(move |answer| match differences(answer, &expected) {
        (Some(_), _) => "Reports a keyword that does not end there",
        _ => "Misses a keyword that ends there",
    })
}

pub fn outputs(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let small = Small::roll(random, 5, "abc", 9..=12)?;
    let automaton = small.automaton();
    let mut one_with = |is_own: bool, total: RangeInclusive<usize>| {
        let fits = |&state: &StateId| {
            automaton.depth(state) > 1
                && automaton.own_outputs(state).is_empty() != is_own
                && total.contains(&automaton.outputs(state).count())
        };
        random.pick(&automaton.states().filter(fits).collect::<Vec<_>>())
    };
    let asked = vec![one_with(true, 2..=4)?, one_with(false, 1..=3)?, one_with(false, 0..=0)?];
    outputs_at(&small, asked, display)
}

pub fn outputs_on(small: Small, random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let automaton = small.automaton();
    let inheriting: Vec<StateId> = automaton.states().filter(|&state| automaton.output_link(state).is_some()).collect();
    let mut asked = vec![random.pick(&inheriting)?];
    for _ in 0..2 {
        let others: Vec<StateId> = automaton.states().skip(1).filter(|state| !asked.contains(state)).collect();
        asked.extend(random.pick(&others));
    }
    outputs_at(&small, asked, display)
}

fn outputs_at(small: &Small, mut asked: Vec<StateId>, display: &DisplayOptions) -> Option<Exercise> {
    asked.sort_unstable();
    let reported = asked.iter().map(|&state| small.automaton().outputs(state).count()).sum();
    Some(Exercise {
        prompt: "Each state is marked with its own keyword only. Which keywords must these states report?".into(),
        given: Vec::new(),
        blanks: asked.iter().map(|&state| outputs_of(small, state, display)).collect(),
        before: small.bare_trie(),
        after: small.bare_trie().with("step", "end"),
        effort: vec![asked.len(), reported],
    })
}
