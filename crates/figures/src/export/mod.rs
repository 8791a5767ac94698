//! Pictures and tables as files. Whatever the user typed stays text in each format.

pub mod csv;
pub mod svg;

/// A title as a file name without its ending: `Goto, failure` as `goto-failure`.
pub fn file_stem(title: &str) -> String {
    let words = title.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_ascii_lowercase()
}
