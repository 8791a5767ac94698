//! Which states of a large graph are in sight.

use super::Tree;
use acscope_engines::StateId;
use std::collections::{BTreeMap, VecDeque};

/// Children that one click on a stub brings into sight.
const OPENED_CHILDREN: usize = 8;

/// The states in sight, each with about the column that it will have.
struct Sight<'a> {
    tree: &'a dyn Tree,
    built: usize,
    columns: BTreeMap<StateId, usize>,
    rows: usize,
}

/// The root, the states in `focus` with their nearest ancestors, and as much around them as fits in `columns` and
/// `rows`; and beyond that, whatever was `opened`.
pub fn neighbourhood(
    tree: &dyn Tree,
    built: usize,
    focus: &[StateId],
    opened: &[StateId],
    (columns, rows): (usize, usize),
) -> Vec<StateId> {
    let mut sight = Sight { tree, built, columns: BTreeMap::from([(StateId::ROOT, 0)]), rows: 1 };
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
        for child in hidden.into_iter().filter(|_| column < columns) {
            let needs_row = tree.children(state).iter().any(|sibling| sight.columns.contains_key(sibling));
            if needs_row && sight.rows >= rows {
                break;
            }
            sight.rows += usize::from(needs_row);
            sight.columns.insert(child, column);
            queue.push_back(child);
        }
        quota = 2;
    }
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
    fn hidden_children(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let hidden = |child: &StateId| child.index() < self.built && !self.columns.contains_key(child);
        self.tree.children(state).iter().copied().filter(hidden)
    }

    /// Shows a state and its nearest ancestors, `reach` in all, and returns those that are new, deepest first.
    fn show_path(&mut self, state: StateId, reach: usize) -> Vec<StateId> {
        let (mut path, mut above) = (Vec::new(), state);
        while !self.columns.contains_key(&above) {
            if path.len() < reach.max(1) {
                path.push(above);
            }
            above = self.tree.parent(above);
        }
        let first = self.columns[&above] + 1;
        self.rows += usize::from(!path.is_empty() && self.columns.len() > 1);
        self.columns.extend(path.iter().rev().enumerate().map(|(index, &state)| (state, first + index)));
        path
    }
}
