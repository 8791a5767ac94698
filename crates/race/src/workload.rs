//! The keywords and the text of a race, and the matches that everyone must find.

use acscope_engines::classic::Classic;
use acscope_engines::engine::Checkpoint;
use acscope_engines::{Engine, Keywords, Match, Settings, Unobserved};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The number of some matches, and a checksum that their order does not change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub count: u64,
    sum: u64,
}

impl Tally {
    /// A match's start follows from its keyword and its end.
    pub fn add(&mut self, found: Match) {
        let mix = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let hash = mix(mix(mix(u64::from(found.keyword.0) << 32 ^ found.end as u64)));
        *self = self.merged(Self { count: 1, sum: hash });
    }

    pub fn merged(self, other: Self) -> Self {
        Self { count: self.count + other.count, sum: self.sum.wrapping_add(other.sum) }
    }
}

/// The referee is the goto-and-failure automaton, which is no contestant. It reads only as far as someone else has.
pub struct Workload {
    pub keywords: Keywords,
    pub text: Arc<Vec<u8>>,
    referee: Classic,
    cursor: Checkpoint,
    /// The matches of each prefix that ends at a mark.
    tallies: BTreeMap<usize, Tally>,
}

impl Workload {
    pub fn new(keywords: Keywords, text: Arc<Vec<u8>>) -> Self {
        let referee = Classic::build(&keywords, &Settings::default().with("form", "goto"), &mut Unobserved);
        let cursor = referee.begin(&text, None);
        Self { keywords, text, referee, cursor, tallies: BTreeMap::from([(0, Tally::default())]) }
    }

    /// The next place at which a prefix may end. Marks lie close enough that no stretch between two takes long.
    pub fn mark_after(&self, mark: usize) -> usize {
        (mark + mark.clamp(16, 16 << 10)).min(self.text.len())
    }

    /// The matches up to a mark. If the referee has yet to get there, it reads to its next mark.
    pub fn tally(&mut self, mark: usize) -> Option<Tally> {
        let (&reached, &(mut tally)) = self.tallies.last_key_value()?;
        if reached < mark {
            let next = self.mark_after(reached);
            self.referee.advance(&mut self.cursor, &self.text[..next], u64::MAX, &mut |_, found| {
                tally.add(found);
                true
            });
            self.tallies.insert(next, tally);
        }
        self.tallies.get(&mark).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use acscope_engines::KeywordId;

    #[test]
    fn a_tally_ignores_order_and_notices_exchanged_ends() {
        let tally = |matches: [(u32, usize); 2]| {
            let mut tally = Tally::default();
            matches.into_iter().for_each(|(id, end)| tally.add(Match { keyword: KeywordId(id), start: 0, end }));
            tally
        };
        assert_eq!(tally([(0, 4), (1, 6)]), tally([(1, 6), (0, 4)]));
        assert_ne!(tally([(0, 4), (1, 6)]), tally([(0, 6), (1, 4)]));
    }
}
