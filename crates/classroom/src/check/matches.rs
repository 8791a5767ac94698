//! A pasted list of matches.

use super::error::MOST;
use super::{CheckError, Finding, LineError, finding, words};
use crate::Staging;
use acscope_engines::classic::Classic;
use acscope_engines::print::counted;
use acscope_engines::timeline::Timeline;
use acscope_engines::{KeywordId, Keywords, Match, Settings, Unobserved};
use acscope_figures::DisplayOptions;
use acscope_figures::words::{quoted, spell};
use std::collections::HashMap;
use std::sync::Arc;

/// A record is a keyword, as text or by number, then its start and perhaps its end. Text may also come last.
fn record(
    keywords: &Keywords,
    named: &HashMap<&[u8], KeywordId>,
    record: &str,
    origin: usize,
) -> Result<Match, LineError> {
    let (numbers, names): (Vec<&str>, Vec<&str>) = words(record).partition(|word| word.parse::<usize>().is_ok());
    let mut numbers: Vec<usize> = numbers.iter().flat_map(|word| word.parse()).collect();
    let name = names.join(" ");
    let keyword = match name.trim_matches(['"', '\'']) {
        "" if numbers.len() < 2 => return Err(LineError::NotAMatch),
        "" if numbers[0] >= keywords.len() => {
            return Err(LineError::NoSuchKeyword(numbers[0], keywords.len().max(1) - 1));
        }
        "" => KeywordId::at(numbers.remove(0)),
        name => *named.get(name.as_bytes()).ok_or_else(|| LineError::NotAKeyword(name.into()))?,
    };
    let (start, end) = match numbers[..] {
        [start] => (start, None),
        [start, end] => (start, Some(end)),
        _ => return Err(LineError::NotAMatch),
    };
    let start = start.checked_sub(origin).ok_or(LineError::PositionZero)?;
    Ok(Match { keyword, start, end: end.unwrap_or(start.saturating_add(keywords.get(keyword).bytes.len())) })
}

fn read(keywords: &Keywords, pasted: &str, display: &DisplayOptions) -> Result<Vec<Match>, CheckError> {
    let named = keywords.iter().map(|(id, keyword)| (&keyword.bytes[..], id)).collect();
    let mut matches = Vec::new();
    for (number, line) in (1..).zip(pasted.trim_start_matches('\u{feff}').lines()) {
        for one in line.split([')', ']']).filter(|one| words(one).next().is_some()) {
            matches.push(
                record(keywords, &named, one, display.position(0)).map_err(|cause| CheckError::Line(number, cause))?,
            );
        }
    }
    matches.sort_unstable();
    Ok(matches)
}

/// A habit of counting that would explain every difference.
fn other_convention(theirs: &[Match], ours: &[Match]) -> Option<&'static str> {
    let shifted = |by: [isize; 2]| {
        let shift =
            |hit: &Match| (hit.keyword, hit.start.wrapping_add_signed(by[0]), hit.end.wrapping_add_signed(by[1]));
        ours.iter().map(shift).eq(theirs.iter().map(|hit| (hit.keyword, hit.start, hit.end)))
    };
    match () {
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

/// Checks a list of matches, in any order, against the classic engine's. Positions are in the notation of `display`.
pub fn reported_matches(
    keywords: &Keywords,
    text: &[u8],
    pasted: &str,
    display: &DisplayOptions,
) -> Result<Finding, CheckError> {
    let theirs = read(keywords, pasted, display)?;
    let engine = Arc::new(Classic::build(keywords, &Settings::default(), &mut Unobserved));
    let mut timeline = Timeline::new(engine.clone(), Arc::new(text[..text.len().min(MOST)].to_vec()), None);
    while timeline.match_count() <= MOST as u64 && timeline.extend() {}
    if text.len() > MOST || !timeline.is_complete() {
        return Err(CheckError::TooLarge);
    }
    let mut ours: Vec<Match> = timeline.list(0..u64::MAX).iter().map(|found| found.hit).collect();
    ours.sort_unstable();
    let at = |step: u64| Staging::default().with("phase", "scan").with("step", step);
    let same = ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
    let named = |hit: &Match| format!("{} at {}", quoted(&keywords.get(hit.keyword).bytes), display.span(hit));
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
        (_, Some(hit)) | (Some(hit), None) => {
            let there = text.get(hit.start..hit.end).map_or("that is not a part of the text".into(), |bytes| {
                format!("the text has “{}” there", spell(bytes, 28))
            });
            (hit, format!("You report {}, but {there}.", named(hit)))
        }
    };
    Ok(finding(false, says, at(timeline.step_at(hit.end))))
}
