//! Hex in a text: between bars, or all of it.

use crate::content::read_hex;
use crate::decode::lines;
use crate::limits::Refusal;

/// Appends a run of whole bytes.
fn append(run: &[u8], bytes: &mut Vec<u8>) -> Result<(), String> {
    if read_hex(run, bytes)? { Err("a hex digit stands alone; a byte takes two".into()) } else { Ok(()) }
}

pub fn read_mixed(text: &[u8]) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::with_capacity(text.len());
    let mut offset = 0;
    for (index, run) in text.split(|&byte| byte == b'|').enumerate() {
        let outcome = match index % 2 {
            0 => {
                bytes.extend(run);
                Ok(())
            }
            _ if offset + run.len() == text.len() => Err("a hex run is opened with | and never closed".into()),
            _ => append(run, &mut bytes),
        };
        outcome.map_err(|cause| Refusal::BadText { line: lines(&text[..offset]).count(), cause })?;
        offset += run.len() + 1;
    }
    Ok(bytes)
}

pub fn looks_mixed(text: &[u8]) -> bool {
    let mut runs = text.split(|&byte| byte == b'|').skip(1).step_by(2).peekable();
    // A table cell such as `| 10 |` has spaces inside its bars.
    runs.peek().is_some() && runs.all(|run| !run.is_empty() && run == run.trim_ascii()) && read_mixed(text).is_ok()
}

pub fn read_bare(text: &[u8]) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    for (number, line) in lines(text) {
        let digits = String::from_utf8_lossy(line).replace("0x", " ").replace("\\x", " ").replace([':', ','], " ");
        append(digits.as_bytes(), &mut bytes).map_err(|cause| Refusal::BadText { line: number as usize, cause })?;
    }
    Ok(bytes)
}

/// `abccab` and `010110` are hex too, so only a longer run with letters and high digits is taken for it.
pub fn looks_bare(text: &[u8]) -> bool {
    let has = |kind: fn(&u8) -> bool| text.iter().any(kind);
    let least = if text.get(2) == Some(&b' ') { 3 } else { 8 };
    has(u8::is_ascii_alphabetic)
        && has(|byte| (b'2'..=b'9').contains(byte))
        && text.iter().all(|byte| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace())
        && read_bare(text).is_ok_and(|bytes| bytes.len() >= least)
}
