//! The bits that rules set and test within one connection.

use crate::signature::{BitOperation, Signature};
use crate::truth::{Doubt, Truth};
use rustc_hash::FxHashMap;

/// A rule whose other options hold, or may.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub signature: usize,
    pub packet: usize,
    pub truth: Truth,
    /// The earliest and the latest packet at which a sensor checks it.
    pub times: [usize; 2],
    /// It only asks how the bits stand, and changes none.
    pub is_question: bool,
}

/// Sensors check the rules that only set bits first, and those that only test them last.
fn rank(signature: &Signature) -> u8 {
    let tests = signature.flowbits.iter().filter(|flowbit| flowbit.is_test()).count();
    u8::from(tests > 0) + u8::from(tests == signature.flowbits.len())
}

/// The verdicts if every check comes as early as it can, or else as late.
fn replay(candidates: &[&mut Candidate], signatures: &[Signature], is_late: bool) -> Vec<Truth> {
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by_key(|&place| {
        let (candidate, signature) = (&candidates[place], &signatures[candidates[place].signature]);
        // Among rules that both test and set bits, the sensors' order is their own.
        let tie = if is_late && rank(signature) == 1 { usize::MAX - candidate.signature } else { candidate.signature };
        (candidate.times[usize::from(is_late)], signature.reads_messages(), rank(signature), tie)
    });
    let mut bits = FxHashMap::<&str, Truth>::default();
    let mut truths = vec![Truth::No; candidates.len()];
    for place in order {
        let flowbits = &signatures[candidates[place].signature].flowbits;
        let truth =
            flowbits.iter().filter(|flowbit| flowbit.is_test()).fold(candidates[place].truth, |truth, flowbit| {
                let states = flowbit.names.iter().map(|name| bits.get(name.as_str()).copied().unwrap_or(Truth::No));
                let wanted = states.map(|state| if flowbit.operation == BitOperation::IsSet { state } else { !state });
                truth.and(|| {
                    wanted
                        .reduce(|all, one| if flowbit.is_any { all.or(one) } else { all.and(|| one) })
                        .unwrap_or(Truth::No)
                })
            });
        truths[place] = truth;
        for flowbit in
            flowbits.iter().filter(|flowbit| !flowbit.is_test() && truth != Truth::No && !candidates[place].is_question)
        {
            for name in &flowbit.names {
                let bit = bits.entry(name).or_insert(Truth::No);
                let changed = if flowbit.operation == BitOperation::Toggle {
                    !*bit
                } else {
                    (flowbit.operation == BitOperation::Set).into()
                };
                *bit = if truth == Truth::Yes { changed } else { bit.either(changed, Doubt::Flowbits) };
            }
        }
    }
    truths
}

/// Narrows each candidate's verdict by its flowbits. One that depends on the order of the checks is unknown.
pub(crate) fn resolve(candidates: &mut [Candidate], signatures: &[Signature]) {
    let with_bits: Vec<&mut Candidate> =
        candidates.iter_mut().filter(|one| !signatures[one.signature].flowbits.is_empty()).collect();
    let [early, late] = [false, true].map(|is_late| replay(&with_bits, signatures, is_late));
    for ((candidate, early), late) in with_bits.into_iter().zip(early).zip(late) {
        candidate.truth = early.either(late, Doubt::Flowbits);
    }
}
