//! Walks a rule's options as Suricata does, sorting its tests into buffers.

use super::buffers::Buffer;
use super::content::{self, Pattern};
use super::fast_pattern::{self, Prefilter};
use super::inspection::{Inspection, Test};
use super::keywords::{Keyword, Role, Takes};
use super::protocols::{self, IpProtocols, TCP};
use super::{SuricataRule, requires, validation};
use crate::Dialect;
use crate::decode::{skip_space, string};
use crate::diagnostic::excerpt;
use crate::rules::RuleErrorKind::{Conflict, Header, Skipped, Syntax, UnknownOption, Value};
use crate::rules::body::first_semicolon;
use crate::rules::position::integer;
use crate::rules::{Direction, Rule, RuleError, RuleOption};
use std::sync::Arc;

const ACTIONS: &[&str] = &["alert", "config", "drop", "pass", "reject", "rejectboth", "rejectdst", "rejectsrc"];
const FLOW_STATES: &[&str] =
    &["stateless", "established", "not_established", "no_stream", "only_stream", "no_frag", "only_frag"];
const FLOWBIT_OPERATIONS: &[&str] = &["set", "unset", "toggle", "isset", "isnotset", "noalert"];
const PCRE_FLAGS: &str = "AEGimsxOBR";
/// The flags of a `pcre` that name an HTTP buffer.
const PCRE_BUFFERS: &[(char, &str)] = &[
    ('C', "http_cookie"),
    ('D', "http_raw_header"),
    ('H', "http_header"),
    ('I', "http_raw_uri"),
    ('M', "http_method"),
    ('P', "http_client_body"),
    ('Q', "file_data"),
    ('S', "http_stat_code"),
    ('U', "http_uri"),
    ('V', "http_user_agent"),
    ('W', "http_host"),
    ('Y', "http_stat_msg"),
    ('Z', "http_raw_host"),
];
const PAYLOAD: usize = 0;

type Outcome = Result<(), RuleError>;

pub(super) fn load(rule: &Rule) -> SuricataRule {
    let loaded = SuricataRule { inspections: vec![Inspection::new(Buffer::payload())], ..SuricataRule::default() };
    let mut loader = Loader { rule, loaded, walk: Walk { line: rule.line, ..Walk::default() } };
    let requirements = rule.options.iter().filter(|option| option.name == "requires");
    let skipped = requirements.filter_map(|option| Some((option.line, requires::unmet(option)?))).next();
    let skipped = skipped.map(|(line, unmet)| Skipped.at(line, format!("it requires “{unmet}”")));
    let mut refusal = rule.objection(Dialect::Suricata).or(skipped).or(loader.take_header().err());
    for (place, option) in rule.options.iter().enumerate() {
        (loader.walk.line, loader.walk.place) = (option.line, place);
        refusal = refusal.or(loader.take(option).err());
    }
    refusal = refusal.or(loader.finish().err());
    SuricataRule { refusal, ..loader.loaded }
}

/// What the options so far have set up. Inspections are named by their places.
#[derive(Default)]
struct Walk {
    line: u32,
    place: usize,
    /// The inspection that a sticky buffer holds open.
    sticky: Option<usize>,
    /// The last one, other than the payload, that was opened or added to.
    current: Option<usize>,
    transforms: Vec<String>,
    may_transform: bool,
    contents: usize,
    pcres: usize,
    variables: Vec<String>,
    /// The header's protocol is `ip`, and nothing has narrowed it.
    any_ip_protocol: bool,
    /// The keywords that test the packet or the flow.
    packet_tests: Vec<&'static Keyword>,
    /// Something rules out that the header is all that matters.
    beyond_header: bool,
    /// The last keyword that tests anything.
    last_test: Option<&'static Keyword>,
    /// `prefilter` has put another keyword in the fast pattern's place.
    other_prefilter: bool,
    /// The most that `dsize` allows.
    payload_size: Option<i64>,
    decodes_base64: bool,
}

struct Loader<'a> {
    rule: &'a Rule,
    loaded: SuricataRule,
    walk: Walk,
}

