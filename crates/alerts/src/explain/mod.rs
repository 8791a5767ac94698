//! One rule on one packet, step by step, from the same checks that give the alerts.

mod header;
mod sentences;

pub(crate) use sentences::quoted;

use crate::flowbits::{self, Candidate};
use crate::prefilter::Prefilter;
use crate::signature::Signature;
use crate::traffic::{Lookup, Medium, Occasion};
use crate::transform::transformed;
use crate::truth::{Doubt, Truth};
use crate::{Inspection, Reason, RuleSet, Traffic, cursor};
use acscope_input::rules::Rule;
use sentences::Telling;
use std::ops::Range;

/// Whether a rule fires.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It does.
    Fires,
    /// It does not.
    DoesNotFire,
    /// That cannot be told.
    Undecided(Reason),
}

/// One thing that a sensor does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// A place in [`Explanation::checks`].
    pub check: usize,
    /// Whether it holds; none if that is not known.
    pub holds: Option<bool>,
    /// A place in [`Explanation::buffers`].
    pub buffer: usize,
    /// Where the last match ended, if this test starts from there.
    pub cursor: Option<usize>,
    /// The bytes that it looks at.
    pub window: Range<usize>,
    /// What it finds or reads there.
    pub found: Option<Range<usize>>,
    /// The nearest occurrence outside the window, if it finds none inside.
    pub missed: Option<Range<usize>>,
    /// All of that in a sentence or two.
    pub says: String,
}

/// Why a rule fires on a packet, or does not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The verdict.
    pub verdict: Verdict,
    /// What is inspected, such as `the stream around packet 4`.
    pub subject: String,
    /// The fast pattern, the header, and each option that tests something, in the order of the checks.
    pub checks: Vec<String>,
    /// Each buffer's name and bytes. The first is the payload.
    pub buffers: Vec<(String, Vec<u8>)>,
    /// Never empty. The last is the one that settles the verdict.
    pub steps: Vec<Step>,
}

/// Whether an occasion is one that the rule is for, how near it comes to firing, and the check that settles it.
type Merit = (bool, u8, usize);

struct Narrator<'a> {
    rules: &'a RuleSet,
    number: usize,
    signature: &'a Signature,
    rule: &'a Rule,
    occasion: &'a Occasion<'a>,
    explanation: Explanation,
    /// A check has failed, so later ones are listed and not made.
    has_failed: bool,
}

