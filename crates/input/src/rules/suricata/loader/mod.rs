//! Walks a rule's options as Suricata does, sorting its tests into buffers.

mod buffers;
mod bytes;
mod flow;

use super::buffers::Buffer;
use super::content::Pattern;
use super::fast_pattern::{self, Prefilter};
use super::inspection::{Inspection, Test};
use super::keywords::{Keyword, Role, Takes};
use super::protocols::{self, IpProtocols, TCP};
use super::{SuricataRule, requires, validation};
use crate::Dialect;
use crate::decode::skip_space;
use crate::diagnostic::excerpt;
use crate::rules::RuleErrorKind::{Conflict, Header, Skipped, Syntax, UnknownOption, Value};
use crate::rules::body::first_semicolon;
use crate::rules::position::integer;
use crate::rules::{Direction, Rule, RuleError, RuleOption};
use std::sync::Arc;

const ACTIONS: &[&str] = &["alert", "config", "drop", "pass", "reject", "rejectboth", "rejectdst", "rejectsrc"];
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
