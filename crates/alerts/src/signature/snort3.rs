//! A rule as Snort 3 checks it.

use super::header::Application;
use super::test::{Content, Kind, Value};
use super::{Search, Signature};
use crate::traffic::{Kinds, Medium, PAYLOAD};
use acscope_input::rules::snort3::{Role, Snort3Rule, role};
use acscope_input::rules::suricata::IpProtocols;
use acscope_input::rules::{self, Direction, Rule};

/// The buffers of a request, which Snort can still read while it inspects the response.
const OF_REQUEST: &[&str] = &["http_uri", "http_raw_uri", "http_method"];

fn content(written: &rules::Content, variables: &[String]) -> Option<Kind> {
    let position = &written.position;
    let is_relative = position.distance.is_some() || position.within.is_some();
    let value = |one: &Option<_>, other: &Option<_>| match one.as_ref().or(other.as_ref()) {
        Some(bound) => Value::of(bound, variables).map(Some),
        None => Some(None),
    };
    let (start, length) = (value(&position.distance, &position.offset)?, value(&position.within, &position.depth)?);
    let (keyword, negated) = (written.keyword.clone(), written.negated);
    Some(Kind::Content(Content {
        keyword,
        negated,
        is_relative,
        start,
        length,
        ends_with: false,
        earliest: 0,
        latest: 0,
    }))
}

impl Signature {
    pub(super) fn read_snort3(&mut self, rule: &Rule) {
        let loaded = Snort3Rule::new(rule);
        let is_of_response = loaded.direction == Some(Direction::ToClient)
            || rule.options.iter().any(|option| option.name.starts_with("http_stat"));
        let (mut contents, mut pcres) = (rule.contents.iter().enumerate(), rule.pcres.iter());
        let fast = loaded.searched.first().filter(|pattern| !pattern.negated);
        let mut fast_search = None;
        let mut is_read = true;
        for (place, option) in rule.options.iter().enumerate() {
            let name = option.name.as_str();
            match role(option) {
                Some(Role::Descriptive) => {}
                Some(Role::Buffer { .. }) => {
                    is_read = option.value.is_empty()
                        && !(is_of_response && OF_REQUEST.contains(&name))
                        && !matches!(name, "base64_data" | "raw_data");
                    match is_read {
                        true => self.searches.push(Search::new(if name == "pkt_data" { PAYLOAD } else { name })),
                        false => self.unevaluated.push(place),
                    }
                }
                Some(Role::Reader) => {
                    let written = (name == "content").then(|| contents.next()).flatten();
                    let kind = match (written, name) {
                        (Some((_, written)), _) => content(written, &self.variables.0),
                        (None, "pcre") => pcres.next().and_then(Kind::of_pcre),
                        _ => Kind::parse(option, &self.variables.0),
                    };
                    if !is_read {
                        self.unevaluated.push(place);
                        continue;
                    }
                    if self.searches.is_empty() {
                        self.searches.push(Search::new(PAYLOAD));
                    }
                    if written.is_some_and(|(index, _)| fast.is_some_and(|fast| fast.content == Some(index))) {
                        fast_search = Some(self.searches.len() - 1);
                    }
                    self.take_test(place, kind);
                }
                _ => self.take_gate(place, option),
            }
        }
        self.searches.iter_mut().for_each(mark_retries);
        self.take_snort_header(rule, &loaded);
        self.trigger = fast
            .zip(fast_search)
            .map(|(fast, search)| self.trigger_in(&self.searches[search], fast.keyword.clone(), [0; 2]));
    }

    fn take_snort_header(&mut self, rule: &Rule, loaded: &Snort3Rule) {
        let numbers: &[u8] = match rule.header.protocol.as_str() {
            _ if !rule.names_protocol => &[6],
            "ip" => &[],
            "tcp" => &[6],
            "udp" => &[17],
            "icmp" => &[1, 58],
            _ => &[6, 17],
        };
        self.header.ip_protocols = (!numbers.is_empty()).then(|| IpProtocols::of(numbers.iter().copied()));
        if !loaded.services.is_empty() {
            let is_needed = loaded.service_only || numbers == [6, 17];
            self.header.application = Application::Services { names: loaded.services.clone(), is_needed };
        }
        let has = |number| numbers.is_empty() || numbers.contains(&number);
        // Snort runs no automaton on a segment that joins a stream, so only a rule without a fast pattern sees that.
        let is_of_packet = self.searches.is_empty() || rule.flow.contains("no_stream");
        let suits = |medium| match medium {
            _ if self.reads_messages() => medium == Medium::Message,
            Medium::Message => false,
            Medium::Stream => has(6) && !is_of_packet,
            Medium::StreamSegment => has(6) && loaded.searched.is_empty() && !rule.flow.contains("only_stream"),
            Medium::LoneSegment => has(6) && !rule.flow.contains("only_stream"),
            Medium::Udp => has(17),
            Medium::OtherPacket => has(1),
        };
        self.kinds = Kinds::of(suits, |direction| loaded.direction.is_none_or(|only| only == direction));
    }
}

/// Snort seeks a match again if the very next option starts from it.
fn mark_retries(search: &mut Search) {
    for place in 1..search.tests.len() {
        let is_anchored =
            matches!(&search.tests[place - 1].kind, Kind::Pcre { pattern, .. } if pattern.starts_anchored());
        search.tests[place - 1].retries = search.tests[place].kind.is_relative() && !is_anchored;
    }
}
