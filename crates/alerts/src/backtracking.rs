//! Tells the patterns on which a backtracking matcher can take exponential time.
//!
//! That happens where a repeated group can read the same bytes in two ways. Such a text is looked for by trial: for each
//! repeated group, short texts are made from its own letters, and the ways in which the repeat reads them are counted.

use acscope_engines::regex::pcre::for_backtracker;
use fancy_regex::{BytesMode, Expr, RegexBuilder};
use std::collections::BTreeMap;

/// A repeat with a lower bound than this ends soon enough, however it backtracks.
const MANY: usize = 20;
const MOST_SAMPLES: usize = 48;
const LONGEST_SAMPLE: usize = 32;

/// A repeated group, cut down to what bears on its ambiguity.
enum Node {
    Byte(Box<[bool; 256]>),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat(Box<Node>, usize, usize),
}

/// For each offset that can be reached, the number of ways, up to two.
type Ways = BTreeMap<usize, u8>;

fn add(ways: &mut Ways, more: Ways) {
    for (offset, count) in more {
        let known = ways.entry(offset).or_default();
        *known = (*known + count).min(2);
    }
}

impl Node {
    /// None if it has an assertion or a back-reference, which may rule one of the ways out.
    fn new(expr: &Expr) -> Option<Self> {
        let each = |parts: &[Expr]| parts.iter().map(Self::new).collect::<Option<Vec<_>>>();
        Some(match expr {
            Expr::Empty => Self::Sequence(Vec::new()),
            Expr::Concat(parts) => Self::Sequence(each(parts)?),
            Expr::Alt(parts) => Self::Choice(each(parts)?),
            Expr::Group(inner) => Self::new(inner)?,
            Expr::Repeat { child, lo, hi, .. } => Self::Repeat(Box::new(Self::new(child)?), *lo, *hi),
            Expr::Literal { val, casei } => {
                Self::Sequence(val.chars().map(|one| Self::letter(one as u8, *casei)).collect())
            }
            Expr::LiteralBytes { bytes } => Self::Sequence(bytes.iter().map(|&one| Self::letter(one, false)).collect()),
            Expr::Any { newline, .. } => Self::Byte(Box::new(std::array::from_fn(|byte| *newline || byte != 10))),
            Expr::Delegate { inner, casei } => {
                let mut builder = RegexBuilder::new(inner);
                let class =
                    builder.bytes_mode(BytesMode::Ascii).unicode_mode(false).case_insensitive(*casei).build().ok()?;
                Self::Byte(Box::new(std::array::from_fn(|byte| class.is_match(&[byte as u8]).unwrap_or(false))))
            }
            _ => return None,
        })
    }

    fn letter(letter: u8, nocase: bool) -> Self {
        let fits = |byte: u8| byte == letter || nocase && byte.eq_ignore_ascii_case(&letter);
        Self::Byte(Box::new(std::array::from_fn(|byte| fits(byte as u8))))
    }

    /// Short texts that it reads. Each class gives the byte that it prefers among `liked`.
    fn samples(&self, liked: u8) -> Vec<Vec<u8>> {
        let joined = |heads: Vec<Vec<u8>>, tails: Vec<Vec<u8>>| -> Vec<Vec<u8>> {
            let pairs = heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
            pairs.filter(|text| text.len() <= LONGEST_SAMPLE).take(MOST_SAMPLES).collect()
        };
        match self {
            Self::Byte(class) => {
                let mut bytes = [liked].into_iter().chain(0..=u8::MAX);
                Vec::from_iter(bytes.find(|&byte| class[usize::from(byte)]).map(|byte| vec![byte]))
            }
            Self::Sequence(parts) => {
                parts.iter().fold(vec![Vec::new()], |heads, part| joined(heads, part.samples(liked)))
            }
            Self::Choice(parts) => parts.iter().flat_map(|part| part.samples(liked)).take(MOST_SAMPLES).collect(),
            Self::Repeat(child, least, most) => {
                let once = child.samples(liked);
                let counts = [*least, least + 1].into_iter().filter(|count| count <= most && *count <= LONGEST_SAMPLE);
                counts.flat_map(|count| once.iter().map(move |text| text.repeat(count))).collect()
            }
        }
    }

    /// A byte of each class.
    fn letters(&self, found: &mut Vec<u8>) {
        match self {
            Self::Byte(class) => found.extend((0..=u8::MAX).rev().find(|&byte| class[usize::from(byte)])),
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().for_each(|part| part.letters(found)),
            Self::Repeat(child, ..) => child.letters(found),
        }
    }

