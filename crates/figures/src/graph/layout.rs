//! Columns and rows for the states in sight: a row for each leaf, and each parent midway between its children.

use super::Tree;
use acscope_engines::StateId;
use std::collections::BTreeMap;

/// A state's place.
pub struct Slot {
    pub state: StateId,
    /// The slot of its nearest ancestor in sight.
    pub parent: usize,
    /// Edges between it and that ancestor: more than one where states are folded away.
    pub distance: usize,
    pub column: usize,
    pub row: f32,
    pub children: Vec<usize>,
}

pub struct Layout {
    /// The root's comes first.
    pub slots: Vec<Slot>,
    pub columns: usize,
    pub rows: usize,
    places: BTreeMap<StateId, usize>,
}

impl Layout {
    /// Lays out `shown`, which is ascending and starts with the root.
    pub fn new(tree: &dyn Tree, shown: Vec<StateId>) -> Self {
        let places: BTreeMap<StateId, usize> = shown.iter().copied().zip(0..).collect();
        let slot = |state| Slot { state, parent: 0, distance: 0, column: 0, row: 0.0, children: Vec::new() };
        let mut slots: Vec<Slot> = shown.into_iter().map(slot).collect();
        let mut ranks = vec![0; slots.len()];
        for index in 1..slots.len() {
            let mut branch = slots[index].state;
            let mut distance = 1;
            while !places.contains_key(&tree.parent(branch)) {
                branch = tree.parent(branch);
                distance += 1;
            }
            let parent = places[&tree.parent(branch)];
            ranks[index] = tree.children(tree.parent(branch)).iter().position(|&child| child == branch).unwrap_or(0);
            slots[index].parent = parent;
            slots[index].distance = distance;
            slots[parent].children.push(index);
        }
        slots.iter_mut().for_each(|slot| slot.children.sort_by_key(|&child| ranks[child]));

        let mut layout = Self { slots, columns: 1, rows: 0, places };
        let mut stack = vec![0];
        let mut visited = Vec::new();
        while let Some(index) = stack.pop() {
            let column = if index == 0 { 0 } else { layout.slots[layout.slots[index].parent].column + 1 };
            let slot = &mut layout.slots[index];
            slot.column = column;
            slot.row = layout.rows as f32;
            layout.columns = layout.columns.max(column + 1);
            layout.rows += usize::from(slot.children.is_empty());
            stack.extend(slot.children.iter().rev());
            visited.push(index);
        }
        for index in visited.into_iter().rev() {
            if let (Some(&first), Some(&last)) =
                (layout.slots[index].children.first(), layout.slots[index].children.last())
            {
                layout.slots[index].row = (layout.slots[first].row + layout.slots[last].row) / 2.0;
            }
        }
        layout
    }

    /// The slot of a state, if it is in sight.
    pub fn place(&self, state: StateId) -> Option<usize> {
        self.places.get(&state).copied()
    }
}
