//! What Snort 3.12 makes of a rule: whether it loads it, its services and its fast pattern.

pub(crate) mod content;
mod fast_pattern;
mod options;

pub use options::{Role, option_names, role};

use super::RuleErrorKind::{Conflict, Header, Syntax, UnknownOption, Value};
use super::{Direction, Rule, RuleError, RuleOption, SearchedPattern};
use crate::Dialect;
use crate::diagnostic::excerpt;
use fast_pattern::Candidate;
use std::ops::RangeInclusive;

const ACTIONS: &[&str] = &["alert", "block", "drop", "file_id", "log", "pass", "react", "reject", "rewrite"];
/// The protocols that have port groups. Any other in a header is a service.
pub const NETWORK_PROTOCOLS: [&str; 4] = ["tcp", "udp", "icmp", "ip"];
/// The gids of the events that Snort's own inspectors raise.
const BUILTIN_GIDS: RangeInclusive<u64> = 40..=999;
/// The gid of tagged packets.
const TAG_GID: u64 = 2;
const PCRE_FLAGS: &str = "ismxAEGOR";
const FLOW_STATES: &[&str] =
    &["stateless", "established", "not_established", "no_stream", "only_stream", "no_frag", "only_frag"];

/// A part of an HTTP message. Each has automata of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Section {
    /// Traffic that is not HTTP, or not yet known to be.
    None,
    /// The start line and the headers.
    Header,
    /// The body.
    Body,
    /// The trailers of a chunked body.
    Trailer,
}

/// A rule as Snort 3 holds it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snort3Rule {
    /// Why Snort does not load it. The other fields are then as near as can be told.
    pub refusal: Option<RuleError>,
    /// The rule is a stub that switches another of its gid and sid on, or off.
    pub enables: Option<bool>,
    /// It is a stub at all: `enable:inherit` switches nothing.
    pub is_stub: bool,
    /// It names an event of Snort's own inspectors.
    pub builtin: bool,
    /// The only direction that its `flow` allows.
    pub direction: Option<Direction>,
    /// Those that it names, those that come with them, or else those that its options need.
    pub services: Vec<String>,
    /// An option needs a service's inspector, so it joins no port group.
    pub service_only: bool,
    /// The fast pattern; two for an interface in either byte order.
    pub searched: Vec<SearchedPattern>,
    /// It is marked `fast_pattern`.
    pub marked: bool,
    /// It is sought in `raw_data`, which shares the automata of `pkt_data`.
    pub in_raw_data: bool,
    /// A hit proves the content, which is then not checked again.
    pub fast_pattern_only: bool,
    /// For each direction, the sections that its options need.
    needs: [Vec<Section>; 2],
    reads_parameter: bool,
}

impl Snort3Rule {
    /// Reads a rule's options as Snort 3 does.
    pub fn new(rule: &Rule) -> Self {
        let mut loader = Loader { rule, loaded: Self::default(), walk: Walk::default() };
        let mut refusal = rule.objection(Dialect::Snort3).or(check_header(rule).err());
        for (place, option) in rule.options.iter().enumerate() {
            refusal = refusal.or(loader.take(place, option).err());
        }
        refusal = refusal.or(loader.finish().err());
        Self { refusal, ..loader.loaded }
    }

    /// A Snort 2 rule as if it were converted: with Snort 2's fast pattern, and never refused.
    pub fn converted(rule: &Rule) -> Self {
        let mut loaded = Self::new(rule);
        rule.services.iter().for_each(|service| loaded.add_service(service));
        for buffer in rule.contents.iter().filter_map(|content| content.buffer.as_ref()) {
            if let (true, Some(service)) = (loaded.services.is_empty(), options::service_of_test(buffer)) {
                loaded.add_service(service);
            }
            loaded.service_only |= !options::services_with(buffer).is_empty();
        }
        let searched = rule.searched.clone();
        Self { refusal: None, searched, marked: false, in_raw_data: false, fast_pattern_only: false, ..loaded }
    }

    /// The sections in which it is evaluated; none if it needs both the body and the trailers of one message.
    pub fn sections(&self, direction: Direction) -> Vec<Section> {
        let needs = &self.needs[direction as usize];
        match needs.iter().max() {
            Some(Section::Trailer) if needs.contains(&Section::Body) => Vec::new(),
            // A parameter may be in the URI or in the body.
            Some(Section::Header) if self.reads_parameter => vec![Section::Header, Section::Body],
            last => vec![last.copied().unwrap_or(Section::None)],
        }
    }

    fn add_service(&mut self, service: &str) {
        if service == "file" && self.services.is_empty() {
            options::services_with("file_data").iter().for_each(|service| self.add_service(service));
        }
        for &name in [service].iter().chain(options::implied_services(service)) {
            if !self.services.iter().any(|known| known == name) {
                self.services.push(name.into());
            }
        }
    }
}

