//! Cheaper machines than runs of the sorted keywords.
//!
//! Most of a machine's RAM is paid for whether or not its states fill it, and its state table doubles with the number
//! of bytes that start a keyword. So the search fills machines, empties some, and keeps first bytes apart: first by a
//! quick estimate, then by the ledger's own arithmetic.

use super::counter::Counter;
use super::families;
use super::machine::Bytes;
use super::widths::{Split, Widths};
use crate::annealing::{Change, Pricing, Rank, Schedule, anneal, keywords_of, ranks_of};
use crate::order::shared_prefix;
use crate::{KeywordId, Keywords, bits};

/// The work of a whole search, and the most for one keyword.
const WORK: u64 = 400_000_000;
const KEYWORD_WORK: u64 = 160_000;
/// How many bits less than its estimate a change to a machine may turn out to cost.
const HOPE: i64 = 20;
/// The machines that are tried in pairs, and the rounds in which a pair may cost more and more.
const SMALL: usize = 256;
const TOLERANCES: i64 = 12;

#[derive(Clone, Copy)]
struct Summary {
    states: usize,
    /// The cost as [`Prices::estimate`] has it.
    estimate: i64,
}

struct Prices<'a> {
    /// Each keyword, and the bytes in it.
    patterns: Vec<(&'a [u8], Bytes)>,
    split: Split,
    most: usize,
    /// The cost is the estimate, which also slopes towards each step down in the ledger's.
    rough: bool,
    counter: Counter,
}

/// The bits of a machine, less those that no grouping changes.
fn machine_bits(widths: Widths, keywords: usize) -> u64 {
    widths.ram_bits() + widths.cam_bits() + (widths.states + keywords) as u64 * bits(keywords + 1)
}

impl Prices<'_> {
    fn pattern(&self, rank: Rank) -> &[u8] {
        self.patterns[rank as usize].0
    }

    /// The cost if only first bytes were frequent and no state inherited a transition.
    fn estimate(&mut self, change: Change, states: usize) -> i64 {
        let mut used = Bytes::default();
        let mut frequent = 0;
        let mut first = None;
        for (pattern, bytes) in change.members().map(|rank| self.patterns[rank as usize]) {
            used = used.union(bytes);
            frequent += usize::from(first.replace(pattern[0]) != Some(pattern[0]));
        }
        self.counter.work += 6 + change.len() as u64 / 2;
        if frequent == 0 {
            return 0;
        }
        let infrequent = used.len() - frequent;
        let widths = Widths { states, frequent, infrequent, cam_states: 0, cam_entries: states - 1 - frequent };
        let filled = states.min(self.most) as u64 - 1;
        let most = self.most as u64;
        // Found by trial. The last term is highest for a half-full machine, and so drains the emptiest ones.
        let slopes = 600 * frequent as u64 + 10 * infrequent as u64 + 25 * filled + 5 * filled * (most - filled) / most;
        (machine_bits(widths, change.len()) + if self.rough { slopes } else { 0 }) as i64
    }

    fn cost(&mut self, change: Change) -> (i64, Summary) {
        let patterns = change.members().map(|rank| self.patterns[rank as usize].0);
        self.counter.work += patterns.clone().map(|pattern| pattern.len() as u64).sum::<u64>() / 16;
        let (states, counts) = self.counter.count(patterns);
        let bits = machine_bits(self.split.choose(states, counts.iter().copied()), change.len());
        let estimate = self.estimate(change, states);
        (if self.rough || change.len() == 0 { estimate } else { bits as i64 }, Summary { states, estimate })
    }

    /// A machine's summary after a change, without counting its transitions; none if it would be too large.
    fn changed(&mut self, before: &Summary, change: Change) -> Option<Summary> {
        let states = before.states - self.added(change.left, change.kept) + self.added(change.joined, change.kept);
        (change.joined.is_none() || states <= self.most)
            .then(|| Summary { states, estimate: self.estimate(change, states) })
    }

    /// The states that a keyword adds to `others`; only its two neighbours among them matter.
    fn added(&mut self, rank: Option<Rank>, others: &[Rank]) -> usize {
        let Some(rank) = rank else { return 0 };
        let place = others.partition_point(|&other| other < rank);
        let pattern = self.pattern(rank);
        let neighbours = others[place.saturating_sub(1)..].iter().take(2);
        let shared = neighbours.map(|&other| shared_prefix(pattern, self.pattern(other))).max().unwrap_or(0);
        self.counter.work += 3 + shared as u64 / 8;
        self.pattern(rank).len() - shared
    }
}

