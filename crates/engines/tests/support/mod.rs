//! Seeded generators of keywords, texts and settings.
#![allow(dead_code, reason = "each test binary uses its own part")]

use acscope_engines::settings::Range;
use acscope_engines::{Design, Keyword, Keywords, Match, Settings};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1975), failure_persistence: None, ..Config::default() }
}

pub fn triples(matches: &[Match]) -> Vec<(u32, usize, usize)> {
    matches.iter().map(|found| (found.keyword.0, found.start, found.end)).collect()
}

/// Keywords and a text over tiny, mixed-case and full alphabets. Some keywords are cut from others, so that they
/// nest, and the text is stitched from keywords, their pieces and noise, so that it matches and nearly matches.
pub fn keywords_and_text() -> impl Strategy<Value = (Keywords, Vec<u8>)> {
    let alphabets: Vec<Vec<u8>> =
        vec![b"a".into(), b"ab".into(), b"abc".into(), b"aAbB".into(), b"aAzZ[{@`\xc1\xe1".into(), (0..=255).collect()];
    (select(alphabets), select(vec![0.0, 0.0, 0.4, 1.0]), select(vec![4usize, 9, 24])).prop_flat_map(
        |(alphabet, nocase, longest)| {
            let word = vec(select(alphabet.clone()), 1..=longest);
            let cut = || (any::<Index>(), any::<Index>(), any::<Index>());
            let piece = (cut(), 0..4u8, vec(select(alphabet), 0..3));
            let words = vec((word, prop::bool::weighted(nocase)), 0..20);
            (words, vec((cut(), prop::bool::weighted(nocase)), 0..8), vec(piece, 0..16)).prop_map(stitch)
        },
    )
}

type Cut = (Index, Index, Index);
type Parts = (Vec<(Vec<u8>, bool)>, Vec<(Cut, bool)>, Vec<(Cut, u8, Vec<u8>)>);

fn stitch((mut words, nested, pieces): Parts) -> (Keywords, Vec<u8>) {
    let cut = |words: &[(Vec<u8>, bool)], (which, start, length): Cut, whole: bool| {
        let Some((word, _)) = words.get(which.index(words.len().max(1))) else { return Vec::new() };
        let rest = &word[start.index(word.len())..];
        if whole { word.clone() } else { rest[..=length.index(rest.len())].to_vec() }
    };
    if !words.is_empty() {
        for (place, nocase) in nested {
            words.push((cut(&words, place, false), nocase));
        }
    }
    let mut text = Vec::new();
    for (place, style, noise) in pieces {
        let piece = cut(&words, place, style > 0);
        text.extend(if style == 3 { piece.to_ascii_uppercase() } else { piece });
        text.extend(noise);
    }
    (words.into_iter().map(|(bytes, nocase)| Keyword::new(bytes, nocase)).collect(), text)
}

/// A value in range for each of the design's settings, drawn from `dice`. Counts lean small, where groups split.
pub fn settings_from(design: &Design, dice: &[u16]) -> Settings {
    let values = design.settings.iter().zip(dice.iter().map(|&die| usize::from(die))).map(|(setting, die)| {
        let value = match setting.range {
            Range::Choice(words) => words[die % words.len()].to_string(),
            Range::Count { or: Some(word), .. } if die % 5 == 0 => word.to_string(),
            Range::Count { min, max, .. } => (min + die / 10 % [6, 80][die % 2]).min(max).to_string(),
            Range::Fraction => ((die % 21) as f64 / 20.0).to_string(),
            _ => setting.default.to_string(),
        };
        (setting.name, value)
    });
    values.collect()
}

pub fn dice() -> impl Strategy<Value = Vec<u16>> {
    vec(any::<u16>(), 8)
}
