//! A flow's application protocol, as its first bytes tell it.

use crate::truth::{Doubt, Truth};
use acscope_input::rules::suricata::covers;

/// The methods by which Suricata knows HTTP.
const METHODS: &str =
    "GET PUT POST HEAD TRACE OPTIONS CONNECT DELETE PATCH PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK";
/// The protocols that are told here, in either sensor's words, so that a flow which is none of them is known not to be.
const TOLD: &[&str] =
    &["http", "http1", "http2", "http3", "doh2", "websocket", "tls", "ssl", "dns", "ssh", "smtp", "ftp"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Service {
    /// The sensor knows of none, or none yet.
    None,
    /// By Suricata's name.
    Known(&'static str),
    /// None of those that are told here.
    Other,
    /// It may be any.
    Unsure,
}

impl Service {
    /// From the first bytes that the client and the server send.
    pub fn of_tcp(client: &[u8], server: &[u8], server_port: u16) -> Self {
        let starts = |words: &str| {
            words
                .split(' ')
                .any(|word| client.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes())))
        };
        let first_line = client.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_end();
        let is_request = Self::has_known_method(client) || server.starts_with(b"HTTP/1.");
        let is_tls = |bytes: &[u8]| matches!(bytes, [0x14..=0x17, 3, 0..=4, ..] | [0x80..=0xff, _, 1 | 4, 0 | 3, ..]);
        Self::Known(match () {
            () if client.starts_with(b"PRI * HTTP/2.0") => "http2",
            () if first_line.ends_with(b" SIP/2.0") => "sip",
            () if is_request && (first_line.ends_with(b" HTTP/1.1") || first_line.ends_with(b" HTTP/1.0")) => "http1",
            () if matches!(client, [0x16, 3, 0..=3, _, _, 1, ..]) => "tls",
            () if client.starts_with(b"SSH-") && server.starts_with(b"SSH-") => "ssh",
            () if server.starts_with(b"220") && starts("EHLO HELO") => "smtp",
            () if server.starts_with(b"220") && starts("USER FEAT") => "ftp",
            () if server.starts_with(b"+OK ") && starts("USER CAPA AUTH APOP STLS") => "pop3",
            () if matches!(client, [_, _, _, _, 0xfe | 0xff, b'S', b'M', b'B', ..]) => "smb",
            () if server_port == 53 && super::dns::is_stream(client) => "dns",
            () if starts(METHODS) || starts("EHLO HELO QUIT USER PASS PORT FEAT HTTP/ SSH-") || server_port == 53 => {
                return Self::Unsure;
            }
            () if ["HTTP/", "SSH-", "220"].iter().any(|start| server.starts_with(start.as_bytes())) => {
                return Self::Unsure;
            }
            () if is_tls(client) || is_tls(server) => return Self::Unsure,
            () if client.is_empty() && server.is_empty() => return Self::None,
            () => return Self::Other,
        })
    }

    pub fn has_known_method(client: &[u8]) -> bool {
        METHODS
            .split(' ')
            .any(|method| client.strip_prefix(method.as_bytes()).is_some_and(|rest| rest.starts_with(b" ")))
    }

    pub fn tells(protocol: &str) -> bool {
        TOLD.contains(&protocol)
    }

    /// Whether a Suricata rule for a protocol applies.
    pub fn fits(self, wanted: &str) -> Truth {
        match self {
            Self::None => Truth::No,
            // HTTP/2 may carry DNS.
            Self::Known("http2") if matches!(wanted, "dns" | "doh2") => Truth::Unknown(Doubt::Protocol),
            Self::Known(own) => (covers(wanted, own) && wanted != "doh2").into(),
            Self::Other if Self::tells(wanted) => Truth::No,
            Self::Other | Self::Unsure => Truth::Unknown(Doubt::Protocol),
        }
    }

    /// Whether it is the service that Snort calls so.
    pub fn is_snorts(self, name: &str) -> bool {
        match self {
            Self::Known("http1") => name == "http",
            Self::Known("tls") => name == "ssl",
            Self::Known("smb") => name == "netbios-ssn",
            other => matches!(other, Self::Known(own) if own == name),
        }
    }
}
