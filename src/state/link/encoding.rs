//! Names and values as the text of a fragment.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use flate2::read::{DeflateDecoder, DeflateEncoder};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::io::Read;

/// Version 1 of the compressed parameter: other parameters, deflated, in base64url.
pub const PACKED: &str = "z1";
const LONGEST_UNPACKED: u64 = 4 << 20;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// A fragment that is being written, without its `#`.
#[derive(Default)]
pub struct Fragment(pub String);

impl Fragment {
    pub fn put(&mut self, name: &str, value: &str) {
        if !self.0.is_empty() {
            self.0.push('&');
        }
        self.0.extend(utf8_percent_encode(name, ESCAPED));
        self.0.push('=');
        self.0.extend(utf8_percent_encode(value, ESCAPED));
    }

    pub fn put_some(&mut self, name: &str, value: Option<impl ToString>) {
        if let Some(value) = value {
            self.put(name, &value.to_string());
        }
    }

    pub fn put_switch(&mut self, name: &str, on: bool) {
        self.put_some(name, on.then_some(1));
    }

    pub fn packed(&self) -> String {
        let mut bytes = Vec::new();
        let mut encoder = DeflateEncoder::new(self.0.as_bytes(), flate2::Compression::default());
        encoder.read_to_end(&mut bytes).expect("memory can be read");
        BASE64_URL_SAFE_NO_PAD.encode(bytes)
    }
}

/// The names and values, still percent-encoded.
pub fn pairs(fragment: &str) -> impl Iterator<Item = (&str, &str)> {
    fragment.trim_start_matches('#').split('&').map(|pair| pair.split_once('=').unwrap_or((pair, "")))
}

pub fn unpack(packed: &str) -> Option<String> {
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(packed).ok()?;
    let mut text = String::new();
    DeflateDecoder::new(&bytes[..]).take(LONGEST_UNPACKED + 1).read_to_string(&mut text).ok()?;
    (text.len() as u64 <= LONGEST_UNPACKED).then_some(text)
}
