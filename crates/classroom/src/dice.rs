//! Seeded small inputs. Links to exercises hold only a seed, so the order of the draws must never change.

use oorandom::Rand32;
use std::ops::RangeInclusive;

pub struct Dice(Rand32);

impl Dice {
    pub fn new(seed: u32) -> Self {
        Self(Rand32::new(seed.into()))
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.rand_range(*range.start() as u32..*range.end() as u32 + 1) as usize
    }

    /// One of some items, if there are any.
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.len().checked_sub(1).map(|last| items[self.within(0..=last)].clone())
    }

    pub fn word(&mut self, alphabet: &str, lengths: RangeInclusive<usize>) -> String {
        (0..self.within(lengths)).filter_map(|_| self.pick(alphabet.as_bytes())).map(char::from).collect()
    }

    /// At most `count` different words.
    pub fn words(&mut self, count: usize, alphabet: &str, lengths: RangeInclusive<usize>) -> Vec<String> {
        let mut words = Vec::new();
        for _ in 0..count {
            let word = self.word(alphabet, lengths.clone());
            if !words.contains(&word) {
                words.push(word);
            }
        }
        words
    }

    /// A text of keywords and their prefixes, so that it has matches and near misses.
    pub fn text(&mut self, words: &[String], alphabet: &str, length: usize) -> String {
        let mut text = String::new();
        while text.len() < length {
            let word = self.pick(words).unwrap_or_default();
            match self.within(0..=3) {
                0 => text += &self.word(alphabet, 1..=2),
                1 => text += &word[..self.within(0..=word.len())],
                _ => text += &word,
            }
        }
        text.truncate(length);
        text
    }
}
