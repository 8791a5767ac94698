//! What became of every packet.

use acscope_engines::print::{counted, grouped};
use etherparse::IpNumber;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// Why a packet is not scanned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Skip {
    /// It is only headers, as a handshake or an acknowledgement is.
    NoPayload,
    /// Its stream has all of its bytes from earlier packets.
    Resent,
    /// It is ARP.
    Arp,
    /// It carries something else than IP.
    NotIp,
    /// It is IP with this protocol number, which has no payload that rules match.
    OtherProtocol(u8),
    /// Its link has this type, which is not decoded.
    UnknownLink(i32),
    /// It is in a kind of pcapng block that is no longer written.
    ObsoleteBlock,
    /// A layer under the transport is encrypted or compressed.
    Encrypted,
    /// A header is damaged, or cut short.
    Malformed,
    /// It is a fragment of a datagram that never became whole.
    MissingFragments,
    /// It is a fragment that had to be given up, at [`crate::limits::HELD_FRAGMENTS`].
    FragmentLimit,
    /// It passes [`crate::limits::NESTING`].
    NestingLimit,
}

impl Skip {
    /// Whether it may have held bytes that a sensor would scan.
    pub fn may_hide_matches(self) -> bool {
        !matches!(self, Self::NoPayload | Self::Resent | Self::Arp | Self::NotIp | Self::OtherProtocol(_))
    }
}

/// These words are keys in JSON.
impl fmt::Display for Skip {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match *self {
            Self::NoPayload => "no payload",
            Self::Resent => "resent",
            Self::Arp => "ARP",
            Self::NotIp => "not IP",
            Self::OtherProtocol(number) => {
                let name = IpNumber(number).keyword_str().map(|name| format!(" ({name})")).unwrap_or_default();
                return write!(formatter, "IP protocol {number}{name}");
            }
            Self::UnknownLink(link) => return write!(formatter, "unknown link type {link}"),
            Self::ObsoleteBlock => "obsolete pcapng block",
            Self::Encrypted => "encrypted or compressed",
            Self::Malformed => "damaged or cut-off header",
            Self::MissingFragments => "fragment of an incomplete datagram",
            Self::FragmentLimit => "past the limit of held fragments",
            Self::NestingLimit => "past the limit of nested tunnels",
        })
    }
}

/// The packets that were read are those that are scanned and those that are skipped.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Account {
    /// All packets of the files.
    pub read: usize,
    /// Those whose payload is scanned, alone or as part of a datagram or a stream.
    pub scanned: usize,
    /// The others, by reason.
    pub skipped: BTreeMap<Skip, usize>,
}

impl Account {
    pub(super) fn skip(&mut self, reason: Skip, packets: usize) {
        if packets > 0 {
            *self.skipped.entry(reason).or_default() += packets;
        }
    }
}

/// `29 packets read: 13 scanned, 16 not (no payload: 16)`.
impl fmt::Display for Account {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} read: ", counted(self.read, "packet"))?;
        if self.skipped.is_empty() {
            return write!(formatter, "{} scanned, none passed over", grouped(self.scanned));
        }
        let reasons: Vec<_> = self.skipped.iter().map(|(why, &count)| format!("{why}: {}", grouped(count))).collect();
        let others = grouped(self.read - self.scanned);
        write!(formatter, "{} scanned, {others} not ({})", grouped(self.scanned), reasons.join("; "))
    }
}
