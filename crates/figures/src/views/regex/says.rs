//! A step of the scan in words.

use super::{names, strip};
use crate::DisplayOptions;
use crate::words::{byte_name, capitalised, listed, quoted};
use acscope_engines::print::counted;
use acscope_engines::regex::Regex;
use acscope_engines::regex::cursor::Event;
use acscope_engines::timeline::Moment;
use std::collections::BTreeSet;

/// The length past which details are left to the picture.
const LONGEST: usize = 280;

/// What the graphs come to.
pub fn size(engine: &Regex) -> String {
    let graphs = engine.graphs();
    let counters = (!graphs.counters.is_empty()).then(|| counted(graphs.counters.len(), "counter"));
    listed([counted(graphs.graphs.len(), "graph"), counted(graphs.states.len(), "state")].into_iter().chain(counters))
}

fn filtering(engine: &Regex, moment: &Moment<Regex>, text: &[u8]) -> Option<String> {
    let query = strip::query(moment)?;
    let filter = engine.filter();
    let end = query.before.start + filter.window;
    let block = quoted(&text[end - filter.block..end]);
    let advance = query.after.start - query.before.start;
    Some(match query.answers >> (filter.arrays() - 1) {
        _ if query.suspect => format!("Block {block} makes this offset a suspect start."),
        1 => format!("Block {block} could end a head, but the master bitmap remembers that none starts here."),
        _ if query.answers == 0 => format!("Block {block} is in no Bloom array, so the window moves {advance}."),
        _ if advance == filter.arrays() => {
            format!("The master bitmap rules out block {block}, so the window moves {advance}.")
        }
        _ => format!("Block {block} fits a string that starts later, so the window moves only {advance}."),
    })
}

fn reading(engine: &Regex, moment: &Moment<Regex>, text: &[u8]) -> String {
    let graphs = engine.graphs();
    let skipped = moment.after.skipped - moment.before.skipped;
    let passed = &text[moment.before.offset..moment.after.offset];
    let [byte, ..] = passed else { return "The text is empty.".into() };
    if skipped > 0 {
        return format!(
            "No string can start in {}, so {} skipped.",
            quoted(passed),
            if skipped == 1 { "it is".into() } else { format!("{skipped} bytes are") }
        );
    }
    let mut moved = Vec::new();
    let mut ended = 0;
    let under_way = BTreeSet::from_iter(&moment.before.traversals);
    for event in &moment.events {
        match *event {
            Event::Moved(state) if moved.len() > 8 => moved.push(state),
            Event::Moved(state) => {
                // A look edge and the byte after it are one move to the reader.
                moved.retain(|&earlier| {
                    earlier != graphs.states[state.index()].parent || moment.after.traversals.contains(&earlier)
                });
                moved.push(state);
            }
            Event::Ended(state) if under_way.contains(&state) => ended += 1,
            _ => {}
        }
    }
    let graph = |state| graphs.graphs[graphs.graph_of(state)].name;
    let goal = |state| format!("{state} (“{}”)", names::string(graphs, state));
    let moves = match moved[..] {
        [one, other] if graph(one) == graph(other) => {
            vec![format!("{} goes to states {} and {}", graph(one), goal(one), goal(other))]
        }
        [_, _, _, ..] => vec![format!("{} traversals move on", moved.len())],
        _ => moved.iter().map(|&state| format!("{} goes to state {}", graph(state), goal(state))).collect(),
    };
    let ended =
        (ended > 0).then(|| format!("{} {}", counted(ended, "traversal"), if ended == 1 { "ends" } else { "end" }));
    let nfa =
        (!moment.after.nfa.is_empty()).then(|| format!("the NFA is in {}", counted(moment.after.nfa.len(), "state")));
    let happened = match (listed(moves.into_iter().chain(ended).chain(nfa)), moment.after.queues.len()) {
        (happened, _) if !happened.is_empty() => happened,
        (_, 0) => "no graph takes it".into(),
        (_, 1) => format!("it counts toward the gap {}", names::counter(graphs, moment.after.queues[0].counter)),
        (_, running) => format!("it counts toward {running} gaps"),
    };
    format!("Read {}: {happened}.", byte_name(*byte))
}

fn duty(engine: &Regex, event: &Event, display: &DisplayOptions) -> Option<String> {
    let graphs = engine.graphs();
    let name = |graph: usize| graphs.graphs[graph].name;
    Some(match *event {
        Event::Activated { by, graph, replaces: false } => format!("Switching state {by} activates {}.", name(graph)),
        Event::Activated { by, graph, .. } => {
            format!("Switching state {by} replaces {} with {}.", name(graphs.graph_of(by)), name(graph))
        }
        Event::Forked { by, counter, reach: (first, last) } => {
            let place = match last {
                usize::MAX => format!("from {} on", display.position(first)),
                _ if first == last => format!("at {}", display.position(first)),
                _ => format!("from {} to {}", display.position(first), display.position(last)),
            };
            let gap = names::counter(graphs, counter);
            let graph = names::counted_graph(graphs, counter);
            format!("Fork state {by} counts {gap}: {graph} may start {place}.")
        }
        Event::Interrupted(counter) => format!("The byte breaks the gap {}.", names::counter(graphs, counter)),
        Event::Expired(counter) => format!("The range of {} is over.", names::counted_graph(graphs, counter)),
        Event::Backdated(state) => {
            let graph = name(graphs.graph_of(state));
            let string = names::string(graphs, state);
            format!("Being broken, {graph} counts the “{string}” that came before it was active.")
        }
        _ => return None,
    })
}

pub fn says(engine: &Regex, moment: &Moment<Regex>, text: &[u8], display: &DisplayOptions) -> String {
    if moment.step == 0 {
        return format!("{} The engine has {}; only G0 is active.", engine.coverage(), size(engine));
    }
    let filtering = filtering(engine, moment, text);
    let mut sentence = capitalised(&reading(engine, moment, text));
    let fits = |sentence: &str, more: &str| sentence.len() + more.len() + 30 * moment.matches.len().min(4) < LONGEST;
    if let Some(filtering) = filtering.filter(|more| fits(&sentence, more)) {
        sentence = format!("{filtering} {sentence}");
    }
    // What begins matters more than what is over.
    let is_over = |event: &&Event| matches!(event, Event::Expired(_) | Event::Interrupted(_));
    let events = moment.events.iter().filter(|event| !is_over(event)).chain(moment.events.iter().filter(is_over));
    for detail in events.filter_map(|event| duty(engine, event, display)).take(3) {
        if fits(&sentence, &detail) {
            sentence = format!("{sentence} {detail}");
        }
    }
    sentence
}
