//! A rule, ready to be checked.

pub(crate) mod comparison;
pub(crate) mod gate;
pub(crate) mod test;

mod header;
mod snort3;
mod suricata;

pub(crate) use header::{Header, Lists, Misfit};

use crate::traffic::{Kinds, PAYLOAD};
use crate::transform::Transform;
use crate::truth::Doubt;
use acscope_engines::Keyword;
use acscope_input::Dialect;
use acscope_input::rules::{Direction, Rule, RuleOption};
use gate::{Condition, Gate};
use test::{Kind, Test, Value};

/// A buffer with more tests than this has the rest left undecided, which bounds the depth of the search.
const MOST_TESTS: usize = 200;

/// The tests on one buffer, which share a cursor.
#[derive(Debug)]
pub(crate) struct Search {
    /// The sensor's name for it.
    pub buffer: String,
    /// The protocols and directions that have it; all if this is empty.
    pub carriers: Vec<(&'static str, Direction)>,
    pub transforms: Vec<Transform>,
    pub tests: Vec<Test>,
    /// It has `absent`, which a missing buffer passes.
    pub may_be_absent: bool,
    /// A test is left out, so where the cursor stands is not known.
    has_lost_cursor: bool,
}

/// What an automaton is given for a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Trigger {
    pub buffer: String,
    pub transforms: Vec<Transform>,
    pub keyword: Keyword,
    /// The first byte that a hit may start at, and the one that it must end by, or 0.
    pub limits: [usize; 2],
    pub kinds: Kinds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BitOperation {
    IsSet,
    IsNotSet,
    Set,
    Unset,
    Toggle,
}

#[derive(Debug)]
pub(crate) struct Flowbit {
    pub option: usize,
    pub operation: BitOperation,
    pub names: Vec<String>,
    /// One of the names is enough.
    pub is_any: bool,
}

impl Flowbit {
    pub fn is_test(&self) -> bool {
        matches!(self.operation, BitOperation::IsSet | BitOperation::IsNotSet)
    }
}

/// What `threshold` and `detection_filter` say without a clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold {
    pub option: usize,
    /// The matches without which there is no alert.
    pub needed: u64,
    /// The first matches, which alert whenever they come.
    pub certain: u64,
}

#[derive(Debug)]
pub(crate) struct Signature {
    /// Its place among the rules that were given.
    pub place: usize,
    pub is_snort: bool,
    pub header: Header,
    /// The occasions on which it is checked.
    pub kinds: Kinds,
    pub gates: Vec<Gate>,
    pub searches: Vec<Search>,
    pub flowbits: Vec<Flowbit>,
    /// The places of the options that are not evaluated.
    pub unevaluated: Vec<usize>,
    /// The place of an option that asks for an event of the sensor's decoder, which a frame with no IP packet can raise.
    pub decoder_event: Option<usize>,
    pub trigger: Option<Trigger>,
    pub threshold: Option<Threshold>,
    /// It has `noalert`, or its action makes none.
    pub is_quiet: bool,
    pub is_pass: bool,
    /// It tests only addresses, so that a sensor checks it once in each direction of a flow.
    pub is_once: bool,
    /// The names that `byte_extract` and `byte_math` define, each with whether its value is worked out.
    variables: (Vec<String>, Vec<bool>),
}

impl Search {
    fn new(buffer: &str) -> Self {
        Self {
            buffer: buffer.into(),
            carriers: Vec::new(),
            transforms: Vec::new(),
            tests: Vec::new(),
            may_be_absent: false,
            has_lost_cursor: false,
        }
    }

    /// Whether it counts from an end of its buffer, so that it matters where a stream is cut.
    pub fn is_anchored(&self) -> bool {
        self.tests.iter().enumerate().any(|(place, test)| match &test.kind {
            kind if kind.is_relative() => place == 0,
            Kind::Content(content) => {
                content.negated || content.ends_with || content.length.is_some() || content.latest > 0
            }
            _ => true,
        })
    }
}

fn defined_variable(option: &RuleOption) -> Option<String> {
    match option.name.as_str() {
        "byte_extract" => option.arguments().nth(2),
        "byte_math" => option.arguments().find_map(|word| Some(word.strip_prefix("result ")?.trim().into())),
        _ => None,
    }
}

