//! The classic automaton stored in other ways, each scanned from its own tables.

pub mod bitmap;
pub mod bnfa;
pub mod dense;
pub mod designs;
pub mod path_compressed;
pub mod sparse;

use crate::automaton::Automaton;
use crate::classic::{self, Event};
use crate::header::PacketHeader;
use crate::ledger::Table;
use crate::naming::Naming;
use crate::outputs::Outputs;
use crate::profile::{Profile, Profiled};
use crate::{Counters, Keywords, Ledger, Match, Observer, Scanner, Settings, StateId, Unobserved};
use std::sync::Arc;

/// To be said wherever a layout's figures are shown.
pub const SENSOR_NOTE: &str = "This is one automaton over the selected keywords. A sensor builds one for each port \
    group or service, direction and buffer, often some hundreds, from fast patterns only. Hyperscan is not \
    modelled.";

/// What a layout's own pointers hold to name a state. The root's is 0.
pub type Place = u32;

/// A way to store the automaton.
pub trait Storage: Send + Sync + 'static {
    /// Whether the failures are worked in, so that [`Storage::goto`] always answers.
    const IS_TABULATED: bool = false;

    /// Where `byte` leads, if it has an edge.
    fn goto(&self, place: Place, byte: u8) -> Option<Place>;

    /// The failure link.
    fn failure(&self, place: Place) -> Place;

    /// False if the layout has a flag that says that no keyword ends here.
    fn may_match(&self, _place: Place) -> bool {
        true
    }

    /// The textbook's number for a place.
    fn state(&self, place: Place) -> StateId;

    /// Where a state is stored.
    fn place(&self, state: StateId) -> Place;

    /// See [`crate::Pace::reads_per_byte`]. Over a whole text, failure links are followed at most once a byte.
    fn reads_per_byte(&self) -> u64 {
        if Self::IS_TABULATED { 1 } else { 2 }
    }

    /// Its tables, without the outputs.
    fn ledger_lines(&self) -> Vec<Table>;

    /// See [`Scanner::cannot_scan`].
    fn cannot_scan(&self) -> Option<String> {
        None
    }
}

/// States in another order than the textbook's. Hardware would keep the output pointers in that order too, so the
/// translation is no part of a ledger.
#[derive(Debug)]
struct Numbering {
    states: Vec<StateId>,
    places: Vec<Place>,
}

impl Numbering {
    fn new(states: Vec<StateId>) -> Self {
        let mut places = vec![0; states.len()];
        states.iter().zip(0..).for_each(|(state, place)| places[state.index()] = place);
        Self { states, places }
    }

    fn place(&self, state: StateId) -> Place {
        self.places[state.index()]
    }
}

/// The place in the tables, and the bytes consumed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// Where the present state is stored.
    pub place: Place,
    /// The bytes consumed.
    pub position: usize,
}

/// The engine of a layout.
#[derive(Debug)]
pub struct Layout<S> {
    keywords: Keywords,
    automaton: Arc<Automaton>,
    storage: S,
    outputs: Outputs,
    naming: Naming,
}

impl<S: Storage> Layout<S> {
    fn build(keywords: &Keywords, settings: &Settings, store: impl FnOnce(&Arc<Automaton>) -> S) -> Self {
        let automaton = Arc::new(classic::automaton(keywords, settings, &mut Unobserved));
        Self {
            keywords: keywords.clone(),
            storage: store(&automaton),
            outputs: Outputs::new(&automaton),
            naming: Naming::new(keywords, keywords.folds()),
            automaton,
        }
    }

    /// The automaton that is stored.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The tables that a scan reads.
    pub fn storage(&self) -> &S {
        &self.storage
    }
}

impl<S: Storage> Profiled for Layout<S> {
    fn profile(&self, _: &Settings) -> Profile {
        Profile::new(self.ledger()).paced(self.storage.reads_per_byte(), if S::IS_TABULATED { 1.0 } else { 0.5 })
    }
}

impl<S: Storage> Scanner for Layout<S> {
    type Cursor = Cursor;
    type Event = Event;

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        let outputs = Outputs::ledger_lines([&self.outputs].into_iter(), self.keywords.len());
        let tables = self.storage.ledger_lines().into_iter().chain(outputs).chain(self.naming.ledger_lines());
        Ledger::new(1, tables)
            .saving([(crate::bits(self.automaton.state_count()), "the state"), self.naming.flow_state()])
            .noting([SENSOR_NOTE.into()].into_iter().chain(self.storage.cannot_scan()))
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
        let storage = &self.storage;
        let from = cursor.place;
        let byte = self.naming.fold(text[cursor.position]);
        let Some(place) = storage.goto(from, byte).or((from == 0).then_some(0)) else {
            cursor.place = storage.failure(from);
            return observer.see(|| Event::Failed { from: storage.state(from), byte, to: storage.state(cursor.place) });
        };
        *cursor = Cursor { place, position: cursor.position + 1 };
        observer.see(|| Event::Moved { from: storage.state(from), byte, to: storage.state(place) });
        if storage.may_match(place) {
            classic::report(
                self.outputs.at(storage.state(place)),
                &self.naming,
                &text[..cursor.position],
                observer,
                found,
            );
        }
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.position
    }

    fn count_events(&self, events: &[Event], counters: &mut Counters) {
        classic::count_events(events, counters);
    }

    fn cannot_scan(&self) -> Option<String> {
        self.storage.cannot_scan()
    }
}
