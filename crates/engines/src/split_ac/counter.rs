//! f(c) for a trial machine, without allocating: the search for cheaper machines asks for it a million times.

use crate::order::shared_prefix;

const ROOT: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Node {
    letter: u8,
    parent: u32,
    first_child: u32,
    sibling: u32,
    failure: u32,
    /// The states whose failure links pass through this one, itself included.
    served: u32,
}

#[derive(Default)]
pub(super) struct Counter {
    nodes: Vec<Node>,
    order: Vec<u32>,
    counts: Vec<u32>,
    /// The work done so far, in units of a few nanoseconds.
    pub work: u64,
}

impl Counter {
    /// The states of the machine for some sorted patterns, and the count of each byte that it uses, the highest first.
    pub fn count<'a>(&mut self, patterns: impl Iterator<Item = &'a [u8]>) -> (usize, &[u32]) {
        self.enter(patterns);
        self.link();
        let nodes = &mut self.nodes;
        let states = self.order.len();
        let mut counts = [0; 256];
        for &state in self.order[1..].iter().rev() {
            let Node { failure, served, .. } = nodes[state as usize];
            nodes[failure as usize].served += served;
        }
        nodes[0].served = states as u32;
        // An edge whose target fails to the root is the last of its letter along the failure links.
        for node in nodes[1..].iter().filter(|node| node.failure == ROOT) {
            counts[usize::from(node.letter)] += nodes[node.parent as usize].served;
        }
        self.counts.clear();
        self.counts.extend(counts.into_iter().filter(|&count| count > 0));
        self.counts.sort_unstable_by(|one, other| other.cmp(one));
        self.work += 100 + 3 * states as u64;
        (states, &self.counts)
    }

    fn enter<'a>(&mut self, patterns: impl Iterator<Item = &'a [u8]>) {
        let nodes = &mut self.nodes;
        let path = &mut self.order;
        let mut previous = &[][..];
        nodes.clear();
        nodes.push(Node::default());
        path.clear();
        path.push(ROOT);
        for pattern in patterns {
            let shared = shared_prefix(std::mem::replace(&mut previous, pattern), pattern);
            path.truncate(shared + 1);
            let mut parent = path[shared];
            for &letter in &pattern[shared..] {
                let state = nodes.len() as u32;
                let sibling = std::mem::replace(&mut nodes[parent as usize].first_child, state);
                nodes.push(Node { letter, parent, sibling, served: 1, ..Node::default() });
                path.push(state);
                parent = state;
            }
        }
    }

    /// Sets the failure links, and leaves the states in breadth-first order.
    fn link(&mut self) {
        let nodes = &mut self.nodes;
        let order = &mut self.order;
        let mut from_root = [ROOT; 256];
        order.clear();
        order.push(ROOT);
        for turn in 0..nodes.len() {
            let parent = order[turn];
            let Node { first_child: mut child, failure: fallback, .. } = nodes[order[turn] as usize];
            while child != ROOT {
                let Node { letter, sibling, .. } = nodes[child as usize];
                let mut suffix = fallback;
                let mut failure = ROOT;
                while suffix != ROOT && failure == ROOT {
                    Node { first_child: failure, failure: suffix, .. } = nodes[suffix as usize];
                    while failure != ROOT && nodes[failure as usize].letter != letter {
                        failure = nodes[failure as usize].sibling;
                        self.work += 1;
                    }
                }
                match parent {
                    ROOT => from_root[usize::from(letter)] = child,
                    _ => {
                        nodes[child as usize].failure =
                            if failure == ROOT { from_root[usize::from(letter)] } else { failure }
                    }
                }
                order.push(child);
                child = sibling;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::split_ac::SplitAc;
    use crate::{Keywords, Settings};

    #[test]
    fn the_counts_are_the_constructors() {
        let keywords = Keywords::exact(
            (1..3000u32).map(|number| format!("{:o}", number.wrapping_mul(2_654_435_761) >> (number % 28))),
        );
        let engine = SplitAc::build(&keywords, &Settings::default()).unwrap();
        let mut counter = Counter::default();
        for machine in engine.machines() {
            let counts: Vec<u32> = machine.frequencies().iter().map(|used| used.count).collect();
            let patterns = machine.members().iter().map(|&id| keywords.pattern(id));
            assert_eq!(counter.count(patterns), (machine.widths().states, &counts[..]));
        }
    }
}
