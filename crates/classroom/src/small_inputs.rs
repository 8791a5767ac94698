//! Seeded small inputs. Links to exercises hold only a seed, so the order of the draws must never change.

use acscope_engines::random::Random;
use std::ops::RangeInclusive;

pub trait SmallInputs {
    fn word(&mut self, alphabet: &str, lengths: RangeInclusive<usize>) -> String;

    /// At most `count` different words.
    fn words(&mut self, count: usize, alphabet: &str, lengths: RangeInclusive<usize>) -> Vec<String>;

    /// A text of keywords and their prefixes, so that it has matches and near misses.
    fn text(&mut self, words: &[String], alphabet: &str, length: usize) -> String;
}

impl SmallInputs for Random {
    fn word(&mut self, alphabet: &str, lengths: RangeInclusive<usize>) -> String {
        (0..self.within(lengths)).filter_map(|_| self.pick(alphabet.as_bytes())).map(char::from).collect()
    }

    fn words(&mut self, count: usize, alphabet: &str, lengths: RangeInclusive<usize>) -> Vec<String> {
        let mut words = Vec::new();
        for _ in 0..count {
            let word = self.word(alphabet, lengths.clone());
            if !words.contains(&word) {
                words.push(word);
            }
        }
        words
    }

    fn text(&mut self, words: &[String], alphabet: &str, length: usize) -> String {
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
