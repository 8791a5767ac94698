//! The files' bytes, and after them those that were put together, under one run of addresses.

use super::coverage::Piece;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Store {
    files: Arc<Vec<u8>>,
    assembled: Vec<u8>,
    /// The address at which each piece of `assembled` starts, and the packet that it came in.
    origins: Vec<(usize, usize)>,
}

impl Store {
    pub fn new(files: Arc<Vec<u8>>) -> Self {
        Self { files, ..Self::default() }
    }

    pub fn files(&self) -> Arc<Vec<u8>> {
        self.files.clone()
    }

    pub fn get(&self, bytes: Range<usize>) -> &[u8] {
        match bytes.start.checked_sub(self.files.len()) {
            Some(start) => &self.assembled[start..start + bytes.len()],
            None => &self.files[bytes],
        }
    }

    pub fn assembled_bytes(&self) -> usize {
        self.assembled.len()
    }

    /// The packet that brought a byte, if that has been copied out of it.
    pub fn origin(&self, address: usize) -> Option<usize> {
        let after = self.origins.partition_point(|&(start, _)| start <= address);
        Some(self.origins[after.checked_sub(1)?].1)
    }

    /// The offsets in some bytes at which each packet's part starts. `number` is theirs if they lie in a file.
    pub fn pieces(&self, bytes: Range<usize>, number: usize) -> Vec<(usize, usize)> {
        let later = &self.origins[self.origins.partition_point(|&(start, _)| start <= bytes.start)..];
        let inside = later.iter().take_while(|&&(start, _)| start < bytes.end);
        let first = (0, self.origin(bytes.start).unwrap_or(number));
        [first].into_iter().chain(inside.map(|&(start, number)| (start - bytes.start, number))).collect()
    }

    /// Lays pieces end to end, and returns where.
    pub fn assemble(&mut self, pieces: impl IntoIterator<Item = Piece>) -> Range<usize> {
        let base = self.files.len();
        let start = base + self.assembled.len();
        for Piece { bytes, number } in pieces {
            let address = base + self.assembled.len();
            if let Some(from) = bytes.start.checked_sub(base) {
                let parts = self.pieces(bytes.clone(), number);
                self.origins.extend(parts.into_iter().map(|(offset, number)| (address + offset, number)));
                self.assembled.extend_from_within(from..from + bytes.len());
            } else {
                self.origins.push((address, number));
                self.assembled.extend_from_slice(&self.files[bytes]);
            }
        }
        start..base + self.assembled.len()
    }
}
