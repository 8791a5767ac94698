//! The options that test bytes: contents with their modifiers, patterns, and the like.

use super::{Loader, Outcome, PAYLOAD, comparison, named};
use crate::decode::skip_space;
use crate::diagnostic::excerpt;
use crate::rules::RuleErrorKind::Value;
use crate::rules::suricata::buffers::Buffer;
use crate::rules::suricata::content::{self, Pattern};
use crate::rules::suricata::inspection::Test;
use crate::rules::suricata::keywords::{Keyword, Role};
use crate::rules::suricata::protocols;
use crate::rules::{RuleError, RuleOption};
use std::sync::Arc;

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

/// The value without its `!` and its quotes.
fn unquoted(option: &RuleOption) -> &[u8] {
    match skip_space(option.value.strip_prefix(b"!").unwrap_or(&option.value)) {
        [b'"', inner @ .., b'"'] => inner,
        bare => bare,
    }
}

impl Loader<'_> {
    pub(super) fn decode(&self, option: &RuleOption) -> Result<Vec<u8>, RuleError> {
        let text = unquoted(option);
        content::decode(text).map_err(|fault| Value.at(option.line, format!("the content {} {fault}", excerpt(text))))
    }

    pub(super) fn modify_content(&mut self, option: &RuleOption) -> Outcome {
        let lacking = || self.conflict(format!("{} needs a content before it, in the same buffer", option.name));
        let (place, index) = self.last(|test| matches!(test, Test::Content(_))).ok_or_else(lacking)?;
        let inspections = &mut self.loaded.inspections;
        let marked_in_payload = option.name == "fast_pattern" && inspections[PAYLOAD].patterns().any(|one| one.marked);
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
    pub(super) fn move_content(&mut self, buffer: Arc<Buffer>, protocol: Option<&'static str>) -> Outcome {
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
    pub(super) fn take_older_content(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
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

    pub(super) fn take_pcre(&mut self, keyword: &'static Keyword) -> Outcome {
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

    pub(super) fn take_data_test(&mut self, keyword: &'static Keyword, option: &RuleOption) -> Outcome {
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

    pub(super) fn take_prefilter(&mut self) -> Outcome {
        let keyword = self.walk.last_test.ok_or_else(|| self.conflict("prefilter needs a test before it"))?;
        let is_content =
            keyword.name.ends_with("content") || keyword.role == Role::Own && keyword.name.starts_with("file");
        if let Some((place, index)) = self.last(|test| matches!(test, Test::Content(_))).filter(|_| is_content)
            && let Test::Content(pattern) = &mut self.loaded.inspections[place].tests[index].1
        {
            pattern.marked = true;
            self.walk.other_prefilter = false;
            if pattern.negated && pattern.is_placed() {
                return Err(self.conflict("a negated content cannot have both prefilter and a position"));
            }
            return Ok(());
        }
        self.walk.other_prefilter = keyword.can_prefilter();
        if keyword.can_prefilter() {
            Ok(())
        } else {
            Err(self.conflict(format!("{} cannot be a prefilter", keyword.name)))
        }
    }
}
