//! The two halves of a sensor on some traffic: automata wake rules, and each woken rule is checked.

use crate::findings::{Findings, Tally};
use crate::flowbits::{self, Candidate};
use crate::prefilter::Prefilter;
use crate::progress::Progress;
use crate::traffic::{Kinds, Medium, Occasion, Service};
use crate::truth::{Doubt, Truth};
use crate::{RuleSet, Traffic};
use rustc_hash::{FxHashMap, FxHashSet};

/// A run of rules over traffic, which can be made a slice at a time. Every call must be given the same two.
pub struct Inspection {
    prefilter: Prefilter,
    /// For each distinct trigger, the rules that it wakes.
    sleepers: Vec<Vec<u32>>,
    /// The rules that no pattern wakes.
    sleepless: Vec<u32>,
    /// For each rule, whether it has been left undecided for want of its buffer. Once says it all.
    is_reported: Vec<bool>,
    /// For an automaton whose buffer is not known, the rules that are for this kind of occasion and this protocol.
    suited: FxHashMap<(usize, Kinds, Service), Vec<u32>>,
    progress: Progress,
    findings: Findings,
}

impl std::fmt::Debug for Inspection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Inspection").field("share", &self.share()).finish_non_exhaustive()
    }
}

/// Rules, each with whether its header fits.
type Headers = Vec<(u32, Truth)>;

/// What is remembered within one connection.
#[derive(Default)]
struct Memo {
    candidates: Vec<Candidate>,
    /// The rules without a fast pattern whose headers fit a kind of occasion.
    fitting: Vec<((Kinds, Service), Headers)>,
    /// The rules on addresses alone that have matched, with the direction.
    matched_once: FxHashSet<(u32, bool)>,
}

impl Memo {
    fn consider(&mut self, rules: &RuleSet, number: u32, header: Truth, occasion: &Occasion) -> bool {
        let signature = &rules.signatures[number as usize];
        let (truth, packet) = signature.check(occasion);
        let is_to_server = occasion.direction == Some(acscope_input::rules::Direction::ToServer);
        let truth = header.and(|| truth);
        if truth == Truth::No || signature.is_once && !self.matched_once.insert((number, is_to_server)) {
            return false;
        }
        self.candidates.push(Candidate {
            signature: number as usize,
            packet,
            truth,
            times: occasion.times,
            is_question: false,
        });
        true
    }
}

impl Inspection {
    /// Sorts the fast patterns into automata. Nothing is scanned yet.
    pub fn new(rules: &RuleSet, traffic: &Traffic) -> Self {
        let numbered = || (0..).zip(&rules.signatures);
        let prefilter = Prefilter::new(numbered().filter_map(|(_, signature)| signature.trigger.as_ref()));
        let mut sleepers = vec![Vec::new(); prefilter.trigger_count()];
        for ((number, _), &trigger) in
            numbered().filter(|(_, signature)| signature.trigger.is_some()).zip(&prefilter.numbers)
        {
            sleepers[trigger as usize].push(number);
        }
        let sleepless =
            numbered().filter(|(_, signature)| signature.trigger.is_none()).map(|(number, _)| number).collect();
        let findings = Findings::new(rules, traffic.bytes());
        Self {
            prefilter,
            sleepers,
            sleepless,
            is_reported: vec![false; rules.len()],
            suited: FxHashMap::default(),
            progress: Progress::new(traffic),
            findings,
        }
    }

    /// The share of the traffic that has been inspected.
    pub fn share(&self) -> f32 {
        self.progress.share()
    }

    /// Inspects about a megabyte more, in whole connections. Returns false once all is done.
    pub fn advance(&mut self, rules: &RuleSet, traffic: &Traffic) -> bool {
        let slice = self.progress.next_slice(traffic);
        for connection in slice.clone() {
            let mut candidates = self.candidates(rules, traffic, connection);
            flowbits::resolve(&mut candidates, &rules.signatures);
            let passed =
                candidates.iter().filter(|one| rules.signatures[one.signature].is_pass && one.truth != Truth::No);
            let passed = passed.map(|one| one.times[0]).min().unwrap_or(usize::MAX);
            for candidate in candidates.iter_mut().filter(|one| one.times[1] >= passed && one.truth == Truth::Yes) {
                candidate.truth = Truth::Unknown(Doubt::PassRule);
            }
            self.findings.take(rules, candidates);
        }
        !slice.is_empty()
    }

