//! A pasted list of matches.

use super::error::MOST;
use super::pasted::Names;
use super::{CheckError, Finding, finding};
use crate::Staging;
use acscope_engines::alphabet::Alphabet;
use acscope_engines::classic::Classic;
use acscope_engines::print::counted;
use acscope_engines::selection::Selection;
use acscope_engines::timeline::Timeline;
use acscope_engines::{KeywordId, Keywords, Match, Settings, Unobserved};
use acscope_figures::DisplayOptions;
use acscope_figures::lend_alphabet;
use acscope_figures::words::{quoted, spell};
use std::sync::Arc;

/// What a program was asked to find.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Task<'a> {
    /// The keywords as they were read, before any alphabet.
    pub keywords: &'a Keywords,
    /// The keywords in the order of their list, repeats included, by which a program may number them.
    pub listed: &'a [KeywordId],
    /// The text.
    pub text: &'a [u8],
    /// Any filters, and the alphabet.
    pub settings: Settings,
}

impl<'a> Task<'a> {
    /// All matches of these keywords, in bytes.
    pub fn new(keywords: &'a Keywords, text: &'a [u8]) -> Self {
        Self { keywords, listed: &[], text, settings: Settings::default() }
    }
}

/// The way of reading the paste that has most in common with the engine's matches.
fn read(
    task: &Task,
    lettered: &Keywords,
    ours: &[Match],
    pasted: &str,
    origin: usize,
) -> Result<Vec<Match>, CheckError> {
    let distinct: Vec<KeywordId> = task.keywords.ids().collect();
    let mut numberings = vec![if task.listed.is_empty() { &distinct } else { task.listed }, &distinct];
    numberings.dedup();
    let each = numberings.into_iter().map(|by_number| {
        let by_text = task.keywords.iter().map(|(id, keyword)| (&keyword.bytes[..], id)).collect();
        let lengths = lettered.iter().map(|(_, keyword)| keyword.bytes.len()).collect();
        Names { by_text, by_number, lengths, origin }.readings(pasted)
    });
    let mut each: Vec<_> = each.collect();
    let fit = |theirs: &Vec<Match>| {
        let shared = theirs.iter().filter(|hit| ours.binary_search(hit).is_ok()).count();
        (theirs == ours, other_convention(theirs, ours).is_some(), shared)
    };
    let best = each.iter().flatten().flatten().rev().max_by_key(|theirs| fit(theirs)).cloned();
    best.map_or_else(|| each.swap_remove(0).map(|_| Vec::new()), Ok)
}

/// A habit of counting that would explain every difference.
fn other_convention(theirs: &[Match], ours: &[Match]) -> Option<&'static str> {
    let shifted = |by: [isize; 2]| {
        let shift =
            |hit: &Match| (hit.keyword, hit.start.wrapping_add_signed(by[0]), hit.end.wrapping_add_signed(by[1]));
        ours.iter().map(shift).eq(theirs.iter().map(|hit| (hit.keyword, hit.start, hit.end)))
    };
    match () {
        () if ours.is_empty() => None,
        () if shifted([0, -1]) => Some("each end is one less: here an end is the offset after the last byte"),
        () if shifted([1, 0]) || shifted([1, 1]) => Some("they are counted from 1, and here offsets count from 0"),
        () if shifted([-1, 0]) || shifted([-1, -1]) => Some("each starts one byte early"),
        () => None,
    }
}

fn why_missing(engine: &Classic, timeline: &Timeline, hit: &Match, display: &DisplayOptions) -> String {
    let automaton = engine.automaton();
    let step = timeline.step_at(hit.end);
    let state = timeline.cursor(engine, step).state;
    let name = display.state_name(automaton, state);
    if automaton.depth(state) > hit.end - hit.start {
        return format!(
            "The scan is then in {name}, which inherits that keyword from a suffix. Do you follow output links?"
        );
    }
    let fell_back = (hit.start + 1..hit.end)
        .any(|read| automaton.depth(timeline.cursor(engine, timeline.step_at(read)).state) > read - hit.start);
    match fell_back {
        true => "It begins inside an earlier attempt, and the scan gets to it by a failure link. Do you restart at the root instead?".into(),
        false if hit.end == timeline.text().len() => format!("The scan reaches {name} on the last byte. Do you report after that one?"),
        false => format!("The scan reaches {name} by goto edges alone. After a failure, do you try the same byte again?"),
    }
}

