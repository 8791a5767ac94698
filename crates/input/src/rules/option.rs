//! What each option means for its rule.

use super::RuleErrorKind::{Syntax, Value};
use super::body::RawOption;
use super::position::integer;
use super::{Bound, Content, Pcre, Position, Rule, RuleError, RuleOption};
use crate::Dialect;
use crate::content::{Quoted, read_quoted, split_quoted};
use crate::decode::{mentions, skip_space, string};
use crate::diagnostic::{Log, excerpt};
use acscope_engines::Keyword;
use acscope_engines::regex::pcre;

/// Options that pick a buffer, beside those that start with `http_` or hold a dot.
const BUFFERS: &[&str] = &[
    "file_data",
    "base64_data",
    "dce_stub_data",
    "js_data",
    "vba_data",
    "sip_header",
    "sip_body",
    "dns_query",
    "tls_sni",
    "tls_cert_subject",
    "tls_cert_issuer",
    "tls_cert_serial",
    "tls_cert_fingerprint",
    "ssh_proto",
    "ssh_software",
    "ja3_hash",
    "ja3_string",
    "modbus_data",
    "dnp3_data",
];
/// Options that look like buffers and only test something.
const NOT_BUFFERS: &[&str] = &["http_encode", "http_version_match", "http_num_headers", "http_header_test"];
/// Buffers that Snort 2 and Suricata name after the content.
const TRAILING_BUFFERS: &[&str] = &[
    "http_uri",
    "http_raw_uri",
    "http_header",
    "http_raw_header",
    "http_cookie",
    "http_raw_cookie",
    "http_method",
    "http_client_body",
    "http_server_body",
    "http_stat_code",
    "http_stat_msg",
    "http_user_agent",
    "http_host",
    "http_raw_host",
];
const POSITIONS: &[&str] = &["depth", "offset", "distance", "within", "rawbytes"];

pub(super) fn is_trailing_buffer(name: &str) -> bool {
    TRAILING_BUFFERS.contains(&name)
}

fn number<T: TryFrom<i64>>(line: u32, name: &str, value: &[u8]) -> Result<T, RuleError> {
    let text = string(value);
    let number = text.parse().ok().or_else(|| integer(&text)).and_then(|number| T::try_from(number).ok());
    number.ok_or_else(|| Value.at(line, format!("{name} needs a whole number, not {}", excerpt(value))))
}

pub(super) fn entries(value: &[u8]) -> impl Iterator<Item = String> {
    value.split(|&byte| byte == b',').map(string).filter(|entry| !entry.is_empty())
}

/// The names and values in Snort 3's `,depth 4,nocase`.
pub(super) fn suffixes(text: &[u8]) -> impl Iterator<Item = (String, String)> {
    entries(text).map(|suffix| {
        let (name, value) = suffix.split_once([' ', '\t', ':']).unwrap_or((&suffix, ""));
        (name.into(), value.trim().into())
    })
}

/// Refuses an option that has swallowed one that bears on the keywords.
fn check_not_run_together(line: u32, name: &str, value: &[u8]) -> Result<(), RuleError> {
    let outside = split_quoted(value).map_or(value, |(_, rest)| rest);
    let outside = outside.split(|&byte| byte == b'"').next().unwrap_or(outside).trim_ascii_end();
    let last_word = outside.rsplit(|byte| b" \t".contains(byte)).next().unwrap_or(outside);
    // A pattern may hold any text, so there only a whole option after its flags counts.
    let after_pattern = || split_quoted(value).is_some_and(|(pattern, _)| pcre::body(pattern).is_some());
    let swallowed = mentions(last_word, "content:") && value.contains(&b'"') && (name != "pcre" || after_pattern())
        || POSITIONS.contains(&name) && mentions(last_word, "nocase");
    if swallowed || name.contains([' ', '\t', '"']) {
        return Err(
            Syntax.at(line, format!("a ; or : is missing in the option that starts {}", excerpt(name.as_bytes())))
        );
    }
    Ok(())
}

impl Content {
    pub(crate) fn new(line: u32, bytes: Vec<u8>, negated: bool) -> Self {
        let keyword = Keyword { bytes, nocase: false };
        Self {
            line,
            keyword,
            negated,
            buffer: None,
            marked: false,
            position: Position::default(),
            snort2_bytes: None,
            cut_offset: 0,
            cut_length: None,
            trailing_buffer: None,
        }
    }

    /// Reads Snort 3's `,depth 4,nocase`.
    pub(crate) fn take_suffixes(&mut self, text: &[u8]) -> Result<(), RuleError> {
        let mut width = 1;
        let mut little_endian = false;
        for (name, value) in suffixes(text) {
            match (name.to_ascii_lowercase().as_str(), value.as_str()) {
                ("width", "16") => width = 2,
                ("width", "32") => width = 4,
                ("endian", order) => little_endian = order == "little",
                (name, value) => self.modify(self.line, name, value.as_bytes())?,
            }
        }
        if width > 1 {
            let place = if little_endian { 0 } else { width - 1 };
            let wide = |&byte: &u8| (0..width).map(move |index| if index == place { byte } else { 0 });
            self.keyword.bytes = self.keyword.bytes.iter().flat_map(wide).collect();
            self.cut_offset *= width;
            self.cut_length = self.cut_length.map(|length| length * width);
        }
        Ok(())
    }

