//! The rules that a sensor loads, ready to be checked.

use crate::cursor::ATTEMPTS;
use crate::pcre::BACKTRACKS;
use crate::signature::{Lists, Signature};
use crate::traffic::is_read;
use crate::truth::Doubt;
use acscope_engines::Keyword;
use acscope_engines::print::grouped;
use acscope_input::rules::Rule;
use acscope_input::{Dialect, ParsedInput};
use acscope_sensor::{Config, LoadedRule, Plan};

/// Why a rule is undecided.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Reason {
    /// The option or the buffer that is not evaluated, or else `stream`, `body`, `protocol`, `flow` or `pass`.
    pub option: String,
    /// The same as a sentence, without its capital and its full stop.
    pub because: String,
}

/// Rules, each with its place among those that were given.
#[derive(Debug)]
pub struct RuleSet {
    pub(crate) signatures: Vec<Signature>,
    /// For each, the options that a reason may name, with their places.
    option_names: Vec<Vec<(usize, String)>>,
}

/// The configuration under which an input's rules are checked; none if it has no rules. Snort 2's are Suricata's here.
pub fn config_for(parsed: &ParsedInput) -> Option<Config> {
    let dialect = acscope_sensor::dialect_of(&parsed.files)?;
    Some(Config::from_input(if dialect == Dialect::Snort2 { Dialect::Suricata } else { dialect }, parsed).0)
}

impl RuleSet {
    /// The rules that a plan loads. `places` are those in `rules` of the ones that the plan was given, ascending.
    pub fn of_plan(plan: &Plan, rules: &[Rule], places: &[usize]) -> Self {
        let is_active = |loaded: &&LoadedRule| loaded.is_active;
        Self::new(
            plan.rules.iter().filter(is_active).map(|loaded| (places[loaded.rule], &rules[places[loaded.rule]])),
            &plan.config,
        )
    }

    /// Takes rules that the configured sensor loads, in the order of their places.
    pub fn new<'a>(rules: impl IntoIterator<Item = (usize, &'a Rule)>, config: &Config) -> Self {
        let mut lists = Lists::new(config);
        let read = rules.into_iter().filter_map(|(place, rule)| {
            let signature = Signature::new(place, rule, &mut lists)?;
            let name = |option: usize| match rule.options.get(option) {
                _ if rule.transactional => "=>".to_owned(),
                Some(option) if !rule.header.protocol.contains(':') => option.name.clone(),
                _ => rule.header.protocol.clone(),
            };
            let tests = signature.searches.iter().flat_map(|search| &search.tests).map(|test| test.option);
            let gates = signature.gates.iter().map(|gate| gate.option);
            let places =
                signature.unevaluated.iter().copied().chain(signature.threshold.map(|threshold| threshold.option));
            let named = places.chain(gates).chain(tests.filter(|&test| rule.options[test].name != "content"));
            let names = named.map(|option| (option, name(option))).collect();
            Some((signature, names))
        });
        let (signatures, option_names) = read.unzip();
        Self { signatures, option_names }
    }

    /// The number of rules.
    pub fn len(&self) -> usize {
        self.signatures.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.signatures.is_empty()
    }

    pub(crate) fn number_of(&self, place: usize) -> Option<usize> {
        self.signatures.binary_search_by_key(&place, |signature| signature.place).ok()
    }

    /// The number of rules all of whose options and buffers are evaluated.
    pub fn fully_evaluated(&self) -> usize {
        let is_whole = |signature: &&Signature| {
            signature.unevaluated.is_empty()
                && signature.threshold.is_none()
                && signature.searches.iter().all(|search| is_read(&search.buffer, signature.is_snort))
        };
        self.signatures.iter().filter(is_whole).count()
    }

    /// The pattern that wakes the rule at this place, and its buffer; none if it has none, or in a buffer that is not read.
    pub fn fast_pattern(&self, place: usize) -> Option<(&Keyword, &str)> {
        let signature = &self.signatures[self.number_of(place)?];
        signature
            .trigger
            .as_ref()
            .filter(|trigger| is_read(&trigger.buffer, signature.is_snort))
            .map(|trigger| (&trigger.keyword, trigger.buffer.as_str()))
    }

    pub(crate) fn reason(&self, number: usize, doubt: Doubt) -> Reason {
        let name = |option| {
            self.option_names[number].iter().find(|named| named.0 == option).map_or("content", |named| &named.1)
        };
        let (option, because) = match doubt {
            Doubt::Option(option) => {
                (name(option), format!("{} is not evaluated here, as this rule writes it", name(option)))
            }
            Doubt::Limit(option) if name(option) == "pcre" => (
                "pcre",
                format!(
                    "the search meets the limit of {} backtracks in a pcre, or of {} tries in a buffer",
                    grouped(BACKTRACKS),
                    grouped(ATTEMPTS)
                ),
            ),
            Doubt::Limit(option) => {
                (name(option), format!("the search meets the limit of {} tries in a buffer", grouped(ATTEMPTS)))
            }
            Doubt::Buffer(search) => {
                let buffer = self.signatures[number].searches[search].buffer.as_str();
                (buffer, format!("the bytes of {buffer} are not worked out for this traffic"))
            }
            Doubt::Threshold(option) => {
                (name(option), format!("{} counts matches in time, which is not followed here", name(option)))
            }
            Doubt::Flowbits => {
                ("flowbits", "a flowbit depends on an undecided rule, or on the order of the sensor's checks".into())
            }
            Doubt::StreamCut => {
                ("stream", "it depends on where the sensor cuts the stream, which varies from run to run".into())
            }
            Doubt::BodyWindow => {
                ("body", "the sensor sees a long or unfinished body in windows, and it depends on those".into())
            }
            Doubt::Protocol => ("protocol", "it depends on the protocol, which cannot be told here".into()),
            Doubt::Connection => (
                "flow",
                "the connection opens oddly, is reset or has conflicting bytes, so a sensor may not follow it".into(),
            ),
            Doubt::Encrypted => (
                "stream",
                "the connection turns to encryption about here, after which a sensor stops searching it".into(),
            ),
            Doubt::PassRule => ("pass", "a pass rule matches in the same connection".into()),
        };
        Reason { option: option.into(), because }
    }
}
