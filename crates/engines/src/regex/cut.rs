//! Cuts a pattern into strings and gaps, with a branch for each way through its alternatives.

use super::bytes::ByteSet;
use super::tree::{Look, MOST_BOUND, Tree};
use std::fmt;

/// The most branches that a pattern's alternatives are expanded to.
pub const MOST_BRANCHES: usize = 256;
/// The most pieces in all branches of a pattern; a plain keyword of any length is within it.
const MOST_PIECES: usize = 1 << 16;
/// Each `*` of a branch copies what follows it into another graph, so later ones become counters.
const MOST_STARS: usize = 16;
/// One byte that is repeated exactly, up to this often, is spelt out.
const SPELT_REPEATS: u32 = 8;

/// A run of `min` to `max` bytes of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gap<Class = ByteSet> {
    /// The bytes that it may hold.
    pub class: Class,
    /// Its least length.
    pub min: u32,
    /// Its greatest length; none if it has no bound.
    pub max: Option<u32>,
}

/// A part of a branch. The graphs name a class by its place in their table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece<Class = ByteSet> {
    /// One byte of a class.
    Byte(Class),
    /// A test of the place, which reads no byte.
    Look(Look),
    /// Any run of any bytes: a switching state.
    Star,
    /// Any other gap: a fork state and a counter.
    Gap(Gap<Class>),
}

/// One way through a pattern.
pub type Branch = Vec<Piece>;

/// Why a pattern does not fit the graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    /// It repeats a group without a bound.
    RepeatedGroup,
    /// Its alternatives expand to too many branches.
    Alternatives,
}

impl fmt::Display for Misfit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RepeatedGroup => write!(formatter, "it repeats a group without a bound"),
            Self::Alternatives => write!(formatter, "it expands past {MOST_BRANCHES} branches or 65,536 pieces"),
        }
    }
}

/// The branches of a pattern, which together end matches exactly where it does.
pub fn cut(tree: &Tree) -> Result<Vec<Branch>, Misfit> {
    let mut branches = vec![Vec::new()];
    append(&mut branches, tree)?;
    Ok(branches.into_iter().map(tidy).collect())
}

fn within_limits(branches: &[Branch]) -> Result<(), Misfit> {
    let fits = branches.len() <= MOST_BRANCHES && branches.iter().map(Vec::len).sum::<usize>() <= MOST_PIECES;
    fits.then_some(()).ok_or(Misfit::Alternatives)
}

/// Follows each of `branches` with each way through `tree`.
fn append(branches: &mut Vec<Branch>, tree: &Tree) -> Result<(), Misfit> {
    let mut push = |piece: Piece| branches.iter_mut().for_each(|branch| branch.push(piece));
    match tree {
        Tree::Byte(class) => push(Piece::Byte(*class)),
        Tree::Look(look) => push(Piece::Look(*look)),
        Tree::Sequence(parts) => parts.iter().try_for_each(|part| append(branches, part))?,
        Tree::Either(parts) => {
            let before = std::mem::take(branches);
            for part in parts {
                let mut longer = before.clone();
                append(&mut longer, part)?;
                branches.append(&mut longer);
                within_limits(branches)?;
            }
        }
        &Tree::Repeat { ref inner, min, max } => match (inner.as_ref(), max) {
            (Tree::Byte(class), _) if class.literal().is_some() && max == Some(min) && min <= SPELT_REPEATS => {
                (0..min).for_each(|_| push(Piece::Byte(*class)))
            }
            (Tree::Byte(class), _) => push(Piece::Gap(Gap { class: *class, min, max })),
            (_, None) => return Err(Misfit::RepeatedGroup),
            (_, Some(max)) => {
                (0..min).try_for_each(|_| append(branches, inner))?;
                let mut longer = if max > min { branches.clone() } else { Vec::new() };
                for _ in min..max {
                    append(&mut longer, inner)?;
                    branches.extend(longer.iter().cloned());
                    within_limits(branches)?;
                }
            }
        },
    }
    within_limits(branches)
}

/// Joins like gaps, tells stars from counters, and starts the branch with a byte where it can, for the pre-filter.
fn tidy(pieces: Branch) -> Branch {
    let mut branch = Branch::with_capacity(pieces.len());
    let mut has_byte = false;
    for piece in pieces {
        let Piece::Gap(mut gap) = piece else {
            has_byte |= matches!(piece, Piece::Byte(_));
            branch.push(piece);
            continue;
        };
        if branch.is_empty() {
            // A match may start anywhere, so only the last `min` bytes of a leading gap matter.
            gap.max = Some(gap.min);
        }
        if !has_byte && gap.min > 0 {
            branch.push(Piece::Byte(gap.class));
            has_byte = true;
            gap.min -= 1;
            gap.max = gap.max.map(|max| max - 1);
        }
        match branch.last_mut() {
            _ if gap.max == Some(0) => {}
            Some(Piece::Gap(last)) if last.class == gap.class && last.max.unwrap_or(last.min) <= MOST_BOUND => {
                last.min += gap.min;
                last.max = last.max.zip(gap.max).map(|(one, other)| one + other);
            }
            _ => branch.push(Piece::Gap(gap)),
        }
    }
    let star = Piece::Gap(Gap { class: ByteSet::ANY, min: 0, max: None });
    branch.iter_mut().filter(|piece| **piece == star).take(MOST_STARS).for_each(|piece| *piece = Piece::Star);
    branch
}
