//! The lists that a scan fills and reads. Clearing them would cost as much as a short packet, so a thread keeps its own.

use super::filter::Suspects;
use super::report::Batch;
use super::{BLOCK, SHORT_BLOCK};
use std::cell::Cell;

thread_local! {
    static KEPT: Cell<Option<Box<Scratch>>> = const { Cell::new(None) };
}

/// Nothing in it is read before it is written.
pub struct Scratch {
    pub suspects: Suspects,
    /// Room for the states of a block, of either width.
    pub states: [u32; BLOCK],
    pub padded: [u8; SHORT_BLOCK],
    pub batch: Batch,
}

impl Scratch {
    #[cold]
    fn new() -> Box<Self> {
        Box::new(Self { suspects: Suspects::default(), states: [0; _], padded: [0; _], batch: Batch::default() })
    }

    /// A scan that is started from within another gets a new one.
    #[inline(always)]
    pub fn take() -> Box<Self> {
        KEPT.try_with(Cell::take).ok().flatten().unwrap_or_else(Self::new)
    }

    #[inline(always)]
    pub fn give_back(self: Box<Self>) {
        let _ = KEPT.try_with(|kept| kept.set(Some(self)));
    }
}