fn check_header(rule: &Rule) -> Result<(), RuleError> {
    if !ACTIONS.contains(&rule.action.as_str()) {
        return Err(Header.at(rule.line, format!("there is no action {}", excerpt(rule.action.as_bytes()))));
    }
    if rule.transactional {
        return Err(Header.at(rule.line, "the arrow must be -> or <>"));
    }
    Ok(())
}

/// What the options so far have set up.
#[derive(Default)]
struct Walk<'a> {
    buffer: Option<(&'a RuleOption, bool)>,
    contents: usize,
    pcres: usize,
    variables: Vec<String>,
    candidates: Vec<Candidate>,
    passed_over: bool,
    /// Each option that tests something, by its place, and whether it is relative.
    tests: Vec<(usize, bool)>,
    /// The places of the candidates in `raw_data`.
    raw: Vec<usize>,
    /// What buffers of one service, buffers of several, and other options say of the rule's services.
    implied: [&'a [&'a str]; 2],
    guessed: Option<&'a str>,
}

struct Loader<'a> {
    rule: &'a Rule,
    loaded: Snort3Rule,
    walk: Walk<'a>,
}

impl<'a> Loader<'a> {
    fn take(&mut self, place: usize, option: &'a RuleOption) -> Result<(), RuleError> {
        let (line, name) = (option.line, option.name.as_str());
        let Some(role) = options::role(option) else {
            self.walk.contents += usize::from(name == "uricontent");
            return Err(UnknownOption.at(line, format!("there is no option {}", excerpt(name.as_bytes()))));
        };
        if role != Role::Descriptive {
            self.walk.tests.push((place, options::is_relative(option)));
            self.note_needs(option, role);
        }
        match name {
            "content" => self.take_content(place, option)?,
            "pcre" => self.take_pcre(option)?,
            "flow" => self.take_flow(option)?,
            "service" => option.arguments().for_each(|service| self.loaded.add_service(&service)),
            "byte_extract" => self.walk.variables.extend(option.arguments().nth(2)),
            "byte_math" => {
                let result = option.arguments().find_map(|word| Some(word.strip_prefix("result ")?.trim().into()));
                self.walk.variables.extend(result);
            }
            "dce_iface" if fast_pattern::interface(option).is_none() => {
                return Err(Value.at(line, "dce_iface needs “uuid” and the interface's 32 hex digits"));
            }
            "enable" => {
                self.loaded.is_stub = true;
                self.loaded.enables = match &option.value[..] {
                    b"yes" | b"" => Some(true),
                    b"no" => Some(false),
                    b"inherit" => None,
                    _ => return Err(Value.at(line, "enable must be yes, no or inherit")),
                };
            }
            "sid" if self.rule.sid.is_none_or(|sid| sid == 0 || sid > u32::MAX.into()) => {
                return Err(Value.at(line, format!("a sid is from 1 to {}, not {}", u32::MAX, excerpt(&option.value))));
            }
            "soid" => return Err(Value.at(line, "the rule is a stub for a shared object, whose contents are not here")),
            _ => {}
        }
        if options::ONCE.contains(&name) && self.rule.options[..place].iter().any(|earlier| earlier.name == name) {
            return Err(Conflict.at(line, format!("a rule may have only one {name}")));
        }
        Ok(())
    }

    fn note_needs(&mut self, option: &'a RuleOption, role: Role) {
        let reads_payload = role == Role::Reader && self.walk.buffer.is_none();
        for direction in Direction::BOTH {
            let section = if reads_payload { Section::Body } else { options::section(option, direction) };
            self.loaded.needs[direction as usize].push(section);
        }
        self.loaded.reads_parameter |= option.name == "http_param";
        if let Role::Buffer { searched } = role {
            self.walk.buffer = Some((option, searched));
            let services = options::services_with(&option.name);
            if !services.is_empty() {
                self.walk.implied[usize::from(services.len() > 1)] = services;
            }
        } else {
            self.walk.guessed = self.walk.guessed.or(options::service_of_test(&option.name));
        }
    }

    fn take_content(&mut self, place: usize, option: &RuleOption) -> Result<(), RuleError> {
        let walk = &mut self.walk;
        let index = walk.contents;
        walk.contents += 1;
        let checked = content::check(option, &self.rule.contents[index], &walk.variables);
        let window = checked.clone().unwrap_or_default();
        walk.tests.pop();
        walk.tests.push((place, window.relative));
        let (buffer, searched) = walk.buffer.map_or(("pkt_data", true), |(option, searched)| (&option.name, searched));
        if buffer == "raw_data" {
            walk.raw.push(place);
        }
        let name = if buffer == "raw_data" { "pkt_data" } else { buffer };
        match Candidate::of_content(&self.rule.contents, index, &window, name, place).filter(|_| searched) {
            Some(mut candidate) => {
                candidate.conclusive &= !walk.buffer.is_some_and(|(option, _)| options::narrows(option));
                walk.candidates.push(candidate);
            }
            None => walk.passed_over = true,
        }
        checked.map(drop)
    }

