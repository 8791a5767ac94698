//! The text that is scanned, and what is said of it.

use super::protocol::{Failure, PayloadId, TextOptions, TextReport};
use acscope_engines::print::{byte_size, counted};
use acscope_input::text::{self, Capture, Text, TextFormat};
use std::sync::Arc;

/// Enough of a file that is not packed to tell its format.
const HEAD: usize = 4096;

/// A text, held so that scans can share it.
pub enum Scanned {
    Bytes(Arc<Vec<u8>>),
    Capture(Capture),
}

pub fn file_format(bytes: &[u8]) -> TextFormat {
    text::detect_file(if text::is_packed(bytes) { bytes } else { &bytes[..bytes.len().min(HEAD)] })
}

/// `files` has each file's name and bytes.
pub fn read(mut files: Vec<(String, Vec<u8>)>, options: TextOptions) -> Result<(Scanned, TextReport), Failure> {
    let format = match &files[..] {
        [(_, typed)] if options.is_typed => options.format.unwrap_or_else(|| text::detect_typed(typed)),
        [(_, bytes)] => options.format.unwrap_or_else(|| file_format(bytes)),
        _ => TextFormat::Capture,
    };
    let text = match format {
        TextFormat::Capture => Text::Capture(text::read_captures(files)?),
        format => text::read_text(files.remove(0).1, format)?,
    };
    Ok(match text {
        Text::Bytes(bytes) => {
            let summary = format!("{}, read as {}", byte_size(bytes.len() as u64), format.name());
            let warnings = Vec::from_iter(text::packing_caveat(&bytes).filter(|_| options.format.is_none()));
            (Scanned::Bytes(Arc::new(bytes)), TextReport { summary, account: None, warnings })
        }
        Text::Capture(capture) => {
            let capture = if options.streams { capture.with_streams() } else { capture };
            let files =
                if capture.files.len() > 1 { counted(capture.files.len(), "capture") } else { "a capture".into() };
            let summary = format!("read as {files}: {} of payload", byte_size(capture.payload_bytes() as u64));
            let account = Some(capture.account().clone());
            let warnings = capture.warnings.clone();
            (Scanned::Capture(capture), TextReport { summary, account, warnings })
        }
    })
}

/// The id of the payload at this place in [`Capture::packets`].
pub fn payload_id(capture: &Capture, index: usize) -> PayloadId {
    let packet = capture.packets[index].number;
    PayloadId {
        packet,
        chunk: capture.packets[..index].iter().rev().take_while(|other| other.number == packet).count(),
    }
}

/// The place of the payload with this id, or else of the first that holds bytes of its packet.
pub fn payload_index(capture: &Capture, id: PayloadId) -> Option<usize> {
    let first = capture.find(id.packet)?;
    let index = first.saturating_add(id.chunk);
    Some(if capture.packets.get(index).is_some_and(|one| one.number == id.packet) { index } else { first })
}
