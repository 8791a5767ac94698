//! Which dialect a file is in, and what follows from that.

use super::option::is_trailing_buffer;
use super::snort3::Snort3Rule;
use super::suricata::SuricataRule;
use super::{Rule, SearchedPattern, fast_pattern};
use crate::Dialect;
use crate::decode::mentions;

const SURICATA_OPTIONS: &[&str] = &[
    "startswith",
    "endswith",
    "bsize",
    "dns_query",
    "tls_sni",
    "http_user_agent",
    "http_host",
    "xbits",
    "dotprefix",
    "geoip",
    "iprep",
    "dataset",
    "flowint",
    "filestore",
    "prefilter",
    "app-layer-protocol",
    "app-layer-event",
    "decode-event",
];
const SNORT3_OPTIONS: &[&str] = &["service", "bufferlen", "http_param", "raw_data", "js_data", "rem", "regex"];
const SEPARATE_MODIFIERS: &[&str] = &["nocase", "depth", "offset", "distance", "within", "fast_pattern", "rawbytes"];

/// What one rule shows of its dialect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signs {
    pub snort3: bool,
    pub suricata: bool,
    /// Modifiers are options of their own, as in Snort 2 and Suricata.
    separate: bool,
    /// The last thing that bears on buffers is an HTTP buffer with nothing sought in it, so it must look backward.
    dangling_buffer: bool,
    /// The last content is a `protected_content`, whose modifiers belong to no keyword.
    pub after_hash: bool,
}

impl Signs {
    pub fn see_content(&mut self, in_uri: bool, has_suffixes: bool) {
        self.separate |= in_uri;
        self.snort3 |= has_suffixes;
        (self.dangling_buffer, self.after_hash) = (false, false);
    }

    pub fn see_option(&mut self, name: &str, value: &[u8], contents: usize) {
        self.suricata |= name.contains('.') || SURICATA_OPTIONS.contains(&name);
        self.suricata |= name == "metadata" && mentions(value, "created_at");
        self.snort3 |= SNORT3_OPTIONS.contains(&name) || is_trailing_buffer(name) && contents == 0;
        self.separate |= SEPARATE_MODIFIERS.contains(&name);
        self.dangling_buffer = is_trailing_buffer(name) || self.dangling_buffer && name != "pcre";
        self.after_hash |= name == "protected_content";
    }
}

/// The dialect with the most signs, if there are any.
pub fn detect<'a>(rules: impl Iterator<Item = &'a Rule> + Clone) -> Option<Dialect> {
    let count = |shows: fn(&Signs) -> bool| rules.clone().filter(|rule| shows(&rule.signs)).count();
    let snort3 = count(|signs| signs.snort3);
    let suricata = count(|signs| signs.suricata);
    let older = count(|signs| !signs.snort3 && (signs.separate || signs.dangling_buffer || signs.suricata));
    match () {
        () if snort3 + older == 0 => None,
        () if snort3 >= older => Some(Dialect::Snort3),
        () if suricata > 0 => Some(Dialect::Suricata),
        () => Some(Dialect::Snort2),
    }
}

/// Settles each content's buffer and the rule's fast pattern.
pub fn apply(rule: &mut Rule, dialect: Dialect) {
    let mut sticky = None;
    for content in &mut rule.contents {
        if let Some(bytes) =
            content.snort2_bytes.take().filter(|bytes| dialect != Dialect::Snort3 && content.cut_offset < bytes.len())
        {
            content.keyword.bytes = bytes;
        }
        let trailing = content.trailing_buffer.take();
        if dialect != Dialect::Snort3 {
            if !content.buffer.as_deref().is_some_and(is_trailing_buffer) {
                sticky = content.buffer.take();
            }
            content.buffer = trailing.or(sticky.clone());
        }
        content.buffer = content.buffer.take().map(|name| name.replace('.', "_"));
    }
    rule.searched = match dialect {
        Dialect::Snort2 => Vec::from_iter(fast_pattern::choose_as_snort2(&rule.contents)),
        Dialect::Snort3 => Snort3Rule::new(rule).searched,
        Dialect::Suricata => Vec::from_iter(SuricataRule::new(rule).prefilter.map(|prefilter| prefilter.pattern)),
    };
    rule.searched.shrink_to_fit();
    rule.fast_pattern = rule.searched.first().and_then(SearchedPattern::fast_pattern);
}