    fn take_pcre(&mut self, option: &RuleOption) -> Result<(), RuleError> {
        let pcre = self.rule.pcres.get(self.walk.pcres).filter(|_| option.value.ends_with(b"\""));
        self.walk.pcres += 1;
        let pcre = pcre.ok_or_else(|| Value.at(option.line, "a pcre must be in double quotes"))?;
        let flags = pcre.flags();
        if let Some((_, relative)) = self.walk.tests.last_mut() {
            *relative = flags.contains('R');
        }
        if super::body::first_semicolon(&pcre.source, Dialect::Snort3).is_some() {
            return Err(Syntax.at(option.line, "a ; in a pcre must be written \\;"));
        }
        match flags.chars().find(|&flag| !PCRE_FLAGS.contains(flag)) {
            Some(flag) => Err(Value.at(option.line, format!("a pcre has no flag {flag}; name the buffer before it"))),
            None if pcre.captures.is_empty() => Ok(()),
            None => Err(Value.at(option.line, "a pcre cannot name its captures")),
        }
    }

    fn take_flow(&mut self, option: &RuleOption) -> Result<(), RuleError> {
        for word in option.arguments() {
            match Direction::named(&word) {
                Some(direction) if self.loaded.direction.replace(direction).is_some_and(|other| other != direction) => {
                    return Err(Conflict.at(option.line, "flow names both directions"));
                }
                None if !FLOW_STATES.contains(&word.as_str()) => {
                    return Err(Value.at(option.line, format!("flow has no word {}", excerpt(word.as_bytes()))));
                }
                _ => {}
            }
        }
        if self.rule.header.protocol == "icmp" && !option.arguments().any(|word| word.ends_with("_frag")) {
            return Err(Conflict.at(option.line, "ICMP has no flow to check"));
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), RuleError> {
        self.settle_services();
        self.settle_fast_pattern();
        let (rule, loaded) = (self.rule, &mut self.loaded);
        loaded.builtin = rule.gid.is_some_and(|gid| gid == TAG_GID || BUILTIN_GIDS.contains(&gid));
        let tests = !self.walk.tests.is_empty();
        let possible = |direction| loaded.direction.is_none_or(|only| only == direction);
        let fault = match () {
            () if loaded.is_stub && tests => "enable belongs in a stub, which has a gid and a sid and tests nothing",
            () if loaded.builtin && tests => "its gid is that of a built-in rule, which cannot test anything",
            () if rule.action == "file_id" && !rule.options.iter().any(|option| option.name == "file_meta") => {
                "a file_id rule needs file_meta"
            }
            () if Direction::BOTH
                .iter()
                .all(|&direction| !possible(direction) || loaded.sections(direction).is_empty()) =>
            {
                "it inspects both the body and the trailers of one HTTP message"
            }
            () => return Ok(()),
        };
        Err(Conflict.at(rule.line, fault))
    }

    fn settle_services(&mut self) {
        let (rule, loaded, walk) = (self.rule, &mut self.loaded, &self.walk);
        if !NETWORK_PROTOCOLS.contains(&rule.header.protocol.as_str()) {
            loaded.add_service(&rule.header.protocol);
        }
        if loaded.services.is_empty() && rule.action == "file_id" {
            loaded.add_service("file_id");
        }
        let needed =
            [walk.implied[0], walk.implied[1], walk.guessed.as_slice()].into_iter().find(|list| !list.is_empty());
        loaded.service_only = needed.is_some();
        if loaded.services.is_empty() {
            needed.unwrap_or_default().iter().for_each(|service| loaded.add_service(service));
        }
    }

    fn settle_fast_pattern(&mut self) {
        let (rule, loaded, walk) = (self.rule, &mut self.loaded, &mut self.walk);
        for (place, option) in rule.options.iter().enumerate().filter(|(_, option)| option.name == "dce_iface") {
            walk.candidates.extend(Candidate::of_interface(option, place, &rule.header.protocol, loaded.direction));
        }
        walk.candidates.sort_by_key(|candidate| candidate.option);
        let Some(best) = fast_pattern::choose(std::mem::take(&mut walk.candidates), walk.passed_over) else { return };
        let next = walk.tests.iter().find(|(place, _)| *place > best.option);
        loaded.fast_pattern_only = best.conclusive && !next.is_some_and(|&(_, relative)| relative);
        loaded.in_raw_data = walk.raw.contains(&best.option);
        loaded.marked = best.marked;
        loaded.searched = best.patterns;
    }
}
