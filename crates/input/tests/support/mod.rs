//! Shorthands for reading, and the way to the real data.
#![allow(dead_code, reason = "each test binary uses its own part")]

use acscope_input::{Options, ParsedInput, Source, read};
use std::path::PathBuf;

pub fn read_as(input: impl AsRef<[u8]>, choose: impl FnOnce(&mut Options)) -> ParsedInput {
    let mut options = Options::default();
    choose(&mut options);
    read(&[Source { name: "input", bytes: input.as_ref() }], &options).unwrap()
}

pub fn read_plain(input: impl AsRef<[u8]>) -> ParsedInput {
    read_as(input, |_| {})
}

/// The keywords as text, with `/i` after those that are `nocase`.
pub fn words(parsed: &ParsedInput) -> Vec<String> {
    let each = parsed.keywords.iter();
    each.map(|(_, word)| format!("{}{}", word.bytes.escape_ascii(), if word.nocase { "/i" } else { "" })).collect()
}

/// A folder of the corpus. Without `ACSCOPE_CORPUS` the test says that it is skipped; in CI it fails.
pub fn corpus(folder: &str) -> Option<PathBuf> {
    let root = std::env::var_os("ACSCOPE_CORPUS");
    assert!(root.is_some() || std::env::var_os("CI").is_none(), "CI must set ACSCOPE_CORPUS");
    if root.is_none() {
        eprintln!("skipped: ACSCOPE_CORPUS is not set");
    }
    Some(PathBuf::from(root?).join(folder))
}

/// Every `.rules` file in a folder of the corpus.
pub fn corpus_rules(folder: &str, options: &Options) -> Option<ParsedInput> {
    let mut paths: Vec<PathBuf> = corpus(folder)?.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "rules"));
    paths.sort();
    let files: Vec<_> = paths.iter().map(|path| (path.to_str().unwrap(), std::fs::read(path).unwrap())).collect();
    let sources: Vec<Source> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
    Some(read(&sources, options).unwrap())
}

/// Property tests that run the same cases every time.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1975);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
