//! Cuts the two streams of an HTTP/1 connection into messages.

mod buffers;
mod uri;

pub(super) use buffers::names as buffer_names;

use super::Message;
use httparse::{EMPTY_HEADER, Header, Request, Response, Status};
use std::borrow::Cow;

const MOST_HEADERS: usize = 200;

/// A message as it was sent.
struct Parts<'a> {
    /// The start line and the headers, with the empty line after them.
    head: &'a [u8],
    headers: Vec<Header<'a>>,
    method: Option<&'a str>,
    uri: Option<&'a str>,
    status: Option<u16>,
    body: Cow<'a, [u8]>,
    is_complete: bool,
    has_trailers: bool,
}

impl<'a> Parts<'a> {
    fn read(bytes: &'a [u8], is_request: bool) -> Option<Self> {
        let mut room = [EMPTY_HEADER; MOST_HEADERS];
        let (status, method, uri, code, headers) = if is_request {
            let mut request = Request::new(&mut room);
            (request.parse(bytes), request.method, request.path, None, request.headers.to_vec())
        } else {
            let mut response = Response::new(&mut room);
            (response.parse(bytes), None, None, response.code, response.headers.to_vec())
        };
        let Ok(Status::Complete(length)) = status else { return None };
        let head = &bytes[..length];
        Some(Self {
            head,
            headers,
            method,
            uri,
            status: code,
            body: Cow::default(),
            is_complete: true,
            has_trailers: false,
        })
    }

    /// The values of a header, with commas between.
    fn header(&self, name: &str) -> Option<Vec<u8>> {
        let values: Vec<&[u8]> = self
            .headers
            .iter()
            .filter(|header| header.name.eq_ignore_ascii_case(name))
            .map(|header| header.value)
            .collect();
        (!values.is_empty()).then(|| values.join(&b", "[..]))
    }

    /// Takes its body from the bytes after its head, and returns how many that are; none if they make no sense.
    fn read_body(&mut self, rest: &'a [u8]) -> Option<usize> {
        let length = match (self.header("transfer-encoding"), self.header("content-length")) {
            (Some(coding), _) => return coding.eq_ignore_ascii_case(b"chunked").then(|| self.read_chunks(rest))?,
            (None, Some(length)) => str::from_utf8(&length).ok()?.parse().ok()?,
            (None, None) if self.status.is_some() => rest.len(),
            (None, None) => 0,
        };
        (self.body, self.is_complete) = (rest[..rest.len().min(length)].into(), length <= rest.len());
        Some(self.body.len())
    }

    fn read_chunks(&mut self, all: &[u8]) -> Option<usize> {
        let mut rest = all;
        self.is_complete = false;
        while let Status::Complete((start, size)) = httparse::parse_chunk_size(rest).ok()? {
            rest = &rest[start..];
            if size == 0 {
                let mut room = [EMPTY_HEADER; MOST_HEADERS];
                let Status::Complete((length, trailers)) = httparse::parse_headers(rest, &mut room).ok()? else {
                    break;
                };
                (self.is_complete, self.has_trailers) = (true, !trailers.is_empty());
                return Some(all.len() - rest.len() + length);
            }
            let chunk = rest.split_off(..size.min(rest.len() as u64) as usize)?;
            self.body.to_mut().extend_from_slice(chunk);
            rest = if rest.len() < 2 { &[] } else { rest.strip_prefix(b"\r\n")? };
        }
        Some(all.len())
    }
}

/// The messages of both sides, as far as they can be read.
#[derive(Default)]
pub(super) struct Exchange<'a> {
    pub messages: [Vec<Message<'a>>; 2],
    /// It goes on in another protocol after them.
    pub is_upgraded: bool,
}

pub(super) fn read<'a>(streams: [&'a [u8]; 2], is_snort: bool) -> Exchange<'a> {
    let mut exchange = Exchange::default();
    let mut starts = [0; 2];
    let mut take = |side: usize, has_body: &dyn Fn(&Parts) -> bool| {
        let rest = &streams[side][starts[side]..];
        let mut parts = Parts::read(rest, side == 0)?;
        let body = if has_body(&parts) { parts.read_body(&rest[parts.head.len()..])? } else { 0 };
        let (start, head_end, method, status) =
            (starts[side], starts[side] + parts.head.len(), parts.method, parts.status);
        starts[side] = head_end + body;
        // Suricata forgets an interim response once the final one comes.
        let is_doubtful = status == Some(100);
        let mut buffers = buffers::of(parts, is_snort);
        buffers
            .unknown
            .extend(exchange.messages[side].last().filter(|last| last.is_doubtful).map(|_| "http_raw_header"));
        exchange.messages[side].push(Message { span: start..starts[side], head_end, buffers, is_doubtful });
        Some((method, status))
    };
    let mut is_answered = true;
    let mut is_upgraded = false;
    while !is_upgraded && let Some((method, _)) = take(0, &|_| true) {
        let is_tunnel = |status| status == Some(101) || method == Some("CONNECT") && matches!(status, Some(200..300));
        let has_body = |parts: &Parts| {
            !(method == Some("HEAD") || is_tunnel(parts.status) || matches!(parts.status, Some(..200 | 204 | 304)))
        };
        while is_answered {
            let status = take(1, &has_body).and_then(|(_, status)| status);
            (is_answered, is_upgraded) = (status.is_some(), is_tunnel(status));
            if status != Some(100) {
                break;
            }
        }
    }
    Exchange { is_upgraded, ..exchange }
}

/// One typed request or response, and whether it is a request. All that follows its head is its body.
pub(super) fn read_typed(text: &[u8], is_snort: bool) -> Option<(super::occasion::Buffers<'_>, bool)> {
    let mut parts = Parts::read(text, true).or_else(|| Parts::read(text, false))?;
    let rest = &text[parts.head.len()..];
    if parts.header("transfer-encoding").and_then(|_| parts.read_body(rest)).is_none() {
        parts.body = rest.into();
    }
    parts.is_complete = true;
    let is_request = parts.method.is_some();
    Some((buffers::of(parts, is_snort), is_request))
}
