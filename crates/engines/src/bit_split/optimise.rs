//! Cheaper groups than runs of the sorted keywords.
//!
//! Every state pays a vector bit for every keyword of its group, so long keywords belong in small groups and short
//! ones in large groups, as far as that does not part keywords that share a prefix.

use super::machine::Slice;
use super::tiles::{Plan, states};
use crate::annealing::{Change, Pricing, Rank, Schedule, anneal, keywords_of, ranks_of};
use crate::order::{added_states, shared_prefix};
use crate::{KeywordId, Keywords, bits};

/// The work of a whole search.
const WORK: u64 = 200_000_000;

/// The first letters of each of a keyword's projections, the first in the highest bits.
struct Spelling<'a, const MACHINES: usize> {
    heads: [u64; MACHINES],
    /// The bit after its last letter, or 0 if the heads do not reach that far.
    end: u64,
    pattern: &'a [u8],
}

struct Prices<'a, const MACHINES: usize> {
    plan: Plan,
    spellings: Vec<Spelling<'a, MACHINES>>,
    work: u64,
}

impl<'a, const MACHINES: usize> Prices<'a, MACHINES> {
    const BITS: usize = 8 / MACHINES;

    fn new(keywords: &'a Keywords, plan: Plan) -> Self {
        let spell = |&id: &KeywordId| {
            let pattern = keywords.pattern(id);
            let head = |machine| {
                let letters =
                    pattern.iter().take(64 / Self::BITS).map(|&byte| u64::from(Self::slice(machine).of(byte)));
                letters.zip(1..).fold(0, |head, (letter, count)| head | letter << (64 - count * Self::BITS))
            };
            let end = if pattern.len() < 64 / Self::BITS { 1 << (63 - pattern.len() * Self::BITS) } else { 0 };
            Spelling { heads: std::array::from_fn(head), end, pattern }
        };
        Self { plan, spellings: keywords.sorted().iter().map(spell).collect(), work: 0 }
    }

    fn slice(machine: usize) -> Slice {
        Slice { low: (machine * Self::BITS) as u8, bits: Self::BITS as u8 }
    }

    /// The states that a keyword adds to each machine of `others`: its length less its longest shared prefix.
    fn added(&mut self, rank: Rank, others: &[Rank]) -> [usize; MACHINES] {
        let this = &self.spellings[rank as usize];
        let others = others.iter().map(|&other| &self.spellings[other as usize]);
        self.work += others.len() as u64 + 2;
        let mut least = [u64::MAX; MACHINES];
        for other in others.clone() {
            let ends = this.end | other.end;
            (0..MACHINES).for_each(|at| least[at] = least[at].min((this.heads[at] ^ other.heads[at]) | ends));
        }
        std::array::from_fn(|machine| {
            if least[machine] != 0 {
                return this.pattern.len() - least[machine].leading_zeros() as usize / Self::BITS;
            }
            let alike = others.clone().filter(|other| other.heads[machine] == this.heads[machine]);
            let shared = alike.map(|other| {
                let pairs = this.pattern.iter().zip(other.pattern);
                pairs.take_while(|&(one, other)| Self::slice(machine).of(one ^ other) == 0).count()
            });
            this.pattern.len() - shared.inspect(|&shared| self.work += shared as u64 / 6).max().unwrap_or(0)
        })
    }

    fn cost(&self, states: [usize; MACHINES], members: usize) -> (i64, [usize; MACHINES]) {
        let machine = |states: usize| match self.plan.tile {
            _ if members == 0 => 0,
            // Tiles cost the same however full, so only overflow counts, and the states that lead to it.
            Some(tile) => 32 * (states + 16 * states.saturating_sub(tile)) as u64,
            None => states as u64 * ((bits(states) << Self::BITS) + members as u64),
        };
        (states.into_iter().map(machine).sum::<u64>() as i64, states)
    }
}

impl<const MACHINES: usize> Pricing for Prices<'_, MACHINES> {
    type Summary = [usize; MACHINES];

    fn price(&mut self, members: &[Rank]) -> (i64, Self::Summary) {
        let patterns = members.iter().map(|&rank| self.spellings[rank as usize].pattern);
        self.cost(std::array::from_fn(|machine| states(Self::slice(machine), patterns.clone())), members.len())
    }

    fn guess(&mut self, _: &Self::Summary, change: Change) -> Option<i64> {
        (self.plan.tile.is_none() || self.plan.size.is_none_or(|size| change.len() <= size)).then_some(0)
    }

    fn reprice(&mut self, before: &Self::Summary, change: Change) -> (i64, Self::Summary) {
        let [left, joined] =
            [change.left, change.joined].map(|rank| rank.map_or([0; MACHINES], |rank| self.added(rank, change.kept)));
        self.cost(std::array::from_fn(|machine| before[machine] - left[machine] + joined[machine]), change.len())
    }

    fn work(&self) -> u64 {
        self.work
    }
}

