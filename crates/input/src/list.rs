//! Keyword lists: one a line, or one line with commas.

use crate::decode::{lines, skip_space};
use crate::diagnostic::{Log, excerpt};
use acscope_engines::regex::pcre;

/// The words of a text that is one line with commas, such as `he, she` or `{he, she}`.
pub fn comma_separated(text: &[u8]) -> Option<(u32, impl Iterator<Item = &[u8]>)> {
    let mut filled = lines(text).filter(|(_, line)| !line.trim_ascii().is_empty());
    let (number, line) = filled.next().filter(|(_, line)| line.contains(&b',') && filled.next().is_none())?;
    let inner = match line.trim_ascii() {
        [b'{', inner @ .., b'}'] | [b'[', inner @ .., b']'] => inner,
        bare => bare,
    };
    let words = inner.split(|&byte| byte == b',').map(|word| match skip_space(word).trim_ascii_end() {
        [b'\'', quoted @ .., b'\''] | [b'"', quoted @ .., b'"'] => quoted,
        bare => bare,
    });
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    words.peek()?;
    Some((number, words))
}

/// Warns of characters at a keyword's edge that are easy to type and hard to see.
pub fn check_edges(number: u32, line: &[u8], log: &mut Log) {
    let hidden = ["\u{a0}", "\u{200b}", " ", "\t"].map(str::as_bytes);
    let edge =
        match (hidden.iter().any(|space| line.starts_with(space)), hidden.iter().any(|space| line.ends_with(space))) {
            _ if skip_space(line).is_empty() => return log.warn(number, "this keyword is only white space"),
            (true, true) => "starts and ends",
            (true, false) => "starts",
            (false, true) => "ends",
            (false, false) => return,
        };
    log.warn(number, format!("{} {edge} with white space, which is part of the keyword", excerpt(line)));
}

/// The pattern on a line of PCRE, which may be pasted from a rule as `pcre:"/…/";`.
pub fn pcre_source(line: &[u8]) -> &[u8] {
    let trimmed = line.trim_ascii();
    let option = trimmed.strip_prefix(b"pcre:").unwrap_or(trimmed);
    match option.strip_suffix(b";").unwrap_or(option).trim_ascii() {
        [b'"', source @ .., b'"'] | [b'!', b'"', source @ .., b'"'] if pcre::body(source).is_some() => source,
        _ if pcre::body(trimmed).is_some() => trimmed,
        _ => line,
    }
}

/// Whether every line is a PCRE in delimiters, and one is plainly more than a path such as `/cgi-bin/`.
pub fn looks_like_pcre(text: &[u8]) -> bool {
    let mut bodies = lines(text).filter(|(_, line)| !line.is_empty()).map(|(_, line)| pcre::body(pcre_source(line)));
    bodies.clone().all(|body| body.is_some()) && bodies.any(|body| body.unwrap_or_default().iter().any(is_operator))
}

fn is_operator(byte: &u8) -> bool {
    br"\^$*+?[({|".contains(byte)
}
