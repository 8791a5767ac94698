//! The characters that bytes stand for while a player in the Unicode alphabet draws. Every view spells bytes through
//! [`crate::words`], so they are lent to that for the length of a call, and no view needs to know of alphabets.

use acscope_engines::alphabet::Alphabet;
use std::cell::RefCell;

thread_local! {
    static LENT: RefCell<Alphabet> = RefCell::default();
}

/// Gives the earlier alphabet back when it is dropped.
#[derive(Debug)]
pub struct Loan(Alphabet);

/// Makes [`crate::words`] spell bytes in this alphabet, for as long as the loan is kept.
pub fn lend(alphabet: &Alphabet) -> Loan {
    Loan(LENT.replace(alphabet.clone()))
}

impl Drop for Loan {
    fn drop(&mut self) {
        LENT.set(std::mem::take(&mut self.0));
    }
}

/// The character of a byte beyond ASCII, if it stands for one. One that cannot be seen is shown as a dot.
pub fn character(byte: u8) -> Option<char> {
    let character = LENT.with_borrow(|alphabet| alphabet.character(byte))?;
    Some(if character.escape_debug().len() == 1 { character } else { '·' })
}

/// A sentence with “character” for “byte”, outside its quotations, where each byte stands for a character.
pub fn in_its_terms(sentence: String) -> String {
    if LENT.with_borrow(|alphabet| !matches!(alphabet, Alphabet::Unicode(_))) {
        return sentence;
    }
    let reworded = |part: &str| if part.ends_with('”') { part.into() } else { part.replace("byte", "character") };
    sentence.split_inclusive(['“', '”']).map(reworded).collect()
}
