//! Bidirectional scanning: lanes that start in the middle of the text and run outward, on two next-move tables.

mod lanes;

pub use lanes::{Direction, Pair};

use crate::automaton::{self, Automaton};
use crate::bulk::{BulkScan, TABLE_BYTES};
use crate::description::{Counting, Design, Example, Input, Target};
use crate::header::PacketHeader;
use crate::ledger::{Kind, Table};
use crate::naming::Naming;
use crate::next_move::NextMove;
use crate::observer::Wrapped;
use crate::outputs::Outputs;
use crate::profile::{Profile, Profiled};
use crate::settings::Range;
use crate::{
    Counters, KeywordId, Keywords, Ledger, Match, Observer, Scanner, Setting, Settings, StateId, Unobserved, bits,
};
use std::sync::{Arc, OnceLock};

/// The ledger's names for the two tables, by [`Direction`].
pub const TABLES: [&str; 2] = ["Forward table", "Reverse table"];

/// How many heads read at once.
pub const LANES: Setting = Setting {
    name: "lanes",
    label: "Lanes",
    help: "The text is cut into slices, each with a forward and a reverse lane, all on the same two tables.",
    range: Range::Choice(&["2", "4", "8", "16"]),
    default: "2",
};

/// The registration.
pub static DESIGN: Design = Design {
    id: "bidirectional",
    name: "Bidirectional",
    summary: "Start in the middle and scan both ways at once, with a second automaton for the keywords reversed.",
    credit: "Chang and Lin, “An Efficient String Matching Algorithm Using Bidirectional and Parallel Processing \
             Structure for Intrusion Detection System”, KSII TIIS 4(5), 2010",
    target: Target::Processor,
    input: Input::Keywords,
    counting: Counting::EachMatch,
    settings: &[LANES],
    fastest: &[],
    sweep: None,
    examples: &[
        Example {
            title: "From the middle outward",
            keywords: "he\nshe\nhis\nhers\nthere",
            text: "esrushersu",
            settings: &[("lanes", "2")],
        },
        Example {
            title: "Eight lanes, and matches across the cuts",
            keywords: "he\nshe\nhis\nhers",
            text: "the ushers say his hat is hers, and she says that it is his too",
            settings: &[("lanes", "8")],
        },
    ],
    break_it: Example {
        title: "The lanes start at the centre, with no overlap",
        keywords: "he\nshe\nhis\nhers",
        text: "hishe",
        settings: &[("lanes", "2")],
    },
    construct: |keywords, settings| Ok(Arc::new(Bidirectional::build(keywords, settings, &mut Unobserved))),
};

/// What happens while the two automata are built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildEvent {
    /// The keyword is turned round.
    Reversed(KeywordId),
    /// One of the automata grows.
    Automaton(Direction, automaton::BuildEvent),
}

/// A lane: its pair, counted from 0, and its direction.
pub type Lane = (usize, Direction);

/// What happens to a lane in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The byte at `offset` is consumed.
    Moved {
        /// Its place in the text.
        offset: usize,
        /// The byte, folded where the keywords are.
        byte: u8,
        /// The state before.
        from: StateId,
        /// The state after.
        to: StateId,
    },
    /// This lane reports the match.
    Found(Match),
    /// The pair's other lane has reported the match already.
    Duplicate(Match),
    /// The keyword ends here in folded form, but the text's letter case differs.
    WrongCase(KeywordId),
}

#[derive(Debug)]
struct Machine {
    automaton: Automaton,
    outputs: Outputs,
    /// Filled on first use, since a ledger needs only its dimensions.
    table: OnceLock<NextMove>,
}

impl Machine {
    fn new(automaton: Automaton) -> Self {
        Self { outputs: Outputs::new(&automaton), table: OnceLock::new(), automaton }
    }

    #[inline]
    fn next(&self, state: StateId, byte: u8) -> StateId {
        self.table.get_or_init(|| NextMove::new(&self.automaton)).next(&self.automaton, state, byte)
    }
}

/// The bidirectional engine.
#[derive(Debug)]
pub struct Bidirectional {
    keywords: Keywords,
    machines: [Machine; 2],
    naming: Naming,
    lanes: usize,
    overlaps: bool,
    /// Filled by the first bulk scan.
    bulk: OnceLock<Option<BulkScan>>,
}

