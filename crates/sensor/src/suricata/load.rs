//! Which rules Suricata keeps, and the signatures that it makes of them.

use crate::header::{ANY_PORT, Endpoint, HeaderReader};
use crate::{Config, Plan};
use acscope_input::rules::suricata::{BufferKind, SuricataRule};
use acscope_input::rules::{Direction, Rule, RuleError, RuleErrorKind};
use rustc_hash::FxHashMap;

/// A rule that is kept.
pub(super) struct Entry<'a> {
    /// Its place among the rules that were given.
    pub place: usize,
    pub rule: &'a Rule,
    pub loaded: SuricataRule,
    endpoints: [Endpoint; 2],
}

/// Why a group of ports is worth keeping apart from the others, from the least reason to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    None,
    SynOnly,
    OneBytePattern,
    NegatedPattern,
    PayloadWithoutPattern,
    PriorityPort,
}

/// A rule for one way round of its header. A rule with `<>` gives two.
pub(super) struct Signature<'a> {
    /// The entry's place.
    pub number: u32,
    pub loaded: &'a SuricataRule,
    pub source: &'a Endpoint,
    pub destination: &'a Endpoint,
}

impl Signature<'_> {
    /// It is matched by its addresses in a tree, and joins no group.
    pub fn is_ip_only(&self) -> bool {
        let negates = |endpoint: &Endpoint| endpoint.addresses.iter().any(|(negated, _)| *negated);
        self.loaded.header_only && !negates(self.source) && !negates(self.destination)
    }

    /// The server's end of traffic in this direction.
    pub fn server(&self, direction: Direction) -> &Endpoint {
        if direction == Direction::ToServer { self.destination } else { self.source }
    }

    /// A rule that filters badly is kept to its own ports where possible.
    pub fn claim(&self) -> Claim {
        let loaded = self.loaded;
        match &loaded.prefilter {
            _ if self.server(loaded.direction.unwrap_or(Direction::ToServer)).ports[0] == ANY_PORT => Claim::None,
            None if loaded.inspects_payload() => Claim::PayloadWithoutPattern,
            Some(prefilter) if prefilter.pattern.negated => Claim::NegatedPattern,
            Some(prefilter)
                if prefilter.whole_length == 1
                    && loaded.inspections[prefilter.inspection].buffer.kind == BufferKind::Payload =>
            {
                Claim::OneBytePattern
            }
            _ if loaded.syn_only => Claim::SynOnly,
            _ => Claim::None,
        }
    }
}

pub(super) fn load<'a>(plan: &mut Plan, rules: &[&'a Rule], config: &'a Config) -> Vec<Entry<'a>> {
    let mut headers = HeaderReader::new(&config.variables);
    let mut kept = FxHashMap::<String, Entry>::default();
    for (place, &rule) in rules.iter().enumerate() {
        let loaded = SuricataRule::new(rule);
        let refusal = loaded.refusal.clone().or_else(|| undetected(rule, &loaded, config));
        let entry = match refusal.map_or_else(|| headers.endpoints(rule, true), Err) {
            Ok(endpoints) => Entry { place, rule, loaded, endpoints },
            Err(error) => {
                plan.refuse(place, error);
                continue;
            }
        };
        let winner = match kept.remove(&rule.id()) {
            Some(earlier) => settle_duplicate(plan, earlier, entry),
            None => entry,
        };
        kept.insert(rule.id(), winner);
    }
    let mut entries: Vec<Entry> = kept.into_values().collect();
    entries.sort_by_key(|entry| entry.place);
    entries
}

fn undetected(rule: &Rule, loaded: &SuricataRule, config: &Config) -> Option<RuleError> {
    let protocol = loaded.protocol.filter(|protocol| !config.detects(protocol))?;
    let cause = format!("{protocol} is switched off; set app-layer.protocols.{protocol}.enabled to yes");
    Some(RuleErrorKind::Header.at(rule.line, cause))
}

/// The earlier rule is kept, unless the later has a higher revision.
fn settle_duplicate<'a>(plan: &mut Plan, earlier: Entry<'a>, later: Entry<'a>) -> Entry<'a> {
    let (winner, loser, cause) = if later.rule.rev.unwrap_or(0) > earlier.rule.rev.unwrap_or(0) {
        (later, earlier, "a later rule has its gid and sid, with a higher rev")
    } else {
        (earlier, later, "an earlier rule has its gid and sid, with no lower rev")
    };
    plan.refuse(
        loser.place,
        RuleErrorKind::Duplicate.at(loser.rule.line, format!("{cause} (line {})", winner.rule.line)),
    );
    winner
}

pub(super) fn signatures<'a>(entries: &'a [Entry]) -> Vec<Signature<'a>> {
    let mut signatures = Vec::new();
    for (number, Entry { rule, loaded, endpoints: [source, destination], .. }) in (0..).zip(entries) {
        signatures.push(Signature { number, loaded, source, destination });
        if rule.header.both_ways && source != destination {
            signatures.push(Signature { number, loaded, source: destination, destination: source });
        }
    }
    signatures
}
