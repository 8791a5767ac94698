//! A question about the next step of any scan, answered by taking that step.

use crate::reasons;
use acscope_engines::automaton::Automaton;
use acscope_engines::bidirectional::{self, Bidirectional};
use acscope_engines::bit_split::BitSplit;
use acscope_engines::classic::{self, Classic};
use acscope_engines::p_ac::{PAc, pipeline};
use acscope_engines::print::counted;
use acscope_engines::split_ac::{self, Route, SplitAc};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, StateId};
use acscope_figures::DisplayOptions;
use acscope_figures::words::{byte_name, capitalised};
use serde::{Deserialize, Serialize};
use std::any::Any;

/// A question with one right choice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The step that is shown; the question is about the one after it.
    pub step: u64,
    pub prompt: String,
    pub choices: Vec<Choice>,
}

/// One thing that might happen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    pub text: String,
    pub is_right: bool,
    /// Empty where the step's own sentence says it all.
    pub reason: String,
}

type Asked = Option<(String, Vec<Choice>)>;

fn choice(text: impl ToString, is_right: bool) -> Choice {
    Choice { text: text.to_string(), is_right, reason: String::new() }
}

/// Four numbers in a row, of which one is `right`.
fn counts(right: usize, noun: &str) -> Vec<Choice> {
    (right / 4 * 4..).take(4).map(|count| choice(counted(count, noun), count == right)).collect()
}

/// The right state among those that a student might think of.
fn states(
    automaton: &Automaton,
    (from, byte, to): (StateId, u8, StateId),
    display: &DisplayOptions,
) -> Vec<(StateId, Choice)> {
    let near = [automaton.failure(from), automaton.next(from, byte), StateId::ROOT, automaton.parent(from)];
    let mut states: Vec<StateId> = Vec::new();
    for state in
        [to].iter().chain(&near).chain(automaton.children(from)).chain(automaton.children(StateId::ROOT)).take(12)
    {
        states.extend(Some(state).filter(|state| states.len() < 4 && !states.contains(state)));
    }
    states.sort_unstable();
    states.into_iter().map(|state| (state, choice(display.state_name(automaton, state), state == to))).collect()
}

fn of_classic(engine: &Classic, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Asked {
    let automaton = engine.automaton();
    let event = *timeline.moment(engine, step).events.first()?;
    let (classic::Event::Moved { from, byte, to } | classic::Event::Failed { from, byte, to }) = event else {
        return None;
    };
    let explain = |(state, choice): (StateId, Choice)| {
        let reason = match event {
            classic::Event::Moved { .. } => reasons::next_state(automaton, from, byte, state, display),
            _ if state != to && state == automaton.next(from, byte) => {
                "It gets there later: each failure link is a step of its own.".into()
            }
            _ => reasons::failure_link(automaton, from, state, display),
        };
        Choice { reason, ..choice }
    };
    let prompt = format!("The next byte is {}. Where does the next step go?", byte_name(byte));
    Some((prompt, states(automaton, (from, byte, to), display).into_iter().map(explain).collect()))
}

fn of_bidirectional(engine: &Bidirectional, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Asked {
    let moves = timeline.moment(engine, step).events.into_iter().filter_map(|((pair, direction), event)| match event {
        bidirectional::Event::Moved { byte, from, to, .. } if pair == 0 => Some((direction, from, byte, to)),
        _ => None,
    });
    let moves: Vec<_> = moves.collect();
    let &(direction, from, byte, to) = moves.get(step as usize % moves.len().max(1))?;
    let automaton = engine.automaton(direction);
    let lane = ["forward", "reverse"][direction as usize];
    let which = if engine.lanes() > 2 { "the first" } else { "the" };
    let prompt = format!("{} {lane} lane reads {} next. Where does it go?", capitalised(which), byte_name(byte));
    Some((prompt, states(automaton, (from, byte, to), display).into_iter().map(|(_, choice)| choice).collect()))
}

fn of_split_ac(engine: &SplitAc, timeline: &Timeline, step: u64) -> Asked {
    let is_alone = engine.machines().len() == 1;
    let split_ac::Event::Moved { byte, route, .. } =
        *timeline.moment(engine, step).events.first().filter(|_| is_alone)?
    else {
        return None;
    };
    let table = route == Route::Table;
    let cam = matches!(route, Route::Cam { .. } | Route::Unchecked { .. });
    let choices = vec![
        choice("the state table", table),
        choice("the CAM", cam),
        choice("neither: it is the root", !table && !cam),
    ];
    Some((format!("The next byte is {}. Where does the next state come from?", byte_name(byte)), choices))
}

fn of_p_ac(engine: &PAc, timeline: &Timeline, step: u64) -> Asked {
    let moment = timeline.moment(engine, step);
    let byte = moment.events.iter().find_map(|event| match *event {
        (0, pipeline::Event::Read { byte, .. }) => Some(byte),
        _ => None,
    })?;
    let alive = moment.after[0].stages.iter().filter(|&&state| state != StateId::ROOT).count();
    let which = if moment.after.len() > 1 { " in the first pipeline" } else { "" };
    Some((
        format!("The next byte is {}. How many threads are alive{which} after it?", byte_name(byte)),
        counts(alive, "thread"),
    ))
}

fn of_bit_split(engine: &BitSplit, timeline: &Timeline, step: u64) -> Asked {
    let moment = timeline.moment(engine, step);
    let byte = byte_name(*timeline.text().get(moment.before.position)?);
    let agreed = moment.events.iter().filter(|event| matches!(event, acscope_engines::bit_split::Event::Agreed { .. }));
    Some((
        format!("The next byte is {byte}. On how many keywords will the machines agree?"),
        counts(agreed.count(), "keyword"),
    ))
}

/// The question on the step after `step`; none at the end of the scan.
pub fn predict(timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Prediction> {
    let next = Some(step + 1).filter(|&next| next <= timeline.steps())?;
    let engine: &dyn Engine = &**timeline.engine();
    let engine: &dyn Any = engine;
    let (prompt, choices) = None
        .or_else(|| of_classic(engine.downcast_ref()?, timeline, next, display))
        .or_else(|| of_bit_split(engine.downcast_ref()?, timeline, next))
        .or_else(|| of_split_ac(engine.downcast_ref()?, timeline, next))
        .or_else(|| of_p_ac(engine.downcast_ref()?, timeline, next))
        .or_else(|| of_bidirectional(engine.downcast_ref()?, timeline, next, display))
        .unwrap_or_else(|| {
            ("What will the next step report?".into(), counts(timeline.reported_in(next).len(), "match"))
        });
    Some(Prediction { step, prompt, choices })
}
