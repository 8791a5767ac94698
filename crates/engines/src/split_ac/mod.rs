//! Split-AC: small machines that keep their frequent transitions in RAM and the rest in a CAM.

pub mod blocks;
mod counter;
mod design;
mod families;
mod filter;
pub mod headers;
mod ledger;
mod machine;
mod optimise;
mod ranges;
mod sets;
mod tables;
mod widths;

pub use crate::header::GROUPING;
pub use design::DESIGN;
pub use ledger::{CAM_DATA, CAM_TAGS, STATE_TABLE, TRANSLATION};
pub use machine::{BuildEvent, Machine};
pub use ranges::{address_value, port_ranges};
pub use sets::Set;
pub use tables::{CamEntry, Codes, Route, Tables};
pub use widths::{Frequency, Split, Widths};

use crate::description::MEMORY_BUDGET_BYTES;
use crate::header::PacketHeader;
use crate::naming::Naming;
use crate::order::{given_groups, is_optimised, is_thorough, shared_prefix, trie_states};
use crate::print::{byte_size, counted};
use crate::settings::Range;
use crate::{
    BuildError, Counters, KeywordId, Keywords, Ledger, Match, Observer, Scanner, Setting, Settings, StateId, Unobserved,
};
use blocks::{Assumptions, Packing};
use sets::Classifier;
use std::sync::{Arc, OnceLock};

/// Tf, the frequency from which a byte's transitions go to RAM.
pub const THRESHOLD: Setting = Setting {
    name: "threshold",
    label: "RAM threshold",
    help: "A byte that leads somewhere from at least this share of the states goes to RAM; the others go to the CAM.",
    range: Range::Fraction,
    default: "0.5",
};

/// The states that a machine may have.
pub const MAX_STATES: Setting = Setting {
    name: "max-states",
    label: "States per machine",
    help: "The sorted keywords are cut into machines of at most this many states, which run side by side.",
    range: Range::Count { min: 2, max: 65_536, or: Some("all") },
    default: "128",
};

/// What happens in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// An enabled machine moves on `byte`.
    Moved {
        /// The machine's place.
        machine: u32,
        /// The state before.
        from: StateId,
        /// The byte, folded where the keywords are.
        byte: u8,
        /// Where the next state came from.
        route: Route,
        /// The state after.
        to: StateId,
    },
    /// A machine reports a match. It is `lost` if the paper's priority multiplexer forwards an earlier machine instead.
    Reported {
        /// The machine's place.
        machine: u32,
        /// The keyword that ends.
        keyword: KeywordId,
        /// Whether the paper's circuit would drop it.
        lost: bool,
    },
    /// The keyword ends here in folded form, but the text's letter case differs.
    WrongCase {
        /// The keyword that is not reported.
        keyword: KeywordId,
    },
}

/// The state of every machine, and the bytes consumed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// One for each machine.
    pub states: Vec<StateId>,
    /// The bytes consumed.
    pub position: usize,
    /// For each rule set, whether its machines run.
    pub enabled: Arc<[bool]>,
}

/// The Split-AC engine.
#[derive(Debug)]
pub struct SplitAc {
    keywords: Keywords,
    classifier: Classifier,
    machines: Vec<Machine>,
    naming: Naming,
    split: Split,
    checks_upper_bits: bool,
    packing: OnceLock<Packing>,
    /// For each byte, the machines that it takes out of their roots.
    woken: OnceLock<Vec<Vec<u32>>>,
}

/// Cuts sorted keywords into runs whose tries have at most `most` states, unless one keyword alone needs more.
fn cut(keywords: &Keywords, sorted: &[KeywordId], most: usize) -> Vec<Vec<KeywordId>> {
    let mut runs = Vec::<Vec<KeywordId>>::new();
    let mut states = 0;
    let mut previous = &[][..];
    for &id in sorted {
        let pattern = keywords.pattern(id);
        let added = pattern.len() - shared_prefix(previous, pattern);
        match runs.last_mut() {
            Some(run) if added == 0 || states + added <= most => {
                run.push(id);
                states += added;
            }
            _ => {
                runs.push(vec![id]);
                states = 1 + pattern.len();
            }
        }
        previous = pattern;
    }
    runs
}

