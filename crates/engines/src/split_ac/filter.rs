//! The packets that a rule header fits.

use super::headers::{ICMP, OTHER, TCP, UDP};
use super::ranges::{Field, Ranges, Reader, address_value};
use crate::header::{PacketHeader, RuleHeader, Transport};
use std::net::IpAddr;

/// One end of a packet's journey.
#[derive(Clone, Debug)]
struct End {
    addresses: Ranges,
    ports: Ranges,
}

impl End {
    fn fits(&self, address: IpAddr, port: Option<u16>) -> bool {
        port.is_none_or(|port| self.ports.contains(port)) && self.addresses.contains(address_value(address))
    }

    fn meets(&self, other: &Self) -> bool {
        self.ports.meets(&other.ports) && self.addresses.meets(&other.addresses)
    }
}

/// A header with its variables and lists worked out.
#[derive(Clone, Debug)]
pub(super) struct Filter {
    pub protocols: u8,
    source: End,
    destination: End,
    pub both_ways: bool,
    icmp_types: Ranges,
}

impl Filter {
    /// An `ip` header stands for the protocols without sets of their own. A service may run on TCP or UDP.
    pub fn new<'a>(header: &'a RuleHeader, reader: &mut Reader<'a>) -> Self {
        let mut end = |addresses: &'a String, ports: &'a String| End {
            addresses: reader.read(Field::Address, addresses),
            ports: reader.read(Field::Port, ports),
        };
        Self {
            protocols: match header.protocol.as_str() {
                "tcp" => TCP,
                "udp" => UDP,
                "icmp" => ICMP,
                "ip" => OTHER,
                _ => TCP | UDP,
            },
            source: end(&header.source, &header.source_ports),
            destination: end(&header.destination, &header.destination_ports),
            both_ways: header.both_ways,
            icmp_types: reader.read(Field::IcmpType, header.icmp_type.as_deref().unwrap_or("any")),
        }
    }

    /// The filter that every packet fits.
    pub fn any() -> Self {
        let end = || End { addresses: Field::Address.any(), ports: Field::Port.any() };
        let protocols = TCP | UDP | ICMP | OTHER;
        let icmp_types = Field::IcmpType.any();
        Self { protocols, source: end(), destination: end(), both_ways: false, icmp_types }
    }

    /// Source and destination addresses, source and destination ports, and ICMP types.
    pub fn lists(&self) -> [&Ranges; 5] {
        let source = &self.source;
        let destination = &self.destination;
        [&source.addresses, &destination.addresses, &source.ports, &destination.ports, &self.icmp_types]
    }

    pub fn fits(&self, packet: &PacketHeader) -> bool {
        let (protocol, from, to) = match packet.transport {
            Transport::Tcp { source, destination } => (TCP, Some(source), Some(destination)),
            Transport::Udp { source, destination } => (UDP, Some(source), Some(destination)),
            Transport::Icmp { kind } if self.icmp_types.contains(kind) => (ICMP, None, None),
            Transport::Icmp { .. } => return false,
        };
        let between = |one: &End, other: &End| one.fits(packet.source, from) && other.fits(packet.destination, to);
        self.protocols & protocol != 0
            && (between(&self.source, &self.destination) || self.both_ways && between(&self.destination, &self.source))
    }

    /// Whether some packet fits both.
    pub fn meets(&self, other: &Self) -> bool {
        let along = || self.destination.meets(&other.destination) && self.source.meets(&other.source);
        let against = || self.destination.meets(&other.source) && self.source.meets(&other.destination);
        self.protocols & other.protocols != 0
            && (along() || (self.both_ways || other.both_ways) && against())
            && self.icmp_types.meets(&other.icmp_types)
    }
}
