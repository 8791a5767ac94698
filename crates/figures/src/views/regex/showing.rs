//! What is lit in the graphs at a step of either phase.

use super::names;
use crate::DisplayOptions;
use crate::graph::Note;
use crate::palette::Role;
use crate::shape::Style;
use acscope_engines::regex::Regex;
use acscope_engines::regex::cursor::{Cursor, Event};
use acscope_engines::regex::graphs::{Duty, Graphs, Trigger};
use acscope_engines::timeline::Moment;
use acscope_engines::{KeywordId, StateId};

/// How far the constructor has come.
#[derive(Clone, Copy)]
pub struct Progress {
    pub states: usize,
    /// States below this have their switches and forks.
    pub duties: usize,
    /// The graphs that have been named.
    pub graphs: usize,
}

#[derive(Clone)]
pub struct Showing<'a> {
    pub engine: &'a Regex,
    pub graphs: &'a Graphs,
    /// After the step; none while building.
    pub cursor: Option<&'a Cursor>,
    pub progress: Progress,
    /// States that this step reaches or makes.
    pub reached: Vec<StateId>,
    /// States that it leaves.
    pub left: Vec<StateId>,
    /// Graphs that it activates, forks to or names.
    pub targets: Vec<usize>,
    pub reported: Vec<KeywordId>,
}

impl<'a> Showing<'a> {
    pub const SWITCHING: Role = Role::Failure;
    pub const FORK: Role = Role::Goto;

    /// The finished graphs with nothing lit.
    pub fn new(engine: &'a Regex) -> Self {
        let (reached, left, targets, reported) = Default::default();
        let progress = Progress { states: usize::MAX, duties: usize::MAX, graphs: usize::MAX };
        Self { engine, graphs: engine.graphs(), cursor: None, progress, reached, left, targets, reported }
    }

    pub fn of(engine: &'a Regex, moment: &'a Moment<Regex>) -> Self {
        let mut showing =
            Self { cursor: Some(&moment.after), left: moment.before.traversals.clone(), ..Self::new(engine) };
        let graphs = engine.graphs();
        for event in &moment.events {
            match *event {
                Event::Started(graph) => showing.left.push(graphs.graphs[graph].root()),
                Event::Moved(state) | Event::Accepted(state) | Event::Backdated(state) => showing.reached.push(state),
                Event::Activated { graph, .. } => showing.targets.push(graph),
                Event::Forked { counter, .. } => showing.targets.push(graphs.counters[counter].graph),
                _ => {}
            }
        }
        showing.reported = moment.matches.iter().map(|hit| hit.keyword).collect();
        showing
    }

    pub fn exists(&self, state: StateId) -> bool {
        state.index() < self.progress.states
    }

    /// A state's duty, once it has its switch and its forks.
    pub fn duty(&self, state: StateId) -> Option<&'a Duty> {
        self.graphs.duty(state).filter(|_| state.index() < self.progress.duties)
    }

    pub fn is_final(&self, state: StateId) -> bool {
        self.graphs.duty(state).is_some_and(|duty| !duty.outputs.is_empty())
    }

    /// Whether traversals may start on a graph, and a few words on how it stands.
    pub fn status(&self, graph: usize, display: &DisplayOptions) -> (bool, String) {
        let Some(cursor) = self.cursor else { return (false, String::new()) };
        match self.graphs.graphs[graph].trigger {
            Trigger::Always => (true, "always active".into()),
            Trigger::Switch(_) => match cursor.active.iter().find(|(active, _)| *active == graph) {
                Some(&(_, since)) => (true, format!("active from {}", display.position(since))),
                None if cursor.activated.binary_search(&graph).is_ok() => (false, "replaced".into()),
                None => (false, String::new()),
            },
            Trigger::Counter(counter) => match cursor.queues.iter().find(|queue| queue.counter == counter) {
                Some(queue) if queue.is_open(cursor.offset) => (true, "in range".into()),
                Some(queue) => (false, format!("waits for {}", display.position(queue.ranges[0].0))),
                None => (false, String::new()),
            },
        }
    }

    pub fn style(&self, state: StateId) -> Style {
        match self.duty(state) {
            _ if self.reached.contains(&state) => Role::Active.solid(),
            _ if self.left.contains(&state) => Role::Active.wash(),
            Some(duty) if duty.switch.is_some() => Self::SWITCHING.wash(),
            Some(duty) if !duty.forks.is_empty() => Self::FORK.wash(),
            _ => Role::Plain.outline(),
        }
    }

    /// The graphs that a state leads to, and its outputs.
    pub fn notes(&self, state: StateId) -> Vec<Note> {
        let duty = self.duty(state);
        let lit = self.reached.contains(&state);
        let note = |text, role: Role, lit: bool, keyword| Note {
            text,
            style: if lit { role.solid() } else { role.wash() }.bare(),
            keyword,
        };
        let switch = duty
            .and_then(|duty| duty.switch)
            .map(|switch| note(format!("*{}", self.graphs.graphs[switch.graph].name), Self::SWITCHING, lit, None));
        let forks = duty.into_iter().flat_map(|duty| &duty.forks).take(4);
        let forks = forks.map(|&counter| note(names::counted_graph(self.graphs, counter), Self::FORK, lit, None));
        let outputs = self.graphs.duty(state).into_iter().flat_map(|duty| &duty.outputs).take(4);
        let outputs =
            outputs.map(|&id| note(names::tag(id), Role::Match, lit && self.reported.contains(&id), Some(id)));
        switch.into_iter().chain(forks).chain(outputs).collect()
    }

    pub fn tip(&self, state: StateId) -> String {
        let mut tip = format!("State {state} (“{}”)", names::string(self.graphs, state));
        if let Some(duty) = self.duty(state) {
            tip.extend(duty.switch.map(|switch| format!(", activates {}", self.graphs.graphs[switch.graph].name)));
            tip.extend(duty.forks.iter().take(3).map(|&counter| {
                let gap = names::counter(self.graphs, counter);
                let graph = names::counted_graph(self.graphs, counter);
                format!(", counts {gap} for {graph}")
            }));
            tip.extend(duty.outputs.iter().take(3).map(|&id| format!(", ends {}", names::source(self.engine, id, 40))));
        }
        tip
    }

    /// This step's states in a graph, deepest first.
    pub fn focus(&self, graph: usize) -> Vec<StateId> {
        let within = |states: &[StateId]| {
            let mut states: Vec<StateId> =
                states.iter().copied().filter(|&state| self.graphs.graph_of(state) == graph).take(32).collect();
            states.sort_by_cached_key(|&state| std::cmp::Reverse(self.graphs.path(state).len()));
            states
        };
        [within(&self.reached), within(&self.left)].concat()
    }

    /// The graphs that matter most in this step, then those that are merely active.
    pub fn busy(&self) -> Vec<usize> {
        let mut reached: Vec<StateId> = self.reached.iter().copied().take(64).collect();
        reached.sort_by_cached_key(|&state| std::cmp::Reverse((self.is_final(state), self.graphs.path(state).len())));
        let counting = self.cursor.iter().flat_map(|cursor| &cursor.queues);
        let all = (reached.iter().map(|&state| self.graphs.graph_of(state)))
            .chain(self.targets.iter().copied())
            .chain([0])
            .chain(self.cursor.iter().flat_map(|cursor| &cursor.active).map(|&(graph, _)| graph))
            .chain(counting.map(|queue| self.graphs.counters[queue.counter].graph));
        let mut seen = std::collections::BTreeSet::new();
        all.filter(|&graph| seen.insert(graph)).collect()
    }
}
