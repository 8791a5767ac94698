//! The strings, and the runs of a class, that every match of a pattern must hold.

use super::bytes::ByteSet;
use super::tree::Tree;

/// Strings in small letters, of which a match holds at least one in some letter case.
pub type Clause = Vec<Vec<u8>>;

/// A single byte is in most payloads anyway.
const SHORTEST: usize = 2;
const LONGEST: usize = 12;
const MOST_STRINGS: usize = 64;
const MOST_CLAUSES: usize = 4;
/// In bits.
const LEAST_RARITY: u32 = 12;

/// Clauses that all hold of every match, the most telling first.
pub fn clauses(tree: &Tree) -> Vec<Clause> {
    let mut reading = Reading::default();
    reading.take(tree);
    reading.finish()
}

struct Reading {
    clauses: Vec<Clause>,
    /// The ways to spell what has been read since the last gap.
    open: Clause,
}

impl Default for Reading {
    fn default() -> Self {
        Self { clauses: Vec::new(), open: vec![Vec::new()] }
    }
}

fn shortest(clause: &Clause) -> usize {
    clause.iter().map(Vec::len).min().unwrap_or(0)
}

/// All strings that a tree matches, if they are few and short.
fn spellings(tree: &Tree) -> Option<Clause> {
    let all = match tree {
        Tree::Byte(class) => {
            let mut bytes: Vec<u8> =
                (0..=255).filter(|&byte| class.has(byte)).map(|byte: u8| byte.to_ascii_lowercase()).collect();
            bytes.sort_unstable();
            bytes.dedup();
            (bytes.len() <= 8).then(|| bytes.into_iter().map(|byte| vec![byte]).collect())?
        }
        Tree::Look(_) => vec![Vec::new()],
        Tree::Sequence(parts) => {
            parts.iter().try_fold(vec![Vec::new()], |all, part| joined(&all, &spellings(part)?))?
        }
        Tree::Either(parts) => parts.iter().map(spellings).collect::<Option<Vec<_>>>()?.concat(),
        Tree::Repeat { inner, min: 0, max: Some(1) } => [spellings(inner)?, vec![Vec::new()]].concat(),
        Tree::Repeat { .. } => return None,
    };
    (all.len() <= MOST_STRINGS).then_some(all)
}

fn joined(firsts: &Clause, seconds: &Clause) -> Option<Clause> {
    let all = firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat()));
    let is_small = firsts.len() * seconds.len() <= MOST_STRINGS && shortest(firsts) < LONGEST;
    is_small.then(|| all.collect())
}

impl Reading {
    fn close(&mut self) {
        self.clauses.push(std::mem::replace(&mut self.open, vec![Vec::new()]));
    }

    fn take(&mut self, tree: &Tree) {
        if let Tree::Sequence(parts) = tree {
            return parts.iter().for_each(|part| self.take(part));
        }
        if let Some(more) = spellings(tree) {
            self.open = joined(&self.open, &more).unwrap_or_else(|| {
                self.close();
                more
            });
            return;
        }
        match tree {
            Tree::Either(parts) => {
                self.close();
                let best = parts.iter().map(|part| clauses(part).into_iter().next());
                self.clauses.extend(best.collect::<Option<Vec<_>>>().map(|best| best.concat()));
            }
            // The first copies follow what is before it, and one is just before what comes after it.
            Tree::Repeat { inner, min: min @ 1.., .. } => {
                let copy = spellings(inner);
                (0..if copy.is_some() { LONGEST.min(*min as usize) } else { 1 }).for_each(|_| self.take(inner));
                self.close();
                self.open = copy.unwrap_or_else(|| vec![Vec::new()]);
            }
            _ => self.close(),
        }
    }

    fn finish(mut self) -> Vec<Clause> {
        self.close();
        self.clauses.retain(|clause| shortest(clause) >= SHORTEST);
        self.clauses.sort_by_key(|clause| (std::cmp::Reverse(shortest(clause)), clause.len()));
        self.clauses.dedup();
        self.clauses.truncate(MOST_CLAUSES);
        self.clauses
    }
}

/// So many bytes in a row, all of a class.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    class: ByteSet,
    length: usize,
}

impl Run {
    /// How unlikely it is, in bits. A long run is rare even where its class is wide, since payloads are short.
    fn rarity(&self) -> u32 {
        (self.length as f32 * (256.0 / self.class.count().clamp(1, 224) as f32).log2()) as u32
    }

    /// It reads each stretch from its end, so a byte outside the class rules out all starts before it.
    pub fn is_in(&self, text: &[u8]) -> bool {
        let mut start = 0;
        let mut checked = 0;
        while let Some(fresh) = text.get(checked..start + self.length) {
            let Some(outside) = fresh.iter().rposition(|&byte| !self.class.has(byte)) else { return true };
            (start, checked) = (checked + outside + 1, start + self.length);
        }
        false
    }
}

/// The most telling runs of which every match holds one; none if no such runs are rare.
pub fn runs(tree: &Tree) -> Option<Vec<Run>> {
    match tree {
        Tree::Sequence(parts) => parts.iter().filter_map(runs).max_by_key(|runs| runs.iter().map(Run::rarity).min()),
        Tree::Either(parts) => parts.iter().map(runs).collect::<Option<Vec<_>>>().map(|each| {
            each.concat().into_iter().fold(Vec::new(), |mut all, run| {
                all.extend(Some(run).filter(|run| !all.contains(run)));
                all
            })
        }),
        Tree::Repeat { inner, min: min @ 1.., .. } => match **inner {
            Tree::Byte(class) => Some(Run { class, length: *min as usize })
                .filter(|run| run.rarity() >= LEAST_RARITY)
                .map(|run| vec![run]),
            _ => runs(inner),
        },
        _ => None,
    }
}
