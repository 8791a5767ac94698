//! What a reader can choose about a [`crate::section::Section`], and the filters that every section offers.

/// What stands before a choice's name in a link.
#[doc(hidden)]
pub const LINK_PREFIX: &str = "compare.";

/// The description of a choice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    /// Its name on the command line.
    pub name: &'static str,
    /// A few words for its control.
    pub label: &'static str,
    /// One sentence on what it does.
    pub help: &'static str,
    /// Empty if it may be left out.
    pub default: &'static str,
}

impl Choice {
    /// Its name in a link.
    pub fn parameter(&self) -> String {
        format!("{LINK_PREFIX}{}", self.name)
    }
}

/// The filter by policy.
pub const POLICY: Choice =
    Choice { name: "policy", label: "Policy", help: "Keep only rules whose metadata names this policy", default: "" };
/// The filter by service.
pub const SERVICE: Choice =
    Choice { name: "service", label: "Service", help: "Keep only rules for this service", default: "" };
/// The filter by class.
pub const CLASS: Choice =
    Choice { name: "class", label: "Class", help: "Keep only rules of this classtype", default: "" };
