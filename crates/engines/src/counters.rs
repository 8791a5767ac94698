//! What happened in a scan, counted from the events of the design's own steps.

use crate::engine::Checkpoint;
use crate::header::PacketHeader;
use crate::{Engine, Target};

/// Counts by name, in the order in which a design gives them. They add up over any number of texts.
///
/// ```
/// use acscope_engines::{Counters, DEFAULT_DESIGN, Keywords, Settings};
///
/// let engine = DEFAULT_DESIGN.build(&Keywords::exact(["she", "hers"]), &Settings::default())?;
/// let mut counters = Counters::default();
/// counters.scan(&*engine, b"ushers", None, &mut |_| {});
/// assert_eq!(counters.get("failure steps"), Some(1));
/// # Ok::<(), acscope_engines::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counters(Vec<(&'static str, u64)>);

impl Counters {
    /// The bytes of the texts.
    pub const BYTES: &str = "bytes";
    /// The steps that were taken.
    pub const STEPS: &str = "steps";
    /// The matches, before any filter.
    pub const MATCHES: &str = "matches";
    pub(crate) const FAILURES: &str = "failure steps";
    pub(crate) const WRONG_CASE: &str = "wrong case";

    /// Adds to a count, which is then listed even if it is 0.
    #[inline]
    pub fn add(&mut self, name: &'static str, amount: u64) {
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, count)) => *count += amount,
            None => self.0.push((name, amount)),
        }
    }

    #[inline]
    pub(crate) fn add_each<E>(&mut self, name: &'static str, events: &[E], counts: impl Fn(&E) -> bool) {
        self.add(name, events.iter().filter(|event| counts(event)).count() as u64);
    }

    /// One count; none if the design has no such thing.
    pub fn get(&self, name: &str) -> Option<u64> {
        self.0.iter().find(|(known, _)| *known == name).map(|&(_, count)| count)
    }

    /// Each name with its count. A chip's steps are called cycles.
    pub fn named_for(&self, target: Target) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        let named = move |name| if name == Self::STEPS && target == Target::Chip { "cycles" } else { name };
        self.0.iter().map(move |&(name, count)| (named(name), count))
    }

    /// Adds the counts of a whole scan, telling `progress` now and then how far it has read.
    pub fn scan(
        &mut self,
        engine: &dyn Engine,
        text: &[u8],
        packet: Option<&PacketHeader>,
        progress: &mut dyn FnMut(usize),
    ) {
        let mut checkpoint = engine.begin(text, packet);
        while self.scan_on(engine, &mut checkpoint, text) {
            progress(engine.position_of(&checkpoint));
        }
    }

    /// Adds the counts of a few milliseconds more of a scan. Returns false once that is complete, and has its bytes.
    pub fn scan_on(&mut self, engine: &dyn Engine, from: &mut Checkpoint, text: &[u8]) -> bool {
        let steps = ((1 << 16) / engine.reads_per_step() as u64).max(1);
        self.add(Self::BYTES, 0);
        let goes_on = engine.advance_counting(from, text, steps, self) == steps;
        self.add(Self::BYTES, if goes_on { 0 } else { text.len() as u64 });
        goes_on
    }
}
