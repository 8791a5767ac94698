//! How keywords are shared out among machines: in sorted order, or by a seeded search for a cheaper way.

use crate::settings::Range;
use crate::{KeywordId, Keywords, Setting, Settings};

/// How keywords are grouped.
pub const ORDER: Setting = Setting {
    name: "order",
    label: "Grouping order",
    help: "sorted cuts the sorted keywords into runs; optimised spends a few seconds on grouping them in fewer bits, \
        and thorough about three times as long.",
    range: Range::Choice(&["sorted", "optimised", "thorough"]),
    default: "sorted",
};

pub(crate) fn is_optimised(settings: &Settings) -> bool {
    settings.word(&ORDER) != ORDER.default
}

pub(crate) fn is_thorough(settings: &Settings) -> bool {
    settings.word(&ORDER) == "thorough"
}

/// What a ledger says of keywords that came with groups.
pub(crate) fn given_note(keywords: &Keywords) -> Option<String> {
    keywords
        .groups()
        .map(|_| "The groups are as they were given, whatever the settings say of their size and order.".into())
}

/// Some `sorted` keywords in the groups that they came with, each still sorted.
pub(crate) fn given_groups(keywords: &Keywords, sorted: &[KeywordId]) -> Option<Vec<Vec<KeywordId>>> {
    let groups = keywords.groups()?;
    let mut ids = sorted.to_vec();
    ids.sort_by_key(|id| groups[id.index()]);
    Some(ids.chunk_by(|one, other| groups[one.index()] == groups[other.index()]).map(<[_]>::to_vec).collect())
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
