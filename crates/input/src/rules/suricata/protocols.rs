//! The protocols that a Suricata rule can name. `http` is either version, and `http1` the first.

/// The IP protocol number of TCP.
pub const TCP: u8 = 6;
/// The IP protocol number of UDP.
pub const UDP: u8 = 17;
const ICMP: u8 = 1;
const ICMP_V6: u8 = 58;
const SCTP: u8 = 132;

const OVER_TCP: &str =
    "dnp3 doh2 ftp ftp-data http http1 http2 imap modbus mqtt pgsql pop3 rdp rfb smb smtp ssh telnet tls websocket";
const OVER_UDP: &str = "bittorrent-dht dhcp ike mdns ntp quic snmp tftp";
const OVER_BOTH: &str = "dcerpc dns enip krb5 ldap nfs sip";
const WITH_FILES: &[&str] = &["doh2", "ftp-data", "http", "http1", "http2", "nfs", "smb", "smtp"];
/// Names in `/etc/protocols` that rules use.
const NUMBERS: &[(&str, u8)] = &[
    ("icmp", ICMP),
    ("igmp", 2),
    ("tcp", TCP),
    ("udp", UDP),
    ("ipv6", 41),
    ("gre", 47),
    ("esp", 50),
    ("ah", 51),
    ("ipv6-icmp", ICMP_V6),
    ("pim", 103),
    ("sctp", SCTP),
];

/// A set of IP protocol numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IpProtocols([u128; 2]);

impl IpProtocols {
    pub(super) const ALL: Self = Self([u128::MAX; 2]);

    /// The set of these numbers.
    pub fn of(numbers: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::default();
        numbers.into_iter().for_each(|number| set.0[usize::from(number / 128)] |= 1 << (number % 128));
        set
    }

    /// Whether it has this one.
    pub fn contains(&self, number: u8) -> bool {
        self.0[usize::from(number / 128)] >> (number % 128) & 1 == 1
    }

    /// Those of the set that pass the test of an `ip_proto` option.
    pub(super) fn narrowed(self, test: &str) -> Option<Self> {
        let name = test.trim_start_matches(['!', '<', '>', ' ']);
        let named = || NUMBERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, number)| number);
        let bound = name.parse().ok().or_else(named)?;
        let passes = |number: &u8| match test.as_bytes()[0] {
            b'!' => *number != bound,
            b'<' => *number < bound,
            b'>' => *number > bound,
            _ => *number == bound,
        };
        Some(Self::of((0..=u8::MAX).filter(|&number| self.contains(number)).filter(passes)))
    }
}

/// What a header's protocol is carried in, unless it is an application's.
pub(super) fn network(name: &str) -> Option<IpProtocols> {
    Some(match name {
        "tcp" | "tcp-pkt" | "tcp-stream" => IpProtocols::of([TCP]),
        "udp" => IpProtocols::of([UDP]),
        "icmp" => IpProtocols::of([ICMP, ICMP_V6]),
        "icmpv4" => IpProtocols::of([ICMP]),
        "icmpv6" => IpProtocols::of([ICMP_V6]),
        "sctp" => IpProtocols::of([SCTP]),
        "ip" | "ip4" | "ipv4" | "ip6" | "ipv6" | "pkthdr" => IpProtocols::ALL,
        _ => return None,
    })
}

/// An application protocol's own name, and what it is carried in.
pub(super) fn application(name: &str) -> Option<(&'static str, IpProtocols)> {
    let name = if name == "ikev2" { "ike" } else { name };
    let lists: [(&str, &[u8]); 3] = [(OVER_TCP, &[TCP]), (OVER_UDP, &[UDP]), (OVER_BOTH, &[TCP, UDP])];
    lists.into_iter().find_map(|(names, numbers)| {
        Some((names.split(' ').find(|&known| known == name)?, IpProtocols::of(numbers.iter().copied())))
    })
}

pub(super) fn has_files(protocol: &str) -> bool {
    WITH_FILES.contains(&protocol)
}

/// Whether a rule for one protocol inspects traffic of another.
pub fn covers(rule: &str, traffic: &str) -> bool {
    rule == traffic
        || matches!(
            (rule, traffic),
            ("dns" | "http2", "doh2")
                | ("doh2", "http2" | "dns" | "http")
                | ("http", "http1" | "http2")
                | ("dcerpc", "smb")
        )
}

/// The protocol of a rule that has a keyword of another; none if they conflict.
pub(super) fn common(rule: &'static str, keyword: &'static str) -> Option<&'static str> {
    match (rule, keyword) {
        ("http", "http1" | "http2") => Some(keyword),
        ("smb", "dcerpc") | ("http1" | "http2", "http") | ("doh2", "http" | "http2" | "dns") => Some(rule),
        _ => (rule == keyword).then_some(rule),
    }
}
