//! What holds of the readers for any input.

mod support;

use acscope_engines::{Keyword, Keywords};
use acscope_input::text::{Text, TextFormat, detect_file, detect_typed, read_text, sample};
use acscope_input::{Format, Options, Select, Source, content_string, read};
use proptest::collection::vec;
use proptest::prelude::*;

/// Random bytes seldom get past a reader's first test, so most input is made of its own words.
const WORDS: &[&[u8]] = &[
    b"alert tcp any any -> any 80 (",
    b"alert (",
    b")",
    b"content:",
    b"uricontent:!",
    b"\"",
    b"|",
    b"0D",
    b"\\",
    b"\\x",
    b";",
    b",",
    b" ",
    b"\n",
    b"\r",
    b"#",
    b"/*",
    b"*/",
    b"nocase",
    b"fast_pattern",
    b"fast_pattern:1,9",
    b"pcre:\"/",
    b"fast_pattern_offset 7",
    b"sid:",
    b"var ",
    b"{",
    b"a",
    b"\xe2\x80\x9c",
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b"\0",
    b"\x1f\x8b\x08",
    b"PK\x03\x04",
    b"00000000: ",
    b"0010  ",
    b"*",
    b"\x0a\x0d\x0d\x0a",
    b"\xd4\xc3\xb2\xa1",
];

fn rubbish() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![6 => prop::sample::select(WORDS).prop_map(Vec::from), 1 => vec(any::<u8>(), 0..5)];
    vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

fn keywords() -> impl Strategy<Value = Keywords> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"\"\\|;:, #!aA"[..])];
    vec((vec(byte, 1..8), any::<bool>()), 1..8)
        .prop_map(|all| all.into_iter().map(|(bytes, nocase)| Keyword::new(bytes, nocase)).collect())
}

proptest! {
    #![proptest_config(support::seeded(1500))]

    #[test]
    fn no_bytes_make_a_reader_panic(bytes in rubbish(), select in prop::sample::select(Select::ALL)) {
        for format in Format::ALL.iter().copied().map(Some).chain([None]) {
            let mut options = Options::default();
            (options.format, options.select, options.include_disabled) = (format, select, true);
            if let Ok(parsed) = read(&[Source { name: "input", bytes: &bytes }], &options) {
                prop_assert_eq!(parsed.origins.len(), parsed.keywords.len());
                prop_assert!(parsed.diagnostics.iter().all(|one| (1..=bytes.len() + 1).contains(&(one.line as usize))));
            }
        }
        for &format in TextFormat::ALL.iter().chain(&[detect_file(&bytes), detect_typed(&bytes)]) {
            let outcome = read_text(bytes.clone(), format);
            prop_assert!(format != TextFormat::Plain || outcome == Ok(Text::Bytes(bytes.clone())));
        }
    }

    #[test]
    fn printed_keywords_read_back_the_same(keywords in keywords()) {
        let printed: String = keywords.iter().map(|(_, keyword)| content_string(keyword) + "\n").collect();
        let parsed = support::read_plain(&printed);
        prop_assert!(parsed.keywords.iter().eq(keywords.iter()), "{}", printed);
    }

    #[test]
    fn a_sample_holds_a_keyword(keywords in keywords(), seed in any::<u32>()) {
        let typed = sample(&keywords, seed);
        let Ok(Text::Bytes(text)) = read_text(typed.clone().into(), detect_typed(typed.as_bytes())) else { panic!("{typed}") };
        prop_assert!(!acscope_engines::naive::matches(&keywords, &text).is_empty(), "{}", typed);
    }
}
