//! What lint can find. A code's name and meaning never change.

/// How much a finding matters, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// It is worth knowing.
    Note,
    /// The sensor loads the rule, and it is slow or does not do what it seems to.
    Warning,
    /// The sensor does not load the rule.
    Error,
}

impl Severity {
    /// From the worst.
    pub const ALL: [Self; 3] = [Self::Error, Self::Warning, Self::Note];

    /// Its name in JSON, in SARIF and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// A kind of finding.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// Such as `short-fast-pattern`.
    pub name: &'static str,
    /// That of its findings.
    pub severity: Severity,
    /// What it finds.
    pub about: &'static str,
    /// What to do, unless a finding has something better to say.
    pub remedy: &'static str,
}

macro_rules! codes {
    ($($constant:ident $name:literal $severity:ident $about:literal $remedy:literal)+) => {
        $(pub(super) static $constant: Code = Code { name: $name, severity: Severity::$severity, about: $about, remedy: $remedy };)+

        /// Every code.
        pub static CODES: &[&Code] = &[$(&$constant),+];
    };
}

codes! {
    SYNTAX "syntax" Error "Quotes, separators or parentheses are amiss."
        "Mend the rule's punctuation."
    HEADER "bad-header" Error "The action, protocol, addresses or ports are not valid."
        "Mend the header, or give the configuration that defines its variables."
    UNKNOWN_OPTION "unknown-option" Error "The sensor has no option of this name."
        "Check its spelling, and that the rule is for this sensor."
    VALUE "bad-value" Error "An option's value is missing or not valid."
        "Give the option a value that the sensor takes."
    CONFLICT "conflict" Error "An option contradicts another, or lacks one that it needs."
        "Remove one of the two, or add the one that is missing."
    IMPOSSIBLE "impossible-content" Error "A content cannot fit its depth, its size or its buffer."
        "Widen the limit, or change the content."
    DUPLICATE_SID "duplicate-sid" Error "Two rules have one gid and sid, and the sensor drops one."
        "Give the new rule a sid of its own, or remove the old one."
    MISREAD "ignored-text" Warning "Some of the text has no effect, or not the one that it seems to have."
        "Remove it, or put it where it applies."
    NEVER_FIRES "never-fires" Warning "The rule loads, and no traffic can make it fire."
        "Change one of the options that contradict each other."
    NO_FAST_PATTERN "no-fast-pattern" Warning "The rule searches bytes, and has no content that an automaton can find."
        "Add a content that every match must have."
    SHORT "short-fast-pattern" Warning "The fast pattern has fewer than four bytes."
        "Lengthen the content, or add a longer one."
    COMMON "common-fast-pattern" Warning "Ordinary traffic is full of the fast pattern."
        "Lengthen the content until ordinary traffic no longer has it, or add a rarer one."
    UNMARKED "better-content" Warning "Another of the rule's contents would make a better fast pattern."
        "Mark that content fast_pattern."
    COPIED "copied-rule" Warning "An earlier rule tests just the same, under another sid."
        "Remove one of the two, or make them differ."
    UNSET_FLOWBIT "unset-flowbit" Warning "The rule tests a flowbit that no rule sets."
        "Check the bit's spelling, or load the rule that sets it."
    BACKTRACKING "pcre-backtracking" Warning "A pcre can take exponential time."
        "Let the repeated group read each text in one way only, or make it atomic with (?>…)."
    SKIPPED "skipped" Note "The sensor passes over the rule without an error."
        "Nothing, if that is meant."
}
