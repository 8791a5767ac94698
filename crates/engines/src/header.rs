//! Rule headers and packet headers, for designs that run only the rules that a packet can trigger.

use crate::settings::Range;
use crate::{KeywordId, Setting};
use std::collections::BTreeMap;
use std::fmt;
use std::net::{IpAddr, SocketAddr};

/// The networks and ports of the stock configurations of Snort 2 and 3, each after those that it names.
#[doc(hidden)]
pub const STOCK_VARIABLES: &[(&str, &str)] = &[
    ("HOME_NET", "any"),
    ("EXTERNAL_NET", "any"),
    ("FTP_PORTS", "[21,2100,3535]"),
    (
        "HTTP_PORTS",
        "[80,81,311,383,591,593,901,1220,1414,1741,1830,2301,2381,2809,3037,3128,3702,4343,4848,5250,6988,7000,7001,\
         7144,7145,7510,7777,7779,8000,8008,8014,8028,8080,8085,8088,8090,8118,8123,8180,8181,8243,8280,8300,8800,\
         8888,8899,9000,9060,9080,9090,9091,9443,9999,11371,34443,34444,41080,50002,55555]",
    ),
    ("MAIL_PORTS", "[110,143]"),
    ("FILE_DATA_PORTS", "[$HTTP_PORTS,$MAIL_PORTS]"),
    ("ORACLE_PORTS", "1024:"),
    ("SIP_PORTS", "[5060,5061,5600]"),
    ("SSH_PORTS", "22"),
];

/// Whether rules are grouped by their headers.
pub const GROUPING: Setting = Setting {
    name: "grouping",
    label: "Rule sets",
    help: "header makes a rule set of each distinct rule header, and a packet runs only the sets that it fits.",
    range: Range::Choice(&["none", "header"]),
    default: "none",
};

/// A rule's header as written. A part that a short header leaves out is `any`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RuleHeader {
    /// `tcp`, `udp`, `icmp`, `ip` or a service such as `http`, in lower case.
    pub protocol: String,
    /// The addresses that a packet comes from.
    pub source: String,
    /// The ports that it comes from.
    pub source_ports: String,
    /// The arrow is `<>`.
    pub both_ways: bool,
    /// The addresses that it goes to.
    pub destination: String,
    /// The ports that it goes to.
    pub destination_ports: String,
    /// The value of the `itype` option.
    pub icmp_type: Option<String>,
}

impl RuleHeader {
    /// The header that every packet of a protocol fits.
    pub fn any(protocol: &str) -> Self {
        let [source, source_ports, destination, destination_ports] = ["any"; 4].map(String::from);
        Self {
            protocol: protocol.into(),
            source,
            source_ports,
            both_ways: false,
            destination,
            destination_ports,
            icmp_type: None,
        }
    }
}

impl Default for RuleHeader {
    fn default() -> Self {
        Self::any("ip")
    }
}

/// The keywords of all rules with one header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSet {
    /// The header that the rules share.
    pub header: RuleHeader,
    /// Distinct and ascending.
    pub keywords: Vec<KeywordId>,
}

/// The rule sets of an input, with the variables that it defines. A keyword may be in several sets, or in none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleSets {
    /// One for each distinct header.
    pub sets: Vec<RuleSet>,
    /// By name, without the `$`.
    pub variables: BTreeMap<String, String>,
}

/// What a packet carries above IP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transport {
    /// A TCP segment.
    Tcp {
        /// The sender's port.
        source: u16,
        /// The receiver's port.
        destination: u16,
    },
    /// A UDP datagram.
    Udp {
        /// The sender's port.
        source: u16,
        /// The receiver's port.
        destination: u16,
    },
    /// An ICMP message.
    Icmp {
        /// Its type, which `itype` tests.
        kind: u8,
    },
}

/// The fields of a packet that rule headers test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PacketHeader {
    /// The sender.
    pub source: IpAddr,
    /// The receiver.
    pub destination: IpAddr,
    /// The protocol, with its ports or its type.
    pub transport: Transport,
}

impl fmt::Display for PacketHeader {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (protocol, from, to) = match self.transport {
            Transport::Tcp { source, destination } => ("TCP", source, destination),
            Transport::Udp { source, destination } => ("UDP", source, destination),
            Transport::Icmp { kind } => {
                return write!(formatter, "ICMP type {kind} {} → {}", self.source, self.destination);
            }
        };
        write!(
            formatter,
            "{protocol} {} → {}",
            SocketAddr::new(self.source, from),
            SocketAddr::new(self.destination, to)
        )
    }
}
