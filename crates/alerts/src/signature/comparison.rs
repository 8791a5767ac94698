//! A test of a number, as `dsize` or `itype` writes it.

use acscope_input::rules::integer;
use std::ops::RangeInclusive;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Comparison {
    pub range: RangeInclusive<i64>,
    pub negated: bool,
}

impl Comparison {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace([' ', '"'], "");
        let number = |digits: &str| {
            digits.parse::<u32>().ok().map(i64::from).or_else(|| integer(digits).filter(|&number| number >= 0))
        };
        let between = |sign: &str, margin: i64| {
            let (low, high) = text.split_once(sign)?;
            Some(number(low)? + margin..=number(high)? - margin)
        };
        let (sign, digits) = text.split_at(text.find(|one: char| one.is_ascii_digit())?);
        let range = between("<=>", 0).or_else(|| between("<>", 1)).or_else(|| between("-", 1)).or_else(|| {
            let number = number(digits)?;
            match sign {
                "" | "=" | "!" | "!=" => Some(number..=number),
                "<" => Some(0..=number - 1),
                "<=" => Some(0..=number),
                ">" => Some(number + 1..=i64::MAX),
                ">=" => Some(number..=i64::MAX),
                _ => None,
            }
        })?;
        Some(Self { range, negated: sign.starts_with('!') })
    }

    pub fn holds(&self, number: usize) -> bool {
        self.range.contains(&(number as i64)) != self.negated
    }
}
