//! A cycle in words.

use super::cycle::Cycle;
use super::names;
use crate::words::{byte_name, capitalised, listed, wrong_case_sentence};
use acscope_engines::p_ac::pipeline::Event;
use acscope_engines::print::counted;
use acscope_engines::{Engine, KeywordId, StateId};

/// Characters of a name in a sentence, about.
const NAME: f32 = 20.0;

fn quoted(name: &str) -> String {
    format!("“{}”", names::ending(name, NAME * 0.61, 1.0))
}

pub fn says(cycle: &Cycle) -> String {
    let moment = cycle.moment;
    let trie = cycle.plan.trie();
    if moment.step == 0 {
        return format!(
            "The pipeline has {} and {}. Every byte starts a thread, and none ever falls back.",
            counted(cycle.k(), "stage"),
            counted(trie.state_count() - 1, "forward edge"),
        );
    }
    let who = if cycle.other().is_some() { format!("pipeline {}", cycle.index + 1) } else { "the pipeline".into() };
    let opening = match cycle.byte() {
        Some(byte) if cycle.other().is_some() => format!("{who} reads {}: {}", byte_name(byte), threads(cycle)),
        Some(byte) => format!("read {}: {}", byte_name(byte), threads(cycle)),
        None if cycle.is_stalled() => format!("the CMT's queue is nearly full, so {who} waits"),
        None if cycle.before.is_drained() => format!("{who} has finished"),
        None => format!("no byte is left, and {who} drains"),
    };
    let wrong_case = moment.events.iter().filter_map(|(_, event)| match *event {
        Event::WrongCase(hit) => Some(hit.keyword),
        _ => None,
    });
    let outcome = wrong_case_sentence(cycle.engine.keywords(), &wrong_case.collect::<Vec<KeywordId>>());
    // Matches matter most, so a crowded cycle leaves the details to the picture.
    let mut sentence = format!("{}.", capitalised(&opening));
    for detail in [joining(cycle), asking(cycle)].into_iter().flatten() {
        if sentence.len() + detail.len() + outcome.len() + 25 * moment.matches.len().min(4) < 280 {
            sentence += &detail;
        }
    }
    sentence + &outcome
}

fn threads(cycle: &Cycle) -> String {
    let name = |state| quoted(&names::thread(cycle.plan, state));
    let mut grown = Vec::new();
    let mut dead = Vec::new();
    for stage in (1..cycle.k()).rev() {
        match cycle.lookup(stage) {
            Some(Some(to)) => grown.push((cycle.before.stages[stage], to)),
            Some(None) => dead.push(cycle.before.stages[stage]),
            None => {}
        }
    }
    let grown = match grown[..] {
        [] => None,
        [(from, to)] => Some(format!("{} grows to {}", name(from), name(to))),
        _ => Some(format!("{} move on", counted(grown.len(), "thread"))),
    };
    let dead = match dead[..] {
        [] => None,
        [only] => Some(format!("{} dies", name(only))),
        _ => Some(format!("{} die", counted(dead.len(), "thread"))),
    };
    let new = if cycle.lookup(0).flatten().is_some() { "a new thread starts" } else { "no thread starts" };
    listed(grown.into_iter().chain(dead).chain([new.into()]))
}

fn joining(cycle: &Cycle) -> Option<String> {
    let (from, segment, to) = cycle.aggregated()?;
    let segment = quoted(&names::thread(cycle.plan, segment));
    let state = quoted(&names::aggregate(cycle.plan, to));
    Some(match cycle.plan.aggregation().depth(to) {
        0 if from == StateId::ROOT => format!(" Segment {segment} starts no long keyword."),
        0 => format!(" Segment {segment} continues no long keyword."),
        1 => format!(" Segment {segment} starts a long keyword and enters the shift buffer."),
        _ => format!(" Segment {segment} follows the state in B{}, which makes {state}.", cycle.k()),
    })
}

fn asking(cycle: &Cycle) -> Option<String> {
    let cached = (1..cycle.k()).filter(|&stage| cycle.request(stage).is_some_and(|(_, cached)| cached)).count();
    let served = cycle.served().map(|(request, answer)| {
        let segment = quoted(&names::thread(cycle.plan, request.segment));
        let state = quoted(&names::aggregate(cycle.plan, request.state));
        format!("the CMT has {} entry for {segment} after {state}", if answer.is_some() { "an" } else { "no" })
    });
    let cached = (cached > 0).then(|| format!("caches answer {}", counted(cached, "request")));
    let waiting = cycle.after.queue.len();
    let waiting = (waiting > 0).then(|| format!("the queue holds {}", counted(waiting, "request")));
    let parts = listed([served, cached, waiting].into_iter().flatten());
    (!parts.is_empty()).then(|| format!(" {}.", capitalised(&parts)))
}
