//! The names that DNS messages ask for.

use super::Message;
use super::occasion::Buffers;
use simple_dns::{Packet, PacketFlag};

pub(super) const READ: &[&str] = &["dns_query", "dns.query.name", "dns.queries.rrname"];

/// The buffers of a message, and whether it is a response; none if it cannot be read.
pub(super) fn read(bytes: &[u8]) -> Option<(Buffers<'static>, bool)> {
    let packet = Packet::parse(bytes).ok().filter(|packet| !packet.questions.is_empty())?;
    let mut buffers = Buffers { read: READ, ..Buffers::default() };
    for question in &packet.questions {
        let name = question.qname.as_bytes().collect::<Vec<_>>().join(&b'.');
        READ.iter().for_each(|buffer| buffers.put(buffer, name.clone()));
    }
    Some((buffers, packet.has_flags(PacketFlag::RESPONSE)))
}

/// The messages of a TCP stream, each after its length, as far as they can be read.
pub(super) fn messages(stream: &[u8]) -> impl Iterator<Item = Message<'static>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (length, rest) = stream[start..].split_first_chunk()?;
        let end = start + 2 + usize::from(u16::from_be_bytes(*length));
        let (buffers, _) = read(rest.get(..end - start - 2)?)?;
        Some(Message { span: std::mem::replace(&mut start, end)..end, head_end: end, buffers, is_doubtful: false })
    })
}

pub(super) fn is_stream(stream: &[u8]) -> bool {
    messages(stream).next().is_some()
}