impl SplitAc {
    /// Builds the engine. [`Machine::build`] tells how each machine comes about.
    pub fn build(keywords: &Keywords, settings: &Settings) -> Result<Self, BuildError> {
        let mut classifier = Classifier::new(keywords, settings.word(&GROUPING) == "header");
        let most = settings.count(&MAX_STATES).unwrap_or(usize::MAX);
        let split = Split { threshold: settings.fraction(&THRESHOLD), widens: is_optimised(settings) };
        let mut runs = Vec::new();
        let mut needed = 0;
        for set in &classifier.sets {
            let of_set = given_groups(keywords, set.keywords()).unwrap_or_else(|| cut(keywords, set.keywords(), most));
            needed += of_set.iter().map(|run| Machine::footprint(trie_states(keywords, run))).sum::<u64>();
            if needed > MEMORY_BUDGET_BYTES {
                return Err(BuildError::TooLarge(format!(
                    "Split-AC's machines would need more than {}. Allow more states a machine, or use fewer keywords.",
                    byte_size(MEMORY_BUDGET_BYTES)
                )));
            }
            runs.push(of_set);
        }
        let mut machines = Vec::new();
        let total = classifier.sets.iter().map(|set| set.keywords().len()).sum();
        for (number, (set, mut runs)) in classifier.sets.iter_mut().zip(runs).enumerate() {
            if is_optimised(settings) && keywords.groups().is_none() {
                runs = optimise::regroup(keywords, set.keywords(), runs, (split, most), (total, is_thorough(settings)));
            }
            set.machines = machines.len()..machines.len() + runs.len();
            machines.extend(runs.into_iter().map(|run| Machine::build(keywords, run, number, split, &mut Unobserved)));
        }
        Ok(Self {
            keywords: keywords.clone(),
            classifier,
            machines,
            naming: Naming::new(keywords, keywords.folds()),
            split,
            checks_upper_bits: !settings.broken(),
            packing: OnceLock::new(),
            woken: OnceLock::new(),
        })
    }

    /// Makes it the engine for another threshold. Its keywords must not have been regrouped for the old one.
    fn set_threshold(&mut self, threshold: f64) {
        self.split.threshold = threshold;
        self.machines.iter_mut().for_each(|machine| machine.resplit(self.split));
        self.packing.take();
        self.woken.take();
    }

    /// Its machines, set by set, in order of priority.
    pub fn machines(&self) -> &[Machine] {
        &self.machines
    }

    /// Its rule sets; at most one unless rules are grouped by header.
    pub fn sets(&self) -> &[Set] {
        &self.classifier.sets
    }

    /// The tables by which a packet's header enables its rule sets.
    pub fn headers(&self) -> headers::Headers {
        headers::Headers::new(self.sets())
    }

    /// How its machines choose their frequent bytes.
    pub fn split(&self) -> Split {
        self.split
    }

    /// The keywords' lengths and case vectors.
    pub fn naming(&self) -> &Naming {
        &self.naming
    }

    /// Where its translation and state tables lie in 18-Kibit blocks.
    pub fn packing(&self) -> &Packing {
        self.packing.get_or_init(|| self.packing_under(Assumptions::default()))
    }

    /// Where they would lie under other assumptions. No circuit is made that way.
    pub fn packing_under(&self, assumptions: Assumptions) -> Packing {
        Packing::new(self.sets(), &self.machines, assumptions)
    }

    fn woken(&self) -> &[Vec<u32>] {
        self.woken.get_or_init(|| {
            let mut woken = vec![Vec::new(); 256];
            for (number, machine) in (0..).zip(&self.machines) {
                let leaves_root = |&byte: &u8| machine.tables().next(StateId::ROOT, byte, true).1 != StateId::ROOT;
                (0..=255).filter(leaves_root).for_each(|byte| woken[usize::from(byte)].push(number));
            }
            woken
        })
    }
}