/// `count` groups whose sizes go as one over the root of their keywords' lengths, which is what the vectors' cost asks
/// for. Keywords that share much of their length stay together, and count only what each adds.
fn by_length(keywords: &Keywords, count: usize) -> Vec<Vec<Rank>> {
    let sorted = keywords.sorted();
    let pattern = |rank: Rank| keywords.pattern(keywords.sorted()[rank as usize]);
    let related = |&one: &Rank, &other: &Rank| {
        shared_prefix(pattern(one), pattern(other)) >= (pattern(one).len().max(pattern(other).len()) / 8).max(3)
    };
    let ranks: Vec<Rank> = (0..sorted.len() as Rank).collect();
    let mut weighted: Vec<(u32, Rank, u64)> = Vec::new();
    for family in ranks.chunk_by(related) {
        let ids = &sorted[family[0] as usize..][..family.len()];
        let mean = (16 * added_states(keywords, ids).sum::<usize>() / family.len()).max(16) as u64;
        weighted.extend(family.iter().map(|&rank| (mean.ilog2(), rank, (256 * mean).isqrt())));
    }
    weighted.sort_unstable();
    let total = weighted.iter().map(|&(.., weight)| weight).sum::<u64>();
    let mut so_far = 0;
    let mut groups = vec![Vec::new(); count];
    for (_, rank, weight) in weighted {
        groups[(so_far * count as u64 / total) as usize].push(rank);
        so_far += weight;
    }
    groups.iter_mut().for_each(|members| members.sort_unstable());
    groups
}

fn search<const MACHINES: usize>(
    keywords: &Keywords,
    (plan, effort): (Plan, u64),
    runs: Vec<Vec<KeywordId>>,
) -> Vec<Vec<KeywordId>> {
    let mut prices = Prices::<MACHINES>::new(keywords, plan);
    let sorted = keywords.sorted();
    let work = (sorted.len() as u64).pow(2).saturating_mul(100).min(WORK) * effort;
    let schedule = Schedule { work, temperature: 9 * MACHINES as u64 };
    let Some(tile) = plan.tile else {
        let groups = anneal(&mut prices, by_length(keywords, runs.len()), schedule);
        let mut total = |groups: &[Vec<Rank>]| groups.iter().map(|members| prices.price(members).0).sum::<i64>();
        return if total(&groups) < total(&ranks_of(&runs)) { keywords_of(groups, sorted) } else { runs };
    };
    // Fill as few tiles as the keywords' number and length allow, then cut whatever still overflows.
    let states = added_states(keywords, sorted).sum::<usize>();
    let count = sorted.len().div_ceil(plan.size.unwrap_or(usize::MAX)).max(states.div_ceil(tile - 1)).min(runs.len());
    let even = |group: usize| (group as u64 * sorted.len() as u64 / count as u64) as Rank;
    let groups =
        anneal(&mut prices, (0..count).map(|group| (even(group)..even(group + 1)).collect()).collect(), schedule);
    let groups: Vec<_> = keywords_of(groups, sorted).iter().flat_map(|members| plan.cut(keywords, members)).collect();
    let widest = |groups: &[Vec<KeywordId>]| plan.size.or(groups.iter().map(Vec::len).max());
    if groups.len() < runs.len() && widest(&groups) <= widest(&runs) { groups } else { runs }
}

/// Groups that cost no more than `runs`, the cut of the sorted keywords, and are no more in number. `effort`
/// multiplies the work.
pub(super) fn regroup(
    keywords: &Keywords,
    (plan, effort): (Plan, u64),
    runs: Vec<Vec<KeywordId>>,
) -> Vec<Vec<KeywordId>> {
    match plan.bits {
        _ if runs.len() < 2 => runs,
        1 => search::<8>(keywords, (plan, effort), runs),
        2 => search::<4>(keywords, (plan, effort), runs),
        _ => search::<2>(keywords, (plan, effort), runs),
    }
}
