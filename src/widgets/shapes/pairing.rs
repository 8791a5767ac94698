//! Which shape of the last picture lends its nodes to which of the next.

use crate::sorting::sorted_by;
use acscope_figures::shape::{Action, Form, Shape};
use rustc_hash::FxHasher;
use std::hash::Hasher;

/// Shapes of one kind have the same nodes.
fn kind(shape: &Shape) -> u8 {
    let form = match shape.form {
        Form::Box { .. } => 0,
        Form::Text { .. } => 1,
        Form::Line { arrow: true, .. } => 2,
        _ => 3,
    };
    let control = shape.action.as_ref().map_or(0, |action| if matches!(action, Action::Drag { .. }) { 1 } else { 2 });
    form * 3 + control
}

/// Each shape's place in the low half, ordered by its kind and a hash of its subjects in the high half.
fn grouped(shapes: &[&Shape]) -> Vec<u64> {
    let entry = |(index, shape): (u64, &&Shape)| {
        let mut hasher = FxHasher::default();
        hasher.write(shape.subjects.as_bytes());
        (hasher.finish() << 8 | u64::from(kind(shape))) << 32 | index
    };
    sorted_by((0..).zip(shapes).map(entry), u64::cmp)
}

/// For each new shape, the place of an old one of its kind and about its subjects. Where there are several, those at
/// the end that are unchanged pair off first, so that one more edge does not rewrite all that follow it.
pub fn partners(old: &[&Shape], new: &[&Shape]) -> Vec<Option<usize>> {
    let place = |entry: &u64| *entry as u32 as usize;
    let mut partners = vec![None; new.len()];
    let old_entries = grouped(old);
    let mut rest = &old_entries[..];
    for group in grouped(new).chunk_by(|one, other| one >> 32 == other >> 32) {
        let key = group[0] >> 32;
        rest = &rest[rest.iter().take_while(|&entry| entry >> 32 < key).count()..];
        let lenders = &rest[..rest.iter().take_while(|&entry| entry >> 32 == key).count()];
        let from_end = || group.iter().rev().zip(lenders.iter().rev());
        let unchanged = from_end().take_while(|&(one, lender)| new[place(one)] == old[place(lender)]).count();
        let from_start = group[..group.len() - unchanged].iter().zip(&lenders[..lenders.len() - unchanged]);
        for (one, lender) in from_start.chain(from_end().take(unchanged)) {
            partners[place(one)] = Some(place(lender));
        }
    }
    partners
}

/// Whether each shape's nodes can stay where they are: true of a longest run of partners that ascend.
pub fn staying(partners: &[Option<usize>]) -> Vec<bool> {
    // The last shape of the best run of each length so far, and the one before each shape in its run.
    let mut ends: Vec<usize> = Vec::new();
    let mut before = vec![None; partners.len()];
    for (index, partner) in partners.iter().enumerate().filter(|(_, partner)| partner.is_some()) {
        let length = ends.partition_point(|&end| partners[end] < *partner);
        before[index] = ends[..length].last().copied();
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut stays = vec![false; partners.len()];
    std::iter::successors(ends.last().copied(), |&index| before[index]).for_each(|index| stays[index] = true);
    stays
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::Harness;

    #[test]
    fn only_what_is_new_or_out_of_order_is_moved() {
        let partners = [Some(4), Some(5), Some(0), None, Some(1), Some(3)];
        assert_eq!(staying(&partners), [false, false, true, false, true, true]);
    }

    #[test]
    fn one_more_shape_leaves_all_others_their_nodes() {
        let page = Harness::open("keywords=he%0Ashe%0Ahis&text=ushers&step=3");
        let new: Vec<&Shape> = page.app.results.frame().unwrap().scene.every_shape().collect();
        assert!(new.len() > 30);
        for added in 0..new.len() {
            let old = [&new[..added], &new[added + 1..]].concat();
            let kept = partners(&old, &new).into_iter().zip(&new).filter_map(|(at, &shape)| Some((old[at?], shape)));
            assert_eq!(kept.filter(|(was, is)| was == is).count(), old.len());
        }
    }
}
