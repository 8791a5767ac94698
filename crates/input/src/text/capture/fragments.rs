//! IP datagrams whose fragments have not all come.

use super::coverage::{Coverage, Piece};
use super::links::Network;
use super::network::{Context, Fragment};
use rustc_hash::FxHashMap;
use std::net::IpAddr;

/// IPv4's protocol is part of it. IPv6 takes the protocol from the first fragment alone.
type Key = (IpAddr, IpAddr, Network, u32, Option<u8>);

#[derive(Debug, Default)]
pub struct Datagram {
    pub coverage: Coverage,
    /// Known once the last fragment has come.
    pub length: Option<usize>,
    /// Known once the first fragment has come.
    pub protocol: Option<u8>,
    /// The packets that it has taken.
    pub weight: usize,
    /// The deepest that any fragment lay.
    pub depth: usize,
    newest: usize,
}

#[derive(Debug)]
pub struct Fragments {
    waiting: FxHashMap<Key, Datagram>,
    held: usize,
    limit: usize,
    /// The packets that were given up at the limit.
    pub given_up: usize,
}

impl Fragments {
    pub fn new(limit: usize) -> Self {
        Self { waiting: FxHashMap::default(), held: 0, limit, given_up: 0 }
    }

    /// The packets that wait for others.
    pub fn held(&self) -> usize {
        self.held
    }

    /// Takes a fragment that stands for `weight` packets, and gives its datagram if that is now whole.
    pub fn add(&mut self, context: &Context, fragment: Fragment, piece: Piece, weight: usize) -> Option<Datagram> {
        if self.held >= self.limit {
            self.give_up_the_older_half();
        }
        let protocol = context.source.is_ipv4().then_some(fragment.protocol);
        let key = (context.source, context.destination, context.network, fragment.id, protocol);
        let datagram = self.waiting.entry(key).or_default();
        if fragment.is_last {
            datagram.length.get_or_insert(fragment.offset + piece.bytes.len());
        }
        if fragment.offset == 0 {
            datagram.protocol.get_or_insert(fragment.protocol);
        }
        datagram.newest = piece.number;
        datagram.depth = datagram.depth.max(context.depth);
        datagram.weight += weight;
        self.held += weight;
        datagram.coverage.add(fragment.offset as i64, piece);
        datagram.length.filter(|&length| datagram.coverage.reaches(length))?;
        self.waiting.remove(&key).inspect(|whole| self.held -= whole.weight)
    }

    /// Fragments of one datagram travel close together, so those that have waited longest are the likeliest lost.
    fn give_up_the_older_half(&mut self) {
        let mut ages: Vec<(usize, usize)> = self.waiting.values().map(|one| (one.newest, one.weight)).collect();
        ages.sort_unstable();
        let before = self.held;
        let mut kept_from = 0;
        for (newest, weight) in ages {
            if self.held <= self.limit / 2 {
                break;
            }
            self.held -= weight;
            kept_from = newest + 1;
        }
        self.waiting.retain(|_, datagram| datagram.newest >= kept_from);
        self.given_up += before - self.held;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_the_limit_the_oldest_are_given_up_and_the_newest_still_complete() {
        let mut fragments = Fragments::new(10);
        let mut add = |id: u32, offset, number| {
            let fragment = Fragment { id, protocol: 17, offset, is_last: offset > 0 };
            fragments.add(&Context::default(), fragment, Piece { bytes: 0..8, number }, 1).is_some()
        };
        assert!((0..11).all(|id| !add(id, 0, id as usize)));
        assert_eq!([add(10, 8, 11), add(5, 8, 12), add(4, 8, 13)], [true, true, false]);
        assert_eq!((fragments.given_up, fragments.held()), (5, 5));
    }
}
