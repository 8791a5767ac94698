//! The `requires` option, by which a rule asks for a version, a feature or a keyword.

use super::keywords::Keyword;
use crate::rules::RuleOption;

const VERSION: [u32; 3] = [8, 0, 6];
/// What a stock build with its stock configuration provides.
const FEATURES: &[&str] = &["ja3", "ja4"];

/// The first requirement that is not met.
pub(super) fn unmet(option: &RuleOption) -> Option<String> {
    option.arguments().find(|requirement| {
        let (kind, value) = requirement.split_at(requirement.find([' ', '<', '>']).unwrap_or(requirement.len()));
        !match kind {
            "version" => value.split('|').any(version_fits),
            "feature" => FEATURES.contains(&value.trim()),
            "keyword" => Keyword::named(value.trim()).is_some(),
            _ => false,
        }
    })
}

/// Whether every comparison in a range such as `>= 7.0.3 < 9` holds.
fn version_fits(range: &str) -> bool {
    let starts = range.match_indices(['<', '>']).map(|(start, _)| start);
    let mut comparisons = starts.map(|start| (&range[start..=start], &range[start + 1..])).peekable();
    comparisons.peek().is_some()
        && comparisons.all(|(sign, rest)| {
            let number = rest.trim_start_matches(['=', ' ']).split([' ', '<', '>']).next().unwrap_or_default();
            let mut parts = number.split('.').map(|part| part.parse().unwrap_or(0));
            let bound = [(); 3].map(|()| parts.next().unwrap_or(0));
            if bound == VERSION { rest.starts_with('=') } else { (sign == ">") == (VERSION > bound) }
        })
}
