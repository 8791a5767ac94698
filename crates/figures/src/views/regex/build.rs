//! The constructor at work: patterns are cut, graphs grow string by string, and the pre-filter learns their heads.

use super::large::Windows;
use super::showing::{Progress, Showing};
use super::{bloom, board, names, patterns, says};
use crate::sketch::Sketch;
use crate::views::{Canvas, Code, Picture};
use crate::words::{fitted, listed};
use acscope_engines::print::counted;
use acscope_engines::regex::cut::Piece;
use acscope_engines::regex::graphs::Trigger;
use acscope_engines::regex::{BuildEvent, Regex};
use acscope_engines::{Engine, KeywordId, Settings, StateId};

const CODE: &[&str] = &[
    "for each pattern:",
    "  cut it into strings and gaps",
    "  or give it to the NFA, or refuse",
    "for G0, then each new graph:",
    "  enter each remainder, without *,",
    "    up to its first counted gap",
    "  where a * stood: switch to the",
    "    graph of all that remains",
    "  where a gap follows: fork to a",
    "    counter and its T graph",
    "hash each head's blocks, or note",
    "  a short string's first byte",
];

/// The events of a second build of the same patterns.
pub struct Construction {
    events: Vec<BuildEvent>,
    /// What stands after each number of them.
    progress: Vec<Progress>,
}

fn cutting(engine: &Regex, id: KeywordId) -> String {
    let branches = patterns::describe(engine, id).0;
    let source = names::source(engine, id, 48);
    let outcome = match (names::reason(&engine.fates()[id.index()]), &branches[..]) {
        (Some(reason), _) => reason,
        (None, [only]) if only.iter().all(|piece| matches!(piece, Piece::Byte(_) | Piece::Look(_))) => {
            "is one string, with no gap".into()
        }
        (None, [only]) => {
            let parts = patterns::parts(only).into_iter().map(|(text, _)| fitted(&text, 12.0, 1.0, true));
            format!("is cut into {}", fitted(&parts.collect::<Vec<_>>().join(" · "), 80.0, 1.0, true))
        }
        (None, _) => format!("has alternatives, so it is cut into {}", counted(branches.len(), "branch")),
    };
    format!("{}, “{source}”, {outcome}.", names::tag(id))
}

fn seeking(engine: &Regex, graph: usize) -> String {
    let graphs = engine.graphs();
    listed(graphs.graphs[graph].strings.iter().map(|&(_, end)| format!("“{}”", names::string(graphs, end))))
}

/// The state that an event gives a switch or a fork, and the graph that this leads to.
fn leads_to(engine: &Regex, event: BuildEvent) -> Option<(StateId, usize)> {
    match event {
        BuildEvent::Switched(state) => Some((state, engine.graphs().duty(state)?.switch?.graph)),
        BuildEvent::Forked(state, counter) => Some((state, engine.graphs().counters[counter].graph)),
        _ => None,
    }
}

impl Construction {
    pub fn new(engine: &Regex, settings: &Settings) -> Self {
        let mut events = Vec::new();
        Regex::build(engine.keywords(), settings, &mut events).expect("it has been built once");
        let mut progress = vec![Progress { states: 1, duties: 0, graphs: 1 }];
        for &event in &events {
            let Progress { states, duties, graphs } = progress[progress.len() - 1];
            let graphs = leads_to(engine, event).map_or(graphs, |(_, named)| graphs.max(named + 1));
            progress.push(match event {
                BuildEvent::Entered { graph, states, .. } => {
                    Progress { states, duties: engine.graphs().graphs[graph].states.start, graphs }
                }
                BuildEvent::Switched(state) | BuildEvent::Forked(state, _) => {
                    Progress { states, duties: state.index() + 1, graphs }
                }
                _ => Progress { states, duties, graphs },
            });
        }
        Self { events, progress }
    }

    pub fn steps(&self) -> u64 {
        self.events.len() as u64
    }

    pub fn says_of_event(&self, engine: &Regex, step: usize) -> Option<String> {
        match self.events[step.checked_sub(1)?] {
            BuildEvent::Cut(id) => Some(cutting(engine, id)),
            BuildEvent::Filtered => None,
            _ => Some(self.growing(engine, step).0),
        }
    }