impl Bidirectional {
    /// Builds the engine, with settings that are in range.
    pub fn build(keywords: &Keywords, settings: &Settings, observer: &mut impl Observer<BuildEvent>) -> Self {
        let of = |direction| move |event| BuildEvent::Automaton(direction, event);
        let forward = Automaton::build(keywords.patterns(), &mut Wrapped(observer, of(Direction::Forward)));
        let reversed = keywords.patterns().map(|(keyword, pattern)| {
            observer.see(|| BuildEvent::Reversed(keyword));
            (keyword, pattern.rev())
        });
        let reversed: Vec<_> = reversed.collect();
        let reverse = Automaton::build(reversed, &mut Wrapped(observer, of(Direction::Reverse)));
        Self {
            keywords: keywords.clone(),
            machines: [forward, reverse].map(Machine::new),
            naming: Naming::new(keywords, keywords.folds()),
            lanes: settings.count(&LANES).unwrap_or(2),
            overlaps: !settings.broken(),
            bulk: OnceLock::new(),
        }
    }

    /// The automaton that lanes of this direction run on.
    pub fn automaton(&self, direction: Direction) -> &Automaton {
        &self.machines[direction as usize].automaton
    }

    /// The number of lanes.
    pub fn lanes(&self) -> usize {
        self.lanes
    }

    fn bulk(&self) -> Option<&BulkScan> {
        let build = || BulkScan::new(self.automaton(Direction::Forward), &self.keywords, TABLE_BYTES);
        self.overlaps.then(|| self.bulk.get_or_init(build).as_ref())?
    }

    /// The bulk scan with 1, 2, 4, 8 or 16 interleaved lanes and no skipping, to measure what lanes alone gain.
    /// Returns false, having scanned nothing, where the table is too large or the engine is broken.
    pub fn scan_with_lanes(&self, lanes: usize, text: &[u8], found: &mut impl FnMut(Match)) -> bool {
        self.bulk().map(|bulk| bulk.scan(Some(lanes), text, &self.naming, found)).is_some()
    }

    /// The bytes of the bulk scan's tables, which this fills; none where [`Self::scan_with_lanes`] scans nothing.
    pub fn bulk_bytes(&self) -> Option<usize> {
        self.bulk().map(BulkScan::bytes)
    }

    /// The paper's speed-up on a text of `length` bytes: n / (n / lanes + m / 2).
    pub fn predicted_speed_up(&self, length: usize) -> f64 {
        let steps = length as f64 / self.lanes as f64 + self.keywords.longest() as f64 / 2.0;
        if length == 0 { 0.0 } else { length as f64 / steps }
    }

    /// The bytes that one lane from the start of the text reads before its first match.
    pub fn classic_steps_to_first_match(&self, text: &[u8]) -> Option<usize> {
        let machine = &self.machines[0];
        let mut state = StateId::ROOT;
        (1..=text.len()).find(|&end| {
            state = machine.next(state, self.naming.fold(text[end - 1]));
            machine.outputs.at(state).any(|keyword| self.naming.confirm(keyword, text, end).is_some())
        })
    }

    /// The byte that a lane reads next, if it has text left. A forward lane runs past its cut for as long as its
    /// state's prefix began before it.
    #[inline]
    pub fn next_offset(&self, pair: &Pair, direction: Direction, text: &[u8]) -> Option<usize> {
        let read = pair.read(direction);
        let cut = pair.slice.end;
        if direction == Direction::Reverse {
            return (read.start > pair.slice.start).then(|| read.start - 1);
        }
        let straddles = || read.end < text.len() && read.end - self.automaton(direction).depth(pair.states[0]) < cut;
        (read.end < cut || straddles()).then_some(read.end)
    }

    #[inline]
    fn move_lane(
        &self,
        (pair, direction): (&mut Pair, Direction),
        text: &[u8],
        observer: &mut impl Observer<Event>,
        found: &mut impl FnMut(Match),
    ) {
        let Some(offset) = self.next_offset(pair, direction, text) else { return };
        let lane = direction as usize;
        let byte = self.naming.fold(text[offset]);
        let machine = &self.machines[lane];
        let from = pair.states[lane];
        let to = machine.next(from, byte);
        pair.states[lane] = to;
        pair.taken[lane] += 1;
        observer.see(|| Event::Moved { offset, byte, from, to });
        for keyword in machine.outputs.at(to) {
            let length = self.naming.length(keyword);
            let start = if direction == Direction::Forward { offset + 1 - length } else { offset };
            if start >= pair.slice.end {
                // This one and the shorter ones after it are the next slice's.
                break;
            }
            match self.naming.confirm(keyword, text, start + length) {
                Some(hit) if pair.first_to_find(&hit) == direction => {
                    observer.see(|| Event::Found(hit));
                    found(hit);
                }
                Some(hit) => observer.see(|| Event::Duplicate(hit)),
                None => observer.see(|| Event::WrongCase(keyword)),
            }
        }
    }
}

