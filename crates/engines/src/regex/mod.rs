//! Aho-Corasick for regular expressions: tries of a pattern's strings, joined by switching states and counters, behind
//! a Bloom pre-filter. It reports every offset at which a match of a pattern ends.

pub mod bytes;
pub mod cursor;
pub mod cut;
pub mod dfa;
pub mod filter;
pub mod graphs;
pub mod growth;
pub mod ledger;
pub mod nfa;
pub mod pcre;
pub mod sample;
pub mod tree;

mod bitmaps;
mod build;
mod design;
mod dialect;
mod error;
mod gaps;
mod required;
mod scan;
mod sieve;

pub use build::{BuildEvent, MOST_STATES};
pub use design::{BLOCK, COMBINATIONS, DESIGN, PREFILTER, WINDOW};
pub use error::PatternError;

use crate::header::PacketHeader;
use crate::keywords::Syntax;
use crate::print::{counted, grouped};
use crate::{BuildError, Counters, KeywordId, Keywords, Ledger, Match, Observer, Scanner, Settings, Unobserved};
use build::Builder;
use cursor::{Cursor, Event};
use cut::Misfit;
use filter::Filter;
use graphs::Graphs;
use nfa::{MOST_NFA_STATES, Nfa};
use sieve::Sieve;
use std::sync::OnceLock;
use tree::{MOST_SOURCE_BYTES, Parsed, Tree};

/// From so many patterns on, a scan without steps filters them one by one.
const LEAST_SIEVED: usize = 8;
/// The NFA states of one pattern past which its scan can be slow enough to say so.
const SLOW_NFA_STATES: usize = 5000;

/// What became of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is cut into strings and gaps, which the graphs and counters run.
    Graphs,
    /// It runs on the NFA, since it does not fit the graphs.
    Nfa(Misfit),
    /// It matches nothing, for this reason.
    Refused(String),
}

/// Reads one of an engine's patterns. A plain keyword is a pattern without gaps.
pub fn read_pattern(patterns: &Keywords, id: KeywordId) -> Result<Parsed, PatternError> {
    let source = patterns.get(id);
    let plain = |tree| Parsed { tree, ignored_flags: String::new() };
    match patterns.syntax() {
        None => Ok(plain(Tree::literal(&source.bytes, source.nocase))),
        Some(_) if source.bytes.len() > MOST_SOURCE_BYTES => Err(PatternError::TooLong),
        Some(Syntax::Gaps) => gaps::parse(&source.bytes, source.nocase).map(plain),
        Some(Syntax::Pcre) => pcre::parse(&source.bytes, source.nocase),
    }
}

#[doc(hidden)]
#[deprecated = "use `read_pattern`"]
pub fn parse(patterns: &Keywords, id: KeywordId) -> Result<Parsed, String> {
    read_pattern(patterns, id).map_err(|error| error.to_string())
}

/// The regex engine.
#[derive(Debug)]
pub struct Regex {
    patterns: Keywords,
    fates: Vec<Fate>,
    /// Patterns with flags that are not acted on.
    flagged: usize,
    graphs: Graphs,
    nfa: Nfa,
    filter: Filter,
    filters: bool,
    broken: bool,
    /// Where a scan without steps goes pattern by pattern: the settings for their engines, and the sieve once it has.
    sieve: Option<(Settings, OnceLock<Sieve>)>,
}

type Placer = fn(KeywordId, &Tree, &mut Builder, &mut Nfa) -> Fate;

/// Gives a pattern to the graphs if it fits them, and otherwise to the NFA.
fn place(id: KeywordId, tree: &Tree, builder: &mut Builder, nfa: &mut Nfa) -> Fate {
    match cut::cut(tree) {
        Ok(branches) => {
            builder.add(id, &branches);
            Fate::Graphs
        }
        Err(misfit) if tree.unrolled_size() > MOST_NFA_STATES => {
            Fate::Refused(format!("{misfit}, and its NFA would pass the limit of {} states", grouped(MOST_NFA_STATES)))
        }
        Err(misfit) => {
            let shorter = (tree.unrolled_size() > SLOW_NFA_STATES as u64).then(|| tree.with_least_lead());
            nfa.add(id, shorter.as_ref().unwrap_or(tree), &mut |class| builder.class(class));
            Fate::Nfa(misfit)
        }
    }
}

