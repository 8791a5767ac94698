//! A list of matches as a program printed it. Keywords may be numbers, or hold any sign, so a line alone can often be
//! read in several ways. The whole is read in each way, and the caller takes the one that fits best.

use super::{CheckError, LineError};
use acscope_engines::{KeywordId, Match};
use std::collections::HashMap;

const SEPARATORS: &[char] = &[' ', '\t', ',', ';', ':', '(', ')', '[', ']', '{', '}', '–', '.', '='];

/// What records can name.
pub struct Names<'a> {
    pub by_text: HashMap<&'a [u8], KeywordId>,
    /// The keyword of each number.
    pub by_number: &'a [KeywordId],
    pub lengths: Vec<usize>,
    /// The number of the first byte.
    pub origin: usize,
}

/// How a record names its keyword.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Naming {
    TextFirst,
    TextLast,
    NumberFirst,
    NumberLast,
}

/// What a record's one position is. Of two, the first is the start and the second the end.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Alone {
    Start,
    /// As pyahocorasick gives it.
    LastByte,
    End,
}

/// A number at one end of a record, and the rest.
fn number_off(record: &str, at_end: bool) -> Option<(usize, &str)> {
    let is_digit = |character: char| character.is_ascii_digit();
    let record = if at_end { record.trim_end_matches(SEPARATORS) } else { record.trim_start_matches(SEPARATORS) };
    let rest = if at_end { record.trim_end_matches(is_digit) } else { record.trim_start_matches(is_digit) };
    let (digits, beside) = match at_end {
        true => (&record[rest.len()..], rest.chars().next_back()),
        false => (&record[..record.len() - rest.len()], rest.chars().next()),
    };
    beside.is_none_or(|sign| SEPARATORS.contains(&sign)).then_some((digits.parse().ok()?, rest))
}

impl Names<'_> {
    /// The longest keyword that is left once signs and quotes are taken off the ends.
    fn named(&self, written: &str) -> Option<KeywordId> {
        let is_sign = |character: &char| SEPARATORS.contains(character) || "\"'“”".contains(*character);
        let cuts = |signs: &mut dyn Iterator<Item = char>| -> Vec<usize> {
            let lengths = signs.take_while(is_sign).take(8).scan(0, |sum, sign| {
                *sum += sign.len_utf8();
                Some(*sum)
            });
            [0].into_iter().chain(lengths).collect()
        };
        let ends = cuts(&mut written.chars().rev());
        let starts = cuts(&mut written.chars());
        let inner =
            starts.iter().flat_map(|&start| ends.iter().filter_map(move |end| written.get(start..written.len() - end)));
        inner.filter_map(|text| self.by_text.get(text.as_bytes()).copied()).max_by_key(|id| self.lengths[id.index()])
    }

    /// A match, and the number that named its keyword.
    fn record(&self, record: &str, naming: Naming, count: usize, alone: Alone) -> Result<(Match, usize), LineError> {
        let is_first = matches!(naming, Naming::TextFirst | Naming::NumberFirst);
        let mut rest = record;
        let mut positions = Vec::new();
        for _ in 0..count {
            let position;
            let is_a_word = record.chars().all(|sign| !sign.is_ascii_digit()) && self.named(record).is_none();
            let lack = || if is_a_word { LineError::NotAKeyword(record.trim().into()) } else { LineError::NotAMatch };
            (position, rest) = number_off(rest, is_first).ok_or_else(lack)?;
            positions.insert(if is_first { 0 } else { positions.len() }, position);
        }
        let bare = rest.trim_matches(SEPARATORS).trim_matches(['"', '\'']);
        let (keyword, number) = match naming {
            _ if rest.trim().is_empty() => return Err(LineError::NotAMatch),
            Naming::TextFirst | Naming::TextLast => {
                (self.named(rest).ok_or_else(|| LineError::NotAKeyword(bare.into()))?, 0)
            }
            Naming::NumberFirst | Naming::NumberLast => {
                let number: usize = bare.parse().map_err(|_| LineError::NotAMatch)?;
                let missing = LineError::NoSuchKeyword(number, self.by_number.len().max(1) - 1);
                (*self.by_number.get(number).ok_or(missing)?, number)
            }
        };
        let length = self.lengths[keyword.index()];
        let offset = || positions[0].checked_sub(self.origin).ok_or(LineError::PositionZero);
        let (start, end) = match (positions.get(1), alone) {
            (Some(&end), _) => (offset()?, end),
            (None, Alone::Start) => (offset()?, offset()?.saturating_add(length)),
            (None, Alone::LastByte) => {
                (offset()?.saturating_add(1).saturating_sub(length), offset()?.saturating_add(1))
            }
            (None, Alone::End) => (positions[0].saturating_sub(length), positions[0]),
        };
        Ok((Match { keyword, start, end }, number))
    }

    /// The sorted matches for each way in which all of the text can be read, the most usual way first; or else the
    /// error of the way that came furthest.
    pub fn readings(&self, pasted: &str) -> Result<Vec<Vec<Match>>, CheckError> {
        let lines = || {
            (1..).zip(
                pasted
                    .trim_start_matches('\u{feff}')
                    .replace("\r\n", "\n")
                    .split(['\n', '\r'])
                    .map(String::from)
                    .collect::<Vec<_>>(),
            )
        };
        let is_filled = |record: &(usize, String)| !record.1.trim_matches(SEPARATORS).is_empty();
        let tuples = lines()
            .flat_map(|(number, line)| line.split([')', ']']).map(|one| (number, one.into())).collect::<Vec<_>>());
        let mut cuttings: Vec<Vec<(usize, String)>> =
            vec![tuples.filter(is_filled).collect(), lines().filter(is_filled).collect()];
        cuttings.dedup();
        let shapes = [(2, Alone::Start), (1, Alone::Start), (1, Alone::LastByte), (1, Alone::End)];
        let namings = [Naming::TextFirst, Naming::TextLast, Naming::NumberFirst, Naming::NumberLast];
        let mut readings = Vec::new();
        let mut furthest = None;
        for (records, (count, alone)) in cuttings.iter().flat_map(|records| shapes.map(|shape| (records, shape))) {
            for naming in namings {
                let read = |(line, record): &(usize, String)| {
                    self.record(record, naming, count, alone).map_err(|cause| (*line, cause))
                };
                match records.iter().map(read).collect::<Result<Vec<_>, _>>() {
                    Ok(mut found) => {
                        found.sort_unstable();
                        // A keyword that is listed twice may be reported under each of its numbers.
                        found.dedup_by(|later, earlier| later.0 == earlier.0 && later.1 != earlier.1);
                        readings.push(found.into_iter().map(|(hit, _)| hit).collect());
                    }
                    Err((line, cause)) => {
                        let is_telling = match &cause {
                            LineError::NotAMatch => false,
                            LineError::NotAKeyword(word) => !word.starts_with(|first: char| first.is_ascii_digit()),
                            _ => true,
                        };
                        if furthest.as_ref().is_none_or(|(rank, _)| (line, is_telling) > *rank) {
                            furthest = Some(((line, is_telling), cause));
                        }
                    }
                }
            }
        }
        match furthest.filter(|_| readings.is_empty()) {
            Some(((line, _), cause)) => Err(CheckError::Line(line, cause)),
            None => Ok(readings),
        }
    }
}
