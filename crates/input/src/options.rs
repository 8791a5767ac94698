//! How to read keywords.

use serde::{Deserialize, Serialize};

/// An enum whose variants have names in links and on the command line.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal, $label:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* #[serde(rename = $word)] $variant,)+ }

        impl $name {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Its name in links and on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $word,)+ }
            }

            /// Its name in a sentence.
            pub fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                Self::ALL.iter().copied().find(|value| value.name() == word).ok_or_else(|| {
                    format!("“{word}” is not one of {}", [$($word),+].join(", "))
                })
            }
        }
    };
}
pub(crate) use named;

named! {
    /// The shape of a keyword file.
    Format {
        /// One keyword a line, or one line of them with commas between.
        List = "list", "a list";
        /// One keyword a line, never split.
        Lines = "lines", "lines";
        /// Bare content strings.
        Content = "content", "content strings";
        /// Whole rules.
        Rules = "rules", "rules";
        /// One pattern a line: strings joined by `*` and `{min,max}`.
        Gaps = "gaps", "patterns with gaps";
        /// One PCRE a line, with or without delimiters.
        Pcre = "pcre", "PCRE";
        /// An array of strings from JSON, Python, JavaScript, Rust or C++.
        Array = "array", "an array";
        /// One keyword a line, less comments after `#`.
        Commented = "commented", "lines with comments";
        /// A count, and then so many keywords, one a line.
        Counted = "counted", "lines under a count";
        /// CSV or a spreadsheet's cells under a row of headings; the first column unless [`Options::column`] is given.
        Table = "table", "a table with headings";
        /// The same with no headings; every cell unless [`Options::column`] is given.
        Cells = "cells", "a table's cells";
        /// One keyword a line, with hex between bars.
        Mixed = "mixed", "lines with |hex|";
        /// The plain strings of YARA rules.
        Yara = "yara", "YARA rules";
        /// The plain hex of ClamAV signatures.
        ClamAv = "clamav", "ClamAV signatures";
    }
}

named! {
    /// Which contents of a rule become keywords.
    Select {
/// Every content, negated ones too.
        All = "all", "all contents";
/// The first of each rule.
        First = "first", "first contents";
        /// The one that a sensor puts in its automata.
        FastPattern = "fast-pattern", "fast patterns";
    }
}

named! {
    /// Whose rule language it is, which decides buffers and fast patterns.
    Dialect {
/// Modifiers and HTTP buffers follow their content.
        Snort2 = "snort2", "Snort 2";
/// Modifiers are suffixes, and buffers are sticky.
        Snort3 = "snort3", "Snort 3";
/// Modifiers follow their content, and most buffers are sticky.
        Suricata = "suricata", "Suricata";
    }
}

/// Choices for [`crate::read`]. What is `None` is detected, file by file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// How the files are written.
    pub format: Option<Format>,
    /// Which contents of a rule become keywords.
    pub select: Select,
    /// Whose rule language it is.
    pub dialect: Option<Dialect>,
    /// Makes every keyword `nocase`.
    pub nocase: bool,
    /// Also reads rules that are commented out.
    pub include_disabled: bool,
    /// Names of files, as [`crate::File::name`] has them, that give no keywords.
    pub files_off: Vec<String>,
    /// The column of a table: its number from 1, its heading, or `all`. With no format chosen, it chooses [`Format::Table`].
    pub column: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            select: Select::All,
            dialect: None,
            nocase: false,
            include_disabled: false,
            files_off: Vec::new(),
            column: None,
        }
    }
}
