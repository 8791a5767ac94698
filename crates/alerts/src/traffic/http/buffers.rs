//! The buffers that each sensor makes of an HTTP message.

use super::{Parts, uri};
use crate::traffic::occasion::{Buffers, Text};
use flate2::read::{DeflateDecoder, GzDecoder, ZlibDecoder};
use std::borrow::Cow;
use std::io::Read;

/// Suricata's stock limit on the bytes of a body that it inspects.
const BODY_LIMIT: usize = 100 << 10;
/// What it waits for before it inspects a request's body and a response's. The rest it sees through a moving window.
const FIRST_WINDOWS: [usize; 2] = [32 << 10, 40 << 10];
/// Snort cuts a body into sections of about this size, and inspects all of them.
const SNORT_SECTION: usize = 14_000;
const SNORT_BODY_LIMIT: usize = 16 << 20;

const OF_SURICATA: &[&str] = &[
    "http_uri",
    "http_raw_uri",
    "http_request_line",
    "http_response_line",
    "http_client_body",
    "file_data",
    "http_header",
    "http_raw_header",
    "http_request_header",
    "http_response_header",
    "http_header_names",
    "http_accept",
    "http_accept_enc",
    "http_accept_lang",
    "http_referer",
    "http_connection",
    "http_content_len",
    "http_content_type",
    "http.server",
    "http.location",
    "http_protocol",
    "http_start",
    "http_method",
    "http_cookie",
    "http_user_agent",
    "http_host",
    "http_raw_host",
    "http_stat_msg",
    "http_stat_code",
];
const OF_SNORT: &[&str] = &[
    "http_uri",
    "http_raw_uri",
    "http_method",
    "http_header",
    "http_raw_header",
    "http_cookie",
    "http_raw_cookie",
    "http_client_body",
    "file_data",
    "http_stat_code",
    "http_stat_msg",
    "http_version",
];
/// Suricata's buffers that hold one header's value.
const SINGLE_HEADERS: [(&str, &str); 10] = [
    ("http_accept", "accept"),
    ("http_accept_enc", "accept-encoding"),
    ("http_accept_lang", "accept-language"),
    ("http_referer", "referer"),
    ("http_connection", "connection"),
    ("http_content_len", "content-length"),
    ("http_content_type", "content-type"),
    ("http.server", "server"),
    ("http.location", "location"),
    ("http_user_agent", "user-agent"),
];

/// Whether the message is whole and in its first window decides how much of a body is certain.
fn body<'a>(mut bytes: Cow<'a, [u8]>, parts: &Parts, is_snort: bool) -> Text<'a> {
    let (limit, window) = if is_snort {
        (SNORT_BODY_LIMIT, SNORT_SECTION)
    } else {
        (BODY_LIMIT, FIRST_WINDOWS[usize::from(parts.status.is_some())])
    };
    match &mut bytes {
        Cow::Borrowed(bytes) => *bytes = &bytes[..bytes.len().min(limit)],
        Cow::Owned(bytes) => bytes.truncate(limit),
    }
    let certain = if parts.is_complete || bytes.len() >= window { bytes.len().min(window) } else { 0 };
    Text { bytes, certain: 0..certain, cuts: None }
}

/// None if it is packed in a way that is not read.
fn unpacked<'a>(parts: &Parts<'a>, is_snort: bool) -> Option<Cow<'a, [u8]>> {
    let limit = if is_snort { SNORT_BODY_LIMIT } else { BODY_LIMIT };
    let read = |reader: &mut dyn Read| {
        let mut bytes = Vec::new();
        reader.take(limit as u64).read_to_end(&mut bytes).ok().map(|_| bytes.into())
    };
    let packed = &parts.body[..];
    match &parts.header("content-encoding").unwrap_or_default().to_ascii_lowercase()[..] {
        b"" | b"identity" | b"none" => Some(parts.body.clone()),
        b"gzip" | b"x-gzip" => read(&mut GzDecoder::new(packed)),
        b"deflate" => read(&mut ZlibDecoder::new(packed)).or_else(|| read(&mut DeflateDecoder::new(packed))),
        _ => None,
    }
}

fn put_bodies<'a>(buffers: &mut Buffers<'a>, parts: &Parts<'a>, is_snort: bool) {
    if parts.body.is_empty() {
        return;
    }
    let is_request = parts.method.is_some();
    let is_multipart =
        parts.header("content-type").is_some_and(|kind| kind.to_ascii_lowercase().starts_with(b"multipart/"));
    let is_file = if is_request {
        !is_multipart && matches!(parts.method, Some("POST" | "PUT"))
    } else {
        parts.status != Some(206)
    };
    let bytes = unpacked(parts, is_snort);
    // Snort decodes a request's body as it does a URI.
    let is_plain = !is_snort
        || bytes.as_ref().is_some_and(|bytes| bytes.iter().all(|&byte| byte.is_ascii() && !b"%+".contains(&byte)));
    for (name, is_known) in
        [("file_data", is_file), ("http_client_body", is_plain)].into_iter().take(1 + usize::from(is_request))
    {
        match bytes.clone().filter(|_| is_known) {
            Some(bytes) => buffers.present.push((name, body(bytes, parts, is_snort))),
            None => buffers.unknown.push(name),
        }
    }
}

fn without_line_end(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)
}

