//! What each option means for its rule.

use super::body::RawOption;
use super::{Content, Pcre, Rule};
use crate::content::{read_quoted, split_quoted};
use crate::decode::{mentions, skip_space, string};
use crate::diagnostic::{Log, excerpt};
use acscope_engines::Keyword;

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

fn number<T: std::str::FromStr>(name: &str, value: &[u8]) -> Result<T, String> {
    string(value).parse().map_err(|_| format!("{name} needs a whole number, not {}", excerpt(value)))
}

fn entries(value: &[u8]) -> impl Iterator<Item = String> {
    value.split(|&byte| byte == b',').map(string).filter(|entry| !entry.is_empty())
}

/// Refuses an option that has swallowed one that bears on the keywords.
fn check_not_run_together(name: &str, value: &[u8]) -> Result<(), String> {
    let outside = split_quoted(value).map_or(value, |(_, rest)| rest);
    let outside = outside.split(|&byte| byte == b'"').next().unwrap_or(outside).trim_ascii_end();
    let last_word = outside.rsplit(|byte| b" \t".contains(byte)).next().unwrap_or(outside);
    let swallowed = mentions(last_word, "content:") && value.contains(&b'"')
        || POSITIONS.contains(&name) && mentions(last_word, "nocase");
    if swallowed || name.contains([' ', '\t', '"']) {
        return Err(format!("a ; or : is missing in the option that starts {}", excerpt(name.as_bytes())));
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
            snort2_bytes: None,
            cut_offset: 0,
            cut_length: None,
            trailing_buffer: None,
        }
    }

    /// Reads Snort 3's `,depth 4,nocase`.
    pub(crate) fn take_suffixes(&mut self, suffixes: &[u8]) -> Result<(), String> {
        for suffix in entries(suffixes) {
            let (name, value) = suffix.split_once([' ', '\t', ':']).unwrap_or((&suffix, ""));
            self.modify(&name.to_ascii_lowercase(), value.as_bytes())?;
        }
        Ok(())
    }

    fn modify(&mut self, name: &str, value: &[u8]) -> Result<(), String> {
        match name {
            "nocase" => self.keyword.nocase = true,
            "fast_pattern_offset" => self.cut_offset = number(name, value)?,
            "fast_pattern_length" => self.cut_length = Some(number(name, value)?),
            "fast_pattern" => {
                self.marked = true;
                if let Some(comma) = value.iter().position(|&byte| byte == b',') {
                    self.cut_offset = number(name, &value[..comma])?;
                    self.cut_length = Some(number(name, &value[comma + 1..])?);
                }
            }
            _ => {}
        }
        if self.cut_offset >= self.keyword.bytes.len() {
            return Err(format!("the fast pattern starts at byte {}, past the end of its content", self.cut_offset));
        }
        Ok(())
    }
}

impl Rule {
    /// Applies one option; an unknown one is fine.
    pub(crate) fn take_option(&mut self, option: &RawOption, log: &mut Log) -> Result<(), String> {
        let mut parts = option.text.splitn(2, |&byte| byte == b':');
        let name = string(parts.next().unwrap_or_default()).to_ascii_lowercase();
        let name = name.as_str();
        let value = skip_space(parts.next().unwrap_or_default());
        if matches!(name, "content" | "uricontent") {
            return self.take_content(option.line, name == "uricontent", value, log);
        }
        check_not_run_together(name, value)?;
        self.signs.see_option(name, value, self.contents.len());
        match name {
            "nocase" | "fast_pattern" | "fast_pattern_offset" | "fast_pattern_length" => match self.contents.last_mut()
            {
                _ if self.signs.after_hash => {}
                Some(content) => content.modify(name, value)?,
                None => log.warn(option.line, format!("{name} follows no content, so it does nothing")),
            },
            "protected_content" => log.warn(option.line, "protected_content is a hash, not a string, so it is skipped"),
            "pcre" => {
                let negated = value.starts_with(b"!");
                if let [b'"', source @ .., b'"'] = skip_space(&value[usize::from(negated)..]) {
                    self.pcres.push(Pcre { line: option.line, source: source.to_vec(), negated });
                }
            }
            "msg" => {
                let message =
                    string(split_quoted(value).filter(|(_, rest)| rest.is_empty()).map_or(value, |(inner, _)| inner));
                self.message =
                    message.replace("\\\"", "\"").replace("\\;", ";").replace("\\:", ":").replace("\\\\", "\\");
            }
            "sid" => self.sid = number(name, value).ok(),
            "gid" => self.gid = number(name, value).ok(),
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

    fn take_content(&mut self, line: u32, in_uri: bool, value: &[u8], log: &mut Log) -> Result<(), String> {
        let quoted = read_quoted(value, &mut |warning| log.warn(line, warning))?;
        if !(quoted.rest.is_empty() || quoted.rest.starts_with(b",")) || quoted.rest.contains(&b'"') {
            return Err(format!("a ; is missing after a content, before {}", excerpt(quoted.rest)));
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
