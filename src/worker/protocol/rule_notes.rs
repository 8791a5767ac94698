//! What stands beside the lines of the rules editor. It is a few flat lists, since it is sent on every keystroke.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RuleNotes {
    /// The name of the file that they are about.
    pub file: String,
    lines: Vec<u32>,
    states: Vec<usize>,
    /// The fast patterns end to end, and where each ends.
    patterns: String,
    pattern_ends: Vec<usize>,
}

impl RuleNotes {
    pub fn new(file: String) -> Self {
        Self { file, ..Self::default() }
    }

    /// The lines must come in order.
    pub fn push(&mut self, line: u32, states: usize, fast_pattern: &str) {
        self.lines.push(line);
        self.states.push(states);
        self.patterns += fast_pattern;
        self.pattern_ends.push(self.patterns.len());
    }

    /// The states that a line adds to the trie, and its fast pattern, which is empty unless it starts a rule.
    pub fn get(&self, line: u32) -> Option<(usize, &str)> {
        let index = self.lines.binary_search(&line).ok()?;
        let start = index.checked_sub(1).map_or(0, |before| self.pattern_ends[before]);
        Some((self.states[index], &self.patterns[start..self.pattern_ends[index]]))
    }
}
