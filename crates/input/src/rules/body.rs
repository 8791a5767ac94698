//! Cuts what stands inside a rule's parentheses into options, line by line.

use crate::decode::{mentions, skip_space};
use crate::diagnostic::{Log, excerpt};

/// One option without its `;`. Curly quotes around strings have become straight.
pub struct RawOption {
    pub line: u32,
    pub text: Vec<u8>,
}

/// The length of the curly quote at the start of `text`, in UTF-8 or Windows-1252.
fn curly_quote(text: &[u8]) -> Option<usize> {
    match text {
        [0xe2, 0x80, 0x9c..=0x9f, ..] => Some(3),
        [0x93 | 0x94, ..] => Some(1),
        _ => None,
    }
}

/// The length of the quote of any kind at the start of `text`.
pub fn opening_quote(text: &[u8]) -> Option<usize> {
    curly_quote(text).or(text.starts_with(b"\"").then_some(1))
}

/// The length of the character at the start of `text`, so that no part of one is taken for a quote.
fn character_length(text: &[u8]) -> usize {
    match text {
        [0xc2..=0xf4, rest @ ..] => 1 + rest.iter().take(3).take_while(|&&byte| byte & 0xc0 == 0x80).count(),
        _ => 1,
    }
}

/// Where the string that `text` continues is closed, and by how long a quote.
fn closing_quote(text: &[u8], quote: impl Fn(&[u8]) -> Option<usize>) -> Option<(usize, usize)> {
    let mut index = 0;
    while index < text.len() {
        match quote(&text[index..]) {
            Some(length) => return Some((index, length)),
            None if text[index] == b'\\' => index += 2,
            None => index += character_length(&text[index..]),
        }
    }
    None
}

#[derive(Default)]
pub struct Splitter {
    options: Vec<RawOption>,
    current: Vec<u8>,
    current_line: u32,
    in_comment: bool,
}

impl Splitter {
    /// Reads one line. If it closes the rule, returns what follows the `)`.
    pub fn feed<'a>(&mut self, number: u32, mut line: &'a [u8], log: &mut Log) -> Result<Option<&'a [u8]>, String> {
        let mut curly = false;
        let rest = loop {
            if self.in_comment {
                let Some(end) = line.windows(2).position(|pair| pair == b"*/") else { break None };
                (self.in_comment, line) = (false, &line[end + 2..]);
            }
            if self.current.is_empty() {
                (self.current_line, line) = (number, skip_space(line));
            }
            // Inside a value `#`, `/*` and `)` are ordinary characters: references are URLs.
            let between = self.current.is_empty() || self.current.trim_ascii_end().ends_with(b",");
            let plain = line.iter().take_while(|byte| matches!(byte, b'0'..=b':' | b'A'..=b'Z' | b'_'..=b'z')).count();
            line = match line {
                [] => break None,
                [b'#', ..] if between => break None,
                [b'/', b'*', rest @ ..] if between => {
                    self.in_comment = true;
                    rest
                }
                [b')', rest @ ..]
                    if self.current.is_empty()
                        || matches!(rest, [] | [b' ' | b'\t', ..]) && matches!(rest.trim_ascii(), [] | [b'#', ..]) =>
                {
                    break Some(rest);
                }
                [b';', rest @ ..] => {
                    self.end_option();
                    rest
                }
                [0xc2, 0xa0, rest @ ..] => {
                    self.current.push(b' ');
                    rest
                }
                _ if opening_quote(line).is_some() && !self.in_free_text() => self.copy_string(line, &mut curly)?,
                [b'\\', _, ..] => self.copy(line, 2),
                _ => self.copy(line, plain.max(character_length(line))),
            };
        };
        if !self.current.is_empty() {
            self.current.push(b' ');
        }
        if curly {
            log.warn(number, "curly quotes are read as straight ones; a sensor would refuse them");
        }
        Ok(rest)
    }

    /// The options, with a last one that lacks its `;`.
    pub fn finish(mut self) -> Vec<RawOption> {
        self.end_option();
        self.options
    }

    fn in_free_text(&self) -> bool {
        let name = &self.current[..self.current.len().min(9)];
        mentions(name, "reference") || mentions(name, "metadata")
    }

    fn copy<'a>(&mut self, line: &'a [u8], length: usize) -> &'a [u8] {
        self.current.extend(&line[..length]);
        &line[length..]
    }

    fn copy_string<'a>(&mut self, line: &'a [u8], curly: &mut bool) -> Result<&'a [u8], String> {
        let inner = &line[opening_quote(line).unwrap_or(1)..];
        // Between straight quotes a curly one is text.
        let straight =
            line.starts_with(b"\"").then(|| closing_quote(inner, |text| text.starts_with(b"\"").then_some(1)));
        *curly |= straight.flatten().is_none();
        let closing = straight.flatten().or_else(|| closing_quote(inner, opening_quote));
        let (end, length) =
            closing.ok_or_else(|| format!("the quote that starts {} is never closed", excerpt(line)))?;
        self.current.push(b'"');
        self.current.extend(&inner[..end]);
        self.current.push(b'"');
        Ok(&inner[end + length..])
    }

    fn end_option(&mut self) {
        if !self.current.is_empty() {
            self.options.push(RawOption { line: self.current_line, text: self.current.trim_ascii_end().to_vec() });
            self.current.clear();
        }
    }
}
