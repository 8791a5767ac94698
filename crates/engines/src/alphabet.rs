//! What counts as one letter. Engines read one byte a letter, so for Unicode each character gets a byte of its own.

use crate::settings::Range;
use crate::{Setting, Settings};

/// The choice of alphabet, as links and the command line spell it. See [`crate::Keywords::in_alphabet`].
pub const ALPHABET: Setting = Setting {
    name: "alphabet",
    label: "Alphabet",
    help: "bytes gives a table 256 columns; letters gives it one for each byte in use; unicode makes each character \
           one letter, and offsets count characters.",
    range: Range::Choice(&["bytes", "letters", "unicode"]),
    default: "bytes",
};

/// The characters beyond ASCII that can have a byte of their own.
pub const MOST_CHARACTERS: usize = 126;
const FIRST: u8 = 0x80;
/// These two stand for any further character of a text, and are in no keyword.
const OTHER_LETTER: u8 = 0xfe;
const OTHER_SIGN: u8 = 0xff;

/// What the letters of some keywords are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// All 256 bytes.
    #[default]
    Bytes,
    /// The bytes that the keywords use.
    Letters,
    /// The characters that the keywords use. ASCII stands for itself, and the bytes from 0x80 for these in turn.
    Unicode(Vec<char>),
}

/// Why keywords cannot be written in the chosen alphabet.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AlphabetError {
    /// The keyword with this number is not UTF-8.
    #[error("keyword {0} holds bytes that are no characters; choose the alphabet “bytes” or “letters”")]
    NotText(crate::KeywordId),
    /// They have more than [`MOST_CHARACTERS`].
    #[error("the alphabet “unicode” takes at most {MOST_CHARACTERS} different characters beyond ASCII; choose “bytes”")]
    TooManyCharacters,
}

fn is_of_a_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A character's byte. One that has none yet gets the next, while they last.
pub(crate) fn number(characters: &mut Vec<char>, character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    let place = characters.iter().position(|&known| known == character).unwrap_or(characters.len());
    if place == characters.len() && place < MOST_CHARACTERS {
        characters.push(character);
    }
    (place < MOST_CHARACTERS).then(|| FIRST + place as u8)
}

impl Alphabet {
    /// The alphabet that these settings choose, before it is given any character.
    pub(crate) fn chosen(settings: &Settings) -> Self {
        match settings.word(&ALPHABET) {
            "letters" => Self::Letters,
            "unicode" => Self::Unicode(Vec::new()),
            _ => Self::Bytes,
        }
    }

    /// A text with one byte for each character, and this alphabet with the text's other characters added; none where
    /// a letter is a byte already.
    pub fn encode(&self, text: &[u8]) -> Option<(Vec<u8>, Self)> {
        let Self::Unicode(characters) = self else { return None };
        let mut characters = characters.clone();
        let other = |character| if is_of_a_word(character) { OTHER_LETTER } else { OTHER_SIGN };
        let decoded = String::from_utf8_lossy(text);
        let letters = decoded.chars().map(|one| number(&mut characters, one).unwrap_or_else(|| other(one))).collect();
        Some((letters, Self::Unicode(characters)))
    }

    /// The character that a byte beyond ASCII stands for, where bytes stand for characters.
    pub fn character(&self, letter: u8) -> Option<char> {
        let Self::Unicode(characters) = self else { return None };
        Some(characters.get(usize::from(letter.checked_sub(FIRST)?)).copied().unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    /// Whether no letter, digit or underscore stands just before these bytes of a text, nor just after.
    pub fn is_whole_word(&self, text: &[u8], span: std::ops::Range<usize>) -> bool {
        let before = &text[span.start.saturating_sub(char::MAX.len_utf8())..span.start];
        let after = &text[span.end..text.len().min(span.end + char::MAX.len_utf8())];
        if let Self::Unicode(_) = self {
            let joins =
                |&letter: &u8| letter == OTHER_LETTER || is_of_a_word(self.character(letter).unwrap_or(letter.into()));
            return !before.last().is_some_and(joins) && !after.first().is_some_and(joins);
        }
        !String::from_utf8_lossy(before).ends_with(is_of_a_word)
            && !String::from_utf8_lossy(after).starts_with(is_of_a_word)
    }

    /// What the ledger of a design must say whose tables are made for bytes.
    pub(crate) fn caveat(&self) -> Option<String> {
        match self {
            Self::Bytes => None,
            Self::Letters => {
                Some("This design's tables are made for bytes, so the alphabet does not change them.".into())
            }
            Self::Unicode(_) => Some(
                "This design's tables are made for bytes, so it reads each character as a number of 8 bits. The \
                 table that gives those numbers is not counted."
                    .into(),
            ),
        }
    }
}
