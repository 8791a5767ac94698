//! The bidirectional design's bulk scan, on texts long enough for its lanes and its filter.

mod support;

use acscope_engines::bidirectional::Bidirectional;
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Keyword, Keywords, Match, Settings, Unobserved, design, naive};
use proptest::collection::vec;
use proptest::prelude::*;
use support::{keywords_and_text, seeded};

proptest! {
    #![proptest_config(seeded(200))]

    /// Busy stretches alternate with quiet ones, so that the scan changes between lanes and filter at any offset.
    #[test]
    fn it_finds_what_a_naive_search_does(
        (keywords, piece) in keywords_and_text(),
        shortest in 1..10usize,
        stretches in vec((0..5000usize, 0..5000usize), 1..4),
    ) {
        let keywords: Keywords = keywords.iter().map(|(_, one)| one.clone()).filter(|one| one.bytes.len() >= shortest).collect();
        let mut text = Vec::new();
        for (quiet, busy) in stretches {
            text.extend(std::iter::repeat_n(b'-', quiet).chain(piece.iter().copied().cycle().take(busy >> (quiet % 8))));
        }
        let engine = Bidirectional::build(&keywords, &Settings::default(), &mut Unobserved);
        let mut by_lanes = Vec::new();
        prop_assert!(engine.scan_with_lanes(1 << (shortest % 5), &text, &mut |hit| by_lanes.push(hit)));
        by_lanes.sort_unstable();
        prop_assert_eq!(&by_lanes, &naive::matches(&keywords, &text));
        prop_assert_eq!(engine.matches(&text), by_lanes);
    }
}

#[test]
fn a_short_text_of_any_length_is_scanned_whole() {
    let keywords = Keywords::exact(["a", "ab", "bab", "abababababab", "bbb"]);
    let engine = Bidirectional::build(&keywords, &Settings::default(), &mut Unobserved);
    let text = b"abababababababbbb-".repeat(50);
    for (length, lanes) in (0..text.len()).flat_map(|length| [1, 2, 4, 8, 16].map(|lanes| (length, lanes))) {
        let mut found = Vec::new();
        engine.scan_with_lanes(lanes, &text[..length], &mut |hit| found.push(hit));
        found.sort_unstable();
        assert_eq!(found, naive::matches(&keywords, &text[..length]), "{length} bytes, {lanes} lanes");
    }
}

#[test]
fn a_match_is_found_at_every_offset_around_a_block() {
    for word in ["abc", "abcde", "abcdefghijk"] {
        let keywords = Keywords::exact([word]);
        let engine = design("bidirectional").unwrap().build(&keywords, &Settings::default()).unwrap();
        for start in (0..20).chain(3500..3700).chain(7050..7200) {
            let mut text = vec![b'-'; 7200 + word.len()];
            text[start..start + word.len()].copy_from_slice(word.as_bytes());
            assert_eq!(engine.matches(&text).iter().map(|hit| hit.start).collect::<Vec<_>>(), [start]);
        }
    }
}

#[test]
fn keywords_longer_than_a_block_and_wide_ids_agree_with_the_traced_lanes() {
    let counting: Vec<u8> = (0..30_000).flat_map(|number: u32| number.to_string().into_bytes()).collect();
    for length in [40_000, 70_000] {
        let long = [&counting[..length / 2], &counting[9..length / 2], &b"1".repeat(900), b"12"];
        let keywords: Keywords = long.into_iter().map(|bytes| Keyword::new(bytes, false)).collect();
        let text = [&counting[..], &b"1".repeat(9000)].concat();
        let engine = design("bidirectional").unwrap().build(&keywords, &Settings::default()).unwrap();
        let mut traced: Vec<Match> =
            Timeline::whole(engine.clone(), &text).list(0..u64::MAX).iter().map(|found| found.hit).collect();
        traced.sort_unstable();
        assert!(traced.len() > 8000 && engine.matches(&text) == traced);
    }
}

#[test]
fn lists_of_outputs_longer_than_a_batch_are_reported_whole() {
    let keywords = Keywords::exact((1..=1100).map(|length| "a".repeat(length)));
    let engine = Bidirectional::build(&keywords, &Settings::default(), &mut Unobserved);
    let mut ends = vec![0; 3701];
    engine.scan(&[b'a'; 3700], None, &mut |hit| ends[hit.end] += hit.end - hit.start);
    assert!(ends.iter().enumerate().all(|(end, &lengths)| lengths == (1..=end.min(1100)).sum()));
}
