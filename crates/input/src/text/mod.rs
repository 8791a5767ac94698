//! The text to scan: typed, hex, a hex dump, any file, or a packet capture.

mod capture;
mod dump;
mod hex;
mod packed;
mod sample;

pub use capture::{Account, Capture, CaptureFile, Datagram, Datagrams, Packet, Protocol, SeamScan, Segment, Skip};
pub use packed::{is_packed, packing_caveat};
pub use sample::{PCAP_OF_RAW_IP, sample, sample_capture};

pub(crate) use capture::has_magic as is_capture;
pub(crate) use hex::{looks_mixed as has_hex_runs, read_mixed};

use crate::limits::{Refusal, TEXT_BYTES};
use crate::options::named;
use packed::Unpacked;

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
        /// pcap or pcapng, also in a gzip, zip or tar file.
        Capture = "capture", "a capture";
    }
}

/// A text, read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    /// One text.
    Bytes(Vec<u8>),
    /// A text for each payload.
    Capture(Capture),
}

/// The format of a file that starts with `head`. Only what cannot be mistaken is detected: captures and hex dumps.
/// Of a file that [`is_packed`], give all.
pub fn detect_file(head: &[u8]) -> TextFormat {
    match () {
        () if packed::holds_capture(head) => TextFormat::Capture,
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
pub fn read_text(bytes: Vec<u8>, format: TextFormat) -> Result<Text, Refusal> {
    if bytes.len() as u64 > TEXT_BYTES {
        return Err(Refusal::TextBytes);
    }
    Ok(match format {
        TextFormat::Plain => Text::Bytes(bytes),
        TextFormat::Mixed => Text::Bytes(hex::read_mixed(&bytes)?),
        TextFormat::Hex => Text::Bytes(hex::read_bare(&bytes)?),
        TextFormat::Dump => Text::Bytes(dump::read(&bytes)?),
        TextFormat::Capture => Text::Capture(read_captures([("the capture".into(), bytes)])?),
    })
}

/// Reads captures, packed or not, as if they lay end to end. Each comes with its name. A file that holds none is left
/// out, with a warning.
pub fn read_captures(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Result<Capture, Refusal> {
    let mut unpacked = Unpacked::default();
    let mut names = Vec::new();
    for (name, bytes) in files {
        names.push(name.clone());
        unpacked.add(name, bytes)?;
    }
    if unpacked.captures.is_empty() {
        return Err(match &names[..] {
            [only] => Refusal::damaged(only, "it has no pcap or pcapng header"),
            _ => Refusal::damaged("the text", "only captures can be opened together, and these files hold none"),
        });
    }
    let others = unpacked.others();
    let mut capture = Capture::read(unpacked.captures)?;
    capture.warnings.extend(unpacked.warnings.into_iter().chain(others));
    Ok(capture)
}