impl Signature {
    /// None if its header cannot be read. Snort 2's rules are read as Suricata reads them.
    pub fn new(place: usize, rule: &Rule, lists: &mut Lists) -> Option<Self> {
        let names: Vec<String> = rule.options.iter().filter_map(defined_variable).collect();
        let mut signature = Self {
            place,
            is_snort: lists.config.dialect() == Dialect::Snort3,
            header: Header::new(rule, lists)?,
            kinds: Kinds::default(),
            gates: Vec::new(),
            searches: Vec::new(),
            flowbits: Vec::new(),
            unevaluated: Vec::new(),
            decoder_event: rule
                .options
                .iter()
                .position(|option| matches!(option.name.as_str(), "decode-event" | "engine-event")),
            trigger: None,
            threshold: None,
            is_quiet: matches!(rule.action.as_str(), "pass" | "config" | "log" | "file_id"),
            is_pass: rule.action == "pass",
            is_once: false,
            variables: (names.clone(), vec![false; names.len()]),
        };
        if signature.is_snort {
            signature.read_snort3(rule)
        } else {
            signature.read_suricata(rule)
        }
        for (place, option) in rule.options.iter().enumerate() {
            signature.is_quiet = option.name == "noalert" || signature.is_quiet && option.name != "alert";
            if matches!(option.name.as_str(), "threshold" | "detection_filter") {
                signature.threshold = Some(Threshold::new(place, option));
            }
        }
        signature.unevaluated.sort_unstable();
        let cap = lists.config.longest_pattern();
        signature.trigger.iter_mut().for_each(|trigger| trigger.keyword.bytes.truncate(cap));
        Some(signature)
    }

    pub fn variable_count(&self) -> usize {
        self.variables.0.len()
    }

    pub fn variable_name(&self, variable: usize) -> &str {
        &self.variables.0[variable]
    }

    pub fn reads_messages(&self) -> bool {
        self.searches.iter().any(|search| search.buffer != PAYLOAD)
    }

    pub fn first_doubt(&self) -> Option<Doubt> {
        self.unevaluated.first().copied().map(Doubt::Option)
    }

    /// Takes an option that tests the packet or the flow.
    fn take_gate(&mut self, place: usize, option: &RuleOption) {
        let words: Vec<String> = option.arguments().map(|word| word.to_ascii_lowercase()).collect();
        let has = |wanted: &str| words.iter().any(|word| word == wanted);
        let condition = match option.name.as_str() {
            "flow" if has("no_frag") || has("only_frag") => None,
            "flow" if has("established") || has("not_established") => Some(Condition::Established(has("established"))),
            "flow" => return,
            "flowbits" => return self.take_flowbit(place, option),
            // These change the sensor's variables, and always hold.
            "xbits" | "hostbits" if words.first().is_some_and(|operation| !operation.starts_with("is")) => {
                self.is_quiet |= has("noalert");
                return;
            }
            _ => Condition::parse(option),
        };
        match condition {
            Some(condition) => self.gates.push(Gate { option: place, condition }),
            None => self.unevaluated.push(place),
        }
    }

    fn take_flowbit(&mut self, place: usize, option: &RuleOption) {
        let arguments: Vec<String> = option.arguments().collect();
        let operation = match arguments.first().map_or("", String::as_str) {
            "noalert" => return self.is_quiet = true,
            "isset" => BitOperation::IsSet,
            "isnotset" => BitOperation::IsNotSet,
            "set" => BitOperation::Set,
            "unset" => BitOperation::Unset,
            "toggle" => BitOperation::Toggle,
            _ => return self.unevaluated.push(place),
        };
        let written = arguments.get(1).map_or("", String::as_str);
        let names =
            written.split(|one| one == '|' || one == '&' && self.is_snort).map(|name| name.trim().into()).collect();
        self.flowbits.push(Flowbit { option: place, operation, names, is_any: written.contains('|') });
    }

    /// Adds a test to the last search. Leaving out one that is not evaluated, with all that depend on it, only makes the
    /// rule wider, so a no still holds.
    fn take_test(&mut self, place: usize, kind: Option<Kind>) {
        let Some(search) = self.searches.last_mut() else { return };
        let is_known = |value: &Value| !matches!(value, Value::Variable(variable) if !self.variables.1[*variable]);
        let is_usable = |kind: &Kind| {
            search.tests.len() < MOST_TESTS
                && !(search.has_lost_cursor && kind.is_relative())
                && kind.values().iter().all(is_known)
        };
        let Some(kind) = kind.filter(is_usable) else {
            search.has_lost_cursor = true;
            return self.unevaluated.push(place);
        };
        if let Kind::Extract { variable, .. } = kind {
            self.variables.1[variable] = true;
        }
        search.tests.push(Test { option: place, kind, retries: false });
    }

    fn trigger_in(&self, search: &Search, keyword: Keyword, limits: [usize; 2]) -> Trigger {
        Trigger {
            buffer: search.buffer.clone(),
            transforms: search.transforms.clone(),
            keyword,
            limits,
            kinds: self.kinds,
        }
    }
}

impl Threshold {
    fn new(option: usize, written: &RuleOption) -> Self {
        let value = |name: &str| written.arguments().find_map(|word| Some(word.strip_prefix(name)?.trim().to_owned()));
        let count: u64 = value("count").and_then(|count| count.parse().ok()).unwrap_or(1);
        let (needed, certain) = match (value("type").as_deref(), count) {
            (None, _) => (count + 1, 0),
            (Some("limit"), _) => (1, count),
            (Some("threshold"), 1) => (1, u64::MAX),
            _ => (count, u64::from(count == 1)),
        };
        Self { option, needed, certain }
    }
}