impl Narrator<'_> {
    /// Lists a check, and makes it unless an earlier one has failed.
    fn check(&mut self, label: String, make: impl FnOnce(&mut Self) -> (Truth, String)) {
        self.explanation.checks.push(label);
        if !self.has_failed {
            let (truth, says) = make(self);
            self.push(Step { check: self.explanation.checks.len() - 1, holds: truth.known(), says, ..Step::default() });
            self.has_failed = truth == Truth::No;
        }
    }

    fn push(&mut self, step: Step) {
        self.explanation.steps.push(step);
    }

    fn because(&self, doubt: Doubt) -> String {
        format!("This is undecided: {}.", self.rules.reason(self.number, doubt).because)
    }

    fn show(&mut self, name: &str, bytes: &[u8]) -> usize {
        let buffers = &mut self.explanation.buffers;
        buffers.iter().position(|known| known.0 == name && known.1 == bytes).unwrap_or_else(|| {
            buffers.push((name.into(), bytes.into()));
            buffers.len() - 1
        })
    }

    fn wake(&mut self) {
        self.explanation.checks.push("fast pattern".into());
        let Some(trigger) = &self.signature.trigger else {
            let says =
                "No fast pattern is searched for this rule here, so it is checked whenever its header fits.".into();
            return self.push(Step { holds: Some(true), says, ..Step::default() });
        };
        let (name, pattern) = (&trigger.buffer, quoted(&trigger.keyword.bytes));
        let mut is_woken = false;
        Prefilter::new([trigger]).scan(self.occasion, |_| is_woken = true);
        let Lookup::Texts(texts) = self.occasion.lookup(name) else {
            let says = format!(
                "The fast pattern {pattern} is sought in {name}, whose bytes are not worked out for this traffic."
            );
            return self.push(Step { says, ..Step::default() });
        };
        let mut searched: Vec<_> = texts
            .map(|text| transformed(&trigger.transforms, &text.bytes))
            .map(|bytes| (cursor::find(&bytes, &trigger.keyword), bytes))
            .collect();
        searched.sort_by_key(|(start, _)| start.is_none());
        let (start, bytes) = searched.into_iter().next().unwrap_or_default();
        let place = start.map(|start| start..start + trigger.keyword.bytes.len());
        let asleep = "so a sensor never wakes the rule. Here is what the checks would find.";
        let says = match (is_woken, start) {
            (true, _) => format!("The automaton finds the fast pattern {pattern} in {name}, and wakes the rule."),
            (false, Some(start)) => format!(
                "The fast pattern {pattern} is at {start} of {name}, which is not where the rule allows it, {asleep}"
            ),
            (false, None) => format!("The fast pattern {pattern} is not in {name}, {asleep}"),
        };
        let (buffer, (found, missed)) = (self.show(name, &bytes), if is_woken { (place, None) } else { (None, place) });
        self.push(Step {
            holds: Some(is_woken),
            buffer,
            window: 0..bytes.len(),
            found,
            missed,
            says,
            ..Step::default()
        });
    }

    fn search(&mut self, place: usize, variables: &mut [u64]) {
        let (signature, search) = (self.signature, &self.signature.searches[place]);
        let searched = signature.search(place, self.occasion, &mut variables.to_vec());
        if searched.bytes.is_none() {
            self.check(search.buffer.clone(), |narrator| match searched.truth {
                Truth::Unknown(doubt) => (searched.truth, narrator.because(doubt)),
                _ if narrator.occasion.buffers.is_encrypted => (
                    Truth::No,
                    "The connection is encrypted by now, and Suricata no longer searches its payloads.".into(),
                ),
                _ => (
                    Truth::No,
                    format!(
                        "There is no {} here, and a test on a missing buffer fails, even a negated one.",
                        search.buffer
                    ),
                ),
            });
        }
        let first = self.explanation.checks.len();
        self.explanation
            .checks
            .extend(search.tests.iter().map(|test| sentences::label(self.rule, test.option, &search.buffer)));
        let Some(raw) = searched.bytes.filter(|_| !self.has_failed) else { return };
        let bytes = transformed(&search.transforms, raw);
        let buffer = self.show(&search.buffer, &bytes);
        let mut attempts = Vec::new();
        signature.run_tests(search, raw, variables, |attempt| attempts.push(attempt.clone()));
        for attempt in attempts {
            let telling = Telling {
                signature,
                rule: self.rule,
                test: &search.tests[attempt.test],
                buffer: &search.buffer,
                bytes: &bytes,
                attempt: &attempt,
            };
            let (says, missed) = if let Truth::Unknown(doubt) = attempt.holds {
                (self.because(doubt), None)
            } else {
                telling.sentence()
            };
            let cursor = telling.test.kind.is_relative().then_some(attempt.cursor);
            self.push(Step {
                check: first + attempt.test,
                holds: attempt.holds.known(),
                buffer,
                cursor,
                window: attempt.window,
                found: attempt.found,
                missed,
                says,
            });
        }
        self.has_failed = searched.truth == Truth::No;
    }

    fn narrate(&mut self) {
        let (signature, rule, occasion) = (self.signature, self.rule, self.occasion);
        self.show(crate::traffic::PAYLOAD, &occasion.payload.bytes[occasion.payload.own()]);
        self.wake();
        self.check("header".into(), |_| header::of_header(signature, rule, occasion));
        for gate in &signature.gates {
            self.check(rule.options[gate.option].to_string(), |_| header::of_gate(gate, rule, occasion));
        }
        let mut variables = vec![0; signature.variable_count()];
        (0..signature.searches.len()).for_each(|place| self.search(place, &mut variables));
        for &option in signature.unevaluated.iter().filter(|&&option| option < rule.options.len()) {
            self.check(rule.options[option].to_string(), |narrator| {
                (Truth::Unknown(Doubt::Option(option)), narrator.because(Doubt::Option(option)))
            });
        }
    }

    /// `bits` is whether its flowbits stand as it wants them.
    fn conclude(mut self, truth: Truth, bits: Truth) -> Explanation {
        let (signature, rule) = (self.signature, self.rule);
        let tested: Vec<String> = signature
            .flowbits
            .iter()
            .filter(|bit| bit.is_test())
            .map(|bit| rule.options[bit.option].to_string())
            .collect();
        if !tested.is_empty() {
            self.check(tested.join("; "), |narrator| match bits {
                Truth::Yes => (
                    bits,
                    "The rules that matched earlier in this connection have left the flowbits as this one wants them."
                        .into(),
                ),
                Truth::No => (
                    bits,
                    format!(
                        "{} does not hold, by the rules that matched earlier in this connection.",
                        tested.join(" with ")
                    ),
                ),
                Truth::Unknown(doubt) => (bits, narrator.because(doubt)),
            });
        }
        let threshold = signature.threshold.filter(|threshold| threshold.certain != u64::MAX);
        let mut truth = truth.and(|| bits);
        if let Some(threshold) = threshold {
            let doubt = Doubt::Threshold(threshold.option);
            let counted = if threshold.certain > 0 { Truth::Yes } else { Truth::Unknown(doubt) };
            let first =
                "The first match alerts; whether a later one does depends on its time, which is not followed here.";
            self.check(rule.options[threshold.option].to_string(), |narrator| {
                (counted, if counted == Truth::Yes { first.into() } else { narrator.because(doubt) })
            });
            truth = truth.and(|| counted);
        }
        if signature.is_quiet {
            let label = if rule.action == "alert" { "noalert".into() } else { rule.action.clone() };
            self.check(label, |_| (Truth::No, "The rule matches, and is written to raise no alert.".into()));
            truth = Truth::No;
        }
        let steps = &self.explanation.steps;
        let furthest = |holds| {
            steps
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, step)| step.holds == holds)
                .max_by_key(|(_, step)| step.check)
                .map(|(place, _)| place)
        };
        let decisive = furthest(truth.known()).filter(|_| truth != Truth::Yes).unwrap_or(steps.len() - 1);
        let verdict = match truth {
            Truth::Yes => Verdict::Fires,
            Truth::No => Verdict::DoesNotFire,
            Truth::Unknown(doubt) => Verdict::Undecided(self.rules.reason(self.number, doubt)),
        };
        if decisive + 1 < steps.len() {
            let lead = if truth == Truth::No { "No retry is left, and this try came furthest: " } else { "" };
            let again = Step { says: format!("{lead}{}", steps[decisive].says), ..steps[decisive].clone() };
            self.push(again);
        }
        Explanation { verdict, ..self.explanation }
    }
}

