//! A whole race: everyone on the chosen input, and the main contestants on growing numbers of keywords.

use crate::generate::{self, Flavour};
use crate::timing::Timing;
use crate::workload::Workload;
use crate::{Clock, Contestant, Plan, RaceError, Standing};
use acscope_engines::print::counted;
use acscope_engines::{KeywordId, Keywords};
use std::sync::Arc;

/// The length of a generated text, and the least that a short one is repeated to.
const TEXT_BYTES: usize = 1 << 20;
/// With fewer keywords than this there is no curve to plot, and generated ones stand in.
const FEW_KEYWORDS: usize = 100;

/// One view of a race's results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    /// Everyone's speed, build time and matches.
    #[default]
    Standings,
    /// Speed against the number of keywords. It has races of its own.
    Growth,
    /// Speed against memory.
    Memory,
    /// The hardware designs' bytes a cycle, apart from the speed of their simulations.
    Hardware,
    /// The tuned scan on several cores. A [`crate::cores::ParallelScan`] runs it, and a race only says on what.
    Cores,
}

impl Part {
    /// The name of the chosen part in a link.
    pub const PARAMETER: &str = "race.part";
    /// Every part.
    pub const ALL: [Self; 5] = [Self::Standings, Self::Growth, Self::Memory, Self::Hardware, Self::Cores];

    /// Its name in links.
    pub fn id(self) -> &'static str {
        ["standings", "by-keywords", "by-memory", "chip", "cores"][self as usize]
    }

    /// Its heading.
    pub fn title(self) -> &'static str {
        ["Standings", "Speed and keywords", "Speed and memory", "On a chip", "On every core"][self as usize]
    }

    /// The part with this id, or else the first.
    pub fn named(id: &str) -> Self {
        Self::ALL.into_iter().find(|part| part.id() == id).unwrap_or_default()
    }
}

/// All contestants on so many keywords. Its workload exists only while it runs.
pub(crate) struct Round {
    pub count: usize,
    pub timing: Timing,
    workload: Option<Workload>,
}

impl Round {
    fn new(count: usize, contestants: impl IntoIterator<Item = Contestant>) -> Self {
        Self { count, timing: Timing::new(contestants), workload: None }
    }
}

/// A race, as far as it has been run.
pub struct Race {
    plan: Plan,
    /// The user's.
    keywords: Keywords,
    /// The user's, repeated if it is short.
    text: Arc<Vec<u8>>,
    /// The length of the user's text as it came.
    pub(crate) given: usize,
    /// The main round, then those of [`Part::Growth`].
    rounds: Vec<Round>,
}

impl std::fmt::Debug for Race {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Race").field("plan", &self.plan).finish_non_exhaustive()
    }
}

impl Race {
    /// A race that has yet to start. A clean text stands in for an empty one.
    pub fn prepare(plan: Plan, keywords: &Keywords, text: Arc<Vec<u8>>) -> Result<Self, RaceError> {
        let count = plan.keywords.unwrap_or(keywords.len());
        let given = text.len();
        if count == 0 {
            return Err(RaceError::NoKeywords);
        }
        let text = if (1..TEXT_BYTES).contains(&given) { text.repeat(TEXT_BYTES.div_ceil(given)).into() } else { text };
        let most = if count < FEW_KEYWORDS { 10_000 } else { count };
        let counts = (0..9).map(|power| 10usize.pow(power)).take_while(|&fewer| fewer * 3 / 2 < most).chain([most]);
        let growth = counts.map(|count| Round::new(count, Contestant::MAIN));
        let rounds = [Round::new(count, Contestant::all())].into_iter().chain(growth).collect();
        Ok(Self { plan, keywords: keywords.clone(), text, given, rounds })
    }

    /// Its plan.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Everyone's results on the chosen keywords.
    pub fn standings(&self) -> &[Standing] {
        &self.rounds[0].timing.standings
    }

    /// Does one build, or about a lap's worth of scanning, for this part. Returns false if nothing was left to do.
    pub fn advance(&mut self, part: Part, clock: Clock) -> bool {
        let Some(index) = self.places(part).find(|&index| self.rounds[index].timing.running().is_some()) else {
            return false;
        };
        let Round { timing, workload: Some(workload), .. } = &mut self.rounds[index] else {
            self.rounds[index].workload = Some(self.workload(part, self.rounds[index].count));
            return true;
        };
        timing.advance(workload, &self.plan, clock);
        if timing.running().is_none() {
            self.rounds[index].workload = None;
        }
        true
    }

    /// Who runs now, in words, and the share of the part that is done; none once all is.
    pub fn progress(&self, part: Part) -> Option<(String, f32)> {
        let rounds = self.rounds(part);
        let (count, running) = rounds.iter().find_map(|round| Some((round.count, round.timing.running()?)))?;
        let finished: usize = rounds.iter().map(|round| round.timing.finished()).sum();
        let share = finished as f32 / (rounds.len() * rounds[0].timing.standings.len()) as f32;
        Some((format!("{} on {}", running.contestant.name(), counted(count, "keyword")), share))
    }

    fn places(&self, part: Part) -> std::ops::Range<usize> {
        match part {
            Part::Growth => 1..self.rounds.len(),
            Part::Cores => 0..0,
            _ => 0..1,
        }
    }

    pub(crate) fn rounds(&self, part: Part) -> &[Round] {
        &self.rounds[self.places(part)]
    }

    pub(crate) fn flavour(&self) -> Option<Flavour> {
        self.plan.text.or((self.given == 0).then_some(Flavour::Clean))
    }

    pub(crate) fn text_length(&self) -> usize {
        if self.flavour().is_some() { TEXT_BYTES } else { self.text.len() }
    }

    pub(crate) fn generates_keywords(&self, part: Part) -> bool {
        self.plan.keywords.is_some() || part == Part::Growth && self.keywords.len() < FEW_KEYWORDS
    }

    pub(crate) fn workload(&self, part: Part, count: usize) -> Workload {
        let keywords = self.keywords_for(part, count);
        let generated = self.flavour().map(|flavour| generate::text(&keywords, flavour, TEXT_BYTES));
        Workload::new(keywords, generated.map_or(self.text.clone(), Arc::new))
    }

    fn keywords_for(&self, part: Part, count: usize) -> Keywords {
        if self.generates_keywords(part) {
            return generate::keywords(count, self.flavour());
        }
        if count == self.keywords.len() {
            return self.keywords.clone();
        }
        // Rule files are in order of topic, so their first keywords would be no fair sample.
        let spread = (0..count as u64).map(|place| place * self.keywords.len() as u64 / count as u64);
        spread.map(|index| self.keywords.get(KeywordId(index as u32)).clone()).collect()
    }
}
