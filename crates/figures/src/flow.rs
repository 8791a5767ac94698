//! Where a text that was put together passes from one packet to the next, and what is saved there.

use crate::words::{listed, quoted};
use acscope_engines::print::{counted, grouped};
use acscope_engines::timeline::Timeline;

/// The packets of a text.
#[derive(Clone, Debug, Default)]
pub struct Flow {
    /// The offset at which each packet's bytes start, with its number. Empty for a text that came whole.
    pub pieces: Vec<(usize, usize)>,
    /// What a sensor saves between packets; none where it holds them until they are whole, as it does fragments.
    pub saved_bits: Option<u64>,
}

impl Flow {
    /// The place in `pieces` of the one with this byte.
    pub fn piece_at(&self, offset: usize) -> usize {
        self.pieces.partition_point(|&(start, _)| start <= offset).saturating_sub(1)
    }

    /// What to add to the sentence of a step: that a packet ends, or that a match began in an earlier one.
    pub fn says(&self, timeline: &Timeline, step: u64) -> String {
        if self.pieces.len() < 2 || step == 0 {
            return String::new();
        }
        let number = |place: usize| grouped(self.pieces[place].1);
        let across = timeline.reported_in(step).into_iter().filter_map(|hit| {
            let [first, last] = [hit.start, hit.end.max(hit.start + 1) - 1].map(|offset| self.piece_at(offset));
            let word = quoted(&timeline.engine().keywords().get(hit.keyword).bytes);
            (first < last)
                .then(|| format!("{word} began in packet {} and ended in packet {}", number(first), number(last)))
        });
        let across = listed(across);
        let mut said = if across.is_empty() { across } else { format!(" {across}: no packet holds all of it.") };
        let read = timeline.position(step);
        let next = self.piece_at(read);
        let is_at_end = next > 0 && self.pieces[next].0 == read && timeline.position(step - 1) + 1 == read;
        if let Some(bits) = self.saved_bits.filter(|_| is_at_end) {
            said += &format!(
                " Packet {} ends here. The sensor saves only the scan's state, {}, and packet {} goes on from it.",
                number(next - 1),
                counted(bits, "bit"),
                number(next)
            );
        }
        said
    }
}
