//! How keywords are shared out among machines: in sorted order, or by a seeded search for a cheaper way.

use crate::settings::Range;
use crate::{KeywordId, Keywords, Setting, Settings};

/// How keywords are grouped.
pub const ORDER: Setting = Setting {
    name: "order",
    label: "Grouping order",
    help: "sorted cuts the sorted keywords into runs; optimised spends a few seconds on grouping them in fewer bits.",
    range: Range::Choice(&["sorted", "optimised"]),
    default: "sorted",
};

pub(crate) fn is_optimised(settings: &Settings) -> bool {
    settings.word(&ORDER) == "optimised"
}

/// The length of the longest common prefix.
pub(crate) fn shared_prefix(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(a, b)| a == b).count()
}

/// For keywords in sorted order, the states that each adds to the trie of those before it.
pub(crate) fn added_states<'a>(keywords: &'a Keywords, sorted: &'a [KeywordId]) -> impl Iterator<Item = usize> + 'a {
    sorted.iter().scan(&[][..], |previous, &id| {
        let pattern = keywords.pattern(id);
        Some(pattern.len() - shared_prefix(std::mem::replace(previous, pattern), pattern))
    })
}

/// The states in the trie of keywords that are in sorted order.
pub(crate) fn trie_states(keywords: &Keywords, sorted: &[KeywordId]) -> usize {
    1 + added_states(keywords, sorted).sum::<usize>()
}
