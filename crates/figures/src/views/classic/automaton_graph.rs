//! An automaton over bytes as a graph, whole or part-way through its construction.

use crate::DisplayOptions;
use crate::graph::{Graph, Link, Node, Note, Tree};
use crate::palette::Role;
use crate::shape::Action;
use crate::words::{capitalised, glyph, spell};
use acscope_engines::automaton::Automaton;
use acscope_engines::trie::Trie;
use acscope_engines::{KeywordId, Keywords, StateId};

/// Past this many states the links would hide the trie, so only those near the action are drawn.
const UNCROWDED_STATES: usize = 48;

/// The display option for which failure links are drawn: `all`, `none`, or by default those not to the root.
pub const LINKS: &str = "links";

/// How much of an automaton has been built.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    pub states: usize,
    /// Keywords that have been entered whole.
    pub keywords: usize,
    pub has_failure: &'a dyn Fn(StateId) -> bool,
    pub has_output_link: &'a dyn Fn(StateId) -> bool,
}

pub struct AutomatonGraph<'a> {
    pub automaton: &'a Automaton,
    pub keywords: &'a Keywords,
    pub display: &'a DisplayOptions,
    /// Filled in.
    pub active: &'a [StateId],
    /// Tinted: just left, or being considered.
    pub involved: &'a [StateId],
    /// Keywords reported in this step.
    pub reported: &'a [KeywordId],
    /// The display option that a click on a state sets.
    pub selects: Option<&'a str>,
    pub progress: Option<Progress<'a>>,
}

impl<'a> AutomatonGraph<'a> {
    /// The finished automaton, at rest.
    pub fn new(automaton: &'a Automaton, keywords: &'a Keywords, display: &'a DisplayOptions) -> Self {
        Self { automaton, keywords, display, active: &[], involved: &[], reported: &[], selects: None, progress: None }
    }

    fn output_link(&self, state: StateId) -> Option<StateId> {
        self.automaton
            .output_link(state)
            .filter(|_| self.progress.is_none_or(|progress| (progress.has_output_link)(state)))
    }

    fn notes(&self, state: StateId) -> Vec<Note> {
        let entered = |id: &KeywordId| self.progress.is_none_or(|progress| id.index() < progress.keywords);
        let own = self.automaton.own_outputs(state).iter().copied().filter(entered).map(|id| (id, true));
        let inherited =
            self.output_link(state).into_iter().flat_map(|link| self.automaton.outputs(link)).map(|id| (id, false));
        let note = |(id, own): (KeywordId, bool)| {
            let style = match (self.active.contains(&state) && self.reported.contains(&id), own) {
                (true, _) => Role::Match.solid(),
                (false, true) => Role::Match.wash().bare(),
                (false, false) => Role::Output.outline(),
            };
            let text = format!("{}{}", if own { "" } else { "+" }, spell(&self.keywords.get(id).bytes, 24));
            Note { text, style, keyword: Some(id) }
        };
        own.chain(inherited).take(4).map(note).collect()
    }
}

impl Graph for AutomatonGraph<'_> {
    fn tree(&self) -> &dyn Tree {
        self.automaton as &Trie
    }

    fn node(&self, state: StateId) -> Node {
        let selected = self.selects.is_some_and(|name| self.display.number(name) == Some(state.0));
        let notes = self.notes(state);
        let style = match () {
            () if self.active.contains(&state) => Role::Active.solid(),
            () if self.involved.contains(&state) => Role::Active.wash(),
            () if selected => Role::Ram.wash(),
            () if !notes.is_empty() && !self.automaton.own_outputs(state).is_empty() => Role::Match.wash(),
            () => Role::Plain.outline(),
        };
        Node {
            label: self.display.state_label(self.automaton, state),
            style: style.lit(selected),
            is_final: !notes.is_empty(),
            notes,
            tip: capitalised(&self.display.state_name(self.automaton, state)),
            action: self
                .selects
                .map(|name| Action::set_display(name, if selected { String::new() } else { state.to_string() })),
        }
    }

    fn edge_label(&self, state: StateId) -> String {
        glyph(self.automaton.letter(state))
    }

    fn links(&self, state: StateId) -> Vec<Link> {
        let failure = self.automaton.failure(state);
        let near =
            self.active.contains(&state) || self.selects.is_some_and(|name| self.display.number(name) == Some(state.0));
        let wanted = match self.display.word(LINKS) {
            "all" => true,
            "none" => false,
            _ => failure != StateId::ROOT && (near || self.automaton.state_count() <= UNCROWDED_STATES),
        };
        if !wanted || state == StateId::ROOT || self.progress.is_some_and(|progress| !(progress.has_failure)(state)) {
            return Vec::new();
        }
        let style = if failure == StateId::ROOT { Role::Failure.outline().faint() } else { Role::Failure.outline() };
        // Many output links that only double failure links would hide those that do not.
        let is_rare = || self.automaton.states().filter_map(|state| self.automaton.output_link(state)).nth(2).is_none();
        let output = self.output_link(state).filter(|&to| to != failure || near || is_rare()).map(|to| Link {
            to,
            style: Role::Output.outline(),
            label: String::new(),
        });
        [Link { to: failure, style, label: String::new() }].into_iter().chain(output).collect()
    }

    fn planned(&self, state: StateId) -> Option<Node> {
        let is_whole = self.automaton.state_count() <= UNCROWDED_STATES;
        self.progress.filter(|_| is_whole).map(|_| Self { progress: None, ..*self }.node(state))
    }

    fn trail(&self) -> Option<StateId> {
        self.active.first().copied()
    }

    fn built(&self) -> usize {
        self.progress.map_or(self.automaton.state_count(), |progress| progress.states)
    }
}
