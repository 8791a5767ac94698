//! Alphabets, and whole words.

mod support;

use acscope_engines::alphabet::{Alphabet, AlphabetError};
use acscope_engines::selection::Selection;
use acscope_engines::stream::Stream;
use acscope_engines::{DEFAULT_DESIGN, Keyword, Keywords, Settings, all_designs, design};
use proptest::collection::vec;
use proptest::prelude::*;
use support::seeded;

fn in_alphabet(keywords: &Keywords, name: &str) -> Result<Keywords, AlphabetError> {
    keywords.in_alphabet(&Settings::default().with("alphabet", name))
}

#[test]
fn a_table_has_a_column_for_each_letter_and_other_designs_say_that_theirs_do_not() {
    let ledger = |id, name| {
        let keywords = in_alphabet(&Keywords::exact(["кот", "ток"]), name).unwrap();
        design(id).unwrap().build(&keywords, &Settings::default()).unwrap().ledger()
    };
    assert_eq!(ledger("classic", "unicode").tables[0].arithmetic, "7 states × 3 letters × 3 bits");
    assert_eq!(ledger("classic", "letters").tables[0].arithmetic, "13 states × 5 letters × 4 bits");
    assert_eq!(ledger("bidirectional", "unicode").paper_bits(), 2 * 7 * 3 * 3);
    for design in all_designs() {
        let [letters, bytes] = ["letters", "bytes"].map(|name| ledger(design.id, name));
        let says_so = letters.notes.iter().any(|note| note.contains("made for bytes"));
        assert_eq!(says_so, letters.tables == bytes.tables, "{}", design.id);
    }
}

#[test]
fn what_is_no_text_or_has_too_many_characters_is_refused() {
    let many = |count| Keywords::exact(('一'..).take(count).map(String::from));
    assert!(in_alphabet(&many(126), "unicode").is_ok());
    assert_eq!(in_alphabet(&many(127), "unicode").unwrap_err(), AlphabetError::TooManyCharacters);
    assert!(matches!(in_alphabet(&Keywords::exact([b"\x90"]), "unicode"), Err(AlphabetError::NotText(_))));
}

/// Each occurrence as (end, start, keyword), in characters.
fn by_characters(words: &Keywords, text: &str, whole: bool) -> Vec<(usize, usize, usize)> {
    let text: Vec<char> = text.chars().collect();
    let is_letter = |at: Option<usize>| at.and_then(|at| text.get(at)).is_some_and(|one| one.is_alphanumeric());
    let mut found = Vec::new();
    for (id, keyword) in words.iter() {
        let word: Vec<char> = str::from_utf8(&keyword.bytes).unwrap().chars().collect();
        let is_same = |(a, b): (&char, &char)| a == b || keyword.nocase && a.eq_ignore_ascii_case(b);
        for (start, part) in text.windows(word.len()).enumerate() {
            let end = start + word.len();
            let is_touched = is_letter(start.checked_sub(1)) || is_letter(Some(end));
            found.extend((part.iter().zip(&word).all(is_same) && !(whole && is_touched)).then_some((
                end,
                start,
                id.index(),
            )));
        }
    }
    found.sort_unstable();
    found
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The text starts with more characters than have bytes.
    #[test]
    fn every_design_finds_characters_and_whole_words(
        words in vec(("[aAк苹 ]{1,3}", any::<bool>()), 1..6),
        text in "[aAк苹я—😀 ]{0,400}",
        whole: bool,
        cut in 1..9usize,
    ) {
        let text: String = ('一'..).take(130).chain(text.chars()).collect();
        let words: Keywords = words.iter().map(|(word, nocase)| Keyword::new(word, *nocase)).collect();
        let expected = by_characters(&words, &text, whole);
        let settings = Settings::default().with("words", if whole { "whole" } else { "any" });
        let keywords = in_alphabet(&words, "unicode").unwrap();
        let (letters, alphabet) = keywords.alphabet().encode(text.as_bytes()).unwrap();
        for design in all_designs().filter(|design| !design.reads_patterns()) {
            let mut found = design.build(&keywords, &settings).unwrap().matches(&letters);
            Selection::chosen(&settings, &alphabet).apply(&letters, &mut found);
            prop_assert_eq!(&found.iter().map(|hit| (hit.end, hit.start, hit.keyword.index())).collect::<Vec<_>>(), &expected);
        }
        // As bytes, and in pieces that cut characters.
        let engine = DEFAULT_DESIGN.build(&words, &settings).unwrap();
        let mut stream = Stream::selecting(&*engine, None, Selection::chosen(&settings, &Alphabet::Bytes));
        let mut found = Vec::new();
        text.as_bytes().chunks(cut).for_each(|piece| stream.feed(piece, &mut |hit| found.push(hit)));
        stream.finish(&mut |hit| found.push(hit));
        let count = |offset| text[..offset].chars().count();
        prop_assert_eq!(found.iter().map(|hit| (count(hit.end), count(hit.start), hit.keyword.index())).collect::<Vec<_>>(), expected);
    }
}
