//! What one side of a TLS connection shows before it is encrypted.

use super::Message;
use super::occasion::Buffers;
use std::ops::Range;
use tls_parser::{TlsExtension, TlsExtensionType, TlsMessage, TlsMessageHandshake, TlsRecordType};
use x509_parser::prelude::{FromDer, X509Certificate};

pub(super) const READ: &[&str] = &[
    "tls.sni",
    "tls.certs",
    "tls.cert_subject",
    "tls.cert_issuer",
    "tls.cert_serial",
    "ja3.string",
    "ja3.hash",
    "ja3s.string",
    "ja3s.hash",
];

#[derive(Default)]
pub(super) struct Records {
    /// None if the handshake cannot be read.
    pub handshake: Option<Message<'static>>,
    /// Where each record ends.
    pub ends: Vec<usize>,
    /// The first record of application data.
    pub encrypted: Option<Range<usize>>,
}

/// Numbers with hyphens between, less those that clients add at random (RFC 8701).
fn listed(numbers: impl IntoIterator<Item = u16>) -> String {
    let real = numbers.into_iter().filter(|number| number & 0x0f0f != 0x0a0a || number >> 8 != number & 0xff);
    real.map(|number| number.to_string()).collect::<Vec<_>>().join("-")
}

fn extension_types(extensions: &[TlsExtension]) -> String {
    listed(extensions.iter().map(|extension| match extension {
        TlsExtension::Grease(number, _) => *number,
        other => TlsExtensionType::from(other).0,
    }))
}

fn put_fingerprint(buffers: &mut Buffers, [string, hash]: [&'static str; 2], fields: &[String]) {
    let text = fields.join(",");
    buffers.put(hash, format!("{:x}", md5::compute(&text)).into_bytes());
    buffers.put(string, text.into_bytes());
}

fn extensions(bytes: Option<&[u8]>) -> Option<Vec<TlsExtension<'_>>> {
    tls_parser::parse_tls_extensions(bytes.unwrap_or_default())
        .ok()
        .filter(|(rest, _)| rest.is_empty())
        .map(|(_, all)| all)
}

fn take(message: &TlsMessageHandshake, buffers: &mut Buffers) -> Option<()> {
    match message {
        TlsMessageHandshake::ClientHello(hello) => {
            let extensions = extensions(hello.ext)?;
            let (mut curves, mut formats) = (String::new(), String::new());
            for extension in &extensions {
                match extension {
                    TlsExtension::SNI(names) => {
                        names.iter().take(1).for_each(|(_, name)| buffers.put("tls.sni", name.to_vec()))
                    }
                    TlsExtension::EllipticCurves(groups) => curves = listed(groups.iter().map(|group| group.0)),
                    TlsExtension::EcPointFormats(bytes) => formats = listed(bytes.iter().map(|&format| format.into())),
                    _ => {}
                }
            }
            let ciphers = listed(hello.ciphers.iter().map(|cipher| cipher.0));
            put_fingerprint(
                buffers,
                ["ja3.string", "ja3.hash"],
                &[hello.version.0.to_string(), ciphers, extension_types(&extensions), curves, formats],
            );
        }
        TlsMessageHandshake::ServerHello(hello) => {
            let fields =
                [hello.version.0.to_string(), hello.cipher.0.to_string(), extension_types(&extensions(hello.ext)?)];
            put_fingerprint(buffers, ["ja3s.string", "ja3s.hash"], &fields);
        }
        TlsMessageHandshake::ServerHelloV13Draft18(_) => buffers.unknown.extend(["ja3s.string", "ja3s.hash"]),
        TlsMessageHandshake::Certificate(certificates) => {
            certificates.cert_chain.iter().for_each(|raw| buffers.put("tls.certs", raw.data.to_vec()));
            if let Some(own) = certificates.cert_chain.first() {
                let (_, certificate) = X509Certificate::from_der(own.data).ok()?;
                buffers.put("tls.cert_subject", certificate.subject().to_string().into_bytes());
                buffers.put("tls.cert_issuer", certificate.issuer().to_string().into_bytes());
                buffers.put("tls.cert_serial", certificate.raw_serial_as_string().to_ascii_uppercase().into_bytes());
            }
        }
        _ => {}
    }
    Some(())
}

fn handshake(mut bytes: &[u8]) -> Option<Buffers<'static>> {
    let mut buffers = Buffers { read: READ, ..Buffers::default() };
    while !bytes.is_empty() {
        let Ok((rest, TlsMessage::Handshake(message))) = tls_parser::parse_tls_message_handshake(bytes) else {
            return None;
        };
        take(&message, &mut buffers)?;
        bytes = rest;
    }
    Some(buffers)
}

/// `is_whole` is whether the stream has no gap after these bytes.
pub(super) fn read(stream: &[u8], is_whole: bool) -> Records {
    let mut records = Records::default();
    let mut clear = Vec::new();
    let mut clear_end = None;
    let mut rest = stream;
    while let Ok((after, header)) = tls_parser::parse_tls_record_header(rest) {
        let start = stream.len() - rest.len();
        let end = start + 5 + usize::from(header.len);
        if header.record_type != TlsRecordType::Handshake {
            clear_end.get_or_insert(start);
        }
        if header.record_type == TlsRecordType::ApplicationData {
            records.encrypted = Some(start..end);
            break;
        }
        let Some((data, after)) = after.split_at_checked(header.len.into()) else { break };
        clear.extend(clear_end.map_or(data, |_| &[]));
        records.ends.push(end);
        rest = after;
    }
    let end = clear_end.or((rest.is_empty() && is_whole).then_some(stream.len()));
    let head_end = records.ends.first().copied().unwrap_or(0);
    records.handshake = end.zip(handshake(&clear)).map(|(end, buffers)| Message {
        span: 0..end,
        head_end,
        buffers,
        is_doubtful: false,
    });
    records
}

/// Where an SSH side's `NEWKEYS` message starts, after which it is encrypted.
pub(super) fn ssh_encrypted_from(stream: &[u8]) -> Option<usize> {
    const NEW_KEYS: u8 = 21;
    let mut start = memchr::memchr(b'\n', stream)? + 1;
    loop {
        let &[a, b, c, d, _, code] = stream.get(start..)?.first_chunk()?;
        if code == NEW_KEYS {
            return Some(start);
        }
        start = start.checked_add(u32::from_be_bytes([a, b, c, d]) as usize)?.checked_add(4)?;
    }
}
