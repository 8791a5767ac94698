//! Where a sensor may cut a stream into the pieces that it searches.
//!
//! Suricata searches what has been acknowledged once a message is complete, or once it has a chunk's worth, and it draws
//! the chunk's size at random. Snort cuts at packets. So each cut is either certain or only possible.

use super::Text;
use super::tcp::{Run, Side};
use std::ops::Range;

/// Suricata's stock chunk of 2,560 bytes, give or take a tenth.
const SURICATA_CHUNK: Range<usize> = 2304..2816;
/// From the least that Snort gathers of a protocol that it does not know, to its stock `max_pdu`.
const SNORT_CHUNK: Range<usize> = 128..16_384;

/// What makes a sensor search before it has a chunk's worth.
pub(super) enum Prompt<'a> {
    /// The end of each message, at these positions.
    Messages(&'a [usize]),
    /// Perhaps the end of any line.
    Lines,
    /// Perhaps the other side's answer.
    Turns,
    /// Perhaps any byte.
    Anything,
}

#[derive(Clone, Copy)]
struct Cut {
    offset: usize,
    is_certain: bool,
    time: usize,
}

pub(super) struct Chunks<'a> {
    run: &'a Run,
    cuts: Vec<Cut>,
    longest: usize,
}

impl<'a> Chunks<'a> {
    pub fn of_suricata(side: &Side, run: &'a Run, prompt: &Prompt) -> Self {
        let end = run.position + run.bytes.len();
        let mut cuts = vec![Cut { offset: 0, is_certain: true, time: 0 }];
        let (mut certain, mut previous) = (0, 0);
        for &(position, time) in side.visits.iter().filter(|visit| (run.position + 1..end).contains(&visit.0)) {
            let offset = position - run.position;
            let since = run.position + std::mem::replace(&mut previous, offset);
            let passes = |marks: &[usize]| {
                marks.get(marks.partition_point(|&mark| mark <= since)).is_some_and(|&mark| mark <= position)
            };
            let (is_prompted, may_be) = match prompt {
                Prompt::Messages(ends) => (passes(ends), false),
                Prompt::Lines => (false, run.bytes[since - run.position..offset].contains(&b'\n')),
                Prompt::Turns => (false, passes(&side.turns)),
                Prompt::Anything => (false, true),
            };
            let is_certain = is_prompted || offset - cuts[cuts.len() - 1].offset >= SURICATA_CHUNK.end;
            if is_certain || may_be || offset - certain >= SURICATA_CHUNK.start {
                cuts.push(Cut { offset, is_certain, time });
            }
            certain = if is_certain { offset } else { certain };
        }
        cuts.push(Cut { offset: run.bytes.len(), is_certain: true, time: side.inspected_at(end) });
        Self { run, cuts, longest: SURICATA_CHUNK.end }
    }

    pub fn of_snort(side: &Side, run: &'a Run, prompt: &Prompt) -> Self {
        let may_be = |offset: &usize| *offset == 0 || *offset >= SNORT_CHUNK.start || !matches!(prompt, Prompt::Turns);
        let offsets = run.pieces.iter().map(|piece| piece.0).filter(may_be).chain([run.bytes.len()]);
        let cut = |offset| Cut {
            offset,
            is_certain: offset == 0 || offset == run.bytes.len(),
            time: side.parsed_at(run.position + offset),
        };
        Self { run, cuts: offsets.map(cut).collect(), longest: SNORT_CHUNK.end }
    }

    /// The bytes from one cut to the next: the text around them, where that starts in the run, and the earliest and the
    /// latest time at which they are searched.
    fn piece(&self, place: usize) -> (Text<'a>, usize, [usize; 2]) {
        let (cuts, from) = (&self.cuts, self.cuts[place].offset);
        let last = cuts[place + 1..]
            .iter()
            .find(|cut| cut.is_certain || cut.offset - from >= self.longest)
            .unwrap_or(&cuts[place + 1]);
        let earlier = (1..=place)
            .rev()
            .take_while(|&cut| !cuts[cut].is_certain && from - cuts[cut - 1].offset < self.longest)
            .count();
        let first = cuts[place - earlier].offset;
        let offsets = cuts[place - earlier..]
            .iter()
            .take_while(|cut| cut.offset <= last.offset)
            .map(|cut| cut.offset - first)
            .collect();
        let certain = from - first..cuts[place + 1].offset - first;
        (
            Text { bytes: self.run.bytes[first..last.offset].into(), certain, cuts: Some(offsets) },
            first,
            [cuts[place + 1].time, last.time],
        )
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Text<'a>, usize, [usize; 2])> {
        (0..self.cuts.len() - 1).map(|place| self.piece(place))
    }
}
