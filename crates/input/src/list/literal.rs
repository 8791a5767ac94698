//! String literals of JSON, Python, JavaScript, Rust and C++, whose escapes agree wherever they overlap.

/// A literal, without its quotes.
#[derive(Debug)]
pub struct Literal<'a> {
    inner: &'a [u8],
    is_raw: bool,
    is_bytes: bool,
}

fn find(text: &[u8], end: &[u8]) -> Option<usize> {
    text.windows(end.len()).position(|part| part == end)
}

/// The literal that a text starts with, and its length as it is written.
pub fn at_start(text: &[u8]) -> Option<(Literal<'_>, usize)> {
    let letters = text.iter().take(3).take_while(|byte| b"bBrRuUL8c".contains(byte)).count();
    let prefix = &text[..letters];
    let is_raw = prefix.iter().any(|byte| b"rR".contains(byte));
    let is_bytes = prefix.iter().any(|byte| b"bBc".contains(byte));
    let hashes = if is_raw { text[letters..].iter().take(255).take_while(|&&byte| byte == b'#').count() } else { 0 };
    let opened = &text[letters + hashes..];
    let (opening, closing): (usize, Vec<u8>) = match opened {
        [b'"', b'(', ..] if prefix.ends_with(b"R") => (2, b")\"".into()),
        [b'"', ..] if hashes > 0 => (1, [&b"\""[..], &text[letters..letters + hashes]].concat()),
        [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => (3, opened[..3].into()),
        // A lifetime of Rust's is no quote.
        _ if opened.starts_with(b"'static str") => return None,
        [b'"' | b'\'' | b'`', ..] => (1, opened[..1].into()),
        // Slides and word processors curl quotes.
        [0xe2, 0x80, 0x9c | 0x98, ..] => (3, vec![0xe2, 0x80, opened[2] + 1]),
        _ => return None,
    };
    let body = &opened[opening..];
    let spans_lines = opened[0] == b'`' || closing.len() > 1 && opened[0].is_ascii();
    let mut length = if is_raw { find(body, &closing)? } else { 0 };
    while !body[length..].starts_with(&closing) {
        length += match body[length..] {
            [] | [b'\\'] => return None,
            [b'\r' | b'\n', ..] if !spans_lines => return None,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
    Some((Literal { inner: &body[..length], is_raw, is_bytes }, letters + hashes + opening + length + closing.len()))
}

/// Takes from `fewest` to `most` digits off the text.
fn number(text: &mut &[u8], radix: u32, fewest: usize, most: usize) -> Option<u32> {
    let digits: Vec<u32> = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix)).collect();
    *text = Some(&text[digits.len()..]).filter(|_| digits.len() >= fewest)?;
    digits.into_iter().try_fold(0u32, |value, digit| value.checked_mul(radix)?.checked_add(digit))
}

/// After `\u`: four digits, two such for a surrogate pair, or any number in braces.
fn unicode(text: &mut &[u8]) -> Option<char> {
    if let Some(braced) = text.strip_prefix(b"{") {
        *text = braced;
        let value = number(text, 16, 1, 6)?;
        *text = text.strip_prefix(b"}")?;
        return char::from_u32(value);
    }
    let first = number(text, 16, 4, 4)?;
    char::from_u32(first).or_else(|| {
        *text = text.strip_prefix(b"\\u")?;
        char::decode_utf16([first as u16, number(text, 16, 4, 4)? as u16]).next()?.ok()
    })
}

/// The bytes of the escape after a backslash, which is taken off the text.
fn escape(text: &mut &[u8], is_bytes: bool, note: &mut dyn FnMut(String)) -> Option<Vec<u8>> {
    let letter = *text.first()?;
    *text = &text[usize::from(!letter.is_ascii_digit())..];
    let value = match letter {
        b'0'..=b'7' => number(text, 8, 1, 3)?,
        b'x' => number(text, 16, 2, 2)?,
        b'u' => return Some(unicode(text)?.to_string().into()),
        b'U' => return Some(char::from_u32(number(text, 16, 8, 8)?)?.to_string().into()),
        b'\r' | b'\n' => {
            *text = text.strip_prefix(b"\n").filter(|_| letter == b'\r').unwrap_or(text);
            return Some(Vec::new());
        }
        b'\\' | b'"' | b'\'' | b'`' | b'/' | b'?' | b'$' => letter.into(),
        _ => b"\x07\x08\x1b\x0c\n\r\t\x0b"[b"abefnrtv".iter().position(|&known| known == letter)?].into(),
    };
    if is_bytes {
        return Some(vec![u8::try_from(value).ok()?]);
    }
    if (0x80..0xa0).contains(&value) {
        note(format!("\\x{value:02x} is read as a character, of two bytes; in b\"…\" it would be one byte"));
    }
    Some(char::from_u32(value)?.to_string().into())
}

impl Literal<'_> {
    /// What it stands for. `is_bytes` says that `\xe9` is a byte and not a character, whatever its prefix.
    pub fn bytes(&self, is_bytes: bool, note: &mut dyn FnMut(String)) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut rest = self.inner;
        while let Some(&byte) = rest.split_off_first() {
            let mut after = rest;
            match (byte == b'\\' && !self.is_raw).then(|| escape(&mut after, is_bytes || self.is_bytes, note)) {
                Some(Some(meant)) => {
                    bytes.extend(meant);
                    rest = after;
                }
                Some(None) => {
                    note(format!(
                        "\\{} is no escape, so its backslash is kept",
                        rest[..rest.len().min(1)].escape_ascii()
                    ));
                    bytes.push(byte);
                }
                None => bytes.push(byte),
            }
        }
        bytes
    }
}