/// The value without its `!` and its quotes.
fn unquoted(option: &RuleOption) -> &[u8] {
    match skip_space(option.value.strip_prefix(b"!").unwrap_or(&option.value)) {
        [b'"', inner @ .., b'"'] => inner,
        bare => bare,
    }
}

/// A comparison such as `<10` or `5<>9`, split into its sign and its last number.
fn comparison(text: &str) -> Option<(&str, i64)> {
    let start = text.rfind(['<', '>', '=', '!', '-']).map_or(0, |sign| sign + 1);
    let sign =
        text[..start].trim_start_matches(|character: char| character.is_ascii_alphanumeric() || character == ' ');
    let number = text[start..].trim();
    Some((sign.trim(), number.parse().ok().or_else(|| integer(number))?))
}

fn check_value(keyword: &Keyword, option: &RuleOption) -> Outcome {
    let (line, name) = (option.line, &option.name);
    let value = skip_space(option.value.strip_prefix(b"!").unwrap_or(&option.value));
    let quoted = value.starts_with(b"\"");
    let fault = match keyword.takes {
        _ if first_semicolon(value, Dialect::Suricata).is_some() => {
            return Err(Syntax.at(line, format!("a ; inside {name} must be written \\;")));
        }
        Takes::Nothing if !value.is_empty() => "takes no value",
        Takes::Direction if !matches!(value, b"" | b"to_server" | b"to_client") => "takes only to_server or to_client",
        Takes::Bare | Takes::Quoted | Takes::Any if value.is_empty() || value == b"\"\"" => "needs a value",
        Takes::Bare | Takes::Optional if quoted => "takes no quotes",
        Takes::Quoted if !quoted => "needs its value in double quotes",
        _ if quoted && !value.ends_with(b"\"") => {
            "has text after its closing quote; its modifiers are options of their own"
        }
        _ => return Ok(()),
    };
    Err(Value.at(line, format!("{name} {fault}")))
}

