//! The options that test the packet, the flow or a transaction.

use super::{Loader, Outcome, comparison, named};
use crate::decode::string;
use crate::diagnostic::excerpt;
use crate::rules::RuleErrorKind::Value;
use crate::rules::suricata::buffers::Buffer;
use crate::rules::suricata::inspection::Test;
use crate::rules::suricata::keywords::{Keyword, Role};
use crate::rules::suricata::protocols::{self, IpProtocols};
use crate::rules::{Direction, RuleOption};
use std::sync::Arc;

const FLOW_STATES: &[&str] =
    &["stateless", "established", "not_established", "no_stream", "only_stream", "no_frag", "only_frag"];
const FLOWBIT_OPERATIONS: &[&str] = &["set", "unset", "toggle", "isset", "isnotset", "noalert"];

impl Loader<'_> {
    /// Sets the application protocol to one of those given, as far as the rule's own allows.
    pub(super) fn require_protocol(&mut self, allowed: &[&'static str]) -> Outcome {
        let common = match (self.loaded.protocol, allowed) {
            (_, []) | (None, [_, _, ..]) => return Ok(()),
            (None, [only]) => *only,
            (Some(own), _) => allowed.iter().find_map(|other| protocols::common(own, other)).ok_or_else(|| {
                let name = &self.rule.options[self.walk.place].name;
                self.conflict(format!("{name} is for {}, and the rule is for {own}", allowed.join(" or ")))
            })?,
        };
        (self.loaded.protocol, self.loaded.app_layer) = (Some(common), true);
        Ok(())
    }

    pub(super) fn require_direction(&mut self, direction: Direction) -> Outcome {
        match self.loaded.direction.replace(direction) {
            Some(other) if other != direction => Err(self.conflict("the rule asks for both directions")),
            _ => Ok(()),
        }
    }

    pub(super) fn take_packet_test(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
        let first = option.arguments().next().unwrap_or_default();
        let repeated = self.walk.packet_tests.iter().any(|earlier| earlier.name == keyword.name);
        let only_sets = keyword.name != "flowbits" || matches!(first.as_str(), "set" | "noalert");
        self.walk.beyond_header |= !(keyword.suits_ip_only() && only_sets);
        if keyword.role == Role::Packet {
            self.walk.packet_tests.push(keyword);
            self.walk.last_test = Some(keyword);
        }
        match keyword.name {
            "tcp.flags" => self.loaded.syn_only |= first.trim_matches(['+', '*']).eq_ignore_ascii_case("s"),
            "flowbits" if !FLOWBIT_OPERATIONS.contains(&first.as_str()) => {
                return Err(Value.at(option.line, format!("flowbits has no operation {}", excerpt(first.as_bytes()))));
            }
            "rev" | "gid" | "priority"
                if !first.parse::<u32>().is_ok_and(|number| number > 0 || keyword.name != "rev") =>
            {
                return Err(Value.at(option.line, format!("{} cannot be {}", keyword.name, excerpt(&option.value))));
            }
            "msg" | "rev" | "threshold" | "detection_filter"
                if self.rule.options[..self.walk.place].iter().any(|earlier| earlier.name == keyword.name) =>
            {
                return Err(self.conflict(format!("a rule may have only one {}", keyword.name)));
            }
            "app-layer-protocol" if self.loaded.protocol.is_some() => {
                return Err(self.conflict("app-layer-protocol cannot be used in a rule that has a protocol already"));
            }
            "dsize" if repeated => return Err(self.conflict("a rule may have only one dsize")),
            "dsize" => {
                let unreadable = || Value.at(option.line, format!("dsize cannot be {}", excerpt(&option.value)));
                let (sign, size) = comparison(&first).ok_or_else(unreadable)?;
                self.walk.payload_size = (!matches!(sign, ">" | ">=" | "<=")).then_some(size);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn take_flow(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
        if self.walk.packet_tests.iter().any(|earlier| earlier.name == keyword.name) {
            return Err(self.conflict("a rule may have only one flow"));
        }
        let mut tests_state = false;
        for word in option.arguments().map(|word| word.to_ascii_lowercase()) {
            match Direction::named(&word) {
                Some(_) if self.rule.transactional => {
                    return Err(self.conflict("a rule with => cannot name a direction"));
                }
                Some(direction) => self.require_direction(direction)?,
                None if !FLOW_STATES.contains(&word.as_str()) => {
                    return Err(Value.at(option.line, format!("flow has no word {}", excerpt(word.as_bytes()))));
                }
                None => tests_state |= !word.ends_with("_stream"),
            }
            self.loaded.needs_stream |= word == "only_stream";
            self.loaded.needs_packet |= word == "no_stream";
        }
        if tests_state { self.take_packet_test(keyword, option) } else { Ok(()) }
    }

    pub(super) fn take_ip_protocol(&mut self, option: &RuleOption) -> Outcome {
        if protocols::network(&self.rule.header.protocol) != Some(IpProtocols::ALL) {
            return Err(self.conflict("ip_proto needs the protocol ip in the header"));
        }
        let unknown = || Value.at(option.line, format!("ip_proto cannot be {}", excerpt(&option.value)));
        let test = string(&option.value).replace('"', "");
        self.loaded.ip_protocols = self.loaded.ip_protocols.narrowed(&test).ok_or_else(unknown)?;
        self.walk.any_ip_protocol = false;
        Ok(())
    }

    pub(super) fn take_app_test(
        &mut self,
        keyword: &'static Keyword,
        buffer: Option<Arc<Buffer>>,
        option: &RuleOption,
    ) -> Outcome {
        self.walk.beyond_header = true;
        self.walk.last_test = Some(keyword);
        if let Some(buffer) = buffer {
            let place = self.add_to(buffer, Test::Other);
            let only = option.arguments().next().and_then(|word| Direction::named(&word));
            if let Some(direction) = only.filter(|_| keyword.name == "filesize") {
                self.loaded.inspections[place].only = Some(direction);
            }
        } else {
            self.loaded.app_layer = true;
        }
        if keyword.name == "app-layer-event" {
            let event = string(&option.value);
            let name = event.split_once('.').map_or("", |(name, _)| if name == "http" { "http1" } else { name });
            return self.require_protocol(protocols::application(name).map(|(protocol, _)| protocol).as_slice());
        }
        self.require_protocol(&keyword.protocols)
    }

    pub(super) fn take_uri_length(&mut self, option: &RuleOption) -> Outcome {
        let mut arguments = option.arguments();
        let unreadable = || Value.at(option.line, format!("urilen cannot be {}", excerpt(&option.value)));
        let test = arguments.next().unwrap_or_default();
        let most = match comparison(&test).ok_or_else(unreadable)? {
            ("" | "=" | "<=", length) => Some(length),
            ("<" | "<>" | "-", length) => Some(length + 1),
            _ => None,
        };
        let raw = arguments.next().is_some_and(|word| word == "raw");
        self.add_to(named(if raw { "http_raw_uri" } else { "http_uri" }), Test::UriLength(most));
        self.require_protocol(&["http"])
    }
}