fn subject(occasion: &Occasion, packet: usize) -> String {
    let ends = occasion.header.map(|header| format!(" ({header})")).unwrap_or_default();
    match () {
        () if occasion.is_typed() && occasion.direction.is_some() => "the text, read as an HTTP message".into(),
        () if occasion.is_typed() && occasion.buffers.is_stand_in => "the text, which stands for any buffer".into(),
        () if occasion.is_typed() => "the text".into(),
        () if occasion.datagram.is_some() => format!("packet {packet}{ends}"),
        () if occasion.kinds.has_medium(Medium::Message) => format!("the message in packet {packet}{ends}"),
        () => format!("the stream at packet {packet}{ends}"),
    }
}

impl RuleSet {
    /// Explains the rule at a place, which must be `rule`, on the packet with this number. Of the packet itself, its piece
    /// of the stream and its messages, it takes the one on which the rule comes furthest. None if there is no such rule or
    /// no such IP packet, unless the rule asks for an event of the decoder.
    pub fn explain(&self, place: usize, rule: &Rule, traffic: &Traffic, packet: usize) -> Option<Explanation> {
        let number = self.number_of(place)?;
        if traffic.is_undecoded(packet) {
            return self.explain_undecoded(number, rule, packet);
        }
        let each = traffic
            .connections_of(packet)
            .into_iter()
            .filter_map(|connection| self.explain_in(number, rule, traffic, connection, packet));
        each.min_by_key(|(merit, _)| std::cmp::Reverse(*merit)).map(|(_, explanation)| explanation)
    }

    fn explain_undecoded(&self, number: usize, rule: &Rule, packet: usize) -> Option<Explanation> {
        let signature = &self.signatures[number];
        let option = signature.decoder_event.filter(|_| !signature.is_quiet)?;
        let reason = self.reason(number, Doubt::Option(option));
        let says = format!("No whole IP packet is read from this frame. This is undecided: {}.", reason.because);
        Some(Explanation {
            verdict: Verdict::Undecided(reason),
            subject: format!("packet {packet}"),
            checks: vec![rule.options[option].to_string()],
            buffers: vec![(crate::traffic::PAYLOAD.into(), Vec::new())],
            steps: vec![Step { says, ..Step::default() }],
        })
    }

    fn explain_in(
        &self,
        number: usize,
        rule: &Rule,
        traffic: &Traffic,
        connection: usize,
        packet: usize,
    ) -> Option<(Merit, Explanation)> {
        let signature = &self.signatures[number];
        let tests_bits = signature.flowbits.iter().any(|bit| bit.is_test());
        let earlier =
            if tests_bits { Inspection::new(self, traffic).candidates(self, traffic, connection) } else { Vec::new() };
        let mut best: Option<(Merit, Explanation)> = None;
        traffic.each_occasion(connection, &mut |occasion| {
            if !occasion.is_typed() && !occasion.holds_packet(packet) {
                return;
            }
            let mut candidates = earlier.clone();
            candidates.push(Candidate {
                signature: number,
                packet,
                truth: Truth::Yes,
                times: occasion.times,
                is_question: true,
            });
            flowbits::resolve(&mut candidates, &self.signatures);
            let is_suited = signature.kinds.meets(occasion.kinds);
            let truth =
                Truth::from(is_suited).and(|| signature.header.check(occasion)).and(|| signature.check(occasion).0);
            let empty = Explanation {
                verdict: Verdict::DoesNotFire,
                subject: subject(occasion, packet),
                checks: Vec::new(),
                buffers: Vec::new(),
                steps: Vec::new(),
            };
            let mut narrator =
                Narrator { rules: self, number, signature, rule, occasion, explanation: empty, has_failed: false };
            narrator.narrate();
            let explanation = narrator.conclude(truth, candidates.last().map_or(Truth::Yes, |question| question.truth));
            let is_its_medium = occasion.kinds.has_medium(Medium::Message) == signature.reads_messages();
            let merit = (
                is_suited
                    || is_its_medium
                        && !signature
                            .kinds
                            .goes(occasion.direction.unwrap_or(acscope_input::rules::Direction::ToServer)),
                truth.known().map_or(1, |holds| 2 * u8::from(holds)),
                explanation.steps.last().map_or(0, |last| last.check),
            );
            if best.as_ref().is_none_or(|(known, _)| merit > *known) {
                best = Some((merit, explanation));
            }
        });
        best
    }
}
