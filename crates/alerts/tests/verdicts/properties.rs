//! Chains of contents beside a search that tries every place.

use crate::input_support::seeded;
use crate::judge;
use acscope_input::Dialect;
use proptest::prelude::*;

#[derive(Clone, Debug)]
struct Content {
    word: String,
    nocase: bool,
    skip: usize,
    /// The bytes that its window has beyond its own; none for no end.
    slack: Option<usize>,
}

fn content() -> impl Strategy<Value = Content> {
    ("[abA]{1,3}", any::<bool>(), 0..4_usize, prop::option::of(0..4_usize))
        .prop_map(|(word, nocase, skip, slack)| Content { word, nocase, skip, slack })
}

/// Each content counts from the end of the one before.
fn holds(chain: &[Content], payload: &[u8], cursor: usize) -> bool {
    let Some((Content { word, nocase, skip, slack }, rest)) = chain.split_first() else { return true };
    (cursor + skip..=cursor + skip + slack.unwrap_or(payload.len())).any(|start| {
        let is_word = |part: &[u8]| part == word.as_bytes() || *nocase && part.eq_ignore_ascii_case(word.as_bytes());
        payload.get(start..start + word.len()).is_some_and(is_word) && holds(rest, payload, start + word.len())
    })
}

fn written(chain: &[Content], dialect: Dialect) -> String {
    let (before, between) = if dialect == Dialect::Snort3 { (", ", " ") } else { ("; ", ":") };
    let each = chain.iter().enumerate().map(|(place, Content { word, nocase, skip, slack })| {
        let [start, length] = if place == 0 { ["offset", "depth"] } else { ["distance", "within"] };
        let case = if *nocase { format!("{before}nocase") } else { String::new() };
        let end = slack.map(|slack| format!("{before}{length}{between}{}", word.len() + slack)).unwrap_or_default();
        format!("content:\"{word}\"{case}{before}{start}{between}{skip}{end}; ")
    });
    each.collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_chain_fires_just_where_some_placing_of_its_contents_fits(
        chain in prop::collection::vec(content(), 1..4),
        payload in "[abA]{1,40}",
    ) {
        let expected = if holds(&chain, payload.as_bytes(), 0) { "yes" } else { "no" };
        for dialect in [Dialect::Suricata, Dialect::Snort3] {
            let options = written(&chain, dialect);
            prop_assert_eq!(judge(dialect, &options, payload.as_bytes()).0, expected, "{}", options);
        }
    }
}
