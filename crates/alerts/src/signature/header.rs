//! A rule's protocol, addresses and ports.

use crate::traffic::{Occasion, Service};
use crate::truth::{Doubt, Truth};
use acscope_engines::header::{PacketHeader, Transport};
use acscope_input::rules::Rule;
use acscope_input::rules::suricata::IpProtocols;
use acscope_input::text::Protocol;
use acscope_sensor::{Config, Coverage};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Reads each distinct list of addresses or ports once.
pub(crate) struct Lists<'a> {
    pub config: &'a Config,
    known: [FxHashMap<String, Option<Rc<Coverage>>>; 2],
}

impl<'a> Lists<'a> {
    pub fn new(config: &'a Config) -> Self {
        Self { config, known: Default::default() }
    }

    fn get(&mut self, list: &str, of_ports: bool) -> Option<Rc<Coverage>> {
        let read = if of_ports { Coverage::of_ports } else { Coverage::of_addresses };
        let known = &mut self.known[usize::from(of_ports)];
        known
            .get(list)
            .cloned()
            .unwrap_or_else(|| known.entry(list.into()).or_insert(read(list, self.config).map(Rc::new)).clone())
    }
}

/// What a rule asks of a flow's application protocol.
#[derive(Debug, Default)]
pub(crate) enum Application {
    #[default]
    Any,
    /// Suricata's: one of these, beside the ports.
    OneOf(Vec<&'static str>),
    /// Snort's: one of these in place of the ports, once a flow's service is known.
    Services { names: Vec<String>, is_needed: bool },
}

#[derive(Debug)]
pub(crate) struct Header {
    /// The source's, then the destination's.
    addresses: [Rc<Coverage>; 2],
    ports: [Rc<Coverage>; 2],
    both_ways: bool,
    /// Whether it is for IPv4, if it is for one version.
    is_for_ipv4: Option<bool>,
    /// None for all.
    pub ip_protocols: Option<IpProtocols>,
    pub application: Application,
}

/// The part of a header that a packet does not fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Misfit {
    Protocol,
    /// Of the source, or else of the destination.
    Address(bool),
    Port(bool),
}

fn ports(header: &PacketHeader) -> Option<[u16; 2]> {
    match header.transport {
        Transport::Tcp { source, destination } | Transport::Udp { source, destination } => Some([source, destination]),
        Transport::Icmp { .. } => None,
    }
}

/// The IP protocols that a packet without a [`Protocol`] may have.
fn undecoded() -> impl Iterator<Item = u8> {
    (0..=u8::MAX).filter(|number| ![1, 6, 17, 58, 132].contains(number))
}

impl Header {
    pub fn new(rule: &Rule, lists: &mut Lists) -> Option<Self> {
        let header = &rule.header;
        Some(Self {
            addresses: [lists.get(&header.source, false)?, lists.get(&header.destination, false)?],
            ports: [lists.get(&header.source_ports, true)?, lists.get(&header.destination_ports, true)?],
            both_ways: header.both_ways,
            is_for_ipv4: header.protocol.strip_prefix("ip").and_then(|version| match version {
                "4" | "v4" => Some(true),
                "6" | "v6" => Some(false),
                _ => None,
            }),
            ip_protocols: None,
            application: Application::Any,
        })
    }

    fn takes(&self, protocol: u8) -> bool {
        self.ip_protocols.is_none_or(|wanted| wanted.contains(protocol))
    }

    pub fn misfit(&self, header: &PacketHeader, protocol: Option<Protocol>, with_ports: bool) -> Option<Misfit> {
        let number = match protocol {
            Some(Protocol::Tcp) => 6,
            Some(Protocol::Udp) => 17,
            Some(Protocol::Icmp) if header.source.is_ipv4() => 1,
            Some(Protocol::Icmp) => 58,
            Some(_) => 132,
            // It may be any that is not decoded, so one that is wanted stands for it, and `check` has the doubt.
            None => undecoded().find(|&number| self.takes(number)).unwrap_or(u8::MAX),
        };
        if !self.takes(number) || self.is_for_ipv4 == Some(header.source.is_ipv6()) {
            return Some(Misfit::Protocol);
        }
        let addresses = [header.source, header.destination];
        let is_ip_rule = self.takes(6);
        let has_port = |end: usize, sender: usize| match ports(header) {
            Some(ports) => self.ports[end].has_port(ports[end ^ sender]),
            None => !is_ip_rule || self.ports[end].has_port(0) && self.ports[end].has_port(u16::MAX),
        };
        let misfit = |sender: usize| {
            let address = (0..2).find(|&end| !self.addresses[end].has_address(addresses[end ^ sender]));
            let port = || (0..2).find(|&end| with_ports && !has_port(end, sender)).map(|end| Misfit::Port(end == 0));
            address.map(|end| Misfit::Address(end == 0)).or_else(port)
        };
        misfit(0).filter(|_| !self.both_ways || misfit(1).is_some())
    }

    /// Whether the ports count, which Snort's services can take the place of.
    pub fn needs_ports(&self, service: Service) -> bool {
        !matches!((&self.application, service), (Application::Services { .. }, Service::Known(_) | Service::Unsure))
    }

    pub fn fits_service(&self, service: Service) -> Truth {
        match (&self.application, service) {
            (Application::Any, _) => Truth::Yes,
            (Application::OneOf(wanted), _) => {
                wanted.iter().fold(Truth::No, |truth, wanted| truth.or(service.fits(wanted)))
            }
            (Application::Services { names, .. }, Service::Known(_)) => {
                names.iter().any(|name| service.is_snorts(name)).into()
            }
            (Application::Services { is_needed, .. }, Service::None) => (!is_needed).into(),
            (Application::Services { names, is_needed: true }, Service::Other)
                if names.iter().all(|name| Service::tells(name)) =>
            {
                Truth::No
            }
            (Application::Services { .. }, _) => Truth::Unknown(Doubt::Protocol),
        }
    }

    pub fn check(&self, occasion: &Occasion) -> Truth {
        let Some(header) = &occasion.header else { return Truth::Yes };
        let fits = self.misfit(header, occasion.protocol, self.needs_ports(occasion.service)).is_none();
        let is_doubtful = occasion.protocol.is_none() && fits && !undecoded().all(|number| self.takes(number));
        Truth::from(fits)
            .and(|| Truth::unless(is_doubtful.then_some(Doubt::Protocol)))
            .and(|| self.fits_service(occasion.service))
    }
}
