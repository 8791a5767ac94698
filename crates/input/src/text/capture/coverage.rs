//! Bytes that arrive in any order and may overlap. Of two copies of a byte, the first wins.

use std::collections::BTreeMap;
use std::ops::Range;

/// Some bytes of one packet.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// Where they are in the store.
    pub bytes: Range<usize>,
    pub number: usize,
}

#[derive(Debug, Default)]
pub struct Coverage {
    /// By the position of their first bytes. None overlap.
    pieces: BTreeMap<i64, Piece>,
    length: usize,
}

impl Coverage {
    /// Takes those of the piece's bytes that are new, and returns whether there were any.
    pub fn add(&mut self, position: i64, piece: Piece) -> bool {
        let end = position + piece.bytes.len() as i64;
        let before = self.length;
        let mut from = position;
        while from < end {
            let last = self.pieces.range(..=from).next_back();
            let covered = last.map_or(from, |(start, known)| start + known.bytes.len() as i64);
            if covered > from {
                from = covered;
                continue;
            }
            let to = self.pieces.range(from..end).next().map_or(end, |(&start, _)| start);
            let address = |at: i64| piece.bytes.start + (at - position) as usize;
            self.pieces.insert(from, Piece { bytes: address(from)..address(to), number: piece.number });
            self.length += (to - from) as usize;
            from = to;
        }
        self.length > before
    }

    /// Whether it has every position below `end`, and none below 0.
    pub fn reaches(&self, end: usize) -> bool {
        let beyond = self.pieces.last_key_value().map_or(0, |(start, last)| *start as usize + last.bytes.len());
        self.length >= end && self.length == beyond
    }

    /// The pieces in order, each with its position.
    pub fn into_pieces(self) -> impl Iterator<Item = (i64, Piece)> {
        self.pieces.into_iter()
    }
}
