//! What a run of the rules comes to.

use crate::flowbits::Candidate;
use crate::truth::{Doubt, Truth};
use crate::{Reason, RuleSet};
use rustc_hash::FxHashSet;

/// The alerts that are listed. Past them each rule still has its first, and all are counted.
pub const LISTED_ALERTS: usize = 1_000_000;
/// The undecided packets that are listed for one rule.
pub const LISTED_UNDECIDED: u64 = 5;

/// A rule that fires.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Alert {
    /// The packet that completes the match, or the head of the message; from 1.
    pub packet: usize,
    /// The rule's place among those that were given.
    pub rule: usize,
}

/// A rule that may fire.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Undecided {
    /// From 1.
    pub packet: usize,
    /// The rule's place among those that were given.
    pub rule: usize,
    /// What stands in the way.
    pub reason: Reason,
}

/// What became of one rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Its place among the rules that were given.
    pub rule: usize,
    /// The packets, pieces of streams and messages in which its fast pattern hits.
    pub wake_ups: u64,
    /// Those of them that its header fits.
    pub past_header: u64,
    /// The times that it is checked for want of a fast pattern.
    pub unfiltered: u64,
    /// The times that all its options hold or may, with or without an alert.
    pub matches: u64,
    /// The packets on which it fires.
    pub alerts: u64,
    /// The packets on which it is undecided. Where its buffer is not read, only the first counts.
    pub undecided: u64,
    /// A packet that woke it for nothing.
    pub first_wasted: Option<usize>,
}

impl Tally {
    /// The wake-ups that led to no match.
    pub fn wasted(&self) -> u64 {
        self.wake_ups.saturating_sub(self.matches)
    }
}

/// The verdicts, and the work that led to them. A rule that is in neither list does not fire.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// By packet, then by rule.
    pub fires: Vec<Alert>,
    /// Likewise.
    pub undecided: Vec<Undecided>,
    /// One for each rule, in order.
    pub rules: Vec<Tally>,
    /// The summed length of the payloads.
    pub bytes: u64,
    /// The occurrences of fast patterns.
    pub hits: u64,
}

impl Findings {
    /// A figure of all rules together.
    pub fn total(&self, figure: impl Fn(&Tally) -> u64) -> u64 {
        self.rules.iter().map(figure).sum()
    }

    /// What became of the rule at this place.
    pub fn tally(&self, rule: usize) -> Option<&Tally> {
        self.rules.binary_search_by_key(&rule, |tally| tally.rule).ok().map(|number| &self.rules[number])
    }

    pub(crate) fn new(rules: &RuleSet, bytes: u64) -> Self {
        let tallies = rules.signatures.iter().map(|signature| Tally { rule: signature.place, ..Tally::default() });
        Self { rules: tallies.collect(), bytes, ..Self::default() }
    }

    fn leave_undecided(&mut self, rules: &RuleSet, number: usize, packet: usize, doubt: Doubt) {
        let tally = &mut self.rules[number];
        tally.undecided += 1;
        if tally.undecided <= LISTED_UNDECIDED {
            self.undecided.push(Undecided { packet, rule: tally.rule, reason: rules.reason(number, doubt) });
        }
    }

    /// A frame that is not checked may raise an event of the decoder, so no rule on one is known to be silent.
    pub(crate) fn doubt_decoder_events(&mut self, rules: &RuleSet, frame: usize) {
        for (number, signature) in rules.signatures.iter().enumerate().filter(|(_, signature)| !signature.is_quiet) {
            if let Some(option) = signature.decoder_event.filter(|_| self.rules[number].undecided == 0) {
                self.leave_undecided(rules, number, frame, Doubt::Option(option));
            }
        }
    }

    /// Takes the verdicts of one connection.
    pub(crate) fn take(&mut self, rules: &RuleSet, mut candidates: Vec<Candidate>) {
        candidates.retain(|candidate| candidate.truth != Truth::No);
        candidates.iter().for_each(|candidate| self.rules[candidate.signature].matches += 1);
        // A rule may match both a packet and the stream that it is part of.
        candidates.sort_by_key(|candidate| (candidate.signature, candidate.packet, candidate.truth != Truth::Yes));
        candidates.dedup_by_key(|candidate| (candidate.signature, candidate.packet));
        let firing: FxHashSet<usize> =
            candidates.iter().filter(|one| one.truth == Truth::Yes).map(|one| one.signature).collect();
        for Candidate { signature, packet, truth, .. } in
            candidates.into_iter().filter(|one| !rules.signatures[one.signature].is_quiet)
        {
            match truth {
                // It is most often the same match, seen from the piece beside it.
                Truth::Unknown(Doubt::StreamCut) if firing.contains(&signature) => {}
                Truth::Unknown(doubt) => self.leave_undecided(rules, signature, packet, doubt),
                _ => {
                    let tally = &mut self.rules[signature];
                    tally.alerts += 1;
                    self.fires.extend(
                        (self.fires.len() < LISTED_ALERTS || tally.alerts == 1)
                            .then_some(Alert { packet, rule: tally.rule }),
                    );
                }
            }
        }
    }

    /// Puts the lists in order, and applies what is known of thresholds.
    pub(crate) fn finish(mut self, rules: &RuleSet, hits: u64) -> Self {
        self.fires.sort_unstable();
        let mut seen = vec![0; rules.len()];
        for alert in std::mem::take(&mut self.fires) {
            let Some(number) = rules.number_of(alert.rule) else { continue };
            seen[number] += 1;
            match rules.signatures[number].threshold.filter(|threshold| seen[number] > threshold.certain) {
                Some(threshold) => {
                    self.rules[number].alerts -= 1;
                    self.leave_undecided(rules, number, alert.packet, Doubt::Threshold(threshold.option));
                }
                None => self.fires.push(alert),
            }
        }
        for (tally, signature) in self.rules.iter_mut().zip(&rules.signatures) {
            // Where a buffer is not read, one candidate may stand for any number of matches.
            let is_counted = tally.matches <= tally.past_header + tally.unfiltered && signature.unevaluated.is_empty();
            if signature.threshold.is_some_and(|threshold| is_counted && tally.matches < threshold.needed) {
                tally.undecided = 0;
            }
        }
        let mut undecided = std::mem::take(&mut self.undecided);
        undecided.retain(|one| self.tally(one.rule).is_some_and(|tally| tally.undecided > 0));
        undecided.sort_unstable();
        Self { undecided, hits, ..self }
    }
}
