//! Other tools' signatures, of which only the plain strings can be keywords.

use super::{Word, literal};
use crate::decode::{lines, skip_space};
use crate::diagnostic::{Log, excerpt};

fn from_hex(digits: &[u8]) -> Option<Vec<u8>> {
    let digits = digits.iter().filter(|byte| !byte.is_ascii_whitespace()).map(|&byte| char::from(byte).to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks() else { return None };
    (!pairs.is_empty()).then(|| pairs.iter().map(|[high, low]| (high * 16 + low) as u8).collect())
}

fn words_of(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub fn looks_like_yara(text: &[u8]) -> bool {
    let starts_rule = |line| words_of(line).find(|word| ![&b"private"[..], b"global"].contains(word)) == Some(b"rule");
    let mut lines = lines(text).take(5000).skip_while(|(_, line)| !starts_rule(line));
    lines.any(|(_, line)| words_of(line).any(|word| word.starts_with(b"condition:") || word.starts_with(b"strings:")))
}

/// What follows `$name =`, if the text starts with that.
fn yara_definition(text: &[u8]) -> Option<&[u8]> {
    let name = text.strip_prefix(b"$")?;
    let length = name.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    skip_space(&name[length..]).strip_prefix(b"=").filter(|value| !value.starts_with(b"=")).map(skip_space)
}

/// The keywords of one text string, by its modifiers.
fn yara_text(line: u32, bytes: &[u8], modifiers: &[u8], log: &mut Log) -> Vec<Word> {
    let has = |name: &str| words_of(modifiers).any(|word| word.starts_with(name.as_bytes()));
    if has("xor") || has("base64") {
        log.error(line, "a string with xor or base64 stands for many keywords, and is left out");
        return Vec::new();
    }
    let wide = has("wide").then(|| bytes.iter().flat_map(|&byte| [byte, 0]).collect());
    let plain = (has("ascii") || !has("wide")).then(|| bytes.to_vec());
    let mut words: Vec<Word> = plain.into_iter().chain(wide).map(|bytes: Vec<u8>| Word::new(line, bytes)).collect();
    words.iter_mut().for_each(|word| word.keyword.nocase = has("nocase"));
    words
}

pub fn yara(text: &[u8], log: &mut Log) -> Vec<Word> {
    log.warn(
        1,
        "these are YARA rules: their plain strings are read as keywords, and their conditions are not evaluated",
    );
    let mut words = Vec::new();
    let mut lines = lines(text);
    let mut in_comment = false;
    while let Some((number, mut rest)) = lines.next() {
        while !rest.is_empty() {
            let mut passed = 1;
            if in_comment || rest.starts_with(b"/*") {
                in_comment = !rest.starts_with(b"*/");
            } else if rest.starts_with(b"//") {
                passed = rest.len();
            } else if let Some((_, length)) = literal::at_start(rest).filter(|_| rest[0] == b'"') {
                passed = length;
            } else if let Some(value) = yara_definition(rest) {
                passed = rest.len();
                if let Some((literal, length)) = literal::at_start(value) {
                    let after = &value[length..];
                    let modifiers = after.split(|byte| b"$/".contains(byte)).next().unwrap_or_default();
                    let bytes = literal.bytes(true, &mut |note| log.warn(number, note));
                    words.extend(yara_text(number, &bytes, modifiers, log));
                    passed -= after.len();
                } else if let Some(mut part) = value.strip_prefix(b"{") {
                    let mut digits = Vec::new();
                    let mut pieces = part.splitn(2, is_closing);
                    rest = loop {
                        digits.extend(pieces.next().unwrap_or_default().split(|&byte| byte == b'/').take(1).flatten());
                        if let Some(after) = pieces.next() {
                            break after;
                        }
                        part = lines.next().map_or(&b"}"[..], |(_, line)| line);
                        pieces = part.splitn(2, is_closing);
                    };
                    passed = 0;
                    match from_hex(&digits) {
                        Some(bytes) => words.push(Word::new(number, bytes)),
                        None => {
                            log.error(number, "a hex string with wildcards or jumps is no keyword, and is left out")
                        }
                    }
                } else {
                    log.error(number, "a regular expression is no keyword, and is left out");
                }
            }
            rest = &rest[passed..];
        }
    }
    words
}

fn is_closing(byte: &u8) -> bool {
    *byte == b'}'
}

/// What a line of a ClamAV database holds.
enum Signature<'a> {
    /// Hex, perhaps with wildcards: one in `.ndb` and `.db`, and several in `.ldb`.
    Bodies(Vec<&'a [u8]>),
    Hash,
}

fn clamav_signature(line: &[u8]) -> Option<Signature<'_>> {
    let fields = |separator: u8| line.trim_ascii().split(|&byte| byte == separator).collect::<Vec<_>>();
    let is_number = |field: &[u8]| field == b"*" || !field.is_empty() && field.iter().all(u8::is_ascii_digit);
    let is_hash = |field: &[u8]| [32, 40, 64].contains(&field.len()) && from_hex(field).is_some();
    let is_body = |field: &[u8]| {
        field.len() >= 6 && field.iter().all(|byte| byte.is_ascii_hexdigit() || b"?*{}-()|[]!LW".contains(byte))
    };
    match (&fields(b';')[..], &fields(b':')[..], &fields(b'=')[..]) {
        ([_, about, _, bodies @ ..], ..) if crate::decode::mentions(about, "Target:") => {
            Some(Signature::Bodies(bodies.into()))
        }
        (_, [hash, size, _, ..] | [size, hash, _, ..], _) if is_hash(hash) && is_number(size) => Some(Signature::Hash),
        (_, [_, target, _, body, ..], _) if is_number(target) && is_body(body) => Some(Signature::Bodies(vec![body])),
        (_, _, [name, body]) if name.contains(&b'.') && body.len() >= 16 && is_body(body) => {
            Some(Signature::Bodies(vec![body]))
        }
        _ => None,
    }
}

fn clamav_lines(text: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    lines(text).filter(|(_, line)| !matches!(skip_space(line), [] | [b'#', ..]))
}

pub fn looks_like_clamav(text: &[u8]) -> bool {
    let known: Vec<bool> = clamav_lines(text).take(200).map(|(_, line)| clamav_signature(line).is_some()).collect();
    text.starts_with(b"ClamAV-VDB:") || 2 * known.iter().filter(|&&is_known| is_known).count() > known.len()
}

pub fn clamav(text: &[u8], log: &mut Log) -> Vec<Word> {
    if text.starts_with(b"ClamAV-VDB:") {
        log.error(1, "this is a packed ClamAV database; unpack it with sigtool, and open its .ndb file");
        return Vec::new();
    }
    log.warn(1, "these are ClamAV signatures: those of plain hex are read as keywords, without their offsets or logic");
    let mut words = Vec::new();
    for (number, line) in clamav_lines(text) {
        match clamav_signature(line) {
            Some(Signature::Bodies(bodies)) => {
                for body in bodies {
                    match from_hex(body) {
                        Some(bytes) => words.push(Word::new(number, bytes)),
                        None => log.error(number, format!("{} is not plain hex, and is left out", excerpt(body))),
                    }
                }
            }
            Some(Signature::Hash) => log.error(number, "the hash of a file is no keyword, and is left out"),
            None => log.error(number, format!("{} is not a signature", excerpt(line))),
        }
    }
    words
}
