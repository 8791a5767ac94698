//! Sentences on a rule's header, and on its tests of the packet and the flow.

use crate::signature::gate::{Condition, Gate, Quantity};
use crate::signature::{Misfit, Signature};
use crate::traffic::{Medium, Occasion, Service};
use crate::truth::Truth;
use acscope_engines::print::counted;
use acscope_input::rules::Rule;

pub(super) fn of_header(signature: &Signature, rule: &Rule, occasion: &Occasion) -> (Truth, String) {
    let written = &rule.header;
    if let Some(direction) = occasion.direction.filter(|&direction| !signature.kinds.goes(direction)) {
        return (Truth::No, format!("This goes {}, and the rule is for the other direction.", direction.label()));
    }
    let Some(header) = &occasion.header else {
        return (Truth::Yes, "A text has no addresses or ports, so the header is taken to fit.".into());
    };
    let misfit = signature.header.misfit(header, occasion.protocol, signature.header.needs_ports(occasion.service));
    let fits = signature.header.fits_service(occasion.service);
    let wanted = if rule.services.is_empty() { written.protocol.clone() } else { rule.services.join(", ") };
    let says = match (misfit, fits, occasion.service) {
        (Some(Misfit::Protocol), ..) => format!("The rule is for {}, and this is {header}.", written.protocol),
        (Some(Misfit::Address(true)), ..) => {
            format!("The source {} is not the rule's {}.", header.source, written.source)
        }
        (Some(Misfit::Address(false)), ..) => {
            format!("The destination {} is not the rule's {}.", header.destination, written.destination)
        }
        (Some(Misfit::Port(true)), ..) => {
            format!("The source port of {header} is not the rule's {}.", written.source_ports)
        }
        (Some(Misfit::Port(false)), ..) => {
            format!("The destination port of {header} is not the rule's {}.", written.destination_ports)
        }
        (None, Truth::No, Service::Known(own)) => format!("This connection is {own}, which the rule is not for."),
        (None, Truth::No, Service::None) if !occasion.is_established && !signature.is_snort => {
            "Suricata has not seen this connection's handshake, so it knows no application protocol here.".into()
        }
        (None, Truth::No, _) => {
            format!("The sensor does not know this for {wanted}, or for the protocol of the rule's buffers.")
        }
        (None, ..) if !signature.kinds.meets(occasion.kinds) && signature.reads_messages() => {
            "The rule reads the buffers of a message, and this packet holds none.".into()
        }
        (None, ..) if !signature.kinds.meets(occasion.kinds) && occasion.kinds.has_medium(Medium::StreamSegment) => {
            "The rule is checked on the stream, and this packet adds nothing to it that the sensor searches.".into()
        }
        (None, ..) if !signature.kinds.meets(occasion.kinds) => {
            "The rule is checked on streams, and this packet is in none.".into()
        }
        (None, Truth::Unknown(_), _) => {
            return (fits, "The addresses fit. Whether the application protocol does cannot be told here.".into());
        }
        (None, Truth::Yes, _) => return (fits, format!("The header fits {header}.")),
    };
    (Truth::No, says)
}

pub(super) fn of_gate(gate: &Gate, rule: &Rule, occasion: &Occasion) -> (Truth, String) {
    let (truth, option, size) = (gate.check(occasion), &rule.options[gate.option], occasion.payload.bytes.len());
    let fact = match (&gate.condition, occasion.datagram) {
        (Condition::Number(Quantity::PayloadSize, _), _) => format!("The payload has {}", counted(size, "byte")),
        _ if occasion.is_typed() => {
            return (truth, format!("A text has no packet around it, so {option} is taken to hold."));
        }
        (Condition::Established(_), _) if occasion.is_established => "The connection is established".into(),
        (Condition::Established(_), _) => "The sensor has not seen both sides open this connection".into(),
        (_, None) => return (truth, format!("{option} tests one packet, and this is more than one.")),
        (Condition::Number(quantity, _), Some(datagram)) => match quantity.of(datagram, size) {
            Some(number) => format!("The packet has {number} there"),
            None => "The packet has no such field".into(),
        },
        (Condition::Flags { .. }, Some(datagram)) => {
            let letters = "FSRPAUEC".chars().enumerate().filter(|(bit, _)| datagram.segment.has(1 << bit));
            format!("The packet has the flags “{}”", letters.map(|(_, letter)| letter).collect::<String>())
        }
    };
    (truth, format!("{fact}, so {option} {}.", if truth == Truth::Yes { "holds" } else { "fails" }))
}
