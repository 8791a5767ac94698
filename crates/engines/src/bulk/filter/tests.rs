use super::*;
use crate::random::Random;
use crate::{Keyword, naive};

/// Each filter, whether or not it would be chosen.
fn forced(keywords: &Keywords) -> Filters {
    let patterns = &Patterns::of(keywords);
    let filters = [
        Filter::Nibbles(Nibbles::new(patterns)),
        Filter::Pairs(Pairs::new(patterns)),
        Filter::ShiftOr(ShiftOr::new(patterns)),
    ];
    Filters { filters: filters.into(), heads: Heads::new(patterns), uses_avx2: false }
}

#[test]
fn every_filter_lists_every_start_that_it_covers() {
    let mut random = Random::new(1975);
    let mut below = |bound: usize| random.bits() as usize % bound;
    let (mut found, mut listed) = (0, 0);
    for round in 0..400 {
        let letters = [&b"ab"[..], b"aAzZ@`[{\0\xc1\xe1", b"etaoinshrdlu 0123ABC/\x90\xff"][below(3)];
        let (shortest, nocase) = (2 + below(8), below(3));
        let keyword = |_| {
            let bytes: Vec<u8> = (0..shortest + below(5)).map(|_| letters[below(letters.len())]).collect();
            Keyword::new(bytes, below(2) < nocase)
        };
        let keywords: Keywords = (0..[1, 9, 80][round % 3]).map(keyword).collect();
        let mut text: Vec<u8> =
            (0..LEAST_STARTS + MARGIN + (below(3500) >> below(7))).map(|_| below(256) as u8).collect();
        for _ in 0..text.len() >> (1 + below(7)) {
            let word = &keywords.get(crate::KeywordId::at(below(keywords.len()))).bytes;
            let word = if below(2) == 0 { word.to_ascii_uppercase() } else { word.clone() };
            let start = below(text.len() - word.len());
            text[start..start + word.len()].copy_from_slice(&word);
        }
        let mut filters = forced(&keywords);
        for (filter, uses_avx2) in (0..filters.count()).flat_map(|filter| [(filter, false), (filter, has_avx2())]) {
            filters.uses_avx2 = uses_avx2;
            let mut suspects = Suspects::default();
            let Progress { covered, gave_up } = filters.list(filter, &text, &mut suspects);
            assert!((gave_up || covered > 0) && covered <= text.len() - MARGIN && suspects.offsets().is_sorted());
            for hit in naive::matches(&keywords, &text).iter().filter(|hit| hit.start < covered) {
                assert!(suspects.offsets().contains(&(hit.start as u16)), "filter {filter} misses {hit:?}");
                found += 1;
            }
            listed += suspects.offsets().len();
        }
    }
    assert!(found > 10_000 && listed < 2 * found, "{listed} suspects for {found} matches");
}
