//! Cuts what stands inside a rule's parentheses into options, line by line.

use super::{Objection, RuleError, RuleErrorKind};
use crate::Dialect;
use crate::decode::{mentions, skip_space};
use crate::diagnostic::{Log, excerpt};

const ODD_SPACE: &str = "it has a no-break or zero-width space";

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

/// The first `;` that a sensor takes for the end of a value. To Suricata, any backslash before one escapes it.
pub fn first_semicolon(text: &[u8], dialect: Dialect) -> Option<usize> {
    let escaped = |index: usize| match text[..index].iter().rev().take_while(|&&byte| byte == b'\\').count() {
        count if dialect == Dialect::Suricata => count > 0,
        count => count % 2 == 1,
    };
    (0..text.len()).find(|&index| text[index] == b';' && !escaped(index))
}

#[derive(Default)]
pub struct Splitter {
    dialect: Option<Dialect>,
    objections: Vec<Objection>,
    options: Vec<RawOption>,
    current: Vec<u8>,
    current_line: u32,
    in_comment: bool,
}

impl Splitter {
    pub fn new(dialect: Option<Dialect>) -> Self {
        Self { dialect, ..Self::default() }
    }

    /// Reads one line. If it closes the rule, returns what follows the `)`.
    pub fn feed<'a>(&mut self, number: u32, mut line: &'a [u8], log: &mut Log) -> Result<Option<&'a [u8]>, RuleError> {
        let mut curly = false;
        let rest = loop {
            if self.in_comment {
                let Some(end) = line.windows(2).position(|pair| pair == b"*/") else { break None };
                (self.in_comment, line) = (false, &line[end + 2..]);
            }
            if self.current.is_empty() {
                if skip_space(line).len() != line.trim_ascii_start().len() {
                    self.object(None, number, ODD_SPACE);
                }
                (self.current_line, line) = (number, skip_space(line));
            }
            let plain = line
                .iter()
                .take_while(|byte| matches!(byte, b','..=b'.' | b'0'..=b':' | b'A'..=b'Z' | b'_'..=b'z'))
                .count();
            line = match line {
                [] => break None,
                [b'#', ..] if self.may_start_comment() => break None,
                [b'/', b'*', rest @ ..] if self.may_start_comment() => {
                    self.object(Some(Dialect::Suricata), number, "a rule cannot have a comment inside it");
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
                    if self.current.is_empty() {
                        let cause = "a ; has no option before it";
                        log.warn(number, format!("{cause}; a sensor would refuse the rule"));
                        self.object(None, number, cause);
                    }
                    self.end_option();
                    rest
                }
                [0xc2, 0xa0, rest @ ..] => {
                    self.object(None, number, ODD_SPACE);
                    self.current.push(b' ');
                    rest
                }
                _ if opening_quote(line).is_some() && !self.in_free_text() => {
                    self.copy_string(number, line, &mut curly)?
                }
                [b'\\', _, ..] => self.copy(line, 2),
                _ => self.copy(line, plain.max(character_length(line))),
            };
        };
        if !self.current.is_empty() {
            self.current.push(b' ');
        }
        if curly {
            self.object(None, number, "its quotes are curly");
            log.warn(number, "curly quotes are read as straight ones; a sensor would refuse them");
        }
        Ok(rest)
    }

    /// The options, with a last one that lacks its `;`, and what a sensor would not take in how they are written.
    pub fn finish(mut self) -> (Vec<RawOption>, Vec<Objection>) {
        if !self.current.is_empty() {
            self.object(Some(Dialect::Suricata), self.current_line, "the last option needs its ; too");
        }
        self.end_option();
        (self.options, self.objections)
    }

    fn object(&mut self, by: Option<Dialect>, line: u32, cause: &'static str) {
        self.objections.push(Objection { by, line, cause });
    }

    /// Where a string ends that runs to the option's `;`, as a `pcre` does, and Suricata's `msg`: quotes inside are text.
    fn quote_before_semicolon(&self, inner: &[u8]) -> Option<usize> {
        let name = self.current.split(|&byte| byte == b':').next()?.trim_ascii();
        let suricata = self.dialect == Some(Dialect::Suricata);
        if !(name.eq_ignore_ascii_case(b"pcre") || suricata && !mentions(name, "content")) {
            return None;
        }
        let value = inner[..first_semicolon(inner, self.dialect.unwrap_or(Dialect::Suricata))?].trim_ascii_end();
        value.strip_suffix(b"\"").map(<[u8]>::len)
    }

    /// Inside a value `#` and `/*` are ordinary characters: references are URLs.
    fn may_start_comment(&self) -> bool {
        self.current.is_empty()
            || self.dialect != Some(Dialect::Suricata)
                && match self.current.trim_ascii_end() {
                    [.., b','] => !self.in_free_text() || self.current.ends_with(b" "),
                    _ => !self.in_free_text() && matches!(self.current.last(), Some(b' ' | b'\t' | b'"' | b':')),
                }
    }

    fn in_free_text(&self) -> bool {
        let name = &self.current[..self.current.len().min(9)];
        mentions(name, "reference") || mentions(name, "metadata")
    }

    fn copy<'a>(&mut self, line: &'a [u8], length: usize) -> &'a [u8] {
        self.current.extend(&line[..length]);
        &line[length..]
    }

    fn copy_string<'a>(&mut self, number: u32, line: &'a [u8], curly: &mut bool) -> Result<&'a [u8], RuleError> {
        let inner = &line[opening_quote(line).unwrap_or(1)..];
        // Between straight quotes a curly one is text.
        let straight = line.starts_with(b"\"").then(|| {
            let last = self.quote_before_semicolon(inner).map(|end| (end, 1));
            last.or_else(|| closing_quote(inner, |text| text.starts_with(b"\"").then_some(1)))
        });
        *curly |= straight.flatten().is_none();
        let closing = straight.flatten().or_else(|| closing_quote(inner, opening_quote));
        let (end, length) = closing.ok_or_else(|| {
            RuleErrorKind::Syntax.at(number, format!("the quote that starts {} is never closed", excerpt(line)))
        })?;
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
