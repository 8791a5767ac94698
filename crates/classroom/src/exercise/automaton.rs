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
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A few keywords whose automaton fits on a page.
pub struct Small {
    pub words: Vec<String>,
    pub keywords: Keywords,
    pub engine: Arc<Classic>,
}

impl Small {
    pub fn roll(random: &mut Random, count: usize, alphabet: &str, states: RangeInclusive<usize>) -> Option<Self> {
        let words = random.words(count, alphabet, 1..=4);
        let keywords = Keywords::exact(&words);
        let engine = Arc::new(Classic::build(&keywords, &Settings::default(), &mut Unobserved));
        let fits = words.len() == count && states.contains(&engine.automaton().state_count());
        fits.then_some(Self { words, keywords, engine })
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

pub fn failure_links(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let small = Small::roll(random, 3, "abc", 8..=10)?;
    let automaton = small.automaton();
    let asked: Vec<StateId> =
        automaton.breadth_first().iter().copied().filter(|&state| automaton.depth(state) > 1).collect();
    let depths: Vec<usize> = asked.iter().map(|&state| automaton.depth(automaton.failure(state))).collect();
    (depths.contains(&0) && depths.contains(&1) && depths.contains(&2)).then_some(())?;
    let blank = |&state: &StateId| {
        let engine = small.engine.clone();
        let notation = display.clone();
        let reason = move |guess| reasons::failure_link(engine.automaton(), state, guess, &notation);
        Blank::state(
            capitalised(&display.state_name(automaton, state)),
            (automaton, display),
            automaton.failure(state),
            reason,
        )
    };
    Some(Exercise {
        prompt: "The trie is complete. The root's children fail to the root. Where do the other states fail to?".into(),
        given: Vec::new(),
        blanks: asked.iter().map(blank).collect(),
        before: small.bare_trie(),
        after: small.bare_trie().with("step", "end").with("view.links", "all"),
    })
}

pub fn next_state(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let small = Small::roll(random, 4, "abc", 9..=12)?;
    let automaton = small.automaton();
    let text = random.text(&small.words, "abc", 10);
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
    let staging = |position| Staging::of(&small.words, &text).with("step", timeline.step_at(position));
    Some(Exercise {
        prompt: format!(
            "The scan is in {}, and the next byte is {}. Which state is it in once that byte has been consumed?",
            display.state_name(automaton, from),
            byte_name(byte)
        ),
        given: Vec::new(),
        blanks: vec![Blank::state("The next state", (automaton, display), state_at(position + 1), reason)],
        before: staging(position).with(&format!("view.{}", DisplayOptions::PICKS), "on"),
        after: staging(position + 1),
    })
}

fn outputs_of(small: &Small, state: StateId, display: &DisplayOptions) -> Blank {
    let automaton = small.automaton();
    let prefix = quoted(&small.automaton().prefix(state));
    let reported = small.keywords.ids().filter(|&id| automaton.outputs(state).any(|output| output == id));
    let right = reported.map(|id| small.words[id.index()].as_str()).collect::<Vec<_>>().join(" ");
    let label = capitalised(&display.state_name(automaton, state));
    let wanted = right.clone();
    Blank::new(label, Form::Any(small.words.clone()), right, move |answer| match differences(answer, &wanted) {
        (Some(extra), _) if prefix.contains(extra) => {
            format!("“{extra}” is inside {prefix} but not at its end, so it was reported earlier.")
        }
        (Some(extra), _) => format!("{prefix} does not end in “{extra}”."),
        (_, Some(lacking)) => format!("{prefix} ends in “{lacking}”, so that keyword ends here too."),
        _ if wanted.is_empty() => format!("{prefix} ends in no keyword."),
        _ => format!("These are the keywords that {prefix} ends in."),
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
    let mut asked = [one_with(true, 2..=4)?, one_with(false, 1..=3)?, one_with(false, 0..=0)?];
    asked.sort_unstable();
    Some(Exercise {
        prompt: "Each state is marked with its own keyword only. Which keywords must these states report?".into(),
        given: Vec::new(),
        blanks: asked.iter().map(|&state| outputs_of(&small, state, display)).collect(),
        before: small.bare_trie(),
        after: small.bare_trie().with("step", "end"),
    })
}
