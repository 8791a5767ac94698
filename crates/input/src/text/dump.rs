//! Hex dumps: an offset, hex bytes and perhaps their characters on each line.

use crate::content::hex_digit;
use crate::decode::{lines, to_utf8};
use crate::limits::{Refusal, TEXT_BYTES};

/// A line's offset and what follows it.
fn split_offset(line: &[u8]) -> Option<(u64, &[u8])> {
    let line = line.trim_ascii_start();
    let line = line.strip_prefix(b"0x").unwrap_or(line);
    let (digits, rest) = line.split_at(line.iter().take_while(|byte| byte.is_ascii_hexdigit()).count());
    let rest = rest.strip_prefix(b":").unwrap_or(rest);
    let offset = u64::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?;
    (digits.len() >= 4 && rest.first().is_none_or(u8::is_ascii_whitespace)).then_some((offset, rest))
}

/// The bytes of a line, at most `most`. The character column may look like hex; a wider gap sets it off.
fn line_bytes(rest: &[u8], most: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = rest.trim_ascii_start();
    while bytes.len() < most {
        let (group, after) = rest.split_at(rest.iter().take_while(|byte| !byte.is_ascii_whitespace()).count());
        let pairs: Option<Vec<u8>> =
            group.chunks(2).map(|pair| Some(hex_digit(pair[0])? << 4 | hex_digit(*pair.get(1)?)?)).collect();
        let Some(pairs) = pairs.filter(|pairs| !pairs.is_empty()) else { break };
        bytes.extend(pairs);
        rest = after.trim_ascii_start();
        let gap = after.len() - rest.len();
        if gap > 2 || gap == 2 && !(group.len() == 2 && bytes.len() == 8) {
            break;
        }
    }
    bytes
}

/// A dump starts at offset 0, and its second line starts where the bytes of the first end.
pub fn looks_like_dump(text: &[u8]) -> bool {
    let head = to_utf8(&text[..text.len().min(1024)]);
    let mut filled = lines(&head).map(|(_, line)| line).filter(|line| !line.trim_ascii().is_empty());
    let Some((first, (0, rest))) = filled.next().and_then(|line| Some((line, split_offset(line)?))) else {
        return false;
    };
    let count = line_bytes(rest, usize::MAX).len() as u64;
    // Plain `hexdump` swaps the bytes of each pair; its offset has no colon and one space after it.
    let set_off = rest.starts_with(b"  ") || first[..first.len() - rest.len()].ends_with(b":");
    let continues = |line: &[u8]| {
        line.trim_ascii() == b"*" || split_offset(line).is_some_and(|(next, _)| (1..=count).contains(&next))
    };
    set_off && count > 0 && filled.next().is_none_or(continues)
}

pub fn read(text: &[u8]) -> Result<Vec<u8>, Refusal> {
    let text = to_utf8(text);
    let mut filled = lines(&text).filter(|(_, line)| !line.trim_ascii().is_empty()).peekable();
    let mut bytes = Vec::new();
    let mut previous = Vec::new();
    let mut repeat = false;
    let mut base = None;
    while let Some((number, line)) = filled.next() {
        let bad = |cause: String| Refusal::BadText { line: number as usize, cause };
        if line.trim_ascii() == b"*" {
            repeat = true;
            continue;
        }
        let (offset, rest) =
            split_offset(line).ok_or_else(|| bad("a line of a hex dump starts with its offset".into()))?;
        // Several dumps in a row each start at 0 again.
        let (first, before) =
            *if offset == 0 { base.insert((0, bytes.len() as u64)) } else { base.get_or_insert((offset, 0)) };
        let place = offset.saturating_sub(first).saturating_add(before);
        if std::mem::take(&mut repeat) {
            if place > TEXT_BYTES {
                return Err(Refusal::TextBytes);
            }
            bytes.extend(previous.iter().cycle().take((place as usize).saturating_sub(bytes.len())));
        }
        if place != bytes.len() as u64 {
            return Err(bad(format!("the offset {offset:x} does not follow from the bytes before it")));
        }
        let next = filled.peek().and_then(|(_, line)| split_offset(line)?.0.checked_sub(offset)).filter(|&gap| gap > 0);
        previous = line_bytes(rest, next.and_then(|gap| gap.try_into().ok()).unwrap_or(usize::MAX));
        bytes.extend(&previous);
    }
    Ok(bytes)
}
