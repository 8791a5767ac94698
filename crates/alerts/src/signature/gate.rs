//! The options that test a packet's header or its flow.

use super::comparison::Comparison;
use crate::traffic::Occasion;
use crate::truth::{Doubt, Truth};
use acscope_input::rules::RuleOption;
use acscope_input::text::{Datagram, Protocol};

/// A number in a packet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    PayloadSize,
    IcmpType,
    IcmpCode,
    IcmpId,
    IcmpSequence,
    Hops,
    IpId,
    Sequence,
    Acknowledgement,
    Window,
}

#[derive(Debug)]
pub(crate) enum Condition {
    Established(bool),
    Number(Quantity, Comparison),
    /// `manner` is `+` for at least these, `*` for any, `!` for not all, and otherwise just these.
    Flags {
        wanted: u8,
        ignored: u8,
        manner: Option<char>,
    },
}

#[derive(Debug)]
pub(crate) struct Gate {
    /// Its place among the rule's options.
    pub option: usize,
    pub condition: Condition,
}

fn flag_bits(letters: &str) -> Option<u8> {
    letters.chars().try_fold(0, |bits, letter| match letter.to_ascii_uppercase() {
        '0' | '+' | '*' | '!' => Some(bits),
        '1' => Some(bits | 0x80),
        '2' => Some(bits | 0x40),
        letter => Some(bits | 1 << "FSRPAUEC".find(letter)?),
    })
}

impl Condition {
    /// None if the option is not one that is evaluated. `flow` is read by its dialect.
    pub fn parse(option: &RuleOption) -> Option<Self> {
        let mut arguments = option.arguments();
        let first = arguments.next()?;
        let quantity = match option.name.trim_start_matches("tcp.") {
            "dsize" => Quantity::PayloadSize,
            "itype" => Quantity::IcmpType,
            "icode" => Quantity::IcmpCode,
            "icmp_id" => Quantity::IcmpId,
            "icmp_seq" => Quantity::IcmpSequence,
            "ttl" => Quantity::Hops,
            "id" => Quantity::IpId,
            "seq" => Quantity::Sequence,
            "ack" => Quantity::Acknowledgement,
            "window" => Quantity::Window,
            "flags" => {
                let ignored = flag_bits(&arguments.next().unwrap_or_default())?;
                return Some(Self::Flags {
                    wanted: flag_bits(&first)?,
                    ignored,
                    manner: first.chars().find(|one| "+*!".contains(*one)),
                });
            }
            _ => return None,
        };
        Some(Self::Number(quantity, Comparison::parse(&first)?))
    }
}

impl Quantity {
    /// None if the packet has no such field.
    pub fn of(self, datagram: &Datagram, payload_size: usize) -> Option<usize> {
        let Datagram { segment, icmp, protocol, header, .. } = datagram;
        let of_tcp = |number: u32| (*protocol == Some(Protocol::Tcp)).then_some(number as usize);
        let is_icmp = *protocol == Some(Protocol::Icmp);
        let is_query = is_icmp
            && if header.source.is_ipv4() { matches!(icmp[0], 0 | 8 | 13..=18) } else { matches!(icmp[0], 128 | 129) };
        let word = |at: usize| is_query.then(|| u16::from_be_bytes([icmp[at], icmp[at + 1]]).into());
        match self {
            Self::PayloadSize => Some(payload_size),
            Self::IcmpType => is_icmp.then_some(icmp[0].into()),
            Self::IcmpCode => is_icmp.then_some(icmp[1].into()),
            Self::IcmpId => word(4),
            Self::IcmpSequence => word(6),
            Self::Hops => Some(datagram.hops.into()),
            Self::IpId => header.source.is_ipv4().then_some(datagram.id.into()),
            Self::Sequence => of_tcp(segment.sequence),
            Self::Acknowledgement => of_tcp(segment.acknowledgement),
            Self::Window => of_tcp(segment.window.into()),
        }
    }
}

impl Gate {
    pub fn check(&self, occasion: &Occasion) -> Truth {
        let size = occasion.payload.bytes.len();
        match (&self.condition, occasion.datagram) {
            (Condition::Number(Quantity::PayloadSize, wanted), _) if occasion.is_typed() => wanted.holds(size).into(),
            _ if occasion.is_typed() => Truth::Yes,
            (Condition::Established(wanted), _) => (occasion.is_established == *wanted).into(),
            (_, None) => Truth::Unknown(Doubt::Option(self.option)),
            (Condition::Number(quantity, wanted), Some(datagram)) => {
                quantity.of(datagram, size).is_some_and(|number| wanted.holds(number)).into()
            }
            (&Condition::Flags { wanted, ignored, manner }, Some(datagram)) => {
                let flags = datagram.segment.flags & !ignored;
                let holds = match manner {
                    Some('+') => flags & wanted == wanted,
                    Some('*') => flags & wanted != 0,
                    Some(_) => flags & wanted != wanted,
                    None => flags == wanted,
                };
                (holds && datagram.protocol == Some(Protocol::Tcp)).into()
            }
        }
    }
}