impl Regex {
    /// Builds the engine for the patterns that came with `keywords`, or else for the keywords themselves.
    pub fn build(
        keywords: &Keywords,
        settings: &Settings,
        observer: &mut impl Observer<BuildEvent>,
    ) -> Result<Self, BuildError> {
        let patterns = keywords.expressions().unwrap_or(keywords);
        let engine = Self::placing(place, (patterns.clone(), patterns.ids()), settings, observer)?;
        let is_sieved =
            engine.filters && !engine.broken && patterns.syntax().is_some() && patterns.len() >= LEAST_SIEVED;
        Ok(Self { sieve: is_sieved.then(|| (settings.clone(), OnceLock::new())), ..engine })
    }

    /// The matches of the plain NFA alone, wherever it is small enough: what a broken engine is judged by.
    pub fn reference(patterns: &Keywords, text: &[u8]) -> Vec<Match> {
        let on_nfa: Placer = |id, tree, builder, nfa| {
            if tree.unrolled_size() > MOST_NFA_STATES || nfa.nodes.len() > MOST_STATES / 4 {
                return place(id, tree, builder, nfa);
            }
            nfa.add(id, tree, &mut |class| builder.class(class));
            Fate::Nfa(Misfit::RepeatedGroup)
        };
        let engine = Self::placing(on_nfa, (patterns.clone(), patterns.ids()), &Settings::default(), &mut Unobserved);
        engine.map(|engine| crate::Engine::matches(&engine, text)).unwrap_or_default()
    }

    fn placing(
        place: Placer,
        (patterns, ids): (Keywords, impl Iterator<Item = KeywordId>),
        settings: &Settings,
        observer: &mut impl Observer<BuildEvent>,
    ) -> Result<Self, BuildError> {
        let mut builder = Builder::default();
        let mut nfa = Nfa::default();
        let mut fates = Vec::new();
        let mut flagged = 0;
        for id in ids {
            fates.push(read_pattern(&patterns, id).map_or_else(
                |error| Fate::Refused(error.to_string()),
                |parsed| {
                    flagged += usize::from(!parsed.ignored_flags.is_empty());
                    place(id, &parsed.tree, &mut builder, &mut nfa)
                },
            ));
            observer.see(|| BuildEvent::Cut(id));
            if builder.size() + nfa.nodes.len() > MOST_STATES {
                return Err(build::too_large());
            }
        }
        let count = |setting| settings.count(setting).unwrap_or(1);
        let graphs = builder.finish(count(&COMBINATIONS), observer)?;
        let filter = Filter::new(&graphs, count(&WINDOW), count(&BLOCK));
        observer.see(|| BuildEvent::Filtered);
        let filters = settings.word(&PREFILTER) == "on";
        let broken = settings.broken();
        Ok(Self { patterns, fates, flagged, graphs, nfa, filter, filters, broken, sieve: None })
    }

    /// The tables of one pattern on its own, at the default settings.
    fn tables_of(tree: &Tree) -> Option<(Graphs, Nfa)> {
        let mut builder = Builder::default();
        let mut nfa = Nfa::default();
        if let Fate::Refused(_) = place(KeywordId(0), tree, &mut builder, &mut nfa) {
            return None;
        }
        Some((builder.finish(Settings::default().count(&COMBINATIONS)?, &mut Unobserved).ok()?, nfa))
    }

    /// What became of each pattern.
    pub fn fates(&self) -> &[Fate] {
        &self.fates
    }

    /// The patterns that are not refused.
    pub fn running(&self) -> impl Iterator<Item = KeywordId> {
        self.patterns.ids().filter(|id| !matches!(self.fates[id.index()], Fate::Refused(_)))
    }

    /// A sentence or two on what runs where.
    pub fn coverage(&self) -> String {
        let all = self.fates.len();
        let running = self.running().count();
        let on_nfa = self.nfa.entries.len();
        let parts = [(running - on_nfa, "on the graphs"), (on_nfa, "on the NFA"), (all - running, "refused")];
        let parts = parts.iter().filter(|part| part.0 > 0).map(|(count, place)| format!("{} {place}", grouped(*count)));
        let parts = parts.collect::<Vec<_>>().join(", ");
        let sentences = match (self.patterns.syntax(), self.flagged) {
            (None, _) => format!("{}, each taken as a pattern without gaps.", counted(all, "plain keyword")),
            _ if all == 0 => "There are no patterns; those of rules are their pcre options.".into(),
            (_, 0) => format!("{}: {parts}.", counted(all, "pattern")),
            (_, flagged) => format!(
                "{}: {parts}. Flags for a buffer or a starting point are ignored in {}.",
                counted(all, "pattern"),
                grouped(flagged)
            ),
        };
        match self.nfa.entries.iter().map(|entry| entry.states.len()).max() {
            Some(states) if states > SLOW_NFA_STATES => format!(
                "{sentences} One NFA has {} states, so a text that keeps nearly matching it will scan very slowly.",
                grouped(states)
            ),
            _ => sentences,
        }
    }

