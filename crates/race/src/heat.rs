//! A short race of the designs alone, for a chart of memory against speed.

use crate::generate::{self, Flavour};
use crate::timing::Timing;
use crate::workload::Workload;
use crate::{Clock, Contestant, Plan, Standing};
use acscope_engines::{Keywords, Settings, Target, bidirectional, comparable_designs};
use std::sync::Arc;

/// The length of the text that is made where there is none.
const TEXT_BYTES: usize = 1 << 20;

/// Every design and layout, and the tuned scan, timed as in a [`crate::Race`].
pub struct Heat {
    plan: Plan,
    workload: Workload,
    timing: Timing,
}

impl std::fmt::Debug for Heat {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Heat").field("plan", &self.plan).finish_non_exhaustive()
    }
}

impl Heat {
    /// The time that a lap aims at, in milliseconds.
    pub const LAP: f64 = 8.0;

    /// A heat that has yet to start. Without a text it runs on a [`Flavour::Clean`] one.
    pub fn prepare(keywords: &Keywords, text: Option<Arc<Vec<u8>>>, settings: &Settings) -> Self {
        let text = text.unwrap_or_else(|| Arc::new(generate::text(keywords, Flavour::Clean, TEXT_BYTES)));
        let designs = comparable_designs().map(|design| match design.target {
            _ if *design == bidirectional::DESIGN => Contestant::BothWays,
            Target::Chip => Contestant::Hardware(design),
            _ => Contestant::Software(design),
        });
        Self {
            plan: Plan { keywords: None, text: None, lap: Self::LAP, settings: settings.clone(), run: String::new() },
            workload: Workload::new(keywords.clone(), text),
            timing: Timing::new([Contestant::Tuned].into_iter().chain(designs)),
        }
    }

    /// Does one build, or about a lap's worth of scanning.
    pub fn advance(&mut self, clock: Clock) {
        self.timing.advance(&mut self.workload, &self.plan, clock);
    }

    /// Everyone's results, those that are final first.
    pub fn standings(&self) -> &[Standing] {
        &self.timing.standings
    }

    /// How many of the standings are final.
    pub fn finished(&self) -> usize {
        self.timing.finished()
    }
}
