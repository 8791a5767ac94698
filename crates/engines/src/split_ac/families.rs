//! A first grouping that parts keywords where they share least. Moving one keyword at a time never finds it, since a
//! keyword that leaves its family pays for their whole prefix again.

use crate::annealing::Rank;
use crate::order::shared_prefix;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Some keywords, and the states of their trie.
struct Bin {
    states: usize,
    members: Vec<Rank>,
}

/// Best fit, the largest first, of bins whose keywords all share `depth` bytes.
fn merge(mut bins: Vec<Bin>, depth: usize, most: usize) -> Vec<Bin> {
    bins.sort_by_key(|bin| Reverse(bin.states));
    let mut merged: Vec<Bin> = Vec::new();
    let mut by_room = BTreeSet::new();
    for bin in bins {
        let added = bin.states - depth - 1;
        let place = match by_room.range((added, 0)..).next().copied() {
            Some((room, place)) => {
                by_room.remove(&(room, place));
                let host: &mut Bin = &mut merged[place];
                host.states += added;
                host.members.extend(bin.members);
                place
            }
            None => {
                merged.push(bin);
                merged.len() - 1
            }
        };
        by_room.insert((most.saturating_sub(merged[place].states), place));
    }
    merged
}

/// Packs sorted patterns into machines from the leaves of their trie upward. Each machine has one first byte.
pub(super) fn pack(patterns: &[&[u8]], most: usize) -> Vec<Vec<Rank>> {
    // The bins that wait at each fork on the path to the last pattern, by its depth.
    let mut forks: Vec<(usize, Vec<Bin>)> = Vec::new();
    for (rank, pattern) in patterns.iter().enumerate() {
        let shared = patterns.get(rank + 1).map_or(0, |next| shared_prefix(pattern, next));
        let mut bins = vec![Bin { states: pattern.len() + 1, members: vec![rank as Rank] }];
        while let Some((depth, mut waiting)) = forks.pop_if(|fork| fork.0 > shared) {
            waiting.append(&mut bins);
            bins = merge(waiting, depth, most);
        }
        match forks.last_mut().filter(|fork| fork.0 == shared) {
            Some((_, waiting)) => waiting.append(&mut bins),
            None => forks.push((shared, bins)),
        }
    }
    let mut groups: Vec<_> = forks.into_iter().flat_map(|fork| fork.1).map(|bin| bin.members).collect();
    groups.iter_mut().for_each(|members| members.sort_unstable());
    groups
}
