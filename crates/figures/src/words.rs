//! Bytes and keywords as text that people can see.

use crate::font::Typeface;
use crate::lettering;
use acscope_engines::{KeywordId, Keywords};
use std::fmt::Write;

/// One byte in one or two characters: itself, `␣`, `\n` or hex.
pub fn glyph(byte: u8) -> String {
    match byte {
        b' ' => "␣".into(),
        b'\n' => "\\n".into(),
        b'\r' => "\\r".into(),
        b'\t' => "\\t".into(),
        b'!'..=b'~' => char::from(byte).into(),
        _ => lettering::character(byte).map_or_else(|| format!("{byte:02X}"), String::from),
    }
}

/// One byte in a sentence: `“r”`, `a space` or `byte 90`.
pub fn byte_name(byte: u8) -> String {
    match byte {
        b' ' => "a space".into(),
        b'!'..=b'~' => format!("“{}”", char::from(byte)),
        _ => {
            lettering::character(byte).map_or_else(|| format!("byte {byte:02X}"), |character| format!("“{character}”"))
        }
    }
}

/// Bytes as text of about `most` characters at most. Letters and digits of any script stand as they are, a space at
/// an edge is `␣`, and the rest is hex between bars.
pub fn spell(bytes: &[u8], most: usize) -> String {
    let mut text = String::new();
    let mut in_hex = false;
    let mut offset = 0;
    let mut shown = 0;
    while offset < bytes.len() {
        let rest = &bytes[offset..bytes.len().min(offset + 4)];
        let character = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let character = character.filter(|&one| one.is_ascii_graphic() || one == ' ' || one.is_alphanumeric());
        let lettered = lettering::character(rest[0]);
        let length = if lettered.is_some() { 1 } else { character.map_or(1, char::len_utf8) };
        let character = lettered.or(character);
        shown += if character.is_some() { 1 } else { 3 };
        if shown > most.max(3) {
            break;
        }
        match character {
            Some(character) => {
                let edge = character == ' ' && (offset == 0 || offset + 1 == bytes.len());
                text.extend(in_hex.then_some('|').into_iter().chain([if edge { '␣' } else { character }]));
            }
            None => drop(write!(text, "{}{:02X}", if in_hex { ' ' } else { '|' }, bytes[offset])),
        }
        in_hex = character.is_none();
        offset += length;
    }
    text.extend(in_hex.then_some('|').into_iter().chain((offset < bytes.len()).then_some('…')));
    text
}

/// Bytes in a sentence, in quotes.
pub fn quoted(bytes: &[u8]) -> String {
    format!("“{}”", spell(bytes, 28))
}

/// The end of some bytes in a sentence, in quotes: what matters of a long prefix is how it ends.
pub fn quoted_tail(bytes: &[u8]) -> String {
    let cut = bytes.len().saturating_sub(18);
    format!("“{}{}”", if cut > 0 { "…" } else { "" }, spell(&bytes[cut..], usize::MAX))
}

/// `a`, `a and b`, `a, b and c`; past four, `a, b, c and 5 more`.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let mut named: Vec<String> = items.by_ref().take(4).collect();
    if let more @ 1.. = items.count() {
        named[3] = format!("{} more", more + 1);
    }
    match named.pop() {
        Some(last) if !named.is_empty() => format!("{} and {last}", named.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// Keywords in a sentence.
pub fn keyword_list(keywords: &Keywords, ids: impl IntoIterator<Item = KeywordId>) -> String {
    listed(ids.into_iter().map(|id| quoted(&keywords.get(id).bytes)))
}

/// For a step's sentence, with its leading space: what failed the case check. The player tells what matched.
pub(crate) fn wrong_case_sentence(keywords: &Keywords, ids: &[KeywordId]) -> String {
    match ids {
        [] => String::new(),
        _ => format!(" The letter case is wrong for {}.", keyword_list(keywords, ids.iter().copied())),
    }
}

/// The sentence with a capital first letter.
pub fn capitalised(sentence: &str) -> String {
    let mut characters = sentence.chars();
    characters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(characters).collect()
}

fn typeface(mono: bool) -> Typeface {
    if mono { Typeface::Mono } else { Typeface::Sans }
}

/// A text's width in the bundled fonts.
pub fn text_width(text: &str, size: f32, mono: bool) -> f32 {
    typeface(mono).width(text, size)
}

/// The text, cut with `…` if it is wider than `room`.
pub fn fitted(text: &str, room: f32, size: f32, mono: bool) -> String {
    // Sums of widths that are equal may differ in their last bits.
    if text_width(text, size, mono) <= room + 0.01 {
        return text.into();
    }
    let mut left = room / size - typeface(mono).advance('…');
    let kept = text.chars().take_while(|&character| {
        left -= typeface(mono).advance(character);
        left >= 0.0
    });
    kept.chain(['…']).collect()
}

/// The text in lines no wider than `room`, broken at spaces.
pub fn wrapped(text: &str, room: f32, size: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), size, false) <= room => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_visible() {
        assert_eq!(spell(b" a b\r\n\x90x ", 99), "␣a b|0D 0A 90|x␣");
        assert_eq!(spell("京\u{202e}".as_bytes(), 99), "京|E2 80 AE|");
        assert_eq!([spell(b"abcdef", 6), spell(b"abcdef", 4), spell(b"a\0\0", 4)], ["abcdef", "abcd…", "a|00|…"]);
    }

    #[test]
    fn lists_read_naturally() {
        let list = |count: u32| listed((1..=count).map(|number| number.to_string()));
        assert_eq!(
            [list(0), list(1), list(2), list(4), list(9)],
            ["", "1", "1 and 2", "1, 2, 3 and 4", "1, 2, 3 and 6 more"]
        );
    }
}
