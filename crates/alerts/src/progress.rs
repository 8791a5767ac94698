//! How far a pass over the traffic has come.

use crate::Traffic;
use std::ops::Range;

/// About this many bytes make a slice of work.
const SLICE: u64 = 1 << 20;

#[derive(Debug)]
pub(crate) struct Progress {
    next: usize,
    done: u64,
    all: u64,
}

impl Progress {
    pub fn new(traffic: &Traffic) -> Self {
        Self {
            next: 0,
            done: 0,
            all: (0..traffic.connection_count()).map(|connection| traffic.weight(connection)).sum(),
        }
    }

    pub fn share(&self) -> f32 {
        self.done as f32 / self.all.max(1) as f32
    }

    /// The connections to go through next; none once all are done.
    pub fn next_slice(&mut self, traffic: &Traffic) -> Range<usize> {
        let (start, goal) = (self.next, self.done + SLICE);
        while self.next < traffic.connection_count() && self.done < goal {
            self.done += traffic.weight(self.next);
            self.next += 1;
        }
        start..self.next
    }
}
