//! The regex design's settings, examples and registration.

use super::Regex;
use crate::description::{Counting, Design, Example, Input, Target};
use crate::profile::{Profile, Profiled};
use crate::settings::Range;
use crate::{Scanner, Setting, Settings, Unobserved};
use std::sync::Arc;

/// Whether traversals start only where the pre-filter suspects a string.
pub const PREFILTER: Setting = Setting {
    name: "prefilter",
    label: "Pre-filter",
    help: "With it, traversals start only where a string is suspected; without it, at every byte.",
    range: Range::Choice(&["on", "off"]),
    default: "on",
};

/// The thesis's m.
pub const WINDOW: Setting = Setting {
    name: "window",
    label: "Window, m",
    help: "The first m bytes of each string are hashed; a shorter string goes by its first byte.",
    range: Range::Count { min: 1, max: 16, or: None },
    default: "6",
};

/// The thesis's k.
pub const BLOCK: Setting = Setting {
    name: "block",
    label: "Block, k",
    help: "A query hashes the window's last k bytes, or all of a shorter window.",
    range: Range::Count { min: 1, max: 8, or: None },
    default: "3",
};

/// The budget of graphs that stand for several switching states at once.
pub const COMBINATIONS: Setting = Setting {
    name: "combinations",
    label: "Combined graphs",
    help: "So many graphs may stand for several switching states at once; past that, several graphs stay active.",
    range: Range::Count { min: 0, max: 1024, or: None },
    default: "32",
};

const GAPS: &[(&str, &str)] = &[("format", "gaps")];
const PCRE: &[(&str, &str)] = &[("format", "pcre")];

/// The registration.
pub static DESIGN: Design = Design {
    id: "regex",
    name: "Regex",
    summary: "Cut each pattern into strings and gaps, and join the strings' tries by switching states and counters.",
    credit: "A thesis on an enhanced Aho-Corasick algorithm for Snort's PCRE",
    target: Target::Processor,
    input: Input::Patterns,
    counting: Counting::EachMatch,
    settings: &[PREFILTER, WINDOW, BLOCK, COMBINATIONS],
    fastest: &[],
    sweep: None,
    examples: &[
        Example {
            title: "Ten graphs for four patterns",
            keywords: "a*bc*d\na*ef*d\npqr*st\np*q{2,4}u{3,5}vw*xy",
            text: "a-bc-ef-d-pq--u---vw-xy",
            settings: GAPS,
        },
        Example {
            title: "The Bloom pre-filter skips",
            keywords: "attack{1,8}vector\ncgi-bin*passwd",
            text: "a quiet day until an attack by vector on cgi-bin/../passwd",
            settings: GAPS,
        },
        Example { title: "A gap tries every occurrence", keywords: "q{0,2}u{1,1}v", text: "quu-v", settings: GAPS },
        Example {
            title: "PCRE: graphs, NFA and a refusal",
            keywords: "/^USER\\s[^\\n]{8}/smi\n/id=\\d+(&|$)/\n/(\\.\\.\\/)+etc/\n/(\\w+)=\\1/",
            text: "user anonymous|0A|GET ../../etc?id=42",
            settings: PCRE,
        },
        Example {
            title: "A DFA explodes, a counter does not",
            keywords: "/AB.{12}CD/s",
            text: "AB-AB--AB-----CD-CD---CD",
            settings: PCRE,
        },
    ],
    break_it: Example { title: "A graph counts from anywhere", keywords: "ab*bc", text: "abc", settings: GAPS },
    construct: |keywords, settings| Ok(Arc::new(Regex::build(keywords, settings, &mut Unobserved)?)),
};

impl Profiled for Regex {
    fn profile(&self, _: &Settings) -> Profile {
        Profile::new(self.ledger())
    }
}
