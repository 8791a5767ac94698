//! The two rivals find what the naive search finds.

#[path = "../../engines/tests/support/mod.rs"]
mod support;

use acscope_engines::{Keyword, Keywords, naive};
use acscope_race::generate::{self, Flavour};
use acscope_race::{BoyerMoore, WuManber};
use proptest::prelude::*;

fn check(keywords: &Keywords, text: &[u8]) {
    let mut shifted = Vec::new();
    let mut walked = Vec::new();
    let expected = naive::matches(keywords, text);
    WuManber::new(keywords).scan(text, &mut |found| shifted.push(found));
    BoyerMoore::new(keywords).scan(text, &mut |found| walked.push(found));
    shifted.sort_unstable();
    walked.sort_unstable();
    assert_eq!(shifted, expected, "Wu-Manber");
    assert_eq!(walked, expected, "Boyer-Moore");
}

proptest! {
    #![proptest_config(support::seeded(600))]

    /// The shortest keyword bounds every shift, so the short ones are also left out.
    #[test]
    fn on_any_keywords((keywords, text) in support::keywords_and_text(), shortest in 2..8usize) {
        check(&keywords, &text);
        check(&keywords.iter().map(|(_, one)| one.clone()).filter(|one| one.bytes.len() >= shortest).collect(), &text);
    }
}

#[test]
fn on_enough_keywords_for_blocks_of_three() {
    for flavour in [Flavour::Dense, Flavour::Worst] {
        let words = generate::keywords(200, Some(flavour));
        let mixed: Keywords = words.iter().map(|(id, word)| Keyword::new(&word.bytes, id.0 % 2 == 0)).collect();
        let mut text = generate::text(&words, flavour, 3000);
        text[1000..2000].make_ascii_uppercase();
        check(&words, &text);
        check(&mixed, &text);
    }
}

#[test]
fn on_keywords_longer_than_the_longest_shift() {
    let text = generate::text(&Keywords::default(), Flavour::Clean, 3000);
    check(&Keywords::exact([&text[700..1000], &text[2600..]]), &text);
}
