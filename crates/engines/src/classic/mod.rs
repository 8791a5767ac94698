//! Classic Aho-Corasick: goto edges and failure links, or the next-move table made from them.

pub mod avoid;
pub mod count;

use crate::automaton::{Automaton, BuildEvent};
use crate::description::{Counting, Design, Example, Input, Target};
use crate::header::PacketHeader;
use crate::naming::Naming;
use crate::next_move::NextMove;
use crate::outputs::Outputs;
use crate::profile::{Profile, Profiled};
use crate::settings::Range;
use crate::{Counters, KeywordId, Keywords, Ledger, Match, Observer, Scanner, Setting, Settings, StateId, Unobserved};
use std::sync::{Arc, OnceLock};

/// Whether failures are steps of their own.
pub const FORM: Setting = Setting {
    name: "form",
    label: "Automaton form",
    help: "goto follows failure links one step at a time; table has them worked in, so a step is one byte.",
    range: Range::Choice(&["goto", "table"]),
    default: "goto",
};

pub(crate) const BREAK_IT: Example =
    Example { title: "States do not inherit outputs", keywords: "he\nshe", text: "ushers", settings: &[] };

/// The registration.
pub static DESIGN: Design = Design {
    id: "classic",
    name: "Classic",
    summary: "One trie of all keywords; on a mismatch, fall back to the longest suffix that could still match.",
    credit: "Aho and Corasick, Communications of the ACM 18(6), 1975",
    target: Target::Processor,
    input: Input::Keywords,
    counting: Counting::FailureTree,
    settings: &[FORM],
    fastest: &[(FORM.name, "table")],
    sweep: None,
    examples: &[
        Example { title: "he, she, his, hers", keywords: "he\nshe\nhis\nhers", text: "ushers", settings: &[] },
        Example {
            title: "An output link that skips a state",
            keywords: "a\nab\nbab\nbc\nbca\nc\ncaa",
            text: "abccab",
            settings: &[],
        },
    ],
    break_it: BREAK_IT,
    construct: |keywords, settings| Ok(Arc::new(Classic::build(keywords, settings, &mut Unobserved))),
};

/// What happens in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// `byte` is consumed.
    Moved {
        /// The state before.
        from: StateId,
        /// The byte, folded where the keywords are.
        byte: u8,
        /// The state after.
        to: StateId,
    },
    /// `from` has no edge for `byte`, which is not consumed.
    Failed {
        /// The state before.
        from: StateId,
        /// The byte, folded where the keywords are.
        byte: u8,
        /// Where the failure link leads.
        to: StateId,
    },
    /// The keyword ends here in folded form, but the text's letter case differs.
    WrongCase {
        /// The keyword that is not reported.
        keyword: KeywordId,
    },
}

/// The state, and the bytes consumed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The state of the longest end of the text that starts a keyword.
    pub state: StateId,
    /// The bytes consumed.
    pub position: usize,
}

/// Builds the automaton that the classic engine and every other layout store.
pub fn automaton(keywords: &Keywords, settings: &Settings, observer: &mut impl Observer<BuildEvent>) -> Automaton {
    let mut automaton = Automaton::build(keywords.patterns(), observer);
    if settings.broken() {
        automaton.disinherit();
    }
    automaton
}

/// Reports those of `outputs` whose letter case is that of the end of `read`.
#[inline]
pub(crate) fn report(
    outputs: impl Iterator<Item = KeywordId>,
    naming: &Naming,
    read: &[u8],
    observer: &mut impl Observer<Event>,
    found: &mut impl FnMut(Match),
) {
    for keyword in outputs {
        match naming.confirm(keyword, read, read.len()) {
            Some(hit) => found(hit),
            None => observer.see(|| Event::WrongCase { keyword }),
        }
    }
}

/// See [`Scanner::count_events`].
pub(crate) fn count_events(events: &[Event], counters: &mut Counters) {
    counters.add_each(Counters::FAILURES, events, |event| matches!(event, Event::Failed { .. }));
    counters.add_each(Counters::WRONG_CASE, events, |event| matches!(event, Event::WrongCase { .. }));
}

