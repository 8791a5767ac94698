//! The matchers. Each reports every overlapping match to the same tally.

use acscope_engines::classic::Classic;
use acscope_engines::{Keywords, Searcher, Settings, Unobserved};
use aho_corasick::automaton::Automaton;
use aho_corasick::dfa::DFA;
use aho_corasick::nfa::{contiguous, noncontiguous};
use aho_corasick::{AhoCorasick, Input};
use anyhow::{Result, anyhow};
use daachorse::DoubleArrayAhoCorasick;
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
}

pub type Scan = Box<dyn Fn(&[u8]) -> Tally>;

/// Configurations of one matcher share a name.
pub struct Matcher {
    pub name: &'static str,
    pub scan: Scan,
}

pub fn ours(words: &[Vec<u8>]) -> Scan {
    let searcher = Searcher::from(&Keywords::exact(words));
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
pub fn all(words: &[Vec<u8>]) -> Result<Vec<Matcher>> {
    let mut all = vec![Matcher { name: "acscope", scan: ours(words) }];
    for (prefilter, classes) in [(true, true), (false, true), (false, false)] {
        all.push(aho_corasick(DFA::builder().prefilter(prefilter).byte_classes(classes).build(words)?));
    }
    all.push(aho_corasick(contiguous::NFA::new(words)?));
    let array = DoubleArrayAhoCorasick::<u32>::new(words).map_err(|error| anyhow!("{error}"))?;
    let scan = move |text: &[u8]| {
        let mut tally = Tally::default();
        array.find_overlapping_iter(text).for_each(|hit| tally.add(hit.value() as usize, hit.end()));
        tally
    };
    all.push(Matcher { name: "daachorse", scan: Box::new(scan) });
    #[cfg(not(target_arch = "wasm32"))]
    all.extend(crate::vectorscan::matcher(words)?);
    Ok(all)
}

type Build = fn(&[Vec<u8>]);

/// Each starts from the same list of words.
pub const BUILDS: [(&str, Build); 4] = [
    ("classic", |words| {
        drop(black_box(Classic::build(&Keywords::exact(words), &Settings::default(), &mut Unobserved)))
    }),
    ("tuned", |words| _ = black_box(ours(words)(b""))),
    ("aho-corasick", |words| drop(black_box(AhoCorasick::new(words)))),
    ("aho-corasick-nfa", |words| drop(black_box(noncontiguous::Builder::new().prefilter(false).build(words)))),
];
