//! What a design implements ([`Scanner`]), and how the rest of the program holds one ([`Engine`]).

use crate::header::PacketHeader;
use crate::{Counters, Keywords, Ledger, Match, Observer, Unobserved};
use std::any::Any;

/// A design's tables and its one step function. Bulk scans and pictures both come from [`Scanner::step`].
pub trait Scanner: Send + Sync + 'static {
    /// All that changes during a scan.
    type Cursor: Clone + 'static;
    /// What happens in a step.
    type Event;

    /// The keywords that it was built on.
    fn keywords(&self) -> &Keywords;

    /// Its memory.
    fn ledger(&self) -> Ledger;

    /// The cursor before the first step. `packet` is given when the text is a packet's payload.
    fn start(&self, text: &[u8], packet: Option<&PacketHeader>) -> Self::Cursor;

    /// Whether no step remains.
    fn finished(&self, cursor: &Self::Cursor, text: &[u8]) -> bool;

    /// Takes one step of an unfinished scan. Each match of the whole scan goes to `found` exactly once.
    fn step(
        &self,
        cursor: &mut Self::Cursor,
        text: &[u8],
        observer: &mut impl Observer<Self::Event>,
        found: &mut impl FnMut(Match),
    );

    /// How far into the text the scan has read. It never falls, and it is the place that other designs go to.
    fn position(&self, cursor: &Self::Cursor) -> usize;

    /// Roughly the table reads in a step.
    fn reads_per_step(&self) -> usize {
        1
    }

    /// The cursor after `position` bytes, worked out from the last few alone. Only a design whose step is one byte,
    /// and which reports a match on its last byte, can give it. With it, a design that is slow to simulate can be
    /// shown anywhere in a long text.
    fn cursor_at(&self, _text: &[u8], _packet: Option<&PacketHeader>, _position: usize) -> Option<Self::Cursor> {
        None
    }

    /// Adds what is worth counting among the events of some steps. Every name is given, even for no events.
    fn count_events(&self, _events: &[Self::Event], _counters: &mut Counters) {}

    /// Whether its tables are only as wide as [`Keywords::alphabet`]. If not, its ledger says so.
    fn follows_alphabet(&self) -> bool {
        false
    }

    /// Why its tables can be counted but not allocated for a scan, if so.
    fn cannot_scan(&self) -> Option<String> {
        None
    }

    /// Finds all matches, in any order. A design overrides this only to visit the same tables faster.
    fn scan_all(&self, text: &[u8], packet: Option<&PacketHeader>, found: &mut impl FnMut(Match)) {
        let mut cursor = self.start(text, packet);
        while !self.finished(&cursor, text) {
            self.step(&mut cursor, text, &mut Unobserved, found);
        }
    }

    // The library calls these two and not their successors, so that a scanner may override either.
    #[doc(hidden)]
    #[deprecated = "renamed to `reads_per_step`"]
    fn effort(&self) -> usize {
        Scanner::reads_per_step(self)
    }

    #[doc(hidden)]
    #[deprecated = "renamed to `cursor_at`"]
    fn leap(&self, text: &[u8], packet: Option<&PacketHeader>, position: usize) -> Option<Self::Cursor> {
        self.cursor_at(text, packet, position)
    }
}

/// Some design's cursor.
pub struct Checkpoint {
    cursor: Box<dyn Any>,
    copy: fn(&dyn Any) -> Checkpoint,
}

impl std::fmt::Debug for Checkpoint {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Checkpoint").finish_non_exhaustive()
    }
}

/// The events that are gathered before they are counted.
const COUNTED_AT_ONCE: usize = 1024;

const FOREIGN: &str = "a checkpoint goes back only to the engine that made it";

impl Checkpoint {
    fn new<Cursor: Clone + 'static>(cursor: Cursor) -> Self {
        Self { cursor: Box::new(cursor), copy: |any| Self::new(any.downcast_ref::<Cursor>().expect(FOREIGN).clone()) }
    }

    pub(crate) fn get<Cursor: 'static>(&self) -> &Cursor {
        self.cursor.downcast_ref().expect(FOREIGN)
    }
}

impl Clone for Checkpoint {
    fn clone(&self) -> Self {
        (self.copy)(self.cursor.as_ref())
    }
}