/// The classic engine.
#[derive(Debug)]
pub struct Classic {
    keywords: Keywords,
    automaton: Automaton,
    outputs: Outputs,
    naming: Naming,
    /// In table form. It is filled on first use, since a ledger needs only its dimensions.
    table: Option<OnceLock<NextMove>>,
}

impl Classic {
    /// Builds the engine.
    pub fn build(keywords: &Keywords, settings: &Settings, observer: &mut impl Observer<BuildEvent>) -> Self {
        let automaton = automaton(keywords, settings, observer);
        Self {
            keywords: keywords.clone(),
            outputs: Outputs::new(&automaton),
            naming: Naming::new(keywords, keywords.folds()),
            table: (settings.word(&FORM) == "table").then(OnceLock::new),
            automaton,
        }
    }

    /// The engine in table form.
    pub fn tabulated(keywords: &Keywords) -> Self {
        Self::build(keywords, &Settings::default().with(FORM.name, "table"), &mut Unobserved)
    }

    /// Its automaton.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// Whether every step consumes a byte.
    pub fn is_tabulated(&self) -> bool {
        self.table.is_some()
    }

    /// Where `byte` leads, or none if the state must fail first.
    #[inline]
    fn consume(&self, state: StateId, byte: u8) -> Option<StateId> {
        match &self.table {
            Some(table) => {
                Some(table.get_or_init(|| NextMove::new(&self.automaton)).next(&self.automaton, state, byte))
            }
            None => self.automaton.goto(state, byte).or((state == StateId::ROOT).then_some(state)),
        }
    }
}

impl Profiled for Classic {
    fn profile(&self, _: &Settings) -> Profile {
        // The ledger is that of the table form.
        Profile::new(self.ledger()).paced(1, 1.0)
    }
}

impl Scanner for Classic {
    type Cursor = Cursor;
    type Event = Event;

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        let outputs = Outputs::ledger_lines([&self.outputs].into_iter(), self.keywords.len());
        let alphabet = self.keywords.alphabet();
        let table = NextMove::ledger_line_in(alphabet, "Next-move table", &self.automaton);
        Ledger::new(
            1,
            [table, NextMove::columns_line(alphabet, &self.automaton)]
                .into_iter()
                .chain(outputs)
                .chain(self.naming.ledger_lines()),
        )
        .saving([(crate::bits(self.automaton.state_count()), "the state"), self.naming.flow_state()])
    }

    fn follows_alphabet(&self) -> bool {
        true
    }

    fn start(&self, _: &[u8], _: Option<&PacketHeader>) -> Cursor {
        Cursor::default()
    }

    #[inline]
    fn finished(&self, cursor: &Cursor, text: &[u8]) -> bool {
        cursor.position == text.len()
    }

    #[inline]
    fn step(
        &self,
        cursor: &mut Cursor,
        text: &[u8],
        observer: &mut impl Observer<Event>,
        found: &mut impl FnMut(Match),
    ) {
        let from = cursor.state;
        let byte = self.naming.fold(text[cursor.position]);
        let Some(to) = self.consume(from, byte) else {
            cursor.state = self.automaton.failure(from);
            return observer.see(|| Event::Failed { from, byte, to: cursor.state });
        };
        *cursor = Cursor { state: to, position: cursor.position + 1 };
        observer.see(|| Event::Moved { from, byte, to });
        report(self.outputs.at(to), &self.naming, &text[..cursor.position], observer, found);
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.position
    }

    fn cursor_at(&self, text: &[u8], _: Option<&PacketHeader>, position: usize) -> Option<Cursor> {
        let recent = text[position.saturating_sub(self.keywords.longest())..position].iter();
        let follow = |state, &byte| self.automaton.next(state, self.naming.fold(byte));
        self.is_tabulated().then(|| Cursor { state: recent.fold(StateId::ROOT, follow), position })
    }

    fn count_events(&self, events: &[Event], counters: &mut Counters) {
        count_events(events, counters);
    }
}
