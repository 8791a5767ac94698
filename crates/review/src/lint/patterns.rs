//! Fast patterns that are missing, or that hit all the time.

use super::{Linter, codes};
use acscope_engines::Keyword;
use acscope_engines::print::counted;
use acscope_figures::words::spell;
use acscope_input::rules::{SHORT_PATTERN, SearchedPattern};

const REQUEST: &str = "GET / HTTP/1.1\r\nHost: www.\r\nConnection: keep-alive\r\nAccept: */*\r\nAccept-Encoding: gzip, deflate, br\r\n\
    Accept-Language: en-US,en;q=0.9\r\nReferer: https://www.\r\nCookie: \r\nPOST / HTTP/1.0\r\nCache-Control: no-cache\r\n\
    Accept: text/html,application/xhtml+xml,application/xml;q=0.9\r\nContent-Type: application/x-www-form-urlencoded\r\n\r\n";
const AGENTS: &str = "\r\nUser-Agent: Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/1\
    .0.0.0 Safari/537.36\r\nMozilla/5.0 (X11; Linux x86_64; rv:) Gecko/20100101 Firefox/ Mozilla/4.0 (compatible; MSIE \
    Mozilla/5.0 (Macintosh; Intel Mac OS X ";
const RESPONSE: &str = "HTTP/1.1 200 OK\r\nDate: GMT\r\nServer: nginx\r\nServer: Apache\r\nContent-Length: \r\nConnection: close\r\n\
    Content-Type: text/html; charset=utf-8\r\nContent-Type: application/json\r\nTransfer-Encoding: chunked\r\nSet-Cookie: \r\n\r\n";
const PAGE: &str = "<!DOCTYPE html><html><head><title></title><meta name=\"\" content=\"\"><script src=\"https://\"></script></head><body>\
    <div class=\"\"><a href=\"http://www.\"></a><img src=\"\"></div></body></html> function( return document. window. the and ";
const URIS: &str = "/index.html?id= /index.php? /images/ /static/ /api/ /favicon.ico .js .css .png .jpg .gif";
const NAMES: &str = ".www. .com .net .org .google.com .microsoft.com .in-addr.arpa";
const BINARY: &str = "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01\0\0\0\0 \x01\0\0\x01\0\0\0\0\0\0 \x03com\0\0\x01\0\x01";

/// What most traffic has in a buffer, by either sensor's name for it. These are written from the protocols' standards and
/// from what common browsers and servers send.
fn ordinary(buffer: &str) -> &'static [&'static str] {
    match buffer {
        "payload" | "pkt_data" => &[REQUEST, AGENTS, RESPONSE, PAGE, BINARY],
        "file_data" => &[PAGE, BINARY],
        "http_uri" | "http_raw_uri" => &[URIS],
        "http_user_agent" => &[AGENTS],
        "http_host" | "http_raw_host" | "dns_query" | "tls.sni" => &[NAMES],
        "http_client_body" | "http_cookie" => &[],
        _ if buffer.starts_with("http") => &[REQUEST, AGENTS, RESPONSE],
        _ => &[],
    }
}

fn is_common(pattern: &SearchedPattern) -> bool {
    let Keyword { bytes, nocase } = &pattern.keyword;
    let is_it = |part: &[u8]| if *nocase { part.eq_ignore_ascii_case(bytes) } else { part == bytes };
    ordinary(&pattern.buffer).iter().any(|text| text.as_bytes().windows(bytes.len().max(1)).any(is_it))
}

fn is_good(pattern: &SearchedPattern) -> bool {
    !pattern.negated && pattern.keyword.bytes.len() >= SHORT_PATTERN && !is_common(pattern)
}

fn quoted(pattern: &SearchedPattern) -> String {
    format!("“{}”", spell(&pattern.keyword.bytes, 40))
}

impl Linter<'_> {
    pub(super) fn check_fast_pattern(&mut self, place: usize) {
        let (rule, Some(loaded)) = (&self.parsed.rules[place], self.loaded.get(place)) else { return };
        let fast = self.loaded.fast_pattern(rule);
        let Some(fast) = fast.as_ref().filter(|fast| !fast.negated) else {
            let is_chosen = rule.options.iter().any(|option| option.name == "prefilter");
            let reads_bytes = rule
                .options
                .iter()
                .any(|option| ["content", "uricontent", "pcre", "regex", "byte_test"].contains(&option.name.as_str()));
            if reads_bytes && !is_chosen {
                let cause = if fast.is_some() { "its only contents are negated" } else { loaded.reason };
                self.report(place, rule.line, &codes::NO_FAST_PATTERN, &format!("No fast pattern wakes this rule, since {cause}; so it is checked on all traffic that its header fits"));
            }
            return;
        };
        let (length, name) =
            (fast.keyword.bytes.len(), format!("The fast pattern {} in {}", quoted(fast), fast.buffer));
        let fault = match () {
            () if fast.content.is_none() => return,
            () if length < SHORT_PATTERN => {
                Some((&codes::SHORT, format!("{name} has only {}, so it hits all the time", counted(length, "byte"))))
            }
            () if is_common(fast) => Some((&codes::COMMON, format!("{name} is in most ordinary traffic"))),
            // A rule's author may know that a short content is the rare one, so only a far longer one is pointed out.
            () if length < 2 * SHORT_PATTERN
                && rule.contents.iter().any(|other| other.keyword.bytes.len() >= 4 * length) =>
            {
                None
            }
            () => return,
        };
        if let Some((code, reason)) = fault {
            self.report(place, fast.line, code, &reason);
        }
        let wanted = if is_good(fast) { 4 * length } else { 0 };
        let others = self.loaded.remarked(rule).into_iter().filter_map(|mut variant| variant.searched.pop());
        let better = others
            .filter(|other| is_good(other) && other.keyword.bytes.len() >= wanted)
            .max_by_key(|other| other.keyword.bytes.len());
        if let Some(better) = better {
            let reason = format!(
                "The sensor searches for {}, though {} in {} is likely to be rarer",
                quoted(fast),
                quoted(&better),
                better.buffer
            );
            self.report(place, fast.line, &codes::UNMARKED, &reason).remedy =
                format!("Mark {} fast_pattern, and no other.", quoted(&better));
        }
    }
}
