//! The searcher against the naive search and the aho-corasick crate.

mod support;

use acscope_engines::random::Random;
use acscope_engines::{Keyword, Keywords, Match, MatchKind, Searcher, naive};
use aho_corasick::AhoCorasick;
use proptest::collection::vec;
use proptest::prelude::*;
use support::{keywords_and_text, seeded};

/// Busy stretches between quiet ones, long enough for the lanes and the filter.
fn stretched(piece: &[u8], stretches: &[(usize, usize)]) -> Vec<u8> {
    let stretch = |&(quiet, busy): &(usize, usize)| {
        std::iter::repeat_n(b'-', quiet >> (busy % 8)).chain(piece.iter().copied().cycle().take(busy >> (quiet % 8)))
    };
    stretches.iter().flat_map(stretch).collect()
}

fn streamed(mut stream: acscope_engines::SearchStream, text: &[u8], cuts: &[usize]) -> Vec<Match> {
    let mut found = Vec::new();
    let mut rest = text;
    for &cut in cuts.iter().cycle() {
        let chunk;
        (chunk, rest) = rest.split_at((1 + (cut >> (cut % 14))).min(rest.len()));
        // Some matches are left for the next call.
        found.extend(stream.feed(chunk).take(if cut % 5 == 0 { 1 } else { usize::MAX }));
        if rest.is_empty() {
            break;
        }
    }
    found.into_iter().chain(stream.finish()).collect()
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn every_occurrence_is_found_in_order_however_the_text_is_cut(
        (keywords, piece) in keywords_and_text(),
        shortest in 1..6usize,
        stretches in vec((0..9000usize, 0..9000usize), 1..4),
        cuts in vec(0..12_000usize, 1..6),
        table_limit in prop_oneof![Just(0), 100..8000u64, Just(1 << 30)],
    ) {
        let long_enough = keywords.iter().map(|(_, one)| one.clone()).filter(|one| one.bytes.len() >= shortest);
        let keywords: Keywords = long_enough.collect();
        let text = stretched(&piece, &stretches);
        let searcher = Searcher::builder().table_limit(table_limit).build_from(&keywords);
        prop_assert!(searcher.table_bytes().map_or(table_limit < 1 << 30, |_| table_limit > 0));
        let expected = naive::matches(&keywords, &text);
        prop_assert_eq!(&searcher.find_overlapping_iter(&text).collect::<Vec<_>>(), &expected);
        prop_assert_eq!(&streamed(searcher.overlapping_stream(), &text, &cuts), &expected);
        prop_assert_eq!(searcher.is_match(&text), !expected.is_empty());
        let mut unordered = Vec::new();
        searcher.for_each_overlapping(&text, |found| unordered.push(found));
        unordered.sort_unstable();
        prop_assert_eq!(unordered, expected);
    }

    /// The list may repeat a keyword.
    #[test]
    fn leftmost_matches_are_those_of_the_aho_corasick_crate(
        words in vec("[abA]{1,6}", 0..12),
        piece in "[abAB-]{0,60}",
        stretches in vec((0..9000usize, 0..9000usize), 1..3),
        cuts in vec(0..12_000usize, 1..6),
        longest: bool,
        nocase: bool,
    ) {
        let (ours, theirs) = match longest {
            true => (MatchKind::LeftmostLongest, aho_corasick::MatchKind::LeftmostLongest),
            false => (MatchKind::LeftmostFirst, aho_corasick::MatchKind::LeftmostFirst),
        };
        let text = stretched(piece.as_bytes(), &stretches);
        let searcher = Searcher::builder().match_kind(ours).ascii_case_insensitive(nocase).build(&words).unwrap();
        let oracle = AhoCorasick::builder().match_kind(theirs).ascii_case_insensitive(nocase).build(&words).unwrap();
        let expected: Vec<_> = oracle.find_iter(&text).map(|found| (found.pattern().as_usize(), found.range())).collect();
        let found: Vec<Match> = searcher.find_iter(&text).collect();
        prop_assert_eq!(found.iter().map(|found| (found.keyword.index(), found.range())).collect::<Vec<_>>(), expected);
        prop_assert_eq!(searcher.find(&text), found.first().copied());
        prop_assert_eq!(streamed(searcher.stream(), &text, &cuts), found);
    }
}

#[test]
fn a_repeated_keyword_keeps_the_places_of_those_after_it() {
    let searcher = Searcher::new(["he", "he", "she"]).unwrap();
    let mut places = Vec::new();
    searcher.for_each_overlapping("she", |found| places.push(found.keyword.index()));
    places.sort_unstable();
    assert_eq!(places, [0, 2]);
}

#[test]
fn threads_share_a_searcher() {
    let searcher = Searcher::new(["he"]).unwrap();
    let counts = std::thread::scope(|scope| {
        let searcher = &searcher;
        ["he", "hehe"].map(|text| scope.spawn(move || searcher.find_iter(text).count())).map(|one| one.join().unwrap())
    });
    assert_eq!(counts, [1, 2]);
}

#[test]
fn a_table_of_the_shallow_states_finds_the_long_keywords_too() {
    let mut random = Random::new(1975);
    let mut letters = |count: usize| (0..count).map(|_| b"abAB"[random.below(4)]).collect::<Vec<u8>>();
    let words = (0..300).map(|index| Keyword::new(letters(3 + index % 14), index % 3 > 0));
    let keywords: Keywords = words.collect();
    let text = [letters(9000), vec![b'-'; 9000], letters(30), vec![b'-'; 700], letters(200)].concat();
    let expected = naive::matches(&keywords, &text);
    for limit in [200, 600, 1500, 4000] {
        let searcher = Searcher::builder().table_limit(limit).build_from(&keywords);
        assert!(searcher.table_bytes().is_some());
        assert_eq!(searcher.find_overlapping_iter(&text).collect::<Vec<_>>(), expected);
        assert_eq!(streamed(searcher.overlapping_stream(), &text, &[70, 1400, 42]), expected);
    }
}

#[test]
fn a_keyword_too_long_for_the_table_is_found_where_lanes_hand_over_to_a_filter() {
    let long = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let searcher = Searcher::builder().table_limit(4200).build([long, "!?"]).unwrap();
    assert!(searcher.table_bytes().is_some());
    for start in 3500..4300 {
        // The busy start is left to the lanes, for one block.
        let text = [&"!?".repeat(500), &"-".repeat(start - 1000), long, &"-".repeat(4000)].concat();
        let mut starts = Vec::new();
        searcher.for_each_overlapping(&text, |hit| starts.extend((hit.keyword.index() == 0).then_some(hit.start)));
        assert_eq!(starts, [start]);
    }
}
