//! From states with outputs to matches.

use crate::automaton::Automaton;
use crate::naming::Naming;
use crate::{KeywordId, Keywords, Match, StateId};

/// The end of a list.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Output {
    keyword: KeywordId,
    length: u32,
    next: u32,
}

/// Lists of outputs that share their tails. The first entries are the heads, one for each state with outputs.
pub struct Reporter {
    outputs: Vec<Output>,
    /// Some hits must have their letter case checked.
    checks_case: bool,
}

impl Reporter {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.outputs[..])
    }

    /// `matching` are the states with outputs, breadth first.
    pub fn new(automaton: &Automaton, keywords: &Keywords, matching: &[StateId]) -> Self {
        let mut heads = vec![NONE; automaton.state_count()];
        let mut outputs = vec![Output { keyword: KeywordId(0), length: 0, next: NONE }; matching.len()];
        for (head, &state) in matching.iter().enumerate() {
            heads[state.index()] = head as u32;
            let mut next = automaton.output_link(state).map_or(NONE, |link| heads[link.index()]);
            let output = |keyword, next| Output { keyword, length: automaton.depth(state) as u32, next };
            outputs[head] = match automaton.own_outputs(state).split_first() {
                None => outputs[next as usize],
                Some((&first, others)) => {
                    for &keyword in others {
                        outputs.push(output(keyword, next));
                        next = outputs.len() as u32 - 1;
                    }
                    output(first, next)
                }
            };
        }
        Self { outputs, checks_case: keywords.folds() && keywords.iter().any(|(_, keyword)| !keyword.nocase) }
    }

    /// Reports a list of outputs that end at `end`.
    #[inline(always)]
    pub fn report(
        &self,
        mut entry: usize,
        end: usize,
        (text, naming): (&[u8], &Naming),
        found: &mut impl FnMut(Match),
    ) {
        while let Some(output) = self.outputs.get(entry) {
            naming.confirm(output.keyword, text, end).into_iter().for_each(&mut *found);
            entry = output.next as usize;
        }
    }

    /// Reports the lists of many hits, each an offset from `start` and an entry. It takes the first output of every
    /// hit, then the second, and so on, since a loop over each list would mispredict its end.
    #[inline(always)]
    pub fn report_many(
        &self,
        mut hits: &mut [(u32, u32)],
        start: usize,
        (text, naming): (&[u8], &Naming),
        found: &mut impl FnMut(Match),
    ) {
        while !hits.is_empty() {
            let mut left = 0;
            for index in 0..hits.len() {
                let (offset, entry) = hits[index];
                let (Output { keyword, length, next }, end) =
                    (self.outputs[entry as usize], start + offset as usize + 1);
                if !self.checks_case || naming.confirm(keyword, text, end).is_some() {
                    found(Match { keyword, start: end - length as usize, end });
                }
                hits[left] = (offset, next);
                left += usize::from(next != NONE);
            }
            hits = &mut hits[..left];
        }
    }
}