impl Profiled for Bidirectional {
    fn profile(&self, _: &Settings) -> Profile {
        Profile::new(self.ledger()).paced(1, self.lanes as f64)
    }
}

impl Scanner for Bidirectional {
    type Cursor = Vec<Pair>;
    type Event = (Lane, Event);

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        let alphabet = self.keywords.alphabet();
        let columns = NextMove::columns_line(alphabet, self.automaton(Direction::Forward));
        let tables =
            [0, 1].map(|lane| NextMove::ledger_line_in(alphabet, TABLES[lane], &self.machines[lane].automaton));
        let outputs = Outputs::ledger_lines(self.machines.iter().map(|machine| &machine.outputs), self.keywords.len());
        let states = self.automaton(Direction::Forward).state_count();
        let depths = Table::new("Forward depths", Kind::Ram, states, "state", bits(self.keywords.longest() + 1));
        Ledger::new(
            self.lanes,
            tables.into_iter().chain(outputs).chain([depths, columns]).chain(self.naming.ledger_lines()),
        )
        .saving([(bits(states), "the last forward lane's state"), self.naming.flow_state()])
    }

    fn follows_alphabet(&self) -> bool {
        true
    }

    fn start(&self, text: &[u8], _: Option<&PacketHeader>) -> Vec<Pair> {
        let pairs = self.lanes as u64 / 2;
        let overlap = self.overlaps.then_some(self.keywords.longest());
        let cut = |pair: u64| (text.len() as u64 * pair).div_ceil(pairs) as usize;
        (0..pairs).map(|pair| Pair::new(cut(pair)..cut(pair + 1), overlap)).collect()
    }

    #[inline]
    fn finished(&self, pairs: &Vec<Pair>, text: &[u8]) -> bool {
        pairs.iter().all(|pair| Direction::BOTH.iter().all(|&way| self.next_offset(pair, way, text).is_none()))
    }

    #[inline]
    fn step(
        &self,
        pairs: &mut Vec<Pair>,
        text: &[u8],
        observer: &mut impl Observer<Self::Event>,
        found: &mut impl FnMut(Match),
    ) {
        for (index, pair) in pairs.iter_mut().enumerate() {
            for direction in Direction::BOTH {
                let observer = &mut Wrapped(observer, |event| ((index, direction), event));
                self.move_lane((pair, direction), text, observer, found);
            }
        }
    }

    /// The bytes that some lane has read, wherever they lie.
    fn position(&self, pairs: &Vec<Pair>) -> usize {
        pairs.iter().map(Pair::covered).sum()
    }

    fn count_events(&self, events: &[Self::Event], counters: &mut Counters) {
        counters.add_each("RAM reads", events, |event| matches!(event, (_, Event::Moved { .. })));
        counters.add_each("duplicates", events, |event| matches!(event, (_, Event::Duplicate(_))));
        counters.add_each(Counters::WRONG_CASE, events, |event| matches!(event, (_, Event::WrongCase(_))));
    }

    fn reads_per_step(&self) -> usize {
        self.lanes
    }

    /// Runs the bulk scan on the forward automaton, whatever the number of lanes; past its table's limit, the steps.
    #[inline(always)]
    fn scan_all(&self, text: &[u8], packet: Option<&PacketHeader>, found: &mut impl FnMut(Match)) {
        if let Some(bulk) = self.bulk() {
            return bulk.scan(None, text, &self.naming, found);
        }
        let mut pairs = self.start(text, packet);
        let mut hits = Vec::new();
        while !self.finished(&pairs, text) {
            self.step(&mut pairs, text, &mut Unobserved, &mut |hit| hits.push(hit));
            while let Some(hit) = hits.pop() {
                found(hit);
            }
        }
    }
}