/// [`Task::check`] for all matches of some keywords.
pub fn reported_matches(
    keywords: &Keywords,
    text: &[u8],
    pasted: &str,
    display: &DisplayOptions,
) -> Result<Finding, CheckError> {
    Task::new(keywords, text).check(pasted, display)
}

impl Task<'_> {
    /// Checks a list of matches, in any order, against the classic engine's. Positions are in the notation of `display`.
    pub fn check(&self, pasted: &str, display: &DisplayOptions) -> Result<Finding, CheckError> {
        if self.text.len() > MOST {
            return Err(CheckError::TooLarge);
        }
        let keywords = self.keywords;
        // An alphabet that does not suit the keywords is refused where they are built.
        let lettered = keywords.in_alphabet(&self.settings).unwrap_or_else(|_| keywords.clone());
        let (text, alphabet) =
            lettered.alphabet().encode(self.text).unwrap_or_else(|| (self.text.into(), Alphabet::Bytes));
        let text = Arc::new(text);
        let engine = Arc::new(Classic::build(&lettered, &Settings::default(), &mut Unobserved));
        let mut timeline = Timeline::new(engine.clone(), text.clone(), None);
        while timeline.match_count() <= MOST as u64 && timeline.extend() {}
        if !timeline.is_complete() {
            return Err(CheckError::TooLarge);
        }
        let mut all: Vec<Match> = timeline.list(0..u64::MAX).iter().map(|found| found.hit).collect();
        all.sort_unstable();
        let mut ours = all.clone();
        Selection::chosen(&self.settings, &alphabet).apply(&text, &mut ours);
        let theirs = read(self, &lettered, &ours, pasted, display.position(0))?;
        let _loan = lend_alphabet(&alphabet);
        let at = |step: u64| Staging::default().with("phase", "scan").with("step", step);
        let same = ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
        let named = |hit: &Match| format!("{} at {}", quoted(&lettered.get(hit.keyword).bytes), display.span(hit));
        let habit = other_convention(&theirs, &ours).unwrap_or_default();
        let (hit, says) = match (ours.get(same), theirs.get(same)) {
            (None, None) => {
                return Ok(finding(
                    true,
                    format!("Yours and the engine's agree: {}.", counted(same, "match")),
                    at(timeline.steps()),
                ));
            }
            (Some(hit), _) if !habit.is_empty() => {
                (hit, format!("You have the right matches, but {habit}. The first is {}.", named(hit)))
            }
            (Some(hit), other) if other.is_none_or(|other| hit < other) => {
                (hit, format!("You miss {}. {}", named(hit), why_missing(&engine, &timeline, hit, display)))
            }
            (_, Some(hit)) if theirs[..same].last() == Some(hit) => (
                hit,
                format!(
                    "You report {} twice. Report when a byte is consumed, and not again after a failure link.",
                    named(hit)
                ),
            ),
            (_, Some(hit)) if all.binary_search(hit).is_ok() => {
                (hit, format!("You report {}, which does occur, but the chosen filter leaves it out.", named(hit)))
            }
            (_, Some(hit)) | (Some(hit), None) => {
                let there = text.get(hit.start..hit.end).map_or("that is not a part of the text".into(), |bytes| {
                    format!("the text has “{}” there", spell(bytes, 28))
                });
                (hit, format!("You report {}, but {there}.", named(hit)))
            }
        };
        Ok(finding(false, says, at(timeline.step_at(hit.end))))
    }
}
