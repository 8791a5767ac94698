//! The text to scan: typed, hex, a hex dump, any file, or a packet capture.

mod capture;
mod dump;
mod hex;
mod sample;

pub use capture::{Capture, Packet};
pub use sample::sample;

use crate::archive::is_gzip;
use crate::limits::{Refusal, TEXT_BYTES};
use crate::options::named;
use flate2::read::MultiGzDecoder;
use std::io::Read;

named! {
    /// How a text is written.
    TextFormat {
        /// The bytes as they are.
        Plain = "plain", "plain bytes";
        /// Text with hex between bars, as in a content string.
        Mixed = "mixed", "text with |hex|";
        /// Hex digits only, spaced or not.
        Hex = "hex", "hex";
        /// The output of `xxd` or `hexdump -C`, or Wireshark's copy.
        Dump = "dump", "a hex dump";
        /// A pcap or pcapng file, gzipped or not.
        Capture = "capture", "a capture";
    }
}

/// A text, read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    Bytes(Vec<u8>),
    Capture(Capture),
}

/// The format of a file that starts with `head`. Only what cannot be mistaken is detected: captures and hex dumps.
pub fn detect_file(head: &[u8]) -> TextFormat {
    let mut magic = [0; 12];
    let unzipped = is_gzip(head) && MultiGzDecoder::new(head).read_exact(&mut magic).is_ok();
    match () {
        () if capture::has_magic(if unzipped { &magic } else { head }) => TextFormat::Capture,
        () if dump::looks_like_dump(head) => TextFormat::Dump,
        () => TextFormat::Plain,
    }
}

/// The format of what someone typed or pasted.
pub fn detect_typed(text: &[u8]) -> TextFormat {
    match () {
        () if dump::looks_like_dump(text) => TextFormat::Dump,
        () if hex::looks_mixed(text) => TextFormat::Mixed,
        () if hex::looks_bare(text) => TextFormat::Hex,
        () => TextFormat::Plain,
    }
}

/// Reads a text in the given format.
pub fn read_text(mut bytes: Vec<u8>, format: TextFormat) -> Result<Text, Refusal> {
    if format == TextFormat::Capture && is_gzip(&bytes) {
        let packed = std::mem::take(&mut bytes);
        // What was unpacked before a cut is still a capture, and is reported as cut short.
        let _ = MultiGzDecoder::new(&packed[..]).take(TEXT_BYTES + 1).read_to_end(&mut bytes);
    }
    if bytes.len() as u64 > TEXT_BYTES {
        return Err(Refusal::TextBytes);
    }
    Ok(match format {
        TextFormat::Plain => Text::Bytes(bytes),
        TextFormat::Mixed => Text::Bytes(hex::read_mixed(&bytes)?),
        TextFormat::Hex => Text::Bytes(hex::read_bare(&bytes)?),
        TextFormat::Dump => Text::Bytes(dump::read(&bytes)?),
        TextFormat::Capture => Text::Capture(Capture::read(bytes)?),
    })
}