    fn modify(&mut self, line: u32, name: &str, value: &[u8]) -> Result<(), RuleError> {
        let count = |value| number::<u16>(line, name, value).map(usize::from);
        self.marked |= name.starts_with("fast_pattern");
        match name {
            "nocase" => self.keyword.nocase = true,
            "offset" => self.position.offset = Some(Bound::parse(value)),
            "depth" => self.position.depth = Some(Bound::parse(value)),
            "distance" => self.position.distance = Some(Bound::parse(value)),
            "within" => self.position.within = Some(Bound::parse(value)),
            "startswith" => self.position.starts_with = true,
            "endswith" => self.position.ends_with = true,
            "fast_pattern_offset" => self.cut_offset = count(value)?,
            "fast_pattern_length" => self.cut_length = Some(count(value)?),
            "fast_pattern" => {
                if let Some(comma) = value.iter().position(|&byte| byte == b',') {
                    self.cut_offset = count(&value[..comma])?;
                    self.cut_length = Some(count(&value[comma + 1..])?);
                }
            }
            _ => {}
        }
        if self.cut_offset >= self.keyword.bytes.len() {
            let cause = format!("the fast pattern starts at byte {}, past the end of its content", self.cut_offset);
            return Err(Value.at(line, cause));
        }
        Ok(())
    }
}

impl Rule {
    /// Applies one option; an unknown one is fine.
    pub(crate) fn take_option(
        &mut self,
        option: &RawOption,
        dialect: Option<Dialect>,
        log: &mut Log,
    ) -> Result<(), RuleError> {
        let line = option.line;
        let mut parts = option.text.splitn(2, |&byte| byte == b':');
        let mut name = string(parts.next().unwrap_or_default());
        if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            self.object(Some(Dialect::Snort3), line, "the name of an option must be in lower case");
            name.make_ascii_lowercase();
        }
        let value = skip_space(parts.next().unwrap_or_default());
        self.options.push(RuleOption { line, name: name.clone(), value: value.to_vec() });
        let name = name.as_str();
        if matches!(name, "content" | "uricontent") {
            let quoted = read_quoted(line, value, dialect, log)?;
            return self.take_content(line, name == "uricontent", quoted);
        }
        match check_not_run_together(line, name, value) {
            Err(error) if name == "msg" && dialect == Some(Dialect::Suricata) && value.ends_with(b"\"") => {
                log.warn(line, format!("{error}; Suricata takes it all for the message"));
            }
            checked => checked?,
        }
        if !name.chars().all(|character| character.is_ascii_alphanumeric() || "_.-".contains(character)) {
            log.warn(
                line,
                format!("{} is no option; a ; inside a value must be written \\;", excerpt(name.as_bytes())),
            );
        }
        self.signs.see_option(name, value, self.contents.len());
        match name {
            "nocase" | "fast_pattern" | "fast_pattern_offset" | "fast_pattern_length" => match self.contents.last_mut()
            {
                _ if self.signs.after_hash => {}
                Some(content) => content.modify(line, name, value)?,
                None => log.warn(line, format!("{name} follows no content, so it does nothing")),
            },
            "offset" | "depth" | "distance" | "within" | "startswith" | "endswith" => {
                if let Some(content) = self.contents.last_mut().filter(|_| !self.signs.after_hash) {
                    content.modify(line, name, value)?;
                }
            }
            "protected_content" => log.warn(line, "protected_content is a hash, not a string, so it is skipped"),
            "pcre" => match Pcre::parse(line, value) {
                Some(pcre) => self.pcres.push(pcre),
                None => {
                    log.warn(line, format!("the pcre {} is not in double quotes, so it is skipped", excerpt(value)))
                }
            },
            "msg" => {
                let message =
                    string(split_quoted(value).filter(|(_, rest)| rest.is_empty()).map_or(value, |(inner, _)| inner));
                self.message = match message.contains('\\') {
                    true => message.replace("\\\"", "\"").replace("\\;", ";").replace("\\:", ":").replace("\\\\", "\\"),
                    false => message,
                };
            }
            "sid" => self.sid = number(line, name, value).ok(),
            "gid" => self.gid = number(line, name, value).ok(),
            "rev" => self.rev = number(line, name, value).ok(),
            "classtype" => self.classtype = string(value),
            "flow" => self.flow = string(value),
            "itype" => self.header.icmp_type = Some(string(value)),
            "service" => self.services.extend(entries(value)),
            "metadata" => {
                self.services
                    .extend(entries(value).filter_map(|entry| Some(entry.strip_prefix("service ")?.trim().into())));
                self.metadata.extend(entries(value));
            }
            "pkt_data" | "raw_data" => self.sticky_buffer = None,
            _ => self.take_buffer(name, value),
        }
        Ok(())
    }

    fn take_content(&mut self, line: u32, in_uri: bool, quoted: Quoted) -> Result<(), RuleError> {
        if !(quoted.rest.is_empty() || quoted.rest.starts_with(b",")) || quoted.rest.contains(&b'"') {
            return Err(Syntax.at(line, format!("a ; is missing after a content, before {}", excerpt(quoted.rest))));
        }
        let mut content = Content::new(line, quoted.bytes, quoted.negated);
        content.snort2_bytes = quoted.snort2_bytes;
        content.take_suffixes(quoted.rest)?;
        content.buffer = self.sticky_buffer.clone();
        content.trailing_buffer = in_uri.then(|| "http_uri".into());
        self.signs.see_content(in_uri, !quoted.rest.is_empty());
        self.contents.push(content);
        Ok(())
    }

    fn take_buffer(&mut self, name: &str, value: &[u8]) {
        let dotted = name.contains('.') && value.is_empty();
        if !(dotted || BUFFERS.contains(&name) || name.starts_with("http_") && !NOT_BUFFERS.contains(&name)) {
            return;
        }
        if let Some(content) = self.contents.last_mut().filter(|_| is_trailing_buffer(name)) {
            content.trailing_buffer = Some(name.into());
        }
        // Suricata's dotted names stay dotted until the dialect is known, since they are sticky in any case.
        self.sticky_buffer = Some(name.into());
    }
}