impl Scanner for SplitAc {
    type Cursor = Cursor;
    type Event = Event;

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        ledger::of(self)
    }

    fn start(&self, _: &[u8], packet: Option<&PacketHeader>) -> Cursor {
        let enabled = self.sets().iter().map(|set| packet.is_none_or(|packet| set.fits(packet))).collect();
        Cursor { states: vec![StateId::ROOT; self.machines.len()], position: 0, enabled }
    }

    fn finished(&self, cursor: &Cursor, text: &[u8]) -> bool {
        cursor.position == text.len()
    }

    fn step(
        &self,
        cursor: &mut Cursor,
        text: &[u8],
        observer: &mut impl Observer<Event>,
        found: &mut impl FnMut(Match),
    ) {
        let byte = text[cursor.position];
        let mut forwarded = None;
        cursor.position += 1;
        for ((number, machine), state) in (0..).zip(&self.machines).zip(&mut cursor.states) {
            if !cursor.enabled[machine.set()] {
                continue;
            }
            let from = *state;
            let (route, to) = machine.tables().next(*state, byte, self.checks_upper_bits);
            *state = to;
            observer.see(|| Event::Moved { machine: number, from, byte, route, to });
            if to == StateId::ROOT || !machine.is_final(to) {
                continue;
            }
            let lost = *forwarded.get_or_insert(number) != number;
            for keyword in self.classifier.reported_by(machine, to, &cursor.enabled) {
                match self.naming.confirm(keyword, text, cursor.position) {
                    Some(hit) => {
                        observer.see(|| Event::Reported { machine: number, keyword, lost });
                        found(hit);
                    }
                    None => observer.see(|| Event::WrongCase { keyword }),
                }
            }
        }
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.position
    }

    fn count_events(&self, events: &[Event], counters: &mut Counters) {
        counters.add_each("RAM hits", events, |event| matches!(event, Event::Moved { route: Route::Table, .. }));
        counters.add_each("CAM hits", events, |event| {
            matches!(event, Event::Moved { route: Route::Cam { .. } | Route::Unchecked { .. }, .. })
        });
        counters.add_each("CAM misses", events, |event| matches!(event, Event::Moved { route: Route::Miss, .. }));
        counters.add_each("CAM hits refused", events, |event| {
            matches!(event, Event::Moved { route: Route::Refused { .. }, .. })
        });
        counters
            .add_each("lost by the multiplexer", events, |event| matches!(event, Event::Reported { lost: true, .. }));
        counters.add_each(Counters::WRONG_CASE, events, |event| matches!(event, Event::WrongCase { .. }));
    }

    fn reads_per_step(&self) -> usize {
        2 * self.machines.len()
    }

    fn cursor_at(&self, text: &[u8], packet: Option<&PacketHeader>, position: usize) -> Option<Cursor> {
        // A machine that takes another state's transitions may depend on bytes any distance back.
        if !self.checks_upper_bits {
            return None;
        }
        let mut cursor = Cursor { position, ..self.start(text, packet) };
        for (machine, state) in self.machines.iter().zip(&mut cursor.states) {
            if cursor.enabled[machine.set()] {
                let recent = text[position.saturating_sub(machine.longest())..position].iter();
                *state = recent.fold(StateId::ROOT, |state, &byte| machine.tables().next(state, byte, true).1);
            }
        }
        Some(cursor)
    }

    fn cannot_scan(&self) -> Option<String> {
        let needed: u64 = self.machines.iter().map(|machine| Tables::footprint(machine.widths())).sum();
        (needed > MEMORY_BUDGET_BYTES).then(|| {
            format!(
                "The tables of {} would take {}, and the limit for a scan is {}. Allow fewer states a machine, or \
                 raise the threshold.",
                counted(self.machines.len(), "machine"),
                byte_size(needed),
                byte_size(MEMORY_BUDGET_BYTES)
            )
        })
    }

    /// Leaves alone the machines that rest at their roots, which on any one byte are nearly all.
    fn scan_all(&self, text: &[u8], packet: Option<&PacketHeader>, found: &mut impl FnMut(Match)) {
        let mut cursor = self.start(text, packet);
        if !self.checks_upper_bits {
            return text.iter().for_each(|_| self.step(&mut cursor, text, &mut Unobserved, found));
        }
        let Cursor { mut states, enabled, .. } = cursor;
        let woken = self.woken();
        let mut awake = Vec::new();
        for (end, &byte) in (1..).zip(text) {
            let rests = |&&number: &&u32| states[number as usize] == StateId::ROOT;
            let runs = |&&number: &&u32| packet.is_none() || enabled[self.machines[number as usize].set()];
            awake.extend(woken[usize::from(byte)].iter().filter(rests).filter(runs));
            awake.retain(|&number: &u32| {
                let machine = &self.machines[number as usize];
                let state = &mut states[number as usize];
                *state = machine.tables().next(*state, byte, true).1;
                let hits = self.classifier.reported_by(machine, *state, &enabled);
                hits.filter_map(|keyword| self.naming.confirm(keyword, text, end)).for_each(&mut *found);
                *state != StateId::ROOT
            });
        }
    }
}
