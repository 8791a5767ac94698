//! The cells that are taken, and the search for a place where a state's children all fall into gaps.

/// How far back from the end a state with several children looks, which keeps building linear. States with one child
/// fill what is left behind.
const REACH: usize = 4096;

/// A bit for each cell that is taken.
pub(super) struct Gaps {
    taken: Vec<u64>,
    /// One past the last cell that is taken.
    pub end: usize,
    first_gap: usize,
}

impl Gaps {
    /// Only the root's cell is taken.
    pub fn new() -> Self {
        Self { taken: vec![1], end: 1, first_gap: 1 }
    }

    /// Whether each of 64 cells from `start` on is free.
    fn free(&self, start: usize) -> u64 {
        let word = |index: usize| u128::from(self.taken.get(index).copied().unwrap_or(0));
        !(((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64)
    }

    /// Takes cells for these ascending codes, at the lowest base that fits. Returns the first base tried, and that one.
    pub fn take(&mut self, codes: &[usize]) -> (usize, usize) {
        if self.end > REACH {
            // Only low codes can fill the first cells, and waiting for them would hold every search back.
            self.first_gap = self.first_gap.max(256);
        }
        while self.free(self.first_gap) & 1 == 0 {
            self.first_gap += 1;
        }
        let from = if codes.len() > 1 { self.first_gap.max(self.end.saturating_sub(REACH)) } else { self.first_gap };
        let first = from.saturating_sub(codes[0]);
        let fitting = |base: usize| {
            let fits =
                codes.iter().try_fold(!0, |fits, code| Some(fits & self.free(base + code)).filter(|&fits| fits != 0));
            Some(base + fits?.trailing_zeros() as usize)
        };
        let base = (first..).step_by(64).find_map(fitting).expect("past the end every cell is free");
        self.end = self.end.max(base + codes[codes.len() - 1] + 1);
        self.taken.resize(self.end.div_ceil(64), 0);
        codes.iter().map(|code| base + code).for_each(|cell| self.taken[cell / 64] |= 1 << (cell % 64));
        (first, base)
    }
}
