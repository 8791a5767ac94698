//! The definition of a match, as a program.

use crate::{Keywords, Match};

/// Tries every keyword at every offset. The result is sorted.
pub fn matches(keywords: &Keywords, text: &[u8]) -> Vec<Match> {
    let mut found = Vec::new();
    for (id, keyword) in keywords.iter() {
        for (start, window) in text.windows(keyword.bytes.len()).enumerate() {
            let same =
                if keyword.nocase { window.eq_ignore_ascii_case(&keyword.bytes) } else { window == keyword.bytes };
            if same {
                found.push(Match { keyword: id, start, end: start + window.len() });
            }
        }
    }
    found.sort_unstable();
    found
}