    /// The graphs and their counters.
    pub fn graphs(&self) -> &Graphs {
        &self.graphs
    }

    /// The NFA of the patterns that do not fit the graphs.
    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    /// The pre-filter.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// Whether the pre-filter is on.
    pub fn filters(&self) -> bool {
        self.filters
    }

    /// Finds all ends on the graphs and the NFA alone. Gives the bytes that were not skipped, summed over the patterns.
    pub fn scan_and_count_reads(&self, text: &[u8], found: &mut dyn FnMut(Match)) -> u64 {
        match self.sieve() {
            Some((sieve, settings)) => sieve.scan_on_graphs((self, settings), text, found),
            None => self.step_through(text, found) as u64 * self.fates.len() as u64,
        }
    }

    fn sieve(&self) -> Option<(&Sieve, &Settings)> {
        self.sieve.as_ref().map(|(settings, sieve)| (sieve.get_or_init(|| Sieve::new(self)), settings))
    }

    /// Takes every step that does more than count, and gives the bytes that were not skipped.
    fn step_through(&self, text: &[u8], mut found: &mut dyn FnMut(Match)) -> usize {
        let mut cursor = self.start(text, None);
        while !self.finished(&cursor, text) {
            self.step(&mut cursor, text, &mut Unobserved, &mut found);
            scan::pass_idle_bytes(self, &mut cursor, text);
        }
        text.len() - cursor.skipped
    }

    /// Only a plain keyword's start is known; a pattern's match is empty, at its end.
    #[inline]
    fn ending_at(&self, keyword: KeywordId, end: usize) -> Match {
        let length = if self.patterns.syntax().is_some() { 0 } else { self.patterns.get(keyword).bytes.len() };
        Match { keyword, start: end - length, end }
    }
}

impl Scanner for Regex {
    type Cursor = Cursor;
    type Event = Event;

    /// The patterns as they are written, refused ones too.
    fn keywords(&self) -> &Keywords {
        &self.patterns
    }

    fn ledger(&self) -> Ledger {
        ledger::ledger(self)
    }

    fn start(&self, _: &[u8], _: Option<&PacketHeader>) -> Cursor {
        Cursor::new(self.filter.start())
    }

    /// An empty text takes one step, since a pattern can match it.
    #[inline]
    fn finished(&self, cursor: &Cursor, text: &[u8]) -> bool {
        cursor.begun && cursor.offset >= text.len()
    }

    #[inline]
    fn step(
        &self,
        cursor: &mut Cursor,
        text: &[u8],
        observer: &mut impl Observer<Event>,
        found: &mut impl FnMut(Match),
    ) {
        scan::Step { engine: self, cursor, text, observer, found }.run();
    }

    fn scan_all(&self, text: &[u8], _: Option<&PacketHeader>, found: &mut impl FnMut(Match)) {
        match self.sieve() {
            Some((sieve, settings)) => sieve.scan((self, settings), text, found),
            None => _ = self.step_through(text, found),
        }
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.offset
    }

    fn count_events(&self, events: &[Event], counters: &mut Counters) {
        let skipped = events.iter().map(|event| if let Event::Skipped(bytes) = event { *bytes as u64 } else { 0 });
        counters.add("bytes skipped", skipped.sum());
        counters.add_each("filter queries", events, |event| matches!(event, Event::Queried(_)));
        counters.add_each("traversals", events, |event| matches!(event, Event::Started(_)));
        counters.add_each("edges taken", events, |event| matches!(event, Event::Moved(_)));
        counters.add_each("counters started", events, |event| matches!(event, Event::Forked { .. }));
    }

    /// Few of the graphs and NFA states are at work at once. More would also mean more checkpoints to keep.
    fn reads_per_step(&self) -> usize {
        (4 + self.graphs.graphs.len() / 16 + self.nfa.nodes.len() / 256).min(64)
    }
}
