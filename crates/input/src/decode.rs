//! Files as editors save them: byte-order marks, UTF-16 and every kind of line end.

use std::borrow::Cow;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// UTF-16 as UTF-8; anything else as it is.
pub fn to_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let sample = &bytes[..bytes.len().min(256) & !1];
    let ascii_at =
        |side: usize| sample.len() >= 8 && sample.chunks(2).all(|pair| pair[side] != 0 && pair[1 - side] == 0);
    let unit: fn([u8; 2]) -> u16 = match bytes {
        _ if !bytes.len().is_multiple_of(2) => return bytes.into(),
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ if ascii_at(0) => u16::from_le_bytes,
        _ if ascii_at(1) => u16::from_be_bytes,
        _ => return bytes.into(),
    };
    let characters = char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])));
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect::<String>().into_bytes().into()
}

/// Each line with its number from 1, without its end. A byte-order mark is dropped from any line, since files get
/// joined.
pub fn lines(mut text: &[u8]) -> impl Iterator<Item = (u32, &[u8])> + Clone {
    (1..).map_while(move |number| {
        if text.is_empty() {
            return None;
        }
        let (line, rest) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len()));
        text = rest.strip_prefix(b"\r\n").unwrap_or(&rest[rest.len().min(1)..]);
        Some((number, line.strip_prefix(UTF8_MARK).unwrap_or(line)))
    })
}

/// What stands between Markdown's fences, on the same lines, if they enclose the whole text.
pub fn unfenced(text: &[u8]) -> Option<Vec<u8>> {
    let opened = text.trim_ascii().strip_prefix(b"```")?.strip_suffix(b"```")?;
    let (language, inner) = opened.split_at(opened.iter().position(|byte| b"\r\n".contains(byte))?);
    let above = &text[..text.len() - text.trim_ascii_start().len()];
    (language.len() < 16 && !language.contains(&b' ')).then(|| [above, inner].concat())
}

/// Drops leading white space, with the no-break and zero-width spaces that web pages and slides leave.
pub fn skip_space(mut text: &[u8]) -> &[u8] {
    loop {
        match text.trim_ascii_start() {
            [0xc2, 0xa0, rest @ ..] | [0xe2, 0x80, 0x8b, rest @ ..] => text = rest,
            trimmed => return trimmed,
        }
    }
}

/// Whether `needle` occurs in `text`, in any letter case.
pub fn mentions(text: &[u8], needle: &str) -> bool {
    text.windows(needle.len()).any(|window| window.eq_ignore_ascii_case(needle.as_bytes()))
}

/// Bytes as a trimmed string.
pub fn string(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes).trim().into(), |text| text.trim().into())
}
