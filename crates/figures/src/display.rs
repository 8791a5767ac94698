//! Choices about how to look at an engine, which change nothing in it.

use crate::words::{quoted_tail, spell};
use acscope_engines::trie::Trie;
use acscope_engines::{Match, StateId};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::str::FromStr;

/// Named choices, such as the pinned group or the opened stubs. They come from links, so any value may be nonsense.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct DisplayOptions(BTreeMap<String, String>);

/// A control for one entry of the [`DisplayOptions`], shown above the stage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Control {
    /// One of some (value, label) pairs. The first is the default.
    Choice {
        /// The entry of the [`DisplayOptions`] that it sets.
        name: String,
        /// The words before it.
        label: String,
        /// Each value, with its words.
        options: Vec<(String, String)>,
    },
    /// One of `count` things numbered from 1. Without a pin the view follows the action, now at `shown`.
    Pin {
        /// The entry of the [`DisplayOptions`] that it sets.
        name: String,
        /// The words before it.
        label: String,
        /// How many there are to choose from.
        count: usize,
        /// The one that is drawn now.
        shown: usize,
    },
}

impl Control {
    pub(crate) fn choice(name: &str, label: &str, options: &[(&str, &str)]) -> Self {
        let options = options.iter().map(|&(value, label)| (value.into(), label.into())).collect();
        Self::Choice { name: name.into(), label: label.into(), options }
    }
}

impl DisplayOptions {
    /// `prefix` labels states by their prefixes, not their numbers.
    pub const LABELS: &str = "labels";
    /// `1` counts positions from 1, with the last one included.
    pub const ORIGIN: &str = "origin";
    /// While it is set, a click on a state of the classic scan sets [`Self::PICKED`].
    pub const PICKS: &str = "picks";
    /// The number of the state that was clicked.
    pub const PICKED: &str = "picked-state";
    /// While it is set, the page asks about each step before it is taken.
    pub const PREDICT: &str = "predict";
    /// The one table to export, counted from 1.
    pub const TABLE: &str = "table";

    /// Sets an entry; an empty value removes it.
    pub fn set(&mut self, name: &str, value: &str) {
        match value {
            "" => self.0.remove(name),
            _ => self.0.insert(name.into(), value.into()),
        };
    }

    /// An entry, or the empty string.
    pub fn word(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    /// An entry as a number.
    pub fn number<T: FromStr>(&self, name: &str) -> Option<T> {
        self.word(name).parse().ok()
    }

    /// The entries.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Drops the entries that name states by number, which an edit of the keywords makes meaningless.
    pub fn forget_states(&mut self) {
        self.0.retain(|name, _| !name.ends_with("open") && !name.ends_with("state"));
    }

    /// What a [`Control::Pin`] has pinned, counted from 0, if it is one of `count`.
    pub fn pinned(&self, name: &str, count: usize) -> Option<usize> {
        self.number::<usize>(name)?.checked_sub(1).filter(|&index| index < count)
    }

    /// A byte's offset in the course's notation.
    pub fn position(&self, offset: usize) -> usize {
        offset + usize::from(self.word(Self::ORIGIN) == "1")
    }

    /// A match's place: `1..4`, or `2–4` when counting from 1. A pattern's has only an end: `..4`.
    pub fn span(&self, hit: &Match) -> String {
        match self.position(0) {
            _ if hit.start == hit.end => format!("..{}", hit.end),
            0 => format!("{}..{}", hit.start, hit.end),
            _ => format!("{}–{}", hit.start + 1, hit.end),
        }
    }

    /// What stands in a state's circle.
    pub(crate) fn state_label(&self, trie: &Trie, state: StateId) -> String {
        if self.word(Self::LABELS) != "prefix" {
            return state.to_string();
        }
        match trie.prefix(state) {
            prefix if prefix.is_empty() => "ε".into(),
            prefix if prefix.len() > 5 => format!("…{}", spell(&prefix[prefix.len() - 4..], 9)),
            prefix => spell(&prefix, 9),
        }
    }

    /// A state in a sentence: `the root`, `state 2 (“he”)`, or `state “he”`.
    pub fn state_name(&self, trie: &Trie, state: StateId) -> String {
        match state {
            StateId::ROOT => "the root".into(),
            _ if self.word(Self::LABELS) == "prefix" => format!("state {}", quoted_tail(&trie.prefix(state))),
            _ => format!("state {state} ({})", quoted_tail(&trie.prefix(state))),
        }
    }
}
