//! Why a rule is not read, or not loaded by a sensor.

/// The kind of fault in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleErrorKind {
    /// Quotes, separators, parentheses or line breaks are amiss.
    Syntax,
    /// The action, protocol, addresses or ports are not valid.
    Header,
    /// The sensor has no option of this name.
    UnknownOption,
    /// An option's value is missing or not valid.
    Value,
    /// An option contradicts another, or lacks one that it needs.
    Conflict,
    /// No traffic could match.
    NeverMatches,
    /// Another rule has the same gid and sid.
    Duplicate,
    /// The sensor passes over it without an error.
    Skipped,
}

/// A fault in a rule, with its line and cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct RuleError {
    /// Counted from 1.
    pub line: u32,
    /// The kind of fault.
    pub kind: RuleErrorKind,
    /// The cause, in words.
    pub message: String,
}

impl RuleErrorKind {
    /// A fault of this kind on a line.
    pub fn at(self, line: u32, message: impl Into<String>) -> RuleError {
        RuleError { line, kind: self, message: message.into() }
    }
}