/// Any [`Scanner`] as a trait object: dynamic dispatch is paid for a call or a match, never for a byte.
pub trait Engine: Any + Send + Sync {
    /// See [`Scanner::keywords`].
    fn keywords(&self) -> &Keywords;
    /// See [`Scanner::ledger`].
    fn ledger(&self) -> Ledger;
    /// See [`Scanner::reads_per_step`].
    #[expect(deprecated)]
    fn reads_per_step(&self) -> usize {
        self.effort()
    }
    /// See [`Scanner::cannot_scan`].
    fn cannot_scan(&self) -> Option<String>;
    /// Gives every match to `found`, in any order.
    fn scan(&self, text: &[u8], packet: Option<&PacketHeader>, found: &mut dyn FnMut(Match));
    /// See [`Scanner::start`].
    fn begin(&self, text: &[u8], packet: Option<&PacketHeader>) -> Checkpoint;
    /// See [`Scanner::cursor_at`].
    fn checkpoint_at(&self, text: &[u8], packet: Option<&PacketHeader>, position: usize) -> Option<Checkpoint> {
        #[expect(deprecated)]
        self.leap_to(text, packet, position)
    }
    /// See [`Scanner::position`].
    fn position_of(&self, checkpoint: &Checkpoint) -> usize;
    /// Takes up to `steps` steps and returns how many. `found` gets each match with its step, counted from 1, and
    /// returns false to stop once that step is over.
    fn advance(&self, from: &mut Checkpoint, text: &[u8], steps: u64, found: &mut dyn FnMut(u64, Match) -> bool)
    -> u64;

    /// As [`Engine::advance`], adding the steps, the matches and [`Scanner::count_events`] to `counters`.
    fn advance_counting(&self, from: &mut Checkpoint, text: &[u8], steps: u64, counters: &mut Counters) -> u64 {
        let mut matches = 0;
        let taken = self.advance(from, text, steps, &mut |_, _| {
            matches += 1;
            true
        });
        counters.add(Counters::STEPS, taken);
        counters.add(Counters::MATCHES, matches);
        taken
    }

    /// Every match, sorted.
    fn matches(&self, text: &[u8]) -> Vec<Match> {
        let mut all = Vec::new();
        self.scan(text, None, &mut |found| all.push(found));
        all.sort_unstable();
        all
    }

    #[doc(hidden)]
    #[deprecated = "renamed to `reads_per_step`"]
    fn effort(&self) -> usize;
    #[doc(hidden)]
    #[deprecated = "renamed to `checkpoint_at`"]
    fn leap_to(&self, text: &[u8], packet: Option<&PacketHeader>, position: usize) -> Option<Checkpoint>;
}

impl<S: Scanner> Engine for S {
    fn keywords(&self) -> &Keywords {
        Scanner::keywords(self)
    }

    fn ledger(&self) -> Ledger {
        let caveat = Scanner::keywords(self).alphabet().caveat().filter(|_| !self.follows_alphabet());
        Scanner::ledger(self).noting(caveat)
    }

    #[expect(deprecated)]
    fn effort(&self) -> usize {
        Scanner::effort(self).max(1)
    }

    fn cannot_scan(&self) -> Option<String> {
        Scanner::cannot_scan(self)
    }

    fn scan(&self, text: &[u8], packet: Option<&PacketHeader>, mut found: &mut dyn FnMut(Match)) {
        self.scan_all(text, packet, &mut found);
    }

    fn begin(&self, text: &[u8], packet: Option<&PacketHeader>) -> Checkpoint {
        Checkpoint::new(self.start(text, packet))
    }

    #[expect(deprecated)]
    fn leap_to(&self, text: &[u8], packet: Option<&PacketHeader>, position: usize) -> Option<Checkpoint> {
        self.leap(text, packet, position).map(Checkpoint::new)
    }

    fn position_of(&self, checkpoint: &Checkpoint) -> usize {
        self.position(checkpoint.get())
    }

    fn advance_counting(&self, from: &mut Checkpoint, text: &[u8], steps: u64, counters: &mut Counters) -> u64 {
        let cursor: &mut S::Cursor = from.cursor.downcast_mut().expect(FOREIGN);
        let mut events = Vec::new();
        let mut taken = 0;
        let mut matches = 0;
        [Counters::STEPS, Counters::MATCHES].into_iter().for_each(|name| counters.add(name, 0));
        while taken < steps && !self.finished(cursor, text) {
            taken += 1;
            self.step(cursor, text, &mut events, &mut |_| matches += 1);
            if events.len() >= COUNTED_AT_ONCE {
                self.count_events(&events, counters);
                events.clear();
            }
        }
        self.count_events(&events, counters);
        counters.add(Counters::STEPS, taken);
        counters.add(Counters::MATCHES, matches);
        taken
    }

    fn advance(
        &self,
        from: &mut Checkpoint,
        text: &[u8],
        steps: u64,
        found: &mut dyn FnMut(u64, Match) -> bool,
    ) -> u64 {
        let cursor: &mut S::Cursor = from.cursor.downcast_mut().expect(FOREIGN);
        let mut taken = 0;
        let mut go_on = true;
        while go_on && taken < steps && !self.finished(cursor, text) {
            taken += 1;
            self.step(cursor, text, &mut Unobserved, &mut |hit| go_on &= found(taken, hit));
        }
        taken
    }
}