    /// Inspects what is left.
    pub fn finish(mut self, rules: &RuleSet, traffic: &Traffic) -> Findings {
        while self.advance(rules, traffic) {}
        if let Some(frame) = traffic.first_undecoded() {
            self.findings.doubt_decoder_events(rules, frame);
        }
        self.findings.finish(rules, self.prefilter.hits)
    }

    /// The matches in a connection, before their flowbits are tested.
    pub(crate) fn candidates(&mut self, rules: &RuleSet, traffic: &Traffic, connection: usize) -> Vec<Candidate> {
        let mut memo = Memo::default();
        traffic.each_occasion(connection, &mut |occasion| {
            self.check_woken(rules, occasion, &mut memo);
            self.check_sleepless(rules, occasion, &mut memo);
            if occasion.kinds.has_medium(Medium::Message) || !occasion.buffers.unknown.is_empty() {
                self.check_unseen(rules, occasion, &mut memo);
            }
        });
        memo.candidates
    }

    fn check_woken(&mut self, rules: &RuleSet, occasion: &Occasion, memo: &mut Memo) {
        let (sleepers, tallies) = (&self.sleepers, &mut self.findings.rules);
        self.prefilter.scan(occasion, |trigger| {
            for &number in &sleepers[trigger] {
                let Tally { wake_ups, past_header, first_wasted, .. } = &mut tallies[number as usize];
                *wake_ups += 1;
                let header = rules.signatures[number as usize].header.check(occasion);
                *past_header += u64::from(header != Truth::No);
                if header == Truth::No || !memo.consider(rules, number, header, occasion) {
                    first_wasted.get_or_insert(occasion.packet);
                }
            }
        });
    }

    fn check_sleepless(&mut self, rules: &RuleSet, occasion: &Occasion, memo: &mut Memo) {
        let key = (occasion.kinds, occasion.service);
        let place = memo.fitting.iter().position(|known| known.0 == key).unwrap_or_else(|| {
            let suited =
                self.sleepless.iter().filter(|&&number| rules.signatures[number as usize].kinds.meets(occasion.kinds));
            let headers = suited.map(|&number| (number, rules.signatures[number as usize].header.check(occasion)));
            memo.fitting.push((key, headers.filter(|(_, header)| *header != Truth::No).collect()));
            memo.fitting.len() - 1
        });
        for index in 0..memo.fitting[place].1.len() {
            let (number, header) = memo.fitting[place].1[index];
            self.findings.rules[number as usize].unfiltered += 1;
            memo.consider(rules, number, header, occasion);
        }
    }

    /// A rule whose fast pattern is sought in a buffer that is not known may be awake.
    fn check_unseen(&mut self, rules: &RuleSet, occasion: &Occasion, memo: &mut Memo) {
        for automaton in self.prefilter.unseen(occasion) {
            let suited = self.suited.entry((automaton, occasion.kinds, occasion.service)).or_insert_with(|| {
                let all =
                    self.prefilter.triggers(automaton, occasion.kinds).flat_map(|trigger| &self.sleepers[trigger]);
                let fits = |number: &u32| {
                    rules.signatures[*number as usize].header.fits_service(occasion.service) != Truth::No
                };
                all.copied().filter(|number| occasion.is_typed() || fits(number)).collect()
            });
            for &number in &*suited {
                let signature = &rules.signatures[number as usize];
                if self.is_reported[number as usize] && signature.flowbits.is_empty() && !signature.is_pass {
                    continue;
                }
                let header = signature.header.check(occasion);
                self.is_reported[number as usize] |= header != Truth::No
                    && memo.consider(rules, number, header, occasion)
                    && signature.threshold.is_none();
            }
        }
    }
}
