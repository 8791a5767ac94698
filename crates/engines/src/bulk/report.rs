//! From states with outputs to matches.
//!
//! A loop over each state's outputs would mispredict its end. So whole rows of outputs are copied into a batch,
//! whatever part of them is in use, and the batch is reported in one loop.

use super::table::{Id, Table};
use crate::automaton::Automaton;
use crate::naming::Naming;
use crate::{KeywordId, Keywords, Match, StateId};
use wide::i16x8;

const ROW: usize = 8;
const BATCH: usize = 376;

/// Up to seven keywords, then a word with their number in its low three bits, and above them the next row's index
/// plus one. Only a list's first row may have room left, so lists share their tails.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Row([u32; ROW]);

impl Row {
    #[inline(always)]
    fn count(&self) -> usize {
        self.0[ROW - 1] as usize % ROW
    }

    #[inline(always)]
    fn next(&self) -> Option<usize> {
        (self.0[ROW - 1] as usize / ROW).checked_sub(1)
    }
}

/// Hits that wait to be reported: keywords, and their ends within a block.
pub struct Batch {
    keywords: [u32; BATCH + ROW],
    ends: [i16; BATCH + ROW],
    count: usize,
}

impl Default for Batch {
    fn default() -> Self {
        Self { keywords: [0; _], ends: [0; _], count: 0 }
    }
}

/// How far a block's hits have been gathered.
#[derive(Clone, Copy, Default)]
struct Gathered {
    /// The offset after the last state that was begun.
    end: usize,
    /// The rest of a list that did not fit.
    row: Option<usize>,
}

#[derive(Debug)]
pub struct Reporter {
    /// The first are the heads of the lists, one for each state with outputs.
    rows: Vec<Row>,
    lengths: Vec<u32>,
    /// Some hits must have their letter case checked.
    checks_case: bool,
}

impl Reporter {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.lengths[..])
    }

    /// `matching` are the states with outputs, breadth first.
    pub fn new(automaton: &Automaton, keywords: &Keywords, matching: &[StateId]) -> Self {
        let mut heads = vec![0_u32; automaton.state_count()];
        let mut rows = vec![Row::default(); matching.len()];
        for (head, &state) in matching.iter().enumerate() {
            heads[state.index()] = head as u32;
            let is_long = |state| automaton.depth(state) > 1;
            let link = automaton.output_link(state).filter(|&link| is_long(link));
            let mut row = link.map_or(Row::default(), |link| rows[heads[link.index()] as usize]);
            for keyword in automaton.own_outputs(state).iter().filter(|_| is_long(state)) {
                if row.count() == ROW - 1 {
                    rows.push(row);
                    row.0[ROW - 1] = (rows.len() * ROW) as u32;
                }
                row.0[row.count()] = keyword.0;
                row.0[ROW - 1] += 1;
            }
            rows[head] = row;
        }
        let lengths = keywords.iter().map(|(_, keyword)| keyword.bytes.len() as u32).collect();
        Self { rows, lengths, checks_case: keywords.folds() && keywords.iter().any(|(_, keyword)| !keyword.nocase) }
    }

    /// Reports the outputs of one state, which end at `end`.
    #[inline(always)]
    pub fn report(&self, entry: usize, end: usize, input: (&[u8], &Naming), found: &mut impl FnMut(Match)) {
        let mut next = Some(entry);
        while let Some(row) = next.map(|index| &self.rows[index]) {
            self.name(row.0[..row.count()].iter().map(|&keyword| (KeywordId(keyword), end)), input, found);
            next = row.next();
        }
    }

    /// Reports the outputs of a short block's states, for which a batch would not pay. It starts at `start`.
    #[inline(always)]
    pub fn report_each<I: Id>(
        &self,
        (table, states): (&Table<I>, &[[I; 64]]),
        start: usize,
        input: (&[u8], &Naming),
        found: &mut impl FnMut(Match),
    ) {
        for (first_end, some) in (start + 1..).step_by(64).zip(states) {
            let mut mask = table.matching(some);
            while mask != 0 {
                let offset = mask.trailing_zeros() as usize;
                self.report(some[offset].index() - table.first_matching(), first_end + offset, input, found);
                mask &= mask - 1;
            }
        }
    }

    /// Reports the outputs of the states of a block that starts at `start`.
    #[inline(always)]
    pub fn report_in_batches<I: Id>(
        &self,
        (table, states): (&Table<I>, &[[I; 64]]),
        batch: &mut Batch,
        start: usize,
        input: (&[u8], &Naming),
        found: &mut impl FnMut(Match),
    ) {
        let mut gathered = Gathered::default();
        let mut is_done = false;
        while !is_done {
            is_done = self.gather(table, states, &mut gathered, batch);
            self.deliver(batch, start, input, found);
        }
    }

    /// Fills the batch from a block's states. Returns false if it is full before they are all done.
    #[inline(never)]
    fn gather<I: Id>(&self, table: &Table<I>, states: &[[I; 64]], done: &mut Gathered, batch: &mut Batch) -> bool {
        let rows = self.rows.as_slice();
        let first = table.first_matching();
        let mut count = 0;
        // Gives the row at which the batch was full.
        let mut copy = |mut index: usize, end: usize| loop {
            if count > BATCH {
                return Some(index);
            }
            let row = &rows[index];
            batch.keywords[count..][..ROW].copy_from_slice(&row.0);
            batch.ends[count..][..ROW].copy_from_slice(&i16x8::splat(end as i16).to_array());
            count += row.count();
            index = row.next()?;
        };
        let mut rest = done.row.and_then(|row| copy(row, done.end));
        let mut end = done.end;
        let mut later = u64::MAX << (done.end % 64);
        'block: for (chunk, some) in states.iter().enumerate().skip(if rest.is_some() { usize::MAX } else { end / 64 })
        {
            let mut mask = table.matching(some) & std::mem::replace(&mut later, u64::MAX);
            while mask != 0 {
                let offset = mask.trailing_zeros() as usize;
                if let Some(row) = copy(some[offset].index() - first, 64 * chunk + offset + 1) {
                    rest = Some(row);
                    end = 64 * chunk + offset + 1;
                    break 'block;
                }
                mask &= mask - 1;
            }
        }
        *done = Gathered { end, row: rest };
        batch.count = count;
        rest.is_none()
    }

    /// Reports a batch from the block that starts at `start`.
    #[inline(always)]
    fn deliver(&self, batch: &Batch, start: usize, input: (&[u8], &Naming), found: &mut impl FnMut(Match)) {
        let hits = batch.keywords[..batch.count].iter().zip(&batch.ends);
        self.name(hits.map(|(&keyword, &end)| (KeywordId(keyword), start + end as u16 as usize)), input, found);
    }

    /// Makes matches of keywords and their ends, where the letter case is right.
    #[inline(always)]
    fn name(
        &self,
        hits: impl Iterator<Item = (KeywordId, usize)>,
        (text, naming): (&[u8], &Naming),
        found: &mut impl FnMut(Match),
    ) {
        if self.checks_case {
            for hit in hits.filter_map(|(keyword, end)| naming.confirm(keyword, text, end)) {
                found(hit);
            }
            return;
        }
        for (keyword, end) in hits {
            let length = self.lengths.get(keyword.index()).map_or(0, |&length| length as usize);
            found(Match { keyword, start: end - length, end });
        }
    }
}
