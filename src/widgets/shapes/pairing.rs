//! Which shape of the last picture lends its nodes to which of the next.
//!
//! Moving or making a node costs many times what rewriting one does. So partners keep their order, and a shape takes
//! any node of its kind that lies in the right stretch.

use crate::sorting::sorted_by;
use acscope_figures::geometry::Point;
use acscope_figures::shape::{Action, Form, Shape};
use rustc_hash::FxHasher;
use std::hash::Hasher;
use std::ops::Range;

/// What partners have in common, beside their kind.
#[derive(Clone, Copy)]
pub enum Likeness {
    Place,
    Subjects,
}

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

fn place(shape: &Shape) -> Point {
    match &shape.form {
        Form::Box { rect, .. } => rect.centre(),
        Form::Text { at, .. } => *at,
        Form::Line { path, .. } | Form::Polygon { path } => path.start,
        _ => Point::default(),
    }
}

/// Each shape's index in the low half, ordered by its kind and a hash of its likeness in the high half.
fn grouped(shapes: &[&Shape], likeness: Likeness) -> Vec<u64> {
    let entry = |(index, shape): (u64, &&Shape)| {
        let mut hasher = FxHasher::default();
        match (likeness, place(shape)) {
            (Likeness::Place, Point { x, y }) => {
                hasher.write_u64(u64::from(x.to_bits()) << 32 | u64::from(y.to_bits()))
            }
            (Likeness::Subjects, _) => hasher.write(shape.subjects.as_bytes()),
        }
        (hasher.finish() << 8 | u64::from(kind(shape))) << 32 | index
    };
    sorted_by((0..).zip(shapes).map(entry), u64::cmp)
}

/// The indices of new shapes and of old ones that are like them, in the order of the new.
fn alike(old: &[&Shape], new: &[&Shape], likeness: Likeness) -> Vec<(usize, usize)> {
    let index = |entry: &u64| *entry as u32 as usize;
    let mut partners = vec![None; new.len()];
    let old_entries = grouped(old, likeness);
    let mut lenders = old_entries.iter().peekable();
    for entry in &grouped(new, likeness) {
        while lenders.next_if(|&lender| lender >> 32 < entry >> 32).is_some() {}
        partners[index(entry)] = lenders.next_if(|&lender| lender >> 32 == entry >> 32).map(index);
    }
    partners.into_iter().enumerate().filter_map(|(index, partner)| Some((index, partner?))).collect()
}

/// As many of the pairs as can be whose second halves ascend too, the last first.
fn in_order(pairs: &[(usize, usize)]) -> impl Iterator<Item = (usize, usize)> {
    // The last pair of the best run of each length so far, and the one before each pair in its run.
    let mut ends: Vec<usize> = Vec::new();
    let mut before = Vec::with_capacity(pairs.len());
    for (index, pair) in pairs.iter().enumerate() {
        let length = ends.partition_point(|&end| pairs[end].1 < pair.1);
        before.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    std::iter::successors(ends.last().copied(), move |&index| before[index]).map(|index| pairs[index])
}

struct Pairing<'a> {
    old: &'a [&'a Shape],
    new: &'a [&'a Shape],
    partners: Vec<Option<usize>>,
}

impl Pairing<'_> {
    /// Pairs two stretches by the first likeness, and what lies between those pairs by the next.
    fn pair(&mut self, mut old: Range<usize>, mut new: Range<usize>, likenesses: &[Likeness]) {
        if old.is_empty() || new.is_empty() {
            return;
        }
        let Some((&likeness, weaker)) = likenesses.split_first() else { return self.pair_by_kind(old, new) };
        for (one, lender) in in_order(&alike(&self.old[old.clone()], &self.new[new.clone()], likeness)) {
            let (one, lender) = (new.start + one, old.start + lender);
            self.partners[one] = Some(lender);
            self.pair(lender + 1..old.end, one + 1..new.end, weaker);
            (old.end, new.end) = (lender, one);
        }
        self.pair(old, new, weaker);
    }

    /// Where the kinds differ, the longer stretch gives way.
    fn pair_by_kind(&mut self, mut old: Range<usize>, mut new: Range<usize>) {
        while !old.is_empty() && !new.is_empty() {
            if kind(self.old[old.start]) == kind(self.new[new.start]) {
                self.partners[new.start] = old.next();
                new.next();
            } else if old.len() > new.len() {
                old.next();
            } else {
                new.next();
            }
        }
    }
}

/// For each new shape, the index of the old one whose nodes it takes, and whether the two are equal. The indices ascend.
/// `likenesses` are tried in turn.
pub fn partners(old: &[&Shape], new: &[&Shape], likenesses: &[Likeness]) -> Vec<Option<(usize, bool)>> {
    let equal = |(one, other): &(&&Shape, &&Shape)| one == other;
    let head = old.iter().zip(new).take_while(equal).count();
    let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(equal).count();
    let changed = head..new.len() - tail;
    let mut pairing = Pairing { old, new, partners: vec![None; new.len()] };
    pairing.pair(head..old.len() - tail, changed.clone(), likenesses);
    let each = pairing.partners.into_iter().enumerate().map(|(index, partner)| match index {
        _ if changed.contains(&index) => partner.map(|lender| (lender, old[lender] == new[index])),
        _ if index < head => Some((index, true)),
        _ => Some((index + old.len() - new.len(), true)),
    });
    each.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::Harness;
    use acscope_figures::Frame;
    use std::rc::Rc;

    const BOTH: [Likeness; 2] = [Likeness::Place, Likeness::Subjects];

    fn frame(design: &str, step: u64) -> Rc<Frame> {
        let link = format!("design={design}&keywords=he%0Ashe%0Ahis%0Ahers&text=ushers%20his&step={step}");
        Harness::open(&link).app.results.frame().unwrap().clone()
    }

    #[test]
    fn the_longest_ascending_run_is_kept() {
        let kept: Vec<_> = in_order(&[(0, 4), (1, 5), (2, 0), (4, 1), (5, 3)]).collect();
        assert_eq!(kept, [(5, 3), (4, 1), (2, 0)]);
    }

    #[test]
    fn two_more_shapes_leave_all_others_their_nodes() {
        let frame = frame("classic", 3);
        let new: Vec<&Shape> = frame.scene.every_shape().collect();
        assert!(new.len() > 30);
        for added in 1..new.len() {
            let old = [&new[1..added], &new[added + 1..]].concat();
            assert_eq!(partners(&old, &new, &BOTH).iter().flatten().count(), old.len());
        }
    }

    #[test]
    fn a_step_moves_no_node_and_makes_few() {
        for design in ["classic", "bit-split", "split-ac", "p-ac", "bidirectional"] {
            let frames = [3, 4].map(|step| frame(design, step));
            let [old, new] = frames.each_ref().map(|frame| Vec::from_iter(frame.scene.every_shape()));
            let partners = partners(&old, &new, &BOTH);
            for (shape, (lender, is_equal)) in new.iter().zip(&partners).filter_map(|(one, &two)| Some((one, two?))) {
                assert_eq!((kind(old[lender]), old[lender] == *shape), (kind(shape), is_equal));
            }
            let lenders: Vec<usize> = partners.iter().flatten().map(|partner| partner.0).collect();
            assert!(lenders.is_sorted_by(|one, next| one < next));
            assert!(4 * lenders.len() > 3 * old.len().min(new.len()), "{design}: {} of {}", lenders.len(), new.len());
        }
    }
}
