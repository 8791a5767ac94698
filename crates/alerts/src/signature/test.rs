//! The options that test the bytes of a buffer.

use super::comparison::Comparison;
use crate::pcre::Pattern;
use acscope_engines::Keyword;
use acscope_input::rules::{Bound, Pcre, RuleOption};

/// A number, or the variable at this place among those that the rule defines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Number(i64),
    Variable(usize),
}

impl Value {
    pub fn of(bound: &Bound, variables: &[String]) -> Option<Self> {
        match bound {
            Bound::Number(number) => Some(Self::Number(*number)),
            Bound::Variable(name) => variables.iter().position(|known| known == name).map(Self::Variable),
        }
    }

    fn parse(text: &str, variables: &[String]) -> Option<Self> {
        let text = text.trim();
        Self::of(
            &acscope_input::rules::integer(text).map_or_else(|| Bound::Variable(text.into()), Bound::Number),
            variables,
        )
    }
}

#[derive(Debug)]
pub(crate) struct Content {
    pub keyword: Keyword,
    pub negated: bool,
    pub is_relative: bool,
    /// `offset` or `distance`.
    pub start: Option<Value>,
    /// `depth` or `within`.
    pub length: Option<Value>,
    pub ends_with: bool,
    /// The first byte that Suricata lets it start at, from all of the rule's options.
    pub earliest: i64,
    /// The byte that Suricata makes it end by, counted from the cursor if it is relative; 0 for no limit.
    pub latest: i64,
}

/// Where a number stands in a buffer, and how it is written.
#[derive(Debug)]
pub(crate) struct Field {
    pub size: Value,
    pub offset: Value,
    pub is_relative: bool,
    pub is_little_endian: bool,
    /// For one that is written in digits; 0 if its prefix tells.
    pub radix: Option<u32>,
    pub mask: Option<u64>,
    pub multiplier: u64,
    pub align: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    Field,
    Start,
    End,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Content(Content),
    Pcre { pattern: Pattern, negated: bool, is_relative: bool },
    Size { wanted: Comparison, is_relative: bool },
    DataAt { offset: Value, negated: bool, is_relative: bool },
    Compare { field: Field, operator: &'static str, negated: bool, value: Value },
    Jump { field: Field, origin: Origin, after: Value },
    Extract { field: Field, variable: usize },
}

#[derive(Debug)]
pub(crate) struct Test {
    /// Its place among the rule's options.
    pub option: usize,
    pub kind: Kind,
    /// The sensor looks for its next occurrence when a later test fails.
    pub retries: bool,
}

impl Field {
    /// `words` are the arguments past the fixed ones. Those that are not about the field are given back.
    fn parse<'a>(size: &str, offset: &str, words: &'a [String], variables: &[String]) -> Option<(Self, Vec<&'a str>)> {
        let (size, offset) = (Value::parse(size, variables)?, Value::parse(offset, variables)?);
        let mut field = Self {
            size,
            offset,
            is_relative: false,
            is_little_endian: false,
            radix: None,
            mask: None,
            multiplier: 1,
            align: 1,
        };
        let mut others = Vec::new();
        for word in words {
            let (name, value) = word.split_once(' ').unwrap_or((word, ""));
            let number = || u64::try_from(acscope_input::rules::integer(value)?).ok();
            match name.to_ascii_lowercase().as_str() {
                "relative" => field.is_relative = true,
                "big" => {}
                "little" => field.is_little_endian = true,
                "string" => field.radix = field.radix.or(Some(0)),
                "hex" => field.radix = Some(16),
                "dec" => field.radix = Some(10),
                "oct" => field.radix = Some(8),
                "bitmask" => field.mask = Some(number().filter(|&mask| mask > 0)?),
                "multiplier" => field.multiplier = number()?,
                "align" => field.align = if value.is_empty() { 4 } else { number()?.max(1) },
                _ => others.push(word.as_str()),
            }
        }
        field.radix.take_if(|_| !words.iter().any(|word| word.eq_ignore_ascii_case("string")));
        Some((field, others))
    }
}

impl Kind {
    pub fn of_pcre(pcre: &Pcre) -> Option<Self> {
        let flags = pcre.flags();
        Some(Self::Pcre {
            pattern: Pattern::new(&pcre.source, &flags)?,
            negated: pcre.negated,
            is_relative: flags.contains('R'),
        })
    }

    /// Any but a content or a pattern; none if it is not evaluated. `variables` are all that the rule defines.
    pub fn parse(option: &RuleOption, variables: &[String]) -> Option<Self> {
        let arguments: Vec<String> = option.arguments().collect();
        let is_relative = arguments.iter().any(|word| word == "relative");
        Some(match (option.name.as_str(), &arguments[..]) {
            ("bsize" | "urilen" | "bufferlen", [size, ..]) => {
                Self::Size { wanted: Comparison::parse(size)?, is_relative }
            }
            ("isdataat", [offset, ..]) => {
                let negated = offset.starts_with('!');
                Self::DataAt { offset: Value::parse(offset.trim_start_matches('!'), variables)?, negated, is_relative }
            }
            ("byte_test", [size, operator, value, offset, words @ ..]) => {
                let (field, others) = Field::parse(size, offset, words, variables)?;
                let sign = operator.trim_start_matches(['!', ' ']);
                let known = ["=", "<", ">", "<=", ">=", "&", "^"].into_iter().find(|known| *known == sign);
                let value = Value::parse(value, variables)
                    .filter(|value| !matches!(value, Value::Number(..0)) && others.is_empty())?;
                Self::Compare {
                    field,
                    operator: known.or(sign.is_empty().then_some("="))?,
                    negated: operator.starts_with('!'),
                    value,
                }
            }
            ("byte_jump", [size, offset, words @ ..]) => {
                let (field, others) = Field::parse(size, offset, words, variables)?;
                let (mut origin, mut after) = (Origin::Field, Value::Number(0));
                for word in others {
                    match word {
                        "from_beginning" => origin = Origin::Start,
                        "from_end" => origin = Origin::End,
                        _ => after = Value::parse(word.strip_prefix("post_offset ")?, variables)?,
                    }
                }
                Self::Jump { field, origin, after }
            }
            ("byte_extract", [size, offset, name, words @ ..]) => {
                let (field, _) =
                    Field::parse(size, offset, words, variables).filter(|(_, others)| others.is_empty())?;
                Self::Extract { field, variable: variables.iter().position(|known| known == name)? }
            }
            _ => return None,
        })
    }

    pub fn is_relative(&self) -> bool {
        match self {
            Self::Content(Content { is_relative, .. })
            | Self::Pcre { is_relative, .. }
            | Self::Size { is_relative, .. }
            | Self::DataAt { is_relative, .. } => *is_relative,
            Self::Compare { field, .. } | Self::Jump { field, .. } | Self::Extract { field, .. } => field.is_relative,
        }
    }

    /// Whether it searches, and so may have several occurrences.
    pub fn searches(&self) -> bool {
        matches!(self, Self::Content(_) | Self::Pcre { .. })
    }

    pub fn values(&self) -> Vec<Value> {
        match self {
            Self::Content(content) => content.start.into_iter().chain(content.length).collect(),
            Self::Pcre { .. } | Self::Size { .. } => Vec::new(),
            Self::DataAt { offset, .. } => vec![*offset],
            Self::Compare { field, value: other, .. } | Self::Jump { field, after: other, .. } => {
                vec![field.size, field.offset, *other]
            }
            Self::Extract { field, .. } => vec![field.size, field.offset],
        }
    }
}
