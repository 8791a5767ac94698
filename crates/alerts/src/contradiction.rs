//! Rules that a sensor loads, and that no traffic can make fire.

use crate::RuleSet;
use crate::cursor::find;
use crate::explain::quoted;
use crate::signature::comparison::Comparison;
use crate::signature::gate::{Condition, Quantity};
use crate::signature::test::{Content, Field, Kind, Value};
use crate::signature::{BitOperation, Search, Signature};
use crate::traffic::PAYLOAD;
use acscope_engines::print::counted;

fn number(value: Option<Value>) -> Option<i64> {
    match value {
        Some(Value::Variable(_)) => None,
        Some(Value::Number(number)) => Some(number),
        None => Some(0),
    }
}

fn contents(search: &Search) -> impl Iterator<Item = &Content> + Clone {
    search.tests.iter().filter_map(|test| if let Kind::Content(content) = &test.kind { Some(content) } else { None })
}

/// Where it must start, if its window has no room to spare.
fn fixed_start(content: &Content) -> Option<i64> {
    let is_tight = content.length == Some(Value::Number(content.keyword.bytes.len() as i64));
    number(content.start).filter(|_| is_tight && !content.is_relative && !content.negated)
}

fn of_two(one: &Content, other: &Content) -> Option<String> {
    let [first, second] = [one, other].map(|content| quoted(&content.keyword.bytes));
    let is_anywhere = !other.is_relative && other.start.is_none() && other.length.is_none() && !other.ends_with;
    let has_same_case = other.keyword.nocase || !one.keyword.nocase;
    if !one.negated
        && other.negated
        && is_anywhere
        && has_same_case
        && find(&one.keyword.bytes, &other.keyword).is_some()
    {
        return Some(format!("it needs {first}, and forbids {second}, which is in that"));
    }
    let shift = usize::try_from(fixed_start(other)? - fixed_start(one)?).ok()?;
    let is_exact = !one.keyword.nocase && !other.keyword.nocase;
    let differs = |(a, b): (&u8, &u8)| if is_exact { a != b } else { !a.eq_ignore_ascii_case(b) };
    let clashes = one.keyword.bytes.iter().skip(shift).zip(&other.keyword.bytes).any(differs);
    clashes.then(|| format!("{first} and {second} must both stand at byte {}", fixed_start(other).unwrap_or(0)))
}

/// The fewest bytes that hold its contents.
fn bytes_needed(search: &Search) -> i64 {
    let mut cursor = 0;
    let ends = search.tests.iter().map(|test| {
        cursor = match &test.kind {
            Kind::Content(content) if content.negated => cursor,
            Kind::Content(content) => {
                let start =
                    number(content.start).map_or(0, |start| start + if content.is_relative { cursor } else { 0 });
                start.max(0) + content.keyword.bytes.len() as i64
            }
            _ => 0,
        };
        cursor
    });
    ends.max().unwrap_or(0)
}

fn of_size(search: &Search, size: &Comparison) -> Option<String> {
    let (needed, most) = (bytes_needed(search), *size.range.end());
    match () {
        () if size.negated => None,
        () if size.range.is_empty() => Some("no size lies in its range".into()),
        () => (needed > most).then(|| format!("its contents need {}, and it allows {most}", counted(needed, "byte"))),
    }
}

fn of_field(field: &Field, operator: &str, value: i64) -> Option<String> {
    let size = number(Some(field.size)).filter(|size| (1..=4).contains(size) && field.radix.is_none())?;
    let most = (1 << (8 * size)) - 1;
    let is_impossible = match operator {
        ">" => value >= most,
        ">=" | "=" => value > most,
        "<" => value == 0,
        "&" => value & most == 0,
        _ => false,
    };
    is_impossible.then(|| format!("no number of {} is {operator} {value}", counted(size, "byte")))
}

fn of_search(search: &Search) -> Option<String> {
    let mut pairs = contents(search).take(50).flat_map(|one| contents(search).take(50).map(move |other| (one, other)));
    let after_end = search.tests.windows(2).find_map(|pair| match (&pair[0].kind, &pair[1].kind) {
        (Kind::Content(last @ Content { ends_with: true, negated: false, .. }), Kind::Content(next))
            if next.is_relative && !next.negated && number(next.start).is_some_and(|start| start >= 0) =>
        {
            Some(format!(
                "{} must end the buffer, and {} follow it",
                quoted(&last.keyword.bytes),
                quoted(&next.keyword.bytes)
            ))
        }
        _ => None,
    });
    let alone = search.tests.iter().find_map(|test| match &test.kind {
        Kind::Size { wanted, is_relative: false } => of_size(search, wanted),
        Kind::Compare { field, operator, negated: false, value: Value::Number(value) } => {
            of_field(field, operator, *value)
        }
        Kind::DataAt { offset: Value::Number(offset), negated: true, is_relative: false } => {
            of_size(search, &Comparison { range: 0..=*offset, negated: false })
        }
        _ => None,
    });
    pairs.find_map(|(one, other)| of_two(one, other)).or(after_end).or(alone)
}

fn of_signature(signature: &Signature) -> Option<String> {
    let bits = |operation| {
        signature
            .flowbits
            .iter()
            .filter(move |bit| bit.operation == operation && !bit.is_any)
            .flat_map(|bit| &bit.names)
    };
    let both = bits(BitOperation::IsSet).find(|name| bits(BitOperation::IsNotSet).any(|other| other == *name));
    let of_gates = signature.gates.iter().find_map(|gate| match &gate.condition {
        Condition::Number(_, wanted) if wanted.range.is_empty() && !wanted.negated => {
            Some("no number lies in one of its ranges".into())
        }
        Condition::Number(Quantity::PayloadSize, size) => {
            of_size(signature.searches.iter().find(|search| search.buffer == PAYLOAD)?, size)
        }
        _ => None,
    });
    both.map(|name| format!("the flowbit {name} must be both set and not set"))
        .or(of_gates)
        .or_else(|| signature.searches.iter().find_map(of_search))
}

impl RuleSet {
    /// Why the rule at this place can never fire, if its options plainly contradict each other.
    pub fn contradiction(&self, place: usize) -> Option<String> {
        of_signature(&self.signatures[self.number_of(place)?])
    }
}
