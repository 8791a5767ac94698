//! Who races, and how each is built and run.

use crate::{BoyerMoore, RaceError, WuManber};
use acscope_engines::print::counted;
use acscope_engines::{BuildError, Design, Engine, Keywords, Match, Searcher, Settings, Target};
use acscope_engines::{NAIVE, all_designs, bidirectional, classic};
use std::sync::Arc;

/// A way to find all matches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contestant {
    /// The [`Searcher`], which is also the bidirectional design's bulk scan and chooses between lanes and skipping.
    Tuned,
    /// So many interleaved lanes on the bulk scan's table, with no skipping.
    Lanes(usize),
    /// The tuned scan on so many workers at once, which only a [`crate::cores::ParallelScan`] runs.
    Workers(usize),
    /// The paper's forward and reverse lane, by the steps that the design's own tab draws.
    BothWays,
    /// A design or a layout that is meant for a processor.
    Software(&'static Design),
    /// A design that is meant for a chip. Its speed here is that of its simulation.
    Hardware(&'static Design),
    /// See [`WuManber`].
    WuManber,
    /// See [`BoyerMoore`].
    BoyerMoore,
}

impl Contestant {
    /// The classic automaton, as a next-move table.
    pub const CLASSIC: Self = Self::Software(&classic::DESIGN);
    /// The naive search.
    pub const NAIVE: Self = Self::Software(NAIVE);
    /// Those that are raced on growing numbers of keywords.
    pub const MAIN: [Self; 6] =
        [Self::Tuned, Self::BothWays, Self::CLASSIC, Self::WuManber, Self::BoyerMoore, Self::NAIVE];

    /// Everyone, in the order in which they run.
    pub fn all() -> impl Iterator<Item = Self> {
        let others = all_designs().filter(|&design| Self::MAIN.iter().all(|main| main.design() != Some(design)));
        let (hardware, software): (Vec<_>, Vec<_>) = others.partition(|design| design.target == Target::Chip);
        let designs = software.into_iter().map(Self::Software).chain(hardware.into_iter().map(Self::Hardware));
        let lanes = [16, 8, 4, 2, 1].map(Self::Lanes);
        [Self::Tuned].into_iter().chain(lanes).chain(Self::MAIN.into_iter().skip(1)).chain(designs)
    }

    /// The design whose tables it runs on, if any.
    pub fn design(self) -> Option<&'static Design> {
        match self {
            Self::BothWays => Some(&bidirectional::DESIGN),
            Self::Software(design) | Self::Hardware(design) => Some(design),
            _ => None,
        }
    }

    /// Its name in charts and tables.
    pub fn name(self) -> String {
        match self {
            Self::Tuned => "Bidirectional, tuned".into(),
            Self::Lanes(lanes) => format!("{}, no skipping", counted(lanes, "lane")),
            Self::Workers(workers) => counted(workers, "worker"),
            Self::BothWays => "Bidirectional, paper".into(),
            Self::Software(design) => design.name.into(),
            Self::Hardware(design) => format!("{}, simulated", design.name),
            Self::WuManber => "Wu-Manber".into(),
            Self::BoyerMoore => "Set-wise Boyer-Moore".into(),
        }
    }

    /// Whether it is [`Self::Hardware`].
    pub fn is_simulated(self) -> bool {
        matches!(self, Self::Hardware(_))
    }

    pub(crate) fn build(self, keywords: &Keywords, settings: &Settings) -> Result<Runner, RaceError> {
        let engine = |design: &Design, settings: Settings| {
            if design.reads_patterns() && keywords.expressions().is_some() {
                return Err(RaceError::OtherInput);
            }
            let engine = design.build(keywords, &settings)?;
            engine.cannot_scan().map_or(Ok(engine), |reason| Err(BuildError::TooLarge(reason).into()))
        };
        Ok(match self {
            Self::Tuned | Self::Lanes(_) | Self::Workers(_) => {
                let searcher = Searcher::from(keywords);
                let bytes = searcher.table_bytes().ok_or(RaceError::TableTooLarge)?;
                Runner::Bulk(searcher, bytes)
            }
            Self::BothWays => {
                Runner::Stepped(engine(&bidirectional::DESIGN, settings.clone().with(bidirectional::LANES.name, 2))?)
            }
            Self::Software(design) | Self::Hardware(design) => {
                Runner::Engine(engine(design, settings.iter().chain(design.fastest.iter().copied()).collect())?)
            }
            Self::WuManber => Runner::WuManber(WuManber::new(keywords)),
            Self::BoyerMoore => Runner::BoyerMoore(Box::new(BoyerMoore::new(keywords))),
        })
    }
}

/// A contestant's tables.
pub enum Runner {
    /// With their bytes. They serve every number of lanes.
    Bulk(Searcher, usize),
    Stepped(Arc<dyn Engine>),
    Engine(Arc<dyn Engine>),
    WuManber(WuManber),
    BoyerMoore(Box<BoyerMoore>),
}

impl Runner {
    pub fn bits(&self) -> u64 {
        let bytes = match self {
            Self::Stepped(engine) | Self::Engine(engine) => return engine.ledger().total_bits(),
            Self::Bulk(_, bytes) => *bytes,
            Self::WuManber(search) => search.bytes(),
            Self::BoyerMoore(search) => search.bytes(),
        };
        8 * bytes as u64
    }

    /// Everyone pays for a dynamic call on each match.
    pub fn scan(&self, contestant: Contestant, text: &[u8], mut found: &mut dyn FnMut(Match)) {
        match (self, contestant) {
            (Self::Bulk(searcher, _), Contestant::Lanes(lanes)) => searcher.scan_with_lanes(lanes, text, &mut found),
            (Self::Bulk(searcher, _), _) => searcher.for_each_overlapping(text, found),
            (Self::Stepped(engine), _) => _ = count_steps(engine.as_ref(), text, found),
            (Self::Engine(engine), _) => engine.scan(text, None, found),
            (Self::WuManber(search), _) => search.scan(text, found),
            (Self::BoyerMoore(search), _) => search.scan(text, found),
        }
    }

    /// The scan that is timed: it only counts its matches.
    pub fn count(&self, contestant: Contestant, text: &[u8]) {
        let mut count = 0u64;
        self.scan(contestant, text, &mut |_| count += 1);
        std::hint::black_box(count);
    }

    /// Bytes over steps, counted on the start of the text. A hardware design's step is a cycle.
    pub fn bytes_a_cycle(&self, text: &[u8]) -> Option<f64> {
        let Self::Engine(engine) = self else { return None };
        let sample = &text[..((4 << 20) / engine.reads_per_step()).clamp(64, 16 << 10).min(text.len())];
        Some(sample.len() as f64 / count_steps(engine.as_ref(), sample, &mut drop) as f64)
    }
}

fn count_steps(engine: &dyn Engine, text: &[u8], found: &mut dyn FnMut(Match)) -> u64 {
    engine.advance(&mut engine.begin(text, None), text, u64::MAX, &mut |_, hit| {
        found(hit);
        true
    })
}
