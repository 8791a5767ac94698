//! The loop of the filters that test a window of starts at once.

use super::{LEAST_STARTS, MARGIN, MOST_SUSPECTS, Progress, ROOM, Suspects};

/// The starts that may pass before their rarity counts.
const FEW: usize = 12;

/// Some starts, with the bytes that follow them.
pub type Window = [u8; LEAST_STARTS + MARGIN];
pub type TwoWindows = [u8; 2 * LEAST_STARTS + MARGIN];

/// The test of two windows that takes one after the other.
#[inline(always)]
pub fn in_turn(windows: &TwoWindows, test: impl Fn(&Window) -> u32) -> u64 {
    let [first, second] = [0, LEAST_STARTS].map(|at| windows[at..].first_chunk().expect("the margin has room"));
    u64::from(test(first)) | u64::from(test(second)) << 32
}

/// The tests give a bit for each start that passes. It gives up where more than one in `RARITY` does.
#[inline(always)]
pub fn list_passing<const RARITY: usize>(
    bytes: &[u8],
    suspects: &mut Suspects,
    test: impl Fn(&Window) -> u32,
    test_two: impl Fn(&TwoWindows) -> u64,
) -> Progress {
    let starts = bytes.len() - MARGIN;
    let mut count = 0;
    let mut covered = 0;
    let mut gave_up = false;
    while let Some(both) = bytes[covered..].first_chunk() {
        count = note(suspects, count, covered, test_two(both));
        covered += 2 * LEAST_STARTS;
        if count > FEW {
            gave_up = count > FEW + covered / RARITY;
            if gave_up || count >= MOST_SUSPECTS {
                suspects.count = count;
                return Progress { covered, gave_up };
            }
        }
    }
    while covered < starts {
        // The last window overlaps the one before it.
        let first = covered.min(starts - LEAST_STARTS);
        let mask = test(bytes[first..].first_chunk().expect("the margin has room")) >> (covered - first);
        count = note(suspects, count, covered, mask.into());
        covered = first + LEAST_STARTS;
    }
    suspects.count = count;
    Progress { covered, gave_up }
}

/// Appends the offsets of a mask's bits, and gives the new count. The first two are written whether they are there or
/// not, which spares most masks a mispredicted branch.
#[inline(always)]
fn note(suspects: &mut Suspects, count: usize, first: usize, mut mask: u64) -> usize {
    let end = count + mask.count_ones() as usize;
    let mut next = count;
    loop {
        for _ in 0..2 {
            suspects.offsets[next % ROOM] = first as u16 + mask.trailing_zeros() as u16;
            mask &= mask.wrapping_sub(1);
            next += 1;
        }
        if mask == 0 {
            return end;
        }
    }
}