    /// The sentence, the lines of code and the lights for an event of the graphs.
    fn growing<'a>(&self, engine: &'a Regex, step: usize) -> (String, [usize; 2], Showing<'a>) {
        let graphs = engine.graphs();
        let mut showing = Showing { progress: self.progress[step], ..Showing::new(engine) };
        let (state, target) = match self.events[step - 1] {
            BuildEvent::Entered { graph, string, states } => {
                let own = &graphs.graphs[graph];
                let before = self.progress[step - 1].states;
                let (pattern, end) = own.strings[string];
                let fresh = before.max(own.states.start + 1)..states;
                showing.reached = fresh.clone().rev().take(200).map(StateId::at).chain([end]).collect();
                showing.left = graphs.path(end).into_iter().take(200).collect();
                showing.targets = vec![graph];
                let name = own.name;
                let tag = names::tag(pattern);
                let text = names::string(graphs, end);
                let says = match own.trigger {
                    _ if end == own.root() => format!(
                        "Nothing of {tag} is left for {name} to read before a gap or the end, so its start has the duty."
                    ),
                    Trigger::Always => format!(
                        "G0 takes “{text}”, the first fragment of {tag} without its stars: {}.",
                        counted(fresh.len(), "new state")
                    ),
                    _ => format!(
                        "{name}, {}, takes “{text}” of {tag}: {}.",
                        names::trigger(graphs, graph),
                        counted(fresh.len(), "new state")
                    ),
                };
                return (says, [4, 5], showing);
            }
            event => leads_to(engine, event).expect("the other events have pictures of their own"),
        };
        showing.reached = vec![state];
        showing.targets = vec![target];
        let string = names::string(graphs, state);
        let name = graphs.graphs[target].name;
        let sought = seeking(engine, target);
        let says = match graphs.graphs[target].trigger {
            Trigger::Counter(counter) => format!(
                "The gap {} follows “{string}”, so {state} is a fork state. Its counter starts {name}, which seeks {sought}.",
                names::counter(graphs, counter)
            ),
            _ => format!(
                "A * stood after “{string}”, so {state} is a switching state. It activates {name}, which seeks {sought}."
            ),
        };
        (says, if let Trigger::Counter(_) = graphs.graphs[target].trigger { [8, 9] } else { [6, 7] }, showing)
    }

    pub fn draw(&self, engine: &Regex, windows: &Windows, step: usize, canvas: &Canvas) -> (String, Picture) {
        let mut sketch = Sketch::default();
        let area = canvas.area.inset(10.0, 4.0);
        let (says, lines, height) = match step.checked_sub(1).map(|place| self.events[place]) {
            None => {
                let ids: Vec<KeywordId> = engine.keywords().ids().collect();
                let height = patterns::draw(&mut sketch, engine, (&ids, 0), &[], canvas);
                (format!("{} Each is first cut into strings and gaps.", engine.coverage()), [0, 0], height)
            }
            Some(BuildEvent::Cut(id)) => {
                let ids: Vec<KeywordId> = engine.keywords().ids().take(id.index() + 1).collect();
                let height = patterns::draw_up_to(&mut sketch, engine, (&ids, id.index()), &[id], canvas);
                let line = if names::reason(&engine.fates()[id.index()]).is_some() { 2 } else { 1 };
                (cutting(engine, id), [0, line], height)
            }
            Some(BuildEvent::Filtered) => {
                let rest = bloom::draw_heads(&mut sketch, engine, area);
                let height = board::draw(&mut sketch, &Showing::new(engine), windows, rest, canvas) + 4.0;
                let filter = engine.filter();
                let size = says::size(engine);
                let heads = counted(filter.hashed.len(), "head");
                let arrays = counted(filter.arrays(), "Bloom array");
                let hashing = match filter.hashed.len() {
                    0 => format!(
                        "No string has {} plain bytes to hash, so the pre-filter goes by first bytes.",
                        filter.window
                    ),
                    _ => format!("The pre-filter hashes {heads} into {arrays}; other strings go by their first bytes."),
                };
                (format!("{hashing} That completes {size}."), [10, 11], height)
            }
            Some(_) => {
                let (says, lines, showing) = self.growing(engine, step);
                (says, lines, board::draw(&mut sketch, &showing, windows, area, canvas) + 4.0)
            }
        };
        let scene = sketch.into_scene(canvas.area.width, canvas.area.height.max(height));
        (says, Picture { scene, code: Code::new(CODE, lines), ..Picture::default() })
    }
}