fn put_host(buffers: &mut Buffers, parts: &Parts, uri: &[u8]) {
    let authority = uri::split_authority(uri).0;
    if parts.method == Some("CONNECT") {
        return buffers.unknown.extend(["http_host", "http_raw_host"]);
    }
    let Some(written) = authority.map(<[u8]>::to_vec).or_else(|| parts.header("host")) else { return };
    let name = written.split(|&byte| byte == b':').next().unwrap_or_default();
    let is_plain =
        written.iter().all(|byte| byte.is_ascii_alphanumeric() || b".-_:".contains(byte)) && !name.ends_with(b".");
    buffers.put_if_known("http_host", is_plain.then(|| name.to_ascii_lowercase()));
    buffers.put_if_known(
        "http_raw_host",
        if authority.is_some() { is_plain.then(|| name.to_vec()) } else { Some(written) },
    );
}

fn put_suricatas<'a>(buffers: &mut Buffers<'a>, parts: &Parts<'a>, line: &'a [u8], raw: &'a [u8], cookie: &str) {
    let is_request = parts.method.is_some();
    let (mut block, mut names, mut start) = (Vec::new(), b"\r\n".to_vec(), [line, b"\r\n"].concat());
    for (place, header) in parts.headers.iter().enumerate() {
        if parts.headers[..place].iter().any(|earlier| earlier.name.eq_ignore_ascii_case(header.name)) {
            continue;
        }
        let written = [header.name.as_bytes(), b": ", &parts.header(header.name).unwrap_or_default()].concat();
        let ended = written.iter().chain(b"\r\n");
        block.extend(ended.clone().filter(|_| !header.name.eq_ignore_ascii_case(cookie)));
        start.extend(ended);
        names.extend(header.name.bytes().chain(*b"\r\n"));
        buffers.put(if is_request { "http_request_header" } else { "http_response_header" }, written);
    }
    if !block.is_empty() {
        buffers.put("http_header", block);
    }
    if !parts.headers.is_empty() {
        buffers.put("http_header_names", [&names[..], b"\r\n"].concat());
    }
    buffers.put("http_start", [&start[..], b"\r\n"].concat());
    buffers.put("http_raw_header", raw);
    if parts.is_complete && parts.header("transfer-encoding").is_some() {
        // It is inspected again with the trailers, even if they are only an empty line.
        buffers.put("http_raw_header", [raw, b"\r\n"].concat());
    }
    buffers.put(if is_request { "http_request_line" } else { "http_response_line" }, line);
    for (buffer, name) in SINGLE_HEADERS.into_iter().chain([("http_cookie", cookie)]) {
        parts.header(name).into_iter().for_each(|value| buffers.put(buffer, value));
    }
    parts.uri.into_iter().for_each(|uri| put_host(buffers, parts, uri.as_bytes()));
    if parts.has_trailers {
        buffers.unknown.extend([
            "http_header",
            "http_raw_header",
            "http_header_names",
            "http_start",
            "http_request_header",
            "http_response_header",
        ]);
    }
}

fn put_snorts<'a>(buffers: &mut Buffers<'a>, parts: &Parts<'a>, raw: &'a [u8], cookie: &str) {
    // Snort decodes these as it does a URI, which changes nothing unless they have such bytes.
    let if_plain =
        |bytes: Vec<u8>| bytes.iter().all(|&byte| byte.is_ascii() && !b"%+".contains(&byte)).then_some(bytes);
    let is_cookie = |line: &&[u8]| {
        line.split(|&byte| byte == b':').next().is_some_and(|name| name.eq_ignore_ascii_case(cookie.as_bytes()))
    };
    if !parts.headers.is_empty() {
        buffers.put("http_raw_header", raw);
        let lines = raw.split_inclusive(|&byte| byte == b'\n').filter(|line| !is_cookie(line));
        buffers.put_if_known("http_header", if_plain(lines.flatten().copied().collect()));
    }
    match (parts.header(cookie), raw.split(|&byte| byte == b'\n').filter(is_cookie).count()) {
        (Some(value), 1) => {
            buffers.put_if_known("http_cookie", if_plain(value.clone()));
            buffers.put("http_raw_cookie", value);
        }
        (Some(_), _) => buffers.unknown.extend(["http_cookie", "http_raw_cookie"]),
        (None, _) => {}
    }
}

pub(super) fn of(parts: Parts<'_>, is_snort: bool) -> Buffers<'_> {
    let mut buffers = Buffers { read: names(is_snort), ..Buffers::default() };
    let head = parts.head.trim_ascii_start();
    let (line, raw) = head.split_at(memchr::memchr(b'\n', head).map_or(head.len(), |end| end + 1));
    // Suricata keeps the end of a response's line, and not of a request's.
    let (kept, line) = (if parts.method.is_some() { line.trim_ascii_end() } else { line }, without_line_end(line));
    let version = if is_snort { "http_version" } else { "http_protocol" };
    let words = if parts.method.is_some() {
        ["http_method", "http_raw_uri", version]
    } else {
        [version, "http_stat_code", "http_stat_msg"]
    };
    for (name, word) in words.into_iter().zip(line.splitn(3, |&byte| byte == b' ')).filter(|(_, word)| !word.is_empty())
    {
        buffers.put(name, word);
    }
    parts.uri.into_iter().for_each(|uri| buffers.put_if_known("http_uri", uri::normalised(uri.as_bytes(), is_snort)));
    let cookie = if parts.method.is_some() { "cookie" } else { "set-cookie" };
    if is_snort {
        put_snorts(&mut buffers, &parts, without_line_end(without_line_end(raw)), cookie)
    } else {
        put_suricatas(&mut buffers, &parts, kept, raw, cookie)
    }
    put_bodies(&mut buffers, &parts, is_snort);
    buffers
}

pub(in crate::traffic) fn names(is_snort: bool) -> &'static [&'static str] {
    if is_snort { OF_SNORT } else { OF_SURICATA }
}
