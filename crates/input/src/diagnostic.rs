//! Messages about lines of the input.

use serde::{Deserialize, Serialize};

/// How many messages of each severity are kept; the rest are only counted.
const KEPT: usize = 1000;

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The line or rule was left out.
    Error,
    /// It was read, perhaps not as meant.
    Warning,
}

/// A message about one line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file's name.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// How much it matters.
    pub severity: Severity,
    /// The cause, and often the remedy.
    pub message: String,
}

impl Diagnostic {
    /// A message about a line of a file.
    pub fn new(file: &str, line: u32, severity: Severity, message: String) -> Self {
        Self { file: file.into(), line, severity, message }
    }
}

/// Collects messages about the file being read.
#[derive(Default)]
pub(crate) struct Log {
    pub file: String,
    pub kept: Vec<Diagnostic>,
    pub counts: [usize; 2],
}

impl Log {
    pub fn error(&mut self, line: u32, message: impl Into<String>) {
        self.add(line, Severity::Error, message);
    }

    pub fn warn(&mut self, line: u32, message: impl Into<String>) {
        self.add(line, Severity::Warning, message);
    }

    fn add(&mut self, line: u32, severity: Severity, message: impl Into<String>) {
        self.counts[severity as usize] += 1;
        if self.counts[severity as usize] <= KEPT {
            self.kept.push(Diagnostic { file: self.file.clone(), line, severity, message: message.into() });
        }
    }
}

/// The start of some input, short enough to quote in a message and free of control characters.
pub(crate) fn excerpt(bytes: &[u8]) -> String {
    let bytes = bytes.trim_ascii();
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(32)]).replace(char::is_control, "\u{fffd}");
    format!("“{start}{}”", if bytes.len() > 32 { "…" } else { "" })
}
