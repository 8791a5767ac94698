//! Lines that are regular expressions.

use crate::decode::{lines, mentions};
use acscope_engines::regex::pcre;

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

/// Whether a line is plainly a pattern, and not a keyword such as `cmd.exe`, `c++` or `/cgi-bin/`.
pub fn is_pattern(line: &[u8]) -> bool {
    match pcre::body(pcre_source(line)) {
        Some(body) => body.iter().any(|byte| br"\^$*+?[({|".contains(byte)),
        None => {
            let is_bound =
                |four: &[u8]| matches!(four, [_, b'{', b'0'..=b'9', b',' | b'}' | b'0'..=b'9'] if four[0] != b'$');
            let signs = [".*", ".+", "\\d+", "\\s+", "\\w+", "\\s*", "]+", "]*", "0-9]", "a-z]"];
            line.windows(4).any(is_bound) || signs.iter().any(|sign| mentions(line, sign))
        }
    }
}

/// Whether a text is patterns: all its lines have PCRE's delimiters and one is more than a path, or half of them are
/// plainly patterns. The designs for keywords take a pattern's characters as they stand, so they lose nothing by it.
pub fn looks_like_pcre(text: &[u8]) -> bool {
    let filled = || lines(text).map(|(_, line)| line).filter(|line| !line.is_empty());
    let patterns = filled().filter(|line| is_pattern(line));
    let is_listed = |line: &[u8]| line.windows(2).any(|pair| pair == b", ");
    let is_delimited = |line| pcre::body(pcre_source(line)).is_some();
    match patterns.filter(|line| is_delimited(line) || !is_listed(line) && !line.contains(&b'"')).count() {
        0 => false,
        count => 2 * count >= filled().count() || filled().all(is_delimited),
    }
}
