//! Tables that take no more bits in this process than their ledgers say.

mod bits;
mod names;
mod parentheses;
mod sparse;

pub use bits::{Bits, Numbers};
pub use names::{CASE_KINDS, Names};
pub use parentheses::{Opening, Parentheses};
pub use sparse::{Rank, SparseLayout, SparseVector};

pub(crate) use bits::BitWriter;
