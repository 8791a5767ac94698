//! Simulated annealing over the ways to share keywords among groups. It is seeded, does a fixed amount of work and
//! uses only whole numbers, so every run on every platform gives the same groups.

use crate::KeywordId;
use crate::random::SplitMix;

/// A keyword's place in sorted order. A group lists its ranks ascending.
pub(crate) type Rank = u32;

/// A group after a move: `kept`, which is without `left`, and then `joined`.
#[derive(Clone, Copy)]
pub(crate) struct Change<'a> {
    pub kept: &'a [Rank],
    pub left: Option<Rank>,
    pub joined: Option<Rank>,
}

impl Change<'_> {
    /// The members, ascending.
    pub fn members(&self) -> impl Iterator<Item = Rank> + Clone + '_ {
        let (low, high) = self.kept.split_at(self.kept.partition_point(|&rank| Some(rank) < self.joined));
        low.iter().copied().chain(self.joined).chain(high.iter().copied())
    }

    pub fn len(&self) -> usize {
        self.kept.len() + usize::from(self.joined.is_some())
    }
}

/// What a design pays for a group.
pub(crate) trait Pricing {
    /// What is remembered of a group, so that a change to it is cheap to price.
    type Summary: Copy;

    /// The cost of a whole group.
    fn price(&mut self, members: &[Rank]) -> (i64, Self::Summary);

    /// A quick and hopeful guess at how much more a group would cost after a change; none if it may not change so.
    fn guess(&mut self, before: &Self::Summary, change: Change) -> Option<i64>;

    /// The cost of a changed group.
    fn reprice(&mut self, before: &Self::Summary, change: Change) -> (i64, Self::Summary);

    /// The work done so far, in units of a few nanoseconds.
    fn work(&self) -> u64;
}

/// How long and how boldly to search.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    pub work: u64,
    /// At the start, a move that costs this much more is taken half of the time. It falls to 0.
    pub temperature: u64,
}

/// The work of choosing a move, whatever comes of it.
const MOVE_WORK: u64 = 12;

/// Another place below `count`, at a distance from `place` of any order of magnitude.
fn near(random: &mut SplitMix, place: usize, count: usize) -> usize {
    let reach = 2 << random.below(count.ilog2() as usize);
    let distance = (1 + random.below(reach)) % count;
    (if random.bits() & 1 == 0 { place + distance } else { place + count - distance }) % count
}

/// About −log2 of a uniform number, in 256ths.
fn exponential(random: &mut SplitMix) -> u64 {
    let bits = random.bits();
    u64::from((bits >> 8).trailing_zeros() * 256 + (bits & 255))
}

/// Moves and swaps keywords between `groups`, whose ranks run from 0 without a gap. No group is added, and those that
/// end up empty are dropped.
pub(crate) fn anneal<P: Pricing>(pricing: &mut P, mut groups: Vec<Vec<Rank>>, schedule: Schedule) -> Vec<Vec<Rank>> {
    let mut homes = vec![0; groups.iter().map(Vec::len).sum()];
    for (home, members) in groups.iter().enumerate() {
        members.iter().for_each(|&rank| homes[rank as usize] = home);
    }
    let mut prices: Vec<_> = groups.iter().map(|members| pricing.price(members)).collect();
    let mut random = SplitMix(1975);
    let mut kept = [Vec::new(), Vec::new()];
    let mut end = pricing.work() + schedule.work;
    while groups.len() > 1 && pricing.work() < end {
        end = end.saturating_sub(MOVE_WORK);
        let mover = random.below(homes.len());
        // Neighbours in sorted order share prefixes; neighbouring groups started out alike.
        let to = if random.below(4) > 0 {
            homes[near(&mut random, mover, homes.len())]
        } else {
            near(&mut random, homes[mover], groups.len())
        };
        let pair = [homes[mover], to];
        let mover = Some(mover as Rank);
        if pair[0] == to || groups[to].is_empty() {
            continue;
        }
        let leavers = [mover, (random.below(3) > 0).then(|| groups[to][random.below(groups[to].len())])];
        for side in 0..2 {
            kept[side].clear();
            kept[side].extend(groups[pair[side]].iter().filter(|&&rank| Some(rank) != leavers[side]));
            end = end.saturating_sub(kept[side].len() as u64 / 4);
        }
        let changes = [0, 1].map(|side| Change { kept: &kept[side], left: leavers[side], joined: leavers[1 - side] });
        let temperature = schedule.temperature * 256 * end.saturating_sub(pricing.work()) / schedule.work;
        let tolerance = ((temperature * exponential(&mut random)) >> 16) as i64;
        let guess: Option<i64> =
            [1, 0].into_iter().map(|side| pricing.guess(&prices[pair[side]].1, changes[side])).sum();
        if guess.is_none_or(|guess| guess > tolerance) {
            continue;
        }
        let after = [0, 1].map(|side| pricing.reprice(&prices[pair[side]].1, changes[side]));
        if after[0].0 + after[1].0 - prices[pair[0]].0 - prices[pair[1]].0 <= tolerance {
            for side in 0..2 {
                groups[pair[side]].clear();
                groups[pair[side]].extend(changes[side].members());
                prices[pair[side]] = after[side];
                changes[side].joined.into_iter().for_each(|rank| homes[rank as usize] = pair[side]);
            }
        }
    }
    groups.retain(|members| !members.is_empty());
    groups
}

/// The ranks of groups that are runs of the sorted keywords.
pub(crate) fn ranks_of(runs: &[Vec<KeywordId>]) -> Vec<Vec<Rank>> {
    let mut ranks = 0..;
    runs.iter().map(|run| ranks.by_ref().take(run.len()).collect()).collect()
}

/// The keywords of groups, the groups in the order of their first keywords.
pub(crate) fn keywords_of(mut groups: Vec<Vec<Rank>>, sorted: &[KeywordId]) -> Vec<Vec<KeywordId>> {
    groups.sort_unstable();
    groups.iter().map(|members| members.iter().map(|&rank| sorted[rank as usize]).collect()).collect()
}
