//! Filters, which find where a keyword could start at less cost than reading the text with the table.

mod heads;
mod nibbles;
mod pairs;
mod shift_or;
mod windows;

use crate::Keywords;
use heads::Heads;
use nibbles::Nibbles;
use pairs::Pairs;
use shift_or::ShiftOr;

/// The bytes from a start on that a filter may read.
pub const MARGIN: usize = 8;
/// The fewest starts that a filter takes.
pub const LEAST_STARTS: usize = 32;
/// The most filters that one set of keywords has.
pub const MOST_FILTERS: usize = 3;
/// Where a filter gives up sooner than this, the next method starts afresh.
const LEAST_WORTH_KEEPING: usize = 512;
/// A filter stops once it has listed this many starts.
const MOST_SUSPECTS: usize = 384;
/// What a filter may list between two checks of the count.
const ROOM: usize = 512;

/// Offsets at which a keyword could start, none less than the one before it.
pub struct Suspects {
    offsets: [u16; ROOM],
    count: usize,
    round: pairs::Round,
}

impl Default for Suspects {
    fn default() -> Self {
        Self { offsets: [0; _], count: 0, round: pairs::Round { marks: [0; _], fitting: [0; _] } }
    }
}

impl Suspects {
    #[inline(always)]
    pub fn offsets(&self) -> &[u16] {
        &self.offsets[..self.count]
    }
}

/// How far a filter came.
#[derive(Clone, Copy)]
pub struct Progress {
    /// Every start before this one is either listed or no keyword's.
    pub covered: usize,
    /// So much passed it that another method would be quicker.
    pub gave_up: bool,
}

/// What the filters look for: the patterns of two bytes or more.
struct Patterns<'a> {
    sorted: Vec<&'a [u8]>,
    folds: bool,
}

impl<'a> Patterns<'a> {
    fn of(keywords: &'a Keywords) -> Self {
        let all = keywords.sorted().iter().map(|&id| keywords.pattern(id));
        Self { sorted: all.filter(|pattern| pattern.len() > 1).collect(), folds: keywords.folds() }
    }

    /// The length of the shortest, or `most` if that is less.
    fn shortest(&self, most: usize) -> usize {
        self.sorted.iter().map(|pattern| pattern.len()).fold(most, usize::min)
    }

    /// The bytes of a text that match this byte of a pattern.
    fn cases(&self, byte: u8) -> [usize; 2] {
        [byte, if self.folds { byte.to_ascii_uppercase() } else { byte }].map(usize::from)
    }
}

#[derive(Debug)]
enum Filter {
    Nibbles(Nibbles),
    Pairs(Pairs),
    ShiftOr(ShiftOr),
}

/// The filters that suit some keywords, the quickest first.
#[derive(Debug)]
pub struct Filters {
    filters: Vec<Filter>,
    heads: Heads,
    /// It is set only where the processor has them.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    uses_avx2: bool,
}

impl Filters {
    pub fn new(keywords: &Keywords) -> Self {
        let patterns = &Patterns::of(keywords);
        let nibbles = Some(Nibbles::new(patterns)).filter(Nibbles::is_worth_trying).map(Filter::Nibbles);
        let pairs = Some(Pairs::new(patterns)).filter(Pairs::is_worth_trying).map(Filter::Pairs);
        let is_few = patterns.sorted.len() <= shift_or::MOST_KEYWORDS;
        let shift_or = is_few.then(|| ShiftOr::new(patterns)).filter(ShiftOr::is_worth_trying).map(Filter::ShiftOr);
        let filters = nibbles.into_iter().chain(pairs).chain(shift_or).collect();
        Self { filters, heads: Heads::new(patterns), uses_avx2: has_avx2() }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.filters.len()
    }

    /// Whether a filter is likely to let little pass of a text of small letters.
    pub fn suits_text(&self, filter: usize) -> bool {
        match self.filters.get(filter) {
            Some(Filter::Nibbles(nibbles)) => nibbles.suits_text(),
            Some(Filter::Pairs(pairs)) => pairs.suits_text(),
            _ => true,
        }
    }

    pub fn bytes(&self) -> usize {
        let each = self.filters.iter().map(|filter| match filter {
            Filter::Nibbles(nibbles) => nibbles.bytes(),
            Filter::Pairs(pairs) => pairs.bytes(),
            Filter::ShiftOr(shift_or) => shift_or.bytes(),
        });
        each.sum::<usize>() + self.heads.bytes()
    }

    /// True only if no keyword lies within the text from `start` on. It is for the few bytes that a filter leaves.
    #[inline(always)]
    pub fn none_starts_from(&self, text: &[u8], start: usize) -> bool {
        text.len() - start <= 2 * MARGIN && self.heads.none_starts_from(text, start)
    }

    /// Lists the suspects among the starts in `bytes`, which are all but its last [`MARGIN`].
    #[inline(always)]
    pub fn list(&self, filter: usize, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code, reason = "the instructions are chosen when the program runs")]
        if self.uses_avx2 {
            // SAFETY: the processor was found to have them.
            return unsafe { self.list_with_avx2(filter, bytes, suspects) };
        }
        self.list_anywhere(filter, bytes, suspects)
    }

    #[inline(never)]
    fn list_anywhere(&self, filter: usize, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        let progress = match &self.filters[filter] {
            Filter::Nibbles(nibbles) => nibbles.list(bytes, suspects),
            Filter::Pairs(pairs) => pairs.list(bytes, suspects),
            Filter::ShiftOr(shift_or) => shift_or.list(bytes, suspects),
        };
        self.look_again(progress, bytes, suspects)
    }

    /// What is inlined here also gains from the newer instructions.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn list_with_avx2(&self, filter: usize, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        let progress = match &self.filters[filter] {
            Filter::Nibbles(nibbles) => nibbles.list_with_avx2(bytes, suspects),
            Filter::Pairs(pairs) => pairs.list(bytes, suspects),
            Filter::ShiftOr(shift_or) => shift_or.list(bytes, suspects),
        };
        self.look_again(progress, bytes, suspects)
    }

    #[inline(always)]
    fn look_again(&self, progress: Progress, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        if progress.gave_up && progress.covered < LEAST_WORTH_KEEPING {
            suspects.count = 0;
            return Progress { covered: 0, gave_up: true };
        }
        self.heads.sift(bytes, suspects);
        progress
    }
}

/// Whether the processor has AVX2, and the instructions on bits that came with it.
pub fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

fn zeros<const N: usize>() -> Box<[u8; N]> {
    vec![0; N].try_into().expect("it has N bytes")
}

#[cfg(test)]
mod tests;
