//! Keywords and texts to race on. The same arguments give the same bytes.

use acscope_engines::automaton::Automaton;
use acscope_engines::random::Random;
use acscope_engines::{KeywordId, Keywords, StateId, Unobserved};
use std::collections::BTreeSet;

/// A kind of generated text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// Random printable bytes, with no match unless every byte would make one.
    Clean,
    /// Keywords end to end.
    Dense,
    /// Keywords end to end, each with its first or its last byte spoiled, so that searches from either end go deep in
    /// vain. One that ends in a run of one byte is followed by more of it, where nothing can be skipped.
    Worst,
}

/// `count` different keywords of 6 to 16 small letters. For [`Flavour::Worst`] all end in the same eight.
pub fn keywords(count: usize, flavour: Option<Flavour>) -> Keywords {
    let (lengths, tail) = if flavour == Some(Flavour::Worst) { (5..=8, "aaaaaaaa") } else { (6..=16, "") };
    let mut random = Random::new(1975);
    let mut seen = BTreeSet::new();
    let words = std::iter::repeat_with(|| {
        let head = (0..random.within(lengths.clone())).map(|_| b'a' + random.below(26) as u8);
        head.chain(tail.bytes()).collect::<Vec<u8>>()
    });
    Keywords::exact(words.filter(|word| seen.insert(word.clone())).take(count))
}

/// A text of `length` bytes for these keywords. Without any it is clean.
pub fn text(keywords: &Keywords, flavour: Flavour, length: usize) -> Vec<u8> {
    let mut random = Random::new(2010);
    let mut text = Vec::with_capacity(length);
    if flavour == Flavour::Clean || keywords.is_empty() {
        return clean(keywords, &mut random, length);
    }
    while text.len() < length {
        let word = &keywords.get(KeywordId::at(random.below(keywords.len()))).bytes;
        let start = text.len();
        text.extend(word);
        if flavour == Flavour::Worst {
            // The top bit is no part of a letter's case.
            text[start + random.below(2) * (word.len() - 1)] ^= 0x80;
            if let [.., before, last] = word[..]
                && before == last
            {
                text.resize(text.len() + 2 * word.len(), last);
            }
        }
    }
    text.truncate(length);
    text
}

fn clean(keywords: &Keywords, random: &mut Random, length: usize) -> Vec<u8> {
    let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
    let mut state = StateId::ROOT;
    let next = |state, byte: u8| automaton.next(state, if keywords.folds() { byte.to_ascii_lowercase() } else { byte });
    let bytes = (0..length).map(|_| {
        let drawn = random.within(32..=126) as u8;
        let mut tried = (0..=255).map(|step| drawn.wrapping_add(step)).map(|byte| (byte, next(state, byte)));
        let byte;
        (byte, state) = tried.find(|&(_, to)| automaton.outputs(to).next().is_none()).unwrap_or((drawn, StateId::ROOT));
        byte
    });
    bytes.collect()
}