impl Pricing for Prices<'_> {
    type Summary = Summary;

    fn price(&mut self, members: &[Rank]) -> (i64, Summary) {
        self.cost(Change { kept: members, left: None, joined: None })
    }

    fn guess(&mut self, before: &Summary, change: Change) -> Option<i64> {
        Some(self.changed(before, change)?.estimate - before.estimate - if self.rough { 0 } else { HOPE })
    }

    fn reprice(&mut self, before: &Summary, change: Change) -> (i64, Summary) {
        let rough = if self.rough { self.changed(before, change) } else { None };
        rough.map_or_else(|| self.cost(change), |summary| (summary.estimate, summary))
    }

    fn work(&self) -> u64 {
        self.counter.work
    }
}

/// Joins the smallest machines in pairs where that saves bits, and then where it costs least, until `limit` are left.
fn join_small(prices: &mut Prices, groups: Vec<Vec<Rank>>, limit: usize) -> Vec<Vec<Rank>> {
    let mut priced: Vec<_> = groups.into_iter().map(|members| (prices.price(&members), members)).collect();
    for tolerance in (0..TOLERANCES).map(|round| 50 * round * round) {
        priced.sort_by_key(|((_, summary), _)| summary.states);
        let mut small = 0;
        while small < priced.len().min(SMALL) && (tolerance == 0 || priced.len() > limit) {
            let ((own, summary), members) = &priced[small];
            let others = priced.iter().enumerate().take(SMALL).skip(small + 1);
            let most = prices.most;
            let fitting = others.filter(|(_, other)| summary.states + other.0.1.states - 1 <= most);
            let unions = fitting.map(|(place, ((cost, _), more))| {
                let mut union = [&members[..], more].concat();
                union.sort_unstable();
                let price = prices.price(&union);
                (price.0 - own - cost, place, (price, union))
            });
            match unions.min_by_key(|union| union.0).filter(|union| union.0 <= tolerance) {
                Some((_, place, union)) => {
                    priced[place] = union;
                    priced.remove(small);
                }
                None => small += 1,
            }
        }
    }
    priced.into_iter().map(|(_, members)| members).collect()
}

/// Machines that cost no more than `runs`, the cut of a rule set's `sorted` keywords, and are no more in number. The
/// work is this set's share of `total` keywords in all sets.
pub(super) fn regroup(
    keywords: &Keywords,
    sorted: &[KeywordId],
    runs: Vec<Vec<KeywordId>>,
    (split, most): (Split, usize),
    (total, is_thorough): (usize, bool),
) -> Vec<Vec<KeywordId>> {
    if runs.len() < 2 {
        return runs;
    }
    let patterns =
        sorted.iter().map(|&id| (keywords.pattern(id), keywords.pattern(id).iter().copied().collect())).collect();
    let mut prices = Prices { patterns, split, most, rough: true, counter: Counter::default() };
    let count = sorted.len() as u64;
    let work = count * (WORK / total as u64).min(KEYWORD_WORK).min(400 * count);
    let groups = anneal(&mut prices, ranks_of(&runs), Schedule { work: work / 2, temperature: 70 });
    prices.rough = false;
    let mut found = vec![anneal(&mut prices, groups, Schedule { work: work / 2, temperature: 35 })];
    if is_thorough {
        let packed = families::pack(&sorted.iter().map(|&id| keywords.pattern(id)).collect::<Vec<_>>(), most);
        let joined = join_small(&mut prices, packed, runs.len());
        found.push(anneal(&mut prices, joined, Schedule { work: work * 3 / 2, temperature: 25 }));
    }
    let mut total = |groups: &[Vec<Rank>]| groups.iter().map(|members| prices.price(members).0).sum::<i64>();
    let allowed = found.into_iter().filter(|groups| groups.len() <= runs.len());
    match allowed.map(|groups| (total(&groups), groups)).min_by_key(|found| found.0) {
        Some((cost, groups)) if cost < total(&ranks_of(&runs)) => keywords_of(groups, sorted),
        _ => runs,
    }
}
