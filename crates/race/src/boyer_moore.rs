//! Set-wise Boyer-Moore: all keywords are compared at once, from their ends, and the window then skips.

use acscope_engines::naming::Naming;
use acscope_engines::{KeywordId, Keywords, Ledger, Match};
use std::collections::VecDeque;

/// Where a node's children and keywords begin. They end where the next node's begin.
#[derive(Clone, Copy, Debug)]
struct Node {
    children: u32,
    outputs: u32,
}

/// Set-wise Boyer-Moore in Horspool's form: a trie of the keywords reversed, and the bad-character shift alone.
#[derive(Debug)]
pub struct BoyerMoore {
    naming: Naming,
    shortest: usize,
    /// By the byte at the window's end.
    shifts: [u32; 256],
    /// The root's child for each byte, or 0.
    first: [u32; 256],
    /// Breadth first, with one more to end the last.
    nodes: Vec<Node>,
    /// The byte that leads to each node. Those of siblings ascend.
    labels: Vec<u8>,
    outputs: Vec<KeywordId>,
}

impl BoyerMoore {
    /// Builds the trie and the shifts.
    pub fn new(keywords: &Keywords) -> Self {
        let mut reversed: Vec<(Vec<u8>, KeywordId)> =
            keywords.patterns().map(|(id, pattern)| (pattern.rev().collect(), id)).collect();
        reversed.sort_unstable();
        let shortest = reversed.iter().map(|(bytes, _)| bytes.len()).min().unwrap_or(1);
        let mut shifts = [shortest as u32; 256];
        for (back, &byte) in reversed.iter().flat_map(|(bytes, _)| (1..).zip(&bytes[1..shortest])) {
            shifts[usize::from(byte)] = shifts[usize::from(byte)].min(back);
        }

        let mut nodes = Vec::new();
        let mut labels = vec![0];
        let mut outputs = Vec::new();
        let mut waiting = VecDeque::from([(&reversed[..], 0)]);
        while let Some((below, depth)) = waiting.pop_front() {
            nodes.push(Node { children: labels.len() as u32, outputs: outputs.len() as u32 });
            let (ended, longer) = below.split_at(below.partition_point(|(bytes, _)| bytes.len() == depth));
            outputs.extend(ended.iter().map(|&(_, id)| id));
            for branch in longer.chunk_by(|one, other| one.0[depth] == other.0[depth]) {
                labels.push(branch[0].0[depth]);
                waiting.push_back((branch, depth + 1));
            }
        }
        nodes.push(Node { children: labels.len() as u32, outputs: outputs.len() as u32 });
        let mut first = [0; 256];
        for child in nodes[0].children..nodes[1].children {
            first[usize::from(labels[child as usize])] = child;
        }
        Self { naming: Naming::new(keywords, keywords.folds()), shortest, shifts, first, nodes, labels, outputs }
    }

    /// The bytes of its tables.
    pub fn bytes(&self) -> usize {
        let naming = Ledger::new(1, self.naming.ledger_lines()).total_bits().div_ceil(8) as usize;
        let trie = size_of_val(&self.nodes[..]) + self.labels.len() + size_of_val(&self.outputs[..]);
        size_of_val(&self.shifts) + size_of_val(&self.first) + trie + naming
    }

    /// Gives every match to `found`, in order of their ends.
    pub fn scan(&self, text: &[u8], found: &mut dyn FnMut(Match)) {
        let mut end = self.shortest;
        while let Some(&last) = text.get(end - 1) {
            let last = usize::from(self.naming.fold(last));
            if self.first[last] != 0 {
                self.walk_back(self.first[last] as usize, &text[..end], found);
            }
            end += self.shifts[last] as usize;
        }
    }

    /// Reports the keywords that `read` ends with. Its last byte has led to `node`.
    #[inline]
    fn walk_back(&self, mut node: usize, read: &[u8], found: &mut dyn FnMut(Match)) -> Option<()> {
        let mut before = read.iter().rev().skip(1);
        loop {
            let from = self.nodes[node];
            let to = self.nodes[node + 1];
            let ended = &self.outputs[from.outputs as usize..to.outputs as usize];
            ended.iter().filter_map(|&keyword| self.naming.confirm(keyword, read, read.len())).for_each(&mut *found);
            let labels = &self.labels[from.children as usize..to.children as usize];
            node = from.children as usize + labels.binary_search(&self.naming.fold(*before.next()?)).ok()?;
        }
    }
}
