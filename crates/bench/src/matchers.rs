//! The matchers. Each reports every overlapping match to the same tally.

use crate::KeywordSet;
use acscope_engines::classic::Classic;
use acscope_engines::{Keyword, Keywords, Searcher, Settings, Unobserved};
use aho_corasick::automaton::Automaton;
use aho_corasick::dfa::DFA;
use aho_corasick::nfa::{contiguous, noncontiguous};
use aho_corasick::{AhoCorasick, Input};
use anyhow::{Result, anyhow};
use daachorse::DoubleArrayAhoCorasick;
use std::cell::RefCell;
use std::hint::black_box;

/// A count and a checksum of matches, which do not depend on their order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub count: u64,
    pub sum: u64,
}

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, keyword: usize, end: usize) {
        self.count += 1;
        self.sum = self.sum.wrapping_add((keyword as u64 + 1).wrapping_mul(end as u64));
    }

    pub fn plus(self, other: Self) -> Self {
        Self { count: self.count + other.count, sum: self.sum.wrapping_add(other.sum) }
    }
}

pub type Scan = Box<dyn Fn(&[u8]) -> Tally>;

/// Configurations of one matcher share a name.
pub struct Matcher {
    pub name: &'static str,
    pub scan: Scan,
}

fn keywords(set: &KeywordSet) -> Keywords {
    set.words.iter().map(|word| Keyword::new(word, set.nocase)).collect()
}

pub fn ours(set: &KeywordSet) -> Scan {
    let searcher = Searcher::from(&keywords(set));
    Box::new(move |text| {
        let mut tally = Tally::default();
        searcher.for_each_overlapping(text, |hit| tally.add(hit.keyword.index(), hit.end));
        tally
    })
}

/// Its automata are called directly, which is quicker than through `AhoCorasick`.
fn aho_corasick(automaton: impl Automaton + 'static) -> Matcher {
    let scan = move |text: &[u8]| {
        let mut tally = Tally::default();
        let matches = automaton.try_find_overlapping_iter(Input::new(text));
        matches.into_iter().flatten().for_each(|hit| tally.add(hit.pattern().as_usize(), hit.end()));
        tally
    };
    Matcher { name: "aho-corasick", scan: Box::new(scan) }
}

/// Ours comes first.
pub fn all(set: &KeywordSet) -> Result<Vec<Matcher>> {
    let (words, nocase) = (&set.words, set.nocase);
    let mut all = vec![Matcher { name: "acscope", scan: ours(set) }];
    for (prefilter, classes) in [(true, true), (false, true), (false, false)] {
        all.push(aho_corasick(
            DFA::builder().ascii_case_insensitive(nocase).prefilter(prefilter).byte_classes(classes).build(words)?,
        ));
    }
    all.push(aho_corasick(contiguous::NFA::builder().ascii_case_insensitive(nocase).build(words)?));
    let array = DoubleArrayAhoCorasick::<u32>::new(words).map_err(|error| anyhow!("{error}"))?;
    let folded = RefCell::new(Vec::new());
    let scan = move |text: &[u8]| {
        // It cannot ignore case, so its user must fold the text.
        let mut folded = folded.borrow_mut();
        let text = if nocase {
            folded.clear();
            folded.extend(text.iter().map(u8::to_ascii_lowercase));
            &folded
        } else {
            text
        };
        let mut tally = Tally::default();
        array.find_overlapping_iter(text).for_each(|hit| tally.add(hit.value() as usize, hit.end()));
        tally
    };
    all.push(Matcher { name: "daachorse", scan: Box::new(scan) });
    #[cfg(not(target_arch = "wasm32"))]
    all.extend(crate::vectorscan::matcher(set)?);
    Ok(all)
}

type Build = fn(&KeywordSet);

/// Each starts from the same list of words.
pub const BUILDS: [(&str, Build); 4] = [
    ("classic", |set| drop(black_box(Classic::build(&keywords(set), &Settings::default(), &mut Unobserved)))),
    ("tuned", |set| _ = black_box(ours(set)(b""))),
    ("aho-corasick", |set| {
        drop(black_box(AhoCorasick::builder().ascii_case_insensitive(set.nocase).build(&set.words)))
    }),
    ("aho-corasick-nfa", |set| {
        drop(black_box(
            noncontiguous::Builder::new().ascii_case_insensitive(set.nocase).prefilter(false).build(&set.words),
        ))
    }),
];
