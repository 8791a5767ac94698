//! Which stream a segment belongs to, and where in it. A flow here is one direction of a connection.

use super::links::Network;
use super::{Protocol, Segment};
use acscope_engines::header::{PacketHeader, Transport};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::net::IpAddr;

/// A handshake that is seen late lies at most this far before the data that overtook it.
const LATE_HANDSHAKE: i64 = 1 << 16;

/// A payload's place in its flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sequence {
    pub flow: u32,
    /// Its sequence number, counted on where that wraps: of bytes in TCP, and of chunks in SCTP.
    pub position: i64,
    /// In SCTP, whether it goes on with the message of the chunk before it.
    pub continues: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    from: (IpAddr, u16),
    to: (IpAddr, u16),
    network: Network,
    is_tcp: bool,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    flow: u32,
    lowest: i64,
    latest: i64,
}

impl Open {
    /// The position nearest to the latest that has these low bits.
    fn unwrap(&self, sequence: u32) -> i64 {
        self.latest + i64::from(sequence.wrapping_sub(self.latest as u32) as i32)
    }
}

#[derive(Debug)]
pub struct Flows {
    open: FxHashMap<Key, Open>,
    limit: usize,
    /// For each flow, the position of its first byte if its handshake was seen.
    pub origins: Vec<Option<i64>>,
    /// The payloads that got no flow, because of the limit.
    pub untracked: usize,
}

fn key(header: &PacketHeader, protocol: Protocol, network: Network) -> Key {
    let (from, to) = match header.transport {
        Transport::Tcp { source, destination } | Transport::Udp { source, destination } => (source, destination),
        Transport::Icmp { .. } => (0, 0),
    };
    Key { from: (header.source, from), to: (header.destination, to), network, is_tcp: protocol == Protocol::Tcp }
}

impl Flows {
    pub fn new(limit: usize) -> Self {
        Self { open: FxHashMap::default(), limit, origins: Vec::new(), untracked: 0 }
    }

    fn open(&mut self, key: Key, sequence: u32) -> Option<&mut Open> {
        let is_full = self.open.len() >= self.limit;
        match self.open.entry(key) {
            Entry::Occupied(known) => Some(known.into_mut()),
            Entry::Vacant(_) if is_full => None,
            Entry::Vacant(new) => {
                self.origins.push(None);
                let flow = self.origins.len() as u32 - 1;
                Some(new.insert(Open { flow, lowest: sequence.into(), latest: sequence.into() }))
            }
        }
    }

    /// Notes where a stream starts. Unless the handshake is that of the open flow, its ports have been used again.
    pub fn handshake(&mut self, header: &PacketHeader, network: Network, segment: Segment) {
        let key = key(header, Protocol::Tcp, network);
        let first = segment.sequence.wrapping_add(1);
        let is_another = |open: &Open| match self.origins[open.flow as usize] {
            Some(origin) => origin as u32 != first,
            None => !(0..=LATE_HANDSHAKE).contains(&(open.lowest - open.unwrap(first))),
        };
        if self.open.get(&key).is_some_and(is_another) {
            self.open.remove(&key);
            if !segment.has(Segment::ACK) {
                self.open.remove(&Key { from: key.to, to: key.from, ..key });
            }
        }
        if let Some(&mut open) = self.open(key, first) {
            self.origins[open.flow as usize].get_or_insert(open.unwrap(first));
        }
    }

    /// The place of a payload with this sequence number; none at the limit.
    pub fn place(
        &mut self,
        header: &PacketHeader,
        protocol: Protocol,
        network: Network,
        number: u32,
    ) -> Option<Sequence> {
        let Some(open) = self.open(key(header, protocol, network), number) else {
            self.untracked += 1;
            return None;
        };
        open.latest = open.unwrap(number);
        open.lowest = open.lowest.min(open.latest);
        Some(Sequence { flow: open.flow, position: open.latest, continues: false })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_the_limit_open_flows_go_on_and_new_ones_are_counted() {
        let mut flows = Flows::new(2);
        let places = [1, 2, 3, 1].map(|source| {
            let host = IpAddr::from([10, 0, 0, 1]);
            let transport = Transport::Tcp { source, destination: 80 };
            let header = PacketHeader { source: host, destination: host, transport };
            flows.place(&header, Protocol::Tcp, Network::default(), 7).map(|place| place.flow)
        });
        assert_eq!((places, flows.untracked), ([Some(0), Some(1), None, Some(0)], 1));
    }
}
