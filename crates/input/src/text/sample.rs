//! A text for someone who has keywords and no text.

use crate::content::with_hex;
use acscope_engines::random::Random;
use acscope_engines::{KeywordId, Keywords, regex};

const FILLERS: [&str; 6] = [" and ", " then ", " or ", " near ", " with ", " after "];

/// A short text that holds some of the keywords or patterns, and the beginnings of others so that a scan also fails. It is
/// written for [`super::detect_typed`], with `|hex|` where needed. Each `seed` gives another.
pub fn sample(keywords: &Keywords, seed: u32) -> String {
    let mut random = Random::new(seed.into());
    let mut bytes = Vec::new();
    for turn in 0..(keywords.len() * 2).min(6) {
        let id = KeywordId::at(random.below(keywords.len()));
        let mut keyword = if keywords.syntax().is_none() { keywords.get(id).bytes.clone() } else { Vec::new() };
        if let Some(parsed) = keywords.syntax().and_then(|_| regex::read_pattern(keywords, id).ok()) {
            regex::sample::spell(&parsed.tree, &mut |bound| random.below(bound), &mut keyword);
        }
        if turn > 0 {
            bytes.extend(FILLERS[random.below(FILLERS.len())].as_bytes());
        }
        if turn % 3 == 1 {
            bytes.extend(&keyword[..(keyword.len() / 2).min(8)]);
        }
        bytes.extend(keyword);
    }
    match String::from_utf8(bytes.clone()) {
        Ok(text) if !text.contains(|character: char| character.is_control() || character == '|') => text,
        _ => with_hex(&bytes, b"|"),
    }
}