impl Loader<'_> {
    fn conflict(&self, message: impl Into<String>) -> RuleError {
        Conflict.at(self.walk.line, message)
    }

    fn take_header(&mut self) -> Outcome {
        let (rule, loaded) = (self.rule, &mut self.loaded);
        let (name, hook) = rule.header.protocol.split_once(':').unwrap_or((&rule.header.protocol, ""));
        self.walk.beyond_header = !hook.is_empty();
        if let Some(carriers) = protocols::network(name) {
            loaded.ip_protocols = carriers;
            loaded.needs_packet = name == "tcp-pkt";
            loaded.needs_stream = name == "tcp-stream";
            self.walk.any_ip_protocol = carriers == IpProtocols::ALL;
        } else {
            let unknown = || Header.at(rule.line, format!("there is no protocol {}", excerpt(name.as_bytes())));
            let (protocol, carriers) = protocols::application(name).ok_or_else(unknown)?;
            (loaded.protocol, loaded.ip_protocols, loaded.app_layer) = (Some(protocol), carriers, true);
            loaded.direction = match hook.split('_').next() {
                Some("request" | "client") => Some(Direction::ToServer),
                Some("response" | "server") => Some(Direction::ToClient),
                _ => None,
            };
        }
        if !ACTIONS.contains(&rule.action.split(':').next().unwrap_or_default()) {
            return Err(Header.at(rule.line, format!("there is no action {}", excerpt(rule.action.as_bytes()))));
        }
        if rule.sid.is_none_or(|sid| sid == 0 || sid > u32::MAX.into()) {
            return Err(Value.at(rule.line, format!("a rule needs a sid, from 1 to {}", u32::MAX)));
        }
        Ok(())
    }

    fn take(&mut self, option: &RuleOption) -> Outcome {
        let unknown =
            || UnknownOption.at(option.line, format!("there is no option {}", excerpt(option.name.as_bytes())));
        let keyword = Keyword::named(&option.name).ok_or_else(unknown)?;
        let written = check_value(keyword, option);
        self.loaded.needs_packet |= keyword.needs_packet();
        let taken = match (keyword.role, keyword.buffer.clone()) {
            (Role::Own, _) => self.take_by_name(keyword, option),
            (Role::Data, _) => self.take_data_test(keyword, option),
            (Role::Transform, _) => self.take_transform(option),
            (Role::Sticky, Some(buffer)) => self.take_sticky(keyword, buffer, option),
            (Role::Modifier, Some(buffer)) => self.move_content(buffer, Some("http1")),
            (Role::App, buffer) => self.take_app_test(keyword, buffer, option),
            _ => self.take_packet_test(keyword, option),
        };
        written.and(taken)
    }

    fn take_by_name(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
        match keyword.name {
            "content" | "uricontent" => {
                let index = self.walk.contents;
                self.walk.contents += 1;
                let content = &self.rule.contents[index];
                let pattern = Pattern::new(option.line, Some(index), content.keyword.bytes.clone(), content.negated);
                self.add_to_open_buffer(keyword, Test::Content(pattern));
                self.decode(option)?;
                if keyword.name == "uricontent" { self.move_content(named("http_uri"), Some("http1")) } else { Ok(()) }
            }
            "filename" | "fileext" | "filemagic" | "tls.fingerprint" => self.take_older_content(keyword, option),
            "pcre" => self.take_pcre(keyword),
            "flow" => self.take_flow(keyword, option),
            "frame" => self.take_frame(option),
            "urilen" => self.take_uri_length(option),
            "prefilter" => self.take_prefilter(),
            "ip_proto" => self.take_ip_protocol(option),
            "pkt_data" => {
                self.walk.sticky = None;
                self.check_transforms_used()
            }
            "base64_data" if !self.walk.decodes_base64 => {
                Err(self.conflict("base64_data needs a base64_decode before it"))
            }
            "base64_data" => {
                self.walk.sticky = Some(self.loaded.inspections.len());
                self.loaded.inspections.push(Inspection::new(Buffer::decoded()));
                Ok(())
            }
            "requires" => Ok(()),
            _ => self.modify_content(option),
        }
    }

    fn decode(&self, option: &RuleOption) -> Result<Vec<u8>, RuleError> {
        let text = unquoted(option);
        content::decode(text).map_err(|fault| Value.at(option.line, format!("the content {} {fault}", excerpt(text))))
    }

    /// Sets the application protocol to one of those given, as far as the rule's own allows.
    fn require_protocol(&mut self, allowed: &[&'static str]) -> Outcome {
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

    fn require_direction(&mut self, direction: Direction) -> Outcome {
        match self.loaded.direction.replace(direction) {
            Some(other) if other != direction => Err(self.conflict("the rule asks for both directions")),
            _ => Ok(()),
        }
    }

    fn take_packet_test(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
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

    fn take_flow(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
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

    fn take_ip_protocol(&mut self, option: &RuleOption) -> Outcome {
        if protocols::network(&self.rule.header.protocol) != Some(IpProtocols::ALL) {
            return Err(self.conflict("ip_proto needs the protocol ip in the header"));
        }
        let unknown = || Value.at(option.line, format!("ip_proto cannot be {}", excerpt(&option.value)));
        let test = string(&option.value).replace('"', "");
        self.loaded.ip_protocols = self.loaded.ip_protocols.narrowed(&test).ok_or_else(unknown)?;
        self.walk.any_ip_protocol = false;
        Ok(())
    }

    fn take_app_test(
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

    fn take_uri_length(&mut self, option: &RuleOption) -> Outcome {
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

    fn take_sticky(&mut self, keyword: &Keyword, buffer: Arc<Buffer>, option: &RuleOption) -> Outcome {
        let only = Direction::named(&string(&option.value));
        let opened = self.open(buffer, only);
        // It shares the buffer of `file.data`, and overrides the flow instead.
        if keyword.name == "http.response_body" && !self.rule.transactional {
            self.loaded.direction = Some(Direction::ToClient);
        }
        if let Some(direction) = only.filter(|_| !self.rule.transactional) {
            self.require_direction(direction)?;
        }
        opened.and(self.require_protocol(&keyword.protocols))
    }

    fn take_frame(&mut self, option: &RuleOption) -> Outcome {
        let name = string(&option.value).to_ascii_lowercase();
        let named = name.split_once('.').and_then(|(prefix, _)| protocols::application(prefix));
        let (name, protocol) = match (named, self.loaded.protocol) {
            (Some((protocol, _)), _) => (name, protocol),
            (None, Some(own)) => (format!("{}.{name}", if own == "http1" { "http" } else { own }), own),
            (None, None) => return Err(self.conflict("a frame needs its protocol, in its name or in the header")),
        };
        match self.loaded.protocol {
            Some(own) if !protocols::covers(own, protocol) => {
                return Err(self.conflict(format!("the frame is of {protocol}, and the rule is for {own}")));
            }
            Some(_) => {}
            None => self.require_protocol(&[protocol])?,
        }
        self.open(Buffer::frame(&name, protocol), None)
    }

    fn check_transforms_used(&mut self) -> Outcome {
        let unused = std::mem::take(&mut self.walk.transforms);
        unused
            .first()
            .map_or(Ok(()), |name| Err(self.conflict(format!("nothing is tested after the transform {name}"))))
    }

    /// Opens a sticky buffer, going back to an earlier inspection of it unless a transaction may have several.
    fn open(&mut self, buffer: Arc<Buffer>, only: Option<Direction>) -> Outcome {
        let unused = self.check_transforms_used();
        let inspections = &mut self.loaded.inspections;
        let after_decoded = self.walk.sticky.is_some_and(|open| inspections[open].is(&Buffer::decoded()));
        let resumes = |one: &Inspection| {
            one.is(&buffer) && (one.implied || !buffer.multiple && (only.is_none() || one.only == only))
        };
        let place = inspections.iter().position(resumes).unwrap_or_else(|| {
            inspections.push(Inspection { only, ..Inspection::new(buffer.clone()) });
            inspections.len() - 1
        });
        inspections[place].implied = false;
        (self.walk.sticky, self.walk.current, self.walk.may_transform) = (Some(place), Some(place), true);
        if after_decoded { Err(self.conflict("only pkt_data can follow base64_data as a buffer")) } else { unused }
    }

    fn take_transform(&mut self, option: &RuleOption) -> Outcome {
        if self.walk.sticky.is_none() || !self.walk.may_transform {
            return Err(self.conflict(format!("the transform {} must directly follow a sticky buffer", option.name)));
        }
        let value = if option.value.is_empty() { String::new() } else { format!(":{}", string(&option.value)) };
        self.walk.transforms.push(format!("{}{value}", option.name));
        Ok(())
    }

    /// Adds a test to the sticky buffer, as transformed, or else to the payload.
    fn add_to_open_buffer(&mut self, keyword: &'static Keyword, test: Test) {
        let (walk, inspections) = (&mut self.walk, &mut self.loaded.inspections);
        if let Some(open) = walk.sticky.filter(|_| !walk.transforms.is_empty()) {
            let mut place = open;
            if !inspections[open].tests.is_empty() {
                inspections.push(Inspection::new(inspections[open].buffer.clone()));
                place = inspections.len() - 1;
            }
            inspections[place].transforms = std::mem::take(&mut walk.transforms);
            (walk.sticky, walk.current, walk.may_transform) = (Some(place), Some(place), false);
        }
        inspections[walk.sticky.unwrap_or(PAYLOAD)].tests.push((walk.place, test));
        walk.last_test = Some(keyword);
    }

    /// The inspection of a buffer that an option names by itself. Another sticky buffer ends here.
    fn implied_inspection(&mut self, buffer: Arc<Buffer>) -> usize {
        let (walk, inspections) = (&mut self.walk, &mut self.loaded.inspections);
        walk.sticky = walk.sticky.filter(|&open| inspections[open].is(&buffer));
        let current = walk.current.filter(|&current| inspections[current].is(&buffer));
        let place = current.or_else(|| inspections.iter().position(|one| one.is(&buffer))).unwrap_or_else(|| {
            inspections.push(Inspection { implied: true, ..Inspection::new(buffer) });
            inspections.len() - 1
        });
        *walk.current.insert(place)
    }

    fn add_to(&mut self, buffer: Arc<Buffer>, test: Test) -> usize {
        let place = self.implied_inspection(buffer);
        self.loaded.inspections[place].tests.push((self.walk.place, test));
        place
    }

    /// The latest test of a kind, in the sticky buffer if one is open: its inspection, and its place in that.
    fn last(&self, wanted: impl Fn(&Test) -> bool) -> Option<(usize, usize)> {
        let inspections = &self.loaded.inspections;
        let open = self.walk.sticky.map(|open| &inspections[open]);
        let visible =
            |one: &Inspection| open.is_none_or(|open| open.buffer == one.buffer && open.transforms == one.transforms);
        let found = inspections.iter().enumerate().filter(|(_, one)| visible(one)).filter_map(|(place, one)| {
            let index = one.tests.iter().rposition(|(_, test)| wanted(test))?;
            Some((one.tests[index].0, (place, index)))
        });
        found.max().map(|(_, found)| found)
    }

    fn modify_content(&mut self, option: &RuleOption) -> Outcome {
        let lacking = || self.conflict(format!("{} needs a content before it, in the same buffer", option.name));
        let (place, index) = self.last(|test| matches!(test, Test::Content(_))).ok_or_else(lacking)?;
        let inspections = &mut self.loaded.inspections;
        let marked_in_payload = inspections[PAYLOAD].patterns().any(|pattern| pattern.marked);
        let searched = inspections[place].buffer.priority.is_some();
        let (before, rest) = inspections[place].tests.split_at_mut(index);
        if let Test::Content(pattern) = &mut rest[0].1 {
            pattern.modify(option, &self.walk.variables)?;
        }
        let previous = before.iter().rev().find(|(_, test)| matches!(test, Test::Content(_) | Test::Pcre { .. }));
        let fault = match (option.name.as_str(), previous) {
            ("fast_pattern", _) if option.value.is_empty() && marked_in_payload => {
                "only one content may have fast_pattern"
            }
            ("fast_pattern", _) if option.value.is_empty() && !searched => "base64_data cannot hold a fast pattern",
            ("rawbytes", _) if self.walk.sticky.is_some() => "rawbytes cannot be used in a sticky buffer",
            ("distance" | "within", Some((_, Test::Content(previous)))) if previous.only => {
                "nothing can be relative to a content with fast_pattern:only"
            }
            _ => return Ok(()),
        };
        Err(self.conflict(fault))
    }

    /// Moves the payload's last content to the buffer that a modifier names.
    fn move_content(&mut self, buffer: Arc<Buffer>, protocol: Option<&'static str>) -> Outcome {
        let name = &self.rule.options[self.walk.place].name;
        if self.walk.sticky.is_some() {
            return Err(
                self.conflict(format!("{name} cannot be used while a sticky buffer is open; put pkt_data first"))
            );
        }
        let payload = &mut self.loaded.inspections[PAYLOAD].tests;
        let Some(index) = payload.iter().rposition(|(_, test)| matches!(test, Test::Content(_))) else {
            return Err(self.conflict(format!("{name} needs a content before it")));
        };
        let moved = payload.remove(index);
        let raw_bytes = matches!(&moved.1, Test::Content(pattern) if pattern.raw_bytes);
        let place = self.implied_inspection(buffer);
        self.loaded.inspections[place].tests.push(moved);
        self.loaded.app_layer = true;
        match (self.loaded.protocol, protocol) {
            _ if raw_bytes => Err(self.conflict(format!("{name} cannot be used with rawbytes"))),
            (Some(own), Some(needed)) if !protocols::covers(own, needed) => {
                Err(self.conflict(format!("{name} is for {needed}, and the rule is for {own}")))
            }
            (own, _) => {
                self.loaded.protocol = protocol.or(own);
                Ok(())
            }
        }
    }

    /// Some older keywords are a content and its buffer in one.
    fn take_older_content(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
        self.check_transforms_used()?;
        self.walk.sticky = None;
        let is_extension = keyword.name == "fileext";
        let bytes = [if is_extension { &b"."[..] } else { b"" }, &self.decode(option)?].concat();
        let mut pattern = Pattern::new(option.line, None, bytes, option.value.starts_with(b"!"));
        (pattern.keyword.nocase, pattern.ends_with) = (keyword.name != "tls.fingerprint", is_extension);
        self.add_to_open_buffer(keyword, Test::Content(pattern));
        match keyword.name {
            "tls.fingerprint" => self.move_content(named("tls.cert_fingerprint"), Some("tls")),
            "filemagic" => self.move_content(named("file.magic"), None),
            _ => self.move_content(named("file.name"), None),
        }
    }

    fn take_pcre(&mut self, keyword: &'static Keyword) -> Outcome {
        let line = self.walk.line;
        let pcre =
            self.rule.pcres.get(self.walk.pcres).filter(|pcre| pcre.source.split(|&byte| byte == b'/').count() > 2);
        self.walk.pcres += 1;
        let flags = pcre.ok_or_else(|| Value.at(line, "a pcre must be written /pattern/flags"))?.flags();
        let mut buffer = None;
        for flag in flags.chars().filter(|&flag| !PCRE_FLAGS.contains(flag)) {
            let found = PCRE_BUFFERS.iter().find(|(known, _)| *known == flag);
            let (_, name) = found.ok_or_else(|| Value.at(line, format!("a pcre has no flag {flag}")))?;
            if buffer.replace(named(name)).is_some() {
                return Err(self.conflict("a pcre's flags may name only one buffer"));
            }
        }
        let relative = flags.contains('R');
        let place = match (self.walk.sticky, buffer) {
            (Some(open), Some(buffer)) if !self.loaded.inspections[open].is(&buffer) => {
                return Err(self.conflict("a pcre's flag names a buffer while another is open; put pkt_data first"));
            }
            (Some(_), _) => {
                self.add_to_open_buffer(keyword, Test::Pcre { relative });
                return Ok(());
            }
            (None, Some(buffer)) => {
                self.require_protocol(&["http1"])?;
                self.implied_inspection(buffer)
            }
            (None, None) => PAYLOAD,
        };
        let tests = &mut self.loaded.inspections[place].tests;
        let follows_match = tests.iter().any(|(_, test)| matches!(test, Test::Content(_) | Test::Pcre { .. }));
        tests.push((self.walk.place, Test::Pcre { relative }));
        self.walk.last_test = Some(keyword);
        if relative && !follows_match {
            return Err(self.conflict("a pcre with the flag R needs a match before it, in the same buffer"));
        }
        Ok(())
    }

    fn take_data_test(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
        let arguments: Vec<String> = option.arguments().collect();
        let has = |word: &str| arguments.iter().any(|argument| argument == word);
        let first = arguments.first().map_or("", String::as_str);
        let sticky = self.walk.sticky.is_some();
        let test = match keyword.name {
            "bsize" | "absent" | "dataset" | "datarep" if !sticky => {
                return Err(self.conflict(format!("{} needs a sticky buffer before it", keyword.name)));
            }
            "lua" if !sticky => return self.take_packet_test(keyword, option),
            "bsize" => Test::Size(
                comparison(first).filter(|(sign, _)| !sign.contains(['=', '!']) && *sign != ">").map(|(_, size)| size),
            ),
            "absent" => Test::Absent,
            "byte_test" | "byte_jump" | "byte_extract" | "byte_math" | "isdataat" => Test::Bytes,
            _ => Test::Other,
        };
        match keyword.name {
            "byte_extract" => self.walk.variables.extend(arguments.get(2).cloned()),
            "byte_math" => {
                self.walk
                    .variables
                    .extend(arguments.iter().find_map(|word| Some(word.strip_prefix("result ")?.trim().into())));
            }
            "base64_decode" => self.walk.decodes_base64 = true,
            _ => {}
        }
        if has("dce") {
            self.require_protocol(&["dcerpc"])?;
        }
        let follows = has("relative") || keyword.name == "base64_decode";
        let is_match =
            |test: &Test| matches!(test, Test::Content(_) | Test::Pcre { .. }) || !sticky && *test == Test::Bytes;
        let previous = self.last(is_match).filter(|_| follows && self.walk.transforms.is_empty());
        // Nothing after the match is the same as `endswith`, and Suricata keeps it so.
        if let Some((place, index)) = previous.filter(|_| keyword.name == "isdataat" && first.replace(' ', "") == "!1")
            && let Test::Content(pattern) = &mut self.loaded.inspections[place].tests[index].1
        {
            pattern.ends_with = true;
            return Ok(());
        }
        match previous.filter(|_| !sticky) {
            Some((place, _)) => self.loaded.inspections[place].tests.push((self.walk.place, test)),
            None => self.add_to_open_buffer(keyword, test),
        }
        self.walk.last_test = Some(keyword);
        Ok(())
    }

    fn take_prefilter(&mut self) -> Outcome {
        let keyword = self.walk.last_test.ok_or_else(|| self.conflict("prefilter needs a test before it"))?;
        let is_content =
            keyword.name.ends_with("content") || keyword.role == Role::Own && keyword.name.starts_with("file");
        if let Some((place, index)) = self.last(|test| matches!(test, Test::Content(_))).filter(|_| is_content)
            && let Test::Content(pattern) = &mut self.loaded.inspections[place].tests[index].1
        {
            pattern.marked = true;
            self.walk.other_prefilter = false;
            return Ok(());
        }
        self.walk.other_prefilter = keyword.can_prefilter();
        if keyword.can_prefilter() {
            Ok(())
        } else {
            Err(self.conflict(format!("{} cannot be a prefilter", keyword.name)))
        }
    }

    fn finish(&mut self) -> Outcome {
        self.walk.line = self.rule.line;
        let unused = self.check_transforms_used();
        let (rule, loaded, walk) = (self.rule, &mut self.loaded, &self.walk);
        if let Some((_, carriers)) = loaded.protocol.and_then(protocols::application).filter(|_| walk.any_ip_protocol) {
            loaded.ip_protocols = carriers;
        }
        loaded.inspections.iter_mut().for_each(normalise);
        let choice = fast_pattern::choose(&loaded.inspections, rule.transactional.then_some(loaded.protocol));
        let valid = validation::check(rule, loaded, walk.payload_size);

        let payload = &loaded.inspections[PAYLOAD];
        if loaded.ip_protocols.contains(TCP)
            && loaded.inspects_payload()
            && !loaded.needs_packet
            && !loaded.needs_stream
        {
            // A position counts from the start of a packet too, which the stream does not show.
            loaded.needs_packet = payload.patterns().any(Pattern::is_absolute)
                || walk.packet_tests.iter().any(|keyword| keyword.name == "stream_size");
            loaded.needs_stream = true;
        }
        let bare = !loaded.app_layer && !loaded.inspects_payload() && loaded.inspections.len() == 1;
        loaded.header_only = bare && !walk.beyond_header && loaded.direction.is_none();
        let mut tests = walk.packet_tests.iter().filter(|keyword| !keyword.suits_ip_only()).peekable();
        loaded.decoder_events_only = bare && tests.peek().is_some() && tests.all(|keyword| keyword.is_decoder_event());

        loaded.inspections.iter_mut().for_each(Inspection::propagate_limits);
        if let Some(size) = walk.payload_size {
            loaded.inspections[PAYLOAD].patterns_mut().for_each(|pattern| pattern.limit(size));
        }
        let choice = choice.filter(|_| !walk.other_prefilter);
        loaded.prefilter = choice.and_then(|choice| Prefilter::new(&loaded.inspections, choice));
        valid.and(unused)
    }
}

fn named(buffer: &str) -> Arc<Buffer> {
    Buffer::named(buffer).expect("the table has every buffer that is named here")
}

/// What some buffers do to their contents: hashes are held in one letter case, and `urilen` limits the search.
fn normalise(inspection: &mut Inspection) {
    if !inspection.transforms.is_empty() {
        return;
    }
    let uri_length = inspection
        .tests
        .iter()
        .rev()
        .find_map(|(_, test)| if let Test::UriLength(most) = test { Some(*most) } else { None });
    let buffer = inspection.buffer.clone();
    for pattern in inspection.patterns_mut() {
        match (buffer.name.as_str(), uri_length.flatten()) {
            ("ja3.hash" | "ja3s.hash" | "ssh.hassh" | "ssh.hassh.server" | "tls.cert_fingerprint", _) => {
                pattern.keyword.bytes.make_ascii_lowercase();
            }
            ("tls.cert_serial", _) => pattern.keyword.bytes.make_ascii_uppercase(),
            (_, Some(most)) => pattern.limit(most),
            _ => {}
        }
    }
}
