//! A rule as Suricata checks it.

use super::header::Application;
use super::test::{Content, Kind, Value};
use super::{Search, Signature};
use crate::traffic::{Kinds, Medium, PAYLOAD};
use crate::transform::Transform;
use acscope_input::rules::suricata::{
    Amount, BufferKind, Inspection, Pattern, SuricataRule, TCP, UDP, tests_beside_buffers,
};
use acscope_input::rules::{Direction, Rule};

fn content(pattern: &Pattern) -> Content {
    let value = |amount: Amount| {
        if amount.variable { Value::Variable(amount.value as usize) } else { Value::Number(amount.value) }
    };
    let is_relative = pattern.distance.is_some() || pattern.within.is_some();
    let (start, length) =
        if is_relative { (pattern.distance, pattern.within) } else { (pattern.offset, pattern.depth) };
    let has_variable = [pattern.offset, pattern.depth].iter().flatten().any(|amount| amount.variable);
    let [earliest, latest] = if has_variable { [0; 2] } else { [pattern.earliest, pattern.latest] };
    // Suricata folds a fixed offset and depth into its limits, with what `dsize` and `urilen` allow.
    let length = if is_relative || has_variable {
        length.map(value)
    } else {
        (latest > 0).then(|| Value::Number(latest - earliest))
    };
    let (keyword, negated, ends_with) = (pattern.keyword.clone(), pattern.negated, pattern.ends_with);
    Content { keyword, negated, is_relative, start: start.map(value), length, ends_with, earliest, latest }
}

/// Suricata seeks a match again only if a test that starts from it could gain by that. A plain `distance` cannot.
fn mark_retries(search: &mut Search, is_sticky: bool) {
    for place in 1..search.tests.len() {
        let (before, rest) = search.tests.split_at_mut(place);
        let kind = &rest[0].kind;
        let reach = if is_sticky || kind.searches() { place } else { 1 };
        let Some(previous) = before.iter_mut().rev().take(reach).find(|test| test.kind.searches()) else { continue };
        let is_plain_distance = matches!(
            (kind, &previous.kind),
            (Kind::Content(Content { length: None, negated: false, .. }), Kind::Content(_))
        );
        previous.retries |= kind.is_relative() && !is_plain_distance;
    }
}

impl Signature {
    pub(super) fn read_suricata(&mut self, rule: &Rule) {
        let loaded = SuricataRule::new(rule);
        self.header.ip_protocols = Some(loaded.ip_protocols);
        self.is_once = loaded.header_only;
        let mut searched = Vec::new();
        for (number, inspection) in
            loaded.inspections.iter().enumerate().filter(|(_, one)| one.options().next().is_some())
        {
            searched.extend(
                self.take_inspection(rule, inspection, loaded.protocol).then(|| (number, self.searches.len() - 1)),
            );
        }
        for (place, option) in rule.options.iter().enumerate() {
            let is_in_buffer = || loaded.inspections.iter().any(|one| one.options().any(|other| other == place));
            if tests_beside_buffers(&option.name) && !is_in_buffer() {
                self.take_gate(place, option);
            }
        }
        if rule.transactional || rule.header.protocol.contains(':') {
            // Its buffers lie in two messages, or it is checked at a stage of the parser's own.
            self.unevaluated
                .extend(self.searches.iter_mut().flat_map(|search| search.tests.drain(..)).map(|test| test.option));
            self.unevaluated.push(0);
            self.searches.truncate(1);
            searched.clear();
        }
        self.header.application = self.application(&loaded);
        self.kinds = self.suricata_kinds(&loaded, rule);
        let prefilter = loaded.prefilter.filter(|prefilter| prefilter.in_automaton && !prefilter.pattern.negated);
        self.trigger = prefilter.and_then(|prefilter| {
            let (_, search) = searched.iter().find(|(number, _)| *number == prefilter.inspection)?;
            Some(self.trigger_in(
                &self.searches[*search],
                prefilter.pattern.keyword,
                [prefilter.offset.into(), prefilter.depth.into()],
            ))
        });
    }

    /// Returns whether its tests are taken.
    fn take_inspection(&mut self, rule: &Rule, inspection: &Inspection, protocol: Option<&str>) -> bool {
        let buffer = &inspection.buffer;
        let transforms: Option<Vec<_>> = inspection.transforms.iter().map(|name| Transform::named(name)).collect();
        let is_read = matches!(buffer.kind, BufferKind::Payload | BufferKind::App);
        if is_read {
            let carriers = buffer
                .carriers_for(protocol)
                .filter(|(_, direction)| inspection.only.is_none_or(|only| only == *direction));
            let name = if buffer.kind == BufferKind::Payload { PAYLOAD } else { &buffer.name };
            self.searches.push(Search {
                carriers: carriers.collect(),
                transforms: transforms.clone().unwrap_or_default(),
                ..Search::new(name)
            });
        }
        if !is_read || transforms.is_none() {
            // The option before its first test is the one that opens the buffer or transforms it.
            self.unevaluated.extend(
                inspection
                    .options()
                    .next()
                    .map(|first| first.saturating_sub(1))
                    .into_iter()
                    .chain(inspection.options()),
            );
            return false;
        }
        for place in inspection.options() {
            let option = &rule.options[place];
            let kind = match inspection.content(place) {
                Some(pattern) => Some(Kind::Content(content(pattern))),
                None if option.name == "pcre" => {
                    let earlier = rule.options[..place].iter().filter(|other| other.name == "pcre").count();
                    rule.pcres.get(earlier).and_then(Kind::of_pcre)
                }
                None => Kind::parse(option, &self.variables.0),
            };
            self.take_test(place, kind);
            self.searches.last_mut().into_iter().for_each(|search| search.may_be_absent |= option.name == "absent");
        }
        self.searches.last_mut().into_iter().for_each(|search| mark_retries(search, inspection.is_sticky()));
        true
    }

    fn application(&self, loaded: &SuricataRule) -> Application {
        let carried = self.searches.iter().map(|search| &search.carriers).find(|carriers| !carriers.is_empty());
        match (loaded.protocol, carried) {
            (Some(protocol), _) => Application::OneOf(vec![protocol]),
            (None, Some(carriers)) => Application::OneOf(carriers.iter().map(|(protocol, _)| *protocol).collect()),
            (None, None) => Application::Any,
        }
    }

    fn suricata_kinds(&self, loaded: &SuricataRule, rule: &Rule) -> Kinds {
        let has_payload = loaded.inspects_payload();
        let is_stream_only = rule.header.protocol == "tcp-stream" || rule.flow.contains("only_stream");
        let is_tcp = loaded.ip_protocols.contains(TCP);
        let suits = |medium| match medium {
            _ if self.reads_messages() => medium == Medium::Message,
            Medium::Message => false,
            Medium::Stream => is_tcp && has_payload && loaded.needs_stream,
            Medium::StreamSegment => is_tcp && (!has_payload || loaded.needs_packet),
            Medium::LoneSegment => is_tcp && !(has_payload && is_stream_only),
            Medium::Udp => loaded.ip_protocols.contains(UDP),
            Medium::OtherPacket => {
                (0..=u8::MAX).any(|number| ![TCP, UDP].contains(&number) && loaded.ip_protocols.contains(number))
            }
        };
        Kinds::of(suits, |direction: Direction| loaded.goes(direction))
    }
}
