//! Which states of a large graph are in sight.

use super::Tree;
use acscope_engines::StateId;
use std::collections::{BTreeMap, VecDeque};

/// Children that one click on a stub brings into sight.
const OPENED_CHILDREN: usize = 8;

/// The states in sight, each with about the column that it will have.
struct Sight<'a> {
    tree: &'a dyn Tree,
    /// The size of each built state's subtree.
    sizes: &'a [u32],
    columns: BTreeMap<StateId, usize>,
    /// The first states of the stretches that are skipped on the way to one in sight.
    skipped: Vec<StateId>,
    rows: usize,
}

/// The root, the states in `focus` with their nearest ancestors, and as much around them as fits in `columns` and
/// `rows`; and beyond that, whatever was `opened`.
pub fn neighbourhood(
    tree: &dyn Tree,
    sizes: &[u32],
    focus: &[StateId],
    opened: &[StateId],
    (columns, rows): (usize, usize),
) -> Vec<StateId> {
    let mut sight = Sight { tree, sizes, columns: BTreeMap::from([(StateId::ROOT, 0)]), skipped: Vec::new(), rows: 1 };
    let mut seeds = Vec::new();
    for (index, &state) in focus.iter().enumerate() {
        let reach = if index == 0 { columns.saturating_sub(3).clamp(1, 5) } else { 2.min(columns / 2) };
        seeds.extend(sight.show_path(state, reach));
    }
    seeds.sort_by_key(|state| !focus.contains(state));
    seeds.push(StateId::ROOT);

    // A state's first child costs no row, so chains run on to the edge; other children wait their turn for a row.
    let mut queue = VecDeque::from(seeds);
    let mut quota = rows.div_ceil(2);
    while let Some(state) = queue.pop_front() {
        let column = sight.columns[&state] + 1;
        let hidden: Vec<StateId> =
            sight.hidden_children(state).take(if state == StateId::ROOT { rows } else { quota }).collect();
        let in_sight = |child| sight.columns.contains_key(child) || sight.skipped.contains(child);
        let has_child = tree.children(state).iter().any(in_sight);
        for (index, child) in hidden.into_iter().filter(|_| column < columns).enumerate() {
            let needs_row = has_child || index > 0;
            if needs_row && sight.rows >= rows {
                break;
            }
            sight.rows += usize::from(needs_row);
            sight.columns.insert(child, column);
            queue.push_back(child);
        }
        quota = 2;
    }
    sight.skipped.clear();
    for &state in opened {
        sight.show_path(state, 1);
        let hidden: Vec<StateId> = sight.hidden_children(state).take(OPENED_CHILDREN).collect();
        for mut child in hidden {
            for _ in 0..4 {
                sight.columns.insert(child, 0);
                let Some(next) = sight.hidden_children(child).next() else { break };
                child = next;
            }
        }
    }
    sight.columns.into_keys().collect()
}

impl Sight<'_> {
    /// Those with the most behind them come first.
    fn hidden_children(&self, state: StateId) -> impl Iterator<Item = StateId> + use<> {
        let mut hidden = self.tree.children(state).to_vec();
        hidden.retain(|child| {
            child.index() < self.sizes.len() && !self.columns.contains_key(child) && !self.skipped.contains(child)
        });
        hidden.sort_by_key(|child| std::cmp::Reverse(self.sizes[child.index()]));
        hidden.into_iter()
    }

    /// Shows a state and its nearest ancestors, `reach` in all, and returns those that are new, deepest first.
    fn show_path(&mut self, state: StateId, reach: usize) -> Vec<StateId> {
        let mut path = Vec::new();
        let mut above = state;
        while !self.columns.contains_key(&above) {
            if path.len() < reach.max(1) {
                path.push(above);
            } else if self.columns.contains_key(&self.tree.parent(above)) {
                self.skipped.push(above);
            }
            above = self.tree.parent(above);
        }
        let first = self.columns[&above] + 1;
        self.rows += usize::from(!path.is_empty() && self.columns.len() > 1);
        self.columns.extend(path.iter().rev().enumerate().map(|(index, &state)| (state, first + index)));
        path
    }
}
