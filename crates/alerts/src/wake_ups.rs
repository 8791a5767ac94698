//! How often other fast patterns would wake rules, without checking any rule.

use crate::prefilter::Prefilter;
use crate::progress::Progress;
use crate::signature::Trigger;
use crate::{RuleSet, Traffic};

/// A count that can be made a slice at a time. Every call must be given the same traffic.
pub struct WakeUps {
    prefilter: Prefilter,
    /// For each trigger, the total that it counts towards.
    totals: Vec<usize>,
    total_count: usize,
    counts: Vec<u64>,
    progress: Progress,
}

impl std::fmt::Debug for WakeUps {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("WakeUps").field("share", &self.share()).finish_non_exhaustive()
    }
}

impl WakeUps {
    fn new(triggers: Vec<(usize, Trigger)>, total_count: usize, traffic: &Traffic) -> Self {
        let prefilter = Prefilter::new(triggers.iter().map(|(_, trigger)| trigger));
        let counts = vec![0; prefilter.trigger_count()];
        Self {
            prefilter,
            totals: triggers.iter().map(|(total, _)| *total).collect(),
            total_count,
            counts,
            progress: Progress::new(traffic),
        }
    }

    /// One total for each place, up to that of the last rule.
    pub fn of_each(rules: &RuleSet, traffic: &Traffic) -> Self {
        let triggers =
            rules.signatures.iter().filter_map(|signature| Some((signature.place, signature.trigger.clone()?)));
        Self::new(triggers.collect(), rules.signatures.last().map_or(0, |last| last.place + 1), traffic)
    }

    /// One total for each length that all fast patterns are cut to.
    pub fn under_caps(rules: &RuleSet, caps: &[usize], traffic: &Traffic) -> Self {
        let cut = |(total, &cap): (usize, &usize)| {
            rules.signatures.iter().filter_map(move |signature| {
                let mut trigger = signature.trigger.clone()?;
                trigger.keyword.bytes.truncate(cap);
                Some((total, trigger))
            })
        };
        Self::new(caps.iter().enumerate().flat_map(cut).collect(), caps.len(), traffic)
    }

    /// The share of the traffic that has been scanned.
    pub fn share(&self) -> f32 {
        self.progress.share()
    }

    /// Scans about a megabyte more. Returns false once all is done.
    pub fn advance(&mut self, traffic: &Traffic) -> bool {
        let slice = self.progress.next_slice(traffic);
        for connection in slice.clone() {
            traffic.each_occasion(connection, &mut |occasion| {
                self.prefilter.scan(occasion, |trigger| self.counts[trigger] += 1)
            });
        }
        !slice.is_empty()
    }

    /// Scans what is left, and gives the totals.
    pub fn finish(mut self, traffic: &Traffic) -> Vec<u64> {
        while self.advance(traffic) {}
        let mut totals = vec![0; self.total_count];
        for (&total, &trigger) in self.totals.iter().zip(&self.prefilter.numbers) {
            totals[total] += self.counts[trigger as usize];
        }
        totals
    }
}
