//! Which of an engine's matches are reported.

use crate::alphabet::Alphabet;
use crate::leftmost::{Leftmost, MATCHES, Preference};
use crate::settings::Range;
use crate::{Match, Setting, Settings};

/// The choice of whole words, as links and the command line spell it.
pub const WORDS: Setting = Setting {
    name: "words",
    label: "Words",
    help: "any finds a keyword inside longer words too; whole only where no letter, digit or _ touches it.",
    range: Range::Choice(&["any", "whole"]),
    default: "any",
};

/// The filters that follow a scan: first for whole words, then for leftmost matches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Where only whole words count, the alphabet of the text.
    pub whole_words: Option<Alphabet>,
    /// Where matches must not overlap, which one wins.
    pub leftmost: Option<Preference>,
}

impl Selection {
    /// What [`WORDS`] and [`MATCHES`] choose, for a text in this alphabet.
    pub fn chosen(settings: &Settings, alphabet: &Alphabet) -> Self {
        let whole_words = (settings.word(&WORDS) == "whole").then(|| alphabet.clone());
        Self { whole_words, leftmost: Preference::named(settings.word(&MATCHES)) }
    }

    /// Whether it drops nothing.
    pub fn keeps_all(&self) -> bool {
        *self == Self::default()
    }

    /// Whether a match in this text passes the filter for whole words.
    pub fn passes_as_word(&self, text: &[u8], hit: &Match) -> bool {
        self.whole_words.as_ref().is_none_or(|alphabet| alphabet.is_whole_word(text, hit.range()))
    }

    /// Leaves those of a whole text's matches that are reported, in order.
    pub fn apply(&self, text: &[u8], matches: &mut Vec<Match>) {
        matches.retain(|hit| self.passes_as_word(text, hit));
        match self.leftmost {
            Some(preference) => *matches = Leftmost::filter(preference, matches.drain(..)),
            None => matches.sort(),
        }
    }
}