    fn ways(&self, text: &[u8], from: &Ways) -> Ways {
        match self {
            Self::Byte(class) => {
                let fits = |offset: usize| text.get(offset).is_some_and(|&byte| class[usize::from(byte)]);
                from.iter().filter(|(offset, _)| fits(**offset)).map(|(offset, count)| (offset + 1, *count)).collect()
            }
            Self::Sequence(parts) => parts.iter().fold(from.clone(), |ways, part| part.ways(text, &ways)),
            Self::Choice(parts) => parts.iter().fold(Ways::new(), |mut ways, part| {
                add(&mut ways, part.ways(text, from));
                ways
            }),
            Self::Repeat(child, least, most) => child.repeated(text, from, *least, *most),
        }
    }

    /// PCRE ends a repeat at a turn that reads nothing, so such turns do not count.
    fn repeated(&self, text: &[u8], from: &Ways, least: usize, most: usize) -> Ways {
        let mut all = Ways::new();
        let mut reached = from.clone();
        for turn in 0..=most.min(text.len() + 1) {
            if turn >= least {
                add(&mut all, reached.clone());
            }
            let mut next = Ways::new();
            for (offset, count) in reached {
                let mut ways = self.ways(text, &Ways::from([(offset, count)]));
                ways.retain(|end, _| *end > offset || turn < least);
                add(&mut next, ways);
            }
            reached = next;
        }
        all
    }

    fn is_ambiguous_when_repeated(&self) -> bool {
        let mut letters = Vec::new();
        self.letters(&mut letters);
        letters.sort_unstable();
        letters.dedup();
        let mut samples: Vec<_> = letters.into_iter().take(8).flat_map(|liked| self.samples(liked)).collect();
        samples.sort_unstable();
        samples.dedup();
        samples.iter().filter(|text| (1..=LONGEST_SAMPLE).contains(&text.len())).any(|sample| {
            let text = sample.repeat(2);
            self.repeated(&text, &Ways::from([(0, 1)]), 1, usize::MAX).get(&text.len()) == Some(&2)
        })
    }
}

fn has_choices(expr: &Expr) -> bool {
    expr.has_descendant_or_self(|inner| {
        matches!(inner, Expr::Alt(_)) || matches!(inner, Expr::Repeat { lo, hi, .. } if lo != hi)
    })
}

fn depth(expr: &Expr) -> usize {
    usize::from(matches!(expr, Expr::Repeat { .. })) + expr.children_iter().map(depth).max().unwrap_or(0)
}

/// `can_fail` is whether something after it can fail, without which nothing is ever taken back.
fn has_ambiguous_repeat(expr: &Expr, can_fail: bool) -> bool {
    match expr {
        // Counting the ways takes time of its own, which grows with each repeat within a repeat.
        Expr::Repeat { child, lo, hi, .. } if *hi >= MANY && (can_fail || *lo >= MANY) && has_choices(child) => {
            has_ambiguous_repeat(child, true)
                || depth(child) <= 3 && Node::new(child).is_some_and(|node| node.is_ambiguous_when_repeated())
        }
        Expr::Concat(parts) => parts.iter().enumerate().any(|(place, part)| {
            let is_needed = |later: &Expr| !matches!(later, Expr::Repeat { lo: 0, .. });
            has_ambiguous_repeat(part, can_fail || parts[place + 1..].iter().any(is_needed))
        }),
        Expr::AtomicGroup(inner) | Expr::LookAround(inner, _) => has_ambiguous_repeat(inner, false),
        _ => expr.children_iter().any(|child| has_ambiguous_repeat(child, can_fail)),
    }
}

pub(crate) fn is_exponential(translated: &str) -> bool {
    Expr::parse_tree(translated).is_ok_and(|tree| has_ambiguous_repeat(&tree.expr, false))
}

/// Whether a pattern, written `/body/flags`, repeats a group that can read the same bytes in two ways, before something
/// that can fail. A yes rests on a text that was found; a no does not prove that there is none.
pub fn backtracks_without_end(source: &[u8]) -> bool {
    for_backtracker(source).is_ok_and(|translated| is_exponential(&translated))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeat_is_exponential_only_if_it_is_ambiguous_and_can_be_taken_back() {
        for bad in [r"/(a+)+$/", r"/^(\w+\s?)*;/", r"/(a|aa)+b/", r"/(.*,)+x/", r"/(\d|[0-9a-f])*!/", r"/(a*)*b/"] {
            assert!(backtracks_without_end(bad.as_bytes()), "{bad}");
        }
        for good in [r"/(a+)+/", r"/(\w+\.)+com/", r"/(a|b)+c/", r"/(?>a+)+$/", r"/(\d{1,3}\.){3}x/", r"/([^\/]*\/)*x/"]
        {
            assert!(!backtracks_without_end(good.as_bytes()), "{good}");
        }
    }
}
